"""The verdict in words. Unless asked, they hold neither the right value nor the exact error."""

import numpy as np

from .comparing import errors, excused, parts_off
from .diagnosis.mistakes import MISTAKES
from .diagnosis.ranking import Cause
from .problem import BASE_UNITS, GIVENS, Problem, Reading, kind_of


def format_value(value: complex, kind: str, digits: int = 6) -> str:
    """A value with its unit, as an engineer writes it and as `read_number` reads it.

    >>> format_value(0.00085 - 0.00056j, "admittance")
    '0.85 - j0.56 mS'
    """
    value, unit = complex(value), BASE_UNITS[kind]
    if kind == "angle":
        return f"{np.degrees(value.real):.{digits}g}°"
    if kind in ("admittance", "admittance per length", "power") and 1e-6 <= abs(value) < 0.1:
        value, unit = value * 1e3, "m" + unit
    elif kind == "frequency":
        value, unit = (value / 1e9, "GHz") if abs(value) >= 1e9 else (value / 1e6, "MHz")
    # What rounding leaves in one part of a real or imaginary value is not worth showing.
    real, imaginary = (
        0 if abs(part) < 1e-13 * abs(value) else part for part in (value.real, value.imag)
    )
    text = f"{real:.{digits}g}"
    if imaginary:
        sign = "-" if imaginary < 0 else "+"
        text = (f"{text} {sign} " if real else sign.strip("+")) + f"j{abs(imaginary):.{digits}g}"
    return f"{text} {unit}".strip()


def how_read(reading: Reading) -> str:
    size = reading.values.size
    kind = reading.problem.quantity.kind
    what = format_value(reading.values[0], kind) if size == 1 else f"{size} points"
    gaps = np.count_nonzero(excused(reading))
    return f"{what} ({reading.how})" + f", less {gaps} on the axis, where yours is NaN" * bool(gaps)


def right_answer(reading: Reading, tolerance: float) -> list[str]:
    quantity = reading.problem.quantity
    if reading.magnitudes:
        return [
            f"Correct: the magnitude of your {quantity.title} is right {_within(tolerance)}.",
            "It has no phase, so none was checked.",
        ]
    lines = [f"Correct: your {quantity.title} is right {_within(tolerance)}."]
    value, expected = reading.values[0], reading.problem.reference[0]
    if reading.values.size == 1 and quantity.is_complex and np.isfinite(expected):
        for name, part in (("real", np.real), ("imaginary", np.imag)):
            size = abs(part(expected))
            if (
                size > 1e-4 * abs(expected) > 1e-13
                and abs(part(value - expected)) > 10 * tolerance * size
            ):
                lines.append(f"Its small {name} part, taken by itself, is off; look at it again.")
    return lines


@np.errstate(all="ignore")
def wrong_answer(reading: Reading, causes: list[Cause], tolerance: float) -> list[str]:
    quantity = reading.problem.quantity
    error = errors(reading, reading.problem.reference, tolerance)
    lines = [f"Not yet: your {quantity.title} is not right {_within(tolerance)}."]
    lines.append(" ".join(_what_is_off(reading, error, tolerance)))
    if not causes:
        close = error.max() < 0.05
        advice = "It is close: keep more digits in each step and in the constants. " * bool(close)
        lines.append(
            f"{advice}No mistake that I know reproduces it. "
            f"Compare your working with lesson {quantity.lesson:02}, step by step."
        )
        lines.append(assumed_model(reading.problem))
    for rank, cause in enumerate(causes):
        if len(cause.mistakes) > 1:
            lead = "Or these two" if rank else "Two mistakes"
            lines.append(f"{lead} together reproduce your answer.")
        for id, detail in cause.mistakes.items():
            mistake = MISTAKES[id]
            lead = "•" if len(cause.mistakes) > 1 else "Also possible:" if rank else "Likely cause:"
            lesson = mistake.lesson or quantity.lesson
            lines.append(
                f"{lead} {id}{f' ({detail})' * bool(detail)}. {mistake.explanation} "
                f"See lesson {5 if id == 'truncated-sum' and lesson == 6 else lesson:02}."
            )
    return [line for line in lines if line]


def too_few_digits(reading: Reading, tolerance: float) -> list[str]:
    return [
        f"Not yet: your {reading.problem.quantity.title} is right as far as its digits go, but "
        f"they are too few to tell whether it is right {_within(tolerance)}.",
        f"Likely cause: too-few-digits. {MISTAKES['too-few-digits'].explanation}",
    ]


def assumed_model(problem: Problem) -> str:
    """What the right value rests on, since another course may assume something else."""
    slot = problem.slot
    if kind := kind_of(slot):
        model = kind.model
    elif hasattr(slot, "tilt"):
        shape = getattr(slot.shape, "__name__", slot.shape)
        model = f"a slot with a {shape} field, {format_value(slot.tilt, 'angle', 4)} from the axis"
    else:
        model = "the aperture that you gave"
    unstated = [GIVENS[name] for name in problem.quantity.optional if name not in problem.givens]
    parts = [model, "an endless, perfectly conducting cylinder in air"]
    parts += [given.default for given in unstated if given.default]
    return f"I assumed {'; '.join(parts)}; and peak phasors with exp(+jωt)."


def right_values(reading: Reading) -> str:
    reference, kind = reading.problem.reference, reading.problem.quantity.kind
    shown = ", ".join(format_value(value, kind) for value in reference[:20])
    if reference.size == 1:
        return f"The right value is {shown}."
    return f"The right values are {shown}{', …' if reference.size > 20 else '.'}"


def _within(tolerance: float) -> str:
    return f"within {100 * tolerance:.3g} %"


def _what_is_off(reading: Reading, error: np.ndarray, tolerance: float) -> list[str]:
    quantity = reading.problem.quantity
    sentences = []
    if quantity.is_complex and not reading.magnitudes:
        right, off = parts_off(reading, tolerance)
        if right and off:
            sentences.append(f"Your {right[0]} is right, but your {off[0]} is off.")
        elif off:
            sentences.append(f"Both the {off[0]} and the {off[1]} are off.")
    elif np.nan_to_num(reading.values.imag).any():
        sentences.append("It should be a real number.")
    gaps = np.isnan(reading.values) & ~excused(reading)
    if gaps.any():
        sentences.append(
            f"Yours is NaN or missing{_place(reading, int(gaps.argmax()))}: look for a 0/0, or for "
            "a Hankel function that overflows at high order."
        )
    elif error.size > 1:
        sentences.append(
            f"It differs at {np.count_nonzero(error > tolerance)} of {error.size} points, "
            f"most{_place(reading, int(error.argmax()))}."
        )
    return sentences


def _place(reading: Reading, point: int) -> str:
    there = reading.problem.at(point).variables
    names = [name for name in reading.problem.swept if np.ptp(reading.problem.givens[name])]
    places = [
        f"{name} = {format_value(there[name].item(), GIVENS[name].kind, 4)}" for name in names
    ]
    return " at " + ", ".join(places) if places else ""
