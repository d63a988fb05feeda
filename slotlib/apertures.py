"""The axial slot, the circumferential slot and the ring, with their spectra (lessons 04, 07, 10).

`sinc(x)` is sin(x)/x, and `cosine_factor(x)` is cos(x/2)/(pi^2 - x^2). Both fill in their 0/0.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import inputs
from .aperture_base import (
    WIDTHS,
    AlignedSlot,
    Aperture,
    Slot,
    Tangential,
    checked_wavenumber,
    require_slot,
)
from .numerics.profiles import Profile, cosine_factor, sinc, wrapped

__all__ = [
    "Aperture",
    "AxialSlot",
    "CircumferentialSlot",
    "RingSlot",
    "Slot",
    "checked_wavenumber",
    "require_slot",
    "wrapped",
]


@dataclass(frozen=True)
class AxialSlot(Slot):
    r"""A slot along the cylinder, with its electric field around it.

    .. math:: E_\phi = \frac{V_0}{w} \cos\frac{\pi z}{L}, \qquad
              \bar E_\phi = \frac{V_0 L}{a} \operatorname{sinc}\frac{n\alpha}{2}\,
              \frac{\cos(k_z L/2)}{\pi^2 - (k_z L)^2}, \qquad \alpha = \frac{w}{a}

    Parameters
    ----------
    radius, length, width : float
        The cylinder's radius a, the slot's length L along z and its arc width w, in metres.
    voltage : complex
        Peak voltage across the slot's centre, in volts.
    phi, z : float
        Position of the slot's centre, in radians and metres.

    Examples
    --------
    >>> import slotlib as sl
    >>> sl.AxialSlot(radius=0.05, length=0.05, width=0.004)
    AxialSlot(radius=0.05, length=0.05, width=0.004, voltage=1.0, phi=0.0, z=0.0)
    """

    component = "e_phi"
    tilt = 0.0

    def _centred_spectrum(self, n: NDArray, kz: NDArray) -> Tangential:
        a, L, w, V0 = self.radius, self.length, self.width, self.voltage
        alpha = w / a
        return Tangential(e_z=0, e_phi=V0 * L / a * sinc(n * alpha / 2) * cosine_factor(kz * L))

    def profiles(self, mode: int = 1) -> tuple[Profile, Profile]:
        """Return a pulse around the cylinder, and a cosine along it."""
        return Profile(self.width, 0), Profile(self.length, mode)


@dataclass(frozen=True)
class CircumferentialSlot(Slot):
    r"""A slot around the cylinder, with its electric field along it.

    .. math:: E_z = \frac{V_0}{w} \cos\frac{\pi\phi}{\beta}, \qquad
              \bar E_z = \frac{V_0 L}{a} \frac{\cos(n\beta/2)}{\pi^2 - (n\beta)^2}
              \operatorname{sinc}\frac{k_z w}{2}, \qquad \beta = \frac{L}{a}

    Parameters
    ----------
    radius, length, width : float
        The cylinder's radius a, the slot's arc length L and its width w along z, in metres.
    voltage : complex
        Peak voltage across the slot's centre, in volts.
    phi, z : float
        Position of the slot's centre, in radians and metres.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{sl.CircumferentialSlot(0.25, 0.5, 0.05).spectrum(0, 0.0).e_z:.5f}")
    0.20264+0.00000j
    """

    component = "e_z"
    tilt = np.pi / 2

    def _centred_spectrum(self, n: NDArray, kz: NDArray) -> Tangential:
        a, L, w, V0 = self.radius, self.length, self.width, self.voltage
        beta = L / a
        return Tangential(e_z=V0 * L / a * cosine_factor(n * beta) * sinc(kz * w / 2), e_phi=0)

    def profiles(self, mode: int = 1) -> tuple[Profile, Profile]:
        """Return a cosine around the cylinder, and a pulse along it."""
        return Profile(self.length, mode), Profile(self.width, 0)


@dataclass(frozen=True)
class RingSlot(AlignedSlot):
    r"""A gap all the way round the cylinder, with the same field at every angle.

    .. math:: E_z = \frac{V_0}{w}, \qquad
              \bar E_z = V_0 \operatorname{sinc}\frac{k_z w}{2} \text{ for } n = 0 \text{ alone}

    Parameters
    ----------
    radius, width : float
        The cylinder's radius a, and the gap's width w along z, in metres.
    voltage : complex
        Peak voltage across the gap, in volts.
    z : float
        Position of the gap's centre, in metres.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{1e3 * sl.aperture_admittance(sl.RingSlot(0.25, 0.05), 299_792_458):.4f} mS")
    17.0523+22.9422j mS
    """

    radius: float
    width: float
    voltage: complex = 1.0
    z: float = 0.0

    component = "e_z"
    tilt = np.pi / 2
    phi = 0.0

    def _centred_spectrum(self, n: NDArray, kz: NDArray) -> Tangential:
        w, V0 = self.width, self.voltage
        return Tangential(e_z=V0 * (n == 0) * sinc(kz * w / 2), e_phi=0)

    def _shape(self, s: NDArray) -> NDArray:
        return np.ones_like(s)

    def profiles(self, mode: int = 1) -> tuple[Profile, Profile]:
        """Return a pulse that fills the circumference, and a pulse along the cylinder."""
        return Profile(self.length, 0), Profile(self.width, 0)

    @property
    def length(self) -> float:
        """The circumference, in metres."""
        return 2 * np.pi * self.radius

    @property
    def gain(self) -> float:
        """The circumference, since a pulse has unit area and the ring's shape has unit height."""
        return self.length

    def _require_no_wrap(self) -> None:
        """A ring is meant to meet itself."""

    def _require_supported(self, wavelength: NDArray) -> None:
        inputs.require_electrical_size("width/wavelength", self.width / wavelength, *WIDTHS)
