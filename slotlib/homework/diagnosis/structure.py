"""What is still right in a wrong answer, when no slip reproduces it.

Each rule returns the id of a mistake and a detail, or None.
"""

from collections.abc import Callable, Iterator

import numpy as np

from slotlib.constants import C0, ETA0

from ..problem import Problem, Reading
from .evidence import REACH, misfit, multiple
from .factors import products_near
from .formulas import in_print
from .mistakes import Slip
from .trial import SLACK, Guess, Trial

Finding = tuple[str, str] | None
Freedom = Callable[[np.ndarray], np.ndarray]  # brings values as near to the answer as it may

_TELLING = 10  # a shape is evidence if it is this many times larger than the misfit
_TELLING_ALONE = 60  # one number has only its phase for a shape
_FINE = 0.03  # a real part that is known less well than this proves nothing


def _along(problem: Problem, name: str) -> np.ndarray:
    return np.broadcast_to(problem.givens[name], problem.shape).ravel()


def recognised_factors(trial: Trial) -> list[Guess]:
    """The right answer times each simple product that brings it near the student's."""
    problem, right = trial.reading.problem, trial.working.right
    if problem.quantity.is_relative:
        return []
    symbols = {"η0": ETA0, "ln 10": np.log(10), "10": 10, "√2": np.sqrt(2), "(180/π)": 180 / np.pi}
    if "P" in trial.working.steps:
        symbols["5°"] = np.radians(5)  # a step of the sum over the sphere
    if "theta" in problem.givens and np.ptp(sine := np.sin(_along(problem, "theta"))) == 0:
        symbols["sin θ"] = sine
    if "frequency" not in problem.assumed:  # with a stand-in, the sizes have no unit
        for symbol, name in {"a": "radius", "L": "length", "w": "width"}.items():
            if hasattr(problem.slot, name) and name not in problem.assumed:
                symbols[symbol] = getattr(problem.slot, name)
        if symbols.keys() >= {"L", "a"}:
            symbols["(L/a)"] = symbols["L"] / symbols["a"]
        if "frequency" in problem.givens:
            omega = 2 * np.pi * _along(problem, "frequency")
            symbols |= {"k0": omega / C0, "ω": omega, "c": C0}
    peak = int(abs(right).argmax())
    products = products_near(trial.reading.values[peak] / right[0, peak], symbols, REACH, peak)
    return trial.judged(
        {
            (Slip("result", "", text, weight, "constant-factor"),): right * value
            for text, value, weight in products
        }
    )


def with_its_shape(trial: Trial, guesses: list[Guess]) -> list[Guess]:
    """The guesses of which the answer is a multiple, if it has enough of a shape to tell."""
    reading = trial.reading
    rows = np.array([np.ones(reading.values.size), *(guess.values for guess in guesses)])
    rows = abs(rows) if reading.magnitudes else rows
    flat, *errors = misfit(reading, multiple(rows, reading.values) * rows) / trial.allowed
    fitting = [g for g, error in zip(guesses, errors, strict=True) if error.max() <= 1]
    return [guess for guess in fitting if not guess.stop and flat.max() > _TELLING]


def right_but_for_a_factor(reading: Reading, allowed: float) -> Finding:
    """The narrowest kind of factor that turns the right answer into this one, and not just any."""
    right = abs(reading.problem.reference) if reading.magnitudes else reading.problem.reference
    telling = _TELLING if right.size > 1 else _TELLING_ALONE
    for finding, freedom in _freedoms(reading):
        own, *others = (
            misfit(reading, freedom(shape + 0j * right)).max() for shape in (right, 1, 1j)
        )
        if own <= allowed and min(others) > telling * allowed:
            return finding
    return None


def _freedoms(reading: Reading) -> Iterator[tuple[Finding, Freedom]]:
    problem, values = reading.problem, reading.values
    quantity = problem.quantity
    swept = [name for name in problem.swept if np.ptp(problem.givens[name])]
    fixed = [name for name in ("theta", "kz") if name in problem.variables.keys() - swept]
    doubt = f"it may depend on {in_print(fixed[0])}" if fixed and not quantity.is_relative else ""
    yield ("constant-factor", doubt), lambda rows: multiple(rows, values) * rows
    yield ("constant-factor", doubt), lambda rows: multiple(rows, values).real * rows
    if not quantity.is_pattern:
        return

    def by_cuts(rows: np.ndarray) -> np.ndarray:
        for cut in (outer == value for value in np.unique(outer)[:200]):
            if quantity.kind == "level":
                rows[cut] += values[cut].real.max() - rows[cut].real.max()
            else:
                rows[cut] *= multiple(rows[cut], values[cut])
        return rows

    if len(swept) == 2:
        for inner, name in (swept[::-1], swept):
            outer, detail = _along(problem, name), f"right in {inner}, wrong in {name}"
            yield ("wrong-dependence", in_print(detail)), by_cuts
    elif quantity.is_complex and not reading.magnitudes:
        id = "wrong-dependence" if swept else "constant-factor"
        varying = f" that varies with {in_print(swept[0])}" if swept else ""
        yield (id, f"a phase{varying}"), lambda rows: abs(rows) * np.exp(1j * np.angle(values))

        def by_points(rows: np.ndarray) -> np.ndarray:
            rows = rows * np.sqrt(np.sum((values * rows.conj()) ** 2))  # their common phase
            return rows * np.nan_to_num(values / rows).real

        yield (id, f"a real factor{varying}"), by_points


def right_conductance(trial: Trial) -> Finding:
    """The waves that radiate are right, so the fault is in what stores energy."""
    reading, working = trial.reading, trial.working
    if not working.admittance:
        return None
    values = reading.values
    rights = np.array([working.right[0], working.with_rounded_light()])

    def has_real_part(yours: np.ndarray, ours: np.ndarray) -> bool:
        bound = 1.5 * trial.rounding * abs(yours) + SLACK * abs(ours.real)
        agrees = (abs((yours - ours).real) <= bound) & (bound < _FINE * abs(ours.real))
        return bool(agrees.all(axis=1).any())

    if "Z_in" not in working.steps:
        return ("wrong-susceptance", "") if has_real_part(values, rights) else None
    yours, ours = 1 / (values - trial.series), 1 / (rights - trial.series)
    if has_real_part(yours, ours):
        lacking = (yours - ours[0]).imag / abs(working.value("Y_ap"))
        # The aperture's share hardly changes along a sweep, and is no larger than Y_ap.
        is_steady = np.ptp(lacking) < 0.2 * abs(lacking).max() + 0.02
        if is_steady and "depth" in reading.problem.swept:
            return "wrong-susceptance", "the stub is right"
        if is_steady and abs(lacking).max() < 1:
            return "wrong-susceptance", "that of the stub, or that of Y_ap"
        return "wrong-stub", ""
    return ("wrong-probe", "") if has_real_part(values, rights) else None
