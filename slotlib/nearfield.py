"""The exact field of any aperture at any point outside the cylinder (lessons 02 and 04)."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .aperture_base import Aperture, checked_wavenumber, pieces_of
from .constants import ETA0
from .numerics.outgoing import Radial, TooManyWaves, sum_of_waves
from .potentials import radial_wavenumber, tm_te_sources

__all__ = ["near_field"]

_CLOSEST = 1.001  # rho/a; the work grows like 1/(rho - a), and here a point takes seconds


class NearField(NamedTuple):
    """Cylindrical components of E, in V/m, and of H, in A/m."""

    e_rho: Any
    e_phi: Any
    e_z: Any
    h_rho: Any
    h_phi: Any
    h_z: Any


def _wave(
    k0: float, a: float, spectrum: Any, n: NDArray, kz: NDArray, rho: float, radial: Radial
) -> Iterator[NDArray]:
    """Yield the six components at radius rho of the wave exp(jn phi - j kz z) of a spectrum."""
    omega_mu, omega_eps = k0 * ETA0, k0 / ETA0
    k_rho = radial_wavenumber(k0, kz[0])  # kz[1] is -kz[0]
    u, v = tm_te_sources(spectrum, a, n, kz, k_rho)
    # The potentials A_z/(j omega mu0 eps0) and F_z/(j omega mu0 eps0), from f_n and g_n.
    A = u * (radial.H_over_H_at_a / k_rho**2)
    F = v * (a / (1j * omega_mu) * radial.H_over_H_at_a / radial.R_at_a)
    d_rho, d_phi, d_z = radial.R / rho, 1j * n / rho, -1j * kz  # what each derivative multiplies by
    A_rho, A_phi, F_rho, F_phi = d_rho * A, d_phi * A, d_rho * F, d_phi * F
    yield d_z * A_rho - 1j * omega_mu * F_phi  # E_rho
    yield d_z * A_phi + 1j * omega_mu * F_rho  # E_phi
    yield k_rho**2 * A  # E_z
    yield d_z * F_rho + 1j * omega_eps * A_phi  # H_rho
    yield d_z * F_phi - 1j * omega_eps * A_rho  # H_phi
    yield k_rho**2 * F  # H_z


def _near_field(aperture: Aperture, k0: float, rho: NDArray, phi: NDArray, z: NDArray) -> NDArray:
    """Return 1/(2 pi) times the sum over n, and the integral over kz, of those waves."""
    a = aperture.radius
    try:
        return sum_of_waves(partial(_wave, k0, a), pieces_of(aperture, k0), k0, a, rho, phi, z)
    except TooManyWaves as error:
        raise ValueError(
            f"{error}. Far from the aperture, use far_field; "
            "very close to a long sampled aperture, move rho outward."
        ) from None


def near_field(
    aperture: Aperture, frequency: ArrayLike, rho: ArrayLike, phi: ArrayLike, z: ArrayLike
) -> NearField:
    r"""Return the electric and magnetic field, with no far-field approximation.

    They are the fields of the two potentials

    .. math:: \begin{pmatrix} A_z \\ F_z \end{pmatrix} = \frac{1}{2\pi} \sum_n e^{jn\phi} \int
              \begin{pmatrix} f_n \\ g_n \end{pmatrix} H_n^{(2)}(k_\rho \rho)\, e^{-jk_z z}\, dk_z

    Parameters
    ----------
    aperture : Aperture
    frequency : array_like
        In Hz.
    rho, phi, z : array_like
        In metres, radians and metres. Give a map as arrays in one call. The work grows like
        1/(rho - a) toward the metal, and rho < 1.001 a is refused.

    Returns
    -------
    e_rho, e_phi, e_z, h_rho, h_phi, h_z : complex or ndarray
        In V/m and A/m.

    Examples
    --------
    >>> import slotlib as sl
    >>> field = sl.near_field(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458, 0.3, 0.2, 0.1)
    >>> print(f"{field.e_phi:.5f} V/m")
    2.35607-0.09379j V/m
    """
    k0, a = checked_wavenumber(aperture, frequency), aperture.radius
    rho, phi, z = inputs.numbers("rho", rho), inputs.numbers("phi", phi), inputs.numbers("z", z)
    shape = inputs.common_shape(25 * inputs.COMPLEX, frequency=k0, rho=rho, phi=phi, z=z)
    inputs.require(rho >= a, "rho", rho, f"above the radius {a:g} m, not inside the metal")
    allowed = f"at least {_CLOSEST} times the radius (on the surface, E is the aperture's field)"
    inputs.require(rho >= _CLOSEST * a * (1 - inputs.ROUNDING), "rho", rho, allowed)
    k0, rho, phi, z = (np.broadcast_to(array, shape).ravel() for array in (k0, rho, phi, z))
    field = np.empty((6, rho.size), complex)
    for k in np.unique(k0):
        i = k0 == k
        field[:, i] = _near_field(aperture, k, rho[i], phi[i], z[i])
    return NearField(*field.reshape(6, *shape))
