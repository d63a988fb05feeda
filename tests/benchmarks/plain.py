"""The baselines: an axial slot's formulas as a capable student writes them, with no slotlib."""

import warnings

import numpy as np
from scipy import constants, integrate, special

C, ETA = constants.c, constants.mu_0 * constants.c
ORDERS, REACH = 60, 200  # where the admittance's sum stops, and its integral, in units of k0


def cosine(k, L):
    """cos(kL/2)/(pi^2 - (kL)^2), smooth through its removable point."""
    return 0.5 * np.sinc((np.pi - k * L) / (2 * np.pi)) / (np.pi + k * L)


def admittance(a, L, w, f):
    """One Gauss rule in u = kz/k0, graded toward the branch point, and a recurrence in n."""
    k = 2 * np.pi * f / C
    t, weight = special.roots_legendre(8)
    graded = np.geomspace(1e-3, 1, 6)
    edges = np.r_[1 - graded[::-1], 1, 1 + graded, np.arange(4, REACH + 1, 2)]
    half = np.diff(edges)[:, None] / 2
    u, weight = (edges[:-1, None] + half * (t + 1)).ravel(), (half * weight).ravel()
    k_rho = -1j * np.sqrt(u * u - 1 + 0j)
    x, n = k_rho * k * a, np.arange(ORDERS + 1)
    tapers = np.where(n, 4, 2) * np.sinc(n * w / a / (2 * np.pi)) ** 2
    step, total = special.hankel2e(1, x) / special.hankel2e(0, x), 0
    for order, taper in zip(n, tapers, strict=True):
        total = total + taper / (order / x - step)
        step = 2 * (order + 1) / x - 1 / step
    integral = np.sum(total * k_rho * cosine(u * k, L) ** 2 * weight)
    return -1j * k * a / ETA * (L / a) ** 2 * integral


def admittance_by_quad(a, L, w, f):
    """The same, as a first attempt has it: `quad` for each order."""
    k = 2 * np.pi * f / C

    def integrand(u, n):
        k_rho = -1j * np.sqrt(u * u - 1 + 0j)
        below, h, above = (special.hankel2e(m, k_rho * k * a) for m in (n - 1, n, n + 1))
        spectrum = np.sinc(n * w / a / (2 * np.pi)) * cosine(u * k, L)
        return k_rho * 2 * h / (below - above) * spectrum**2

    with warnings.catch_warnings(action="ignore"):
        terms = [
            integrate.quad(integrand, 0, REACH, (n,), limit=200, complex_func=True)[0]
            for n in range(ORDERS + 1)
        ]
    return -1j * k * a / ETA * (L / a) ** 2 * (4 * sum(terms) - 2 * terms[0])


@np.errstate(all="ignore")  # h2vp overflows near the axis, where the terms are zero
def far_field(a, L, w, f, theta, phi):
    """E_phi for a column of theta and a row of phi: each Hankel function once, and one product."""
    k = 2 * np.pi * f / C
    n = np.arange(int(k * a + 4 * np.cbrt(k * a) + 10) + 1)
    sources = np.where(n, 2, 1) * 1j**n * np.sinc(n * w / a / (2 * np.pi))
    terms = np.nan_to_num(sources / special.h2vp(n, k * a * np.sin(theta)))
    along = cosine(np.abs(k * np.cos(theta)), L)
    return L / a / np.pi * terms @ np.cos(n[:, None] * phi) * along
