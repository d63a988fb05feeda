"""The cylindrical transform of any function, and its inverse (lesson 01)."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .numerics.fourier_integral import MOST_SAMPLES, Integral, Sum, Unsettled, fourier_integral

__all__ = ["cylindrical_transform", "inverse_cylindrical_transform"]

_MOST_ORDERS = 50_000  # with the fewest nodes in kz, about as many samples as fit
_Function = Callable[[NDArray, NDArray], Any]
_Range = tuple[float, float]


def _transform(f: _Function, n: NDArray, kz: NDArray, phi_range: _Range, z_range: _Range) -> Any:
    over_phi = Integral(*phi_range, rate=-n)  # exp(-j n phi) dphi
    over_z = Integral(*z_range, rate=kz)  # exp(+j kz z) dz
    return 1 / (2 * np.pi) * fourier_integral(f, over_phi, over_z)


def _inverse(f_bar: _Function, phi: NDArray, z: NDArray, N: int, K: float) -> Any:
    over_n = Sum(-N, N, rate=phi)  # exp(+j n phi)
    over_kz = Integral(-K, K, rate=-z)  # exp(-j kz z) dkz
    return 1 / (2 * np.pi) * fourier_integral(f_bar, over_n, over_kz)


def cylindrical_transform(
    field: Callable[[NDArray, NDArray], Any],
    n: ArrayLike,
    kz: ArrayLike,
    *,
    z_range: tuple[float, float],
    phi_range: tuple[float, float] = (-np.pi, np.pi),
) -> Any:
    r"""Transform a function on the cylinder, by numerical integration.

    .. math:: \bar f(n, k_z) = \frac{1}{2\pi} \iint f(\phi, z)\,
              e^{-jn\phi} e^{jk_z z}\, dz\, d\phi

    Parameters
    ----------
    field : callable
        ``field(phi, z)``, for arrays that broadcast. It must be smooth inside the two ranges.
    n, kz : array_like
        Whole orders, and wavenumbers in rad/m.
    z_range, phi_range : pair of float
        The function is zero outside them. In metres and radians.

    Returns
    -------
    complex or ndarray
        In the unit of the function times metres, to 1e-10 of the transform of its magnitude.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> ring = lambda phi, z: np.cos(2 * phi)
    >>> abs(sl.cylindrical_transform(ring, [0, 1, 2], 0.0, z_range=(0, 3))).round(8)
    array([0. , 0. , 1.5])
    """
    n, kz = inputs.whole("n", n), inputs.numbers("kz", kz)
    inputs.common_shape(10 * inputs.COMPLEX, n=n, kz=kz)
    phi_ends, z_ends = _interval("phi_range", phi_range), _interval("z_range", z_range)
    turn, most = np.ptp(phi_ends), 2 * np.pi * (1 + inputs.ROUNDING)
    inputs.require(turn <= most, "the span of phi_range", turn, "at most 2 pi")
    with _called("field", field) as f:
        return _transform(f, n, kz, phi_ends, z_ends)


def inverse_cylindrical_transform(
    spectrum: Callable[[NDArray, NDArray], Any],
    phi: ArrayLike,
    z: ArrayLike,
    *,
    n_max: int,
    kz_max: float,
) -> Any:
    r"""Rebuild a function on the cylinder from part of its transform.

    .. math:: f(\phi, z) = \frac{1}{2\pi} \sum_{|n| \le N} e^{jn\phi}
              \int_{-K}^{K} \bar f(n, k_z)\, e^{-jk_z z}\, dk_z

    Parameters
    ----------
    spectrum : callable
        ``spectrum(n, kz)``, for arrays that broadcast. It returns one component.
    phi, z : array_like
        In radians and metres.
    n_max : int
        The highest order N that is kept.
    kz_max : float
        The highest wavenumber K that is kept, in rad/m.

    Returns
    -------
    complex or ndarray
        In the unit of the spectrum per metre.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> bell = lambda n, kz: (n == 0) * np.sqrt(np.pi) * np.exp(-(kz**2) / 4)
    >>> print(f"{abs(sl.inverse_cylindrical_transform(bell, 0, 1, n_max=2, kz_max=20)):.6f}")
    0.367879
    """
    phi, z = inputs.numbers("phi", phi), inputs.numbers("z", z)
    inputs.common_shape(10 * inputs.COMPLEX, phi=phi, z=z)
    n_max = inputs.count("n_max", n_max, 0, _MOST_ORDERS)
    kz_max = inputs.single("kz_max", inputs.positive("kz_max", kz_max))
    with _called("spectrum", spectrum) as f_bar:
        return _inverse(f_bar, phi, z, n_max, kz_max)


def _interval(name: str, value: Any) -> tuple[float, float]:
    ends = inputs.numbers(name, value)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise ValueError(f"{name} must be a pair (low, high) with low < high, but got {value}")
    return ends[0], ends[1]


@contextmanager
def _called(name: str, function: Any) -> Iterator[_Function]:
    """Check each value of the user's function, and explain an integral that does not settle."""
    if not callable(function):
        raise ValueError(f"{name} must be a function, but got a {type(function).__name__}")

    def checked(x: NDArray, y: NDArray) -> NDArray:
        values = np.multiply(1.0, function(x, y))
        values = inputs.numbers(f"each value of {name}", values, complex_ok=True)
        if values.ndim > 2:
            raise ValueError(f"{name} must return one component, but got shape {values.shape}")
        return values

    try:
        yield checked
    except Unsettled:
        raise ValueError(
            f"the integral of {name} does not settle within {MOST_SAMPLES:.1e} samples. It must be "
            "smooth inside its range: put any jump at an end of the range, and transform separate "
            "pieces one by one. Very high n or kz need too many samples too."
        ) from None
