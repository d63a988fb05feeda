"""Figures for a page with no Python: each panel's frames, drawn beforehand on a coarser grid."""

import base64
import importlib
import itertools
import math
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

from tqdm import tqdm

from slotlib.teaching.controls import Choice, Clock, Slider
from slotlib.teaching.display import SOURCE, live, packing
from slotlib.teaching.display.frames import Frame
from slotlib.teaching.display.packing import style
from slotlib.teaching.panels import Panel, Stops

__all__ = ["enliven", "script", "style"]

MOST_FRAMES = 400  # for one panel, unless its marks alone ask for more
_MOST_BYTES = 3_000_000
_TRIAL_FRAMES = 16  # to weigh a panel's frames; a book with no more is a draft, and ignores marks
_LESSONS = "slotlib.teaching.lessons."


def script() -> str:
    """Return the script that brings a page's figures to life."""
    return f'(() => {{\n"use strict";\n{packing.script()}\nshowStored();\n}})();\n'


def _widest_gap(stops: Sequence[Any], chosen: list[int]) -> int | None:
    """Return the place of the stop that lies farthest from those chosen, if any is left."""
    free = set(range(len(stops))).difference(chosen)
    return max(sorted(free), key=lambda i: min(abs(i - j) for j in chosen), default=None)


def coarse_stops(
    controls: Mapping[str, Slider | Choice], most_frames: int, marks: bool = True
) -> Stops:
    """Choose stops whose combinations number about ``most_frames``.

    The start is among them, and with ``marks`` so are every mark and every option of a menu. The
    first slider gets twice as many as the others, and each gets two at least.

    Examples
    --------
    >>> coarse_stops({"n": Slider("n", 0, 100, 50, step=1, marks=(7,))}, 4)
    {'n': (7, 50, 75, 100)}
    """
    chosen: dict[str, list[int]] = {}
    for name, control in controls.items():
        named = control.stops if isinstance(control, Choice) else control.marks
        needed = {control.value, *(named if marks else ())}
        chosen[name] = [control.stops.index(value) for value in needed]
    growing = [name for name, control in controls.items() if not isinstance(control, Clock)]
    weights = dict.fromkeys(growing, 1) | dict.fromkeys(growing[:1], 2)
    while growing:
        name = min(growing, key=lambda name: (len(chosen[name]) - 1) / weights[name])
        count, place = len(chosen[name]), _widest_gap(controls[name].stops, chosen[name])
        frames = math.prod(len(chosen[other]) for other in weights) // count * (count + 1)
        if place is None or (count > 1 and frames > most_frames):
            growing.remove(name)
        else:
            chosen[name].append(place)
    return {
        name: control.stops
        if isinstance(control, Clock)
        else tuple(control.stops[place] for place in sorted(chosen[name]))
        for name, control in controls.items()
    }


def panel_scene(panel: Panel, most_frames: int = MOST_FRAMES) -> str:
    """Return a panel's packed scene with every frame in it. Heavy frames get a coarser grid."""
    panel.frame()  # the start, for which the figure is laid out
    stops = coarse_stops(panel.controls, min(most_frames, _TRIAL_FRAMES), marks=False)
    trial = _draw_all(panel, stops)
    affordable = _MOST_BYTES * len(trial) // len(live.scene({}, trial))
    stops = coarse_stops(panel.controls, min(most_frames, affordable), most_frames > _TRIAL_FRAMES)
    return live.scene(panel.about(stops), _draw_all(panel, stops))


def _draw_all(panel: Panel, stops: Stops) -> dict[str, Frame]:
    ranges = [
        [0] if isinstance(panel.controls[name], Clock) else range(len(values))
        for name, values in stops.items()
    ]
    every = (",".join(map(str, places)) for places in itertools.product(*ranges))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # as in a notebook, where a callback's go to a hidden log
        return {places: panel.frame_at(places, stops) for places in every}


def _scene_of_class(name: str, most_frames: int) -> str:
    module, _, kind = name.rpartition(".")
    return panel_scene(getattr(importlib.import_module(module), kind)(), most_frames)


def figure_html(scene: str, png: bytes, alt: str) -> str:
    """Return a figure for a page that has `script` and `style`."""
    data = f'<script type="application/x-slotlib-scene">{scene}</script>'
    return f'<div class="slotlib-place">{live.still(png, alt)}{data}</div>'


def enliven(notebooks: Iterable[dict[str, Any]], most_frames: int = MOST_FRAMES) -> None:
    """Give each stored panel, solid and wave in these notebooks a live ``text/html`` form.

    A panel that is not one of the lessons' stays a picture.
    """
    outputs = [
        output
        for notebook in notebooks
        for cell in notebook["cells"]
        for output in cell.get("outputs", [])
        if SOURCE in output.get("metadata", {}) and "image/png" in output["data"]
    ]
    sources = [output["metadata"].pop(SOURCE) for output in outputs]
    names = sorted({s["panel"] for s in sources if s.get("panel", "").startswith(_LESSONS)})
    workers = max(1, min(len(names), os.cpu_count() or 1, 8))
    with ProcessPoolExecutor(workers) as pool:
        drawing = pool.map(partial(_scene_of_class, most_frames=most_frames), names)
        shown = tqdm(drawing, "Drawing the panels", len(names), False, unit="panel", disable=None)
        scenes = dict(zip(names, shown, strict=True))
    for output, source in zip(outputs, sources, strict=True):
        if scene := source.get("scene") or scenes.get(source.get("panel")):
            png = base64.b64decode("".join(output["data"]["image/png"]))
            alt = output["metadata"]["image/png"]["alt"]
            output["data"]["text/html"] = figure_html(scene, png, alt)
