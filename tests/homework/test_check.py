"""Judging numbers, arrays and functions, and what the verdict says."""

import math
import re
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

import slotlib as sl
from slotlib.homework import Text, UnreadableAnswer, Upload, check
from tests.homework import student
from tests.homework.example import (
    CUT,
    DATA,
    DEGREES,
    E_PHI,
    GEOMETRY,
    GIVENS,
    LEVELS,
    PHI,
    SLOT,
    Y_AP,
    F,
)

RING = sl.CircumferentialSlot(0.5, 0.6, 0.04)


@pytest.mark.usefixtures("no_diagnosis")
@settings(max_examples=8)
@given(st.floats(0, 2 * np.pi), st.sampled_from([1e-6, 0.01, 0.1]))
def test_the_tolerance_is_a_relative_circle(angle, tolerance):
    # Just outside the circle lie the answers that are right with rounded constants.
    for factor, correct in ((0.95, True), (1.3, False)):
        answer = Y_AP * (1 + factor * tolerance * np.exp(1j * angle))
        assert (
            check("aperture_admittance", answer, tolerance=tolerance, **GIVENS).correct is correct
        )


@pytest.mark.parametrize("answer", [0, 1e-9, np.nan, np.inf, "inf", 1e308, complex(0, np.inf)])
def test_a_millisiemens_is_not_about_anything_else(answer):
    verdict = check("aperture_admittance", answer, **GIVENS)
    assert (verdict.correct, verdict.mistakes, bool(verdict)) == (False, (), False)


def test_a_right_answer_works_out_no_mistakes(monkeypatch):
    monkeypatch.setattr(sys.modules[check.__module__], "diagnose", None)
    assert sl.check("aperture_admittance", "1.30 + j1.84 mS", **GIVENS).correct


def test_values_that_are_zero_or_infinite():
    assert check("e_theta", 0, phi=1, **CUT).correct
    assert not check("e_theta", 1e-4, phi=1, **CUT).correct
    assert check("e_phi", 0, slot=RING, frequency=F, theta=np.pi / 2, phi=1).correct
    quarter_wave = np.pi / 2 / student.guide_wavenumber(GEOMETRY).real
    assert check("stub_admittance", "0 mS", depth=quarter_wave, **GIVENS).correct
    at_cutoff = {"slot": sl.AxialSlot(0.5, 0.5, 0.04), "frequency": F}
    assert check("line_impedance", "∞ Ω", **at_cutoff).correct
    assert not check("line_impedance", 1e4, **at_cutoff).correct
    assert check("stub_admittance", "+j10.56 mS", depth=0.25, **at_cutoff).mistakes


def test_the_axis_of_a_circumferential_slot():
    theta = np.radians(np.arange(0, 181, 20))
    inner = student.answer("pattern_db", replace(GEOMETRY, axial=False), theta=theta[1:-1], phi=0.0)
    givens = {"slot": RING, "frequency": F, "theta": theta, "phi": 0}
    for end, correct in ((np.inf, True), (np.nan, True), (250, True), (-np.inf, False)):
        assert check("pattern_db", [end, *inner, end], **givens).correct is correct
    assert check("pattern_db", [np.inf, *inner / 2, np.inf], **givens).mistakes == ("ten-log",)
    assert not check("pattern_db", np.full(10, np.nan), **givens).correct


@pytest.mark.usefixtures("no_diagnosis")
@pytest.mark.parametrize("quantity", ["e_theta", "pattern_db", "directivity"])
def test_a_huge_value_beside_the_axis_excuses_nothing_else(quantity):
    angles = {"theta": np.array([1e-6, 0.5, 1, 1.5]), "phi": 0.0}
    values = student.answer(quantity, replace(GEOMETRY, axial=False), **angles)
    assert check(quantity, values, slot=RING, frequency=F, **angles).correct
    assert not check(quantity, values * [1, 1, 1.1, 1], slot=RING, frequency=F, **angles).correct


def test_deep_nulls_are_forgiven_but_the_main_lobe_is_not():
    givens = {"slot": sl.AxialSlot(1, 2, 0.04), "frequency": F, "phi": 0}
    givens["theta"] = np.radians(np.arange(0, 181))
    levels = sl.pattern_db(givens["slot"], F, givens["theta"], 0)
    for floor in (-30, -40, -60):
        assert check("pattern_db", np.maximum(levels, floor).round(1), **givens).correct
    assert not check("pattern_db", np.maximum(levels, -20), **givens).correct
    assert not check("pattern_db", levels - 0.2 * (np.arange(181) == 80), **givens).correct
    with pytest.raises(ValueError, match="several directions"):
        check("pattern_db", 0, phi=0, **CUT)


def test_directivity_as_a_ratio_or_in_dbi():
    ratio = student.answer("directivity", GEOMETRY, theta=np.pi / 2, phi=PHI)
    dbi = 10 * np.log10(ratio)
    for answer in (ratio[0], f"{ratio[0]:.2f}", f"D = {dbi[0]:.2f} dBi", dbi[0]):
        assert check("directivity", answer, phi=0, **CUT).correct
    assert not check("directivity", f"{ratio[0]:.2f} dBi", phi=0, **CUT).correct
    assert "dBi" in check("directivity", dbi.round(2), phi=PHI, **CUT).reading
    for answer in (f"{2 * dbi[0]:.1f} dBi", round(2 * dbi[0], 1)):
        assert check("directivity", answer, phi=0, **CUT).mistakes[0] == "ten-log"
    assert check("directivity", 2 * dbi, phi=PHI, **CUT).mistakes == ("ten-log",)


def test_a_mistaken_ratio_is_not_accepted_for_being_the_right_dbi():
    def gap(phi):
        ratio = student.answer("directivity", GEOMETRY, theta=np.pi / 2, phi=phi)
        return 1 / ratio - 10 * np.log10(ratio)

    phi = brentq(gap, 1, 2.2)
    answer = 1 / student.answer("directivity", GEOMETRY, theta=np.pi / 2, phi=phi)
    assert check("directivity", answer, phi=phi, **CUT).mistakes[0] == "reciprocal"
    assert check("directivity", answer, phi=phi, unit="dBi", **CUT).correct


def test_units_and_conventions():
    assert check("aperture_admittance", 1e3 * Y_AP, unit="mS", **GIVENS).correct
    assert check("aperture_admittance", f"{1e6 * Y_AP} uS", unit="mS", **GIVENS).correct
    assert check("probe_reactance", "j53.9 Ω", probe_radius="5 mm", **GIVENS).correct
    assert check("radiated_power", "-1.88 dBm", **GIVENS).correct
    assert check("radiated_power", "2.6 mW", slot=replace(SLOT, voltage=2j), frequency=F).correct
    assert check("e_phi", E_PHI, slot=SLOT, frequency=F, theta="90deg", phi="0:15:180°").correct


def test_arrays_and_tables_in_memory():
    for answer in (E_PHI, list(E_PHI), E_PHI[:, None], sl.far_field(SLOT, F, np.pi / 2, PHI)):
        assert check("e_phi", answer, phi=PHI, **CUT).correct
    for answer in ((PHI, E_PHI), {"phi_deg": DEGREES, "E": E_PHI}, np.column_stack([PHI, E_PHI])):
        assert check("e_phi", answer, **CUT).correct
    assert check("e_phi", {0: PHI, 1: E_PHI}, **CUT).correct
    assert check("pattern_db", ", ".join(f"{x:.2f}" for x in LEVELS), phi=PHI, **CUT).correct
    with pytest.raises(UnreadableAnswer, match="1 value.* 13"):
        check("e_phi", E_PHI[0], phi=PHI, **CUT)


@pytest.mark.parametrize("slot", [SLOT, RING])
def test_a_spectrum_is_the_component_that_the_slot_has(slot):
    pair, n = slot.spectrum(np.arange(5), 2.0), np.arange(5)
    alone = student.answer("spectrum", replace(GEOMETRY, axial=slot is SLOT), n=n, kz=2.0)
    for answer in (alone, pair, slot.spectrum):
        assert check("spectrum", answer, slot=slot, n=n, kz=2.0).correct
    assert not check("spectrum", type(pair)(alone, alone), slot=slot, n=n, kz=2.0).correct


def test_other_apertures_are_judged_too():
    array = sl.SlotArray([SLOT, replace(SLOT, phi=np.pi)])
    both = E_PHI + E_PHI[::-1]
    assert check("e_phi", both, phi=PHI, **CUT | {"slot": array}).correct
    assert check("e_phi", both.conj(), phi=PHI, **CUT | {"slot": array}).mistakes == ("conjugate",)


def test_functions():
    def field(theta, phi):
        return student.answer("e_phi", GEOMETRY, theta=theta, phi=phi)

    def scalar_only(angle):
        return complex(field(math.pi / 2, float(angle)))

    def spoils_its_argument(phi):
        phi *= 180 / np.pi
        return field(np.pi / 2, phi)

    def by_symbols(a, L, w, k0, d):
        beta = math.sqrt(k0**2 - (math.pi / L) ** 2)
        return -1j * beta * L / (2 * w * k0 * student.ETA * math.tan(beta * d))

    assert check("e_phi", field, **GIVENS).correct
    assert check("e_phi", lambda t, p: field(t, p), **GIVENS).correct
    assert check("e_phi", lambda t, p: field(t, p), phi=PHI, **CUT).correct
    assert check("e_phi", scalar_only, **CUT).correct
    assert check("e_phi", sl.far_field, **GIVENS).correct
    assert check("e_phi", spoils_its_argument, **CUT).mistakes[0] == "degrees-for-radians"
    assert check("stub_admittance", by_symbols, slot=SLOT).correct
    assert check("input_impedance", sl.input_impedance, slot=SLOT, depth=0.3).correct
    assert check("e_theta", lambda phi: 0, **CUT).correct
    assert not check("pattern_db", lambda phi: phi - phi.max(), **CUT).correct


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda phi: None, "returns nothing"),
        (lambda phi: 1 / 0, "ZeroDivisionError"),
        (lambda phi, mystery, other, more, most: 0, "name your function's parameters"),
        (None, "not a number"),
        (..., "not a number"),
        (True, "not a number"),
        ([], "not a number"),
        ([[1, 2], [3]], "not a number"),
    ],
)
def test_unreadable_answers(answer, cause):
    with pytest.raises(UnreadableAnswer, match=cause):
        check("e_phi", answer, **CUT)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"quantity": "aperture_admitance"}, "did you mean aperture_admittance"),
        ({"slot": None}, "slot needs its radius"),
        ({"radius": 1}, "'radius' is not a given"),
        ({"frequency": 3}, "GHz"),
        ({"frequency": -F}, "frequency"),
        ({"frequency": None}, "needs frequency"),
        ({"frequency": 1j}, "frequency must be real"),
        ({"tolerance": 5}, "tolerance"),
        ({"tolerance": np.nan}, "tolerance"),
        ({"decimal": ";"}, "decimal"),
        ({"unit": "ohm"}, "an impedance"),
    ],
)
def test_bad_givens_are_not_blamed_on_the_answer(change, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        check(**{"quantity": "aperture_admittance", "answer": Y_AP, **GIVENS} | change)
    assert "unit" in change or not isinstance(caught.value, UnreadableAnswer)


def test_text_is_never_taken_for_a_file(tmp_path):
    (tmp_path / "key.txt").write_text(str(Y_AP), encoding="utf-8")
    assert check("aperture_admittance", str(tmp_path / "key.txt"), **GIVENS).correct
    with pytest.raises(UnreadableAnswer):
        check("aperture_admittance", Text(str(tmp_path / "key.txt")), **GIVENS)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (Y_AP + 0.7e-3j, r"real part \(conductance\) is right, but your imaginary part"),
        (Y_AP + 0.7e-3, r"imaginary part \(susceptance\) is right, but your real part"),
        (Y_AP * 1.37, "phase is right, but your magnitude"),
        (Y_AP * np.exp(0.4j), "magnitude is right, but your phase"),
        (Y_AP * (1.7 + 1j), "Both.*\nNo mistake that I know"),
    ],
)
def test_the_message_says_which_part_is_off_and_keeps_the_secret(answer, words):
    verdict = check("aperture_admittance", answer, **GIVENS)
    assert re.search(words, verdict.message)
    assert "lesson 05" in verdict.message
    assert verdict.expected is None
    said = (repr(verdict) + verdict._repr_html_()).replace(verdict.reading, "")
    assert not re.search(r"1\.29|1\.84", said)


def test_a_doubtful_model_warns_once_at_the_callers_line():
    with pytest.warns(sl.ModelWarning) as caught:
        check("aperture_admittance", 1, slot=sl.AxialSlot(0.5, 0.6, 0.2), frequency=F)
    assert [warning.filename for warning in caught] == [__file__]


def test_reveal():
    verdict = check("aperture_admittance", 1, reveal=True, **GIVENS)
    assert "1.2979 + j1.84224 mS" in verdict.message
    assert verdict.expected == pytest.approx(Y_AP, rel=1e-8)


def test_a_curve_is_drawn_and_what_was_handed_in_is_escaped():
    page = check("pattern_db", DATA / "wrong_hankel.csv", **CUT)._repr_html_()
    assert "data:image/png" in page
    assert 'href="04_slot_example.ipynb"' in page
    named = {"<b>x</b>": np.column_stack([DEGREES, LEVELS])}
    page = check("pattern_db", named, **CUT)._repr_html_()
    assert "&lt;b&gt;x" in page
    assert "<b>" not in page
    assert "3" not in repr(Upload("a", b"3"))
