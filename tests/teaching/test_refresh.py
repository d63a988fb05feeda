import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from slotlib.teaching.refresh import main

PANEL = "from slotlib.teaching.lessons import transform\ntransform.Rebuilding()"
SLOW_LOOP = """import time
from slotlib.teaching.progress import progress
for _ in progress(range(3), "Waiting"):
    time.sleep(0.11)"""


def write(path, *sources):
    nbformat.write(new_notebook(cells=[new_code_cell(source) for source in sources]), path)
    return path


@pytest.mark.slow
def test_stores_pictures_not_widgets_and_a_second_run_changes_nothing(tmp_path, capsys):
    path = write(tmp_path / "leçon 1.ipynb", PANEL, SLOW_LOOP)
    ids = [cell.id for cell in nbformat.read(path, 4).cells]
    assert main([str(tmp_path)]) == 0
    first = path.read_bytes()
    panel, loop = nbformat.read(path, 4).cells
    assert [panel.id, loop.id] == ids
    assert set(panel.outputs[0].data) == {"image/png", "text/plain"}
    assert panel.metadata.mystnb.image.alt == panel.outputs[0].data["text/plain"]
    assert [output.data for output in loop.outputs] == [{"text/plain": "Waiting"}]
    assert b"widget" not in first

    assert main([str(path)]) == 0
    assert path.read_bytes() == first
    assert "unchanged" in capsys.readouterr().out


def test_a_notebook_that_fails_or_is_missing_is_reported_and_left_alone(tmp_path, capsys):
    path = write(tmp_path / "broken.ipynb", "print(1)", "1 / 0")
    before = path.read_bytes()
    assert main([str(path), str(tmp_path / "absent.ipynb")]) == 1
    assert path.read_bytes() == before
    errors = capsys.readouterr().err
    assert "ZeroDivisionError" in errors and "absent.ipynb" in errors
