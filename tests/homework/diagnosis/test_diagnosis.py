import csv
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom

import slotlib as sl
from slotlib.homework import MISTAKES, QUANTITIES, check
from slotlib.homework.diagnosis.integrals import AdmittanceOrders
from slotlib.homework.diagnosis.working import STEPS
from slotlib.homework.problem import LESSONS
from tests.homework import rates, student
from tests.homework.example import CUT, DATA, GEOMETRY, GIVENS, LEVELS, PHI, SLOT, Y_AP, F

with open(DATA / "mistaken_numbers.csv", encoding="utf-8") as file:
    SAMPLES = list(csv.DictReader(file))


@pytest.mark.parametrize("row", SAMPLES, ids=lambda row: row["mistake"] or "right")
def test_sample_numbers(row):
    answer = complex(float(row["answer_re"]), float(row["answer_im"]))
    for value in (answer, rates.three_digits(answer)):
        verdict = check(row["quantity"], value, depth=row["depth"] or None, **GIVENS)
        assert verdict.correct == (not row["mistake"])
        assert "".join(verdict.mistakes[:1]) == row["mistake"]


def test_rates_on_random_geometries():
    total = sum(rates.measure(2, seed=1)[0].values(), Counter())
    assert total["mistaken"] > 150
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
    answer = rates.three_digits(student.answer(quantity, GEOMETRY, pair, theta=np.pi / 2, phi=PHI))
    verdict = check(quantity, answer, phi=PHI, depth=0.3, **CUT)
    assert set(verdict.mistakes[:2]) == pair
    assert "Two mistakes together" in verdict.message


def test_mistakes_that_look_alike_are_all_listed():
    answer = -student.answer("stub_admittance", GEOMETRY)
    assert check("stub_admittance", answer, depth=0.3, **GIVENS).mistakes == ("conjugate", "sign")


@pytest.mark.parametrize(
    ("quantity", "answer", "mistakes"),
    [
        ("pattern_db", LEVELS - 55, ("not-normalized",)),
        ("pattern_db", LEVELS / 2 + 7, ("ten-log", "not-normalized")),
        ("pattern_db", 10 ** (LEVELS / 20), ("not-in-decibels",)),
        ("aperture_admittance", abs(Y_AP), ("one-part-only",)),
        ("aperture_admittance", "1.3 + j1.8 mS", ("too-few-digits",)),
        ("input_impedance", 57.1 + 202j, ("missing-probe",)),
        ("probe_reactance", 15.07 * (np.log10(63.66) - 0.5772), ("common-log",)),
    ],
)
def test_further_mistakes(quantity, answer, mistakes):
    assert (
        check(quantity, answer, phi=PHI, depth=0.3, probe_radius=0.005, **CUT).mistakes == mistakes
    )


@pytest.mark.parametrize("first", [sl.AxialSlot, sl.CircumferentialSlot])
@pytest.mark.parametrize("second", [sl.AxialSlot, sl.CircumferentialSlot])
def test_with_no_slip_the_real_axis_integral_is_the_admittance(first, second):
    slots = first(0.5, 0.6, 0.04), second(0.5, 0.45, 0.02, phi=1.2, z=0.7)
    terms = AdmittanceOrders(*slots, 2 * np.pi, 2 * np.pi, 1).terms(None, None)
    assert terms.sum() == pytest.approx(sl.mutual_admittance(*slots, F), rel=1e-4)


def test_the_catalogue_fits_the_working():
    assert STEPS.keys() == QUANTITIES.keys()
    used = {slip.step for mistake in MISTAKES.values() for slip in mistake.slips}
    assert used == set().union(*STEPS.values())
    assert {mistake.lesson for mistake in MISTAKES.values()} <= {None, *LESSONS}
