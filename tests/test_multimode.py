import numpy as np
import pytest

import slotlib as sl
from slotlib.multimode import _exterior_matrix, multimode_field
from slotlib.reaction import admittances
from tests.literal import ETA
from tests.reference import K0, KINDS, F, table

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
    m = np.arange(1, 16, 2)
    first, second = np.indices((8, 8)).reshape(2, -1)
    direct = admittances([slot] * 8, first, second, np.array([K0]), m.tolist()).reshape(8, 8)
    np.testing.assert_allclose(
        _exterior_matrix(slot, K0, 15), direct, atol=1e-8 * abs(direct).max()
    )


def test_the_field_radiates_the_power_that_the_feed_delivers():
    slot, phi, z = sl.AxialSlot(0.5, 0.6, 0.04), [-0.04, 0.04], np.linspace(-0.3, 0.3, 1201)
    field = multimode_field(slot, F, 0.25, 0.02, z, modes=41)
    power = sl.radiated_power(sl.SampledAperture(0.5, phi, z, 0, [field, field]), F)
    resistance = sl.multimode_input_impedance(slot, F, 0.25, 0.02, modes=41).real
    assert power == pytest.approx(resistance / 2, rel=1e-5)


@pytest.mark.parametrize(
    ("change", "name"), [({"feed_width": 0.7}, "feed_width"), ({"modes": 0}, "modes")]
)
def test_bad_input(change, name):
    with pytest.raises(ValueError, match=name):
        sl.multimode_input_impedance(
            sl.AxialSlot(0.5, 0.6, 0.04), F, 0.25, **{"feed_width": 0.02} | change
        )
