from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

import slotlib as sl
from slotlib.admittance import admittance_by_order, admittance_terms
from tests import literal
from tests.reference import K0, F, log_uniform, table

pytestmark = pytest.mark.filterwarnings("error")
RING = sl.RingSlot(0.25, 0.05)


@pytest.mark.parametrize("row", table("ring_slots"))
def test_ring_table(row):
    assert sl.far_field(row.slot, F, row.theta, 2) == pytest.approx((row.e_theta, 0), rel=1e-9)
    assert sl.aperture_admittance(row.slot, F) == pytest.approx(row.admittance, rel=1e-9)
    assert sl.aperture_conductance(row.slot, F) == pytest.approx(row.admittance.real, rel=1e-9)


@settings(max_examples=25)
@given(log_uniform(0.0102, 1000), log_uniform(1e-4, 0.24))
def test_all_of_a_rings_admittance_is_in_order_zero(size, width):
    ring = sl.RingSlot(size / K0, min(width, size / 4.1), voltage=2j, z=3)
    parts, y = admittance_by_order(ring, F, 2), sl.aperture_admittance(ring, F)
    np.testing.assert_allclose(parts, [y, 0, 0], rtol=0, atol=1e-9 * abs(y))
    assert admittance_terms(ring, F, 1, 2.0) == 0


def test_a_ring_has_the_field_of_its_samples():
    phi, z = np.linspace(-np.pi, np.pi, 17), np.array([0.075, 0.125])
    ring = replace(RING, voltage=1j, z=0.1)
    sampled = sl.SampledAperture(0.25, phi, z, *ring.field(phi[:, None], z))
    expected = sl.near_field(sampled, F, 0.28, 1, 0.12)
    np.testing.assert_allclose(sl.near_field(ring, F, 0.28, 1, 0.12), expected, atol=1e-8)


def test_rings_couple_to_other_slots():
    slots = [RING, replace(RING, z=0.4), sl.CircumferentialSlot(0.25, 0.5, 0.05, phi=1, z=-0.5)]
    matrix = sl.admittance_matrix([*slots, sl.AxialSlot(0.25, 0.5, 0.05, z=1)], F)
    for i in 1, 2:
        expected = literal.mutual_admittance(RING, slots[i], F, gap=0.35)
        assert matrix[0, i] == pytest.approx(expected, rel=1e-7)
    assert abs(matrix[0, 3]) < 1e-12
    with pytest.raises(ValueError, match="overlap"):
        sl.SlotArray([RING, sl.AxialSlot(0.25, 0.5, 0.05, phi=np.pi)])


def test_a_ring_has_no_cavity():
    with pytest.raises(ValueError, match="AxialSlot.*RingSlot"):
        sl.input_impedance(RING, F, 0.25)


@pytest.mark.parametrize("row", table("admittance_per_length"))
def test_endless_table(row):
    y = sl.admittance_per_length(row.radius, row.width, F)
    assert y == pytest.approx(row.re + 1j * row.im, rel=1e-9)


def test_on_a_huge_cylinder_the_endless_slot_is_a_ring():
    y = sl.admittance_per_length(150, 0.001, F)
    assert y.real == pytest.approx(np.pi / literal.ETA, rel=2e-3)
    ring = sl.RingSlot(150, 0.001)
    assert y == pytest.approx(sl.aperture_admittance(ring, F) / ring.length, rel=2e-3)


def test_an_endless_slots_sweep_agrees_with_single_points():
    frequencies = np.linspace(0.2 * F, 2 * F, 400).reshape(2, -1)
    swept = sl.admittance_per_length(3, 0.02, frequencies)
    for index in (0, 0), (0, 77), (1, 199):
        single = sl.admittance_per_length(3, 0.02, frequencies[index])
        assert isinstance(single, complex)
        assert swept[index] == pytest.approx(single, rel=1e-8)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 0.01, F), "radius"),
        ((0.01, 0.07, F), "circumference"),
        ((0.5, 1e-6, F), "width/wavelength"),
        ((0.5, 0.01, 0.3), "GHz"),
    ],
)
def test_bad_endless_slots(arguments, message):
    with pytest.raises(ValueError, match=message):
        sl.admittance_per_length(*arguments)


def test_conductance_needs_one_voltage_but_not_its_value():
    assert sl.aperture_conductance(replace(RING, voltage=0), F) == sl.aperture_conductance(RING, F)
    with pytest.raises(ValueError, match="radiated_power"):
        sl.aperture_conductance(sl.SlotArray([RING]), F)
