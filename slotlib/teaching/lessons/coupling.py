"""Figures, panels and exercises of lesson 08, coupling and arrays."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

import slotlib as sl
from slotlib.constants import C0, ETA0
from slotlib.teaching import drawings, exercises, patterns
from slotlib.teaching.controls import Choice, Slider
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, METAL, ORANGE, new_figure

_K0 = 2 * np.pi  # at the frequency C0, a wavelength is 1 m
_LENGTH, _WIDTH = 0.5, 0.05
_KINDS = {"axial": sl.AxialSlot, "circumferential": sl.CircumferentialSlot}
_COLUMN = np.arange(-7, 8)  # the heights of a column's slots, in spacings


@picture(
    "Left: two slots at different angles and heights on one cylinder. Right: the space outside "
    "drawn as a box with two ports, each with a voltage across it and a current into it."
)
def two_port() -> Figure:
    """Two slots, and the network that they are."""
    figure = new_figure(height=3.6)
    left, right = figure.subplots(1, 2, width_ratios=(2, 3))
    drawings.cylinder(left, None)
    for name, phi, z in (("1", 0, 0), ("2", 1.0, 0.7)):
        drawings.patch_on_cylinder(left, phi, z, 0.25, 1.1)
        drawings.label(left, drawings.project(1, phi, z - 0.85), name)
    drawings.blank(right, (-3.3, 3.3), (-1.6, 1.6))
    right.add_patch(Rectangle((-1.4, -1.2), 2.8, 2.4, facecolor=HIGHLIGHT, edgecolor=INK, lw=1.5))
    drawings.label(right, (0, 0.6), "all of the outside")
    drawings.label(right, (0, -0.35), "$Y_{11}$   $Y_{12}$\n$Y_{21}$   $Y_{22}$", size=17)
    for port, side in ((1, -1), (2, 1)):
        for height, sign in ((0.8, "+"), (-0.8, "−")):
            right.plot([1.4 * side, 2.8 * side], [height] * 2, color=INK, lw=1.5, ls="-")
            right.plot(2.8 * side, height, "o", color=INK, markerfacecolor="white")
            drawings.label(right, (2.8 * side, 0.6 * height), sign)
        drawings.label(right, (2.8 * side, 0), f"$V_{port}$")
        drawings.arrow(right, (2.5 * side, 0.8), (1.9 * side, 0.8), BLUE, width=2.5)
        drawings.label(right, (2.15 * side, 1.15), f"$I_{port}$", BLUE)
    return figure


def _coupling(kind: Any, radius: float, arcs: Any, heights: Any) -> np.ndarray:
    first = kind(radius, _LENGTH, _WIDTH)
    places = np.broadcast(arcs / radius, heights)
    others = [kind(radius, _LENGTH, _WIDTH, phi=phi, z=z) for phi, z in places]
    return np.abs([sl.mutual_admittance(first, other, C0) for other in others])


@picture(
    "Mutual admittance against distance, for both kinds of slot. Around the cylinder both fall "
    "below their values on a plane. Along it, the circumferential slots stay coupled more "
    "strongly than on a plane, and the axial slots fade as they do on a plane."
)
def decay(radius: float, on_plane: Any) -> Figure:
    """Coupling around the cylinder and along it. ``on_plane(across, along)`` is the flat case."""
    figure = new_figure()
    around, along = figure.subplots(1, 2, sharey=True)
    arcs, heights = np.linspace(0.6, np.pi * radius, 45), np.geomspace(0.6, 30, 12)
    for name, kind in _KINDS.items():
        around.semilogy(arcs, 1e3 * _coupling(kind, radius, arcs, 0), label=name)
        along.loglog(heights, 1e3 * _coupling(kind, radius, 0, heights))
    flat: dict[str, Any] = {"linestyle": ":", "linewidth": 2}
    for axes, gaps, side, end in ((around, arcs, BLUE, ORANGE), (along, heights, ORANGE, BLUE)):
        axes.plot(gaps, [1e3 * abs(on_plane(d, 0)) for d in gaps], color=side, **flat)
        axes.plot(gaps, [1e3 * abs(on_plane(0, d)) for d in gaps], color=end, **flat)
    around.plot([], [], label="each on a plane", color=GREY, **flat)
    around.set(title="Around, as far as the back", xlabel=r"$a\,\Delta\phi$ (wavelengths)")
    around.set_ylabel("$|Y_{12}|$ (mS)")
    along.set(title="Along", xlabel=r"$\Delta z$ (wavelengths)")
    along.set_xticks([1, 3, 10, 30], ["1", "3", "10", "30"])
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def power_in_pattern(array: sl.SlotArray, frequency: float) -> float:
    """The pattern summed over the sphere, plus lesson 07's two cones. For k0 a up to about 5."""
    k0, narrowest = 2 * np.pi * frequency / C0, 1e-7
    t, weights = np.polynomial.legendre.leggauss(200)
    theta = np.pi / 2 * narrowest ** ((1 - t) / 2)  # crowded toward the axis; then mirrored
    solid_angle = np.tile(np.pi * np.sin(theta) * theta * -np.log(narrowest) * weights, 2)
    theta, phi = np.append(theta, np.pi - theta)[:, None], np.arange(32) * np.pi / 16
    squares = np.sum(np.abs(sl.far_field(array, frequency, theta, phi)) ** 2, axis=0).mean(axis=1)
    ell = np.log(k0 * array.radius * (np.pi / 2 * narrowest) / 2) + np.euler_gamma
    guided = array.spectrum(0, [k0, -k0]).e_z
    cones = np.sum(abs(guided) ** 2) * (np.pi / 2 + np.arctan(2 * ell / np.pi))
    return (squares @ solid_angle + cones) / (2 * ETA0)


def ring_field(count: int, k0a: float, per_slot: int) -> np.ndarray:
    """The size of E_phi at theta = 90 degrees, at even steps from one slot up to the next."""
    phi = np.linspace(0, 2 * np.pi, count * per_slot, endpoint=False)
    one = sl.far_field(sl.AxialSlot(k0a / _K0, _LENGTH, 0.01), C0, np.pi / 2, phi).e_phi
    return abs(one.reshape(count, per_slot).sum(axis=0))


def _ripple(field: np.ndarray) -> float:
    return 20 * np.log10(field.max() / field.min())


class Ring(Panel):
    """Equal axial slots, evenly spaced around the cylinder."""

    alt = (
        "Left: the pattern of a ring of slots against phi, with its ripple. "
        "Right: the strength of each order for one slot. Those that the ring keeps are marked."
    )
    controls = {
        "count": Slider("slots M", 1, 30, 4, step=1, marks=tuple(range(1, 17))),
        "k0a": Slider("size k₀a", 1, 20, 5, step=0.5, marks=(7.5,)),
    }
    glossary = {
        "k₀a": "the circumference in wavelengths",
        "ripple": "the strongest direction over the weakest, at θ = 90°",
        "orders": "grey for one slot; the ring keeps only the multiples of M",
    }
    size = (9.0, 3.6)

    def layout(self, figure: Figure) -> None:
        grid = figure.add_gridspec(1, 2, width_ratios=(2, 3))
        self.cut = figure.add_subplot(grid[0], projection="polar")
        drawings.decibel_polar(self.cut)
        self.orders = figure.add_subplot(grid[1])
        self.orders.set(xlim=(-1, 31), ylim=(-60, 10), xlabel="order $n$")
        self.orders.set_ylabel("strength (dB above order 0)")

    def draw(self, count: int, k0a: float) -> None:
        field = ring_field(count, k0a, 2 * (720 // count))
        level = 20 * np.log10(np.append(np.tile(field, count), field[0]) / field.max())
        self.cut.plot(np.linspace(0, 2 * np.pi, level.size), np.maximum(level, -30))
        slots = 2 * np.pi * np.arange(count) / count
        self.cut.plot(slots, np.full(count, -26), "o", color=INK, markersize=4)

        n = np.arange(31)
        slot = sl.AxialSlot(k0a / _K0, _LENGTH, 0.01)
        strength = abs(sl.potential_coefficients(slot, C0, n, 0.0).g)
        height = np.maximum(20 * np.log10(strength / strength[0]), -60)
        self.orders.vlines(n, -60, height, color=METAL, linewidth=7)
        self.orders.vlines(n[::count], -60, height[::count], color=BLUE, linewidth=7)
        self.orders.plot(n[::count], height[::count], "v", color=BLUE, markersize=9, clip_on=False)
        self.orders.set_title(f"Ripple {_ripple(field):.2f} dB; spacing {k0a / count:.2f} λ")

    def call(self, count: int, k0a: float) -> str:
        return (
            f"a, angles = {k0a} / (2 * np.pi), 2 * np.pi * np.arange({count}) / {count}\n"
            "ring = sl.SlotArray([sl.AxialSlot(a, 0.5, 0.01, phi=p) for p in angles])\n"
            "sl.pattern_db(ring, 299_792_458, np.pi / 2, np.radians(range(360)))"
        )


def enough_slots(k0a: float, ripple: float) -> int:
    """The number of slots from which on the ripple stays within so many decibels."""
    count = int(k0a + 4 * np.cbrt(k0a)) + 4
    while count > 1 and _ripple(ring_field(count - 1, k0a, 16)) <= ripple:
        count -= 1
    return count


@picture(
    "The number of slots that a ring needs, against k0 a, for ripples of 1 dB and 0.1 dB. Both "
    "staircases run a few slots above the line of one slot for each wavelength of circumference."
)
def slots_needed() -> Figure:
    """How many slots make a round pattern."""
    figure = new_figure(height=3.4)
    axes, sizes = figure.subplots(), np.arange(1, 20.1, 0.5)
    for ripple in (1, 0.1):
        counts = [enough_slots(size, ripple) for size in sizes]
        axes.step(sizes, counts, where="mid", label=f"ripple below {ripple} dB")
    axes.plot(sizes, sizes, color=GREY, linestyle=":", label="$M = k_0 a$")
    axes.set(xlabel="$k_0 a$", ylabel="slots $M$", xlim=(1, 20), ylim=(0, 30))
    axes.set_xticks([1, 5, 10, 15, 20])
    axes.legend(loc="upper left")
    return figure


@picture(
    "Two solid patterns of a column of slots. With equal phases the beam is a flat fan at right "
    "angles to the cylinder. With a phase that lags up the column, the fan folds up into a cone."
)
def steered(arrays: dict[str, sl.SlotArray], frequency: float) -> Figure:
    """The patterns of some arrays, each under its title."""
    figure = new_figure()
    views = figure.subplots(1, len(arrays))
    for axes, (title, array) in zip(views, arrays.items(), strict=True):
        patterns.draw_solid(axes, array, frequency, step=2, azimuth=100)
        axes.set_title(title, pad=10)
    patterns.colour_bar(figure, views)
    return figure


@lru_cache(maxsize=32)
def _column_matrix(kind: str, spacing: float) -> np.ndarray:
    slots = [_KINDS[kind](0.25, _LENGTH, _WIDTH, z=spacing * place) for place in _COLUMN]
    return sl.admittance_matrix(slots, C0)


def _steering(spacing: float, degrees: Any) -> np.ndarray:
    """The voltages that point the beam at each angle: a row for each slot."""
    return np.exp(-1j * _K0 * spacing * np.multiply.outer(_COLUMN, np.cos(np.radians(degrees))))


class Scan(Panel):
    """A column of fifteen slots, and what its middle one feels as the beam moves."""

    alt = (
        "Left: the directivity of a column of slots against theta, with one narrow beam. Right: "
        "the active resistance and reactance of its middle slot, from broadside to that beam."
    )
    controls = {
        "beam": Slider("beam direction θ₀", 30, 90, 75, step=1, unit="degrees", marks=(65, 69, 90)),
        "spacing": Slider("spacing d", 0.55, 0.8, 0.7, step=0.05, unit="wavelengths"),
        "kind": Choice("slots", tuple(_KINDS)),
    }
    glossary = {
        "column": "15 half-wave slots, on a radius of a quarter wavelength",
        "shaded": "beam directions for which there is a grating lobe",
        "reflected": "the share of its power that the middle feed gets back, if it was "
        "matched with the beam at 90°",
    }
    size = (9.0, 3.4)

    def layout(self, figure: Figure) -> None:
        self.pattern, self.impedance = figure.subplots(1, 2)
        self.pattern.set(xlim=(0, 180), ylim=(-15, 25), xticks=np.arange(0, 181, 45))
        self.pattern.set(xlabel=r"$\theta$ (degrees)", ylabel="directivity (dBi)")
        self.impedance.set(xlim=(30, 90), ylim=(-1.8, 1.5), xticks=np.arange(30, 91, 15))
        self.impedance.set(xlabel=r"beam direction $\theta_0$ (degrees)", ylabel="active Z (kΩ)")
        keys = [Line2D([], [], color=BLUE, ls="-"), Line2D([], [], color=ORANGE, ls="--")]
        self.impedance.legend(keys, ["R", "X"], loc="lower right", ncols=2)

    def draw(self, beam: int, spacing: float, kind: str) -> None:
        matrix, voltages = _column_matrix(kind, spacing), _steering(spacing, beam)
        theta = np.linspace(0.25, 179.75, 360)
        one = sl.far_field(_KINDS[kind](0.25, _LENGTH, _WIDTH), C0, np.radians(theta), 0)
        field = np.linalg.norm(one, axis=0) * abs(voltages @ _steering(spacing, theta).conj())
        power = np.vdot(voltages, matrix @ voltages).real / 2
        self.pattern.plot(theta, 10 * np.log10(2 * np.pi * field**2 / (ETA0 * power)), lw=2)
        self.pattern.set_title("In the plane φ = 0")

        beams, middle = np.arange(30, 91), _COLUMN.size // 2
        active = 1 / (matrix[middle] @ _steering(spacing, beams))  # the middle slot is at 1 V
        onset = np.degrees(np.arccos(1 / spacing - 1))
        self.impedance.axvspan(0, onset, color=HIGHLIGHT, alpha=0.4, linewidth=0)
        if onset > 50:
            self.impedance.text(31, 1.2, "grating lobe")
        passed = beams >= beam  # the curves ahead would answer the lesson's question
        now, matched = active[beam - beams[0]], active[-1]
        for part, color, dash in ((np.real, BLUE, "-"), (np.imag, ORANGE, "--")):
            self.impedance.plot(beams[passed], part(active[passed]) / 1e3, color=color, ls=dash)
            self.impedance.plot(beam, part(now) / 1e3, "o", color=INK, clip_on=False)
        reflected = abs((now - matched) / (now + matched.conjugate())) ** 2
        self.impedance.set_title(f"Middle slot: {100 * reflected:.0f} % reflected")

    def call(self, beam: int, spacing: float, kind: str) -> str:
        return (
            f"zs = {spacing} * np.arange(-7, 8)\n"
            f"slots = [sl.{_KINDS[kind].__name__}(0.25, 0.5, 0.05, z=z) for z in zs]\n"
            f"V = np.exp(-2j * np.pi * zs * np.cos(np.radians({beam})))\n"
            "V / (sl.admittance_matrix(slots, 299_792_458) @ V)"
        )


@picture(
    "Bars of the power that each of fifteen slots delivers, all at one volt. They rise from almost "
    "nothing near the bottom of the column to about the power of a lone slot near the top."
)
def power_by_slot(powers: np.ndarray, alone: float) -> Figure:
    """What each feed of a column delivers, beside what one slot would by itself."""
    figure = new_figure(height=3.2)
    axes, places = figure.subplots(), np.arange(1, len(powers) + 1)
    axes.bar(places, 1e3 * powers, color=BLUE)
    axes.axhline(1e3 * alone, color=ORANGE, linestyle="--", label="one slot alone")
    axes.set(xlabel="slot, counted from the bottom", ylabel="power (mW)", xticks=places)
    axes.legend(loc="center left", bbox_to_anchor=(0, 0.7))
    return figure


_EQUAL, _OPPOSITE = 0.8464e-3 + 0.3193e-3j, 0.8560e-3 + 0.8024e-3j
from_two_measurements = exercises.number(
    (_EQUAL - _OPPOSITE) / 2,
    slips={
        "The difference of the two is twice Y₁₂.": _EQUAL - _OPPOSITE,
        "Half their sum is Y₁₁.": (_EQUAL + _OPPOSITE) / 2,
        "That is in millisiemens.": 1e3 * (_EQUAL - _OPPOSITE) / 2,
    },
    asks="Y₁₂ in siemens",
    unit="S",
)

_UNEQUAL = np.array([[1 + 0.5j, 0.3 - 0.2j, 0.1j], [0.3 - 0.2j, 2 + 1j, -0.4], [0.1j, -0.4, 1]])

real_feeds = exercises.function(
    lambda y, currents, y_feed: np.linalg.solve(y + y_feed * np.eye(len(y)), currents),
    [
        (1e-3 * _UNEQUAL[:2, :2], np.array([1e-3, 0]), 1e-3),
        (1e-3 * _UNEQUAL, np.array([1e-3, 2e-3j, -1e-3]), 2e-3 - 5e-4j),
    ],
    slips={
        "That leaves out the coupling.": lambda y, i, feed: i / (np.diag(y) + feed),
        "That leaves out the feeds' own admittance.": lambda y, i, feed: np.linalg.solve(y, i),
        "y_feed belongs on the diagonal only.": lambda y, i, feed: np.linalg.solve(y + feed, i),
    },
)


def _is_round(count: float) -> tuple[bool, str]:
    if count not in range(1, 201):
        return False, f"The number of slots must be whole, from 1 to 200, not {count:g}."
    k0a = 2 * np.pi * 2.45e9 / C0 * 0.15
    ripples = [_ripple(ring_field(m, k0a, 32)) for m in range(1, int(count) + 1)]
    report = f"With {count:g} the ripple is {ripples[-1]:.2f} dB."
    if min(ripples[:-1], default=np.inf) <= 0.5:
        return False, f"{report} Fewer slots will do."
    return ripples[-1] <= 0.5, report


round_mast = exercises.design(_is_round, asks=["the number of slots"])


def _reaches_far(voltages: Any) -> tuple[bool, str]:
    if np.shape(voltages) != (5,):
        return False, "Give five complex voltages, one for each slot."
    places = zip(voltages, np.radians([-80, -40, 0, 40, 80]), strict=True)
    arc = sl.SlotArray([sl.AxialSlot(0.5, _LENGTH, _WIDTH, v, phi) for v, phi in places])
    field, power = abs(sl.far_field(arc, C0, np.pi / 2, 0).e_phi), sl.radiated_power(arc, C0)
    return round(field, 1) >= 26 and power < 1.005, f"r|E| is {field:.1f} V, for {power:.3g} W."


curved_beam = exercises.design(_reaches_far)
