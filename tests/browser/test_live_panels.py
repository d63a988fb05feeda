"""Panels with a kernel behind them, in JupyterLab."""

import re
from contextlib import contextmanager

from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from tests.browser.test_lessons import write

expect.set_options(timeout=60_000)

_SLOW_PANEL = """
import time
from slotlib.teaching.controls import Slider
from slotlib.teaching.lessons.transform import Rebuilding

class Slow(Rebuilding):
    controls = {"n_max": Slider("N", 0, 60, 0, step=1, play=True)}

    def draw(self, n_max):
        time.sleep(0.3)
        super().draw(n_max, 200, 60)
        with open("frames.txt", "a", encoding="utf-8") as log:
            print(n_max, file=log)

    def call(self, n_max):
        return f"N is {n_max}"

Slow()
"""
_LESSONS_PANEL = "from slotlib.teaching.lessons.transform import Rebuilding\nRebuilding()"


@contextmanager
def _theme(page, name):
    """JupyterLab would remember the theme for the tests that follow."""

    def change(theme):
        page.evaluate(
            "theme => jupyterapp.commands.execute('apputils:change-theme', {theme})", theme
        )
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", theme)

    change(name)
    try:
        yield
    finally:
        change("JupyterLab Light")


def test_a_slow_panel_never_queues_frames_nor_shows_a_value_early(open_notebook, lab_folder):
    notebook = open_notebook(write(lab_folder / "slow.ipynb", new_code_cell(_SLOW_PANEL)))
    assert notebook.run_all() == []
    page, panel = notebook.page, notebook.page.locator(".slotlib-panel")
    value = panel.locator(".slotlib-value")
    panel.evaluate(
        """panel => {
            window.seen = new Set();
            const text = name => panel.querySelector(name).textContent;
            const watch = () => {
                const agree = text('pre') === 'N is ' + text('.slotlib-value');
                seen.add(`${agree} ${panel.offsetHeight}`);
                requestAnimationFrame(watch);
            };
            watch();
        }"""
    )
    box = panel.locator("input").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 10)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"], box["y"] + 10, steps=60)
    page.mouse.up()
    expect(value).to_have_text("60")
    assert len((lab_folder / "frames.txt").read_text(encoding="utf-8").split()) < 40
    (steady,) = page.evaluate("[...seen]")
    assert steady.startswith("true")

    panel.get_by_role("button", name="Reset").click()
    expect(value).to_have_text("0")
    panel.get_by_role("button", name="Play").click()
    expect(value).to_have_text(re.compile("^[4-9]$"))


def test_a_restart_is_announced_and_a_saved_panel_reopens_as_its_picture(open_notebook, lab_folder):
    name = write(lab_folder / "kept.ipynb", new_code_cell(_LESSONS_PANEL))
    notebook = open_notebook(name)
    assert notebook.run_all() == []
    page, panel = notebook.page, notebook.page.locator(".slotlib-panel")
    assert panel.bounding_box()["width"] > 0.75 * page.viewport_size["width"]
    assert not page.locator(".slotlib-still").is_visible()
    panel.locator("input").first.press("ArrowRight")
    expect(panel.locator(".slotlib-value").first).to_have_text("7")
    notebook.command("docmanager:save")

    page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(panel.get_by_role("alert")).to_contain_text("Run this cell again")
    expect(panel.locator("input").first).to_be_disabled()
    assert panel.locator("input").first.input_value() == "7"

    page = open_notebook(name).page
    expect(page.locator(".jp-OutputArea-output img")).to_be_visible()
    assert "model not found" not in page.inner_text(".jp-Notebook")


def test_the_picture_stays_where_the_script_cannot_load(open_notebook, lab_folder):
    broken = "from slotlib.teaching.display import live\nlive.FigureWidget._esm = 'throw 1'\n"
    cell = new_code_cell(broken + _LESSONS_PANEL)
    notebook = open_notebook(write(lab_folder / "no_script.ipynb", cell))
    notebook.command("notebook:run-all-cells")
    expect(notebook.page.get_by_alt_text("The window's spectrum")).to_be_visible()
    assert notebook.page.locator(".slotlib-panel").count() == 0


def test_a_panel_can_be_read_in_the_dark_theme(open_notebook, lab_folder):
    notebook = open_notebook(write(lab_folder / "dark.ipynb", new_code_cell(_LESSONS_PANEL)))
    assert notebook.run_all() == []
    page = notebook.page
    with _theme(page, "JupyterLab Dark"):
        # Pale words on the dark page, and the picture's dark ink on a white ground of its own.
        for part in (".slotlib-value", ".slotlib-glossary", ".slotlib-buttons button"):
            expect(page.locator(part).first).to_have_css("color", re.compile(r"255, 255, 255"))
        expect(page.locator(".slotlib-view")).to_have_css("background-color", "rgb(255, 255, 255)")
