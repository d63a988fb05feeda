"""Several slots in one cylinder (lesson 08)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import inputs
from .apertures import BuiltInAperture, Piece, Slot, require_slot, wrapped


@dataclass(frozen=True, init=False)
class SlotArray(BuiltInAperture):
    r"""Slots of either kind, each at its own voltage, that radiate as one aperture.

    .. math:: \bar E(n, k_z) = \sum_i \bar E_i(n, k_z)

    Parameters
    ----------
    slots : iterable of AxialSlot or CircumferentialSlot
        All with the same radius. They may touch but not overlap.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> pair = sl.SlotArray([sl.AxialSlot(0.25, 0.5, 0.05, phi=phi) for phi in (0, np.pi)])
    >>> print(f"{pair.spectrum(0, 0.0).e_phi:.5f}")
    0.40528+0.00000j
    """

    slots: tuple[Slot, ...]

    def __init__(self, slots: "Iterable[Slot] | SlotArray") -> None:
        if isinstance(slots, SlotArray):
            slots = slots.slots
        if not isinstance(slots, Iterable):
            raise ValueError(f"slots must be a list of slots, but got a {type(slots).__name__}")
        object.__setattr__(self, "slots", tuple(slots))
        if not self.slots:
            raise ValueError("slots must hold at least one slot, but it is empty")
        inputs.require_memory("pairs of slots", len(self.slots) ** 2, 200)
        for i, slot in enumerate(self.slots):
            require_slot(slot, f"slots[{i}]")
            if abs(slot.radius - self.radius) > 1e-12 * self.radius:
                raise ValueError(
                    f"all slots must have the same radius, but got different radii: "
                    f"{self.radius} m and {slot.radius} m (slots 0 and {i})"
                )
        self._require_apart()

    @property
    def radius(self) -> float:
        """The cylinder's radius, in metres."""
        return self.slots[0].radius

    def _require_apart(self) -> None:
        sizes = np.array([[p.length for p in slot._profiles()] for slot in self.slots])
        phi, z = np.array([(slot.phi, slot.z) for slot in self.slots]).T
        gaps = np.stack([self.radius * wrapped(phi[:, None] - phi), z[:, None] - z], axis=-1)
        overlap = (abs(gaps) < (sizes[:, None] + sizes) / 2 * (1 - 1e-9)).all(axis=-1)
        for i, j in np.argwhere(np.triu(overlap, 1)):
            raise ValueError(
                f"slots {i} and {j} overlap: their centres are at (phi, z) = "
                f"({phi[i]:.6g}, {z[i]:.6g}) and ({phi[j]:.6g}, {z[j]:.6g}). "
                "Move one with phi= or z=; for a single slot use aperture_admittance."
            )

    def _pieces(self) -> list[Piece]:
        return [piece for slot in self.slots for piece in slot._pieces()]

    def _require_supported(self, wavelength: NDArray) -> None:
        for slot in self.slots:
            slot._require_supported(wavelength)
        super()._require_supported(wavelength)

    def _doubt(self, wavelength: float) -> str | None:
        return next(filter(None, (slot._doubt(wavelength) for slot in self.slots)), None)
