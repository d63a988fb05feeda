"""From the columns of a table to readings: values in SI units, at points of the problem."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from ..problem import Problem, Reading
from .givens import KINDS, SPEED_OF_LIGHT
from .grids import Column
from .headings import PARTS, in_base_unit, read_headings
from .layouts import layouts
from .units import BASE_UNITS, UnreadableAnswer

COLUMNS_OPTION = 'name them with the option columns, as in "phi (deg), real, imaginary"'


class _Choice(NamedTuple):
    values: np.ndarray
    how: str
    doubt: int = 0
    in_decibels: bool = False


@np.errstate(all="ignore")  # a table may hold any number at all
def table_readings(columns: list[Column], problem: Problem, unit: str | None) -> list[Reading]:
    """Every reading of the columns that their headings and the givens allow."""
    readings: list[Reading] = []
    errors = []
    for roles, doubt in layouts(columns, problem):
        try:
            readings += _readings(columns, roles, doubt, problem, unit)
        except UnreadableAnswer as error:
            errors.append((doubt, error))
    if readings:
        return readings
    if errors:
        raise min(errors, key=lambda pair: pair[0])[1]
    names = ", ".join(repr(column.heading) for column in columns[:8] if column.heading)
    roles = [heading.role for heading in read_headings(columns, problem)]
    needed = [name for name in problem.missing if name not in roles]
    if all(role in KINDS for role in roles):
        raise UnreadableAnswer(f"it has no column of numbers beside {names}")
    if sum(role not in KINDS for role in roles) <= len(needed):
        raise UnreadableAnswer(
            f"it does not say at which {' and '.join(needed)} its values lie; "
            "give that too, or add a column for it"
        )
    raise UnreadableAnswer(
        f"it is ambiguous which of its {len(columns)} columns {f'({names}) ' if names else ''}"
        f"hold the {problem.quantity.title}; {COLUMNS_OPTION}"
    )


def _readings(
    columns: list[Column], roles: list[str], doubt: int, problem: Problem, unit: str | None
) -> Iterator[Reading]:
    by_role: dict[str, Column] = {}
    for role, column in zip(roles, columns, strict=True):
        if role in by_role and role not in (*KINDS, "ignored"):
            raise UnreadableAnswer(
                f"it is ambiguous whether {by_role[role].heading!r} or {column.heading!r} is "
                "the answer; choose with the option columns"
            )
        by_role.setdefault(role, column)
    names = [name for name in by_role if name in KINDS]
    answers = list(_values(by_role, problem, unit))
    for places in product(*(_coordinate(by_role[name], name, problem) for name in names)):
        coordinates = {name: place.values for name, place in zip(names, places, strict=True)}
        try:
            located, order = _locate(problem, coordinates, len(columns[0].values))
        except UnreadableAnswer:
            if any(place.doubt for place in places):
                continue
            raise
        for answer in answers:
            how = answer.how + " against " * bool(places) + " and ".join(p.how for p in places)
            yield Reading(
                located,
                answer.values[order],
                how + (", other columns ignored" if "ignored" in roles else ""),
                doubt + answer.doubt + sum(place.doubt for place in places),
                answer.in_decibels,
                answer.how.startswith("magnitudes alone"),
            )


def _values(columns: dict[str, Column], problem: Problem, unit: str | None) -> Iterator[_Choice]:
    """The answer from one column or two."""

    def read(role: str) -> tuple[np.ndarray, str | None]:
        return in_base_unit(columns[role], role, problem, None if role == "phase" else unit)

    def real(role: str) -> np.ndarray:
        if np.nan_to_num(columns[role].values.imag).any():
            raise UnreadableAnswer(
                f"a column taken for the {role} part is complex; {COLUMNS_OPTION}"
            )
        return read(role)[0].real

    for part in {"real", "imaginary"} & columns.keys():  # "Re, Im (mS)" gives the unit of both
        unit = read(part)[1] or unit
    main = next(role for role in ("value", *PARTS) if role in columns)
    values, found = read(main)
    base = BASE_UNITS[problem.quantity.kind]
    where = f" in {found or base}" if found or base else ""
    if "imaginary" in columns and main != "value":
        values = real("real") + 0j if "real" in columns else np.zeros_like(values)
        values.imag = real("imaginary")
        yield _Choice(values, f"real and imaginary parts{where}")
    elif "phase" in columns and (main == "magnitude" or not values.imag.any()):
        if main == "phase":
            raise UnreadableAnswer(f"it has a phase but no magnitude; {COLUMNS_OPTION}")
        size, phase = real(main), real("phase")
        if (size < 0).any():
            raise UnreadableAnswer(
                f"a column taken for the magnitude is negative; {COLUMNS_OPTION}"
            )
        # Without a heading, a column this narrow or this wide is hardly a phase.
        odd = not columns["phase"].heading and not 1 < np.nan_to_num(np.abs(phase)).max() <= 360
        for angle in _angles(phase, read("phase")[1], "phase"):
            polar = size * np.exp(1j * angle.values)
            yield _Choice(polar, f"magnitude{where} and {angle.how}", angle.doubt + odd)
    elif main == "magnitude":
        yield _Choice(values, f"magnitudes alone{where}")
    else:
        yield _Choice(values, f"values{where}", 0, "db" in (found or "").lower())


def _angles(values: np.ndarray, unit: str | None, name: str) -> Iterator[_Choice]:
    if unit:
        yield _Choice(values, f"{name} in {'radians' if 'rad' in unit.lower() else 'degrees'}")
        return
    finite = values[np.isfinite(values)]
    small = np.abs(finite).max(initial=0) < 6.6
    if small:
        yield _Choice(values, f"{name} in radians")
    if finite.any():  # small whole numbers are as likely to be degrees
        yield _Choice(np.radians(values), f"{name} in degrees", int(small and (finite % 0.5).any()))


def _coordinate(column: Column, name: str, problem: Problem) -> Iterator[_Choice]:
    """A column as one of the variables, in each unit that it may have."""
    values, unit = in_base_unit(column, name, problem)
    if not np.isfinite(values).all() or values.imag.any():
        raise UnreadableAnswer(
            f"its column for {name} has a gap or a complex number; {COLUMNS_OPTION}"
        )
    values, kind = values.real, KINDS[name]
    if kind == "angle":
        choices = list(_angles(values, unit, name))
    elif unit or kind in ("ratio", "wavenumber") or values.min() <= 0:
        choices = [_Choice(values, f"{name} in {unit or BASE_UNITS[kind]}".removesuffix(" in "))]
    elif kind == "length":
        sizes = {"m": 1, "cm": 1e-2, "mm": 1e-3}
        choices = [_Choice(values * s, f"{name} in {u}", u != "m") for u, s in sizes.items()]
    else:  # only one prefix puts the slot anywhere near half a wavelength
        resonance = SPEED_OF_LIGHT / (2 * getattr(problem.slot, "length", problem.slot.radius))
        power = round(np.clip(np.log10(resonance / np.median(values)) / 3, 0, 4))
        choices = [_Choice(values * 1000**power, f"{name} in {' kMGT'[power].strip()}Hz")]
    steps = np.diff(values)
    unordered = not column.heading and (steps > 0).any() and (steps < 0).any()
    for choice in choices:
        yield choice._replace(doubt=choice.doubt + 2 * bool(unordered))
        # Printing rounds 0.2618, 0.5236, … to 0.26, 0.52, …; the values belong to the even steps.
        ends = choice.values[[0, -1]]
        ends = np.radians(np.degrees(ends).round()) if kind == "angle" else ends
        even = np.linspace(ends[0], ends[1], len(values))
        if (
            name != "n"
            and 1e-6 < np.abs(even - choice.values).max() / (np.abs(ends).max() or 1) < 0.006
        ):
            yield _Choice(even, f"{choice.how}, rounded from even steps", choice.doubt + 1)


def _locate(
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
            raise UnreadableAnswer(f"it has {count} values of {name}, where {wanted} were given")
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
        raise UnreadableAnswer(f"it has {count} values, where the givens ask for {wanted}")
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
