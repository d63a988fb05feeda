"""The one look of every figure: legible from the back of a room, and in greyscale."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

# The colours differ in lightness as well as in hue, and each comes with a dash of its own.
BLUE, ORANGE, GREEN, PURPLE = "#0b4f9e", "#e07b00", "#1b8a5a", "#7b2d8b"
INK, GREY, METAL, HIGHLIGHT = "#1a1a1a", "#707070", "#d3d7dc", "#ffd98a"
MAGNITUDE_MAP = "slotlib_magnitude"  # white for nothing, darker for more
SIGNED_MAP = "RdBu_r"  # for snapshots of a wave, where only the crests matter
if MAGNITUDE_MAP not in mpl.colormaps:
    _shades = ["white", HIGHLIGHT, ORANGE, PURPLE, "#140b34"]
    mpl.colormaps.register(LinearSegmentedColormap.from_list(MAGNITUDE_MAP, _shades))

DPI = 100
WIDTH, HEIGHT = 9.0, 3.8  # inches: with a heading and two lines of text, one 1280 x 720 slide

_SETTINGS: dict[Any, Any] = {
    "font.size": 14,
    "axes.titlesize": 14,
    "legend.fontsize": 13,
    "xtick.labelsize": 13,
    "ytick.labelsize": 13,
    "text.color": INK,
    "lines.linewidth": 2.5,
    "axes.prop_cycle": cycler(
        color=[BLUE, ORANGE, GREEN, PURPLE, INK],
        linestyle=["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))],
    ),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e0e0e0",
    "legend.framealpha": 0.9,
    "legend.edgecolor": "none",
    "image.cmap": MAGNITUDE_MAP,
    "image.origin": "lower",
    "svg.hashsalt": "slotlib",  # the same drawing gives the same SVG
}

# Jupyter may run a callback and a cell in different threads; Matplotlib is not thread-safe.
_drawing = threading.RLock()


@contextmanager
def course_style() -> Iterator[None]:
    """Draw in the course's style, whatever the reader's own settings are, and then restore them."""
    from matplotlib import style

    with _drawing, style.context(["default", _SETTINGS]):
        yield


def use_course_style() -> None:
    """Give the course's look to plots that the reader makes with ``pyplot``."""
    mpl.rcParams.update(_SETTINGS)


def new_figure(width: float = WIDTH, height: float = HEIGHT) -> Figure:
    """Return an empty figure, sized in inches, that ``pyplot`` neither shows nor keeps."""
    figure = Figure(figsize=(width, height), dpi=DPI, layout="constrained")
    FigureCanvasAgg(figure)
    return figure
