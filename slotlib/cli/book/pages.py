"""The book's sources: the README, the notebooks, the docs, and a reference made of docstrings."""

import inspect
import json
import re
import shutil
from pathlib import Path

from nbformat.v4 import new_markdown_cell

import slotlib
from slotlib.cli.book.reading import for_reading, is_form
from slotlib.cli.material import visible_files
from slotlib.teaching.display import offline

FRONT_PAGE = "notebooks/00_start_here"

# Docs that are not named here follow in alphabetical order.
READING_ORDER = (
    "installing",
    "students",
    "instructors",
    "library",
    "method",
    "validation",
    "contributing",
)


def write_pages(material: Path, pages: Path, most_frames: int) -> None:
    notebooks, forms = {}, []
    for part in ("notebooks", "docs"):
        for relative in visible_files(material / part):
            source, target = material / part / relative, pages / part / relative
            target.parent.mkdir(parents=True, exist_ok=True)
            if source.suffix == ".ipynb":
                notebook = json.loads(source.read_bytes())
                forms += [target] if is_form(notebook) else []
                notebooks[target] = for_reading(notebook)
            else:
                shutil.copyfile(source, target)
    shutil.copyfile(material / "README.md", pages / "README.md")
    write_reference(pages / "reference")
    lessons = sorted(notebooks.keys() - forms)
    contents = new_markdown_cell(navigation(pages, lessons, forms))
    notebooks[pages / f"{FRONT_PAGE}.ipynb"]["cells"].append(contents)
    offline.enliven(notebooks.values(), most_frames)
    for target, notebook in notebooks.items():
        write(target, json.dumps(notebook))


def write(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8")


def write_reference(folder: Path) -> None:
    """One page for each public name, and a table of them all."""
    folder.mkdir(parents=True)
    rows = []
    names = [name for name in slotlib.__all__ if not name.startswith("_")]
    for name in names:
        thing = getattr(slotlib, name)
        entry = f".. autofunction:: slotlib.{name}"
        if inspect.isclass(thing):
            entry = f".. autoclass:: slotlib.{name}\n   :members:\n"
            if not issubclass(thing, tuple | BaseException):
                entry += "   :inherited-members:\n"
        write(folder / f"{page_name(name)}.rst", f"{name}\n{'=' * len(name)}\n\n{entry}\n")
        summary = " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split())
        rows.append(f"   * - :doc:`{page_name(name)}`\n     - {summary}\n")
    write(
        folder / "index.rst",
        "Functions and classes\n=====================\n\n"
        "All of these come with ``import slotlib as sl``. Units are SI, and angles are radians.\n\n"
        f".. list-table::\n\n{''.join(rows)}\n.. toctree::\n   :hidden:\n\n"
        + "".join(f"   {page_name(name)}\n" for name in names),
    )


def page_name(name: str) -> str:
    """Distinct even where file names ignore case."""
    return re.sub(r"[A-Z]", lambda capital: "-" + capital[0].lower(), name).lstrip("-")


def navigation(pages: Path, lessons: list[Path], forms: list[Path]) -> str:
    def place(path: Path) -> tuple[int, str]:
        known = path.stem in READING_ORDER
        return READING_ORDER.index(path.stem) if known else len(READING_ORDER), path.stem

    def names(paths: list[Path]) -> list[str]:
        every = (f"{path.parent.name}/{path.stem}" for path in paths)
        return [f"/{name}" for name in every if name != FRONT_PAGE]

    docs = sorted((pages / "docs").glob("*.md"), key=place)
    parts = {
        "Course": names(lessons),
        "With Python": ["About slotlib </README>", *names(docs[:1] + forms + docs[1:])],
        "Reference": ["/reference/index"],
    }
    return "\n".join(
        "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *entries, "```"])
        for caption, entries in parts.items()
        if entries
    )
