from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slotlib as sl
from tests import literal
from tests.reference import K0, F, slots, sphere_integral, table

AXIAL, RING = sl.AxialSlot(0.25, 0.5, 0.05), sl.CircumferentialSlot(0.25, 0.5, 0.05)


@pytest.mark.parametrize("row", table("far_field"))
def test_reference_table(row):
    expected = np.array([row.e_theta, row.e_phi])
    field = sl.far_field(row.slot, F, row.theta, row.phi)
    np.testing.assert_allclose(field, expected, rtol=0, atol=1e-10 * abs(expected).max())


@pytest.mark.parametrize("row", table("reciprocity"))
def test_reciprocity_with_a_public_scattering_code(row):
    field = sl.far_field(row.slot, F, row.theta, row.phi)
    np.testing.assert_allclose(field, [row.e_theta, row.e_phi], rtol=0, atol=1e-8)


@given(slots(largest=40), st.floats(0.05, 3.1), st.floats(-7, 7))
def test_against_the_literal_sum(slot, theta, phi):
    slot = replace(slot, phi=0.3, z=0.2, voltage=1j)
    expected = literal.far_field(
        slot, F, theta, phi, int(1.5 * K0 * slot.radius * np.sin(theta)) + 20
    )
    scale = slot.length / np.sin(theta)
    np.testing.assert_allclose(sl.far_field(slot, F, theta, phi), expected, atol=1e-11 * scale)


@given(slots())
def test_finite_and_symmetric_over_the_range(slot):
    theta = np.array([1e-200, 0, 1e-30, 1e-9, 0.4, np.pi - 0.4, np.pi])[:, None]
    with np.errstate(all="raise"):
        field = abs(np.array(sl.far_field(slot, F, theta, [0.7, -0.7])))
    assert not np.isnan(field).any()
    assert np.isfinite(field[:, 2:-1]).all()
    np.testing.assert_allclose(field[:, 4, 0], field[:, 5, 1], atol=1e-11 * slot.length)


@pytest.mark.parametrize("theta", [0, np.pi])
def test_on_the_axis(theta):
    assert sl.far_field(AXIAL, F, theta, 0.3) == (0, 0)
    assert sl.directivity(AXIAL, F, theta, 0.3) == 0
    field = sl.far_field(RING, F, theta, 0.3)
    assert field.e_theta == np.inf
    assert field.e_phi == pytest.approx(sl.far_field(RING, F, abs(theta - 1e-7), 0.3).e_phi)
    assert sl.directivity(RING, F, theta, 0.3) == np.inf


def test_the_guided_wave_grows_like_one_over_theta_log_theta():
    theta = np.array([1e-40, 1e-80])
    scaled = abs(sl.far_field(RING, F, theta, 0).e_theta) * theta * np.log(theta)
    assert scaled[0] == pytest.approx(scaled[1], rel=0.01)


def test_slots_in_antiphase_guide_no_wave():
    pair = sl.SlotArray([RING, replace(RING, phi=np.pi, voltage=-1)])
    np.testing.assert_allclose(
        sl.far_field(pair, F, 0, 0.3), sl.far_field(pair, F, 1e-6, 0.3), 1e-8
    )


def test_pattern_is_relative_to_the_largest_finite_sample():
    theta = np.linspace(0, np.pi, 7)
    for slot, axis in (AXIAL, -np.inf), (RING, np.inf):
        pattern = sl.pattern_db(slot, F, theta, 0.2)
        assert (pattern[0], pattern[-1], pattern[1:-1].max()) == (axis, axis, 0)


def test_scattered_directions_agree_with_a_grid():
    theta, phi = np.random.default_rng(0).uniform(0, np.pi, (2, 400))
    slot = replace(RING, radius=100)
    grid = np.array(sl.far_field(slot, F, theta[:, None], phi))
    np.testing.assert_allclose(
        sl.far_field(slot, F, theta, phi), grid.diagonal(0, 1, 2), atol=1e-12
    )


@pytest.mark.parametrize(
    "shapes",
    [
        [(), (3, 1), (4,)],
        [(2, 1, 1), (4,), (3, 1)],
        [(2, 1, 1), (1, 1, 4), (3, 1)],
        [(3,), (3,), (2, 1)],
        [(2, 1), (3,), (2, 3)],
        [(), (0, 1), (4,)],
        [(0,), (), ()],
    ],
)
@pytest.mark.parametrize("meshed", [False, True])
def test_any_broadcast_agrees_with_single_points(shapes, meshed):
    slot, random = sl.ShapedSlot(0.3, 0.5, 0.02, tilt=0.4, phi=1), np.random.default_rng(0)
    frequency, theta, phi = (random.uniform(1, 2, shape) for shape in shapes)
    whole = np.broadcast_arrays(F * frequency, theta, phi)
    field = np.array(sl.far_field(slot, *(whole if meshed else (F * frequency, theta, phi))))
    assert field.shape == (2, *whole[0].shape)
    for index in np.ndindex(whole[0].shape):
        single = sl.far_field(slot, *(array[index] for array in whole))
        np.testing.assert_allclose(field[:, *index], single, rtol=0, atol=1e-13)


def test_a_spectrum_may_be_whole_numbers_that_do_not_depend_on_kz():
    def field(kind):
        one_order = SimpleNamespace(radius=0.3, spectrum=lambda n, kz: ((n == 1).astype(kind), 0))
        return sl.far_field(one_order, F, [0.5, 1], 2)

    np.testing.assert_allclose(field(int), field(complex))


def test_a_subclass_may_replace_the_spectrum():
    class Doubled(sl.AxialSlot):
        def spectrum(self, n, kz):
            return 2 * np.array(super().spectrum(n, kz))

    mine, same = Doubled(0.25, 0.5, 0.05), sl.AxialSlot(0.25, 0.5, 0.05, voltage=2)
    np.testing.assert_allclose(sl.far_field(mine, F, 1, 2), sl.far_field(same, F, 1, 2))
    assert sl.radiated_power(mine, F) == pytest.approx(sl.radiated_power(same, F), rel=1e-9)


@given(slots([sl.AxialSlot], largest=20))
def test_power_is_the_integral_of_the_far_field(slot):
    total = sphere_integral(lambda theta, phi: sl.directivity(slot, F, theta, phi))
    assert total == pytest.approx(4 * np.pi, rel=1e-8)


def test_a_circumferential_slot_keeps_power_in_the_narrowest_cones():
    # In u = ln(theta) the rest is a Lorentzian, from the small-argument form of H_0.
    u, weights = literal.gauss(np.log(np.geomspace(1e-8, np.pi / 2, 30)))
    theta, phi = np.exp(u), np.arange(32) * np.pi / 16
    density = sl.directivity(RING, F, theta[:, None], phi).mean(axis=1) * np.sin(theta) * theta
    logarithm = 2 / np.pi * (np.log(K0 * RING.radius * 1e-8 / 2) + np.euler_gamma)
    strength = abs(RING.spectrum(0, K0).e_z / np.pi) ** 2 / (2 * literal.ETA)
    cones = 2 * np.pi**2 * strength * np.arctan(-1 / logarithm) / sl.radiated_power(RING, F)
    assert 0.008 < cones < 0.015
    assert density @ weights + cones == pytest.approx(1, rel=1e-8)


def test_power_does_not_depend_on_position():
    moved = replace(RING, z=1e4, phi=2, voltage=3j)
    assert sl.radiated_power(moved, F) == pytest.approx(9 * sl.radiated_power(RING, F), rel=1e-12)


def test_no_voltage_no_directivity():
    silent = replace(AXIAL, voltage=0)
    assert sl.radiated_power(silent, F) == 0
    with pytest.raises(ValueError, match="voltage"):
        sl.directivity(silent, F, 1, 0)


def test_anything_with_a_radius_and_a_spectrum_is_an_aperture():
    array = sl.SlotArray([AXIAL, replace(RING, z=6.0, voltage=0.5j)])
    bare = SimpleNamespace(radius=array.radius, spectrum=array.spectrum)
    for function, where in (sl.directivity, ([0, 1], 2)), (sl.near_field, (0.6, 1, 2)):
        np.testing.assert_allclose(function(bare, F, *where), function(array, F, *where), 1e-8)
