from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import sici

import slotlib as sl
from slotlib import AxialSlot as Axial
from slotlib import CircumferentialSlot as Ring
from tests import literal
from tests.reference import K0, F, slots, sphere_integral, table

MIXED = [
    Axial(0.5, 0.5, 0.05),
    Ring(0.5, 0.4, 0.02, phi=1.5, z=0.3),
    Ring(0.5, 0.8, 0.05, phi=-2.9, z=0.9),
    Axial(0.5, 0.7, 0.01, phi=3.1, z=-0.2),
]


@pytest.mark.parametrize("row", table("mutual_admittance"))
def test_reference_table(row):
    moved = replace(row.slot, phi=row.delta_phi, z=row.delta_z)
    own = abs(sl.aperture_admittance(row.slot, F))
    assert abs(sl.mutual_admittance(row.slot, moved, F) - row.y) < 1e-9 * own


@pytest.mark.parametrize(("i", "j"), [(0, 1), (1, 0), (2, 1), (0, 3), (3, 2)])
def test_mixed_and_unequal_slots_against_the_literal_formula(i, j):
    expected = literal.mutual_admittance(MIXED[i], MIXED[j], F, gap=0.4)
    assert abs(sl.mutual_admittance(MIXED[i], MIXED[j], F) - expected) < 1e-11
    assert abs(sl.admittance_matrix(MIXED, F)[i, j] - expected) < 1e-11


@settings(max_examples=20)
@given(slots(largest=200), st.floats(-4, 4), st.floats(0, 3), st.booleans())
def test_reciprocity(one, phi, gap, axial):
    size = min(0.4, one.radius * 6.2)
    two = (Axial if axial else Ring)(one.radius, size, size / 9, phi=phi)
    two = replace(two, z=(one.length + size) / 2 + gap)
    matrix = sl.admittance_matrix([one, two], F)
    own = np.sqrt(abs(matrix[0, 0] * matrix[1, 1]))
    assert abs(sl.mutual_admittance(two, one, F) - matrix[0, 1]) < 1e-8 * own
    assert abs(matrix[0, 1].real) ** 2 < matrix[0, 0].real * matrix[1, 1].real


@pytest.mark.parametrize("kind", [Axial, Ring])
def test_two_touching_halves_make_the_whole_slot(kind):
    shift = {"phi": 0.02 / 0.5} if kind is Axial else {"z": 0.02}
    halves = [kind(0.5, 0.5, 0.02), kind(0.5, 0.5, 0.02, **shift)]
    whole = sl.aperture_admittance(kind(0.5, 0.5, 0.04), F)
    assert abs(sl.admittance_matrix(halves, F).mean() / whole - 1) < 1e-8


@pytest.mark.parametrize("distance", [0.25, 0.7])
def test_planar_limit_is_the_dipoles_mutual_impedance(distance):
    slant = np.hypot(distance, 0.5)
    si, ci = sici(K0 * np.array([distance, slant + 0.5, slant - 0.5]))
    dipoles = literal.ETA / (4 * np.pi) * (ci - 1j * si) @ [2, -1, -1]
    for kind, shift in (Axial, {"phi": distance / 159}), (Ring, {"z": distance}):
        y = sl.mutual_admittance(kind(159, 0.5, 1e-3), kind(159, 0.5, 1e-3, **shift), F)
        assert y == pytest.approx(2 * dipoles / literal.ETA**2, rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_the_matrix_gives_the_far_fields_power(seed):
    voltages = np.random.default_rng(seed).normal(size=(4, 2)) @ [1, 1j]
    driven = [replace(slot, voltage=v) for slot, v in zip(MIXED, voltages, strict=True)]
    matrix = sl.admittance_matrix(driven, F)
    power = (voltages.conj() @ matrix @ voltages).real / 2
    assert sl.radiated_power(sl.SlotArray(driven), F) == pytest.approx(power, rel=1e-9)
    assert np.linalg.eigvalsh(matrix.real).min() > 0
    # Opposite partners cancel the guided wave, so that the sphere can be integrated directly.
    driven += [replace(s, phi=s.phi + np.pi, voltage=-s.voltage) for s in driven[1:3]]
    array, voltages = sl.SlotArray(driven), np.array([slot.voltage for slot in driven])
    power = (voltages.conj() @ sl.admittance_matrix(array, F) @ voltages).real / 2
    radiated = sphere_integral(lambda *at: (abs(np.array(sl.far_field(array, F, *at))) ** 2).sum(0))
    assert radiated / (2 * literal.ETA) == pytest.approx(power, rel=1e-8)


def test_a_regular_array_agrees_with_its_pairs():
    grid = [Axial(1, 0.5, 0.05, phi=i * np.pi / 4, z=0.6 * k) for i in range(8) for k in range(8)]
    matrix = sl.admittance_matrix(grid, [F, 1.2 * F])
    assert matrix.shape == (2, 64, 64)
    for i, j in (0, 63), (9, 41), (50, 3), (20, 21):
        assert abs(matrix[1, i, j] - sl.mutual_admittance(grid[i], grid[j], 1.2 * F)) < 1e-12


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (MIXED[0], "overlap"),
        (Axial(0.5, 0.5, 0.05, phi=2 * np.pi - 0.05, z=0.4), "overlap"),
        (Ring(0.5, 0.5, 0.05, phi=0.4), "overlap"),
        (Axial(0.6, 0.5, 0.05, phi=2), "radius"),
        (Axial(0.5, 0.5, 0.05, z=5000), "extent in z"),
        ("slot", "AxialSlot"),
    ],
)
def test_impossible_pairs(other, message):
    with pytest.raises(ValueError, match=message):
        sl.mutual_admittance(MIXED[0], other, F)
    with pytest.raises(ValueError, match=message):
        sl.radiated_power(sl.SlotArray([MIXED[0], other]), F)


def test_an_array_is_neither_empty_nor_a_single_port():
    with pytest.raises(ValueError, match="at least one"):
        sl.SlotArray([])
    with pytest.raises(ValueError, match="admittance_matrix"):
        sl.aperture_admittance(sl.SlotArray(MIXED), F)
