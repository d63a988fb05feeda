import numpy as np
import pytest
from scipy.constants import epsilon_0, mu_0
from scipy.special import h2vp, hankel2

import slotlib as sl
from tests.reference import K0, F

BOTH = sl.SlotArray([sl.AxialSlot(0.4, 0.5, 0.05), sl.CircumferentialSlot(0.4, 0.5, 0.05, z=0.6)])


def test_the_potentials_give_back_the_aperture_field():
    n, kz, a = np.arange(-6, 7)[:, None], np.array([-15, -3, 0, 5, 6.3, 40]), 0.4
    k_rho = -1j * np.sqrt(kz**2 - K0**2 + 0j)
    f, g = sl.potential_coefficients(BOTH, F, n, kz)
    tm = f * hankel2(n, k_rho * a) / (2j * np.pi * F * mu_0 * epsilon_0)
    fields = k_rho**2 * tm, n * kz / a * tm + k_rho * g * h2vp(n, k_rho * a) / epsilon_0
    np.testing.assert_allclose(fields, BOTH.spectrum(n, kz), rtol=1e-8, atol=1e-12)


def test_limits_at_the_branch_point():
    n, k0 = np.arange(4), 2 * np.pi * F / 299_792_458
    for aperture in BOTH, BOTH.slots[0]:
        at = np.array(sl.potential_coefficients(aperture, F, n, k0))
        near = np.array(sl.potential_coefficients(aperture, F, n, k0 * (1 - 1e-14)))
        nearer_is_larger = abs(near) > 10 * abs(
            np.array(sl.potential_coefficients(aperture, F, n, k0 * (1 - 1e-10)))
        )
        np.testing.assert_array_equal(np.isinf(at), nearer_is_larger)
        np.testing.assert_allclose(at[~nearer_is_larger], near[~nearer_is_larger], atol=1e-16)


def test_high_orders_vanish_and_overflow_is_refused():
    assert sl.potential_coefficients(BOTH, F, 2000, 1.0) == (0, 0)
    with pytest.raises(ValueError, match="kz.*overflows"):
        sl.potential_coefficients(BOTH, F, 0, 1e4)
