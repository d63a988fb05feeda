"""Every form that an answer can take, turned into readings."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from slotlib.constants import C0

from ..problem import AmbiguousAnswer, Problem, Reading, UnreadableAnswer, main_component
from . import files, functions
from .cells import has_digit, is_number
from .givens import electrical_units
from .headings import names_the_whole
from .objects import as_grids, named_cells
from .printouts import text_grids
from .tables import Options, at_given_points, read_grids
from .text import Number, read_number
from .touchstone import read_touchstone

_FILE_NAME = re.compile(r"(?i).*\.(csv|tsv|txt|dat|json|xlsx?|mat|np[yz]|s\dp)")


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


class IncompleteProblem(ValueError):
    """One number was given, and the problem does not say at which point."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(f"{problem.quantity.name} also needs {' and '.join(problem.missing)}")


def read_answer(answer: Any, problem: Problem, options: Options) -> list[Reading]:
    """The ways in which the answer can be taken; never none."""
    if isinstance(answer, str):
        answer = _text_or_path(answer, problem)
    if isinstance(answer, Text):
        files.limit_bytes(len(answer.text))
        return _from_typed(answer.text, problem, options)
    if isinstance(answer, os.PathLike | Upload):
        name = answer.name if isinstance(answer, Upload) else Path(answer).name
        return _about(repr(name), lambda: _from_file(name, _contents(answer), problem, options))
    if callable(answer):
        trial = functions.with_trial_points(problem)
        cells = functions.call(answer, trial, problem.missing, lambda r: _component(r, problem))
        return [at_given_points(cells, trial, "a function", options)]
    return _about("the answer", lambda: _from_object(_component(answer, problem), problem, options))


def _about(what: str, read: Callable[[], list[Reading]]) -> list[Reading]:
    """Say what was being read, in each refusal and caveat."""
    try:
        return [r._replace(caveat=r.caveat and f"cannot read {what}: {r.caveat}") for r in read()]
    except UnreadableAnswer as error:
        message, *advice = error.args
        raise type(error)(f"cannot read {what}: {message}", *advice) from error.__cause__


def _text_or_path(text: str, problem: Problem) -> Text | Path:
    try:
        _typed_number(text, problem)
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


def _typed_number(text: str, problem: Problem, decimal: str | None = None) -> Number:
    kind = problem.quantity.kind
    return read_number(text, kind, decimal, electrical_units(kind, problem.givens.get("frequency")))


def _one_number(text: str, how: str, problem: Problem, options: Options) -> Reading:
    value, unit = _typed_number(text, problem, options.decimal)
    if unit:
        reading = Reading(problem, np.array([value]), how, 0, "db" in unit.lower())
        scale_free = electrical_units(problem.quantity.kind, C0)
        if "frequency" in problem.assumed and scale_free and unit.lower() not in scale_free:
            return reading._replace(
                caveat=f"an answer in {unit} needs the frequency; or give it in mS/λ"
            )
        return reading
    return at_given_points(np.array(value), problem, how, options)


def _from_typed(text: str, problem: Problem, options: Options) -> list[Reading]:
    if sum(map(has_digit, text[:5000].splitlines())) < 2:
        if not problem.missing and not problem.swept:
            return [_one_number(text, "typed text", problem, options)]
        if problem.missing and not re.search(r"[\[{]", text):
            raise IncompleteProblem(problem)
    return _about(repr(text[:40]), lambda: _from_text(text, "typed text", problem, options))


def _from_file(name: str, data: bytes, problem: Problem, options: Options) -> list[Reading]:
    contents = files.read_file(name, data)
    if isinstance(contents, list):
        return read_grids(contents, problem, options)
    text, encoding = contents
    return _from_text(text, f"{encoding} text", problem, options, name)


def _from_text(
    text: str, how: str, problem: Problem, options: Options, name: str = ""
) -> list[Reading]:
    if network := read_touchstone(name, text, problem.quantity.kind):
        readings = read_grids([network], problem, options)
        with suppress(UnreadableAnswer):
            readings += (
                read_grids(text_grids(text, how), problem, options) if network.caveat else []
            )
        return readings
    if problem.missing or problem.swept or len(text) > 5000:
        return read_grids(text_grids(text, how), problem, options)
    # One number may be written in ways that no cell is, by itself or after some working.
    lines = [line for line in text.splitlines() if line.strip()]
    numeric = [n for n, x in enumerate(lines) if has_digit(x) and x.lstrip()[0] not in "#%"]
    last, heading = (lines[numeric[-1]], ["", *lines][numeric[-1]]) if numeric else ("", "")
    if len(numeric) == 1 and not re.search(r"[,;\t]", heading):
        label = "" if "=" in last or not heading else heading.strip("#%=: ") + " = "
        try:
            return [_one_number(label + last, how, problem, options)]
        except UnreadableAnswer as error:
            if isinstance(error, AmbiguousAnswer) or not re.search(r"[,;\t]|\d +[-\d]", last):
                raise
    final = []
    if "=" in last:
        with suppress(UnreadableAnswer):
            final = [_one_number(last, f"{how}, its last line", problem, options)]
    is_answer = names_the_whole(last.partition("=")[0], problem.quantity)
    try:
        readings = read_grids(text_grids(text, how), problem, options)
    except UnreadableAnswer as error:
        if not final:
            raise
        return [final[0]._replace(caveat="" if is_answer else str(error))]
    return final if final and is_answer and readings[0].values.size == 1 else readings


def _from_object(answer: Any, problem: Problem, options: Options) -> list[Reading]:
    named = list(named_cells(answer))
    if not any(cell != "" and is_number(cell) for _, cells in named for cell in cells.flat):
        raise UnreadableAnswer(f"{answer!r:.60} is not a number, text, array, function or file")
    (name, cells), *others = named
    if not name and not others:
        if problem.missing and cells.size == 1:
            raise IncompleteProblem(problem)
        if not problem.missing and cells.squeeze().shape == tuple(
            n for n in problem.shape if n > 1
        ):
            how = "an array" if cells.size > 1 else "a number"
            return [at_given_points(cells, problem, how, options)]
    return read_grids(
        as_grids(named, "named arrays" if name or others else "an array"), problem, options
    )
