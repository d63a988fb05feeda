"""A Fourier integral or sum in two variables, refined until it settles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .pairs import pairwise_dot
from .quadrature import PANEL_SIZE, gauss_panels

MOST_SAMPLES = 2**23  # of the function at once: 130 MB, and a second's work
_TOLERANCE = 1e-10  # of the integral of the magnitude
_RADIANS_PER_PANEL = 20  # which its 16 nodes integrate to 14 digits
_REFINEMENT = 3  # odd, so that a jump does not sit on an edge of both rules by chance
_SEARCH = 16  # times finer, for a narrow function that the first nodes all missed


class Unsettled(ValueError):
    """The integral needs more than MOST_SAMPLES."""


class Integral(NamedTuple):
    """An integral over x from low to high, with the factor exp(j rate x)."""

    low: float
    high: float
    rate: NDArray

    def count(self, refinement: int) -> int:
        """Return the number of nodes. The panels come in pairs, so a kink may lie at the centre."""
        radians = abs(self.rate).max(initial=0) * (self.high - self.low)
        return 2 * (1 + int(radians / (2 * _RADIANS_PER_PANEL))) * refinement * PANEL_SIZE

    def rule(self, refinement: int) -> tuple[NDArray, NDArray]:
        """Return the nodes and weights."""
        panels = self.count(refinement) // PANEL_SIZE
        return gauss_panels(np.linspace(self.low, self.high, panels + 1))


class Sum(NamedTuple):
    """A sum over whole n from low to high, with the factor exp(j rate n)."""

    low: int
    high: int
    rate: NDArray

    def count(self, refinement: int) -> int:
        """Return the number of terms."""
        return self.high - self.low + 1

    def rule(self, refinement: int) -> tuple[NDArray, NDArray]:
        """Return the terms' n, and their weights."""
        return np.arange(self.low, self.high + 1), np.ones(self.count(refinement))


def fourier_integral(
    function: Callable[[NDArray, NDArray], NDArray], over_x: Integral | Sum, over_y: Integral
) -> NDArray:
    """Integrate function(x, y) with both factors, for their rates broadcast together."""

    def estimate(x_refinement: int, y_refinement: int) -> tuple[NDArray, float]:
        if over_x.count(x_refinement) * over_y.count(y_refinement) > MOST_SAMPLES:
            raise Unsettled
        (x, dx), (y, dy) = over_x.rule(x_refinement), over_y.rule(y_refinement)
        terms = dx[:, None] * function(x[:, None], y) * dy
        total = pairwise_dot(
            lambda p: (np.exp(1j * p[:, None] * x) @ terms)[None],
            lambda q: np.exp(1j * q[:, None] * y),
            over_x.rate,
            over_y.rate,
            (1, max(terms.shape)),
        )
        return total[0], abs(terms).sum()

    i = j = 1
    result, scale = estimate(i, j)
    if not scale:
        i = j = _SEARCH
        result, scale = estimate(i, j)
    while True:
        for finer in (_REFINEMENT * i, j), (i, _REFINEMENT * j):
            other, scale = estimate(*finer)
            if np.any(abs(other - result) > _TOLERANCE * scale):
                result, (i, j) = other, finer
                break
        else:
            return result
