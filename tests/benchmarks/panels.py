"""From slider to new picture, timed in the browser: each panel against ``interact``.

The baseline makes the same plot, at the same size, on a new figure. Run it with
``python -m tests.benchmarks.panels [PART OF A PANEL'S NAME]``.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from tests.browser import lab
from tests.teaching.lessons.discovery import PANELS, name_of

TARGET = 4
MOVES = 9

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

_STOPWATCH = """() => {
    document.addEventListener('keydown', () => {
        window.pressed = performance.now();
        window.elapsed = null;
    }, true);
    document.addEventListener('load', event => {
        if (event.target.tagName === 'IMG') window.elapsed ??= performance.now() - window.pressed;
    }, true);
}"""


def _time_panel(browser, server, folder, kind):
    """Median milliseconds of the panel and of the baseline, moved in turn."""
    sources = [f"from {kind.__module__} import {kind.__name__} as Kind\nKind()", _BASELINE]
    kernel = {"name": "python3", "display_name": "Python 3"}
    cells = [new_code_cell(source) for source in sources]
    name = f"{name_of(kind)}.ipynb"
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), folder / name)

    notebook = lab.Notebook(browser, server, name)
    if errors := notebook.run_all():
        raise RuntimeError(errors)
    page = notebook.page
    page.evaluate(_STOPWATCH)
    slider = next(control for control in kind.controls.values() if hasattr(control, "step"))
    upward = slider.value < slider.high
    times = {".slotlib-panel": [], ".widget-interact": []}
    for move in range(MOVES + 1):
        # Three steps out and three back, so that a short slider does not run into its end.
        key = "ArrowRight" if (move // 3 % 2 == 0) == upward else "ArrowLeft"
        for selector, samples in times.items():
            page.locator(f"{selector} .noUi-handle").first.focus()
            page.wait_for_timeout(300)
            page.keyboard.press(key)
            samples.append(page.wait_for_function("window.elapsed", timeout=30_000).json_value())
    notebook.close()
    return [statistics.median(samples[1:]) for samples in times.values()]


def main(only=""):
    """Print a row for each panel, and return whether all of them meet the target."""
    if lab.find_chromium() is None:
        print("Panels: skipped, since there is no Chromium or Chrome on PATH")
        return True
    ratios = []
    print(f"{'Slider to new picture':40}{'panel':>10}{'interact':>12}   ratio (target {TARGET})")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        with lab.jupyter_lab(folder, folder / "jupyter") as server, lab.chromium() as browser:
            for kind in (kind for kind in PANELS if only in name_of(kind)):
                ours, baseline = _time_panel(browser, server, folder, kind)
                ratios.append(baseline / ours)
                row = f"{name_of(kind):40}{ours:7.0f} ms{baseline:9.0f} ms{ratios[-1]:8.1f}"
                print(row, flush=True)
    return bool(ratios) and min(ratios) >= TARGET


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
