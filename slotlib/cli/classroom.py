"""`slotlib assign` and `slotlib grade`."""

import argparse
import sys
from collections.abc import Iterable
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
    add("--overwrite", action="store_true", help="replace files in FOLDER that differ")
    assign.set_defaults(run=run_assign)

    grade = subparsers.add_parser(
        "grade",
        help="grade the returned answer sheets",
        description="Grade the answer sheets in RETURNED and its subfolders. Writes a gradebook, "
        "feedback for each student, and the class's most common mistakes.",
    )
    add = grade.add_argument
    add("returned", metavar="RETURNED", type=path)
    add("--key", required=True, type=path, help="key.json, or the folder that holds it")
    add("--out", metavar="FOLDER", type=path, help="default: graded, beside the key")
    add("--tolerance", type=tolerance, help="in place of the key's")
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


def with_progress(items: Iterable[Item], count: int, label: str) -> Iterable[Item]:
    from tqdm import tqdm

    # A log gets a line now and then, where a terminal gets a bar that moves.
    interval = 0.1 if sys.stderr.isatty() else 5
    return tqdm(items, label, count, unit="student", leave=False, delay=0.5, mininterval=interval)


def run_assign(args: argparse.Namespace) -> int:
    from slotlib.classroom.assignment import make_assignment
    from slotlib.classroom.documents import write_all
    from slotlib.classroom.handouts import assignment_files
    from slotlib.classroom.problems import DEFAULT_QUESTIONS
    from slotlib.classroom.roster import read_roster

    if not args.seed.strip():
        raise ValueError("--seed is empty; give any number or word")
    students, how = read_roster(args.roster, args.id_column, args.encoding)
    assignment = make_assignment(
        with_progress(students, len(students), "Assigning"),
        title=args.title,
        seed=args.seed.strip(),
        kind=args.kind,
        questions=DEFAULT_QUESTIONS if args.ask is None else args.ask.replace(",", " ").split(),
        tolerance=args.tolerance,
    )
    write_all(args.folder, assignment_files(assignment), args.overwrite)
    first, last = students[0].label, students[-1].label
    who = f"{len(students)} students, from {first} to {last}" if students[1:] else first
    print(f"Assigned to {who}.\nThe roster was read with {how}.")
    print(f"Give each student their own two files from {args.folder / 'handouts'}")
    print(f"Keep {args.folder / 'key.json'} for grading; key.csv lists the answers.")
    return 0


def run_grade(args: argparse.Namespace) -> int:
    from dataclasses import replace

    from slotlib.classroom.assignment import read_key
    from slotlib.classroom.collecting import collect
    from slotlib.classroom.documents import write_all
    from slotlib.classroom.grading import grade_all
    from slotlib.classroom.reports import report_files, summary

    key = args.key / "key.json" if args.key.is_dir() else args.key
    out = args.out or key.parent / "graded"
    assignment = read_key(key)
    assignment = replace(assignment, tolerance=args.tolerance or assignment.tolerance)
    if out.resolve() == args.returned.resolve():
        raise ValueError(f"{out} holds the returned sheets; name another folder with --out")
    submissions, strays = collect(assignment, args.returned, [out, key, key.with_name("key.csv")])
    if not any(submission.files for submission in submissions):
        first = f" ({strays[0]})" if strays else ""
        raise ValueError(f"{args.returned} holds no answer sheet of this assignment{first}")
    grading = grade_all(assignment, submissions, args.reveal)
    results = list(with_progress(grading, len(submissions), "Grading"))
    write_all(out, report_files(assignment, results, strays), args.overwrite)
    print(summary(assignment, results, strays))
    print(f"\nThe gradebook, the mistakes and each student's feedback are in {out}")
    return 0
