"""A student who types the formulas as written and makes the mistakes that they are told to.

It shares no code with slotlib, so that the diagnosis is measured against something independent.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.constants import c, mu_0
from scipy.special import h2vp, hankel2, hankel2e

ETA = mu_0 * c


@dataclass(frozen=True)
class Geometry:
    axial: bool
    frequency: float
    a: float
    L: float
    w: float
    depth: float
    probe: float
    phi_2: float  # where a second, equal slot is
    z_2: float
    last_order: int  # where this student stops a sum, if they do

    @property
    def k0(self):
        return 2 * np.pi * self.frequency / c


def gauss(edges, count=8):
    x, weights = np.polynomial.legendre.leggauss(count)
    half = np.diff(edges)[:, None] / 2
    return (np.asarray(edges)[:-1, None] + half * (1 + x)).ravel(), (half * weights).ravel()


def spectrum(g, wrong, n, kz):
    x, y = (n * g.w / g.a / 2, kz * g.L) if g.axial else (kz * g.w / 2, n * g.L / g.a)
    if "degrees-for-radians" in wrong:  # the calculator is in degree mode
        sinc = np.sin(np.radians(x + 1e-20)) / (x + 1e-20)
        return g.L / g.a * sinc * np.cos(np.radians(y / 2)) / (np.pi**2 - y**2)
    sinc = np.sinc(x if "normalized-sinc" in wrong else x / np.pi)
    return g.L / g.a * sinc * np.cos(y / 2) / (np.pi**2 - y**2)


def orders(g, wrong, last):
    last = g.last_order if "truncated-sum" in wrong else last
    return np.arange(0 if "positive-orders-only" in wrong else -last, last + 1)


def far_field(g, wrong, theta, phi):
    if "degrees-for-radians" in wrong:
        phi, wrong = np.degrees(phi), wrong - {"degrees-for-radians"}
    theta, phi = np.asarray(theta)[..., None], np.asarray(phi)[..., None]
    n = orders(g, wrong, int(g.k0 * g.a) + 14)
    kz, k_rho = g.k0 * np.cos(theta), g.k0 * np.sin(theta)
    transform = spectrum(g, wrong, n, kz)
    u, v = (0, transform) if g.axial else (transform, -n * kz / (g.a * k_rho**2) * transform)
    h = hankel2(n, k_rho * g.a)
    h_prime = h if "hankel-not-derivative" in wrong else h2vp(n, k_rho * g.a)
    phase = np.exp(1j * n * phi) * (1 if "missing-j-power" in wrong else 1j**n) / np.pi
    return (-1j / np.sin(theta) * phase * u / h).sum(-1), (phase * v / h_prime).sum(-1)


def intensity(g, wrong, theta, phi):
    return sum(abs(part) ** 2 for part in far_field(g, wrong, theta, phi)) / (2 * ETA)


def radiated_power(g, wrong):
    if not g.axial:  # its power hugs the axis, where no grid of angles finds it
        return admittance(g, wrong & {"normalized-sinc", *SUMS}, False).real / 2
    theta, step = gauss(np.linspace(0, np.pi, 9))
    phi = np.linspace(0, 2 * np.pi, 96, endpoint=False)[:, None]
    mean = intensity(g, wrong - {"degrees-for-radians"}, theta, phi).mean(axis=0)
    return 2 * np.pi * (mean * np.sin(theta)) @ step


def h_over_h_prime(last, x):
    """Rows for n = 0 ... last: from SciPy until it overflows, and by recurrence from there."""
    ratio = np.empty((last + 1, x.size), complex)
    step = hankel2e(1, x) / hankel2e(0, x)
    for n in range(last + 1):
        # On the growing branch the recurrence is unstable until n is well past x.
        direct = (x.real == 0) & (x.imag > 0) & (n < 1.7 * x.imag + 5) & (x.imag < 150)
        if direct.any():
            step[direct] = hankel2e(n + 1, x[direct]) / hankel2e(n, x[direct])
        ratio[n] = 1 / (n / x - step)
        step = 2 * (n + 1) / x - 1 / step
    far = (x.real == 0) & (x.imag >= 150)
    n, y = np.arange(last + 1)[:, None], x[far].imag
    ratio[:, far] = 1j * y / np.hypot(n, y) * np.where(n < 1.509 * y, 1, -1)
    return ratio


@lru_cache(maxsize=64)
def admittance(g, wrong, mutual):
    k0 = g.k0
    end = 25 * k0 + 60 / g.L if g.axial else 50 / g.w
    end = max(end, 5 * g.last_order / g.a)
    width = 5 / (g.w + g.axial * g.L + mutual * g.z_2)
    tail = [2 * k0]
    while tail[-1] < end:
        tail.append(tail[-1] + min(width, tail[-1] / 2))
    if g.axial:
        near = k0 * np.geomspace(1, 1e-4, 7)
        edges = [*(k0 - near), k0, *(k0 + near[:0:-1]), *tail]
    else:  # step over the branch point
        edges = [0, *(k0 * (np.linspace(0.1, 1.9, 10) + 0.12j)), *tail]
    kz, step = gauss(edges)
    if "visible-range-only" in wrong:
        kz, step = kz[kz < k0], step[kz < k0]
    k_rho = np.sqrt(k0**2 - kz**2 + 0j)
    if "wrong-branch" not in wrong:
        k_rho = np.where(k_rho.imag > 0, -k_rho, k_rho)
    n = orders(g, wrong, int(30 * g.a / g.w if g.axial else 150 * g.a / g.L + 2 * k0 * g.a) + 20)
    if "hankel-not-derivative" in wrong:  # H/H is 1, and the sum converges more slowly
        n, ratio = orders(g, wrong, int(150 * g.a / g.w)), 1
    else:
        ratio = h_over_h_prime(n.max(), k_rho * g.a)[abs(n)]
    n = n[:, None]
    if g.axial:
        kernel = k_rho * ratio
    else:
        kernel = (n * kz / g.a) ** 2 / k_rho**3 * ratio - k0**2 / (k_rho * ratio)
    if mutual:
        kernel = kernel * np.exp(-1j * n * g.phi_2) * np.cos(kz * g.z_2)
    return 2 * g.a / (1j * k0 * ETA) * (kernel * spectrum(g, wrong, n, kz) ** 2).sum(axis=0) @ step


def guide_wavenumber(g):
    return np.sqrt(complex(g.k0**2 - (np.pi / g.L) ** 2)).conjugate()


def line_impedance(g, wrong):
    beta = g.k0 if "free-space-stub" in wrong else guide_wavenumber(g)
    z_te = g.k0 * ETA / (np.conj(beta) if "wrong-branch" in wrong else beta)
    return z_te if "wave-impedance-for-z0" in wrong else 2 * g.w / g.L * z_te


def stub_admittance(g, wrong):
    phase = (g.k0 if "free-space-stub" in wrong else guide_wavenumber(g)) * g.depth
    tangent = np.tan(phase * (np.pi / 180 if "degrees-for-radians" in wrong else 1))
    z0 = line_impedance(g, wrong - {"wrong-branch"})
    return 1j * tangent / z0 if "open-stub" in wrong else -1j / (tangent * z0)


def probe_reactance(g):
    return ETA / (2 * np.pi) * g.k0 * g.w * (np.log(2 / (g.k0 * g.probe)) - 0.5772157)


SUMS = ("positive-orders-only", "truncated-sum")
SERIES = ("normalized-sinc", "hankel-not-derivative", *SUMS, "diameter-for-radius")
FIELD = (*SERIES, "missing-j-power", "degrees-for-radians")
INTEGRAL = (*SERIES, "visible-range-only", "wrong-branch")
STUB = ("open-stub", "free-space-stub", "wave-impedance-for-z0", "degrees-for-radians")
ANY = ("conjugate", "factor-of-two", "sign", "reciprocal", "unit-prefix")
POSSIBLE = {
    "spectrum": ("normalized-sinc", "diameter-for-radius", "degrees-for-radians", *ANY),
    "e_theta": FIELD + ANY,
    "e_phi": FIELD + ANY,
    "pattern_db": (*FIELD, "ten-log", "sign"),
    "directivity": (*FIELD, "ten-log", *ANY),
    "radiated_power": SERIES + ANY,
    "aperture_admittance": INTEGRAL + ANY,
    # With H/H the sum over n is a delta function in phi, and the coupling vanishes.
    "mutual_admittance": tuple(id for id in INTEGRAL + ANY if id != "hankel-not-derivative"),
    "line_impedance": ("free-space-stub", "wave-impedance-for-z0", "wrong-branch", *ANY),
    "stub_admittance": STUB + ANY,
    "probe_reactance": ("diameter-for-radius", *ANY),
    "input_impedance": (*INTEGRAL, *STUB, "series-stub", *ANY),
}


def possible(quantity, g):
    """The mistakes that give this quantity a value. With a circumferential slot, some integrals
    diverge at the branch point."""
    integrated = "admittance" in quantity or quantity in ("input_impedance", "radiated_power")
    divergent = set()
    if not g.axial and quantity != "stub_admittance" and (integrated or quantity == "directivity"):
        divergent = {"hankel-not-derivative", "visible-range-only", "wrong-branch"}
    return [id for id in POSSIBLE[quantity] if id not in divergent]


def answer(quantity, g, wrong=(), theta=None, phi=None, n=None, kz=None):
    """The student's answer in SI units."""
    wrong = frozenset(wrong)
    if "diameter-for-radius" in wrong:
        g = (
            replace(g, probe=2 * g.probe)
            if quantity == "probe_reactance"
            else replace(g, a=2 * g.a)
        )
    in_integral = wrong & set(INTEGRAL)
    match quantity:
        case "spectrum":
            value = spectrum(g, wrong, n, kz)
        case "e_theta" | "e_phi":
            value = far_field(g, wrong, theta, phi)[quantity == "e_phi"]
        case "pattern_db":
            field = np.sqrt(intensity(g, wrong, theta, phi))
            value = (10 if "ten-log" in wrong else 20) * np.log10(field / field.max())
        case "directivity":
            value = 4 * np.pi * intensity(g, wrong, theta, phi) / radiated_power(g, in_integral)
            value = value**2 if "ten-log" in wrong else value
        case "radiated_power":
            value = radiated_power(g, in_integral)
        case "aperture_admittance" | "mutual_admittance":
            value = admittance(g, in_integral, quantity == "mutual_admittance")
        case "line_impedance":
            value = line_impedance(g, wrong)
        case "stub_admittance":
            value = stub_admittance(g, wrong)
        case "probe_reactance":
            value = probe_reactance(g)
        case "input_impedance":
            outside, inside = admittance(g, in_integral, False), stub_admittance(g, wrong)
            value = 1 / outside + 1 / inside if "series-stub" in wrong else 1 / (outside + inside)
    value = np.conj(value) if "conjugate" in wrong else value
    value = 1 / value if "reciprocal" in wrong else value
    for id, factor in (("factor-of-two", 2), ("sign", -1), ("unit-prefix", 1000)):
        value = value * factor if id in wrong else value
    return value
