"""The two shapes that a slot's field has, a pulse and a cosine, and their Fourier transforms."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

EDGE_GRACE = 1 + 1e-12  # a point that rounding has put just outside an edge is still on it
_NEARLY_ZERO = 1e-20  # its sine is itself
# Where a spectrum of unknown extent is probed: orders up to this, at this many visible
# wavenumbers, lifted by this share of k0.
_PROBE_ORDER, _PROBE_COUNT, _PROBE_LIFT = 40, 41, 0.1


def sinc(x: ArrayLike) -> NDArray:
    """Return sin(x)/x, for complex x too. This is not `numpy.sinc`."""
    x = np.where(x, x, _NEARLY_ZERO)
    return np.sin(x) / x


def cosine_factor(x: NDArray) -> NDArray:
    """Return cos(x/2)/(pi^2 - x^2), for complex x too, in a form with no 0/0 at x = +-pi."""
    x = np.where(x.real < 0, -x, x)
    return sinc((x - np.pi) / 2) / (2 * (np.pi + x))


def wrapped(angle: Any) -> Any:
    """Return the same angle between -pi and pi."""
    return angle - 2 * np.pi * np.round(angle / (2 * np.pi))


class Profile(NamedTuple):
    """A function that is zero outside |x| <= length/2.

    Mode 0 is a pulse of unit area (a point, if the length is 0). An odd mode m is
    cos(m pi x/length), and an even one is the sine. A sine's transform is given without its factor
    j sign(Re k), which drops out between two sines; so pair a sine only with another.
    Columns of lengths and modes describe many profiles at once.
    """

    length: NDArray | float
    mode: NDArray | int

    def value(self, x: NDArray) -> NDArray:
        """Evaluate the function."""
        phase = self.mode * np.pi * x / self.length
        wave = np.where(self.mode % 2, np.cos(phase), np.sin(phase))
        inside = abs(x) <= self.length / 2 * EDGE_GRACE
        return inside * np.where(self.mode == 0, 1 / self.length, wave)

    def transform(self, k: NDArray) -> NDArray:
        """Return the integral of the function times exp(jkx), in a form with no 0/0."""
        phase = k * np.copysign(self.length, k.real)
        pole = self.mode * np.pi
        pulse = self.mode == 0
        scale = pulse + self.length * pole / (pole + phase + pulse)
        return scale * sinc((phase - pole) / 2)

    def edge_waves(self, k: NDArray) -> tuple[NDArray, NDArray, NDArray]:
        """Write the transform as a exp(jkx) + b exp(-jkx), with a and b smooth; return a, b, x.

        The last axis of k runs over one panel. On a panel past the pole, a and b are the
        rational amplitudes of the two edges. Before it they are singular, so the transform
        stays whole and x is 0.
        """
        pole = self.mode * np.pi
        split = self.past_the_pole(k[..., :1])
        phase = np.where(split, k * self.length, pole + 1)
        pulse = self.mode == 0
        mode_edge = 1j * np.exp(-0.5j * pole) * self.length * pole / (pole**2 - phase**2)
        edge = np.where(pulse, -1j / phase, mode_edge)
        upper = np.where(split, edge, self.transform(k) / 2)
        return upper, upper.conj(), split * self.length / 2

    def past_the_pole(self, k: NDArray) -> NDArray:
        """Say where the waves from the two edges are smooth: half a period past their pole."""
        return k * self.length > (self.mode + 1) * np.pi

    def edge_power(self, k: NDArray) -> NDArray:
        """Return p, where one profile's transform squared is p (1 - (-1)^mode cos(k length))."""
        pole, phase = self.mode * np.pi, k * self.length
        return 2 * (self.length * pole / (phase**2 - pole**2)) ** 2 if self.mode else 2 / phase**2


POINT = Profile(0.0, 0)


class Piece(NamedTuple):
    """A part of a spectrum: envelope(n, kz) * profile.transform(kz) * exp(j kz centre).

    Keeping the factors apart lets an integral over k_z treat the fast ones exactly.
    """

    envelope: Callable[[NDArray, NDArray], tuple[Any, Any]]
    profile: Profile
    centre: float
    blur: float = 0.0  # how far along z the envelope's own field reaches

    @classmethod
    def probing(cls, spectrum: Callable[[NDArray, NDArray], Any], k0: float) -> "Piece":
        """Wrap a spectrum of unknown extent. Its growth, exp(|Im kz| |z|), tells the extent."""
        n = np.arange(-_PROBE_ORDER, _PROBE_ORDER + 1)[:, None]
        kz, lift = np.linspace(-k0, k0, _PROBE_COUNT), _PROBE_LIFT * k0
        on_axis, *off_axis = peaks = [
            np.max([np.max(np.abs(part)) for part in spectrum(n, kz + 1j * offset)])
            for offset in (0, lift, -lift)
        ]
        if not np.isfinite(peaks).all():
            raise ValueError(f"spectrum must be finite for complex kz, but got {np.max(peaks)}")
        reach = np.log(max(*off_axis, on_axis) / on_axis) / lift if on_axis else 0.0
        return cls(spectrum, POINT, 0.0, blur=2 * reach + 2 * np.pi / k0)  # twice, to be safe


def span_of(pieces: list[Piece]) -> tuple[float, float]:
    """Return the lowest and the highest z that the pieces cover."""
    reaches = [(piece.centre, float(piece.profile.length) / 2 + piece.blur) for piece in pieces]
    return min(z - reach for z, reach in reaches), max(z + reach for z, reach in reaches)
