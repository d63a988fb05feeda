"""The reference tables, and slots drawn from the whole supported range."""

import csv
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from hypothesis import strategies as st

import slotlib as sl

FOLDER = Path(__file__).parents[1] / "data" / "reference"
F = 299_792_458.0  # a wavelength of 1 m
K0 = 2 * np.pi
KINDS = {"axial": sl.AxialSlot, "circumferential": sl.CircumferentialSlot}


def sinusoidal(length):
    return lambda s: np.sin(K0 * (length / 2 - abs(s))) / np.sin(K0 * length / 2)


def table(name):
    """Return a table's rows, each with its `slot` and with x_re and x_im joined into x."""
    text = (FOLDER / f"{name}.csv").read_text("utf-8")
    rows = []
    for cells in csv.DictReader(text.splitlines()):
        kind, quantity = KINDS[cells.pop("kind", "axial")], cells.pop("quantity", None)
        shape = cells.pop("shape", None)
        row = {key: float(value) if value else None for key, value in cells.items()}
        row |= {k[:-3]: complex(v, row[k[:-2] + "im"]) for k, v in row.items() if k[-3:] == "_re"}
        sizes = [row[name] for name in ("radius", "length", "width") if name in row]
        if shape:
            shape = sinusoidal(row["length"]) if shape == "sinusoidal" else shape
            slot = sl.ShapedSlot(*sizes, shape, row["tilt"])
        else:
            slot = kind(*sizes) if "length" in row else sl.RingSlot(*sizes)
        rows.append(SimpleNamespace(slot=slot, quantity=quantity, **row))
    return rows


def log_uniform(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda x: float(np.exp(x)))


@st.composite
def slots(draw, kinds=(sl.AxialSlot, sl.CircumferentialSlot), largest=1000):
    """Narrow slots from the whole range, at the frequency F."""
    kind = draw(st.sampled_from(kinds))
    radius = draw(log_uniform(0.0102, largest)) / K0
    circumference = 0.99 * 2 * np.pi * radius
    length = draw(log_uniform(0.01, 10 if kind is sl.AxialSlot else min(10, circumference)))
    width = draw(log_uniform(1e-4, min(0.24, length / 4.1, circumference)))
    return kind(radius, length, width)


def sphere_integral(function, theta_count=200, phi_count=128):
    """Integrate over all directions, with nodes that crowd toward the axis."""
    t, weights = np.polynomial.legendre.leggauss(theta_count)
    theta = np.pi / 2 * (1 + np.sin(np.pi / 2 * t))
    weights = weights * np.pi**2 / 4 * np.cos(np.pi / 2 * t) * np.sin(theta)
    phi = np.arange(phi_count) * 2 * np.pi / phi_count
    return 2 * np.pi * weights @ function(theta[:, None], phi).mean(axis=1)
