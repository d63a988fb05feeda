"""`check`: read an answer, judge it, and say what went wrong."""

from collections.abc import Iterator
from contextlib import nullcontext, suppress
from numbers import Real
from typing import Any
from warnings import catch_warnings

import numpy as np

from . import wording
from .allowances import allowances, usual_directions
from .comparing import errors, rounding, unrounded
from .diagnosis.ranking import Cause, diagnose
from .problem import (
    GIVENS,
    AmbiguousAnswer,
    Problem,
    Quantity,
    Reading,
    UnreadableAnswer,
    find_quantity,
)
from .reading.answers import IncompleteProblem, Options, read_answer
from .reading.givens import bare_degrees, read_givens
from .verdict import Verdict

MAX_READINGS = 16


def check(
    quantity: str,
    answer: Any,
    *,
    tolerance: float = 0.01,
    reveal: bool = False,
    unit: str | None = None,
    decimal: str | None = None,
    columns: str | None = None,
    sheet: str | None = None,
    **givens: Any,
) -> Verdict:
    """Say whether an answer is right and, if it is not, which mistake would explain it.

    An answer is right if ``|answer - value| <= tolerance * |value|`` at every point.

    Parameters
    ----------
    quantity : str
        A key of `QUANTITIES`, such as ``"aperture_admittance"`` or ``"pattern_db"``.
    answer : number, str, array, function, path, Text or Upload
        A string is typed text, or else the name of a file. Bare numbers are in SI units.
    tolerance : float
        The relative error allowed.
    reveal : bool
        Whether to show the right value.
    unit : str, optional
        The unit of an answer that states none, such as ``"mS"`` or ``"dBi"``.
    decimal : {".", ","}, optional
        The decimal mark, for numbers like ``1,277``.
    columns : str, optional
        A heading for each column of a table, as in ``"-, phi (deg), magnitude, phase (rad)"``;
        or those of its own headings to use.
    sheet : str, optional
        The sheet of a workbook, or the variable in a .mat or .npz file.
    **givens
        The arguments of the matching function: `slot` (or `slot_1` and `slot_2`), `frequency`,
        `theta`, `depth` and so on; in SI units and radians, as text with a unit, or as Pint
        quantities. Leave out a variable that a table lists or a function takes. In place of
        `slot`, give what `read_givens` takes, such as ``ka=5, length="lambda/2"``.

    Raises
    ------
    UnreadableAnswer
        If the answer cannot be read, or is ambiguous. It is a `ValueError`, as bad givens raise.

    Examples
    --------
    >>> import slotlib as sl
    >>> slot = sl.AxialSlot(radius=0.5, length=0.6, width=0.04)
    >>> check("aperture_admittance", "1.30 + j1.84 mS", slot=slot, frequency=299792458).correct
    True
    >>> check("aperture_admittance", "1.30 + j2.81 mS", slot=slot, frequency=299792458).mistakes
    ('visible-range-only',)
    """
    if not isinstance(tolerance, Real) or not 0 < float(tolerance) < 1:
        raise ValueError(f"tolerance must lie between 0 and 1 (0.01 is 1 %), not {tolerance!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    options = Options(unit, decimal, columns, sheet)
    # Radians are the rule, so an answer that is right in them stands. Any other gets the hint.
    hint = bare_degrees(givens)
    try:
        verdict = _judged(find_quantity(quantity), answer, givens, options, tolerance, bool(reveal))
    except ValueError:
        if not hint:
            raise
    else:
        if verdict.correct or not hint:
            return verdict
    raise ValueError(hint)


def _judged(
    quantity: Quantity,
    answer: Any,
    givens: dict[str, Any],
    options: Options,
    tolerance: float,
    reveal: bool,
) -> Verdict:
    def is_right(reading: Reading, share: float = 1 + 1e-9) -> bool:
        return errors(reading, reading.problem.reference, tolerance).max() <= tolerance * share

    stated = Problem.stated(quantity, read_givens(givens))
    try:
        readings = read_answer(answer, stated, options)
    except IncompleteProblem:
        if not (meant := usual_directions(stated)):
            raise
        readings = [reading for each in meant for reading in read_answer(answer, each, options)]
    readings = [other for reading in readings for other in _conventions(reading, options.unit)]
    rejected: list[Reading] = []
    for reading in _possible(readings, stated):
        if is_right(reading):
            # One number can be right by luck in a less plausible reading, such as dBi.
            lucky = reading.values.size == 1 and rejected and reading.doubt > rejected[0].doubt
            if lucky and diagnose(rejected[0]):
                break
            return _verdict(reading, wording.right_answer(reading, tolerance), None, reveal)
        rejected.append(reading)
    plausible = [reading for reading in rejected if reading.doubt <= rejected[0].doubt + 1][:3]
    restatements = [(rejected[0], rejected[0])]
    for reading in plausible:
        with catch_warnings(action="ignore"), suppress(ValueError):  # as at the range's very edge
            for restated, sentence in allowances(reading, stated, givens):
                if is_right(restated):
                    lines = [*wording.right_answer(restated, tolerance), sentence]
                    return _verdict(reading, lines, None, reveal)
                restatements += [(reading, restated), (reading, reading)]
    if rejected[0].caveat:
        raise UnreadableAnswer(rejected[0].caveat)
    for reading, restated in restatements:
        is_telling = reading.values.size > 1 or reading.doubt == rejected[0].doubt
        if is_telling and is_right(unrounded(restated, rounding(reading, fewest=1)), 0.4):
            causes = [Cause({"too-few-digits": ""}, 0)]
            return _verdict(reading, wording.too_few_digits(reading, tolerance), causes, reveal)
    reading, causes = _explained(rejected, plausible, tolerance)
    return _verdict(reading, wording.wrong_answer(reading, causes, tolerance), causes, reveal)


def _conventions(reading: Reading, unit: str | None) -> list[Reading]:
    """The reading, and what else it means by the conventions of the subject."""
    quantity, values = reading.problem.quantity, reading.values
    if reading.magnitudes and not (quantity.is_pattern and quantity.is_complex):
        reading = reading._replace(magnitudes=False)
    if quantity.kind == "amplitude":  # a lobe may keep its sign, or the field its phase
        if (values.real < -1.1).any() and not ((values.real > 0.1) | (abs(values.imag) > 0)).any():
            ratios = 10 ** (values.real / 20) + 0j
            return [reading._replace(values=ratios, how=f"{reading.how}, taken as dB")]
        return [reading._replace(values=abs(values) + 0j)]
    if quantity.name == "probe_reactance" and not values.real.any():  # jX for X
        return [reading._replace(values=values.imag + 0j)]
    if quantity.name == "directivity" and not (unit or reading.in_decibels or values.imag.any()):
        with np.errstate(over="ignore"):
            ratios = 10 ** (values.real / 10) + 0j
        doubt = reading.doubt + (
            -1 if values.size > 1 and values.real.min() < 0 < values.real.max() else 1
        )
        return [
            reading._replace(how=f"{reading.how}, taken as a ratio"),
            Reading(reading.problem, ratios, f"{reading.how}, taken as dBi", doubt, True),
        ]
    return [reading]


def _possible(readings: list[Reading], stated: Problem) -> Iterator[Reading]:
    """Those for which there is a right answer, the least doubtful first."""
    failures = []
    readings = sorted(readings, key=lambda reading: reading.doubt)[:MAX_READINGS]
    for reading in readings:
        try:
            _require_meaningful(reading, stated)
            with nullcontext() if reading is readings[0] else catch_warnings(action="ignore"):
                _ = reading.problem.reference
        except ValueError as error:
            failures.append((reading, error))
        else:
            yield reading
    if len(failures) == len(readings):
        reading, failure = failures[0]
        if reading.layout:
            raise UnreadableAnswer(f"read as {reading.how}; but {failure}")
        raise failure


def _require_meaningful(reading: Reading, stated: Problem) -> None:
    """Refuse points at which the quantity says nothing, or a stand-in would matter."""
    problem = reading.problem
    if problem.quantity.is_relative and reading.values.size < 2:
        raise UnreadableAnswer(
            f"{problem.quantity.name} is relative to its largest sample, so it needs several "
            "directions; for a single one, check directivity"
        )
    theta = problem.givens.get("theta", np.pi / 2)
    if "length" in problem.assumed and np.any(abs(np.cos(theta)) > 1e-3):
        raise ValueError("away from theta = 90 deg, the pattern needs the slot length")
    for name, value in problem.variables.items():
        has_size = GIVENS[name].kind in ("frequency", "length", "wavenumber")
        is_from_answer = name not in stated.givens or not np.isin(value, stated.givens[name]).all()
        if "frequency" in problem.assumed and has_size and is_from_answer:
            raise ValueError(
                f"an answer that varies with {name} needs the sizes in metres, or the frequency"
            )


def _explained(
    readings: list[Reading], plausible: list[Reading], tolerance: float
) -> tuple[Reading, list[Cause]]:
    """The reading that a wrong answer is held to, and what explains it.

    Between equally plausible readings a diagnosis decides, or else being clearly nearer.
    """
    tied = [reading for reading in readings if reading.doubt == readings[0].doubt]
    first = readings[0]
    present = ~np.isnan(first.values)
    if (errors(first, first.problem.reference, tolerance)[present] <= tolerance).all():
        return first, []  # its gaps are all that is wrong with it
    # A curve does not fit a mistake by chance, so its less plausible readings may be tried too.
    for reading in plausible:
        is_in_doubt = reading.values.size == 1 and reading.doubt > first.doubt
        if causes := diagnose(reading, step="D" * is_in_doubt):  # only a slip in its decibels
            return reading, causes
    distances = [np.median(errors(r, r.problem.reference, tolerance)) for r in tied]
    (nearest, best), *others = sorted(zip(distances, tied, strict=True), key=lambda pair: pair[0])
    for distance, other in others:
        if (nearest > 0.2 or distance < 2 * nearest) and other.layout != best.layout:
            raise AmbiguousAnswer(
                f"the table is ambiguous: it could be {best.layout}, or {other.layout}, and is "
                "right in neither case",
                "columns",
                '"phi (deg), real, imaginary"',
            )
    return best, []


def _verdict(
    reading: Reading, lines: list[str], causes: list[Cause] | None, reveal: bool
) -> Verdict:
    """`causes` is None for a right answer."""
    problem, how = reading.problem, wording.how_read(reading)
    lines = [*lines, *problem.assumed.values()]
    return Verdict(
        correct=causes is None,
        mistakes=tuple(dict.fromkeys(id for cause in causes or [] for id in cause.mistakes)),
        message="\n".join([*lines, *[wording.right_values(reading)] * reveal, f"Read as {how}."]),
        reading=how,
        expected=problem.reference.reshape(problem.shape).copy()[()] if reveal else None,
        _curve=reading if reading.values.size > 1 else None,
    )
