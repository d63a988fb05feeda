"""Seeded geometries, and the value that every symbol has in them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

import slotlib as sl
from slotlib.constants import C0, EPS0, ETA0, MU0
from slotlib.potentials import radial_wavenumber

from ..problem import APERTURES, GIVENS, Problem, Quantity, UnreadableAnswer, kind_of
from ..reading.expression import Node
from ..reading.formulas import read_formula
from ..reading.givens import build_aperture

MAX_ORDER = 4096
FIRST_ORDERS = 48  # enough for any far field that is sampled
GEOMETRIES = 12
POINTS = 3  # in each geometry, if the quantity varies from point to point
POINT_VARIABLES = ("n", "kz", "theta", "phi")

CONSTANTS = {
    "j": 1j, "e": np.e, "pi": np.pi, "inf": np.inf, "gamma": np.euler_gamma, "c": C0, "mu0": MU0,
    "eps0": EPS0, "eta0": ETA0,
}  # fmt: skip
DEFINITIONS = {
    "alpha": "w/a",
    "beta": "L/a",
    "omega": "2*pi*f",
    "lambda": "c/f",
    "lambda_g": "2*pi/beta10",
    "k_c": "pi/L",
    "lambda_c": "2*L",
    "f_c": "c/(2*L*sqrt(eps_r))",
    "kbar_z": "kz/k0",
    "kbar_rho": "krho/k0",
    "k_s": "kz*cos(tau) + n/a*sin(tau)",
    "k_t": "kz*sin(tau) - n/a*cos(tau)",
    "eps_n": "2 - delta(n)",
    "delta_n0": "delta(n)",
    "u": "Ez",
    "v": "Ephi - n*kz/(a*krho^2)*Ez",
    "Z_TE": "omega*mu0/beta10",
    "Z0": "2*w/L*Z_TE",
    "Y0": "1/Z0",
    "Ystub": "-j*Y0*cot(beta10*d)",
    "Xprobe": "eta0/(2*pi)*k0*w*(ln(2/(k0*sqrt(real(eps_r))*a_probe)) - gamma)",
}
# The value of a given that a problem leaves out, where it has one.
_UNSTATED = {"tilt": 0.0, "permittivity": 1.0, "feed_offset": 0.0}


@cache
def parsed(text: str) -> Node:
    """One of our own formulas."""
    return next(iter(read_formula(text))).tree


def needs(tree: Node, own: Iterable[str] = ()) -> set[str]:
    """The symbols of a formula, with those in their definitions, but for its `own`."""
    names = {node.name for node in tree} - {*own}
    return names.union(*(needs(parsed(DEFINITIONS[name])) for name in names & {*DEFINITIONS}))


def is_of_cavity(quantity: Quantity | None) -> bool:
    return quantity is not None and "permittivity" in quantity.optional


@dataclass(frozen=True)
class Samples:
    """What to sample. The values are drawn when they are first needed, and always the same."""

    variables: tuple[str, ...]  # the givens that vary besides the slot's sizes
    fixed: Mapping[str, Any]  # those that do not: the kind, the shape, or any number
    quantity: Quantity | None = None
    is_general: bool = False  # whether the aperture has both an Ez and an Ephi
    own: Mapping[str, Any] = field(default_factory=dict)  # further symbols
    geometries: int = GEOMETRIES
    scope: str = "geometry"  # a right formula is right for every one of these

    @property
    def points(self) -> int:
        return POINTS if {*POINT_VARIABLES} & {*self.variables} else 1

    @property
    def count(self) -> int:
        return self.geometries * self.points

    @property
    def most_orders(self) -> int:
        """A far field's terms die out soon or never."""
        return FIRST_ORDERS if self.quantity and "phi" in self.variables else MAX_ORDER

    def where(self, geometries: int = 3, **fixed: Any) -> "Samples":
        """A few samples of a special case. Each value is a number, or a function of the givens."""
        is_general = self.is_general and "kind" not in fixed
        fixed = {**self.fixed, **fixed}
        return replace(self, fixed=fixed, is_general=is_general, geometries=geometries)

    @cached_property
    def few(self) -> "Samples":
        return self.where()

    @cached_property
    def _givens(self) -> list[dict[str, Any]]:
        return [self._drawn(np.random.default_rng([17, row])) for row in range(self.geometries)]

    def _drawn(self, random: np.random.Generator) -> dict[str, Any]:
        drawn: dict[str, Any] = {
            name: random.uniform(*given.typical, self.points if name in POINT_VARIABLES else None)
            for name, given in GIVENS.items()
            if any(given.typical)
        }
        wavelength = C0 / drawn["frequency"]
        # In a wide slot a wrong sinc shows, and slow sums converge sooner.
        drawn["width"] = random.uniform(drawn["radius"] / 15, GIVENS["width"].typical[1])
        drawn["n"] = np.round(drawn["n"] * drawn["radius"] ** 0.5 / 1.5)
        drawn["n"][0] = random.choice([0, 0, 1, -1, 2, 3])
        for name in drawn:
            unit = {"length": wavelength, "wavenumber": 2 * np.pi / wavelength}
            drawn[name] = drawn[name] * unit.get(GIVENS[name].kind, 1)
        drawn |= {name: value for name, value in _UNSTATED.items() if name not in self.variables}
        drawn |= {"k0": 2 * np.pi / wavelength, "r": random.uniform(5, 50) * wavelength}
        for name, value in self.fixed.items():
            drawn[name] = value(drawn) if callable(value) else value
        if "kz" not in self.variables:
            drawn["theta"] = drawn["theta"] if "theta" in self.variables else np.pi / 2
            drawn["kz"] = drawn["k0"] * np.cos(drawn["theta"])
        for name, values in self.own.items():
            drawn["own " + name] = _drawn_from(values, random, self.points)
        return drawn

    @cached_property
    def apertures(self) -> list[Any]:
        return [self._aperture(givens) for givens in self._givens]

    def _aperture(self, givens: dict[str, Any]) -> Any:
        if self.is_general:
            a, length, width = (givens[name] for name in ("radius", "length", "width"))
            along = sl.AxialSlot(a, length, width, givens["voltage"], phi=0.4)
            return sl.SlotArray([along, sl.CircumferentialSlot(a, length, width, 1 - 2j, z=length)])
        names = ("kind", "shape", "tilt", "voltage", *APERTURES[givens["kind"]].sizes)
        stated = {name: givens[name] for name in names if name in givens}
        return build_aperture(stated, givens["frequency"], {})

    @cached_property
    def problems(self) -> list[Problem]:
        assert self.quantity
        names = [name for name in (*self.variables, *self.fixed) if GIVENS[name].of == "variable"]
        return [
            Problem.stated(self.quantity, {"slot": slot} | {name: givens[name] for name in names})
            for slot, givens in zip(self.apertures, self._givens, strict=True)
        ]

    @cached_property
    def reference(self) -> np.ndarray:
        return self._column(problem.reference for problem in self.problems)[:, 0]

    def _column(self, values: Iterable[Any]) -> np.ndarray:
        return np.concatenate([np.broadcast_to(value, self.points) for value in values])[:, None]

    @cached_property
    def _values(self) -> dict[str, Any]:
        columns = {
            name: self._column(givens[name] for givens in self._givens)
            for name, value in self._givens[0].items()
            if not isinstance(value, str)
        }
        values = {GIVENS[k].symbol if k in GIVENS else k: value for k, value in columns.items()}
        k0, filled = values["k0"], values["k0"] * np.sqrt(columns.get("permittivity", 1))
        return values | {
            "krho": radial_wavenumber(k0, values["kz"]),
            "beta10": radial_wavenumber(filled, np.pi / values["L"]),
            "tau": columns.get("tilt", 0) + (APERTURES[self.fixed["kind"]].tilt or 0),
            "m": values["n"],
        }

    @cached_property
    def _admittance(self) -> np.ndarray:
        if not kind_of(self.apertures[0]):
            raise UnreadableAnswer("cannot judge the formula: Yap has no value for this aperture")
        frequencies = (givens["frequency"] for givens in self._givens)
        return self._column(map(sl.aperture_admittance, self.apertures, frequencies))

    def meaning(self, name: str) -> Any:
        if name in self.own:
            return (
                self.own[name] if isinstance(self.own[name], Node) else self._values["own " + name]
            )
        if name in DEFINITIONS:
            return parsed(DEFINITIONS[name])
        return self._admittance if name == "Yap" else (CONSTANTS | self._values)[name]

    def spectral(self, name: str, n: np.ndarray, kz: np.ndarray) -> np.ndarray:
        n, kz, _ = np.broadcast_arrays(n, kz, np.empty((self.count, 1)))
        values = np.full(n.shape, np.nan, complex)
        for row, (aperture, givens) in enumerate(zip(self.apertures, self._givens, strict=True)):
            rows = slice(row * self.points, (row + 1) * self.points)
            try:
                if name in ("Ez", "Ephi"):
                    pair = aperture.spectrum(n[rows], kz[rows])
                elif abs(n[rows]).max() <= MAX_ORDER:
                    pair = sl.potential_coefficients(
                        aperture, givens["frequency"], n[rows], kz[rows]
                    )
                else:
                    continue
            except ValueError:  # such arguments leave it without a value
                continue
            values[rows] = pair[name in ("Ephi", "g_n")]
        return values


def _drawn_from(values: Any, random: np.random.Generator, count: int) -> Any:
    if values is complex:
        return random.uniform(0.5, 2, count) * np.exp(2j * np.pi * random.random(count))
    if isinstance(values, range):
        return random.choice(values, count)
    return random.uniform(values[0], values[1], count) if isinstance(values, tuple) else 0
