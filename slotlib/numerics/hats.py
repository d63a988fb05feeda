"""Samples joined by straight lines: their Fourier transform, and what the lines may miss."""

import numpy as np
from numpy.typing import NDArray

from .profiles import sinc

_SERIES_BELOW = 0.03  # the closed form has lost 3 digits here, and three terms give 13


def hat_transforms(x: NDArray, k: NDArray) -> NDArray:
    """Transform each sample's hat function exactly: a row for each k, a column for each x."""
    half = np.diff(x) / 2
    u = k[:, None] * half
    mean = sinc(u)
    small = abs(u) < _SERIES_BELOW
    series = u / 3 * (1 - u**2 / 10 * (1 - u**2 / 28))
    slope = 1j * np.where(small, series, (mean - np.cos(u)) / np.where(small, 1, u))
    cell = half * np.exp(1j * k[:, None] * (x[:-1] + half))
    hats = np.zeros((k.size, x.size), complex)
    hats[:, :-1] += cell * (mean - slope)
    hats[:, 1:] += cell * (mean + slope)
    return hats


def unresolved_share(values: NDArray, x: NDArray, y: NDArray) -> float:
    """Estimate the relative error that the steps in y leave in the square of an integral.

    `values` has the axes (component, x, y). With steps h, a smooth function is missed by
    h^2 f''/12 on average. A jump J may lie anywhere in its step, which is worth J h/2; it shows in
    the fourth difference, as J (1, -3, 3, -1), where a smooth function hardly does.
    """
    x_weights, y_weights = (hat_transforms(grid, np.zeros(1))[0].real for grid in (x, y))
    whole = x_weights @ np.linalg.norm(values, axis=0) @ y_weights
    steps = np.diff(y)
    # By the shorter step, so that two close samples do resolve a jump between them.
    bends = np.diff(np.diff(values) / steps) * np.minimum(steps[1:], steps[:-1]) ** 2
    jumps = np.diff(np.pad(bends, [(0, 0), (0, 0), (2, 2)]), 2)
    missed = max(
        x_weights @ np.linalg.norm(part, axis=0).sum(axis=1) for part in (bends / 12, jumps / 16)
    )
    return 2 * missed / whole if whole else 0.0
