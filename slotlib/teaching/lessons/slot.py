"""Figures, panels and exercises of lesson 04, the pattern of an axial slot."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Wedge
from scipy.ndimage import map_coordinates
from scipy.special import h2vp, hankel2

import slotlib as sl
from slotlib.constants import C0, ETA0
from slotlib.numerics.hankel import hankel_table, last_radiating_order
from slotlib.numerics.profiles import sinc
from slotlib.teaching import drawings, exercises, waves
from slotlib.teaching.controls import Choice, Clock, Slider
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import (
    BLUE,
    GREY,
    HIGHLIGHT,
    INK,
    MAGNITUDE_MAP,
    ORANGE,
    SIGNED_MAP,
    new_figure,
)

# The panels work at the frequency C0, where the wavelength is 1 m.
_K0 = 2 * np.pi
_WIDTH = 0.02
_FLOOR = -40
_TURN = np.linspace(-np.pi, np.pi, 721)
_PHI_LABEL = r"$\phi$ (degrees)"


def _decibels(field: Any, peak: float | None = None) -> Any:
    return 20 * np.log10(np.maximum(abs(field) / (peak or abs(field).max()), 1e-12))


@picture(
    "Left: a cylinder with a slot of length L and width w along its axis, and an observer at r, "
    "theta, phi. Middle: from above, the slot spans the angle alpha. Right: the field along the "
    "slot is half a cosine, largest at the centre and zero at both ends."
)
def geometry() -> Figure:
    """The axial slot from the side and from above, and the field in it."""
    figure = new_figure()
    side, above, profile = figure.subplots(1, 3, width_ratios=(5, 3.6, 2.2))
    drawings.cylinder(side, "axial", point="spherical")
    drawings.blank(above, (-1.1, 1.9), (-1.3, 1.3))
    drawings.cross_section(above, 1)
    above.add_patch(Wedge((0, 0), 1, -16, 16, facecolor="none", edgecolor=INK, ls="--", zorder=3))
    above.add_patch(Wedge((0, 0), 1.03, -16, 16, width=0.12, fc=HIGHLIGHT, ec=INK, zorder=3))
    drawings.arrow(above, (1.2, -0.28), (1.2, 0.28), BLUE, width=2)
    drawings.label(above, (1.55, 0), r"$E_\phi$", BLUE)
    drawings.label(above, (0.65, 0), r"$\alpha$")
    drawings.label(above, (0.45, 0.32), "$a$")
    drawings.label(above, (0, -1.3), r"$w = a\alpha$")
    above.set_title("From above")
    z = np.linspace(-0.7, 0.7, 141)
    field = np.where(abs(z) < 0.5, np.cos(np.pi * z), 0)
    profile.fill_betweenx(z, field, color=HIGHLIGHT)
    profile.plot(field, z)
    profile.set(xlabel=r"$E_\phi$ (V/m)", ylabel="$z$", title="Along the slot", xlim=(-0.05, 1.2))
    profile.set_xticks([0, 1], ["0", "$V_0/w$"])
    profile.set_yticks([-0.5, 0, 0.5], ["$-L/2$", "0", "$L/2$"])
    return figure


@picture(
    "The two factors of the slot's spectrum. Left: against the order n, a broad sinc that is "
    "nearly 1 over the few orders that radiate. Right: against kz, one lobe, of which the part "
    "between minus k0 and k0 radiates."
)
def spectrum(slot: sl.AxialSlot, frequency: float) -> Figure:
    """The slot's transform along each of its axes, and the part that reaches the far field."""
    figure = new_figure(height=3.3)
    around, along = figure.subplots(1, 2, sharey=True)
    k0, peak = 2 * np.pi * frequency / C0, slot.spectrum(0, 0).e_phi
    last = round(3 * np.pi * slot.radius / slot.width)
    n, kz = np.arange(-last, last + 1), np.linspace(-6, 6, 241)
    around.plot(n, (slot.spectrum(n, 0).e_phi / peak).real, ".", markersize=4)
    along.plot(kz, (slot.spectrum(0, k0 * kz).e_phi / peak).real)
    around.axvspan(-k0 * slot.radius, k0 * slot.radius, color=HIGHLIGHT, zorder=0)
    along.axvspan(-1, 1, color=HIGHLIGHT, zorder=0)
    around.set(xlabel="order $n$", ylabel=r"$\bar E_\phi$ / its peak", title="Across: $k_z = 0$")
    along.set(xlabel="$k_z / k_0$", title="Along: $n = 0$")
    return figure


def _layout_cuts(around: Axes, along: Axes) -> None:
    drawings.decibel_polar(around, _FLOOR)
    drawings.decibel_polar(along, _FLOOR, from_axis=True)
    around.set_xlabel("Around: φ, at θ = 90°")
    along.set_xlabel("Along: θ, slot on the right")


def _draw_cuts(around: Axes, along: Axes, slot: sl.AxialSlot, frequency: float) -> None:
    # A thick cylinder's ripples are 180 / k0a degrees apart: they need more samples and less ink.
    k0a = 2 * np.pi * frequency / C0 * slot.radius
    phi = np.linspace(-np.pi, np.pi, 720 * int(1 + k0a / 15) + 1)
    level = sl.far_field(slot, frequency, np.pi / 2, phi).e_phi
    back, front = sl.far_field(slot, frequency, _TURN[360:], [[np.pi], [0.0]]).e_phi
    upright = np.concatenate([back[:0:-1], front])
    peak = max(abs(level).max(), abs(upright).max())
    width = np.clip(30 / k0a, 0.8, 2.5)
    around.plot(phi, np.maximum(_decibels(level, peak), _FLOOR), color=BLUE, linewidth=width)
    along.plot(_TURN, np.maximum(_decibels(upright, peak), _FLOOR), color=BLUE)


@picture(
    "Two polar plots of the pattern in dB. Around the cylinder it is broad in front of the slot, "
    "with two dips and a small lobe behind. Along the cylinder it has a large lobe in front, a "
    "smaller one behind, and nulls on the axis."
)
def cuts(slot: sl.AxialSlot, frequency: float) -> Figure:
    """The pattern in the two principal planes."""
    figure = new_figure()
    around, along = figure.subplots(1, 2, subplot_kw={"projection": "polar"})
    _layout_cuts(around, along)
    _draw_cuts(around, along, slot, frequency)
    return figure


class Shadow(Panel):
    """The two cuts, for any size of cylinder and any length of slot."""

    alt = (
        "The pattern around the cylinder and along it, as polar plots in dB, and a close view of "
        "its back. On this small cylinder all are smooth, and a little weaker behind than in front."
    )
    controls = {
        "k0a": Slider(
            "cylinder size k₀a", 0.1, 50, 1.0, step=0.05, log=True, marks=(0.3, 5, 15, 50)
        ),
        "length": Slider(
            "slot length L", 0.1, 3.0, 0.5, step=0.05, unit="wavelengths", marks=(1, 2)
        ),
    }
    glossary = {
        "k₀a": "the circumference, in wavelengths",
        "L": "the slot's length; its field is always half a cosine, and its width is 0.02 λ",
        "back": "the field at φ = 180°, relative to that at φ = 0°",
        "shaded": "the back of the pattern, enlarged on the left",
        "directivity": "in front of the slot",
    }
    size = (9.5, 3.6)

    def layout(self, figure: Figure) -> None:
        self.behind = figure.add_subplot(1, 3, 1)
        self.around = figure.add_subplot(1, 3, 2, projection="polar")
        self.along = figure.add_subplot(1, 3, 3, projection="polar")
        _layout_cuts(self.around, self.along)
        self.behind.set(xlim=(150, 210), ylim=(-55, 3), xticks=[150, 180, 210])
        self.behind.set(xlabel=_PHI_LABEL, ylabel="level (dB)", facecolor=(HIGHLIGHT, 0.3))
        sector = np.radians(np.linspace(150, 210, 31))
        self.around.fill_between(sector, _FLOOR, 0, color=HIGHLIGHT, alpha=0.3, linewidth=0)

    def draw(self, k0a: float, length: float) -> None:
        slot = sl.AxialSlot(k0a / _K0, length, _WIDTH)
        _draw_cuts(self.around, self.along, slot, C0)
        front, back = sl.directivity(slot, C0, np.pi / 2, [0, np.pi])
        level = f"{10 * np.log10(back / front):.1f}".replace("-", "−")
        degrees = np.linspace(150, 210, 481)
        shadow = sl.directivity(slot, C0, np.pi / 2, np.radians(degrees)) / front
        self.behind.plot(degrees, 10 * np.log10(shadow), color=BLUE, linewidth=1.5)
        self.behind.set_title(f"The back: {level} dB")
        self.along.set_title(f"Directivity: {front:.2f}", y=1.13)

    def call(self, k0a: float, length: float) -> str:
        return (
            f"slot = sl.AxialSlot({k0a:.3g} / (2 * np.pi), {length}, {_WIDTH})\n"
            "phi = np.radians(np.arange(360))\n"
            "sl.pattern_db(slot, 299_792_458, np.pi / 2, phi)"
        )


def _terms(k0a: float) -> np.ndarray:
    """Return the coefficients of cos(n phi) at theta = 90 degrees, but for a common factor."""
    n = np.arange(last_radiating_order(k0a) + 1)
    reciprocal, log_derivative = hankel_table(k0a, n[-1])
    across = sinc(n * _WIDTH * _K0 / k0a / 2)
    return np.where(n, 2, 1) * 1j**n * across * (reciprocal / log_derivative)[:, 0]


class Orders(Panel):
    """The pattern from the first few orders."""

    alt = (
        "Left: the size of each term of the sum, level up to n = k0 a and then falling steeply. "
        "Right: the pattern from the terms that are kept, which here lies on the true one."
    )
    controls = {
        "n_max": Slider("highest order N", 0, 50, 10, step=1, marks=tuple(range(25))),
        "k0a": Slider("cylinder size k₀a", 1, 35, 3, step=1, marks=(10, 20)),
    }
    glossary = {
        "N": "the sum keeps the orders from −N to N (filled dots)",
        "k₀a": "the circumference, in wavelengths (dotted line)",
        "error": "the largest error in the field, over the field in front",
    }
    size = (9.0, 3.4)

    def layout(self, figure: Figure) -> None:
        self.sizes, self.pattern = figure.subplots(1, 2)
        self.sizes.set(xlim=(-1, 51), ylim=(-100, 8), title="The terms")
        self.sizes.set(xlabel="order $n$", ylabel="size / the largest (dB)")
        self.pattern.set(xlim=(0, 180), ylim=(-50, 8), xticks=[0, 45, 90, 135, 180])
        self.pattern.set(xlabel=_PHI_LABEL, ylabel="field (dB)")
        self.pattern.plot([], color=ORANGE, linestyle="--", label="all orders")
        self.pattern.plot([], color=BLUE, linestyle="-", label="up to N")
        self.pattern.legend(loc="lower left")

    def draw(self, n_max: int, k0a: int) -> None:
        terms, phi = _terms(k0a), _TURN[360:]
        n, sizes = np.arange(terms.size), _decibels(terms)
        kept = n <= n_max
        self.sizes.plot(n[kept], sizes[kept], "o", color=BLUE, markersize=5)
        self.sizes.plot(n[~kept], sizes[~kept], "o", color=GREY, markersize=5, fillstyle="none")
        self.sizes.plot([k0a, k0a], [-100, 8], color=INK, linestyle=":", linewidth=1.5)
        self.sizes.text(k0a + 0.7, -95, "k₀a")
        whole, part = [terms, terms * kept] @ np.cos(n[:, None] * phi)
        front = abs(whole[0])
        self.pattern.plot(np.degrees(phi), _decibels(part, front), color=BLUE, linestyle="-")
        self.pattern.plot(np.degrees(phi), _decibels(whole, front), color=ORANGE, linestyle="--")
        error = 100 * abs(part - whole).max() / front
        self.pattern.set_title(f"Error: {error:.2f} %" if error >= 0.01 else "Error: below 0.01 %")

    def call(self, n_max: int, k0a: int) -> str:
        return (
            f"slot = sl.AxialSlot({k0a} / (2 * np.pi), 0.5, {_WIDTH})\n"
            "phi = np.radians(np.arange(181))\n"
            "# slotlib chooses N itself\n"
            "sl.pattern_db(slot, 299_792_458, np.pi / 2, phi)"
        )


_REACH, _PIXELS = 4.0, 280  # the maps' half width, in wavelengths, and their side
_EXTENT = (-_REACH, _REACH, -_REACH, _REACH)
_RANGE_DB = 60


@cache
def magnetic_field(radius: float) -> tuple[np.ndarray, np.ndarray]:
    """Return a half-wave slot's H_z at z = 0, over its peak: on the map, and next to the metal."""
    rho = np.linspace(1.05 * radius, 1.42 * _REACH, 140)
    slot, phi = sl.AxialSlot(radius, 0.5, _WIDTH), _TURN[360::2]
    h_z = sl.near_field(slot, C0, rho[:, None], phi, 0).h_z
    h_z = h_z / abs(h_z).max()
    x, y = np.meshgrid(*2 * [(np.arange(_PIXELS) + 0.5) * 2 * _REACH / _PIXELS - _REACH])
    row = np.interp(np.hypot(x, y), rho, np.arange(rho.size))
    column = abs(np.arctan2(y, x)) / (phi[1] - phi[0])
    plane = map_coordinates(h_z, [row, column], order=1, mode="nearest")
    return plane, np.concatenate([h_z[0], h_z[0, -2::-1]])


def _layout_map(axes: Axes) -> None:
    axes.set(xlim=_EXTENT[:2], ylim=_EXTENT[2:], aspect="equal")
    axes.set(xlabel="$x$ (wavelengths)", ylabel="$y$ (wavelengths)")
    axes.set(xticks=[-4, -2, 0, 2, 4], yticks=[-4, -2, 0, 2, 4])
    axes.grid(False)


def _draw_cylinder(axes: Axes, radius: float) -> None:
    drawings.cross_section(axes, radius)
    axes.plot(radius, 0, "s", color=HIGHLIGHT, markeredgecolor=INK, markersize=6)


@picture(
    "Maps of the magnetic field's strength around a small and a large cylinder. It is strongest "
    "at the slot. Behind the cylinder lies a shadow, crossed by fringes, with a bright line along "
    "its middle. The large cylinder's shadow is deeper and has more fringes."
)
def near_field_maps(radii: tuple[float, float]) -> Figure:
    """The strength of H_z in the plane z = 0, for two radii in wavelengths."""
    figure = new_figure()
    light = colormaps[MAGNITUDE_MAP].reversed()  # so that a shadow is dark
    for axes, radius in zip(figure.subplots(1, 2), radii, strict=True):
        _layout_map(axes)
        decibels = _decibels(magnetic_field(radius)[0], 1)
        image = axes.imshow(decibels, extent=_EXTENT, vmin=-_RANGE_DB, vmax=0, cmap=light)
        _draw_cylinder(axes, radius)
        axes.set_title(rf"$a = {radius:g}\,\lambda$")
    figure.colorbar(image, label="$|H_z|$ / its peak (dB)")
    return figure


class Creeping(Panel):
    """The wave in motion."""

    alt = (
        "The wave in the plane z = 0, as red crests and blue troughs around the cylinder. Beside "
        "it, the wave along the metal, which is strongest at the slot and weakest at the back."
    )
    controls = {
        "degrees": Clock(),
        "radius": Choice("radius a (wavelengths)", ("1", "0.5", "2")),
    }
    glossary = {
        "colour": "red is a crest of the magnetic field and blue a trough. The shade follows the "
        "amplitude in dB, from −60 (white) to 0, or the shadow would be blank",
        "band": "the wave's amplitude along the metal",
        "square": "the slot, half a wavelength long",
    }
    size = (9.0, 3.5)

    def layout(self, figure: Figure) -> None:
        self.map, self.surface = figure.subplots(1, 2, width_ratios=(6, 5))
        _layout_map(self.map)
        bar = figure.colorbar(ScalarMappable(Normalize(-1, 1), SIGNED_MAP), ax=self.map)
        bar.set_ticks([-1, 0, 1], labels=["−", "0", "+"])
        self.map.set_title("In the plane z = 0")
        self.surface.set(xlim=(0, 360), ylim=(-1.05, 1.05), xticks=[0, 90, 180, 270, 360])
        self.surface.set(xlabel=_PHI_LABEL, ylabel="$H_z$ (compressed scale)", yticks=[0])
        self.surface.set_title("Along the metal")

    def draw(self, degrees: int, radius: str) -> None:
        plane, ring = _compressed(float(radius))
        clock = np.exp(1j * np.radians(degrees))
        waves.draw_map(self.map, plane * clock, _EXTENT)
        _draw_cylinder(self.map, float(radius))
        phi = np.linspace(0, 360, ring.size)
        self.surface.fill_between(phi, -abs(ring), abs(ring), color=HIGHLIGHT, alpha=0.6, lw=0)
        waves.draw_curve(self.surface, phi, ring * clock, color=BLUE)

    def call(self, degrees: int, radius: str) -> str:
        return (
            f"slot = sl.AxialSlot({radius}, 0.5, {_WIDTH})\n"
            "rho, phi = 1.05 * slot.radius, np.radians(np.arange(360))\n"
            "h_z = sl.near_field(slot, 299_792_458, rho, phi, 0).h_z\n"
            f"(h_z * np.exp(1j * np.radians({degrees}))).real"
        )


@cache
def _compressed(radius: float) -> list[np.ndarray]:
    """Return H_z on the map and next to the metal, with its phase kept and its size in dB."""
    return [
        np.maximum(1 + _decibels(h_z, 1) / _RANGE_DB, 0) * np.exp(1j * np.angle(h_z))
        for h_z in magnetic_field(radius)
    ]


@picture(
    "The pattern behind a large cylinder, from 90 to 270 degrees. One creeping wave falls in a "
    "straight line from each side. Their sum lies on the exact pattern, ripples and all, with a "
    "peak at 180 degrees."
)
def two_waves(slot: sl.AxialSlot, frequency: float, nu: complex) -> Figure:
    """The shadow, against two waves of complex order ``nu`` that travel opposite ways."""
    figure = new_figure(height=3.4)
    axes = figure.subplots()
    degrees = np.linspace(90, 270, 721)
    phi = np.radians(degrees)
    front, back = sl.far_field(slot, frequency, np.pi / 2, [0, np.pi]).e_phi
    exact = sl.far_field(slot, frequency, np.pi / 2, phi).e_phi / front
    waves = back / front / 2 * np.exp(np.outer([-1j, 1j], nu * (phi - np.pi)))
    axes.plot(degrees, _decibels(exact, 1), label="exact")
    axes.plot(degrees, _decibels(waves.sum(axis=0), 1), label="two waves")
    for wave, name in zip(waves, ("each wave alone", None), strict=True):
        axes.plot(degrees, _decibels(wave, 1), color=INK, linestyle=":", lw=1.5, label=name)
    axes.set(xlim=(90, 270), ylim=(-40, 0), xticks=np.arange(90, 271, 30))
    axes.set(xlabel=_PHI_LABEL, ylabel="field / the front's (dB)")
    axes.legend(loc="upper center", ncols=3)
    return figure


@picture(
    "Six small plots of the pattern around the cylinder, each with one mistake, over the right "
    "pattern in grey: turned by 90 degrees, lopsided, far too deep a shadow, false dips, half "
    "the depth in dB, and very slightly off."
)
def mistakes(slot: sl.AxialSlot, frequency: float) -> Figure:
    """What the usual mistakes do to the cut at theta = 90 degrees."""
    x, alpha = 2 * np.pi * frequency / C0 * slot.radius, slot.width / slot.radius
    last = last_radiating_order(x)
    n = np.arange(-last, last + 1)
    right = 1j**n * sinc(n * alpha / 2) / h2vp(n, x)

    def pattern(terms: np.ndarray) -> np.ndarray:
        return _decibels(terms @ np.exp(1j * n[:, None] * _TURN))

    wrong = {
        "No $j^n$": pattern(right / 1j**n),
        r"Only $n \geq 0$": pattern(right * (n >= 0)),
        "$H_n$ for $H_n'$": pattern(right * h2vp(n, x) / hankel2(n, x)),
        "Stopped at $N = k_0 a$": pattern(right * (abs(n) <= x)),
        "10 log for 20 log": pattern(right) / 2,
        "NumPy's sinc": pattern(1j**n * np.sinc(n * alpha / 2) / h2vp(n, x)),
    }
    figure = new_figure(height=4.2)
    grid = figure.subplots(2, 3, sharex=True, sharey=True)
    for axes, (name, decibels) in zip(grid.flat, wrong.items(), strict=True):
        axes.plot(np.degrees(_TURN), pattern(right), color="#b8b8b8", linestyle="-", linewidth=5)
        axes.plot(np.degrees(_TURN), decibels, color=BLUE, linestyle="-", linewidth=2)
        axes.set(title=name, xlim=(-180, 180), ylim=(-32, 3), xticks=[-180, 0, 180])
        axes.set(xlabel=_PHI_LABEL, ylabel="dB", yticks=[-30, -20, -10, 0])
        axes.label_outer()
    return figure


_WIFI = 2.45e9
_ON_A_PIPE = sl.AxialSlot(radius=0.05, length=0.06, width=0.012)

_DIRECTIVITY = 0.2935**2 / (2 * ETA0) / (0.4356e-3 / (4 * np.pi))
front_directivity = exercises.number(
    _DIRECTIVITY,
    slips={
        "That is in dBi. The problem asks for the ratio itself.": 10 * np.log10(_DIRECTIVITY),
        "The field is a peak value, so U has a factor of one half.": 2 * _DIRECTIVITY,
        "Compare U with its average, P/4π, not with P.": _DIRECTIVITY / (4 * np.pi),
        "The power is given in milliwatts.": _DIRECTIVITY / 1000,
    },
    asks="the directivity, as a ratio",
)

derive_uniform_slot = exercises.formula("e_phi", shape="uniform")

derive_thin_mast = exercises.formula(
    "j*V0*k0*L*sin(theta)/2 * cos(k0*L*cos(theta)/2) / (pi^2 - (k0*L*cos(theta))^2)",
    quantity="e_phi",
    slips={
        "That is the right term. Now put in its form for a small argument, from trap 2.": (
            "V0*L/(pi*a) * cos(k0*L*cos(theta)/2) / (pi^2 - (k0*L*cos(theta))^2)"
            " / H2p(0, k0*a*sin(theta))"
        ),
        "Every term of the sum goes to zero, but the 1/a in front of it grows.": "0",
    },
)

# Saved copies of earlier editions of the notebook call these two.
field_at_an_angle = exercises.quantity(
    "e_phi", slot=_ON_A_PIPE, frequency=_WIFI, theta=np.pi / 3, phi=np.pi / 4
)

cut_in_decibels = exercises.quantity(
    "pattern_db", slot=_ON_A_PIPE, frequency=_WIFI, theta=np.pi / 2
)


def _shields_the_back(radius: float) -> tuple[bool, str]:
    if not 0.005 <= radius <= 5:
        return False, f"Give the radius in metres, from 0.005 to 5, not {radius:g}."
    slot = sl.AxialSlot(radius, _ON_A_PIPE.length, _ON_A_PIPE.width)
    front, back = sl.pattern_db(slot, _WIFI, np.pi / 2, [0, np.pi])
    drop = round(front - back, 2)
    report = f"With a = {100 * radius:.1f} cm the back is {drop:.2f} dB below the front."
    if drop > 20.5:
        return False, f"{report} A thinner mast will do."
    return drop >= 20, report


quiet_behind = exercises.design(_shields_the_back, asks=["the radius in metres"], unit="m")
