"""Find the notebooks, so that no test has to list them."""

from pathlib import Path

import nbformat
import pytest

FOLDER = Path(__file__).parents[2] / "notebooks"
ALL = sorted(FOLDER.glob("*.ipynb"))
COURSE = [path for path in ALL if path.stem != "check_your_homework"]
DECKS = [path for path in ALL if path.name[0].isdigit()]
LESSONS = [path for path in DECKS if not path.name.startswith("00")]


def each(paths):
    """Run a test once for each notebook, which it gets as ``path``."""
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def cells(path, kind):
    return [cell for cell in read(path).cells if cell.cell_type == kind]


def slide_type(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


def is_exercise(cell):
    return "exercise" in cell.metadata.get("tags", [])
