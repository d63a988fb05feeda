"""Figures, panel and exercises of lesson 06, the circuit model of the cavity-backed slot."""

import itertools
import tempfile
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from numpy.polynomial import Chebyshev

import slotlib as sl
from slotlib.constants import C0
from slotlib.teaching import exercises
from slotlib.teaching.controls import Slider
from slotlib.teaching.drawings import arrow, blank, label, name_readings
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, METAL, ORANGE, new_figure

PIPE_RADIUS, DESIGN_FREQUENCY = 0.025, 2.45e9
_WIRE: dict[str, Any] = {"color": INK, "linewidth": 2, "linestyle": "-"}
_MARKER: dict[str, Any] = {"color": GREY, "linewidth": 1.2, "linestyle": ":"}


def save_without_overwriting(text: str, name: str | Path) -> Path:
    """Save text as ``name``, or as name-2, name-3, ... if that holds something else.

    A file that already holds this text is reused, so a second run leaves nothing new. Where the
    folder cannot be written to, the file goes to a temporary one. Returns the path.
    """
    first, content = Path(name), text.encode("utf-8")
    for count in itertools.count(1):
        path = first if count == 1 else first.with_stem(f"{first.stem}-{count}")
        try:
            if path.is_file() and path.read_bytes() == content:
                break
            if path.exists() or path.is_symlink():
                continue
            with path.open("xb") as file:
                file.write(content)
            break
        except FileExistsError:
            continue
        except OSError:
            path = Path(tempfile.mkdtemp(prefix="slotlib-")) / first.name
            path.write_bytes(content)
            break
    return path


def side_view(axes: Axes) -> None:
    """Draw the cavity cut along the slot. The mouth is at x = 0, from z = -1 to 1."""
    blank(axes, (-2.05, 1.3), (-1.65, 1.5))
    axes.add_patch(Rectangle((-1.6, -1.45), 1.6, 2.9, facecolor=METAL))
    axes.add_patch(Rectangle((-1.2, -1), 1.2, 2, facecolor=HIGHLIGHT))
    axes.plot([0, 0, -1.2, -1.2, 0, 0], [1.45, 1, 1, -1, -1, -1.45], **_WIRE)
    arrow(axes, (-1.2, -1.15), (0, -1.15), both=True)
    label(axes, (-0.6, -1.31), "$d$")
    arrow(axes, (-1.75, -1), (-1.75, 1), both=True)
    label(axes, (-1.92, 0), "$L$")
    label(axes, (-1.38, 0), "short", rotation=90)


@picture(
    "Left: the pipe cut across, with a narrow rectangular cavity of width w and depth d behind "
    "the slot, and a feed wire across its mouth. Right: the pipe cut along the slot, with the "
    "cavity of length L, its shorted end, and the half cosine of the field in its mouth."
)
def cavity() -> Figure:
    """Two sections through the cavity."""
    figure = new_figure()
    left, right = figure.subplots(1, 2)
    blank(left, (-1.15, 2.05), (-1.2, 1.2))
    left.set_title("Cut across the pipe")
    left.add_patch(Circle((0, 0), 1, facecolor=METAL, edgecolor=INK, linewidth=2))
    left.add_patch(Rectangle((-0.45, -0.2), 1.47, 0.4, facecolor=HIGHLIGHT))
    left.plot([0.98, -0.45, -0.45, 0.98], [0.2, 0.2, -0.2, -0.2], **_WIRE)
    for x in (-0.1, 0.25, 0.6):
        height = 0.19 * np.sin(x + 0.7)
        arrow(left, (x, -height), (x, height), BLUE)
    label(left, (0.25, 0.38), "$E_y$", BLUE)
    left.plot([0.98, 0.98], [-0.2, 0.2], color=ORANGE, linewidth=4, linestyle="-")
    left.plot(0.98, 0, "o", color=ORANGE, markersize=11, markerfacecolor="white", mew=2.5)
    label(left, (1.45, 0), "feed")
    arrow(left, (-0.58, -0.2), (-0.58, 0.2), both=True)
    label(left, (-0.75, 0), "$w$")
    arrow(left, (-0.45, -0.33), (0.94, -0.33), both=True)
    label(left, (0.25, -0.5), "$d$")

    side_view(right)
    right.set_title("Cut along the slot")
    z = np.linspace(-1, 1, 61)
    right.plot(0.8 * np.cos(np.pi * z / 2), z, color=BLUE, linestyle="-")
    right.plot([0, 0], [-1, 1], **_MARKER)
    label(right, (0.75, 0.85), "$E_y$", BLUE)
    right.plot(0, 0, "o", color=ORANGE, markersize=11)
    label(right, (-0.42, 0), "feed")
    for axes, corner, size, upward in (
        (left, (1.35, -1), 0.4, "$y$"),
        (right, (0.75, -1.5), 0.45, "$z$"),
    ):
        for step, name in (((size, 0), "$x$"), ((0, size), upward)):
            arrow(axes, corner, np.add(corner, step), GREY)
            label(axes, corner + 1.3 * np.array(step), name)
    return figure


@picture(
    "The circuit. The feed terminals lead through a series probe reactance to the slot, where a "
    "shorted line of impedance Z0 and length d lies in parallel with the aperture admittance."
)
def circuit() -> Figure:
    """The equivalent circuit."""
    figure = new_figure(height=3.3)
    axes = figure.subplots()
    blank(axes, (-5.6, 5), (-0.75, 3.6))
    axes.plot([-0.8, -4.6, -4.6, -0.8], [2, 2, 0, 0], color=INK, linewidth=6, linestyle="-")
    axes.plot([-0.8, 3, 3, -0.8], [2, 2, 0, 0], **_WIRE)
    axes.add_patch(Rectangle((2.5, 0.55), 1, 0.9, fc="white", ec=INK, linewidth=2, zorder=3))
    turn = np.linspace(0, 4 * np.pi, 121)
    coil = np.array([0.8 + 0.17 * abs(np.sin(turn)), 1.95 - 0.62 * turn / turn[-1]])
    axes.plot([0.8, *coil[0], 0.8], [2, *coil[1], 1.15], **_WIRE)
    axes.plot([0.8, 0.8], [0, 0.55], **_WIRE)
    axes.plot([0.8, 0.8], [0, 2], "o", color=INK)
    axes.plot([0.8, 0.8], [0.55, 1.15], "o", color=ORANGE, mfc="white", mew=2.5, markersize=9)
    arrow(axes, (-4.6, -0.3), (-0.8, -0.3), both=True)
    arrow(axes, (0.5, 2.4), (-0.9, 2.4), BLUE, width=2)
    arrow(axes, (1.1, 2.4), (2.5, 2.4), BLUE, width=2)
    for point, text in (
        ((-2.7, 1), r"$Z_0,\ \beta_{10}$"),
        ((-2.7, -0.58), "$d$"),
        ((-5.2, 1), "short"),
        ((3, 1), "$Y_{ap}$"),
        ((0.05, 1.6), "$jX_{probe}$"),
        ((0.2, 0.8), "$Z_{in}$"),
        ((1.45, 0.85), "feed"),
        ((-2.7, 3.3), "inside: the cavity"),
        ((2.8, 3.3), "outside: all of space"),
        ((3.9, 1.8), "+"),
        ((3.9, 1), "$V_0$"),
        ((3.9, 0.2), "−"),
    ):
        label(axes, point, text, size=16)
    label(axes, (-0.2, 2.75), "$Y_{stub} V_0$", BLUE, size=16)
    label(axes, (1.8, 2.75), "$I_{ap}$", BLUE, size=16)
    return figure


@picture(
    "Left: the size of the line impedance against frequency, which is infinite at cutoff. Right: "
    "the stub's susceptance for three depths, which passes through cutoff without a kink."
)
def through_cutoff(slot: sl.AxialSlot, depths: tuple[float, ...]) -> Figure:
    """Z0 and the stub's susceptance, on both sides of cutoff."""
    figure = new_figure(height=3.6)
    left, right = figure.subplots(1, 2)
    ratio = np.linspace(0.6, 1.4, 400)
    frequency = ratio * C0 / (2 * slot.length)
    line = sl.line_impedance(slot, frequency)
    left.plot(ratio[ratio > 1], line.real[ratio > 1], label="real")
    left.plot(ratio[ratio < 1], line.imag[ratio < 1], label="imaginary")
    left.set(ylim=(0, 400), ylabel="$Z_0$ (Ω)")
    for depth in depths:
        susceptance = 1e3 * sl.stub_admittance(slot, frequency, depth).imag
        right.plot(ratio, susceptance, label=f"$d$ = {100 * depth:g} cm")
    right.axhline(0, color=GREY, linewidth=1, linestyle="-")
    right.set(ylim=(-60, 15), ylabel="$B_{stub}$ (mS)")
    for axes in (left, right):
        axes.axvline(1, **_MARKER)
        axes.set(xlim=(0.6, 1.4), xlabel="frequency / cutoff frequency")
    left.legend(loc="upper right")
    right.legend(loc="lower right")
    return figure


def _plot_impedance(axes: Axes, x: np.ndarray, impedance: np.ndarray) -> None:
    axes.plot(x, impedance.real, color=BLUE, linestyle="-", label="$R_{in}$")
    axes.plot(x, impedance.imag, color=ORANGE, linestyle="--", label="$X_{in}$")


@picture(
    "Input resistance and reactance against the cavity's depth. A sharp resonance near 4 cm "
    "repeats every half guide wavelength; only the first lies in the depths that fit the pipe."
)
def against_depth(depth: np.ndarray, impedance: np.ndarray, deepest: float) -> Figure:
    """Z_in against the depth, with the depths that do not fit shaded."""
    figure = new_figure(height=3.6)
    axes = figure.subplots()
    _plot_impedance(axes, 100 * depth, impedance)
    crossings = np.flatnonzero(np.diff(impedance.imag > 0))
    for at, name, shift in zip(crossings, ("high", "low"), ((-0.9, 0), (0, 90)), strict=False):
        point = 100 * depth[at], impedance[at].real
        axes.plot(*point, "o", color=INK)
        label(axes, np.add(point, shift), name)
    axes.axvspan(100 * deepest, 100 * depth[-1], color=METAL, alpha=0.5, linewidth=0)
    label(axes, (100 * deepest + 3.7, 700), "too deep for the pipe")
    axes.set(xlim=(0, 100 * depth[-1]), xlabel="depth $d$ (cm)", ylabel="impedance (Ω)")
    axes.legend(loc="upper left")
    return figure


def _smith_chart(axes: Axes) -> None:
    from skrf.plotting import smith

    smith(ax=axes, draw_labels=True)
    for text in list(axes.texts):  # too small and too many for a projector
        text.remove()
    for patch in axes.patches:
        patch.set(edgecolor="#b0b0b0", linewidth=0.8)
    for line in list(axes.lines):
        line.remove()
    axes.plot([-1, 1], [0, 0], color="#b0b0b0", linewidth=0.8, linestyle="-")
    axes.add_patch(Circle((0, 0), 1 / 3, facecolor=HIGHLIGHT, zorder=0))
    for point, name in (((-1.13, 0), "0"), ((1.14, 0), "∞"), ((0, 1.11), "+j"), ((0, -1.12), "−j")):
        label(axes, point, name, GREY)
    blank(axes, (-1.25, 1.25), (-1.22, 1.22))
    name_readings(axes, "Re Γ", "Im Γ")


def _reflection(impedance: Any, line: float) -> Any:
    return (impedance - line) / (impedance + line)


def _plot_locus(axes: Axes, frequency: np.ndarray, reflection: np.ndarray) -> None:
    axes.plot(reflection.real, reflection.imag, color=BLUE, linestyle="-")
    tuned = np.interp(DESIGN_FREQUENCY, frequency, reflection)
    axes.plot(tuned.real, tuned.imag, "o", color=INK, markersize=9)


@picture(
    "Left: input resistance and reactance against frequency, with a resonance at 2.45 GHz and its "
    "band shaded. Right: the same on a Smith chart, nearly a circle through the chart's centre."
)
def against_frequency(frequency: np.ndarray, impedance: np.ndarray, line: float) -> Figure:
    """Z_in against frequency, and on a Smith chart for a line of the given impedance."""
    figure = new_figure(height=3.7)
    left, right = figure.subplots(1, 2, width_ratios=(4, 3))
    reflection = _reflection(impedance, line)
    _plot_impedance(left, frequency / 1e9, impedance)
    if (band := frequency[abs(reflection) <= 1 / 3] / 1e9).size:
        left.axvspan(band[0], band[-1], color=HIGHLIGHT, linewidth=0, label="VSWR < 2", zorder=0)
    left.set(xlabel="frequency (GHz)", ylabel="impedance (Ω)")
    left.margins(x=0)
    left.legend(loc="upper right")
    _smith_chart(right)
    _plot_locus(right, frequency, reflection)
    right.set_title(f"On a line of {line:.0f} Ω")
    for index in (0, -1):
        end, text = reflection[index], f"{frequency[index] / 1e9:g} GHz"
        spot = (-0.95, np.copysign(1, end.imag))
        pointer = {"arrowstyle": "-", "color": GREY}
        right.annotate(text, (end.real, end.imag), spot, ha="center", size=13, arrowprops=pointer)
    return figure


_SWEEP = np.linspace(2e9, 3e9, 2001)


@lru_cache(maxsize=64)
def _swept_aperture(slot: sl.AxialSlot) -> np.ndarray:
    """Y_ap is so smooth that five samples draw it, and a slider cannot wait for eight digits."""
    series = Chebyshev.interpolate(lambda f: sl.aperture_admittance(slot, f), 4, _SWEEP[[0, -1]])
    return series(_SWEEP)


class Tuning(Panel):
    """The worked design, with every size on a slider."""

    alt = (
        "Input resistance and reactance of the slot on the pipe from 2 to 3 GHz, and the same "
        "on a Smith chart. The resistance has one sharp peak, at 2.45 GHz."
    )
    controls = {
        "depth": Slider(
            "depth d", 20.0, 48.0, 42.4, step=0.1, unit="mm", marks=(38, 40, 41, 44, 45)
        ),
        "width": Slider("width w", 2.0, 12.0, 5.0, step=0.5, unit="mm", marks=(10.0,)),
        "length": Slider("length L", 60, 110, 80, step=1, unit="mm"),
        "probe": Slider("probe radius", 0.1, 1.0, 0.5, step=0.05, unit="mm"),
        "line": Slider("feed line", 50, 1000, 750, step=10, unit="Ω"),
    }
    glossary = {
        "d, w, L": "the cavity; all settings fit the pipe of 5 cm diameter",
        "feed line": "the impedance at the chart's centre",
        "peak": "its width is taken at half of its height",
        "dot": "2.45 GHz",
        "shaded disc": "VSWR below 2",
    }
    size = (9.0, 3.5)

    def layout(self, figure: Figure) -> None:
        self.curves, self.chart = figure.subplots(1, 2, width_ratios=(4, 3))
        self.curves.set(xlim=(2, 3), ylim=(-600, 1200), yticks=[-500, 0, 500, 1000])
        self.curves.set(xlabel="frequency (GHz)", ylabel="impedance (Ω)")
        self.curves.axvline(DESIGN_FREQUENCY / 1e9, **_MARKER)
        self.curves.plot([], [], color=BLUE, linestyle="-", label="R")
        self.curves.plot([], [], color=ORANGE, linestyle="--", label="X")
        self.curves.legend(loc="upper left", ncols=2, columnspacing=1, handlelength=1.5)
        _smith_chart(self.chart)

    def draw(self, depth: float, width: float, length: float, probe: float, line: float) -> None:
        slot = sl.AxialSlot(PIPE_RADIUS, length / 1e3, width / 1e3)
        parallel = _swept_aperture(slot) + sl.stub_admittance(slot, _SWEEP, depth / 1e3)
        impedance = 1 / parallel + 1j * sl.probe_reactance(slot, _SWEEP, probe / 1e3)
        reflection = _reflection(impedance, line)
        _plot_impedance(self.curves, _SWEEP / 1e9, impedance)
        _plot_locus(self.chart, _SWEEP, reflection)
        # The peak's own height and width, which stay true when it moves off the design frequency.
        peak = impedance.real.max()
        high = impedance.real >= peak / 2
        beyond = "over " if high[0] or high[-1] else ""
        self.curves.set_title(
            f"Peak of {peak:.0f} Ω, {beyond}{np.ptp(_SWEEP[high]) / 1e6:.0f} MHz wide"
            if 0 < impedance.real.argmax() < _SWEEP.size - 1
            else "No peak in this band"
        )
        self.chart.set_title(f"Dot: {ohms(np.interp(DESIGN_FREQUENCY, _SWEEP, impedance))}")

    def call(self, depth: float, width: float, length: float, probe: float, line: float) -> str:
        return (
            f"slot = sl.AxialSlot(radius={PIPE_RADIUS}, length={length / 1e3:g}, "
            f"width={width / 1e3:g})\n"
            f"Z = sl.input_impedance(slot, 2.45e9, depth={depth / 1e3:g}, "
            f"probe_radius={probe / 1e3:g})\n"
            f"(Z - {line}) / (Z + {line})"
        )


def ohms(impedance: complex) -> str:
    """Write an impedance to the nearest ohm, as engineers do."""
    sign = "−" if round(impedance.imag) < 0 else "+"
    return f"{impedance.real:.0f} {sign} j{abs(impedance.imag):.0f} Ω"


_X_BAND = sl.AxialSlot(radius=0.03, length=0.02, width=0.002)
input_impedance = exercises.quantity("input_impedance", slot=_X_BAND, frequency=10e9, depth=0.009)

average_voltage_line = exercises.formula(
    "(2/pi)^2*Z0",
    slips={
        "That is for the voltage at the centre.": "Z0",
        "A lower voltage for the same power is a lower impedance.": "(pi/2)^2*Z0",
        "The power goes as the square of the voltage.": "2/pi*Z0",
        "The square of a half cosine averages 1/2. The half cosine does not.": "Z0/4",
    },
)
absorbing_cavity = exercises.formula(
    "1/(Yap + Y0)",
    quantity="input_impedance",
    slips={
        "That has Z_TE in place of Z0 = 2(w/L) Z_TE.": "1/(Yap + 2*w*Y0/L)",
        "The two sides share a voltage, so their admittances add.": "1/Yap + Z0",
        "The absorber takes power, so the cavity still draws a current.": "1/Yap",
        "The current into the cavity is -I(0).": "1/(Yap - Y0)",
    },
)

# Saved copies of the lesson from release 0.1.0 call the next two exercises.
line_impedance = exercises.quantity("line_impedance", slot=_X_BAND, frequency=10e9)


def _stub(frequency: float, length: float, width: float, depth: float) -> complex:
    return sl.stub_admittance(sl.AxialSlot(length, length, width), frequency, depth)


stub_anywhere = exercises.function(
    _stub,
    [(3e9, 0.08, 0.005, 0.02), (1e9, 0.08, 0.005, 0.03), (C0, 0.5, 0.04, 0.25)],
    slips={
        "That has Z_TE in place of Z0 = 2(w/L) Z_TE.": lambda f, length, width, depth: (
            _stub(f, length, width, depth) * 2 * width / length
        ),
    },
)

MATCHED_SLOT = sl.AxialSlot(PIPE_RADIUS, length=0.1, width=0.01)


def judge_match(sizes: Any, second: str, impedance_of: Any, vswr_limit: float) -> tuple[bool, str]:
    """Judge a pair (depth, ``second``) by whether `MATCHED_SLOT` fits and matches 50 ohms."""
    deepest = np.sqrt(4 * PIPE_RADIUS**2 - MATCHED_SLOT.width**2)
    if sizes[0] > deepest:
        return False, f"A depth of {sizes[0]:g} m does not fit: the pipe allows {deepest:.4f} m."
    if sizes[1] > MATCHED_SLOT.width / 3:
        return False, f"A {second} of {sizes[1]:g} m is far too large. Is it in metres?"
    impedance = impedance_of(MATCHED_SLOT, DESIGN_FREQUENCY, *sizes)
    size = abs(_reflection(impedance, 50))
    vswr = (1 + size) / (1 - size)
    report = f"That gives {ohms(impedance)}, and a VSWR of {vswr:.3f}."
    if round(vswr, 3) <= vswr_limit:
        return True, report
    state = "inductive" if impedance.imag > 0 else "capacitive"
    part = f"It is too {state}" if abs(impedance.imag) > abs(impedance.real - 50) else "R is off"
    return False, f"{report} {part}; the goal is {vswr_limit:g}."


match_to_50_ohms = exercises.design(
    lambda answer: judge_match(answer, "probe radius", sl.input_impedance, 1.1),
    asks=["the depth", "the probe's radius"],
    unit="m",
)
