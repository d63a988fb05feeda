"""Generated answer sheets, in the styles in which students might return them."""

import io
from dataclasses import replace
from email.message import EmailMessage
from itertools import permutations
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slotlib.classroom.assignment import read_key
from slotlib.classroom.collecting import Submission
from slotlib.classroom.grading import grade
from slotlib.classroom.sheets import blank_sheet, read_sheet

STYLES = Path(__file__).parents[1] / "data" / "classroom" / "styles"
KEY = read_key(STYLES / "key.json")
PAPER = KEY.papers[0]
HEAD = blank_sheet(KEY, PAPER).decode().replace("\r", "").partition("1. e_phi")[0]


def filled(line="{n}. {name}: {answer}", head=HEAD, tail="", order=1, **answers):
    rows = list(enumerate((PAPER.answers | answers).items(), 1))[::order]
    lines = (line.format(n=n, name=name, answer=answer) for n, (name, answer) in rows)
    return head + "\n".join(lines) + "\n" + tail


def graded(sheet):
    sheet = read_sheet(sheet.encode() if isinstance(sheet, str) else sheet, KEY.questions)
    assert sheet.code == PAPER.code
    # To be quick, what is read as the key's own text is not judged again.
    same = [name for name, read in sheet.answers.items() if read.texts == (PAPER.answers[name],)]
    others = replace(KEY, questions=tuple(name for name in KEY.questions if name not in same))
    return grade(others, Submission(PAPER, "graded", [], sheet.answers))


def lost(sheet):
    return {name: mark for name, mark in graded(sheet).marks.items() if mark.outcome != "right"}


def cases(file):
    """Each paragraph is what stands under one question, whose name opens it."""
    paragraphs = (STYLES / file).read_text(encoding="utf-8").strip().split("\n----\n")
    return [tuple(paragraph.split(":", 1)) for paragraph in paragraphs]


@pytest.mark.parametrize("path", sorted(STYLES.glob("sheets/*")), ids=lambda path: path.stem)
def test_whole_sheets(path):
    assert not lost(path.read_bytes())


@pytest.mark.parametrize(("question", "text"), cases("right.txt"))
def test_a_right_answer_among_other_text(question, text):
    assert not lost(filled(**{question: text}))


@pytest.mark.parametrize(("question", "text"), cases("no_mark.txt"))
def test_the_right_value_is_not_searched_for_and_the_instructor_is_told(question, text):
    result = graded(filled(**{question: text}))
    assert list(result.marks) == [question]
    assert result.marks[question].outcome != "right"
    assert question in " ".join(result.notes)


@pytest.mark.parametrize("between", ["\n", " or ", ", ", "; ", " ", "\nor ", "\nZ0 = ", " / "])
def test_listing_candidates_never_wins(between):
    for values in permutations(["130.87 ohm", "65.4 ohm", "716 ohm"]):
        assert list(lost(filled(line_impedance=between.join(values)))) == ["line_impedance"]


@pytest.mark.parametrize(
    "line",
    [
        "{name} = {answer}",
        "{n}) {answer}",
        "({n}) {answer}",
        "Q{n}: {answer}",
        "Problem {n}\n{answer}\n",
        "Question {n}: {name}\nAnswer: {answer}\n",
        "{answer}",
        "{n}. {name}:\n\n\t{answer}\n",
        "{n}. {name}: \n{n}. {name}: {answer}",
        "{n}. {name} - {answer}",
        "{n}. {name} -> {answer}",
        "{n} {name} {answer}",
        "- {name}: {answer}",
        "## {n}. {name}\n**{answer}**",
        "**{n}. {name}:** `{answer}`",
        "| {n}. {name} | {answer} |",
        "> {n}. {name}:\n{answer}",
        "> {n}. {name}: {answer}",
        '"{n}. {name}: ","{answer}",',
        "{n}. {name}:;{answer};;",
        "{n}. {name}:\t{answer}",
        "{n}. {name}： {answer}",
        "{n}. {name}: ans =\n\n   {answer}\n",
        "{n}. {name}: [{answer}]",
        "{n}. {name}: <{answer}>",
        "{n}. {name}: {answer} (see page 3 of my working)",
        "{n}. {name}: {answer}\nI used 40 terms and c = 3e8 m/s.",
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_labels_and_layouts(line, order):
    assert not lost(filled(line, order=1 if line == "{answer}" else order))


@pytest.mark.parametrize(
    "tail",
    ["\nThanks!\nStudent Alpha\n555 0100", "\nTime spent: 3 hours", "\n-- \nSent 12/03/2026 10:41"],
)
def test_what_follows_the_last_answer(tail):
    assert not lost(filled(head=f"ECE 6341, homework 1\nDate: 3 May\n{HEAD}", tail=tail))


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "cp1252", "cp1253", "mac_roman", "cp437", "gbk", "cp932", "cp949"],
)
def test_an_ohm_sign_in_any_encoding(encoding):
    assert not lost(filled().encode(encoding, errors="replace"))


def test_an_answer_at_either_end_of_a_long_paste():
    paste = "\n".join(f"term({n}) = {n}.5 + 3i" for n in range(3000))
    assert not lost(filled(line_impedance=f"130.9 ohm\n{paste}"))
    assert not lost(filled(line_impedance=f"\n{paste}\nZ0 = 130.9 ohm"))


def test_decimal_commas_throughout():
    answers = {name: text.replace(".", ",") for name, text in PAPER.answers.items()}
    assert not lost(filled(**answers | {"directivity": "D = 2,471"}))
    assert lost(filled(directivity="2,471"))["directivity"].outcome == "unreadable"


def test_as_a_workbook_a_web_page_and_an_email():
    workbook, saved, mail = openpyxl.Workbook(), io.BytesIO(), EmailMessage()
    for line in filled().splitlines():
        workbook.active.append(line.split(": "))
    workbook.save(saved)
    mail.set_content(filled(), cte="quoted-printable")
    page = "".join(f"<p>{line}</p>" for line in filled().replace("Ω", "&Omega;").splitlines())
    assert not (lost(saved.getvalue()) or lost(mail.as_bytes()) or lost(page))


@given(st.text("0123456789 .,+-=j\n()eEΩmS*/#:∠", max_size=60))
def test_what_stands_under_the_last_question_is_never_dropped_unseen(text):
    answer = read_sheet(f"code: S-1\n1. e_phi: x {text}".encode(), ["e_phi"]).answers["e_phi"]
    assert answer.texts or answer.passed_over
