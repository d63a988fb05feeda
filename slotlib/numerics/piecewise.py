"""The Fourier transform of any bounded function on an interval, kinks and jumps included."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from .pairs import TABLE_SIZE, blocks
from .quadrature import NODES, PANEL_SIZE, TO_LEGENDRE, legendre_moments

_FIRST_PANELS = 16  # an even number, so that a kink at the centre costs nothing
_MOST_PANELS = 20_000  # a kink takes about 10, and a jump about 35
_TOLERANCE = 1e-13  # what one panel may miss, as a share of the integral of the magnitude
# A fit is tried between its nodes and at both ends, where a kink would otherwise hide.
_PROBES = np.concatenate([[-1], (NODES[1:] + NODES[:-1]) / 2, [1]])
_AT_PROBES = legendre.legvander(_PROBES, PANEL_SIZE - 1)
# The transform is interpolated on cells of k times half the length. On a cell this wide and high,
# 16 nodes give 13 digits.
_CELL_WIDTH, _CELL_HEIGHT = 4, 1
_MOMENT_WORK = 4 * PANEL_SIZE  # entries that the moments of one k need on their way


class TooRough(ValueError):
    """No reasonable number of panels follows the function."""


class Piecewise(NamedTuple):
    """A Legendre series on each of some panels, which together cover |x| <= length/2."""

    length: float
    centres: NDArray
    halves: NDArray
    series: NDArray  # a row for each panel

    @classmethod
    def fit(cls, function: Callable[[NDArray], NDArray], length: float) -> "Piecewise":
        """Halve the panels that a polynomial does not fit, until none is left."""
        half = length / (2 * _FIRST_PANELS)
        centres = half * np.arange(1 - _FIRST_PANELS, _FIRST_PANELS, 2)
        panels: list[tuple[NDArray, ...]] = []
        count, magnitude = 0, 0.0
        while centres.size:
            count += centres.size
            if count > 2 * _MOST_PANELS:
                raise TooRough
            x = centres[:, None] + half * np.concatenate([NODES, _PROBES])
            values = function(np.clip(x, -length / 2, length / 2))
            series = values[:, :PANEL_SIZE] @ TO_LEGENDRE.T
            missed = half * abs(series @ _AT_PROBES.T - values[:, PANEL_SIZE:]).max(axis=1)
            magnitude = max(magnitude, half * abs(values).mean(axis=1).sum())
            fits = missed <= _TOLERANCE * magnitude
            panels.append((centres[fits], np.full(fits.sum(), half), series[fits]))
            half /= 2
            centres = np.concatenate([centres[~fits] - half, centres[~fits] + half])
        return cls(length, *map(np.concatenate, zip(*panels, strict=True)))

    def transform(self, k: NDArray) -> NDArray:
        """Return the integral of the function times exp(jkx), for real or complex k."""
        u = np.ravel(k) * self.length / 2
        nearest = _CELL_WIDTH * np.round(u.real / _CELL_WIDTH)
        nearest = nearest + 1j * _CELL_HEIGHT * np.round(u.imag / _CELL_HEIGHT)
        cells, which = np.unique(nearest, return_inverse=True)
        if cells.size * PANEL_SIZE >= u.size:
            return self._integrals(np.ravel(k)).reshape(np.shape(k))
        nodes = (cells[:, None] + _CELL_WIDTH / 2 * NODES) / (self.length / 2)
        series = TO_LEGENDRE @ self._integrals(nodes.ravel()).reshape(nodes.shape).T
        t = (u - nearest) / (_CELL_WIDTH / 2)
        parts = np.array_split(np.arange(u.size), 1 + u.size * PANEL_SIZE // TABLE_SIZE)
        values = [legendre.legval(t[i], series[:, which[i]], tensor=False) for i in parts]
        return np.concatenate(values).reshape(np.shape(k))

    def _integrals(self, k: NDArray) -> NDArray:
        """Integrate each polynomial exactly. Panels of one size share their moments."""
        total = np.zeros(k.size, complex)
        for half in np.unique(self.halves):
            centres, series = (part[self.halves == half] for part in (self.centres, self.series))
            for block in blocks(k.size, 1 + TABLE_SIZE // (centres.size + _MOMENT_WORK)):
                shifted = np.exp(1j * k[block, None] * centres) @ series
                total[block] += half * (legendre_moments(k[block] * half) * shifted).sum(axis=1)
        return total
