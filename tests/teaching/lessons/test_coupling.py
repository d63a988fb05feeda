"""What lesson 08 plots, against values that were found in another way."""

import numpy as np
import pytest
from scipy.special import h2vp

import slotlib as sl
from slotlib.constants import C0
from slotlib.teaching.lessons import coupling as lesson


def literal_ripple(count, k0a):
    """The ripple in dB, from the lecture's series with every count-th order."""
    n, phi = count * np.arange(-(60 // count), 60 // count + 1)[:, None], np.linspace(0, np.pi, 721)
    terms = 1j**n * np.exp(1j * n * phi / count) * np.sinc(n * 0.01 / k0a) / h2vp(n, k0a)
    return np.ptp(20 * np.log10(abs(terms.sum(axis=0))))


@pytest.mark.parametrize(("count", "k0a"), [(4, 5), (9, 5), (25, 20), (1, 1)])
def test_the_ring_ripples_as_the_series_says(count, k0a):
    panel = lesson.Ring()
    panel.image(count=count, k0a=k0a)
    level = panel.cut.lines[0].get_ydata()
    assert np.ptp(level) == pytest.approx(literal_ripple(count, k0a), abs=0.02)
    bars = panel.orders.collections[0].get_segments()
    assert bars[3][1, 1] == pytest.approx(20 * np.log10(abs(h2vp(0, k0a) / h2vp(3, k0a))), abs=0.02)


@pytest.mark.parametrize("k0a", [1, 5, 11.5, 20])
@pytest.mark.parametrize("ripple", [1, 0.1])
def test_enough_slots_is_one_more_than_the_last_that_fails(k0a, ripple):
    last = max(count for count in range(1, 40) if literal_ripple(count, k0a) > ripple)
    assert lesson.enough_slots(k0a, ripple) == last + 1


def test_coupling_follows_the_reference_and_the_inverse_square():
    around, along = lesson.decay(1.0, lambda across, along: 1e-3).figure.axes
    axial, circumferential = (np.interp(0.7, *line.get_data()) for line in around.lines[:2])
    assert [axial, circumferential] == pytest.approx([0.22756, 0.08975], 0.02)
    z, end_to_end = along.lines[0].get_data()
    assert np.polyfit(np.log(z[3:]), np.log(end_to_end[3:]), 1)[0] == pytest.approx(-2, abs=0.1)


@pytest.mark.parametrize("name", ["axial", "circumferential"])
def test_the_scan_shows_the_whole_array(name):
    """The panel multiplies one pattern by the array factor; here every slot is an aperture."""
    panel = lesson.Scan()
    panel.image(beam=50, spacing=0.7, kind=name)
    kind = sl.AxialSlot if name == "axial" else sl.CircumferentialSlot
    heights = 0.7 * np.arange(-7, 8)
    voltages = np.exp(-2j * np.pi * heights * np.cos(np.radians(50)))
    array = sl.SlotArray(
        kind(0.25, 0.5, 0.05, v, z=z) for v, z in zip(voltages, heights, strict=True)
    )
    degrees, gain = panel.pattern.lines[0].get_data()
    expected = sl.directivity(array, C0, np.radians(degrees), 0)
    np.testing.assert_allclose(10 ** (gain / 10), expected, rtol=1e-6, atol=1e-9)

    middle, current = array.slots[7], sl.aperture_admittance(array.slots[7], C0)
    others = [slot for slot in array.slots if slot is not middle]
    current += sum(slot.voltage * sl.mutual_admittance(middle, slot, C0) for slot in others)
    resistance, reactance = (line.get_ydata()[0] for line in panel.impedance.lines[1::2])
    assert 1e3 * complex(resistance, reactance) == pytest.approx(1 / current, 1e-6)


def test_only_the_fewest_slots_suit_the_mast():
    fewest = next(count for count in range(1, 30) if literal_ripple(count, 7.7022) <= 0.5)
    assert [count for count in range(1, 20) if lesson.round_mast(count).correct] == [fewest]


@pytest.mark.parametrize("volts", [10, 100])
def test_equal_voltages_make_too_weak_a_beam_or_too_much_power(volts):
    assert lesson.curved_beam([volts] * 5).correct is False
