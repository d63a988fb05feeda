"""Figures, panel and exercises of lesson 02, the TM and TE potentials."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Ellipse
from scipy.optimize import newton
from scipy.special import h2vp, hankel2

from slotlib.constants import ETA0
from slotlib.potentials import radial_wavenumber
from slotlib.teaching import drawings, exercises, waves
from slotlib.teaching.controls import Clock, Slider
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, METAL, ORANGE, PURPLE, new_figure


@picture(
    "The cylinder with an aperture field, and a flow chart: the spectrum of Ez sets the TM "
    "amplitudes f, the spectra of Ez and Ephi set the TE amplitudes g, and both give E and H."
)
def plan() -> Figure:
    """From the aperture's spectrum to the fields outside."""
    figure = new_figure()
    left, right = figure.subplots(1, 2, width_ratios=(1, 2))
    drawings.cylinder(left, "any")
    drawings.blank(right, (-0.8, 8.1), (-2.4, 2.6))
    boxes = {
        (0, 1): (r"$\bar E_z$", HIGHLIGHT),
        (0, -1): (r"$\bar E_\phi$", HIGHLIGHT),
        (3.5, 1): ("TM: $f_n$, $A_z$", METAL),
        (3.5, -1): ("TE: $g_n$, $F_z$", METAL),
        (7.2, 0): (r"$\mathbf{E}$, $\mathbf{H}$", "white"),
    }
    for centre, (text, colour) in boxes.items():
        box = {"boxstyle": "round,pad=0.5", "facecolor": colour, "edgecolor": INK}
        drawings.label(right, centre, text, bbox=box, size=16)
    for side in (1, -1):
        drawings.arrow(right, (0.6, side), (2.1, side), width=2)
        drawings.arrow(right, (4.9, 0.9 * side), (6.4, 0.25 * side), width=2)
    drawings.arrow(right, (0.6, 0.65), (2.1, -0.65), width=2)
    for x, text in ((0, "spectrum"), (3.5, "potentials"), (7.2, "fields")):
        drawings.label(right, (x, 2.1), text, GREY)
    return figure


def poles(k0a: float, orders: tuple[int, ...] = (2, 3, 4)) -> np.ndarray:
    """kz/k0 at the zero of H_n'(k_rho a) that lies nearest to k_rho a = n, for each order."""
    zeros = [newton(partial(h2vp, n), n - 0.6 + 1j) for n in orders]
    return np.sqrt(1 - (np.array(zeros) / k0a) ** 2)


@picture(
    "The complex kz plane. From plus k0 a cut runs just below the real axis and turns down the "
    "imaginary axis; from minus k0 its mirror image turns up. The path slips between them, below "
    "minus k0 and above plus k0. Crosses beyond each cut mark poles."
)
def path() -> Figure:
    """The path of the integral over kz, with the cuts of the rule Im k_rho <= 0."""
    figure = new_figure(height=3.6)
    axes = figure.subplots()
    drawings.blank(axes, (-2.3, 2.4), (-0.9, 0.95))
    drawings.arrow(axes, (-2.25, 0), (2.3, 0), GREY)
    drawings.arrow(axes, (0, -0.88), (0, 0.92), GREY)
    drawings.label(axes, (2.2, -0.14), "Re $k_z$")
    drawings.label(axes, (0.24, 0.85), "Im $k_z$")
    lossy_k0 = 1 - 0.03j
    cut = np.sqrt(lossy_k0**2 - np.linspace(0, 1.32, 400) ** 2)  # where k_rho is real
    for side, name in ((1, "$+k_0$"), (-1, "$-k_0$")):
        axes.plot(side * cut.real, side * cut.imag, color=ORANGE, linestyle="--", linewidth=3)
        axes.plot(side * lossy_k0.real, side * lossy_k0.imag, "o", color=INK, markersize=9)
        pole = side * poles(np.pi)
        axes.plot(pole.real, pole.imag, "x", color=PURPLE, markersize=9, markeredgewidth=2.5)
        drawings.label(axes, (side * 1.2, -side * 0.14), name)
    drawings.label(axes, (0.22, -0.6), "cut", ORANGE)
    drawings.label(axes, (0.8, -0.55), "poles, behind the cut", PURPLE, ha="left")
    x = np.linspace(-2.2, 2.1, 400)
    y = 0.2 * np.sign(x) * np.exp(-(((abs(x) - 1) / 0.25) ** 2))
    axes.plot(x, y, color=BLUE, linewidth=3, linestyle="-")
    for at in (35, 235, 370):
        drawings.arrow(axes, (x[at - 4], y[at - 4]), (x[at + 4], y[at + 4]), BLUE, width=3)
    drawings.label(axes, (1, 0.33), "path", BLUE)
    drawings.label(axes, (0.42, 0.27), "travels:\n" + r"$k_\rho > 0$")
    for place in (-1.8, 1.8):
        drawings.label(axes, (place, 0.35), "clings:\n" + r"$k_\rho = -j|k_\rho|$")
    return figure


@picture(
    "Left: the aperture's Ez, a smooth bump around phi = 0. Right: the Ephi of the TM waves and "
    "that of the TE waves, which are equal and opposite, and their sum, which is zero."
)
def cancellation(phi: np.ndarray, e_z: np.ndarray, tm: np.ndarray, te: np.ndarray) -> Figure:
    """The two families' shares of E_phi, which is in quadrature with E_z."""
    figure = new_figure()
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    degrees = np.degrees(phi)
    left.plot(degrees, e_z.real, color=INK)
    left.set(xlabel=r"$\phi$ (degrees)", ylabel="field (V/m)", title="$E_z$ on the surface")
    right.plot(degrees, tm.imag, label="TM")
    right.plot(degrees, te.imag, label="TE")
    right.plot(degrees, (tm + te).imag, color=INK, linestyle=":", label="sum")
    right.set(xlabel=r"$\phi$ (degrees)", title=r"$E_\phi / j$ on the surface")
    right.set(xlim=(-90, 90), xticks=[-60, -30, 0, 30, 60])
    right.legend(loc="upper right")
    return figure


@picture(
    "The magnitude of Ephi against phi at three heights above a slot. The lower the height, the "
    "closer the curve comes to the rectangle of the aperture field."
)
def boundary(phi: np.ndarray, wanted: np.ndarray, fields: Mapping[float, np.ndarray]) -> Figure:
    """The field at several gaps above the surface, over the aperture's own."""
    figure = new_figure()
    axes = figure.subplots()
    degrees = np.degrees(phi)
    axes.fill_between(degrees, abs(wanted), step="mid", color=HIGHLIGHT, lw=0, label="the aperture")
    for gap, field in sorted(fields.items()):
        axes.plot(degrees, abs(field), label=rf"$\rho - a = {gap:g}\,\lambda$")
    axes.set(xlabel=r"$\phi$ (degrees)", ylabel=r"$|E_\phi|$ at $z = 0$ (V/m)")
    axes.set_xlim(degrees[0], degrees[-1])
    axes.legend(loc="upper right")
    return figure


def radial_factor(n: Any, kz_over_k0: Any, k0a: float, k0rho: Any) -> np.ndarray:
    """H_n(k_rho rho) / H_n(k_rho a), with its limit (a / rho)^|n| where k_rho is zero."""
    k_rho = radial_wavenumber(1.0, kz_over_k0)
    grazing = abs(k_rho) < 1e-6
    k_rho = np.where(grazing, 1, k_rho)
    ratio = hankel2(n, k_rho * k0rho) / hankel2(n, k_rho * k0a)
    return np.where(grazing, (k0a / k0rho) ** abs(n), ratio)


class OneWave(Panel):
    """A snapshot of one cylindrical wave."""

    alt = (
        "One cylindrical wave seen from above as a spiral, with a dashed circle inside the metal; "
        "seen from the side as slanted crests; and its amplitude falling slowly with distance."
    )
    controls = {
        "n": Slider("order n", 0, 12, 3, step=1, marks=(0, 6, 9, 12)),
        "kz": Slider("kz / k₀", 0, 1.5, 0.5, step=0.05, marks=(0, 0.9, 1, 1.25)),
        "radius": Slider("radius a", 0.3, 1, 0.8, step=0.05, unit="λ"),
        "time": Clock(),
    }
    glossary = {
        "n": "periods around the cylinder",
        "kz / k₀": "periods along it in one wavelength λ",
        "Red, blue": "crests and troughs",
        "Dashed circle": "the radius n / kρ",
        "Dotted line": "free spreading, 1 / √ρ",
    }
    size = (9.0, 3.4)
    _REACH = 2.5  # wavelengths

    def layout(self, figure: Figure) -> None:
        self.above, self.side, self.decay = figure.subplots(1, 3, width_ratios=(1, 1, 0.9))
        span, ticks = (-self._REACH, self._REACH), [-2, 0, 2]
        for axes, vertical, title in ((self.above, "y", "From above"), (self.side, "z", "Side on")):
            axes.set(xlim=span, ylim=span, xticks=ticks, yticks=ticks, aspect="equal", title=title)
            axes.set(xlabel=r"$x$ ($\lambda$)", ylabel=rf"${vertical}$ ($\lambda$)")
            axes.grid(False)
        self.decay.set(xlim=(0, self._REACH), ylim=(-60, 3), yticks=[-60, -40, -20, 0])
        self.decay.set(xlabel=r"$\rho$ ($\lambda$)", ylabel="amplitude (dB)")
        self.decay.plot([], color=GREY, linestyle=":", label="1 / √ρ")
        self.decay.legend(loc="lower left")
        self._x = np.linspace(*span, 150)
        plane = self._x + 1j * self._x[:, None]
        self._rho, self._phi = abs(plane), np.angle(plane)

    def draw(self, n: int, kz: float, radius: float, time: float) -> None:
        rho = np.geomspace(radius, 1.42 * self._REACH, 160)
        radial = radial_factor(n, kz, 2 * np.pi * radius, 2 * np.pi * rho)
        radial = radial * np.exp(1j * np.radians(time))
        x = self._x
        above = np.interp(self._rho, rho, radial) * np.exp(1j * n * self._phi)
        side = np.interp(abs(x), rho, radial) * np.sign(x) ** n
        side = side * np.exp(-2j * np.pi * kz * x[:, None])
        for axes, wave in ((self.above, above), (self.side, side)):
            waves.draw_map(axes, wave, (x[0], x[-1], x[0], x[-1]))
        drawings.cross_section(self.above, radius)
        self.side.axvspan(-radius, radius, facecolor=METAL, edgecolor=INK, linewidth=1.5)

        turning = n / (2 * np.pi * np.sqrt(1 - kz**2)) if kz < 1 else np.inf
        if 0 < turning < np.inf:
            self.above.add_artist(Circle((0, 0), turning, fill=False, ls="--", lw=1.5, zorder=3))
        self.decay.plot(rho, 10 * np.log10(radius / rho), color=GREY, linestyle=":")
        self.decay.plot(rho, 20 * np.log10(abs(radial)), color=BLUE, linestyle="-")
        verdict = "Radiates" if turning <= radius else "Leaks a little" if kz < 1 else "Clings"
        self.decay.set_title("Grazes" if kz == 1 else verdict)

    def call(self, n: int, kz: float, radius: float, time: float) -> str:
        return (
            "# How much of this wave a slot launches, at a wavelength of 1 m:\n"
            f"slot = sl.CircumferentialSlot(radius={radius}, length=0.5, width=0.05)\n"
            f"f, g = sl.potential_coefficients(slot, 299_792_458, n={n}, kz={kz} * 2 * np.pi)"
        )


@picture(
    "A map over the order n and kz of how much of each wave reaches a distant observer. It is dark "
    "inside an ellipse that reaches to n = k0 a and kz = k0, and fades to nothing outside."
)
def escaping(k0a: float) -> Figure:
    """Each wave's amplitude a hundred radii out, over what free spreading would leave of it."""
    figure = new_figure()
    axes = figure.subplots()
    last = int(2 * k0a)
    n, kz = np.arange(-last, last + 1), (np.arange(-150, 150)[:, None] + 0.5) / 100
    left = np.zeros((kz.size, n.size))
    visible = abs(kz[:, 0]) < 1  # a hundred radii out, the clinging waves underflow
    left[visible] = 10 * abs(radial_factor(n, kz[visible], k0a, 100 * k0a))
    extent = (-last - 0.5, last + 0.5, -1.5, 1.5)
    decibels = 20 * np.log10(np.maximum(left, 1e-3))
    image = axes.imshow(
        decibels, extent=extent, aspect="auto", vmin=-60, vmax=0, interpolation="nearest"
    )
    axes.add_patch(Ellipse((0, 0), 2 * k0a, 2, fill=False, ec="white", linestyle="--", lw=2))
    drawings.label(axes, (0, 0), "radiates", "white")
    drawings.label(axes, (0, 1.25), "clings")
    drawings.label(axes, (1.22 * k0a, 0), "leaks", "white", rotation=90)
    axes.set(xlabel="order $n$", ylabel="$k_z / k_0$", title=f"$k_0 a = {k0a:g}$")
    axes.grid(False)
    figure.colorbar(image, label="far away, relative to\nfree spreading (dB)")
    return figure


decay_distance = exercises.number(
    1 / (2 * np.pi * 0.75),
    slips={
        "That is k₀ times the distance. One wavelength is 2π/k₀.": 1 / 0.75,
        "The decay is set by kρ, not by kz.": 1 / (2 * np.pi * 1.25),
        "Take the square root of kz² − k₀².": 1 / (2 * np.pi * 0.75**2),
    },
    asks="the distance in wavelengths",
    unit="λ",
)

pure_tm = exercises.number(
    2 * 0.6 / (3 * 0.64),
    slips={"The denominator has kρ squared.": 2 * 0.6 / (3 * 0.8), "That is upside down.": 1.6},
    asks="the ratio",
)


derive_wave_admittance = exercises.formula(
    "krho*H2(n, krho*a) / (j*omega*mu0*H2p(n, krho*a))",
    slips={
        "That is the impedance: turn it over.": "j*omega*mu0*H2p(n, krho*a) / (krho*H2(n, krho*a))",
        "Mind the j: 1/j is −j.": "j*krho*H2(n, krho*a) / (omega*mu0*H2p(n, krho*a))",
        "The prime belongs below: it comes with g_n, and H_z has no derivative along ρ.": (
            "krho*H2p(n, krho*a) / (j*omega*mu0*H2(n, krho*a))"
        ),
    },
)


# Saved copies of earlier editions of the notebook call `wave_admittance`.
def _wave_admittance(
    n: int, kz: float, k0: float, a: float, root: Callable[..., Any] = radial_wavenumber
) -> complex:
    k_rho = root(k0, kz)
    return k_rho * hankel2(n, k_rho * a) / (1j * k0 * ETA0 * h2vp(n, k_rho * a))


wave_admittance = exercises.function(
    _wave_admittance,
    [(0, 0.0, 6.0, 0.5), (2, 3.0, 6.0, 0.5), (-3, 20.0, 60.0, 0.1), (1, 9.0, 6.0, 0.5)],
    slips={
        "For |kz| > k₀ you have the root that grows. Use k_rho_of.": partial(
            _wave_admittance, root=lambda k0, kz: np.sqrt(k0**2 - kz**2 + 0j)
        ),
        "That is the impedance: turn it over.": lambda *given: 1 / _wave_admittance(*given),
    },
)


def _quiet_enough(n: float) -> tuple[bool, str]:
    if n not in range(101):
        return False, f"The order must be a whole number from 0 to 100, not {n:g}."
    lower, drop = -20 * np.log10(abs(radial_factor(np.array([n - 1, n]), 0, 3, 6)))
    report = f"Order {n:g} is {drop:.1f} dB down at twice the radius."
    if lower >= 40:
        return False, f"{report} A lower order will do."
    return drop >= 40, report


quiet_order = exercises.design(_quiet_enough, asks=["the order"])
