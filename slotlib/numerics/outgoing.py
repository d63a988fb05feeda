"""Add up cylindrical waves at points outside a cylinder.

    1/(2 pi) * sum over n, integral over kz, of   wave(n, kz, rho) exp(jn phi - j kz z)

Points are grouped in thin shells. Each shell has its own rule, and is interpolated in rho.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from .hankel import hankel_quotient, last_radiating_order, outgoing_root
from .pairs import TABLE_SIZE, Tile, blocks, powers_of, tiles
from .profiles import POINT, Piece, span_of
from .quadrature import (
    NODES,
    PANEL_SIZE,
    TO_LEGENDRE,
    Rule,
    gauss_panels,
    lifted_path,
    tail_edges,
)

_COMPONENTS = 6
_DECAY = 22  # waves that decay by more than exp(-22), or 3e-10, on their way out are dropped
_MOST_WAVES = 2e8  # for one radius; about a minute's work
_NODES_PER_RADIAN = 4  # of kz times the reach in z, roughly
_WIDEST_PANEL = 6  # radians of an envelope's own oscillation that a panel's nodes interpolate
# A shell's outer gap from the metal is at most this times its inner one, and its thickness is at
# most this many radians. Then a panel's nodes interpolate across it.
_SHELL_RATIO, _SHELL_RADIANS = 2.5, 5
_EVEN_SHELLS_FROM = 2  # radians from the metal, where the second limit takes over
_SAME_RADIUS = 1e-13  # radii that differ by this share, as on a circle, differ by rounding
_TABLES_AT_ONCE = 16  # that a wave's formula holds, each of orders by wavenumbers
_LEAST_COLUMNS = 8  # of those tables, however many orders there are


class Radial(NamedTuple):
    """How each wave depends on rho, with R = x H_n'(x)/H_n(x)."""

    H_over_H_at_a: NDArray  # H_n(k_rho rho)/H_n(k_rho a)
    R: NDArray  # at x = k_rho rho
    R_at_a: NDArray


# wave(spectrum, n, kz, rho, radial) gives the components, each with the axes (n, sign of kz, kz).
Wave = Callable[[Any, NDArray, NDArray, float, Radial], Iterable[NDArray]]


class TooManyWaves(ValueError):
    """The points lie too far from the source, or too near the metal, to be worth waiting for."""


class _Source(NamedTuple):
    wave: Wave
    pieces: list[Piece]
    k0: float
    a: float


@np.errstate(under="ignore")  # high orders die out
def sum_of_waves(
    wave: Wave, pieces: list[Piece], k0: float, a: float, rho: NDArray, phi: NDArray, z: NDArray
) -> NDArray:
    """Return a row for each component, and a column for each of the points (rho, phi, z)."""
    source, shells = _Source(wave, pieces, k0, a), _shells(k0, rho - a)
    field = np.empty((_COMPONENTS, rho.size), complex)
    for shell in np.unique(shells)[::-1]:  # outermost first: it is the likeliest refusal
        i = shells == shell
        field[:, i] = _shell_field(source, rho[i], phi[i], z[i])
    return field


def _shells(k0: float, gap: NDArray) -> NDArray:
    """Label shells that are thin against both the wavelength and their gap from the metal."""
    growing = np.minimum(gap, _EVEN_SHELLS_FROM / k0)
    steps = np.log(growing) / np.log(_SHELL_RATIO) + k0 * (gap - growing) / _SHELL_RADIANS
    return np.floor(steps - steps.min())


def _shell_field(source: _Source, rho: NDArray, phi: NDArray, z: NDArray) -> NDArray:
    """Return the field in one thin shell, interpolating in rho if it holds many radii."""
    radii, which = np.unique(rho, return_inverse=True)
    if np.ptp(radii) < _SAME_RADIUS * radii[0]:
        radii, which = radii[:1], 0 * which
    centre, half = (radii[-1] + radii[0]) / 2, (radii[-1] - radii[0]) / 2
    interpolate = radii.size > PANEL_SIZE
    if interpolate:
        radii = centre + half * NODES
    last, rule = _rule(source, rho, z)
    field = np.empty((_COMPONENTS, rho.size), complex)
    # What one more angle, and one more z, add to the tables. A new tile repeats all the Hankel
    # functions, so the angles are allowed several tables' worth. A node has four edge waves.
    phi_load = max(last // 4, 2 * radii.size)
    z_load = max(2 * last * radii.size, 4 * rule.nodes.size * len(source.pieces))
    for tile in tiles(phi, z, phi_load, z_load):
        on_radii = _tile_field(source, radii, last, rule, tile)
        if interpolate:
            basis = legendre.legvander((rho[tile.points] - centre) / half, PANEL_SIZE - 1)
            blend = basis @ TO_LEGENDRE
        else:
            blend = np.eye(radii.size)[which[tile.points]]
        field[:, tile.points] = np.einsum("rcp,pr->cp", on_radii, blend)
    return field


def _rule(source: _Source, rho: NDArray, z: NDArray) -> tuple[int, Rule]:
    """Return the last order and the k_z rule that serve all these points."""
    _, pieces, k0, a = source
    low, high = span_of(pieces)
    reach = max(z.max() - low, high - z.min()) + rho.max() - a
    last = last_radiating_order(k0 * a) + int(_DECAY / np.log(rho.min() / a))
    stop = np.hypot(k0, _DECAY / (rho.min() - a))
    blur = max(piece.blur for piece in pieces)
    if (k0 * reach + stop * blur) * _NODES_PER_RADIAN * 2 * last > _MOST_WAVES:
        raise TooManyWaves(
            f"rho = {rho.max():.6g} m and |z| up to {abs(z).max():.6g} m need more than "
            f"{_MOST_WAVES:g} waves"
        )
    path = lifted_path(k0, reach)
    profiles = [piece.profile for piece in pieces if piece.profile.length]
    widest = _WIDEST_PANEL / blur if blur else np.inf
    return last, Rule(
        *gauss_panels(path), tail_edges(path[-1].real, stop, k0, profiles, widest=widest)
    )


def _tile_field(source: _Source, radii: NDArray, last: int, rule: Rule, tile: Tile) -> NDArray:
    """Return the field at the tile's points (phi, z), with the axes (radius, component, point)."""
    wave, pieces, k0, a = source
    n = np.arange(-last, last + 1)
    turns = powers_of(np.exp(1j * tile.a), last + 1) / (2 * np.pi)
    around = np.hstack([turns[:, :0:-1].conj(), turns])  # exp(jn phi)/(2 pi)
    # Close whichever of the two sums has the fewer distinct points first.
    phi_first = tile.a.size < tile.b.size
    columns = tile.a.size if phi_first else n.size
    partial = np.zeros((radii.size, _COMPONENTS, tile.b.size, columns), complex)
    along = [rule.weights(piece.profile, POINT, piece.centre - tile.b) for piece in pieces]
    width = max(_LEAST_COLUMNS, TABLE_SIZE // (_TABLES_AT_ONCE * n.size))
    for block in blocks(rule.nodes.size, width):
        kz = np.array([rule.nodes[block], -rule.nodes[block]])
        k_rho = outgoing_root((k0 - kz[0]) * (k0 + kz[0]))
        spectra = [piece.envelope(n[:, None, None], kz) for piece in pieces]
        weights = [np.hstack([plus[:, block], minus[:, block]]) for plus, minus in along]
        for sums, rho in zip(partial, radii, strict=True):
            halves = hankel_quotient(k_rho * rho, k_rho * a, last)
            radial = Radial(*(table[abs(n), None] for table in halves))
            for spectrum, weight in zip(spectra, weights, strict=True):
                components = wave(spectrum, n[:, None, None], kz, rho, radial)
                for total, component in zip(sums, components, strict=True):
                    rows = np.broadcast_to(component, (n.size, *kz.shape)).reshape(n.size, -1)
                    total += weight @ (around @ rows if phi_first else rows).T
    if phi_first:
        return partial[..., tile.b_index, tile.a_index]
    return Tile(tile.points, tile.b, tile.b_index, tile.a, tile.a_index).dot(partial, around)
