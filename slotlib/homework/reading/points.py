"""Where the values of a table lie: its columns of variables, and the problem's points."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slotlib.constants import C0

from ..problem import BASE_UNITS, VARIABLES, Problem, UnreadableAnswer
from .columns import Column
from .headings import Converted, in_base_unit


class Choice(NamedTuple):
    """One way to take a column, or a pair of them."""

    values: np.ndarray
    how: str
    doubt: int = 0


def wrong_count(count: int, wanted: int) -> UnreadableAnswer:
    if wanted == 1:
        return UnreadableAnswer(f"the problem asks for one number, and you gave {count}")
    gave = f"{count} value{'s' * (count > 1)}"
    return UnreadableAnswer(f"you gave {gave}, and the problem asks for {wanted}")


def as_angles(column: Converted, name: str) -> Iterator[Choice]:
    values = column.values.real
    if column.unit:
        yield Choice(values, f"{name} in {column.unit}")
        return
    finite = values[np.isfinite(values)]
    small = np.abs(finite).max(initial=0) < 6.6
    if small:
        yield Choice(values, f"{name} in radians")
    if finite.any():  # small whole numbers are as likely to be degrees
        yield Choice(np.radians(values), f"{name} in degrees", int(small and (finite % 0.5).any()))


def as_variable(column: Column, name: str, problem: Problem) -> Iterator[Choice]:
    """A column as one of the variables, in each unit that it may have."""
    converted = in_base_unit(column, name, problem)
    values, unit, kind = converted.values.real, converted.unit, VARIABLES[name].kind
    if (bad := ~np.isfinite(values) | (converted.values.imag != 0)).any():
        raise UnreadableAnswer(
            f"row {bad.argmax() + 1} of its numbers has a gap or a complex number for {name}"
        )
    if kind == "angle":
        choices = list(as_angles(converted, name))
    elif unit or kind not in ("length", "frequency") or values.min() <= 0:
        choices = [Choice(values, f"{name} in {unit or BASE_UNITS[kind]}".removesuffix(" in "))]
    elif kind == "length":
        sizes = {"m": 1, "cm": 1e-2, "mm": 1e-3}
        choices = [Choice(values * s, f"{name} in {u}", u != "m") for u, s in sizes.items()]
    else:  # only one prefix puts the slot anywhere near half a wavelength
        resonance = C0 / (2 * getattr(problem.slot, "length", problem.slot.radius))
        power = round(np.clip(np.log10(resonance / np.median(values)) / 3, 0, 4))
        choices = [Choice(values * 1000**power, f"{name} in {' kMGT'[power].strip()}Hz")]
    steps = np.diff(values)
    unordered = not column.heading and (steps > 0).any() and (steps < 0).any()
    for choice in choices:
        yield choice._replace(doubt=choice.doubt + 2 * bool(unordered))
        # Printing rounds 0.2618, 0.5236, … to 0.26, 0.52, …; the values belong to the even steps.
        ends = choice.values[[0, -1]]
        ends = np.radians(np.degrees(ends).round()) if kind == "angle" else ends
        even = np.linspace(ends[0], ends[1], len(values))
        if name != "n" and 1e-6 < abs(even - choice.values).max() / (abs(ends).max() or 1) < 0.006:
            yield Choice(even, f"{choice.how}, rounded from even steps", choice.doubt + 1)


def locate(
    problem: Problem, coordinates: dict[str, np.ndarray], count: int
) -> tuple[Problem, np.ndarray]:
    """The problem at the table's points, and the order that puts the rows there."""
    wanted = math.prod(problem.shape)
    rows = np.arange(count)
    coordinates = _folded_at_the_pole(problem, coordinates)
    for name, values in coordinates.items():
        given = problem.givens.get(name)
        if given is None or (given.size == 1 and np.ptp(values) > 0):
            continue
        expected = np.broadcast_to(given, problem.shape).ravel() if given.size > 1 else given.item()
        slack = 0.005 * np.abs(expected).max() + 1e-12
        if given.size > 1 and count != wanted:
            raise wrong_count(count, wanted)
        if np.abs(np.sort(values) - np.sort(np.atleast_1d(expected))).max() > slack:
            raise UnreadableAnswer(f"its {name} is not the one that was given")
        if problem.swept == [name]:
            rows = np.argsort(values)[np.argsort(np.argsort(expected))]
    kept = {
        name: values[rows]
        for name, values in coordinates.items()
        if problem.swept != [name] and (name not in problem.givens or np.ptp(values) > 0)
    }
    if count != wanted and (set(problem.swept) - set(kept) or not kept):
        raise wrong_count(count, wanted)
    return problem.at(slice(None)).changed(**kept), rows


def _folded_at_the_pole(
    problem: Problem, coordinates: dict[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """A full-circle cut of a pattern runs on over the pole and down the far side."""
    theta = coordinates.get("theta", np.zeros(0))
    beyond = (theta < 0) | (theta > 3.145)
    if problem.quantity.is_complex or problem.swept or not beyond.any():
        return coordinates
    phi = coordinates.get("phi", problem.givens.get("phi", 0))
    return coordinates | {
        "theta": np.where(beyond, np.arccos(np.cos(theta)), theta),
        "phi": phi + np.pi * (beyond & (np.sin(theta) < -1e-9)),
    }
