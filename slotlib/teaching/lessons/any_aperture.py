"""Figures, panels and exercises of lesson 07, the circumferential slot and sampled fields."""

import warnings
from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.integrate import cumulative_trapezoid
from scipy.special import h2vp, hankel2

import slotlib as sl
from slotlib.constants import C0, ETA0
from slotlib.teaching import drawings, exercises, patterns
from slotlib.teaching.controls import Slider
from slotlib.teaching.panels import Panel
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, INK, METAL, ORANGE, new_figure

_K0 = 2 * np.pi  # at the frequency C0, a wavelength is 1 m
_SOLID: dict[str, Any] = {"color": BLUE, "linestyle": "-"}
_DASHED: dict[str, Any] = {"color": ORANGE, "linestyle": "--"}


@picture(
    "Three cylinders: one with a slot along it and the field across the slot, one with a slot "
    "around it and the field along the axis, and one with an opening that has both components."
)
def geometry() -> Figure:
    """The slot that we know, and the two apertures of this lesson."""
    figure = new_figure(height=3.6)
    titles: dict[Any, str] = {
        "axial": r"Axial: $E_\phi$",
        "circumferential": "Circumferential: $E_z$",
        "any": "Any shape: both",
    }
    for axes, (kind, title) in zip(figure.subplots(1, 3), titles.items(), strict=True):
        drawings.cylinder(axes, kind)
        axes.set_title(title)
    return figure


@picture(
    "Both components of the far field against phi, for a circumferential slot in a very fat "
    "cylinder. The curves run through dots that mark the field of a slot in a flat plane."
)
def against_the_plane(phi: np.ndarray, on_cylinder: Any, on_plane: Any) -> Figure:
    """The pairs (e_theta, e_phi) on a cone of directions."""
    figure = new_figure(height=3.4)
    axes, degrees = figure.subplots(), np.degrees(phi)
    for field, name in zip(on_cylinder, (r"$E_\theta$", r"$E_\phi$"), strict=True):
        axes.plot(degrees, abs(field), label=f"{name}, cylinder")
    dots = np.abs(on_plane)[:, ::5]
    axes.plot(np.tile(degrees[::5], 2), dots.ravel(), "o", color=INK, ms=5, label="flat plane")
    axes.set(xlabel=r"$\phi$ (degrees)", ylabel="$r\\,|E|$ (V)", ylim=(0, None))
    figure.legend(loc="outside right upper")
    return figure


@picture(
    "Two solid patterns. The axial slot's is dimpled at both poles. The circumferential slot's "
    "is drawn out into a spike along the cylinder's axis, both upward and downward."
)
def two_patterns(axial: Any, circumferential: Any, frequency: float) -> Figure:
    """The same slot, turned both ways."""
    figure = new_figure()
    views = figure.subplots(1, 2)
    slots = {"Axial": axial, "Circumferential": circumferential}
    for axes, (name, slot) in zip(views, slots.items(), strict=True):
        patterns.draw_solid(axes, slot, frequency)
        axes.set_title(name, pad=10)
    patterns.colour_bar(figure, views)
    return figure


def share_near_axis(slot: Any, theta: np.ndarray) -> np.ndarray:
    """The share of the power within each theta of either end; theta rises from a tiny angle."""
    phi = np.linspace(0, 2 * np.pi, 2 * int(_K0 * slot.radius) + 16, endpoint=False)
    squares = np.sum(np.abs(sl.far_field(slot, C0, theta[:, None], phi)) ** 2, axis=0).mean(axis=1)
    slope = 2 * np.pi / ETA0 * squares * np.sin(theta) * theta
    logarithm = np.log(_K0 * slot.radius * theta[0] / 2) + np.euler_gamma
    innermost = abs(slot.spectrum(0, _K0).e_z) ** 2 / ETA0 * np.arctan(-np.pi / (2 * logarithm))
    power = innermost + cumulative_trapezoid(slope, np.log(theta), initial=0)
    return power / sl.radiated_power(slot, C0)


class TowardTheAxis(Panel):
    """Both slots, under a magnifying glass that is trained on the axis."""

    alt = (
        "Directivity and enclosed power against the angle from the axis, on a logarithmic scale. "
        "Toward the axis the axial slot fades, while the circumferential slot's directivity "
        "climbs without end and the power that is left dwindles very slowly."
    )
    controls = {
        "radius": Slider(
            "radius a", 0.1, 5, 0.25, step=0.05, unit="wavelengths", log=True, marks=(5,)
        ),
        "length": Slider("slot length L", 0.1, 0.6, 0.5, step=0.05, unit="wavelengths"),
    }
    glossary = {
        "θ": "the angle from the axis; each tick to the left is 100 times closer",
        "directivity": "in the plane φ = 0, over the slot",
        "power": "the share in both cones, within θ of either end",
    }
    size = (9.0, 3.6)
    _theta = np.append(np.geomspace(1e-8, 0.1, 70)[:-1], np.linspace(0.1, np.pi / 2, 80))

    def layout(self, figure: Figure) -> None:
        self.gain, self.power = figure.subplots(1, 2)
        for axes in (self.gain, self.power):
            axes.set(xscale="log", xlim=(1e-8, np.pi / 2), xticks=np.logspace(-8, 0, 5))
            axes.set_xlabel(r"$\theta$ (radians)")
            axes.minorticks_off()
        self.gain.set(ylim=(-60, 140), ylabel="directivity (dBi)")
        self.power.set(yscale="log", ylim=(1e-3, 100), ylabel="power in the cones (%)")
        self.power.yaxis.set_major_formatter("{x:g}")
        self.power.minorticks_off()
        keys = [Line2D([], [], **style) for style in (_SOLID, _DASHED)]
        self.gain.legend(keys, ["circumferential", "axial"], loc="upper right")

    def draw(self, radius: float, length: float) -> None:
        for kind, style in ((sl.AxialSlot, _DASHED), (sl.CircumferentialSlot, _SOLID)):
            slot = kind(radius, length, length / 10)
            gain = sl.directivity(slot, C0, self._theta, 0)
            share = 100 * share_near_axis(slot, self._theta)
            self.gain.plot(self._theta, 10 * np.log10(gain), **style)
            self.power.plot(self._theta, share, **style)
        self.gain.set_title(f"At θ = 10⁻⁸: {10 * np.log10(gain[0]):.0f} dBi")
        self.power.set_title(f"Within θ = 10⁻⁸: {share[0]:.2g} %")

    def call(self, radius: float, length: float) -> str:
        return (
            f"slot = sl.CircumferentialSlot({radius}, {length}, {length / 10:g})\n"
            "sl.directivity(slot, 299_792_458, theta=1e-8, phi=0)"
        )


@picture(
    "The field just above the metal against the distance along the cylinder, on logarithmic "
    "scales. The axial slot's drops steeply. The circumferential slot's flattens out, far above "
    "a line that falls like one over the distance."
)
def along_the_pipe(z: np.ndarray, circumferential: np.ndarray, axial: np.ndarray) -> Figure:
    """How the field near the surface dies away, or does not."""
    figure = new_figure(height=3.4)
    axes = figure.subplots()
    axes.loglog(z, circumferential, label="circumferential")
    axes.loglog(z, axial, label="axial")
    free = circumferential[0] * z[0] / z
    axes.loglog(z, free, color=GREY, linestyle=":", label="a free wave, $1/z$")
    axes.set(xlabel="$z$ (m)", ylabel="$|E|$ (V/m)", xlim=(z[0], z[-1]))
    axes.legend(loc="lower left")
    return figure


@picture(
    "Conductance and susceptance of both slots against the cylinder's radius. On a thin cylinder "
    "the circumferential slot has the larger admittance; on a fat one both reach the same value."
)
def admittance_against_radius(length: float, width: float, frequency: float) -> Figure:
    """Both slots, from a cylinder that the slot nearly wraps to one that is nearly flat."""
    figure = new_figure(height=3.4)
    left, right = figure.subplots(1, 2, sharey=True)
    radii = length * np.geomspace(0.2, 40, 25)
    for name, kind in (("circumferential", sl.CircumferentialSlot), ("axial", sl.AxialSlot)):
        y = 1e3 * np.array(
            [sl.aperture_admittance(kind(a, length, width), frequency) for a in radii]
        )
        left.semilogx(radii, y.real, label=name)
        right.semilogx(radii, y.imag)
    left.set(title="Conductance $G$", xlabel="radius $a$ (m)", ylabel="mS", ylim=(0, None))
    right.set(title="Susceptance $B$", xlabel="radius $a$ (m)")
    left.legend()
    return figure


@picture(
    "Left: the samples of a round spot of field on the unrolled cylinder, one square for each. "
    "Right: the solid pattern that they radiate, a broad lobe with a spike along the axis."
)
def samples_and_pattern(aperture: sl.SampledAperture, frequency: float) -> Figure:
    """The magnitude of a sampled field, and its far field."""
    figure = new_figure()
    left, right = figure.subplots(1, 2)
    size = np.hypot(abs(aperture.e_z), abs(aperture.e_phi)).T
    mesh = left.pcolormesh(np.degrees(aperture.phi), aperture.z, size, edgecolors=METAL, lw=0.3)
    left.set(xlabel=r"$\phi$ (degrees)", ylabel="$z$ (m)", title="The samples")
    figure.colorbar(mesh, label="$|E|$ (V/m)", shrink=0.8)
    patterns.draw_solid(right, aperture, frequency)
    right.set_title("Their pattern", pad=10)
    patterns.colour_bar(figure, right)
    return figure


class Sampling(Panel):
    """A long slot with a travelling wave in it, known only at a few points."""

    alt = (
        "Left: a travelling wave along a slot, and the broken line through its samples. Right: "
        "the true beam against theta, and the beam of the samples, which is a little weaker."
    )
    controls = {
        "samples": Slider("samples along z", 4, 41, 33, step=1, marks=(5, 6, 7, 8, 9, 12, 17)),
        "beam": Slider("beam direction θ", 30, 90, 45, step=5, unit="degrees"),
    }
    glossary = {
        "slot": "axial, 4 wavelengths long, on a radius of a quarter wavelength",
        "beam": "set by the phase of the wave that travels along the slot",
        "dashed": "the true field, and its pattern from the closed form",
    }
    size = (9.0, 3.6)
    _slot = sl.AxialSlot(0.25, 4, 0.05)
    _phi, _theta = np.array([-0.1, 0.1]), np.linspace(0, np.pi, 181)

    def layout(self, figure: Figure) -> None:
        self.along, self.pattern = figure.subplots(1, 2)
        self.along.set(xlim=(-2, 2), ylim=(-22, 22), xlabel="$z$ (wavelengths)")
        self.along.set_ylabel(r"Re $E_\phi$ (V/m)")
        self.pattern.set(xlim=(0, 180), ylim=(0, 2.5), xticks=np.arange(0, 181, 45))
        self.pattern.set(xlabel=r"$\theta$ (degrees)", ylabel=r"$r\,|E_\phi|$ (V)")
        keys = [Line2D([], [], **style) for style in (_SOLID, _DASHED)]
        self.pattern.legend(keys, ["sampled", "true"], loc="upper right")

    def draw(self, samples: int, beam: float) -> None:
        rate = _K0 * np.cos(np.radians(beam))

        def wave(z: np.ndarray) -> np.ndarray:
            return self._slot.field(0, z).e_phi * np.exp(-1j * rate * z)

        z, fine = np.linspace(-2, 2, samples), np.linspace(-2, 2, 200)
        self.along.plot(z, wave(z).real, marker="o", markersize=5, linewidth=2, **_SOLID)
        self.along.plot(fine, wave(fine).real, linewidth=2, **_DASHED)
        self.along.set_title(f"Step: {z[1] - z[0]:.3f} wavelengths")

        sampled = sl.SampledAperture(
            0.25, self._phi, z, np.zeros((2, samples)), np.tile(wave(z), (2, 1))
        )
        true = SimpleNamespace(
            radius=0.25, spectrum=lambda n, kz: self._slot.spectrum(n, kz - rate)
        )
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", sl.ModelWarning)
            for aperture, style in ((sampled, _SOLID), (true, _DASHED)):
                field = sl.far_field(aperture, C0, self._theta, 0).e_phi
                self.pattern.plot(np.degrees(self._theta), abs(field), **style)
        self.pattern.set_title("slotlib warns: coarse grid" if doubts else "No warning")

    def call(self, samples: int, beam: float) -> str:
        return (
            f"phi, z = [-0.1, 0.1], np.linspace(-2, 2, {samples})\n"
            f"phase = 2 * np.pi * np.cos(np.radians({beam})) * z\n"
            "wave = 20 * np.cos(np.pi * z / 4) * np.exp(-1j * phase)\n"
            "aperture = sl.SampledAperture(0.25, phi, z, 0, [wave, wave])\n"
            f"sl.far_field(aperture, 299_792_458, np.radians({beam}), 0)"
        )


_UNIFORM_ARC = (
    "-V0*L*cos(theta)/(2*pi^2*a^2*k0*sin(theta)^2) * sinc(kz*w/2)"
    " * sum(n*j^n*exp(j*n*phi)*sinc(n*beta/2)/H2p(n, krho*a), n)"
)
cross_term_field = exercises.formula(
    "e_phi",
    kind="circumferential",
    shape="uniform",
    slips={
        "The aperture has no E_φ, but v has a second part: the cross term.": "0",
        "The cross term enters v with a minus sign.": f"-({_UNIFORM_ARC})",
    },
)
ring_term = exercises.formula(
    "a*sinc(kz*w/2)^2*j*omega*eps0*H2p(0, krho*a)/(krho*H2(0, krho*a))",
    kind="ring",
    slips={
        "For TM waves the derivative is on top.": (
            "a*sinc(kz*w/2)^2*j*omega*eps0*H2(0, krho*a)/(krho*H2p(0, krho*a))"
        ),
        "The spectrum comes in twice.": (
            "a*sinc(kz*w/2)*j*omega*eps0*H2p(0, krho*a)/(krho*H2(0, krho*a))"
        ),
    },
)

# Saved copies of the lesson from release 0.1.0 call the next two exercises.
quarter_turn = exercises.quantity(
    "spectrum", slot=sl.CircumferentialSlot(0.05, 0.025 * np.pi, 0.004), n=2, kz=0.0
)


def _gap_field(theta: float, k0: float, a: float, w: float, hankel: Any = hankel2) -> complex:
    spectrum = np.sinc(k0 * np.cos(theta) * w / (2 * np.pi))
    return -1j * spectrum / (np.pi * np.sin(theta) * hankel(0, k0 * a * np.sin(theta)))


ring_gap = exercises.function(
    _gap_field,
    [(1.0, 6.0, 0.25, 0.2), (0.1, 6.0, 0.25, 0.05), (2.5, 50.0, 0.01, 0.02)],
    slips={
        "TM waves go with H itself, not its derivative.": lambda *x: _gap_field(
            x[0], x[1], x[2], x[3], h2vp
        ),
        "The factor 1/sin θ is missing.": lambda *x: _gap_field(*x) * np.sin(x[0]),
        "The gap has a width: the sinc is missing.": lambda *x: _gap_field(x[0], x[1], x[2], 0),
    },
)


def _quiets_the_axis(distance: Any) -> tuple[bool, str]:
    one = sl.CircumferentialSlot(0.25, 0.5, 0.05)
    pair = sl.SlotArray([one, sl.CircumferentialSlot(0.25, 0.5, 0.05, z=distance)])
    left = abs(pair.spectrum(0, _K0).e_z / one.spectrum(0, _K0).e_z)
    return round(left, 3) <= 0.01, f"The guided wave is {left:.3f} times that of one slot."


quiet_axis = exercises.design(_quiets_the_axis, asks=["the distance in metres"], unit="m")


def _is_circular(ratio: Any) -> tuple[bool, str]:
    if not isinstance(ratio, int | float | complex | np.number):
        return False, f"The ratio must be one complex number, such as 0.5 + 2j, not {ratio!r}."
    phi, z = np.linspace(-1.2, 1.2, 25), np.linspace(-0.3, 0.3, 21)
    spot = np.cos(np.pi / 2 * np.minimum(np.hypot(0.25 * phi[:, None], z) / 0.3, 1)) ** 2
    e_theta, e_phi = sl.far_field(
        sl.SampledAperture(0.25, phi, z, spot, ratio * spot), C0, np.pi / 2, 0
    )
    one, other = abs(e_theta + 1j * e_phi), abs(e_theta - 1j * e_phi)
    if abs(one - other) < 1e-6 * one:
        return False, "That is linear polarisation."
    axial_ratio = 20 * np.log10((one + other) / abs(one - other))
    return (
        round(axial_ratio, 2) <= 0.2,
        f"The ellipse's long axis is {axial_ratio:.2f} dB above its short one.",
    )


circular = exercises.design(_is_circular)
