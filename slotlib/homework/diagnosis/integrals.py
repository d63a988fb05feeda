"""Sums and integrals on plain grids along the real axis, where students take them and go astray.

They are good to about 0.1 %, and take any integrand, as the physics' own rules would not. A `rough`
grid is good to a few per cent, which rules out most slips at a tenth of the cost.
"""

from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import ive, kve

from slotlib.numerics.hankel import first_uniform_order, hankel_table, log_derivative_table

MOST_ORDERS = 2500  # a slip that would need more is not followed up
_NEAREST_AXIS = 1e-3  # radians
_MOST_PHASES = 1_000_000  # in the sums over a sphere
_gauss = cache(leggauss)
_RADIANS_A_PANEL = 7
_TAIL = 100  # in units of 1/size: 1e-4 of a susceptance lies beyond
_WINDOW = 30  # in units of k0: between two slots, waves past this cancel


def _panels(edges: Any, rough: bool) -> tuple[np.ndarray, np.ndarray]:
    half, (nodes, weights) = np.diff(edges)[:, None] / 2, _gauss(4 if rough else 8)
    return (np.asarray(edges)[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def _polar_edges(k0_a: float, k0_span: float) -> list[float]:
    """From the axis to broadside, closer together near the axis."""
    even = np.linspace(0, np.pi / 2, 4 + int(k0_span / 4 + np.cbrt(k0_a)))[1:]
    return [*np.geomspace(_NEAREST_AXIS, even[0], 4)[:-1], *even]


def _affordable(size: Any, most: int = MOST_ORDERS) -> float:
    if not (largest := float(np.abs(size).max())) < most:
        raise ValueError("the cylinder is too large")
    return largest


def radiating_orders(k0_a: Any) -> np.ndarray:
    size = _affordable(k0_a)
    last = int(size + 4 * np.cbrt(size)) + 8
    return np.arange(-last, last + 1.0)[:, None]


def hankel2(n: Any, x: Any) -> np.ndarray:
    """H_n(x), for a column of whole orders and a row of arguments."""
    orders: Any = np.ravel(n).real.astype(int)
    last = 4 * (int(_affordable(orders)) // 4 + 2)  # the neighbouring orders share a table
    table = _hankel_table(np.asarray(x, complex).tobytes(), last)
    return table.take(abs(orders), axis=0) * np.where(orders < 0, 1 - 2 * (orders % 2), 1)[:, None]


@lru_cache(maxsize=4)
def _hankel_table(arguments: bytes, last: int) -> np.ndarray:
    return 1 / hankel_table(np.frombuffer(arguments, complex), last).reciprocal


def summed(weights: np.ndarray, terms: Any, phases: Any = 1) -> np.ndarray:
    """A row of sums for each column of weights. A term that overflowed is a negligible one."""
    terms = np.where(np.isfinite(terms), terms, 0) + np.zeros((len(weights), 1))
    if np.ndim(phases) < 3:
        return weights.T @ (phases * terms)
    _affordable(len(phases) * weights.size, _MOST_PHASES)
    return np.tensordot(phases * weights, terms, (1, 0))


def integrated(order_weights: np.ndarray, terms: Any, kz_weights: np.ndarray) -> np.ndarray:
    terms = np.broadcast_to(terms, (len(order_weights), len(kz_weights)))
    return np.linalg.multi_dot([order_weights.T, terms, kz_weights]).reshape(-1, 1)


class Sphere:
    """Theta runs along the last of three axes, and phi along the first.

    The first and last theta stand for the cones around the axis.
    """

    def __init__(self, k0_a: float, k0_span: float, rough: bool) -> None:
        theta, self.steps = _panels(_polar_edges(k0_a, k0_span), rough)
        self.theta = np.hstack([_NEAREST_AXIS, theta, np.pi - theta, np.pi - _NEAREST_AXIS])
        count = 4 * (int(k0_a / 4) + 3 if rough else int(k0_a) + 8)
        self.phi = np.linspace(0, 2 * np.pi, count, endpoint=False)[:, None, None]

    def integral(self, terms: np.ndarray, k0_a: Any) -> np.ndarray:
        # The wave that hugs the axis goes as 1/(theta |H_0|^2), and Im H_0 as a logarithm.
        y0 = 2 / np.pi * (np.log(abs(k0_a) * _NEAREST_AXIS / 2) + np.euler_gamma)
        cone = _NEAREST_AXIS * (1 + y0**2) * np.pi / 2 * (np.pi / 2 + np.arctan(y0))
        weights = np.hstack([cone, self.steps, self.steps, cone])
        return 2 * np.pi * np.mean(terms * np.ones((1, 1, 1)), axis=0) @ weights[:, None]


class Waves:
    """The orders n >= 0 and the nodes k_z/k0 >= 0 of an admittance.

    `around` and `along` are the slot's extent. A second slot is `turn` radians and `rise` away;
    all lengths are times k0. The kernel is `odd` in n and in k_z between crossed slots.
    """

    def __init__(
        self,
        a: float,
        around: float,
        along: float,
        turn: float,
        rise: float,
        odd: bool,
        rough: bool,
    ) -> None:
        self.turn, self.rise, self.parity = turn, rise, -1 if odd else 1
        self.is_mutual = bool(turn or rise)
        if self.is_mutual:
            self.last_order, self.last_node = _WINDOW * max(a, 4), float(_WINDOW)
            self.orders = np.arange(min(self.last_order, MOST_ORDERS))
        else:
            tail, growth = (_TAIL / 4, 1.15) if rough else (_TAIL, 1.03)
            self.last_order, self.last_node = tail * a / min(around, 3), tail / min(along, 3)
            whole = first_uniform_order(a)
            thinned = whole * growth ** np.arange(np.log(self.last_order / whole) / np.log(growth))
            self.orders = np.concatenate([np.arange(whole), thinned.round()])

        # k_z = k0 cos(theta), and theta turns down the imaginary axis just before it is 0.
        span = along + abs(rise)
        beyond = np.geomspace(_NEAREST_AXIS, np.arccosh(1 + min(0.5, _RADIANS_A_PANEL / span)), 5)
        theta, steps = _panels([*_polar_edges(a, span)[::-1], *(-1j * beyond)], rough)
        edges = [np.cosh(beyond[-1])]
        while (k := edges[-1]) < self.last_node and len(edges) < 500:
            resolved = max(_RADIANS_A_PANEL / span, 0 if self.is_mutual else k / 4)
            edges.append(k + min(k / 2, resolved))
        far, far_steps = _panels(edges, rough)
        self.nodes = np.concatenate([np.cos(theta), far])
        self.steps = np.concatenate([-np.sin(theta) * steps, far_steps])

    def _window(self, share: np.ndarray) -> Any:
        return np.exp(-((1.5 * share) ** 6)) if self.is_mutual else 1

    def order_weights(self, count: Any) -> np.ndarray:
        n = self.orders[:, None]
        wave = np.exp(1j * n * self.turn) if self.turn else 1
        both = count(n) * wave + self.parity * count(-n) / wave
        cells = np.gradient(n, axis=0) / (1 + (n == 0))
        return both * cells * self._window(n / self.last_order)

    def kz_weights(self, reach: Any) -> np.ndarray:
        """A column for each place where the integral stops."""
        cells = self.steps.real[:, None]
        inside = np.clip((reach - np.cumsum(cells, axis=0)) / abs(cells) + 1, 0, 1)
        wave = np.exp(1j * self.nodes * self.rise)
        both = (wave + self.parity / wave) * self._window(self.nodes / self.last_node)
        return (self.steps * both)[:, None] * inside


def log_derivative(n: np.ndarray, x: Any) -> np.ndarray:
    """x H_n'(x)/H_n(x), also on the branch that grows."""
    x = np.ravel(x) + 0j
    _affordable(x.real)
    table = np.empty((n.size, x.size), complex)
    evanescent = abs(x.real) <= 1e-12 * abs(x)
    for columns, arguments in ((~evanescent, x), (evanescent, -1j * abs(x))):
        if columns.any():
            table[:, columns] = log_derivative_table(n[:, 0], arguments[columns])
    if (growing := evanescent & (x.imag > 0)).any():
        table[:, growing] += _growing_less_decaying(n, abs(x[growing]))
    return table


def _growing_less_decaying(n: np.ndarray, y: np.ndarray) -> np.ndarray:
    """What x H'/H gains at x = +jy, where H is a multiple of pi I_n + j (-1)^n K_n."""
    s = np.hypot(n, y)
    # Debye's forms of log(pi I/K) and 1/(I K); the lowest orders need the real thing.
    level = 2 * (s + n * np.log(y / (n + s))) + (3 - 5 * (n / s) ** 2) / (12 * s)
    gap, near = 2 * s, y < 50
    i, k = ive(n[:5], y[near]), kve(n[:5], y[near])
    level[:5, near], gap[:5, near] = np.log(np.pi * i / k) + 2 * y[near], 1 / (i * k)
    t = np.exp(np.clip(level, -40, 40))
    # Where the orders are thinned, the alternating sign averages out.
    sign = np.where(np.gradient(n, axis=0) == 1, (-1) ** n, 0)
    return gap * t * (t - 1j * sign) / (t**2 + 1)
