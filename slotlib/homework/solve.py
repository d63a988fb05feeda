"""A worked solution: every intermediate quantity of a geometry, in the order of the lessons."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

import slotlib as sl
from slotlib.cavity import guide_wavenumber
from slotlib.constants import C0, ETA0

from .problem import GIVENS, LESSONS, QUANTITIES, VARIABLES, Problem, Quantity, kind_of


class Step(NamedTuple):
    name: str
    value: Any
    kind: str  # a key of BASE_UNITS
    meaning: str = ""


class _Known(dict[str, Any]):
    """The givens and the results so far, as attributes."""

    def __getattr__(self, name: str) -> Any:
        return self[name]


def _pattern_steps(v: _Known) -> Iterator[Step]:
    yield Step("k_rho_a", v.k0a * np.sin(v.theta), "ratio", "k0 a sin(theta)")
    decibels = 10 * np.log10(v.directivity) if v.directivity else -np.inf
    yield Step("directivity_dbi", decibels, "level", "10 log10(D)")


def _aperture_steps(v: _Known) -> Iterator[Step]:
    yield Step("aperture_impedance", 1 / v.aperture_admittance, "impedance", "1 / Y_ap")


def _line_steps(v: _Known) -> Iterator[Step]:
    filling = v.get("permittivity", 1)
    beta = complex(guide_wavenumber(v.slot, v.k0, permittivity=filling))
    cutoff = C0 / (2 * v.length * np.sqrt(np.real(filling)))
    yield Step("cutoff_frequency", cutoff, "frequency", "c / (2 L sqrt(eps_r))")
    yield Step("beta_10", beta, "wavenumber", "sqrt(eps_r k0^2 - (pi/L)^2)")
    wave_impedance = v.k0 * ETA0 / beta + 0 if beta else complex(np.inf)
    yield Step("wave_impedance", wave_impedance, "impedance", "Z_TE = omega mu0 / beta_10")


def _stub_steps(v: _Known) -> Iterator[Step]:
    yield Step("beta_10_d", v.beta_10 * v.depth, "ratio", "in radians")
    total = v.stub_admittance + v.aperture_admittance
    yield Step("input_admittance", total, "admittance", "Y_in = Y_stub + Y_ap")


def _coupling_steps(v: _Known) -> Iterator[Step]:
    yield Step("phi_2", v.slot_2.phi, "angle")
    yield Step("z_2", v.slot_2.z, "length")
    own = sl.aperture_admittance(v.slot_2, v.frequency)
    yield Step("self_admittance_2", own, "admittance", "Y_22")


# What a calculation by hand meets on its way to a quantity, or just after.
_ON_THE_WAY: dict[str, Callable[[_Known], Iterator[Step]]] = {
    "directivity": _pattern_steps,
    "aperture_admittance": _aperture_steps,
    "line_impedance": _line_steps,
    "stub_admittance": _stub_steps,
    "mutual_admittance": _coupling_steps,
}


def solve(givens: dict[str, Any]) -> dict[str, list[Step]]:
    """The steps under their headings, for the givens that `read_givens` returns."""
    if "frequency" not in givens:
        raise ValueError("the frequency is needed too, such as 3GHz")
    if ranges := [name for name in VARIABLES if np.ndim(givens.get(name, 0))]:
        raise ValueError(f"{ranges[0]} must be a single value here, not a range")
    known = _Known(slot=givens.get("slot_1"), theta=np.pi / 2, phi=0.0, n=0, assumed={})
    known.update(givens, k0=sl.inputs.wavenumber(givens["frequency"]).item())
    known.setdefault("kz", known.k0 * round(np.cos(known.theta), 15))
    sections: dict[str, list[Step]] = {}
    shown: set[str] = set()

    def show(heading: str, steps: Iterator[Step]) -> None:
        for step in steps:
            if step.name not in shown:
                shown.add(step.name)
                known[step.name] = step.value
                sections.setdefault(heading, []).append(step)

    kind = kind_of(known.slot)
    show(f"{kind.name.capitalize() if kind else 'Shaped'} slot", _geometry(known))
    for quantity in QUANTITIES.values():
        if _can_be_found(quantity, known):
            problem = Problem.stated(quantity, known)
            heading = f"Lesson {LESSONS[quantity.lesson].replace('_', ' ').replace(' ', ': ', 1)}"
            used = problem.variables
            show(heading, (Step(name, known[name], GIVENS[name].kind) for name in used))
            meaning = f"{quantity.symbol} {quantity.note}".strip()
            show(heading, iter([Step(quantity.name, problem.reference[0], quantity.kind, meaning)]))
            show(heading, _ON_THE_WAY.get(quantity.name, lambda _: iter(()))(known))
    return sections


def _can_be_found(quantity: Quantity, known: _Known) -> bool:
    left_out = known.assumed.keys() & {"frequency", "length", "width"}
    return (
        not quantity.is_relative
        and all(name in known for name in quantity.givens)
        and quantity.exists_for(known.slot)
        and left_out <= set(quantity.without)
        and ("length" in left_out) == ("length" in quantity.without)  # the endless slot's own
    )


def _geometry(v: _Known) -> Iterator[Step]:
    kind = kind_of(v.slot)
    for name in (*(kind.sizes if kind else ("radius", "length", "width", "tilt")), "voltage"):
        if name not in v.assumed:
            yield Step(name, getattr(v.slot, name), GIVENS[name].kind, GIVENS[name].title)
    yield Step("frequency", v.frequency, "frequency")
    yield Step("wavelength", C0 / v.frequency, "length")
    yield Step("k0", v.k0, "wavenumber", "2 pi / wavelength")
    yield Step("k0a", v.k0 * v.radius, "ratio")
    if "length" in v:
        yield Step("k0L", v.k0 * v.length, "ratio")
    for angle, size in kind.arcs.items() if kind else ():
        if size in v:
            yield Step(angle, v[size] / v.radius, "ratio", f"{GIVENS[size].symbol}/a, in radians")
