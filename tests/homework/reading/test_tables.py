"""Tables in text files, however they are laid out."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slotlib as sl
from slotlib.homework import UnreadableAnswer, Upload, check
from tests.homework import student
from tests.homework.example import CUT, DATA, DEGREES, E_PHI, GEOMETRY, GIVENS, LEVELS, PHI, SLOT, F

MAGNITUDE, PHASE = abs(E_PHI), np.angle(E_PHI)
INDEX = np.arange(13)


def table(heading, *columns, separator=",", form="{:.5g}"):
    rows = [separator.join(map(form.format, row)) for row in zip(*columns, strict=True)]
    return "\n".join([heading] * bool(heading) + rows) + "\n"


def verdict(quantity, text, givens=CUT, **options):
    return check(quantity, Upload("answer.txt", text.encode()), **givens, **options)


@pytest.mark.parametrize(
    ("name", "mistakes"),
    [
        ("clean.csv", ()),
        ("excel_german.csv", ()),
        ("excel_unicode.txt", ()),
        ("matlab_ascii.dat", ()),
        ("matlab_complex.csv", ()),
        ("numpy_complex.txt", ()),
        ("wrong_hankel.csv", ("hankel-not-derivative",)),
        ("wrong_ten_log.csv", ("ten-log",)),
    ],
)
@pytest.mark.parametrize("phi", [None, PHI])
def test_sample_files(name, mistakes, phi):
    result = check("e_phi" if "complex" in name else "pattern_db", str(DATA / name), phi=phi, **CUT)
    assert (result.correct, result.mistakes) == (not mistakes, mistakes)
    assert "13 points" in result.reading


def in_rows(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


PATTERN_LAYOUTS = {
    "values first": lambda y: table("", y, DEGREES),
    "values first, headed": lambda y: table("Gain (dB),Azimuth (deg)", y, DEGREES),
    "descending": lambda y: table("", DEGREES[::-1], y[::-1]),
    "shuffled": lambda y: table("", DEGREES[INDEX * 5 % 13], y[INDEX * 5 % 13]),
    "index": lambda y: table("", INDEX + 1, DEGREES, y),
    "pandas index": lambda y: table(",phi,pattern", INDEX, PHI, y),
    "index last": lambda y: table("pattern,phi,", y, PHI, INDEX),
    "R index": lambda y: table('"phi" "level"', INDEX + 1, DEGREES, y, separator=" "),
    "rows": lambda y: in_rows(DEGREES, y),
    "rows, values first": lambda y: in_rows(y, PHI),
    "labelled rows": lambda y: "Sheet 7\n" + in_rows(["phi", *DEGREES], ["dB", *y]),
    "radians to two places": lambda y: table("", PHI.round(2), y),
    "unknown headings": lambda y: table("x,y", DEGREES, y),
    "F is no frequency": lambda y: table("phi,F(phi)", DEGREES, y),
    "a phase beside": lambda y: table("phi,Amplitude (dB),Phase", DEGREES, y, PHASE),
    "angle": lambda y: table("Angle,Level", DEGREES, y),
    "row of units": lambda y: table("phi,E\n[deg],[dB]", DEGREES, y),
    "givens above": lambda y: "a,0.5\nL,0.6\ntheta,90\n\n" + table("phi,dB", DEGREES, y),
    "givens beside": lambda y: table("phi,dB,,a,0.5", DEGREES, y),
    "notes": lambda y: "% cut 1\n# a = 0.5\n" + table("", DEGREES, y) + "\nmax,0\nThe end",
    "title": lambda y: "Theta = 90 cut\n" + table("", DEGREES, y),
    "blank rows": lambda y: table("phi,dB", DEGREES, y).replace("\n", "\n\n,\n"),
    "old Mac": lambda y: table("phi,dB", DEGREES, y).replace("\n", "\r"),
    "units in cells": lambda y: "\n".join(
        f"{a}°  {b:.2f} dB" for a, b in zip(DEGREES, y, strict=True)
    ),
    "quoted commas": lambda y: table("", DEGREES, y, form='"{:.2f}"').replace(".", ","),
    "commas and spaces": lambda y: table("", DEGREES, y, separator="  ").replace(".", ","),
    "a mark for each column": lambda y: "\n".join(
        f"{a:.1f};" + f"{b:.2f}".replace(".", ",") for a, b in zip(DEGREES, y, strict=True)
    ),
    "Unicode minus": lambda y: table("", DEGREES, y, separator=";").replace("-", "−"),
    "Markdown": lambda y: table("phi | dB\n--- | ---", DEGREES, y, separator=" | "),
    "extra columns": lambda y: table("phi_deg,phi_rad,abs(E),E_dB", DEGREES, PHI, MAGNITUDE, y),
    "theta too": lambda y: table("theta,phi,pattern_db", 0 * INDEX + 90, DEGREES, y),
    "theta too, bare": lambda y: table("", 0 * INDEX + 90, DEGREES, y),
    "columns of text": lambda y: (
        "run,phi,note,dB\n"
        + "\n".join(f"run {n},{DEGREES[n]},{'main lobe' * (n < 3)},{y[n]}" for n in INDEX.tolist())
    ),
    "spaced headings": lambda y: table("phi (deg)   E (dB)", DEGREES, y, separator="   "),
    "Python list": lambda y: str(np.column_stack([DEGREES, y]).tolist()),
    "NumPy print": lambda y: str(np.column_stack([DEGREES, y])),
}


@pytest.mark.parametrize("layout", PATTERN_LAYOUTS)
def test_layouts_of_a_pattern(layout, request):
    write = PATTERN_LAYOUTS[layout]
    assert verdict("pattern_db", write(LEVELS)).correct
    assert verdict("pattern_db", write(LEVELS / 2)).mistakes == ("ten-log",)
    request.getfixturevalue("no_diagnosis")
    spoilt = verdict("pattern_db", write(LEVELS - (INDEX == 7)))
    assert not spoilt.correct
    assert "1 of 13 points, most at phi = 10" in spoilt.message


FIELD_LAYOUTS = {
    "parts": lambda e: table("", DEGREES, e.real, e.imag),
    "parts, swapped": lambda e: table("Im(E_phi),Re(E_phi),phi", e.imag, e.real, PHI),
    "parts in mV": lambda e: table("phi,Re [mV],Im [mV]", DEGREES, 1e3 * e.real, 1e3 * e.imag),
    "unit on one part": lambda e: table("phi,re,im (mV)", DEGREES, 1e3 * e.real, 1e3 * e.imag),
    "polar": lambda e: table("", DEGREES, abs(e), np.angle(e, deg=True)),
    "polar in radians": lambda e: table("", DEGREES, abs(e), np.angle(e)),
    "polar, headed": lambda e: table("φ,|E_φ|,∠E_φ (°)", DEGREES, abs(e), np.angle(e, deg=True)),
    "angle for phase": lambda e: table("phi,mag,angle", PHI, abs(e), np.angle(e)),
    "dB and phase": lambda e: table("phi,E (dB),phase", PHI, 20 * np.log10(abs(e)), np.angle(e)),
    "index and parts": lambda e: table("", INDEX, DEGREES, e.real, e.imag),
    "both components": lambda e: table("phi,E_theta,E_phi", DEGREES, 0 * e, e),
    "both, in parts": lambda e: table(
        "phi,Eth_re,Eth_im,Eph_re,Eph_im", DEGREES, 0 * PHI, 0 * PHI, e.real, e.imag
    ),
    "MATLAB display": lambda e: "\n".join(
        f"  {a}   {z.real:.4f} {'+-'[int(z.imag < 0)]} {abs(z.imag):.4f}i"
        for a, z in zip(DEGREES, e, strict=True)
    ),
    "Fortran": lambda e: "\n".join(
        f"{a} ({z.real:.4E},{z.imag:.4E})" for a, z in zip(DEGREES, e, strict=True)
    ),
    "1j times": lambda e: "\n".join(
        f"{a} {z.real:.4f} + 1j*{z.imag:.4f}" for a, z in zip(DEGREES, e, strict=True)
    ),
    "j first": lambda e: "\n".join(
        f"{a};{z.real:.4f} + j{z.imag:.4f}" for a, z in zip(DEGREES, e, strict=True)
    ),
    "rows": lambda e: in_rows(DEGREES, e.real, e.imag),
}


@pytest.mark.parametrize("layout", FIELD_LAYOUTS)
def test_layouts_of_a_complex_field(layout):
    assert verdict("e_phi", FIELD_LAYOUTS[layout](E_PHI)).correct
    assert verdict("e_phi", FIELD_LAYOUTS[layout](E_PHI.conj())).mistakes[0] == "conjugate"


def test_magnitudes_count_only_where_the_heading_says_so():
    labelled = verdict("e_phi", table("phi,|E_phi|", DEGREES, MAGNITUDE))
    assert labelled.correct
    assert "no phase" in labelled.message
    assert verdict("e_phi", table("phi,|E|", DEGREES, 2 * MAGNITUDE)).mistakes == ("factor-of-two",)
    assert verdict("e_phi", table("", DEGREES, MAGNITUDE)).mistakes == ("one-part-only",)


@pytest.mark.parametrize("text", [table("", LEVELS), in_rows(LEVELS), table("dB", LEVELS)])
def test_values_alone_need_their_angles(text):
    assert verdict("pattern_db", text, phi=PHI).correct
    with pytest.raises(UnreadableAnswer, match="at which phi"):
        verdict("pattern_db", text)
    with pytest.raises(UnreadableAnswer, match="13 values.* 12"):
        verdict("pattern_db", text, phi=PHI[:12])


def test_one_column_with_decimal_commas():
    assert verdict("pattern_db", table("", LEVELS, form="{:.2f}").replace(".", ","), phi=PHI)


def test_a_table_cannot_choose_easier_points_than_were_given():
    with pytest.raises(UnreadableAnswer, match="not the one that was given"):
        verdict("pattern_db", table("phi,dB", DEGREES / 100, 0 * LEVELS), phi=PHI)
    with pytest.raises(UnreadableAnswer, match="theta is not the one"):
        verdict("e_phi", table("theta,phi,E", 0 * PHI, DEGREES, 0 * PHI))


def test_a_cut_through_the_axis():
    theta = np.radians(np.arange(10, 171, 20))
    inner = student.answer("pattern_db", GEOMETRY, theta=theta, phi=0.0)
    angles = np.array([0, *theta, np.pi]).round(4)  # ends at 3.1416
    givens = GIVENS | {"phi": 0}
    for ends in (np.nan, -np.inf, -300, -60):
        assert verdict("pattern_db", table("", angles, [ends, *inner, ends]), givens).correct
    assert not verdict("pattern_db", table("", angles, [-10, *inner, -10]), givens).correct
    text = table("theta,dB", angles, [np.nan, *inner, np.nan])
    for gap in ("", "#NUM!", "#DIV/0!"):
        assert (
            "less 2 on the axis" in verdict("pattern_db", text.replace("nan", gap), givens).reading
        )
    holed = verdict(
        "pattern_db", table("", theta, np.where(theta == theta[2], np.nan, inner)), givens
    )
    assert not holed.correct
    assert "NaN or missing at theta = 50°" in holed.message


def test_a_full_circle_over_the_pole():
    degrees = np.arange(-170, 171, 20)
    angles = {"theta": np.radians(abs(degrees)), "phi": np.pi * (degrees < 0)}
    levels = student.answer("pattern_db", GEOMETRY, **angles)
    assert verdict("pattern_db", table("theta,dB", degrees, levels), GIVENS | {"phi": 0}).correct


def test_a_grid_of_directions_in_long_form_or_as_a_matrix():
    theta, phi = np.meshgrid(np.arange(30, 151, 30), DEGREES, indexing="ij")
    levels = student.answer("pattern_db", GEOMETRY, theta=np.radians(theta), phi=np.radians(phi))
    for heading in ("", "theta,phi,dB"):
        text = table(heading, theta.ravel(), phi.ravel(), levels.ravel())
        assert verdict("pattern_db", text, GIVENS).correct
    grid = GIVENS | {"theta": np.radians(theta[:, :1]), "phi": PHI}
    assert verdict("pattern_db", in_rows(*levels), grid).correct
    assert verdict("pattern_db", in_rows(*levels.T), grid).correct


@pytest.mark.parametrize(
    ("heading", "scale"),
    [("f (GHz),R,X", 1e9), ("freq_MHz,Re Z,Im Z", 1e6), ("", 1), ("", 1e6), ("", 1e9)],
)
def test_a_sweep_in_frequency(heading, scale):
    f = np.linspace(260e6, 340e6, 5)
    z = np.array([student.answer("input_impedance", replace(GEOMETRY, frequency=x)) for x in f])
    for givens in ({"slot": SLOT, "depth": 0.3}, GIVENS | {"depth": 0.3}):
        assert verdict("input_impedance", table(heading, f / scale, z.real, z.imag), givens).correct
    wrong = verdict("input_impedance", table(heading, f / scale, z.real, -z.imag), givens)
    assert wrong.mistakes[0] == "conjugate"
    assert verdict("input_impedance", table("f/f0,Z", f / F, z), givens).correct
    assert verdict("input_impedance", table("X,R,f", z.imag, z.real, f / scale), givens).correct


def test_a_sweep_in_depth_and_a_spectrum_against_n():
    depth = np.linspace(0.1, 0.8, 8)
    y = student.answer("stub_admittance", replace(GEOMETRY, depth=depth))
    assert verdict("stub_admittance", table("d (cm),B (mS)", 100 * depth, 1e3 * y.imag), GIVENS)
    values = student.answer("spectrum", GEOMETRY, n=1, kz=2 * np.pi * depth)
    assert verdict("spectrum", table("kz/k0,E", depth, values), GIVENS, n=1).correct
    values = student.answer("spectrum", GEOMETRY, n=INDEX, kz=2.0)
    assert verdict("spectrum", table("", INDEX, values), {"slot": SLOT, "kz": 2.0}).correct


@pytest.mark.parametrize(
    "text",
    [
        "Y = 1.30 + j1.84 mS\n",
        "# homework 5\n1.30 + j1.84 mS",
        "Homework 5\nY = 1.30 + j1.84 mS",
        "1.30e-3,1.84e-3",
        "1.30e-3\n1.84e-3",
        "G (mS);B (mS)\n1,30;1,84",
        "G_mS,1.30\nB_mS,1.84",
        "Y_ap,0.0013+0.00184i",
        "Y (mS)\n1.30+1.84j",
        "G (mS),B (mS)\n1.30,1.84",
    ],
)
def test_a_single_value_in_a_file(text):
    assert verdict("aperture_admittance", text, GIVENS).correct


def test_ambiguity_names_the_option_that_settles_it():
    text = table("phi,first,second", DEGREES, LEVELS / 2, LEVELS)
    with pytest.raises(UnreadableAnswer, match="ambiguous.*'first', 'second'.*columns"):
        verdict("pattern_db", text)
    assert verdict("pattern_db", text, columns="phi, second").correct
    assert verdict("pattern_db", text, columns="phi (deg), level, -").mistakes == ("ten-log",)

    small = table("", INDEX[:7], [0, -3, -9, -2, -8, -20, -7])
    with pytest.raises(UnreadableAnswer, match="radians.*degrees|degrees.*radians"):
        verdict("pattern_db", small)
    assert not verdict("pattern_db", small, columns="phi (deg), dB").correct

    commas = "0;1,277\n90;1,100\n180;1,050"
    with pytest.raises(UnreadableAnswer, match="ambiguous.*decimal"):
        verdict("directivity", commas)
    assert "decimal commas" in verdict("directivity", commas, decimal=",").reading


@pytest.mark.parametrize("row", [0, 5, 12])
@pytest.mark.parametrize("cell", ["-1.O5", "ca. 3", "(3.00)", "3.00-"])
def test_a_damaged_row_is_never_dropped(row, cell):
    lines = table("", DEGREES, LEVELS).splitlines()
    lines[row] = f"{DEGREES[row]},{cell}"
    with pytest.raises(UnreadableAnswer, match=re.escape(f"{cell!r} in row {row + 2}")):
        verdict("pattern_db", "\n".join(["phi,dB", *lines]))


CELLS = ["0", "1", "2.5", "-3", "90", "1e400", "nan", "inf", "1j", "1,5", "", "phi", "re", "im"]
CELLS += ["theta", "phase", "|E|", "dB", "5 mS", "f", "(1", "#", '"', "angle", "d", "n"]


@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=5),
    st.sampled_from(",; \t"),
    st.sampled_from(list(sl.homework.QUANTITIES)[:-1]),
)
def test_any_table_gets_a_verdict_or_a_message(rows, separator, quantity):
    text = "\n".join(map(separator.join, rows))
    givens = {"slot": SLOT, "frequency": F, "theta": 1, "kz": 1, "depth": 0.3, "probe_radius": 0.01}
    try:
        assert "Read as" in verdict(quantity, text, givens).message
    except UnreadableAnswer as error:
        assert str(error)


SWEEP = np.linspace(0.26, 0.34, 5)
Y = np.array(
    [student.answer("aperture_admittance", replace(GEOMETRY, frequency=1e9 * f)) for f in SWEEP]
)


def admittances(heading, last=""):
    text = table(heading, SWEEP, 1e3 * Y.real, 1e3 * Y.imag) + last
    return verdict("aperture_admittance", text, {"slot": SLOT})


@pytest.mark.parametrize(
    "heading", ["f,G_mS,B_mS", "f/GHz,G/mS,B/mS", "f,GmS,BmS", "F,G (MS),B (MS)", "f,G,B (1/kohm)"]
)
def test_units_in_headings(heading):
    assert admittances(heading).correct


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("f,G [mfoo],B [mfoo]", "'mfoo' is not a unit"),
        ("f,G in mfoo,B in mfoo", "'mfoo' is not a unit"),
        ("f,G_mOhm,B_mOhm", "'mOhm' is not a unit"),
        ("f,G (1e-3 S),B (1e-3 S)", "a factor"),
        ("all in mS\nf,G,B", "'mS' stands above"),
        ("omega,G,B", "taken for the frequency"),
        ("f,re(S11),im(S11)", "S-parameter"),
    ],
)
def test_a_heading_that_is_not_understood_is_never_marked_wrong(heading, cause):
    with pytest.raises(UnreadableAnswer, match=cause):
        admittances(heading)


@pytest.mark.parametrize("last", ["1.4,2", "1.4,2,x", "Apr,2,3", "1.4;2;3", "\n1.4,2,x", ",2,3"])
def test_a_damaged_last_row_is_refused(last):
    with pytest.raises(UnreadableAnswer, match="row [678]"):
        admittances("f,G (mS),B (mS)", last)


def test_an_unknown_word_after_each_value_is_never_marked_wrong():
    text = "\n".join(f"{f} GHz: {1e3 * y:.4f} mfoo" for f, y in zip(SWEEP, Y, strict=True))
    with pytest.raises(UnreadableAnswer, match="'mfoo' is not a unit"):
        verdict("aperture_admittance", text, {"slot": SLOT})


def test_two_tables_in_one_text_need_a_choice():
    text = "".join(f"try = {n}\n" + table("phi,dB", DEGREES, LEVELS / n) for n in (1, 2))
    with pytest.raises(UnreadableAnswer, match="ambiguous.*'line 2', 'line 17'"):
        verdict("pattern_db", text)
    assert verdict("pattern_db", text, sheet="line 2").correct


def test_a_row_that_is_passed_over_is_named():
    assert "without row 7" in admittances("f,G (mS),B (mS)", "mean,1,2").reading


def test_the_columns_that_were_asked_for_are_found_among_others():
    z = 1 / Y
    text = table("f,R,X,S11 (dB),G,B", SWEEP, z.real, z.imag, -SWEEP, Y.real, Y.imag)
    for quantity in ("aperture_admittance", "aperture_conductance"):
        assert verdict(quantity, text, {"slot": SLOT}).correct
    text = table("phi,pattern,pattern_db", DEGREES, 10 ** (LEVELS / 20), LEVELS)
    for quantity in ("pattern", "pattern_db"):
        assert verdict(quantity, text).correct
