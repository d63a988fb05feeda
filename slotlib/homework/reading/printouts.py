"""What programs print, as named variables.

Lists and Octave's saved text are first rewritten the way MATLAB displays a variable: ``name =``,
then its rows. One loop then reads that display. Text that has no such marks is one table.
"""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..problem import UnreadableAnswer
from .cells import Grid, has_digit, is_number, limit_cells, read_cell, scan, split_lines
from .objects import as_grids, named_cells

_NAME = r"([^\W\d][\w.]{0,60}(?: ?[(\[][^\W\d][\w/]{0,12}[)\]])?)"
_FLOAT = r"[-+]?(?:[\d.]+(?:[eEdD][-+]?\d+)?|NaN|Inf)"
_FLAT = r"[\[{][^\[\]{}]*[\]}]"
_LIST = re.compile(
    rf"(?:\b{_NAME}[\"']? *[=:]\s*)?(?<![\w)])({_FLAT}|[\[{{](?:[\s,]*{_FLAT})+[\s,]*[\]}}])"
)
_NOISE = re.compile(
    r"(?m)^ *(>>|octave:\d+>|julia>|In ?\[\d+\]:).*|^Out\[\d+\][=:]"  # prompts
    r"|\b(np\.\w+|array|matrix)(?=\()|\b(Complex|Float|Int)\w*(?=\[)|`[\d.]*(?=[\s,}*])"  # types
    r"|^(Name: .*)?dtype: .*|, *(dtype|shape)=(\w+|\(.*?\))|^\[\d+ rows x .*|^Elapsed time .*"
)
_LEFT_OUT = re.compile(r"[\d.\]jm],?\s+(\.{2,3}|[…⋮]),?\s[\s.⋮\[]{0,200}[-+(]?\d")
_LABEL = re.compile(
    r"\s*(?:((?:[^\d=:,;#%\t]|(?<=\w)\d)*?) *[=:]\s*(.*?);?|\d+(?:-element|×\d+) .*:)\s*"
)
_FACTOR = re.compile(rf"\s*(?:({_FLOAT})\s+\*|Common scale factor is ({_FLOAT}))\s*")
_COLUMNS = re.compile(r"\s*Columns? (\d+)(?: (?:through|to|and) \d+)?:?\s*")


@dataclass
class _Variable:
    name: str
    start: int = 0  # the line before its first
    factor: float = 1
    pieces: list[list[str]] = field(default_factory=lambda: [[]])  # lines, to go side by side

    @property
    def is_empty(self) -> bool:
        return not any(has_digit(line) for lines in self.pieces for line in lines)


def text_grids(text: str, how: str) -> list[Grid]:
    """The tables in a text. Its vectors of one length make one table, under their names."""
    limit_cells(len(text.split(None, 10**6)))
    limit_cells(max(map(text.count, ",;\t|\n\r")))
    with suppress(json.JSONDecodeError, RecursionError):
        return as_grids(named_cells(json.loads(text)), f"{how}, JSON")
    text = _NOISE.sub("", "\n".join(line.rstrip(" ") for line in text.splitlines()))
    if _LEFT_OUT.search(text):
        raise UnreadableAnswer("it was printed with ... in place of some values; print them all")
    variables = _displayed(_LIST.sub(_list_as_display, _saved_as_display(text)))
    grids, named = [], []
    for variable in variables:
        name, lines = variable.name, variable.pieces[0]
        if variable.factor != 1 or len(variable.pieces) > 1:
            named.append((name, _joined(variable)))
        elif (name or len(variables) > 1) and (cells := _if_vector(lines)):
            named.append((name, np.array(cells, object)))
        else:
            name = name or f"line {variable.start + 1}" * (len(variables) > 1)
            where = f"{how}, {name}" if name else how
            for grid in split_lines(lines, where):  # its rows keep the numbers of their lines
                grids.append(grid._replace(name=name, rows=[[]] * variable.start + grid.rows))
    return grids + as_grids(named, how)


def _saved_as_display(text: str) -> str:
    def steps(match: re.Match[str]) -> str:
        start, stop, step = map(float, match.groups())
        limit_cells(count := (stop - start) / step + 1 + 1e-9 if step else 0)
        return " ".join(str(start + n * step) for n in range(int(count) if count > 0 else 0))

    is_saved = "# name: " in text and "# type: " in text
    if is_saved:
        text = re.sub(r"(?s)# type: (\w*string|function|cell).*?(?=# name: |\Z)", "", text)
        text = re.sub(
            r"# base, limit, increment\n" + " ".join([r"(-?\d[\d.]*(?:e.\d+)?)"] * 3), steps, text
        )
        text = re.sub(r"(?m)^# name: (.*)", r"\1 =", text)
        text = re.sub(r"(?m)^# ndims.*\n.*|^#.*", "", text)
    # Octave, C++ and Fortran write a complex number as (re,im). Python's pairs have a space.
    return re.sub(
        rf"(?<!\w)\( *({_FLOAT})(?:,| +, *|,  +)({_FLOAT}) *\)",
        lambda m: f"{m[1]}+{m[2]}j".replace("+-", "-") if is_saved or "." in m[0] else m[0],
        text,
    )


def _list_as_display(match: re.Match[str]) -> str:
    name, body = match[1] or "", match[2]
    before = match.string[max(match.start() - 200, 0) : match.start()]
    in_a_row = not name and has_digit(re.split(r"[\n\]}]", before)[-1])
    is_note = re.search(r"[#%!].*\Z", before)
    if in_a_row or is_note or sum(map(is_number, scan(body[:300].replace(",", " ")))) < 2:
        return match[0]
    # A line break ends a row only in a matrix that was typed: elsewhere the line was full.
    if re.search(r".{50}|[-+,] *\n|.[\[{]", body):
        body = body.replace("\n", " ")
    body = re.sub(r"\(([^(),]*)\)", r"\1", body)
    rows = re.split(r"[\[\]{}();\n]|,(?= *[-\d.]+:)", body)
    return (
        f"\n{name} =\n" + "\n".join(r.replace(",", " ; ") for r in rows if has_digit(r)) + "\n=\n"
    )


def _displayed(text: str) -> list[_Variable]:
    variables = [_Variable("")]
    scalars: dict[str, _Variable] = {}  # a loop prints one name many times, which makes a vector
    for count, line in enumerate(text.split("\n"), 1):
        label, factor, columns = (
            pattern.fullmatch(line) if len(line) < 200 else None
            for pattern in (_LABEL, _FACTOR, _COLUMNS)
        )
        if (factor or (columns and columns[1] == "1")) and not variables[-1].is_empty:
            variables.append(_Variable("", count))
        if label and not label[2]:
            variables.append(_Variable(label[1] or "", count))
        elif label and label[1] and is_number(label[2]):
            scalars.setdefault(label[1], _Variable(label[1])).pieces[0].append(label[2])
            variables.append(_Variable("", count))
        elif factor:
            variables[-1].factor = read_cell(factor[1] or factor[2])[0].real
        elif columns:
            variables[-1].pieces.append([])
        else:
            variables[-1].pieces[-1].append(line)
    return [variable for variable in (*variables, *scalars.values()) if not variable.is_empty]


def _numeric_rows(lines: list[str]) -> list[list[str]]:
    return [cells for cells in map(scan, lines) if cells and all(map(is_number, cells))]


def _if_vector(lines: list[str]) -> list[str]:
    """Its cells, if it is one row or one column of numbers, with no heading."""
    rows = _numeric_rows(lines)
    is_vector = len(rows) == 1 or all(len(row) == 1 for row in rows)
    first = next(scan(line) for line in lines if has_digit(line))
    is_whole = len(rows) == sum(map(bool, map(scan, lines))) or rows == [first]
    return [cell for row in rows for cell in row] if is_vector and is_whole else []


def _joined(variable: _Variable) -> Any:
    pieces = [rows for rows in map(_numeric_rows, variable.pieces) if rows]
    try:
        matrix = np.hstack([[[read_cell(c)[0] for c in row] for row in rows] for rows in pieces])
    except ValueError:
        raise UnreadableAnswer(
            f"the rows printed after line {variable.start} differ in length; some are cut short"
        ) from None
    return variable.factor * matrix
