"""Every form that an answer can take, turned into readings."""

import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..problem import Problem, main_component
from . import files, functions
from .grids import Column, Grid, find_columns, limit_cells, split_text, transposed
from .headings import in_base_unit
from .tables import Reading, table_readings
from .text import read_number
from .units import UnreadableAnswer

_FILE_NAME = re.compile(r"(?i).*\.(csv|tsv|txt|dat|xlsx?|mat|np[yz]|s1p)")


@dataclass(frozen=True)
class Text:
    """An answer that is only ever read as text, never as the name of a file.

    Use it for whatever someone else typed.
    """

    text: str


@dataclass(frozen=True)
class Upload:
    """A file held in memory: its name, and its contents as bytes."""

    name: str
    data: bytes = field(repr=False)


class Options(NamedTuple):
    """The options of `check` that settle how an answer is read."""

    unit: str | None = None
    decimal: str | None = None
    columns: str | None = None
    sheet: str | None = None


def read_answer(answer: Any, problem: Problem, options: Options) -> list[Reading]:
    """The ways in which the answer can be taken; never none."""
    if isinstance(answer, str):
        answer = _text_or_path(answer, problem)
    if isinstance(answer, Text):
        return _from_text(answer.text, problem, options)
    if isinstance(answer, os.PathLike | Upload):
        name = answer.name if isinstance(answer, Upload) else Path(answer).name
        try:
            return _from_file(name, _contents(answer), problem, options)
        except UnreadableAnswer as error:
            raise UnreadableAnswer(f"cannot read {name!r}: {error}") from error.__cause__
    if callable(answer):
        trial = functions.with_trial_points(problem)
        values = functions.call(answer, trial, problem.missing, lambda r: _component(r, problem))
        return [_whole(values, trial, "a function", options)]
    try:
        return _from_object(_component(answer, problem), problem, options)
    except UnreadableAnswer as error:
        raise UnreadableAnswer(f"cannot read the answer: {error}") from None


def _text_or_path(text: str, problem: Problem) -> Text | Path:
    try:
        read_number(text, problem.quantity.kind)
    except UnreadableAnswer:
        name = os.path.expanduser(text.strip().strip('"')) if "\0" not in text else ""
        if len(name) < 4096 and (os.path.exists(name) or _FILE_NAME.fullmatch(name)):
            return Path(name)
    return Text(text)


def _contents(file: os.PathLike[str] | Upload) -> bytes:
    if isinstance(file, Upload):
        return bytes(file.data)
    if os.path.isdir(file):
        raise UnreadableAnswer("it is a folder")
    try:
        with open(file, "rb") as stream:
            return stream.read(files.MAX_BYTES + 1)
    except OSError as error:
        raise UnreadableAnswer(f"{error.strerror}: {os.path.abspath(file)}") from None


def _component(answer: Any, problem: Problem) -> Any:
    """Of a pair of field components, the one that was asked for."""
    name = problem.quantity.name
    if name in getattr(answer, "_fields", ()):
        return getattr(answer, name)
    if name == "spectrum" and getattr(answer, "_fields", None) == ("e_z", "e_phi"):
        # The other component should vanish; adding its size lets it count against the answer.
        return main_component(problem.slot, answer) + abs(
            main_component(problem.slot, answer[::-1])
        )
    return answer


def _is_single(problem: Problem) -> bool:
    return not problem.missing and not problem.swept


def _whole(values: Any, problem: Problem, how: str, options: Options) -> Reading:
    """A reading of values that lie exactly at the problem's points."""
    flat = np.asarray(values, complex).ravel()
    flat, unit = in_base_unit(Column("", flat, [""] * flat.size), "value", problem, options.unit)
    return Reading(
        problem, flat, how + (f" in {unit}" if unit else ""), 0, "db" in (unit or "").lower()
    )


def _typed(text: str, problem: Problem, options: Options) -> Reading:
    value, unit = read_number(text, problem.quantity.kind, options.decimal)
    if unit:
        return Reading(problem, np.array([value]), "typed text", 0, "db" in unit.lower())
    return _whole(value, problem, "typed text", options)


def _from_text(text: str, problem: Problem, options: Options) -> list[Reading]:
    files.limit_bytes(len(text))
    is_table = len(re.findall(r"(?m)^\W*\d", text[:1000])) > 1 and not re.search(
        r"\*\s*\n", text[:1000]
    )
    if _is_single(problem) and not is_table:
        return [_typed(text, problem, options)]
    if problem.missing and not is_table and "[" not in text:
        raise _incomplete(problem)
    try:
        return _from_grids(split_text(text, "typed text"), problem, options)
    except UnreadableAnswer as error:
        raise UnreadableAnswer(f"cannot read {text[:40]!r}: {error}") from None


def _incomplete(problem: Problem) -> ValueError:
    return ValueError(f"{problem.quantity.name} also needs {' and '.join(problem.missing)}")


def _from_file(name: str, data: bytes, problem: Problem, options: Options) -> list[Reading]:
    contents = files.read_file(name, data, problem.quantity.kind)
    if isinstance(contents, list):
        return _from_grids(contents, problem, options)
    text, encoding = contents
    # A file may hold one typed number: by itself, or as the only equation among some notes.
    lines = [line for line in text[:5000].splitlines() if re.match(r"\s*[^\s#%]", line)]
    typed = lines if len(lines) == 1 else [line for line in lines[-1:] if "=" in line]
    if _is_single(problem) and typed and len(text) < 5000:
        try:
            return [_typed(typed[0], problem, options)]
        except UnreadableAnswer as error:
            if "ambiguous" in str(error) or not re.search(r"[,;\t]|\d +[-\d]", typed[0]):
                raise
    return _from_grids(split_text(text, f"{encoding} text"), problem, options)


def _from_object(answer: Any, problem: Problem, options: Options) -> list[Reading]:
    if hasattr(answer, "keys") and not hasattr(answer, "dtype"):  # a dict or a data frame
        return _from_grids(files.array_grids(dict(answer), "named arrays"), problem, options)
    if hasattr(answer, "magnitude") and hasattr(answer, "units"):  # Pint's
        answer, options = answer.magnitude, options._replace(unit=f"{answer.units:~}" or None)
    try:
        array = np.ma.filled(answer, math.nan) if np.ma.is_masked(answer) else np.asarray(answer)
        limit_cells(array.size)
        if array.dtype.kind == "O" and answer is not None:  # SymPy, mpmath, Fraction
            array = array.astype(complex)
    except UnreadableAnswer:
        raise
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(None)
    if not array.size or (array.dtype.kind not in "iufcU" and not array.dtype.names):
        raise UnreadableAnswer(f"{answer!r:.60} is not a number, text, array, function or file")
    if problem.missing and array.size == 1:
        raise _incomplete(problem)
    if (
        not problem.missing
        and array.dtype.kind in "iufc"
        and array.squeeze().shape == tuple(n for n in problem.shape if n > 1)
    ):
        return [_whole(array, problem, "an array" if array.size > 1 else "a number", options)]
    return _from_grids(files.array_grids({"": array}, "an array"), problem, options)


def _from_grids(grids: list[Grid], problem: Problem, options: Options) -> list[Reading]:
    names = list(dict.fromkeys(grid.name for grid in grids))
    if options.sheet is not None:
        grids = [
            g
            for g in grids
            if options.sheet.lower() in [g.name.lower(), *g.name.lower().split(", ")]
        ]
        if not grids:
            raise UnreadableAnswer(f"it has no sheet or variable {options.sheet!r}, only {names}")
    found: dict[str, list[Reading]] = {}
    errors = []
    for grid in sorted(grids, key=lambda grid: -sum(map(len, grid.rows))):
        try:
            readings = _from_grid(grid, problem, options)
            found.setdefault(grid.name, []).extend(readings)
        except UnreadableAnswer as error:
            errors.append(error)
    # A sheet of notes, or a handful of scalars, does not compete with a curve.
    curves = {name: some for name, some in found.items() if some[0].values.size > 3}
    found = curves or found
    if len(found) > 1:
        raise UnreadableAnswer(
            f"it is ambiguous which of {list(found)} is the answer; choose with the option sheet"
        )
    if not found:
        raise errors[0] if errors else UnreadableAnswer("it holds no numbers")
    return found.popitem()[1]


def _from_grid(grid: Grid, problem: Problem, options: Options) -> list[Reading]:
    """Read a grid down its columns and along its rows; the longer run is the likelier."""
    height = sum(any(cell != "" for cell in row) for row in grid.rows)
    width = max((sum(cell != "" for cell in row) for row in grid.rows), default=0)
    wide = width > height and not grid.upright
    readings, errors = [], []
    for in_rows in (wide, not wide)[: 1 if grid.upright or max(width, height) > 40 else 2]:
        try:
            rows = transposed(grid.rows) if in_rows else grid.rows
            columns, mark = find_columns(rows, options.decimal, "column" if in_rows else "row")
            how = f"{grid.how}{', decimal commas' * (mark == ',')}{', in rows' * in_rows}"
            matrix = np.column_stack([column.values for column in columns])
            if not problem.missing and min(matrix.shape) > 1:
                matrix = matrix.T if in_rows else matrix  # as it stands in the file
                if problem.shape in (matrix.shape, matrix.T.shape):
                    matrix = matrix if matrix.shape == problem.shape else matrix.T
                    return [_whole(matrix, problem, f"{grid.how}: a matrix", options)]
            columns = _chosen(columns, options.columns)
            labelled = any(column.heading for column in columns)
            for reading in table_readings(columns, problem, options.unit):
                doubt = reading.doubt + (in_rows != wide) + 2 * (not labelled)
                readings.append(reading._replace(how=f"{how}: {reading.how}", doubt=doubt))
        except UnreadableAnswer as error:
            errors.append(error)
        if errors and max(width, height) > 5:
            break  # a long table that fails is not a short one lying on its side
    if not readings:
        raise errors[0]
    return readings


def _chosen(columns: list[Column], option: str | None) -> list[Column]:
    """Apply the option `columns`, which either picks headings or supplies them."""
    if option is None:
        return columns
    names = [name.strip() for name in option.split(",")]
    by_heading = {column.heading.lower(): column for column in columns}
    if all(name.lower() in by_heading for name in names):
        return [by_heading[name.lower()] for name in names]
    if len(names) != len(columns):
        raise UnreadableAnswer(
            f"the option columns has {len(names)} names for {len(columns)} columns; "
            "name each of them, with - for one to ignore"
        )
    return [column._replace(heading=name) for column, name in zip(columns, names, strict=True)]
