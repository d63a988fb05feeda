"""The two shapes that a slot's field has, a pulse and a cosine, and their Fourier transforms."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray


def sinc(x: ArrayLike) -> NDArray:
    """Return sin(x)/x, for complex x too. This is not `numpy.sinc`."""
    x = np.add(x, 1e-20 * np.equal(x, 0))
    return np.sin(x) / x


class Profile(NamedTuple):
    """An even function that is zero outside |x| <= length/2.

    Mode 0 is a pulse of unit area (a point, if the length is 0). An odd mode m is
    cos(m pi x/length). Columns of lengths and modes describe many profiles at once.
    """

    length: NDArray | float
    mode: NDArray | int

    def value(self, x: NDArray) -> NDArray:
        """Evaluate the function."""
        height = np.where(self.mode == 0, 1 / self.length, 1)
        inside = abs(x) <= self.length / 2 * (1 + 1e-12)
        return inside * height * np.cos(self.mode * np.pi * x / self.length)

    def transform(self, k: NDArray) -> NDArray:
        """Return the integral of the function times exp(jkx), in a form with no 0/0."""
        phase = np.where(k.real < 0, -k, k) * self.length
        pole = self.mode * np.pi
        pulse = self.mode == 0
        scale = np.where(pulse, 1, self.length * pole / (pole + phase + pulse))
        return scale * sinc((phase - pole) / 2)

    def edge_waves(self, k: NDArray) -> tuple[NDArray, NDArray, NDArray]:
        """Write the transform as a exp(jkx) + b exp(-jkx), with a and b smooth; return a, b, x.

        The last axis of k runs over one panel. On a panel past the pole, a and b are the
        rational amplitudes of the two edges. Before it they are singular, so the transform
        stays whole and x is 0.
        """
        pole = self.mode * np.pi
        split = k[..., :1] * self.length > pole + np.pi
        phase = np.where(split, k * self.length, pole + 1)
        pulse = self.mode == 0
        cosine_edge = self.length * pole * np.sin(pole / 2) / (pole**2 - phase**2)
        edge = np.where(pulse, -1j / phase, cosine_edge)
        upper = np.where(split, edge, self.transform(k) / 2)
        return upper, upper.conj(), split * self.length / 2


POINT = Profile(0.0, 0)
