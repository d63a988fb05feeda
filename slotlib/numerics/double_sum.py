"""The sum over all n, and integral over all k_z, of a smooth kernel between two sources.

    sum over n, integral over kz, of   S_1*(n, kz) kernel(k0, n, kz) S_2(n, kz)

A source's spectrum is around(n/a) along(kz), two profiles that oscillate but are elementary. They
go into weights, so the kernel is tabulated on few nodes. docs/method.md explains the choices.
"""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .hankel import first_uniform_order, last_radiating_order
from .pairs import CACHE_SIZE, Tile, blocks, product_of, tiles
from .profiles import Profile, wrapped
from .quadrature import PANEL_SIZE, Rule, gauss_panels, lifted_path, tail_edges
from .sweep import by_bands, sweep

# kernel(k0, n, kz) is a table with a row for each n >= 0 and a column for each kz. It has branch
# points at kz = +-k0, and is real beyond them.
Kernel = Callable[[float, NDArray, NDArray], NDArray]

# What lies beyond k in a tail is about 1/(k size)^2 of the whole. So, in units of 1/size:
_TAIL_END = 1e5  # 1e-10 is left out
_TAIL_FAINT = 130  # 6e-5 is left, and panels may be wider
_TAIL_FAINTER = 25 * _TAIL_FAINT  # 1e-7 is left, and they may be wider again
_FAINT_LAG = 4  # a thinner size in the other direction delays the faint part by at most this factor
_PATH_REACH = 1.2  # Re k_rho on the lifted path stays below this many k0
_LONG = 1 / 4  # radii; a longer profile has a period of under 25 orders, too few for a panel
_EDGE_WAVES = 4  # for each node: two edges of one profile, with two of the other
_LEAST_COLUMNS = 64  # with fewer, the recurrence in n spends its time on calls to NumPy
_SAME_DISTANCE = 1e-11  # of a source's size: distances that differ by rounding count as equal


class Sources(NamedTuple):
    """Sources on one cylinder, as arrays with a row for each."""

    radius: float
    around: NDArray  # columns: the profile's length and mode, and its centre in arc length
    along: NDArray  # the same along z


def self_sum(kernel: Kernel, source: Sources, k0: NDArray) -> NDArray:
    """Return the double sum between one source and itself, for each k0. The kernel is even."""
    around, along = (Profile(*rows[0, :2].tolist()) for rows in (source.around, source.along))

    def in_band(band: NDArray) -> NDArray:
        n_rule, z_rule = order_rule(source, band[-1]), kz_rule(source, band[-1], band[0])
        n, n_weights = orders_of(n_rule), n_rule.self_weights(around)[None]

        def integral(k0: float, kz: NDArray, weights: NDArray) -> NDArray:
            return sum_orders(kernel, k0, n, n_weights, kz)[0] @ weights

        return _swept(integral, z_rule, z_rule.self_weights(along), band)

    return by_bands(in_band, k0)


def order_sum(
    kernel: Callable[[float, NDArray], NDArray], a: float, around: Profile, k0: NDArray
) -> NDArray:
    """Return the sum over all n of around(n/a)^2 kernel(k0, n), for each k0. The kernel is even."""
    rows = np.array([(*around, 0)])

    def in_band(band: NDArray) -> NDArray:
        rule = order_rule(Sources(a, rows, rows), band[-1])
        n, weights = orders_of(rule), rule.self_weights(around)
        return sweep(lambda k0: weights @ kernel(k0, n), band)

    return by_bands(in_band, k0)


@np.errstate(under="ignore")  # high orders die out
def radiating_sum(
    terms: Callable[[NDArray, NDArray], NDArray], k0: float, a: float, extent: float
) -> tuple[complex, float]:
    """Sum and integrate over the waves that can radiate; return that, and the sum of magnitudes.

    terms(n, kz) gets a column of all those orders, and nodes of shape (2, 1, count): some of the
    lifted path, and their images. `extent` is the source's, along z.
    """
    nodes, weights = gauss_panels(lifted_path(k0, extent))
    last = last_radiating_order(k0 * a)
    n = np.arange(-last, last + 1.0)[:, None]
    total, magnitude = 0j, 0.0
    for block in _blocks(nodes.size, 4 * n.size):  # two components, and two signs of kz
        weighted = terms(n, np.array([[nodes[block]], [-nodes[block]]])) * weights[block]
        total, magnitude = total + weighted.sum(), magnitude + abs(weighted).sum()
    return total, magnitude


@np.errstate(under="ignore")
def pair_sums(
    kernel: Kernel, odd: bool, sources: Sources, first: NDArray, second: NDArray, band: NDArray
) -> NDArray:
    """Return the double sum between sources first[i] and second[i], with a row for each k0.

    The kernel is even in both n and kz, or `odd` in both. The band is sorted, and at most 4:1.
    """
    a = sources.radius
    n_rule, z_rule = order_rule(sources, band[-1]), kz_rule(sources, band[-1], band[0])
    n = orders_of(n_rule)
    arc = a * wrapped((sources.around[first, 2] - sources.around[second, 2]) / a)
    around = _Couples.of(sources.around[first], sources.around[second], arc)
    rise = sources.along[second, 2] - sources.along[first, 2]
    along = _Couples.of(sources.along[first], sources.along[second], rise)

    def tile_sums(tile: Tile) -> NDArray:
        n_weights = around.weights(n_rule, tile.a, odd)
        z_weights = along.weights(z_rule, tile.b, odd) * (1j if odd else 1)
        # The weights in n are purely real or imaginary, and a real product is the faster.
        n_weights = (n_weights.imag if odd else n_weights.real).copy()

        def integral(k0: float, kz: NDArray, weights: NDArray) -> NDArray:
            return tile.dot(sum_orders(kernel, k0, n, n_weights, kz), weights)

        return _swept(integral, z_rule, z_weights, band)

    result = np.empty((band.size, first.size), complex)
    loads = max(n.size, z_rule.nodes.size) * _EDGE_WAVES, z_rule.nodes.size * _EDGE_WAVES
    for tile in tiles(around.label, along.label, *loads):
        result[:, tile.points] = tile_sums(tile)
    return result * around.sign * along.sign if odd else result


@np.errstate(under="ignore")
def sum_orders(kernel: Kernel, k0: float, n: NDArray, n_weights: NDArray, kz: NDArray) -> NDArray:
    """Sum the kernel over the orders n with each row of weights, at every kz."""
    parts = _blocks(kz.size, n.size if np.iscomplexobj(kz) else (n.size + 1) // 2)  # real: half
    return np.concatenate([product_of(n_weights, kernel(k0, n, kz[part])) for part in parts], 1)


def _swept(
    integral: Callable[..., NDArray], rule: Rule, weights: NDArray, band: NDArray
) -> NDArray:
    """Integrate over k_z for each k0. The tail goes by itself: it is real, and smoother in k0."""
    cut = rule.head_nodes.size
    # Only the head has an imaginary part. Turned real, it is converged by itself.
    head = 1j * sweep(lambda k0: -1j * integral(k0, rule.head_nodes, weights[..., :cut]), band)
    return head + sweep(lambda k0: integral(k0, rule.tail_nodes, weights[..., cut:].real), band)


def _blocks(columns: int, rows: int) -> list[slice]:
    """Cut a table of this many complex rows into parts that stay in the processor's cache."""
    return blocks(columns, max(_LEAST_COLUMNS, CACHE_SIZE // rows))


def order_rule(sources: Sources, k0: float) -> Rule:
    """Return the rule for the sum over n, in the variable n/a."""
    a, profiles = sources.radius, _distinct_profiles(sources.around)
    # A profile with a short period in n would force panels of too few terms: pass its pole first.
    poles = [p.mode * np.pi * a / p.length for p in profiles if p.length > _LONG * a]
    turning = first_uniform_order(_PATH_REACH * k0 * a)
    head = max(turning + 1, int(max(poles, default=0)) + PANEL_SIZE)
    edges = _tail(sources.around, sources.along, (head - 0.5) / a, k0, a, step=1 / a)
    weights = np.ones(head)
    weights[0] = 0.5  # n = 0 is its own image
    return Rule(np.arange(head) / a, weights, edges, step=1 / a)


def orders_of(n_rule: Rule) -> NDArray:
    """Return the nodes of an `order_rule` as orders, with those of the head exactly whole."""
    return np.concatenate([np.arange(n_rule.head_nodes.size), n_rule.tail_nodes / n_rule.step])


def kz_rule(sources: Sources, k0: float, lowest_k0: float | None = None) -> Rule:
    """Return the rule for the integral over k_z, for one k0 or for the band below it."""
    half, centre = sources.along[:, 0] / 2, sources.along[:, 2]
    path = lifted_path(k0, (centre + half).max() - (centre - half).min(), lowest_k0)
    edges = _tail(sources.along, sources.around, path[-1].real, k0, sources.radius)
    return Rule(*gauss_panels(path), edges)


def _distinct_profiles(rows: NDArray) -> list[Profile]:
    return list({Profile(length, mode) for length, mode, _ in rows.tolist()})


def _tail(
    rows: NDArray, other_rows: NDArray, start: float, k0: float, a: float, step: float = 0.0
) -> NDArray:
    """Return the edges of the tail in the direction of `rows`."""
    profiles, others = _distinct_profiles(rows), _distinct_profiles(other_rows)
    own, other = (
        min(1 / k0, a, *(p.length / max(p.mode, 1) for p in group)) for group in (profiles, others)
    )
    size = sqrt(own * min(own, other))
    faint = _TAIL_FAINT / max(min(own, other), own / _FAINT_LAG), _TAIL_FAINTER / size
    return tail_edges(start, _TAIL_END / size, k0, profiles, faint_from=faint, step=step)


class _Couples(NamedTuple):
    """Pairs of profiles in one direction. Equal pairs, as in a regular array, share a label."""

    label: NDArray
    rows: NDArray  # for each label: the two lengths and modes, and the distance
    sign: NDArray

    @classmethod
    def of(cls, first: NDArray, second: NDArray, shift: NDArray) -> "_Couples":
        rows = np.hstack([first[:, :2], second[:, :2], abs(shift)[:, None]])
        keys = np.column_stack([rows[:, :4], np.round(abs(shift) / rows[:, 0] / _SAME_DISTANCE)])
        as_bytes = keys.view(f"V{keys.itemsize * keys.shape[1]}")[:, 0]
        _, example, label = np.unique(as_bytes, return_index=True, return_inverse=True)
        return cls(label, rows[example], np.sign(shift))

    def weights(self, rule: Rule, labels: NDArray, odd: bool) -> NDArray:
        """Fold the rule's two halves together, for a kernel that is even or odd."""
        length_1, mode_1, length_2, mode_2, distance = self.rows[labels].T
        plus, minus = rule.weights(Profile(length_1, mode_1), Profile(length_2, mode_2), distance)
        return plus - minus if odd else plus + minus
