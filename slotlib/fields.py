"""The far field of any aperture, with its power and directivity (lessons 03 and 04)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .aperture_base import Aperture, checked_wavenumber, pieces_of, spectrum_of
from .constants import ETA0
from .numerics.double_sum import radiating_sum
from .numerics.fourier_series import fourier_series, paired
from .numerics.hankel import far_factors, last_radiating_order, log_derivative_table
from .numerics.profiles import span_of
from .numerics.sweep import by_bands, sweep
from .potentials import GRAZING, radial_wavenumber, tm_te_sources
from .reaction import reaction_terms

__all__ = ["directivity", "far_field", "pattern_db", "radiated_power"]

_FAINTEST_POWER = 1e-10  # of the stored power; rounding leaves six digits of it


class FarField(NamedTuple):
    """The electric field times r exp(j k0 r), in volts."""

    e_theta: Any
    e_phi: Any


def _far_field(aperture: Aperture, k0: NDArray, theta: NDArray, phi: NDArray) -> FarField:
    """Sum the cylindrical waves that leave at the angle theta: those with kz = k0 cos(theta)."""
    a = aperture.radius
    N = last_radiating_order(k0.max(initial=0) * a)

    def order_n(n: NDArray, k0: NDArray, theta: NDArray) -> FarField:
        sin_theta = np.where(_on_axis(theta), GRAZING, np.sin(theta))
        kz, k_rho = k0 * np.cos(theta), k0 * sin_theta
        u, v = tm_te_sources(_spectrum_toward(aperture, n, kz, theta), a, n, kz, k_rho)
        u, v = paired(u, n), paired(v, n)  # n with -n, since the next two are even in n
        jn_over_H, jn_over_dH = far_factors(k_rho * a, N)
        return FarField(
            e_theta=jn_over_H * (-1j * u / (np.pi * sin_theta)),
            e_phi=jn_over_dH * (v / np.pi),
        )

    e_theta, e_phi = fourier_series(order_n, N, (k0, theta), phi)  # times exp(jn phi), summed
    return FarField(_with_guided_wave(e_theta, aperture, k0, theta, N), e_phi)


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


def _on_axis(theta: NDArray) -> NDArray:
    return (theta < GRAZING) | (theta >= np.pi)


def _spectrum_toward(aperture: Aperture, n: NDArray, kz: NDArray, theta: NDArray) -> Any:
    """Return the spectrum. On the axis keep only E_z in the orders +-1, the limit's finite part."""
    (e_z, e_phi), axis = spectrum_of(aperture)(n, kz), _on_axis(theta)
    if not axis.any():
        return e_z, e_phi
    return e_z * (~axis | (abs(n) == 1)) if np.any(e_z) else 0, e_phi * ~axis


def _with_guided_wave(e_theta: Any, aperture: Aperture, k0: NDArray, theta: NDArray, N: int) -> Any:
    """Make E_theta infinite on the axis if E_z has an order 0, whose wave the cylinder guides."""
    if not _on_axis(theta).any():
        return e_theta
    both_ways = np.array([k0.ravel(), -k0.ravel()])
    kz, place = np.unique(both_ways, return_inverse=True)
    e_z = spectrum_of(aperture)(np.arange(-N, N + 1)[:, None], kz)[0]
    if not np.any(e_z):
        return e_theta
    strength = np.broadcast_to(np.abs(e_z), (2 * N + 1, kz.size))
    guided = strength[N] > inputs.ROUNDING * strength.max(axis=0)  # or else it has cancelled
    up, down = guided[place].reshape(2, *k0.shape)
    return np.where(_on_axis(theta) & np.where(theta < np.pi / 2, up, down), np.inf, e_theta)[()]


def _checked_directions(k0: NDArray, theta: ArrayLike, phi: ArrayLike) -> tuple[NDArray, NDArray]:
    theta, phi = inputs.numbers("theta", theta), inputs.numbers("phi", phi)
    inputs.common_shape(10 * inputs.COMPLEX, frequency=k0, theta=theta, phi=phi)
    inside = (theta >= -inputs.ROUNDING) & (theta <= np.pi + inputs.ROUNDING)
    inputs.require(inside, "theta", theta, "from 0 to pi (in radians, not degrees)")
    return theta, phi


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
    k0 = checked_wavenumber(aperture, frequency)
    return _far_field(aperture, k0, *_checked_directions(k0, theta, phi))


def _intensity(field: FarField) -> Any:
    return (abs(field.e_theta) ** 2 + abs(field.e_phi) ** 2) / (2 * ETA0)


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
    intensity = _intensity(_far_field(aperture, k0, *_checked_directions(k0, theta, phi)))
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
