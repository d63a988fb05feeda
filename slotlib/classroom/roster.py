"""Who is in the class, from a list as a registrar, a learning platform or a person saves it."""

import codecs
import csv
import hashlib
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .documents import limited, read_document, tidy

MAX_STUDENTS = 10_000

# Headings, in lower case and without spaces or punctuation. The earlier is preferred.
_ID_HEADINGS = (
    "studentid|studentnumber|studentno|idnumber|sisuserid|matriculationnumber|matrikelnummer"
    "|orgdefinedid",
    "id|userid|netid|sid|uid",
    "username|login|sisloginid",
    "email|emailaddress|mail|emailadresse",
    "identifier",
)
_NAME_HEADINGS = "names?|fullname|studentnames?|students?"
_FIRST_NAME_HEADINGS = "firstname|first|givennames?|forename|vorname|prénom"
_LAST_NAME_HEADINGS = "lastname|last|surname|familyname|nachname|nom"
_TEST_STUDENT = "studenttest|teststudent"  # Canvas's, which has no SIS id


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


@dataclass
class Roster:
    """A table as it was saved, and the students in it by the index of their row."""

    rows: list[list[str]]
    separator: str
    encoding: str
    top: int | None  # the row of headings
    students: dict[int, Student] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)  # how it was read, and each row left out


def fold(text: str) -> str:
    """The same for all the ways of typing one id or name."""
    return unicodedata.normalize("NFKC", tidy(text)).casefold()


def columns_headed(headings: Sequence[str], pattern: str) -> list[int]:
    return [place for place, text in enumerate(headings) if re.fullmatch(pattern, letters(text))]


def letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", fold(heading))


def read_roster(
    path: Path,
    id_column: str | None = None,
    encoding: str | None = None,
    known: Sequence[Student] = (),
) -> Roster:
    """Those who are `known` from a key keep their ids, whichever column and form they have here."""
    try:
        data = limited(path.open("rb"))
        contents, how = (data.decode(encoding), encoding) if encoding else read_document(data)
        if isinstance(contents, str):
            has_mark = data.startswith(codecs.BOM_UTF8)
            rows, separator = _split(contents.lstrip("\ufeff"), id_column)
            encoding = "utf-8-sig" if has_mark else how
        else:
            rows, separator, encoding = contents, ",", "utf-8-sig"
        roster = Roster(rows, separator, encoding, _heading_row(rows, id_column))
        columns = _find_students(roster, id_column, known)
        _refuse_repeats(roster)
    except (ValueError, LookupError, csv.Error) as error:
        raise ValueError(f"cannot read the roster {path}: {error}") from None
    if how == "Windows-1252":
        how += ", which is a guess: if names look wrong, give --encoding"
    roster.remarks.insert(0, f"{path.name} was read with {columns}; {how}.")
    return roster


def _split(text: str, id_column: str | None) -> tuple[list[list[str]], str]:
    """Split at the separator that reveals a heading row, or else at one that every row has."""
    tables = {
        mark: list(
            csv.reader(io.StringIO(text, newline=None), delimiter=mark, skipinitialspace=True)
        )
        for mark in "\t;,|"
    }

    def merit(mark: str) -> tuple[int, bool]:
        rows, top = tables[mark], _heading_row(tables[mark], id_column)
        filled = [row for row in rows if "".join(row).strip() and not _is_comment(row)]
        return 0 if top is None else len(rows[top]), all(len(row) > 1 for row in filled)

    best = max(tables, key=merit)
    # Under a lone heading, "Doe, Jane" is one name.
    return (tables["\t"], ",") if merit(best)[0] == merit("\t")[0] == 1 else (tables[best], best)


def _is_comment(row: list[str]) -> bool:
    """Brightspace begins its ids with #, and ends each of its rows with one."""
    return row[0].startswith(("#", "```")) and (len(row) == 1 or "#" not in row)


def _id_columns(headings: list[str], chosen: str | None) -> list[int]:
    patterns = _ID_HEADINGS if chosen is None else [letters(chosen) or "-"]
    return [place for pattern in patterns for place in columns_headed(headings, pattern)]


def _name_columns(headings: list[str]) -> list[int]:
    first, last, whole = (
        columns_headed(headings, pattern)[:1]
        for pattern in (_FIRST_NAME_HEADINGS, _LAST_NAME_HEADINGS, _NAME_HEADINGS)
    )
    # Beside "First name", a column "Name" holds the surname.
    return first + (last or whole) if first else whole or last


def _heading_row(rows: list[list[str]], id_column: str | None) -> int | None:
    """Of the first rows, the one with the most known headings; titles may stand above it."""
    counts = [
        bool(_id_columns(row, id_column)) + (0 if id_column else len(_name_columns(row)))
        for row in rows[:40]
    ]
    if not any(counts):
        return None
    return max(range(len(counts)), key=lambda n: (counts[n], sum(map(bool, rows[n])), -n))


def _find_students(roster: Roster, id_column: str | None, known: Sequence[Student]) -> str:
    """Fill in the roster's students and remarks, and say where the ids came from."""
    rows = {n: cells for n, row in enumerate(roster.rows) if any(cells := [*map(tidy, row)])}
    headings = [] if roster.top is None else rows.pop(roster.top)
    ids, names = _id_columns(headings, id_column), _name_columns(headings)
    if id_column is not None and not ids:
        raise ValueError(f"no column is headed {id_column!r}")
    body = {}
    for n, row in rows.items():
        cells = [_as_id(cell) for cell in row] + [""] * len(headings)
        if n < (roster.top or 0) or row == headings or _is_comment(row):
            cause = "is a title or comment"
        elif "_previewuser" in "".join(row) or (
            columns_headed(row, _TEST_STUDENT) and ids and not cells[ids[0]]
        ):
            cause = "is the system's test student"
        elif headings and any(row[len(headings) :]):
            raise ValueError(f"row {n + 1} has more cells than headings; quote a name with a comma")
        elif headings and not any(cells[place] for place in ids or names):
            cause = f"has nothing under {headings[(ids or names)[0]]!r}"
        else:
            body[n] = cells if headings else list(filter(None, cells))
            continue
        roster.remarks.append(f"Left out: row {n + 1} {cause}: {' '.join(filter(None, row))[:60]}")
    if not headings:
        ids, names = [0], list(range(1, _width_without_headings(list(body.values()))))

    # A spreadsheet drops leading zeros, so 70001 is the 0070001 of the key.
    issued = {_as_id(student.identity).lstrip("0"): student.id for student in known}
    issued |= {student.identity: student.id for student in known}

    def issued_id(cell: str) -> str:
        return cell and (issued.get(fold(cell)) or issued.get(fold(cell).lstrip("0"), ""))

    def merit(place: int) -> tuple[int, bool]:
        column = [cells[place] for cells in body.values()]
        return sum(bool(issued_id(cell)) for cell in column), all(column)

    ids.sort(key=merit, reverse=True)
    for n, cells in body.items():
        name = " ".join(cell for place in names for cell in cells[place : place + 1] if cell)
        own = [cells[place] for place in ids]
        id_ = next(filter(None, [*map(issued_id, [*own, name]), *own, name]))
        roster.students[n] = Student(id_, name)
    if not ids:
        return "no column of ids, so the names decide the numbers"
    return f"ids from the column {headings[ids[0]]!r}" if headings else "no headings, ids first"


def _as_id(cell: str) -> str:
    """Without Brightspace's #, the .0 of a column of floats, or a spreadsheet's ="…"."""
    return re.sub(r'^#|^="(.*)"$|^(\d+)[.,]0+$', r"\1\2", cell)


def _width_without_headings(rows: list[list[str]]) -> int:
    width, firsts = max(map(len, rows), default=1), [row[0] for row in rows]
    # Row numbers would pass for ids, and change as soon as a student is put in between.
    is_count = firsts == [str(int(firsts[0] != "0") + n) for n in range(len(firsts))]
    if width > 1 and (is_count or not all(re.search(r"[\d@]", first) for first in firsts)):
        raise ValueError(
            "it is not clear which column tells the students apart; head it `id` or `name`, "
            "or name its heading with --id-column"
        )
    return width


def _refuse_repeats(roster: Roster) -> None:
    if not 0 < len(roster.students) <= MAX_STUDENTS:
        count = f"it lists {len(roster.students)} students; from 1 to {MAX_STUDENTS} are allowed"
        raise ValueError(". ".join([count, *roster.remarks[:1]]))
    seen: dict[str, int] = {}
    for n, student in roster.students.items():
        if re.fullmatch(r"\d[.,]\d+[eE]\+\d+", student.id):
            raise ValueError(
                f"a spreadsheet has rounded the id in row {n + 1} to {student.id}; "
                "format the column as text and save it again"
            )
        if (first := seen.setdefault(student.identity, n)) != n:
            raise ValueError(
                f"rows {first + 1} and {n + 1} are both {student.id!r}; give each student an id "
                "of their own, in a column headed `id`"
            )
