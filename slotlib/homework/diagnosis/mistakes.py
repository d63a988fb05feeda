"""The catalogue of mistakes.

To add one, add a row. Each `Slip` in it names a step of the working and says what is done there
instead; `working.py` lists the steps, and which quantities pass through them.
"""

from typing import Any, NamedTuple

import numpy as np


class Slip(NamedTuple):
    """One way of making a mistake."""

    step: str
    change: Any  # a function of the step's right result, or a word that the step knows
    detail: str = ""
    weight: float = 1.0  # how common it is, beside the others


class Mistake(NamedTuple):
    """A row of the catalogue."""

    id: str
    lesson: int | None  # None for the lesson of whatever was asked for
    explanation: str
    slips: tuple[Slip, ...]


def _row(id: str, lesson: int | None, explanation: str, *slips: Slip) -> tuple[str, Mistake]:
    return id, Mistake(id, lesson, explanation, slips)


def _times(step: str, factor: complex, detail: str = "", weight: float = 1.0) -> Slip:
    return Slip(step, lambda value: value * factor, detail, weight)


MISTAKES = dict([
    _row(
        "conjugate", 2,
        "You used the other time convention. The course has exp(+jωt), with outgoing waves H⁽²⁾; "
        "exp(−iωt) turns every j into −j.",
        Slip("result", np.conj, weight=2),
        Slip("aperture_admittance", np.conj, "in Y_ap, which is 2P*/|V|², not 2P/|V|²", 0.5),
        Slip("hankel", "first kind", "H⁽¹⁾ in place of H⁽²⁾", 0.5),
    ),
    _row(
        "normalized-sinc", 4,
        "You used sin(πx)/(πx), the sinc of NumPy and MATLAB. Here sinc x = sin(x)/x, so divide "
        "the argument by π.",
        _times("sinc", np.pi, weight=2),
    ),
    _row(
        "hankel-not-derivative", 4,
        "You divided by the Hankel function H_n where its derivative H_n′ belongs. For TE waves, "
        "E_φ comes from ∂F_z/∂ρ.",
        Slip("hankel", "not derivative"),
    ),
    _row(
        "missing-j-power", 4,
        "The factor jⁿ is missing from the sum. It is the phase of H_n far from the cylinder.",
        Slip("j_power", lambda n: 0 * n),
        Slip("j_power", lambda n: n - abs(n), weight=0.5),  # from a series of cosines
        Slip("j_power", np.negative, "you have j⁻ⁿ", 0.3),
    ),
    _row(
        "positive-orders-only", 4,
        "The negative orders are missing. The sum runs over all n: when you fold it, n = 0 counts "
        "once and every other order twice.",
        Slip("orders", lambda n: n >= 0),
        Slip("orders", lambda n: n > 0, "n = 0 is missing too", 0.3),
        Slip("orders", lambda n: (1 + (n == 0)) / 2, "folded without the 2", 0.5),
        Slip("orders", lambda n: 1 + (n == 0), "folded with n = 0 counted twice", 0.3),
    ),
    _row(
        "truncated-sum", None,
        "You stopped the sum over n too early. Fields and conductance need orders past k0·a, and "
        "the susceptance needs them far past a/w; add terms until the result stops moving.",
        Slip("orders", "truncated", "near |n| = {order}", 0.45),
    ),
    _row(
        "visible-range-only", 5,
        "You stopped the k_z integral at ±k0. That is enough for the conductance, but the "
        "evanescent waves beyond it store energy, and so add to the susceptance.",
        Slip("evanescent", "left out", weight=2),
    ),
    _row(
        "wrong-branch", 2,
        "You took the square root that grows with distance. An evanescent wave decays, so its "
        "wavenumber is −j times a positive number; the sqrt of a computer gives +j.",
        Slip("evanescent", "growing"),
        Slip("evanescent", "negated", "in the factor k_ρ", 0.3),
        Slip("root", np.conj, "β₁₀ below cutoff", 2.5),
        Slip("beta_in_z0", lambda beta, k0: beta.conj(), "β₁₀ below cutoff, in Z0 alone", 0.5),
    ),
    _row(
        "degrees-for-radians", None,
        "Degrees and radians are mixed up. Every angle in the formulas is in radians.",
        Slip("angles", lambda theta, phi: (theta, np.degrees(phi)), "φ in degrees"),
        Slip("angles", lambda theta, phi: (np.degrees(theta), phi), "θ in degrees", 0.7),
        Slip("angles", lambda *both: np.degrees(both), "θ and φ in degrees", 0.8),
        _times("sinc", 180 / np.pi, "the argument of sinc in degrees", 0.3),
        Slip("calculator", np.radians, "a calculator in degree mode"),
        Slip("calculator", np.degrees, "the argument turned into degrees", 0.3),
    ),
    _row(
        "diameter-for-radius", None,
        "You used a diameter where the formulas want a radius.",
        _times("radius", 2, "of the cylinder"),
        _times("radius", 0.5, "or rather, halved the cylinder's radius", 0.2),
        _times("probe_radius", 2, "of the probe"),
    ),
    _row(
        "factor-of-two", None,
        "A factor of 2 is lost or gained. Look at the ½ in the power of peak phasors, at an "
        "integral folded onto k_z > 0, and at the 2 in Z0 = 2(w/L)·Z_TE.",
        _times("result", 0.5, weight=1.5),
        _times("result", 2, weight=1.5),
        _times("aperture_admittance", 0.5, "in Y_ap", 0.5),
        _times("aperture_admittance", 2, "in Y_ap", 0.5),
        _times("line_impedance", 0.5, "in Z0", 0.5),
        _times("line_impedance", 2, "in Z0", 0.3),
    ),
    _row(
        "sign", None,
        "The sign is reversed. Look for a lost minus, or a 1/j taken for j.",
        _times("result", -1, weight=1.2),
        _times("level", -1, "levels below the peak are negative"),
        _times("aperture_admittance", -1, "in Y_ap", 0.3),
        _times("stub_admittance", -1, "in Y_stub = −jY0·cot(β₁₀d)"),
        _times("probe_reactance", -1, "in X_probe", 0.3),
    ),
    _row(
        "reciprocal", None,
        "You gave the reciprocal, such as an impedance for an admittance: Z = 1/Y.",
        Slip("result", np.reciprocal),
        Slip("line_impedance", np.reciprocal, "Z0 for Y0", 0.3),
    ),
    _row(
        "unit-prefix", None,
        "A unit prefix is lost or gained, such as mS taken for S. A bare number is read in SI "
        "units, so write the unit.",
        *(_times("result", 1000.0**power) for power in (1, -1, 2, -2, 3, -3)),
        _times("aperture_admittance", 1000, "Y_ap in mS", 0.3),
        _times("depth", 1000, "the depth in mm", 0.2),
        _times("probe_radius", 1000, "the probe's radius in mm", 0.2),
    ),
    _row(
        "ten-log", 4,
        "The decibels have the wrong factor: 20·log10 is for a field, 10·log10 for a power.",
        _times("level", 0.5, "10·log10 of a field", 2),
        _times("level", 2, "20·log10 of a power"),
        Slip("ratio", np.square, "20·log10 of a power"),
        Slip("ratio", np.sqrt, "10·log10 of a field, or |E| not squared", 0.3),
    ),
    _row(
        "open-stub", 6,
        "You used an open stub, +jY0·tan(β₁₀d). The cavity ends in a short: −jY0·cot(β₁₀d).",
        Slip("stub", "open"),
    ),
    _row(
        "free-space-stub", 6,
        "You treated the cavity as free space. It is a waveguide, with β₁₀ = √(k0² − (π/L)²) in "
        "place of k0.",
        Slip("beta_in_phase", lambda beta, k0: k0, "in cot(β₁₀d)"),
        Slip("beta_in_z0", lambda beta, k0: k0, "η0 for Z_TE", 0.7),
        Slip("beta", lambda beta, k0: k0, "in both cot(β₁₀d) and Z_TE"),
    ),
    _row(
        "wave-impedance-for-z0", 6,
        "You used the wave impedance Z_TE for the line's Z0. Equal power needs Z0 = 2(w/L)·Z_TE.",
        Slip("z0_over_zte", lambda ratio: 1),
    ),
    _row(
        "series-stub", 6,
        "You put the stub in series with the aperture. They share the slot's voltage, so their "
        "admittances add: Z_in = 1/(Y_stub + Y_ap).",
        Slip("circuit", "series"),
    ),
    _row(
        "missing-probe", 6,
        "The probe's reactance is missing. It adds in series: Z_in + jX_probe.",
        _times("probe_reactance", 0),
    ),
    _row(
        "common-log", 6,
        "You took the logarithm to base 10. X_probe has the natural one, which is LN in Excel.",
        _times("logarithm", 1 / np.log(10)),
    ),
    _row(
        "one-part-only", None,
        "You gave one real number for a complex quantity. Give both parts, as in 3 − j4 or 5∠−53°.",
        Slip("result", np.abs, "the magnitude alone", 0.4),
        Slip("result", np.real, "the real part alone", 0.4),
        Slip("result", np.imag, "the imaginary part without its j", 0.4),
    ),
    _row(
        "not-in-decibels", 4,
        "These are ratios, not decibels. Take 20·log10 of the field over its largest value.",
        Slip("level", lambda level: 10 ** (level / 20), "of the field"),
        Slip("level", lambda level: 10 ** (level / 10), "of the power"),
    ),
    _row(  # found from the digits of the answer, so it has no slip
        "too-few-digits", None,
        "Your answer is rounded too far to tell whether it is right. Give at least three digits.",
    ),
    _row(  # found by normalising the answer, so it has no slip
        "not-normalized", 4,
        "The pattern is not normalised. Subtract its largest finite sample, so that the peak is "
        "at 0 dB.",
    ),
])  # fmt: skip
