import dataclasses

import numpy as np
import pytest

import slotlib as sl
from tests.reference import KINDS


@pytest.mark.parametrize("kind", KINDS.values())
def test_spectrum_is_the_transform_of_the_field(kind):
    slot = kind(0.4, 0.6, 0.05, voltage=2 - 1j, phi=0.9, z=-0.3)
    axial = kind is sl.AxialSlot
    arc, height = (0.05, 0.6) if axial else (0.6, 0.05)
    n, kz = np.arange(-9, 10)[:, None], np.linspace(-40, 40, 9)
    integral = sl.cylindrical_transform(
        lambda phi, z: slot.field(phi, z)[axial],
        *(n, kz),
        phi_range=(0.9 - arc / 0.8, 0.9 + arc / 0.8),
        z_range=(-0.3 - height / 2, -0.3 + height / 2),
    )
    spectrum = slot.spectrum(n, kz)
    np.testing.assert_allclose(spectrum[axial], integral, atol=1e-12)
    assert spectrum[not axial].shape == integral.shape
    assert not spectrum[not axial].any()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("nudge", [0, 1e-15, 1e-11])
def test_zero_over_zero_has_its_limit(sign, nudge):
    e_phi = sl.AxialSlot(0.25, 0.5, 0.05).spectrum(0, sign * 2 * np.pi * (1 + nudge)).e_phi
    e_z = sl.CircumferentialSlot(1, np.pi / 2 * (1 + nudge), 0.05).spectrum(2 * sign, 0).e_z
    assert e_phi == pytest.approx(2 / (4 * np.pi), rel=1e-10)
    assert e_z == pytest.approx(np.pi / 2 / (4 * np.pi), rel=1e-10)


def test_field_wraps_around_and_ends_with_the_slot():
    slot = sl.AxialSlot(1, 0.5, 0.1, phi=np.pi)
    np.testing.assert_allclose(slot.field([-np.pi + 0.04, 3.0], 0).e_phi, [10, 0])
    assert slot.field(np.pi, 0.3).e_phi == 0


def test_slots_are_frozen_values():
    slot = sl.AxialSlot(1, np.float32(0.5), 0.05)
    assert {slot: 1}[sl.AxialSlot(1.0, 0.5, 0.05)]
    assert slot != sl.CircumferentialSlot(1.0, 0.5, 0.05)
    with pytest.raises(dataclasses.FrozenInstanceError):
        slot.radius = 2
