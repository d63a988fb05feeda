"""Shortcuts for the many modes of one slot: the odd ones, or the even ones, never both at once."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .double_sum import Kernel, Sources, kz_rule, order_rule, orders_of, sum_orders
from .profiles import Profile
from .quadrature import Rule, tail_edges
from .sweep import by_bands, sweep

_TAIL_END = 1e4  # times last/feed_width: the terms fall like 1/m^3 there, so under 1e-8 is left out


def coupling_matrix(m: NDArray, first_row: NDArray, diagonal: NDArray) -> NDArray:
    """Return the whole matrix of double sums between the modes m, from these two parts of it.

    Mode m transforms to c_m/(m^2 - (kL/pi)^2) times a factor that they all share. So, by partial
    fractions, every entry is a divided difference of one list of sums, which the first row gives.
    """
    c = m * (-1.0) ** (m // 2)
    sums = first_row * (m[0] ** 2 - m**2) / (c[0] * c)
    gaps = m**2 - m[:, None] ** 2 + np.eye(m.size)
    return np.outer(c, c) / gaps * (sums[:, None] - sums) + np.diag(diagonal)


@lru_cache(maxsize=8)
def tail_rule(length: float, last: int, feed_width: float) -> Rule:
    """Return the rule for a sum over m = last + 2, last + 4, ..., in the variable m pi/length."""
    unit, feed = np.pi / length, Profile(feed_width, 0)
    edges = tail_edges((last + 1) * unit, _TAIL_END * last / feed_width, 0, [feed], step=2 * unit)
    return Rule(np.empty(0), np.empty(0), edges, step=2 * unit)


def tail_weights(length: float, last: int, feed_width: float, offsets: NDArray) -> NDArray:
    """Weigh the nodes of `tail_rule` with the square of the mode's average over the feed.

    That is sinc^2(k feed_width/2) (1 +- cos(2 k offset))/2, with the plus for odd modes. There is
    a row for each offset.
    """
    distinct, index = np.unique(offsets, return_inverse=True)
    rule, feed = tail_rule(length, last, feed_width), Profile(feed_width, 0)
    weights = rule.weights(feed, feed, np.append(0, 2 * distinct))[0].real
    return (weights[0] - (-1) ** last * weights[1:])[index] / 2


def lone_mode_sums(
    kernel: Kernel, source: Sources, axial: bool, k: NDArray, k0: NDArray
) -> NDArray:
    """Sum the kernel across the slot, at each wavenumber k along it; a row for each k0.

    A mode of many half waves has a spike at k = +-m pi/L for a spectrum, so its double sum has
    only this one direction left.
    """
    a, pulse = source.radius, Profile(*(source.around if axial else source.along)[0, :2].tolist())

    def over_orders(band: NDArray) -> NDArray:
        rule = order_rule(source, band[-1])
        n, weights = orders_of(rule), rule.self_weights(pulse)[None]
        return sweep(lambda k0: sum_orders(kernel, k0, n, weights, k)[0], band)

    def over_kz(band: NDArray) -> NDArray:
        rule = kz_rule(source, band[-1], band[0])
        weights = a * rule.self_weights(pulse)
        return sweep(lambda k0: kernel(k0, a * k, rule.nodes) @ weights, band)

    return by_bands(over_orders if axial else over_kz, k0)
