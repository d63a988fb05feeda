"""The sliders and switches of a panel."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import ipywidgets as widgets
import numpy as np

_MOST_STEPS = 2000  # a screen has no more pixels


@dataclass(frozen=True)
class Slider:
    """A number between ``low`` and ``high`` that starts at ``value``.

    The panel gets an ``int`` if ``low``, ``high`` and ``step`` all are. With ``log``, ``step`` is
    in decades. With ``play``, a button runs the slider from end to end, over and over.
    ``marks`` are the values that the lesson's text names: the slider can stop at each, in the
    book too, where it has fewer stops.
    """

    label: str
    low: float
    high: float
    value: float
    step: float
    unit: str = ""
    log: bool = False
    play: bool = False
    marks: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        for name, value in (("value", self.value), *(("a mark", mark) for mark in self.marks)):
            if not self.low <= value <= self.high:
                raise ValueError(f"{name} is {value}; it must be from {self.low} to {self.high}")
        if not self.step > 0:
            raise ValueError(f"step is {self.step}; it must be above 0")
        if self.play and not self._whole:
            raise ValueError(f"play needs a slider of whole numbers, and {self.label!r} is not one")

    @property
    def _whole(self) -> bool:
        return not self.log and all(isinstance(x, int) for x in (self.low, self.high, self.step))

    @property
    def ends(self) -> tuple[Any, ...]:
        """The extreme settings."""
        return self.low, self.high

    @property
    def caption(self) -> str:
        """The label with its unit."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @cached_property
    def stops(self) -> tuple[Any, ...]:
        """Every value that the slider can take, in rising order."""
        named = np.array([self.low, self.high, self.value, *self.marks], dtype=float)
        places = np.log10(named) if self.log else named
        step = self.step * max(1, math.ceil((places[1] - places[0]) / self.step / _MOST_STEPS))
        steps = np.arange(places[0], places[1], step)
        steps = steps[abs(steps[:, None] - places).min(axis=1) > step / 3]
        # The picture and the call get 0.3 and 1.26, not 0.30000000000000004 and 1.2589254.
        if self.log:
            digits = max(3, math.ceil(1 - math.log10(step)))
            rounded = [float(f"{10**place:.{digits}g}") for place in steps]
        else:
            rounded = np.round(steps, 6 - math.floor(math.log10(step))).tolist()
        kind = int if self._whole else float
        return tuple(sorted({kind(value + 0.0) for value in (*named, *rounded)}))

    def describe(self, stops: tuple[Any, ...]) -> dict[str, Any]:
        """Return the control for the browser, with some or all of its stops."""
        decimals = max(len(np.format_float_positional(x).partition(".")[2]) for x in stops)
        texts = [f"{x:g}" if self.log else f"{x:.{decimals}f}" for x in stops]
        return {
            "kind": "clock" if isinstance(self, Clock) else "player" if self.play else "slider",
            "label": self.label,
            "unit": self.unit,
            "stops": [text.replace("-", "\N{MINUS SIGN}") for text in texts],
            "start": stops.index(self.value),
        }

    def widget(self) -> widgets.ValueWidget:
        """Make the same control for ``ipywidgets.interact``."""
        shared = {"value": self.value, "step": self.step, "description": self.caption}
        if self.log:
            low, high = math.log10(self.low), math.log10(self.high)
            return widgets.FloatLogSlider(min=low, max=high, readout_format=".3g", **shared)
        if self._whole:
            return widgets.IntSlider(min=self.low, max=self.high, **shared)
        digits = len(f"{self.step:.6f}".rstrip("0").partition(".")[2])
        return widgets.FloatSlider(
            min=self.low, max=self.high, readout_format=f".{digits}f", **shared
        )


@dataclass(frozen=True)
class Clock(Slider):
    """The phase omega t in degrees, for a panel that draws with `slotlib.teaching.waves`.

    The browser asks only for the phase 0, and turns the phasors by itself.
    """

    label: str = "time ωt"
    low: float = field(default=0, init=False)
    high: float = field(default=355, init=False)
    value: float = field(default=0, init=False)
    step: float = field(default=5, init=False)
    unit: str = "degrees"
    play: bool = True


@dataclass(frozen=True)
class Choice:
    """One of a few named options; the first is chosen at the start."""

    caption: str
    options: tuple[str, ...]

    @property
    def value(self) -> str:
        """The setting at the start."""
        return self.options[0]

    @property
    def ends(self) -> tuple[Any, ...]:
        """Every setting, since none lies between the others."""
        return self.options

    @property
    def stops(self) -> tuple[Any, ...]:
        """Every value that the menu can take."""
        return self.options

    def describe(self, stops: tuple[Any, ...]) -> dict[str, Any]:
        """Return the control for the browser."""
        return {"kind": "menu", "label": self.caption, "unit": "", "stops": stops, "start": 0}

    def widget(self) -> widgets.ValueWidget:
        """Make the same control for ``ipywidgets.interact``."""
        return widgets.Dropdown(options=self.options, description=self.caption)
