import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from slotlib.cli import book, main
from slotlib.cli.book.folder import publish, refuse_foreign_folder
from slotlib.cli.book.reading import for_reading
from slotlib.cli.material import visible_files


@pytest.fixture
def publish_edition(tmp_path_factory):
    def publish_files(folder, **files):
        site = tmp_path_factory.mktemp("site")
        for name, content in files.items():
            (site / name).write_bytes(content)
        refuse_foreign_folder(folder)
        publish(site, folder)

    return publish_files


def contents(folder):
    return {path.name: (folder / path).read_bytes() for path in visible_files(folder)}


def test_a_rebuild_replaces_only_the_book(tmp_path, publish_edition):
    publish_edition(tmp_path, index=b"1", dropped=b"1", annotated=b"1")
    (tmp_path / "notes").write_bytes(b"mine")
    (tmp_path / "annotated").write_bytes(b"mine")
    publish_edition(tmp_path, index=b"2")
    assert contents(tmp_path) == {"index": b"2", "notes": b"mine", "annotated": b"mine"}


@pytest.mark.parametrize("name", ["index", "later"])
def test_a_file_of_the_users_stops_the_rebuild(tmp_path, publish_edition, name):
    publish_edition(tmp_path, first=b"1", index=b"1")
    (tmp_path / name).write_bytes(b"mine")
    before = contents(tmp_path)
    with pytest.raises(ValueError, match=name):
        publish_edition(tmp_path, first=b"2", index=b"2", later=b"2")
    assert contents(tmp_path) == before


def test_a_folder_of_the_users_is_refused(tmp_path, publish_edition):
    (tmp_path / "thesis").write_bytes(b"mine")
    with pytest.raises(ValueError, match="new or empty"):
        publish_edition(tmp_path, index=b"1")
    assert [path.name for path in tmp_path.iterdir()] == ["thesis"]


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(book, "BOOK_EXTRA", ("not_installed",))
    assert main(["book", str(tmp_path)]) == 2
    assert 'pip install ".[book]"' in capsys.readouterr().err


@pytest.mark.parametrize(
    ("source", "tags"),
    [
        ("lesson.Wave()", ["remove-input"]),
        ("import numpy as np\nfrom slotlib.teaching import verify", ["hide-input"]),
        ("x = sp.Symbol('x')", ["hide-input"]),
        ("verify.that('It is so', True)", ["hide-input"]),
        ("k = 2 * np.pi\nlesson.wave(k)", []),
        ("print(wisp.length)", []),
        ("%timeit 1", []),
    ],
)
def test_only_physics_is_left_unfolded(source, tags):
    (cell,) = for_reading(new_notebook(cells=[new_code_cell(source)]))["cells"]
    assert cell["metadata"].get("tags", []) == tags


def test_an_exercise_keeps_its_problem_and_loses_its_typing():
    problem = "Find $x$. Answer with a formula in quotes,\nusing `a`.\n\nIs it real?"
    answer = new_code_cell("x = ...", metadata={"tags": ["exercise"]})
    (cell,) = for_reading(new_notebook(cells=[new_markdown_cell(problem), answer]))["cells"]
    assert cell["source"] == "Find $x$.\n\nIs it real?"
