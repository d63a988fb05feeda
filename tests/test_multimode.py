import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slotlib as sl
from slotlib.multimode import _exterior_matrices, multimode_field
from slotlib.reaction import admittances
from tests.literal import ETA
from tests.reference import K0, KINDS, F, table

SLOT = sl.AxialSlot(0.5, 0.6, 0.04)
each_kind = pytest.mark.parametrize("slot", [kind(0.5, 0.6, 0.04) for kind in KINDS.values()])


@pytest.mark.parametrize("row", [row for row in table("full_wave") if row.depth])
def test_finite_elements(row):
    z = sl.multimode_input_impedance(row.slot, F * row.frequency_ratio, row.depth, row.feed_width)
    assert z == pytest.approx(row.re + 1j * row.im, rel=0.011)


@each_kind
def test_one_mode_and_a_thin_feed_are_the_circuit(slot):
    z = sl.multimode_input_impedance(slot, F, 0.25, 1e-7, modes=1)
    assert z == pytest.approx(sl.input_impedance(slot, F, 0.25), rel=1e-9)


@each_kind
@pytest.mark.parametrize(("depth", "feed"), [(0.25, 0.04), (0.41, 0.05), (0.01, 0.5)])
def test_the_automatic_choice_agrees_with_very_many_modes(slot, depth, feed):
    many = sl.multimode_input_impedance(slot, F, depth, feed, modes=401)
    assert sl.multimode_input_impedance(slot, F, depth, feed) == pytest.approx(many, rel=2e-3)


@each_kind
def test_a_thinner_feed_adds_the_logarithm_of_a_wire(slot):
    # The cavity holds half of the space around the wire's field, and the outside the other half.
    thin, thinner = sl.multimode_input_impedance(slot, F, 0.25, [1e-6, 1e-7])
    assert thinner - thin == pytest.approx(1j * ETA * 0.04 * np.log(10), rel=1e-3)


@each_kind
def test_divided_differences_equal_the_direct_integrals(slot):
    for m in np.arange(1, 16, 2), np.arange(2, 17, 2):
        first, second = np.indices((8, 8)).reshape(2, -1)
        direct = admittances([slot] * 8, first, second, np.array([K0]), m.tolist()).reshape(8, 8)
        (matrix,) = _exterior_matrices(slot, np.array([K0]), m)
        np.testing.assert_allclose(matrix, direct, atol=1e-8 * abs(direct).max())


@pytest.mark.parametrize("row", table("fed_cavities"))
def test_filled_cavities_and_offset_feeds(row):
    cavity = {"permittivity": row.permittivity, "feed_offset": row.feed_offset}
    z = sl.multimode_input_impedance(row.slot, F, row.depth, row.feed_width, **cavity)
    assert z == pytest.approx(row.many_modes, rel=1e-3)


@each_kind
def test_one_mode_is_the_circuit_in_a_lossy_cavity_fed_off_centre(slot):
    cavity = {"permittivity": 2.1 - 0.05j, "feed_offset": 0.17}
    z = sl.multimode_input_impedance(slot, F, 0.25, 1e-7, modes=1, **cavity)
    assert z == pytest.approx(sl.input_impedance(slot, F, 0.25, **cavity), rel=1e-9)


@each_kind
def test_the_modes_beyond_are_right_wherever_the_feed_is(slot):
    # The last strip touches the end wall.
    cavity = {"permittivity": 4.4 - 0.09j, "feed_offset": [0, 0.004, 0.15, -0.25, 0.27]}
    many = sl.multimode_input_impedance(slot, F, 0.2, 0.06, modes=240, **cavity)
    assert sl.multimode_input_impedance(slot, F, 0.2, 0.06, **cavity) == pytest.approx(many, 3e-3)


@settings(max_examples=10)
@given(st.floats(1, 10), st.floats(0, 0.5), st.floats(0, 0.25), st.floats(0.01, 0.9))
def test_the_antenna_is_passive_and_alike_from_both_ends(eps, tangent, offset, depth):
    cavity = {"permittivity": eps * (1 - 1j * tangent), "feed_offset": [offset, -offset]}
    upper, lower = sl.multimode_input_impedance(SLOT, F, depth, 0.02, **cavity)
    assert upper.real > 0 and upper == pytest.approx(lower, rel=1e-12)


@each_kind
def test_a_sweep_equals_its_single_frequencies(slot):
    frequencies = np.linspace(0.9 * F, 1.2 * F, 121)  # a second mode begins to travel on the way
    cavity = {"depth": 0.25, "feed_width": 0.02, "permittivity": 2.1 - 0.01j, "feed_offset": 0.2}
    swept = sl.multimode_input_impedance(slot, frequencies, **cavity)
    for i in 7, 61, 118:
        single = sl.multimode_input_impedance(slot, frequencies[i], **cavity)
        assert swept[i] == pytest.approx(single, rel=1e-7)


def test_every_argument_broadcasts():
    widths, fillings, offsets = [0.02, 0.03], [1, 2.1], [0, 0.1]
    grid = np.ix_(widths, fillings, offsets)
    table = sl.multimode_input_impedance(
        SLOT, F, 0.25, grid[0], permittivity=grid[1], feed_offset=grid[2]
    )
    for i, j, k in np.ndindex(2, 2, 2):
        cavity = {"permittivity": fillings[j], "feed_offset": offsets[k]}
        single = sl.multimode_input_impedance(SLOT, F, 0.25, widths[i], **cavity)
        assert table[i, j, k] == pytest.approx(single, rel=1e-10)
    assert sl.multimode_input_impedance(SLOT, [], 0.25, 0.02).shape == (0,)


@pytest.mark.parametrize("cavity", [{}, {"permittivity": 2.1, "feed_offset": -0.17}])
def test_the_field_radiates_the_power_that_the_feed_delivers(cavity):
    phi, z = [-0.04, 0.04], np.linspace(-0.3, 0.3, 1201)
    field = multimode_field(SLOT, F, 0.25, 0.02, z, modes=41, **cavity)
    power = sl.radiated_power(sl.SampledAperture(0.5, phi, z, 0, [field, field]), F)
    impedance = sl.multimode_input_impedance(SLOT, F, 0.25, 0.02, modes=41, **cavity)
    assert power == pytest.approx(impedance.real / 2, rel=2e-5)
    strip = cavity.get("feed_offset", 0) + np.linspace(-0.00995, 0.00995, 200)
    on_strip = multimode_field(SLOT, F, 0.25, 0.02, strip, modes=41, **cavity)
    assert 0.04 * on_strip.mean() == pytest.approx(impedance, rel=1e-5)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"feed_width": 0.7}, "feed_width"),
        ({"modes": 0}, "modes"),
        ({"feed_offset": -0.31}, "feed_offset must be inside the slot"),
        ({"feed_offset": 0.295}, "feed_offset.*whole strip inside"),
        ({"permittivity": 2.1 + 0.01j}, "permittivity must be without gain"),
    ],
)
def test_bad_input(change, words):
    with pytest.raises(ValueError, match=words):
        sl.multimode_input_impedance(SLOT, F, 0.25, **{"feed_width": 0.02} | change)


def test_a_feed_that_the_modes_cannot_resolve_is_doubted():
    stop_early = warnings.catch_warnings(action="error")
    with stop_early, pytest.raises(sl.ModelWarning, match="too few modes.*feed_offset"):
        sl.multimode_input_impedance(SLOT, F, 0.25, 1e-4, feed_offset=0.2999)
