"""Finding the cause of a wrong answer: the simplest explanations are tried first."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..comparing import on_axis, rounding
from ..problem import GIVENS, Reading
from . import structure
from .evidence import COINCIDENCE, misfit
from .formulas import ALSO_COPIED, COPIED
from .mistakes import GIVEN_OFF, MISTAKES, Slip
from .sheet import names_in
from .trial import Attempt, Guess, Trial
from .typos import WEIGHT, typos
from .working import SYMBOLS, Working, is_integrated

MOST_CAUSES = 3
_RIVAL = 8  # a cause that is this many times less plausible than the best is not worth naming
_COMMON = 0.45  # the least weight of a pair: two rare slips are less likely than an unknown one
# These can describe nearly any slip, so they are never offered as a second opinion.
_DESCRIPTIONS = {"constant-factor", "miscopied-formula", "wrong-given"}
_WAVENUMBERS = {"kz", "k_rho", "beta10", "k_probe"}  # each has a meaning in some problems only
_CURVE = 4  # points, at the least
_POINTS, _COSTLY_POINTS = 37, 3


class Cause(NamedTuple):
    """One mistake, or two together: ids with their details."""

    mistakes: dict[str, str]
    implausibility: float


def diagnose(reading: Reading, step: str = "") -> list[Cause]:
    """The explanations of a wrong answer, the likeliest first; or only the slips in one step."""
    problem = reading.problem
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        usable = np.isfinite(reading.values) & np.isfinite(problem.reference) & ~on_axis(problem)
        if usable.sum() < 1 + problem.quantity.is_relative or not reading.values[usable].any():
            return []  # too many things give zero
        blur = rounding(reading)[usable]
        if not usable.all():
            reading = _at(reading, np.flatnonzero(usable))
        normalised = _normalised(reading)
        if normalised and misfit(normalised, normalised.problem.reference).max() <= 0.01:
            return [Cause({"not-normalized": ""}, 0)]
        if (causes := _explained(reading, blur, step)) or not normalised:
            return causes
        causes = _explained(normalised, 2 * blur, step)
        return [c._replace(mistakes=c.mistakes | {"not-normalized": ""}) for c in causes]


def exact_mistake(reading: Reading, tolerance: float) -> dict[str, str]:
    """The commonest slip of the catalogue that gives a formula's values, as {id: detail}.

    A formula holds Y_ap as a symbol, and has no rounding and no sum that was cut short.
    """
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        working = Working(reading.problem, exact_aperture=True)
        for slip in sorted(_catalogued(working), key=lambda slip: -slip.weight):
            if slip.is_free:
                continue
            with suppress(ValueError):
                values = working.result(((slip.step, slip.formula),))
                is_felt = not np.allclose(values, working.right, 10 * tolerance, 0)
                if is_felt and misfit(reading, values).max() <= tolerance:
                    return {slip.mistake: slip.detail}
    return {}


def _explained(reading: Reading, blur: np.ndarray, step: str) -> list[Cause]:
    points = _telling_points(reading)
    trial = Trial(_at(reading, points), blur[points])
    singles = trial.guesses((s,) for s in _catalogued(trial.working) if step in ("", s.step))
    found = trial.convincing(singles)
    # Typos take longer, and can be spared where a common mistake is beyond doubt.
    sure = trial.convincing(singles, COINCIDENCE / 10)
    if step or any(guess.weight >= 0.5 and guess.distance <= trial.finest for guess in sure):
        return _ranked(found, trial)
    pairs = list(_pairs(singles))
    singles += trial.guesses((slip,) for slip in _generated(trial))
    singles += _before_typos(structure.recognised_factors(trial), singles)
    found += trial.convincing(singles, COINCIDENCE / 2)
    luck = COINCIDENCE * (1.5 if reading.values.imag.any() else 0.3)
    if found := found or trial.convincing(trial.guesses(pairs), luck):
        return _ranked(found, trial)
    return _from_structure(reading, trial, singles)


def _before_typos(factors: list[Guess], singles: list[Guess]) -> list[Guess]:
    """A typo that comes to a plain factor is only one of the places where that may be lost."""
    typed = [guess for guess in singles if guess.fits and guess.weight <= WEIGHT and not guess.stop]
    return [
        factor._replace(weight=max(factor.weight, 1.1 * WEIGHT))
        if factor.fits and any(np.allclose(factor.values, t.values, 1e-5, 0) for t in typed)
        else factor
        for factor in factors
    ]


def _from_structure(reading: Reading, trial: Trial, singles: list[Guess]) -> list[Cause]:
    finding = structure.right_but_for_a_factor(reading, trial.allowed.max())
    if finding := finding or structure.right_conductance(trial):
        # Some stop of a sum or an integral fits almost any susceptance, so it is only a suspect.
        is_suspect = finding[0] == "wrong-susceptance"
        stopped = [guess for guess in singles if is_suspect and guess.stop and guess.fits]
        return [Cause(dict([finding]), 1), *_ranked(stopped, trial)]
    if trial.reading.values.size < _CURVE:
        return []
    # A curve's shape can show one slip, whatever the factor in front.
    scaled = [guess._replace(distance=0) for guess in structure.with_its_shape(trial, singles)]
    causes = _ranked(scaled, trial)[:1]
    return [c._replace(mistakes=c.mistakes | {"constant-factor": ""}) for c in causes]


def _normalised(reading: Reading) -> Reading | None:
    """A relative pattern with its peak put right, if it was not."""
    peak, kind = reading.values.real.max(), reading.problem.quantity.kind
    if kind == "level" and abs(peak) > 0.05:
        return reading._replace(values=reading.values - peak)
    if kind == "amplitude" and abs(peak - 1) > 0.005:
        return reading._replace(values=reading.values / peak)
    return None


def _at(reading: Reading, points: np.ndarray) -> Reading:
    return reading._replace(problem=reading.problem.at(points), values=reading.values[points])


def _telling_points(reading: Reading) -> np.ndarray:
    """A few points of a curve: slips cost too much to work out at all of them."""
    problem, size = reading.problem, reading.values.size
    is_costly = "frequency" in problem.swept and is_integrated(problem)
    chosen = list(np.linspace(0, size - 1, _COSTLY_POINTS if is_costly else _POINTS).round())
    chosen.append(misfit(reading, problem.reference).argmax())
    if problem.quantity.is_relative:  # each is normalised to its own peak
        chosen += [values.real.argmax() for values in (reading.values, problem.reference)]
    return np.unique(chosen).astype(int)


def _catalogued(working: Working) -> Iterator[Slip]:
    steps = set(working.steps)
    if working.problem.quantity.is_relative:  # it has no factor in front, and no unit
        steps.remove("result")
    return (slip for mistake in MISTAKES.values() for slip in mistake.slips if slip.step in steps)


def _generated(trial: Trial) -> Iterator[Slip]:
    """Each given taken wrongly, and each formula miscopied."""
    assumed, steps = trial.reading.problem.assumed, trial.working.steps
    for name, given in GIVENS.items():
        # A stand-in cannot be got wrong, and sizes in wavelengths have no prefix.
        if (symbol := SYMBOLS[name]) in steps and name not in assumed:
            for factor, id, detail in GIVEN_OFF.get(given.kind, ()):
                if "frequency" not in assumed or id != "unit-prefix":
                    formula = f"{symbol}*({factor})"
                    yield Slip(symbol, formula, detail.format(symbol), 2 * WEIGHT, id)
    for step, formula in steps.items():
        forms = (COPIED.get(step), *ALSO_COPIED.get(step, ()))
        for form in forms[forms.index(formula) :] if formula in forms else ():
            for slip in typos(step, form):
                if names_in(slip.formula) & _WAVENUMBERS <= steps.keys() | names_in(form):
                    yield slip if form == formula else slip._replace(weight=slip.weight / 2)


def _pairs(singles: list[Guess]) -> Iterator[Attempt]:
    slips = dict.fromkeys(guess.slips[0] for guess in singles)
    # An integral that may stop anywhere, and one more slip, would fit too much.
    for one, two in combinations([s for s in slips if s.mistake != "truncated-integral"], 2):
        is_one_slip = one.step == two.step and (one.mistake == two.mistake or one.step == "count")
        if one.weight * two.weight >= _COMMON and not is_one_slip:
            yield one, two


def _ranked(guesses: list[Guess], trial: Trial) -> list[Cause]:
    """One cause for each set of mistakes, with the details that are about equally likely."""
    # Within the rounding, a closer fit is no better evidence.
    closest = min((guess.distance for guess in guesses), default=0)
    floor = max(2 * closest, trial.finest)
    scored = sorted((max(g.distance, floor) ** 2 / g.weight, i) for i, g in enumerate(guesses))
    causes: dict[frozenset[str], Cause] = {}
    for score, index in scored:
        guess, details = guesses[index], guesses[index].details()
        is_description = details.keys() <= _DESCRIPTIONS
        key = frozenset(_DESCRIPTIONS if is_description else details)
        if cause := causes.get(key):
            (id, known), *others = cause.mistakes.items()
            detail, *_ = details.values()
            is_close = score < 1.5 * cause.implausibility and not (guess.stop or others)
            is_new = guess.slips[0].formula and detail not in known
            if is_close and known and is_new and "; or " not in known:
                cause.mistakes[id] += f"; or {detail}"
        elif not causes or (not is_description and (guess.stop or score < _RIVAL * scored[0][0])):
            causes[key] = Cause(details, float(score))
    return list(causes.values())[:MOST_CAUSES]
