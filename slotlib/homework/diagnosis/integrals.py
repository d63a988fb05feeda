"""The admittance integral along the real k_z axis, where students take it and go astray."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ive, kve

import slotlib as sl
from slotlib.apertures import wrapped
from slotlib.constants import C0, ETA0
from slotlib.numerics.double_sum import kz_rule, order_rule, orders_of
from slotlib.numerics.hankel import log_derivative_table
from slotlib.numerics.profiles import Profile
from slotlib.numerics.quadrature import Rule, gauss_panels
from slotlib.potentials import radial_wavenumber
from slotlib.reaction import WAVE_ADMITTANCE, sources_of

NEAREST_AXIS = 1e-4  # radians
# The sum is kept term by term at least this far; beyond, one node stands for many orders.
WHOLE_ORDERS = 130


def polar_rule(k0: float, radius: float, length: float) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights for theta from the axis to broadside, closer together near the axis."""
    even = np.linspace(0, np.pi / 2, 3 + int(k0 * length / 4 + np.cbrt(k0 * radius)))[1:]
    return gauss_panels([*np.geomspace(NEAREST_AXIS, even[0], 4)[:-1], *even])


def axis_scale(k0: Any, width: float, stretch: float) -> Any:
    """What a stretched sinc does to the power that a circumferential slot sends along the axis."""
    x = k0 * width / (2 * np.pi)
    return (np.sinc(stretch * x) / np.sinc(x)) ** 2


class AdmittanceOrders:
    """What each order adds to the admittance between two slots, or of a slot with itself.

    `stretch` multiplies the argument of every sinc. The points of a sweep all take their orders
    from its highest wavenumber, `k0_max`, so that they can be stopped together.
    """

    def __init__(self, first: Any, second: Any, k0: float, k0_max: float, stretch: float) -> None:
        self.slots, self.k0, self.stretch = (first, second), k0, stretch
        self.a = a = first.radius
        ports = sources_of(self.slots)
        for rows in (ports.around, ports.along):
            rows[rows[:, 1] == 0, 0] *= stretch
        self.axial_count = [first.component, second.component].count("e_phi")
        self.kernel = WAVE_ADMITTANCE[first.component, second.component]
        parity = -1 if self.axial_count == 1 else 1

        def weights(rule: Rule, rows: np.ndarray, shift: float) -> tuple[np.ndarray, np.ndarray]:
            plus, minus = rule.weights(
                Profile(*rows[0, :2]), Profile(*rows[1, :2]), np.array([shift])
            )
            return plus[0], parity * minus[0]

        n_rule = order_rule(ports, max(k0_max, WHOLE_ORDERS / (1.8 * a)))
        self.orders, self.whole_orders = orders_of(n_rule), n_rule.head_nodes.size
        self.n = np.concatenate([self.orders, -self.orders])
        self.n_weights = np.concatenate(
            weights(n_rule, ports.around, a * wrapped(first.phi - second.phi))
        )

        # k_z = k0 cos(theta) up to the branch point, and k0 cosh(t) from there to the tail.
        edges = kz_rule(ports, k0).edges
        span = ports.along[:, 0].max() + 2 * abs(second.z - first.z)
        theta, step = polar_rule(k0, a, span)
        t, t_step = (part * np.arccosh(edges[0] / k0) * 2 / np.pi for part in polar_rule(0, a, 0))
        head = k0 * np.concatenate([np.cos(theta), np.cosh(t)])
        z_rule = Rule(head, k0 * np.concatenate([np.sin(theta) * step, np.sinh(t) * t_step]), edges)
        self.kz, self.visible = z_rule.nodes, theta.size
        self.kz_weights = np.add(*weights(z_rule, ports.along, second.z - first.z))
        self.x = a * radial_wavenumber(k0, self.kz)
        self.known: dict[tuple[Any, Any], np.ndarray] = {}

    @cached_property
    def ratio(self) -> np.ndarray:
        return np.hstack(
            [log_derivative_table(self.orders, x) for x in np.split(self.x, [self.visible])]
        )

    def _integrated(self, ratio: np.ndarray, beyond_k0: float = 1) -> np.ndarray:
        entries = self.kernel(self.k0, self.a, self.orders[:, None], self.kz, ratio)
        weights = self.kz_weights * np.where(np.arange(self.kz.size) < self.visible, 1, beyond_k0)
        return (
            np.tile(entries @ weights, 2)
            * self.n_weights
            / (4j * np.pi**2 * self.a * self.k0 * ETA0)
        )

    @cached_property
    def missed(self) -> complex:
        """What the rule misses beside the branch point, where E_z has a singular order 0."""
        (first, second), k0 = self.slots, self.k0
        if self.axial_count:
            return 0
        if self.stretch != 1:
            scale = np.sqrt(np.prod([axis_scale(k0, s.width, self.stretch) for s in self.slots]))
            return scale * AdmittanceOrders(first, second, k0, k0, 1).missed
        whole = sl.admittance_matrix(dict.fromkeys(self.slots), k0 * C0 / (2 * np.pi))[0, -1]
        return whole - self._integrated(self.ratio).sum()

    def terms(self, hankel: str | None, evanescent: str | None) -> np.ndarray:
        """One term for each of `n`, with slips in the Hankel functions and beyond k0."""
        if (hankel, evanescent) not in self.known:
            if hankel == "first kind" or (hankel and self.axial_count < 2):
                raise ValueError("this integral has no value")
            ratio, y = self.ratio.copy(), abs(self.x[self.visible :])
            if hankel:
                ratio[:] = self.x.conj() if evanescent == "growing" else self.x
            elif evanescent == "growing":
                ratio[:, self.visible :] += self._growing_less_decaying(y)
            terms = self._integrated(ratio, {"left out": 0, "negated": -1}.get(evanescent or "", 1))
            terms[0] += self.missed.real if evanescent == "left out" else self.missed
            self.known[hankel, evanescent] = terms
        return self.known[hankel, evanescent]

    def _growing_less_decaying(self, y: np.ndarray) -> np.ndarray:
        """What x H'/H gains at x = +jy, where H is a multiple of pi I_n + j (-1)^n K_n."""
        n = self.orders[:, None]
        s = np.hypot(n, y)
        # Debye's forms of log(pi I/K) and 1/(I K); the lowest orders need the real thing.
        level = 2 * (s + n * np.log(y / (n + s))) + (3 - 5 * (n / s) ** 2) / (12 * s)
        gap, near = 2 * s, y < 50
        i, k = ive(n[:5], y[near]), kve(n[:5], y[near])
        level[:5, near], gap[:5, near] = np.log(np.pi * i / k) + 2 * y[near], 1 / (i * k)
        t = np.exp(np.clip(level, -40, 40))
        # Past the whole orders, the alternating sign averages out.
        sign = np.where(np.arange(n.size) < self.whole_orders, (-1) ** np.arange(n.size), 0)
        return gap * t * (t - 1j * sign[:, None]) / (t**2 + 1)
