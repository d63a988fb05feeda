"""The verdict, and how it looks in a notebook."""

import base64
import html
import io
import re
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .problem import LESSONS
from .reading.givens import KINDS
from .reading.tables import Reading
from .reading.units import BASE_UNITS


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


def _curves(reading: Reading) -> tuple[str, tuple[Any, Any], tuple[Any, Any]]:
    """The label of the x axis, then x and y for the reference and for the answer."""
    problem = reading.problem
    shown = np.arange(reading.values.size)[:: reading.values.size // 2000 + 1]
    values, reference = reading.values[shown], problem.reference[shown]
    variables = problem.at(shown).variables
    swept = [name for name, value in variables.items() if np.ptp(value) > 0]
    if len(swept) != 1:
        return "point", (shown + 1, reference), (shown + 1, values)
    name, kind = swept[0], KINDS[swept[0]]
    x = variables[name]
    fine = np.unique(x if name == "n" else [*x, *np.linspace(x.min(), x.max(), 240)])
    with warnings.catch_warnings(action="ignore"):  # `check` has given them already
        smooth = problem.at(0).changed(**{name: fine}).reference
    if problem.quantity.kind == "level":  # 0 dB stays at the largest of the answer's samples
        peak = np.where(np.isfinite(reference), reference, -np.inf).argmax()
        smooth = smooth - np.nan_to_num(smooth[np.searchsorted(fine, x[peak])], neginf=0)
    scales = {"angle": (180 / np.pi, "degrees"), "frequency": (1e-9, "GHz")}
    scale, unit = scales.get(kind, (1, BASE_UNITS[kind]))
    return name + f" ({unit})" * bool(unit), (fine * scale, smooth), (x * scale, values)


def _overlay(reading: Reading) -> bytes:
    """The answer's points on the reference curve, as a PNG."""
    from matplotlib.figure import Figure

    quantity, unit = reading.problem.quantity, BASE_UNITS[reading.problem.quantity.kind]
    parts: dict[str, Any] = {quantity.title: np.real}
    if reading.magnitudes:
        parts = {"magnitude": np.abs}
    elif quantity.is_complex:
        parts = {"real part": np.real, "imaginary part": np.imag}
    label, *curves = _curves(reading)
    styles: list[dict[str, Any]] = [
        {"color": "0.25", "label": "reference"},
        {"color": "#d55e00", "label": "yours", "linestyle": "", "marker": "."},
    ]
    figure = Figure(figsize=(7.2, 2.8), layout="constrained")
    for index, (title, part) in enumerate(parts.items()):
        axes = figure.add_subplot(1, len(parts), index + 1)
        for (x, values), style in zip(curves, styles, strict=True):
            y = np.maximum(part(values), -80 if quantity.kind == "level" else -np.inf)
            axes.plot(
                x,
                np.where(np.abs(y) < 1e100, y, np.nan),
                markersize=8 if len(x) < 100 else 3,
                **style,
            )
        axes.set(xlabel=label, ylabel=title + f" ({unit})" * bool(unit))
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=100, metadata={"Software": None})
    return buffer.getvalue()
