"""An assignment, and the key: the file that stores it."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from slotlib.homework.problem import QUANTITIES, Problem
from slotlib.homework.reading.givens import read_givens
from slotlib.homework.wording import format_value

from .documents import limited, read_document, refuse_newer
from .problems import choose_questions, draw_givens, givens_for
from .roster import Student

KEY_FORMAT = 1


@dataclass(frozen=True)
class Paper:
    """One student's share of an assignment."""

    student: Student
    code: str  # on the answer sheet; tells whose it is, whatever the file is renamed to
    givens: dict[str, str]
    answers: dict[str, str]  # for the instructor to read; grading computes them afresh


@dataclass(frozen=True)
class Assignment:
    title: str
    seed: str
    kind: str
    questions: tuple[str, ...]
    tolerance: float
    papers: list[Paper]

    @property
    def students(self) -> list[Student]:
        return [paper.student for paper in self.papers]


def stated_givens(kind: str, question: str, givens: dict[str, str]) -> dict[str, Any]:
    """The printed givens as `check` takes them."""
    return read_givens(givens_for(question, givens) | {"kind": kind})


def with_students(assignment: Assignment, students: Iterable[Student]) -> Assignment:
    """The assignment with a paper for each of these. Every paper that was issued stays valid."""
    seed, kind, questions = assignment.seed, assignment.kind, assignment.questions
    papers = {paper.student.identity: paper for paper in assignment.papers}
    for student in students:
        if issued := papers.get(student.identity):
            papers[student.identity] = replace(issued, student=student)
            continue
        givens = draw_givens(seed, student.identity, questions)
        answers = {}
        for question in questions:
            quantity = QUANTITIES[question]
            problem = Problem.stated(quantity, stated_givens(kind, question, givens))
            answers[question] = format_value(problem.reference[0], quantity.kind, 6)
        # A sheet from another assignment has another code, even if the seed was used again.
        facts = [seed, student.identity, kind, sorted(questions), givens]
        digest = hashlib.sha256(json.dumps(facts).encode()).hexdigest()
        papers[student.identity] = Paper(student, f"S-{digest[:12].upper()}", givens, answers)
    return replace(assignment, papers=list(papers.values()))


def key_file(assignment: Assignment) -> bytes:
    key = {
        "slotlib_key_format": KEY_FORMAT,
        "title": assignment.title,
        "seed": assignment.seed,
        "kind": assignment.kind,
        "questions": assignment.questions,
        "tolerance": assignment.tolerance,
        "students": [
            {
                "id": paper.student.id,
                "name": paper.student.name,
                "code": paper.code,
                "givens": paper.givens,
                "answers": paper.answers,
            }
            for paper in assignment.papers
        ],
    }
    return (json.dumps(key, indent=1, ensure_ascii=False) + "\n").encode()


def read_key(path: Path) -> Assignment:
    try:
        key = json.loads(str(read_document(limited(path.open("rb")))[0]))
        version = int(key["slotlib_key_format"])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ValueError(f"{path} is not a key.json as `slotlib assign` writes it") from None
    refuse_newer(str(path), version, KEY_FORMAT)
    try:
        return _from_key(key)
    except (ValueError, KeyError, TypeError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ValueError(f"the key {path} is damaged: {cause}") from None


def _from_key(key: dict[str, Any]) -> Assignment:
    kind, tolerance = key["kind"], float(key["tolerance"])
    if not 0 < tolerance < 1:
        raise ValueError(f"tolerance must lie between 0 and 1, not {tolerance}")
    questions = choose_questions([str(name) for name in key["questions"]], kind)
    papers = [
        Paper(
            Student(str(entry["id"]), str(entry["name"])),
            str(entry["code"]),
            dict(entry["givens"]),
            dict(entry["answers"]),
        )
        for entry in key["students"]
    ]
    if min(len({p.code for p in papers}), len({p.student.identity for p in papers})) < len(papers):
        raise ValueError("it lists a student twice")
    for paper in papers:  # or a fault in the key would be held against the student
        for question in questions:
            givens = stated_givens(kind, question, paper.givens)
            if missing := Problem.stated(QUANTITIES[question], givens).missing:
                raise ValueError(f"{paper.student.id} has no {missing[0]}")
    return Assignment(str(key["title"]), str(key["seed"]), kind, questions, tolerance, papers)
