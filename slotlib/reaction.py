"""The reaction of one aperture field on another, behind every power and admittance (lesson 08).

    Y_12 = a * sum over n, integral over kz, of (E_phi1* H_z2 - E_z1* H_phi2)

In each cylindrical wave, H on the surface is a 2 x 2 admittance times E. Its entries come first,
each times j omega mu0, and with R = x H_n'(x)/H_n(x) at x = k_rho a.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import inputs
from .aperture_base import WIDTHS_FOR_ADMITTANCE, AlignedSlot, Tangential
from .constants import ETA0
from .numerics.double_sum import Kernel, Sources, pair_sums
from .numerics.hankel import log_derivative_table
from .potentials import radial_wavenumber


def y_phi_phi(k0: float, a: float, n: NDArray, kz: NDArray, R: NDArray) -> NDArray:
    """H_z from E_phi: a TE wave, and all that an axial slot needs."""
    k_rho_squared = (k0 - kz) * (k0 + kz)
    return a * k_rho_squared / R


def y_phi_z(k0: float, a: float, n: NDArray, kz: NDArray, R: NDArray) -> NDArray:
    """H_z from E_z, and equally -H_phi from E_phi."""
    return -n * kz / R


def y_z_z(k0: float, a: float, n: NDArray, kz: NDArray, R: NDArray) -> NDArray:
    """-H_phi from E_z: a TE wave, and a TM wave."""
    k_rho_squared = (k0 - kz) * (k0 + kz)
    return ((n * kz) ** 2 / R - k0**2 * R) / (a * k_rho_squared)


WAVE_ADMITTANCE = {
    ("e_phi", "e_phi"): y_phi_phi,
    ("e_phi", "e_z"): y_phi_z,
    ("e_z", "e_phi"): y_phi_z,
    ("e_z", "e_z"): y_z_z,
}


def reaction_terms(
    spectrum: Any, k0: float, a: float, n: NDArray, kz: NDArray, R: NDArray
) -> NDArray:
    """Return what each wave adds to the reaction of an aperture's field on itself."""
    E = Tangential(*spectrum(n, kz))._asdict()
    # The conjugate, continued analytically off the real axis.
    E_conj = Tangential(*map(np.conj, spectrum(n, kz.conj())))._asdict()
    total = np.zeros(np.broadcast_shapes(n.shape, kz.shape), complex)
    for (i, j), y in WAVE_ADMITTANCE.items():
        if np.any(E_conj[i]) and np.any(E[j]):
            total += E_conj[i] * y(k0, a, n, kz, R) * E[j]
    return a * total / (1j * k0 * ETA0)


def admittances(
    slots: Sequence[AlignedSlot],
    first: NDArray,
    second: NDArray,
    band: NDArray,
    modes: Sequence[int] | None = None,
) -> NDArray:
    """Return Y between slots first[i] and second[i], with a row for each k0 of a sorted band.

    Each slot is at 1 V, in its half cosine or else in the mode that `modes` gives it.
    """
    require_wide_enough(slots, band)
    a, sources = slots[0].radius, sources_of(slots, modes)
    component, gain = np.array([s.component for s in slots]), np.array([s.gain for s in slots])
    sums = np.empty((band.size, first.size), complex)
    for one, other in product(set(component), repeat=2):
        pairs = np.flatnonzero((component[first] == one) & (component[second] == other))
        if pairs.size:
            y, odd = wave_kernel(one, other, a), one != other
            sums[:, pairs] = pair_sums(y, odd, sources, first[pairs], second[pairs], band)
    return gain[first] * gain[second] * in_siemens(sums, band[:, None], a)


def wave_kernel(one: str, other: str, a: float) -> Kernel:
    """Return the entry between two components, as a table of orders (rows) and kz (columns)."""
    y = WAVE_ADMITTANCE[one, other]

    def table(k0: float, n: NDArray, kz: NDArray) -> NDArray:
        R = log_derivative_table(n, a * radial_wavenumber(k0, kz))
        return y(k0, a, n[:, None], kz, R)

    return table


def in_siemens(sums: Any, k0: Any, a: float) -> Any:
    """Scale a sum over profiles and a kernel: each spectrum is its profiles over 2 pi a."""
    omega_mu = k0 * ETA0
    return a * sums / (1j * omega_mu * (2 * np.pi * a) ** 2)


def sources_of(slots: Sequence[AlignedSlot], modes: Sequence[int] | None = None) -> Sources:
    """Describe slots to the numerics."""
    rows = [
        [(*around, slot.radius * slot.phi), (*along, slot.z)]
        for slot, mode in zip(slots, modes or [1] * len(slots), strict=True)
        for around, along in [slot.profiles(mode)]
    ]
    return Sources(slots[0].radius, *np.array(rows).swapaxes(0, 1))


def require_wide_enough(slots: Sequence[AlignedSlot], k0: NDArray) -> None:
    """Refuse a slot that is thin enough for a pattern but too thin for a susceptance."""
    width = min(slot.width for slot in slots) * k0 / (2 * np.pi)
    inputs.require_electrical_size("width/wavelength", width, *WIDTHS_FOR_ADMITTANCE)
