"""Each quantity worked out step by step, as a student would, with room for a slip at each step."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

import slotlib as sl
from slotlib.constants import C0, ETA0
from slotlib.numerics.hankel import hankel_table, last_radiating_order
from slotlib.potentials import radial_wavenumber, tm_te_sources

from ..problem import Problem
from .integrals import AdmittanceOrders, axis_scale, polar_rule
from .mistakes import Slip

_SERIES = {"radius", "sinc", "hankel", "orders"}
_FIELD = _SERIES | {"angles", "j_power"}
_LINE = {"beta_in_z0", "z0_over_zte"}
_STUB = _LINE | {"line_impedance", "beta", "beta_in_phase", "depth", "calculator", "stub"}
_PROBE = {"probe_radius", "logarithm"}
_CIRCUIT = {"aperture_admittance", "stub_admittance", "probe_reactance", "circuit"}
# The steps that each quantity passes through. Those named after a quantity are that quantity as
# an ingredient of another; LAST_STEPS act on the finished answer.
STEPS = {
    "spectrum": {"radius", "sinc", "calculator", "result"},
    "e_theta": _FIELD | {"result"},
    "e_phi": _FIELD | {"result"},
    "pattern_db": _FIELD | {"level"},
    "directivity": _FIELD | {"ratio", "result"},
    "radiated_power": _SERIES | {"result"},
    "aperture_admittance": _SERIES | {"evanescent", "result"},
    "mutual_admittance": _SERIES | {"evanescent", "result"},
    "line_impedance": _LINE | {"root", "result"},
    "stub_admittance": _STUB | {"result"},
    "probe_reactance": _PROBE | {"result"},
    "input_impedance": _SERIES | _STUB | _PROBE | _CIRCUIT | {"evanescent", "result"},
}
LAST_STEPS = ("root", "ratio", "level", "result")


class Slips(dict[str, Any]):
    """What is changed at each step."""

    def at(self, step: str, value: Any) -> Any:
        return self[step](value) if step in self else value

    def only(self, *steps: str) -> tuple[tuple[str, Any], ...]:
        """Some of the changes, in a form that can key a cache."""
        return tuple((step, self[step]) for step in steps if step in self)


class Working:
    """A problem at a few points. Each result has a row for each variant and a column a point."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.given = {
            name: np.broadcast_to(value, problem.shape).ravel().astype(float)
            for name, value in problem.variables.items()
        }
        self.slot = problem.slot
        self.k0 = 2 * np.pi * self.given.get("frequency", np.zeros(1)) / C0
        # Pairs of slips share their costly parts.
        self._cached: Callable[..., Any] = cache(lambda part, key: part(Slips(key)))

    def result(self, slips: Sequence[Slip]) -> np.ndarray:
        """The answer with these slips made. Raises ValueError if that leads nowhere."""
        early = tuple((slip.step, slip.change) for slip in slips if slip.step not in LAST_STEPS)
        if not early:
            value = self.problem.reference
        elif isinstance(self.slot, sl.AxialSlot | sl.CircumferentialSlot):
            value = self._cached(getattr(self, self.problem.quantity.name), early)
        else:
            raise ValueError("only the working of a single slot is known")
        for slip in slips:
            if slip.step in LAST_STEPS:
                value = slip.change(value)
        return np.atleast_2d(value) + 0j

    def last_order(self, slips: Sequence[Slip], row: int) -> int:
        """Where the sum was stopped in that row of a result."""
        if "evanescent" not in STEPS[self.problem.quantity.name]:
            return row
        key = Slips((slip.step, slip.change) for slip in slips).only("radius", "sinc")
        return round(self._cached(self._admittance_terms, key)[0].orders[row])

    def _resized(self, slot: Any, slips: Slips) -> Any:
        return replace(slot, radius=slips.at("radius", slot.radius))

    def _transform(self, slips: Slips, n: np.ndarray, kz: np.ndarray) -> np.ndarray:
        slot, a = self.slot, slips.at("radius", self.slot.radius)
        across, along = (n / a, kz) if isinstance(slot, sl.AxialSlot) else (kz, n / a)
        # The nudges step off the two places where the formula is 0/0.
        x, y = slips.at("sinc", across * slot.width / 2) + 1e-30, along * slot.length + 1e-8
        sinc = np.sin(slips.at("calculator", x)) / x
        cosine = np.cos(slips.at("calculator", y / 2)) / (np.pi**2 - y**2)
        shift = np.exp(1j * (kz * slot.z - n * slot.phi))
        return slot.voltage * slot.length / a * sinc * cosine * shift

    def spectrum(self, slips: Slips) -> np.ndarray:
        return self._transform(slips, self.given["n"], self.given["kz"])

    def _harmonics(self, slips: Slips, k0: Any, theta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The orders, and for both components their terms without j^n exp(jn phi)."""
        a = slips.at("radius", self.slot.radius)
        last = last_radiating_order(self.k0.max() * a)
        n = np.arange(-last, last + 1)[:, None]
        kz, k_rho = k0 * np.cos(theta), k0 * np.sin(theta)
        reciprocal, ratio = (table[abs(n[:, 0])] for table in hankel_table(k_rho * a, last))
        if slips.get("hankel") == "first kind":
            reciprocal, ratio = reciprocal.conj(), ratio.conj()
        elif slips.get("hankel") == "not derivative":
            ratio = k_rho * a
        transform = self._transform(slips, n, kz)
        axial = isinstance(self.slot, sl.AxialSlot)
        u, v = tm_te_sources((transform * (not axial), transform * axial), a, n, kz, k_rho)
        reciprocal = reciprocal * np.where(n < 0, (-1.0) ** n, 1) / np.pi
        return n[:, 0], reciprocal * np.stack([-1j * u / np.sin(theta), v * k_rho * a / ratio])

    def _field_terms(self, slips: Slips) -> tuple[np.ndarray, np.ndarray]:
        theta, phi = slips.get("angles", lambda *both: both)(self.given["theta"], self.given["phi"])
        n, terms = self._harmonics(slips, self.k0, theta)
        return n, terms * np.exp(1j * n[:, None] * phi)

    def _field(self, slips: Slips) -> np.ndarray:
        n, terms = self._cached(self._field_terms, slips.only("radius", "sinc", "hankel", "angles"))
        return _summed(slips, n, 1j ** (slips.at("j_power", n) % 4)[:, None] * terms)

    def e_theta(self, slips: Slips) -> np.ndarray:
        return self._field(slips)[0]

    def e_phi(self, slips: Slips) -> np.ndarray:
        return self._field(slips)[1]

    def _intensity(self, slips: Slips) -> np.ndarray:
        return (abs(self._field(slips)) ** 2).sum(axis=0) / (2 * ETA0)

    def pattern_db(self, slips: Slips) -> np.ndarray:
        intensity = self._intensity(slips)
        return 10 * np.log10(intensity / intensity.max(axis=1, keepdims=True))

    def _power_terms(self, slips: Slips) -> tuple[np.ndarray, np.ndarray]:
        slot = self._resized(self.slot, slips)
        frequencies, point = np.unique(self.given["frequency"], return_inverse=True)
        columns = []
        for frequency in frequencies:
            k0 = 2 * np.pi * frequency / C0
            theta, step = polar_rule(k0, slot.radius, slot.length)
            n, terms = self._harmonics(slips, k0, theta)
            columns.append(
                (abs(terms) ** 2).sum(axis=0) @ (np.sin(theta) * step) * 2 * np.pi / ETA0
            )
        powers = np.column_stack(columns)[:, point]
        return n, powers

    def radiated_power(self, slips: Slips) -> np.ndarray:
        n, powers = self._cached(self._power_terms, slips.only("radius", "sinc", "hankel"))
        if not isinstance(self.slot, sl.AxialSlot):
            # What the rule misses is the wave of order 0 that hugs the axis.
            missed = self._cached(self._power_on_axis, slips.only("radius"))
            scale = axis_scale(self.k0, self.slot.width, slips.at("sinc", 1.0))
            powers = powers + (n == 0)[:, None] * missed * scale
        return _summed(slips, n, powers, exponent=2)

    def _power_on_axis(self, slips: Slips) -> np.ndarray:
        whole = sl.radiated_power(self._resized(self.slot, slips), self.given["frequency"])
        return whole - self._cached(self._power_terms, slips.only("radius"))[1].sum(axis=0)

    def directivity(self, slips: Slips) -> np.ndarray:
        return 4 * np.pi * self._intensity(slips) / self.radiated_power(slips)

    def _admittance_terms(self, slips: Slips) -> list[AdmittanceOrders]:
        names = self.problem.quantity.slots
        first, second = (self._resized(self.problem.givens[names[end]], slips) for end in (0, -1))
        tables = {
            k0: AdmittanceOrders(first, second, k0, self.k0.max(), slips.at("sinc", 1.0))
            for k0 in set(self.k0)
        }
        return [tables[k0] for k0 in self.k0]

    def _admittance(self, slips: Slips) -> np.ndarray:
        tables = self._cached(self._admittance_terms, slips.only("radius", "sinc"))
        terms = [table.terms(slips.get("hankel"), slips.get("evanescent")) for table in tables]
        return _summed(slips, tables[0].n, np.column_stack(terms))

    def aperture_admittance(self, slips: Slips) -> np.ndarray:
        return self._cached(self._admittance, slips.only(*sorted(_SERIES), "evanescent"))

    mutual_admittance = aperture_admittance

    def _beta(self, slips: Slips, use: str) -> np.ndarray:
        beta = radial_wavenumber(self.k0, np.pi / self.slot.length)
        beta = np.where(beta == 0, 1e-9 * self.k0, beta)
        change = slips.get(use) or slips.get("beta")
        return change(beta, self.k0) if change else beta

    def line_impedance(self, slips: Slips) -> np.ndarray:
        ratio = slips.at("z0_over_zte", 2 * self.slot.width / self.slot.length)
        return ratio * self.k0 * ETA0 / self._beta(slips, "beta_in_z0")

    def stub_admittance(self, slips: Slips) -> np.ndarray:
        phase = self._beta(slips, "beta_in_phase") * slips.at("depth", self.given["depth"])
        tangent = np.tan(slips.at("calculator", 1.0) * phase)
        normalised = 1j * tangent if slips.get("stub") == "open" else -1j / tangent
        return normalised / slips.at("line_impedance", self.line_impedance(slips))

    def probe_reactance(self, slips: Slips) -> Any:
        if "probe_radius" not in self.given:
            return 0
        radius = slips.at("probe_radius", self.given["probe_radius"])
        logarithm = slips.at("logarithm", np.log(2 / (self.k0 * radius)))
        return ETA0 / (2 * np.pi) * self.k0 * self.slot.width * (logarithm - np.euler_gamma)

    def input_impedance(self, slips: Slips) -> np.ndarray:
        aperture = slips.at("aperture_admittance", self.aperture_admittance(slips))
        stub = slips.at("stub_admittance", self.stub_admittance(slips))
        series = slips.get("circuit") == "series"
        circuit = 1 / aperture + 1 / stub if series else 1 / (aperture + stub)
        return circuit + 1j * slips.at("probe_reactance", self.probe_reactance(slips))


def _summed(slips: Slips, n: np.ndarray, terms: np.ndarray, exponent: int = 1) -> np.ndarray:
    """Sum over the orders n, the last axis but one. Truncated, it has a row for each last |n|."""
    if slips.get("orders") == "truncated":
        order = np.argsort(abs(n), kind="stable")
        stops = np.flatnonzero(np.diff(abs(n[order])))
        return np.cumsum(terms[..., order, :], axis=-2)[..., stops, :]
    weights = slips["orders"](n) if "orders" in slips else np.ones(n.size)
    return weights[None].astype(float) ** exponent @ terms
