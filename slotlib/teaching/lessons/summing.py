"""Figures and exercises of appendix B, the fast sum for the admittance."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import slotlib as sl
from slotlib.admittance import admittance_terms
from slotlib.constants import C0
from slotlib.numerics.hankel import hankel_table
from slotlib.teaching import drawings, exercises
from slotlib.teaching.pictures import picture
from slotlib.teaching.style import BLUE, GREY, HIGHLIGHT, INK, ORANGE, new_figure

WIFI = 2.45e9
ON_A_PIPE = sl.AxialSlot(radius=0.05, length=0.06, width=0.004)


@picture(
    "Left: the size of the Hankel function against its order, which passes the largest number a "
    "computer can hold near order 170. Right: the ratio R, which stays tame and approaches minus "
    "the order."
)
def overflow(x: float) -> Figure:
    """H_n(x) beside its logarithmic derivative."""
    figure = new_figure(height=3.0)
    size, ratio = figure.subplots(1, 2)
    n = np.arange(301)
    log_derivative = hankel_table(x, n[-1]).log_derivative[:, 0]
    first = -np.log10(abs(hankel_table(x, 0).reciprocal[0]))
    digits = np.cumsum(np.append(first, np.log10(abs(n - log_derivative)[:-1] / x)))
    size.plot(n, digits)
    size.axhspan(np.log10(np.finfo(float).max), 2 * digits[-1], color=HIGHLIGHT, zorder=0)
    size.set(xlabel="order $n$", ylabel=r"$\log_{10} |H_n^{(2)}|$", ylim=(-20, digits[-1]))
    size.text(0.05, 0.8, "overflow", transform=size.transAxes)
    ratio.plot(n, log_derivative.real)
    ratio.set(xlabel="order $n$", ylabel="Re $R_n$")
    size.set_title(f"The function, at $x = {x:g}$")
    ratio.set_title("The ratio")
    return figure


@picture(
    "Left: the complex kz plane, with a path that rises from the origin, passes over the branch "
    "point at k0 and comes down at twice k0. Right: the integrand has a kink at k0 on the "
    "real axis, and is smooth along the lifted path."
)
def lifted(slot: sl.AxialSlot, frequency: float, corners: Any) -> Figure:
    """A path through ``corners``, in units of k0, and the integrand of order 0 along it."""
    figure = new_figure(height=3.0)
    plane, values = figure.subplots(1, 2)
    k0, corners = 2 * np.pi * frequency / C0, np.asarray(corners)
    x = np.linspace(0, corners[-1].real, 801)
    path = x + 1j * np.interp(x, corners.real, corners.imag)
    plane.plot(x, 0 * x, color=ORANGE, linestyle="--")
    plane.plot(corners.real, corners.imag, "o-", color=BLUE, markersize=5)
    plane.plot(1, 0, "o", color=INK, markersize=9)
    drawings.label(plane, (1, -0.09), "branch point")
    plane.set(xlabel=r"Re $k_z / k_0$", ylabel=r"Im $k_z / k_0$", ylim=(-0.2, 0.45))
    for kz, name in ((path, "lifted"), (x, "real axis")):
        term = 1e3 * k0 * admittance_terms(slot, frequency, 0, k0 * kz)
        values.plot(x, term.real, label=name)
    values.set(xlabel=r"Re $k_z / k_0$", ylabel="Re integrand (mS)")
    values.legend()
    return figure


@picture(
    "The size of the integrand far out along kz, on logarithmic axes: it swings faster and faster "
    "under a smooth, straight envelope. Vertical lines mark pieces that double in length, so that "
    "each holds twice as many swings as the one before."
)
def tail(slot: sl.AxialSlot, frequency: float) -> Figure:
    """The tail of order 0, its smooth factor, and pieces that double in width."""
    figure = new_figure(height=2.9)
    axes = figure.subplots()
    k0, edges = 2 * np.pi * frequency / C0, 2 ** np.arange(1, 8)
    kz = np.geomspace(edges[0], edges[-1], 8000)[1:-1]
    size = 1e3 * k0 * abs(admittance_terms(slot, frequency, 0, k0 * kz))
    axes.loglog(kz, size, linewidth=1, label="integrand")
    axes.loglog(kz, size / np.cos(k0 * kz * slot.length / 2) ** 2, label="without its cos²")
    axes.set(xlim=edges[[0, -1]], ylim=(size[0] * 1e-7, size[0] * 3))
    axes.set(xlabel="$k_z / k_0$", ylabel="size (mS)")
    axes.set_xticks(edges, [str(edge) for edge in edges])
    axes.minorticks_off()
    axes.grid(axis="x", color=GREY, linewidth=1.2)
    axes.legend(loc="upper right")
    return figure


def plot_parts(axes: Axes, x: Any, admittance: Any) -> None:
    """Plot G and B, in millisiemens."""
    axes.plot(x, 1e3 * admittance.real, label="$G$")
    axes.plot(x, 1e3 * admittance.imag, label="$B$")
    axes.set_ylabel("admittance (mS)")


@picture(
    "Conductance and susceptance against frequency, two smooth rising curves with a dot at each "
    "sample. The samples crowd toward both ends of the band. B passes through zero a little below "
    "the frequency at which the slot is half a wavelength long."
)
def sweep(slot: sl.AxialSlot, curve: np.polynomial.Chebyshev) -> Figure:
    """An interpolated sweep, and the samples that it was made from."""
    figure = new_figure(height=3.0)
    axes = figure.subplots()
    low, high = curve.domain
    band = np.linspace(low, high, 301)
    plot_parts(axes, band / 1e6, curve(band))
    nodes = (high + low + (high - low) * np.polynomial.chebyshev.chebpts1(len(curve))) / 2
    samples = 1e3 * sl.aperture_admittance(slot, nodes)
    for part, name in ((samples.real, "samples"), (samples.imag, None)):
        axes.plot(nodes / 1e6, part, "o", color=INK, markersize=4, label=name)
    axes.set_xlabel("frequency (MHz)")
    axes.legend(ncols=3)
    return figure


whole_admittance = exercises.quantity("aperture_admittance", slot=ON_A_PIPE, frequency=WIFI)

reciprocal_hankel = exercises.function(
    lambda n, x: hankel_table(x, n).reciprocal[n, 0],
    [(0, 2.0), (3, 2.0), (14, 12.0), (400, 2.0)],
    asks="1/H",
)
