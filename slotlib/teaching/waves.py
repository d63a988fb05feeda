"""Waves that move. Each is drawn as the real part of a phasor, which the browser turns in time."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from slotlib.teaching.display.tags import PHASORS
from slotlib.teaching.style import SIGNED_MAP


def draw_map(
    axes: Axes, phasor: ArrayLike, extent: tuple[float, float, float, float], limit: float = 1
) -> AxesImage:
    """Show Re(phasor exp(j omega t)) in colour, from ``-limit`` (blue) to ``limit`` (red).

    ``phasor`` is finite, on an even grid, with its first row at the bottom. ``extent`` is (left,
    right, bottom, top). All else that is drawn on these axes lies above the map.

    Examples
    --------
    >>> from slotlib.teaching.style import new_figure
    >>> draw_map(new_figure().subplots(), [[1, 1j]], (0, 2, 0, 1)).get_array().tolist()
    [[1.0, 0.0]]
    """
    values = np.asarray(phasor, dtype=complex)
    if not np.isfinite(values).all():
        raise ValueError("phasor must be finite; put 0 where there is no field")
    image = axes.imshow(
        values.real, extent=extent, origin="lower", cmap=SIGNED_MAP, vmin=-limit, vmax=limit
    )
    PHASORS[image] = values
    return image


def draw_curve(axes: Axes, x: ArrayLike, phasor: ArrayLike, **style: Any) -> Line2D:
    """Plot Re(phasor exp(j omega t)) against ``x``, as a solid line with ``plot``'s ``style``."""
    values = np.asarray(phasor, dtype=complex)
    (line,) = axes.plot(x, values.real, **style)
    PHASORS[line] = values
    return line
