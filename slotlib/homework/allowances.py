"""Ways in which a right answer may differ from ours: rounded constants, a peak, a direction."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

import slotlib as sl
from slotlib.constants import C0, ETA0

from .problem import Problem, Reading
from .reading.givens import read_givens

# Near a resonance, the 0.07 % by which these are rounded grows to many per cent.
_CONSTANTS = {
    "η0 = 120π Ω": (C0, 120 * math.pi),
    "c = 3e8 m/s": (3e8, ETA0),
    "c = 3e8 m/s and η0 = 120π Ω": (3e8, 120 * math.pi),
}
_POWER_OF_ETA = {"impedance": 1, "admittance": -1, "admittance per length": -1, "power": -1}
_AROUND = {"theta": np.linspace(0, np.pi, 361), "phi": np.linspace(-np.pi, np.pi, 721)}


def allowances(
    reading: Reading, stated: Problem, givens: Mapping[str, Any]
) -> Iterator[tuple[Reading, str]]:
    """The reading restated under each allowance, with a sentence that says so."""
    problem = reading.problem
    for words, factor in _true_peaks(problem):
        level = problem.quantity.kind == "level"
        values = reading.values + 20 * np.log10(factor) if level else reading.values * factor
        yield reading._replace(values=values), f"It is normalised to the peak over {words}."
    power = _POWER_OF_ETA.get(problem.quantity.kind, 0)
    for words, (light, eta) in _CONSTANTS.items():
        if (power or eta == ETA0) and (light == C0 or "frequency" in problem.givens):
            changed = problem if light == C0 else _at_speed(light, problem, stated, givens)
            values = reading.values if not power else _scaled(reading.values, (ETA0 / eta) ** power)
            yield (
                reading._replace(problem=changed, values=values),
                f"It is right with the rounded {words}; the exact constants give another value.",
            )


def _scaled(values: np.ndarray, factor: float) -> np.ndarray:
    # Part by part, since a complex product turns an infinite value into NaN.
    return (np.ascontiguousarray(values, complex).view(float) * factor).view(complex)


def _at_speed(
    light: float, problem: Problem, stated: Problem, givens: Mapping[str, Any]
) -> Problem:
    """Another speed of light gives the k0 of another frequency, and sizes in lambda follow it."""
    frequency = problem.givens["frequency"] * C0 / light
    if "frequency" not in stated.givens:  # the table lists it
        return problem.changed(frequency=frequency)
    again = read_givens({**givens, "frequency": stated.givens["frequency"] * C0 / light})
    as_stated = {
        name: value
        for name, value in Problem.stated(problem.quantity, again).givens.items()
        if problem.givens[name] is stated.givens[name]
    }
    return problem.changed(**as_stated | {"frequency": frequency})


def _true_peaks(problem: Problem) -> Iterator[tuple[str, float]]:
    """By how much the peak of the whole cut, or of the sphere, exceeds that of the samples."""
    if not problem.quantity.is_relative or np.ptp(problem.givens["frequency"]):
        return

    def peak(theta: Any, phi: Any) -> float:
        field = sl.far_field(problem.slot, problem.givens["frequency"].flat[0], theta, phi)
        size = np.hypot(abs(field.e_theta), abs(field.e_phi))
        return size[np.isfinite(size)].max(initial=0)

    angles = {name: problem.givens[name] for name in _AROUND}
    if sampled := peak(**angles):
        for names in (*combinations(_AROUND, 1), tuple(_AROUND)):
            theta, phi = (_AROUND[n] if n in names else np.unique(angles[n]) for n in _AROUND)
            if theta.size * phi.size < 1e6:
                yield f"all {' and '.join(names)}", peak(theta[:, None], phi) / sampled


def usual_directions(problem: Problem) -> list[Problem]:
    """What a book means by "the directivity": the largest, or that at broadside."""
    if problem.quantity.name != "directivity" or problem.swept:
        return []
    if "theta" in problem.givens or "frequency" in problem.missing:
        return []
    theta, phi = _AROUND["theta"], np.atleast_1d(problem.givens.get("phi", _AROUND["phi"]))
    values = sl.directivity(problem.slot, problem.givens["frequency"], theta[:, None], phi)
    front = np.pi / 2, problem.givens.get("phi", getattr(problem.slot, "phi", 0.0))
    directions: dict[str, Any] = {"the directivity at broadside": front}
    if np.isfinite(values).all():  # a guided wave makes it infinite on the axis
        row, column = np.unravel_index(values.argmax(), values.shape)
        directions = {"the largest directivity": (theta[row], phi[column])} | directions
    return [
        replace(
            problem.changed(theta=polar, phi=np.asarray(azimuth)),
            assumed=problem.assumed | {"theta": f"No direction was given, so I took {words}."},
        )
        for words, (polar, azimuth) in directions.items()
    ]
