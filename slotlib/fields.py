"""The far field of any aperture, with its power and directivity (lessons 03 and 04)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .aperture_base import Aperture, checked_wavenumber, pieces_of, spectrum_of
from .constants import ETA0
from .numerics.double_sum import radiating_sum
from .numerics.hankel import hankel_table, last_radiating_order, log_derivative_table
from .numerics.pairs import pairwise_dot
from .numerics.profiles import span_of
from .numerics.sweep import by_bands, sweep
from .potentials import GRAZING, radial_wavenumber, tm_te_sources
from .reaction import reaction_terms

__all__ = ["directivity", "far_field", "pattern_db", "radiated_power"]

_FAINTEST_POWER = 1e-10  # of the stored power; rounding leaves six digits of it
_POWERS_OF_J = np.array([1, 1j, -1, -1j])


class FarField(NamedTuple):
    """The electric field times r exp(j k0 r), in volts."""

    e_theta: Any
    e_phi: Any


def _on_axis(theta: NDArray) -> NDArray:
    return (theta < GRAZING) | (theta >= np.pi)


def _harmonics(aperture: Aperture, n: NDArray, k0: NDArray, theta: NDArray) -> NDArray:
    """Return the coefficients of exp(jn phi) in both components: a row for each theta."""
    a, axis = aperture.radius, _on_axis(theta)
    sine = np.where(axis, GRAZING, np.sin(theta))
    kz, k_rho = k0 * np.cos(theta), k0 * sine
    e_z, e_phi = aperture.spectrum(n, kz)
    if axis.any():  # the finite part of the limit comes from E_z in the orders +-1 alone
        e_z, e_phi = e_z * (~axis | (abs(n) == 1)), e_phi * ~axis
    u, v = tm_te_sources((e_z, e_phi), a, n, kz, k_rho)
    # j^n/H_n is even in n.
    order = abs(n[:, 0]).astype(int)
    reciprocal, log_derivative = hankel_table(k_rho * a, order.max())
    tm = (_POWERS_OF_J[order % 4, None] / np.pi) * reciprocal[order]
    return np.stack([(-1j / sine * tm * u).T, (k_rho * a * tm / log_derivative[order] * v).T])


@np.errstate(under="ignore")  # high orders die out
def _far_field(aperture: Aperture, k0: NDArray, theta: ArrayLike, phi: ArrayLike) -> FarField:
    theta, phi = inputs.numbers("theta", theta), inputs.numbers("phi", phi)
    inputs.common_shape(160, frequency=k0, theta=theta, phi=phi)
    inside = (theta >= -1e-12) & (theta <= np.pi + 1e-12)
    inputs.require(inside, "theta", theta, "from 0 to pi (in radians, not degrees)")
    last = last_radiating_order(k0.max(initial=0) * aperture.radius)
    n = np.arange(-last, last + 1)
    e_theta, e_phi = pairwise_dot(
        lambda cone: _harmonics(aperture, n[:, None], cone.real, cone.imag),
        lambda phi: np.exp(1j * phi[:, None] * n),
        k0 + 1j * theta,  # one key for the two numbers that fix a row
        phi,
        (2, n.size),
    )
    if _on_axis(theta).any():
        # Order 0 of E_z launches a wave that the cylinder guides, unless it cancels.
        kz = k0 * np.where(theta < 1, 1, -1)
        distinct, index = np.unique(kz, return_inverse=True)
        strength = abs(aperture.spectrum(n[:, None], distinct)[0] + np.zeros((n.size, 1)))
        guided = (strength[last] > 1e-12 * strength.max(axis=0)) & np.full(distinct.shape, True)
        e_theta = np.where(_on_axis(theta) & guided[index.reshape(kz.shape)], np.inf, e_theta)[()]
    return FarField(e_theta, e_phi)


def far_field(
    aperture: Aperture, frequency: ArrayLike, theta: ArrayLike, phi: ArrayLike
) -> FarField:
    r"""Return the radiated electric field, without its factor :math:`e^{-jk_0 r}/r`.

    .. math:: E_\theta = \frac{-j}{\pi \sin\theta} \sum_n
              \frac{j^n e^{jn\phi}\, \bar E_z}{H_n^{(2)}(k_\rho a)}, \qquad
              E_\phi = \frac{1}{\pi} \sum_n \frac{j^n e^{jn\phi}}{H_n^{(2)\prime}(k_\rho a)}
              \left[\bar E_\phi - \frac{n k_z}{a k_\rho^2} \bar E_z\right]

    with :math:`k_z = k_0 \cos\theta` and :math:`k_\rho = k_0 \sin\theta`.

    Parameters
    ----------
    aperture : Aperture
    frequency : array_like
        In Hz.
    theta, phi : array_like
        In radians; theta runs from 0 to pi.

    Returns
    -------
    e_theta, e_phi : complex or ndarray
        In volts. On the axis an axial slot gives 0, and a circumferential slot an infinite
        e_theta, since the cylinder guides a wave.

    Examples
    --------
    >>> import slotlib as sl
    >>> field = sl.far_field(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458, theta=1.0, phi=0.7)
    >>> print(f"{field.e_phi:.6f}")
    -0.191249+0.072912j
    """
    return _far_field(aperture, checked_wavenumber(aperture, frequency), theta, phi)


def _intensity(field: FarField) -> Any:
    return (abs(field.e_theta) ** 2 + abs(field.e_phi) ** 2) / (2 * ETA0)


def _power(aperture: Aperture, k0: float) -> NDArray:
    """Return P = Re(reaction of the field on itself)/2. The waves left out only store energy."""
    a, (low, high) = aperture.radius, span_of(pieces_of(aperture, k0))
    spectrum = spectrum_of(aperture, origin=(low + high) / 2)

    def terms(n: NDArray, kz: NDArray) -> NDArray:
        k_rho = radial_wavenumber(k0, kz[0, 0])  # the same for both signs of kz
        R = log_derivative_table(abs(n[:, 0]), k_rho * a)
        return reaction_terms(spectrum, k0, a, n, kz, R)

    reaction, magnitude = radiating_sum(terms, k0, a, extent=high - low)
    if reaction.real < _FAINTEST_POWER * magnitude:
        raise ValueError(
            f"this aperture radiates less than {_FAINTEST_POWER:g} of the power that it stores, "
            "which is too little to tell from rounding"
        )
    return np.array(reaction.real / 2)


def _radiated_power(aperture: Aperture, k0: NDArray) -> Any:
    return by_bands(lambda band: sweep(lambda k0: _power(aperture, k0), band), k0)


def radiated_power(aperture: Aperture, frequency: ArrayLike) -> Any:
    r"""Return the time-averaged power that leaves the aperture.

    .. math:: P = \frac{1}{2\eta_0} \oint \left(|E_\theta|^2 + |E_\phi|^2\right) d\Omega

    The integral is taken along the lifted k_z path, which also catches the power that a
    circumferential slot sends along the axis.

    Parameters
    ----------
    aperture : Aperture
    frequency : array_like
        In Hz.

    Returns
    -------
    float or ndarray
        In watts.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{sl.radiated_power(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458):.5e} W")
    4.25617e-04 W
    """
    return _radiated_power(aperture, checked_wavenumber(aperture, frequency))


def directivity(aperture: Aperture, frequency: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> Any:
    r"""Return the radiation intensity over its average on the sphere.

    .. math:: D = \frac{4\pi}{P}\, \frac{|E_\theta|^2 + |E_\phi|^2}{2\eta_0}

    Parameters
    ----------
    aperture : Aperture
    frequency : array_like
        In Hz.
    theta, phi : array_like
        In radians.

    Returns
    -------
    float or ndarray
        A ratio, not decibels.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> print(f"{sl.directivity(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458, np.pi / 2, 0):.3f}")
    3.221
    """
    k0 = checked_wavenumber(aperture, frequency)
    intensity = _intensity(_far_field(aperture, k0, theta, phi))
    power = _radiated_power(aperture, k0)
    inputs.require(power > 0, "the radiated power", power, "positive (is the voltage 0?)")
    return 4 * np.pi * intensity / power


def pattern_db(aperture: Aperture, frequency: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> Any:
    r"""Return the total far field in decibels below the largest finite sample.

    .. math:: 20 \log_{10} \frac{|E|}{\max |E|}, \qquad |E|^2 = |E_\theta|^2 + |E_\phi|^2

    Parameters
    ----------
    aperture : Aperture
    frequency : array_like
        In Hz.
    theta, phi : array_like
        In radians.

    Returns
    -------
    float or ndarray
        In dB: ``-inf`` where the field is zero, ``inf`` on an axis that guides a wave.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> sl.pattern_db(sl.AxialSlot(0.5, 0.6, 0.04), 299_792_458, np.pi / 2, [0, np.pi]).round(2)
    array([ 0.  , -9.92])
    """
    intensity = _intensity(far_field(aperture, frequency, theta, phi))
    peak = np.max(intensity, where=np.isfinite(intensity), initial=0)
    with np.errstate(divide="ignore"):
        return 10 * np.log10(intensity / (peak or 1))
