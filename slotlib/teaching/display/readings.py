"""The numbers behind a picture: what pointing reads, Pin keeps and a CSV file holds."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from matplotlib.mathtext import MathTextParser
from matplotlib.projections import PolarAxes

from slotlib.teaching.display.packing import pack_numbers
from slotlib.teaching.display.tags import PHASORS, READINGS, Readings


@cache
def _symbols(maths: str) -> str:
    return "".join(chr(glyph[2]) for glyph in MathTextParser("path").parse(f"${maths}$").glyphs)


def plain(label: str) -> str:
    r"""Return a label on one line, with its maths in Unicode.

    Examples
    --------
    >>> plain(r"angle $\theta$ (degrees)")
    'angle θ (degrees)'
    """
    pieces = label.replace("\n", " ").split("$")
    if len(pieces) % 2:  # or a dollar sign is unpaired, and Matplotlib sees no maths
        pieces[1::2] = map(_symbols, pieces[1::2])
        return "".join(pieces)
    return "$".join(pieces)


def _names(axes: Axes) -> Readings | None:
    if axes in READINGS:
        return READINGS[axes]
    if not axes.axison or axes.name not in ("rectilinear", "polar"):
        return None
    if axes.name == "polar":
        return Readings("angle (degrees)", "radius")
    x = [other.get_xlabel() for other in (axes, *axes.get_shared_x_axes().get_siblings(axes))]
    y = [other.get_ylabel() for other in (axes, *axes.get_shared_y_axes().get_siblings(axes))]
    return Readings(plain(next(filter(None, x), "x")), plain(next(filter(None, y), "y")))


def describe_axes(axes: Axes) -> dict[str, Any]:
    """Return the axes' box and, if they can be read, their names and their map to the picture.

    The picture's coordinates are points, from its top left corner.
    """
    height = axes.figure.bbox.height
    left, bottom, width, tall = axes.bbox.bounds
    described: dict[str, Any] = {"box": [left, height - bottom - tall, width, tall]}
    a, b, c, d, e, f = axes.transData.get_affine().to_values()  # type: ignore[attr-defined]
    scales = axes.get_xscale(), axes.get_yscale()
    described |= {"matrix": [a, -b, c, -d, e, height - f], "log": [s == "log" for s in scales]}
    if isinstance(axes, PolarAxes):
        turn = [axes.get_theta_offset(), axes.get_theta_direction()]
        described["polar"] = [*map(float, turn), float(axes.get_rorigin())]
    if (names := _names(axes)) and set(scales) <= {"linear", "log"}:
        described |= {"names": [names.x, names.y], "folded": names.folded}
    return described


def _look(line: Line2D) -> tuple[str, str]:
    return to_hex(line.get_color()), str(line.get_linestyle())


def _name_of(line: Line2D, axes: Axes) -> str:
    """The line's own label, or that of the legend's entry which looks like it."""
    if not (label := str(line.get_label())).startswith("_"):
        return plain(label)
    legends = [axes.get_legend(), *(other.get_legend() for other in axes.figure.axes)]
    for legend in filter(None, legends):
        for handle, text in zip(legend.legend_handles, legend.get_texts(), strict=False):
            if isinstance(handle, Line2D) and _look(handle) == _look(line):
                return plain(text.get_text())
    return ""


def describe_curve(artist: Artist, axes: Axes) -> dict[str, Any] | None:
    """Return the data of a line, or the tips of upright bars. A guide, of two points, has none."""
    if artist.get_transform() is not axes.transData:
        return None
    curve: dict[str, Any]
    if isinstance(artist, Line2D):
        points, joined = np.asarray(artist.get_xydata()), artist.get_linestyle() != "None"
        if len(points) <= 2 and artist.get_marker() == "None":
            return None
        curve = {"name": _name_of(artist, axes), "colour": to_hex(artist.get_color())}
        curve |= {"width": artist.get_linewidth(), "dots": not joined or len(points) == 1}
        if artist in PHASORS:
            curve["imaginary"] = pack_numbers(PHASORS[artist].imag)
    elif isinstance(artist, LineCollection):
        bars = artist.get_segments()
        if not bars or any(len(bar) != 2 or bar[0, 0] != bar[1, 0] for bar in bars):
            return None
        points = np.array(bars)[:, 1]
        colour = to_hex(tuple(np.asarray(artist.get_color())[0]))
        curve = {"name": "", "colour": colour, "width": 2.5, "dots": True}
    else:
        return None
    x = np.degrees(points[:, 0]) if axes.name == "polar" else points[:, 0]
    return curve | {"x": pack_numbers(x), "y": pack_numbers(points[:, 1])}
