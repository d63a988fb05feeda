"""A slot with any field along it, at any tilt (lesson 10)."""

import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .aperture_base import AnySlot, Tangential
from .numerics.piecewise import Piecewise, TooRough
from .numerics.profiles import cosine_factor, sinc


class Shape(NamedTuple):
    """A field along a slot of length L: f(s, L), and its transform F(k, L)."""

    value: Callable[[NDArray, float], NDArray]
    transform: Callable[[NDArray, float], NDArray]


SHAPES = {
    "cosine": Shape(
        lambda s, L: np.cos(np.pi * s / L), lambda k, L: 2 * np.pi * L * cosine_factor(k * L)
    ),
    "uniform": Shape(lambda s, L: np.ones_like(s), lambda k, L: L * sinc(k * L / 2)),
    "triangular": Shape(lambda s, L: 1 - 2 * abs(s) / L, lambda k, L: L / 2 * sinc(k * L / 4) ** 2),
}


@dataclass(frozen=True)
class ShapedSlot(AnySlot):
    r"""A slot with any field along it, at any tilt.

    It runs along :math:`\hat s = \hat z \cos\tau - \hat\phi \sin\tau`, and its field
    :math:`(V_0/w) f(s)` points along :math:`\hat t = \hat\phi \cos\tau + \hat z \sin\tau`.

    .. math:: \bar{\mathbf E} = \hat t\, \frac{V_0}{2\pi a} \operatorname{sinc}\frac{k_t w}{2}
              \int f(s)\, e^{jk_s s}\, ds, \qquad
              k_s = k_z \cos\tau + \frac{n}{a} \sin\tau, \quad
              k_t = k_z \sin\tau - \frac{n}{a} \cos\tau

    It has fields, a power and an `aperture_conductance`, but no admittance: the susceptance is
    infinite unless f vanishes at the ends.

    Parameters
    ----------
    radius, length, width : float
        The cylinder's radius a, and the slot's L and w on the unrolled cylinder, in metres.
    shape : {"cosine", "uniform", "triangular"} or callable
        A named shape is 1 at the centre. A function f(s) takes metres from -L/2 to L/2, and is used
        as it is, not normalised. It may be complex, and have kinks and jumps; a spike narrower than
        L/300 can go unseen.
    tilt : float
        The angle tau from the axis, in radians: 0 is an axial slot, pi/2 a circumferential one.
    voltage : complex
        Peak voltage across the slot where f = 1, in volts.
    phi, z : float
        Position of the slot's centre, in radians and metres.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> tilted = sl.ShapedSlot(0.5, 0.5, 0.04, tilt=np.pi / 4)
    >>> print(f"{1e3 * sl.aperture_conductance(tilted, 299_792_458):.6f} mS")
    1.186138 mS
    >>> k0, L = 2 * np.pi, 0.75
    >>> standing_wave = lambda s: np.sin(k0 * (L / 2 - abs(s))) / np.sin(k0 * L / 2)
    >>> slot = sl.ShapedSlot(0.5, L, 0.02, shape=standing_wave)
    >>> print(f"{1e3 * sl.aperture_conductance(slot, 299_792_458):.6f} mS")
    4.773134 mS
    """

    radius: float
    length: float
    width: float
    shape: str | Callable[[Any], Any] = "cosine"
    tilt: float = 0.0
    voltage: complex = 1.0
    phi: float = 0.0
    z: float = 0.0

    def _centred_spectrum(self, n: NDArray, kz: NDArray) -> Tangential:
        a, w, V0 = self.radius, self.width, self.voltage
        cos, sin = self._direction
        k_s = _times(cos, kz) + _times(sin, n / a)
        k_t = _times(sin, kz) - _times(cos, n / a)
        e_t = V0 / (2 * np.pi * a) * sinc(k_t * w / 2) * self._transform(k_s)
        return Tangential(e_z=_times(sin, e_t), e_phi=_times(cos, e_t))

    def _shape(self, s: NDArray) -> NDArray:
        if isinstance(self.shape, str):
            return SHAPES[self.shape].value(s, self.length)
        return _values(self.shape, s)

    def _transform(self, k: NDArray) -> NDArray:
        if isinstance(self.shape, str):
            return SHAPES[self.shape].transform(k, self.length)
        return self._fitted.transform(k)

    @cached_property
    def _fitted(self) -> Piecewise:
        try:
            return Piecewise.fit(self._shape, self.length)
        except TooRough:
            raise ValueError(
                "shape is too rough to integrate: it must be bounded and free of noise, with at "
                "most about a thousand kinks or jumps. Is it a function of s in metres?"
            ) from None

    def __post_init__(self) -> None:
        super().__post_init__()
        if callable(self.shape):
            _ = self._fitted  # now, while the function still means what the caller meant
        elif not (isinstance(self.shape, str) and self.shape in SHAPES):
            raise ValueError(
                f"shape must be {', '.join(map(repr, SHAPES))} or a function of s in metres, but "
                f"got {reprlib.repr(self.shape)}. The sinusoidal shape depends on the frequency: "
                "give it as lambda s: np.sin(k0 * (L/2 - abs(s))) / np.sin(k0 * L/2)."
            )

    def _doubt(self, wavelength: float) -> str | None:
        if abs(self.tilt) > 2 * np.pi:
            return f"tilt is {self.tilt:g}, more than a full turn: it is in radians, not degrees"
        return super()._doubt(wavelength)


def _times(factor: float, array: NDArray) -> Any:
    """Multiply, but leave a plain 0 where the factor is 0, so that no grid is spent on it."""
    return factor * array if factor else 0


def _values(shape: Callable[[Any], Any], s: NDArray) -> NDArray:
    """Call the user's shape, which may take arrays or only single numbers."""
    points = np.ravel(s)
    with np.errstate(all="ignore"):  # what is not finite is refused below
        try:
            values = np.asarray(shape(points.copy()))
        except (TypeError, ValueError):  # it uses `math`, or `if`
            values = np.array([shape(point) for point in points])
    if values.dtype.kind not in "biufc" or values.shape not in ((), points.shape):
        raise ValueError(
            f"shape must return one plain number for each s, but got {reprlib.repr(values)}"
        )
    values = np.broadcast_to(values, points.shape) * np.ones(1)
    for point in points[~np.isfinite(values)]:
        raise ValueError(f"shape must be finite along the slot, but is not at s = {point:.6g} m")
    return values.reshape(np.shape(s))
