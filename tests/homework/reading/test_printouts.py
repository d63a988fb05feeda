"""What programs print: every number comes back, under its name."""

import json
import pprint

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slotlib as sl
from slotlib.homework import UnreadableAnswer, Upload, check
from tests.homework.example import CUT, DATA, DEGREES, E_PHI, GIVENS, PHI, Y_AP
from tests.homework.reading.readings import likeliest

OCTAVE = {
    "pattern": ("pattern_db", {"frequency": 3e9, "theta": np.pi / 2}, 37),
    "impedance": ("input_impedance", {"depth": 0.03}, 11),
    "admittance": ("aperture_admittance", {"frequency": 3e9}, 1),
}


@pytest.mark.parametrize(
    "path", sorted((DATA.parent / "octave").glob("*.txt")), ids=lambda p: p.stem
)
def test_octave(path):
    quantity, givens, count = OCTAVE[path.stem.partition("_")[0]]
    reading = likeliest(quantity, path, slot=sl.AxialSlot(0.05, 0.06, 0.004), **givens)
    assert (reading.values.size, reading.caveat) == (count, "")
    assert reading.values == pytest.approx(
        reading.problem.reference, rel=1e-3, abs=0.006 * (count > 1)
    )


def spaced(z, j):
    return f"{z.real} {'+-'[z.imag < 0]} {abs(z.imag)}{j}"


def rows(e):
    return list(zip(DEGREES.tolist(), e.tolist(), strict=True))


def frame(e):
    return pd.DataFrame(
        {"phi (deg)": DEGREES, "pol": "H", "Re (mV)": 1e3 * e.real, "Im (mV)": 1e3 * e.imag}
    )


def matlab(e):
    lines = ["phi =", *map(str, DEGREES), ">> E", "E =", "   1.0e-02 *"]
    for start in range(0, len(e), 4):
        part = (100 * e[start : start + 4]).tolist()
        lines += [f"  Columns {start + 1} through {start + len(part)}", ""]
        lines += ["   ".join(spaced(z, "i") for z in part), ""]
    return "\n".join(lines)


PRINTOUTS = {
    "MATLAB": matlab,
    "MATLAB table": lambda e: (
        "T =\n  13×2 table\n  phi   E\n  ___   ____\n\n"
        + "\n".join(f"  {a}   {spaced(z, 'i')}" for a, z in rows(e))
    ),
    "MATLAB literal": lambda e: (
        "A = [" + "\n".join(f"{a} {z.real:.8g} {z.imag:.8g}" for a, z in rows(e)) + "];"
    ),
    "NumPy print": lambda e: f"{DEGREES}\n{e}",
    "NumPy repr": lambda e: repr((DEGREES, e.astype(np.complex64))),
    "NumPy matrix": lambda e: str(np.array([DEGREES, e.real, e.imag])),
    "NumPy scalars": lambda e: str(list(zip(DEGREES, e, strict=True))),
    "dict of arrays": lambda e: str({"E": e, "phi": PHI}),
    "dict of points": lambda e: str(dict(rows(e))),
    "pprint": lambda e: pprint.pformat(rows(e)),
    "a row a line": lambda e: "\n".join(str([a, z]) for a, z in rows(e)),
    "pandas frame": lambda e: str(frame(e)),
    "pandas index": lambda e: str(frame(e).set_index("phi (deg)")),
    "pandas series": lambda e: pd.Series(e, DEGREES, name="E").to_string(
        float_format=str, dtype=True, name=True
    ),
    "JSON columns": lambda e: frame(e).to_json(),
    "JSON records": lambda e: frame(e).to_json(orient="records", indent=2),
    "JSON rows": lambda e: json.dumps([[a, z.real, z.imag] for a, z in rows(e)], indent=1),
    "Julia": lambda e: (
        f"phi = {DEGREES.tolist()}\n"
        f"E = ComplexF64[{', '.join(spaced(z, 'im') for z in e.tolist())}]"
    ),
    "Mathematica": lambda e: (
        "Out[2]= {"
        + ",\n ".join(f"{{{a}, {spaced(z, ' I')}}}".replace("e", "*^") for a, z in rows(e))
        + "}"
    ),
    "a sign after j": lambda e: "\n".join(
        f"phi = {a} deg: E = {z.real} + j{z.imag} V" for a, z in rows(e)
    ),
}


@pytest.mark.parametrize("name", PRINTOUTS)
@given(seed=st.integers(0, 3))
def test_every_number_comes_back(name, seed):
    field = np.random.default_rng(seed).normal(size=(13, 2)) @ [1, 1j] if seed else E_PHI
    reading = likeliest("e_phi", Upload("out.txt", PRINTOUTS[name](field).encode()), **CUT)
    assert reading.problem.givens["phi"] == pytest.approx(PHI)
    assert reading.values == pytest.approx(field, abs=1e-5)


@pytest.mark.parametrize(
    "shortened", [np.arange(2000.0), np.ones((900, 2)), pd.DataFrame(np.ones((99, 2)))]
)
def test_a_shortened_printout_is_refused(shortened):
    with pytest.raises(UnreadableAnswer, match=r"\.\.\. in place of some values"):
        check("e_phi", Upload("out.txt", str(shortened).encode()), **CUT)


def test_the_last_line_of_some_working_is_the_answer():
    text = f"Y = {Y_AP / 2}\nY = (1.30 + j1.84)×10^-3 S"
    assert check("aperture_admittance", Upload("out.txt", text.encode()), **GIVENS).correct
    with pytest.raises(UnreadableAnswer):
        check("aperture_admittance", Upload("out.txt", b"1 or 2\nerror = 2*pi"), **GIVENS)
