"""From the bytes of a file to its text, or to grids. Nothing in a file is run or unpickled."""

import codecs
import io
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..problem import UnreadableAnswer
from .cells import Grid, limit_cells, tidy
from .objects import as_grids, named_cells

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 50_000_000

_FORMATS = "save it as CSV, .xlsx, .npy, .npz or .s1p, or as .mat with save -v7"


def limit_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise UnreadableAnswer(f"it is larger than the limit of {MAX_BYTES // 10**6} MB")


def read_file(name: str, data: bytes) -> list[Grid] | tuple[str, str]:
    """The grids in a file; or for a text file, its text and the name of its encoding.

    The contents decide the format, as files are often misnamed.
    """
    limit_bytes(len(data))
    try:
        with warnings.catch_warnings(action="ignore"):
            if data.startswith(b"PK\x03\x04"):
                return _read_archive(data)
            if data.startswith(b"\x93NUMPY"):
                return as_grids(named_cells(_read_numpy(data)), "NumPy file")
            if data.startswith(b"MATLAB 5") or (name.lower().endswith(".mat") and 0 in data[:4]):
                return _read_matlab(data)
            return decode(data)
    except UnreadableAnswer:
        raise
    except Exception as error:  # each library fails in ways of its own on a damaged file
        raise UnreadableAnswer(f"it is damaged ({error}); {_FORMATS}") from error


def decode(data: bytes) -> tuple[str, str]:
    """The text of a file, and the name of its encoding."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "UTF-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "UTF-16"
    elif data.count(0) > len(data) / 3:
        encoding = "UTF-16-LE" if data[1::2].count(0) > data[::2].count(0) else "UTF-16-BE"
    else:
        encoding = "UTF-8"
    try:
        text = data.decode(encoding)
    except UnicodeError:
        # Digits are the same in every legacy code page; only the headings can suffer.
        encoding, text = "Windows-1252", data.decode("cp1252", errors="replace")
    if data.startswith((b"%PDF", b"{\\rtf")) or any(chr(code) in text for code in range(9)):
        raise UnreadableAnswer(f"it is not a table in a format that can be read; {_FORMATS}")
    return text.replace("\ufeff", "").rstrip("\x1a"), encoding


def _limit_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise UnreadableAnswer(
            f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB"
        )


def _read_archive(data: bytes) -> list[Grid]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" in (names := archive.namelist()):
            return [
                grid._replace(rows=[list(map(_workbook_cell, row)) for row in grid.rows])
                for grid in read_workbook(data)
            ]
        _limit_unpacked(sum(member.file_size for member in archive.infolist()))
        if not all(name.endswith(".npy") for name in names):
            raise UnreadableAnswer(f"it is an archive or document of another kind; {_FORMATS}")
        arrays = {name.removesuffix(".npy"): _read_numpy(archive.read(name)) for name in names}
    return as_grids(named_cells(arrays), "NumPy archive")


def _read_numpy(data: bytes) -> np.ndarray:
    if b"'|O'" in data.partition(b"\n")[0]:
        raise UnreadableAnswer("it holds pickled objects; save plain arrays with numpy.savez")
    return np.load(io.BytesIO(data))


def read_workbook(data: bytes) -> Iterator[Grid]:
    """The visible sheets. Text is left as it is, and so is a formula with no saved result."""
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _limit_unpacked(sum(member.file_size for member in archive.infolist()))
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        limit_cells(sum(archive.read(name).count(b"</c>") for name in sheets))
    saved, typed = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
        for data_only in (True, False)
    )
    cells = 0
    for sheet, formulas in zip(saved.worksheets, typed.worksheets, strict=True):
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()
        formulas.reset_dimensions()
        rows, caveat = [], ""
        for row, formula_row in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
            limit_cells(cells := cells + max(len(row), 1))
            values = ["" if cell.value is None else cell.value for cell in row]
            for n, (cell, formula) in enumerate(zip(row, formula_row, strict=True)):
                if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                    values[n] = formula.value
                    caveat = caveat or (
                        f"cell {formula.coordinate} holds a formula with no saved result; open "
                        "the workbook in a spreadsheet program and save it again"
                    )
            rows.append(values)
        width = max(map(len, rows), default=0)
        limit_cells(width * len(rows))
        rows = [row + [""] * (width - len(row)) for row in rows]
        yield Grid(rows, f"Excel sheet {sheet.title!r}", sheet.title, caveat=caveat)


def _workbook_cell(value: Any) -> Any:
    if type(value) in (int, float):
        return value
    return "#N/A" if str(value).startswith("=") else tidy(str(value))


def _read_matlab(data: bytes) -> list[Grid]:
    from scipy.io import loadmat

    # Each variable is compressed by itself, and loadmat would unpack any amount.
    position, unpacked = 128, 0
    while data.startswith(b"MATLAB") and position + 8 <= len(data):
        kind, size = struct.unpack_from("<II" if data[126:128] == b"IM" else ">II", data, position)
        position += 8 + size
        if kind == 15:
            packed = data[position - size : position]
            unpacked += len(zlib.decompressobj().decompress(packed, MAX_UNPACKED_BYTES + 1))
            _limit_unpacked(unpacked)
    named: list[tuple[str, np.ndarray]] = []
    for name, value in loadmat(io.BytesIO(data), simplify_cells=True).items():
        if not name.startswith("__"):
            # A structure's fields go by their own names.
            named += named_cells(value, "" if isinstance(value, dict) else name)
    return as_grids(named, "MATLAB file")
