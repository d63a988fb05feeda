"""The reaction between aperture fields: the sum and integral behind power and admittance.

    Y_12 = a * sum over n, integral over kz, of E_1*(n, kz) . kernel(n, kz) . E_2(n, kz)

docs/method.md explains how the path and the tails are chosen.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .apertures import Piece, Slot, span_of, spectrum_of, wrapped
from .constants import ETA0
from .numerics.hankel import first_uniform_order, last_radiating_order, log_derivative_table
from .numerics.pairs import Tile, tiles
from .numerics.profiles import Profile
from .numerics.quadrature import PANEL_SIZE, Rule, gauss_panels, lifted_path, tail_edges
from .numerics.sweep import sweep
from .potentials import radial_wavenumber

# In units of 1/size: where a tail ends, leaving out about 1e-10, and where its panels widen.
_TAIL_END = 1e5
_TAIL_FAINT = 130
_BLOCK = 14_000  # entries of the kernel at a time: few enough to stay in the processor's cache


def kernel(
    axial_count: int, k0: float, a: float, n: NDArray, kz: NDArray, log_derivative: NDArray
) -> NDArray:
    """Return an entry of the surface's 2 x 2 admittance, times j omega mu0.

    `axial_count` says how many of the two fields are E_phi, as in an axial slot, and not E_z.
    """
    k_rho_squared = (k0 - kz) * (k0 + kz)
    if axial_count == 2:
        return a * k_rho_squared / log_derivative
    if axial_count == 1:
        return -n * kz / log_derivative
    return ((n * kz) ** 2 / log_derivative - k0**2 * log_derivative) / (a * k_rho_squared)


@np.errstate(under="ignore")  # high orders die out
def complex_power(pieces: list[Piece], k0: float, a: float) -> tuple[complex, float]:
    """Return half the self-reaction over the waves that can radiate, and its sum of magnitudes.

    The real part is the radiated power: the waves that are left out only store energy.
    """
    low, high = span_of(pieces)
    nodes, weights = gauss_panels(lifted_path(k0, high - low))
    last = last_radiating_order(k0 * a)
    n = np.arange(-last, last + 1.0)[:, None]
    total, magnitude = 0j, 0.0
    for block in _blocks(nodes.size, 4 * n.size):
        ratio = log_derivative_table(abs(n[:, 0]), a * radial_wavenumber(k0, nodes[block]))
        for kz in (nodes[block], -nodes[block]):
            field = spectrum_of(pieces, n, kz, origin=(low + high) / 2)
            # The conjugate, continued analytically off the real axis.
            test = np.conj(spectrum_of(pieces, n, kz.conj(), origin=(low + high) / 2))
            for i, j in np.ndindex(2, 2):
                if test[i].any() and field[j].any():
                    entry = kernel(i + j, k0, a, n, kz, ratio)
                    terms = test[i] * entry * field[j] * weights[block]
                    total, magnitude = total + terms.sum(), magnitude + abs(terms).sum()
    scale = a / (2 * k0 * ETA0)
    return -1j * scale * total, scale * magnitude


def _blocks(columns: int, rows: int) -> list[slice]:
    width = max(4 * PANEL_SIZE, _BLOCK // rows)
    return [slice(start, min(start + width, columns)) for start in range(0, columns, width)]


class Ports(NamedTuple):
    """Slots at 1 V, each in one mode, as arrays with a row for each."""

    radius: float
    axial: NDArray
    around: NDArray  # columns: the profile's length and mode, and its centre in arc length
    along: NDArray  # the same along z

    @classmethod
    def of(cls, slots: Sequence[Slot], modes: Sequence[int] | None = None) -> "Ports":
        rows = [
            [(*around, slot.radius * slot.phi), (*along, slot.z)]
            for slot, mode in zip(slots, modes or [1] * len(slots), strict=True)
            for around, along in [slot._profiles(mode)]
        ]
        axial = np.array([slot._axial for slot in slots], int)
        return cls(slots[0].radius, axial, *np.array(rows).swapaxes(0, 1))


def _distinct_profiles(rows: NDArray) -> list[Profile]:
    return [Profile(length, mode) for length, mode in set(map(tuple, rows[:, :2].tolist()))]


def _tail(
    rows: NDArray, other_rows: NDArray, start: float, k0: float, a: float, step: float = 0.0
) -> NDArray:
    """Return the edges of the tail in the direction of `rows`."""
    profiles, others = _distinct_profiles(rows), _distinct_profiles(other_rows)
    own, other = (
        min(1 / k0, a, *(p.length / max(p.mode, 1) for p in group)) for group in (profiles, others)
    )
    # What lies beyond k is about 1/(k size)^2 of the whole.
    size = sqrt(own * min(own, other))
    faint = _TAIL_FAINT / max(min(own, other), own / 4), 25 * _TAIL_FAINT / size
    return tail_edges(start, _TAIL_END / size, k0, profiles, faint_from=faint, step=step)


def order_rule(ports: Ports, k0: float) -> Rule:
    """Return the rule for the sum over n, in the variable n/a."""
    a, profiles = ports.radius, _distinct_profiles(ports.around)
    # A profile with a short period in n would force panels of too few terms: pass its pole first.
    poles = [p.mode * np.pi * a / p.length for p in profiles if p.length > a / 4]
    head = max(first_uniform_order(1.2 * k0 * a) + 1, int(max(poles, default=0)) + PANEL_SIZE)
    edges = _tail(ports.around, ports.along, (head - 0.5) / a, k0, a, step=1 / a)
    weights = np.where(np.arange(head) == 0, 0.5, 1)  # n = 0 is its own image
    return Rule(np.arange(head) / a, weights, edges, step=1 / a)


def kz_rule(ports: Ports, k0: float, lowest_k0: float | None = None) -> Rule:
    """Return the rule for the integral over k_z, for one k0 or for the band below it."""
    half, centre = ports.along[:, 0] / 2, ports.along[:, 2]
    path = lifted_path(k0, (centre + half).max() - (centre - half).min(), lowest_k0)
    edges = _tail(ports.along, ports.around, path[-1].real, k0, ports.radius)
    return Rule(*gauss_panels(path), edges)


class _Couples(NamedTuple):
    """Pairs of profiles in one direction. Equal pairs, as in a regular array, share a label."""

    label: NDArray
    rows: NDArray  # for each label: the two lengths and modes, and the distance
    sign: NDArray

    @classmethod
    def of(cls, first: NDArray, second: NDArray, shift: NDArray) -> "_Couples":
        rows = np.hstack([first[:, :2], second[:, :2], abs(shift)[:, None]])
        if len(rows) == 1:
            return cls(np.zeros(1, int), rows, np.sign(shift))
        # Distances that differ by rounding alone count as equal.
        keys = np.column_stack([rows[:, :4], np.round(abs(shift) / rows[:, 0] * 1e11)])
        as_bytes = keys.view(f"V{keys.itemsize * 5}")[:, 0]
        _, example, label = np.unique(as_bytes, return_index=True, return_inverse=True)
        return cls(label, rows[example], np.sign(shift))

    def weights(self, rule: Rule, labels: NDArray, odd: bool) -> NDArray:
        """Fold the rule's two halves together, for a kernel that is even or odd."""
        length_1, mode_1, length_2, mode_2, distance = self.rows[labels].T
        plus, minus = rule.weights(Profile(length_1, mode_1), Profile(length_2, mode_2), distance)
        return plus - minus if odd else plus + minus


def apply_kernel(
    axial_count: int, k0: float, a: float, n: NDArray, n_weights: NDArray, kz: NDArray
) -> NDArray:
    """Sum the kernel over the orders n with each row of weights, at every kz."""
    x, sums = a * radial_wavenumber(k0, kz), np.empty((len(n_weights), kz.size), complex)
    for block in _blocks(kz.size, n.size):
        ratio = log_derivative_table(n, x[block])
        sums[:, block] = n_weights @ kernel(axial_count, k0, a, n[:, None], kz[block], ratio)
    return sums / (4j * np.pi**2 * a * k0 * ETA0)


def orders_of(n_rule: Rule) -> NDArray:
    """Return the nodes of an `order_rule` as orders, with those of the head exactly whole."""
    return np.concatenate([np.arange(n_rule.head_nodes.size), n_rule.tail_nodes / n_rule.step])


def _tile_reactions(
    summed: Callable[..., NDArray], tile: Tile, z_rule: Rule, z_weights: NDArray, band: NDArray
) -> NDArray:
    """Integrate over k_z. The tail goes by itself: it is real, and smoother in frequency."""

    def part(kz: NDArray, weights: NDArray) -> NDArray:
        # Times k0, since the pole at zero frequency would slow the interpolation down.
        return sweep(lambda k0: k0 * tile.dot(summed(k0=k0, kz=kz), weights), band) / band[:, None]

    cut = z_rule.head_nodes.size
    return part(z_rule.head_nodes, z_weights[:, :cut]) + part(z_rule.tail_nodes, z_weights[:, cut:])


@np.errstate(under="ignore")
def reactions(ports: Ports, first: NDArray, second: NDArray, band: NDArray) -> NDArray:
    """Return the admittance between ports first[i] and second[i], with a row for each k0.

    The weights serve the whole band; only the kernel depends on the frequency.
    """
    a = ports.radius
    n_rule, z_rule = order_rule(ports, band[-1]), kz_rule(ports, band[-1], band[0])
    n = orders_of(n_rule)
    arc = a * wrapped((ports.around[first, 2] - ports.around[second, 2]) / a)
    around = _Couples.of(ports.around[first], ports.around[second], arc)
    rise = ports.along[second, 2] - ports.along[first, 2]
    along = _Couples.of(ports.along[first], ports.along[second], rise)

    result = np.empty((band.size, first.size), complex)
    axial_counts = ports.axial[first] + ports.axial[second]
    for axial_count in set(axial_counts.tolist()):
        pairs, odd = np.flatnonzero(axial_counts == axial_count), axial_count == 1
        loads = max(n.size, z_rule.nodes.size) * 4, z_rule.nodes.size * 4
        for tile in tiles(around.label[pairs], along.label[pairs], *loads):
            n_weights = around.weights(n_rule, tile.a, odd)
            z_weights = along.weights(z_rule, tile.b, odd) * (1j if odd else 1)
            # The weights in n are purely real or imaginary, and a real product is the faster.
            n_weights = (n_weights.imag if odd else n_weights.real).copy()
            summed = partial(apply_kernel, axial_count, a=a, n=n, n_weights=n_weights)
            result[:, pairs[tile.points]] = _tile_reactions(summed, tile, z_rule, z_weights, band)
        if odd:
            result[:, pairs] *= around.sign[pairs] * along.sign[pairs]
    return result
