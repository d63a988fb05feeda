"""The TM and TE potentials that match an aperture's field (lesson 02)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .aperture_base import Aperture, checked_wavenumber
from .constants import C0, EPS0, MU0
from .numerics.hankel import outgoing_root, reciprocal_hankels

__all__ = ["potential_coefficients", "radial_wavenumber"]

# Stands in for k_rho/k0 = 0: small enough to give limits exactly, large enough to square.
GRAZING = 1e-100
_MOST_ORDERS = 100_000  # the recurrence passes through each, in a quarter of a second


class Potentials(NamedTuple):
    """The coefficients of A_z (TM) and of F_z (TE)."""

    f: Any
    g: Any


def tm_te_sources(
    spectrum: tuple[Any, Any], radius: float, n: NDArray, kz: NDArray, k_rho: NDArray
) -> tuple[Any, Any]:
    """Return u, which drives the TM waves, and v: the E_phi that those leave to the TE waves."""
    e_z, e_phi = spectrum
    if not np.any(e_z):  # as for an axial slot: no TM wave, and no work
        return 0, e_phi
    return e_z, e_phi - n * e_z * (kz / (radius * k_rho**2))


def _coefficients(
    spectrum: tuple[Any, Any], k0: NDArray, a: float, n: NDArray, kz: NDArray, k_rho: NDArray
) -> Potentials:
    """Match E_z on the cylinder with the TM wave, and what is left of E_phi with the TE wave."""
    omega = k0 * C0
    u, v = tm_te_sources(spectrum, a, n, kz, k_rho)
    over_H, over_dH = reciprocal_hankels(n, k_rho * a)
    return Potentials(
        f=1j * omega * MU0 * EPS0 * u / k_rho**2 * over_H,
        g=EPS0 * v * (over_dH / k_rho),
    )


def radial_wavenumber(k0: ArrayLike, kz: ArrayLike) -> Any:
    r"""Return the root that makes a wave travel or decay outward.

    .. math:: k_\rho = \sqrt{k_0^2 - k_z^2}, \qquad \operatorname{Im} k_\rho \le 0

    Parameters
    ----------
    k0, kz : array_like
        In rad/m. `kz` may be complex.

    Returns
    -------
    complex or ndarray
        In rad/m.

    Examples
    --------
    >>> radial_wavenumber(5.0, [3.0, 13.0])
    array([4. +0.j, 0.-12.j])
    """
    return outgoing_root(np.subtract(k0, kz) * np.add(k0, kz))[()]  # factored, to be exact near k0


def potential_coefficients(
    aperture: Aperture, frequency: ArrayLike, n: ArrayLike, kz: ArrayLike
) -> Potentials:
    r"""Return the amplitude of each cylindrical wave in the potentials A_z and F_z.

    .. math:: f_n = \frac{j\omega\mu_0\epsilon_0 \bar E_z}{k_\rho^2 H_n^{(2)}(k_\rho a)}, \qquad
              g_n = \frac{\epsilon_0}{k_\rho H_n^{(2)\prime}(k_\rho a)}
              \left[\bar E_\phi - \frac{n k_z}{a k_\rho^2} \bar E_z\right]

    Parameters
    ----------
    aperture : Aperture
    frequency : array_like
        In Hz.
    n, kz : array_like
        Whole orders, and wavenumbers in rad/m.

    Returns
    -------
    f, g : complex or ndarray
        In webers and coulombs. At kz = ±k0 they are limits, ``inf`` where one diverges.

    Examples
    --------
    >>> import slotlib as sl
    >>> f, g = sl.potential_coefficients(sl.AxialSlot(0.05, 0.05, 0.004), 3e9, n=1, kz=0.0)
    >>> print(abs(f), f"{abs(g):.4e}")
    0.0 3.1769e-14
    """
    k0 = checked_wavenumber(aperture, frequency)
    n, kz = inputs.whole("n", n), inputs.numbers("kz", kz, complex_ok=True)
    inputs.common_shape(20 * inputs.COMPLEX, frequency=k0, n=n, kz=kz)
    inputs.require(abs(n) <= _MOST_ORDERS, "n", n, f"at most {_MOST_ORDERS} in size")
    a = aperture.radius
    k_rho = np.asarray(radial_wavenumber(k0, kz))
    table_size = abs(n).max(initial=0) * k_rho.size
    inputs.require_memory("orders times wavenumbers", table_size, 4 * inputs.COMPLEX)
    grazing = k_rho == 0
    k_rho = np.where(grazing, GRAZING * k0, k_rho)
    spectrum = aperture.spectrum(n, kz)
    with np.errstate(under="ignore", over="ignore", invalid="ignore"):  # high orders die out
        f, g = _coefficients(spectrum, k0, a, n, kz, k_rho)
    allowed = "closer to k0: this wave is so evanescent that 1/H_n overflows"
    inputs.require(np.isfinite(f) & np.isfinite(g), "kz", kz, allowed)
    diverges = grazing & (spectrum[0] != 0)
    f = np.where(diverges & (abs(n) <= 1), np.inf, f)
    g = np.where(diverges & (abs(n) == 1), np.inf, g)
    return Potentials(f[()], g[()])
