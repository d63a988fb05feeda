"""A figure with sliders: live in JupyterLab, and a picture everywhere else."""

import html
import io
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

import ipywidgets as widgets
from matplotlib.figure import Figure
from PIL import Image

from slotlib.teaching.blitting import Blitter
from slotlib.teaching.controls import Choice, Slider
from slotlib.teaching.pictures import Bundle, picture_bundle
from slotlib.teaching.style import DPI, GREY, HEIGHT, WIDTH, course_style, new_figure

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_PLAY_INTERVAL_MS = 80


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
        self.blitter = Blitter(self.figure)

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
            return self.blitter.frame(lambda: self.draw(**self.defaults() | changes))

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        frame = self.image()
        data, metadata = picture_bundle(self._with_caption(frame), self.alt, frame.width)
        data[WIDGET_VIEW] = LiveView(self, frame).box._repr_mimebundle_()[WIDGET_VIEW]
        return data, metadata

    def _with_caption(self, frame: Image.Image) -> Image.Image:
        """Write the setting under the picture, for readers who have no sliders to look at."""
        setting = "; ".join(
            f"{c.caption} = {c.value}".replace(" ", "\N{NO-BREAK SPACE}")
            for c in self.controls.values()
        )
        text = f"Run the notebook to move the sliders. Shown here: {setting}."
        lines = textwrap.wrap(text, frame.width // 9)
        with course_style():
            strip = new_figure(frame.width / DPI, 0.1 + 0.2 * len(lines))
            strip.text(0.5, 0.5, "\n".join(lines), ha="center", va="center", size=11, color=GREY)
            caption = Blitter(strip).frame(lambda: None)
        still = Image.new("RGB", (frame.width, frame.height + caption.height), "white")
        still.paste(frame)
        still.paste(caption, (0, frame.height))
        return still


class LiveView:
    """The widgets of a panel.

    A frame is drawn inside the slider's own callback. The browser holds back further moves until
    that returns, and then sends only the newest, so stale frames cannot pile up.
    """

    def __init__(self, panel: Panel, first_frame: Image.Image) -> None:
        self.panel = panel
        self.inputs = {name: control.widget() for name, control in panel.controls.items()}
        self.picture = widgets.Image(
            value=_encode(first_frame),
            format="jpeg",
            layout={"width": f"{first_frame.width}px", "max_width": "100%", "margin": "0"},
        )
        self.reset = widgets.Button(description="Reset", layout={"width": "6em"})
        self.show_call = widgets.ToggleButton(
            description="Show the slotlib call", layout={"width": "13em"}
        )
        self.call = widgets.HTML()
        self.problem = widgets.HTML()
        self._players = self._play_buttons()
        self._resetting = False
        self.box = self._arrange(first_frame.width)

        for widget in self.inputs.values():
            widget.observe(self._redraw, "value")
        self.show_call.observe(self._write_call, "value")
        self.reset.on_click(self._reset)

    def _play_buttons(self) -> list[widgets.Play]:
        players = []
        for name, control in self.panel.controls.items():
            if isinstance(control, Slider) and control.play:
                span = {"min": control.low, "max": control.high, "step": control.step}
                player = widgets.Play(
                    value=control.value, interval=_PLAY_INTERVAL_MS, repeat=True, **span
                )
                player.show_repeat = False
                widgets.jslink((player, "value"), (self.inputs[name], "value"))
                players.append(player)
        return players

    def _arrange(self, width: int) -> widgets.Widget:
        longest = max(len(widget.description) for widget in self.inputs.values())
        for widget in self.inputs.values():
            widget.style.description_width = f"{0.58 * longest + 0.5:.1f}em"
            widget.layout.width = "auto"
        columns = "repeat(auto-fill, minmax(min(380px, 100%), 1fr))"
        grid = widgets.GridBox(
            list(self.inputs.values()), layout={"grid_template_columns": columns}
        )
        buttons = widgets.HBox([*self._players, self.reset, self.show_call, self.problem])
        entries = "".join(
            f"<div style='line-height: 1.4; margin-bottom: 0.4em'><b>{html.escape(term)}</b>: "
            f"{html.escape(meaning)}</div>"
            for term, meaning in self.panel.glossary.items()
        )
        notes = widgets.HTML(entries, layout={"flex": "1 1 170px"})
        main = widgets.VBox(
            [grid, self.picture, buttons, self.call], layout={"flex": f"0 1 {width}px"}
        )
        box = widgets.Box([main, notes], layout={"flex_flow": "row wrap"})
        return box.add_class("slotlib-panel")

    def _setting(self) -> dict[str, Any]:
        # Sliders return 0.30000000000000004; the picture and the call both get 0.3.
        values = {name: widget.value for name, widget in self.inputs.items()}
        return {
            name: float(f"{value:.6g}") if isinstance(value, float) else value
            for name, value in values.items()
        }

    def _redraw(self, _: Any = None) -> None:
        if self._resetting:
            return
        try:
            self.picture.value = _encode(self.panel.image(**self._setting()))
        except Exception as error:
            # JupyterLab hides a callback's traceback, and the old picture would pass for the new.
            self.problem.value = f"<b>No picture for this setting:</b> {html.escape(str(error))}"
            raise
        self.problem.value = ""
        self._write_call()

    def _write_call(self, _: Any = None) -> None:
        if not self.show_call.value:
            self.call.value = ""
            return
        code = html.escape(self.panel.call(**self._setting()))
        self.call.value = f"<pre style='line-height: 1.3; white-space: pre-wrap'>{code}</pre>"

    def _reset(self, _: Any) -> None:
        self._resetting = True
        for player in self._players:
            player.playing = False
        for name, value in self.panel.defaults().items():
            self.inputs[name].value = value
        self._resetting = False
        self._redraw()


def _encode(frame: Image.Image) -> bytes:
    stream = io.BytesIO()
    # At this quality the eye cannot tell it from a PNG, which takes six times as long to write.
    frame.save(stream, "jpeg", quality=95, subsampling=0)
    return stream.getvalue()
