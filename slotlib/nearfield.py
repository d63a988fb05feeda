"""The exact field of any aperture at any point outside the cylinder (lessons 02 and 04)."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .aperture_base import Aperture, checked_wavenumber, pieces_of
from .constants import ETA0
from .numerics.hankel import hankel_quotient, last_radiating_order
from .numerics.pairs import TABLE_SIZE, Tile, tiles
from .numerics.profiles import POINT, Piece, span_of
from .numerics.quadrature import (
    NODES,
    PANEL_SIZE,
    TO_LEGENDRE,
    Rule,
    gauss_panels,
    lifted_path,
    tail_edges,
)
from .potentials import radial_wavenumber, tm_te_sources

__all__ = ["near_field"]

_CLOSEST = 1.001  # rho/a
_DECAY = 22  # waves that decay by more than exp(-_DECAY) on their way out are dropped
_MOST_WAVES = 2e8  # for one radius; about a minute's work


class NearField(NamedTuple):
    """Cylindrical components of E, in V/m, and of H, in A/m."""

    e_rho: Any
    e_phi: Any
    e_z: Any
    h_rho: Any
    h_phi: Any
    h_z: Any


def _waves(
    spectrum: tuple[Any, Any], k0: float, a: float, rho: float, n: NDArray, kz: NDArray, tables: Any
) -> Iterator[NDArray]:
    """Yield the six components at radius rho of each wave that the spectrum launches."""
    quotient, slope, inner = tables
    k_rho = radial_wavenumber(k0, kz[0])  # kz[1] is -kz[0]
    # With no E_z there is no cross term, and the sources need not be spread over both signs of kz.
    u, v = tm_te_sources(spectrum, a, n, kz, k_rho) if np.any(spectrum[0]) else spectrum
    omega_mu, omega_eps = k0 * ETA0, k0 / ETA0
    # E_z and H_z, over k_rho^2; the transverse field follows from their derivatives.
    tm = u * (quotient / k_rho**2)
    te = v * (a / (1j * omega_mu) * quotient / inner)
    d_rho, d_phi, d_z = slope / rho, 1j * n / rho, -1j * kz
    tm_rho, tm_phi, te_rho, te_phi = d_rho * tm, d_phi * tm, d_rho * te, d_phi * te
    yield d_z * tm_rho - 1j * omega_mu * te_phi
    yield d_z * tm_phi + 1j * omega_mu * te_rho
    yield k_rho**2 * tm
    yield d_z * te_rho + 1j * omega_eps * tm_phi
    yield d_z * te_phi - 1j * omega_eps * tm_rho
    yield k_rho**2 * te


def _rule(pieces: list[Piece], k0: float, a: float, rho: NDArray, z: NDArray) -> tuple[int, Rule]:
    """Return the last order and the k_z rule that serve all these points."""
    low, high = span_of(pieces)
    reach = max(z.max() - low, high - z.min()) + rho.max() - a
    last = last_radiating_order(k0 * a) + int(_DECAY / np.log(rho.min() / a))
    stop = np.hypot(k0, _DECAY / (rho.min() - a))
    blur = max(piece.blur for piece in pieces)
    if (k0 * reach + stop * blur) * 4 * 2 * last > _MOST_WAVES:
        raise ValueError(
            f"rho = {rho.max():.6g} m and |z| up to {abs(z).max():.6g} m need more than "
            f"{_MOST_WAVES:g} waves. Far from the aperture, use far_field; "
            "very close to a long sampled aperture, move rho outward."
        )
    path = lifted_path(k0, reach)
    profiles = [piece.profile for piece in pieces if piece.profile.length]
    edges = tail_edges(path[-1].real, stop, k0, profiles, widest=6 / blur if blur else np.inf)
    return last, Rule(*gauss_panels(path), edges)


def _tile_field(
    pieces: list[Piece], k0: float, a: float, radii: NDArray, last: int, rule: Rule, tile: Tile
) -> NDArray:
    """Return the field at the tile's points (phi, z) on each of the radii: (radii, 6, points)."""
    n = np.arange(-last, last + 1)
    turns = np.vander(np.exp(1j * tile.a), last + 1, increasing=True) / (2 * np.pi)
    around = np.hstack([turns[:, :0:-1].conj(), turns])  # exp(jn phi)/(2 pi)
    # Close whichever of the two sums has the fewer distinct points first.
    phi_first = tile.a.size < tile.b.size
    partial = np.zeros((radii.size, 6, tile.b.size, tile.a.size if phi_first else n.size), complex)
    along = [rule.weights(piece.profile, POINT, piece.centre - tile.b) for piece in pieces]
    width = max(8, TABLE_SIZE // (16 * n.size))
    for start in range(0, rule.nodes.size, width):
        block = slice(start, start + width)
        kz = np.array([rule.nodes[block], -rule.nodes[block]])
        k_rho = radial_wavenumber(k0, rule.nodes[block])
        spectra = [piece.envelope(n[:, None, None], kz) for piece in pieces]
        weights = [np.hstack([plus[:, block], minus[:, block]]) for plus, minus in along]
        for sums, rho in zip(partial, radii, strict=True):
            halves = hankel_quotient(k_rho * rho, k_rho * a, last)
            tables = [table[abs(n), None] for table in halves]
            for spectrum, weight in zip(spectra, weights, strict=True):
                waves = _waves(spectrum, k0, a, rho, n[:, None, None], kz, tables)
                for total, wave in zip(sums, waves, strict=True):
                    rows = np.broadcast_to(wave, (n.size, *kz.shape)).reshape(n.size, -1)
                    total += weight @ (around @ rows if phi_first else rows).T
    if phi_first:
        return partial[..., tile.b_index, tile.a_index]
    return Tile(tile.points, tile.b, tile.b_index, tile.a, tile.a_index).dot(partial, around)


@np.errstate(under="ignore")  # high orders die out
def _shell_field(
    pieces: list[Piece], k0: float, a: float, rho: NDArray, phi: NDArray, z: NDArray
) -> NDArray:
    """Return the field in one thin shell, interpolating in rho if it holds many radii."""
    radii, which = np.unique(rho, return_inverse=True)
    if np.ptp(radii) < 1e-13 * radii[0]:
        radii, which = radii[:1], 0 * which
    centre, half = (radii[-1] + radii[0]) / 2, (radii[-1] - radii[0]) / 2
    interpolate = radii.size > PANEL_SIZE
    if interpolate:
        radii = centre + half * NODES
    last, rule = _rule(pieces, k0, a, rho, z)
    field = np.empty((6, rho.size), complex)
    z_load = max(2 * last * radii.size, 4 * rule.nodes.size * len(pieces))
    for tile in tiles(phi, z, max(last // 4, 2 * radii.size), z_load):
        on_radii = _tile_field(pieces, k0, a, radii, last, rule, tile)
        if interpolate:
            basis = legendre.legvander((rho[tile.points] - centre) / half, PANEL_SIZE - 1)
            blend = basis @ TO_LEGENDRE
        else:
            blend = np.eye(radii.size)[which[tile.points]]
        field[:, tile.points] = np.einsum("rcp,pr->cp", on_radii, blend)
    return field


def _shells(k0: float, gap: NDArray) -> NDArray:
    """Label shells that are thin against both the wavelength and their gap from the metal."""
    growing = np.minimum(gap, 2 / k0)
    steps = np.log(growing) / np.log(2.5) + k0 * (gap - growing) / 5
    return np.floor(steps - steps.min())


def near_field(
    aperture: Aperture, frequency: ArrayLike, rho: ArrayLike, phi: ArrayLike, z: ArrayLike
) -> NearField:
    r"""Return the electric and magnetic field, with no far-field approximation.

    They are the fields of the two potentials

    .. math:: \begin{pmatrix} A_z \\ F_z \end{pmatrix} = \frac{1}{2\pi} \sum_n e^{jn\phi} \int
              \begin{pmatrix} f_n \\ g_n \end{pmatrix} H_n^{(2)}(k_\rho \rho)\, e^{-jk_z z}\, dk_z

    Parameters
    ----------
    aperture : Aperture
    frequency : array_like
        In Hz.
    rho, phi, z : array_like
        In metres, radians and metres. Give a map as arrays in one call. The work grows like
        1/(rho - a) toward the metal, and rho < 1.001 a is refused.

    Returns
    -------
    e_rho, e_phi, e_z, h_rho, h_phi, h_z : complex or ndarray
        In V/m and A/m.

    Examples
    --------
    >>> import slotlib as sl
    >>> field = sl.near_field(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458, 0.3, 0.2, 0.1)
    >>> print(f"{field.e_phi:.5f} V/m")
    2.35607-0.09379j V/m
    """
    k0, a = checked_wavenumber(aperture, frequency), aperture.radius
    rho, phi, z = inputs.numbers("rho", rho), inputs.numbers("phi", phi), inputs.numbers("z", z)
    shape = inputs.common_shape(400, frequency=k0, rho=rho, phi=phi, z=z)
    inputs.require(rho >= a, "rho", rho, f"above the radius {a:g} m, not inside the metal")
    allowed = f"at least {_CLOSEST} times the radius (on the surface, E is the aperture's field)"
    inputs.require(rho >= _CLOSEST * a * (1 - 1e-12), "rho", rho, allowed)
    k0, rho, phi, z = (np.broadcast_to(array, shape).ravel() for array in (k0, rho, phi, z))
    field = np.empty((6, rho.size), complex)
    for k in np.unique(k0):
        pieces, points = pieces_of(aperture, k), np.flatnonzero(k0 == k)
        shells = _shells(k, rho[points] - a)
        for shell in np.unique(shells)[::-1]:  # outermost first: it is the likeliest refusal
            i = points[shells == shell]
            field[:, i] = _shell_field(pieces, k, a, rho[i], phi[i], z[i])
    return NearField(*field.reshape(6, *shape))
