"""Reading what instructors and students save, and writing pages and tables for them."""

import csv
import html
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from slotlib.homework.reading import files

_STYLE = (
    "body{font:17px/1.5 Georgia,serif;max-width:44em;margin:2em auto;padding:0 1em;"
    "overflow-wrap:anywhere}h1{font-size:1.6em}h2{font-size:1.15em;margin:1.4em 0 .3em}"
    "table{border-collapse:collapse}td{padding:.2em 1.2em .2em 0;border-bottom:1px solid #ccc}"
    "p{margin:.5em 0}.right{color:#1b6e20}.wrong{color:#b71c1c}"
)


def read_document(path: Path) -> tuple[str | list[list[str]], str]:
    """A text file's text, or the rows of a workbook's first sheet; and how it was read."""
    with path.open("rb") as stream:
        data = stream.read(files.MAX_BYTES + 1)
    files.limit_bytes(len(data))
    is_archive = data.startswith(b"PK")
    if data.startswith((b"%PDF", b"{\\rtf", b"\xd0\xcf", b"\x89PNG", b"\xff\xd8")) or (
        is_archive and b"xl/workbook" not in data
    ):
        raise ValueError("it is a document, picture or archive; save it as plain text or .xlsx")
    try:
        contents = files.read_file("", data)
    except ValueError as error:  # its advice names formats that only answers may have
        cause = str(error).partition("; ")[0].replace("a table in a format", "in a format")
        raise ValueError(f"{cause}; save it as plain text or .xlsx") from None
    if isinstance(contents, tuple):
        return contents
    for grid in contents:
        rows = [[str(cell) for cell in row] for row in grid.rows]
        if any(map(any, rows)):
            return rows, grid.how
    raise ValueError("it is empty")


def refuse_newer(what: str, found: int, known: int) -> None:
    if found > known:
        raise ValueError(
            f"{what} has format {found}, and this slotlib reads up to format {known}; upgrade it"
        )


def spreadsheet(rows: Iterable[Sequence[Any]]) -> bytes:
    """CSV that Excel opens with its accents intact, and in which no text becomes a formula."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_inert(cell) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    # Where the list separator is a semicolon, what follows one begins a cell too.
    parts = " ".join(cell.split()).split(";")
    return ";".join("'" * part.lstrip(' "').startswith(tuple("=+-@")) + part for part in parts)


def page(title: str, body: str) -> bytes:
    """A page that stands alone and prints well. `title` is text; `body` is HTML."""
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{html.escape(title)}</title>\n<style>{_STYLE}</style>\n"
        f"<h1>{html.escape(title)}</h1>\n{body}\n</html>\n"
    ).encode(errors="replace")


def write_all(folder: Path, contents: Mapping[str, bytes], overwrite: bool) -> None:
    """Write every file, or none if one is there with other contents and may not be replaced."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder")
    changed = {
        folder / name: content
        for name, content in contents.items()
        if not ((folder / name).is_file() and (folder / name).read_bytes() == content)
    }
    if not overwrite and (taken := [path for path in changed if os.path.lexists(path)]):
        others = f" and {len(taken) - 1} more" if len(taken) > 1 else ""
        raise ValueError(
            f"{taken[0]}{others} would be overwritten, so nothing was written; "
            "add --overwrite or name another folder"
        )
    for path, content in changed.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
