import re
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slotlib.classroom.roster import Student, fold, read_roster

ROSTERS = Path(__file__).parents[1] / "data" / "classroom" / "rosters"
CLASS = [Student("007", "Ünö Alpha"), Student("s-2", "Beta, B.")]
CLEAN = 'id,name\n007,Ünö Alpha\ns-2,"Beta, B."\n'


@pytest.fixture
def read(tmp_path):
    def read_bytes(content, **options):
        path = tmp_path / "roster"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_roster(path, **options).students.values())

    return read_bytes


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("Ü", "U\u0308"),
        "Antennas, spring\n\nNAME;Student ID;\n Ünö  Alpha ;007;\n;;\nBeta, B.;s-2;\n",
        "Students\nNo.\tFirst name\tLast name\tID\n1\tÜnö\tAlpha\t007\n2\t\tBeta, B.\ts-2\n",
        "007;Ünö Alpha\n# late\ns-2;Beta, B.\n",
    ],
)
def test_as_people_save_it(read, content):
    assert read(content) == CLASS


def test_a_workbook(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["Class list"], [], ["Name", "ID"], ["Ünö O’π² Ａ", 17.0]):
        workbook.active.append(row)
    workbook.save(tmp_path / "roster.xlsx")
    assert read_roster(tmp_path / "roster.xlsx").students == {3: Student("17", "Ünö O’π² Ａ")}


@pytest.mark.parametrize("heading", ["", "Name\n"])
def test_names_alone(read, heading):
    assert [s.id for s in read(f"{heading}Alpha\nBeta, B.\n")] == ["Alpha", "Beta, B."]


@pytest.mark.parametrize(
    ("system", "ids", "left_out"),
    [
        ("canvas", ["0070001", "0070002"], ["Points Possible", "Student, Test"]),
        ("moodle", ["sa1@example.edu", "sb2@example.edu"], []),
        ("blackboard", ["sa1", "sb2"], []),
        ("brightspace", ["0070001", "0070002"], []),
    ],
)
def test_as_a_system_exports_it(system, ids, left_out):
    roster = read_roster(ROSTERS / f"{system}.csv")
    assert [student.id for student in roster.students.values()] == ids
    assert all(text in remark for text, remark in zip(left_out, roster.remarks[1:], strict=True))


def test_every_row_is_a_student_or_is_reported(tmp_path):
    (tmp_path / "r").write_text("Spring\nid,name\ns1,A\n#s2,B\n,C\nid,name\ns3,D\n")
    roster = read_roster(tmp_path / "r")
    assert list(roster.students) == [2, 6]
    assert re.findall(r"row (\d)", " ".join(roster.remarks)) == ["1", "4", "5", "6"]


def test_ids_as_other_programs_leave_them(read):
    assert [s.id for s in read('PK1001\n1001.0\n="0042"\n1.5\n')] == [
        "PK1001",
        "1001",
        "0042",
        "1.5",
    ]


def test_an_issued_id_is_found_in_any_column_and_form(read):
    known = [Student("007"), Student("8.0"), Student("sc3")]
    roster = "Student ID,Username\n7,sa1\n8,sb2\n9,SC3\n10,sd4\n"
    assert [s.id for s in read(roster, known=known)] == ["007", "8.0", "sc3", "10"]


def test_options_settle_what_cannot_be_guessed(read):
    roster = "Номер;Name\n1;Альфа\n".encode("cp1251")
    assert read(roster, id_column="номер", encoding="cp1251") == [Student("1", "Альфа")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "0 students"),
        ("id,name\n", "0 students"),
        ("id\nab\n\nAB\n", "rows 2 and 4"),
        ("id,name\n,Alpha\n", "row 2 has nothing under 'id'"),
        ("name,id\nAlpha, A.,s1\n", "row 2 has more cells"),
        ("1,Alpha\n2,Beta\n", "--id-column"),
        ("Kennung;Person\ns1;Alpha\n", "--id-column"),
        ("id\n1.23457E+11\n", "rounded"),
        (b"%PDF-1.7", "plain text"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


IDS = st.text(min_size=1) | st.text("aA _-./\\:é", min_size=1)


@given(IDS, IDS)
def test_file_names_are_safe_and_distinct(one, other):
    stem = Student(one).file_stem
    assert re.fullmatch(r"\w[\w-]{0,46}", stem)
    assert fold(one) == fold(other) or fold(stem) != fold(Student(other).file_stem)
