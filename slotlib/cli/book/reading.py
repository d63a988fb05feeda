"""A notebook as a page to read: it keeps the physics, and asks for nothing that needs a kernel."""

import ast
import re
from typing import Any

from slotlib.teaching.display import SOURCE, WIDGET_VIEW

Cell = dict[str, Any]

# From either phrase to the end of its paragraph, a lesson speaks of typing into a cell.
_FOR_A_KERNEL = re.compile(
    r" ?(In a running notebook,|Answer with a formula in quotes)(.|\n(?!\n))*"
)
_CHECK = re.compile(r"\b(verify|sp)\.")
_FORM_NOTE = """```{note}
This page describes a form that runs in JupyterLab, and not in this book.
[Installing](../docs/installing.md) says how to start it.
```"""


def for_reading(notebook: dict[str, Any]) -> dict[str, Any]:
    """Return the notebook for the book, even if it was saved from JupyterLab."""
    notebook["metadata"].pop("widgets", None)
    cells = [cell for cell in notebook["cells"] if "exercise" not in _tags(cell)]
    for cell in cells:
        cell["source"] = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            cell["source"] = _FOR_A_KERNEL.sub("", cell["source"])
        elif cell["cell_type"] == "code":
            _fold(cell)
            _unlink(cell)
    if is_form(notebook):
        title, _, question = cells[0]["source"].partition("\n")
        cells[0]["source"] = f"{title}\n\n{_FORM_NOTE}\n{question}"
    return notebook | {"cells": [cell for cell in cells if not _shows_form(cell)]}


def is_form(notebook: dict[str, Any]) -> bool:
    """Whether the notebook is built around a form, which only a kernel can serve."""
    return any(map(_shows_form, notebook["cells"]))


def _shows_form(cell: Cell) -> bool:
    return any(
        SOURCE in output.get("metadata", {}) and "image/png" not in output["data"]
        for output in cell.get("outputs", [])
    )


def _tags(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags", [])


def _fold(cell: Cell) -> None:
    """Hide a call that only draws, and fold checks and imports. What is left is physics."""
    try:
        statements = ast.parse(cell["source"]).body
    except SyntaxError:  # one of IPython's magics
        return
    if all(isinstance(it, ast.Expr) and ast.unparse(it).startswith("lesson.") for it in statements):
        tag, what = "remove-input", ""
    elif all(isinstance(it, ast.Import | ast.ImportFrom) for it in statements):
        tag, what = "hide-input", "imports"
    elif _CHECK.search(cell["source"]):
        tag, what = "hide-input", "check's code"
    else:
        return
    cell["metadata"]["tags"] = [*_tags(cell), tag]
    options = cell["metadata"].setdefault("mystnb", {})  # which hold a picture's alt text
    options.update(code_prompt_show=f"Show the {what}", code_prompt_hide=f"Hide the {what}")


def _unlink(cell: Cell) -> None:
    for output in cell["outputs"]:
        data = output.get("data", {})
        data.pop(WIDGET_VIEW, None)
        if "text/html" in data:  # a verdict links to its lesson
            markup = "".join(data["text/html"])
            data["text/html"] = re.sub(r'(href="\w+)\.ipynb', r"\1.html", markup)
