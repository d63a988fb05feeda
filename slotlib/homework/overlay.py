"""The picture in a verdict: the answer's points on the right curve."""

import io
import warnings
from typing import Any

import numpy as np

from .problem import BASE_UNITS, GIVENS, Reading


def _curves(reading: Reading) -> tuple[str, tuple[Any, Any], tuple[Any, Any]]:
    """The label of the x axis, then x and y for the reference and for the answer."""
    problem = reading.problem
    shown = np.arange(reading.values.size)[:: reading.values.size // 2000 + 1]
    values, reference = reading.values[shown], problem.reference[shown]
    variables = problem.at(shown).variables
    swept = [name for name, value in variables.items() if np.ptp(value) > 0]
    if len(swept) != 1:
        return "point", (shown + 1, reference), (shown + 1, values)
    name, kind = swept[0], GIVENS[swept[0]].kind
    x = variables[name]
    fine = np.unique(x if name == "n" else [*x, *np.linspace(x.min(), x.max(), 240)])
    with warnings.catch_warnings(action="ignore"):  # `check` has given them already
        smooth = problem.at(0).changed(**{name: fine}).reference
    if problem.quantity.is_relative:  # the peak stays at the largest of the answer's samples
        peak = np.where(np.isfinite(reference), reference, -np.inf).argmax()
        there = np.nan_to_num(smooth[np.searchsorted(fine, x[peak])], neginf=0)
        smooth = smooth - there if problem.quantity.kind == "level" else smooth / (there or 1)
    scales = {"angle": (180 / np.pi, "degrees"), "frequency": (1e-9, "GHz")}
    scale, unit = scales.get(kind, (1, BASE_UNITS[kind]))
    return name + f" ({unit})" * bool(unit), (fine * scale, smooth), (x * scale, values)


def overlay(reading: Reading) -> bytes:
    """The answer's points on the reference curve, as a PNG."""
    from matplotlib.figure import Figure

    quantity, unit = reading.problem.quantity, BASE_UNITS[reading.problem.quantity.kind]
    parts: dict[str, Any] = {quantity.title.removesuffix(f" in {unit}"): np.real}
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
