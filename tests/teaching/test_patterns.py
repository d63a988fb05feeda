"""The solid pattern, against closed forms."""

import numpy as np
import pytest

import slotlib as sl
from slotlib.constants import C0
from slotlib.teaching import patterns


def test_a_short_slot_on_a_thin_pipe_is_the_doughnut_of_a_dipole():
    points = patterns.surface(sl.AxialSlot(0.002, 0.02, 0.001), C0, floor=-20, step=10)
    theta = np.radians(np.arange(10, 180, 10))[:, None]
    radius = np.linalg.norm(points[1:-1], axis=-1)
    assert np.abs(radius - (1 + np.log10(np.sin(theta)))).max() < 1e-3
    assert np.allclose(points[1:-1, :, 2], radius * np.cos(theta))
    assert not points[[0, -1]].any()


def test_the_solid_points_where_the_slot_does():
    points = patterns.surface(sl.AxialSlot(0.5, 0.5, 0.05, phi=np.pi / 2), C0, step=10)
    assert points[9, 9] == pytest.approx([0, 1, 0])


def test_an_infinite_sample_is_a_spike_along_the_axis():
    points = patterns.surface(sl.CircumferentialSlot(0.25, 0.5, 0.05), C0, step=10)
    assert np.linalg.norm(points[1:-1], axis=-1).max() == pytest.approx(1)
    assert np.allclose(points[0], [0, 0, 1.2]) and np.allclose(points[-1], [0, 0, -1.2])


@pytest.mark.parametrize("kind", [sl.AxialSlot, sl.CircumferentialSlot])
def test_from_the_side_the_slot_radiates_to_the_left(kind):
    front = patterns.solid(kind(1.0, 0.5, 0.05), C0, step=10).figure.axes[0]
    corners = np.array([path.vertices for path in front.collections[0].get_paths()])
    assert np.isfinite(corners).all()
    assert corners[..., 0].mean() < -0.05
