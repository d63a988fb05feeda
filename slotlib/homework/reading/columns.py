"""From a grid of cells to the columns of numbers in it, with their headings."""

import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from ..problem import UnreadableAnswer
from .cells import BOOKKEEPING, UNIT, has_digit, is_number, read_cell
from .text import decimal_mark

_RUN_OF_NUMBERS = re.compile(r"[-+.]?\d[-+.,;\deEijO\s]*")
_PREFIXED = re.compile(r"\b([muμ][SVW]|k(Ω|[oO]hms?))\b")
_SUMMARY = re.compile(r"(?i)(max|min|mean|av|sum|total|peak)\D*")


class Column(NamedTuple):
    """One run of numbers, with its heading and the unit written in each cell."""

    heading: str
    values: np.ndarray
    units: list[str]

    @classmethod
    def of(cls, cells: Any, heading: str = "", mark: str = ".") -> "Column":
        values, units = zip(*(read_cell(cell, mark) for cell in cells), strict=True)
        return cls(heading, np.array(values, complex), list(units))


class Table(NamedTuple):
    columns: list[Column]
    notes: str  # for the verdict: decimal commas, and the rows that were passed over
    caveat: str


def find_table(rows: list[list[Any]], decimal: str | None, line: str) -> Table:
    """The block of numbers in a grid. `line` is what to call a row.

    Titles and columns of words are passed over, but a damaged row of data is refused.
    """
    found = [{place for place, cell in enumerate(row) if _is_datum(cell)} for row in rows]
    counts = Counter(place for places in found for place in places)
    if not counts:
        raise UnreadableAnswer("it holds no numbers")
    most = max(counts.values())
    places = sorted(place for place, count in counts.items() if count > most / 2)
    span = _span(rows, found, places)
    block, passed, caveat = [], [], ""
    for n, row in enumerate(rows[span.start :], span.start):
        cells = _cells(row, places)
        words = [cell for cell in cells if not is_number(cell)]
        # Under the table too, a row that has hardly anything but numbers was meant as data.
        is_data = (n in span and (len(found[n]) > 1 or not found[n].isdisjoint(places))) or (
            not _SUMMARY.fullmatch(str(cells[0]))
            and any(words)
            and (2 * len(words) < len(cells) or _RUN_OF_NUMBERS.fullmatch("".join(words)))
        )
        if not is_data:
            passed += [n + 1] * (any(map(has_digit, cells)) or (n in span and any(cells)))
        elif any(words):
            raise UnreadableAnswer(f"{max(words)[:40]!r} in {line} {n + 1} is not a number")
        else:
            block.append(row)
            caveat = caveat or f"{line} {n + 1} has a gap" * bool(words)
    by_place = list(zip(*(_cells(row, places) for row in block), strict=True))
    marks = [decimal] * len(places) if decimal else _marks(by_place)
    headings = _headings(rows[: span.start], places)
    headings = headings if any(headings) else _labels(block, places)
    above = " ".join(str(cell) for row in rows[: span.start][-20:] for cell in row[:200])
    if (unit := _PREFIXED.search(above)) and not _PREFIXED.search(str([headings, by_place])):
        caveat = f"{unit[0]!r} stands above the table, but in no column's heading; put it there"
    columns = list(map(Column.of, by_place, headings, marks))
    notes = ", decimal commas" * ("," in marks)
    if passed:
        notes += f", without {line} {', '.join(map(str, passed[:5]))}{', …' * (len(passed) > 5)}"
    for place in {place + step for place in places for step in (-1, 1)} - {-1, *places}:
        cells = [str(row[place]) for row in block if place < len(row)]
        cells = [cell for cell in cells if re.match(r"[-+.(]?\d", cell)]
        if len(set(cells)) > 1 or any(map(is_number, cells)):
            caveat = (
                f"{cells[0]!r:.40} and the like were passed over, not being a full run of numbers"
            )
    return Table(columns, notes, caveat)


def _is_datum(cell: Any) -> bool:
    return is_number(cell) or bool(BOOKKEEPING.fullmatch(cell))


def _cells(row: list[Any], places: Any) -> list[Any]:
    return [row[place] if place < len(row) else "" for place in places]


def _span(rows: list[list[Any]], found: list[set[int]], places: list[int]) -> range:
    """The rows of data: from the first full one to the last, and any damaged ones beside them."""

    def is_damaged(n: int) -> bool:
        words = _cells(rows[n], [place for place in places if place not in found[n]])
        if len(words) == len(places) or any(map(_SUMMARY.fullmatch, words)):
            return False
        mostly_numbers = 2 * len(words) < len(places)
        return mostly_numbers or all(re.search(r"^\W*$|\d$|^[-+.]?\d", word) for word in words)

    full = [n for n, held in enumerate(found) if held.issuperset(places)]
    if not full:
        raise UnreadableAnswer("its numbers do not line up in columns")
    start, stop = full[0], full[-1] + 1
    while start and len(rows[start - 1]) > places[-1] and is_damaged(start - 1):
        # "Homework 7, 2024" is a title, unless it stands under the headings.
        opens_as_data = places[0] in found[start - 1] or not rows[start - 1][places[0]]
        if not (opens_as_data or any(_headings(rows[: start - 1], places))):
            break
        start -= 1
    while stop < len(rows) and (places[0] in found[stop] or is_damaged(stop)):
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


def _labels(block: list[list[Any]], places: list[int]) -> list[str]:
    """The words before each number, if every row repeats them, as in "f = 3 GHz: Z = 50"."""
    labels = []
    for after, place in zip([-1, *places], [*places, None], strict=True):
        words = {" ".join(map(str, row[after + 1 : place])).strip() for row in block}
        labels.append(words.pop() if len(words) == 1 else "")
    *labels, last, unit = labels
    return [*labels, f"{last} [{unit}]".strip() if unit else last]


def _headings(above: list[list[Any]], places: list[int]) -> list[str]:
    """The nearest row above the data that has a word for each column, with any row of units."""
    headings, corner = [""] * len(places), ""
    for row in reversed(above[-20:]):
        words = [str(cell).lstrip("#") for cell in _cells(row, places)]
        if not any(re.search(r"[^\W\d_]|°", word) for word in words):
            continue
        if len(places) > 2 and len(row) <= places[-1] and all(words[:-1]):
            words = ["", *words[:-1]]  # R leaves out the heading of its index
        if len(places) > 1 and not corner and not any(words[1:]):
            corner = words[0]  # pandas prints it on a line of its own
            continue
        if words.count("") > 1 or any(word and is_number(word) for word in words):
            break
        words[0] = words[0] or corner
        headings = [f"{word} {unit}".strip() for word, unit in zip(words, headings, strict=True)]
        if not all(re.fullmatch(rf"[(\[].*|{UNIT}|-?", word) for word in words):
            break
    return headings
