"""Measure the diagnosis on written bugs and on generated ones: python -m tests.homework.rates"""

import argparse
import csv
import json
import sys
import time
import warnings
from collections import Counter, defaultdict
from itertools import cycle, islice
from pathlib import Path

import numpy as np

import slotlib as sl
from tests.homework import student

BUGS = Path(__file__).parents[1] / "data" / "bugs"
FACTORS = {"factor-of-two", "sign", "unit-prefix"}  # two of these make one constant factor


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


def rounded(value, digits=3):
    each = np.vectorize(lambda x: float(f"{x:.{digits}g}"))
    return each(np.real(value)) + 1j * each(np.imag(value))


def random_wrong(rng, right):
    """Each part of the right answer times its own factor of 0.2 to 5, which drifts along a curve.

    Such answers stay among the mistaken ones, so they are harder than those of any phase.
    """

    def factor():
        ends = np.log(5) * rng.uniform(-1, 1, 2)
        return np.exp(np.linspace(*ends, np.size(right))).reshape(np.shape(right))

    return np.real(right) * factor() + 1j * np.imag(right) * factor()


def measure(count, seed=0, random_each=4, log=lambda *_: None, quantities=student.POSSIBLE):
    """For each quantity, how often each outcome came about; and the verdicts' times."""
    rng = np.random.default_rng(seed)
    tallies, times = defaultdict(Counter), defaultdict(list)

    def check(quantity, value, givens, digits=3):
        start = time.process_time()
        with warnings.catch_warnings(action="ignore", category=sl.ModelWarning):
            verdict = sl.check(quantity, rounded(value, digits), **givens)
        outcome = "right" if verdict else "explained" if verdict.mistakes else "unexplained"
        times[outcome].append(time.process_time() - start)
        return verdict

    for index in range(count):
        g = geometry(rng, axial=index % 3 != 1)
        for quantity in quantities:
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
            as_one = pair <= FACTORS and "constant-factor" in verdict.mistakes
            tally["pairs named"] += as_one or pair <= set(verdict.mistakes)

            for digits in islice(cycle((3, 4, 5, 6)), random_each):
                verdict = check(quantity, random_wrong(rng, right), givens, digits)
                tally["random"] += not verdict.correct
                tally["invented"] += bool(verdict.mistakes)
                if verdict.mistakes:
                    log("invented", quantity, verdict.mistakes, verdict.reading, g)
    return tallies, times


def written_bugs(name):
    """The cases of a set in tests/data/bugs, each with the ids that are true of its bug."""
    with open(BUGS / "labels.csv", encoding="utf-8") as file:
        labels = {row["id"]: set(row["true_of_it"].split()) for row in csv.DictReader(file)}
    cases = json.loads((BUGS / f"{name}.json").read_text(encoding="utf-8"))
    return [case | {"true": labels[case["id"]] if case["bug"] else None} for case in cases]


def outcome(case):
    """What became of a case. A diagnosis is judged by the cause that it puts first."""
    values = np.array(case["real"]) + 1j * np.array(case["imag"] or 0)
    with warnings.catch_warnings(action="ignore", category=sl.ModelWarning):
        verdict = sl.check(case["quantity"], values.squeeze()[()], **case["givens"])
    if not case["bug"]:
        return "right" if verdict.correct else "rejected"
    if not verdict.mistakes:
        return "accepted" if verdict.correct else "unexplained"
    first = verdict.mistakes[: 2 if "Two mistakes together" in verdict.message else 1]
    return "explained" if case["true"].issuperset(first) else "misnamed"


def report_written(name):
    outcomes = defaultdict(list)
    for case in written_bugs(name):
        outcomes[outcome(case)].append(case["id"])
    for word in ("explained", "unexplained", "misnamed", "accepted", "right", "rejected"):
        listed = outcomes[word] if word not in ("explained", "right") else []
        print(f"{name} {word:12} {len(outcomes[word]):3}", *listed)
    return outcomes


def report_generated(count, seed, random_each):
    tallies, times = measure(count, seed, random_each)
    ratios = [("named", "mistaken"), ("pairs named", "pairs"), ("rejected", "right")]
    ratios += [("accepted", "mistaken"), ("invented", "random")]
    print(f"{'':20}", *(f"{part:>12}" for part, _ in ratios))
    for name, tally in [*tallies.items(), ("all", sum(tallies.values(), Counter()))]:
        print(f"{name:20}", *(f"{tally[part]}/{tally[whole]}".rjust(12) for part, whole in ratios))
    for word, taken in times.items():
        median, most = np.percentile(taken, [50, 95])
        print(f"{word}: median {median:.2f} processor seconds, 95 % within {most:.2f}")
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--geometries", type=int, default=2)
    parser.add_argument("--random", type=int, default=18, help="wrong answers to each problem")
    parser.add_argument("--seed", type=int, default=2)
    options = parser.parse_args()
    for name in ("set_a", "set_b", "set_c"):
        report_written(name)
    total = report_generated(options.geometries, options.seed, options.random)
    named, invented = total["named"] / total["mistaken"], total["invented"] / total["random"]
    if named < 0.95 or invented > 0.02 or total["rejected"] or total["accepted"]:
        sys.exit("a target is missed: 95 % named, 2 % invented, none rejected or accepted wrongly")
