"""Figures, panel and exercises of lesson 09, the cavity with many modes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

import slotlib as sl
from slotlib.constants import C0, ETA0
from slotlib.multimode import multimode_field
from slotlib.teaching import exercises
from slotlib.teaching.controls import Slider
from slotlib.teaching.drawings import arrow, label
from slotlib.teaching.lessons.cavity import judge_match, ohms, side_view
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREEN, GREY, HIGHLIGHT, INK, ORANGE, new_figure

_RADIUS, _WIDTH = 0.5, 0.04  # of the antenna that the finite elements solved, in wavelengths
_TRUE: dict[str, Any] = {"color": BLUE, "linestyle": "-"}
_CIRCUIT: dict[str, Any] = {"color": ORANGE, "linestyle": "--"}
_WITH_PROBE: dict[str, Any] = {"color": GREEN, "linestyle": "-."}


def _shape(m: Any, position: Any) -> Any:
    """Mode m, at a position along the slot in units of its length."""
    return np.sin(m * np.pi * (position + 0.5))


@picture(
    "Left: the cavity cut along the slot, with a feed strip of width s in the middle of its "
    "mouth. Right: the first four modes along the slot. The even ones are zero at the feed."
)
def feed_and_modes() -> Figure:
    """The feed strip, and the shapes that it can excite."""
    figure = new_figure(height=3.5)
    left, *columns = figure.subplots(1, 5, width_ratios=(3.4, 1, 1, 1, 1))
    side_view(left)
    left.add_patch(Rectangle((-0.04, -0.15), 0.08, 0.3, facecolor=ORANGE, edgecolor=INK))
    arrow(left, (0.2, 0.5), (0.2, 0.15))
    arrow(left, (0.2, -0.5), (0.2, -0.15))
    label(left, (0.25, 0), "$s$")
    label(left, (-0.5, 0), "feed\nstrip")
    z = np.linspace(-1, 1, 121)
    for m, axes in enumerate(columns, 1):
        axes.axhspan(-0.15, 0.15, color=HIGHLIGHT, linewidth=0)
        axes.plot([0, 0], [-1, 1], color=GREY, linewidth=1, linestyle="-")
        axes.plot(_shape(m, z / 2), z, **_TRUE if m % 2 else {"color": GREY, "linestyle": "--"})
        axes.set(xlim=(-1.3, 1.3), ylim=left.get_ylim())
        axes.set_axis_off()
        label(axes, (0, 1.25), f"$m = {m}$")
    return figure


def _along_the_slot(axes: Axes) -> None:
    axes.set(xlim=(-0.5, 0.5), xticks=[-0.5, 0, 0.5], xlabel="position $z/L$")


@picture(
    "The voltage along the slot beside the circuit's cosine. Off resonance a sharp peak stands on "
    "the cosine at the feed. At resonance the two curves nearly coincide."
)
def true_field(
    slot: sl.AxialSlot, frequency: float, feed_width: float, depths: Mapping[str, float]
) -> Figure:
    """The voltage across the slot for a feed of 1 A, at each of some named depths."""
    figure = new_figure(height=3.6)
    position = np.linspace(-0.5, 0.5, 401)
    for axes, (name, depth) in zip(figure.subplots(1, len(depths)), depths.items(), strict=True):
        field = multimode_field(slot, frequency, depth, feed_width, position * slot.length, 121)
        cosine = sl.input_impedance(slot, frequency, depth) * _shape(1, position)
        axes.plot(position, abs(field) * slot.width, **_TRUE, label="many modes")
        axes.plot(position, abs(cosine), **_CIRCUIT, label="plain circuit")
        _along_the_slot(axes)
        axes.set(ylim=(0, None), ylabel="$w\\,|E_\\phi|$ (V)", title=name)
    axes.legend(loc="lower center")
    return figure


@picture(
    "The reactance that the higher modes add, against the last mode kept. It grows like a "
    "logarithm and then levels off, between the two estimates and a little below X probe."
)
def added_reactance(
    modes: np.ndarray, solved: np.ndarray, cavity_alone: np.ndarray, probe: float
) -> Figure:
    """What modes 3 ... M add to X_in. ``cavity_alone`` is the estimate for M = 1, 3, 5, ..."""
    figure = new_figure(height=3.6)
    axes = figure.subplots()
    odd = 2 * np.arange(len(cavity_alone)) + 1
    axes.plot(odd, cavity_alone, color=GREY, linestyle=":", label="outside ignored")
    axes.axhline(probe, **_WITH_PROBE, label="the lecture's $X_{probe}$")
    axes.plot(modes, solved, "o", **_TRUE, label="solved")
    axes.plot(odd, cavity_alone / 2, **_CIRCUIT, label="outside a second guide")
    axes.set(xscale="log", xlim=(1, modes[-1] * 1.05), ylim=(0, None))
    axes.set(xlabel="last mode kept, $M$", ylabel="added reactance (Ω)")
    axes.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
    figure.legend(loc="outside right center")
    return figure


@picture(
    "Input resistance and reactance against frequency from the circuit, the circuit with X probe, "
    "many modes and finite elements. All agree on the resistance. In reactance the circuit is far "
    "too low, X probe overshoots a little, and many modes pass through the finite-element points."
)
def four_models(
    ratios: np.ndarray, models: Mapping[str, np.ndarray], full_wave: Mapping[float, complex]
) -> Figure:
    """Three models, from the plainest to the best, against the finite elements."""
    figure = new_figure()
    for axes, part, name in zip(figure.subplots(1, 2), (np.real, np.imag), "RX", strict=True):
        for (model, z), style in zip(models.items(), (_CIRCUIT, _WITH_PROBE, _TRUE), strict=True):
            axes.plot(ratios, part(z), **style, linewidth=2, label=model)
        points = part(np.array(list(full_wave.values())))
        axes.plot(list(full_wave), points, "o", color=INK, markersize=8, label="finite elements")
        axes.set(xlabel="frequency / $f_0$", ylabel=f"${name}_{{in}}$ (Ω)", ylim=(0, None))
    figure.axes[0].legend(loc="upper left")
    return figure


class ManyModes(Panel):
    """The field in the slot, and the modes that make it."""

    alt = (
        "The voltage along the slot from many modes beside the circuit's cosine, and the size of "
        "each mode's voltage, with the input impedance that each model gives."
    )
    controls = {
        "depth": Slider("depth d", 0.05, 0.99, 0.25, step=0.01, unit="λ", marks=(0.4, 0.6, 0.9)),
        "modes": Slider("last mode M", 1, 61, 41, step=2, marks=(1, 3, 5, 9, 21)),
        "length": Slider("length L", 0.4, 1.5, 0.6, step=0.02, unit="λ"),
        "feed_width": Slider("feed width s", 0.01, 0.1, 0.02, step=0.005, unit="λ"),
    }
    glossary = {
        "M": "the modes 1, 3, …, M are solved together",
        "s": "the width of the feed strip, along the slot",
        "fixed": "a = 0.5 λ and w = 0.04 λ",
        "plain circuit": "one mode, without the probe's reactance",
    }
    size = (9.0, 3.6)

    def layout(self, figure: Figure) -> None:
        self.field, self.spectrum = figure.subplots(1, 2)
        _along_the_slot(self.field)
        self.field.set(ylim=(0, 1.3), yticks=[0, 0.5, 1], ylabel="|voltage| / largest")
        self.field.plot([], [], **_TRUE, label="M modes")
        self.field.plot([], [], **_CIRCUIT, label="plain circuit")
        self.field.legend(loc="upper center", ncols=2, borderaxespad=0, columnspacing=1)
        self.spectrum.set(xlim=(-1, 63), ylim=(-70, 3), xticks=[1, 21, 41, 61], xlabel="mode $m$")
        self.spectrum.set(ylabel="$|V_m|$ (dB below the largest)", yticks=[-60, -40, -20, 0])

    def draw(self, depth: float, modes: int, length: float, feed_width: float) -> None:
        slot = sl.AxialSlot(_RADIUS, length, _WIDTH)
        position = (np.arange(256) + 0.5) / 256 - 0.5
        voltage = _WIDTH * multimode_field(slot, C0, depth, feed_width, position * length, modes)
        circuit = sl.input_impedance(slot, C0, depth)
        largest = max(abs(voltage).max(), abs(circuit))
        self.field.plot(position, abs(voltage) / largest, **_TRUE)
        self.field.plot(position, abs(circuit) * _shape(1, position) / largest, **_CIRCUIT)
        self.field.set_title(f"Plain: {ohms(circuit)}")

        # The modes are orthogonal on this grid, so their voltages need no second solution.
        m = np.arange(1, modes + 1, 2)
        amplitudes = _shape(m[:, None], position) @ voltage * 2 / position.size
        decibels = 20 * np.log10(np.maximum(abs(amplitudes) / abs(amplitudes).max(), 1e-4))
        self.spectrum.vlines(m, -80, decibels, color=BLUE, linewidth=4, linestyle="-")
        impedance = amplitudes @ _feed_share(m, length, feed_width, 0)
        self.spectrum.set_title(f"M = {modes}: {ohms(impedance)}")

    def call(self, depth: float, modes: int, length: float, feed_width: float) -> str:
        return (
            f"slot = sl.AxialSlot(radius={_RADIUS}, length={length}, width={_WIDTH})\n"
            f"sl.multimode_input_impedance(slot, 299_792_458, depth={depth}, "
            f"feed_width={feed_width}, modes={modes})"
        )


@picture(
    "The error of the circuit with X probe, for many antennas, against the size of its impedance "
    "over X probe. Beyond a ratio of 5 every error is below 10 percent, and that is where the "
    "high resonances lie. The low resonances lie at the other end, with errors up to 100 percent."
)
def survey(kinds: np.ndarray, ratio: np.ndarray, error: np.ndarray) -> Figure:
    """The circuit's relative error against |Z_in| / X_probe, with a marker for each kind."""
    figure = new_figure(height=3.7)
    axes = figure.subplots()
    axes.add_patch(Rectangle((5, 1e-3), 1e3, 10, facecolor=HIGHLIGHT, label="the rule"))
    markers = zip(sorted(set(kinds)), "o^v", (GREY, BLUE, ORANGE), strict=False)
    for kind, marker, color in markers:
        chosen = kinds == kind
        axes.plot(ratio[chosen], 100 * error[chosen], marker, color=color, label=kind)
    axes.set(xscale="log", yscale="log", xlim=(0.01, 100), ylim=(0.1, 300))
    axes.set(xlabel="$|Z_{in}| / X_{probe}$, from the circuit", ylabel="error of $Z_{in}$ (%)")
    axes.set_xticks([0.01, 0.1, 1, 5, 100], ["0.01", "0.1", "1", "5", "100"])
    axes.set_yticks([1, 10, 100], ["1", "10", "100"])
    figure.legend(loc="outside right center")
    return figure


def _third_stub(beta_over_k0: complex) -> float:
    """The susceptance in mS of a stub of the lesson's antenna, given its mode's wavenumber."""
    line = 2 * (_WIDTH / 0.6) * ETA0 / beta_over_k0
    return 1e3 * (-1j / (line * np.tan(2 * np.pi * beta_over_k0 * 0.25))).imag


_THIRD = np.emath.sqrt(1 - (3 / 1.2) ** 2)
third_mode = exercises.number(
    _third_stub(_THIRD),
    slips={
        "That is mode 1.": _third_stub(np.sqrt(1 - (1 / 1.2) ** 2)),
        "That is the estimate for very high modes: it leaves out k0.": _third_stub(2.5j),
        "Mode 3 is below cutoff, so its β is imaginary.": _third_stub(abs(_THIRD)),
        "That is in siemens. Give millisiemens.": _third_stub(_THIRD) / 1e3,
    },
    asks="the susceptance in millisiemens",
    unit="mS",
)


def _feed_share(m: Any, length: float, feed_width: float, offset: float) -> Any:
    return _shape(m, offset / length) * np.sinc(m * feed_width / (2 * length))


offset_feed = exercises.function(
    _feed_share,
    [(1, 0.6, 0.02, 0.1), (2, 0.6, 0.02, 0.1), (7, 0.5, 0.05, -0.2), (3, 0.6, 0.1, 0.0)],
    slips={
        "That is the value at the strip's middle, not the average over it.": (
            lambda m, length, _, offset: _shape(m, offset / length)
        ),
        "The shape is measured from the slot's end: its sine has z0 + L/2.": (
            lambda m, length, s, offset: _feed_share(m, length, s, offset - length / 2)
        ),
        "That is for a feed at the centre.": lambda m, length, s, _: _feed_share(m, length, s, 0),
        "np.sinc(x) is sin(πx)/(πx). Leave the π out of its argument.": (
            lambda m, length, s, offset: _feed_share(m, length, np.pi * s, offset)
        ),
    },
)

true_match = exercises.design(
    lambda answer: judge_match(answer, "feed width", sl.multimode_input_impedance, 1.02),
    asks=["the depth", "the strip's width"],
    unit="m",
)
