"""Figures, panel and exercises of lesson 03, the far-field identity."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy.special import hankel2

import slotlib as sl
from slotlib.constants import C0
from slotlib.potentials import radial_wavenumber
from slotlib.teaching import drawings, exercises
from slotlib.teaching.controls import Slider
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, METAL, ORANGE, new_figure


@picture(
    "Left: the cylinder and an observer at r, theta, phi. Right: a side view with a fan of waves "
    "leaving the aperture, one for each kz; the one with kz = k0 cos theta points at the observer."
)
def geometry() -> Figure:
    """Spherical coordinates, and the wave that reaches the observer."""
    figure = new_figure()
    left, right = figure.subplots(1, 2)
    drawings.cylinder(left, "any", point="spherical")
    drawings.blank(right, (-0.5, 2.6), (-1.2, 1.4))
    right.axvspan(-0.35, 0, facecolor=METAL, edgecolor=GREY)
    right.fill([-0.08, 0, 0, -0.08], [-0.15, -0.15, 0.15, 0.15], fc=HIGHLIGHT, ec=INK, ls="-")
    for angle in np.radians([15, 35, 100, 120, 140, 160]):
        drawings.arrow(right, (0, 0), (np.sin(angle), np.cos(angle)), "#a8a8a8")
    toward = np.array([np.sin(np.pi / 3), np.cos(np.pi / 3)])
    right.plot(*np.outer(toward, [1, 2.1]), color=INK, linewidth=1.2, linestyle="--")
    right.plot(*2.1 * toward, "o", color=INK)
    right.plot([0, toward[0], toward[0]], [0, 0, toward[1]], color=BLUE, lw=1.5, linestyle=":")
    drawings.arrow(right, (0, 0), toward, BLUE, width=3)
    drawings.label(right, 2.1 * toward + (0, 0.18), "observer")
    drawings.label(right, (0.95, 0.25), r"$k_z = k_0\cos\theta$", BLUE, ha="left")
    drawings.label(right, (0.95, -0.02), r"$k_\rho = k_0\sin\theta$", BLUE, ha="left")
    drawings.label(right, (0.8, -0.85), "other $k_z$ go elsewhere", GREY, ha="left")
    return figure


def integrand(n: int, k0r: float, theta: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Real kz/k0, its steps, and the integrand for f = (k_rho/k0)^n over the identity's value."""
    rho, z = k0r * np.sin(theta), k0r * np.cos(theta)
    # Nodes even in the angle of the wave crowd toward the branch points, where they are needed.
    visible = -np.cos(np.linspace(0, np.pi, 1000 + int(4 * k0r)))
    beyond = np.cosh(np.linspace(0, np.arcsinh(25 / rho), 500)[1:])
    edges = np.concatenate([-beyond[::-1], visible, beyond])
    kz = (edges[1:] + edges[:-1]) / 2
    k_rho = radial_wavenumber(1.0, kz)
    identity = 2 * 1j ** (n + 1) * np.exp(-1j * k0r) / k0r * np.sin(theta) ** n
    values = k_rho**n * hankel2(n, k_rho * rho) * np.exp(-1j * kz * z)
    return kz, np.diff(edges), values / identity


def lifted_path(k0r: float, theta: float) -> tuple[np.ndarray, np.ndarray]:
    """Points kz/k0 and their steps, past the branch points and on until the waves have died."""
    lift = min(0.2, 2 / k0r)  # any higher, and exp(-j kz z) would grow large
    reach = 1 + 40 / (k0r * np.sin(theta))
    t, step = np.arange(-reach, reach, lift / 6), lift / 6
    return t + 1j * lift * np.tanh(2 * t), (1 + 2j * lift * (1 - np.tanh(2 * t) ** 2)) * step


def _lobes(kz: np.ndarray, values: np.ndarray, theta: float) -> np.ndarray:
    """The real part of the integrand, over its value at the stationary point."""
    return (values / np.interp(np.cos(theta), kz, values)).real


@picture(
    "The integrand against kz at two distances. It oscillates everywhere but for one broad lobe at "
    "kz = k0 cos theta, which is narrower at the greater distance. Beyond k0 it vanishes."
)
def stationary_point(theta: float, distances: Sequence[float]) -> Figure:
    """The integrand of order 0, near and far."""
    figure = new_figure()
    rows = figure.subplots(len(distances), sharex=True, squeeze=False)[:, 0]
    for axes, k0r in zip(rows, distances, strict=True):
        kz, _, values = integrand(0, k0r, theta)
        axes.plot(kz, _lobes(kz, values, theta), linewidth=1.5 if k0r < 100 else 1)
        axes.axvline(np.cos(theta), color=ORANGE, linestyle="--")
        axes.set(xlim=(-1.2, 1.45), ylim=(-1.9, 1.9), yticks=[-1, 0, 1])
        drawings.label(axes, (1.25, 1), f"$k_0 r = {k0r:g}$")
    drawings.label(rows[0], (np.cos(theta), 2.3), r"$k_0\cos\theta$", ORANGE)
    rows[-1].set_xlabel("$k_z / k_0$")
    figure.supylabel("integrand (real part, scaled)", size=14)
    return figure


@picture(
    "The identity's relative error against distance on logarithmic axes: three parallel straight "
    "lines of slope minus one, for the orders 1, 2 and 4 from the lowest to the highest."
)
def convergence(distances: np.ndarray, errors: Mapping[int, Sequence[float]]) -> Figure:
    """The identity's error for each order."""
    figure = new_figure()
    axes = figure.subplots()
    for n, error in errors.items():
        axes.loglog(distances, error, marker="o", label=f"$n = {n}$")
    axes.set(xlabel="distance $k_0 r$ (radians)", ylabel="relative error")
    axes.legend(loc="upper right")
    return figure


class StationaryPhase(Panel):
    """The integrand, and its running total."""

    alt = (
        "Left: the oscillating integrand with one broad lobe at the stationary point. Right: its "
        "running total, which spirals out of zero, sweeps across, and spirals in close to one."
    )
    controls = {
        "degrees": Slider("direction θ", 40, 140, 60, step=1, unit="degrees", marks=(90, 120)),
        "k0r": Slider("distance k₀r", 10, 500, 100, step=0.05, log=True, marks=(10, 30, 500)),
        "n": Slider("order n", 0, 3, 2, step=1, marks=(0, 1, 3)),
    }
    glossary = {
        "Dashed line": "the stationary point, kz = k₀ cos θ",
        "Thick curve": "the central lobe, and its share of the total",
        "Cross": "what the identity says",
        "Dot": "the exact integral, for f = (kρ / k₀)ⁿ",
    }

    def layout(self, figure: Figure) -> None:
        self.lobes, self.total = figure.subplots(1, 2, width_ratios=(3, 2))
        self.lobes.set(xlim=(-1.3, 1.3), ylim=(-2.5, 2.5), title="The integrand")
        self.lobes.set(xlabel="$k_z / k_0$", ylabel="real part (scaled)")
        self.total.set(xlim=(-0.5, 1.5), ylim=(-1, 1), aspect="equal", yticks=[-1, 0, 1])
        self.total.set(xlabel="running total, real part", ylabel="imaginary part")

    def draw(self, degrees: float, k0r: float, n: int) -> None:
        theta = np.radians(degrees)
        kz, steps, values = integrand(n, k0r, theta)
        lobes, total = _lobes(kz, values, theta), np.cumsum(values * steps)
        angle = np.arccos(np.clip(kz, -1, 1))
        central = (abs(kz) < 1) & (k0r * (1 - np.cos(angle - theta)) < np.pi / 2)
        self.lobes.axvline(np.cos(theta), color=ORANGE, linestyle="--", linewidth=1.5)
        for axes, x, y in ((self.lobes, kz, lobes), (self.total, total.real, total.imag)):
            axes.plot(x, y, color=BLUE, linestyle="-", linewidth=0.8)
            axes.plot(x[central], y[central], color=ORANGE, linestyle="-", linewidth=4)
        self.total.plot(1, 0, "x", color=INK, markersize=14, markeredgewidth=2)
        self.total.plot(total[-1].real, total[-1].imag, "o", color=INK)
        self.total.set_title(f"Off by {100 * abs(total[-1] - 1):.1f} %")

    def call(self, degrees: float, k0r: float, n: int) -> str:
        return (
            "# The exact field of a slot here, and the identity's, at a wavelength of 1 m:\n"
            f"theta, r = np.radians({degrees}), {k0r} / (2 * np.pi)\n"
            "slot, f = sl.AxialSlot(radius=0.25, length=0.5, width=0.05), 299_792_458\n"
            "exact = sl.near_field(slot, f, r * np.sin(theta), 0, r * np.cos(theta)).e_phi\n"
            "far = sl.far_field(slot, f, theta, 0).e_phi * np.exp(-2j * np.pi * r) / r"
        )


@picture(
    "The field times distance against phi, in the plane of the slot's centre, at three distances. "
    "The farther the circle, the closer its curve lies to the far-field pattern."
)
def forming(slot: sl.AxialSlot, frequency: float, distances: Sequence[float]) -> Figure:
    """The exact field on circles in the plane z = 0, whose radii are given in wavelengths."""
    figure = new_figure()
    axes = figure.subplots()
    degrees = np.linspace(0, 180, 181)
    phi = np.radians(degrees)
    far = sl.far_field(slot, frequency, np.pi / 2, phi).e_phi
    axes.plot(degrees, abs(far), color=HIGHLIGHT, linewidth=9, linestyle="-", label="far field")
    for wavelengths in distances:
        r = wavelengths * C0 / frequency
        near = sl.near_field(slot, frequency, r, phi, 0).e_phi
        axes.plot(degrees, r * abs(near), linewidth=2, label=rf"$r = {wavelengths:g}\,\lambda$")
    axes.set(xlim=(0, 180), ylim=(0, None), xticks=np.arange(0, 181, 30))
    axes.set(xlabel=r"$\phi$ (degrees from the slot)", ylabel=r"$r\,|E_\phi|$ (V)")
    axes.legend(loc="upper right")
    return figure


_K0 = 2 * np.pi * 3e9 / C0
heard_wavenumber = exercises.number(
    -_K0 / 2,
    slips={
        "That is kρ. The angle θ is measured from the axis.": _K0 * np.sin(np.radians(120)),
        "The cosine takes radians.": _K0 * np.cos(120),
    },
    asks="kz in rad/m",
    unit="rad/m",
)

derive_stationary_phase = exercises.formula(
    "sqrt(2*pi/(j*x)) * exp(j*x)",
    symbols={"x": (5, 50)},
    slips={
        "This parabola opens downward, so take the conjugate of Fresnel's integral.": (
            "sqrt(2*pi*j/x) * exp(j*x)"
        ),
        "Keep the phase at the stationary point as well.": "sqrt(2*pi/(j*x))",
    },
)

derive_gap_field = exercises.formula(
    "e_theta",
    kind="ring",
    slips={
        "That is for a gap of no width. Its integral over z gives a sinc.": (
            "-j*V0 / (pi*sin(theta)*H2(0, k0*a*sin(theta)))"
        ),
        "The Hankel function's argument is kρ a, and kρ = k₀ sin θ.": (
            "-j*V0*sinc(kz*w/2) / (pi*sin(theta)*H2(0, k0*a))"
        ),
        "The field is the same all the way round. Which order is that?": (
            "-j*V0*sinc(kz*w/2) / (pi*sin(theta)*H2(n, krho*a))"
        ),
    },
)

# Saved copies of earlier editions of the notebook call this, and `ring_gap`.
through_potentials = exercises.quantity(
    "e_phi", slot=sl.AxialSlot(radius=0.5, length=0.5, width=0.12), frequency=C0
)


def _ring_gap(theta: float, k0a: float) -> complex:
    return -1j / (np.pi * np.sin(theta) * hankel2(0, k0a * np.sin(theta)))


ring_gap = exercises.function(
    _ring_gap,
    [(np.pi / 2, 1.0), (0.4, 1.0), (2.0, 5.0)],
    slips={
        "A factor 1/sin θ is missing.": lambda theta, k0a: np.sin(theta) * _ring_gap(theta, k0a),
        "The Hankel function's argument is k₀a sin θ.": (
            lambda theta, k0a: _ring_gap(np.pi / 2, k0a) / np.sin(theta)
        ),
    },
)


def _long_enough(wavelengths: float) -> tuple[bool, str]:
    if not 1 <= wavelengths <= 10_000:
        return False, f"Give a distance from 1 to 10000 wavelengths, not {wavelengths:g}."
    _, steps, values = integrand(6, 2 * np.pi * wavelengths, np.pi / 2)
    error = round(abs(np.sum(values * steps) - 1), 4)
    report = f"At {wavelengths:.4g} wavelengths the identity is off by {100 * error:.2f} %."
    if error < 0.018:
        return False, f"{report} A shorter range will do."
    return error <= 0.02, report


range_length = exercises.design(_long_enough, asks=["the distance in wavelengths"], unit="λ")
