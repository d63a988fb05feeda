import csv
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom

import slotlib as sl
from slotlib.homework import check
from slotlib.homework.diagnosis.formulas import RESULTS
from slotlib.homework.diagnosis.ranking import exact_mistake
from slotlib.homework.problem import Reading
from tests.homework import rates, student
from tests.homework.diagnosis.test_working import stated
from tests.homework.example import CUT, DATA, E_PHI, GEOMETRY, GIVENS, LEVELS, PHI, SLOT, Y_AP, F

with open(DATA / "mistaken_numbers.csv", encoding="utf-8") as file:
    SAMPLES = list(csv.DictReader(file))


@pytest.mark.parametrize("row", SAMPLES, ids=lambda row: row["mistake"] or "right")
def test_sample_numbers(row):
    answer = complex(float(row["answer_re"]), float(row["answer_im"]))
    for value in (answer, rates.rounded(answer)):
        verdict = check(row["quantity"], value, depth=row["depth"] or None, **GIVENS)
        assert verdict.correct == (not row["mistake"])
        assert "".join(verdict.mistakes[:1]) == row["mistake"]


def test_rates_on_a_random_geometry():
    quick = ("spectrum", "e_phi", "stub_admittance", "probe_reactance")
    total = sum(rates.measure(1, 1, 1, quantities=quick)[0].values(), Counter())
    assert total["mistaken"] > 25
    assert total["named"] >= 0.95 * total["mistaken"]
    assert total["rejected"] == total["accepted"] == 0
    # Too few to resolve 2 %, which the full measurement does; this fails on a rate well above it.
    assert total["invented"] <= binom.ppf(0.99, total["random"], 0.02)


@pytest.mark.parametrize(("quantity", "last"), [("aperture_admittance", 8), ("e_phi", 3)])
def test_it_says_where_the_sum_stopped(quantity, last):
    geometry = replace(GEOMETRY, last_order=last)
    answer = student.answer(quantity, geometry, ["truncated-sum"], theta=np.pi / 2, phi=PHI)
    assert f"near |n| = {last})" in check(quantity, answer, phi=PHI, **CUT).message


def test_a_narrow_slot_stopped_after_many_orders():
    geometry = replace(GEOMETRY, w=0.002, last_order=200)
    answer = student.answer("aperture_admittance", geometry, ["truncated-sum"])
    verdict = check("aperture_admittance", answer, slot=replace(SLOT, width=0.002), frequency=F)
    assert 170 < int(verdict.message.split("|n| = ")[1].split(")")[0]) < 230


@pytest.mark.parametrize(
    ("quantity", "pair"),
    [
        ("aperture_admittance", {"visible-range-only", "unit-prefix"}),
        ("input_impedance", {"open-stub", "wave-impedance-for-z0"}),
        ("pattern_db", {"missing-j-power", "ten-log"}),
    ],
)
def test_pairs(quantity, pair):
    answer = student.answer(quantity, GEOMETRY, pair, theta=np.pi / 2, phi=PHI)
    verdict = check(quantity, answer, phi=PHI, depth=0.3, **CUT)
    assert set(verdict.mistakes[:2]) == pair
    assert "Two mistakes together" in verdict.message


def test_mistakes_that_look_alike_are_all_listed():
    answer = -student.answer("stub_admittance", GEOMETRY)
    assert check("stub_admittance", answer, depth=0.3, **GIVENS).mistakes == ("conjugate", "sign")


@pytest.mark.parametrize(
    ("quantity", "answer", "mistakes"),
    [
        ("e_phi", E_PHI.round(2), ("too-few-digits",)),
        ("e_phi", rates.rounded(-E_PHI), ("sign",)),
        ("e_phi", rates.rounded(E_PHI.conj()), ("conjugate",)),
        ("pattern_db", LEVELS - 55, ("not-normalized",)),
        ("pattern_db", LEVELS / 2 + 7, ("ten-log", "not-normalized")),
        ("pattern_db", 10 ** (LEVELS / 20), ("not-in-decibels",)),
        ("aperture_admittance", abs(Y_AP), ("one-part-only",)),
        ("aperture_admittance", "1.3 + j1.8 mS", ("too-few-digits",)),
        ("aperture_admittance", "0.001 + 0.002i", ("too-few-digits",)),
        ("input_impedance", 57.1 + 202j, ("missing-probe",)),
        ("probe_reactance", 15.07 * (np.log10(63.66) - 0.5772), ("common-log",)),
    ],
)
def test_further_mistakes(quantity, answer, mistakes):
    assert (
        check(quantity, answer, phi=PHI, depth=0.3, probe_radius=0.005, **CUT).mistakes == mistakes
    )


@pytest.mark.parametrize("case", rates.written_bugs("set_a")[1::12], ids=lambda case: case["id"])
def test_written_bugs(case):
    assert rates.outcome(case) in ("explained", "right")


@pytest.mark.parametrize(("length", "light"), [(0.6, F), (0.6, 3e8), (0.52, 3e8)])
def test_a_right_curve_in_octaves_default_display_has_too_few_digits(length, light):
    depth = np.linspace(0.1, 0.5, 21) * (0.6 / length) ** 5
    geometry = replace(GEOMETRY, L=length, depth=depth, frequency=F * F / light)
    givens = {"slot": replace(SLOT, length=length), "frequency": F, "depth": depth}

    def verdict(values):
        shown = (f"0 {'+-'[int(y < 0)]} {abs(y):.4f}i" for y in values.imag)
        return check("stub_admittance", "\n".join(shown), **givens)

    right = student.answer("stub_admittance", geometry)
    assert verdict(right).mistakes == ("too-few-digits",)
    assert "is right as far as its digits go" in verdict(right).message
    assert "too-few-digits" not in verdict(1.03 * right).mistakes


def test_one_direction_with_the_right_magnitude_has_a_stray_phase():
    answer = student.answer("e_phi", GEOMETRY, theta=1.0, phi=0.4) * np.exp(0.4321j)
    assert "constant-factor (a phase)" in check("e_phi", answer, theta=1, phi=0.4, **GIVENS).message


def test_a_stop_that_fits_any_susceptance_is_only_a_suspect():
    mistakes = check("aperture_admittance", Y_AP + 1.2345e-4j, **GIVENS).mistakes
    assert mistakes[:2] == ("wrong-susceptance", "truncated-integral")


def test_a_typo_is_shown_in_its_formula():
    beta = np.sqrt(4 * np.pi**2 + (np.pi / 0.6) ** 2)
    verdict = check("line_impedance", 2 * 0.04 / 0.6 * 2 * np.pi * student.ETA / beta, **GIVENS)
    assert verdict.mistakes == ("miscopied-formula",)
    assert "k0² + (π/L)² for" in verdict.message and "in β₁₀" in verdict.message


def test_a_cause_must_fit_as_well_as_the_digits_allow():
    def mistakes(answer):
        return check("line_impedance", answer, **GIVENS).mistakes

    assert mistakes(182) == mistakes(181.742) == ("factor-of-two",)
    assert mistakes(181.123) == ()


def test_a_slip_is_found_with_rounded_constants_too():
    rounded = replace(GEOMETRY, L=0.505, frequency=F * F / 3e8)  # near cutoff, 3e8 makes 4 %
    answer = student.answer("line_impedance", rounded, ["wave-impedance-for-z0"])
    verdict = check("line_impedance", answer, slot=replace(SLOT, length=0.505), frequency=F)
    assert verdict.mistakes == ("wave-impedance-for-z0",)


@pytest.mark.parametrize(
    ("factor", "detail"), [(2j * np.pi, "(j2π)"), (student.ETA, "(η0)"), (1.2345, "(it may depend")]
)
def test_a_constant_factor(factor, detail):
    verdict = check("e_phi", factor * E_PHI, phi=PHI, **CUT)
    assert f"Likely cause: constant-factor {detail}" in verdict.message


def test_one_real_number_is_no_constant_factor_by_chance():
    right = student.answer("line_impedance", GEOMETRY).real
    assert check("line_impedance", 1.2345 * right, **GIVENS).mistakes == ()


def test_right_in_phi_and_wrong_in_theta():
    theta = np.radians([40, 65, 90])[:, None]
    answer = student.answer("e_phi", GEOMETRY, theta=theta, phi=PHI) * (1 + 0.3 * theta**2)
    verdict = check("e_phi", answer, theta=theta, phi=PHI, **GIVENS)
    assert "wrong-dependence (right in φ, wrong in θ)" in verdict.message


@pytest.mark.parametrize(
    ("stub", "aperture", "series", "words"),
    [
        (0, 0, 0, "wrong-stub (it is left out)"),
        (1.7321, 0, 0, "wrong-stub."),
        (1, 2.345e-3j, 0, "wrong-susceptance (the stub is right)"),
        (1, 0, 17.3j, "wrong-probe"),
    ],
)
def test_which_part_of_the_circuit_is_wrong(stub, aperture, series, words):
    depth = np.linspace(0.1, 0.5, 5)
    y_stub = student.answer("stub_admittance", replace(GEOMETRY, depth=depth))
    answer = 1 / (Y_AP + aperture + stub * y_stub) + series
    assert words in check("input_impedance", answer, depth=depth, **GIVENS).message


@pytest.mark.parametrize("reach", [1.5, 3])
def test_the_integral_cut_short(reach):
    kz, step = student.gauss(2 * np.pi * np.array([0, 0.9, 0.99, 1, 1.01, 1.1, reach]), 16)
    n = np.arange(-1500, 1501)[:, None]
    answer = sl.admittance.admittance_terms(SLOT, F, n, kz).sum(axis=0) @ step * 2
    message = check("aperture_admittance", answer, **GIVENS).message
    assert f"Likely cause: truncated-integral (near |k_z| = {reach} k0)" in message


SIZES = {"radius": 0.5, "length": 0.6, "width": 0.04, "frequency": F}
FILLED = SIZES | {"depth": 0.2, "permittivity": 2.1, "feed_offset": 0.1}
AROUND = {"theta": 1.0, "phi": PHI}


@pytest.mark.parametrize(
    ("quantity", "givens", "instead", "words"),
    [
        ("input_impedance", FILLED, {"permittivity": 1}, "the filling is left out"),
        ("input_impedance", FILLED, {"feed_offset": 0}, "offset is left out"),
        ("pattern", SIZES | AROUND | {"tilt": 0.7}, {"tilt": -0.7}, "the opposite tilt"),
        ("aperture_conductance", SIZES | {"shape": "uniform"}, {"shape": "cosine"}, "a cosine"),
        ("pattern", {"ka": 5, "phi": PHI}, {"ka": 10}, "diameter-for-radius"),
        (
            "admittance_per_length",
            {"ka": 2, "width": 0.05, "frequency": F},
            {"ka": 4},
            "diameter-for",
        ),
        (
            "aperture_admittance",
            SIZES | {"kind": "ring", "length": None},
            {"radius": 1},
            "diameter",
        ),
        ("e_phi", SIZES | AROUND, {"length": 0.3}, "L/2 for L"),
    ],
)
def test_the_answer_to_another_problem(quantity, givens, instead, words):
    answer = stated(quantity, givens | instead).reference.squeeze()[()]
    assert words in check(quantity, answer, **givens).message


def test_a_quantity_with_no_formulas_still_has_its_givens_examined(monkeypatch):
    monkeypatch.delitem(RESULTS, "e_phi")
    answer = student.answer("e_phi", GEOMETRY, ["diameter-for-radius"], **AROUND)
    assert check("e_phi", answer, **AROUND, **GIVENS).mistakes == ("diameter-for-radius",)


@pytest.mark.parametrize(("error", "found"), [(0, {"open-stub": ""}), (1e-4, {})])
def test_exact_values_get_an_exact_mistake(error, found):
    value = (1 + error) / (Y_AP + student.answer("stub_admittance", GEOMETRY, ["open-stub"]))
    problem = stated("input_impedance", SIZES | {"depth": 0.3})
    assert exact_mistake(Reading(problem, np.array([value]), ""), 1e-6) == found
