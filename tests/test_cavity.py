import numpy as np
import pytest
from hypothesis import given

import slotlib as sl
from tests.literal import ETA
from tests.reference import K0, F, log_uniform, slots, table

pytestmark = pytest.mark.filterwarnings("error", "ignore:deep cavity")


@pytest.mark.parametrize("row", table("input_impedance"))
def test_reference_table(row):
    impedance = sl.input_impedance(row.slot, F, row.depth, row.probe_radius)
    assert impedance == pytest.approx(row.z, rel=1e-9)


@pytest.mark.parametrize("nudge", [0, 2e-16, -2e-16, 1e-12, -1e-12])
def test_the_stub_passes_smoothly_through_cutoff(nudge):
    stub = sl.stub_admittance(sl.AxialSlot(0.5, 0.5, 0.04), F * (1 + nudge), 0.25)
    assert stub == pytest.approx(-0.5j / (2 * 0.04 * K0 * ETA * 0.25), rel=1e-10)


def test_the_line_above_at_and_below_cutoff():
    above, at, below = sl.line_impedance(sl.AxialSlot(0.5, 0.5, 0.04), [1.25 * F, F, 0.8 * F])
    assert above == pytest.approx(0.16 * ETA / 0.6)
    assert at == np.inf
    assert below == pytest.approx(0.16j * ETA / 0.75)


@given(slots(), log_uniform(1e-6, 1e6))
def test_the_stub_is_a_lossless_shorted_line(slot, depth):
    stub = sl.stub_admittance(slot, F, depth)
    assert stub.real == 0
    assert np.isfinite(stub)
    beta = -1j * np.sqrt((np.pi / slot.length) ** 2 - K0**2 + 0j)
    if abs(beta * depth) < 100 and abs(beta) > 0.1:
        assert stub == pytest.approx(-1j / sl.line_impedance(slot, F) / np.tan(beta * depth))


def test_a_sweep_through_resonance_keeps_eight_digits():
    slot, frequencies = sl.AxialSlot(0.5, 0.5, 0.01), np.linspace(0.5 * F, 1.5 * F, 1001)
    swept = sl.input_impedance(slot, frequencies, 0.4)
    for i in [*range(0, 1001, 125), swept.real.argmax()]:
        assert swept[i] == pytest.approx(sl.input_impedance(slot, frequencies[i], 0.4), rel=1e-8)


def test_a_probe_must_fit():
    with pytest.raises(ValueError, match="probe_radius.*fit"):
        sl.probe_reactance(sl.AxialSlot(0.5, 0.5, 0.04), F, 1.0)


@pytest.mark.parametrize("row", table("fed_cavities"))
def test_filled_cavities_and_offset_feeds(row):
    cavity = {"permittivity": row.permittivity, "feed_offset": row.feed_offset}
    impedance = sl.input_impedance(row.slot, F, row.depth, 0.005, **cavity)
    assert impedance == pytest.approx(row.circuit, rel=1e-9)


@given(log_uniform(1, 12), log_uniform(1e-5, 1), log_uniform(0.01, 2), log_uniform(0.2, 1))
def test_a_lossy_stub_takes_the_power_that_its_filling_dissipates(eps, tangent, depth, length):
    slot, permittivity = sl.AxialSlot(0.5, length, 0.02), eps * (1 - 1j * tangent)
    beta = np.sqrt(permittivity * K0**2 - (np.pi / length) ** 2)
    nodes, weights = np.polynomial.legendre.leggauss(100)
    field = np.sin(beta * depth * (nodes + 1) / 2) / np.sin(beta * depth) / slot.width
    volume_integral = slot.width * length / 2 * depth / 2 * (weights @ abs(field) ** 2)
    stub = sl.stub_admittance(slot, F, depth, permittivity=permittivity)
    assert stub.real == pytest.approx(K0 / ETA * eps * tangent * volume_integral, rel=1e-7)


@pytest.mark.parametrize(
    ("cavity", "words"),
    [
        ({"feed_offset": -0.25}, "feed_offset must be inside the slot"),
        ({"permittivity": 2.1 + 0.01j}, "permittivity must be without gain"),
        ({"permittivity": 1.9e-11}, "permittivity must be relative"),
    ],
)
def test_an_impossible_cavity_is_refused(cavity, words):
    with pytest.raises(ValueError, match=words):
        sl.input_impedance(sl.AxialSlot(0.5, 0.5, 0.04), F, 0.2, **cavity)


def test_a_depth_in_millimetres_is_doubted():
    with pytest.warns(sl.ModelWarning, match="deep cavity.*millimetres"):
        sl.input_impedance(sl.AxialSlot(0.05, 0.06, 0.004), 2.45e9, depth=42)
