"""A worked solution: every intermediate quantity of a geometry, in the order of the lessons."""

from typing import Any, NamedTuple

import numpy as np

import slotlib as sl
from slotlib.cavity import guide_wavenumber
from slotlib.constants import C0

from .problem import QUANTITIES, Problem
from .reading.givens import KINDS


class Step(NamedTuple):
    name: str
    value: Any
    kind: str  # a key of BASE_UNITS
    meaning: str = ""


def solve(givens: dict[str, Any]) -> dict[str, list[Step]]:
    """The steps under their headings, for the givens that `read_givens` returns."""
    if "frequency" not in givens:
        raise ValueError("the frequency is needed too, such as 3GHz")
    if ranges := [name for name in KINDS if np.ndim(givens.get(name, 0))]:
        raise ValueError(f"{ranges[0]} must be a single value here, not a range")
    slot, frequency = givens.get("slot") or givens["slot_1"], givens["frequency"]
    admittance = sl.aperture_admittance(slot, frequency)  # first, as it checks the range
    k0, wavelength = 2 * np.pi * frequency / C0, C0 / frequency
    givens = {"slot": slot, "theta": np.pi / 2, "phi": 0.0, "n": 0} | givens
    givens.setdefault("kz", k0 * round(np.cos(givens["theta"]), 15))

    def given(name: str) -> Step:
        return Step(name, givens[name], KINDS[name])

    def asked(name: str, meaning: str) -> Step:
        quantity = QUANTITIES[name]
        return Step(name, Problem.stated(quantity, givens).reference[0], quantity.kind, meaning)

    axial = isinstance(slot, sl.AxialSlot)
    arc = ("alpha", slot.width, "w/a") if axial else ("beta", slot.length, "L/a")
    directivity = asked("directivity", "4 pi U / P")
    decibels = 10 * np.log10(directivity.value) if directivity.value else -np.inf
    line = asked("line_impedance", "Z0 = 2 (w/L) Z_TE")
    beta = complex(guide_wavenumber(slot, k0))
    wave_impedance = line.value * (slot.length / (2 * slot.width)) if beta else line.value
    sections = {
        f"{'Axial' if axial else 'Circumferential'} slot": [
            *(Step(name, getattr(slot, name), "length") for name in ("radius", "length", "width")),
            Step("voltage", slot.voltage, "voltage", "peak"),
            given("frequency"),
            Step("wavelength", wavelength, "length"),
            Step("k0", k0, "wavenumber", "2 pi / wavelength"),
            Step("k0a", k0 * slot.radius, "ratio"),
            Step("k0L", k0 * slot.length, "ratio"),
            Step(arc[0], arc[1] / slot.radius, "ratio", f"{arc[2]}, in radians"),
        ],
        "Spectrum (lessons 01 and 04)": [
            given("n"),
            given("kz"),
            asked("spectrum", f"transform of {'E_phi' if axial else 'E_z'}"),
        ],
        "Far field (lessons 03 and 04)": [
            given("theta"),
            given("phi"),
            Step("k_rho_a", k0 * slot.radius * np.sin(givens["theta"]), "ratio", "k0 a sin(theta)"),
            asked("e_theta", "times r exp(j k0 r)"),
            asked("e_phi", "times r exp(j k0 r)"),
            asked("radiated_power", "P = G |V|^2 / 2"),
            directivity,
            Step("directivity_dbi", decibels, "level", "10 log10(D)"),
        ],
        "Aperture (lesson 05)": [
            Step("aperture_admittance", admittance, "admittance", "Y_ap = G + jB"),
            Step("aperture_impedance", 1 / admittance, "impedance", "1 / Y_ap"),
        ],
        "Cavity (lesson 06)": (cavity := [
            Step("cutoff_frequency", C0 / (2 * slot.length), "frequency", "c / 2L"),
            Step("beta_10", beta, "wavenumber", "sqrt(k0^2 - (pi/L)^2)"),
            Step("wave_impedance", wave_impedance, "impedance", "Z_TE = omega mu0 / beta_10"),
            line,
        ]),
    }  # fmt: skip
    if "probe_radius" in givens:
        cavity += [given("probe_radius"), asked("probe_reactance", "X_probe")]
    if "depth" in givens:
        stub = asked("stub_admittance", "Y_stub = -j cot(beta_10 d) / Z0")
        cavity += [
            given("depth"),
            Step("beta_10_d", beta * givens["depth"], "ratio", "in radians"),
            stub,
            Step("input_admittance", stub.value + admittance, "admittance", "Y_in = Y_stub + Y_ap"),
            asked(
                "input_impedance", "Z_in = 1 / Y_in" + " + j X_probe" * ("probe_radius" in givens)
            ),
        ]
    if second := givens.get("slot_2"):
        sections["Second slot (lesson 08)"] = [
            Step("phi_2", second.phi, "angle"),
            Step("z_2", second.z, "length"),
            Step(
                "self_admittance_2", sl.aperture_admittance(second, frequency), "admittance", "Y_22"
            ),
            asked("mutual_admittance", "Y_12"),
        ]
    return sections
