"""From text to a grid of cells, and from a grid to the columns of numbers in it."""

import csv
import math
import re
from collections import Counter
from contextlib import suppress
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from .text import decimal_mark, plain, read_number
from .units import UnreadableAnswer

MAX_CELLS = 500_000

_COMMENT = re.compile(r"""\s*"?(#(?![A-Z/0]+[!?]|N/A|[,;\t])|%|!|//)+""")
_MISSING = re.compile(r"(?i)[-+]?nan([-+]nan[ij])?|n/?a|#[A-Z/0]+[!?]|#N/A|indeterminate")
_DIGITS = (
    r"(?:(?:\d[\d.,']*(?: \d{3}[\d.,]*)*|[.,]\d+)(?:[ed][-+]?\d+|\*\^-?\d+)?|inf(?:inity)?|nan)"
)
_IMAGINARY = rf"(?:{_DIGITS} ?\*?[ij]|[ij] ?\*?-?{_DIGITS})"
_NUMBER = re.compile(
    rf"(?i)(\(? ?[-+]? ?(?:{_IMAGINARY}(?: ?[-+] ?{_DIGITS})?"
    rf"|{_DIGITS}(?: ?[-+]{{1,2}} ?{_IMAGINARY}| ?[∠<] ?[-+]?{_DIGITS} ?(?:°|deg|rad)"
    r"| ?[*x] ?10\^[-+]?\d+)?) ?\)?) ?(°|[^\W\d_]{1,7}(?:/m)?)?"
)
_PLAIN_NUMBER = re.compile(r"-?\d{1,30}(\.\d{0,30})?([eE][-+]?\d{1,3})?")  # most cells, at speed
_BOOKKEEPING = re.compile(r"\([\d.,]+\)|[\d.,]+-")  # negative to an accountant, but not to all
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}


class Grid(NamedTuple):
    """Rows of cells, each a number or text."""

    rows: list[list[Any]]
    how: str  # for the verdict: what kind of file, and how it was split
    name: str = ""  # of the sheet or variable
    upright: bool = False  # whether the data are known to run down the columns


class Column(NamedTuple):
    """One run of numbers, with its heading and the unit written in each cell."""

    heading: str
    values: np.ndarray
    units: list[str]


def limit_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise UnreadableAnswer(f"it has more than the limit of {MAX_CELLS} cells")


def _is_number(cell: Any) -> bool:
    if not isinstance(cell, str):
        return True
    if _PLAIN_NUMBER.fullmatch(cell):
        return True
    if _BOOKKEEPING.fullmatch(cell):
        return False
    return 0 < len(cell) < 80 and bool(_NUMBER.fullmatch(cell) or _MISSING.fullmatch(cell))


def split_text(text: str, how: str) -> list[Grid]:
    """Split text at its separator. "1,5" on every line is split both ways, so there may be two."""
    limit_cells(len(text.split(None, MAX_CELLS)))
    limit_cells(max(map(text.count, ",;\t|\n\r")))
    if re.search(r"(?m)^ *1\.0+e[-+]\d+ \* *$", text):
        raise UnreadableAnswer("it has MATLAB's common scale factor; use writematrix instead")
    if re.fullmatch(r"(?s)\s*\[[^a-df-hk-z]*\]\s*", text):  # a Python or MATLAB literal
        text = re.sub(r"\][\s,]*\[|;", "\n", text.replace("\n", " "))
        text = re.sub(r"[\[\]]", "", text)
    text = re.sub(r"\( *([-+]?\d*\.[\deE+-]+) *, *([-+]?\d*\.[\deE+-]+) *\)", r"\1+\2j", text)
    lines = text.splitlines()
    # The middle of the file says most about the data; the top may be all titles.
    sample = [line for line in lines if line.strip() and not _COMMENT.match(line)]
    sample = [line[:2000] for line in sample[:: len(sample) // 50 + 1]]
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS}
    best = [separator for separator in scores if scores[separator] == max(scores.values())]
    return [
        Grid(
            [_split_line(line, separator) for line in lines],
            f"{how}, split at {_SEPARATORS[separator]}",
        )
        for separator in (best if best[0] == "," else best[:1])
    ]


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """How many lines it turns into rows of numbers; then, how few words it leaves among them."""
    whole, strays, used = 0, 0, separator == " "
    for line in lines:
        numbers = [_is_number(cell) for cell in _split(line, separator) if cell]
        if any(numbers):
            whole += all(numbers[1:-1])  # a label may stand at either end
            strays += numbers.count(False)
            used |= separator in line
    return (whole, -strays) if used else (-1, 0)


def _split_line(line: str, separator: str) -> list[str]:
    if not (comment := _COMMENT.match(line)):
        return _split(re.sub(r"\s(#|%|//)\s.*", "", line), separator)
    # numpy.savetxt writes the headings as a comment.
    cells = _split(line[comment.end() :], separator)
    if len(cells) == 1:
        cells = _split(cells[0].replace(",", " "), " ")
    is_note = "=" in line or ":" in line or any(map(_is_number, cells))
    return [] if is_note else ["#" + cell for cell in cells]


def _split(line: str, separator: str) -> list[str]:
    if separator != " ":
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            cells = line.split(separator)
        return [tidy(cell) for cell in cells]
    line = re.sub(r" ([-+]) (?=[ij]?[\d.])", r"\1", plain(line))
    cells = []
    for word in re.findall(r'"[^"]*"|\S+', line):
        is_unit = re.fullmatch(r"\(\D*\)|\[\D*\]|°|dBi?|deg|rad|[kMG]?Hz|.?[SVWΩ]|.?[oO]hms?", word)
        if cells and is_unit and (word[0] in "([" or _is_number(cells[-1])):
            cells[-1] += " " + word
        else:
            cells.append(tidy(word.strip('"')))
    return cells


def tidy(cell: str) -> str:
    return (cell.strip() if cell.isascii() else plain(cell)).strip("'")


def find_columns(rows: list[list[Any]], decimal: str | None, line: str) -> tuple[list[Column], str]:
    """The block of numbers in a grid, and its decimal mark. `line` is what to call a row.

    Titles and notes are passed over, but a damaged row of data is refused, not dropped.
    """
    found = [{place for place, cell in enumerate(row) if _is_datum(cell)} for row in rows]
    counts = Counter(place for places in found for place in places)
    if not counts:
        raise UnreadableAnswer("it holds no numbers")
    most = max(counts.values())
    places = sorted(place for place, count in counts.items() if count > most / 2)
    span = _span(rows, found, places)
    block = []
    for n in span:
        cells = _cells(rows[n], places)
        if found[n].isdisjoint(places) and (len(cells) > 1 or cells[0][:1] in ("", "#")):
            continue  # a blank row, a comment or the headings again
        for cell in cells:
            if cell != "" and not _is_number(cell):
                raise UnreadableAnswer(f"{cell[:40]!r} in {line} {n + 1} is not a number")
        block.append(cells)
    headings = _headings(rows[: span.start], places)
    by_column = list(zip(*block, strict=True))
    marks = [decimal] * len(places) if decimal else _marks(by_column)
    columns = []
    for heading, column, mark in zip(headings, by_column, marks, strict=True):
        values, units = zip(*(_read_cell(cell, mark) for cell in column), strict=True)
        columns.append(Column(heading, np.array(values, complex), list(units)))
    return columns, min(marks)


def _is_datum(cell: Any) -> bool:
    return _is_number(cell) or bool(_BOOKKEEPING.fullmatch(cell))


def _cells(row: list[Any], places: list[int]) -> list[Any]:
    return [row[place] if place < len(row) else "" for place in places]


def _span(rows: list[list[Any]], found: list[set[int]], places: list[int]) -> range:
    """The rows of data: from the first full one to the last, and any damaged ones beside them."""

    def is_damaged(n: int) -> bool:
        cells = _cells(rows[n], places)
        if len(rows[n]) <= places[-1] or found[n].isdisjoint(places):
            return False
        numeric = all(re.search(r"^$|\d$|^[-+.]?\d", str(cell)) for cell in cells)
        # "Homework 7, 2024" is a title, unless it stands under the headings.
        return numeric and (
            places[0] in found[n] or not cells[0] or any(_headings(rows[:n], places))
        )

    full = [n for n, held in enumerate(found) if held.issuperset(places)]
    if not full:
        raise UnreadableAnswer("its numbers do not line up in columns")
    start, stop = full[0], full[-1] + 1
    while start and is_damaged(start - 1):
        start -= 1
    while stop < len(rows) and places[0] in found[stop]:
        stop += 1
    return range(start, stop)


def _marks(columns: list[tuple[Any, ...]]) -> list[str]:
    """Each column's decimal mark: the one that the whole table agrees on, or else its own."""
    texts = [" ".join(cell for cell in column if isinstance(cell, str)) for column in columns]
    if not any("," in text for text in texts):
        return ["."] * len(texts)
    try:
        return [decimal_mark(texts)] * len(texts)
    except UnreadableAnswer:
        return [decimal_mark([text]) for text in texts]


def _headings(above: list[list[Any]], places: list[int]) -> list[str]:
    """The nearest row above the data that has a word for each column, with any row of units."""
    headings = [""] * len(places)
    for row in reversed(above[-20:]):
        words = [str(cell).lstrip("#") for cell in _cells(row, places)]
        if not any(re.search(r"[^\W\d]|°", word) for word in words):
            continue
        if len(places) > 2 and not words[-1] and all(words[:-1]):
            words = ["", *words[:-1]]  # R leaves out the heading of its index
        if not all(words[1:]) or any(word and _is_number(word) for word in words):
            break
        headings = [
            f"{word} {unit}".strip()[:60] for word, unit in zip(words, headings, strict=True)
        ]
        if not all(
            re.fullmatch(r"(?i)[(\[].*|°|deg\w*|rad\w*|db\w?|.?(hz|s|v|ohms?|Ω)|-?", w)
            for w in words
        ):
            break
    return headings


def _read_cell(cell: Any, mark: str) -> tuple[complex, str]:
    if not isinstance(cell, str):
        return cell, ""
    if mark == "." and _PLAIN_NUMBER.fullmatch(cell):
        return float(cell), ""
    if not cell or _MISSING.fullmatch(cell):
        return math.nan, ""
    match = _NUMBER.fullmatch(cell)
    assert match
    number, unit = match[1], match[2] or ""
    if mark == "." or "." not in number:
        with suppress(ValueError):  # Python reads most complex numbers, and far faster
            return complex(re.sub(r"[iI](?![nNtT])", "j", number).replace(mark, ".")), unit
    return read_number(number, "ratio", mark).value, unit


def transposed(rows: list[list[Any]]) -> list[list[Any]]:
    limit_cells(len(rows) * max(map(len, rows), default=0))
    return [list(column) for column in zip_longest(*rows, fillvalue="")]
