"""The cavity-backed slot with many modes, by Galerkin's method (lessons 09 and 11).

    (Y_ext + diag Y_stub) V = I,    Z_in = I . V

The slot's field is a sum of sin(m pi (s + L/2)/L), uniform across the width. But for its sign, that
is cos(m pi s/L) for odd m and sin(m pi s/L) for even m, and the code works with these. The outside
does not couple the one family to the other, so each is solved by itself.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .apertures import Slot
from .cavity import checked_arguments, mode_stub_admittance
from .numerics.modes import coupling_matrix, lone_mode_sums, tail_rule, tail_weights
from .numerics.pairs import blocks
from .numerics.profiles import EDGE_GRACE, Profile, sinc
from .numerics.sweep import by_bands
from .reaction import admittances, in_siemens, sources_of, wave_kernel

__all__ = ["multimode_field", "multimode_input_impedance"]

# With this many modes solved together, taking the rest one by one costs 0.1 to 0.3 % of Z_in.
_COUPLED_MODES = 83
_MORE_PER_TRAVELLING_MODE = 8  # keeps the last coupled mode far below cutoff in a long slot
_HALF_WAVES_TO_THE_END = 6  # of the last coupled mode, from the feed: the slot's end couples modes
_MOST_MODES = 1000
_CASES_AT_A_TIME = 2048  # tables of some tens of MB
_THINNEST_FEED = 1e-15  # of the slot's length; rounding cannot tell a thinner strip's edges apart


class _Cases(NamedTuple):
    """What may vary from one impedance to the next, as columns with a row for each."""

    k0: NDArray
    depth: NDArray
    feed_width: NDArray
    permittivity: NDArray
    feed_offset: NDArray


def _feed_currents(slot: Slot, cases: _Cases, m: NDArray) -> NDArray:
    """Return I_m, the average of each mode over a strip that carries 1 A."""
    L, s, s0 = slot.length, cases.feed_width, cases.feed_offset
    return Profile(L, m).value(s0) * sinc(m * np.pi * s / (2 * L))


def _mode_voltages(slot: Slot, cases: _Cases, m: NDArray) -> NDArray:
    """Solve (Y_ext + diag Y_stub) V = I in each case, for the modes m of one family."""
    exteriors = _exterior_matrices(slot, cases.k0, m)
    stubs = mode_stub_admittance(slot, cases.k0, cases.depth, m, cases.permittivity)
    systems = zip(exteriors, stubs, _feed_currents(slot, cases, m), strict=True)
    return np.array(
        [np.linalg.solve(Y_ext + np.diag(Y_stub), I_m) for Y_ext, Y_stub, I_m in systems]
    )


def _impedance(slot: Slot, cases: _Cases, m: NDArray) -> NDArray:
    """Return the sum of I_m V_m over the modes m of one family."""
    return np.sum(_feed_currents(slot, cases, m) * _mode_voltages(slot, cases, m), axis=1)


def _impedance_beyond(slot: Slot, cases: _Cases, last: int) -> NDArray:
    """Return the sum of I_m^2/(Y_ext + Y_stub) over m = last + 2, last + 4, ...

    So these modes count each as if alone. The cases must share one feed width.
    """
    L, s = slot.length, cases.feed_width.item(0)
    m, Y_ext = _lone_modes(slot, tuple(cases.k0.flat), last, s)
    Y_stub = mode_stub_admittance(slot, cases.k0, cases.depth, m, cases.permittivity)
    I_squared = tail_weights(L, last, s, cases.feed_offset[:, 0])
    return np.sum(I_squared / (Y_ext + Y_stub), axis=1)


def multimode_input_impedance(
    slot: Slot,
    frequency: ArrayLike,
    depth: ArrayLike,
    feed_width: ArrayLike,
    modes: int | None = None,
    *,
    permittivity: ArrayLike = 1,
    feed_offset: ArrayLike = 0,
) -> Any:
    r"""Return the input impedance, with the field along the slot solved for and not assumed.

    .. math:: (\mathbf Y_{ext} + \operatorname{diag} Y_{stub,m})\, \mathbf V = \mathbf I,
              \qquad Z_{in} = \mathbf I^T \mathbf V

    where :math:`I_m` is the average of mode m over a feed strip that carries 1 A.

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz. Give a sweep as one array: a few hundred points cost about ten single ones.
    depth : array_like
        The cavity's depth, in metres.
    feed_width : array_like
        Width of the strip across the slot, in metres.
    modes : int, optional
        Keep only m = 1 ... modes; 1 gives the circuit model. By default all modes count: several
        dozen are solved together, and the rest are added one by one.
    permittivity : array_like
        Of the cavity's filling, relative to vacuum. Loss is a negative imaginary part.
    feed_offset : array_like
        Distance from the slot's centre to the strip's, along the slot, in metres.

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
    >>> filled = {"permittivity": 2.1, "feed_offset": 0.2022}
    >>> slot = sl.AxialSlot(0.2, 0.5, 0.04)
    >>> print(f"{abs(sl.multimode_input_impedance(slot, 299_792_458, 0.2415, 0.02, **filled)):.0f}")
    50
    """
    arrays = np.broadcast_arrays(
        *_checked(slot, frequency, depth, feed_width, permittivity, feed_offset)
    )
    modes = None if modes is None else inputs.count("modes", modes, 1, _MOST_MODES)
    impedance = np.zeros(arrays[0].size, complex)
    for rows, cases, last in _alike(slot, _Cases(*(x.reshape(-1, 1) for x in arrays)), modes):
        for m in _families(cases, last):
            impedance[rows] += _impedance(slot, cases, m)
            if modes is None:
                impedance[rows] += _impedance_beyond(slot, cases, m[-1])
    return impedance.reshape(arrays[0].shape)[()]


def multimode_field(
    slot: Slot,
    frequency: float,
    depth: float,
    feed_width: float,
    position: ArrayLike,
    modes: int = 199,
    *,
    permittivity: complex = 1,
    feed_offset: float = 0,
) -> Any:
    r"""Return the electric field across the slot, for a feed current of 1 A.

    .. math:: E(s) = \frac{1}{w} \sum_{m \le M} V_m \sin\frac{m\pi (s + L/2)}{L}

    Parameters
    ----------
    slot, frequency, depth, feed_width, permittivity, feed_offset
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
    arrays = _checked(slot, frequency, depth, feed_width, permittivity, feed_offset)
    for name, array in zip(("frequency", *_Cases._fields[1:]), arrays, strict=True):
        inputs.single(name, array.real)
    case = _Cases(*(x.reshape(1, 1) for x in arrays))
    position = inputs.numbers("position", position)
    modes = inputs.count("modes", modes, 1, _MOST_MODES)
    inputs.require_memory("positions times modes", position.size * modes, 20)
    voltage = sum(
        Profile(slot.length, m).value(position[..., None]) @ _mode_voltages(slot, case, m)[0]
        for m in _families(case, modes)
    )
    return voltage / slot.width


def _checked(
    slot: Slot,
    frequency: ArrayLike,
    depth: ArrayLike,
    feed_width: ArrayLike,
    permittivity: ArrayLike,
    feed_offset: ArrayLike,
) -> _Cases:
    cavity = {"depth": depth, "feed_width": feed_width, "permittivity": permittivity}
    cases = _Cases(*checked_arguments(slot, frequency, **cavity, feed_offset=feed_offset))
    L, (s, s0) = slot.length, np.broadcast_arrays(cases.feed_width, cases.feed_offset)
    allowed = f"from {_THINNEST_FEED:g} of the slot's length to all of it, {L:g} m"
    inputs.require((s / L >= _THINNEST_FEED) & (s <= L), "feed_width", s, allowed)
    inside = f"at most (length - feed_width)/2, to keep the whole strip inside a slot of {L:g} m"
    inputs.require(2 * abs(s0) + s <= L * EDGE_GRACE, "feed_offset", s0, inside)
    return cases


def _families(cases: _Cases, last: int) -> list[NDArray]:
    """Return the odd modes up to `last`, and the even ones if a feed off the centre drives them."""
    odd, even = np.arange(1, last + 1, 2), np.arange(2, last + 1, 2)
    return [odd, even] if even.size and cases.feed_offset.any() else [odd]


def _last_coupled_mode(slot: Slot, cases: _Cases) -> NDArray:
    """Return how many modes to solve together in each case."""
    travelling = np.floor(cases.k0 * np.sqrt(cases.permittivity.real) * slot.length / np.pi)
    to_the_end = slot.length / 2 - abs(cases.feed_offset)
    wanted = np.maximum(
        _COUPLED_MODES + _MORE_PER_TRAVELLING_MODE * travelling,
        np.floor(_HALF_WAVES_TO_THE_END * slot.length / to_the_end),
    )
    if np.any(wanted > _MOST_MODES):
        inputs.warn(
            f"too few modes: {_MOST_MODES} are solved together, and a feed_offset so near the "
            f"slot's end, or so high a permittivity, needs {wanted.max():.0f}"
        )
    return np.minimum(wanted, _MOST_MODES)


def _alike(slot: Slot, cases: _Cases, modes: int | None) -> Iterator[tuple[NDArray, _Cases, int]]:
    """Yield groups with one feed width and one last mode: their rows, their cases and that mode."""
    last = np.full(cases.k0.shape, modes or _last_coupled_mode(slot, cases))
    keys = np.hstack([last, cases.feed_width])
    for key in np.unique(keys, axis=0):
        rows = np.flatnonzero((keys == key).all(axis=1))
        for part in blocks(rows.size, _CASES_AT_A_TIME):
            yield rows[part], _Cases(*(column[rows[part]] for column in cases)), int(key[0])


def _exterior_matrices(slot: Slot, k0: NDArray, m: NDArray) -> Iterator[NDArray]:
    """Yield Y_ext between the modes m of one family, for each k0."""
    for first_row, diagonal in _first_row_and_diagonal(slot, tuple(k0.flat), tuple(m.tolist())):
        yield coupling_matrix(m, first_row, diagonal)


@lru_cache(maxsize=8)  # tuning the cavity or the feed leaves the outside as it is
def _first_row_and_diagonal(slot: Slot, k0: tuple[float, ...], m: tuple[int, ...]) -> NDArray:
    """Treat each mode as a slot of its own, and return these mutual admittances for each k0."""
    each = np.arange(len(m))
    first, second = np.concatenate([0 * each, each]), np.tile(each, 2)
    Y = by_bands(lambda band: admittances([slot] * len(m), first, second, band, m), np.array(k0))
    return Y.reshape(len(k0), 2, len(m))


@lru_cache(maxsize=8)
def _lone_modes(
    slot: Slot, k0: tuple[float, ...], last: int, feed_width: float
) -> tuple[NDArray, NDArray]:
    """Return the m at which the modes after `last` are sampled, and their Y_ext for each k0."""
    a, L, wavenumbers = slot.radius, slot.length, np.array(k0)
    k = tail_rule(L, last, feed_width).nodes
    kernel, axial = wave_kernel(slot.component, slot.component, a), slot.component == "e_phi"
    sums = lone_mode_sums(kernel, sources_of([slot]), axial, k, wavenumbers)
    return k * L / np.pi, np.pi * L * in_siemens(sums, wavenumbers[:, None], a)
