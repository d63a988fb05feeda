from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slotlib as sl
from tests.literal import ETA
from tests.reference import K0, KINDS, F, log_uniform, slots, table

IN_VOLTS = np.array([1, 1, 1, ETA, ETA, ETA])
PAIR = sl.SlotArray(
    [sl.AxialSlot(0.3, 0.5, 0.05, phi=0.4), sl.CircumferentialSlot(0.3, 0.6, 0.04, 1j, z=0.5)]
)


def field(aperture, *where):
    return np.stack(sl.near_field(aperture, F, *where), axis=-1) * IN_VOLTS


@pytest.mark.parametrize("row", table("near_field"))
def test_reference_table(row):
    names = "e_rho", "e_phi", "e_z", "h_rho", "h_phi", "h_z"
    expected = np.array([getattr(row, name) for name in names]) * IN_VOLTS
    result = field(row.slot, row.rho, row.phi, row.z)
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-9 * abs(expected).max())


@settings(max_examples=20)
@given(slots(largest=100), log_uniform(1.051, 5), st.floats(-0.5, 0.5), st.floats(-1, 1))
def test_maxwells_equations(slot, stretch, phi, z):
    rho, z = stretch * slot.radius, z * slot.length
    step = 1e-3 * min(rho - slot.radius, 1 / K0)
    offsets = step * np.array([-2, -1, 1, 2])[:, None, None] * np.diag([1, 1 / rho, 1])
    points = np.vstack([[0, 0, 0], offsets.reshape(-1, 3)]) + [rho, phi, z]
    values = field(slot, *points.T)
    slopes = np.tensordot([1, -8, 8, -1], values[1:].reshape(4, 3, 2, 3), 1) / (12 * step)
    e, h = values[0].reshape(2, 3)
    for (d_rho, d_phi, d_z), own, curl in (slopes[:, 0], e, -1j * h), (slopes[:, 1], h, 1j * e):
        found = d_phi[2] - d_z[1], d_z[0] - d_rho[2], d_rho[1] + own[1] / rho - d_phi[0]
        np.testing.assert_allclose(found, K0 * curl, rtol=0, atol=1e-6 * abs(slopes).max())


@pytest.mark.parametrize("kind", KINDS.values())
def test_tends_to_the_aperture_field(kind):
    slot, phi, z = kind(0.25, 0.5, 0.1), np.array([0, 0.1, 2]), np.array([0, 0.02, 0.1])
    e_z, e_phi = slot.field(phi, z)
    errors = [
        abs(field(slot, 0.25 * (1 + gap), phi, z)[:, 1:3] - np.c_[e_phi, e_z]).max() / 10
        for gap in (0.03, 0.003)
    ]
    assert errors[1] < 0.02
    assert errors[0] / errors[1] == pytest.approx(10, rel=0.15)


def test_tends_to_the_far_field_like_one_over_r():
    theta, phi, errors = 1.1, 0.8, []
    for r in 50, 500:
        e_rho, e_phi, e_z = field(PAIR, r * np.sin(theta), phi, r * np.cos(theta))[:3]
        near = np.array([e_rho * np.cos(theta) - e_z * np.sin(theta), e_phi])
        errors.append(abs(near * r * np.exp(1j * K0 * r) - sl.far_field(PAIR, F, theta, phi)).max())
    assert errors[1] < 1e-3
    assert errors[0] / errors[1] == pytest.approx(10, rel=0.03)


@pytest.mark.parametrize("plane", ["across", "along", "scattered"])
def test_a_map_agrees_with_single_points(plane):
    random = np.random.default_rng(2)
    rho, phi, z = random.uniform([0.33, -3, -1], [2.5, 3, 1], (600, 3)).T
    points = np.broadcast_arrays(
        rho, 0.5 if plane == "along" else phi, 0.1 if plane == "across" else z
    )
    if plane == "scattered":
        points = [np.clip(rho, 0.8, 1.3)[:80], phi[:80], z[:80]]
    whole = field(PAIR, *points)
    for i in [*np.argsort(points[0])[[0, 3, -1]], 0, 1, 2, 3]:
        single = field(PAIR, *(coordinate[i] for coordinate in points))
        np.testing.assert_allclose(whole[i], single, rtol=0, atol=1e-7 * abs(single).max())


def test_moving_the_slot_moves_the_field():
    slot = PAIR.slots[1]
    moved = replace(slot, phi=2, z=900.5)
    np.testing.assert_allclose(field(moved, 0.5, 2.3, 900.1), field(slot, 0.5, 0.3, 0.1), 1e-9)


@pytest.mark.parametrize(
    ("rho", "message"),
    [([1, 0.2], "rho.*inside the metal.*0.2"), (0.3, "rho.*1.001"), (1e9, "far_field")],
)
def test_refusals(rho, message):
    with pytest.raises(ValueError, match=message):
        sl.near_field(PAIR, F, rho, 0, 0)
