"""Finding each student's sheet among the files that came back."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from .assignment import Assignment, Paper
from .handouts import PROBLEMS_SUFFIX
from .roster import fold
from .sheets import Sheet, read_sheet

_SYSTEM_FILES = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Submission:
    """What one student handed in. Only the status "graded" comes with answers."""

    paper: Paper
    status: str  # graded, missing, unreadable or duplicate
    files: list[str]
    answers: dict[str, tuple[str, ...]]
    note: str = ""


def collect(
    assignment: Assignment, folder: Path, leave_out: Collection[Path] = ()
) -> tuple[list[Submission], list[str]]:
    """A submission for every student, and a remark on each file that is nobody's."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder; name the one that holds the returned sheets")
    by_code = {paper.code: paper for paper in assignment.papers}
    by_name = {fold(p.student.label): p for p in assignment.papers}
    by_name |= {p.student.identity: p for p in assignment.papers}
    sheets: dict[str, dict[str, Sheet]] = defaultdict(dict)
    unreadable: dict[str, dict[str, str]] = defaultdict(dict)
    strays = []
    for path in _returned_files(folder, leave_out):
        name = path.relative_to(folder).as_posix()
        try:
            if path.is_symlink() or not path.is_file():
                raise ValueError("it is a link or a device, not a file")
            sheet = read_sheet(path)
            sheets[_owner(sheet, by_code, by_name).code][name] = sheet
        except (ValueError, OSError) as error:
            cause = str(getattr(error, "strerror", None) or error)
            if paper := _named_in(path.name, assignment):
                unreadable[paper.code][name] = cause
            else:
                strays.append(f"{name}: {cause}")
    return [_settle(p, sheets[p.code], unreadable[p.code]) for p in assignment.papers], strays


def _returned_files(folder: Path, leave_out: Collection[Path]) -> Iterator[Path]:
    skipped = {path.resolve() for path in leave_out}
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        if path.is_dir() or any(part.startswith(_SYSTEM_FILES) for part in parts):
            continue
        lineage = {folder.resolve().joinpath(*parts[: n + 1]) for n in range(len(parts))}
        if not path.name.endswith(PROBLEMS_SUFFIX) and skipped.isdisjoint(lineage):
            yield path


def _owner(sheet: Sheet, by_code: dict[str, Paper], by_name: dict[str, Paper]) -> Paper:
    coded, named = by_code.get(sheet.code), by_name.get(fold(sheet.student))
    if sheet.code and coded is None:
        raise ValueError(
            f"its code {sheet.code[:40]!r} is not in the key: it was changed, or the sheet "
            "belongs to another assignment"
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
    filled = [sheet.answers for sheet in sheets.values() if sheet.answers]
    answers: dict[str, tuple[str, ...]] = {}
    if not sheets or (unreadable and not filled):
        status = "unreadable" if unreadable else "missing"
    elif any(other != filled[0] for other in filled):
        # Which is the later cannot be told: copying and unzipping reset a file's date.
        status = "duplicate"
        notes.append(f"{' and '.join(sheets)} differ; remove all but one and grade again")
    else:
        status, answers = "graded", filled[0] if filled else {}
        if len(sheets) > 1:
            notes.append(f"duplicates that do not conflict, graded once: {', '.join(sheets)}")
        other_lines = [line for sheet in sheets.values() for line in sheet.other_lines]
        if other_lines and paper.answers.keys() - answers.keys():
            notes.append(f"an answer is blank, and {other_lines[0][:60]!r} was passed over")
        elif not filled:
            notes.append("the sheet is blank")
    return Submission(paper, status, [*sheets, *unreadable], answers, ". ".join(notes))
