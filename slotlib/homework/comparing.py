"""How far an answer lies from a value, and in which respect."""

from functools import partial

import numpy as np

from .problem import Problem, Reading

# Below this fraction of its peak, a pattern is held to a fixed error: a null has no relative one.
NULL_FRACTION = 0.1
_MOST_DIGITS = 8  # an answer with more counts as exact


def errors(reading: Reading, expected: np.ndarray, tolerance: float) -> np.ndarray:
    """The relative error at each point. `expected` may hold several candidates, one a row."""
    problem, values = reading.problem, reading.values
    quantity = problem.quantity
    with np.errstate(all="ignore"):
        if reading.magnitudes:
            expected = np.abs(expected)
        if quantity.kind == "level":
            values, expected = _amplitudes(values), _amplitudes(expected)
        # Toward the axis a field may grow without bound, which must not excuse the rest of it.
        aside = ~on_axis(problem, 0.05)
        counted = np.isfinite(expected) & (aside | ~aside.any())
        peak = np.where(counted, np.abs(expected), 0).max(axis=-1, keepdims=True)
        if quantity.kind == "level":
            # Below the tolerance (-40 dB for 1 %), or the answer's own floor, nulls are all alike.
            null = np.maximum(min(tolerance, 0.03), _floor(reading.values.real)) * peak
            values, expected = np.maximum(values, null), np.maximum(expected, null)
        size = np.abs(expected)
        if quantity.is_pattern:
            floor = NULL_FRACTION ** (2 if quantity.kind == "ratio" else 1) * peak
        else:  # a sweep may cross zero, and may have poles
            floor = 0.01 * np.median(size, axis=-1, keepdims=True)
        distance = np.maximum(np.abs(values - expected) - quantity.zero, 0)
        error = distance / np.maximum(np.maximum(size, floor), 1e-300)
        if reading.in_decibels and not quantity.is_relative:
            # Three digits of -31.4 dB are coarser than 1 % of the ratio.
            level = np.log10(size / (1e-3 if quantity.kind == "power" else 1))
            error = np.fmin(error, 2 * np.abs(np.log10(np.abs(values) / size) / level))
        # Where the field is infinite, anything above the rest of the curve stands for that.
        unbounded = np.isinf(values) | ((np.abs(values) >= 0.99 * peak) & (peak > 0))
        error = np.where(np.isinf(size), np.where(unbounded, 0, np.inf), error)
    return np.where(excused(reading), 0, np.where(np.isnan(error), np.inf, error))


def _amplitudes(levels: np.ndarray) -> np.ndarray:
    return np.where(np.nan_to_num(levels.imag) == 0, 10 ** (levels.real / 20), np.nan)


def _floor(levels: np.ndarray) -> float:
    """The field at which a pattern was clipped for plotting, if that is above -40 dB."""
    lowest = np.fmin.reduce(levels)
    return 10 ** (lowest / 20) if lowest in (-30, -35) else 0


def excused(reading: Reading) -> np.ndarray:
    """The points of a curve that are NaN on the axis, where the formulas read 0/0."""
    gaps = np.isnan(reading.values) & on_axis(reading.problem)
    return gaps & ~gaps.all()


def on_axis(problem: Problem, within: float = 1e-4) -> np.ndarray:
    theta = problem.givens.get("theta", np.pi / 2)
    return np.broadcast_to(np.abs(np.sin(theta)) < within, problem.shape).ravel()


@np.errstate(all="ignore")
def rounding(reading: Reading, fewest: int = 3) -> np.ndarray:
    """How far each value may have moved when it was written down, in whichever form it was.

    One or two numbers are taken to have had the `fewest` digits or more, as 1.30 arrives as 1.3.
    """
    half_unit = partial(_half_unit, fewest=fewest)
    values = np.where(np.isfinite(reading.values), reading.values, 0)
    size, angle = abs(values), np.angle(values)
    real, imaginary = half_unit(np.stack([values.real, values.imag]))
    turn = np.maximum(half_unit(angle), np.radians(half_unit(np.degrees(angle))))
    is_polar = half_unit(size).any() and not (real.any() or imaginary.any())
    polar = np.hypot(half_unit(size), size * turn) * is_polar
    decibels = half_unit(10 * np.log10(size + (size == 0))) * size * np.log(10) / 10
    return np.maximum.reduce([np.hypot(real, imaginary), polar, decibels * reading.in_decibels])


def unrounded(reading: Reading, blur: np.ndarray) -> Reading:
    """The answer, moved as far toward the right one as its rounding allows."""
    right, values = reading.problem.reference, reading.values
    with np.errstate(all="ignore"):
        gap = (abs(right) if reading.magnitudes else right) - values
        blur = np.minimum(blur, abs(values[np.isfinite(values)]).max(initial=0) / 4)
        moved = values + gap * np.minimum(1, blur / abs(gap))
    return reading._replace(values=np.where(np.isfinite(moved), moved, values))


def _half_unit(numbers: np.ndarray, fewest: int) -> np.ndarray:
    """Half a unit in the last place, of numbers printed to so many digits or so many decimals."""
    size = abs(numbers[numbers != 0])
    if not size.size:
        return np.zeros(numbers.shape)
    leading = np.floor(np.log10(size) + 1e-9)
    digits = np.full(size.shape, _MOST_DIGITS + 1)
    for count in range(_MOST_DIGITS, 0, -1):
        scaled = size / 10 ** (leading - count + 1)
        digits[abs(scaled - scaled.round()) < 1e-13 * scaled] = count
    if digits.max() > _MOST_DIGITS:
        return np.zeros(numbers.shape)
    fewest = fewest if size.size <= 4 else 1
    last_decimal = min((leading - digits + 1).min(), leading.max() - fewest + 1)
    unit = np.full(numbers.shape, 10**last_decimal)
    unit[numbers != 0] = 10 ** np.maximum(leading - max(digits.max(), fewest) + 1, last_decimal)
    return unit / 2


def parts_off(reading: Reading, tolerance: float) -> tuple[list[str], list[str]]:
    """The names of the parts of a wrong complex answer that are right, and that are off."""
    usable = np.isfinite(reading.values) & np.isfinite(reading.problem.reference)
    values, expected = reading.values[usable], reading.problem.reference[usable]
    size = np.abs(expected)
    for part in (np.real, np.imag):  # a part that both lack is not worth a word
        if all((abs(part(both)) <= 1e-12 * abs(both)).all() for both in (values, expected)):
            return [], []
    if not size.any():
        return [], []
    quantity = reading.problem.quantity
    size = np.maximum(size, NULL_FRACTION * size.max() * quantity.is_pattern)
    aliases = {
        "admittance": (" (conductance)", " (susceptance)"),
        "impedance": (" (resistance)", " (reactance)"),
    }.get(quantity.kind, ("", ""))
    parts = {}
    for name, part in (
        ("real part" + aliases[0], np.real),
        ("imaginary part" + aliases[1], np.imag),
    ):
        # A small part is held to its own size, or a wrong conductance could hide behind B.
        own = np.abs(part(expected)) + 1e-9 * size if values.size == 1 else size
        parts[name] = (np.abs(part(values - expected)) / np.maximum(own, 1e-300)).max()
    parts["magnitude"] = (
        np.abs(np.abs(values) - np.abs(expected)) / np.maximum(size, 1e-300)
    ).max()
    turned = (
        np.abs(np.angle(values * expected.conj())) * np.abs(expected) / np.maximum(size, 1e-300)
    )
    parts["phase"] = turned.max() if values.any() else np.inf
    names = list(parts)
    # Speak in the pair of terms that isolates the error, if either does.
    polar = (
        min(parts[name] for name in names[2:]) <= tolerance < min(parts[name] for name in names[:2])
    )
    names = names[2:] if polar else names[:2]
    right = [name for name in names if parts[name] <= tolerance]
    return right, [name for name in names if name not in right]
