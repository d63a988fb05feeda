"""A student's saved copy of a released notebook keeps running."""

import json
from pathlib import Path

import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

RELEASED = {
    f"{path.stem}/{name}": sources
    for path in sorted((Path(__file__).parents[1] / "data" / "released").glob("*.json"))
    for name, sources in json.loads(path.read_bytes()).items()
}


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASED)
def test_runs_without_an_error_or_a_warning(name, tmp_path):
    notebook = new_notebook(cells=[new_code_cell(source) for source in RELEASED[name]])
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    assert outputs
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
