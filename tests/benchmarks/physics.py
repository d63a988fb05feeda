"""slotlib against the lecture's formulas in well-vectorised NumPy, as ratios in one run."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import median
from time import process_time
from typing import NamedTuple

import numpy as np

import slotlib as sl
from tests import literal
from tests.benchmarks import plain
from tests.reference import K0, F, table

RANDOM = np.random.default_rng(0)
SMALL, LARGE = (0.5, 0.5, 0.01), (100 / K0, 0.5, 0.01)  # a, L and w, in wavelengths
BACKED = (0.5, 0.6, 0.04)
ROUNDS, SECONDS_A_ROUND = 7, 0.2
BAND = np.linspace(0.5 * F, 1.5 * F, 1001)


def fresh(sizes):
    """Return sizes that this process has not seen, so that no cache can answer."""
    return (np.array(sizes) * RANDOM.uniform(0.99, 1, 3)).tolist()


def directions(thetas=181, phis=361):
    return np.linspace(0, np.pi, thetas)[:, None], np.linspace(0, 2 * np.pi, phis)


def admittance(sizes, frequency=F):
    return sl.aperture_admittance(sl.AxialSlot(*sizes), frequency)


def far_field(sizes, **counts):
    return sl.far_field(sl.AxialSlot(*sizes), F, *directions(**counts)).e_phi


def impedances(sizes, count):
    return sl.input_impedance(sl.AxialSlot(*sizes), np.linspace(BAND[0], BAND[-1], count), 0.25)


def many_modes(sizes, frequency=F, **cavity):
    return sl.multimode_input_impedance(sl.AxialSlot(*sizes), frequency, 0.25, 0.02, **cavity)


def near_field_map(sizes):
    side = np.linspace(-2, 2, 200)
    points = (side + 1j * side[:, None]).ravel()
    points = points[abs(points) >= 1.05 * sizes[0]]
    return sl.near_field(sl.AxialSlot(*sizes), F, abs(points), np.angle(points), 0)


def matrix(sizes, rings, per_ring):
    angles, heights = 2 * np.pi * np.arange(per_ring) / per_ring, 0.6 * np.arange(rings)
    slots = [sl.AxialSlot(*sizes, phi=phi, z=z) for phi in angles for z in heights]
    return sl.admittance_matrix(slots, F)


def admittance_error(work):
    """Against the reference table."""
    (row,) = (row for row in table("admittance") if row.slot == sl.AxialSlot(*SMALL))
    return abs(work(SMALL) / row.y - 1)


def sweep_error(work):
    """At the middle of the band, which the reference table holds."""
    return admittance_error(lambda sizes: work(sizes)[BAND.size // 2])


def far_field_error(work):
    """Against the literal sum at broadside, as a share of the peak."""
    field, phi = work(LARGE)[90, ::10], directions()[1][::10]
    exact = np.array(
        [literal.far_field(sl.AxialSlot(*LARGE), F, np.pi / 2, p, 180)[1] for p in phi]
    )
    return abs(field - exact).max() / abs(exact).max()


class Race(NamedTuple):
    name: str
    sizes: tuple
    baseline: Callable
    work: Callable
    error: Callable
    least_ratio: float = 0  # below which the benchmark fails
    rounds: int = ROUNDS


RACES = [
    Race("One Y_ap", SMALL, lambda s: plain.admittance(*s, F), admittance, admittance_error, 1),
    Race(
        "Y_ap at 1001 frequencies",
        SMALL,
        lambda s: [plain.admittance(*s, f) for f in BAND],
        partial(admittance, frequency=BAND),
        sweep_error,
        rounds=3,
    ),
    Race(
        "Far field, 181 x 361",
        LARGE,
        lambda s: plain.far_field(*s, F, *directions()),
        far_field,
        far_field_error,
        12,
    ),
    Race(
        "One Y_ap, against scalar quad",
        SMALL,
        lambda s: plain.admittance_by_quad(*s, F),
        admittance,
        admittance_error,
        rounds=3,
    ),
]

# Plain code has no fair counterpart of these.
ALONE = {
    "Near field, 200 x 200": (near_field_map, SMALL),
    "Matrix, 8 x 8 slots": (partial(matrix, rings=8, per_ring=8), (0.8, 0.5, 0.01)),
    "Matrix, 1 x 64 slots": (partial(matrix, rings=1, per_ring=64), (6.4, 0.5, 0.01)),
    "Matrix, 64 x 1 slots": (partial(matrix, rings=64, per_ring=1), SMALL),
    "One many-mode impedance": (many_modes, BACKED),
}

# Many modes at 201 frequencies, against one: the band's ends over F, and the cavity.
FILLED = {"permittivity": 2.1, "feed_offset": 0.2}
SWEEPS = {
    "±10 %, empty, fed at the centre": ((0.9, 1.1), {}),
    "±10 %, filled, fed off the centre": ((0.9, 1.1), FILLED),
    "3:1, filled, fed off the centre": ((0.5, 1.5), FILLED),
}
MOST_SINGLES = 20

K0_A = {size: (size / K0, 0.5, 0.01) for size in (10, 100, 1000)}
GROWTH = {
    "Y_ap: k0 a from 10 to 100": [(admittance, K0_A[10]), (admittance, K0_A[100])],
    "Y_ap: k0 a from 100 to 1000": [(admittance, K0_A[100]), (admittance, K0_A[1000])],
    "Y_ap: w from 0.01 to 0.001": [(admittance, SMALL), (admittance, (0.5, 0.5, 0.001))],
    "Z_in: 1001 to 10001 frequencies": [
        (partial(impedances, count=count), SMALL) for count in (1001, 10001)
    ],
    "Far field: k0 a from 100 to 1000": [(far_field, LARGE), (far_field, K0_A[1000])],
    "Far field: 181 to 1801 thetas": [(far_field, LARGE), (partial(far_field, thetas=1801), LARGE)],
    "Far field: 361 to 3601 phis": [(far_field, LARGE), (partial(far_field, phis=3601), LARGE)],
}


def seconds(work, sizes):
    """The median processor time of the calls in one round."""
    calls, times = 1, []
    while sum(times) * calls < SECONDS_A_ROUND:
        batch, start = [fresh(sizes) for _ in range(calls)], process_time()
        for each in batch:
            work(each)
        if elapsed := process_time() - start:
            times.append(elapsed / calls)
        else:  # a coarse clock, as on Windows
            calls, times = 8 * calls, []
    return median(times)


def in_turn(first, second, rounds=ROUNDS):
    """Time the two alternately, so that a machine whose speed drifts treats them alike."""
    times = np.array([(seconds(*first), seconds(*second)) for _ in range(rounds)])
    return *np.median(times, axis=0), np.median(times[:, 0] / times[:, 1])


def megabytes(work, sizes):
    tracemalloc.start()
    work(fresh(sizes))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def row(*cells):
    print("|", " | ".join(cells), "|")


def heading(*names):
    row(*names)
    print("|---" * len(names) + "|")


def two_digits(number):
    return f"{float(f'{number:.2g}'):g}"


def milliseconds(time):
    return f"{two_digits(1e3 * time)} ms"


def main():
    met = True
    heading("Work", "Baseline", "Its error", "slotlib", "Its error", "Times faster", "Memory")
    for name, sizes, baseline, work, error, least_ratio, rounds in RACES:
        slow, fast, ratio = in_turn((baseline, sizes), (work, sizes), rounds)
        met &= ratio >= least_ratio
        sides = (
            milliseconds(slow),
            f"{error(baseline):.1e}",
            milliseconds(fast),
            f"{error(work):.1e}",
        )
        row(name, *sides, two_digits(ratio), f"{megabytes(work, sizes):.0f} MB")
    print()
    heading("Work", "Time", "Memory")
    for name, job in ALONE.items():
        row(name, milliseconds(seconds(*job)), f"{megabytes(*job):.0f} MB")
    print()
    heading("Many modes, 201 frequencies", "Time", "In single frequencies", "Memory")
    for name, (ends, cavity) in SWEEPS.items():
        single = partial(many_modes, **cavity)
        swept = partial(single, frequency=F * np.linspace(*ends, 201))
        time, _, ratio = in_turn((swept, BACKED), (single, BACKED), rounds=3)
        met &= ratio <= MOST_SINGLES
        row(name, milliseconds(time), two_digits(ratio), f"{megabytes(swept, BACKED):.0f} MB")
    print()
    heading("Ten times more", "Time grows", "Memory grows", "Memory")
    for name, (small, large) in GROWTH.items():
        time, memory = in_turn(large, small, rounds=3)[-1], megabytes(*large)
        row(name, f"{time:.1f}", f"{memory / megabytes(*small):.1f}", f"{memory:.0f} MB")
    return bool(met)
