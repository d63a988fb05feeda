"""A problem set out on sheets of formulas, so that it can be worked with any step changed."""

from dataclasses import fields, is_dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.constants import mu_0

import slotlib as sl
from slotlib.constants import C0
from slotlib.potentials import radial_wavenumber

from ..comparing import errors
from ..problem import GIVENS, Problem, Reading, kind_of
from .formulas import COPIED, IN_THE_INTEGRAL, OF_KIND, RESULTS, UNDERSTOOD
from .integrals import Sphere, Waves, hankel2, integrated, log_derivative, radiating_orders, summed
from .sheet import Changes, Elsewhere, Sheet

# Where a sum over n, or an integral over k_z/k0, may have been stopped.
STOPS = {
    "count": np.union1d(np.geomspace(1, 10_000, 400).round(), np.arange(5, 301, 5)),
    "reach": np.union1d(np.geomspace(0.5, 60, 210).round(2), [1.5, 2, 3, 4, 5, 10, 15, 20, 30, 50]),
}
_ADMITTANCES = ("Y_ap", "Y_12", "Y_endless")
ROUNDED_LIGHT = ("c", "3e8")  # and so eta0 = 120 pi

SYMBOLS = {name: given.symbol or name for name, given in GIVENS.items()}
_UNSTATED = {"frequency": C0, "permittivity": 1, "feed_offset": 0, "theta": np.pi / 2, "phi": 0}
_NUDGE = 1 + 1e-9  # steps off the places where a formula as typed is 0/0
_AGREEMENT = 0.02  # how near the working must come to the right answer, to be of use

LIBRARY: dict[str, Any] = {
    **{f.__name__: f for f in (np.tan, np.tanh, np.arctan, np.exp, np.log10, np.log2)},
    "magnitude": abs,
    "real": np.real,
    "imag": np.imag,
    "hankel2": hankel2,
    "log_derivative": log_derivative,
    "radiating_orders": radiating_orders,
    "summed": summed,
    "integrated": integrated,
    "conj": np.conj,
    "pi": np.pi,
    "inf": np.inf,
    "j": 1j,
    "mu0": mu_0,
    "gamma": np.euler_gamma,
    "radians": lambda angle: angle * np.pi / 180,  # NumPy's own refuse a complex angle
    "degrees": lambda angle: angle * 180 / np.pi,
    "sine": np.sin,
    "cosine": np.cos,
    "natural_log": np.log,
    "sqrt": np.emath.sqrt,
    "decaying_root": lambda square: radial_wavenumber(np.emath.sqrt(square), 0),
    "max": lambda values: np.max(np.atleast_2d(values), axis=-1, keepdims=True),
    "last_orders": lambda n: STOPS["count"][STOPS["count"] < abs(n).max()],
    "last_wavenumbers": STOPS["reach"],
    "running_sum": lambda values: np.cumsum(values, axis=-1),
    "first_cut": lambda values: values[:1],
    "peak": lambda values: np.max(values),
}


class Working:
    """A problem at a few points. A result has a column for each, and a row for each variant.

    With `exact_aperture`, the circuit takes Y_ap from the physics, and no slip can be made in it.
    """

    def __init__(self, problem: Problem, exact_aperture: bool = False, rough: bool = False) -> None:
        self.problem, self._rough = problem, rough
        self._is_circuit_alone = exact_aperture and RESULTS.get(problem.quantity.name) == "Z_in"
        self.right = problem.reference[None] + 0j
        self.cells = self.right.size  # how many numbers the largest step has
        if not self._can_use_formulas():
            self.sheets = [Sheet(_physics_entries(problem))]
            self.cells = 500_000
        self.steps = self.sheets[0].steps("result")
        self.admittance = next((step for step in _ADMITTANCES if step in self.steps), "")
        # The circuit's own steps cost next to nothing.
        costly = self.sheets[0].steps("Y_ap") if "Z_in" in self.steps else self.steps
        self.costly_steps = costly.keys() - {"result"}

    def _can_use_formulas(self) -> bool:
        problem = self.problem
        slots = [problem.givens[name] for name in problem.quantity.slots]
        if problem.quantity.name not in RESULTS or not all(map(_kind, slots)):
            return False
        # An integral is taken at one frequency at a time.
        parts = [problem]
        if "frequency" in problem.swept and is_integrated(problem):
            parts = [problem.at([point]) for point in range(self.right.size)]
        self.sheets = [self._sheet(part, slots) for part in parts]
        try:
            own = Reading(problem, self._worked(())[0], "")
        except ValueError:
            return False
        return self._rough or errors(own, self.right, 0.01).max() < _AGREEMENT

    def result(self, changes: Changes) -> np.ndarray:
        """The answer with these changes. Raises ValueError if they lead nowhere."""
        if all(step == "result" for step, _ in changes):
            exact = Sheet(LIBRARY | UNDERSTOOD | {"result": "right", "right": self.right})
            return exact.value("result", changes) + 0 * self.right
        return self._worked(changes)

    def with_rounded_light(self) -> np.ndarray:
        """The right answer with c = 3e8 m/s, free of the grids' own error."""
        return (self.right + self._worked((ROUNDED_LIGHT,)) - self._worked(()))[0]

    def value(self, step: str) -> np.ndarray:
        """The right value of a step that has one at each point."""
        return self._worked((), step)[0]

    def _worked(self, changes: Changes, step: str = "result") -> np.ndarray:
        try:
            parts = [np.atleast_2d(sheet.value(step, changes)) for sheet in self.sheets]
        except (
            ArithmeticError,
            LookupError,
            TypeError,
        ) as error:  # such as an order that is not real
            raise ValueError(error) from error
        rows = min(map(len, parts))
        result = np.empty((rows, self.right.size), complex)
        result[:] = np.hstack([part[:rows] for part in parts]) if parts[1:] else parts[0]
        return result

    def _sheet(self, problem: Problem, slots: list[Any]) -> Sheet:
        slot, other = slots[0], slots[-1]
        entries = _entries(problem, slot)
        k0 = 2 * np.pi * np.max(entries["given_frequency"]) / C0
        k0_a = k0 * slot.radius
        self.cells = max(self.cells, int(2 * k0_a + 30) * self.right.size)
        if not is_integrated(problem):
            return Sheet(entries)
        if self._is_circuit_alone:
            y_ap = sl.aperture_admittance(slot, entries["given_frequency"])
            return Sheet(entries | {"Y_ap": "given_y_ap", "given_y_ap": y_ap})

        sphere = Sphere(k0_a, k0 * _extent(slot)[1], self._rough)
        is_crossed = slot.tilt != other.tilt
        around, along = k0 * np.maximum(_extent(slot), _extent(other))
        waves = Waves(
            k0_a,
            around,
            along,
            turn=slot.phi - other.phi,
            rise=k0 * (other.z - slot.z),
            odd=is_crossed,
            rough=self._rough,
        )
        grid = IN_THE_INTEGRAL | {
            "V0": 1,
            "n": waves.orders[:, None],
            "nodes": waves.nodes,
            "order_weights": waves.order_weights,
            "kz_weights": waves.kz_weights,
        }
        second = {"E_2": Elsewhere(Sheet(_entries(problem, other) | grid), "E")}
        in_waves = Sheet(entries | grid | second | ({"y": "y_mixed"} if is_crossed else {}))
        endless = Sheet(entries | grid | {"nodes": 0})
        entries |= {name: Elsewhere(in_waves, name) for name in ("Y_ap", "Y_12")}
        entries["Y_endless"] = Elsewhere(endless, "Y_endless")
        directions = {"theta": sphere.theta, "phi": sphere.phi, "over_sphere": sphere.integral}
        all_round = Sheet(entries | directions | {"U_peak": "peak(U)"})
        sheet = Sheet(entries | {name: Elsewhere(all_round, name) for name in ("P", "U_peak")})
        steps = sheet.steps("result")
        on_grid = waves.orders.size * (waves.nodes.size if "dkz" in steps else 1)
        on_sphere = sphere.phi.size * sphere.theta.size * (1 + k0_a / 20)
        self.cells = max(self.cells, on_grid, int(on_sphere) * ("P" in steps))
        return sheet


def is_integrated(problem: Problem) -> bool:
    """Whether the quantity holds an integral, or a sum over all waves, and so is costly."""
    result = RESULTS.get(problem.quantity.name, "P")
    steps = Sheet(COPIED | {"result": result}).steps("result")
    return not steps.keys().isdisjoint({"P", *_ADMITTANCES})


def _kind(slot: Any) -> str:
    kind = kind_of(slot)
    name = kind.name if kind else "shaped" * isinstance(slot, sl.ShapedSlot)
    return name if name in OF_KIND else ""


def _extent(slot: Any) -> tuple[float, float]:
    """Around the cylinder, and along it."""
    cos, sin = abs(np.cos(slot.tilt)), abs(np.sin(slot.tilt))
    return slot.length * sin + slot.width * cos, slot.length * cos + slot.width * sin


def _given_entries(values: dict[str, Any]) -> dict[str, Any]:
    """A step for each given, under its symbol."""
    entries = {f"given_{name}": value for name, value in values.items()}
    return entries | {SYMBOLS.get(name, name): f"given_{name}" for name in values}


def _variables(problem: Problem) -> dict[str, Any]:
    return {
        name: np.broadcast_to(value, problem.shape).ravel() * 1.0
        if value.size > 1
        else value.ravel()[0] * 1.0
        for name, value in problem.variables.items()
    }


def _entries(problem: Problem, slot: Any) -> dict[str, Any]:
    sizes = {name: getattr(slot, name) for name in ("radius", "width", "voltage", "tilt")}
    values = _UNSTATED | sizes | {"length": slot.length * _NUDGE} | _variables(problem)
    entries = LIBRARY | UNDERSTOOD | COPIED | OF_KIND[_kind(slot)] | _given_entries(values)
    entries |= {"result": RESULTS[problem.quantity.name], "phi_0": slot.phi, "z_0": slot.z}
    entries["own_shape"] = partial(_shape_transform, slot)
    # What a problem does not have is no step of its working.
    if "probe_radius" not in values:
        entries["X_probe"] = 0
    if not np.any(values["feed_offset"]):
        entries["tap"] = 1
    if not (slot.phi or slot.z):
        entries["moved"] = 1
    return entries


def _shape_transform(slot: Any, k: Any, length: float) -> Any:
    changes = {"length": length} if isinstance(slot.shape, str) else {}
    straight = replace(slot, tilt=0, voltage=1, phi=0, z=0, **changes)
    return 2 * np.pi * slot.radius * straight.spectrum(0, k).e_phi


def _physics_entries(problem: Problem) -> dict[str, Any]:
    """A working of one step, the quantity's own physics, in which only the givens can be off."""
    slot, variables = problem.slot, _variables(problem)
    names = [field.name for field in fields(slot)] if is_dataclass(slot) else []
    sizes = {
        name: getattr(slot, name) for name in names if name in SYMBOLS.keys() - {"phi", "shape"}
    }

    def physics(*values: Any) -> np.ndarray:
        givens = dict(zip(variables, map(np.asarray, values[len(sizes) :]), strict=True))
        if sizes:
            resized = replace(slot, **dict(zip(sizes, values, strict=False)))
            givens[problem.quantity.slots[0]] = resized
        return problem.changed(**givens).reference

    call = f"physics({', '.join(SYMBOLS[name] for name in [*sizes, *variables])})"
    result = {"level": call, "result": "level"} if problem.quantity.kind == "level" else {}
    unstated = {name: _UNSTATED[name] for name in ("frequency",) if name not in variables}
    entries = LIBRARY | UNDERSTOOD | _given_entries(unstated | sizes | variables)
    return entries | {"physics": physics, "result": call} | result
