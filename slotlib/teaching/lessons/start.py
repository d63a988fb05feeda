"""Figures and panel of the opener, and the picture in the README."""

import numpy as np
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

import slotlib as sl
from slotlib.apertures import Slot
from slotlib.constants import C0
from slotlib.teaching import drawings, patterns, waves
from slotlib.teaching.controls import Slider
from slotlib.teaching.lessons.cavity import cavity as cavity
from slotlib.teaching.lessons.slot import magnetic_field
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, HIGHLIGHT, INK, ORANGE, new_figure


@picture(
    "Left: waves spread from a slot in a metal cylinder, seen from above, and curl around into "
    "its shadow. Right: the slot's far-field pattern as a solid, large in front and rippled behind."
)
def overview() -> Figure:
    """A half-wave slot in a cylinder of radius 0.8 wavelengths, from near and from far."""
    figure = new_figure(8, 3.5)
    near, far = figure.subplots(1, 2)
    slot = sl.AxialSlot(0.8, 0.5, 0.02)
    h_z = magnetic_field(slot.radius)[0]
    shown = abs(h_z) ** 0.3 * np.exp(1j * np.angle(h_z))  # or the shadow is blank
    waves.draw_map(near, shown, (-4, 4, -4, 4), limit=0.7)
    drawings.cross_section(near, slot.radius)
    near.plot(slot.radius, 0, "s", color=HIGHLIGHT, markeredgecolor=INK, markersize=7)
    near.set(xlim=(-4, 4), ylim=(-4, 4), aspect="equal", title="The wave, from above")
    near.grid(False)
    near.set(xlabel="$x$ (wavelengths)", ylabel="$y$ (wavelengths)")
    patterns.draw_solid(far, slot, C0, step=2, azimuth=-110)
    far.set_title("Its far field")
    patterns.colour_bar(figure, far)
    return figure


@picture(
    "Left: the slot's input resistance and reactance against frequency, with a dot on each curve "
    "at the frequency that was chosen. Right: its radiation pattern there, as a solid."
)
def antenna(slot: Slot, frequency: float, depth: float, probe_radius: float | None) -> Figure:
    """The pattern at one frequency, and the impedance over a band around it."""
    figure = new_figure(height=3.6)
    sweep, solid = figure.subplots(1, 2)
    patterns.draw_solid(solid, slot, frequency)
    patterns.colour_bar(figure, solid)
    band = frequency * np.linspace(0.85, 1.15, 301)
    impedance = sl.input_impedance(slot, band, depth, probe_radius)
    unit, scale = ("GHz", 1e9) if frequency >= 1e9 else ("MHz", 1e6)
    for name, part in (("resistance", impedance.real), ("reactance", impedance.imag)):
        sweep.plot(band / scale, part, label=name, marker="o", markevery=[band.size // 2], ms=8)
    sweep.set(xlabel=f"frequency ({unit})", ylabel="input impedance (Ω)")
    sweep.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return figure


class FirstSlot(Panel):
    """The opener's antenna, with two of its sizes on sliders."""

    alt = (
        "Left: the pattern of a slot around the pipe, with its directivity. Right: its input "
        "resistance and reactance against frequency, with their values at 2.45 GHz."
    )
    controls = {
        "radius": Slider("pipe radius a", 3, 20, 5, step=0.5, unit="cm", marks=(3, 10, 20)),
        "depth": Slider("box depth d", 3, 5.5, 4.2, step=0.05, unit="cm", marks=(3, 5.5)),
    }
    glossary = {
        "slot": "8 cm by 5 mm, fed by a wire of radius 0.5 mm",
        "pattern": "the field at 2.45 GHz, seen from above, with the slot facing right",
        "d": "how deep the box behind the slot is",
    }
    size = (9.0, 3.6)
    _band = np.linspace(2.05e9, 2.85e9, 161)

    def layout(self, figure: Figure) -> None:
        grid = figure.add_gridspec(1, 2, width_ratios=(2, 3))
        self.cut = figure.add_subplot(grid[0], projection="polar")
        drawings.decibel_polar(self.cut)
        self.sweep = figure.add_subplot(grid[1])
        self.sweep.set(xlim=(2.05, 2.85), ylim=(-700, 1200))
        self.sweep.set(xlabel="frequency (GHz)", ylabel="input impedance (Ω)")
        self.sweep.axvline(2.45, color=INK, linewidth=1, linestyle="-")
        self.sweep.plot([], [], color=BLUE, linestyle="-", label="R")
        self.sweep.plot([], [], color=ORANGE, linestyle="--", label="X")
        self.sweep.legend(loc="lower left", ncols=2)

    def draw(self, radius: float, depth: float) -> None:
        slot = sl.AxialSlot(radius / 100, 0.08, 0.005)
        phi = np.radians(np.arange(361))
        gain = 10 * np.log10(sl.directivity(slot, 2.45e9, np.pi / 2, phi))
        self.cut.plot(phi, np.maximum(gain - gain.max(), -30))
        self.cut.set_title(f"In front: {gain[0]:.2f} dBi", y=1.14)
        # Y_ap is so smooth that five samples draw it, and the middle one is at 2.45 GHz.
        few = self._band[::40]
        outside = CubicSpline(few, sl.aperture_admittance(slot, few))(self._band)
        z = 1 / (outside + sl.stub_admittance(slot, self._band, depth / 100))
        z += 1j * sl.probe_reactance(slot, self._band, 0.0005)
        self.sweep.plot(self._band / 1e9, z.real, color=BLUE, linestyle="-")
        self.sweep.plot(self._band / 1e9, z.imag, color=ORANGE, linestyle="--")
        here = z[z.size // 2]
        sign = "−" if here.imag < 0 else "+"
        self.sweep.set_title(f"At 2.45 GHz: {here.real:.0f} {sign} j{abs(here.imag):.0f} Ω")

    def call(self, radius: float, depth: float) -> str:
        return (
            f"slot = sl.AxialSlot({radius / 100:g}, 0.08, 0.005)\n"
            f"sl.input_impedance(slot, 2.45e9, {depth / 100:g}, 0.0005)"
        )


@picture(
    "Left: a metal cylinder of radius a along z, with a slot of length L and width w, and a point "
    "in cylindrical coordinates. Right: the same, with the point in spherical coordinates."
)
def geometry() -> Figure:
    """The slot, and both ways to name a point."""
    figure = new_figure()
    left, right = figure.subplots(1, 2)
    drawings.cylinder(left, "axial", point="cylindrical")
    drawings.cylinder(right, "axial", point="spherical")
    return figure
