"""Figures, panel and exercises of primer A, the Bessel and Hankel functions."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from scipy.special import factorial, h2vp, hankel2, jv, kv, yv

from slotlib.constants import ETA0
from slotlib.teaching import drawings, exercises, waves
from slotlib.teaching.controls import Slider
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
    new_figure,
)

_ARGUMENT = "argument $x$ (radians)"


@picture(
    "Three round waves seen from above. The rings of J stand still, the rings of H travel "
    "outward, and K is a single spot at the centre that fades with no rings at all."
)
def three_waves() -> Figure:
    """The waves of order 0, on a plane."""
    figure = new_figure(height=3.2)
    side = np.linspace(
        -16, 16, 150
    )  # an even count leaves out the axis, where H and K are infinite
    x = np.hypot(side, side[:, None])
    shown = {
        "$J_0$ stands": jv(0, x),
        "$H_0^{(2)}$ travels": hankel2(0, x),
        "$K_0$ clings": kv(0, x),
    }
    for axes, (title, phasor) in zip(figure.subplots(1, 3), shown.items(), strict=True):
        within_scale = phasor / np.maximum(abs(phasor), 1)
        waves.draw_map(axes, within_scale, (-16, 16, -16, 16), limit=0.5)
        drawings.blank(axes, (-16, 16), (-16, 16))
        axes.set_title(title, y=1.02)
    for direction in ((1, 1), (1, -1), (-1, 1), (-1, -1)):  # a still cannot show the travel
        drawings.arrow(figure.axes[1], 5 * np.array(direction), 11 * np.array(direction), width=2.5)
    return figure


@picture(
    "Left: J of several orders against x. Order 0 starts at 1 and the others at 0, and all swing "
    "and slowly fade. Right: Y, which swings likewise but plunges to minus infinity at the axis."
)
def standing_waves(orders: Sequence[int]) -> Figure:
    """The two real solutions of Bessel's equation."""
    figure = new_figure(height=3.4)
    x = np.linspace(0.01, 16, 500)
    left, right = figure.subplots(1, 2, sharey=True)
    for axes, name, function in ((left, "J", jv), (right, "Y", yv)):
        for n in orders:
            axes.plot(x, np.maximum(function(n, x), -2), label=f"$n = {n}$")
        axes.set(xlim=(0, 16), ylim=(-1.05, 1.05), xlabel=_ARGUMENT, title=f"${name}_n(x)$")
        axes.set_xticks(np.arange(0, 16, 5))
    left.set_ylabel("value")
    right.legend(loc="lower right")
    return figure


class Order(Panel):
    """One order of J, Y and H, beside the large-argument form."""

    alt = (
        "J and Y of one order against x. They swing a quarter period apart, under the magnitude "
        "of H, which falls smoothly and joins the curve of free spreading."
    )
    controls = {"n": Slider("order n", 0, 20, 1, step=1, marks=tuple(range(21)))}
    glossary = {
        "n": "periods in one turn",
        "Free spreading": "√(2 / πx), the magnitude of the large-argument form",
    }
    size = (9.0, 3.5)
    _x = np.linspace(0.05, 30, 600)
    _CURVES = (("$J_n$", BLUE, "-"), ("$Y_n$", ORANGE, "--"), ("$|H_n^{(2)}|$", PURPLE, "-."))

    def layout(self, figure: Figure) -> None:
        self.axes = figure.subplots()
        self.axes.set(xlim=(0, 30), ylim=(-1, 1.2), xlabel=_ARGUMENT, ylabel="value")
        for name, colour, dash in self._CURVES:
            self.axes.plot([], color=colour, linestyle=dash, label=name)
        spreading = np.sqrt(2 / (np.pi * self._x))
        self.axes.plot(self._x, spreading, color=GREY, linestyle=":", label="free spreading")
        self.axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))

    def draw(self, n: int) -> None:
        wave = hankel2(n, self._x)
        values = jv(n, self._x), -wave.imag, abs(wave)
        for value, (_, colour, dash) in zip(values, self._CURVES, strict=True):
            on_scale = np.where(abs(value) < 3, value, np.nan)
            self.axes.plot(self._x, on_scale, color=colour, linestyle=dash)
        self.axes.set_title(f"Order {n}")

    def call(self, n: int) -> str:
        return (
            "# A TE amplitude is divided by the slope of this Hankel function, at x = k0 a:\n"
            "slot = sl.AxialSlot(radius=0.5, length=0.5, width=0.05)\n"
            f"sl.potential_coefficients(slot, 299_792_458, n={n}, kz=0).g"
        )


@picture(
    "Magnitudes in decibels against x. The Hankel functions level off and fade very slowly. The "
    "functions K fall along steep straight lines. A high order starts far higher in both."
)
def fading(orders: Sequence[int]) -> Figure:
    """The Hankel function of a real and of an imaginary argument."""
    figure = new_figure(height=3.4)
    x = np.linspace(0.2, 12, 300)
    left, right = figure.subplots(1, 2, sharey=True)
    for axes, name, function in ((left, "$|H_n^{(2)}(x)|$", hankel2), (right, "$K_n(x)$", kv)):
        for n in orders:
            axes.plot(x, 20 * np.log10(abs(function(n, x))), label=f"$n = {n}$")
        axes.set(xlim=(0, 12), ylim=(-100, 50), xlabel=_ARGUMENT)
        axes.set_title(name, y=1.02)
    left.set_ylabel("magnitude (dB)")
    left.legend(loc="lower left")
    return figure


@picture(
    "Three sketches with one field in front. First, a slot in a wall with E across it. Second, "
    "the closed wall with a magnetic current M along the slot. Third, twice M and no wall."
)
def slot_as_current() -> Figure:
    """A slot in a flat wall, seen from in front, and its two equivalents."""
    figure = new_figure(height=3.2)
    slot, closed, alone = sketches = figure.subplots(1, 3)
    titles = "A slot in a wall", "A current on the wall", "With its image: no wall"
    for axes, title in zip(sketches, titles, strict=True):
        drawings.blank(axes, (-1.3, 1.3), (-1.15, 1.15))
        axes.set_title(title)
    for axes in (slot, closed):
        axes.add_patch(Rectangle((-1.1, -1.1), 2.2, 2.2, facecolor=METAL, edgecolor=GREY))
    slot.add_patch(Rectangle((-0.2, -0.8), 0.4, 1.6, facecolor=HIGHLIGHT, edgecolor=INK))
    for height in (-0.5, -0.17, 0.17, 0.5):
        drawings.arrow(slot, (-0.18, height), (0.2, height), BLUE, width=2)
    drawings.label(slot, (0.5, 0), r"$\mathbf{E}$", BLUE, size=18)
    # E points right and the normal toward the eye, so their cross product points down.
    for axes, places, name in ((closed, [0], ""), (alone, [-0.1, 0.1], "2")):
        for place in places:
            drawings.arrow(axes, (place, 0.8), (place, -0.8), PURPLE, width=4)
        drawings.label(axes, (0.5, 0), rf"${name}\mathbf{{M}}$", PURPLE, size=18)
    return figure


slope_from_table = exercises.number(
    h2vp(1, 2),
    slips={
        "The sign between the two terms is minus.": hankel2(0, 2) + hankel2(1, 2) / 2,
        "The second term has the factor n/x.": hankel2(0, 2) - hankel2(1, 2),
        "That is the slope of order 0.": h2vp(0, 2),
    },
    asks="the complex slope",
)


def _small_reciprocal(n: int, x: float) -> complex:
    return 2j * np.pi / factorial(n) * (x / 2) ** (n + 1)


small_reciprocal = exercises.function(
    _small_reciprocal,
    [(1, 0.01), (2, 0.02), (3, 0.02)],
    slips={
        "That is the slope itself: turn it over.": lambda n, x: 1 / _small_reciprocal(n, x),
        "That is one over H. Differentiate first.": lambda n, x: -n / x * _small_reciprocal(n, x),
    },
    asks="one over the slope",
)

resonant_slot = exercises.number(
    ETA0**2 / (2 * 67),
    slips={
        "That is for a slot that radiates on both sides.": ETA0**2 / (4 * 67),
        "That is the admittance: turn it over.": 2 * 67 / ETA0**2,
    },
    asks="the resistance in ohms",
    unit="Ω",
)
