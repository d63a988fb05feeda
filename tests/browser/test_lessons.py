"""The lessons as a lecturer meets them: in `slotlib lab`, on a projector, with a clicker."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.browser.deck import SCREENS, presenting
from tests.notebooks.course import COURSE, each, read, slide_type

# Shares of the screen's height. The type is 24 pixels of 720.
SMALLEST_TYPE, SMALLEST_PICTURE = 1 / 30, 0.4
# What a talk would be false or pointless without.
MUST_SAY = {
    "04": ["you can hear it from behind", "creeping wave"],
    "06": ["At the low resonance it can be wrong"],
}
CLICKERS = [("PageDown", "PageUp"), ("ArrowRight", "ArrowLeft"), ("ArrowDown", "ArrowUp")]
PANEL = "from slotlib.teaching.lessons.transform import Rebuilding\nRebuilding()"
SOLID = """import slotlib as sl
from slotlib.teaching import patterns
patterns.solid(sl.AxialSlot(0.5, 0.5, 0.01), 3e8)"""


def write(path, *cells):
    metadata = read(COURSE[0]).metadata
    nbformat.write(new_notebook(cells=list(cells), metadata=metadata), path)
    return path.name


def typed(kind):
    return {"slideshow": {"slide_type": kind}}


def faults(slide):
    found = {
        "does not fill the screen": not slide["fills"],
        "cut off": slide["cut"] > 0,
        "small type": slide["type"] < SMALLEST_TYPE,
        "small picture": slide["picture"] < SMALLEST_PICTURE,
        "gutter or prompt": slide["clutter"],
        "drawing code": re.search(r"\b(lesson|patterns)\.", slide["code"]),
        "question without its panel": "Predict first" in slide["words"] and not slide["live"],
    }
    return [fault for fault, present in found.items() if present]


@each(COURSE)
def test_runs_and_every_slide_fills_the_screen_and_can_be_read(path, open_notebook):
    # Waves that play would only take the processor from the kernel.
    notebook = open_notebook(path.name, reduced_motion="reduce")
    assert notebook.run_all() == []
    assert notebook.maths_errors() == []
    assert notebook.page.locator(".jupyter-widgets-error-widget").count() == 0
    count = sum(slide_type(cell) in ("slide", "subslide") for cell in read(path).cells)
    for screen in SCREENS:
        with presenting(notebook, screen) as deck:
            slides = list(deck.slides())
        assert [slide["number"] for slide in slides] == [f"{n + 1} / {count}" for n in range(count)]
        assert [(s["number"], s["words"][:40], faults(s)) for s in slides if faults(s)] == []
        said = " ".join(slide["words"] for slide in slides)
        assert [words for words in MUST_SAY.get(path.name[:2], []) if words not in said] == []


@each(COURSE)
def test_a_derivation_comes_a_line_at_a_time(path):
    shown = [cell.source for cell in read(path).cells if slide_type(cell) not in ("skip", "notes")]
    steps = [source for source in shown if not source.startswith("## What to remember")]
    assert [source for source in steps if source.count("$$") > 2] == []


def test_bad_maths_and_an_overfull_slide_would_be_noticed(open_notebook, lab_folder):
    sources = [
        "# Fits $x$",
        "# Tall\n\n" + "line\n\n" * 16,
        "# Too tall for any type\n\n" + "line\n\n" * 80,
        "# Wide\n\n$$\n" + "x + " * 35 + "x\n$$",
        "# Too wide for any type\n\n$$\n" + "x + " * 120 + "x\n$$",
        "# Predict first\n\n$\\nosuchcommand$ and $\\frac{1}$",
    ]
    cells = [new_markdown_cell(source, metadata=typed("slide")) for source in sources]
    cells.append(new_code_cell("lesson.nothing()", metadata=typed("slide")))
    notebook = open_notebook(write(lab_folder / "bad.ipynb", *cells))
    assert len(notebook.maths_errors()) >= 2
    with presenting(notebook) as deck:
        assert [faults(slide) for slide in deck.slides()] == [
            [],
            *[["small type"], ["cut off", "small type"]] * 2,
            ["question without its panel"],
            ["drawing code"],
        ]


@pytest.fixture
def talk(open_notebook, lab_folder):
    cells = [
        new_markdown_cell("# First", metadata=typed("slide")),
        new_markdown_cell("Second", metadata=typed("fragment")),
        new_code_cell(PANEL, metadata=typed("slide")),
        new_code_cell(SOLID, metadata=typed("slide")),
        new_code_cell("x = 1", metadata=typed("slide")),
        new_markdown_cell("Not for the talk", metadata=typed("skip")),
    ]
    return open_notebook(write(lab_folder / "talk.ipynb", *cells))


def test_a_clicker_steps_whatever_was_touched_last(talk):
    assert talk.run_all() == []
    page = talk.page
    slider = page.locator(".slotlib-panel input").first
    touched = [
        (2, slider),
        (2, page.locator(".slotlib-panel .slotlib-picture")),
        (2, page.get_by_role("button", name="Pin", exact=True)),
        (3, page.locator(".slotlib-solid").first),
    ]
    with presenting(talk) as deck:
        deck.wait_for(0)
        assert deck.measure()["words"] == "First"
        deck.press("Space", 1)
        assert deck.measure()["words"] == "First\nSecond"
        deck.press("Shift+Space", 0)
        deck.press("Space", 1)
        deck.press("Space", 2)

        start = int(slider.input_value())
        slider.focus()
        deck.press("Shift+ArrowRight", 2)
        assert int(slider.input_value()) == start + 1

        for cell, part in touched:
            if cell == 3:
                deck.press("PageDown", 3)
            part = part.element_handle()  # Pin changes its name
            for forward, back in CLICKERS:
                for there, again, step in ((forward, back, 1), (back, forward, -1)):
                    part.click()
                    setting = slider.input_value()
                    deck.press(there, cell + step)
                    deck.press(again, cell)
                    assert slider.input_value() == setting

        deck.press("PageDown", 4)
        editor = page.locator(".jp-deck-mod-visible .cm-content")
        editor.click()
        page.keyboard.press("End")
        page.keyboard.type(" + b")
        deck.press("ArrowLeft", 4)
        assert editor.inner_text() == "x = 1 + b"
        deck.press("PageUp", 3)
        deck.press("ArrowLeft", 2)


def test_escape_leaves_and_no_other_key_harms_the_lesson(talk):
    page = talk.page
    cells = "() => window.jupyterapp.shell.currentWidget.model.toJSON().cells.map(c => c.source)"
    blank = "() => getComputedStyle(document.body, '::after').backgroundColor === 'rgb(0, 0, 0)'"
    before = page.evaluate(cells)
    # In full screen a real Escape never reaches the page: the browser leaves full screen.
    leaving = (
        lambda: page.keyboard.press("Escape"),
        lambda: page.evaluate("() => document.exitFullscreen()"),
    )
    for leave in leaving:
        with presenting(talk) as deck:
            deck.wait_for(0)
            page.wait_for_function("() => document.fullscreenElement")
            for key in "xab":
                deck.press(key, 0)
            assert page.evaluate(blank)
            deck.press("PageDown", 0)
            assert not page.evaluate(blank)
            deck.press("PageDown", 1)
            leave()
            page.wait_for_function("() => !document.fullscreenElement")
            page.get_by_text("Not for the talk").last.wait_for()
            page.locator("#jp-MainMenu").wait_for()
    assert page.evaluate(cells) == before


def test_no_slide_is_blank_on_a_machine_that_is_never_idle(open_notebook, lab_folder):
    skipped = [new_markdown_cell(f"Line {n}", metadata=typed("skip")) for n in range(150)]
    first, last = (new_markdown_cell(text, metadata=typed("slide")) for text in ("First", "Last"))
    name = write(lab_folder / "long.ipynb", first, *skipped, last)
    notebook = open_notebook(name, script="window.requestIdleCallback = () => 0")
    with presenting(notebook) as deck:
        assert [slide["words"] for slide in deck.slides()] == ["First", "Last"]


def test_shift_enter_runs_a_cell_after_a_talk(talk):
    with presenting(talk) as deck:
        deck.wait_for(0)
    cell = talk.page.locator(".jp-CodeCell", has_text="x = 1")
    cell.locator(".cm-content").click()
    talk.page.keyboard.press("Shift+Enter")
    cell.locator(".jp-InputPrompt", has_text="[1]").wait_for(timeout=60_000)


def test_a_fresh_copy_opens_with_no_news_and_no_trust_warning(open_notebook, lab_folder):
    page = open_notebook("00_start_here.ipynb").page
    page.locator("[title^='Notebook trusted']").wait_for()
    assert page.locator(".Toastify__toast, .jp-Dialog").count() == 0

    changed = read(COURSE[0])
    changed.cells[0].source += " Changed."
    nbformat.write(changed, lab_folder / "changed.ipynb")
    open_notebook("changed.ipynb").page.locator("[title^='Notebook not trusted']").wait_for()


def test_a_worked_solution_is_folded_until_it_is_asked_for(open_notebook):
    page = open_notebook("01_cylindrical_transform.ipynb").page
    solution = page.locator("details", has_text="Worked solution").first
    solution.locator("summary").scroll_into_view_if_needed()
    assert not solution.locator("pre").is_visible()
    solution.locator("summary").click()
    assert solution.locator("pre").is_visible()
