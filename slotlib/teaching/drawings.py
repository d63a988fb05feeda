"""Drawings that several lessons share. Each draws on axes that it is given."""

from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from slotlib.teaching.display.tags import READINGS, Readings
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, METAL, ORANGE

Point = tuple[float, float] | np.ndarray

_VIEW_AZIMUTH, _VIEW_TILT = np.radians(32), 0.3
_HALF_HEIGHT = 1.7  # of the piece of cylinder that is drawn, in radii


def blank(axes: Axes, x_range: tuple[float, float], y_range: tuple[float, float]) -> None:
    """Turn the axes into a sheet to draw on: equal scales and no frame."""
    axes.set(xlim=x_range, ylim=y_range, aspect="equal")
    axes.set_axis_off()


def name_readings(axes: Axes, x: str, y: str) -> None:
    """Say what pointing at a curve reads, as "name (unit)", where the axes' labels do not."""
    READINGS[axes] = Readings(x, y)


def arrow(
    axes: Axes,
    start: Point,
    end: Point,
    color: str = INK,
    *,
    both: bool = False,
    width: float = 1.5,
) -> None:
    """Draw an arrow, or with ``both`` a dimension line."""
    style = {"arrowstyle": "<|-|>" if both else "-|>", "color": color, "linewidth": width}
    style |= {"shrinkA": 0, "shrinkB": 0}
    axes.annotate(
        "", (end[0], end[1]), (start[0], start[1]), arrowprops=style, annotation_clip=False
    )


def label(axes: Axes, point: Point, text: str, color: str = INK, **style: Any) -> None:
    """Write text centred on a point."""
    style = {"ha": "center", "va": "center"} | style
    axes.text(point[0], point[1], text, color=color, **style)


def project(rho: ArrayLike, phi: ArrayLike, z: ArrayLike) -> np.ndarray:
    """Return where `cylinder` puts a point on the sheet, as (x, y). Lengths are in radii."""
    rho, turn, z = np.broadcast_arrays(rho, np.subtract(phi, _VIEW_AZIMUTH), z)
    return np.array([rho * np.sin(turn), z - _VIEW_TILT * rho * np.cos(turn)])


def patch_on_cylinder(axes: Axes, phi: float, z: float, angle: float, height: float) -> None:
    """Add a rectangular opening, centred on (phi, z), to the drawing of `cylinder`."""
    across = phi + np.linspace(-angle / 2, angle / 2, 30)
    edge = np.hstack([project(1, across, z - height / 2), project(1, across[::-1], z + height / 2)])
    axes.fill(*edge, facecolor=HIGHLIGHT, edgecolor=INK, linewidth=1.5, linestyle="-")


def pipe(axes: Axes) -> None:
    """Draw the metal of `cylinder` alone."""
    around = _VIEW_AZIMUTH + np.linspace(-np.pi / 2, 3 * np.pi / 2, 121)
    front, top = around[:61], project(1, around, _HALF_HEIGHT)
    side = np.hstack([project(1, front, -_HALF_HEIGHT), project(1, front[::-1], _HALF_HEIGHT)])
    axes.fill(*side, facecolor=METAL, edgecolor=GREY, linewidth=1.5, linestyle="-")
    axes.fill(*top, facecolor="#eef0f2", edgecolor=GREY, linewidth=1.5, linestyle="-")


def cylinder(
    axes: Axes,
    aperture: Literal["axial", "circumferential", "any"] | None = "axial",
    point: Literal["cylindrical", "spherical"] | None = None,
) -> None:
    """Draw the cylinder, its axes and an aperture, and an observer with coordinates if asked."""
    blank(axes, (-1.7, 3.2 if point else 2.3), (-2.15, 2.75))
    pipe(axes)
    for name, start, end in (
        ("$x$", project(1, 0, 0), project(2.9, 0, 0)),
        ("$y$", project(1, np.pi / 2, 0), project(2.1, np.pi / 2, 0)),
        ("$z$", project(0, 0, _HALF_HEIGHT), project(0, 0, 2.45)),
    ):
        arrow(axes, start, end, GREY)
        label(axes, end + 0.2 * (end - start) / np.hypot(*(end - start)), name)
    arrow(axes, (0, _HALF_HEIGHT), (-1, _HALF_HEIGHT))
    label(axes, (-1.2, _HALF_HEIGHT), "$a$")
    if aperture:
        _aperture(axes, aperture)
    if point:
        _observer(axes, point)


def _aperture(axes: Axes, kind: str) -> None:
    if kind == "any":
        turn = np.linspace(0, 2 * np.pi, 100)
        size = 1 + 0.15 * np.cos(3 * turn + 1) + 0.1 * np.sin(2 * turn)
        edge = project(1, 0.42 * size * np.cos(turn), 0.75 * size * np.sin(turn))
        axes.fill(*edge, facecolor=HIGHLIGHT, edgecolor=INK, linewidth=1.5, linestyle="-")
        arrow(axes, project(1, 0, 0), project(1, 0, 0.7), BLUE, width=2)
        arrow(axes, project(1, 0, 0), project(1, 0.55, 0), BLUE, width=2)
        label(axes, project(1, 0, 1.07), "$E_z$", BLUE)
        label(axes, project(1, 0.85, 0), r"$E_\phi$", BLUE)
    elif kind == "axial":
        patch_on_cylinder(axes, 0, 0, 0.4, 1.8)
        for z in (-0.55, -0.2, 0.2, 0.55):
            arrow(axes, project(1, -0.18, z), project(1, 0.2, z), BLUE)
        arrow(axes, project(1, 0.38, -0.9), project(1, 0.38, 0.9), both=True)
        label(axes, project(1, 0.58, -0.45), "$L$")
        label(axes, project(1, 0, -1.12), "$w$")
    else:
        patch_on_cylinder(axes, 0.2, 0, 1.6, 0.4)
        for phi in (-0.25, 0.2, 0.65):
            arrow(axes, project(1, phi, -0.19), project(1, phi, 0.2), BLUE)
        label(axes, project(1, 0.2, -0.48), "$L$")
        label(axes, project(1, 1.2, -0.05), "$w$")


def _observer(axes: Axes, coordinates: str) -> None:
    rho, phi, z = 2.7, _VIEW_AZIMUTH + np.radians(100), 1.7
    origin, foot, spot = project(0, 0, 0), project(rho, phi, 0), project(rho, phi, z)
    guide: dict[str, Any] = {"color": INK, "linewidth": 1.2, "linestyle": "--"}
    axes.plot(*np.transpose([origin, foot, spot]), **guide)
    axes.plot(*spot, "o", color=INK)
    turn = project(1.25, np.linspace(0, 1.5, 40), -1.4)
    axes.plot(*turn, color=INK, linewidth=1.5, linestyle="-")
    arrow(axes, turn[:, -4], turn[:, -1])
    label(axes, turn[:, -1] + (0.25, 0), r"$\phi$")
    if coordinates == "cylindrical":
        label(axes, 0.7 * foot + (0, 0.22), r"$\rho$")
        label(axes, (foot + spot) / 2 + (0.2, 0), "$z$")
        label(axes, spot + (0, 0.35), r"$(\rho, \phi, z)$")
        return
    axes.plot([0, 0], [0, _HALF_HEIGHT], **guide)
    arrow(axes, origin, spot, width=2)
    sweep = np.linspace(0, np.arctan2(*spot), 30)
    axes.plot(0.8 * np.sin(sweep), 0.8 * np.cos(sweep), color=INK, linewidth=1.2, linestyle="-")
    label(axes, (0.48, 0.95), r"$\theta$")
    label(axes, 0.7 * spot + (-0.1, 0.22), "$r$")
    label(axes, spot + (0, 0.35), r"$(r, \theta, \phi)$")


def cross_section(axes: Axes, radius: float) -> None:
    """Cover the inside of the cylinder on a map of the plane z = 0."""
    metal = Circle((0, 0), radius, facecolor=METAL, edgecolor=INK, linewidth=1.5, zorder=2)
    axes.add_artist(metal)  # add_patch would spend milliseconds on the limits


def kz_plane(axes: Axes, lift: float = 0.25) -> None:
    """Draw the plane of k_z / k_0: branch points, cuts, and a path that clears them by ``lift``."""
    blank(axes, (-2.7, 2.9), (-1.05, 1.15))
    arrow(axes, (-2.6, 0), (2.7, 0), GREY)
    arrow(axes, (0, -1), (0, 1.05), GREY)
    label(axes, (2.6, -0.2), r"Re $k_z$")
    label(axes, (0.33, 1), r"Im $k_z$")
    depth = np.linspace(0, 1, 120)
    for side, name in ((1, "$+k_0$"), (-1, "$-k_0$")):
        wiggle = 0.03 * np.sin(12 * np.pi * depth)
        axes.plot(side + wiggle, -side * depth, color=ORANGE, linewidth=2, linestyle="-")
        axes.plot(side, 0, "o", color=INK, markersize=9)
        label(axes, (side * 1.25, -side * 0.17), name)
    label(axes, (1.1, -0.8), "branch cut", ORANGE, ha="left")
    x = np.linspace(-2.5, 2.4, 400)
    y = lift * (np.exp(-(((x - 1) / 0.3) ** 2)) - np.exp(-(((x + 1) / 0.3) ** 2)))
    axes.plot(x, y, color=BLUE, linewidth=3, linestyle="-")
    for at in (45, 225, 365):
        arrow(axes, (x[at - 4], y[at - 4]), (x[at + 4], y[at + 4]), BLUE, width=3)
    label(axes, (1, lift + 0.17), "path", BLUE)


def decibel_polar(
    axes: Any, floor: float = -30, top: float = 0, *, from_axis: bool = False
) -> None:
    """Prepare polar axes for a pattern in dB: against phi, or ``from_axis`` against theta.

    Clip the data at ``floor`` before plotting it.
    """
    axes.set_rlim(floor, top)
    rings = np.arange(top, floor, -10)[::-1]
    axes.set_rgrids(rings, [f"{ring:g}".replace("-", "−") for ring in rings[:-1]] + [f"{top:g} dB"])
    axes.tick_params(axis="y", labelsize=11, labelcolor=GREY)
    degrees = np.arange(0, 360, 45)
    if from_axis:
        axes.set_theta_zero_location("N")
        axes.set_theta_direction(-1)
        axes.set_thetagrids(degrees, [f"{min(angle, 360 - angle)}°" for angle in degrees])
    for angle, tick in zip(degrees, axes.xaxis.get_major_ticks(), strict=True):
        if angle % 180 != (0 if from_axis else 90):  # or a wide label would touch the outer ring
            tick.set_pad(8)
    axes.set_rlabel_position(-22 if from_axis else 112)
    for text in axes.get_yticklabels():  # just outside its ring, which would strike it through
        text.set(ha="right", va="bottom")
    symbol = "θ" if from_axis else "φ"
    READINGS[axes] = Readings(f"{symbol} (degrees)", "level (dB)", folded=from_axis)
