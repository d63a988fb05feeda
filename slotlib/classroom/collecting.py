"""Finding each student's sheet among the files that came back, in a folder or a zip."""

import io
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

from .answers import Answer
from .assignment import Assignment, Paper
from .documents import limited
from .handouts import PROBLEMS_SUFFIX
from .roster import fold
from .sheets import Sheet, read_sheet

MAX_MEMBERS = 20_000
MAX_UNPACKED_BYTES = 2_000_000_000  # room for a class's scanned working

_SYSTEM_FILES = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")
_Files = Iterator[tuple[str, bytes | Exception]]  # each name, and its contents or what is amiss
_DAMAGED = (ValueError, OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)


@dataclass(frozen=True)
class Submission:
    """What one student handed in. Only the status "graded" comes with answers."""

    paper: Paper
    status: str  # graded, missing, unreadable or duplicate
    files: list[str]
    answers: dict[str, Answer]
    note: str = ""


def collect(
    assignment: Assignment, source: Path, leave_out: Collection[Path] = ()
) -> tuple[list[Submission], list[str]]:
    """A submission for every student, and remarks on the files that are nobody's."""
    by_code = {paper.code: paper for paper in assignment.papers}
    by_name = {fold(p.student.label): p for p in assignment.papers}
    by_name |= {p.student.identity: p for p in assignment.papers}
    sheets: dict[str, dict[str, Sheet]] = defaultdict(dict)
    unreadable: dict[str, dict[str, str]] = defaultdict(dict)
    strays = defaultdict(list)
    for name, data in _in_folder(source, leave_out) if source.is_dir() else _in_zip(source):
        try:
            if isinstance(data, Exception):
                raise data
            sheet = read_sheet(data, assignment.questions)
            sheets[_owner(sheet, by_code, by_name).code][name] = sheet
        except _DAMAGED as error:
            cause = str(getattr(error, "strerror", None) or error)
            if paper := _named_in(name, assignment):
                unreadable[paper.code][name] = cause
            else:
                strays[cause].append(name)
    submissions = [_settle(p, sheets[p.code], unreadable[p.code]) for p in assignment.papers]
    return submissions, [f"{', '.join(names)}: {cause}" for cause, names in strays.items()]


def _in_folder(folder: Path, leave_out: Collection[Path]) -> _Files:
    skipped = {path.resolve() for path in leave_out} - {folder.resolve(), *folder.resolve().parents}
    for path in sorted(folder.rglob("*")):
        name, place = path.relative_to(folder).as_posix(), path.resolve()
        if path.is_dir() or not skipped.isdisjoint([place, *place.parents]):
            continue
        if path.is_symlink() or not path.is_file():
            yield name, ValueError("it is a link or a device, not a file")
        else:
            yield from _opened(name, partial(path.open, "rb"), may_be_zip=True)


def _in_zip(source: Path | IO[bytes], prefix: str = "") -> _Files:
    """Nothing is unpacked to the disk, so a member's name cannot lead anywhere."""
    what = "it" if prefix else source
    try:
        archive = zipfile.ZipFile(source)
    except zipfile.BadZipFile:
        raise ValueError(f"{what} is neither a folder nor a whole zip file") from None
    with archive:
        members = sorted(archive.infolist(), key=lambda member: member.filename)
        share = 100 if prefix else 1  # a student's own zip gets a hundredth of the limits
        count, size = MAX_MEMBERS // share, MAX_UNPACKED_BYTES // share
        if len(members) > count or sum(member.file_size for member in members) > size:
            raise ValueError(f"{what} is beyond the limit of {count} files and {size // 10**6} MB")
        for member in members:
            if not member.is_dir():
                name = prefix + member.filename
                yield from _opened(name, partial(archive.open, member), may_be_zip=not prefix)


def _opened(name: str, open_: Callable[[], IO[Any]], may_be_zip: bool) -> _Files:
    parts = (part for part in name.split("/") if part not in (".", ".."))
    if name.endswith(PROBLEMS_SUFFIX) or any(part.startswith(_SYSTEM_FILES) for part in parts):
        return
    try:
        if may_be_zip and name.lower().endswith(".zip"):
            yield from _in_zip(io.BytesIO(limited(open_())), f"{name}/")
        else:
            yield name, limited(open_())
    except _DAMAGED as error:
        yield name, error


def _owner(sheet: Sheet, by_code: dict[str, Paper], by_name: dict[str, Paper]) -> Paper:
    coded, named = by_code.get(sheet.code), by_name.get(fold(sheet.student))
    if not (sheet.code or sheet.student):
        raise ValueError("it is not an answer sheet: it has no line `code:` or `student:`")
    if sheet.code and coded is None:
        raise ValueError(
            f"its code {sheet.code[:40]!r} is not in the key: it was changed, or the sheet "
            "belongs to another assignment, or to a key that was set aside"
        )
    if coded and named and coded is not named:
        raise ValueError(f"it names {named.student.id} but has the code of {coded.student.id}")
    if (paper := coded or named) is None:
        raise ValueError(f"it has no code, and {sheet.student[:60]!r} is not in the key")
    return paper


def _named_in(file_name: str, assignment: Assignment) -> Paper | None:
    """The student whose sheet was handed out under this name, give or take a prefix or suffix."""
    name = fold(file_name)
    papers = [
        paper
        for paper in assignment.papers
        for before, found, _ in [name.partition(fold(paper.student.file_stem) + "-answers")]
        if found and not before[-1:].isalnum()
    ]
    return max(papers, key=lambda paper: len(paper.student.file_stem), default=None)


def _settle(paper: Paper, sheets: dict[str, Sheet], unreadable: dict[str, str]) -> Submission:
    notes = [f"cannot use {name}: {cause}" for name, cause in unreadable.items()]
    filled = [sheet.answers for sheet in sheets.values() if _texts(sheet.answers)]
    answers: dict[str, Answer] = {}
    if not sheets or (unreadable and not filled):
        status = "unreadable" if unreadable else "missing"
    elif any(_texts(other) != _texts(filled[0]) for other in filled):
        # Which is the later cannot be told: copying and unzipping reset a file's date.
        status = "duplicate"
        notes.append(f"{' and '.join(sheets)} differ; remove all but one and grade again")
    else:
        status, answers = "graded", (filled or [sheet.answers for sheet in sheets.values()])[0]
        if len(sheets) > 1:
            notes.append(f"duplicates that do not conflict, graded once: {', '.join(sheets)}")
        other_lines = [line for sheet in sheets.values() for line in sheet.other_lines]
        if other_lines and paper.answers.keys() - _texts(answers).keys():
            notes.append(f"an answer is blank, and {other_lines[0][:60]!r} was passed over")
        elif not filled:
            notes.append("the sheet is blank")
    return Submission(paper, status, [*sheets, *unreadable], answers, ". ".join(notes))


def _texts(answers: dict[str, Answer]) -> dict[str, tuple[str, ...]]:
    return {question: answer.texts for question, answer in answers.items() if answer.texts}
