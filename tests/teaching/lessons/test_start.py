"""What the opener plots, and that it leads to every other notebook."""

import numpy as np
import pytest
from scipy.constants import c, mu_0

import slotlib as sl
from slotlib.teaching.lessons import start as lesson
from tests.notebooks.course import ALL, cells


def test_the_dots_mark_the_circuit_of_a_known_slot():
    """A half-wave slot: finite elements for the outside, and an inductor for the cavity."""
    axes = lesson.antenna(sl.AxialSlot(0.25, 0.5, 0.05), c, 0.2, None).figure.axes[0]
    resistance, reactance = (line.get_xydata()[line.get_markevery()][0] for line in axes.lines)
    stub = -1j * 0.5 / (2 * 0.05 * 2 * np.pi * c * mu_0 * 0.2)
    assert resistance[0] == pytest.approx(c / 1e6)
    expected = 1 / (0.85123e-3 + 0.56086e-3j + stub)
    assert [resistance[1], reactance[1]] == pytest.approx([expected.real, expected.imag], 1e-4)


def test_the_depth_moves_the_resonance_and_the_radius_hardly_does():
    panel = lesson.FirstSlot()

    def resonance(**setting):
        panel.image(**setting)
        gigahertz, resistance = panel.sweep.lines[-2].get_data()
        assert resistance.max() < panel.sweep.get_ylim()[1]
        return gigahertz[resistance.argmax()]

    assert resonance(depth=3) - resonance(depth=5.5) > 0.4
    assert abs(resonance(radius=3) - resonance(radius=20)) < 0.05


def test_the_panels_quick_sweep_is_the_input_impedance():
    panel = lesson.FirstSlot()
    panel.image(radius=3, depth=4)
    resistance, reactance = (line.get_ydata() for line in panel.sweep.lines[-2:])
    exact = sl.input_impedance(sl.AxialSlot(0.03, 0.08, 0.005), panel._band, 0.04, 0.0005)
    np.testing.assert_allclose(resistance + 1j * reactance, exact, rtol=3e-3)


def test_the_overviews_crests_are_a_wavelength_apart():
    image = lesson.overview().figure.axes[0].images[0].get_array()
    x, wave = np.linspace(-4, 4, 2 * len(image) + 1)[1::2], image[len(image) // 2]
    x, wave = x[x > 0.85], wave[x > 0.85]
    zeros = x[1:][wave[1:] * wave[:-1] < 0]
    assert 2 * np.diff(zeros[1:]).mean() == pytest.approx(1, abs=0.03)


def test_the_road_map_names_every_notebook():
    opener, *others = ALL
    text = "".join(cell.source for cell in cells(opener, "markdown"))
    assert len(others) >= 10
    assert [path.name for path in others if f"]({path.name})" not in text] == []
