"""Marking a submission. Its answers are parsed as text: never run, never opened as a file."""

import multiprocessing
import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from textwrap import shorten
from typing import Any

from slotlib.homework import Text, check
from slotlib.homework.reading.text import decimal_mark

from .answers import Answer
from .assignment import Assignment, stated_givens
from .collecting import Submission

SHEETS_PER_PROCESS = 25  # fewer would not repay its start
MOST_PROCESSES = 8


@dataclass(frozen=True)
class Mark:
    """The outcome of one question."""

    outcome: str  # right, wrong, blank or unreadable
    typed: str = ""
    message: str = "No answer."
    mistakes: tuple[str, ...] = ()  # the likeliest first
    passed_over: str = ""  # what else stood under the question, if the mark was lost


@dataclass(frozen=True)
class Result:
    submission: Submission
    marks: dict[str, Mark]  # empty unless the sheet was graded

    @property
    def score(self) -> int:
        return sum(mark.outcome == "right" for mark in self.marks.values())

    @property
    def notes(self) -> list[str]:
        """What the instructor should look at."""
        notes = [self.submission.note] if self.submission.note else []
        for question, mark in self.marks.items():
            if mark.outcome == "unreadable":
                notes.append(f"{question} got no mark: {mark.message}")
            if mark.passed_over:
                notes.append(f"{question} lost its mark, and {mark.passed_over!r} was passed over")
        return notes


def grade_all(
    assignment: Assignment, submissions: Sequence[Submission], reveal: bool = False
) -> Iterator[Result]:
    """The results, in order. Naming mistakes is slow, so a large class is shared among cores."""
    grade_one = partial(grade, replace(assignment, papers=[]), reveal=reveal)
    workers = min(os.cpu_count() or 1, MOST_PROCESSES, len(submissions) // SHEETS_PER_PROCESS)
    if workers < 2:
        yield from map(grade_one, submissions)
        return
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or the workers' threads fight for cores
    context = multiprocessing.get_context("spawn")
    # Ctrl+C is for the parent to answer.
    with ProcessPoolExecutor(
        workers, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)
    ) as pool:
        try:
            yield from pool.map(grade_one, submissions)
        finally:
            pool.shutdown(cancel_futures=True)


def grade(assignment: Assignment, submission: Submission, reveal: bool = False) -> Result:
    options: dict[str, Any] = {"tolerance": assignment.tolerance, "reveal": reveal}
    with suppress(ValueError):  # a sheet that is all in decimal commas settles what 2,471 means
        if decimal_mark(text for a in submission.answers.values() for text in a.texts) == ",":
            options["decimal"] = ","
    marks = {}
    for question in assignment.questions if submission.status == "graded" else ():
        answer = submission.answers.get(question, Answer())
        givens = stated_givens(assignment.kind, question, submission.paper.givens)
        mark = _mark(question, answer, **options, **givens)
        rest = "" if mark.outcome == "right" else shorten(" | ".join(answer.passed_over), 200)
        marks[question] = replace(mark, passed_over=rest)
    return Result(submission, marks)


def _mark(question: str, answer: Answer, **arguments: Any) -> Mark:
    typed = shorten(" | ".join(answer.texts), 400)
    if not answer.texts:
        return Mark("blank")
    if len(answer.texts) > 1:
        return Mark("unreadable", typed, f"it has several answers that differ ({typed})")
    try:
        verdict = check(question, Text(answer.texts[0]), **arguments)
    except ValueError as error:
        return Mark("unreadable", typed, str(error))
    return Mark("right" if verdict.correct else "wrong", typed, verdict.message, verdict.mistakes)
