"""The cavity-backed slot with many modes, by Galerkin's method (lesson 09).

The slot's field is a sum of sin(m pi (s + L/2)/L), uniform across the width. A feed at the centre
excites only odd m, for which that is +-cos(m pi s/L); the code works with the cosines.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .apertures import Slot
from .cavity import checked_arguments, mode_stub_admittance
from .numerics.double_sum import kz_rule, order_rule, orders_of, sum_orders
from .numerics.profiles import Profile
from .numerics.quadrature import Rule, tail_edges
from .reaction import admittances, in_siemens, sources_of, wave_kernel

__all__ = ["multimode_field", "multimode_input_impedance"]

_MOST_MODES = 1000


@lru_cache(maxsize=8)  # tuning the depth or the feed leaves the outside as it is
def _exterior_matrix(slot: Slot, k0: float, last: int) -> NDArray:
    """Return the admittances between the odd modes up to `last`, through the outside."""
    m = np.arange(1, last + 1, 2)
    each = np.arange(m.size)
    first, second = np.concatenate([0 * each, each]), np.tile(each, 2)
    values = admittances([slot] * m.size, first, second, np.array([k0]), m.tolist())
    first_row, diagonal = values.reshape(2, -1)
    # Mode m transforms to c_m cos(kL/2)/(m^2 - (kL/pi)^2), so by partial fractions every
    # entry is a divided difference of one list of integrals, which the first row gives.
    c = m * np.sin(m * np.pi / 2)
    integrals = first_row * (1 - m**2) / c
    gaps = m**2 - m[:, None] ** 2 + np.eye(m.size)
    return np.outer(c, c) * (integrals[:, None] - integrals) / gaps + np.diag(diagonal)


def _lone_mode_admittance(slot: Slot, k0: float, rule: Rule) -> NDArray:
    """Return the outside's admittance for a mode of many half waves, at each k of a rule.

    Such a mode's spectrum is a spike at k = +-m pi/L, so one of the two sums drops out.
    """
    a, source, pulse = slot.radius, sources_of([slot]), Profile(slot.width, 0)
    kernel = wave_kernel(slot.component, slot.component, a)
    if slot.component == "e_phi":
        across = order_rule(source, k0)
        weights = across.self_weights(pulse)[None]
        summed = sum_orders(kernel, k0, orders_of(across), weights, rule.tail_nodes)[0]
    else:
        across = kz_rule(source, k0)
        summed = a * kernel(k0, a * rule.nodes, across.nodes) @ across.self_weights(pulse)
    return np.pi * slot.length * in_siemens(summed, k0, a)


def _impedance_beyond(slot: Slot, k0: float, depth: float, feed: Profile, last: int) -> complex:
    """Return what the modes after `last` add, each as if alone: most of X_probe is here."""
    unit = np.pi / slot.length
    edges = tail_edges((last + 1) * unit, 1e4 * last / feed.length, 0, [feed], step=2 * unit)
    rule = Rule(np.empty(0), np.empty(0), edges, step=2 * unit)
    admittance = _lone_mode_admittance(slot, k0, rule)
    admittance += mode_stub_admittance(slot, k0, depth, rule.nodes / unit)
    return rule.weights(feed, feed, np.zeros(1))[0][0].real @ (1 / admittance)


def _solve(
    slot: Slot, k0: float, depth: float, feed_width: float, modes: int | None
) -> tuple[NDArray, complex]:
    """Return the voltages of the odd modes for a feed of 1 A, and the input impedance."""
    m = np.arange(1, (modes or 83 + 8 * int(k0 * slot.length / np.pi)) + 1, 2)
    feed = Profile(feed_width, 0)
    currents = feed.transform(m * np.pi / slot.length)  # each mode's average over the strip
    matrix = _exterior_matrix(slot, k0, m[-1]) + np.diag(mode_stub_admittance(slot, k0, depth, m))
    voltages = np.linalg.solve(matrix, currents)
    beyond = 0 if modes else _impedance_beyond(slot, k0, depth, feed, m[-1])
    return voltages, currents @ voltages + beyond


def _checked(
    slot: Slot, frequency: ArrayLike, depth: ArrayLike, feed_width: ArrayLike
) -> list[NDArray]:
    arguments = checked_arguments(slot, frequency, depth=depth, feed_width=feed_width)
    share = arguments[-1] / slot.length
    allowed = f"from 1e-15 of the slot's length to all of it, {slot.length:g} m"
    inputs.require((share >= 1e-15) & (share <= 1), "feed_width", arguments[-1], allowed)
    return arguments


def multimode_input_impedance(
    slot: Slot,
    frequency: ArrayLike,
    depth: ArrayLike,
    feed_width: ArrayLike,
    modes: int | None = None,
) -> Any:
    r"""Return the input impedance, with the field along the slot solved for and not assumed.

    .. math:: (\mathbf Y_{ext} + \operatorname{diag} Y_{stub,m})\, \mathbf V = \mathbf I,
              \qquad Z_{in} = \mathbf I^T \mathbf V

    where :math:`I_m` is the average of mode m over a feed strip that carries 1 A.

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz.
    depth : array_like
        The cavity's depth, in metres.
    feed_width : array_like
        Width of the strip across the slot's centre, in metres.
    modes : int, optional
        Keep only m = 1 ... modes; 1 gives the circuit model. By default all modes count: several
        dozen are solved together, and the rest are added one by one.

    Returns
    -------
    complex or ndarray
        In ohms.

    Examples
    --------
    >>> import slotlib as sl
    >>> slot = sl.AxialSlot(0.5, 0.6, 0.04)
    >>> print(f"{sl.multimode_input_impedance(slot, 299_792_458, 0.25, feed_width=0.02):.0f}")
    21+176j
    """
    points = np.broadcast(*_checked(slot, frequency, depth, feed_width))
    modes = None if modes is None else inputs.count("modes", modes, 1, _MOST_MODES)
    impedances = [_solve(slot, k0, d, width, modes)[1] for k0, d, width in points]
    return np.array(impedances, complex).reshape(points.shape)[()]


def multimode_field(
    slot: Slot,
    frequency: float,
    depth: float,
    feed_width: float,
    position: ArrayLike,
    modes: int = 199,
) -> Any:
    r"""Return the electric field across the slot, for a feed current of 1 A.

    .. math:: E(s) = \frac{1}{w} \sum_{m \le M} V_m \sin\frac{m\pi (s + L/2)}{L}

    Parameters
    ----------
    slot, frequency, depth, feed_width
        As for `multimode_input_impedance`, but single numbers.
    position : array_like
        Distance s from the slot's centre, along it, in metres.
    modes : int
        The last mode M. The peak at the feed needs M of several times L/feed_width.

    Returns
    -------
    complex or ndarray
        In V/m; zero beyond the slot's ends.

    Examples
    --------
    >>> import slotlib as sl
    >>> field = multimode_field(sl.AxialSlot(0.5, 0.6, 0.04), 299_792_458, 0.25, 0.02, [0, 0.2])
    >>> abs(0.04 * field).round()  # volts
    array([180.,  56.])
    """
    names, arrays = (
        ("frequency", "depth", "feed_width"),
        _checked(slot, frequency, depth, feed_width),
    )
    k0, d, width = map(inputs.single, names, arrays)
    position = inputs.numbers("position", position)
    modes = inputs.count("modes", modes, 1, _MOST_MODES)
    inputs.require_memory("positions times modes", position.size * modes, 20)
    voltages, _ = _solve(slot, k0, d, width, modes)
    shapes = Profile(slot.length, np.arange(1, modes + 1, 2)).value(position[..., None])
    return shapes @ voltages / slot.width
