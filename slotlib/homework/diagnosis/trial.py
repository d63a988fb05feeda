"""Trying slips on an answer, and keeping those that reproduce it beyond doubt."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from math import prod
from typing import NamedTuple

import numpy as np

from ..problem import Reading
from .evidence import COINCIDENCE, REACH, chance, misfit
from .mistakes import Slip
from .sheet import Changes
from .working import ROUNDED_LIGHT, STOPS, Working, is_integrated

SLACK = 0.001  # for constants such as 377 and 3.14, and for a last digit that is one off
INTEGRAL_SLACK = 0.002  # for the student's grid, and ours
SECOND_SLIP = 0.1  # how much rarer two slips are than their weights say
_EXACT = 2e-5  # what ordinary constants, such as 376.73, leave of an exact fit
_NEAR = 0.1  # rounded constants and a slow sum move an answer by less than this
_SLOW_SUM = 0.015  # of an admittance: what a susceptance that seems to have settled may lack
_ROUND = (1.5, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100)
_FEW_ORDERS = 15  # up to here, each order changes a sum too much to fit by luck
_WORK = 3e7  # numbers in the largest step, times attempts: under a second
_LEAST_WORK = 10_000  # an attempt costs as much as this many numbers, however few it has

Attempt = tuple[Slip, ...]


class Guess(NamedTuple):
    """A value that slips would give."""

    slips: Attempt
    values: np.ndarray
    weight: float
    distance: float  # from the answer
    residue: float  # what is left of that, once the student's own numerics are allowed for
    fits: bool
    stop: float  # where a sum or an integral was stopped, or 0

    def details(self) -> dict[str, str]:
        """The ids of the mistakes, each with its detail."""
        details: dict[str, str] = {}
        for slip in self.slips:
            detail = slip.detail.format(self.stop)
            details[slip.mistake] = ", and ".join(filter(None, [details.get(slip.mistake), detail]))
        return details


class Trial:
    """An answer at a few points, with the absolute `rounding` of each."""

    def __init__(self, reading: Reading, rounding: np.ndarray) -> None:
        self.reading, problem = reading, reading.problem
        self.working = Working(problem)
        self.rounding = misfit(reading, reading.values + rounding)
        self.slack = INTEGRAL_SLACK if is_integrated(problem) else SLACK
        # A closer fit than this is no better evidence.
        self.finest = self.rounding.max() + (self.slack / 2 if self.working.admittance else _EXACT)
        # A cause must account for most of the error, however coarse the digits are.
        own_error = misfit(reading, problem.reference).max()
        self.allowed = np.minimum(1.5 * self.rounding + self.slack, min(0.4 * own_error, 0.3))
        has_probe = {"Z_in", "X_probe"} <= self.working.steps.keys()
        self.series = 1j * self.working.value("X_probe") if has_probe else np.zeros(1)
        self._rough = Working(problem, rough=True) if is_integrated(problem) else self.working
        self._roughness = 0.03 + 0.1 * min(1, own_error)
        # Only a resonance magnifies the rounding of constants.
        self._near = self.finest + (_NEAR if "beta10" in self.working.steps else _NEAR / 3)

    def guesses(self, attempts: Iterable[Attempt]) -> list[Guess]:
        """What each attempt gives, the likeliest first for as long as the work allowed lasts."""
        results, misses, work = {}, {}, 0
        fine, rough, values = self.working, self._rough, self.reading.values
        peak = abs(values).max()
        correction = fine.right / rough.value("result") if rough is not fine else 1
        for slips in sorted(attempts, key=lambda slips: -_weight(slips)):
            changes = _changes(slips)
            with suppress(ValueError):  # the slip has no result, or leaves the theory's range
                if fine.costly_steps.isdisjoint(slip.step for slip in slips):
                    results[slips] = fine.result(changes)
                elif work <= _WORK:
                    work += (rough.cells + _LEAST_WORK) * len(rough.sheets)
                    rows = rough.result(changes) * correction
                    if rough is fine:
                        results[slips] = rows
                    elif (abs(rows - values).max(axis=1) < self._roughness * peak).any():
                        work += 3 * fine.cells * len(fine.sheets)  # with its numerics
                        results[slips] = fine.result(changes)
                    else:
                        misses[slips] = rows
        return self.judged(results) + self.judged(misses, may_fit=False)

    def judged(self, results: dict[Attempt, np.ndarray], may_fit: bool = True) -> list[Guess]:
        """A guess for each row. One that changes nothing is not even half of an explanation."""
        if not results:
            return []
        stacked = np.vstack(list(results.values()))
        right = self.reading._replace(values=self.working.right[0], in_decibels=False)
        is_felt = ~(misfit(right, stacked).max(axis=1) <= self.slack)
        distances, end, found = misfit(self.reading, stacked).max(axis=1), 0, []
        for slips, rows in results.items():
            start, end = end, end + len(rows)
            felt, distance = is_felt[start:end].nonzero()[0], distances[start:end]
            fits, residue = np.zeros(len(rows), bool), distance
            if may_fit and felt.size and distance[felt].min() < self._near:
                distance, left = self._with_numerics(slips, rows, distance)
                fits, residue = (left <= self.allowed).all(axis=1), left.max(axis=1)
            stops, shares = _stops(next((s.step for s in slips if s.is_free), ""), len(rows))
            weights = _weight(slips) * shares
            found += [
                Guess(slips, rows[i], weights[i], distance[i], residue[i], fits[i], stops[i])
                for i in felt
                if distance[i] < REACH or i == felt[0]
            ]
        return found

    def _with_numerics(
        self, slips: Attempt, rows: np.ndarray, distance: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The distance, and the misfit that is left, if the student may have taken c = 3e8."""
        if not slips[0].formula:  # a plain factor
            return distance, misfit(self.reading, rows)
        left = self._left(rows, changes := _changes(slips))
        with suppress(ValueError):
            changes = (*changes, ROUNDED_LIGHT)
            rounded = self.working.result(changes)
            other = self._left(rounded, changes)
            is_better = (other / self.allowed).max(axis=1) < (left / self.allowed).max(axis=1)
            left = np.where(is_better[:, None], other, left)
            distance = np.minimum(distance, 2 * misfit(self.reading, rounded).max(axis=1))
        return distance, left

    def _left(self, rows: np.ndarray, changes: Changes) -> np.ndarray:
        """The misfit, after the susceptance has had the benefit of the doubt."""
        if step := self.working.admittance:
            slow = (step, f"{step} + {_SLOW_SUM}*j*abs({step})")
            drift = self.working.result((slow, *changes)) - rows
            scale = abs(self.reading.values)
            along = np.sum((drift.conj() * (self.reading.values - rows)).real / scale**2, axis=1)
            share = np.nan_to_num(along / np.sum(abs(drift / scale) ** 2, axis=1))
            rows = rows + np.clip(share, -1, 1)[:, None] * drift
        return misfit(self.reading, rows)

    def convincing(self, guesses: list[Guess], luck: float = COINCIDENCE) -> list[Guess]:
        """Those that fit, and better than luck would have it."""
        if not any(guess.fits for guess in guesses):
            return []
        _, rows, weights, distance, residue, *_ = zip(*guesses, strict=True)
        odds = chance(
            self.reading,
            np.array(rows),
            np.array(weights),
            np.array(distance),
            np.maximum(residue, self.rounding.max() / 3),
            self.series,
        )
        return [
            guess
            for guess, odd in zip(guesses, odds, strict=True)
            if guess.fits and (odd <= luck or (_is_common(guess) and guess.distance <= self.finest))
        ]


def _is_common(guess: Guess) -> bool:
    """Whether it is among the few mistakes that are believed whenever they round to the answer."""
    is_few = guess.slips[0].step == "count" and guess.stop <= _FEW_ORDERS
    return _weight(guess.slips) >= 1 and (is_few or guess.stop in (0, *_ROUND))


def _weight(slips: Attempt) -> float:
    return prod(slip.weight for slip in slips) * SECOND_SLIP ** (len(slips) - 1)


def _changes(slips: Attempt) -> Changes:
    return tuple((slip.step, slip.formula) for slip in slips)


@cache
def _stops(step: str, rows: int) -> tuple[np.ndarray, np.ndarray]:
    """Where each row stops its sum or integral, or 0; and its share of the weight.

    People stop early rather than late, and at round numbers.
    """
    stops = STOPS[step][:rows] if step else np.zeros(rows)
    shares = (1 + 4 * np.isin(stops, _ROUND)) / (np.arange(rows) + 20)
    return stops, shares / shares.sum()
