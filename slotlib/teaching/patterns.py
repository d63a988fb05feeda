"""The far field of any aperture, drawn as a solid."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, Normalize, to_rgb
from matplotlib.figure import Figure

import slotlib as sl
from slotlib.apertures import Aperture
from slotlib.teaching import bearing, drawings
from slotlib.teaching.display.packing import pack_bytes
from slotlib.teaching.display.tags import SOLIDS
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import GREY, MAGNITUDE_MAP, METAL, new_figure

# The ends of the map are left out: white would vanish, and black would hide the shading.
_COLOURS = ListedColormap(mpl.colormaps[MAGNITUDE_MAP](np.linspace(0.12, 0.72, 256)))
_ELEVATION = 20  # degrees
_BEARING_CENTRE, _BEARING_SIZE = (-1.14, -1.1), 0.34
_LIGHT = np.array([-0.35, 0.5, 0.79])  # toward the lamp: right, up, and toward the eye
_SPIKE = 1.2  # the radius at which an infinite sample is drawn; 0 dB is at 1


def _view(azimuth: float) -> np.ndarray:
    """Return the matrix that takes a row (x, y, z) to (right, up, toward the eye)."""
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    up = np.radians(_ELEVATION)
    eye = np.append(np.cos(up) * np.cross(right, [0, 0, 1])[:2], np.sin(up))
    return np.transpose([right, np.cross(eye, right), eye])


def surface(aperture: Aperture, frequency: float, floor: float = -30, step: int = 3) -> np.ndarray:
    """Return the solid's points (x, y, z), on a grid of theta and phi ``step`` degrees apart.

    The distance from the origin is 0 at ``floor`` dB and 1 at the largest finite sample.

    Examples
    --------
    >>> surface(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458, step=10)[9, 0].round(6)
    array([1., 0., 0.])
    """
    theta = np.linspace(0, np.pi, 180 // step + 1)[:, None]
    phi = np.linspace(0, 2 * np.pi, 360 // step + 1)
    radius = np.clip(1 - sl.pattern_db(aperture, frequency, theta, phi) / floor, 0, _SPIKE)
    rho = radius * np.sin(theta)
    return np.stack([rho * np.cos(phi), rho * np.sin(phi), radius * np.cos(theta)], axis=-1)


def _facets(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the corners and the shaded colours of the facets that face the eye."""
    corners = np.stack([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], axis=2)
    corners = corners.reshape(-1, 4, 3)
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    corners, normal = corners[normal[:, 2] > 0], normal[normal[:, 2] > 0]
    lit = np.maximum(normal @ _LIGHT / np.linalg.norm(normal, axis=1), 0)[:, None]
    colours = _COLOURS(np.linalg.norm(corners, axis=2).mean(axis=1))[:, :3]
    return corners, colours * (0.62 + 0.38 * lit) + (1 - colours) * 0.22 * lit**12


def _rod(direction: np.ndarray, start: float, stop: float) -> np.ndarray:
    """Return a coordinate axis as short strips, so that the solid can hide part of it."""
    along = np.linspace(start, stop, 40)[:, None] * direction
    side = 0.007 * np.array([-direction[1], direction[0], 0]) / np.hypot(*direction[:2])
    return np.stack([along[:-1] - side, along[1:] - side, along[1:] + side, along[:-1] + side], 1)


def _draw_bearing(axes: Axes, faces: list[tuple[str, np.ndarray]], view: np.ndarray) -> Artist:
    """Draw the small cylinder. The far side of an opening shows faintly through the metal."""
    outlines, colours, widths = [], [], []
    for colour, corners in faces:
        seen = corners @ view
        normal = np.cross(seen[1] - seen[0], seen[2] - seen[1])
        normal /= np.linalg.norm(normal)
        if normal[2] > 0 or colour != METAL:
            light = 0.7 + 0.3 * max(normal @ _LIGHT, 0)
            outlines.append(_BEARING_CENTRE + _BEARING_SIZE * seen[:, :2])
            colours.append((*(light * np.array(to_rgb(colour))), 1 if normal[2] > 0 else 0.3))
            widths.append(0.4 if colour == METAL else 1.6)  # an opening shows edge-on too
    model = PolyCollection(outlines, facecolors=colours, edgecolor="face", linewidths=widths)
    return axes.add_collection(model, autolim=False)


def draw_solid(
    axes: Axes,
    aperture: Aperture,
    frequency: float,
    *,
    floor: float = -30,
    step: int = 3,
    azimuth: float = 60,
) -> None:
    """Draw the pattern on ordinary (not 3-D) axes, as seen from phi = ``azimuth`` degrees.

    Distance and colour both show decibels, from ``floor`` up to the largest finite sample. An
    infinite sample on the axis is a spike that passes 0 dB. A small cylinder beside it shows where
    the aperture is. In the browser both turn. In a panel, take ``step=5``.
    """
    before = set(axes.get_children())
    view, points = _view(np.radians(azimuth)), surface(aperture, frequency, floor, step)
    corners, colours = _facets(points @ view)
    drawings.blank(axes, (-1.5, 1.5), (-1.5, 1.5))
    for name, direction, start in zip("xyz", view, (0, 0, -1.3), strict=True):
        rod = _rod(direction, start, 1.3)
        corners = np.concatenate([corners, rod])
        colours = np.concatenate([colours, np.tile(to_rgb(GREY), (len(rod), 1))])
        if direction[2] > -0.5:  # or its tip is behind the solid
            tip = direction[:2] * (1.3 + 0.1 / np.hypot(*direction[:2]))
            drawings.label(axes, tip, name, style="italic")
    order = np.argsort(corners[..., 2].mean(axis=1))  # the farthest is painted first
    outlines: Any = corners[order, :, :2]
    facets = PolyCollection(outlines, facecolors=colours[order])
    facets.set(edgecolor="face", linewidth=0.5)  # or the background shows through the seams
    axes.add_collection(facets, autolim=False)
    faces = bearing.faces(aperture)
    _draw_bearing(axes, faces, view)
    drawings.label(axes, (1.48, -1.42), f"from φ = {azimuth % 360:g}°", GREY, ha="right", size=11)

    solid = {
        "shape": points.shape[:2],
        "radii": np.round(1000 * np.linalg.norm(points, axis=-1)).astype(int).ravel().tolist(),
        "floor": floor,
        "view": [azimuth, _ELEVATION],
        "palette": pack_bytes(_COLOURS(np.arange(256), bytes=True)),
        "light": _LIGHT.tolist(),
        "bearing": {
            "centre": _BEARING_CENTRE,
            "faces": [[colour, (_BEARING_SIZE * at).round(4).tolist()] for colour, at in faces],
            "metal": METAL,
        },
    }
    for artist in set(axes.get_children()) - before:
        SOLIDS[artist] = solid


def colour_bar(figure: Figure, axes: Any, floor: float = -30) -> None:
    """Add the scale of `draw_solid` beside one or more axes. In a panel, do so in ``layout``."""
    scale = ScalarMappable(Normalize(floor, 0), _COLOURS)
    ticks = np.arange(0, floor - 1, -10)
    figure.colorbar(scale, ax=axes, ticks=ticks, shrink=0.8, label="field / its peak (dB)")


@picture(
    "The radiation pattern as a solid about the cylinder's axis z. Distance from the centre and "
    "colour both show the strength of the far field in each direction, in decibels. A small "
    "cylinder beside it shows where the aperture is."
)
def solid(aperture: Aperture, frequency: float, *, floor: float = -30, step: int = 3) -> Figure:
    """The pattern of any aperture in three dimensions, from in front and from behind."""
    figure = new_figure()
    views = figure.subplots(1, 2)
    for axes, azimuth in zip(views, (60, 150), strict=True):
        draw_solid(axes, aperture, frequency, floor=floor, step=step, azimuth=azimuth)
    colour_bar(figure, views, floor)
    return figure
