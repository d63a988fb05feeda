"""`slotlib assign` and `slotlib grade`, from the roster to the gradebook."""

import csv
import html
import json
import re
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slotlib as sl
from slotlib.admittance import admittance_terms
from slotlib.classroom import collecting, grading
from slotlib.classroom.assignment import read_key, stated_givens
from slotlib.classroom.handouts import limits_of_sums
from slotlib.classroom.problems import QUESTIONS, draw_givens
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
        ("mangled", b"1. aperture_admittance", b"Mine"),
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
    for said in (*ids[1:], "scan.pdf", "another assignment", "format 2", "again.txt", "Mine"):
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


def questions_for(kind):
    names = [name for name in QUESTIONS if kind in (QUANTITIES[name].kinds or [kind])]
    return [name for name in names if (kind, name) != ("axial", "e_theta")]


@pytest.mark.parametrize("kind", ["axial", "circumferential"])
def test_the_keys_answers_get_full_marks(kind):
    questions = questions_for(kind)
    assert assign(["s1", "s2"], "--kind", kind, "--ask", ",".join(questions)) == 0
    for student, row in table("hw/key.csv").items():
        hand_in(student, *(row[question] for question in questions))
    grade()
    assert {row["score"] for row in table().values()} == {str(len(questions))}


@pytest.mark.filterwarnings("error")
@settings(max_examples=20)
@given(st.text(), st.sampled_from(["axial", "circumferential"]))
def test_no_answer_is_so_sensitive_that_rounding_costs_a_mark(student, kind):
    givens = draw_givens("seed", student, list(QUESTIONS))
    for question in questions_for(kind):
        exact = stated_givens(kind, question, givens)
        rough = exact | {"frequency": exact["frequency"] * 299792458 / 3e8}
        value, other = (Problem.stated(QUANTITIES[question], g).reference for g in (exact, rough))
        assert abs(other - value) <= 0.008 * abs(value), question


def test_version_1_is_still_graded():
    key = FROZEN / "key.json"
    assert main(["grade", str(FROZEN / "returned"), "--key", str(key), "--out", "out"]) == 0
    graded, frozen = table("out/gradebook.csv"), table(FROZEN / "gradebook.csv")
    assert graded == frozen
    assert [row["score"] for row in frozen.values()] == ["6", "5", ""]


def test_every_question_keeps_the_numbers_of_version_1():
    old = read_key(FROZEN / "key_of_every_question.json")
    options = ("--kind", old.kind, "--ask", ",".join(old.questions))
    assign([student.id for student in old.students], *options, seed=old.seed)
    for then, now in zip(old.papers, read_key(Path("hw/key.json")).papers, strict=True):
        assert (now.code, now.givens, now.answers) == (then.code, then.givens, then.answers)


def test_what_octave_printed_gets_full_marks():
    key = read_key(FROZEN / "key.json")
    assign([student.id for student in key.students], seed=key.seed)
    for student in key.students:
        printed = (FROZEN / "octave" / f"{student.id}.txt").read_text(encoding="utf-8")
        hand_in(student.id, *re.split(r"(?m)^\d\.\n", printed)[1:])
    grade()
    assert [row["score"] for row in table().values()] == ["6", "6", "6"]


@pytest.mark.parametrize("kind", ["axial", "circumferential"])
@pytest.mark.parametrize("tolerance", [0.01, 0.002])
def test_sums_cut_where_the_handout_says_use_a_third_of_the_tolerance(kind, tolerance):
    assign(["s1", "s2"], *ASK, "--kind", kind, "--tolerance", str(tolerance))
    key = read_key(Path("hw/key.json"))
    for paper in key.papers:
        _, orders, reach = limits_of_sums(key, paper)
        page = Path(f"hw/handouts/{paper.student.id}-problems.html").read_text(encoding="utf-8")
        assert f"≤ {orders}," in page and f"≤ {reach} rad/m" in page
        givens = stated_givens(kind, "aperture_admittance", paper.givens)
        slot, frequency = givens["slot"], givens["frequency"]
        k0 = 2 * np.pi * frequency / 299792458
        arch = k0 * (np.linspace(0, 2, 201) + 0.2j * np.sin(np.linspace(0, np.pi, 201)))
        path = np.append(arch, np.linspace(2 * k0, reach, 1500)[1:])
        n = np.arange(orders + 1)
        terms = admittance_terms(slot, frequency, n[:, None], (path[1:] + path[:-1]) / 2)
        cut = 2 * np.where(n, 2, 1) @ terms @ np.diff(path)
        assert abs(cut / sl.aperture_admittance(slot, frequency) - 1) < tolerance / 3


def test_text_that_was_passed_over_is_reported_with_a_lost_mark(capsys):
    assign(["s1", "s2"], *ASK)
    hand_in("s1", "1 mS\nsee page 7", solved("s1")[1])
    hand_in("s2", f"{solved('s2')[0]:.5g}\nsee page 8", solved("s2")[1])
    grade()
    assert "'see page 7' was passed over" in table()["s1"]["notes"]
    assert "see page 7" in capsys.readouterr().out
    assert (table()["s2"]["score"], table()["s2"]["notes"]) == ("2", "")


def test_whoever_was_issued_a_sheet_stays_in_the_key(capsys):
    assign(["007", "008", "gone"], *ASK)
    for student in ("007", "gone"):
        hand_in(student, *solved(student))
    assert assign(["7", "8.0", "late"], *ASK, "--overwrite") == 0
    said = capsys.readouterr().out
    assert "stays in the key: gone" in said and "New in the key: late" in said
    grade()
    scores = {name: row["score"] for name, row in table().items()}
    assert scores == {"007": "2", "008": "", "gone": "2", "late": ""}


def test_another_seed_sets_the_key_aside(capsys):
    assign(["s1"], *ASK)
    hand_in("s1", *solved("s1"))
    before = contents("hw")
    assert assign(["s1"], *ASK, seed="8") == 2 and contents("hw") == before
    assert assign(["s1"], *ASK, "--overwrite", seed="8") == assign(["s1"], "--overwrite") == 0
    assert "key-earlier-2.json" in capsys.readouterr().out
    assert main(["grade", "back", "--key", "hw/key-earlier-1.json"]) == 0
    assert table()["s1"]["score"] == "2"


def download():
    assign(["s1", "s2", "s3"], *ASK)
    with zipfile.ZipFile("own.zip", "w") as own:
        own.write(hand_in("s2", *solved("s2")), "answers.txt")
    with zipfile.ZipFile("all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "../S One_12_assignsubmission_file/a.txt", hand_in("s1", *solved("s1")).read_bytes()
        )
        archive.write("own.zip", "s2_34_56_own.zip")
        archive.writestr("s3_78_s3-answers.txt", bytes(21_000_000))
        archive.writestr("__MACOSX/._a.txt", b"\0")
        archive.writestr("index.html", "<p>Submissions</p>")
    return ["grade", "all.zip", "--key", "hw"]


def test_a_systems_zip_download(capsys):
    assert main(download()) == 0
    assert [row["score"] for row in table().values()] == ["2", "2", ""]
    assert "limit" in table()["s3"]["notes"]
    said = capsys.readouterr().out
    assert "index.html" in said and "MACOSX" not in said


def test_a_zip_that_is_too_large_or_cut_short_is_refused(monkeypatch, capsys):
    command = download()
    monkeypatch.setattr(collecting, "MAX_UNPACKED_BYTES", 10**7)
    assert main(command) == 2 and "10 MB" in capsys.readouterr().err
    Path("all.zip").write_bytes(Path("all.zip").read_bytes()[:-30])
    assert main(command) == 2 and "whole zip" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("system", "heading", "place"),
    [
        ("canvas", "Homework 1 (5501)", 5),
        ("moodle", "Homework 1", 7),
        ("blackboard", "Homework 1", 6),
        ("brightspace", "Homework 1 Points Grade", 5),
    ],
)
def test_scores_go_into_a_copy_of_the_export(system, heading, place):
    export = Path(shutil.copy(FROZEN / "rosters" / f"{system}.csv", "back"))
    main(["assign", str(export), "hw", "--seed", "1", "--title", "Homework 1", *ASK])
    student = read_key(Path("hw/key.json")).students[0]
    hand_in(student.file_stem, solved(student.file_stem)[0], "1 mS")
    assert grade("--into", str(export), "--points", "6") == 0
    assert export.read_bytes() == (FROZEN / "rosters" / export.name).read_bytes()
    before, after = (
        list(csv.reader(path.read_text("utf-8-sig").splitlines()))
        for path in (export, Path(f"hw/graded/{system}-graded.csv"))
    )
    column = [row.pop(place) for row in after]
    assert column == ([heading, "6.00", "3", "", ""] if system == "canvas" else [heading, "3", ""])
    assert after == [row[:place] + row[place + (system == "canvas") :] for row in before]


def test_an_export_keeps_its_form_and_its_text_stays_text(capsys):
    assign(["s1", "s2"], *ASK)
    for student in ("s1", "s2"):
        hand_in(student, *solved(student))
    headings = "Identifier\tFull name\tID number\tGrade\tMaximum Grade\n"
    Path("e.csv").write_text(f"{headings}Participant 5\t=1+1\ts1\t1\t10\n", encoding="utf-16")
    assert grade("--into", "e.csv") == 0
    copy = Path("hw/graded/e-graded.csv").read_text(encoding="utf-16")
    assert copy == f"{headings}Participant 5\t'=1+1\ts1\t2\t10\n"
    said = capsys.readouterr().out
    assert "--points" in said and "had 1" in said and "No row for s2" in said
    assert grade("--into", "hw/graded/gradebook.csv", "--overwrite") == 2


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
