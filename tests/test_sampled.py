import numpy as np
import pytest

import slotlib as sl
from tests.reference import F

pytestmark = pytest.mark.filterwarnings("error")
PHI, Z, ONES = np.linspace(0, 0.2, 3), np.linspace(0, 0.3, 4), np.ones((3, 4))


def sampled(slot, count):
    arc, height = (slot.width, slot.length)[:: 1 if isinstance(slot, sl.AxialSlot) else -1]
    phi = slot.phi + np.linspace(-0.5, 0.5, count) * arc / slot.radius
    z = slot.z + np.sin(np.linspace(-np.pi / 2, np.pi / 2, count + 1)) * height / 2  # uneven
    return sl.SampledAperture(slot.radius, phi, z, *slot.field(phi[:, None], z))


@pytest.mark.parametrize("kind", [sl.AxialSlot, sl.CircumferentialSlot])
@pytest.mark.parametrize(
    ("function", "where"),
    [(sl.far_field, (1, 2)), (sl.near_field, (0.33, 0.7, 0.3)), (sl.radiated_power, ())],
)
def test_a_sampled_slot_converges_at_second_order(kind, function, where):
    slot = kind(0.3, 0.5, 0.05, voltage=1 + 2j, phi=0.5, z=0.2)
    exact = np.array(function(slot, F, *where))
    coarse, fine = (abs(function(sampled(slot, n), F, *where) - exact).max() for n in (31, 121))
    assert fine < 5e-4 * abs(exact).max()
    assert coarse / fine == pytest.approx(16, rel=0.15)


def test_a_bilinear_field_is_transformed_exactly():
    def field(phi, z):
        return (1 + 2j * phi) * (z - 0.1j)

    aperture = sl.SampledAperture(0.3, PHI, Z, field(PHI[:, None], Z), 2 * ONES)
    n, kz = np.array([[0], [-1], [17]]), np.array([0, 1e-6, 0.59, 0.61, -80])
    expected = sl.cylindrical_transform(field, n, kz, phi_range=(0, 0.2), z_range=(0, 0.3))
    np.testing.assert_allclose(aperture.spectrum(n, kz).e_z, expected, rtol=1e-10)


def test_a_ring_is_closed_with_or_without_its_last_sample():
    for endpoint in True, False:
        phi = np.linspace(0, 2 * np.pi, 24, endpoint=endpoint)
        ring = sl.SampledAperture(0.3, phi, Z, np.ones((24, 4)), 0)
        np.testing.assert_allclose(ring.spectrum([0, 1], 0).e_z, [0.3, 0], atol=1e-14)


def test_the_callers_arrays_are_copied_and_left_writable():
    field = ONES.copy()
    aperture = sl.SampledAperture(0.3, PHI, Z, 0, field)
    field[:] = 0
    assert aperture.spectrum(0, 0).e_phi == pytest.approx(0.06 / (2 * np.pi))


def test_a_field_that_only_stores_energy_gets_no_noise_for_its_power():
    phi = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    ripple = sl.SampledAperture(0.1, phi, Z, 0, np.cos(9 * phi)[:, None] * np.ones(4))
    with pytest.raises(ValueError, match="too little"):
        sl.radiated_power(ripple, F)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"phi": PHI[::-1]}, "phi must be sorted"),
        ({"z": [0, 0.1, 0.1, 0.2]}, "z must be sorted"),
        ({"phi": [0, 45, 90]}, "degrees"),
        ({"z": ONES}, "z must be a 1-D grid"),
        ({"e_z": ONES.T}, "e_z must have the shape.*Transpose"),
        ({"e_phi": np.nan * ONES}, "e_phi must be finite"),
        ({"radius": -1}, "radius"),
    ],
)
def test_bad_grids(change, message):
    with pytest.raises(ValueError, match=message):
        sl.SampledAperture(**{"radius": 0.3, "phi": PHI, "z": Z, "e_z": ONES, "e_phi": 0} | change)


def test_a_coarse_grid_warns_once():
    with pytest.warns(sl.ModelWarning, match="coarse grid") as caught:
        sl.directivity(sl.SampledAperture(0.3, PHI, Z, ONES, 0), 3 * F, 1, 0)
    assert len(caught) == 1
