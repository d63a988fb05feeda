"""Figures, panels and exercises of lesson 10, the problems that textbooks set."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike
from scipy.special import h2vp, hankel2, jvp

import slotlib as sl
from slotlib.admittance import admittance_terms
from slotlib.constants import C0, ETA0
from slotlib.numerics.profiles import sinc
from slotlib.teaching import drawings, exercises, waves
from slotlib.teaching.controls import Slider
from slotlib.teaching.drawings import project
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import (
    BLUE,
    GREY,
    HIGHLIGHT,
    INK,
    METAL,
    ORANGE,
    PURPLE,
    SIGNED_MAP,
    new_figure,
)

_K0 = 2 * np.pi  # at the frequency C0, a wavelength is 1 m
_RADIUS, _LENGTH = 0.25, 0.5  # of the lesson's example
_SOLID: dict[str, Any] = {"color": BLUE, "linestyle": "-"}
_DASHED: dict[str, Any] = {"color": ORANGE, "linestyle": "--"}
_GUIDE: dict[str, Any] = {"color": GREY, "linestyle": ":", "linewidth": 2}
_FACING = np.radians(32)  # the side of `drawings.cylinder` that faces the reader


def _opening(axes: Axes, length: float, width: float, tilt: float, arrows: bool) -> None:
    """Cut a slot in the drawing of the cylinder, with its field across it. Sizes are in radii."""

    def place(s: Any, t: Any) -> np.ndarray:
        around, up = t * np.cos(tilt) - s * np.sin(tilt), t * np.sin(tilt) + s * np.cos(tilt)
        return project(1, _FACING + around, up)

    s, t = np.linspace(-length / 2, length / 2, 40), np.linspace(-width / 2, width / 2, 10)
    edge = np.hstack([place(s, t[0]), place(s[-1], t), place(-s, t[-1]), place(s[0], -t)])
    axes.fill(*edge, facecolor=HIGHLIGHT, edgecolor=INK, linewidth=1.5, linestyle="-")
    for along in (-length / 4, 0, length / 4) * arrows:
        drawings.arrow(axes, place(along, t[0]), place(along, t[-1]), BLUE, width=1)


@picture(
    "Six cylinders: with a slot along the whole length, with a gap all the way round, with a slot "
    "whose field has two humps, with a tilted slot, with a wide rectangular opening, and with a "
    "slot toward which a wave is travelling."
)
def geometry() -> Figure:
    """The six problems."""
    figure = new_figure(height=2.9)
    openings = {
        "1. Endless": (3.4, 0.4, 0),
        "2. Ring": (np.pi, 0.4, np.pi / 2),
        "3. Other fields": (2.4, 0.4, 0),
        "4. Tilted": (2, 0.4, np.pi / 4),
        "5. Open guide": (2, 0.95, 0),
        "6. Receiving": (1.8, 0.4, 0),
    }
    sheets = figure.subplots(1, 6)
    for axes, (title, sizes) in zip(sheets, openings.items(), strict=True):
        drawings.pipe(axes)
        drawings.blank(axes, (-1.25, 1.25), (-2.1, 2.1))
        _opening(axes, *sizes, arrows=axes is not sheets[2])
        axes.set_title(title, fontsize=13)
    z = np.linspace(-1.2, 1.2, 81)
    humps = np.sin(1.25 * np.pi * (1 - abs(z) / 1.2))
    sheets[2].plot(0.65 * humps, z - 0.3, color=PURPLE, linewidth=2, linestyle="-")
    along = np.linspace(0, 1, 80)
    wiggle = 0.11 * np.sin(6 * np.pi * np.minimum(along / 0.75, 1))
    x, y = 1.25 - 0.95 * along, 1.5 * wiggle - 0.3
    sheets[5].plot(x[:66], y[:66], color=ORANGE, linestyle="-", clip_on=False)
    drawings.arrow(sheets[5], (x[62], y[62]), (x[-1], y[-1]), ORANGE, width=2.5)
    return figure


@picture(
    "Conductance and susceptance for each metre of gap, against the cylinder's size. On a thin "
    "cylinder the ring lies far above the value for a flat wall and the endless slot below it. "
    "On a thick one both reach it."
)
def toward_the_wall(width: float, frequency: float, wall: complex) -> Figure:
    """The endless slot and the ring, beside ``wall``, the admittance per length on a plane."""
    figure = new_figure(height=3.2)
    left, right = figure.subplots(1, 2)
    k0a = np.geomspace(0.25, 100, 27)
    radii = k0a * C0 / (2 * np.pi * frequency)
    endless = [sl.admittance_per_length(a, width, frequency) for a in radii]
    ring = [sl.aperture_admittance(sl.RingSlot(a, width), frequency) for a in radii]
    for axes, part, title in ((left, np.real, "Conductance"), (right, np.imag, "Susceptance")):
        axes.semilogx(k0a, 1e3 * part(endless), label="endless slot")
        axes.semilogx(k0a, 1e3 * part(ring) / (2 * np.pi * radii), label=r"ring, over $2\pi a$")
        axes.axhline(1e3 * part(wall), label="flat wall", **_GUIDE)
        axes.set(title=title, xlabel="$k_0 a$", ylabel="per length (mS/m)", ylim=(0, None))
        axes.xaxis.set_major_formatter("{x:g}")
    left.legend()
    return figure


@picture(
    "Left: three fields along a slot, uniform, half a cosine, and sinusoidal with a dip in the "
    "middle. Right: their patterns against theta. The uniform field and the sinusoidal one have "
    "narrower beams than the cosine, and side lobes."
)
def three_fields(slots: Mapping[str, Any], frequency: float) -> Figure:
    """Each axial slot's field, and its directivity in the plane phi = 0."""
    figure = new_figure(height=3.2)
    left, right = figure.subplots(1, 2)
    theta = np.radians(np.arange(1, 179.5, 0.5))
    for name, slot in slots.items():
        z = slot.length * np.linspace(-0.55, 0.55, 441)
        left.plot(z, (slot.field(0, z).e_phi * slot.width / slot.voltage).real, label=name)
        right.plot(np.degrees(theta), 10 * np.log10(sl.directivity(slot, frequency, theta, 0)))
    left.set(xlabel="$z$ (m)", ylabel="shape $f$")
    right.set(xlabel=r"$\theta$ (degrees)", ylabel="directivity (dBi)", ylim=(-25, 10))
    right.set(xlim=(0, 180), xticks=np.arange(0, 181, 45))
    figure.legend(loc="outside right upper")
    return figure


# The ramp's integral over kz follows every ripple of the spectrum at first, and then their mean.
_RIPPLES_END, _LAST_KZ, _LAST_ORDER = 2000.0, 1e8, 1000
_KZ = np.append(np.arange(0, _RIPPLES_END, 0.1), np.geomspace(_RIPPLES_END, _LAST_KZ, 2000))
_COARSE_KZ = _K0 * np.append(np.arange(0.005, 2, 0.01), np.geomspace(2, _LAST_KZ / _K0, 150))


@cache
def _point_terms() -> np.ndarray:
    """The terms y(n, kz) of a slot with no width, over the square of its transform along z."""
    thin, n = sl.ShapedSlot(_RADIUS, _LENGTH, 1e-9, "uniform"), np.arange(_LAST_ORDER + 1)
    along = _LENGTH * sinc(_COARSE_KZ * _LENGTH / 2)
    return admittance_terms(thin, C0, n[:, None], _COARSE_KZ) / along**2


def _all_orders(width: float) -> np.ndarray:
    """Those terms summed over n, times the step in kz, for both signs of kz."""
    n, alpha = np.arange(_LAST_ORDER + 1), width / _RADIUS
    weights = np.where(n == 0, 1, 2) * sinc(n * alpha / 2) ** 2
    weights[-1] += 2 * np.pi / alpha - weights.sum()  # what Parseval leaves for the higher orders
    steps = np.diff(_KZ, prepend=0) + np.diff(_KZ, append=_LAST_KZ)
    return np.interp(_KZ, _COARSE_KZ, weights @ _point_terms()) * steps


def _ramp_squared(ramp: ArrayLike) -> np.ndarray:
    """The squared transform of the ramped field, which is one pulse smoothed by another."""
    ramp = np.asarray(ramp)[..., None]
    flat = ((_LENGTH - ramp) * sinc(_KZ * (_LENGTH - ramp) / 2)) ** 2
    mean = 2 / np.maximum(_KZ, _RIPPLES_END) ** 2
    return np.where(_KZ < _RIPPLES_END, flat, mean) * sinc(_KZ * ramp / 2) ** 2


def ramp_admittance(ramp: ArrayLike, width: float = 0.05) -> Any:
    """Y_ap, to 3 digits, of a field that is uniform but falls to zero over ``ramp`` at each end.

    The slot is half a wavelength long, on a radius of a quarter; sizes are in wavelengths.
    """
    return _ramp_squared(ramp) @ _all_orders(width)


class Ramps(Panel):
    """A uniform field, approached through fields that vanish at the ends."""

    alt = (
        "Left: a field that is flat along the slot and falls to zero over a ramp at each end. "
        "Middle and right: the conductance and the susceptance against the ramp's length, drawn "
        "only as far as the present ramp."
    )
    controls = {
        "ramp": Slider(
            "ramp length δ", 1e-5, 0.25, 0.1, 0.1, "wavelengths", log=True, marks=(1e-3, 1e-4, 0.01)
        ),
        "width": Slider("slot width w", 0.025, 0.1, 0.05, step=0.025, unit="wavelengths"),
    }
    glossary = {
        "slot": "axial, half a wavelength long, on a radius of a quarter wavelength",
        "δ": "the distance in which the field falls to zero; the longest gives a triangle",
        "curves": "G and B for every ramp down to this one",
    }
    size = (9.0, 3.4)
    _ramps = np.geomspace(0.25, 1e-5, 45)

    def layout(self, figure: Figure) -> None:
        self.field, self.conductance, self.susceptance = figure.subplots(1, 3)
        self.field.set(xlim=(-0.3, 0.3), ylim=(-0.05, 1.1))
        self.field.set(xlabel="$z$ (wavelengths)", ylabel="shape $f$")
        for axes in (self.conductance, self.susceptance):
            axes.set(xscale="log", xlim=(6e-6, 0.4), xticks=[1e-5, 1e-3, 0.1])
            axes.set_xlabel("δ (wavelengths)")
            axes.minorticks_off()
        self.conductance.set(ylim=(0, 3), ylabel="$G$ (mS)")
        self.susceptance.set(ylim=(-100, 100), ylabel="$B$ (mS)")

    def draw(self, ramp: float, width: float) -> None:
        corners = np.array([-0.3, -0.25, ramp - 0.25, 0.25 - ramp, 0.25, 0.3])
        self.field.plot(corners, [0, 0, 1, 1, 0, 0], **_SOLID)
        self.field.set_title("The field")
        longer = self._ramps > ramp
        ramps = np.append(self._ramps[longer], ramp)
        y = 1e3 * np.append(_ramp_curve(width)[longer], ramp_admittance(ramp, width))
        for axes, name, part in ((self.conductance, "G", y.real), (self.susceptance, "B", y.imag)):
            axes.plot(ramps, part, marker="o", markevery=[-1], label=name, **_SOLID)
            axes.set_title(f"{name} = {part[-1]:#.3g} mS".replace("-", "\N{MINUS SIGN}"))

    def call(self, ramp: float, width: float) -> str:
        return (
            f"shape = lambda z: np.minimum(1, (0.25 - abs(z)) / {ramp})\n"
            f"sl.aperture_conductance(sl.ShapedSlot(0.25, 0.5, {width}, shape), 299_792_458)"
        )


@cache
def _ramp_curve(width: float) -> np.ndarray:
    return ramp_admittance(Ramps._ramps, width)


def _still(panel: Panel, **setting: Any) -> Figure:
    """One setting of a panel, for the reader who has no sliders."""
    figure = new_figure(*panel.size)
    panel.layout(figure)
    panel.draw(**setting)
    return figure


@picture(
    "The field with ramps too short to see. As the ramp shortens, the conductance levels off, "
    "while the susceptance falls along a straight line against the ramp's logarithm."
)
def steepest_ramp() -> Figure:
    """The end of the panel's road."""
    return _still(Ramps(), ramp=1e-5, width=0.05)


@picture(
    "A piece of the unrolled cylinder, with z upward and a phi to the right. The slot leans to "
    "the left of z by the angle tau. The direction s runs along it, and t across it."
)
def tilted_axes() -> Figure:
    """The directions of problem 4, seen from outside."""
    figure = new_figure(height=2.9)
    axes, tilt = figure.subplots(), np.radians(35)
    drawings.blank(axes, (-2.4, 2.4), (-1.15, 1.65))
    axes.fill([-2.4, 2.4, 2.4, -2.4], [-1.15, -1.15, 1.65, 1.65], color=METAL, linewidth=0)
    s, t = np.array([[-np.sin(tilt), np.cos(tilt)], [np.cos(tilt), np.sin(tilt)]])
    corners = [s + 0.17 * t, s - 0.17 * t, -s - 0.17 * t, 0.17 * t - s]
    axes.fill(*np.transpose(corners), facecolor=HIGHLIGHT, edgecolor=INK, linestyle="-")
    for name, tip, colour in (
        ("$z$", np.array([0, 1.3]), INK),
        (r"$a\phi$", np.array([1.7, 0]), INK),
        (r"$\hat s$", 1.5 * s, BLUE),
        (r"$\hat t$", 1.3 * t, BLUE),
    ):
        drawings.arrow(axes, (0, 0), tip, colour, width=2)
        drawings.label(axes, tip * (1 + 0.2 / np.hypot(*tip)), name, colour)
    turn = np.linspace(0, tilt, 20)
    axes.plot(-1.08 * np.sin(turn), 1.08 * np.cos(turn), color=INK, linewidth=1.2, linestyle="-")
    drawings.label(axes, (-0.38, 1.2), r"$\tau$")
    return figure


class Tilt(Panel):
    """The two polarisations of a tilted slot, around the horizon."""

    alt = (
        "Left: both components of the far field around the cylinder, as a polar plot in dB. "
        "Right: the path of the electric field's tip in front of the slot, at the side and "
        "behind. With no tilt there is only one component, and all three are level lines."
    )
    controls = {
        "tilt": Slider("tilt τ", 0, 90, 0, step=5, unit="degrees", marks=(45,)),
        "k0a": Slider("size k₀a", 1, 30, 3, step=0.05, log=True, marks=(10,)),
    }
    glossary = {
        "pattern": "at θ = 90°, in dB below the strongest total field; the slot faces φ = 0",
        "ellipses": "what the tip of E draws in one period, seen when you face the mast, and "
        "enlarged to fill the box",
        "cross": "the vertical component over the horizontal one",
    }
    size = (9.0, 3.4)
    _phi = np.radians(np.arange(361))
    _views = {0: "Front", 90: "Side", 180: "Behind"}
    _floor = -50

    def layout(self, figure: Figure) -> None:
        grid = figure.add_gridspec(1, 4, width_ratios=(1.7, 1, 1, 1))
        self.pattern = figure.add_subplot(grid[0], projection="polar")
        drawings.decibel_polar(self.pattern, self._floor)
        self.ellipses = [figure.add_subplot(grid[place]) for place in (1, 2, 3)]
        for axes, name in zip(self.ellipses, self._views.values(), strict=True):
            axes.set(xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), aspect="equal", xticks=[0], yticks=[0])
            axes.tick_params(labelbottom=False, labelleft=False, length=0)
            axes.spines[:].set(visible=True, color=GREY)
            axes.set_xlabel(name)
            drawings.name_readings(axes, "horizontal (relative)", "vertical (relative)")
        keys = [Line2D([], [], **style) for style in (_SOLID, _DASHED)]
        names = [r"$E_\phi$, horizontal", r"$E_\theta$, vertical"]
        figure.legend(keys, names, loc="upper right", ncols=2)

    def draw(self, tilt: int, k0a: float) -> None:
        slot = sl.ShapedSlot(k0a / _K0, _LENGTH, 0.05, tilt=np.radians(tilt))
        e_theta, e_phi = sl.far_field(slot, C0, np.pi / 2, self._phi)
        total = np.hypot(abs(e_theta), abs(e_phi))
        for field, style in ((e_phi, _SOLID), (e_theta, _DASHED)):
            level = np.maximum(abs(field) / total.max(), 10 ** (self._floor / 20))
            self.pattern.plot(self._phi, 20 * np.log10(level), **style)
        period = np.exp(1j * self._phi[::5])
        for axes, at in zip(self.ellipses, self._views, strict=True):
            right, up = (field[at] / total[at] * period for field in (e_phi, -e_theta))
            axes.plot(right.real, up.real, color=INK, linestyle="-")
            if tilt % 90:
                cross = round(20 * np.log10(abs(e_theta[at] / e_phi[at])))
                axes.set_title(f"cross {cross} dB".replace("-", "\N{MINUS SIGN}"))
            else:
                axes.set_title("vertical" if tilt else "horizontal")

    def call(self, tilt: int, k0a: float) -> str:
        return (
            f"slot = sl.ShapedSlot({k0a} / (2 * np.pi), 0.5, 0.05, tilt=np.radians({tilt}))\n"
            "sl.far_field(slot, 299_792_458, np.pi / 2, np.radians([0, 90, 180]))"
        )


@picture(
    "A slot tilted by 45 degrees on a thick mast. In front its two polarisations are equal, and "
    "the field is a leaning line. At the side it is a flatter ellipse, and behind it is level."
)
def around_the_mast() -> Figure:
    """The setting that the text names."""
    return _still(Tilt(), tilt=45, k0a=10)


@picture(
    "Left: the opening's conductance and susceptance, over the guide's admittance, from 8.2 to "
    "12.4 GHz. The conductance is a little below 1, and the susceptance about 0.4. Right: the "
    "share of the power that is reflected, which stays below a tenth."
)
def across_the_band(frequencies: np.ndarray, load: np.ndarray) -> Figure:
    """An open guide's ``load``, which is Y_ap/Y_0, and what it reflects."""
    figure = new_figure(height=3.2)
    left, right = figure.subplots(1, 2)
    left.plot(frequencies / 1e9, load.real, label="$G/Y_0$")
    left.plot(frequencies / 1e9, load.imag, label="$B/Y_0$")
    left.set(xlabel="frequency (GHz)", ylabel="$Y_{ap}/Y_0$", ylim=(0, 1))
    left.legend(loc="lower right", ncols=2)
    right.plot(frequencies / 1e9, 100 * abs((1 - load) / (1 + load)) ** 2)
    right.set(xlabel="frequency (GHz)", ylabel="power reflected (%)", ylim=(0, 10))
    return figure


def _around_bare_cylinder(k0a: float, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """H_z, when a wave of 1 A/m arrives from +x. Coordinates are in wavelengths."""
    k0_rho, phi = np.maximum(_K0 * np.hypot(x, y), k0a), np.arctan2(y, x)
    radii, place = np.unique(k0_rho, return_inverse=True)
    field = np.exp(1j * k0_rho * np.cos(phi))
    for n in range(int(k0a + 4 * k0a ** (1 / 3)) + 6):
        outgoing = -(1j**n) * jvp(n, k0a) / h2vp(n, k0a) * hankel2(n, radii)
        field += (2 if n else 1) * outgoing[place.reshape(phi.shape)] * np.cos(n * phi)
    return field


@picture(
    "Left: a plane wave arrives from the right at a bare cylinder, which reflects it and casts a "
    "shadow. Right: the field on the metal against the angle. It is nearly doubled in front and "
    "ripples behind, and the dots of the slot's transmitting pattern lie on the same curve."
)
def receiving(slot: sl.AxialSlot) -> Figure:
    """The wave on the bare cylinder, and the slot's far field, at a wavelength of 1 m."""
    figure = new_figure(height=3.5)
    left, right = figure.subplots(1, 2, width_ratios=(1, 1.1))
    a, axis = slot.radius, np.linspace(-3, 3, 121)
    plane = _around_bare_cylinder(_K0 * a, *np.meshgrid(axis, axis))
    waves.draw_map(left, plane, (-3, 3, -3, 3), limit=2)
    drawings.cross_section(left, a)
    drawings.arrow(left, (2.8, 2.5), (1.3, 2.5), width=3)
    left.set(xlabel="$x$ (m)", ylabel="$y$ (m)", title="$H_z/H_i$ at one instant")
    left.grid(False)
    figure.colorbar(ScalarMappable(Normalize(-2, 2), SIGNED_MAP), ax=left, ticks=[-2, 0, 2])

    degrees = np.arange(181)
    phi = np.radians(degrees)
    on_metal = abs(_around_bare_cylinder(_K0 * a, a * np.cos(phi), a * np.sin(phi)))
    sent = abs(sl.far_field(slot, C0, np.pi / 2, phi[::10]).e_phi)
    right.plot(degrees, on_metal, label="field on the metal")
    scaled = sent * on_metal[0] / sent[0]
    right.plot(degrees[::10], scaled, "o", color=INK, ms=6, label="slot's pattern, scaled")
    right.set(xlabel=r"$\phi$ (degrees)", ylabel="$|H_z/H_i|$", xticks=degrees[::45], ylim=(0, 2.1))
    right.set_yticks([0, 0.5, 1, 1.5, 2])
    right.legend(loc="lower left")
    return figure


_ENDLESS = "sum(sinc(n*alpha/2)^2*H2(n, k0*a)/H2p(n, k0*a), n)/(4*pi^2*j*a*eta0)"
endless_slot = exercises.formula(
    "admittance_per_length",
    slips={
        "Parseval's theorem gives the integral over φ a factor 2π.": _ENDLESS,
    },
)

_RING = "2*sinc(k0*w*cos(theta)/2)^2/(pi*eta0*{}*abs(H2(0, k0*a*sin(theta)))^2)"
ring_conductance = exercises.formula(
    _RING.format("sin(theta)"),
    kind="ring",
    slips={
        "The element of solid angle has a sin θ.": _RING.format("sin(theta)^2"),
        "The 1/sin θ in the field is squared too.": _RING.format("1"),
        "That is the power at 1 V, and G is twice that.": _RING.format("2*sin(theta)"),
        "The integral over φ gives 2π.": _RING.format("2*pi*sin(theta)"),
        "That is the limit on a very thick cylinder. Give q for any radius.": "k0*a/eta0",
        "Power goes as the square of the magnitude: use abs(…).": (
            _RING.format("sin(theta)").replace("abs", "")
        ),
    },
)

_SINUSOID = "V0*k0/(pi*a)*sinc(n*alpha/2)*(cos(kz*L/2) - cos(k0*L/2))/(k0^2 - kz^2)"
sinusoidal_spectrum = exercises.formula(
    "spectrum",
    shape="sinusoidal",
    slips={
        "V0 is the voltage at the centre: divide by sin(k0 L/2).": _SINUSOID,
        "Folding the integral onto z > 0 doubles it.": f"{_SINUSOID}/(2*sin(k0*L/2))",
    },
)

_TAIL = "sinc(n*alpha/2)^2/(pi^2*a*omega*mu0*kz)"
uniform_tail = exercises.formula(
    f"-j*{_TAIL}*sin(kz*L/2)^2",
    # So far out that a form which keeps k0 beside kz is right too.
    symbols={"kz": (1e7, 2e7), "krho": "-j*sqrt(kz^2 - k0^2)"},
    slips={
        "Evanescent waves are inductive: k_ρ is −j times a positive number.": (
            f"j*{_TAIL}*sin(kz*L/2)^2"
        ),
        "That is the term's mean, which we shall need. For now, keep the sin².": f"-j*{_TAIL}/2",
    },
)

_TILTED = "V0*L/a*sinc(({1})*w/2)*cos(({0})*L/2)/(pi^2 - (({0})*L)^2)"
tilted_spectrum = exercises.formula(
    "spectrum",
    tilt=True,
    slips={
        "That slot leans the other way. The kernel is exp(−jnφ) but exp(+j kz z).": _TILTED.format(
            "kz*cos(tau) - n/a*sin(tau)", "kz*sin(tau) + n/a*cos(tau)"
        ),
        "Around the cylinder the distance is aφ, so the wavenumber is n/a.": _TILTED.format(
            "kz*cos(tau) + n*sin(tau)", "kz*sin(tau) - n*cos(tau)"
        ),
    },
)

guide_reflection = exercises.formula(
    "(Y0 - Yap)/(Y0 + Yap)",
    slips={
        "That is the reflection of the current. A short must give −1.": "(Yap - Y0)/(Y0 + Yap)",
        "Y_ap belongs to the voltage V0, so use the line's Z0, and not Z_TE.": (
            "(1 - Z_TE*Yap)/(1 + Z_TE*Yap)"
        ),
    },
)


def _reflected(line_over_wave_impedance: float) -> float:
    k0, length = 2 * np.pi * 10e9 / C0, 22.86e-3
    line = line_over_wave_impedance * k0 * ETA0 / np.sqrt(k0**2 - (np.pi / length) ** 2)
    load = (1.770e-3 + 0.974e-3j) * line
    return abs((1 - load) / (1 + load))


guide_magnitude = exercises.number(
    _reflected(2 * 10.16 / 22.86),
    slips={
        "Use the line's Z0, and not Z_TE.": _reflected(1),
        "That is the share of the power, |Γ|².": _reflected(2 * 10.16 / 22.86) ** 2,
    },
    asks="the magnitude of Γ",
)

_ON_METAL = "-2*j/(pi*k0*a)*sum({}*exp(j*n*phi)/{}(n, k0*a), n)"
surface_field = exercises.formula(
    _ON_METAL.format("j^n", "H2p"),
    slips={
        "That wave travels toward φ. Ours comes from there.": _ON_METAL.format("j^(-n)", "H2p"),
        "On the metal it is the slope of H_z that vanishes.": _ON_METAL.format("j^n", "H2"),
        "That is the incident wave alone. Add the scattered one.": "exp(j*k0*a*cos(phi))",
    },
)


def _link_watts(in_front: bool = True) -> float:
    wavelength = C0 / 2.45e9
    gain = sl.directivity(sl.AxialSlot(0.05, wavelength / 2, 0.004), 2.45e9, np.pi / 2, [0, np.pi])
    return 0.1 * gain[0] * gain[0 if in_front else 1] * (wavelength / (4 * np.pi * 100)) ** 2


link_power = exercises.number(
    lambda: _link_watts(in_front=False),
    slips={"The receiving slot faces away.": _link_watts},
    asks="the power in watts",
    unit="W",
)
