import numpy as np
import pytest
from hypothesis import given

import slotlib as sl
from tests.literal import ETA
from tests.reference import K0, F, log_uniform, slots, table

pytestmark = pytest.mark.filterwarnings("error")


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
