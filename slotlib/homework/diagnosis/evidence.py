"""Whether a value reproduces an answer, and whether that is luck."""

from collections.abc import Callable, Iterator

import numpy as np

from ..comparing import errors
from ..problem import Reading

COINCIDENCE = 0.015  # the share of unrelated answers that the catalogue may fit
REACH = 0.7  # wrong answers spread over about this relative distance
_NULLS = 0.01  # of the peak: levels below it are all alike


def misfit(reading: Reading, rows: np.ndarray) -> np.ndarray:
    """The relative error of the answer at each point, against each row."""
    return errors(reading, rows, _NULLS)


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
    # Close to the right answer, both the rows and unrelated answers lie closer together.
    reach = np.clip(2 * misfit(reading, reading.problem.reference).max(), 0.1, REACH)
    near = distance < reach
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
    return worst * distance / np.sqrt(reading.values.size) / reach / weights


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
