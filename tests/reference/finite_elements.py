"""Solve the finite-element rows of tests/data/reference again, and compare them with the tables.

    pip install ngsolve mkl
    python -m tests.reference.finite_elements [--write] [TABLE[:ROW] ...]

The tables are full_wave, fed_cavities and matched_antenna, and rows count from 1. A row takes from
half a minute to some minutes of one core, and some GB. To add one, give it its sizes, leave its
result empty and pass --write. The exit status is 1 if a stored value was not reproduced.
"""

import argparse
import csv
import sys
from time import process_time

from tests.reference import FOLDER, F

# For each table: the order of the elements, unless a column gives it, and the result's columns.
TABLES = {
    "full_wave": (3, ("re", "im")),
    "fed_cavities": (2, ("full_wave_re", "full_wave_im")),
    "matched_antenna": (None, ("re", "im")),
}
SAME = 1e-4  # the tables hold five or six digits


def solve(row, order):
    """Return a row's value, and the number of unknowns."""
    from tests.reference import slot_model as model  # so that --help needs no NGSolve

    def number(name, default=0):
        return float(row.get(name) or default)

    def in_wavelengths(*names):
        return [number(name) * number("frequency", F) / F for name in names]

    slot = model.Slot(*in_wavelengths("radius", "length", "width"))
    order, ratio = int(number("order", order)), number("frequency_ratio", 1)
    if row.get("quantity") == "aperture_admittance":
        return model.aperture_admittance(slot, row["kind"] == "axial", order, ratio)
    permittivity = number("permittivity", 1) * (1 - 1j * number("loss_tangent"))
    cavity = model.Cavity(*in_wavelengths("depth", "feed_width", "feed_offset"), permittivity)
    return model.input_impedance(slot, cavity, order, ratio)


def read(name):
    return list(csv.DictReader((FOLDER / f"{name}.csv").read_text("utf-8").splitlines()))


def store(name, index, value):
    rows = read(name)
    rows[index] |= zip(TABLES[name][1], (f"{value.real:.6g}", f"{value.imag:.6g}"), strict=True)
    with (FOLDER / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def remake(name, index, write):
    """Solve one row and print it. Return whether the table now agrees."""
    row, (order, columns), start = read(name)[index], TABLES[name], process_time()
    value, unknowns = solve(row, order)
    stored = complex(*(float(row[column] or "nan") for column in columns))
    change = abs(value - stored) / abs(value)
    print(
        f"{name}:{index + 1}  {value:.6g}, stored {stored:.6g}, apart by {change:.0e}; "
        f"{unknowns} unknowns, {process_time() - start:.0f} s",
        flush=True,
    )
    if write:
        store(name, index, value)
    return write or change <= SAME


def rows_of(choice):
    """Read TABLE or TABLE:ROW as a list of (table, index)."""
    name, _, row = choice.partition(":")
    if name not in TABLES:
        raise argparse.ArgumentTypeError(f"{name} is none of {', '.join(TABLES)}")
    count = len(read(name))
    chosen = [(name, index) for index in range(count) if row in ("", str(index + 1))]
    if not chosen:
        raise argparse.ArgumentTypeError(f"{name} has the rows 1 to {count}, and no row {row}")
    return chosen


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("rows", nargs="*", type=rows_of, metavar="TABLE[:ROW]")
    parser.add_argument("--write", action="store_true", help="store the new values")
    arguments = parser.parse_args()
    chosen = sum(arguments.rows or map(rows_of, TABLES), [])
    agreed = [remake(name, index, arguments.write) for name, index in chosen]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
