"""From the bytes of a file to grids of cells. Nothing in a file is run or unpickled."""

import codecs
import io
import re
import struct
import warnings
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .grids import Grid, limit_cells, tidy
from .units import UnreadableAnswer

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 50_000_000

_TOUCHSTONE_OPTIONS = re.compile(r"(?im)^# *[kmg]?hz +[syz] +(ri|ma|db)\b")
_FORMATS = "save it as CSV, .xlsx, .mat, .npy, .npz or .s1p"


def limit_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise UnreadableAnswer(f"it is larger than the limit of {MAX_BYTES // 10**6} MB")


def read_file(name: str, data: bytes, kind: str) -> list[Grid] | tuple[str, str]:
    """The grids in a file; or for a text file, its text and the name of its encoding.

    The contents decide the format, as files are often misnamed.
    """
    limit_bytes(len(data))
    name = name.lower()
    try:
        with warnings.catch_warnings(action="ignore"):
            if data.startswith(b"PK\x03\x04"):
                return _read_archive(data)
            if data.startswith(b"\x93NUMPY"):
                return array_grids({"": np.load(io.BytesIO(data))}, "NumPy file")
            if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
                raise UnreadableAnswer("it is HDF5 (MATLAB v7.3); save it again with save -v7")
            if data.startswith(b"MATLAB 5") or (name.endswith(".mat") and b"\0" in data[:4]):
                return _read_matlab(data)
            text, encoding = _decode(data)
            if name.endswith(".s1p") or _TOUCHSTONE_OPTIONS.search(text[:10_000]):
                return _read_touchstone(text, kind)
            return text, encoding
    except UnreadableAnswer:
        raise
    except Exception as error:  # each library fails in ways of its own on a damaged file
        cause = "holds pickled objects" if "pickle" in str(error) else f"is damaged ({error})"
        raise UnreadableAnswer(f"it {cause}; {_FORMATS}, with plain numbers") from error


def _decode(data: bytes) -> tuple[str, str]:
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
        _limit_unpacked(sum(member.file_size for member in archive.infolist()))
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            sheets = [name for name in names if name.startswith("xl/worksheets/")]
            limit_cells(sum(archive.read(name).count(b"</c>") for name in sheets))
            return list(_read_workbook(data))
    if not all(name.endswith(".npy") for name in names):
        raise UnreadableAnswer(f"it is an archive or document of another kind; {_FORMATS}")
    with np.load(io.BytesIO(data)) as arrays:
        return array_grids(dict(arrays), "NumPy archive")


def _read_workbook(data: bytes) -> Iterator[Grid]:
    import openpyxl

    saved, typed = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
        for data_only in (True, False)
    )
    cells = 0
    for sheet, formulas in zip(saved.worksheets, typed.worksheets, strict=True):
        sheet.reset_dimensions()
        formulas.reset_dimensions()
        rows = []
        for row, formula_row in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
            limit_cells(cells := cells + max(len(row), 1))
            for cell, formula in zip(row, formula_row, strict=True):
                if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                    raise UnreadableAnswer(
                        f"cell {formula.coordinate} holds a formula with no saved result; open "
                        "the workbook in a spreadsheet program and save it again"
                    )
            rows.append([_workbook_cell(cell.value) for cell in row])
        width = max(map(len, rows), default=0)
        limit_cells(width * len(rows))
        if sheet.sheet_state == "visible":
            rows = [row + [""] * (width - len(row)) for row in rows]
            yield Grid(rows, f"Excel sheet {sheet.title!r}", sheet.title)


def _workbook_cell(value: Any) -> Any:
    return value if type(value) in (int, float) else "" if value is None else tidy(str(value))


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
    arrays = {}
    for name, value in loadmat(io.BytesIO(data), simplify_cells=True).items():
        if not name.startswith("__"):
            arrays.update(value if isinstance(value, dict) else {name: value})
    plain = {k: v for k, v in arrays.items() if isinstance(v, np.ndarray | int | float | complex)}
    return array_grids(plain, "MATLAB file")


def _read_touchstone(text: str, kind: str) -> list[Grid]:
    # skrf.Network would try to unpickle the file; the parser by itself does not.
    from skrf.io.touchstone import Touchstone

    if kind not in ("impedance", "admittance"):
        raise UnreadableAnswer("a Touchstone file holds an impedance or an admittance")
    limit_cells(len(text.split()))
    file = io.StringIO(text, newline=None)
    file.name = "answer.s1p"
    network = Touchstone(file)
    frequency, s = network.get_sparameter_arrays()
    if s.shape[1:] != (1, 1):
        raise UnreadableAnswer("it has several ports, where one is wanted")
    impedance = network.z0[:, 0] * (1 + s[:, 0, 0]) / (1 - s[:, 0, 0])
    value = impedance if kind == "impedance" else 1 / impedance
    return array_grids({"frequency (Hz)": frequency, kind: value}, "Touchstone file")


def array_grids(arrays: Mapping[str, Any], how: str) -> list[Grid]:
    """Each matrix is a grid, and so is each set of vectors of one length, under their names."""
    named: dict[str, np.ndarray] = {}
    for name, value in arrays.items():
        array = np.asarray(value)
        fields = array.dtype.names
        named.update({field: array[field] for field in fields} if fields else {str(name): array})
    limit_cells(sum(array.size for array in named.values()))
    grids = []
    vectors: dict[int, dict[str, list[Any]]] = defaultdict(dict)
    for name, array in named.items():
        if array.dtype.kind not in "iufcU" or array.squeeze().ndim > 2:
            continue
        if array.squeeze().ndim == 2:
            where = f"{how}, variable {name!r}" if name else how
            grids.append(Grid(array.squeeze().tolist(), where, name))
        else:
            vectors[array.size][name] = array.ravel().tolist()
    for columns in vectors.values():
        headings = ["" if name.isdigit() else name for name in columns]
        rows = [headings, *map(list, zip(*columns.values(), strict=True))]
        grids.append(Grid(rows, how, ", ".join(columns), upright=True))
    return grids
