"""Evaluate a costly, smooth function at many points from a few Chebyshev samples."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

_TOLERANCE = 1e-9  # of the last coefficients, against the smallest sample
_LAST = 3  # coefficients that must be small: one alone may vanish by chance, or by symmetry
_BAND = 4  # a ratio of highest to lowest x that one set of quadrature rules still serves
# Each set of nodes contains the one before, so no sample is wasted.
_DEGREES = (16, 32, 64)
_FEW_POINTS = 48  # no more than a series would take samples, as a rule
_NARROWEST = 1e-9  # a band narrower than this share has Chebyshev nodes that rounding confuses


def sweep(function: Callable[[float], NDArray], x: NDArray) -> NDArray:
    """Return function(x) for sorted, distinct x, along a new first axis.

    The real part is converged by itself, since it may be far smaller than the imaginary part.
    """
    middle, half = (x[-1] + x[0]) / 2, (x[-1] - x[0]) / 2
    if x.size <= _FEW_POINTS or half < _NARROWEST * middle:
        return np.array([function(value) for value in x.tolist()])

    @cache
    def sample(turn: float) -> NDArray:
        return function(middle + half * np.cos(np.pi * turn))

    for degree in _DEGREES:
        turns = np.arange(degree + 1) / degree
        samples = np.array([sample(turn) for turn in turns])
        table = samples.reshape(degree + 1, -1)
        series = np.linalg.solve(chebyshev.chebvander(np.cos(np.pi * turns), degree), table)
        if _converged(series, table) and _converged(series.real, table.real):
            return chebyshev.chebval((x - middle) / half, series).T.reshape(-1, *samples.shape[1:])
    return np.concatenate([sweep(function, part) for part in np.array_split(x, 2)])


def by_bands(function: Callable[[NDArray], NDArray], x: NDArray) -> NDArray:
    """Apply a function to the distinct, positive x, in sorted bands of less than 4:1.

    The result has the axes of x, then those of the function's value.
    """
    if x.ndim == 0:
        return function(x[None])[0]
    if x.size == 0:
        return np.empty(x.shape)
    distinct, index = np.unique(x, return_inverse=True)
    band = np.floor(np.log(distinct / distinct[0]) / np.log(_BAND))
    parts = np.split(distinct, np.flatnonzero(np.diff(band)) + 1)
    return np.concatenate([function(part) for part in parts])[index.reshape(x.shape)]


def _converged(series: NDArray, table: NDArray) -> bool:
    return bool(abs(series[-_LAST:]).max() <= _TOLERANCE * abs(table).max(axis=1).min())
