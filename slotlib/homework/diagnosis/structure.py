"""What is still right in a wrong answer, when no slip reproduces it.

Each rule returns the id of a mistake and a detail, or None.
"""

import numpy as np

from slotlib.constants import C0, ETA0

from ..problem import Reading
from .evidence import REACH, misfit, multiple
from .factors import products_near
from .mistakes import Slip
from .trial import SLACK, Guess, Trial
from .working import ADMITTANCES

Finding = tuple[str, str] | None

_TELLING = 10  # a shape is evidence if it is this many times larger than the misfit
_SIMPLE = 5e-4  # the weight of the least simple product that is tried
_FINE = 0.03  # a real part that is known less well than this proves nothing
_LETTERS = {"theta": "θ", "phi": "φ", "kz": "k_z"}


def recognised_factors(trial: Trial) -> list[Guess]:
    """The right answer times each simple product that brings it near the student's."""
    reading = trial.reading
    problem, right = reading.problem, reading.problem.reference
    if problem.quantity.is_relative:
        return []
    symbols = {"η0": ETA0, "ln 10": np.log(10), "10": 10.0, "√2": np.sqrt(2)}
    if "frequency" not in problem.assumed:  # with a stand-in, the sizes have no unit
        sizes = {"a": "radius", "L": "length", "w": "width"}
        symbols |= {
            symbol: getattr(problem.slot, name)
            for symbol, name in sizes.items()
            if hasattr(problem.slot, name) and name not in problem.assumed
        }
        if symbols.keys() >= {"L", "a"}:
            symbols["L/a"] = symbols["L"] / symbols["a"]
        if "frequency" in problem.givens:
            frequency = np.broadcast_to(problem.givens["frequency"], problem.shape).ravel()
            symbols["k0"] = 2 * np.pi * frequency / C0
    largest = abs(right).argmax()
    there = {name: np.broadcast_to(value, right.shape)[largest] for name, value in symbols.items()}
    drift = symbols.get("k0", 1) / there.get("k0", 1)
    products = products_near(reading.values[largest] / right[largest], there, REACH, _SIMPLE)
    return trial.judged(
        {
            (Slip("result", "", product.text, product.weight, "constant-factor"),): (
                right[None] * product.value * drift ** product.powers.get("k0", 0)
            )
            for product in products
        }
    )


def is_multiple(trial: Trial, values: np.ndarray) -> bool:
    """Whether the answer has the shape of these values, and there is enough shape to tell."""
    reading = trial.reading
    if reading.magnitudes:
        values = abs(values)
    factor = multiple(values, reading.values)
    if values.size == 1 or _is_flat(values, trial):
        # One complex number has a phase for its shape, unless that is a multiple of 90 degrees.
        if abs(np.sin(2 * np.angle(values[0]))) < _TELLING * trial.allowed.max():
            return False
        factor = factor.real
    return bool(factor.any() and (misfit(reading, factor * values) <= trial.allowed).all())


def with_its_shape(trial: Trial, guesses: list[Guess]) -> list[Guess]:
    """The guesses of which the answer is a multiple."""
    guesses = [guess for guess in guesses if not (guess.stop or _is_flat(guess.values, trial))]
    rows = np.array([guess.values for guess in guesses]).reshape(-1, trial.reading.values.size)
    rows = abs(rows) if trial.reading.magnitudes else rows
    error = misfit(trial.reading, multiple(rows, trial.reading.values) * rows)
    return [guesses[i] for i in np.flatnonzero((error <= trial.allowed).all(axis=1))]


def _is_flat(values: np.ndarray, trial: Trial) -> bool:
    return abs(values - values[0]).max() < _TELLING * trial.allowed.max() * abs(values).max()


def constant_factor(trial: Trial) -> Finding:
    problem = trial.reading.problem
    if not is_multiple(trial, problem.reference):
        return None
    fixed = [
        _LETTERS[name]
        for name in ("theta", "kz")
        if name in problem.variables.keys() - problem.swept
    ]
    if problem.quantity.is_relative:
        fixed = []
    return "constant-factor", f"it may depend on {fixed[0]}" if fixed else ""


def wrong_dependence(reading: Reading, allowed: float) -> Finding:
    """Right along one variable but for a factor that depends on another; or right in phase."""
    problem, values, right = reading.problem, reading.values, reading.problem.reference + 0j
    quantity = problem.quantity
    if not quantity.is_pattern:
        return None
    if quantity.kind == "level":
        values, right = 10 ** (values / 20), 10 ** (right / 20)
    if reading.magnitudes:
        right = abs(right)
    swept = {
        name: np.broadcast_to(problem.givens[name], problem.shape).ravel()
        for name in problem.swept
        if np.ptp(problem.givens[name])
    }
    for inner, outer in (("phi", "theta"), ("phi", "frequency"), ("n", "kz"), ("kz", "n")):
        if swept.keys() == {inner, outer}:
            cuts = [swept[outer] == value for value in np.unique(swept[outer])[:200]]
            shapes = [_shape(right[cut], values[cut]) for cut in cuts if cut.sum() > 2]
            off, variety = np.nan_to_num(np.array(shapes or [(1, 0)])).max(axis=0)
            if off <= allowed < variety / _TELLING:
                inner, outer = (_LETTERS.get(name, name) for name in (inner, outer))
                return "wrong-dependence", f"right in {inner}, wrong in {outer}"
    strong = (abs(right) > 0.05 * abs(right).max()) & (abs(values) > 0.05 * abs(values).max())
    if len(swept) == 1 and quantity.is_complex and strong.sum() > 2:
        ratio, (name,) = values[strong] / right[strong], swept
        name = _LETTERS.get(name, name)
        turn, own_turn = (abs(np.sin(np.angle(z / z[0]))).max() for z in (ratio, right[strong]))
        if turn <= allowed < own_turn / _TELLING:
            return "wrong-dependence", f"a real factor that varies with {name}"
        if np.ptp(abs(ratio)) <= 2 * allowed * abs(ratio[0]) and np.ptp(abs(right[strong])) > (
            _TELLING * allowed * abs(right).max()
        ):
            return "wrong-dependence", f"a phase that varies with {name}"
    return None


def _shape(right: np.ndarray, values: np.ndarray) -> tuple[float, float]:
    """How far values are from a multiple of the right ones, and how far those are from flat."""
    off = abs(values - multiple(right, values) * right).max() / abs(values).max()
    return off, abs(right - right[0]).max() / abs(right).max()


def right_conductance(trial: Trial) -> Finding:
    """The waves that radiate are right, so the fault is in what stores energy."""
    reading, working = trial.reading, trial.working
    if working.steps.keys().isdisjoint(ADMITTANCES):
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
