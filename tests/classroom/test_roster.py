import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slotlib.classroom.roster import Student, fold, read_roster

CLASS = [Student("007", "Ünö Alpha"), Student("s-2", "Beta, B.")]
CLEAN = 'id,name\n007,Ünö Alpha\ns-2,"Beta, B."\n'


@pytest.fixture
def read(tmp_path):
    def read_bytes(content, **options):
        path = tmp_path / "roster"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(path, **options)[0]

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
    for row in (["Class list"], [], ["Name", "ID"], ["Ünö Alpha", 17]):
        workbook.active.append(row)
    workbook.save(tmp_path / "roster.xlsx")
    assert read_roster(tmp_path / "roster.xlsx")[0] == [Student("17", "Ünö Alpha")]


@pytest.mark.parametrize("heading", ["", "Name\n"])
def test_names_alone(read, heading):
    assert [s.id for s in read(f"{heading}Alpha\nBeta, B.\n")] == ["Alpha", "Beta, B."]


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
