"""Write set_c.json: 80 wrong and 10 right answers to the axial-slot homework.

The bugs are model-written imitations of student mistakes, not collected answers.
One plain solution carries a switch for each bug. Each case draws a geometry from a
seeded generator, and draws again until its bug puts the answer more than 3 % off.
"""
import json
from pathlib import Path

import numpy as np
from numpy import cos, exp, pi, sin, sqrt
from scipy import constants, integrate, special


def gauss(edges, order):
    """Nodes and weights of Gauss-Legendre panels between the given edges."""
    x, w = np.polynomial.legendre.leggauss(order)
    edges = np.asarray(edges, float)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (x + 1)).ravel(), (half * w).ravel()


class Solution:
    """The lecture's formulas. `switch` names one bug or one harmless variant."""

    def __init__(self, givens, switch=None):
        self.givens, self.switch = givens, switch
        self.a, self.L, self.w = (givens[key] for key in ("radius", "length", "width"))
        self.d = givens.get("depth")
        f = givens["frequency"]
        c = self.pick(constants.c, c_3e8=3e8)
        self.k = self.pick(2 * pi * f / c, k_without_2pi=f / c, stale_frequency=2 * pi * 2.4e9 / c)
        self.eta = self.pick(constants.mu_0 * constants.c, c_3e8=120 * pi, eta_377=377.0)
        self.a *= self.pick(1, diameter=2)
        self.L *= self.pick(1, half_length=0.5)
        if self.d:
            self.d *= self.pick(1, depth_mm=1000)
        alpha = self.w / self.a
        self.alpha = self.pick(alpha, alpha_degrees=np.degrees(alpha), alpha_is_w=self.w)

    def pick(self, right, **others):
        return others.get(self.switch, right)

    def across(self, n):
        """The transform across the slot."""
        x = n * self.alpha / 2
        return self.pick(np.sinc(x / pi), library_sinc=np.sinc(x),
                         zero_order_lost=np.sin(x) / (x + 2.2e-16))

    def along(self, kz):
        """The transform along the slot: cos(u/2) / (pi^2 - u^2), u = kz L."""
        u = kz * self.L
        if self.switch == "cos_no_half":
            return cos(u) / (pi**2 - u**2)
        if self.switch == "length_not_squared":
            return cos(u / 2) / (pi**2 - kz**2 * self.L)
        return self.pick(np.sinc((pi - abs(u)) / (2 * pi)) / (2 * (pi + abs(u))),
                         uniform_field=np.sinc(u / (2 * pi)) / (2 * pi))

    # Far field

    def derivative(self, n, x):
        h = special.hankel2
        return self.pick(special.h2vp(n, x), hankel_1=special.h1vp(n, x), no_prime=h(n, x),
                         recurrence_no_half=h(n - 1, x) - h(n + 1, x),
                         recurrence_reversed=n / x * h(n, x) - h(n - 1, x),
                         derivative_of_order_0=-h(n + 1, x),
                         finite_difference=(h(n, x * 1.00001) - h(n, x * 0.99999)) / (2e-5 * x))

    def field(self, theta, phi):
        theta, phi = np.asarray(theta, float), np.asarray(phi, float)
        theta = self.pick(theta, theta_degrees=np.degrees(theta))
        phi = self.pick(phi, phi_degrees=np.degrees(phi))
        ka = self.k * self.a
        top = self.pick(int(ka + 4 * ka**(1 / 3) + 8), five_terms=5)
        one_sided = self.switch in ("one_sided", "neumann_all_2", "neumann_all_1", "cosine_series")
        n = np.arange(0 if one_sided else -top, top + 1)
        t, p = theta[..., None], phi[..., None]
        x = ka * self.pick(sin(t), no_sin_theta=np.ones_like(t))
        neumann = np.where(n == 0, 1, 2)
        around = self.pick(exp(1j * n * p), neumann_all_2=2 * cos(n * p), neumann_all_1=cos(n * p),
                           cosine_series=neumann * cos(n * p))
        phase = self.pick(1j**n, no_j_power=1, minus_j=(-1j)**n, j_n_plus_1=1j**(n + 1), abs_order=1j**abs(n))
        terms = phase * around * self.across(n) / self.derivative(n, x)
        total = terms.sum(-1)
        if self.switch == "sum_not_reset":
            total = np.cumsum(total)
        e = self.L / (pi * self.a) * total * self.along(self.k * cos(theta))
        return self.pick(e, pi_precedence=e * self.a**2, two_pi=e / 2, extra_sin=e * sin(theta),
                         conjugate_transpose=np.conj(e))

    def e_phi(self):
        return self.field(self.givens["theta"], self.givens["phi"])

    def pattern_db(self):
        e = self.e_phi()
        size = self.pick(abs(e), real_part=abs(e.real))
        ratio = size / size.max()
        return self.pick(20 * np.log10(ratio), ten_log=10 * np.log10(ratio), natural_log=20 * np.log(ratio),
                         twenty_log_power=40 * np.log10(ratio), not_normalised=20 * np.log10(size))

    def radiated_power(self):
        theta, weight = gauss([0, 0.02, 0.3, pi / 2, pi - 0.3, pi - 0.02, pi], 12)
        if self.switch == "midpoint_rule":
            theta, weight = np.radians(np.arange(1, 180, 2)), np.radians(2)
        phi = np.arange(96) * 2 * pi / 96
        if self.switch == "phi_to_pi":
            phi = (np.arange(96) + 0.5) * pi / 96
        step = phi[1] - phi[0]
        e = self.field(theta[:, None], phi)
        density = self.pick(abs(e)**2, square_no_abs=e**2)
        ring = self.pick(density.sum(1) * step, phi_symmetric=2 * pi * density[:, 0], no_dphi=density.sum(1))
        power = abs(np.sum(ring * weight * self.pick(sin(theta), no_jacobian=1))) / (2 * self.eta)
        return self.pick(power, rms_power=2 * power)

    def directivity(self):
        e = self.field(self.givens["theta"], self.givens["phi"])
        intensity = abs(e)**2 / (2 * self.eta)
        d = 4 * pi * intensity / self.radiated_power()
        return self.pick(d, in_db=10 * np.log10(d), intensity_no_half=2 * d)

    # Admittances

    def order_sum(self, x):
        """Sum over n of sinc^2 H_n(x) / H_n'(x), by a ratio recurrence that cannot overflow."""
        top = self.pick(int(40 * self.a / self.w), far_field_terms=int(self.k * self.a) + 10)
        n = np.arange(top + 1)
        weights = self.pick(self.across(n)**2, sinc_not_squared=self.across(n))
        weights[1:] *= 2
        weights[0] *= self.pick(1, neumann_all_2=2)
        ratio = special.hankel2e(0, x) / special.hankel2e(-1, x)
        total = 0
        for order in n:
            if self.switch == "principal_root" and order < 80:
                # The recurrence is unstable on this branch, so use the library where it is finite.
                direct = special.hankel2e(order, x) / special.hankel2e(order - 1, x)
                ratio = np.where(np.isfinite(direct) & (direct != 0), direct, ratio)
            slope = 1 / ratio - order / x
            total = total + weights[order] * (slope if self.switch == "ratio_inverted" else 1 / slope)
            ratio = 2 * order / x - 1 / ratio
        return total

    def spectrum(self, kz):
        """The integrand of Y_ap at kz normalised to k0."""
        krho = -1j * sqrt(kz**2 - 1 + 0j)
        krho = self.pick(krho, principal_root=sqrt(1 - kz**2 + 0j), abs_root=abs(krho) + 0j)
        x = krho * self.a * self.k
        along = self.along(kz * self.k)
        return krho * self.order_sum(x) * along**2

    def aperture_admittance(self):
        end = self.pick(60, visible_only=1, short_tail=2, principal_root=20)
        edges = np.r_[0, 0.5, 0.9, 0.99, 1, 1.01, 1.1, 1.5, np.arange(2, 61, 2)]
        kz, weight = gauss(edges[edges <= end], 8)
        if self.switch == "detour":
            t, dt = gauss(np.linspace(0, 2, 9), 8)
            tail = kz > 2
            weight = np.r_[dt * (1 + 0.1j * pi / 2 * cos(pi * t / 2)), weight[tail]]
            kz = np.r_[t + 0.1j * sin(pi * t / 2), kz[tail]]
            u = kz * self.k * self.L
            krho = -1j * sqrt(kz**2 - 1)
            values = krho * self.order_sum(krho * self.k * self.a) * (cos(u / 2) / (pi**2 - u**2))**2
        elif self.switch == "simpson":
            kz = np.linspace(0, 40, 1500)
            values, weight = integrate.simpson(self.spectrum(kz), x=kz), 1
        else:
            values = self.spectrum(kz)
        y = -2j * self.k * self.a / self.eta * (self.L / self.a)**2 * np.sum(values * weight)
        return self.pick(y, half_range=y / 2, conjugate_power=np.conj(y),
                         aspect_not_squared=y * self.a / self.L, dkz_unnormalised=y * self.k)

    def beta(self):
        k, cutoff = self.k, pi / self.L
        beta = -1j * sqrt(cutoff**2 - k**2 + 0j)
        return self.pick(beta, beta_abs=abs(beta),
                         beta_principal=sqrt(k**2 - cutoff**2 + 0j), beta_no_root=beta**2 / k)

    def line_impedance(self):
        z_te = self.eta * self.k / self.beta()
        z_te = self.pick(z_te, tm_impedance=self.eta**2 / z_te)
        shape = self.w / self.L
        return z_te * self.pick(2 * shape, z0_no_2=shape, z0_inverted=2 / shape, z0_is_zte=1)

    def stub_admittance(self):
        angle = self.pick(self.beta(), stub_k0=self.k) * self.d
        z0 = self.line_impedance()
        y = -1j / (z0 * np.tan(angle))
        return self.pick(y, stub_sign=-y, stub_tan=-1j * np.tan(angle) / z0,
                         open_stub=1j * np.tan(angle) / z0)

    def input_impedance(self):
        ap, stub = self.aperture_admittance(), self.stub_admittance()
        y = ap + stub
        return self.pick(1 / y, series=1 / ap + 1 / stub, parts_inverted=1 / y.real + 1j / y.imag,
                         conductance_only=1 / (ap.real + stub))


BUGS = {
    "library_sinc": "Passed n*alpha/2 to the library sinc, which is sin(pi x)/(pi x).",
    "zero_order_lost": "Guarded sinc as sin(x)/(x+eps), which zeroes the n = 0 term.",
    "alpha_degrees": "Used the slot angle alpha in degrees.",
    "alpha_is_w": "Used the width in metres as the angle alpha.",
    "diameter": "Used the diameter as the radius.",
    "half_length": "Used the half-length as L throughout.",
    "k_without_2pi": "Computed k0 as f/c.",
    "stale_frequency": "Left k0 at the 2.4 GHz of an earlier problem.",
    "cos_no_half": "Wrote cos(kz L) for cos(kz L/2).",
    "length_not_squared": "Typed kz^2*L for (kz*L)^2 in the denominator.",
    "uniform_field": "Transformed a uniform field along the slot, not the half cosine.",
    "hankel_1": "Called besselh(n, x), which is the Hankel function of the first kind.",
    "no_prime": "Divided by the Hankel function, not its derivative.",
    "abs_order": "Used j^|n| while keeping the signed order in the Hankel function.",
    "recurrence_no_half": "Took the derivative as H[n-1] - H[n+1], without the 1/2.",
    "recurrence_reversed": "Took the derivative as (n/x) H[n] - H[n-1], which has the wrong sign.",
    "derivative_of_order_0": "Used H' = -H[n+1], true only for n = 0, at every order.",
    "theta_degrees": "Passed theta in degrees to sin and cos.",
    "phi_degrees": "Passed phi in degrees to exp(j n phi).",
    "five_terms": "Summed only n = -5..5 on a large cylinder.",
    "one_sided": "Summed n from 0 upward and left out the negative orders.",
    "neumann_all_2": "Doubled the n = 0 term too when folding the series.",
    "neumann_all_1": "Folded the series into cosines without doubling the n > 0 terms.",
    "no_sin_theta": "Used k0 a for k0 a sin(theta) in the Hankel function.",
    "no_j_power": "Left j^n out of the series.",
    "minus_j": "Used (-j)^n for j^n.",
    "j_n_plus_1": "Kept j^(n+1) from the potential and dropped the -j that cancels one j.",
    "sum_not_reset": "Did not reset the running sum between angles.",
    "pi_precedence": "Typed L/pi*a for L/(pi*a).",
    "two_pi": "Dropped the 2 of 2 j^(n+1) in the far-field identity.",
    "extra_sin": "Kept the sin(theta) that cancels against k_rho.",
    "conjugate_transpose": "Transposed the field vector with MATLAB's ', which conjugates it.",
    "real_part": "Plotted the real part of the field, not its magnitude.",
    "ten_log": "Took 10 log10 of the field magnitude.",
    "natural_log": "Used log, the natural logarithm, for log10.",
    "twenty_log_power": "Took 20 log10 of the power pattern.",
    "not_normalised": "Did not normalise the pattern.",
    "phi_to_pi": "Integrated phi from 0 to pi and did not double.",
    "square_no_abs": "Integrated E^2 and took abs afterwards.",
    "phi_symmetric": "Replaced the phi integral by 2 pi times the value at phi = 0, as for a dipole.",
    "no_dphi": "Left the step dphi out of the power sum.",
    "no_jacobian": "Left sin(theta) out of the solid-angle element.",
    "rms_power": "Left the 1/2 of peak phasors out of the power.",
    "in_db": "Reported the directivity in dB, not as a ratio.",
    "intensity_no_half": "Had the 1/2 in the power but not in the intensity.",
    "far_field_terms": "Reused the far field's k0 a + 10 terms in the admittance series.",
    "sinc_not_squared": "Did not square the sinc in the admittance.",
    "principal_root": "Used the library's sqrt(1 - kz^2), the growing branch for |kz| > k0.",
    "abs_root": "Used sqrt(abs(1 - kz^2)), so k_rho stays real for |kz| > k0.",
    "ratio_inverted": "Wrote H'/H for H/H' in the admittance.",
    "visible_only": "Integrated only over |kz| < k0.",
    "short_tail": "Cut the kz integral off at 2 k0.",
    "half_range": "Integrated kz from 0 to infinity and did not double.",
    "conjugate_power": "Took Y_ap = 2 P/|V|^2 without conjugating P.",
    "aspect_not_squared": "Wrote L/a for (L/a)^2 in the admittance.",
    "dkz_unnormalised": "Integrated over kz while using the prefactor meant for kz/k0.",
    "beta_abs": "Took abs under the root of beta, treating a guide below cutoff as propagating.",
    "beta_principal": "Used the library's root below cutoff, making Z0 capacitive.",
    "beta_no_root": "Left the square root off 1 - (pi/(k0 L))^2.",
    "tm_impedance": "Multiplied eta0 by the root, as for a TM mode.",
    "z0_no_2": "Left the 2 out of Z0 = 2 (w/L) Z_TE.",
    "z0_inverted": "Wrote L/w for w/L in Z0.",
    "z0_is_zte": "Used the wave impedance Z_TE as the line impedance.",
    "stub_k0": "Used k0, not the guide wavenumber, in the stub's cotangent.",
    "stub_sign": "Wrote +j Y0 cot for the stub.",
    "stub_tan": "Wrote tan for cot in the stub admittance.",
    "open_stub": "Used the open-circuited stub, +j Y0 tan.",
    "depth_mm": "Left the cavity depth in millimetres.",
    "series": "Added the stub and aperture impedances in series.",
    "parts_inverted": "Inverted the admittance part by part, as 1/G + j/B.",
    "conductance_only": "Used only the conductance of the aperture and ignored its susceptance.",
}

# (quantity, what is sampled, one switch for each answer)
WRONG = [
    ("e_phi", "phi", "library_sinc hankel_1 neumann_all_2 minus_j recurrence_no_half conjugate_transpose "
                     "derivative_of_order_0 zero_order_lost"),
    ("e_phi", "theta", "no_sin_theta extra_sin length_not_squared no_prime"),
    ("e_phi", "point", "j_n_plus_1 pi_precedence theta_degrees diameter recurrence_reversed"),
    ("pattern_db", "phi", "ten_log natural_log five_terms one_sided no_j_power phi_degrees sum_not_reset "
                          "alpha_degrees real_part abs_order"),
    ("pattern_db", "theta", "not_normalised cos_no_half twenty_log_power no_sin_theta"),
    ("directivity", "point", "no_jacobian in_db intensity_no_half phi_symmetric phi_to_pi no_prime "
                             "neumann_all_1 k_without_2pi"),
    ("radiated_power", None, "rms_power no_jacobian square_no_abs no_dphi two_pi uniform_field half_length"),
    ("aperture_admittance", None, "principal_root visible_only far_field_terms half_range library_sinc "
                                  "conjugate_power neumann_all_2 sinc_not_squared abs_root short_tail "
                                  "dkz_unnormalised aspect_not_squared ratio_inverted alpha_is_w"),
    ("line_impedance", None, "z0_no_2 tm_impedance z0_inverted beta_principal"),
    ("stub_admittance", None, "stub_k0 stub_sign stub_tan z0_is_zte depth_mm beta_abs"),
    ("input_impedance", None, "series parts_inverted conductance_only stub_k0 principal_root half_range "
                              "open_stub far_field_terms stale_frequency beta_no_root"),
]
RIGHT = [
    ("e_phi", "phi", "cosine_series"),
    ("e_phi", "theta", "c_3e8"),
    ("pattern_db", "phi", "finite_difference"),
    ("directivity", "point", "midpoint_rule"),
    ("radiated_power", None, "c_3e8"),
    ("aperture_admittance", None, "detour"),
    ("aperture_admittance", None, "simpson"),
    ("line_impedance", None, "eta_377"),
    ("stub_admittance", None, "c_3e8"),
    ("input_impedance", None, "c_3e8"),
]


def rounded(values, digits):
    if digits is None:
        return np.asarray(values, float)
    return np.vectorize(lambda v: float(f"{v:.{digits}g}"))(values)


def draw_givens(rng, quantity, sampling):
    f = rng.choice([0.433, 0.915, 1.0, 1.575, 2.0, 2.45, 3.0, 3.5, 5.0, 5.8, 9.375, 10.0, 12.0])
    wavelength = 0.3 / f

    def size(choices):
        return float(rounded(wavelength * rng.choice(choices), 3))

    cavity = quantity in ("line_impedance", "stub_admittance", "input_impedance")
    lengths = [0.42, 0.46, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8] if cavity else [0.4, 0.47, 0.5, 0.5, 0.6, 0.7, 0.75]
    givens = {"kind": "axial", "radius": size([0.16, 0.25, 0.35, 0.5, 0.65, 0.8, 1.0, 1.5, 2.0]),
              "length": size(lengths), "width": size([0.015, 0.02, 0.03, 0.05, 0.08, 0.1]),
              "frequency": float(round(f * 1e9))}
    if sampling == "phi":
        start, stop = [(0, 180), (0, 360), (-180, 180)][rng.integers(3)]
        theta, phi = rng.choice([90, 90, 90, 60, 45]), np.arange(start, stop + 1, rng.choice([5, 10, 15]))
    elif sampling == "theta":
        step = rng.choice([5, 10, 15])
        theta, phi = np.arange(step, 180, step), rng.choice([0, 0, 0, 45, 90])
    elif sampling == "point":
        theta, phi = [(90, 0), (90, 0), (90, 0), (60, 0), (60, 30), (45, 45), (90, 90)][rng.integers(7)]
    if sampling:
        givens.update(theta=np.radians(theta).tolist(), phi=np.radians(phi).tolist())
    if quantity in ("stub_admittance", "input_impedance"):
        givens["depth"] = size([0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5])
    return givens


def solve(quantity, givens, switch=None):
    with np.errstate(all="ignore"):
        return np.asarray(getattr(Solution(givens, switch), quantity)(), complex)


def error(quantity, answer, right):
    """Relative error in the 2-norm; patterns are compared as field amplitudes."""
    if quantity == "pattern_db":
        answer, right = 10**(answer / 20), 10**(right / 20)
    return np.linalg.norm(answer - right) / np.linalg.norm(right)


def make_case(rng, quantity, sampling, switch):
    bug = BUGS.get(switch)
    digits = [3, 4, 4, 4, 5, 6, None, None][rng.integers(8)]
    for _ in range(30):
        givens = draw_givens(rng, quantity, sampling)
        answer = solve(quantity, givens, switch)
        if not np.isfinite(answer).all():
            continue
        real, imag = rounded(answer.real + 0.0, digits), rounded(answer.imag + 0.0, digits)
        off = error(quantity, real + 1j * imag, solve(quantity, givens))
        if off > 0.035 if bug else off < 0.01:
            return {"quantity": quantity, "givens": givens, "real": real.tolist(), "imag": imag.tolist(), "bug": bug}
    raise RuntimeError(f"no geometry suits {switch} in {quantity}")


def main():
    rng = np.random.default_rng(634117)
    plan = [(quantity, sampling, switch) for quantity, sampling, switches in WRONG + RIGHT
            for switch in switches.split()]
    cases = [make_case(rng, *plan[i]) for i in rng.permutation(len(plan))]
    cases = [{"id": f"c{i:02d}", **case} for i, case in enumerate(cases, 1)]
    wrong = sum(case["bug"] is not None for case in cases)
    assert (wrong, len(cases)) == (80, 90)
    Path(__file__).with_name("set_c.json").write_text(json.dumps(cases, indent=1, allow_nan=False) + "\n")
    print(f"{wrong} wrong and {len(cases) - wrong} right answers")


if __name__ == "__main__":
    main()
