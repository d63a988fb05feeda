"""Several slots in one cylinder (lesson 08)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import inputs
from .aperture_base import AnySlot, BuiltInAperture, Tangential, require_any_slot, whole_turns
from .numerics.profiles import Piece, wrapped

_TOUCHING = 1 - 1e-9  # slots that overlap by less than this share of their size only touch


@dataclass(frozen=True, init=False)
class SlotArray(BuiltInAperture):
    r"""Slots of any kind, each at its own voltage, that radiate as one aperture.

    .. math:: \bar E(n, k_z) = \sum_i \bar E_i(n, k_z)

    Parameters
    ----------
    slots : iterable of slots
        All with the same radius. They may touch but not overlap.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> pair = sl.SlotArray([sl.AxialSlot(0.25, 0.5, 0.05, phi=phi) for phi in (0, np.pi)])
    >>> print(f"{pair.spectrum(0, 0.0).e_phi:.5f}")
    0.40528+0.00000j
    """

    slots: tuple[AnySlot, ...]

    def _spectrum(self, n: NDArray, kz: NDArray, origin: float = 0.0) -> Tangential:
        e_z = e_phi = 0
        for slot in self.slots:
            part = slot._spectrum(n, kz, origin)
            e_z, e_phi = e_z + part.e_z, e_phi + part.e_phi
        return Tangential(e_z, e_phi)

    def __init__(self, slots: "Iterable[AnySlot] | SlotArray") -> None:
        if isinstance(slots, SlotArray):
            slots = slots.slots
        if not isinstance(slots, Iterable):
            raise ValueError(f"slots must be a list of slots, but got a {type(slots).__name__}")
        object.__setattr__(self, "slots", tuple(slots))
        if not self.slots:
            raise ValueError("slots must hold at least one slot, but it is empty")
        inputs.require_memory("pairs of slots", len(self.slots) ** 2, 12 * inputs.COMPLEX)
        for i, slot in enumerate(self.slots):
            require_any_slot(slot, f"slots[{i}]")
            if abs(slot.radius - self.radius) > inputs.ROUNDING * self.radius:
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
        """Two rectangles overlap unless they are apart along a side of one of them."""
        rows = [(s.phi, s.z, s.length / 2, s.width / 2, *s._direction) for s in self.slots]
        phi, z, half_length, half_width, cos, sin = np.array(rows).T
        # Row i looks along the sides of slot i, at each other slot.
        c, s = cos[:, None], sin[:, None]
        parallel, square = abs(c * cos + s * sin), abs(c * sin - s * cos)
        along = _TOUCHING * (half_length[:, None] + half_length * parallel + half_width * square)
        across = _TOUCHING * (half_width[:, None] + half_length * square + half_width * parallel)
        arc, rise = self.radius * wrapped(phi - phi[:, None]), z - z[:, None]

        def near(turn: float) -> NDArray:
            x = arc + turn
            return (abs(rise * c - x * s) < along) & (abs(rise * s + x * c) < across)

        turns = whole_turns(max(slot._extent[0] for slot in self.slots), self.radius)
        overlap = np.any([near(turn) & near(-turn).T for turn in turns], axis=0)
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
