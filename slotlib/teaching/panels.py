"""A figure with sliders: live in JupyterLab and in the book, and a picture everywhere else."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar

from matplotlib.figure import Figure
from PIL import Image

from slotlib.teaching.controls import Choice, Clock, Slider
from slotlib.teaching.display import SOURCE, WIDGET_VIEW
from slotlib.teaching.display.frames import Frame, Stage
from slotlib.teaching.pictures import Bundle, picture_bundle, render
from slotlib.teaching.style import DPI, GREY, HEIGHT, WIDTH, course_style, new_figure

__all__ = ["WIDGET_VIEW", "Panel", "Stops"]

Stops = Mapping[str, tuple[Any, ...]]  # the values that each control can take


class Panel(ABC):
    """Subclass this: set ``alt``, ``controls`` and ``glossary``, and write the three methods.

    `draw` and `call` get one keyword argument for each key of ``controls``.
    """

    alt: ClassVar[str]
    controls: ClassVar[Mapping[str, Slider | Choice]]
    glossary: ClassVar[Mapping[str, str]] = {}
    size: ClassVar[tuple[float, float]] = (WIDTH, HEIGHT)

    def __init__(self) -> None:
        with course_style():
            self.figure = new_figure(*self.size)
            self.layout(self.figure)
        self.stage = Stage(self.figure)

    @abstractmethod
    def layout(self, figure: Figure) -> None:
        """Make the axes, and draw what never changes: labels, limits, colour bars, legends."""

    @abstractmethod
    def draw(self, *args: Any, **setting: Any) -> None:
        """Plot one setting on the axes. What the last call added has been wiped."""

    @abstractmethod
    def call(self, *args: Any, **setting: Any) -> str:
        """Return Python that computes the setting's result, given only ``np`` and ``sl``."""

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        """The setting at the start."""
        return {name: control.value for name, control in cls.controls.items()}

    def image(self, **changes: Any) -> Image.Image:
        """Render the default setting, with any changes."""
        with course_style():
            self.stage.replace(partial(self.draw, **self.defaults() | changes))
            self.stage.settle()
            return render(self.figure)

    def frame(self, **changes: Any) -> Frame:
        """Describe the default setting, with any changes, for the browser."""
        setting = self.defaults() | changes
        with course_style():
            self.stage.replace(partial(self.draw, **setting))
            frame = self.stage.frame()
        frame.call = self.call(**setting)
        return frame

    def frame_at(self, places: str, stops: Stops) -> Frame:
        """Return the frame with each control at a place among its stops, or why there is none."""
        pairs = zip(stops.items(), map(int, places.split(",")), strict=False)
        try:
            return self.frame(**{name: values[place] for (name, values), place in pairs})
        except Exception as error:  # JupyterLab would hide it, and leave the old picture
            return Frame(error=str(error) or type(error).__name__)

    def about(self, stops: Stops) -> dict[str, Any]:
        """Return what the browser needs besides frames: the words and the controls."""
        controls = [control.describe(stops[name]) for name, control in self.controls.items()]
        words = {"name": type(self).__name__, "alt": self.alt, "glossary": [*self.glossary.items()]}
        return words | {"controls": controls}

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        from slotlib.teaching.display import live

        data, metadata = picture_bundle(self._still(), self.alt, round(self.size[0] * DPI))
        stops = {name: control.stops for name, control in self.controls.items()}
        start = ",".join(
            "0" if isinstance(control, Clock) else str(control.stops.index(control.value))
            for control in self.controls.values()
        )
        scene = live.scene(self.about(stops), {start: self.frame()})
        widget = live.FigureWidget(scene, partial(self.frame_at, stops=stops))
        metadata[SOURCE] = {"panel": f"{type(self).__module__}.{type(self).__qualname__}"}
        return data | live.widget_view(widget, data["image/png"], self.alt), metadata

    def _still(self) -> Image.Image:
        """Write the setting under the picture, for readers who have no sliders to look at."""
        frame = self.image()
        setting = "; ".join(
            f"{c.caption} = {c.value}".replace(" ", "\N{NO-BREAK SPACE}")
            for c in self.controls.values()
        )
        text = f"Run the notebook to move the sliders. Shown here: {setting}."
        lines = textwrap.wrap(text, frame.width // 9)
        with course_style():
            strip = new_figure(frame.width / DPI, 0.1 + 0.2 * len(lines))
            strip.text(0.5, 0.5, "\n".join(lines), ha="center", va="center", size=11, color=GREY)
            caption = render(strip)
        still = Image.new("RGB", (frame.width, frame.height + caption.height), "white")
        still.paste(frame)
        still.paste(caption, (0, frame.height))
        return still
