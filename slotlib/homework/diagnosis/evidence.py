"""Whether a value reproduces an answer as well as its digits allow, and whether that is luck."""

from collections.abc import Callable, Iterator

import numpy as np

from ..comparing import errors
from ..problem import Reading

COINCIDENCE = 0.015  # the share of unrelated answers that may get a diagnosis
REACH = 0.7  # wrong answers spread over about this relative distance, and no less
_MOST_DIGITS = 8  # an answer with more counts as exact
_FEWEST_DIGITS = 3  # 1.30 arrives as 1.3
_NULLS = 0.01  # of the peak: levels below it are all alike


def misfit(reading: Reading, rows: np.ndarray) -> np.ndarray:
    """The relative error of the answer at each point, against each row."""
    return errors(reading, rows, _NULLS)


def rounding(reading: Reading) -> np.ndarray:
    """How far each value may have moved when it was written down, in whichever form it was."""
    values = np.where(np.isfinite(reading.values), reading.values, 0)
    size, angle = abs(values), np.angle(values)
    real, imaginary = _half_unit(np.stack([values.real, values.imag]))
    turn = np.maximum(_half_unit(angle), np.radians(_half_unit(np.degrees(angle))))
    polar = np.hypot(_half_unit(size), size * turn) * bool(real.max() + imaginary.max() == 0)
    decibels = _half_unit(10 * np.log10(size + (size == 0))) * size * np.log(10) / 10
    return np.maximum.reduce([np.hypot(real, imaginary), polar, decibels * reading.in_decibels])


def _half_unit(numbers: np.ndarray) -> np.ndarray:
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
    fewest = _FEWEST_DIGITS if size.size <= 4 else 1
    last_decimal = min((leading - digits + 1).min(), leading.max() - fewest + 1)
    unit = np.full(numbers.shape, 10**last_decimal)
    unit[numbers != 0] = 10 ** np.maximum(leading - max(digits.max(), fewest) + 1, last_decimal)
    return unit / 2


def chance(
    reading: Reading,
    rows: np.ndarray,
    weights: np.ndarray,
    distance: np.ndarray,
    residue: np.ndarray,
    series: np.ndarray,
) -> np.ndarray:
    """For each row, how often some row at least as plausible would fit an unrelated answer so well.

    `distance` is the misfit of each row, and `residue` what the student's numerics cannot account
    for. Wrong answers crowd onto lines, such as that of the right conductance, and so do the rows:
    on a line, a fit counts as that of one real number, however many the answer holds. `series` is
    the right reactance in series, if any.
    """
    near = distance < REACH
    others = min(3, reading.values.size * (1 + reading.problem.quantity.is_complex) - 1)
    worst = np.zeros(len(rows))
    for off_line in _lines(reading, series):
        own = min(REACH, 2 * off_line(reading.values[None])[0])
        on_line = near & (off_line(rows) <= own + 0.005 + (own == REACH))
        # Rows of one value are one guess.
        guesses: dict[float, float] = {}
        for key, weight in zip(distance[on_line].round(7), weights[on_line], strict=True):
            guesses[key] = max(guesses.get(key, 0), weight)
        across = np.minimum(1, (residue + 1e-9) / (own + 1e-9)) ** others
        worst = np.maximum(worst, (0.5 + sum(guesses.values())) * across)
    # Along a line, rounding averages out over the points.
    return worst * distance / np.sqrt(reading.values.size) / REACH / weights


def _lines(reading: Reading, series: np.ndarray) -> Iterator[Callable[[np.ndarray], np.ndarray]]:
    """For each line through the right answer, how far rows are from it."""
    right = reading.problem.reference

    def off_multiples(rows: np.ndarray) -> np.ndarray:
        factor = multiple(right, rows)
        factor = np.where(abs(factor.real) > abs(factor.imag), factor.real, 1j * factor.imag)
        return np.nan_to_num(abs(rows - factor * right).max(axis=1) / abs(rows).max(axis=1))

    yield off_multiples
    if right.size == 1 and reading.values.imag.any() and reading.values.real.any():
        for part in (np.real, np.imag, np.abs):
            yield lambda rows, part=part: abs((part(rows) - part(right)) / rows)[:, 0]  # type: ignore[misc]
        conductance = (1 / (right - series)).real
        yield lambda rows: abs(((1 / (rows - series)).real - conductance) * (rows - series))[:, 0]


def multiple(rows: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The factor that brings rows nearest to values, along the last axis."""
    return np.sum(np.conj(rows) * values, -1, keepdims=True) / np.sum(abs(rows) ** 2, -1)[..., None]
