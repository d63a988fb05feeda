"""slotlib against the lecture's formulas typed plainly into SciPy, as ratios in one run."""

import tracemalloc
import warnings
from functools import partial
from statistics import median
from time import perf_counter

import numpy as np
from scipy.integrate import quad
from scipy.special import h2vp, hankel2e

import slotlib as sl
from slotlib.constants import ETA0
from tests.reference import K0, F

RANDOM = np.random.default_rng(0)


def fresh(radius=0.5, length=0.5, width=0.01):
    """Return a slot that this process has not seen, so that no cache can answer."""
    return sl.AxialSlot(*np.array([radius, length, width]) * RANDOM.uniform(0.99, 1, 3))


def plain_admittance(slot):
    """The lecture's normalised form, with orders up to 60 and kz up to 200 k0."""
    a, length, alpha = slot.radius, slot.length, slot.width / slot.radius

    def integrand(kz, n):
        k_rho = -1j * np.sqrt(kz**2 - 1 + 0j)
        x, u = k_rho * K0 * a, kz * K0 * length
        ratio = 2 * hankel2e(n, x) / (hankel2e(n - 1, x) - hankel2e(n + 1, x))
        shape = np.sinc(n * alpha / (2 * np.pi)) * np.cos(u / 2) / (np.pi**2 - u**2)
        return k_rho * ratio * shape**2

    with warnings.catch_warnings(action="ignore"):
        terms = [quad(integrand, 0, 200, (n,), limit=200, complex_func=True)[0] for n in range(61)]
    return -1j * K0 * a / ETA0 * (length / a) ** 2 * (4 * sum(terms) - 2 * terms[0])


def plain_far_field(slot, theta, phi):
    theta, phi = np.broadcast_arrays(theta, phi)
    kz, x = K0 * np.cos(theta), K0 * slot.radius * np.sin(theta)
    total = 0
    with np.errstate(all="ignore"):
        for n in range(125):  # the orders +-n together
            width = np.sinc(n * slot.width / slot.radius / (2 * np.pi))
            total += np.nan_to_num((2 if n else 1) * 1j**n * np.cos(n * phi) * width / h2vp(n, x))
        shape = np.cos(kz * slot.length / 2) / (np.pi**2 - (kz * slot.length) ** 2)
    return slot.length / (np.pi * slot.radius) * shape * total


def seconds(work):
    """The median time of as many runs as fit into a third of a second."""
    times = []
    while sum(times) < 0.33:
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return median(times)


def in_turn(first, second):
    """Time the two alternately, so that a machine whose speed drifts treats them alike."""
    times = np.array([(first(), second()) for _ in range(5)])
    return *np.median(times, axis=0), np.median(times[:, 0] / times[:, 1])


def megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def admittance(**sizes):
    return lambda: sl.aperture_admittance(fresh(**sizes), F)


def sweep(count):
    return lambda: sl.input_impedance(fresh(), np.linspace(0.5 * F, 1.5 * F, count), 0.25)


def directions(thetas=181, phis=361):
    return np.linspace(0, np.pi, thetas)[:, None], np.linspace(0, 2 * np.pi, phis)


def pattern(size=100, **counts):
    return lambda: sl.far_field(fresh(size / K0), F, *directions(**counts))


def array(rings, per_ring):
    def work():
        slot = fresh(radius=0.1 * max(per_ring, 5))
        places = [
            (2 * np.pi * i / per_ring, 0.6 * k) for i in range(per_ring) for k in range(rings)
        ]
        sizes = slot.radius, slot.length, slot.width
        return sl.admittance_matrix([sl.AxialSlot(*sizes, phi=p, z=z) for p, z in places], F)

    return work


def speed_rows():
    """Yield the name, a function that times the baseline, the work, and the least ratio wanted."""

    def plain():
        return seconds(lambda: plain_admittance(fresh()))

    def plain_pattern():
        return seconds(lambda: plain_far_field(fresh(100 / K0), *directions(thetas=19))) * 181 / 19

    side = np.linspace(-2, 2, 200)
    points = (side + 1j * side[:, None]).ravel()
    points = points[abs(points) >= 1.05 * 0.5]

    def near(where):
        return sl.near_field(fresh(), F, abs(where), np.angle(where), 0)

    def point_by_point():
        return seconds(lambda: [near(p) for p in RANDOM.choice(points, 200)]) / 200 * points.size

    yield "One Y_ap", plain, admittance(), 400
    yield "Z_in at 1001 frequencies", plain, sweep(1001), 15
    yield "Far field, 181 x 361", plain_pattern, pattern(), 30
    yield "Near field, 200 x 200", point_by_point, lambda: near(points), 100
    for rings, per_ring in (8, 8), (1, 64), (64, 1):
        name = f"Matrix, {rings} x {per_ring} slots"
        yield name, lambda: 100 * seconds(admittance()), array(rings, per_ring), 1


GROWTH = {
    "Y_ap: k0 a from 10 to 100": (admittance(radius=10 / K0), admittance(radius=100 / K0)),
    "Y_ap: k0 a from 100 to 1000": (admittance(radius=100 / K0), admittance(radius=1000 / K0)),
    "Y_ap: w from 0.01 to 0.001": (admittance(), admittance(width=0.001)),
    "Z_in: 1001 to 10001 frequencies": (sweep(1001), sweep(10001)),
    "Far field: k0 a from 100 to 1000": (pattern(), pattern(1000)),
    "Far field: 181 to 1801 thetas": (pattern(), pattern(thetas=1801)),
    "Far field: 361 to 3601 phis": (pattern(), pattern(phis=3601)),
}


def main():
    slot = sl.AxialSlot(0.5, 0.5, 0.01)
    error = abs(plain_admittance(slot) / sl.aperture_admittance(slot, F) - 1)
    print(f"The baseline's Y_ap is {error:.1%} off.\n")
    print("| Work | Baseline | slotlib | Ratio | Target | Memory |\n|---|---|---|---|---|---|")
    met = True
    for name, baseline, work, target in speed_rows():
        plain, time, ratio = in_turn(baseline, partial(seconds, work))
        met &= ratio >= target
        print(
            f"| {name} | {plain:.3g} s | {1e3 * time:.1f} ms | {ratio:.0f} "
            f"| {target} | {megabytes(work):.0f} MB |"
        )
    print("\n| Ten times more | Time grows | Memory grows | Memory |\n|---|---|---|---|")
    for name, (small, large) in GROWTH.items():
        time = in_turn(partial(seconds, large), partial(seconds, small))[-1]
        memory = megabytes(large)
        print(f"| {name} | {time:.1f} | {memory / megabytes(small):.1f} | {memory:.0f} MB |")
    time = seconds(lambda: sl.multimode_input_impedance(fresh(0.5, 0.6, 0.04), F, 0.25, 0.02))
    print(f"\nOne many-mode impedance takes {1e3 * time:.0f} ms.")
    return bool(met)
