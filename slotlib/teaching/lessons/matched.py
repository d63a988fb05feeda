"""Figures, panel and exercises of lesson 11, an antenna that is matched to 50 ohms."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from numpy.polynomial import polynomial

import slotlib as sl
from slotlib.multimode import multimode_field
from slotlib.teaching import exercises
from slotlib.teaching.controls import Slider
from slotlib.teaching.drawings import arrow, blank, label
from slotlib.teaching.lessons.cavity import (
    DESIGN_FREQUENCY,
    PIPE_RADIUS,
    _reflection,
    _smith_chart,
    ohms,
)
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, METAL, ORANGE, new_figure

SLOT = sl.AxialSlot(PIPE_RADIUS, length=0.08, width=0.005)
STRIP, PTFE, LOSS_TANGENT = 0.002, 2.1, 3e-4
LINE, VSWR_GOAL = 50, 1.15
_THIN: dict[str, Any] = {"color": GREY, "linewidth": 1, "linestyle": "-"}
_GUIDE: dict[str, Any] = {"color": GREY, "linewidth": 1.2, "linestyle": ":"}
_CENTRE_LINE: dict[str, Any] = {"color": GREY, "linewidth": 1, "linestyle": "-."}
_DOTS: dict[str, Any] = {"marker": "o", "markersize": 9, "linestyle": "", "markeredgecolor": INK}
_OUTLINE: dict[str, Any] = {"edgecolor": INK, "linewidth": 1.5}


def _vswr(impedance: Any) -> Any:
    size = abs(_reflection(impedance, LINE))
    return (1 + size) / (1 - size)


def _section(axes: Axes, slot: sl.AxialSlot, depth: float, filled: bool) -> None:
    """Draw the pipe cut across, in millimetres, with the slot at the top."""
    a, w, d = 1e3 * slot.radius, 1e3 * slot.width, 1e3 * depth
    axes.add_patch(Circle((0, 0), a, facecolor=METAL, **_OUTLINE))
    filling = HIGHLIGHT if filled else "white"
    axes.add_patch(Rectangle((-w / 2, a - d), w, d, facecolor=filling, **_OUTLINE))
    axes.plot([-w / 2, w / 2], [a, a], color=BLUE, linewidth=4, linestyle="-")


@picture(
    "Two pipes cut across, to scale. In lesson 6's, an empty cavity reaches almost to the far "
    "wall, and the feed sees 753 ohms. In the one that we want, a filled cavity stops short of "
    "the pipe's axis, and the feed sees 50 ohms."
)
def before_and_after() -> Figure:
    """Lesson 06's design beside the goal."""
    figure = new_figure(height=3.4)
    designs = ("Lesson 6", 0.0424, False, "753 Ω"), ("Wanted", 0.0248, True, "50 Ω")
    for axes, (title, depth, filled, feed) in zip(figure.subplots(1, 2), designs, strict=True):
        blank(axes, (-36, 36), (-27, 35))
        axes.set_title(title)
        _section(axes, SLOT, depth, filled)
        axes.plot([-29, 29], [0, 0], **_CENTRE_LINE)
        label(axes, (0, 30.5), feed, BLUE, size=17)
        _note(axes, "filled" if filled else "air", (0, 12), (29, 21))
    return figure


@picture(
    "Left: the depth at resonance falls as the filling's permittivity rises, and passes below "
    "the pipe's radius near 2. Right: the bandwidth falls too."
)
def price_of_filling(permittivity: np.ndarray, depth: np.ndarray, band: np.ndarray) -> Figure:
    """The resonant depth and the bandwidth, against the permittivity."""
    figure = new_figure(height=3.4)
    left, right = figure.subplots(1, 2)
    for axes, values, name in (
        (left, 1e3 * depth, "depth $d$ (mm)"),
        (right, band / 1e6, "bandwidth (MHz)"),
    ):
        axes.plot(permittivity, values)
        for material, eps in (("air", 1), ("PTFE", PTFE), ("FR-4", 4.4), ("alumina", 9.8)):
            point = eps, np.interp(eps, permittivity, values)
            axes.plot(*point, "o", color=INK)
            side = "right" if eps > 9 else "left"
            axes.annotate(material, point, (4, 11), textcoords="offset points", ha=side)
        axes.set(xlim=(0.5, 10), ylim=(0, 1.2 * values.max()), ylabel=name)
        axes.set_xlabel(r"permittivity $\epsilon_r$ (relative)")
    left.axhline(1e3 * PIPE_RADIUS, **_GUIDE)
    label(left, (9.9, 1e3 * PIPE_RADIUS + 2.5), "the pipe's axis", GREY, ha="right")
    return figure


@picture(
    "The voltage along the slot, for a feed near one end. Mode 1 alone is a half cosine. The "
    "other modes add a peak at the feed, and a low, broad swell in the slot's other half."
)
def lopsided_field(
    slot: sl.AxialSlot, frequency: float, depth: float, strip: float, **cavity: Any
) -> Figure:
    """The first mode's voltage along the slot, and that of all the others."""
    figure = new_figure(height=3.4)
    axes = figure.subplots()
    z = np.linspace(-slot.length / 2, slot.length / 2, 641)
    cosine, true = (
        slot.width * multimode_field(slot, frequency, depth, strip, z, modes, **cavity)
        for modes in (1, 161)
    )
    axes.plot(1e3 * z, abs(cosine), label="mode 1 alone")
    axes.plot(1e3 * z, abs(true - cosine), label="what the others add")
    feed = 1e3 * cavity["feed_offset"]
    axes.axvspan(feed - 500 * strip, feed + 500 * strip, color=METAL, zorder=0, label="feed")
    axes.set(xlabel="position $z$ (mm)", ylabel="voltage for 1 A (V)")
    axes.set_ylim(0, 1.3 * abs(cosine).max())
    axes.margins(x=0)
    axes.legend(loc="upper left", ncols=3)
    return figure


def _dimension(axes: Axes, x: tuple[float, float], edge: float, level: float, text: str) -> None:
    """Dimension a horizontal distance, with witness lines from the height ``edge`` to ``level``."""
    outward = np.sign(level - edge)
    axes.vlines(x, edge + outward, level + 2 * outward, **_THIN)
    arrow(axes, (x[0], level), (x[1], level), both=True, width=1.2)
    label(axes, (sum(x) / 2, level + 4.5 * outward), text)


def _note(axes: Axes, text: str, target: tuple[float, float], place: tuple[float, float]) -> None:
    leader = {"arrowstyle": "-|>", "color": INK, "linewidth": 1.2}
    axes.annotate(text, target, place, ha="center", va="center", arrowprops=leader)


@picture(
    "A workshop drawing in millimetres. Left: the pipe seen from the front, with the slot's length "
    "and the place and width of the feed strip. Right: the pipe cut across at the feed, with its "
    "diameter, the slot's width, and the depth of the cavity, which is filled with PTFE. A cable "
    "comes up beside the cavity to one end of the strip."
)
def drawing(slot: sl.AxialSlot, depth: float, strip: float, feed_offset: float) -> Figure:
    """The dimensioned drawing, to scale."""
    a, length, w = 1e3 * slot.radius, 1e3 * slot.length, 1e3 * slot.width
    d, s, feed, end = 1e3 * depth, 1e3 * strip, 1e3 * feed_offset, 1e3 * slot.length / 2
    figure = new_figure()
    front, cut = figure.subplots(1, 2, width_ratios=(2 * end + 26, 2 * a + 36))
    blank(front, (-end - 13, end + 13), (-a - 15, a + 21))
    label(front, (0, a + 17), "From the front, in mm")
    front.add_patch(Rectangle((-end - 12, -a), length + 24, 2 * a, facecolor=METAL))
    front.hlines([-a, a], -end - 12, end + 12, color=INK, linewidth=1.5, linestyle="-")
    front.add_patch(Rectangle((-end, -w / 2), length, w, facecolor=HIGHLIGHT, **_OUTLINE))
    front.add_patch(Rectangle((feed - s / 2, -w / 2), s, w, facecolor=BLUE))
    front.plot([0, 0], [-7, 7], **_CENTRE_LINE)
    _dimension(front, (-end, end), -w / 2, -13, f"{length:.1f}")
    _dimension(front, (0, feed), w / 2, 12, f"{feed:.1f}")
    _note(front, f"feed strip, {s:.1f} wide", (feed + s / 2, w / 2), (end - 10, a + 6))
    label(front, (0, -a - 9), "Hold the depth to ±0.05, the rest to ±0.1", GREY)

    blank(cut, (-a - 18, a + 18), (-a - 15, a + 21))
    label(cut, (0, a + 17), "Cut at the feed")
    _section(cut, slot, depth, filled=True)
    _dimension(cut, (-a, a), 0, -a - 5, f"Ø {2 * a:.1f}")
    cut.vlines([-w / 2, w / 2], a + 1, a + 9, **_THIN)
    for side in (-1, 1):
        arrow(cut, (side * (w / 2 + 7), a + 7), (side * w / 2, a + 7), width=1.2)
    label(cut, (-w / 2 - 13, a + 7), f"{w:.1f}")
    cut.hlines([a, a - d], w / 2 + 1, a + 7, **_THIN)
    arrow(cut, (a + 5, a - d), (a + 5, a), both=True, width=1.2)
    label(cut, (a + 12.5, a - d / 2), f"{d:.1f}")
    _note(cut, "PTFE,\n$\\epsilon_r$ = 2.10", (0, a - d + 4), (9, -10))
    cut.plot([-w / 2 - 2] * 2, [-a - 1, a - 0.5], color=GREY, linewidth=5, linestyle="-")
    cut.plot([-w / 2 - 2] * 2 + [0], [-a - 2, a, a], color=BLUE, linewidth=1.5, linestyle="-")
    label(cut, (-w / 2 - 11.5, 5), "cable")
    return figure


def _match_axes(figure: Figure, frequency: np.ndarray) -> tuple[Axes, Axes]:
    """Lay out the VSWR against frequency, and a Smith chart."""
    curve, chart = figure.subplots(1, 2, width_ratios=(4, 3))
    curve.set(xlim=frequency[[0, -1]] / 1e9, ylim=(0.85, 4), yticks=[1, 2, 3, 4])
    curve.locator_params(axis="x", nbins=5)
    curve.set(xlabel="frequency (GHz)", ylabel="VSWR (on 50 Ω)")
    curve.axhspan(1, 2, color=HIGHLIGHT, linewidth=0, zorder=0)
    label(curve, (frequency[0] / 1e9 + 0.003, 1.2), "the band", INK, ha="left")
    curve.axvline(DESIGN_FREQUENCY / 1e9, **_GUIDE)
    _smith_chart(chart)
    return curve, chart


def _plot_match(
    axes: tuple[Axes, Axes], frequency: np.ndarray, impedance: np.ndarray, **style: Any
) -> None:
    axes[0].plot(frequency / 1e9, _vswr(impedance), **style)
    reflection = _reflection(impedance, LINE)
    axes[1].plot(reflection.real, reflection.imag, **style)


@picture(
    "Left: the VSWR against frequency dips to 1 at 2.45 GHz. Right: the same on a Smith chart, an "
    "arc through the centre. The finite elements' values lie close to both curves."
)
def band(frequency: np.ndarray, impedance: np.ndarray, referee: Mapping[float, complex]) -> Figure:
    """The match against frequency, with the finite elements' values as dots."""
    figure = new_figure(height=3.5)
    axes = _match_axes(figure, frequency)
    _plot_match(axes, frequency, impedance, color=BLUE, linestyle="-", label="many modes")
    solved = np.array(list(referee)), np.array(list(referee.values()))
    _plot_match(axes, *solved, color=ORANGE, label="finite elements", **_DOTS)
    axes[0].legend(loc="upper center")
    for end in (0, -1):
        point, text = _reflection(impedance[end], LINE), f"{frequency[end] / 1e9:.2f} GHz"
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes[1].text(point.real + 0.06, point.imag + 0.04, text, bbox=box)
    return figure


@picture(
    "Bars of the VSWR at 2.45 GHz when one size is half a millimetre off. The depth gives nearly "
    "2. The feed's place, the length, the width and the pipe's radius all stay under 1.15."
)
def tolerances(vswr: Mapping[str, float]) -> Figure:
    """The worse of the two VSWRs that an error in each size gives."""
    figure = new_figure(height=3.2)
    axes = figure.subplots()
    values = np.array(list(vswr.values()))
    bars = axes.barh(list(vswr), values - 1, left=1, color=BLUE, height=0.6)
    for place, value in enumerate(values.tolist()):
        label(axes, (max(value, VSWR_GOAL) + 0.02, place), f"{value:.2f}", ha="left")
    bars[int(values.argmax())].set_color(ORANGE)
    axes.axvline(VSWR_GOAL, color=INK, linewidth=1.5, linestyle="--", label="the specification")
    axes.set(xlim=(1, 1.1 * values.max()), xlabel="VSWR at 2.45 GHz (on 50 Ω)")
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    axes.legend(loc="lower right")
    return figure


_SWEEP = np.linspace(2.35e9, 2.55e9, 401)
_SAMPLES = np.array([0, 60, 200, 340, 400])  # of the sweep; the middle one is 2.45 GHz


def _swept(depth: float, **cavity: Any) -> np.ndarray:
    """Return Z_in over the sweep. One resonance on a smooth background is a cubic over a line."""
    x = np.linspace(-1, 1, _SWEEP.size)
    z = sl.multimode_input_impedance(SLOT, _SWEEP[_SAMPLES], depth, STRIP, **cavity)
    system = np.column_stack([polynomial.polyvander(x[_SAMPLES], 3), -z * x[_SAMPLES]])
    *cubic, slope = np.linalg.solve(system, z)
    return polynomial.polyval(x, cubic) / (1 + slope * x)


class Workshop(Panel):
    """The final design by many modes, with what a workshop can get wrong on sliders."""

    alt = (
        "The VSWR from 2.35 to 2.55 GHz with a cavity that is 0.5 mm too deep, and the same on a "
        "Smith chart. The dip has moved down to 2.42 GHz, and at 2.45 GHz the VSWR is 1.9."
    )
    controls = {
        "offset": Slider("feed offset", 20.0, 30.0, 26.1, step=0.1, unit="mm", marks=(24.0,)),
        "depth": Slider("depth d", 24.0, 25.8, 25.3, step=0.1, unit="mm", marks=(24.8,)),
        "loss": Slider("loss tangent", 0.0, 0.02, LOSS_TANGENT, step=0.0001),
    }
    glossary = {
        "feed offset": "from the slot's centre; the slot ends at 40 mm",
        "radiated": "the share of the power taken in that does not heat the filling",
        "dot": "2.45 GHz",
        "the band": "VSWR below 2",
    }
    size = (9.0, 3.5)

    def layout(self, figure: Figure) -> None:
        self.axes = _match_axes(figure, _SWEEP)
        self.conductance = sl.aperture_admittance(SLOT, DESIGN_FREQUENCY).real

    def draw(self, offset: float, depth: float, loss: float) -> None:
        filling = PTFE * (1 - 1j * loss)
        impedance = _swept(depth / 1e3, permittivity=filling, feed_offset=offset / 1e3)
        _plot_match(self.axes, _SWEEP, impedance, color=BLUE, linestyle="-")
        tuned = impedance[[_SWEEP.size // 2]]
        _plot_match(self.axes, np.array([DESIGN_FREQUENCY]), tuned, color=INK, **_DOTS)
        heat = sl.stub_admittance(SLOT, DESIGN_FREQUENCY, depth / 1e3, permittivity=filling).real
        efficiency = self.conductance / (self.conductance + heat)
        self.axes[0].set_title(f"VSWR {_vswr(tuned[0]):.2f}, and {100 * efficiency:.0f} % radiated")
        self.axes[1].set_title(f"Dot: {ohms(tuned[0])}")

    def call(self, offset: float, depth: float, loss: float) -> str:
        return (
            f"slot = sl.AxialSlot(radius={SLOT.radius}, length={SLOT.length}, width={SLOT.width})\n"
            f"sl.multimode_input_impedance(slot, 2.45e9, depth={depth / 1e3:g}, "
            f"feed_width={STRIP},\n"
            f"    permittivity={PTFE} * (1 - {loss:g}j), feed_offset={offset / 1e3:g})"
        )


def _tap(turns: float) -> float:
    """Return the offset, in millimetres, at which exercise 1's slot has this turns ratio."""
    return 20 / np.pi * np.arccos(turns)


_TURNS_SQUARED = 1.629e-3 * (75**2 + 40**2) / 75
feed_position = exercises.number(
    _tap(np.sqrt(_TURNS_SQUARED)),
    asks="the offset in millimetres",
    unit="mm",
    slips={
        "An impedance goes as the square of the cosine.": _tap(_TURNS_SQUARED),
        "That leaves out the probe's reactance.": _tap(np.sqrt(75 * 1.629e-3)),
        "That is for a line of 50 Ω.": _tap(np.sqrt(1.629e-3 * (50**2 + 40**2) / 50)),
        "That is from the slot's end. Measure from its centre.": 10 - _tap(np.sqrt(_TURNS_SQUARED)),
        "Either side will do. Give the distance, with no sign.": -_tap(np.sqrt(_TURNS_SQUARED)),
        "That is in metres. Give millimetres.": _tap(np.sqrt(_TURNS_SQUARED)) / 1e3,
    },
)

_BETA = "sqrt(eps_r*k0^2 - (pi/L)^2)"
_HEAT = "omega*eps0*eps_r*tan_delta*L*d/(4*w)"
filling_conductance = exercises.formula(
    _HEAT,
    symbols={
        "eps_r": (1.5, 10),
        "delta": (1e-4, 0.03),
        "tan_delta": "tan(delta)",
        "beta10": _BETA,
        "d": f"pi/(2*{_BETA})",  # a quarter wave, so an answer may use either
        "Y0": f"L*{_BETA}/(2*w*omega*mu0)",
    },
    slips={
        "A factor 1/2 is missing. Both squared sinusoids give one.": f"2*{_HEAT}",
        "The field is not uniform: it varies both along the slot and with depth.": f"4*{_HEAT}",
        "That is the power at 1 V. The conductance is twice that.": f"{_HEAT}/2",
    },
)

_WIFI = np.array([2.4e9, 2.45e9, 2.4835e9])
_AROUND = np.linspace(2.2e9, 2.7e9, 101)
_DEEPEST, _WIDEST, _FARTHEST = 0.03, 0.012, 0.039


def _covers_the_band(sizes: tuple[float, float, float]) -> tuple[bool, str]:
    width, depth, offset = sizes
    if not 0 < width <= _WIDEST:
        return False, f"The width must be above 0 and at most {_WIDEST} m. Is it in metres?"
    if not 0 < depth <= _DEEPEST:
        return False, f"The depth must be above 0 and at most {_DEEPEST} m. Is it in metres?"
    if abs(offset) > _FARTHEST:
        return False, f"The strip must be inside the slot, up to {_FARTHEST} m. Is it in metres?"
    slot, filling = sl.AxialSlot(PIPE_RADIUS, SLOT.length, width), PTFE * (1 - 1j * LOSS_TANGENT)
    cavity: dict[str, Any] = {"permittivity": filling, "feed_offset": offset}
    low, middle, high = _vswr(sl.multimode_input_impedance(slot, _WIFI, depth, STRIP, **cavity))
    report = f"The VSWR is {low:.2f} at 2400 MHz, {middle:.2f} at 2450 and {high:.2f} at 2483.5."
    if round(max(low, middle, high), 2) <= 2:
        return True, report
    around = _vswr(sl.multimode_input_impedance(slot, _AROUND, depth, STRIP, **cavity))
    best = f"{around.min():.2f}, at {_AROUND[around.argmin()] / 1e6:.0f}"
    return False, f"{report} From 2200 to 2700 MHz its least is {best}. A deeper cavity tunes down."


whole_band = exercises.design(
    _covers_the_band, asks=["the width", "the depth", "the offset"], unit="m"
)
