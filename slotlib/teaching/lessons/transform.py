"""Figures, panel and exercises of lesson 01, the cylindrical transform."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from scipy.special import sici

import slotlib as sl
from slotlib.teaching import drawings, exercises
from slotlib.teaching.controls import Slider
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, METAL, SIGNED_MAP, new_figure

_LENGTH = 0.1  # of the window, in metres
_PHI_LABEL, _Z_LABEL = r"$\phi$ (degrees)", "$z$ (cm)"


def _sinc(x: Any) -> Any:
    return np.sinc(x / np.pi)


def _window_spectrum(n: Any, kz: Any, alpha: float, length: float) -> Any:
    return alpha * length / (2 * np.pi) * _sinc(n * alpha / 2) * _sinc(kz * length / 2)


def _unrolled(axes: Axes, half_height: float = 10) -> None:
    axes.set(xlim=(-180, 180), ylim=(-half_height, half_height), xticks=[-180, 0, 180])
    axes.set(xlabel=_PHI_LABEL, ylabel=_Z_LABEL)
    axes.grid(False)


@picture(
    "Left: a metal cylinder of radius a along z, with an opening of arbitrary shape and the "
    "coordinates rho, phi and z. Right: its surface unrolled into a strip whose two edges join."
)
def geometry() -> Figure:
    """The cylinder, and its surface laid flat."""
    figure = new_figure()
    left, right = figure.subplots(1, 2)
    drawings.cylinder(left, "any", point="cylindrical")
    _unrolled(right)
    right.set(facecolor=METAL, title="The surface, unrolled", yticks=[0], ylabel="$z$ (no end)")
    turn = np.linspace(0, 2 * np.pi, 100)
    size = 1 + 0.15 * np.cos(3 * turn + 1) + 0.1 * np.sin(2 * turn)
    right.fill(30 * size * np.cos(turn), 4 * size * np.sin(turn), fc=HIGHLIGHT, ec=INK, ls="-")
    drawings.label(right, (-105, 0), "metal:\n" + r"$E_z = E_\phi = 0$")
    drawings.label(right, (90, 0), "aperture")
    drawings.arrow(right, (-178, -8), (178, -8), both=True)
    drawings.label(right, (0, -6.7), "these edges are one line")
    return figure


@picture(
    "Three striped patterns on the unrolled cylinder: upright stripes for n = 2 and kz = 0, level "
    "stripes for n = 0 and kz = 60 rad/m, and slanted stripes for both together."
)
def building_blocks() -> Figure:
    """Three of the waves that the transform adds up."""
    figure = new_figure(height=3.3)
    phi, z = np.linspace(-np.pi, np.pi, 181), np.linspace(-0.1, 0.1, 101)[:, None]
    for axes, (n, kz) in zip(figure.subplots(1, 3), [(2, 0), (0, 60), (2, 60)], strict=True):
        wave = np.cos(n * phi - kz * z)
        image = axes.imshow(wave, extent=(-180, 180, -10, 10), aspect="auto", cmap=SIGNED_MAP)
        _unrolled(axes)
        axes.set_title(f"$n = {n}$, $k_z = {kz}$ rad/m")
        axes.label_outer()
    figure.colorbar(image, label="real part", ticks=[-1, 0, 1])
    return figure


def _show_spectrum(axes: Axes, alpha: float, length: float, n_max: int, kz_max: float) -> Any:
    n, kz = np.arange(-n_max, n_max + 1), np.linspace(-kz_max, kz_max, 241)[:, None]
    size = np.abs(_window_spectrum(n, kz, alpha, length) / _window_spectrum(0, 0, alpha, length))
    extent = (-n_max - 0.5, n_max + 0.5, -kz_max, kz_max)
    decibels = 20 * np.log10(np.maximum(size, 1e-2))
    return axes.imshow(
        decibels, extent=extent, aspect="auto", vmin=-40, vmax=0, interpolation="nearest"
    )


@picture(
    "Left: a rectangular window on the unrolled cylinder. Right: its spectrum over n and kz, one "
    "strong central lobe with rows of weaker lobes along both axes."
)
def window_and_spectrum(alpha: float, length: float) -> Figure:
    """A uniform window and the magnitude of its transform."""
    figure = new_figure()
    left, right = figure.subplots(1, 2, width_ratios=(2, 3))
    _unrolled(left, 100 * length)
    degrees = np.degrees(alpha)
    corner = (-degrees / 2, -50 * length)
    left.add_patch(Rectangle(corner, degrees, 100 * length, facecolor=HIGHLIGHT, edgecolor=INK))
    left.set(facecolor=METAL, title="The window")
    left.locator_params(axis="y", nbins=4)
    drawings.label(left, (0, 0), "$E_0$")
    image = _show_spectrum(right, alpha, length, 20, 20 / length)
    right.set(xlabel="order $n$", ylabel="$k_z$ (rad/m)", title="Its spectrum")
    right.set_xticks(np.arange(-18, 19, 6))
    right.grid(False)
    figure.colorbar(image, label=r"$|\bar E_z|$ / its peak (dB)")
    return figure


def rebuilt_around(phi: np.ndarray, alpha: float, n_max: int) -> np.ndarray:
    """The window's profile in phi, from the orders up to ``n_max``."""
    n = np.arange(-n_max, n_max + 1)[:, None]
    return alpha / (2 * np.pi) * np.sum(_sinc(n * alpha / 2) * np.cos(n * phi), axis=0)


def rebuilt_along(z: np.ndarray, kz_max: float) -> np.ndarray:
    """The window's profile in z, from the wavenumbers up to ``kz_max``."""
    return (sici(kz_max * (z + _LENGTH / 2))[0] - sici(kz_max * (z - _LENGTH / 2))[0]) / np.pi


class Rebuilding(Panel):
    """The window, put together again from part of its spectrum."""

    alt = (
        "The window's spectrum with a box around the part that is kept, the blurred window that "
        "this part rebuilds, and a cut through it that ripples about the true rectangle."
    )
    controls = {
        "n_max": Slider("highest order, N", 0, 60, 6, step=1, marks=(0, 3, 12, 18, 36, 60)),
        "kz_max": Slider("highest kz, K", 20, 600, 200, step=10, unit="rad/m"),
        "degrees": Slider("angle α", 10, 180, 60, step=5, unit="degrees", marks=(20,)),
    }
    glossary = {
        "N": "the sum keeps the orders from −N to N",
        "K": "the integral runs from −K to K",
        "α": "the window's angle; it is 10 cm long, and E₀ is 1 V/m",
    }
    size = (9.0, 3.5)

    def layout(self, figure: Figure) -> None:
        self.spectrum, self.surface, self.cut = figure.subplots(1, 3)
        self.spectrum.set(xlim=(-63, 63), ylim=(-630, 630), title="Kept: inside the box")
        self.spectrum.set(xlabel="order $n$", ylabel="$k_z$ (rad/m)")
        self.spectrum.grid(False)
        _unrolled(self.surface)
        self.surface.set_title("Rebuilt field")
        self.cut.set(xlim=(-180, 180), ylim=(-0.3, 1.6), xticks=[-180, 0, 180], yticks=[0, 0.5, 1])
        self.cut.set(xlabel=_PHI_LABEL, ylabel="$E_z$ (V/m)")

    def draw(self, n_max: int, kz_max: float, degrees: float) -> None:
        alpha = np.radians(degrees)
        _show_spectrum(self.spectrum, alpha, _LENGTH, 63, 630)
        box = Rectangle((-n_max - 0.5, -kz_max), 2 * n_max + 1, 2 * kz_max)
        box.set(fill=False, edgecolor=BLUE, linewidth=2.5)
        self.spectrum.add_patch(box)

        phi, z = np.linspace(-np.pi, np.pi, 721), np.linspace(-0.1, 0.1, 121)
        field = np.outer(rebuilt_along(z, kz_max), rebuilt_around(phi, alpha, n_max))
        picture_style = {"aspect": "auto", "vmin": 0, "vmax": 1.4, "interpolation": "nearest"}
        self.surface.imshow(field[:, ::3], extent=(-180, 180, -10, 10), **picture_style)

        edges = [-180, -degrees / 2, -degrees / 2, degrees / 2, degrees / 2, 180]
        self.cut.plot(edges, [0, 0, 1, 1, 0, 0], color=GREY, linestyle="--", linewidth=1.5)
        cut = field[len(z) // 2]
        self.cut.plot(np.degrees(phi), cut, color=BLUE, linestyle="-", linewidth=2)
        self.cut.set_title(f"At z = 0: peak {cut.max():.2f}")

    def call(self, n_max: int, kz_max: float, degrees: float) -> str:
        return (
            f"alpha, L = np.radians({degrees}), {_LENGTH}\n"
            "def spectrum(n, kz):\n"
            "    sincs = np.sinc(n * alpha / 2 / np.pi) * np.sinc(kz * L / 2 / np.pi)\n"
            "    return alpha * L / (2 * np.pi) * sincs\n"
            f"sl.inverse_cylindrical_transform(spectrum, 0, 0, n_max={n_max}, kz_max={kz_max})"
        )


@picture(
    "The rebuilt profile near the window's edge for N = 12, 48 and 192. The ripples crowd toward "
    "the edge as N grows, but the highest one stays about 9 percent above the true value."
)
def overshoot(alpha: float, orders: tuple[int, ...]) -> Figure:
    """The edge of the window, rebuilt from more and more orders."""
    figure = new_figure(height=3.4)
    axes = figure.subplots()
    phi = np.linspace(0, 0.75 * alpha, 1200)
    edge, end = np.degrees(alpha / 2), np.degrees(phi[-1])
    axes.fill_between([0, edge], 0, 1, color=HIGHLIGHT, alpha=0.5, linewidth=0, label="the window")
    for n_max in orders:
        axes.plot(np.degrees(phi), rebuilt_around(phi, alpha, n_max), lw=2, label=f"$N = {n_max}$")
    axes.set(xlim=(0, end), xlabel=_PHI_LABEL, ylabel="$E_z / E_0$", yticks=[0, 0.5, 1])
    axes.legend(loc="upper right")
    return figure


first_null = exercises.number(
    18,
    slips={
        "The argument of the sinc is nα/2, not nα.": 9,
        "That is the second zero. There is one before it.": 36,
        "α must be in radians.": 2 * np.pi / 20,
    },
    asks="the order",
)


def _twin_windows(n: Any, kz: Any, alpha: float, length: float, sign: int = -1) -> Any:
    return (1 + sign * np.exp(-1j * n * np.pi)) * _window_spectrum(n, kz, alpha, length)


def _with_numpy_sinc(n: Any, kz: Any, alpha: float, length: float) -> Any:
    return _twin_windows(n, 0, alpha, length) * (
        np.sinc(n * alpha / 2) / _sinc(n * alpha / 2) * np.sinc(kz * length / 2)
    )


twin_windows = exercises.function(
    _twin_windows,
    [(1, 0.0, 1.0, 0.1), (2, 10.0, 1.0, 0.1), (-3, 25.0, 0.5, 0.2), (0, 5.0, 0.5, 0.2)],
    slips={
        "That is for two windows with the same sign of field.": partial(_twin_windows, sign=1),
        "That is the first window alone.": _window_spectrum,
        "np.sinc(x) is sin(πx)/(πx). Use this lesson's sinc.": _with_numpy_sinc,
    },
    asks="the pair's spectrum",
)

derive_spectrum = exercises.formula(
    "spectrum",
    slips={
        "That is for a uniform field. This one is half a cosine along z.": (
            "V0*L/(2*pi*a) * sinc(n*alpha/2) * sinc(kz*L/2)"
        ),
        "The transform has 1/2π in front.": (
            "2*pi*V0*L/a * sinc(n*alpha/2) * cos(kz*L/2)/(pi^2 - (kz*L)^2)"
        ),
    },
)

# Saved copies of earlier editions of the notebook call this.
slot_spectrum = exercises.quantity(
    "spectrum", slot=sl.AxialSlot(radius=0.05, length=0.06, width=0.01), n=10, kz=0.0
)


def _keeps_enough(n_max: float) -> tuple[bool, str]:
    if n_max not in range(100_001):
        return False, f"N must be a whole number from 0 to 100000, not {n_max:g}."
    alpha, n = np.radians(5), np.arange(-n_max, n_max + 1)
    share = round(alpha / (2 * np.pi) * np.sum(_sinc(n * alpha / 2) ** 2), 4)
    report = f"N = {n_max:g} keeps {100 * share:.2f} %."
    if share >= 0.955:
        return False, f"{report} That is more than is needed: fewer orders will do."
    return share >= 0.95, report


enough_orders = exercises.design(_keeps_enough, asks=["the highest order N"])
