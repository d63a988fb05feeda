"""What the browser must know about an artist, and Matplotlib has no place for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes


@dataclass(frozen=True)
class Readings:
    """The names of a point's coordinates. With ``folded``, angles go from 0 to 180° and back."""

    x: str
    y: str
    folded: bool = False


READINGS: WeakKeyDictionary[Axes, Readings] = WeakKeyDictionary()

# The complex values, of which an image or a line shows the real part.
PHASORS: WeakKeyDictionary[Artist, np.ndarray] = WeakKeyDictionary()

# The browser draws a solid from this description, in place of all the artists that share it.
SOLIDS: WeakKeyDictionary[Artist, Mapping[str, Any]] = WeakKeyDictionary()
