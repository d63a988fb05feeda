"""The verdict, and how it looks in a notebook."""

import base64
import html
import io
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .givens import KINDS
from .layouts import Reading
from .quantities import LESSONS
from .units import BASE_UNITS


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true if the answer is right.

    Attributes
    ----------
    correct : bool
    mistakes : tuple of str
        Ids from `MISTAKES` that reproduce a wrong answer, the likeliest first.
    message : str
        The verdict in words: what is off, why, which lesson helps, and how the answer was read.
    reading : str
        How the answer was read.
    expected : complex, float, ndarray or None
        The right value, if ``reveal=True`` asked for it.
    """

    correct: bool
    mistakes: tuple[str, ...]
    message: str
    reading: str = field(default="", repr=False)
    expected: Any = field(default=None, repr=False, compare=False)
    _curve: Reading | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.correct

    def __str__(self) -> str:
        return self.message

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.message)

    def _repr_html_(self) -> str:
        headline, *lines = (html.escape(line) for line in self.message.splitlines() or [""])
        body = f"<strong>{'✓' if self.correct else '✗'} {headline}</strong>"
        for line in lines:
            if line.startswith("Read as"):
                body += f'<div style="opacity:.75;font-size:90%;margin-top:.3em">{line}</div>'
            else:
                line = re.sub(r"lesson 0(\d)", _link, line)
                body += f'<div style="margin-top:.3em">{line}</div>'
        if self._curve is not None:
            picture = base64.b64encode(_overlay(self._curve)).decode()
            body += (
                f'<img src="data:image/png;base64,{picture}" style="max-width:100%;margin-top:.5em"'
                ' alt="Your values as dots on the reference curve">'
            )
        colour = "#2e7d32" if self.correct else "#c62828"
        # The classes keep MathJax away from dollar signs in what was handed in.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="border-left:4px solid {colour};'
            f'background:{colour}14;padding:.6em 1em">{body}</div>'
        )


def _link(match: re.Match[str]) -> str:
    notebook = LESSONS.get(int(match[1]))
    return f'<a href="{notebook}.ipynb">{match[0]}</a>' if notebook else match[0]


def _overlay(reading: Reading) -> bytes:
    """The answer's points on the reference curve, as a PNG."""
    from matplotlib.figure import Figure

    problem, quantity = reading.problem, reading.problem.quantity
    swept = {name: v for name, v in problem.at(slice(None)).variables.items() if np.ptp(v) > 0}
    x, label = np.arange(1.0, reading.values.size + 1), "point"
    if len(swept) == 1:
        ((name, x),) = swept.items()
        scale, unit = {"angle": (180 / np.pi, "degrees"), "frequency": (1e-9, "GHz")}.get(
            KINDS[name], (1, BASE_UNITS[KINDS[name]])
        )
        x, label = x * scale, name + f" ({unit})" * bool(unit)
    order = np.argsort(x)[:: x.size // 2000 + 1]
    parts: dict[str, Any] = {quantity.title: np.real}
    if reading.magnitudes:
        parts = {"magnitude": np.abs}
    elif quantity.is_complex:
        parts = {"real part": np.real, "imaginary part": np.imag}
    figure = Figure(figsize=(7.2, 2.8), layout="constrained")
    unit = BASE_UNITS[quantity.kind]
    for axes, (title, part) in zip(
        figure.subplots(1, len(parts), squeeze=False)[0], parts.items(), strict=True
    ):
        for values, style in (
            (problem.reference, {"color": "0.25", "label": "reference"}),
            (
                reading.values,
                {
                    "color": "#d55e00",
                    "label": "yours",
                    "ls": "",
                    "marker": "o",
                    "ms": 4 if x.size < 100 else 2,
                },
            ),
        ):
            y = np.clip(part(values[order]), -80 if quantity.kind == "level" else -np.inf, np.inf)
            axes.plot(x[order], np.where(np.abs(y) < 1e100, y, np.nan), **style)
        axes.set(xlabel=label, ylabel=title + f" ({unit})" * bool(unit))
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=100, metadata={"Software": None})
    return buffer.getvalue()
