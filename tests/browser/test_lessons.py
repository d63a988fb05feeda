"""The lessons as a lecturer meets them: in JupyterLab, on a 1280 x 720 screen."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.notebooks.course import DECKS, each, read, slide_type

_PICTURE = ".slotlib-panel .slotlib-picture"


def write(path, *cells):
    metadata = read(DECKS[0]).metadata
    nbformat.write(new_notebook(cells=list(cells), metadata=metadata), path)
    return path.name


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


def test_a_worked_solution_is_folded_until_it_is_asked_for(open_notebook):
    page = open_notebook("01_cylindrical_transform.ipynb").page
    solution = page.locator("details", has_text="Worked solution").first
    solution.locator("summary").scroll_into_view_if_needed()
    assert not solution.locator("pre").is_visible()
    solution.locator("summary").click()
    assert solution.locator("pre").is_visible()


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

        handle = page.locator(".slotlib-panel input").first
        handle.focus()
        press("ArrowRight", 2)
        assert handle.input_value() == "7"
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
