"""The catalogue of mistakes.

To add one, add a row. Each `Slip` in it names a step of `formulas.py`, and gives the formula that
is used instead, in which the step's own name stands for its right value.
"""

from typing import NamedTuple


class Slip(NamedTuple):
    """One way of making a mistake."""

    step: str
    formula: str
    detail: str = ""
    weight: float = 1.0  # how common it is, beside the others
    mistake: str = ""  # the id of its row

    @property
    def is_free(self) -> bool:
        """Whether it stops a sum or an integral anywhere, and its detail says where."""
        return "{" in self.detail


class Mistake(NamedTuple):
    """A row of the catalogue."""

    id: str
    lesson: int | None  # None for the lesson of whatever was asked for
    explanation: str
    slips: tuple[Slip, ...]


def _row(id: str, lesson: int | None, explanation: str, *slips: Slip) -> tuple[str, Mistake]:
    return id, Mistake(id, lesson, explanation, tuple(slip._replace(mistake=id) for slip in slips))


def _times(step: str, factor: str, detail: str = "", weight: float = 1.0) -> Slip:
    return Slip(step, f"{step}*({factor})", detail, weight)


def _counted(count: str, detail: str = "", weight: float = 1.0) -> Slip:
    return Slip("count", f"lambda m: {count}", detail, weight)


def _hankel(formula: str, detail: str, weight: float = 1.0) -> Slip:
    return Slip("hankel", "lambda m, u: " + formula.replace("H", "hankel(m, u)"), detail, weight)


def _series(formula: str, detail: str, weight: float = 1.0) -> Slip:
    return Slip("series", f"lambda p, t: {formula}", detail, weight)


MISTAKES = dict([
    _row(
        "conjugate", 2,
        "You used the other time convention. The course has exp(+jωt), with outgoing waves H⁽²⁾; "
        "exp(−iωt) turns every j into −j.",
        Slip("result", "conj(result)", weight=2),
        Slip("Y_ap", "conj(Y_ap)", "in Y_ap, which is 2P*/|V|², not 2P/|V|²", 0.5),
        _hankel("conj(H)", "H⁽¹⁾ in place of H⁽²⁾"),
    ),
    _row(
        "normalized-sinc", 4,
        "You used sin(πx)/(πx), the sinc of NumPy and MATLAB. Here sinc x = sin(x)/x, so divide "
        "the argument by π.",
        Slip("sinc", "lambda u: sinc(pi*u)", weight=2),
    ),
    _row(
        "hankel-not-derivative", 4,
        "You divided by the Hankel function H_n where its derivative H_n′ belongs. For TE waves, "
        "E_φ comes from ∂F_z/∂ρ.",
        Slip("dH", "H"),
    ),
    _row(
        "missing-j-power", 4,
        "The factor jⁿ is missing from the sum. It is the phase of H_n far from the cylinder.",
        _times("phase", "j**-n"),
        _times("phase", "j**-abs(n)", weight=0.5),  # from a series of cosines
        _times("phase", "(-1)**n", "you have j⁻ⁿ", 0.3),
        _times("phase", "j**n", "you have (−1)ⁿ", 0.3),
    ),
    _row(
        "positive-orders-only", 4,
        "The negative orders are missing. The sum runs over all n: when you fold it, n = 0 counts "
        "once and every other order twice.",
        _counted("0 <= m"),
        _counted("1 <= m", "n = 0 is missing too", 0.3),
        _counted("(1 + (m == 0))/2", "folded without the 2", 0.5),
        _counted("1 + (m == 0)", "folded with n = 0 counted twice", 0.5),
        _counted("1 - (m == 0)", "or rather, n = 0 is missing", 0.3),
        _counted("(0 <= m)*(2 - (m == 0))", "folded with exp(jnφ) in place of cos nφ", 0.3),
        _counted("2*(0 <= m)", "doubled, with no cos nφ", 0.2),
    ),
    _row(
        "truncated-sum", None,
        "You stopped the sum over n too early. Fields and conductance need orders past k0·a, and "
        "the susceptance needs them far past a/w; add terms until the result stops moving.",
        _counted("abs(m) <= last_orders(m)", "near |n| = {:.0f}"),
    ),
    _row(
        "visible-range-only", 5,
        "You stopped the k_z integral at ±k0. That is enough for the conductance, but the "
        "evanescent waves beyond it store energy, and so add to the susceptance.",
        Slip("reach", "1", weight=2),
    ),
    _row(
        "wrong-branch", 2,
        "You took the square root that grows with distance. An evanescent wave decays, so its "
        "wavenumber is −j times a positive number; the sqrt of a computer gives +j.",
        Slip("root", "lambda u: conj(root(u))", weight=2),
        _times("y_phi", "conj(k_rho)/k_rho", "in the factor k_ρ", 0.3),
        Slip("Z_TE", "conj(Z_TE)", "β₁₀ below cutoff, in Z0 alone", 0.5),
    ),
    _row(
        "degrees-for-radians", None,
        "Degrees and radians are mixed up. Every angle in the formulas is in radians.",
        Slip("phi", "degrees(phi)", "φ in degrees"),
        Slip("theta", "degrees(theta)", "θ in degrees", 0.7),
        Slip("phi", "radians(phi)", "φ turned into radians twice", 0.3),
        Slip("theta", "radians(theta)", "θ turned into radians twice", 0.3),
        Slip("sinc", "lambda u: sinc(degrees(u))", "the argument of sinc in degrees", 0.5),
        Slip("cot", "lambda u: cot(radians(u))", "a calculator in degree mode"),
        Slip("angle", "radians", "a calculator in degree mode"),
        Slip("angle", "degrees", "degrees in every sine and cosine", 0.3),
        Slip("sin", "lambda u: sin(radians(u))", "sines in degree mode", 0.5),
        Slip("cos", "lambda u: cos(radians(u))", "cosines in degree mode", 0.5),
    ),
    _row(
        "diameter-for-radius", None,
        "You used a diameter where the formulas want a radius.",
        _times("a", "2", "of the cylinder"),
        _times("a", "1/2", "or rather, halved the cylinder's radius", 0.3),
        _times("a_probe", "2", "of the probe"),
    ),
    _row(
        "factor-of-two", None,
        "A factor of 2 is lost or gained. Look at the ½ in the power of peak phasors, at an "
        "integral folded onto k_z > 0, and at the 2 in Z0 = 2(w/L)·Z_TE.",
        _times("result", "1/2", weight=1.5),
        _times("result", "2", weight=1.5),
        _times("Y_ap", "1/2", "in Y_ap", 0.7),
        _times("Y_ap", "2", "in Y_ap", 0.5),
        _times("Z0", "1/2", "in Z0", 0.7),
        _times("Z0", "2", "in Z0", 0.3),
    ),
    _row(
        "sign", None,
        "The sign is reversed. Look for a lost minus, or a 1/j taken for j.",
        _times("result", "-1", weight=1.2),
        _times("level", "-1", "levels below the peak are negative"),
        _times("Y_ap", "-1", "in Y_ap", 0.3),
        _times("Y_stub", "-1", "in Y_stub = −jY0·cot(β₁₀d)"),
        _times("X_probe", "-1", "in X_probe", 0.3),
    ),
    _row(
        "reciprocal", None,
        "You gave the reciprocal, such as an impedance for an admittance: Z = 1/Y.",
        Slip("result", "1/result"),
        Slip("result", "1/real(1/result) + j/imag(1/result)", "each part inverted by itself", 0.3),
        Slip("Z0", "1/Z0", "Z0 for Y0", 0.3),
    ),
    _row(
        "unit-prefix", None,
        "A unit prefix is lost or gained, such as mS taken for S. A bare number is read in SI "
        "units, so write the unit.",
        *(_times("result", f"1e{p}", weight=9 / p**2) for p in (3, -3, 6, -6, 9, -9)),
        _times("Y_ap", "1000", "Y_ap in mS", 0.3),
        _times("Y_stub", "1000", "Y_stub in mS", 0.3),
    ),
    _row(
        "ten-log", 4,
        "The decibels have the wrong factor: 20·log10 is for a field, 10·log10 for a power.",
        _times("level", "1/2", "10·log10 of a field", 2),
        _times("level", "2", "20·log10 of a power"),
        Slip("D", "D**2", "20·log10 of a power"),
        Slip("D", "sqrt(D)", "10·log10 of a field, or |E| not squared", 0.3),
    ),
    _row(
        "open-stub", 6,
        "You used an open stub, +jY0·tan(β₁₀d). The cavity ends in a short: −jY0·cot(β₁₀d).",
        Slip("Y_stub", "j/Z0*tan(beta10*d)"),
    ),
    _row(
        "free-space-stub", 6,
        "You treated the cavity as free space. It is a waveguide, with β₁₀ = √(k0² − (π/L)²) in "
        "place of k0.",
        Slip("cot", "lambda u: cot(k0*d)", "in cot(β₁₀d)"),
        Slip("Z_TE", "eta0", "η0 for Z_TE", 0.7),
        Slip("beta10", "k0", "in both cot(β₁₀d) and Z_TE"),
    ),
    _row(
        "wave-impedance-for-z0", 6,
        "You used the wave impedance Z_TE for the line's Z0. Equal power needs Z0 = 2(w/L)·Z_TE.",
        Slip("Z0", "Z_TE"),
    ),
    _row(
        "series-stub", 6,
        "You put the stub in series with the aperture. They share the slot's voltage, so their "
        "admittances add: Z_in = 1/(Y_stub + Y_ap).",
        Slip("Z_in", "tap/Y_ap + tap/Y_stub + j*X_probe"),
    ),
    _row(
        "missing-probe", 6,
        "The probe's reactance is missing. It adds in series: Z_in + jX_probe.",
        _times("X_probe", "0"),
    ),
    _row(
        "common-log", 6,
        "You took the logarithm to base 10. X_probe has the natural one, which is LN in Excel.",
        Slip("ln", "log10"),
    ),
    _row(
        "one-part-only", None,
        "You gave one real number for a complex quantity. Give both parts, as in 3 − j4 or 5∠−53°.",
        Slip("result", "abs(result)", "the magnitude alone", 0.4),
        Slip("result", "real(result)", "the real part alone", 0.4),
        Slip("result", "imag(result)", "the imaginary part without its j", 0.4),
        Slip("Y_ap", "real(Y_ap)", "Y_ap without its susceptance", 0.7),
    ),
    _row(
        "not-in-decibels", 4,
        "These are ratios, not decibels. Take 20·log10 of the field over its largest value.",
        Slip("level", "10**(level/20)", "of the field"),
        Slip("level", "10**(level/10)", "of the power"),
    ),
    _row(
        "truncated-integral", 5,
        "You stopped the k_z integral too early. The susceptance needs waves far past k0; widen "
        "the range until the result stops moving.",
        Slip("reach", "last_wavenumbers", "near |k_z| = {:.2g} k0"),
    ),
    _row(
        "no-interference", 4,
        "The orders do not interfere, so your pattern is the same all round. Add every order as a "
        "complex number, with its exp(jnφ), and take the magnitude last.",
        _series("series(abs(p), abs(t))", "as if magnitudes were summed"),
        _series("sqrt(series(abs(p), abs(t)**2))", "as if powers were summed", 0.5),
        _counted("m == 0", "as if only n = 0 were kept", 0.5),
        _times("phi", "0", "as if exp(jnφ) were lost", 0.5),
    ),
    _row(
        "other-aperture", 4,
        "This is the answer for another aperture than the one that was stated. Check which way the "
        "slot runs, and the shape of its field.",
        Slip("C_z", "sinc(kz*L/2)/(2*pi)", "a uniform field", 0.5),
        Slip("C_n", "sinc(n*beta/2)/(2*pi)", "a uniform field", 0.5),
        Slip("C_z", "sinc(kz*L/4)**2/(4*pi)", "a triangular field", 0.2),
        Slip("C_n", "sinc(n*beta/4)**2/(4*pi)", "a triangular field", 0.2),
        Slip("E_axial", "E_circumferential", "the spectrum of a circumferential slot", 0.3),
        Slip("E_circumferential", "E_axial", "the spectrum of an axial slot", 0.3),
        Slip("shape_transform", "lambda k, b: 2*pi*b*cos(k*b/2)/(pi**2 - (k*b)**2)", "a cosine"),
        Slip("shape_transform", "lambda k, b: b*sinc(k*b/2)", "a uniform field", 0.5),
        _times("tau", "0", "no tilt"),
        _times("tau", "-1", "the opposite tilt"),
        Slip("tau", "pi/2 - tau", "the tilt taken from the circumference", 0.5),
    ),
    _row(  # GIVEN_OFF and `typos` find most of these
        "wrong-given", None,
        "The formula is right, but one quantity that goes into it is not.",
        Slip("alpha", "w", "the width w for the angle α = w/a", 0.7),
        Slip("k0", "f/c", "k0 = f/c, without 2π", 0.7),
        Slip("x", "k0*a", "k0·a for k_ρa: sin θ is lost", 0.7),
        Slip("theta", "pi/2 - theta", "θ taken from broadside, or sine and cosine swapped", 0.5),
        Slip("theta", "pi/2", "θ = 90°", 0.3),
        Slip("phi", "pi - phi", "φ taken from behind the slot", 0.3),
        Slip("phi", "phi - pi/2", "φ taken from the slot's side", 0.2),
        Slip("L", "given_width", "the width for the length", 0.7),
        Slip("w", "given_length", "the length for the width", 0.7),
        Slip("V0", "1", "the voltage is left out"),
        _times("V0", "sqrt(2)", "the peak voltage taken for RMS", 0.3),
        _times("V0", "1/sqrt(2)", "the RMS voltage for the peak", 0.3),
        Slip("eps_r", "1", "the filling is left out"),
        Slip("eps_r", "real(eps_r)", "the filling's loss is left out", 0.5),
        _times("s_f", "0", "the feed's offset is left out"),
    ),
    _row(  # `typos` finds most of these
        "miscopied-formula", None,
        "One formula is copied or typed wrongly. Hold it against the lesson, sign by sign and "
        "bracket by bracket.",
        _hankel("real(H)", "the Bessel function J_n for the Hankel function", 0.3),
        _hankel("real(H) + imag(H)", "J_n − Y_n for H_n: the j is lost", 0.1),
        Slip("dH", "(n**2/x**2 - 1)*H - dH/x", "the second derivative, as h2vp(n, x, 2) is", 0.2),
        _series("running_sum(series(p, t))", "the sum is not cleared between angles", 0.2),
        _times("E_theta", "0", "E_θ is left out", 0.3),
        _times("E_phi", "0", "E_φ is left out", 0.3),
        Slip("abs", "lambda u: sqrt(abs(u))", "the field is not squared", 0.2),
        Slip("abs", "real", "the field's real part for its magnitude", 0.2),
        Slip("F", "abs(E_theta) + abs(E_phi)", "the components' magnitudes are added", 0.3),
        Slip("F", "abs(E_theta + E_phi)", "the components are added as scalars", 0.3),
        Slip("U", "U_peak", "the peak intensity for that in the stated direction", 0.3),
        Slip("dP", "first_cut(dP)", "the cut φ = 0 stands for the whole sphere", 0.3),
        _times("dP", "(1 + tanh(1e6*cos(phi)))/2", "only the front half space is counted", 0.3),
        _times("dP", "2/pi/sin(theta)", "a plain mean over θ and φ, without sin θ", 0.2),
        _times("dP", "1/sin(theta)", "sin θ is lost from the integral over the sphere", 0.7),
        Slip("P", "abs(Y_ap*V0**2)/2", "|Y_ap| for its real part", 0.2),
        Slip("Z_TE", "eta0*beta10/k0", "the TM wave impedance, η0·β₁₀/k0, for Z_TE", 0.5),
        Slip("Z_in", "tap/(Y_ap + Y_stub + 1/(j*X_probe))", "the probe is put in parallel", 0.3),
    ),
    _row(
        "wrong-stub", 6,
        "The aperture's conductance is right, so look at the stub: Y_stub = −jY0·cot(β₁₀d), in "
        "parallel with Y_ap.",
        _times("Y_stub", "0", "it is left out"),
    ),
    # The rest are found from the answer's structure or its digits.
    _row(
        "constant-factor", None,
        "Your answer is the right one times a constant, so the hard part is right. Check the "
        "factors in front.",
        _times("level", "ln(10)", "ln 10: the natural logarithm for log10"),
        _times("level", "ln(10)/2", "(ln 10)/2: 10·ln for 20·log10", 0.3),
        Slip("D", "D**ln(10)", "ln 10 in the decibels: the natural logarithm for log10", 0.3),
        _times("D", "1/1.64", "1/1.64: dBd for dBi", 0.2),
    ),
    _row(
        "wrong-dependence", None,
        "Part of your answer's shape is right, so the fault is in a factor outside the sum over n.",
    ),
    _row(
        "wrong-susceptance", 5,
        "Your answer holds the right conductance, so the waves that radiate are right. The fault "
        "is in what stores energy, such as the high orders and the waves past k0.",
    ),
    _row(
        "wrong-probe", 6,
        "The resistance is right, so Y_ap and the stub are. What is in series with them is off: "
        "that is jX_probe if a probe's radius is given, and nothing otherwise.",
    ),
    _row(
        "too-few-digits", None,
        "Give at least three digits of every value. 0.0004 has one: MATLAB and Octave show more "
        "after format long.",
    ),
    _row(
        "not-normalized", 4,
        "The pattern is not normalised. Its largest finite sample must be 1, or 0 dB: divide by "
        "that sample, or in decibels subtract it.",
    ),
])  # fmt: skip

# How each kind of given gets into a formula wrongly: the factor, the mistake and the detail.
GIVEN_OFF = {
    "length": [
        ("2", "wrong-given", "2{0} for {0}"),
        ("1/2", "wrong-given", "{0}/2 for {0}"),
        ("1/wavelength", "wrong-given", "{0} in wavelengths"),
        ("10", "unit-prefix", "{0} ten times too large"),
        ("1/10", "unit-prefix", "{0} ten times too small"),
        ("100", "unit-prefix", "{0} in cm"),
        ("1000", "unit-prefix", "{0} in mm"),
    ],
    "frequency": [
        ("2*pi", "wrong-given", "ω for f"),
        ("1/(2*pi)", "wrong-given", "f for ω"),
        ("10", "unit-prefix", "f ten times too large, as 10e9 is for 10⁹"),
        ("1e-3", "unit-prefix", "MHz for GHz"),
        ("1e-6", "unit-prefix", "f in MHz"),
        ("1e-9", "unit-prefix", "f in GHz"),
    ],
}
