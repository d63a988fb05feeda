"""The book's sources: the README, the notebooks, the docs, and a reference made of docstrings."""

import inspect
import json
import re
import shutil
from pathlib import Path
from typing import Any

import slotlib
from slotlib.cli.material import visible_files
from slotlib.teaching.display import WIDGET_VIEW, offline

# Docs that are not named here follow in alphabetical order.
READING_ORDER = ("installing", "students", "instructors", "library", "method", "validation")


def write_pages(material: Path, pages: Path, most_frames: int) -> None:
    notebooks = {}
    for part in ("notebooks", "docs"):
        for relative in visible_files(material / part):
            source, target = material / part / relative, pages / part / relative
            target.parent.mkdir(parents=True, exist_ok=True)
            if source.suffix == ".ipynb":
                notebooks[target] = for_reading(json.loads(source.read_bytes()))
            elif source.suffix == ".md":
                write(target, link_to_front_page(source.read_text(encoding="utf-8")))
            else:
                shutil.copyfile(source, target)
    offline.enliven(notebooks.values(), most_frames)
    for target, notebook in notebooks.items():
        write(target, json.dumps(notebook))
    write_reference(pages / "reference")
    readme = (material / "README.md").read_text(encoding="utf-8")
    write(pages / "index.md", f"{readme}\n\n{navigation(pages)}")


def write(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8")


def link_to_front_page(markdown: str) -> str:
    return markdown.replace("](../README.md", "](../index.md")


def for_reading(notebook: dict[str, Any]) -> dict[str, Any]:
    """Leave each panel its picture, even in a notebook that was saved from JupyterLab."""
    notebook["metadata"].pop("widgets", None)
    drop_guard(notebook["cells"])
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = link_to_front_page("".join(cell["source"]))
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            data.pop(WIDGET_VIEW, None)
            if "text/html" in data:  # a verdict links to its lesson
                markup = "".join(data["text/html"])
                data["text/html"] = re.sub(r'(href="\w+)\.ipynb', r"\1.html", markup)
    return notebook


def drop_guard(cells: list[dict[str, Any]]) -> None:
    """A page opens with its title, not with the cell that asks whether the kernel has slotlib."""
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    if code[1:] and code[0] is cells[0] and "ModuleNotFoundError" in "".join(code[0]["source"]):
        del cells[0]
        code[1]["source"] = "import slotlib as sl\n" + "".join(code[1]["source"])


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


def navigation(pages: Path) -> str:
    def place(path: Path) -> tuple[int, str]:
        known = path.stem in READING_ORDER
        return READING_ORDER.index(path.stem) if known else len(READING_ORDER), path.stem

    parts = {
        "Course": sorted((pages / "notebooks").glob("*.ipynb")),
        "Manual": sorted((pages / "docs").glob("*.md"), key=place),
        "Reference": [pages / "reference" / "index.rst"],
    }
    return "\n".join(
        f"```{{toctree}}\n:hidden:\n:caption: {caption}\n\n"
        + "".join(f"{path.parent.name}/{path.stem}\n" for path in paths)
        + "```\n"
        for caption, paths in parts.items()
        if paths
    )
