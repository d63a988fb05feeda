"""Trying slips on an answer, and keeping those that reproduce it beyond doubt."""

from collections.abc import Iterable
from contextlib import suppress
from math import prod
from typing import NamedTuple

import numpy as np

from ..problem import Reading
from .evidence import COINCIDENCE, chance, misfit
from .mistakes import Slip
from .sheet import Changes
from .working import ADMITTANCES, ROUNDED_LIGHT, STOPS, Working, is_integrated

SLACK = 0.001  # for constants such as 377 and 3.14, and for a last digit that is one off
INTEGRAL_SLACK = 0.002  # for the student's grid, and ours
SECOND_SLIP = 0.1  # how much rarer two slips are than their weights say
_EXACT = 2e-5  # what ordinary constants, such as 376.73, leave of an exact fit
_NEAR = 0.1  # rounded constants and a slow sum move an answer by less than this
_SLOW_SUM = 0.015  # of an admittance: what a susceptance that seems to have settled may lack
_ROUND = (1.5, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100)
_WORK = 2e7  # numbers in the largest step, times attempts: about half a second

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
        self.finest = self.rounding.max() + (self.slack / 2 if is_integrated(problem) else _EXACT)
        # A cause must account for most of the error, however coarse the digits are.
        own_error = misfit(reading, problem.reference).max()
        self.allowed = np.minimum(1.5 * self.rounding + self.slack, min(0.4 * own_error, 0.05))
        self.series = 1j * self.working.value("X_probe") if self._has_probe() else np.zeros(1)
        # In a costly sweep, one point rules out most slips.
        self._screen = Working(problem.at([0])) if len(self.working.sheets) > 1 else None
        # Only a resonance magnifies the rounding of constants.
        self._near = _NEAR if "beta10" in self.working.steps else _NEAR / 3

    def _has_probe(self) -> bool:
        return {"Z_in", "X_probe"} <= self.working.steps.keys()

    def guesses(self, attempts: Iterable[Attempt]) -> list[Guess]:
        """What each attempt gives, the likeliest first for as long as the work allowed lasts."""
        results, work = {}, 0
        for slips in sorted(attempts, key=lambda slips: -_weight(slips)):
            changes = _changes(slips)
            is_costly = any(step in self.working.costly_steps for step, _ in changes)
            work += is_costly * self.working.cells
            with suppress(ValueError):  # the slip has no result, or leaves the theory's range
                if not is_costly or (work <= _WORK and self._passes_screen(changes)):
                    results[slips] = self.working.result(changes)
        return self.judged(results)

    def _passes_screen(self, changes: Changes) -> bool:
        if self._screen is None:
            return True
        rows = self._screen.result(changes)
        return bool((abs(rows / self.reading.values[0] - 1) < _NEAR / 2).any())

    def judged(self, results: dict[Attempt, np.ndarray]) -> list[Guess]:
        """A guess for each row. One that changes nothing is not even half of an explanation."""
        if not results:
            return []
        stacked = np.vstack(list(results.values()))
        right = self.reading._replace(values=self.working.right[0], in_decibels=False)
        is_felt = ~(misfit(right, stacked).max(axis=1) <= self.slack)
        errors, ends = misfit(self.reading, stacked), np.cumsum([len(r) for r in results.values()])
        found = []
        for (slips, rows), end in zip(results.items(), ends, strict=True):
            felt, left = is_felt[end - len(rows) : end], errors[end - len(rows) : end]
            distance = left.max(axis=1)
            if (distance[felt] < self._near).any() and slips[0].formula:
                distance, left = self._with_numerics(_changes(slips), rows, distance)
            fits, residue = (left <= self.allowed).all(axis=1), left.max(axis=1)
            stops = _stops(slips)[: len(rows)]
            weights = _weight(slips) * _shares(stops)
            found += [
                Guess(slips, rows[i], weights[i], distance[i], residue[i], fits[i], stops[i])
                for i in np.flatnonzero(felt & ((distance < 1) | (distance == distance.min())))
            ]
        return found

    def _with_numerics(
        self, changes: Changes, rows: np.ndarray, distance: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The distance, and the misfit that is left, if the student may have taken c = 3e8."""
        left = self._left(rows, changes)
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
        for step in self.working.steps.keys() & ADMITTANCES:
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
        digits = self.rounding.max() + _EXACT
        return [
            guess
            for guess, odd in zip(guesses, odds, strict=True)
            # The commonest mistakes are few enough to be believed whenever they round to it.
            if guess.fits and (odd <= luck or (guess.weight >= 1 and guess.distance <= digits))
        ]


def _weight(slips: Attempt) -> float:
    return prod(slip.weight for slip in slips) * SECOND_SLIP ** (len(slips) - 1)


def _changes(slips: Attempt) -> Changes:
    return tuple((slip.step, slip.formula) for slip in slips)


def _stops(slips: Attempt) -> np.ndarray:
    """Where each row of the result stops its sum or its integral; a lone 0 if it does not."""
    return next((STOPS[slip.step] for slip in slips if slip.is_free), np.zeros(1))


def _shares(stops: np.ndarray) -> np.ndarray:
    """People stop early rather than late, and at round numbers."""
    is_round = np.isin(stops, _ROUND)
    shares = (1 + 4 * is_round) / (np.arange(stops.size) + 20)
    return shares / shares.sum()
