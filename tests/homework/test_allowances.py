"""Right answers that differ from ours: rounded constants, another peak, other units."""

import numpy as np
import pint
import pytest

import slotlib as sl
from slotlib.homework import check

UNITS = pint.UnitRegistry()
SLOT = sl.AxialSlot(0.05, 0.06, 0.004)
GIVENS = {"slot": SLOT, "frequency": 3e9}


def stub(depth, frequency, c=3e8, eta=120 * np.pi):
    k0 = 2 * np.pi * frequency / c
    beta = np.sqrt(k0**2 - (np.pi / 0.06) ** 2 + 0j)
    return -1j / np.tan(beta * depth) / (2 * 0.004 / 0.06 * k0 * eta / beta)


def test_rounded_constants_are_right_through_a_resonance():
    frequency = np.linspace(2.6e9, 3.6e9, 201)
    rounded = stub(0.09, frequency)
    assert abs(rounded / sl.stub_admittance(SLOT, frequency, 0.09) - 1).max() > 0.2
    verdict = check("stub_admittance", rounded, slot=SLOT, frequency=frequency, depth=0.09)
    assert verdict.correct and "c = 3e8" in verdict.message
    other = stub(0.09, frequency, c=2.99e8)
    assert not check("stub_admittance", other, slot=SLOT, frequency=frequency, depth=0.09)


def test_an_exact_answer_hears_nothing_of_rounding():
    verdict = check("stub_admittance", sl.stub_admittance(SLOT, 3e9, 0.09), depth=0.09, **GIVENS)
    assert verdict.correct and "rounded" not in verdict.message


def test_a_pattern_may_be_normalised_to_its_true_peak():
    def size(phi):
        return abs(sl.far_field(SLOT, 3e9, np.pi / 2, phi).e_phi)

    peak = size(np.linspace(0, np.pi, 1801)).max()
    cut = GIVENS | {"theta": np.pi / 2}
    assert check("pattern_db", lambda phi: 20 * np.log10(size(phi) / peak), **cut).correct
    shadow = np.radians([100, 120, 140, 160])
    assert "peak over all phi" in check("pattern", size(shadow) / peak, phi=shadow, **cut).message
    assert not check("pattern", 0.9 * size(shadow) / peak, phi=shadow, **cut).correct


def test_a_pint_given_keeps_its_unit():
    givens = {"slot": SLOT, "frequency": 3 * UNITS.GHz, "depth": 3 * UNITS.cm}
    assert check("stub_admittance", stub(0.03, 3e9), **givens).correct
    assert not check("stub_admittance", stub(3, 3e9, c=299_792_458), **givens).correct


@pytest.mark.parametrize(
    ("name", "given"), [("depth", 3 * UNITS.s), ("frequency", 2e10 * UNITS.rad / UNITS.s)]
)
def test_a_pint_given_of_another_kind_is_refused(name, given):
    with pytest.raises(ValueError, match=f"{name} must be in"):
        check("stub_admittance", 1, **GIVENS | {"depth": 0.03, name: given})


def test_degrees_without_their_unit_get_a_hint():
    in_degrees, in_radians = sl.directivity(SLOT, 3e9, np.pi / 2, [np.radians(30), 30])
    with pytest.raises(ValueError, match="type 30 deg"):
        check("directivity", in_degrees, theta="90deg", phi="30", **GIVENS)
    assert check("directivity", in_radians, theta="90deg", phi="30", **GIVENS).correct
