"""What can be asked for, what it depends on, and its right value."""

import difflib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import slotlib as sl

from .reading.givens import KINDS

LESSONS = {
    1: "01_cylindrical_transform",
    2: "02_tm_te_potentials",
    3: "03_far_field_identity",
    4: "04_slot_example",
    5: "05_aperture_admittance",
    6: "06_cavity_circuit_model",
    8: "08_coupling_and_arrays",
}


@dataclass(frozen=True)
class Quantity:
    """One thing that a problem can ask for."""

    name: str
    title: str
    kind: str  # a key of BASE_UNITS
    variables: tuple[str, ...]  # the givens other than the slots, the most often swept last
    lesson: int
    headings: str  # a regular expression for what people call it in a table
    is_complex: bool = True
    optional: tuple[str, ...] = ()
    slots: tuple[str, ...] = ("slot",)

    @property
    def givens(self) -> tuple[str, ...]:
        """The names that `check` needs for it."""
        return self.slots + self.variables

    @property
    def is_pattern(self) -> bool:
        """Whether it is a field or spectrum: a curve with nulls, judged against its peak."""
        return "phi" in self.variables or "n" in self.variables


_DIRECTION = ("frequency", "theta", "phi")
_CAVITY = ("depth", "frequency")
QUANTITIES = {
    quantity.name: quantity
    for quantity in [
        Quantity(  # the frequency only gives k0 its size, as a unit of kz
            "spectrum", "spectrum", "voltage", ("kz", "n"), 1, "spec|bar|^e",
            optional=("frequency",),
        ),
        Quantity("e_theta", "far field E_θ", "voltage", _DIRECTION, 4, "e.?(th|θ)"),
        Quantity("e_phi", "far field E_φ", "voltage", _DIRECTION, 4, "e.?(ph(?!ase)|φ)"),
        Quantity("pattern_db", "pattern", "level", _DIRECTION, 4, "db", False),
        Quantity("directivity", "directivity", "ratio", _DIRECTION, 4, r"dir|dbi|\bd\b", False),
        Quantity("radiated_power", "radiated power", "power", ("frequency",), 4, r"\bp", False),
        Quantity(
            "aperture_admittance", "aperture admittance", "admittance", ("frequency",), 5,
            r"\b[ygb] ?ap|\by\b|admit",
        ),
        Quantity(
            "line_impedance", "line impedance", "impedance", ("frequency",), 6, r"\bz ?0|line"
        ),
        Quantity("stub_admittance", "stub admittance", "admittance", _CAVITY, 6, r"stub|\by\b"),
        Quantity(
            "probe_reactance", "probe reactance", "impedance", ("probe_radius", "frequency"), 6,
            r"\bx", False,
        ),
        Quantity(
            "input_impedance", "input impedance", "impedance", _CAVITY, 6,
            r"\b[zrx] ?in\b|\bz\b(?! 0)|imped", optional=("probe_radius",),
        ),
        Quantity(
            "mutual_admittance", "mutual admittance", "admittance", ("frequency",), 8,
            r"\by ?(12|21)|mutual", slots=("slot_1", "slot_2"),
        ),
    ]
}  # fmt: skip


def find_quantity(name: str) -> Quantity:
    """The quantity of that name, in any letter case, or an error that lists them all."""
    key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if key not in QUANTITIES:
        guess = "".join(
            f" (did you mean {m}?)" for m in difflib.get_close_matches(key, QUANTITIES, 1)
        )
        raise ValueError(f"quantity {name!r} is unknown{guess}; use one of {', '.join(QUANTITIES)}")
    return QUANTITIES[key]


@dataclass(frozen=True)
class Problem:
    """A quantity and its givens. Variables that are still missing must come with the answer."""

    quantity: Quantity
    givens: dict[str, Any]

    @classmethod
    def stated(cls, quantity: Quantity, givens: dict[str, Any]) -> "Problem":
        """Validate what a user gave. Givens that the quantity does not need are dropped."""
        if unknown := givens.keys() - {"slot", "slot_1", "slot_2", *KINDS}:
            raise ValueError(
                f"{min(unknown)!r} is not a given; {quantity.name} takes "
                + ", ".join(quantity.givens + quantity.optional)
            )
        givens = {"slot": givens.get("slot_1")} | givens
        kept = {name: givens.get(name) for name in quantity.slots}
        for name, slot in kept.items():
            if not hasattr(slot, "spectrum"):
                raise ValueError(
                    f"{quantity.name} needs {name}, such as "
                    f"AxialSlot(radius=0.05, length=0.05, width=0.004), not {slot!r}"
                )
        for name in quantity.variables + quantity.optional:
            if (value := givens.get(name)) is not None:
                if np.asarray(value).dtype.kind not in "iuf" or not np.size(value):
                    raise ValueError(f"{name} must be real numbers in SI units, not {value!r}")
                kept[name] = np.asarray(value)
        return cls(quantity, {}).changed(**kept)

    def changed(self, **givens: Any) -> "Problem":
        """The same problem with some givens added or replaced."""
        if "theta" in givens:  # 3.1416 means pi
            theta = givens["theta"]
            givens["theta"] = np.where((theta > np.pi) & (theta < 3.145), np.pi, theta)
        return replace(self, givens=self.givens | givens)

    @property
    def slot(self) -> Any:
        return self.givens[self.quantity.slots[0]]

    @property
    def variables(self) -> dict[str, np.ndarray]:
        return {name: value for name, value in self.givens.items() if name in KINDS}

    @property
    def missing(self) -> list[str]:
        return [name for name in self.quantity.variables if name not in self.givens]

    @property
    def swept(self) -> list[str]:
        return [name for name, value in self.variables.items() if value.size > 1]

    @property
    def shape(self) -> tuple[int, ...]:
        shapes = {name: value.shape for name, value in self.variables.items()}
        try:
            return np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise ValueError(
                f"the givens must broadcast together; their shapes are {shapes}"
            ) from None

    def at(self, points: Any) -> "Problem":
        """The problem at some of its points, which index the flattened shape."""
        return self.changed(
            **{
                name: np.broadcast_to(value, self.shape).ravel()[points]
                if value.size > 1
                else value.reshape(())
                for name, value in self.variables.items()
            }
        )

    @property
    def reference(self) -> np.ndarray:
        """The right answer, flattened."""
        # Not a cached_property, whose frame would take the blame for any ModelWarning.
        if "_reference" not in self.__dict__:
            self.__dict__["_reference"] = self._solved()
        return self.__dict__["_reference"]

    def _solved(self) -> np.ndarray:
        name, slot, variables = self.quantity.name, self.slot, self.variables
        if name == "spectrum":
            value = main_component(slot, slot.spectrum(variables["n"], variables["kz"]))
        elif name in ("e_theta", "e_phi"):
            value = sl.far_field(slot, *(variables[key] for key in _DIRECTION))[name == "e_phi"]
        else:
            slots = [self.givens[key] for key in self.quantity.slots]
            value = getattr(sl, name)(*slots, **variables)
        return np.broadcast_to(value, self.shape).ravel()


def main_component(slot: Any, spectrum: Any) -> Any:
    """Of (e_z, e_phi), the one that this aperture has."""
    e_z, e_phi = np.abs(slot.spectrum(np.arange(3), 0.1 / slot.radius)).sum(axis=1)
    if e_z and e_phi:
        raise ValueError("slot has both E_z and E_phi; a spectrum is checked for one of them alone")
    return spectrum[0 if e_z else 1]
