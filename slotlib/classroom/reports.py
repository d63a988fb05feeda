"""What grading writes: the gradebook, each student's feedback, and the class's mistakes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from html import escape

from slotlib.homework import MISTAKES, QUANTITIES

from .assignment import Assignment
from .documents import page, spreadsheet
from .grading import Result

REPORT_FORMAT = 1

_NOT_GRADED = {
    "missing": "No answer sheet of yours was found.",
    "unreadable": "Your file could not be read as your answer sheet for this assignment.",
    "duplicate": "Several sheets of yours were found, with different answers.",
}


def report_files(
    assignment: Assignment, results: Sequence[Result], strays: Sequence[str]
) -> dict[str, bytes]:
    """Every file's contents, by its path in the folder of results."""
    mistakes = [(*row, REPORT_FORMAT) for row in common_mistakes(results)]
    headings = ("mistake", "students", "questions", "meaning", "format")
    contents = {
        "gradebook.csv": _gradebook(assignment, results),
        "mistakes.csv": spreadsheet([headings, *mistakes]),
        "summary.txt": f"{summary(assignment, results, strays)}\n".encode(errors="replace"),
    }
    for result in results:
        stem = result.submission.paper.student.file_stem
        contents[f"feedback/{stem}-feedback.html"] = _feedback(assignment, result)
    return contents


def common_mistakes(results: Sequence[Result]) -> list[tuple[str, int, str, str]]:
    """Each mistake, how many students made it, in which questions, and what it is.

    A student counts once for a mistake, however many answers it spoilt.
    """
    students: Counter[str] = Counter()
    questions: dict[str, dict[str, None]] = defaultdict(dict)
    for result in results:
        made = [(m, question) for question, mark in result.marks.items() for m in mark.mistakes[:1]]
        students.update({mistake for mistake, _ in made})
        for mistake, question in made:
            questions[mistake][question] = None
    return [
        (mistake, count, " ".join(questions[mistake]), MISTAKES[mistake].explanation)
        for mistake, count in sorted(students.items(), key=lambda item: (-item[1], item[0]))
    ]


def summary(assignment: Assignment, results: Sequence[Result], strays: Sequence[str]) -> str:
    graded = [result for result in results if result.marks]
    lines = [assignment.title, f"Graded {len(graded)} of {len(results)} students."]
    if graded:
        mean = sum(result.score for result in graded) / len(graded)
        lines += [f"Mean score {mean:.1f} of {len(assignment.questions)}.", "", "Right answers"]
        for question in assignment.questions:
            right = sum(result.marks[question].outcome == "right" for result in graded)
            lines.append(f"{right:6}  {question}")
    if mistakes := common_mistakes(results):
        lines += ["", "Most common mistakes, by the number of students"]
        lines += [f"{count:6}  {mistake} ({where})" for mistake, count, where, _ in mistakes[:10]]
    attention = [
        f"  {result.submission.paper.student.label}: "
        + ". ".join([result.submission.status, *result.notes])
        for result in results
        if result.notes or not result.marks
    ]
    if attention or strays:
        lines += ["", "To look at", *attention, *(f"  not used: {s}" for s in strays)]
    # A file's name could hold the codes that steer a terminal.
    return "\n".join("".join(c if c.isprintable() else "?" for c in line) for line in lines)


def _gradebook(assignment: Assignment, results: Sequence[Result]) -> bytes:
    questions = assignment.questions
    headings = ["id", "name", "status", "score", "out_of", *questions]
    rows: list[list[object]] = [[*headings, "mistakes", "file", "notes", "format"]]
    for result in results:
        submission, marks = result.submission, result.marks
        student = submission.paper.student
        mistakes = dict.fromkeys(m for mark in marks.values() for m in mark.mistakes[:1])
        rows.append(
            [
                *(student.id, student.name, submission.status),
                *(result.score if marks else "", len(questions)),
                *(int(marks[q].outcome == "right") if marks else "" for q in questions),
                *(" ".join(mistakes), " | ".join(submission.files), ". ".join(result.notes)),
                REPORT_FORMAT,
            ]
        )
    return spreadsheet(rows)


def _feedback(assignment: Assignment, result: Result) -> bytes:
    submission = result.submission
    parts = [f"<p>Feedback for {escape(submission.paper.student.label)}</p>"]
    if result.marks:
        parts.append(f"<p><b>{result.score} of {len(result.marks)} right.</b></p>")
    else:
        parts.append(f"<p><b>Not graded.</b> {_NOT_GRADED[submission.status]}</p>")
    for number, (question, mark) in enumerate(result.marks.items(), 1):
        style, sign = ("right", "✓") if mark.outcome == "right" else ("wrong", "✗")
        title = QUANTITIES[question].title
        parts.append(f'<h2 class="{style}">{sign} {number}. {title[0].upper()}{title[1:]}</h2>')
        if mark.typed:
            parts.append(f"<p>You wrote <code>{escape(mark.typed)}</code></p>")
        if mark.passed_over:
            parts.append(f"<p>Not taken as your answer: {escape(mark.passed_over)}</p>")
        opening = "This could not be marked: " if mark.outcome == "unreadable" else ""
        parts += [f"<p>{escape(line)}</p>" for line in (opening + mark.message).splitlines()]
    return page(assignment.title, "\n".join(parts))
