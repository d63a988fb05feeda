"""Who is in the class, from a list as a registrar, a learning platform or a person saves it."""

import csv
import hashlib
import io
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from .documents import read_document

MAX_STUDENTS = 10_000

# Headings, in lower case and without spaces or punctuation. The earlier is preferred.
_ID_HEADINGS = (
    "studentid|studentnumber|studentno|idnumber|sisuserid|matriculationnumber|matrikelnummer",
    "id|userid|netid|sid|uid",
    "username|login|sisloginid",
    "email|emailaddress|mail",
)
_NAME_HEADINGS = "names?|fullname|studentnames?|students?"
_FIRST_NAME_HEADINGS = "firstname|first|givennames?|forename|vorname|prénom"
_LAST_NAME_HEADINGS = "lastname|last|surname|familyname|nachname|nom"


@dataclass(frozen=True)
class Student:
    """`id` decides the student's numbers. In a roster of names alone, it is the name."""

    id: str
    name: str = ""

    @property
    def identity(self) -> str:
        return fold(self.id)

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name not in ("", self.id) else self.id

    @property
    def file_stem(self) -> str:
        """Safe on every system, and unlike any other student's whoever else is in the class."""
        stem = re.sub(r"[^\w-]+", "_", self.id).strip("_-")[:40]
        if stem == self.id:
            return stem
        return f"{stem or 'student'}-{hashlib.sha256(self.identity.encode()).hexdigest()[:6]}"


def tidy(text: str) -> str:
    visible = (c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cs"))
    return unicodedata.normalize("NFC", " ".join("".join(visible).replace("\u200b", "").split()))


def fold(text: str) -> str:
    """The same for all the ways of typing one id or name."""
    return unicodedata.normalize("NFKC", tidy(text)).casefold()


def read_roster(
    path: Path, id_column: str | None = None, encoding: str | None = None
) -> tuple[list[Student], str]:
    """The students, in the roster's order, and how it was read."""
    try:
        contents, how = _read(path, encoding)
        rows = _split(contents, id_column) if isinstance(contents, str) else contents
        numbered = [(n, [tidy(cell) for cell in row]) for n, row in enumerate(rows, 1)]
        numbered = [(n, row) for n, row in numbered if any(row)]
        students, columns = _students(numbered, id_column)
        _refuse_repeats(students)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"cannot read the roster {path}: {error}") from None
    if how == "Windows-1252":
        how += ", which is a guess: if names look wrong, give --encoding"
    return list(students.values()), f"{columns}; {how}"


def _read(path: Path, encoding: str | None) -> tuple[str | list[list[str]], str]:
    if encoding is None:
        return read_document(path)
    try:
        return path.read_text(encoding=encoding).lstrip("\ufeff"), encoding
    except LookupError:
        raise ValueError(f"encoding {encoding!r} is unknown; try cp1250 or gbk, say") from None


def _split(text: str, id_column: str | None) -> list[list[str]]:
    """Split at the separator that reveals a heading row, or else at one that every row has."""
    tables = [
        list(csv.reader(io.StringIO(text, newline=None), delimiter=mark, skipinitialspace=True))
        for mark in "\t;,|"
    ]

    def merit(rows: list[list[str]]) -> tuple[int, bool]:
        heading = _heading_row(rows, id_column)
        filled = [row for row in rows if "".join(row).strip() and not _is_comment(row)]
        return 0 if heading is None else len(rows[heading]), all(len(r) > 1 for r in filled)

    best = max(tables, key=merit)
    # Under a lone heading, "Doe, Jane" is one name.
    return tables[0] if merit(best)[0] == merit(tables[0])[0] == 1 else best


def _is_comment(row: list[str]) -> bool:
    return bool(row) and row[0].startswith(("#", "```"))


def _column(headings: list[str], pattern: str) -> int | None:
    words = (re.sub(r"[\W_]", "", fold(heading)) for heading in headings)
    return next((place for place, word in enumerate(words) if re.fullmatch(pattern, word)), None)


def _id_column(headings: list[str], chosen: str | None) -> int | None:
    patterns = _ID_HEADINGS if chosen is None else [re.sub(r"[\W_]", "", fold(chosen)) or "-"]
    places = (_column(headings, pattern) for pattern in patterns)
    return next((place for place in places if place is not None), None)


def _name_columns(headings: list[str]) -> list[int]:
    first, last, whole = (
        _column(headings, pattern)
        for pattern in (_FIRST_NAME_HEADINGS, _LAST_NAME_HEADINGS, _NAME_HEADINGS)
    )
    # Beside "First name", a column "Name" holds the surname.
    places = [first, last if last is not None else whole] if first is not None else [whole, last]
    return [place for place in places if place is not None][: 1 if first is None else 2]


def _heading_row(rows: list[list[str]], id_column: str | None) -> int | None:
    """Of the first rows, the one with the most known headings; titles may stand above it."""
    counts = [
        (_id_column(row, id_column) is not None) + (len(_name_columns(row)) if not id_column else 0)
        for row in rows[:20]
    ]
    if not any(counts):
        return None
    return max(range(len(counts)), key=lambda n: (counts[n], sum(map(bool, rows[n])), -n))


def _students(
    rows: list[tuple[int, list[str]]], id_column: str | None
) -> tuple[dict[int, Student], str]:
    """The students by the number of their row, and which columns were used."""
    top = _heading_row([row for _, row in rows], id_column)
    body = [(n, row) for n, row in rows[0 if top is None else top + 1 :] if not _is_comment(row)]
    if top is None:
        if id_column is not None:
            raise ValueError(f"no column is headed {id_column!r}")
        return _without_headings(body)
    headings = rows[top][1]
    id_place, name_places = _id_column(headings, id_column), _name_columns(headings)
    students = {}
    for n, row in body:
        if row == headings:  # two lists, one pasted under the other
            continue
        if any(row[len(headings) :]):
            raise ValueError(f"row {n} has more cells than the headings; quote a name with a comma")
        cells = row + [""] * len(headings)
        name = " ".join(filter(None, (cells[place] for place in name_places)))
        students[n] = Student(name if id_place is None else cells[id_place], name)
        if not students[n].id:
            missing = headings[name_places[0] if id_place is None else id_place]
            raise ValueError(f"row {n} has nothing under {missing!r}; fill it in or delete the row")
    if id_place is None:
        return students, "no column of ids, so the names decide the numbers"
    return students, f"ids from the column {headings[id_place]!r}"


def _without_headings(rows: list[tuple[int, list[str]]]) -> tuple[dict[int, Student], str]:
    cells = {n: list(filter(None, row)) for n, row in rows}
    if all(len(row) == 1 for row in cells.values()):
        return {n: Student(row[0]) for n, row in cells.items()}, "no headings, a student a line"
    firsts = [row[0] for row in cells.values()]
    # Row numbers would pass for ids, and change as soon as a student is put in between.
    is_count = firsts == [str(int(firsts[0] != "0") + n) for n in range(len(firsts))]
    if is_count or not all(re.search(r"[\d@]", first) for first in firsts):
        raise ValueError(
            "it is not clear which column tells the students apart; head it `id` or `name`, "
            "or name its heading with --id-column"
        )
    students = {n: Student(row[0], " ".join(row[1:])) for n, row in cells.items()}
    return students, "no headings, ids from the first column"


def _refuse_repeats(students: dict[int, Student]) -> None:
    if not 0 < len(students) <= MAX_STUDENTS:
        raise ValueError(f"it lists {len(students)} students; from 1 to {MAX_STUDENTS} are allowed")
    seen: dict[str, int] = {}
    for n, student in students.items():
        if re.fullmatch(r"\d[.,]\d+[eE]\+\d+", student.id):
            raise ValueError(
                f"a spreadsheet has rounded the id in row {n} to {student.id}; "
                "format the column as text and save it again"
            )
        if (first := seen.setdefault(student.identity, n)) != n:
            raise ValueError(
                f"rows {first} and {n} are both {student.id!r}; give each student an id of their "
                "own, in a column headed `id`"
            )
