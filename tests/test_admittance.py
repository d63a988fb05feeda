from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import h2vp, hankel2

import slotlib as sl
from slotlib.admittance import admittance_by_order, admittance_terms
from tests import literal
from tests.reference import K0, KINDS, F, log_uniform, slots, table

pytestmark = pytest.mark.filterwarnings("error")


def close(expected, rel):
    """Relative only: admittances are too small for any default absolute tolerance."""
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize("row", table("admittance"))
def test_reference_table(row):
    y = sl.aperture_admittance(row.slot, F)
    assert y == close(row.y, 1e-9)
    assert y.real == close(row.y.real, 1e-9)


@pytest.mark.parametrize("row", [row for row in table("full_wave") if row.depth is None])
def test_finite_elements(row):
    assert sl.aperture_admittance(row.slot, F) == close(row.re + 1j * row.im, 5e-4)


@settings(max_examples=8)
@given(slots(largest=30))
def test_against_the_literal_formula(slot):
    # The literal sum needs hundreds of times a/w terms.
    slot = replace(slot, width=min(0.24, max(slot.width, slot.radius / 15)))
    slot = replace(slot, length=max(slot.length, 4.1 * slot.width))
    y, expected = sl.aperture_admittance(slot, F), literal.admittance(slot, F)
    assert y == close(expected, 1e-8)
    assert y.real == close(expected.real, 1e-8)


@given(slots())
def test_conductance_is_positive_and_balances_the_power(slot):
    slot = replace(slot, voltage=2 - 1j)
    with np.errstate(all="raise"):
        conductance = sl.aperture_admittance(slot, F).real
    assert conductance > 0
    assert conductance * 5 / 2 == close(sl.radiated_power(slot, F), 1e-8)


@given(slots(), log_uniform(1e-6, 1e4), st.floats(-9, 9), st.floats(-1e3, 1e3))
def test_scale_position_and_voltage_do_not_matter(slot, scale, phi, z):
    sizes = scale * np.array([slot.radius, slot.length, slot.width])
    other = type(slot)(*sizes, voltage=0, phi=phi, z=z * scale)
    assert sl.aperture_admittance(other, F / scale) == close(sl.aperture_admittance(slot, F), 1e-8)


@pytest.mark.parametrize("kind", KINDS.values())
def test_bookers_planar_limit(kind):
    booker = 2 * (73.08 + 42.52j) / literal.ETA**2
    assert sl.aperture_admittance(kind(159, 0.5, 1e-4), F) == close(booker, 2e-3)


@settings(max_examples=4)
@given(slots(largest=30))
def test_a_sweep_agrees_with_single_points(slot):
    slot = replace(slot, length=min(slot.length, 3), width=min(slot.width, 0.08))
    frequencies = np.linspace(F, 3 * F, 301)
    swept = sl.aperture_admittance(slot, frequencies)
    for i in 0, 7, 140, 299:
        y = sl.aperture_admittance(slot, frequencies[i])
        assert swept[i] == close(y, 5e-9)
        assert swept[i].real == close(y.real, 1e-8)


def test_terms_are_the_lectures_integrand():
    a, length, width = 0.5, 0.6, 0.04
    n, kz = np.array([[0], [-3], [40]]), np.array([0.3, 5.0, 6 + 1j, 20.0, 90.0])
    k_rho = literal.k_rho_of(K0, kz)
    shape = np.sinc(n * width / a / (2 * np.pi)) * np.cos(kz * length / 2)
    shape /= np.pi**2 - (kz * length) ** 2
    expected = k_rho * hankel2(n, k_rho * a) / h2vp(n, k_rho * a) * shape**2
    expected *= length**2 / (1j * K0 * literal.ETA * a)
    terms = admittance_terms(sl.AxialSlot(a, length, width), F, n, kz)
    np.testing.assert_allclose(terms, expected, rtol=1e-9)


def test_the_visible_range_gives_g_but_three_times_b():
    slot = sl.AxialSlot(0.25, 0.5, 0.05)
    y, parts = sl.aperture_admittance(slot, F), admittance_by_order(slot, F, 3000, True)
    assert parts.sum().real == close(y.real, 1e-10)
    assert 2.5 < parts.sum().imag / y.imag < 3.5
    for n in 0, 1, 3, 70:
        one = quad(lambda kz, n=n: admittance_terms(slot, F, n, kz).imag, 0, K0, epsabs=1e-14)[0]
        assert parts[n].imag == close(one * (4 if n else 2), 1e-7)


def test_sixty_orders_leave_b_sixteen_percent_low():
    slot = sl.AxialSlot(2, 0.5, 0.01)
    partial = admittance_by_order(slot, F, 20_000).cumsum()
    y = sl.aperture_admittance(slot, F)
    assert 1 - partial[60].imag / y.imag == pytest.approx(0.16, abs=0.01)
    assert partial[-1] == close(y, 1e-5)
