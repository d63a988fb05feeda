"""What every notebook of the course has in common: its opening, its links and its slides."""

import re

import pytest

from tests.notebooks.course import ALL, COURSE, DECKS, FOLDER, cells, each, read, slide_type

MOST_WORDS = 80


def slides(path):
    """The cells of each slide, with its fragments."""
    found = []
    for cell in read(path).cells:
        if slide_type(cell) in ("slide", "subslide"):
            found.append([])
        if slide_type(cell) not in ("skip", "notes"):
            found[-1].append(cell)
    return found


def is_panel(cell):
    return cell.cell_type == "code" and bool(re.search(r"lesson\.[A-Z]\w*\(\)$", cell.source))


def words(cell):
    """Count what must be read. A formula in a line counts as one word."""
    prose = re.sub(r"\$.*?\$", "x", re.sub(r"(?s)\$\$.*?\$\$", "", cell.source))
    return len(re.findall(r"\S*\w\S*", prose)) if cell.cell_type == "markdown" else 0


@each(COURSE)
def test_opens_on_its_title_and_a_picture(path):
    title, opening = read(path).cells[0], cells(path, "code")[0]
    assert opening in read(path).cells[1:3]
    assert title.cell_type == "markdown" and title.source.startswith("# ")
    assert opening.metadata["jupyter"]["source_hidden"]
    assert "remove-input" in opening.metadata["tags"]
    assert "image/png" in opening.outputs[-1].data


@each(COURSE)
def test_a_kernel_without_slotlib_is_told_what_to_do(path, monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(AssertionError, match="slotlib lab.*VS Code.*Colab"):
        exec(cells(path, "code")[0].source, {})


@each([path for path in COURSE if not path.name.startswith("00")])
def test_states_its_time_once(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    assert len(re.findall(r"\d+ minutes", prose)) == 1
    assert re.search(r"^Allow about \d+ minutes\.", prose, re.MULTILINE)


@each(ALL)
def test_links_lead_somewhere(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    targets = re.findall(r"\]\(([^)#:]+\.(?:ipynb|md))[#)]", prose)
    assert [target for target in targets if not (FOLDER / target).exists()] == []


@each(ALL)
def test_stores_no_warning_and_no_error(path):
    outputs = [output for cell in cells(path, "code") for output in cell.outputs]
    assert [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"] == []


@each(DECKS)
def test_a_slide_can_be_read_from_the_back(path):
    counts = {slide[0].source[:40]: sum(map(words, slide)) for slide in slides(path)}
    assert {start: count for start, count in counts.items() if count > MOST_WORDS} == {}


@each(DECKS)
def test_a_question_shares_its_slide_with_its_panel_and_the_answer_follows(path):
    deck = slides(path)
    assert any(map(is_panel, read(path).cells)) or path.name[:2] in ("00", "10")
    for slide, following in zip(deck, [*deck[1:], None], strict=True):
        if any("Predict first" in cell.source for cell in slide):
            assert any(map(is_panel, slide)), slide[0].source
            assert following and following[0].cell_type == "markdown", slide[0].source
