"""The figures in the browser: each panel against ``interact``, and how smoothly things move.

The baseline makes the same plot, at the same size, on a new figure. A *step* goes to the next
stop, which the panel draws ahead; a *jump* goes to one that it has never drawn. Run it with
``python -m tests.benchmarks.panels [PART OF A PANEL'S NAME]``.
"""

import math
import statistics
import sys
import tempfile
from pathlib import Path

import nbformat
import numpy as np
from nbformat.v4 import new_code_cell, new_notebook

import slotlib as sl
from slotlib.constants import C0
from slotlib.teaching import patterns
from slotlib.teaching.controls import Slider
from slotlib.teaching.display import SOURCE, offline
from slotlib.teaching.lessons import slot, start
from tests.browser import lab
from tests.teaching.lessons.discovery import PANELS, name_of

TARGET = 8  # for the median panel's step
FRAMES_A_SECOND = 30
MOVES = 5
PAUSE_MS = 400  # between moves
PROJECTOR = {"width": 1920, "height": 1080}

_BASELINE = """
import matplotlib.pyplot as plt
from ipywidgets import interact
from slotlib.teaching.style import DPI, use_course_style

use_course_style()

def plot(**setting):
    panel = object.__new__(Kind)
    panel.figure = plt.figure(figsize=Kind.size, dpi=DPI, layout="constrained")
    panel.layout(panel.figure)
    panel.draw(**setting)
    plt.show()

interact(plot, **{name: control.widget() for name, control in Kind.controls.items()});
"""

_FIRST_CELL = """source =>
    window.jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource(source)"""

# Either watch stops once the browser has painted the frame that holds the new picture.
_STOPWATCH = """() => {
    window.start ??= () => { window.pressed = performance.now(); window.elapsed = null };
    window.finish ??= () => requestAnimationFrame(() => setTimeout(() => {
        window.elapsed ??= performance.now() - window.pressed;
    }));
    window.loaded ??= event => event.target.tagName === 'IMG' && finish();
    document.addEventListener('keydown', start, true);
    document.addEventListener('load', loaded, true);
    // A value is written when its picture is in place.
    for (const value of document.querySelectorAll('.slotlib-value')) {
        new MutationObserver(finish).observe(value, {childList: true});
    }
}"""
_JUMP = """(slider, place) => {
    start();
    slider.value = place;
    slider.dispatchEvent(new Event('input'));
}"""
_FRAME_RATE = """async () => {
    const solid = document.querySelector('.slotlib-solid');
    const begun = await new Promise(requestAnimationFrame);
    let [frames, now] = [0, begun];
    for (; now - begun < 3000; frames++) {
        solid?.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'}));
        now = await new Promise(requestAnimationFrame);
    }
    return 1000 * frames / (now - begun);
}"""


def _elapsed(page):
    return page.wait_for_function("window.elapsed", timeout=60_000).json_value()


def _press(page, handle, key, pause=PAUSE_MS):
    handle.focus()
    page.wait_for_timeout(pause)
    page.keyboard.press(key)
    return _elapsed(page)


def _time_panel(notebook, kind):
    """Median milliseconds of the baseline, a step and a jump; None if no slider needs a kernel."""
    sliders = [control for control in kind.controls.values() if isinstance(control, Slider)]
    index = max(
        range(len(sliders)), key=lambda i: (type(sliders[i]) is Slider, len(sliders[i].stops))
    )
    if type(slider := sliders[index]) is not Slider:
        return None
    page = notebook.page
    page.evaluate(_FIRST_CELL, f"from {kind.__module__} import {kind.__name__} as Kind\nKind()")
    if errors := notebook.run_all():
        raise RuntimeError(errors)
    ours = page.locator(".slotlib-panel input").nth(index)
    theirs = page.locator(".widget-interact .noUi-handle").nth(index)
    ours.wait_for()
    if page.get_by_role("button", name="Pause").count():
        page.get_by_role("button", name="Pause").click()  # or the wave would slow the baseline
    page.evaluate(_STOPWATCH)
    first, last = slider.stops.index(slider.value), len(slider.stops) - 1
    key = "ArrowRight" if first < last / 2 else "ArrowLeft"
    baseline = [_press(page, theirs, key, pause=50) for _ in range(MOVES)]
    steps = [_press(page, ours, key) for _ in range(MOVES)]
    jumps = []
    # A panel draws up to three stops ahead.
    for place in [at for at in range(0, last + 1, 4) if abs(at - first) > MOVES + 3][:MOVES]:
        page.wait_for_timeout(PAUSE_MS)
        ours.evaluate(_JUMP, place)
        jumps.append(_elapsed(page))
    return [statistics.median(times) if times else math.nan for times in (baseline, steps, jumps)]


def _time_panels(browser, folder, only):
    """Yield each panel's times. One kernel serves them all, since it is slow to start."""
    kernel = {"name": "python3", "display_name": "Python 3"}
    cells = [new_code_cell(), new_code_cell(_BASELINE)]
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), folder / "n.ipynb")
    with lab.jupyter_lab(folder, folder / "jupyter") as server:
        notebook = lab.Notebook(browser, server, "n.ipynb")
        for kind in (kind for kind in PANELS if only in name_of(kind)):
            if times := _time_panel(notebook, kind):
                line = "{:30} interact {:4.0f} ms, step {:3.0f} ms, jump {:3.0f} ms"
                print(line.format(name_of(kind), *times), file=sys.stderr)
                yield times
        notebook.close()


def _against_interact(browser, folder, only):
    if not (times := np.array([*_time_panels(browser, folder, only)])).size:
        return True
    ratios = np.nanmedian(times[:, :1] / times, axis=0)
    print(f"| From slider to picture | Median of {len(times)} panels | Slowest | Times faster |")
    print("|---|---|---|---|")
    names = ("`interact`", "A step", "A jump")
    for name, column, ratio in zip(names, times.T, ratios, strict=True):
        median, slowest = np.nanmedian(column), np.nanmax(column)
        print(f"| {name} | {median:.0f} ms | {slowest:.0f} ms | {ratio:.1f} |")
    return bool(ratios[1] >= TARGET)


def _without_a_kernel(browser, folder):
    def stored(picture):
        return picture._repr_mimebundle_()[1][SOURCE]["scene"]

    scenes = {
        "A solid that turns": stored(patterns.solid(sl.AxialSlot(0.8, 0.5, 0.05), C0)),
        "Lesson 00's wave, while its solid turns": stored(start.overview()),
        "Lesson 04's wave": offline.panel_scene(slot.Creeping(), most_frames=4),
    }
    page, rates = browser.new_page(viewport=PROJECTOR), []
    print("\n| In the browser alone, at 1920 x 1080 | Speed |\n|---|---|")
    for name, scene in scenes.items():
        page.goto(lab.write_page(folder / "moving.html", scene))
        page.wait_for_selector(".slotlib-figure")
        rates.append(page.evaluate(_FRAME_RATE))
        print(f"| {name} | {rates[-1]:.0f} frames a second |")
    page.goto(lab.write_page(folder / "book.html", offline.panel_scene(slot.Shadow(), 30)))
    slider = page.locator("input").first
    slider.press("Home")
    page.evaluate(_STOPWATCH)
    times = [_press(page, slider, "ArrowRight") for _ in range(MOVES)]
    print(f"| Lesson 04's pattern, from slider to picture | {statistics.median(times):.0f} ms |")
    page.close()
    return min(rates) >= FRAMES_A_SECOND


def main(only=""):
    """Print the figures, and return whether they meet the targets."""
    if lab.find_chromium() is None:
        print("Panels: skipped, since there is no Chromium or Chrome on PATH")
        return True
    with tempfile.TemporaryDirectory() as scratch, lab.chromium() as browser:
        folder = Path(scratch)
        return all([_against_interact(browser, folder, only), _without_a_kernel(browser, folder)])


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
