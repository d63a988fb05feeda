"""File formats, encodings and limits."""

import io
import pickle
import zipfile

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

import slotlib as sl
from slotlib.homework import UnreadableAnswer, Upload, check
from tests.homework.example import CUT, DEGREES, E_PHI, LEVELS, PHI, SLOT

ROWS = np.column_stack([DEGREES, LEVELS])


def saved(save, *args, **kwargs):
    buffer = io.BytesIO()
    save(buffer, *args, **kwargs)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    return saved(book.save)


def archive(buffer, name, data):
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr(name, data)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252", "mac-roman"]
)
def test_encodings(encoding):
    text = "Übung 7\r\nphi (°);dB\r\n" + "".join(f"{a:g};{b:.2f}\r\n" for a, b in ROWS)
    assert check("pattern_db", Upload("a.csv", text.encode(encoding)), **CUT).correct


FORMATS = {
    "matrix.npy": lambda e: saved(np.save, np.column_stack([PHI, e])),
    "rows.npy": lambda e: saved(np.save, np.array([DEGREES, e.real, e.imag])),
    "record.npy": lambda e: saved(np.save, np.rec.fromarrays([e, PHI], names="E,phi")),
    "named.npz": lambda e: saved(np.savez_compressed, e_phi=e, phi=PHI, a=0.5),
    "unnamed.npz": lambda e: saved(np.savez, DEGREES, e),
    "matrix.mat": lambda e: saved(savemat, {"A": np.column_stack([PHI, e])}, do_compression=True),
    "old.mat": lambda e: saved(savemat, {"phi": PHI, "E": e}, format="4"),
    "struct.mat": lambda e: saved(savemat, {"result": {"phi_deg": DEGREES, "E": e}}),
    "workspace.mat": lambda e: saved(
        savemat,
        {"a": 0.5, "f": 3e8, "n": np.arange(-9, 10), "name": "cut", "phi": PHI, "term": e / 7}
        | {"Ephi": e, "Etheta": 0 * e, "cells": np.array([1, "a"], object)},
    ),
    "ascii.mat": lambda e: saved(np.savetxt, np.column_stack([PHI, e.real, e.imag])),
    "offset.xlsx": lambda e: workbook(
        Notes=[["Homework", 7], ["radius", 0.5]],
        Cut=[["My cut"], [], [None, "φ (°)", "Re", "Im"]]
        + [[None, int(a), z.real, z.imag] for a, z in zip(DEGREES, e, strict=True)],
    ),
    "complex.xlsx": lambda e: workbook(Cut=[DEGREES.tolist(), [f"{z:.4f}"[:-1] + "i" for z in e]]),
    "misnamed.csv": lambda e: saved(np.save, np.column_stack([PHI, e])),
}


@pytest.mark.parametrize("name", FORMATS)
def test_formats(name, tmp_path):
    assert check("e_phi", Upload(name, FORMATS[name](E_PHI)), **CUT).correct
    (tmp_path / name).write_bytes(FORMATS[name](-E_PHI))
    assert check("e_phi", tmp_path / name, **CUT).mistakes[0] == "sign"


def test_two_sheets_need_a_choice():
    upload = Upload("a.xlsx", workbook(Draft=(ROWS * [1, 0.5]).tolist(), Final=ROWS.tolist()))
    with pytest.raises(UnreadableAnswer, match="ambiguous.*Draft.*Final.*sheet"):
        check("pattern_db", upload, **CUT)
    assert check("pattern_db", upload, sheet="final", **CUT).correct
    assert not check("pattern_db", upload, sheet="Draft", **CUT).correct
    with pytest.raises(UnreadableAnswer, match="no sheet or variable 'other'"):
        check("pattern_db", upload, sheet="other", **CUT)


@pytest.mark.usefixtures("no_diagnosis")
@pytest.mark.parametrize("form", ["S RI R 50", "S MA R 75", "S DB R 50", "Z RI R 50"])
def test_touchstone(form):
    megahertz = np.linspace(260, 340, 9)
    z, z0 = sl.input_impedance(SLOT, 1e6 * megahertz, 0.3), float(form[-2:])
    s = z / z0 if form[0] == "Z" else (z - z0) / (z + z0)
    size = 20 * np.log10(abs(s)) if "DB" in form else abs(s)
    pair = (s.real, s.imag) if "RI" in form else (size, np.angle(s, deg=True))
    rows = np.column_stack([megahertz, *pair])
    data = saved(np.savetxt, rows, header=f"! a sweep\n# MHz {form}", comments="", newline="\r\n")
    for name in ("sweep.S1P", "sweep.txt"):
        assert check("input_impedance", Upload(name, data), slot=SLOT, depth=0.3).correct
    assert not check("input_impedance", Upload("sweep.s1p", data), slot=SLOT, depth=0.35).correct


REFUSED = {
    "no numbers": lambda: b"",
    "holds no numbers": lambda: b"phi,dB\n",
    "-v7": lambda: b"MATLAB 7.3 MAT-file" + bytes(600),
    "pickled": lambda: saved(np.save, np.array([{}, 1], object)),
    "not a table": lambda: pickle.dumps(ROWS),
    "save it as CSV": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
    "another kind": lambda: saved(archive, "word/document.xml", "<p/>"),
    "damaged": lambda: workbook(Cut=ROWS.tolist())[:900],
    "is damaged": lambda: saved(np.save, ROWS)[:-20],
    "B1 holds a formula": lambda: workbook(Cut=[[0, "=A1*2"], [15, "=A2*2"]]),
    "20 MB": lambda: b"0" * 20_000_001,
    "500000 cells": lambda: b"1,2\n" * 600_000,
    "limit of 500000": lambda: saved(np.savez_compressed, a=np.zeros(600_000)),
    "unpacks": lambda: saved(archive, "a.npy", bytes(51_000_000)),
    "unpacks to more": lambda: saved(savemat, {"a": np.zeros(6_500_000)}, do_compression=True),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_file_and_the_cause(cause):
    with pytest.raises(UnreadableAnswer, match=f"'mine.dat'.*{cause}"):
        check("pattern_db", Upload("mine.dat", REFUSED[cause]()), **CUT)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(UnreadableAnswer, match="absent.csv.*No such file"):
        check("pattern_db", str(tmp_path / "absent.csv"), **CUT)
    with pytest.raises(UnreadableAnswer, match="folder"):
        check("pattern_db", tmp_path, **CUT)
