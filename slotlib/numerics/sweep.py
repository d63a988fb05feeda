"""Evaluate a costly, smooth function at many points from a few Chebyshev samples."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

_TOLERANCE = 1e-9
# Each set of nodes contains the one before, so no sample is wasted.
_DEGREES = (12, 24, 48)


def sweep(function: Callable[[float], NDArray], x: NDArray) -> NDArray:
    """Return function(x) for every positive x; the result's axes follow those of x.

    The real part is converged by itself, since it may be far smaller than the imaginary part.
    """
    distinct, index = np.unique(x, return_inverse=True)
    return _sweep_sorted(function, distinct)[index.reshape(x.shape)]


def _sweep_sorted(function: Callable[[float], NDArray], x: NDArray) -> NDArray:
    if x.size <= 2 * _DEGREES[1]:
        return np.array([function(value) for value in x])
    middle, half = np.sqrt(x[0] * x[-1]), np.log(x[-1] / x[0]) / 2
    if half < 1e-9:
        return np.array([function(value) for value in x])

    @cache
    def sample(turn: float) -> NDArray:
        return function(middle * np.exp(half * np.cos(np.pi * turn)))

    for degree in _DEGREES:
        turns = np.arange(degree + 1) / degree
        samples = np.array([sample(turn) for turn in turns])
        table = samples.reshape(degree + 1, -1)
        series = np.linalg.solve(chebyshev.chebvander(np.cos(np.pi * turns), degree), table)
        if _converged(series, table) and _converged(series.real, table.real):
            values = chebyshev.chebvander(np.log(x / middle) / half, degree) @ series
            return values.reshape(x.size, *samples.shape[1:])
    return np.concatenate([_sweep_sorted(function, part) for part in np.array_split(x, 2)])


def _converged(series: NDArray, table: NDArray) -> bool:
    return bool(abs(series[-3:]).max() <= _TOLERANCE * abs(table).max(axis=1).min())
