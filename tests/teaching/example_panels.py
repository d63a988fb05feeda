"""Panels whose pictures are known in closed form, for the tests here and in the browser."""

import numpy as np

from slotlib.teaching import drawings, waves
from slotlib.teaching.controls import Choice, Clock, Slider
from slotlib.teaching.panels import Panel


class Everything(Panel):
    """Polar axes, an image, a legend, a title, bars and limits, all of which change."""

    alt = 'A "test" panel.'
    controls = {
        "n": Slider("order", 1, 5, 2, step=1, play=True),
        "top": Slider("top", 0.1, 100, 1.0, step=0.1, unit="V", log=True),
        "name": Choice("name", ("one", "=<b>two</b>")),
    }
    glossary = {"n < 5": "the <i>order</i>"}

    def layout(self, figure):
        self.polar = figure.add_subplot(131, polar=True)
        self.map, self.line = figure.add_subplot(132), figure.add_subplot(133)
        self.map.grid(False)

    def draw(self, n, top, name):
        if n == 4:
            raise ValueError("n < 4, please")
        x = np.linspace(0, 2 * np.pi, 100)
        self.polar.plot(x, 1 + np.cos(n * x))
        self.map.imshow(np.outer(np.sin(n * x), x), interpolation="nearest")
        self.map.set_title(f"n = {n}")
        self.line.plot(x, top * np.sin(x), label=name)
        self.line.bar([1], [top / 2], color="grey")
        self.line.legend(loc="lower left")

    def call(self, n, top, name):
        return f"sl.f({n}, {top}, {name!r})"


class Powers(Panel):
    """y = x**n on logarithmic axes, beside a pattern of -n dB for each 18 degrees."""

    alt = "A power of x."
    controls = {"n": Slider("power n", 1, 3, 1, step=1)}

    def layout(self, figure):
        self.axes = figure.add_subplot(121, xscale="log", yscale="log")
        self.axes.set(xlim=(1, 100), ylim=(1, 1e6), xlabel=r"$\rho$ (m)", ylabel="field (V/m)")
        self.polar = figure.add_subplot(122, polar=True)
        drawings.decibel_polar(self.polar, from_axis=True)

    def draw(self, n):
        x, degrees = np.arange(1.0, 101), np.arange(-180, 181)
        self.axes.plot(x, x**n, label="power")
        self.axes.set_title(f"At 10 m: {10**n}")
        self.polar.plot(np.radians(degrees), np.maximum(-n * abs(degrees) / 18, -30))

    def call(self, n):
        return f"x**{n}"


class Travelling(Panel):
    """cos(omega t - k x) as a map, weaker toward the bottom, and as a curve."""

    alt = "A wave that travels to the right."
    controls = {"degrees": Clock(), "k": Slider("k", 1, 3, 1, step=1)}

    def layout(self, figure):
        self.map, self.line = figure.subplots(1, 2)
        self.map.set(xlim=(0, 6), ylim=(0, 6), aspect="equal")
        self.map.grid(False)
        self.line.set(xlim=(0, 6), ylim=(-1.1, 1.1))

    def draw(self, degrees, k):
        x = np.linspace(0, 6, 241)
        phasor = np.exp(1j * (np.radians(degrees) - k * x))
        waves.draw_map(self.map, phasor * x[:, None] / 4, (0, 6, 0, 6))
        waves.draw_curve(self.line, x, phasor)

    def call(self, degrees, k):
        return ""
