"""The formulas as written, evaluated slowly, with none of slotlib's numerics.

Every order is summed term by term, and k_z runs over an ellipse and along rays.
"""

import numpy as np
from scipy.constants import c, mu_0
from scipy.special import erfc, h2vp, hankel2, hankel2e

import slotlib as sl

ETA = mu_0 * c


def gauss(edges, count=20):
    t, w = np.polynomial.legendre.leggauss(count)
    low, high = np.asarray(edges)[:-1, None], np.asarray(edges)[1:, None]
    return ((high + low + (high - low) * t) / 2).ravel(), ((high - low) * w / 2).ravel()


def ellipse(k0, reach):
    """From 0 to 2 k0, above the branch point."""
    height = min(k0 / 3, 2 / reach)
    t, w = gauss(np.linspace(0, np.pi, 12 + int(2 * k0 / height)))
    return k0 * (1 - np.cos(t)) + 1j * height * np.sin(t), (
        k0 * np.sin(t) + 1j * height * np.cos(t)
    ) * w


def k_rho_of(k0, kz):
    return -1j * np.sqrt(kz**2 - k0**2 + 0j)


def hankel_slopes(x, count):
    """Yield H_n'(x)/H_n(x) for n = 0 ... count - 1."""
    huge = abs(x) > 1e6
    safe = np.where(huge, 1, x)
    step = np.where(huge, 1j + 0.5 / x, hankel2e(1, safe) / hankel2e(0, safe))
    for n in range(count):
        yield n / x - step
        step = 2 * (n + 1) / x - 1 / step


def surface_h(k0, a, n, kz, k_rho, slope, e_z, e_phi):
    """Return the transforms of H_z and H_phi on the cylinder."""
    cross = n * kz / (a * k_rho**2)
    h_z = k_rho * (e_phi - cross * e_z) / (1j * k0 * ETA * slope)
    return h_z, -1j * k0 / ETA * slope * e_z / k_rho + cross * h_z


def admittance(slot, frequency):
    k0, a, length, width = 2 * np.pi * frequency / c, slot.radius, slot.length, slot.width
    axial = isinstance(slot, sl.AxialSlot)
    size = length if axial else width

    # The z factor, squared, is envelope(kz) (1 +- cos(kz size))/2.
    def envelope(kz):
        return 1 / (np.pi**2 - (kz * length) ** 2) ** 2 if axial else 4 / (kz * width) ** 2

    sign, start = (1 if axial else -1), 2 * k0 + 7.7 / size
    arc, arc_w = ellipse(k0, size)
    line, line_w = gauss(np.geomspace(2 * k0, start, 5 + int(2 * np.log(start / k0))))
    near, near_w = np.concatenate([arc, line]), np.concatenate([arc_w, line_w])
    wave = np.cos(near * size / 2) if axial else np.sin(near * size / 2)
    mean, mean_w = gauss(start * 3.0 ** np.arange(25), 12)
    kz, weights = [near, mean], [near_w * envelope(near) * wave**2, mean_w * envelope(mean) / 2]
    t, t_w = gauss(np.array([0, 2, 6, 14, 28, 50]) / size)
    for up in (1, -1):
        turn = np.exp(up * 0.25j * np.pi)
        ray = start + turn * t
        kz.append(ray)
        weights.append(turn * t_w * envelope(ray) * sign * np.exp(up * 1j * ray * size) / 4)
    kz, weights = np.concatenate(kz), 2 * np.concatenate(weights)

    arc_angle = (width if axial else length) / a
    slowest = min(arc_angle, 2 * np.pi - arc_angle, width / a, length / a)
    cuts = max(90 / slowest, 12 * k0 * a, 100) * np.array([1, 1.3, 1.7, 2.2, 2.8])
    n = np.arange(int(1.7 * cuts[-1]))
    k_rho = k_rho_of(k0, kz)
    integrals = np.empty(n.size, complex)
    for order, slope in enumerate(hankel_slopes(k_rho * a, n.size)):
        h_z, h_phi = surface_h(k0, a, order, kz, k_rho, slope, 1 - axial, 1 * axial)
        integrals[order] = (h_z if axial else -h_phi) @ weights
    if axial:
        around = np.sinc(n * arc_angle / (2 * np.pi))
    else:
        around = np.cos(n * arc_angle / 2) / (np.pi**2 - (n * arc_angle) ** 2)
    terms = length**2 / a * np.where(n == 0, 1, 2) * around**2 * integrals
    # Cut the sum off softly at several places, and extrapolate in 1/cut.
    partial = erfc(8 * (n / cuts[:, None] - 1)) / 2 @ terms
    return np.linalg.solve((cuts[0] / cuts[:, None]) ** np.array([0, 2, 3, 4, 5]), partial)[0]


def mutual_admittance(one, two, frequency, gap):
    """Both sums cut off softly, which converges fast for slots that are `gap` apart."""
    k0, a = 2 * np.pi * frequency / c, one.radius
    reach = abs(one.z - two.z) + one.length + two.length
    cut = k0 + 60 / gap
    arc, arc_w = ellipse(k0, reach)
    line, line_w = gauss(np.linspace(2 * k0, 2 * cut, int(cut * reach / 6)))
    kz, weights = np.concatenate([arc, line]), np.concatenate([arc_w, line_w])
    k_rho = k_rho_of(k0, kz)
    total = 0
    for order, slope in enumerate(hankel_slopes(k_rho * a, int(2 * cut * a))):
        for n in {order, -order}:
            for k in (kz, -kz):
                e_z, e_phi = one.spectrum(-n, -k)
                h_z, h_phi = surface_h(k0, a, n, k, k_rho, slope, *two.spectrum(n, k))
                window = np.exp(-(((k * k + (n / a) ** 2) / cut**2) ** 5))
                total += a * (window * (e_phi * h_z - e_z * h_phi)) @ weights
    return total


def far_field(aperture, frequency, theta, phi, n_max):
    k0, a = 2 * np.pi * frequency / c, aperture.radius
    n = np.arange(-n_max, n_max + 1)
    kz, k_rho = k0 * np.cos(theta), k0 * np.sin(theta)
    u, e_phi = aperture.spectrum(n, kz)
    v = e_phi - n * kz * u / (a * k_rho**2)
    phase = 1j**n * np.exp(1j * n * phi) / np.pi
    return np.array(
        [
            -1j / np.sin(theta) * phase @ (u / hankel2(n, k_rho * a)),
            phase @ (v / h2vp(n, k_rho * a)),
        ]
    )
