"""Print the measured tables of docs/validation.md.

    python -m tests.validation

The tests hold the same comparisons to a bound, on fewer slots. This gives the worst error found.
"""

import warnings
from dataclasses import replace

import numpy as np
from tqdm import tqdm

import slotlib as sl
from tests import literal
from tests.reference import K0, KINDS, F, table
from tests.refinement import refined

SLOTS = 300
LITERAL_SLOTS = 30
PROBE = 0.005  # the probe's radius in fed_cavities.csv


def error(value, expected, scale=None):
    """The largest difference, over `scale` or else the largest expected value."""
    difference = np.max(np.abs(np.subtract(value, expected)))
    return difference / (np.max(np.abs(expected)) if scale is None else scale)


def far_field_error(row):
    return error(sl.far_field(row.slot, F, row.theta, row.phi), [row.e_theta, row.e_phi])


def near_field_error(row):
    names = "e_rho", "e_phi", "e_z", "h_rho", "h_phi", "h_z"
    in_volts = np.repeat([1, literal.ETA], 3)
    field = np.ravel(sl.near_field(row.slot, F, row.rho, row.phi, row.z))
    return error(in_volts * field, in_volts * [getattr(row, name) for name in names])


def coupling_error(row):
    moved = replace(row.slot, phi=row.delta_phi, z=row.delta_z)
    own = abs(sl.aperture_admittance(row.slot, F))
    return error(sl.mutual_admittance(row.slot, moved, F), row.y, own)


def fed(model, row, feed):
    cavity = {"permittivity": row.permittivity, "feed_offset": row.feed_offset}
    return model(row.slot, F, row.depth, feed, **cavity)


# What is compared, the table, and a row's error.
AGAINST_TABLES = [
    ("$Y_{ap}$", "admittance", lambda row: error(sl.aperture_admittance(row.slot, F), row.y)),
    (
        "$G$ by itself",
        "admittance",
        lambda row: error(sl.aperture_admittance(row.slot, F).real, row.y.real),
    ),
    ("Far field", "far_field", far_field_error),
    (
        r"Near field, of the largest of $\mathbf E$ and $\eta_0 \mathbf H$",
        "near_field",
        near_field_error,
    ),
    ("$Y_{12}$, of the self admittance", "mutual_admittance", coupling_error),
    (
        "$Z_{in}$: above, at and below cutoff",
        "input_impedance",
        lambda row: error(sl.input_impedance(row.slot, F, row.depth, row.probe_radius), row.z),
    ),
    (
        "$Z_{in}$: filled, and fed off centre",
        "fed_cavities",
        lambda row: error(fed(sl.input_impedance, row, PROBE), row.circuit),
    ),
    (
        "The same with many modes, where the table is good to 1e-3",
        "fed_cavities",
        lambda row: error(fed(sl.multimode_input_impedance, row, row.feed_width), row.many_modes),
    ),
    ("Far field of shaped and tilted slots", "shaped_slots", far_field_error),
    (
        "Their conductance",
        "shaped_slots",
        lambda row: error(sl.aperture_conductance(row.slot, F), row.conductance),
    ),
    (
        "Admittance of a ring",
        "ring_slots",
        lambda row: error(sl.aperture_admittance(row.slot, F), row.admittance),
    ),
    (
        "Admittance of an endless slot",
        "admittance_per_length",
        lambda row: error(sl.admittance_per_length(row.radius, row.width, F), row.re + 1j * row.im),
    ),
]


def against_tables():
    yield "Quantity", "Rows", "Error"
    for name, source, measure in AGAINST_TABLES:
        errors = [measure(row) for row in table(source)]
        yield name, len(errors), f"{np.max(errors):.0e}"


def percent_range(errors):
    return f"{100 * np.min(errors):.2g} to {100 * np.max(errors):.2g} %"


def against_other_methods():
    yield "Quantity", "Against", "Rows", "Error"
    rows = table("reciprocity")
    worst = np.max(
        [error(sl.far_field(r.slot, F, r.theta, r.phi), [r.e_theta, r.e_phi], 1) for r in rows]
    )
    yield "Far field, for $V_0$ = 1 V", "Reciprocity", len(rows), f"{worst:.0e} V"

    rows = [row for row in table("full_wave") if not row.depth]
    worst = np.max([error(sl.aperture_admittance(r.slot, F), r.re + 1j * r.im) for r in rows])
    verdict = "within their 0.05 %" if worst < 5e-4 else f"{100 * worst:.2g} %"
    yield "$Y_{ap}$", "Finite elements", len(rows), verdict

    rows = [row for row in table("full_wave") if row.depth]
    for name, model, feed_share in [
        ("the circuit", sl.input_impedance, None),
        ("the circuit with $X_{probe}$", sl.input_impedance, 1 / 4),
        ("many modes", sl.multimode_input_impedance, 1),
    ]:
        errors = []
        for row in rows:
            feed = feed_share and feed_share * row.feed_width
            value = model(row.slot, F * row.frequency_ratio, row.depth, feed)
            errors.append(error(value, row.re + 1j * row.im))
        yield f"$Z_{{in}}$, {name}", "Finite elements", len(rows), percent_range(errors)

    rows = table("fed_cavities")
    errors = [error(fed(sl.multimode_input_impedance, r, r.feed_width), r.full_wave) for r in rows]
    name = "$Z_{in}$, many modes, filled or fed off centre"
    yield name, "Finite elements of second order", len(rows), percent_range(errors)


def log_uniform(random, low, high):
    return np.exp(random.uniform(np.log(low), np.log(high)))


def draw_slot(random, radius):
    """A slot of either kind and any supported size, wide ones included."""
    kind = list(KINDS.values())[random.integers(2)]
    around = min(10, 0.99 * 2 * np.pi * radius)
    longest, widest = (10, around) if kind is sl.AxialSlot else (around, 10)
    length = log_uniform(random, 0.01, longest)
    return kind(radius, length, log_uniform(random, 1e-4, min(widest, length)))


def draw_radius(random, largest=1000):
    return log_uniform(random, 0.0102, largest) / K0


def height(slot):
    return slot.length if isinstance(slot, sl.AxialSlot) else slot.width


def literal_errors(random):
    slot = draw_slot(random, draw_radius(random))
    while slot.radius > 30 * slot.width:
        slot = draw_slot(random, draw_radius(random))
    value, expected = sl.aperture_admittance(slot, F), literal.admittance(slot, F)
    return error(value, expected), error(value.real, expected.real)


def refinement_errors(random):
    slot = draw_slot(random, draw_radius(random))
    value = sl.aperture_admittance(slot, F)
    with refined():
        better = sl.aperture_admittance(slot, F)
    return error(value, better), error(value.real, better.real)


def pair_errors(random):
    """Two slots of any kinds and sizes, one above the other, from 1e-7 wavelengths apart."""
    radius = draw_radius(random)
    one, two = draw_slot(random, radius), draw_slot(random, radius)
    z = (height(one) + height(two)) / 2 + log_uniform(random, 1e-7, 1)
    two = replace(two, z=z, phi=random.uniform(-1, 1) * one.width / radius)
    matrix = sl.admittance_matrix([one, two], F)
    with refined():
        better = sl.admittance_matrix([one, two], F)
    return (error(matrix[0, 1], better[0, 1], abs(better.diagonal()).min()),)


def over_the_range():
    yield "Comparison", "Cases", "Error"
    for name, count, measure in [
        (
            r"$Y_{ap}$ and $G$ against the literal formula, for $a/w \le 30$",
            LITERAL_SLOTS,
            literal_errors,
        ),
        ("$Y_{ap}$ and $G$ against refined rules", SLOTS, refinement_errors),
        ("$Y_{12}$ against refined rules, of the smaller self admittance", SLOTS, pair_errors),
    ]:
        random = np.random.default_rng(0)
        errors = [measure(random) for _ in tqdm(range(count), leave=False, disable=None)]
        yield name, count, " and ".join(f"{worst:.0e}" for worst in np.max(errors, axis=0))


def main():
    warnings.simplefilter("ignore", sl.ModelWarning)  # wide slots are drawn on purpose
    for rows in against_tables(), against_other_methods(), over_the_range():
        heading = next(rows)
        print("\n| " + " | ".join(heading) + " |\n" + "|---" * len(heading) + "|")
        for row in rows:
            print("| " + " | ".join(map(str, row)) + " |", flush=True)


if __name__ == "__main__":
    main()
