"""Figures, panels and exercises of lesson 05, the aperture admittance."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

import slotlib as sl
from slotlib.admittance import admittance_by_order, admittance_terms
from slotlib.constants import C0
from slotlib.teaching import drawings, exercises
from slotlib.teaching.controls import Slider
from slotlib.teaching.lessons import summing
from slotlib.teaching.lessons.summing import ON_A_PIPE, WIFI, plot_parts
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, ORANGE, SIGNED_MAP, new_figure

# Saved copies of the lesson from release 0.1.0 look for these here.
overflow, lifted, tail, sweep = summing.overflow, summing.lifted, summing.tail, summing.sweep
whole_admittance = summing.whole_admittance

# The panels work at the frequency C0, where the wavelength is 1 m.
_K0 = 2 * np.pi
_WIRE: dict[str, Any] = {"color": INK, "linewidth": 2, "linestyle": "-"}


@picture(
    "Left: the cylinder from above, with waves leaving the slot and a cloud of stored energy next "
    "to it. Right: the same as a circuit, with the voltage V0 across a conductance G and a "
    "susceptance B in parallel, and the current I flowing in."
)
def one_port() -> Figure:
    """All of the space outside, and the circuit that stands for it."""
    figure = new_figure(height=3.1)
    outside, circuit = figure.subplots(1, 2)
    drawings.blank(outside, (-1.1, 3.7), (-1.55, 1.55))
    turn = np.linspace(-np.pi, np.pi, 100)
    outside.fill(1 + 0.55 * np.cos(turn), 0.55 * np.sin(turn), color=HIGHLIGHT, linewidth=0)
    drawings.cross_section(outside, 1)
    outside.plot([1, 1], [-0.12, 0.12], color=ORANGE, linewidth=5, linestyle="-")
    for reach in (1.0, 1.35, 1.7):
        arc = 1 + reach * np.exp(1j * turn / 4)
        outside.plot(arc.real, arc.imag, color=BLUE, linewidth=1.5, linestyle="-")
    drawings.arrow(outside, (1.7, 0), (3.3, 0), BLUE, width=2.5)
    drawings.label(outside, (3.25, 0.7), "radiated", BLUE)
    drawings.label(outside, (1.3, -1.45), "stored")
    drawings.arrow(outside, (1.3, -1.25), (1.22, -0.35))
    drawings.label(outside, (0.65, 0), "$V_0$")

    drawings.blank(circuit, (-0.9, 3.9), (-1.55, 1.55))
    circuit.plot([0, 3, 3, 0], [1, 1, -1, -1], **_WIRE)
    circuit.plot([1.7, 1.7], [-1, 1], **_WIRE)
    circuit.plot([0, 0], [-1, 1], "o", color=INK, markerfacecolor="white", markersize=8)
    for x, name, fill in ((1.7, "$G$", "white"), (3, "$jB$", HIGHLIGHT)):
        circuit.add_patch(Rectangle((x - 0.3, -0.5), 0.6, 1, fc=fill, ec=INK, lw=2, zorder=2.5))
        drawings.label(circuit, (x, 0), name)
    for y, text in ((0.65, "+"), (0, "$V_0$"), (-0.65, "−")):
        drawings.label(circuit, (0, y), text)
    drawings.arrow(circuit, (0.4, 1), (1.1, 1), width=2)
    drawings.label(circuit, (0.8, 1.3), "$I_{ap}$")
    drawings.label(circuit, (2.1, -1.4), "$Y_{ap} = G + jB$")
    return figure


_SPAN = 3  # the maps reach this many times k0, both along and around
_RANGE_DB = 40


def term_map(slot: sl.AxialSlot) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return orders, wavenumbers (a column) and the terms of Y_ap, at a wavelength of 1 m."""
    last = int(_SPAN * _K0 * slot.radius + 0.5)
    n, kz = np.arange(-last, last + 1), _K0 * _SPAN * (np.arange(-90, 90)[:, None] + 0.5) / 90
    return n, kz, admittance_terms(slot, C0, n, kz)


class Spectrum(Panel):
    """Where in the spectrum the conductance and the susceptance come from."""

    alt = (
        "Two maps over the order and the axial wavenumber. The conductance comes from near a disc "
        "at the centre. The susceptance is positive in a level band on both sides of the disc, "
        "and negative above and below that band."
    )
    controls = {
        "length": Slider(
            "slot length L",
            0.1,
            1.5,
            0.5,
            step=0.01,
            unit="wavelengths",
            marks=(0.2, 0.46, 0.47, 1.0),
        ),
        "k0a": Slider("cylinder size k₀a", 1, 30, 12, step=1),
    }
    glossary = {
        "shade": "the size of each term, from 40 dB below the largest (white) up",
        "sign": "red is positive, and blue (marked −) is negative",
        "circle": "waves inside it are longer than λ on the surface",
        "slot": "0.02 λ wide",
    }
    size = (9.0, 4.0)

    def layout(self, figure: Figure) -> None:
        self.maps = figure.subplots(1, 2, sharey=True)
        for axes in self.maps:
            axes.set(xlim=(-_SPAN, _SPAN), ylim=(-_SPAN, _SPAN), aspect="equal")
            axes.set(xlabel="$n / k_0 a$", xticks=[-2, -1, 0, 1, 2], yticks=[-2, -1, 0, 1, 2])
            axes.grid(False)
        self.maps[0].set_ylabel("$k_z / k_0$")
        bar = figure.colorbar(ScalarMappable(Normalize(-1, 1), SIGNED_MAP), ax=self.maps)
        bar.set_ticks([-1, 0, 1], labels=["− inductive", "0", "+ capacitive"])

    def draw(self, length: float, k0a: int) -> None:
        slot = sl.AxialSlot(k0a / _K0, length, 0.02)
        n, _, terms = term_map(slot)
        total, edge = 1e3 * sl.aperture_admittance(slot, C0), (n[-1] + 0.5) / k0a
        circle = np.exp(2j * np.pi * np.linspace(0, 1, 80))
        style = {"cmap": SIGNED_MAP, "vmin": -1, "vmax": 1, "interpolation": "nearest"}
        for axes, part in zip(self.maps, (terms.real, terms.imag), strict=True):
            decibels = 20 * np.log10(np.maximum(abs(part) / abs(terms).max(), 1e-9))
            shade = np.sign(part) * np.maximum(1 + decibels / _RANGE_DB, 0)
            axes.imshow(shade, extent=(-edge, edge, -_SPAN, _SPAN), **style)
            axes.plot(circle.real, circle.imag, color=INK, linewidth=1.2, linestyle="--")
        badge = {"boxstyle": "circle,pad=0.1", "facecolor": "white", "edgecolor": "none"}
        for point, sign in (((0, 1.5), "−"), ((0, -1.5), "−"), ((2, 0), "+"), ((-2, 0), "+")):
            drawings.label(self.maps[1], point, sign, bbox=badge)
        self.maps[0].set_title(f"Real part: G = {total.real:.3f} mS")
        self.maps[1].set_title(f"Imaginary part: B = {total.imag:.3f} mS".replace("-", "−"))

    def call(self, length: float, k0a: int) -> str:
        return (
            f"slot = sl.AxialSlot({k0a} / (2 * np.pi), {length}, 0.02)\n"
            "sl.aperture_admittance(slot, 299_792_458)"
        )


_MOST_ORDERS = 600


@lru_cache(maxsize=100)
def _orders_without_width(k0a: float) -> np.ndarray:
    """What each order adds, less the sinc squared, which alone depends on the width."""
    thin = sl.AxialSlot(k0a / _K0, 0.6, 1e-4)
    parts = admittance_by_order(thin, C0, _MOST_ORDERS)
    return parts / _width_factor(thin)


def _width_factor(slot: sl.AxialSlot) -> np.ndarray:
    return np.sinc(np.arange(_MOST_ORDERS + 1) * slot.width / slot.radius / (2 * np.pi)) ** 2


def partial_sums(k0a: float, width: float) -> tuple[np.ndarray, complex]:
    """Return a slot's sums up to each order, and its whole admittance, in mS."""
    slot = sl.AxialSlot(k0a / _K0, 0.6, width)
    sums = np.cumsum(_orders_without_width(k0a) * _width_factor(slot))
    return 1e3 * sums, 1e3 * sl.aperture_admittance(slot, C0)


class Convergence(Panel):
    """The sum over n, stopped early."""

    alt = (
        "Conductance and susceptance against the highest order kept, on a logarithmic axis. G "
        "reaches its final value just past k0 a. B has the wrong sign at first, and by order 30 "
        "it has not come half of the way to its final value."
    )
    controls = {
        "orders": Slider(
            "highest order N", 2, _MOST_ORDERS, 30, step=0.05, log=True, marks=(60, 200)
        ),
        "width": Slider(
            "slot width w", 0.005, 0.1, 0.01, step=0.005, unit="wavelengths", marks=(0.05,)
        ),
        "k0a": Slider("cylinder size k₀a", 1.0, 15.0, 12.6, step=0.2),
    }
    glossary = {
        "N": "the sum keeps the orders from −N to N; each integral over kz is exact",
        "thin lines": "the values with all orders",
        "slot": "0.6 λ long",
    }

    def layout(self, figure: Figure) -> None:
        self.axes = figure.subplots()
        self.axes.set(xscale="log", xlim=(1, 1000), ylim=(-0.4, 3.5))
        self.axes.set(xlabel="highest order $N$", ylabel="admittance (mS)")
        self.axes.set_xticks([1, 10, 100, 1000], ["1", "10", "100", "1000"])
        self.axes.plot([], color=BLUE, linestyle="-", label="G")
        self.axes.plot([], color=ORANGE, linestyle="--", label="B")
        self.axes.plot([], color=GREY, linestyle="-", linewidth=0.8, label="with all orders")
        self.axes.legend(loc="lower right")

    def draw(self, orders: float, width: float, k0a: float) -> None:
        sums, total = partial_sums(k0a, width)
        last = round(orders)
        kept = np.arange(1, last + 1)
        for part, color, dash in ((np.real, BLUE, "-"), (np.imag, ORANGE, "--")):
            self.axes.plot(kept, part(sums[kept]), color=color, linestyle=dash)
            self.axes.plot([1, 1000], 2 * [part(total)], color=color, linestyle="-", linewidth=0.8)
        for order, name, height in ((k0a, " k₀a", 3.3), (k0a / _K0 / width, " a/w", 3.0)):
            if order <= last:  # a landmark seen ahead would answer the lesson's question
                self.axes.plot([order, order], [-0.4, 3.5], color=INK, linestyle=":", linewidth=1.5)
                drawings.label(self.axes, (order, height), name, ha="left")
        off = 100 * abs(1 - sums[last].imag / total.imag)
        self.axes.set_title(f"With N = {last}, B is {off:.1f} % off")

    def call(self, orders: float, width: float, k0a: float) -> str:
        return (
            "from slotlib.admittance import admittance_by_order\n"
            f"slot = sl.AxialSlot({k0a} / (2 * np.pi), 0.6, {width:.3g})\n"
            f"np.cumsum(admittance_by_order(slot, 299_792_458, {round(orders)}))"
        )


@picture(
    "Conductance and susceptance of a thin half-wave slot as the cylinder grows from a wire to a "
    "wall. Both level off at Booker's values for a flat sheet. On the thinnest cylinder both are "
    "half of those values."
)
def wire_to_wall(planar: complex) -> Figure:
    """A thin half-wave slot on cylinders of every size, and the ``planar`` limit."""
    figure = new_figure(height=3.2)
    axes = figure.subplots()
    k0a = np.geomspace(0.0101, 100, 45)
    admittance = [sl.aperture_admittance(sl.AxialSlot(x / _K0, 0.5, 2e-4), C0) for x in k0a]
    plot_parts(axes, k0a, np.array(admittance))
    for part, name in ((planar.real, "flat sheet"), (planar.imag, None)):
        axes.axhline(1e3 * part, color=INK, linestyle=":", linewidth=1.5, label=name)
    axes.set(xscale="log", xlim=(0.01, 100), ylim=(0, 1.15), xlabel="cylinder size $k_0 a$")
    axes.legend(loc="lower right", ncols=3)
    return figure


_Y_AP = 0.8512e-3 + 0.5609e-3j
power_from_voltage = exercises.number(
    _Y_AP.real * 10**2 / 2,
    slips={
        "The voltage is a peak value, so the power has a factor of one half.": _Y_AP.real * 10**2,
        "Only the conductance takes power: use G, not |Y|.": abs(_Y_AP) * 10**2 / 2,
        "That is the complex power. Take its real part.": _Y_AP.conjugate() * 10**2 / 2,
        "That is in milliwatts.": 1e3 * _Y_AP.real * 10**2 / 2,
    },
    asks="the power in watts",
    unit="W",
)


_PER_SPECTRUM = "a/(j*omega*mu0) * krho*H2(n, krho*a)/H2p(n, krho*a) * (L/a*sinc(n*alpha/2))^2"
triangle_term = exercises.formula(
    f"{_PER_SPECTRUM} * (sinc(kz*L/4)^2/(4*pi))^2",
    quantity="admittance_terms",
    slips={
        "That is still the cosine.": f"{_PER_SPECTRUM} * (cos(kz*L/2)/(pi^2 - (kz*L)^2))^2",
        "The triangle's transform is a squared sinc, and the spectrum comes in twice.": (
            f"{_PER_SPECTRUM} * (sinc(kz*L/4)/(4*pi))^2"
        ),
        "The triangle reaches L/2 to each side, so its sinc has kz L/4.": (
            f"{_PER_SPECTRUM} * (sinc(kz*L/2)^2/(4*pi))^2"
        ),
    },
)


def _conductance(a: float, length: float, width: float, k0: float) -> float:
    return sl.aperture_admittance(sl.AxialSlot(a, length, width), k0 * C0 / _K0).real


def _positive_orders(a: float, length: float, width: float, k0: float) -> float:
    parts = admittance_by_order(sl.AxialSlot(a, length, width), k0 * C0 / _K0, 60).real
    return (parts.sum() + parts[0]) / 2


conductance_alone = exercises.function(
    _conductance,
    [(0.25, 0.5, 0.05, _K0), (0.05, 0.02, 0.004, 50.0), (2.0, 1.2, 0.1, _K0)],
    slips={
        "The negative orders are missing.": _positive_orders,
        "That is the radiated power for 1 V, or half of the range of kz.": (
            lambda *given: _conductance(*given) / 2
        ),
    },
    tolerance=0.005,
    asks="G in siemens",
)


def _is_resonant(length: float) -> tuple[bool, str]:
    if not 0.016 <= length <= 1:
        return False, f"Give the length in metres, from 0.016 to 1, not {length!r}."
    slot = sl.AxialSlot(ON_A_PIPE.radius, length, ON_A_PIPE.width)
    y = 1e3 * sl.aperture_admittance(slot, WIFI)
    report = f"With L = {1e3 * length:.2f} mm, G = {y.real:.3f} mS and B = {y.imag:z.3f} mS."
    if abs(y.imag) <= 0.02 * y.real:
        return True, f"{report} The slot is a resistor of {1e3 / y.real:.0f} Ω."
    return False, f"{report} It is still {'capacitive' if y.imag > 0 else 'inductive'}."


resonant_length = exercises.design(_is_resonant, asks=["the length in metres"], unit="m")
