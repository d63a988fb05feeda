"""Remake tests/data/reference/reciprocity.csv with treams, a public scattering code.

    pip install treams
    python -m tests.reference.reciprocity [--write]

A plane wave of polarisation e comes from (theta, phi) and sets up H on the bare cylinder. By
reciprocity the slot's far field is e . r E = (j k0 / 4 pi) times the integral of eta0 H . M over
the slot, with M = E x rho. Nothing here uses slotlib's spectra or potentials.
To add a row, give it its sizes and angles, leave its field empty and pass --write.
The exit status is 1 if a stored value was not reproduced.
"""

import argparse
import csv
import sys

import numpy as np
import treams

from tests.literal import gauss
from tests.reference import FOLDER, K0

TABLE = FOLDER / "reciprocity.csv"
GIVENS = "radius", "length", "width", "theta", "phi"
# treams has no perfect conductor. An impedance of 1e-9 reflects as one, to that precision.
METAL = treams.Material(epsilon=1e9, mu=1e-9)
SAME = 2e-8  # volts: both values are good to 1e-8


def surface_field(radius, toward, polarisation, points):
    """Return eta0 H at Cartesian `points` on the cylinder, lit from the direction `toward`."""
    wave = treams.plane_wave(
        -K0 * toward, polarisation.tolist(), k0=K0, material=1, poltype="helicity"
    )
    orders = int(K0 * radius + 6 * np.cbrt(K0 * radius)) + 15
    cylinder = treams.TMatrixC.cylinder([-K0 * toward[2]], orders, K0, radius, [METAL, 1])
    scattered = cylinder @ wave.expand(cylinder.basis)
    total = np.asarray(wave.hfield(points)) + np.asarray(scattered.hfield(points))
    return total.conj()  # treams has exp(-i omega t)


def magnetic_current(kind, radius, length, width):
    """Return Gauss points on the slot, and M dS at each."""
    along, along_weights = gauss([-length / 2, length / 2], 20)
    across, across_weights = gauss([-width / 2, width / 2], 6)
    strength = np.outer(across_weights, np.cos(np.pi * along / length) * along_weights) / width
    along, across = (grid.ravel() for grid in np.meshgrid(along, across))
    phi, z = (across / radius, along) if kind == "axial" else (along / radius, across)
    rho_hat = np.stack([np.cos(phi), np.sin(phi), 0 * phi], axis=-1)
    z_hat = np.array([0.0, 0.0, 1.0])
    field = np.cross(z_hat, rho_hat) if kind == "axial" else z_hat
    points = radius * rho_hat + np.outer(z, z_hat)
    return points, strength.reshape(-1, 1) * np.cross(field, rho_hat)


def far_field(kind, radius, length, width, theta, phi):
    """Return r E_theta and r E_phi, without exp(-j k0 r)."""
    toward = np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    phi_hat = np.array([-np.sin(phi), np.cos(phi), 0.0])
    points, current = magnetic_current(kind, radius, length, width)
    return [
        1j * K0 / (4 * np.pi) * np.sum(surface_field(radius, toward, unit, points) * current)
        for unit in (np.cross(phi_hat, toward), phi_hat)
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--write", action="store_true", help="store the new values")
    write = parser.parse_args().write
    rows = list(csv.DictReader(TABLE.read_text("utf-8").splitlines()))
    differences = []
    for row in rows:
        fields = far_field(row["kind"], *(float(row[name]) for name in GIVENS))
        for name, value in zip(("e_theta", "e_phi"), fields, strict=True):
            if row[f"{name}_re"]:
                stored = complex(float(row[f"{name}_re"]), float(row[f"{name}_im"]))
                differences.append(abs(value - stored))
            row |= {f"{name}_re": f"{value.real:.11g}", f"{name}_im": f"{value.imag:.11g}"}
    worst = np.max(differences, initial=0)
    print(f"{len(rows)} rows; the largest difference from the table is {worst:.1e} V")
    if write:
        with TABLE.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0], lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    return 0 if worst < SAME else 1


if __name__ == "__main__":
    sys.exit(main())
