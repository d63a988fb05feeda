"""Finding the mistakes that reproduce a wrong answer, and telling them from coincidence."""

import warnings
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..comparing import errors, on_axis
from ..problem import Reading
from .mistakes import MISTAKES, Slip
from .working import LAST_STEPS, STEPS, Working

FIT = 0.01  # a mistake must reproduce the answer this closely
COINCIDENCE = 0.007  # and a fit that good must be this unlikely to come about by chance
MOST_CAUSES = 3

_Attempt = tuple[tuple[str, Slip], ...]


class Cause(NamedTuple):
    """One mistake, or two together: ids with their details."""

    mistakes: dict[str, str]
    implausibility: float


def diagnose(reading: Reading) -> list[Cause]:
    """The explanations of a wrong answer, the likeliest first. Pairs only if no single one fits."""
    reading = _sampled(reading)
    quantity = reading.problem.quantity
    if reading.values.size < (2 if quantity.kind == "level" else 1):
        return []
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        if _is_rounded(reading):
            return [Cause({"too-few-digits": ""}, 0)]
        working = Working(reading.problem)
        singles = _worked(working, _slips(reading))
        if causes := _fitting(reading, working, singles):
            return causes
        if quantity.kind == "level" and abs(peak := reading.values.real.max()) > 0.05:
            shifted = reading._replace(values=reading.values - peak)
            right = errors(shifted, reading.problem.reference, FIT).max() <= FIT
            causes = [Cause({}, 0)] if right else _fitting(shifted, working, singles)
            if causes:
                return [c._replace(mistakes=c.mistakes | {"not-normalized": ""}) for c in causes]
        # A slip that changes nothing by itself is not half of an explanation.
        right_answer = reading._replace(values=reading.problem.reference + 0j, in_decibels=False)
        felt = [a for a, rows in singles.items() if errors(right_answer, rows, FIT).max() > FIT / 2]
        pairs = (one + two for one, two in combinations(felt, 2) if _can_combine(*one, *two))
        return _fitting(reading, working, _worked(working, pairs))


def _is_rounded(reading: Reading) -> bool:
    """Whether the answer is the right number with each part cut to two digits or one."""
    value, right = reading.values[0], reading.problem.reference[0]
    return (
        reading.values.size == 1
        and abs(value - right) < 0.07 * abs(right)
        and all(
            any(
                np.isclose(part(value), float(f"{part(right):.{digits}g}"), 1e-9, 0)
                for digits in (1, 2)
            )
            for part in (np.real, np.imag)
        )
    )


def _sampled(reading: Reading) -> Reading:
    """A few telling points of a curve: mistakes cost too much to work out at all of them."""
    problem = reading.problem
    reference = problem.reference
    usable = np.flatnonzero(
        np.isfinite(reading.values) & np.isfinite(reference) & ~on_axis(problem)
    )
    if not usable.size:
        return reading._replace(values=reading.values[:0])
    error = errors(reading, reference, FIT)[usable]
    costly = "frequency" in problem.swept and "orders" in STEPS[problem.quantity.name]
    worst = error.argmax()
    spread = (
        [(worst + usable.size // 2) % usable.size]
        if costly
        else np.linspace(0, usable.size - 1, 37)
    )
    chosen = [int(worst), *map(int, spread)]
    if problem.quantity.kind == "level":  # each is normalised to its own peak
        chosen += [int(levels[usable].real.argmax()) for levels in (reading.values, reference)]
    points = usable[np.unique(chosen)]
    return reading._replace(problem=problem.at(points), values=reading.values[points])


def _slips(reading: Reading) -> Iterable[_Attempt]:
    steps = STEPS[reading.problem.quantity.name]
    return (((m.id, s),) for m in MISTAKES.values() for s in m.slips if s.step in steps)


def _can_combine(one: tuple[str, Slip], two: tuple[str, Slip]) -> bool:
    same_step = one[1].step == two[1].step and one[1].step not in LAST_STEPS
    # Two rare slips at once are less likely than something that the catalogue lacks.
    return one[0] != two[0] and not same_step and one[1].weight * two[1].weight >= 0.25


def _worked(working: Working, attempts: Iterable[_Attempt]) -> dict[_Attempt, np.ndarray]:
    results = {}
    for attempt in attempts:
        try:
            results[attempt] = working.result([slip for _, slip in attempt])
        except ValueError:  # the slip leaves the range of the theory, or has no result
            continue
    return results


def _fitting(
    reading: Reading, working: Working, results: dict[_Attempt, np.ndarray]
) -> list[Cause]:
    if not results or not reading.values.any():  # too many things give zero
        return []
    candidates = np.vstack(list(results.values()))
    owners = [(attempt, row) for attempt, rows in results.items() for row in range(len(rows))]
    misfit = errors(reading, candidates, FIT).max(axis=1)
    # A candidate must account for much of the error; of one as small as rounding, nearly all.
    own_error = errors(reading, reading.problem.reference, FIT).max()
    allowed = min(FIT, own_error * (0.6 if own_error > FIT else 0.1))
    fits = (misfit <= allowed) & (
        _chance(reading, candidates, misfit, len(owners[0][0])) <= COINCIDENCE
    )
    causes: dict[frozenset[str], Cause] = {}
    for index in sorted(np.flatnonzero(fits), key=lambda index: misfit[index]):
        if misfit[index] > 2 * misfit[fits].min() + FIT / 2:
            break
        attempt, row = owners[index]
        # Below the rounding of three digits, a closer fit is hardly better evidence.
        score = (misfit[index] ** 2 + 0.004**2) / np.prod([slip.weight for _, slip in attempt])
        order = working.last_order([slip for _, slip in attempt], row) if row else 0
        cause = Cause({id: slip.detail.format(order=order) for id, slip in attempt}, float(score))
        if score < causes.setdefault(frozenset(cause.mistakes), cause).implausibility:
            causes[frozenset(cause.mistakes)] = cause
    return sorted(causes.values(), key=lambda cause: cause.implausibility)[:MOST_CAUSES]


def _chance(reading: Reading, candidates: np.ndarray, misfit: np.ndarray, slips: int) -> np.ndarray:
    """How likely an unrelated answer is to lie as near as this to some candidate.

    Candidates crowd a line far more than a plane, so one real number needs a much closer fit
    than a complex one does, and a curve hardly fits by chance at all.
    """
    reach = 0.7
    crowd = np.unique(misfit[misfit < reach].round(4)).size
    if reading.values.size > 1:
        numbers = reading.values.size * (1 + reading.problem.quantity.is_complex)
        return crowd * (misfit / reach) ** min(3, numbers)
    value = reading.values[0]
    lesser = np.real if abs(value.real) < abs(value.imag) else np.imag
    if abs(lesser(value)) > 1e-9 * abs(value):
        # A small part adds evidence only as far as it fits by itself.
        apart = np.abs(lesser(candidates[:, 0]) / lesser(value) - 1)
        return crowd * misfit * np.clip(apart, misfit, reach) / reach**2
    size = abs(10 * np.log10(abs(value))) if reading.in_decibels else abs(value)
    if (slips == 1 or crowd <= 6) and size and np.isclose(size, float(f"{size:.2e}"), 1e-9, 0):
        # A plain candidate is believed whenever it rounds to the three digits that were written.
        rounding = 0.5 * 10 ** (np.floor(np.log10(size) + 1e-9) - 2) / size
        misfit = np.maximum(misfit - rounding * (1 + reading.in_decibels), 0)
    return slips * crowd * misfit / reach
