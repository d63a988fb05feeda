"""Problems as textbooks state them, with answers from the tables or from the books' formulas."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.special import h2vp, hankel2

import slotlib as sl
from slotlib.homework import check
from tests.reference import sinusoidal

pytestmark = pytest.mark.usefixtures("no_diagnosis")

F = 299_792_458
PHI = np.radians(np.arange(0, 181, 10))


def rows(name):
    path = Path(__file__).parents[1] / "data" / "reference" / f"{name}.csv"
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def value(row, prefix):
    return float(row[prefix + "re"]) + 1j * float(row[prefix + "im"])


def assert_judged(quantity, right, **givens):
    verdict = check(quantity, right, tolerance=1e-6, **givens)
    assert verdict.correct, verdict.message
    assert not check(quantity, 1.03 * right, **givens).correct


def thin_slot_cut(ka):
    n = np.arange(-30, 31)[:, None]
    field = abs((1j**n * np.exp(1j * n * PHI) / h2vp(n, ka)).sum(axis=0))
    return field / field.max()


@pytest.mark.parametrize(
    "givens",
    [
        {"ka": 5, "length": "lambda/2", "theta": "90deg"},
        {"ka": "5"},
        {"radius": "0.795775 lambda", "length": "0.5 lambda", "theta": "90°", "shape": "uniform"},
        {"ka": 5, "radius": "10 cm", "length": "3 cm", "theta": "90deg"},
    ],
)
def test_a_pattern_needs_no_frequency_and_no_width(givens):
    assert_judged("pattern", thin_slot_cut(5), phi=PHI, **givens)
    assert not check("pattern", thin_slot_cut(5.3), phi=PHI, **givens).correct
    assert "thin" in check("pattern_db", 20 * np.log10(thin_slot_cut(5)), phi=PHI, **givens).message


@pytest.mark.parametrize("givens", [{"ka": 5}, {"ka": 5, "length": "lambda/2", "theta": "90deg"}])
def test_without_a_frequency_a_pattern_comes_in_any_form(givens):
    cut = thin_slot_cut(5)
    text = "".join(
        f"{angle:g},{value:.4g}\n" for angle, value in zip(np.degrees(PHI), cut, strict=True)
    )
    for answer in text, "phi,F\n" + text, (PHI, cut), {"phi": PHI, "pattern": cut}:
        assert check("pattern", answer, **givens).correct


def test_a_pattern_in_decibels_is_recognised():
    right = check("pattern", (PHI, 20 * np.log10(thin_slot_cut(5))), ka=5)
    assert right.correct
    assert "taken as dB" in right.reading
    assert not check("pattern", (PHI, 10 * np.log10(thin_slot_cut(5))), ka=5).correct


def test_without_a_frequency_no_table_may_bring_a_size():
    with pytest.raises(ValueError, match="varies with depth"):
        check("stub_admittance", "d (cm),B\n1,2\n2,3", ka=5, length="0.6lambda", width="lambda/20")


@pytest.mark.parametrize("unit", ["mS/λ", "mS/lambda", "mS/wavelength", "mS per wavelength"])
@pytest.mark.parametrize("frequency", [None, "3 GHz"])
def test_an_endless_slot_per_wavelength(unit, frequency):
    givens = {"radius": "lambda/4", "width": "lambda/20", "frequency": frequency}
    assert check("admittance_per_length", f"7.065 + j14.46 {unit}", **givens).correct
    assert not check("admittance_per_length", f"7.065 - j14.46 {unit}", **givens).correct


def test_an_endless_slot_per_metre_is_not_marked_wrong_for_a_missing_frequency():
    with pytest.raises(ValueError, match="needs the frequency"):
        check("admittance_per_length", "70.7 + j144.7 mS/m", radius="lambda/4", width="lambda/20")


def test_the_directivity_with_no_direction_is_the_largest_or_that_at_broadside():
    # As for a dipole, the main lobe of one and a half wavelengths is far from broadside.
    givens = {"ka": 5, "length": "1.5 lambda", "shape": "sinusoidal"}
    slot = sl.ShapedSlot(5 / (2 * np.pi), 1.5, 1e-9, sinusoidal(1.5))
    cut = sl.directivity(slot, F, np.radians(np.arange(1, 91)), 0)
    for value, meaning in (cut[-1], "broadside"), (cut.max(), "largest"):
        verdict = check("directivity", value, **givens)
        assert verdict.correct
        assert meaning in verdict.message
    assert not check("directivity", 0.9 * cut.max(), **givens).correct
    assert check("directivity", "-2.78 dBi", kind="ring", ka=2).correct


def test_the_pattern_of_a_ring():
    theta = np.radians(np.arange(10, 91, 10))
    field = abs(1 / (np.sin(theta) * hankel2(0, 2 * np.sin(theta))))
    assert_judged("pattern", field / field.max(), kind="ring", ka=2, theta=theta)


@pytest.mark.parametrize("row", rows("ring_slots")[:3])
def test_a_ring(row):
    givens = {name: row[name] for name in ("radius", "width", "theta")}
    assert_judged("e_theta", value(row, "e_theta_"), kind="ring", frequency=F, **givens)
    right = value(row, "admittance_")
    assert_judged("aperture_admittance", right, kind="ring", frequency=F, **givens)


@pytest.mark.parametrize("row", rows("admittance_per_length")[:3])
def test_an_endless_slot(row):
    givens = {name: row[name] for name in ("radius", "width")}
    assert_judged("admittance_per_length", value(row, ""), frequency=F, **givens)


@pytest.mark.parametrize(
    "row",
    [
        row
        for row in rows("shaped_slots")
        if row["shape"] in ("uniform", "triangular", "sinusoidal")
    ],
)
def test_a_shaped_slot(row):
    givens = {name: row[name] for name in ("shape", "tilt", "theta", "phi")}
    givens |= {name: f"{row[name]} lambda" for name in ("radius", "length", "width")}
    assert_judged("e_phi", value(row, "e_phi_"), **givens)
    assert_judged("aperture_conductance", float(row["conductance"]), **givens)


@pytest.mark.parametrize("row", rows("fed_cavities"))
def test_a_filled_cavity_with_an_offset_feed(row):
    names = ("radius", "length", "width", "depth", "permittivity", "feed_offset")
    givens = {name: row[name] for name in names} | {"frequency": F, "probe_radius": "5 mm"}
    assert_judged("input_impedance", value(row, "circuit_"), **givens)


@pytest.mark.parametrize(
    ("quantity", "givens", "cause"),
    [
        ("aperture_admittance", {}, "needs the slot width"),
        ("aperture_admittance", {"width": "lambda/20", "shape": "uniform"}, "aperture_conductance"),
        ("admittance_per_length", {"width": 0.01, "frequency": F, "tilt": 1}, "endless axial"),
        ("radiated_power", {"length": None}, "needs the slot length"),
        ("radiated_power", {"kind": "ring"}, "has no length"),
        ("radiated_power", {"length": "5 cm"}, "frequency"),
        ("radiated_power", {"kind": "circumferential", "tilt": "10deg"}, "leave the kind axial"),
    ],
)
def test_what_matters_cannot_be_left_out(quantity, givens, cause):
    with pytest.raises(ValueError, match=cause):
        check(quantity, 1e-3, **{"ka": 5, "length": "lambda/2"} | givens)


def test_any_aperture_can_be_checked_from_python():
    slot = sl.AxialSlot(0.5, 0.5, 0.04)
    by_hand = sl.ShapedSlot(0.5, 0.5, 0.04, shape=lambda s: np.cos(2 * np.pi * s))
    assert_judged("radiated_power", sl.radiated_power(slot, F), slot=by_hand, frequency=F)


def test_when_nothing_fits_the_model_is_stated():
    givens = {"radius": 0.5, "length": 0.6, "width": 0.04, "depth": 0.2, "frequency": F}
    verdict = check("input_impedance", "123.456 + 789.012j", **givens)
    assert verdict.mistakes == ()
    assert all(words in verdict.message for words in ("half cosine", "air", "at the centre"))
