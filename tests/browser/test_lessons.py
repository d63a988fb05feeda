"""The lessons as a lecturer meets them: in JupyterLab, on a 1280 x 720 screen."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.notebooks.course import DECKS, each, read, slide_type

_PICTURE = ".slotlib-panel img"
_PIXELS = """async image => {
    await image.decode();
    const canvas = Object.assign(document.createElement('canvas'), {width: 450, height: 190});
    canvas.getContext('2d').drawImage(image, 0, 0, 450, 190);
    return canvas.toDataURL();
}"""
_SLOW_PANEL = """
import time
from slotlib.teaching.controls import Slider
from slotlib.teaching.lessons.transform import Rebuilding

class Slow(Rebuilding):
    controls = {"n_max": Slider("N", 0, 60, 0, step=1, play=True)}

    def draw(self, n_max):
        time.sleep(1)
        super().draw(n_max, 200, 60)
        with open("frames.txt", "a", encoding="utf-8") as log:
            print(n_max, file=log)

Slow()
"""


def write(path, *cells):
    metadata = read(DECKS[0]).metadata
    nbformat.write(new_notebook(cells=list(cells), metadata=metadata), path)
    return path.name


def drag_to_the_end(page, steps):
    handle = page.locator(".slotlib-panel .noUi-handle").first
    handle.scroll_into_view_if_needed()
    page.wait_for_timeout(1000)  # cells that come into view shift the page
    handle.hover()
    track = page.locator(".slotlib-panel .noUi-base").first.bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] + 20, track["y"], steps=steps)
    page.mouse.up()


def eventually(page, condition):
    for _ in range(240):
        if condition():
            return True
        page.wait_for_timeout(250)
    return False


@each(DECKS)
def test_runs_with_live_panels_and_no_maths_error_and_no_slide_is_cut_off(path, open_notebook):
    notebook = open_notebook(path.name)
    assert notebook.run_all() == []
    assert notebook.maths_errors() == []
    assert notebook.page.locator(".jupyter-widgets-error-widget").count() == 0
    assert notebook.page.locator(_PICTURE).count() >= (not path.name.startswith("00"))
    slides = list(notebook.slides())
    assert len(slides) == sum(slide_type(c) in ("slide", "subslide") for c in read(path).cells)
    assert [slide for slide in slides if slide[1]] == []


def test_dragging_changes_the_picture_and_the_call_and_reset_restores_them(open_notebook):
    notebook = open_notebook("01_cylindrical_transform.ipynb")
    assert notebook.run_all() == []
    page, picture = notebook.page, notebook.page.locator(_PICTURE)
    page.get_by_role("button", name="Show the slotlib call").click()
    call = page.locator(".slotlib-panel pre")
    assert "n_max=6," in call.inner_text()
    first = picture.evaluate(_PIXELS)

    drag_to_the_end(page, steps=10)
    assert eventually(page, lambda: "n_max=60," in call.inner_text())
    assert picture.evaluate(_PIXELS) != first

    page.get_by_role("button", name="Reset").click()
    assert eventually(page, lambda: "n_max=6," in call.inner_text())
    assert eventually(page, lambda: picture.evaluate(_PIXELS) == first)


def test_a_worked_solution_is_folded_until_it_is_asked_for(open_notebook):
    page = open_notebook("01_cylindrical_transform.ipynb").page
    solution = page.locator("details", has_text="Worked solution").first
    solution.locator("summary").scroll_into_view_if_needed()
    assert not solution.locator("pre").is_visible()
    solution.locator("summary").click()
    assert solution.locator("pre").is_visible()


def test_a_slow_panel_neither_flickers_nor_queues_frames_and_it_plays(open_notebook, lab_folder):
    notebook = open_notebook(write(lab_folder / "slow.ipynb", new_code_cell(_SLOW_PANEL)))
    assert notebook.run_all() == []
    page = notebook.page

    def frames():
        return [int(n) for n in (lab_folder / "frames.txt").read_text(encoding="utf-8").split()]

    page.locator(_PICTURE).evaluate(
        """image => {
            window.heights = new Set();
            const watch = () => { heights.add(image.offsetHeight); requestAnimationFrame(watch) };
            watch();
        }"""
    )
    drag_to_the_end(page, steps=100)  # through nearly every one of the slider's 60 steps
    assert eventually(page, lambda: frames()[-1] == 60)
    assert len(frames()) < 30
    assert page.evaluate("[...heights].length === 1 && !heights.has(0)")

    page.get_by_role("button", name="Reset").click()
    assert eventually(page, lambda: frames()[-1] == 0)
    before = len(frames())
    page.locator(".slotlib-panel .widget-play button").first.click()
    assert eventually(page, lambda: len(set(frames()[before:])) >= 3)


def test_keys_step_through_a_deck_but_not_from_a_slider_or_an_editor(open_notebook, lab_folder):
    def typed(kind):
        return {"slideshow": {"slide_type": kind}}

    panel = "from slotlib.teaching.lessons.transform import Rebuilding\nRebuilding()"
    cells = [
        new_markdown_cell("# First", metadata=typed("slide")),
        new_markdown_cell("Second", metadata=typed("fragment")),
        new_code_cell(panel, metadata=typed("slide")),
        new_markdown_cell("# Last", metadata=typed("slide")),
    ]
    notebook = open_notebook(write(lab_folder / "keys.ipynb", *cells))
    assert notebook.run_all() == []
    page = notebook.page

    def press(key, cell):
        page.keyboard.press(key)
        page.wait_for_timeout(200)
        notebook.wait_for_slide(cell)

    with notebook.presenting(0):
        for forward, back in (("ArrowRight", "ArrowLeft"), ("PageDown", "PageUp")):
            for key, cell in ((forward, 1), (forward, 2), (back, 1), (back, 0)):
                press(key, cell)
        press("Space", 1)
        press("Space", 2)

        handle = page.locator(".slotlib-panel .noUi-handle").first
        handle.focus()
        press("ArrowRight", 2)
        assert float(handle.get_attribute("aria-valuenow")) == 7
        press("Space", 3)
        press("Shift+Space", 2)

        editor = page.locator(".jp-CodeCell.jp-deck-mod-visible .cm-content")
        editor.click()
        press("Space", 2)
        assert editor.inner_text().count(" ") == panel.count(" ") + 1


def test_bad_maths_and_an_overfull_slide_would_be_noticed(open_notebook, lab_folder):
    slide = {"slideshow": {"slide_type": "slide"}}
    sources = [
        "# Fits $x$",
        "# Tall\n\n" + "line\n\n" * 30,
        "# Wide\n\n$$\n" + "x + " * 90 + "x\n$$",
        "# Wrong\n\n$\\nosuchcommand$ and $\\frac{1}$",
    ]
    cells = [new_markdown_cell(source, metadata=slide) for source in sources]
    notebook = open_notebook(write(lab_folder / "bad.ipynb", *cells))
    assert len(notebook.maths_errors()) >= 2
    assert [cut > 0 for _, cut in notebook.slides()] == [False, True, True, False]
