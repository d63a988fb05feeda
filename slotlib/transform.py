"""The cylindrical transform of any function, and its inverse (lesson 01)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .numerics.pairs import pairwise_dot
from .numerics.quadrature import PANEL_SIZE, gauss_panels

__all__ = ["cylindrical_transform", "inverse_cylindrical_transform"]

_MOST_SAMPLES = 2**23
_Rule = Callable[[int], tuple[NDArray, NDArray]]


def _interval(name: str, value: Any) -> NDArray:
    ends = inputs.numbers(name, value)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise ValueError(f"{name} must be a pair (low, high) with low < high, but got {value}")
    return ends


def _rule(ends: ArrayLike, rate: NDArray) -> _Rule:
    """Return Gauss panels that resolve exp(j rate x), at any refinement."""
    low, high = np.asarray(ends)
    panels = 2 * (1 + int(abs(rate).max(initial=0) * (high - low) / 40))
    inputs.require_memory("samples for the transform", panels * PANEL_SIZE, 1000)
    return lambda refinement: gauss_panels(np.linspace(low, high, panels * refinement + 1))


def _fourier_sum(
    name: str, function: Callable, x_rule: _Rule, y_rule: _Rule, p: Any, q: Any
) -> Any:
    """Sum function(x, y) exp(jpx + jqy)/(2 pi), refining each rule until the result settles."""
    if not callable(function):
        raise ValueError(f"{name} must be a function, but got a {type(function).__name__}")

    def estimate(x_refinement: int, y_refinement: int) -> tuple[NDArray, float]:
        (x, dx), (y, dy) = x_rule(x_refinement), y_rule(y_refinement)
        if x.size * y.size > _MOST_SAMPLES:
            raise ValueError(
                f"the integral of {name} does not settle within {_MOST_SAMPLES:.1e} samples. It "
                "must be smooth inside its range: put any jump at an end of the range, and "
                "transform separate pieces one by one. Very high n or kz need too many samples too."
            )
        values = np.multiply(1.0, function(x[:, None], y))
        values = inputs.numbers(f"each value of {name}", values, complex_ok=True)
        if values.ndim > 2:
            raise ValueError(f"{name} must return one component, but got shape {values.shape}")
        terms = dx[:, None] * values * dy / (2 * np.pi)
        total = pairwise_dot(
            lambda p: (np.exp(1j * p[:, None] * x) @ terms)[None],
            lambda q: np.exp(1j * q[:, None] * y),
            p,
            q,
            (1, max(terms.shape)),
        )
        return total[0], abs(terms).sum()

    i = j = 1
    result, scale = estimate(i, j)
    if not scale:  # a narrow field may have slipped between the nodes
        i = j = 16
        result, scale = estimate(i, j)
    while True:
        for finer in (3 * i, j), (i, 3 * j):
            other, scale = estimate(*finer)
            if np.any(abs(other - result) > 1e-10 * scale):
                result, (i, j) = other, finer
                break
        else:
            return result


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
    inputs.common_shape(150, n=n, kz=kz)
    phi_ends, z_ends = _interval("phi_range", phi_range), _interval("z_range", z_range)
    turn = np.ptp(phi_ends)
    inputs.require(turn <= 2 * np.pi * (1 + 1e-12), "the span of phi_range", turn, "at most 2 pi")
    return _fourier_sum("field", field, _rule(phi_ends, n), _rule(z_ends, kz), -n, kz)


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
    inputs.common_shape(150, phi=phi, z=z)
    n_max = inputs.count("n_max", n_max, 0, 50_000)
    kz_max = inputs.single("kz_max", inputs.positive("kz_max", kz_max))
    orders = np.arange(-n_max, n_max + 1), np.ones(2 * n_max + 1)
    return _fourier_sum(
        "spectrum", spectrum, lambda _: orders, _rule((-kz_max, kz_max), z), phi, -z
    )
