"""How a slot in a conducting cylinder radiates.

SI units, radians, peak phasors and exp(+j omega t) throughout. Frequencies, angles and
coordinates broadcast as in NumPy.

>>> import slotlib as sl
>>> slot = sl.AxialSlot(radius=0.25, length=0.5, width=0.05)
>>> print(f"{1e3 * sl.aperture_admittance(slot, 299_792_458):.4f} mS")
0.8512+0.5609j mS
"""

from typing import TYPE_CHECKING, Any

from .admittance import (
    admittance_matrix,
    admittance_per_length,
    aperture_admittance,
    aperture_conductance,
    mutual_admittance,
)
from .apertures import AxialSlot, CircumferentialSlot, RingSlot
from .arrays import SlotArray
from .cavity import input_impedance, line_impedance, probe_reactance, stub_admittance
from .fields import directivity, far_field, pattern_db, radiated_power
from .inputs import ModelWarning
from .multimode import multimode_input_impedance
from .nearfield import near_field
from .potentials import potential_coefficients
from .sampled import SampledAperture
from .shaped import ShapedSlot
from .transform import cylindrical_transform, inverse_cylindrical_transform

if TYPE_CHECKING:
    from .homework.check import check
    from .homework.formulas import check_formula

__version__ = "0.2.0"

__all__ = [
    "AxialSlot",
    "CircumferentialSlot",
    "ModelWarning",
    "RingSlot",
    "SampledAperture",
    "ShapedSlot",
    "SlotArray",
    "admittance_matrix",
    "admittance_per_length",
    "aperture_admittance",
    "aperture_conductance",
    "check",
    "check_formula",
    "cylindrical_transform",
    "directivity",
    "far_field",
    "input_impedance",
    "inverse_cylindrical_transform",
    "line_impedance",
    "multimode_input_impedance",
    "mutual_admittance",
    "near_field",
    "pattern_db",
    "potential_coefficients",
    "probe_reactance",
    "radiated_power",
    "stub_admittance",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the physics needs only NumPy and SciPy.
    if name in ("check", "check_formula"):
        from . import homework

        return getattr(homework, name)
    raise AttributeError(f"module 'slotlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
