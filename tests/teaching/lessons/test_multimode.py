"""What lesson 09 plots and quotes, and its closing rule on antennas that it has not seen."""

import ast
import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.constants import c
from scipy.integrate import quad
from scipy.optimize import brentq

import slotlib as sl
from slotlib.teaching.lessons import multimode as lesson
from tests.notebooks.course import FOLDER, cells

SLOT = sl.AxialSlot(radius=0.5, length=0.6, width=0.04)


def finite_elements():
    path = Path(__file__).parents[2] / "data" / "reference" / "full_wave.csv"
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    return {
        float(row["frequency_ratio"]): complex(float(row["re"]), float(row["im"]))
        for row in rows
        if row["quantity"] == "input_impedance"
    }


def test_the_notebook_quotes_the_finite_elements_rightly():
    code = "\n".join(c.source for c in cells(FOLDER / "09_beyond_the_circuit_model.ipynb", "code"))
    (line,) = [line for line in code.splitlines() if line.startswith("full_wave = ")]
    assert ast.literal_eval(line.removeprefix("full_wave = ")) == finite_elements()


def test_the_plotted_field_has_the_voltage_of_the_finite_elements_at_the_feed():
    axes = lesson.true_field(SLOT, c, 0.02, {"one": 0.25, "two": 0.4}).figure.axes[0]
    position, volts = axes.lines[0].get_data()
    on_strip = np.interp(np.linspace(-0.01, 0.01, 99) / 0.6, position, volts).mean()
    assert on_strip == pytest.approx(abs(finite_elements()[1.0]), rel=0.01)
    assert volts[[0, -1]] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("modes", "length"), [(1, 0.6), (41, 0.6), (61, 1.5)])
def test_the_panel_states_the_impedance_of_its_call(modes, length):
    panel = lesson.ManyModes()
    panel.image(modes=modes, length=length)
    impedance = sl.multimode_input_impedance(sl.AxialSlot(0.5, length, 0.04), c, 0.25, 0.02, modes)
    assert panel.spectrum.get_title() == f"M = {modes}: {lesson.ohms(impedance)}"


def test_the_offset_feed_is_an_average_over_the_strip():
    def by_quadrature(m, length, s, z0):
        return quad(lambda z: np.sin(m * np.pi * (z / length + 0.5)), z0 - s / 2, z0 + s / 2)[0] / s

    assert lesson.offset_feed(by_quadrature).correct


def test_the_circuits_own_match_is_not_good_enough():
    assert lesson.true_match((0.044746, 4 * 0.0001446)).correct is False


@pytest.mark.parametrize("seed", range(8))
def test_the_rule_holds_at_and_beside_the_resonance_of_a_new_antenna(seed):
    ranges = [0.2, 0.55, 0.01, 0.005], [2, 1, 0.04, 0.05]
    radius, length, width, strip = np.random.default_rng(seed).uniform(*ranges)
    slot = sl.AxialSlot(radius, length, width)
    quarter = np.pi / 2 / np.sqrt((2 * np.pi) ** 2 - (np.pi / length) ** 2)
    peak = brentq(lambda d: (1 / sl.input_impedance(slot, c, d)).imag, 0.01, quarter)
    depths = peak * np.array([0.95, 1, 1.05])
    circuit = sl.input_impedance(slot, c, depths, strip / 4)
    trusted = abs(circuit) > 5 * sl.probe_reactance(slot, c, strip / 4)
    true = sl.multimode_input_impedance(slot, c, depths[trusted], strip)
    assert trusted.any() and abs(circuit[trusted] / true - 1).max() < 0.1
