"""From grids to readings: which grid is the answer, which way it runs, and what its values are."""

import math
import re
from collections.abc import Iterator
from itertools import product, zip_longest
from typing import NamedTuple

import numpy as np

from ..problem import BASE_UNITS, VARIABLES, AmbiguousAnswer, Problem, Reading, UnreadableAnswer
from .cells import Grid, limit_cells
from .columns import Column, find_table
from .headings import PARTS, Converted, in_base_unit, naming, read_headings
from .layouts import layouts
from .points import Choice, as_angles, as_variable, locate, wrong_count

_EXAMPLE = '"phi (deg), real, imaginary"'


class Options(NamedTuple):
    """The options of `check` that settle how an answer is read."""

    unit: str | None = None
    decimal: str | None = None
    columns: str | None = None
    sheet: str | None = None


def at_given_points(cells: np.ndarray, problem: Problem, how: str, options: Options) -> Reading:
    """A reading of cells that lie exactly at the problem's points."""
    values, unit, _ = in_base_unit(Column.of(cells.flat), "value", problem, options.unit)
    return Reading(problem, values, f"{how} in {unit}" if unit else how, 0, _is_decibel(unit))


def _is_decibel(unit: str | None) -> bool:
    return "db" in (unit or "").lower()


@np.errstate(all="ignore")  # a table may hold any number at all
def read_grids(grids: list[Grid], problem: Problem, options: Options) -> list[Reading]:
    """The readings of the one sheet or variable that holds the answer."""
    if options.sheet is not None:
        names, wanted = list(dict.fromkeys(grid.name for grid in grids)), options.sheet.lower()
        grids = [g for g in grids if wanted in [g.name.lower(), *g.name.lower().split(", ")]]
        if not grids:
            raise UnreadableAnswer(f"it has no sheet or variable {options.sheet!r}, only {names}")
    found: dict[str, list[Reading]] = {}
    best, failure = None, None
    ranked = [(_rank(grid, problem), sum(map(len, grid.rows)), grid) for grid in grids]
    for rank, _, grid in sorted(ranked, key=lambda entry: entry[:2], reverse=True):
        if best and rank < best:
            break
        try:
            readings = _read_grid(grid, problem, options)
        except UnreadableAnswer as error:
            failure = failure or (rank, UnreadableAnswer(grid.caveat) if grid.caveat else error)
            continue
        best = rank
        # If a likelier grid could not be read, this one may not be the answer at all.
        caveat = grid.caveat or (str(failure[1]) if failure and failure[0] > rank else "")
        found.setdefault(grid.name, []).extend(
            r._replace(caveat=r.caveat or caveat) for r in readings
        )
    if len(found) > 1:
        raise AmbiguousAnswer(f"it is ambiguous which of {list(found)} is the answer", "sheet")
    if not found:
        raise failure[1] if failure else UnreadableAnswer("it holds no numbers")
    return found.popitem()[1]


def _rank(grid: Grid, problem: Problem) -> tuple[bool, bool]:
    """Notes and scalars do not compete with a curve, nor does working with a named answer."""
    words = [
        cell
        for row in list(filter(any, grid.rows))[:10]
        for cell in row[:200]
        if isinstance(cell, str)
    ]
    is_named = any(naming(word, problem.quantity) for word in (grid.name, *words))
    filled = [sum(cell != "" for cell in row) for row in grid.rows]
    is_curve = sum(map(bool, filled)) > 4 or (not grid.upright and max(filled, default=0) > 4)
    return (is_curve, is_named) if problem.missing or problem.swept else (is_named, is_curve)


def _read_grid(grid: Grid, problem: Problem, options: Options) -> list[Reading]:
    """Read a grid down its columns and along its rows; the longer run is the likelier."""
    height = sum(any(cell != "" for cell in row) for row in grid.rows)
    width = max((sum(cell != "" for cell in row) for row in grid.rows), default=0)
    wide = width > height and not grid.upright
    readings, errors = [], []
    for in_rows in (wide, not wide)[: 1 if grid.upright or max(width, height) > 40 else 2]:
        rows = grid.rows
        if in_rows:
            limit_cells(len(rows) * max(map(len, rows), default=0))
            rows = [list(column) for column in zip_longest(*rows, fillvalue="")]
        try:
            columns, notes, caveat = find_table(
                rows, options.decimal, "column" if in_rows else "row"
            )
            matrix = np.column_stack([column.values for column in columns])
            matrix = matrix.T if in_rows else matrix  # as it stands in the file
            if (
                not problem.missing
                and min(matrix.shape) > 1
                and problem.shape in (matrix.shape, matrix.T.shape)
            ):
                matrix = matrix if matrix.shape == problem.shape else matrix.T
                return [at_given_points(matrix, problem, f"{grid.how}: a matrix", options)]
            columns = _chosen(columns, options.columns)
            doubt = (in_rows != wide) + 2 * (not any(column.heading for column in columns))
            for reading in _read_columns(columns, problem, options.unit):
                how = f"{grid.how}{notes}{', in rows' * in_rows}: {reading.layout}"
                readings.append(
                    reading._replace(
                        how=how, doubt=reading.doubt + doubt, caveat=reading.caveat or caveat
                    )
                )
        except UnreadableAnswer as error:
            errors.append(error)
        if errors and len(rows) > 5:
            break  # a long table that fails is not a short one lying on its side
    if not readings:
        raise errors[0]
    return readings


def _chosen(columns: list[Column], option: str | None) -> list[Column]:
    """Apply the option `columns`, which either picks headings or supplies them."""
    if option is None:
        return columns
    names = [name.strip() for name in re.split(r",(?![^(\[]*[)\]])", option)]
    by_heading = {"".join(column.heading.lower().split()): column for column in columns}
    picked = [by_heading.get("".join(name.lower().split())) for name in names]
    if None not in picked:
        return [column for column in picked if column]
    if len(names) != len(columns):
        raise UnreadableAnswer(
            f"the option columns has {len(names)} names for {len(columns)} columns; "
            "name each of them, with - for one to ignore"
        )
    return [column._replace(heading=name) for column, name in zip(columns, names, strict=True)]


def _read_columns(columns: list[Column], problem: Problem, unit: str | None) -> list[Reading]:
    """Every reading of the columns that their headings and the givens allow."""
    readings: list[Reading] = []
    errors = []
    for roles, doubt in layouts(columns, problem):
        try:
            readings += _read_layout(columns, roles, doubt, problem, unit)
        except UnreadableAnswer as error:
            errors.append((doubt, error))
    least, failure = min(errors, key=lambda pair: pair[0], default=(math.inf, None))
    if readings:
        # Where the likeliest layout fails, one that happens to work is only a guess.
        caveat = str(failure) if least < min(reading.doubt for reading in readings) else ""
        return [reading._replace(caveat=reading.caveat or caveat) for reading in readings]
    if failure:
        raise failure
    roles = [heading.role for heading in read_headings(columns, problem)]
    needed = [name for name in problem.missing if name not in roles]
    if all(role in VARIABLES for role in roles):
        raise UnreadableAnswer(f"it has no column of numbers beside {' and '.join(roles)}")
    if sum(role not in VARIABLES for role in roles) <= len(needed):
        raise UnreadableAnswer(
            f"it does not say at which {' and '.join(needed)} its values lie; "
            "give that too, or add a column for it"
        )
    if len(columns[0].values) == 1 and not any(roles) and not problem.missing:
        raise wrong_count(len(columns), math.prod(problem.shape))
    raise _which_columns(columns, problem)


def _which_columns(columns: list[Column], problem: Problem) -> AmbiguousAnswer:
    names = ", ".join(repr(column.heading[:100]) for column in columns[:40] if column.heading)
    return AmbiguousAnswer(
        f"it is ambiguous which of its {len(columns)} columns {f'({names}) ' if names else ''}"
        f"hold the {problem.quantity.title}",
        "columns",
        f'"{", ".join([*problem.missing, "-", "value"])}"',
    )


def _read_layout(
    columns: list[Column], roles: list[str], doubt: int, problem: Problem, unit: str | None
) -> Iterator[Reading]:
    by_role: dict[str, Column] = {}
    for role, column in zip(roles, columns, strict=True):
        if role in by_role and role not in (*VARIABLES, "ignored"):
            raise _which_columns(columns, problem)
        by_role.setdefault(role, column)
    by_role.pop("ignored", None)
    for part in {"real", "imaginary"} & by_role.keys():  # "Re, Im (mS)" gives the unit of both
        unit = in_base_unit(by_role[part], part, problem).unit or unit
    converted = {
        role: in_base_unit(column, role, problem, None if role in (*VARIABLES, "phase") else unit)
        for role, column in by_role.items()
    }
    caveat = max(column.caveat for column in converted.values())
    main = next(role for role in ("value", *PARTS) if role in by_role)
    names = [name for name in by_role if name in VARIABLES]
    answers = list(_values(converted, main, problem))
    for places in product(*(as_variable(by_role[name], name, problem) for name in names)):
        coordinates = {name: place.values for name, place in zip(names, places, strict=True)}
        try:
            located, order = locate(problem, coordinates, len(columns[0].values))
        except UnreadableAnswer:
            if any(place.doubt for place in places):
                continue
            raise
        for answer in answers:
            layout = answer.how + " against " * bool(places) + " and ".join(p.how for p in places)
            layout += ", other columns ignored" * ("ignored" in roles)
            yield Reading(
                located,
                answer.values[order],
                layout,
                doubt + answer.doubt + sum(place.doubt for place in places),
                in_decibels=_is_decibel(converted[main].unit)
                and problem.quantity.kind != "voltage",
                magnitudes=main == "magnitude" and "phase" not in roles,
                layout=layout,
                caveat=caveat,
            )


def _values(columns: dict[str, Converted], main: str, problem: Problem) -> Iterator[Choice]:
    """The answer from one column or two."""

    def real(role: str) -> np.ndarray:
        values = columns[role].values
        if role == "imaginary" and not np.nan_to_num(values.real).any():  # it has its j
            return values.imag + values.real
        if np.nan_to_num(values.imag).any():
            raise AmbiguousAnswer(
                f"a column taken for the {role} part is complex", "columns", _EXAMPLE
            )
        return values.real

    unit = columns[main].unit or BASE_UNITS[problem.quantity.kind]
    where = f" in {unit}" if unit else ""
    if "imaginary" in columns:
        values = real(main) * (main != "imaginary") + 0j
        values.imag = real("imaginary")
        has_j = np.nan_to_num(columns["imaginary"].values.imag).any()
        yield Choice(values, ("values" if has_j else "real and imaginary parts") + where)
    elif "phase" in columns:
        size, phase = real(main), real("phase")
        if main == "phase" or (size < 0).any():
            raise AmbiguousAnswer(
                "it has a phase, but no column of magnitudes", "columns", _EXAMPLE
            )
        # Without a unit, a column this narrow or this wide is hardly a phase.
        widest = 360 if problem.quantity.is_pattern else 90
        odd = not columns["phase"].unit and not 1 < np.nan_to_num(np.abs(phase)).max() <= widest
        for angle in as_angles(columns["phase"], "phase"):
            polar = size * np.exp(1j * angle.values)
            yield Choice(polar, f"magnitude{where} and {angle.how}", angle.doubt + odd)
    else:
        what = "magnitudes alone" if main == "magnitude" else "values"
        yield Choice(columns[main].values, what + where)
