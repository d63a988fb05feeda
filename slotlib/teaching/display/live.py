"""A figure in a notebook: the widget that carries the script, and answers it with frames."""

import base64
import html
from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from slotlib.teaching.display import WIDGET_VIEW, packing
from slotlib.teaching.display.frames import Frame


def scene(about: Mapping[str, Any], frames: Mapping[str, Frame]) -> str:
    """Pack what the script needs. A frame goes by the place of each control's stop, as "3,0"."""
    every = [pair for frame in frames.values() for pair in frame.layers.items()]
    # Layers that resemble each other go together, where they compress best.
    layers = dict(sorted(every, key=lambda pair: (pair[1].get("axes", -1), list(pair[1]))))
    summaries = {places: frame.summary() for places, frame in frames.items()}
    return packing.pack({**about, "frames": summaries, "layers": layers})


def still(png: bytes, alt: str) -> str:
    """Return the picture that stays until the script has put a live one in its place."""
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    style = "max-width: 100%; height: auto"
    return f'<img class="slotlib-still" src="{source}" alt="{html.escape(alt)}" style="{style}">'


class FigureWidget(anywidget.AnyWidget):
    """Shows a packed scene, and calls ``draw`` with the places of each frame that it lacks."""

    _esm = packing.script() + "\nexport default { render: showWidget };\n"
    _css = packing.style()
    scene = traitlets.Unicode().tag(sync=True)

    def __init__(self, scene: str, draw: Callable[[str], Frame] | None = None) -> None:
        super().__init__(scene=scene)
        self._draw = draw
        self.on_msg(self._answer)

    def _answer(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
        if self._draw:
            frame = self._draw(request["places"])
            layers = {name: frame.layers[name] for name in frame.layers.keys() - request["have"]}
            self.send({"id": request["id"], "frame": frame.summary(), "layers": layers})


def widget_view(widget: FigureWidget, png: bytes, alt: str) -> dict[str, Any]:
    """Return the entry of an output's data that shows the widget, or the picture if it fails."""
    box = widgets.VBox([widgets.HTML(still(png, alt)), widget]).add_class("slotlib-place")
    return {WIDGET_VIEW: box._repr_mimebundle_()[WIDGET_VIEW]}
