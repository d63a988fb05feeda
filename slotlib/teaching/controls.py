"""The sliders and switches of a panel."""

import math
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets


@dataclass(frozen=True)
class Slider:
    """A number between ``low`` and ``high`` that starts at ``value``.

    The panel gets an ``int`` if ``low``, ``high`` and ``step`` all are. With ``log``, ``step`` is
    in decades. With ``play``, a button runs the slider from end to end, over and over.
    """

    label: str
    low: float
    high: float
    value: float
    step: float
    unit: str = ""
    log: bool = False
    play: bool = False

    def __post_init__(self) -> None:
        if not self.low <= self.value <= self.high:
            raise ValueError(f"value is {self.value}; it must be from {self.low} to {self.high}")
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

    def widget(self) -> widgets.ValueWidget:
        """Make the live control."""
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

    def widget(self) -> widgets.ValueWidget:
        """Make the live control."""
        return widgets.Dropdown(options=self.options, description=self.caption)
