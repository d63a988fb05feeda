"""What a problem is: its givens, its kind of aperture, and the quantity that it asks for.

The command line, the form, the headings of tables, `solve`, formulas and handouts all derive from
the three tables here. A new given, kind or quantity is one row, and its physics.
"""

import difflib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

import slotlib as sl
from slotlib.admittance import admittance_terms
from slotlib.shaped import SHAPES


class UnreadableAnswer(ValueError):
    """Text or a file that cannot be read, or that can be read in more than one way."""


class AmbiguousAnswer(UnreadableAnswer):
    """An answer with several readings, between which an option of `check` decides.

    Each front end spells the option in its own way, with `advice`.
    """

    def __init__(self, message: str, option: str, example: str = "") -> None:
        super().__init__(message, option, example)
        self.message, self.option, self.example = message, option, example

    def advice(self, prefix: str = "the option ") -> str:
        example = f", as in {self.example}" if self.example else ""
        return f"{self.message}; settle it with {prefix}{self.option}{example}"

    def __str__(self) -> str:
        return self.advice()


# Each kind of value, and the unit that a bare number has.
BASE_UNITS = {
    "length": "m",
    "frequency": "Hz",
    "angle": "rad",
    "wavenumber": "1/m",
    "voltage": "V",
    "power": "W",
    "admittance": "S",
    "admittance per length": "S/m",
    "impedance": "Ω",
    "ratio": "",  # in decibels, 10 log
    "amplitude": "",  # in decibels, 20 log
    "level": "dB",
    "time": "s",
}

LESSONS = {
    1: "01_cylindrical_transform",
    2: "02_tm_te_potentials",
    3: "03_far_field_identity",
    4: "04_slot_example",
    5: "05_aperture_admittance",
    6: "06_cavity_circuit_model",
    7: "07_any_aperture",
    8: "08_coupling_and_arrays",
    10: "10_worked_problems",
    11: "11_a_matched_antenna",
}


class Kind(NamedTuple):
    """One kind of aperture."""

    name: str
    build: Callable[..., Any]  # takes `sizes` and the voltage by name
    sizes: tuple[str, ...]
    arcs: dict[str, str]  # the symbol for the angle that a size subtends: alpha = width/radius
    model: str  # the field that is assumed
    tilt: float | None = None  # that of the same aperture as a ShapedSlot, if it is one
    symmetric_in: tuple[str, ...] = ()  # variables that change nothing, and need not be given


_SIZES = ("radius", "length", "width")
_HALF_COSINE = "whose field is a half cosine along it and uniform across it"
APERTURES = {
    kind.name: kind
    for kind in [
        Kind("axial", sl.AxialSlot, _SIZES, {"alpha": "width"}, f"an axial slot {_HALF_COSINE}", 0),
        Kind(
            "circumferential", sl.CircumferentialSlot, _SIZES, {"beta": "length"},
            f"a circumferential slot {_HALF_COSINE}", np.pi / 2,
        ),
        Kind(
            "ring", sl.RingSlot, ("radius", "width"), {},
            "a gap all the way round, with a uniform field", symmetric_in=("phi",),
        ),
    ]
}  # fmt: skip


def kind_of(slot: Any) -> Kind | None:
    """The row of an aperture, unless it is a shaped slot or the user's own."""
    return next((kind for kind in APERTURES.values() if type(slot) is kind.build), None)


class Given(NamedTuple):
    """One thing that a problem can state."""

    name: str
    of: str  # the "slot", the "second" slot, or a "variable", which may be swept
    kind: str  # a key of BASE_UNITS, or "" for one of `choices`
    title: str
    symbol: str  # as typed in a formula
    example: str
    typical: tuple[float, float] = (0, 0)  # in wavelengths, k0, radians, hertz or volts
    headings: str = ""  # a regular expression for what people call it in a table
    default: str = ""  # what it means to leave it out
    is_complex: bool = False
    choices: tuple[str, ...] = ()


_AS_FIRST = "as the first"
GIVENS = {
    given.name: given
    for given in [
        Given("kind", "slot", "", "kind of slot", "", "", default="axial", choices=(*APERTURES,)),
        Given(
            "shape", "slot", "", "field along the slot", "", "", default="cosine",
            choices=(*SHAPES, "sinusoidal"),
        ),
        Given("radius", "slot", "length", "cylinder radius", "a", "5cm or 0.5lambda", (0.2, 1.5)),
        Given("ka", "slot", "ratio", "electrical radius", "k0a", "5, in place of the radius"),
        Given("length", "slot", "length", "slot length", "L", "6cm or lambda/2", (0.55, 0.9)),
        Given("width", "slot", "length", "slot width", "w", "4mm", (0.02, 0.1)),
        Given("tilt", "slot", "angle", "slot’s tilt", "tau", "45deg", (0.2, 1.3), default="0"),
        Given(
            "voltage", "slot", "voltage", "peak voltage", "V0", "2V", (0.5, 3), default="1 V",
            is_complex=True,
        ),
        Given(
            "frequency", "variable", "frequency", "frequency", "f", "3GHz", (1e9, 1e10),
            r"^(f|fr[eé]q\w*|frec\w*|f?[kmg]?hz)\b",
        ),
        Given(
            "theta", "variable", "angle", "angle from the axis", "theta", "90deg", (0.12, 3.02),
            r"^(angle |winkel )?(theta|θ|th)(deg|rad|d|s)?\b",
        ),
        Given(
            "phi", "variable", "angle", "angle from the slot", "phi", "30deg or 0:10:180deg",
            (-3.05, 3.05), r"^(angle |winkel )?(phi|φ|az|azimuth?)(deg|rad|d|s)?\b",
        ),
        Given("n", "variable", "ratio", "order", "n", "2", (-12, 12), r"^(n|m|order)$"),
        Given(
            "kz", "variable", "wavenumber", "axial wavenumber", "kz", "20rad/m or 0.5k0",
            (-1.7, 2.1), r"^k ?z\b",
        ),
        Given(
            "depth", "variable", "length", "cavity depth", "d", "3cm", (0.09, 0.43),
            r"^(d|depth|l ?wg)\b",
        ),
        Given(
            "probe_radius", "variable", "length", "probe radius", "a_probe", "0.5mm",
            (0.002, 0.008), r"^(probe radius|a ?probe)\b", default="no probe",
        ),
        Given(
            "permittivity", "variable", "ratio", "cavity’s permittivity", "eps_r",
            "2.1 or 2.1-j0.001", (1.5, 4), r"^(eps|ε|permittivity)", default="air in the cavity",
            is_complex=True,
        ),
        Given(
            "feed_offset", "variable", "length", "feed’s offset", "s_f", "2cm", (0.05, 0.22),
            r"^(feed )?offset\b", default="a feed at the centre",
        ),
        Given("phi_2", "second", "angle", "second slot’s angle", "phi_2", "45deg", default="0"),
        Given("z_2", "second", "length", "second slot’s height", "z_2", "2cm", default="0"),
        Given(
            "kind_2", "second", "", "second slot’s kind", "", "", default=_AS_FIRST,
            choices=(*APERTURES,),
        ),
        Given("length_2", "second", "length", "second slot’s length", "", "5cm", default=_AS_FIRST),
        Given("width_2", "second", "length", "second slot’s width", "", "3mm", default=_AS_FIRST),
    ]
}  # fmt: skip
VARIABLES = {name: given for name, given in GIVENS.items() if given.of == "variable"}
SLOTS = ("slot", "slot_1", "slot_2")  # the givens that hold apertures, once these are built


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
    symbol: str = ""  # an underscore starts a subscript
    note: str = ""  # what a problem sheet and `solve` say after its title and symbol
    physics: Callable[..., Any] | None = None  # by default, slotlib's function of its name
    zero: float = 0  # what rounding leaves of a value that is exactly zero
    without: tuple[str, ...] = ()  # what a problem may leave out, of frequency, width and length
    kinds: tuple[str, ...] = ()  # the apertures that have it, if not all do
    as_number: bool = True
    as_formula: bool = False

    @property
    def givens(self) -> tuple[str, ...]:
        """The names that `check` needs for it."""
        return self.slots + self.variables

    @property
    def is_pattern(self) -> bool:
        """Whether it is a field or spectrum: a curve with nulls, judged against its peak."""
        return "phi" in self.variables or "n" in self.variables

    def exists_for(self, slot: Any) -> bool:
        kind = kind_of(slot)
        return not self.kinds or (kind is not None and kind.name in self.kinds)

    @property
    def is_relative(self) -> bool:
        """Whether it is normalised to its largest sample, so that one point says nothing."""
        return self.kind in ("level", "amplitude")


def main_component(slot: Any, spectrum: Any) -> Any:
    """Of (e_z, e_phi), the component across the slot."""
    if hasattr(slot, "tilt"):
        return spectrum[0] * np.sin(slot.tilt) + spectrum[1] * np.cos(slot.tilt)
    e_z, e_phi = np.abs(slot.spectrum(np.arange(3), 0.1 / slot.radius)).sum(axis=1)
    if e_z and e_phi:
        raise ValueError("slot has both E_z and E_phi; a spectrum is checked for one of them alone")
    return spectrum[0 if e_z else 1]


def _spectrum(slot: Any, n: Any, kz: Any, frequency: Any = None) -> Any:
    return main_component(slot, slot.spectrum(n, kz))


def _pattern(slot: Any, **direction: Any) -> Any:
    return 10 ** (sl.pattern_db(slot, **direction) / 20)


def _admittance_per_length(slot: Any, frequency: Any) -> Any:
    if type(slot) is not sl.AxialSlot:
        raise ValueError("admittance_per_length is for an endless axial slot, with a uniform field")
    return sl.admittance_per_length(slot.radius, slot.width, frequency)


def _part(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    return lambda slot, **variables: getattr(function(slot, **variables), name)


_WAVE = ("frequency", "kz", "n")
_DIRECTION = ("frequency", "theta", "phi")
_CAVITY = ("depth", "frequency")
_FREQUENCY = ("frequency",)
_FILLED = ("permittivity",)
_THIN = ("frequency", "width")
_STRAIGHT = ("axial", "circumferential")
_FAR = "toward (θ, φ), times r exp(j k_0 r), in volts"
_ROWS = [
    Quantity(  # the frequency only gives k0 its size, as a unit of kz
        "spectrum", "spectrum", "voltage", ("kz", "n"), 1, "spec|bar|^e", optional=_FREQUENCY,
        symbol="Ē", note="at (n, k_z): (1/2π) ∬ E exp(−j n φ + j k_z z) dφ dz, in volts",
        physics=_spectrum, zero=1e-12, without=_THIN, as_formula=True,
    ),
    Quantity(
        "f_n", "TM coefficient", "ratio", _WAVE, 2, "", symbol="f_n",
        physics=_part(sl.potential_coefficients, "f"), as_number=False, as_formula=True,
    ),
    Quantity(
        "g_n", "TE coefficient", "ratio", _WAVE, 2, "", symbol="g_n",
        physics=_part(sl.potential_coefficients, "g"), as_number=False, as_formula=True,
    ),
    Quantity(
        "e_theta", "far field E_θ", "voltage", _DIRECTION, 3, "e.?(th|θ)", symbol="E_θ", note=_FAR,
        physics=_part(sl.far_field, "e_theta"), zero=1e-12, without=_THIN, as_formula=True,
    ),
    Quantity(
        "e_phi", "far field E_φ", "voltage", _DIRECTION, 4, "e.?(ph(?!ase)|φ)", symbol="E_φ",
        note=_FAR, physics=_part(sl.far_field, "e_phi"), zero=1e-12, without=_THIN, as_formula=True,
    ),
    Quantity(
        "pattern", "pattern", "amplitude", _DIRECTION, 4, r"pattern|norm|\bf\b|\be\b", False,
        note="= |E| over its largest sample", physics=_pattern, without=(*_THIN, "length"),
    ),
    Quantity(
        "pattern_db", "pattern in dB", "level", _DIRECTION, 4, "db", False,
        without=(*_THIN, "length"),
    ),
    Quantity(
        "directivity", "directivity", "ratio", _DIRECTION, 4, r"dir|dbi|\bd\b", False, symbol="D",
        note="toward (θ, φ), as a ratio or in dBi", zero=1e-20, without=_THIN,
    ),
    Quantity(
        "radiated_power", "radiated power", "power", _FREQUENCY, 4, r"\bp", False, symbol="P_rad",
        without=_THIN,
    ),
    Quantity(
        "admittance_terms", "admittance’s integrand", "ratio", _WAVE, 5, "", symbol="y",
        physics=admittance_terms, kinds=(*APERTURES,), as_number=False, as_formula=True,
    ),
    Quantity(
        "aperture_admittance", "aperture admittance", "admittance", _FREQUENCY, 5,
        r"\b[ygb] ?ap|\by\b|admit", symbol="Y_ap", without=_FREQUENCY, kinds=(*APERTURES,),
    ),
    Quantity(
        "aperture_conductance", "aperture conductance", "admittance", _FREQUENCY, 5,
        r"\bg( ?ap| ?rad)?\b|conduct", False, symbol="G", note="= 2 P_rad/|V_0|^2",
        without=_THIN,
    ),
    Quantity(
        "admittance_per_length", "admittance per length", "admittance per length", _FREQUENCY, 10,
        r"\by\b|admit", symbol="Y'", note="of the endless slot", physics=_admittance_per_length,
        without=("frequency", "length"), kinds=("axial",), as_formula=True,
    ),
    Quantity(
        "line_impedance", "line impedance", "impedance", _FREQUENCY, 6, r"\bz ?0|line",
        optional=_FILLED, symbol="Z_0", note="of the line that stands for the cavity",
        without=_FREQUENCY, kinds=_STRAIGHT, as_formula=True,
    ),
    Quantity(
        "stub_admittance", "stub admittance", "admittance", _CAVITY, 6, r"stub|\by\b",
        optional=_FILLED, symbol="Y_stub", note="of the shorted cavity", zero=1e-12,
        without=_FREQUENCY, kinds=_STRAIGHT, as_formula=True,
    ),
    Quantity(
        "probe_reactance", "probe reactance", "impedance", ("probe_radius", "frequency"), 6,
        r"\bx", False, optional=_FILLED, symbol="X_probe", without=_FREQUENCY, kinds=_STRAIGHT,
        as_formula=True,
    ),
    Quantity(
        "input_impedance", "input impedance", "impedance", _CAVITY, 6,
        r"\b[zrx] ?in\b|\bz\b(?! 0)|imped", optional=("probe_radius", *_FILLED, "feed_offset"),
        symbol="Z_in", note="of the circuit model", without=_FREQUENCY, kinds=_STRAIGHT,
        as_formula=True,
    ),
    Quantity(
        "mutual_admittance", "mutual admittance", "admittance", _FREQUENCY, 8,
        r"\by ?(12|21)|mutual", slots=("slot_1", "slot_2"), symbol="Y_12",
        note="with the second slot, centred at (φ_2, z_2)", zero=1e-10, without=_FREQUENCY,
        kinds=(*APERTURES,),
    ),
]  # fmt: skip
QUANTITIES = {row.name: row for row in _ROWS if row.as_number}
FORMULAS = {row.name: row for row in _ROWS if row.as_formula}

_Row = TypeVar("_Row")


def look_up(what: str, name: str, table: Mapping[str, _Row]) -> _Row:
    """The row of that name, in any letter case, or an error that lists them all."""
    key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if key not in table:
        guess = "".join(f" (did you mean {m}?)" for m in difflib.get_close_matches(key, table, 1))
        raise ValueError(f"{what} {name!r} is unknown{guess}; use one of {', '.join(table)}")
    return table[key]


def find_quantity(name: str) -> Quantity:
    return look_up("quantity", name, QUANTITIES)


@dataclass(frozen=True)
class Problem:
    """A quantity and its givens. Variables that are still missing must come with the answer."""

    quantity: Quantity
    givens: dict[str, Any]
    assumed: dict[str, str] = field(default_factory=dict)  # each given left out, and what it means

    @classmethod
    def stated(cls, quantity: Quantity, givens: dict[str, Any]) -> "Problem":
        """The problem from what `read_givens` returns. What the quantity ignores is dropped."""
        assumed = givens.get("assumed", {})
        for name in ("frequency", "length", "width"):
            if name in assumed and name not in quantity.without:
                is_endless = name == "length" and quantity.kind == "admittance"
                advice = "; an endless slot has an admittance_per_length" if is_endless else ""
                raise ValueError(
                    f"{quantity.name} needs the {GIVENS[name].title}, "
                    f"such as {GIVENS[name].example}{advice}"
                )
        givens = {"slot": givens.get("slot_1")} | givens
        if "length" in assumed:
            givens.setdefault("theta", np.pi / 2)
        if kind := kind_of(givens["slot"]):
            givens = dict.fromkeys(kind.symmetric_in, 0.0) | givens
        kept = {name: givens.get(name) for name in quantity.slots}
        if kept.get("slot_2", "") is None:
            raise ValueError(
                f"{quantity.name} needs a second slot: its place, phi_2 and z_2 "
                "(--phi-2 and --z-2 in a terminal), or in Python slot_1 and slot_2"
            )
        for name, slot in kept.items():
            if not hasattr(slot, "spectrum"):
                raise ValueError(
                    f"{quantity.name} needs {name}, such as "
                    f"AxialSlot(radius=0.05, length=0.05, width=0.004), not {slot!r}"
                )
        for name in quantity.variables + quantity.optional:
            if name in givens:
                kept[name] = np.asarray(givens[name])
        return cls(quantity, {}, assumed).changed(**kept)

    def changed(self, **givens: Any) -> "Problem":
        """The same problem with some givens added or replaced."""
        if "theta" in givens:  # 3.1416 means pi
            theta = np.asarray(givens["theta"], float)
            givens["theta"] = np.where((theta > np.pi) & (theta < 3.145), np.pi, theta)
        return replace(self, givens=self.givens | givens)

    @property
    def slot(self) -> Any:
        return self.givens[self.quantity.slots[0]]

    @property
    def variables(self) -> dict[str, np.ndarray]:
        return {name: value for name, value in self.givens.items() if name in VARIABLES}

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
        physics = self.quantity.physics or getattr(sl, self.quantity.name)
        value = physics(*(self.givens[name] for name in self.quantity.slots), **self.variables)
        return np.broadcast_to(value, self.shape).ravel()


class Reading(NamedTuple):
    """One way to take an answer: its values, and the problem at the points where they lie."""

    problem: Problem
    values: np.ndarray  # flat, complex, in SI units
    how: str
    doubt: int = 0  # the least doubtful reading is the one that a wrong answer is held to
    in_decibels: bool = False
    magnitudes: bool = False  # the heading says that these are magnitudes alone
    layout: str = ""  # for a table, what its columns were taken to be
    caveat: str = ""  # what was guessed in reading it; a wrong answer is refused with this instead
