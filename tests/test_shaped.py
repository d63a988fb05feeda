import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import j1

import slotlib as sl
from slotlib.admittance import admittance_terms
from tests import literal
from tests.reference import K0, F, sinusoidal, slots, sphere_integral, table

pytestmark = pytest.mark.filterwarnings("error")
# Each awkward shape on a slot of length 0.6, with the places where it is not smooth.
SHAPES = {
    "cosine": ("cosine", []),
    "uniform": ("uniform", []),
    "triangular": ("triangular", [0]),
    "sinusoidal": (sinusoidal(0.6), [0]),
    "travelling": (lambda s: (1 + s) * np.exp(-(2 + 30j) * s), []),
    "kink off centre": (lambda s: np.sin(K0 * (0.3 - abs(s - 0.0751))), [0.0751]),
    "kink at a panel's very end": (lambda s: abs(s - 1e-4), [1e-4]),
    "jump": (lambda s: np.where(s > 0.1234, 1j, 0.5), [0.1234]),
    "for single numbers": (lambda s: math.cos(s) if s > -0.2 else 0, [-0.2]),
    "constant": (lambda s: 1, []),
}


@pytest.mark.parametrize("row", table("shaped_slots"))
def test_reference_table(row):
    expected = np.array([row.e_theta, row.e_phi])
    field = sl.far_field(row.slot, F, row.theta, row.phi)
    np.testing.assert_allclose(field, expected, rtol=0, atol=1e-9 * abs(expected).max())
    assert sl.aperture_conductance(row.slot, F) == pytest.approx(row.conductance, rel=1e-9)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("tilt", [0, -0.7, np.pi / 2, 2.5])
def test_spectrum_is_the_transform_of_the_field(name, tilt):
    shape, breaks = SHAPES[name]
    slot = sl.ShapedSlot(0.4, 0.6, 0.05, shape, tilt, voltage=2 - 1j, phi=3, z=-0.3)
    s, ds = literal.gauss(np.sort([*np.linspace(-0.3, 0.3, 7), *breaks]))
    t, dt = literal.gauss([-0.025, 0.025], 10)
    phi = 3 + (t * np.cos(tilt) - s[:, None] * np.sin(tilt)) / 0.4
    z = -0.3 + t * np.sin(tilt) + s[:, None] * np.cos(tilt)
    terms = np.array(slot.field(phi, z)) * ds[:, None] * dt / (2 * np.pi * 0.4)
    n, kz = np.arange(-20, 21), np.linspace(-60, 60, 31) + 3j * np.linspace(-1, 1, 31)
    around, along = np.exp(-1j * np.outer(n, phi)), np.exp(1j * np.outer(z, kz))
    expected = (around * terms.reshape(2, 1, -1)) @ along
    np.testing.assert_allclose(slot.spectrum(n[:, None], kz), expected, rtol=0, atol=1e-11)


def test_a_shape_with_square_root_ends():
    slot = sl.ShapedSlot(1, 2, 0.01, lambda s: np.sqrt(1 - s**2))
    kz = np.array([0.1, 7, 3000])
    np.testing.assert_allclose(slot.spectrum(0, kz).e_phi, j1(kz) / (2 * kz), rtol=0, atol=1e-12)


@pytest.mark.parametrize(("kind", "tilt"), [(sl.AxialSlot, 0), (sl.CircumferentialSlot, np.pi / 2)])
@pytest.mark.parametrize("shape", ["cosine", lambda s: np.cos(np.pi * s / 0.6)])
def test_it_holds_the_lectures_slots(kind, tilt, shape):
    place = {"voltage": 1j, "phi": 0.4, "z": 0.1}
    shaped, plain = (
        sl.ShapedSlot(0.3, 0.6, 0.04, shape, tilt, **place),
        kind(0.3, 0.6, 0.04, **place),
    )
    for function, where in [
        (sl.directivity, ([0, 1, np.pi], 2)),
        (sl.near_field, (0.33, 0.45, 0.11)),
        (sl.aperture_conductance, ()),
        (admittance_terms, ([[0], [-7]], [1, 6 + 1j, -40])),
    ]:
        expected = np.array(function(plain, F, *where))
        np.testing.assert_allclose(function(shaped, F, *where), expected, rtol=1e-8)


def test_power_of_a_lopsided_complex_field_is_that_of_its_far_field():
    slot = sl.ShapedSlot(0.4, 0.6, 0.05, SHAPES["travelling"][0], voltage=3j, z=40)
    total = sphere_integral(lambda theta, phi: sl.directivity(slot, F, theta, phi))
    assert total == pytest.approx(4 * np.pi, rel=1e-9)


def test_power_of_a_tilted_complex_field_is_the_flux_of_its_near_field():
    # Through a closed can round the slot, which also catches the guided wave.
    slot = sl.ShapedSlot(0.1, 0.3, 0.03, lambda s: np.exp(9j * s) * (1 + 2 * abs(s - 0.05)), 0.6)
    phi, (z, dz) = np.arange(24)[:, None] * np.pi / 12, literal.gauss([-0.6, 0, 0.6], 14)
    side = sl.near_field(slot, F, 0.5, phi, z)
    flux = 0.5 * (side.e_phi * side.h_z.conj() - side.e_z * side.h_phi.conj()).mean(0) @ dz
    rho, d_rho = literal.gauss([0.1, 0.5], 14)
    d_rho = rho * d_rho
    # The lids' flux is smooth up to the metal, so it is extrapolated there from further out.
    outer = 0.11 + 0.39 * (1 - np.cos(np.linspace(0, np.pi, 20))) / 2
    for sign in 1, -1:
        lid = sl.near_field(slot, F, outer, phi, sign * 0.6)
        density = (lid.e_rho * lid.h_phi.conj() - lid.e_phi * lid.h_rho.conj()).mean(0).real
        fit = np.polynomial.Chebyshev.fit(np.log(outer), density * outer**2, 15)
        flux += sign * (fit(np.log(rho)) / rho**2) @ d_rho
    assert np.pi * flux.real == pytest.approx(sl.radiated_power(slot, F), rel=1e-6)


@settings(max_examples=15)
@given(slots(), st.floats(-3, 3))
def test_mirror_images_radiate_alike(slot, tilt):
    length = min(slot.length, 6 * slot.radius)
    one = sl.ShapedSlot(slot.radius, length, length / 50, "triangular", tilt)
    two = replace(one, tilt=-tilt)
    assert sl.aperture_conductance(one, F) == pytest.approx(sl.aperture_conductance(two, F), 1e-9)


@pytest.mark.parametrize(
    "of_width",
    [
        partial(sl.AxialSlot, 0.5, 0.5),
        partial(sl.CircumferentialSlot, 0.5, 0.5),
        partial(sl.RingSlot, 0.5),
        partial(sl.ShapedSlot, 0.5, 0.5, shape="uniform"),
        partial(sl.ShapedSlot, 0.5, 0.5, shape=sinusoidal(0.5), tilt=0.5),
        lambda w: sl.AxialSlot(0.01, 0.01, w / 50),
    ],
)
def test_a_very_thin_slot_of_any_kind_is_the_limit_of_thin_ones(of_width):
    for function, where in [
        (sl.far_field, (1, 2)),
        (sl.directivity, (1, 2)),
        (sl.radiated_power, ()),
        (sl.aperture_conductance, ()),
    ]:
        thin, thinner = (function(of_width(w), F, *where) for w in (1e-5, 1e-10))
        assert thinner == pytest.approx(thin, rel=1e-9, abs=0)


def test_a_helix_may_wind_on_but_not_meet_itself():
    helix = sl.ShapedSlot(0.05, 2, 0.01, "uniform", tilt=1.2)
    s = np.linspace(-0.99, 0.99, 9)
    field = helix.field(-s * np.sin(1.2) / 0.05, s * np.cos(1.2))
    np.testing.assert_allclose(np.hypot(*field), 100)
    with pytest.raises(ValueError, match="length.*wraps around"):
        replace(helix, tilt=1.56)


def test_tilted_slots_in_an_array():
    slot = sl.ShapedSlot(0.5, 0.5, 0.02, tilt=0.7)
    beside = replace(slot, z=0.05)  # their bounding boxes overlap, and they do not
    total = np.add(sl.far_field(slot, F, 1, 2), sl.far_field(beside, F, 1, 2))
    np.testing.assert_allclose(sl.far_field(sl.SlotArray([slot, beside]), F, 1, 2), total)
    with pytest.raises(ValueError, match="overlap"):
        sl.SlotArray([slot, replace(beside, tilt=-0.7)])


def test_admittance_is_refused_with_why_and_what_to_use():
    slot, other = sl.ShapedSlot(0.5, 0.5, 0.04), sl.AxialSlot(0.5, 0.5, 0.04, z=1)
    for call in (
        lambda: sl.aperture_admittance(slot, F),
        lambda: sl.mutual_admittance(other, slot, F),
        lambda: sl.admittance_matrix([other, slot], F),
        lambda: sl.input_impedance(slot, F, 0.25),
    ):
        with pytest.raises(ValueError, match="susceptance.*aperture_conductance"):
            call()


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ("sinusoidal", "depends on the frequency"),
        ([1, 2, 1], "shape must be 'cosine'"),
        (lambda s: 1 / s, "finite.*s = 0"),
        (lambda s: "cos", "one plain number"),
        (lambda s: np.ones(3), "one plain number"),
        (lambda s: np.random.default_rng(0).random(s.shape), "too rough"),
    ],
)
def test_bad_shapes(shape, message):
    with pytest.raises(ValueError, match=message):
        sl.ShapedSlot(0.5, 0.5, 0.04, shape)


def test_a_tilt_in_degrees_is_suspected():
    with pytest.warns(sl.ModelWarning, match="degrees"):
        sl.far_field(sl.ShapedSlot(0.5, 0.5, 0.04, tilt=45), F, 1, 0)
