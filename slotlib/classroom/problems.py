"""What an assignment can ask, and each student's own numbers."""

import hashlib
import math
from collections.abc import Mapping, Sequence

from slotlib.homework.problem import QUANTITIES

# A level relative to the largest sample says nothing as a single number.
QUESTIONS = tuple(name for name, quantity in QUANTITIES.items() if not quantity.is_relative)
DEFAULT_QUESTIONS = (
    "e_phi",
    "directivity",
    "aperture_admittance",
    "line_impedance",
    "stub_admittance",
    "input_impedance",
)


def choose_questions(names: Sequence[str], kind: str) -> tuple[str, ...]:
    """Validate the quantities to be asked of a slot of this kind."""
    chosen = tuple(dict.fromkeys(name.strip().lower().replace("-", "_") for name in names))
    for name in chosen or ("",):
        if name not in QUESTIONS:
            raise ValueError(f"cannot ask for {name!r}; choose from {', '.join(QUESTIONS)}")
        if kind not in (QUANTITIES[name].kinds or [kind]):
            raise ValueError(f"a slot of the kind {kind!r} has no {name}")
    if kind not in ("axial", "circumferential"):
        raise ValueError(f"kind must be axial or circumferential, not {kind!r}")
    if kind == "axial" and "e_theta" in chosen:
        raise ValueError("e_theta of an axial slot is zero; ask it of a circumferential one")
    return chosen


def draw_givens(seed: str, identity: str, questions: Sequence[str]) -> dict[str, str]:
    """One student's givens, as the sheet prints them. The printed numbers are the exact ones.

    The ranges keep away from cutoff, resonances of the stub and nulls, where rounding in a
    sound calculation would exceed the tolerance. Changing this function changes the numbers of
    assignments that are already out: don't.
    """

    def draw(name: str, low: float, high: float) -> float:
        # A hash, unlike a generator, owes nothing to other students or to a library's version.
        digest = hashlib.sha256(f"{seed}\n{identity}\n{name}".encode()).digest()
        return low + (high - low) * int.from_bytes(digest[:6]) / 2**48

    gigahertz = draw("frequency", 1, 9.9)
    wavelength = 299.792458 / gigahertz  # in millimetres, as are all lengths here
    length = wavelength * draw("length", 0.58, 0.85)
    width = length * draw("width", 0.04, 0.1)
    guide_wavenumber = math.pi * math.sqrt(4 / wavelength**2 - 1 / length**2)
    givens = {
        "frequency": f"{gigahertz:.2f} GHz",
        "radius": _millimetres(wavelength * draw("radius", 0.35, 0.9)),
        "length": _millimetres(length),
        "width": _millimetres(width),
        "theta": f"{draw('theta', 50, 80):.0f} deg",
        "phi": f"{draw('phi', 20, 70):.0f} deg",
        "n": f"{draw('n', 0.51, 2.49):.0f}",
        "kz": f"{2000 * math.pi / wavelength * draw('kz', 0.2, 0.8):.3g} rad/m",
        "depth": _millimetres(draw("depth", 0.45, 1.0) / guide_wavenumber),
        "probe_radius": _millimetres(width * draw("probe_radius", 0.1, 0.25)),
        "phi_2": f"{draw('phi_2', 35, 70):.0f} deg",
        "z_2": _millimetres(wavelength * draw("z_2", 0.15, 0.45)),
    }
    needed = {"radius", "length", "width"}.union(*(QUANTITIES[q].variables for q in questions))
    if any("slot_2" in QUANTITIES[question].slots for question in questions):
        needed |= {"phi_2", "z_2"}
    return {name: text for name, text in givens.items() if name in needed}


def _millimetres(length: float) -> str:
    return f"{length:.3g} mm"


def givens_for(question: str, givens: Mapping[str, str]) -> dict[str, str]:
    """A second slot is part of the question on coupling alone."""
    coupled = "slot_2" in QUANTITIES[question].slots
    return {name: text for name, text in givens.items() if coupled or not name.endswith("_2")}
