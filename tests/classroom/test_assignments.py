"""`slotlib assign` and `slotlib grade`, from the roster to the gradebook."""

import csv
import html
import json
import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slotlib as sl
from slotlib.classroom import grading
from slotlib.classroom.assignment import stated_givens
from slotlib.classroom.problems import QUESTIONS, draw_givens
from slotlib.classroom.sheets import read_sheet
from slotlib.cli import main
from slotlib.homework import QUANTITIES
from slotlib.homework.problem import Problem

FROZEN = Path(__file__).parents[1] / "data" / "classroom"
ASK = ("--ask", "aperture_admittance,stub_admittance")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("back").mkdir()


def assign(ids, *options, folder="hw", seed="7"):
    with open("roster.csv", "w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([["id", "name"], *([id_, id_] for id_ in ids)])
    return main(["assign", "roster.csv", folder, "--seed", seed, *options])


def grade(*options):
    return main(["grade", "back", "--key", "hw", *options])


def table(path="hw/graded/gradebook.csv"):
    with open(path, encoding="utf-8-sig", newline="") as stream:
        return {next(iter(row.values())): row for row in csv.DictReader(stream)}


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


def solved(student):
    """Y_ap and Y_stub from the numbers printed on the problem sheet; the stub by its formula."""
    page = Path(f"hw/handouts/{student}-problems.html").read_text(encoding="utf-8")
    given = {s: float(x) for s, x in re.findall(r"<i>(\w)</i></td><td>([\d.]+) (?:mm|GHz)", page)}
    f, (a, length, w, d) = 1e9 * given["f"], (given[symbol] / 1000 for symbol in "aLwd")
    beta = np.sqrt((2 * np.pi * f / 3e8) ** 2 - (np.pi / length) ** 2)
    z0 = 2 * w / length * 2 * np.pi * f * 4e-7 * np.pi / beta
    return sl.aperture_admittance(sl.AxialSlot(a, length, w), f), -1j / np.tan(beta * d) / z0


def hand_in(student, *answers, name=None, folder="hw"):
    text = Path(f"{folder}/handouts/{student}-answers.txt").read_text(encoding="utf-8")
    for answer in answers:
        typed = answer if isinstance(answer, str) else f"{1e3 * answer:.4g} mS"
        text = text.replace(": \n", f": {typed}\n" if typed else ":\n", 1)
    path = Path("back", name or f"{student}-answers.txt")
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def test_a_class_is_graded_and_its_mistakes_are_counted(capsys):
    assert assign(["s1", "s2", "s3", "s4"], *ASK) == 0
    hand_in("s1", *solved("s1"), name="folder of s1/renamed.dat")
    hand_in("s2", solved("s2")[0].conjugate(), solved("s2")[1])
    hand_in("s3", solved("s3")[0].conjugate(), "")
    hand_in("s4", *solved("s1"))
    assert grade() == 0
    assert [row["score"] for row in table().values()] == ["2", "1", "0", "0"]
    assert table()["s2"]["mistakes"] == "conjugate"
    assert next(iter(table("hw/graded/mistakes.csv").items()))[0] == "conjugate"
    assert "2  conjugate (aperture_admittance)" in capsys.readouterr().out

    feedback = Path("hw/graded/feedback/s3-feedback.html")
    assert "lesson" in feedback.read_text(encoding="utf-8")
    assert "right value" not in feedback.read_text(encoding="utf-8")
    assert grade("--reveal", "--overwrite") == 0
    assert "right value" in feedback.read_text(encoding="utf-8")


def test_bad_sheets_are_reported_and_the_rest_graded(capsys):
    ids = ["good", "absent", "binary", "twice", "same", "old", "newer", "mangled", "swapped"]
    assign(ids, *ASK)
    assign(ids, *ASK, folder="earlier", seed="8")
    hand_in("good", *solved("good"))
    Path("back/123_binary-answers (1).txt").write_bytes(bytes(range(256)))
    hand_in("twice", "1 mS")
    hand_in("twice", "2 mS", name="again.txt")
    shutil.copy(hand_in("same", *solved("same")), "back/copy.txt")
    hand_in("old", *solved("old"), folder="earlier")
    for student, before, after in [
        ("newer", b"format 1", b"format 2"),
        ("mangled", b"1. aperture_admittance", b"Yap"),
        ("swapped", b"student: swapped", b"student: absent"),
    ]:
        path = hand_in(student, *solved(student))
        path.write_bytes(path.read_bytes().replace(before, after))
    Path("back/scan.pdf").write_bytes(b"%PDF-1.7")
    Path("back/.DS_Store").write_bytes(b"\0")

    assert grade() == 0
    assert {name: (row["status"], row["score"]) for name, row in table().items()} == {
        "good": ("graded", "2"),
        "absent": ("missing", ""),
        "binary": ("unreadable", ""),
        "twice": ("duplicate", ""),
        "same": ("graded", "2"),
        "old": ("unreadable", ""),
        "newer": ("unreadable", ""),
        "mangled": ("graded", "1"),
        "swapped": ("unreadable", ""),
    }
    report = capsys.readouterr().out.partition("To look at")[2]
    for said in (*ids[1:], "scan.pdf", "another assignment", "format 2", "again.txt", "Yap"):
        assert said in report
    assert "good" not in report and "DS_Store" not in report


def test_answers_are_neither_run_nor_opened():
    assign(["s1"], *ASK)
    Path("right.txt").write_text(f"{solved('s1')[1]:.5g}", encoding="utf-8")
    hand_in("s1", "open('ran', 'w')", "right.txt")
    grade()
    assert not Path("ran").exists()
    assert table()["s1"]["score"] == "0"
    assert table()["s1"]["notes"].count("got no mark") == 2


def test_names_stay_text():
    ids = ["=1+1", "@A1", "../../up", "<i>x</i>", "a b", "a_b", "CON", "名", "x;=2"]
    assign(ids, *ASK, "--title", "<i>x</i>")
    for path in Path("hw/handouts").glob("*.txt"):
        hand_in(path.name.removesuffix("-answers.txt"), "<i>x</i>")
    grade()
    assert len(contents("hw/handouts")) == 2 * len(contents("hw/graded/feedback")) == 2 * len(ids)
    for name in ("hw/key.csv", "hw/graded/gradebook.csv"):
        assert list(table(name)) == ["'=1+1", "'@A1", *ids[2:-1], "x;'=2"]
    assert {row["status"] for row in table().values()} == {"graded"}
    for path in Path("hw").rglob("*.html"):
        page = path.read_text(encoding="utf-8")
        assert "<i>x</i>" not in page and "<i>x</i>" in html.unescape(page)


def test_adding_a_student_changes_nobody_elses_files():
    assign(["s1", "s3"], folder="before")
    assign(["s3", "s2", "s1"], folder="after")
    assert contents("before/handouts").items() < contents("after/handouts").items()
    assert len({row["aperture_admittance"] for row in table("after/key.csv").values()}) == 3


def test_nothing_is_overwritten_unasked(capsys):
    assign(["s1"], *ASK)
    hand_in("s1", "1 mS")
    grade()
    before = contents("hw")
    assert assign(["s1"], *ASK) == grade() == 0
    hand_in("s1", "2 mS")
    assert assign(["s1", "s2"], *ASK) == grade() == 2
    assert capsys.readouterr().err.count("--overwrite") == 2
    assert contents("hw") == before
    assert assign(["s1", "s2"], *ASK, "--overwrite") == grade("--overwrite") == 0
    assert list(table()) == ["s1", "s2"]


@pytest.mark.parametrize("kind", ["axial", "circumferential"])
def test_the_keys_answers_get_full_marks(kind):
    questions = [name for name in QUESTIONS if (kind, name) != ("axial", "e_theta")]
    assert assign(["s1", "s2"], "--kind", kind, "--ask", ",".join(questions)) == 0
    for student, row in table("hw/key.csv").items():
        hand_in(student, *(row[question] for question in questions))
    grade()
    assert {row["score"] for row in table().values()} == {str(len(questions))}


@pytest.mark.filterwarnings("error")
@given(st.text(), st.sampled_from(["axial", "circumferential"]))
def test_taking_c_as_3e8_costs_nobody_a_mark(student, kind):
    givens = draw_givens("seed", student, list(QUESTIONS))
    for question in QUESTIONS:
        exact = stated_givens(kind, question, givens)
        rough = exact | {"frequency": exact["frequency"] * 299792458 / 3e8}
        value, other = (Problem.stated(QUANTITIES[question], g).reference for g in (exact, rough))
        assert abs(other - value) <= 0.008 * abs(value), question


@pytest.mark.parametrize(
    "saved",
    [
        "code: S-1\n1. line_impedance: 1,5 ohm\n",
        "My homework\n\nCODE : s-1\nLine impedance = 1,5 ohm  # checked twice\n",
        "code: S-1\n1. line_impedance:\n\n  1,5\u00a0ohm\nCode used: MATLAB 9\n",
        'code: S-1,\n1. line_impedance: ,"1,5 ohm"\n',
        'code: S-1\n"1. line_impedance: 1,5 ohm"\n',
        "code: S-1;;\n1. line_impedance: ;1,5 ohm;\n",
        "code:\tS-1\n1. line_impedance:\t1,5 ohm\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_sheets_as_people_save_them(saved, encoding):
    Path("sheet").write_text(saved, encoding=encoding)
    sheet = read_sheet(Path("sheet"))
    assert (sheet.code, sheet.answers) == ("S-1", {"line_impedance": ("1,5 ohm",)})


@pytest.mark.parametrize("encoding", ["cp1253", "gbk", "cp932", "cp949", "big5"])
def test_an_ohm_sign_survives_a_legacy_code_page(encoding):
    Path("sheet").write_text("code: S-1\nline_impedance: 50 Ω\n", encoding=encoding)
    assert read_sheet(Path("sheet")).answers == {"line_impedance": ("50 Ω",)}


def test_a_sheet_saved_as_a_workbook():
    workbook = openpyxl.Workbook()
    for row in (["code: S-1"], ["1. line_impedance: ", -1.5, "ohm"]):
        workbook.active.append(row)
    workbook.save("sheet.xlsx")
    assert read_sheet(Path("sheet.xlsx")).answers == {"line_impedance": ("-1.5 ohm",)}


def test_version_1_is_still_graded():
    key = FROZEN / "key.json"
    assert main(["grade", str(FROZEN / "returned"), "--key", str(key), "--out", "out"]) == 0
    graded, frozen = table("out/gradebook.csv"), table(FROZEN / "gradebook.csv")
    assert graded == frozen
    assert [row["score"] for row in frozen.values()] == ["6", "5", ""]


def test_several_processes_grade_as_one_does(monkeypatch):
    monkeypatch.setattr(grading, "SHEETS_PER_PROCESS", 1)
    monkeypatch.setattr(grading.os, "cpu_count", lambda: 2)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    assert main(["grade", str(FROZEN / "returned"), "--key", str(FROZEN), "--out", "out"]) == 0
    assert list(table("out/gradebook.csv").items()) == list(table(FROZEN / "gradebook.csv").items())


def test_a_seed_still_gives_the_numbers_that_it_gave_in_version_1():
    assign(["student-001", "student-002", "student-003"], seed="frozen")
    now, then = (json.loads((f / "key.json").read_bytes()) for f in (Path("hw"), FROZEN))
    for field in ("givens", "code"):
        assert [s[field] for s in now["students"]] == [s[field] for s in then["students"]]


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        (b'_format": 1', b'_format": 2', "upgrade"),
        (b'"depth"', b'"dpth"', "damaged"),
        (b'"tolerance"', b'"x"', "'tolerance' is missing"),
        (b"{", b"", "not a key.json"),
    ],
)
def test_a_newer_or_damaged_key_is_refused(before, after, cause, capsys):
    Path("hw").mkdir()
    Path("hw/key.json").write_bytes((FROZEN / "key.json").read_bytes().replace(before, after))
    assert grade() == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("option", ["--ask=pattern_db", "--ask=e_theta", "--ask=", "--tolerance=5"])
def test_an_impossible_assignment_is_refused(option):
    assert assign(["s1"], option) == 2
    assert not Path("hw").exists()
