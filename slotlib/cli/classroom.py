"""`slotlib assign` and `slotlib grade`."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TypeVar

from slotlib.cli.check import read_tolerance

Item = TypeVar("Item")


def register(subparsers: argparse._SubParsersAction) -> None:
    assign = subparsers.add_parser(
        "assign",
        help="write a problem sheet for each student, and the key",
        description="Write into FOLDER a problem sheet and an answer sheet for each student, "
        "with numbers of their own, and the instructor's key.",
    )
    add = assign.add_argument
    add("roster", metavar="ROSTER", type=path, help="CSV, .xlsx, or a name on each line")
    add("folder", metavar="FOLDER", type=path)
    add("--seed", required=True, help="any number or word; it and a student's id fix the numbers")
    add("--title", default="Homework: a slot in a conducting cylinder")
    add(
        "--ask",
        metavar="QUANTITY,...",
        help="quantities of `slotlib check`, but for pattern_db (default: e_phi, directivity, "
        "aperture_admittance, line_impedance, stub_admittance, input_impedance)",
    )
    add("--kind", choices=("axial", "circumferential"), default="axial", help="default: axial")
    add("--tolerance", type=tolerance, default=0.01, help="such as 2%% or 0.02 (default: 1%%)")
    add("--id-column", metavar="HEADING", help="the roster's column that tells students apart")
    add("--encoding", help="of a roster that is in neither Unicode nor Windows-1252")
    add("--overwrite", action="store_true", help="add to the key in FOLDER, or set it aside")
    assign.set_defaults(run=run_assign)

    grade = subparsers.add_parser(
        "grade",
        help="grade the returned answer sheets",
        description="Grade the answer sheets in a folder or a zip file. Writes a gradebook, "
        "feedback for each student, and the class's most common mistakes.",
    )
    add = grade.add_argument
    add("returned", metavar="FOLDER_OR_ZIP", type=path)
    add("--key", required=True, type=path, help="key.json, or the folder that holds it")
    add("--out", metavar="FOLDER", type=path, help="default: graded, beside the key")
    add("--tolerance", type=tolerance, help="in place of the key's")
    add("--into", metavar="EXPORT", type=path, help="write a copy of this export, with the scores")
    add("--column", metavar="HEADING", help="of the scores in it (default: the assignment's title)")
    add("--points", type=points, help="what full marks are worth in it (default: 1 a question)")
    add("--id-column", metavar="HEADING", help="its column that holds the key's ids")
    add("--encoding", help="of an export that is in neither Unicode nor Windows-1252")
    add("--reveal", action="store_true", help="give the right values in the feedback")
    add("--overwrite", action="store_true", help="replace earlier results that differ")
    grade.set_defaults(run=run_grade)


def path(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError("the name is empty")
    return Path(text).expanduser() if text[:2] in ("~/", "~\\") else Path(text)


def tolerance(text: str) -> float:
    try:
        value = read_tolerance(text)
    except ValueError:
        value = 0
    if not 0 < value < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not between 0 and 1; write 2% or 0.02")
    return value


def points(text: str) -> float:
    if not 0 < float(text) < 1e6:
        raise argparse.ArgumentTypeError(f"{text!r} is not between 0 and a million")
    return float(text)


def with_progress(items: Iterable[Item], total: int, label: str) -> Iterable[Item]:
    from tqdm import tqdm

    # A log gets a line now and then, where a terminal gets a bar that moves.
    interval = 0.1 if sys.stderr.isatty() else 5
    return tqdm(items, label, total, unit="student", leave=False, delay=0.5, mininterval=interval)


def run_assign(args: argparse.Namespace) -> int:
    from slotlib.classroom.assignment import Assignment, read_key, with_students
    from slotlib.classroom.handouts import assignment_files
    from slotlib.classroom.problems import DEFAULT_QUESTIONS, choose_questions
    from slotlib.classroom.roster import read_roster

    if not (seed := args.seed.strip()):
        raise ValueError("--seed is empty; give any number or word")
    asked = DEFAULT_QUESTIONS if args.ask is None else args.ask.replace(",", " ").split()
    questions = choose_questions(asked, args.kind)
    assignment = Assignment(args.title, seed, args.kind, questions, args.tolerance, [])
    key, set_aside = args.folder / "key.json", {}
    with suppress(ValueError, FileNotFoundError):  # a damaged key is set aside too
        old = read_key(key)
        if (old.seed, old.kind, old.questions) == (seed, args.kind, questions):
            assignment = replace(assignment, papers=old.papers)
    if key.is_file() and not assignment.papers:
        names = (f"key-earlier-{number}.json" for number in count(1))
        set_aside[next(n for n in names if not (args.folder / n).exists())] = key.read_bytes()

    roster = read_roster(args.roster, args.id_column, args.encoding, assignment.students)
    students = list(roster.students.values())
    issued = {student.identity: student for student in assignment.students}
    assignment = with_students(assignment, with_progress(students, len(students), "Assigning"))
    write(args, args.folder, set_aside | assignment_files(assignment), args.roster)

    first, last = students[0].label, students[-1].label
    who = f"{len(students)} students, from {first} to {last}" if students[1:] else first
    print(f"Assigned to {who}.", *roster.remarks, sep="\n")
    for student in students if issued else ():
        if not issued.pop(student.identity, None):
            print(f"New in the key: {student.label}")
    for student in issued.values():
        print(f"Left the roster, but stays in the key: {student.label}")
    for name in set_aside:
        print(
            f"The old key, which is not this assignment's, is now {args.folder / name}; "
            "give that to --key for the sheets that are already out."
        )
    print(f"Give each student their own two files from {args.folder / 'handouts'}")
    print(f"Keep {key} for grading; key.csv lists the answers.")
    return 0


def run_grade(args: argparse.Namespace) -> int:
    from slotlib.classroom.assignment import read_key
    from slotlib.classroom.collecting import collect
    from slotlib.classroom.exports import with_scores
    from slotlib.classroom.grading import grade_all
    from slotlib.classroom.reports import report_files, summary
    from slotlib.classroom.roster import read_roster

    key = args.key / "key.json" if args.key.is_dir() else args.key
    out = args.out or key.parent / "graded"
    assignment = read_key(key)
    assignment = replace(assignment, tolerance=args.tolerance or assignment.tolerance)
    if out.resolve() == args.returned.resolve():
        raise ValueError(f"{out} holds the returned sheets; name another folder with --out")
    if args.into:
        export = read_roster(args.into, args.id_column, args.encoding, assignment.students)
    elif args.column or args.points or args.id_column or args.encoding:
        raise ValueError("--column, --points, --id-column and --encoding need --into")
    ours = [out, key, key.with_name("key.csv"), args.into or key]
    submissions, strays = collect(assignment, args.returned, ours)
    if not any(submission.files for submission in submissions):
        first = f" ({strays[0][-300:]})" if strays else ""
        raise ValueError(f"{args.returned} holds no answer sheet of this assignment{first}")
    grading = grade_all(assignment, submissions, args.reveal)
    results = list(with_progress(grading, len(submissions), "Grading"))
    contents = report_files(assignment, results, strays)
    remarks: list[str] = []
    if args.into:
        out_of = args.points or len(assignment.questions)
        scores = {
            result.submission.paper.student: out_of * result.score / len(result.marks)
            for result in results
            if result.marks
        }
        name = f"{args.into.stem}-graded{args.into.suffix.replace('.xlsx', '.csv')}"
        title = args.column or assignment.title
        contents[name], remarks = with_scores(export, scores, out_of, title)
        remarks.append(f"Upload {out / name}")
    write(args, out, contents, args.into or key)
    print(summary(assignment, results, strays))
    print(f"\nThe gradebook, the mistakes and each student's feedback are in {out}")
    print(*remarks, sep="\n", end="\n" * bool(remarks))
    return 0


def write(args: argparse.Namespace, folder: Path, contents: dict[str, bytes], source: Path) -> None:
    """Write into the folder, but never over the instructor's own file."""
    from slotlib.classroom.writing import write_files

    files = {folder / name: content for name, content in contents.items()}
    if any(file.exists() and file.samefile(source) for file in files):
        raise ValueError(f"{source} would be overwritten; move it, or name another folder")
    write_files(files, args.overwrite)
