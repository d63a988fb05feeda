"""Rules for infinite sums and integrals of (profile transforms) x exp(jkx) x (smooth kernel).

A rule has a head, taken node by node, and a tail of panels that grow geometrically. On a tail
panel only the smooth factors are interpolated; the oscillation is integrated or summed exactly
(Filon's idea). So the nodes do not depend on x, and one table of the kernel serves every x.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import ceil, inf

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike, NDArray
from scipy.special import comb, zeta

from .pairs import powers_of
from .profiles import Profile

PANEL_SIZE = 16
NODES, _WEIGHTS = legendre.leggauss(PANEL_SIZE)
_DEGREES = np.arange(PANEL_SIZE)
# Takes a panel's samples to the coefficients of their Legendre series.
TO_LEGENDRE = (_DEGREES[:, None] + 0.5) * legendre.legvander(NODES, PANEL_SIZE - 1).T * _WEIGHTS

# The lifted path runs this share of the branch point above it: far from the singularity, and
# near enough that the Hankel functions keep their size.
_PATH_HEIGHT = 0.35
_MOST_GROWTH = 4  # exp(jkx) may grow by e to this power on the path, which costs under two digits
_WORTH_A_BEND = 0.9  # of the path's height; a bend above that would leave a sliver of a panel
# A tail panel's width over its distance from a singularity: in full, faint and fainter parts.
_GROWTH = 2, 6, 30
_NEAREST_AXIS, _AXIS_PANELS = 1e-4, 6  # radians; panels that shrink about fourfold reach it
_LEAST_VISIBLE_PANELS = 3  # between the axis and broadside, for the smallest source
_RADIANS_PER_PANEL = 4  # of k0 times the length, for each panel more

# Moments of a slow wave come from a finer Gauss rule, which is exact up to this frequency.
_SLOW_WAVE = 20
_FINE_NODES, _FINE_WEIGHTS = (part[PANEL_SIZE:] for part in legendre.leggauss(2 * PANEL_SIZE))
_FINE_HALF = 2 * _FINE_WEIGHTS[:, None] * legendre.legvander(_FINE_NODES, PANEL_SIZE - 1)
_FINE_LEGENDRE = np.vstack([_FINE_HALF * (1 - _DEGREES % 2), 1j * _FINE_HALF * (_DEGREES % 2)])
# Those of a fast wave come from the derivatives of P_l at t = 1 and t = -1.
_DERIVATIVE = np.vstack([legendre.legder(np.eye(PANEL_SIZE)), np.zeros(PANEL_SIZE)])
_DERIVATIVE_POWERS = np.hstack([np.linalg.matrix_power(_DERIVATIVE, k) for k in _DEGREES]) + 0j
_END_DERIVATIVES = _DERIVATIVE_POWERS.sum(axis=0).reshape(PANEL_SIZE, PANEL_SIZE)
_START_DERIVATIVES = _END_DERIVATIVES * (-1) ** (_DEGREES[:, None] + _DEGREES)
_WORTH_SORTING = 200  # among more frequencies than this, many are repeats
_CELL_TERMS = 100  # of the series below, whose terms end up halving at its largest angle, pi


def _cell_series() -> NDArray:
    """Return c[m, k], with which h^(k)(u)/k! = sum of c[m, k] (u/2 pi)^m for h = (u/2)/sin(u/2)."""
    power = np.arange(_CELL_TERMS)[:, None] + _DEGREES
    even = power - power % 2
    of_h = (power == even) * (2 - 2.0 ** (2 - even)) * zeta(even)
    return of_h * comb(power, _DEGREES) / (2 * np.pi) ** _DEGREES


_CELL_SERIES = _cell_series()


def gauss_panels(edges: ArrayLike) -> tuple[NDArray, NDArray]:
    """Return Gauss nodes and weights along the straight panels between real or complex edges."""
    edges = np.asarray(edges)[:, None]
    centre, half = (edges[1:] + edges[:-1]) / 2, (edges[1:] - edges[:-1]) / 2
    return (centre + half * NODES).ravel(), (half * _WEIGHTS).ravel()


def lifted_path(branch: float, reach: float, lowest: float | None = None) -> NDArray:
    """Return the edges of a path from 0, over the branch point and back to the real axis.

    Off the axis exp(jkx) grows, so the path is low if |x| can be as large as `reach`.
    It also serves every branch point down to `lowest`.
    """
    height = min(_PATH_HEIGHT * branch, _MOST_GROWTH / reach)
    panels = ceil((branch - height) / (2 * height))  # each at most twice as wide as it is high
    top = [height + (branch - height) * i / panels + 1j * height for i in range(panels + 1)]
    bend = _PATH_HEIGHT * (lowest or branch)
    start = [0, bend + 1j * bend] if bend < _WORTH_A_BEND * height else [0]
    return np.array([*start, *top, branch + 2 * height])


def tail_edges(
    start: float,
    stop: float,
    branch: float,
    profiles: Iterable[Profile],
    *,
    widest: float = inf,
    faint_from: tuple[float, float] = (inf, inf),
    step: float = 0.0,
) -> NDArray:
    """Cut the real axis into panels, each at most twice as wide as it is far from a singularity.

    Until its pole is passed, a profile allows one period to a panel. Past each `faint_from`,
    fewer digits are needed and panels grow faster. With a `step`, widths are multiples of it.
    """
    poles = {(p.mode * np.pi / p.length, 2 * np.pi / p.length) for p in profiles}
    edges, branch = [float(start)], float(branch)
    while (k := edges[-1]) < stop:
        growth = _GROWTH[0 if k < faint_from[0] else 1 if k < faint_from[1] else 2]
        width = min(growth * (k - branch), widest)
        for pole, period in poles:
            width = min(width, max(period, growth * (k - pole)))
        edges.append(k + (step * (width // step) if step else width))
    return np.array(edges)


def legendre_moments(frequency: NDArray) -> NDArray:
    """Integrate P_l(t) exp(j frequency t) over [-1, 1]; the degree l is a new last axis."""
    if frequency.size > _WORTH_SORTING and frequency.ndim > 1:
        distinct, index = np.unique(frequency, return_inverse=True)
        return legendre_moments(distinct)[index.reshape(frequency.shape)]
    moments = np.empty((*frequency.shape, PANEL_SIZE), complex)
    slow = abs(frequency) < _SLOW_WAVE
    # The nodes are symmetric, so an even degree needs only the cosine, and an odd one the sine.
    phases = frequency[slow][:, None] * _FINE_NODES
    moments[slow] = np.concatenate([np.cos(phases), np.sin(phases)], axis=1) @ _FINE_LEGENDRE
    # Integration by parts ends after PANEL_SIZE steps, and is stable for a fast wave.
    fast = frequency[~slow][:, None]
    powers, wave = powers_of(1j / fast[:, 0], PANEL_SIZE + 1)[:, 1:], np.exp(1j * fast)
    moments[~slow] = (powers @ _START_DERIVATIVES) / wave - (powers @ _END_DERIVATIVES) * wave
    return moments


@np.errstate(under="ignore")  # high powers of a small angle
def _summed_moments(moments: NDArray, angle: NDArray, half_count: NDArray) -> NDArray:
    """Turn integrals of P_l exp(j angle n) over a panel into sums over its whole n, exactly.

    Averaging over a unit cell divides by h(angle - j d/dn), where h(u) = (u/2)/sin(u/2). So the
    Taylor series of h gives the polynomial whose cell averages are the terms of the sum.
    """
    powers = powers_of(angle.ravel() / (2 * np.pi), _CELL_TERMS)
    taylor = (powers @ _CELL_SERIES).reshape(*angle.shape, PANEL_SIZE)
    taylor = taylor * powers_of(-1j / half_count, PANEL_SIZE)
    derivatives = moments.reshape(-1, PANEL_SIZE) @ _DERIVATIVE_POWERS
    return (taylor[..., None, :] @ derivatives.reshape(*moments.shape, PANEL_SIZE))[..., 0, :]


@dataclass(frozen=True)
class Rule:
    """An integral over all k or, if `step` is not 0, a sum over k that far apart.

    Only the half with Re k >= 0 is stored; the other half is its image through the origin.
    The edges of a sum's panels lie midway between its terms.
    """

    head_nodes: NDArray
    head_weights: NDArray
    edges: NDArray
    step: float = 0.0

    @cached_property
    def tail_nodes(self) -> NDArray:
        """The real nodes that follow the head."""
        centre, half = self._panels
        return (centre[:, None] + half[:, None] * NODES).ravel()

    @cached_property
    def _panels(self) -> tuple[NDArray, NDArray]:
        """The centre and the half width of each panel of the tail."""
        half = (self.edges[1:] - self.edges[:-1]) / 2
        return self.edges[:-1] + half, half

    @cached_property
    def nodes(self) -> NDArray:
        """Where the kernel is sampled."""
        return np.concatenate([self.head_nodes, self.tail_nodes])

    def weights(self, first: Profile, second: Profile, shift: NDArray) -> tuple[NDArray, NDArray]:
        """Weigh the nodes, and their images, with first(k) second(k) exp(jk shift).

        Each result has one row for each shift. The profiles' fields are all scalars, or all
        vectors as long as `shift`.
        """
        fields = np.reshape([*first, *second], (4, -1, 1, 1))
        both, shift = Profile(fields[0::2], fields[1::2]), shift[:, None, None]
        k = self.head_nodes
        head = self.head_weights * np.multiply(*both.transform(k))
        wave = np.exp(1j * k * shift)

        k = self.tail_nodes.reshape(-1, PANEL_SIZE)
        (a1, a2), (b1, b2), (x1, x2) = both.edge_waves(k)
        waves = self._filon((shift + np.array([x1 + x2, x1 - x2, x2 - x1, -x1 - x2]))[..., 0])
        tail = a1 * (a2 * waves[0] + b2 * waves[1]) + b1 * (a2 * waves[2] + b2 * waves[3])
        tail = tail.reshape(len(shift), k.size)
        plus = np.concatenate([(head * wave)[:, 0], tail], axis=1)
        return plus, np.concatenate([(head / wave)[:, 0], tail.conj()], axis=1)

    def self_weights(self, profile: Profile) -> NDArray:
        """Weigh the nodes and their images together with profile(k)^2, for an even kernel."""
        plain, cosine = self._filon(np.array([[0], [profile.length]])).real.reshape(2, -1)
        # Up to the pole the square is sampled whole. After it, only its envelope is.
        split = np.count_nonzero(~profile.past_the_pole(self.tail_nodes[::PANEL_SIZE])) * PANEL_SIZE
        whole = np.concatenate([self.head_weights, plain[:split]])
        whole = whole * profile.transform(self.nodes[: whole.size]) ** 2
        beating = (plain - (-1) ** profile.mode * cosine)[split:]
        return 2 * np.concatenate([whole, beating * profile.edge_power(self.tail_nodes[split:])])

    def _filon(self, x: NDArray) -> NDArray:
        """Return each panel's weights for exp(jkx) times a polynomial."""
        centre, half = self._panels
        if self.step:
            # On the lattice, exp(jkx) cannot be told from its slowest alias.
            period = 2 * np.pi / self.step
            alias = period * np.rint(x / period)
            x = x - alias
            phase = x * centre + alias * (self.edges[0] + self.step / 2)
            half_count = half / self.step
            moments = _summed_moments(legendre_moments(x * half), x * self.step, half_count)
            moments /= self.step
        else:
            phase, moments = x * centre, legendre_moments(x * half)
        weights = (moments.reshape(-1, PANEL_SIZE) @ TO_LEGENDRE).reshape(moments.shape)
        return (half * np.exp(1j * phase))[..., None] * weights


def visible_rule(k0: float, a: float, length: float) -> Rule:
    """Return a rule for real k from 0 to k0, as k0 cos(theta), with a logarithm at theta = 0."""
    # Panels for the source's lobes, and for the turning points of the orders.
    panels = _LEAST_VISIBLE_PANELS + int(
        k0 * length / _RADIANS_PER_PANEL + np.cbrt(k0 * a) ** 2 / 2
    )
    even = np.linspace(0, np.pi / 2, panels + 1)[1:]
    shrinking = np.geomspace(_NEAREST_AXIS, even[0], _AXIS_PANELS + 1)[:-1]
    theta, step = gauss_panels(np.concatenate([shrinking, even]))
    return Rule(k0 * np.cos(theta), k0 * np.sin(theta) * step, np.array([k0]))
