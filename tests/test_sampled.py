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


def tilted(count, tilt=np.pi / 4):
    slot = sl.ShapedSlot(0.5, 0.5, 0.04, tilt=tilt)
    phi, z = np.linspace(-0.5, 0.5, count), np.linspace(-0.25, 0.25, count)
    return slot, sl.SampledAperture(0.5, phi, z, *slot.field(phi[:, None], z))


@pytest.mark.parametrize("tilt", [0, 0.3, np.pi / 4, 1.2])
@pytest.mark.parametrize("count", [21, 41, 81])
def test_a_grid_that_does_not_resolve_the_field_warns(count, tilt):
    with pytest.warns(sl.ModelWarning, match="does not resolve") as caught:
        sl.far_field(tilted(count, tilt)[1], F, 1, 0)
    assert len(caught) == 1


@pytest.mark.parametrize(("count", "tilt"), [(201, np.pi / 4), (301, 0), (301, np.pi / 4)])
def test_a_grid_that_passes_in_silence_is_within_the_promised_tenth(count, tilt):
    slot, aperture = tilted(count, tilt)
    assert sl.radiated_power(aperture, F) == pytest.approx(sl.radiated_power(slot, F), rel=0.1)


@pytest.mark.parametrize(
    "z",
    [
        np.linspace(-0.1, 0.1, 3),
        np.linspace(-0.2, 0.2, 101),
        np.array([-0.2, -0.1001, -0.1, 0, 0.1, 0.1001, 0.2]),
    ],
    ids=["to the edges", "with a margin", "a close pair at each edge"],
)
def test_an_open_waveguide_raises_no_alarm(z):
    phi = np.linspace(-0.7, 0.7, 11)
    e_z = np.cos(np.pi * phi[:, None] / 1.4) * (abs(z) < 0.10001)
    assert sl.radiated_power(sl.SampledAperture(0.5, phi, z, e_z, 0), F) > 0
