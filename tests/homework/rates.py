"""Measure the diagnosis on seeded random geometries: python -m tests.homework.rates [SEED]"""

import sys
import time
import warnings
from collections import Counter, defaultdict

import numpy as np

import slotlib as sl
from tests.homework import student


def geometry(rng, axial):
    wavelength = 10 ** rng.uniform(-2, 0.5)
    a, length = 10 ** rng.uniform(-0.7, 0.3), rng.uniform(0.35, 0.9)
    sizes = [a, length, rng.uniform(0.02, 0.08), rng.uniform(0.1, 0.6), rng.uniform(0.001, 0.01)]
    return student.Geometry(
        axial,
        student.c / wavelength,
        *(wavelength * size for size in sizes),
        phi_2=rng.uniform(0.15, 0.5) / a,
        z_2=wavelength * rng.uniform(0.15, 0.8),
        last_order=int(rng.integers(1, 2 * np.pi * a + 3)),
    )


def problem(rng, quantity, g):
    """The student's variables, and the givens for `check`. Half of the patterns are curves."""
    kind = sl.AxialSlot if g.axial else sl.CircumferentialSlot
    slot, curve = kind(g.a, g.L, g.w), quantity == "pattern_db" or rng.random() < 0.5
    variables = {}
    if quantity == "spectrum":
        n = np.arange(-10, 11) if curve else int(rng.integers(1, 10))
        variables = {"n": n, "kz": g.k0 * rng.uniform(0.1, 2)}
    elif quantity in ("e_theta", "e_phi", "pattern_db", "directivity"):
        phi = np.radians(np.arange(0, 181, 15) if curve else rng.integers(5, 120))
        variables = {"theta": rng.uniform(0.5, 1.5), "phi": phi}
    givens = {"slot": slot, "frequency": g.frequency, "depth": g.depth, **variables}
    if quantity == "probe_reactance":
        givens["probe_radius"] = g.probe
    if quantity == "mutual_admittance":
        givens |= {"slot_1": slot, "slot_2": kind(g.a, g.L, g.w, phi=g.phi_2, z=g.z_2)}
    return variables, givens


def three_digits(value):
    rounded = np.vectorize(lambda x: float(f"{x:.2e}"))
    return rounded(np.real(value)) + 1j * rounded(np.imag(value))


def random_wrong(rng, right):
    """Each part of the right answer times its own factor of 0.2 to 5, which drifts along a curve.

    Such answers stay among the mistaken ones, so they are harder than those of any phase.
    """

    def factor():
        ends = np.log(5) * rng.uniform(-1, 1, 2)
        return np.exp(np.linspace(*ends, np.size(right))).reshape(np.shape(right))

    return np.real(right) * factor() + 1j * np.imag(right) * factor()


def measure(count, seed=0, random_each=4, log=lambda *_: None):
    """For each quantity, how often each outcome came about; and every verdict's time."""
    rng = np.random.default_rng(seed)
    tallies, times = defaultdict(Counter), []

    def check(quantity, value, givens):
        start = time.perf_counter()
        with warnings.catch_warnings(action="ignore", category=sl.ModelWarning):
            verdict = sl.check(quantity, three_digits(value), **givens)
        times.append(time.perf_counter() - start)
        return verdict

    for index in range(count):
        g = geometry(rng, axial=index % 3 != 1)
        for quantity in student.POSSIBLE:
            if quantity == "e_theta" and g.axial:  # it is zero
                continue
            tally, (variables, givens) = tallies[quantity], problem(rng, quantity, g)
            right = student.answer(quantity, g, **variables)
            tally["right"] += 1
            tally["rejected"] += not check(quantity, right, givens).correct

            felt = []
            for id in student.possible(quantity, g):
                value = student.answer(quantity, g, [id], **variables)
                verdict = check(quantity, value, givens)
                if not verdict.correct:
                    felt.append(id)
                    tally["mistaken"] += 1
                    tally["named"] += id in verdict.mistakes[:2]
                    if id not in verdict.mistakes[:2]:
                        log("missed", quantity, id, verdict.mistakes, np.size(value), g)
                elif np.abs(value - right).max() > 0.02 * np.abs(right).max() + (
                    quantity == "pattern_db"
                ):
                    tally["accepted"] += 1
                    log("accepted", quantity, id, value, right)

            pair = set(rng.choice(felt, 2, replace=False).tolist())
            verdict = check(quantity, student.answer(quantity, g, pair, **variables), givens)
            tally["pairs"] += not verdict.correct
            tally["pairs named"] += pair <= set(verdict.mistakes)

            for _ in range(random_each):
                verdict = check(quantity, random_wrong(rng, right), givens)
                tally["random"] += not verdict.correct
                tally["invented"] += bool(verdict.mistakes)
                if verdict.mistakes:
                    log("invented", quantity, verdict.mistakes, verdict.reading, g)
    return tallies, np.array(times)


if __name__ == "__main__":
    tallies, times = measure(30, seed=int(sys.argv[1]) if sys.argv[1:] else 2, random_each=8)
    ratios = [("named", "mistaken"), ("pairs named", "pairs"), ("rejected", "right")]
    ratios += [("accepted", "mistaken"), ("invented", "random")]
    print(f"{'':20}", *(f"{part:>12}" for part, _ in ratios))
    for name, tally in [*tallies.items(), ("all", sum(tallies.values(), Counter()))]:
        print(f"{name:20}", *(f"{tally[part]}/{tally[whole]}".rjust(12) for part, whole in ratios))
    print(f"seconds a verdict: median {np.median(times):.3f}, longest {times.max():.3f}")
    named, invented = tally["named"] / tally["mistaken"], tally["invented"] / tally["random"]
    if named < 0.95 or invented > 0.02 or tally["rejected"] or tally["accepted"]:
        sys.exit("a target is missed: 95 % named, 2 % invented, none rejected or accepted wrongly")
