"""What every stored notebook must look like."""

import copy
import re
import sys

import nbformat
import pytest

from slotlib.teaching.refresh import tidy
from tests.notebooks.course import ALL, DECKS, LESSONS, cells, each, is_exercise, read, slide_type


def prose(path):
    """The Markdown cells, without the code in them."""
    code = re.compile(r"```.*?```|`[^`\n]*`", re.DOTALL)
    return [code.sub("", cell.source) for cell in cells(path, "markdown")]


def test_the_lessons_are_found():
    assert "01_cylindrical_transform" in [path.stem for path in LESSONS]


@each(ALL)
def test_is_valid_and_small(path):
    nbformat.validate(read(path))
    assert path.stat().st_size < 1_000_000


@each(ALL)
def test_was_stored_by_refresh(path):
    """Saving from JupyterLab stores widget views, which readers see as "model not found"."""
    stored = read(path)
    tidied = copy.deepcopy(stored)
    tidy(tidied)
    counts = [cell.execution_count for cell in cells(path, "code")]
    advice = f"run: python -m slotlib.teaching.refresh notebooks/{path.name}"
    is_tidy = stored == tidied and "vnd.jupyter.widget" not in path.read_text(encoding="utf-8")
    assert is_tidy, advice
    assert counts == list(range(1, len(counts) + 1)), advice


@each(ALL)
def test_outputs_hold_no_error_warning_or_trace_of_a_machine(path):
    for cell in cells(path, "code"):
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr", cell.source
            text = output.get("text", "") + output.get("data", {}).get("text/plain", "")
            assert not re.search(r"/(home|tmp|work|usr|Users)/|[A-Z]:\\| at 0x", text + cell.source)


@each(ALL)
def test_first_code_cell_says_what_to_do_without_slotlib(path, monkeypatch):
    monkeypatch.setitem(sys.modules, "slotlib", None)
    with pytest.raises((AssertionError, ImportError), match="slotlib lab"):
        exec(cells(path, "code")[0].source, {})


@each(ALL)
def test_every_picture_has_alt_text(path):
    for cell in cells(path, "code"):
        pictures = [output for output in cell.outputs if "image/png" in output.get("data", {})]
        assert len(pictures) <= 1, f"the book gives a cell one alt text: {cell.source}"
        if pictures:
            alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
            assert len(alt.split()) >= 8, cell.source


@each(ALL)
def test_maths_is_written_so_that_github_renders_it(path):
    for text in prose(path):
        assert not re.search(r"(?<!\\)\\[(\[]|\\(newcommand|def|operatorname)\b", text), text
        assert all(line.strip("> ") == "$$" for line in text.splitlines() if "$$" in line), text
        parts = text.split("$$")
        assert len(parts) % 2 == 1, text
        for line in "".join(parts[::2]).splitlines():
            assert line.count("$") % 2 == 0, line
            assert all(maths == maths.strip() for maths in line.split("$")[1::2]), line


@each(ALL)
def test_links_resolve(path):
    for text in prose(path):
        for target in re.findall(r"\]\(([^)#\s]+\.(?:ipynb|md))(?:#[^)]*)?\)", text):
            assert "://" in target or (path.parent / target).is_file(), target


@each(DECKS)
def test_works_as_a_talk(path):
    shown = [cell for cell in read(path).cells if slide_type(cell) not in ("skip", "notes")]
    assert slide_type(shown[0]) == "slide" and shown[0].source.startswith("# ")
    assert sum(slide_type(cell) == "slide" for cell in shown) >= 5
    for cell in shown:
        # A cell with no type would take a key press that shows nothing new.
        assert slide_type(cell) in ("slide", "subslide", "fragment"), cell.source
        assert not is_exercise(cell) and "<details>" not in cell.source, cell.source
        assert cell.cell_type != "code" or "verify." not in cell.source, cell.source


@each(LESSONS)
def test_shows_checked_physics_and_hides_the_plotting(path):
    code = "\n".join(cell.source for cell in cells(path, "code"))
    assert code.count("verify.") >= 3
    assert not re.search(r"matplotlib|ipywidgets|plt\.", code)
