"""Reading what instructors and students save, and writing pages and tables for them."""

import csv
import html
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import IO, Any

from slotlib.homework.reading import files

ZIP_START = b"PK\x03\x04"

_STYLE = (
    "body{font:17px/1.5 Georgia,serif;max-width:44em;margin:2em auto;padding:0 1em;"
    "overflow-wrap:anywhere}h1{font-size:1.6em}h2{font-size:1.15em;margin:1.4em 0 .3em}"
    "table{border-collapse:collapse}td{padding:.2em 1.2em .2em 0;border-bottom:1px solid #ccc}"
    "p{margin:.5em 0}.right{color:#1b6e20}.wrong{color:#b71c1c}"
)


def tidy(text: str) -> str:
    """The text with single spaces and nothing invisible. Every letter stays what it was."""
    visible = (c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cs"))
    return unicodedata.normalize("NFC", " ".join("".join(visible).replace("\u200b", "").split()))


def limited(stream: IO[bytes]) -> bytes:
    """All that is in the stream, if that is within the limit for a file."""
    with stream:
        data = stream.read(files.MAX_BYTES + 1)
    files.limit_bytes(len(data))
    return data


def read_document(data: bytes) -> tuple[str | list[list[str]], str]:
    """A text file's text and encoding; or the rows of a workbook's first sheet, and its name."""
    try:
        if not data.startswith(ZIP_START):
            return files.decode(data)
        grids = list(files.read_workbook(data))
    except Exception as error:  # libraries fail in ways of their own on a damaged file
        raise ValueError("it cannot be read; save it as plain text or .xlsx") from error
    for grid in grids:
        if grid.caveat:
            raise ValueError(grid.caveat)
        if any(map(any, rows := [list(map(str, row)) for row in grid.rows])):
            return rows, grid.how
    raise ValueError("it is empty")


def refuse_newer(what: str, found: int, known: int) -> None:
    if found > known:
        raise ValueError(
            f"{what} has format {found}, and this slotlib reads up to format {known}; upgrade it"
        )


def spreadsheet(
    rows: Iterable[Sequence[Any]], separator: str = ",", encoding: str = "utf-8-sig"
) -> bytes:
    """CSV that Excel opens with its accents intact, and in which no text becomes a formula."""
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(map(_inert, row) for row in rows)
    return stream.getvalue().encode(encoding, errors="replace")


def _inert(cell: Any) -> Any:
    if not isinstance(cell, str) or re.fullmatch(r"-[\d.,]*", cell):
        return cell
    # Where the list separator is a semicolon, what follows one begins a cell too.
    return re.sub(r'(^|[;\t\r\n])(?=[\s"]*[-=+@])', r"\1'", cell)


def page(title: str, body: str) -> bytes:
    """A page that stands alone and prints well. `title` is text; `body` is HTML."""
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{html.escape(title)}</title>\n<style>{_STYLE}</style>\n"
        f"<h1>{html.escape(title)}</h1>\n{body}\n</html>\n"
    ).encode(errors="replace")
