"""The TM and TE potentials that match an aperture's field (lesson 02)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .apertures import Aperture, checked_wavenumber
from .constants import C0, EPS0
from .numerics.hankel import log_hankel

__all__ = ["potential_coefficients", "radial_wavenumber"]

# Stands in for k_rho/k0 = 0: small enough to give limits exactly, large enough to square.
GRAZING = 1e-100


class Potentials(NamedTuple):
    """The coefficients of A_z (TM) and of F_z (TE)."""

    f: Any
    g: Any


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
    root = np.sqrt(np.subtract(k0, kz) * np.add(k0, kz) + 0j)
    return (np.where(root.imag > 0, -root, root) + 0)[()]


def tm_te_sources(
    spectrum: tuple[Any, Any], radius: float, n: NDArray, kz: NDArray, k_rho: NDArray
) -> tuple[Any, Any]:
    """Return u, which drives the TM waves, and v: the E_phi that those leave to the TE waves."""
    e_z, e_phi = spectrum
    if not np.any(e_z):
        return 0, e_phi
    return e_z, e_phi - n * e_z * (kz / (radius * k_rho**2))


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
    inputs.common_shape(300, frequency=k0, n=n, kz=kz)
    inputs.require(abs(n) <= 1e5, "n", n, "at most 100000 in size")
    a = aperture.radius
    k_rho = np.asarray(radial_wavenumber(k0, kz))
    inputs.require_memory("orders times wavenumbers", abs(n).max(initial=0) * k_rho.size, 64)
    grazing = k_rho == 0
    k_rho = np.where(grazing, GRAZING * k0, k_rho)
    log_h, log_derivative = log_hankel(n, k_rho * a)
    allowed = "closer to k0: this wave is so evanescent that 1/H_n overflows"
    inputs.require(log_h.real > -700, "kz", kz, allowed)

    spectrum = aperture.spectrum(n, kz)
    u, v = tm_te_sources(spectrum, a, n, kz, k_rho)
    with np.errstate(under="ignore"):  # high orders die out
        f = 1j * k0 / C0 * u / k_rho**2 * np.exp(-log_h)
        g = EPS0 * a * v / log_derivative * np.exp(-log_h)
    f = np.where(grazing & (u != 0) & (abs(n) <= 1), np.inf, f)
    g = np.where(grazing & (u != 0) & (abs(n) == 1), np.inf, g)
    return Potentials(f[()], g[()])
