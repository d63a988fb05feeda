"""Marking a submission. Its answers are parsed as text: never run, never opened as a file."""

import multiprocessing
import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

from slotlib.homework.check import check
from slotlib.homework.reading.answers import Text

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
        unread = [
            f"{question} got no mark: {mark.message}"
            for question, mark in self.marks.items()
            if mark.outcome == "unreadable"
        ]
        return [self.submission.note, *unread] if self.submission.note else unread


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
    questions = assignment.questions if submission.status == "graded" else ()
    return Result(submission, {q: _mark(assignment, submission, q, reveal) for q in questions})


def _mark(assignment: Assignment, submission: Submission, question: str, reveal: bool) -> Mark:
    texts = submission.answers.get(question, ())
    if not texts:
        return Mark("blank")
    if len(texts) > 1:
        return Mark("unreadable", " | ".join(texts), "it is answered twice, in different ways")
    givens = stated_givens(assignment.kind, question, submission.paper.givens)
    try:
        verdict = check(
            question, Text(texts[0]), tolerance=assignment.tolerance, reveal=reveal, **givens
        )
    except ValueError as error:
        return Mark("unreadable", texts[0], str(error))
    outcome = "right" if verdict.correct else "wrong"
    return Mark(outcome, texts[0], verdict.message, verdict.mistakes)
