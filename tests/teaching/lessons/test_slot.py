"""What lesson 04 plots, against the lecture's formula typed plainly."""

import numpy as np
import pytest
from scipy.special import h2vp

import slotlib as sl
from slotlib.constants import C0
from slotlib.teaching.lessons import slot as lesson

SLOT = sl.AxialSlot(0.5, 0.5, 0.05)


def literal(slot, theta, phi, n_max=25):
    """|E_phi| at a wavelength of 1 m, but for a constant factor."""
    n = np.arange(-n_max, n_max + 1)[:, None]
    x, u = 2 * np.pi * slot.radius * np.sin(theta), 2 * np.pi * slot.length * np.cos(theta)
    across = np.sinc(n * slot.width / slot.radius / (2 * np.pi))
    total = np.sum(1j**n * np.exp(1j * n * phi) * across / h2vp(n, x), axis=0)
    return abs(total * np.cos(u / 2) / (np.pi**2 - u**2))


def decibels(slot, theta, phi, n_max=25):
    return 20 * np.log10(
        literal(slot, theta, phi, n_max) / literal(slot, np.pi / 2, 0, max(n_max, 25))
    )


def test_both_cuts_are_the_formula_with_the_slot_on_the_right():
    around, along = (axes.lines[0] for axes in lesson.cuts(SLOT, C0).figure.axes)
    phi, level = around.get_data()
    assert level == pytest.approx(decibels(SLOT, np.pi / 2, phi), abs=1e-8)
    angle, level = along.get_data()
    shown = level > -40
    expected = decibels(SLOT, abs(angle[shown]), np.pi * (angle[shown] < 0))
    assert level[shown] == pytest.approx(expected, abs=1e-8)
    assert not shown[[0, 360, 720]].any() and shown.mean() > 0.9


def test_the_orders_panel_stops_the_sum_where_it_says():
    panel = lesson.Orders()
    panel.image(n_max=7, k0a=9)
    slot = sl.AxialSlot(9 / (2 * np.pi), 0.5, 0.02)
    for line, n_max in zip(panel.pattern.lines[-2:], (7, 25), strict=True):
        degrees, level = line.get_data()
        expected = decibels(slot, np.pi / 2, np.radians(degrees), n_max)
        assert level == pytest.approx(expected, abs=1e-5)


def test_a_thin_pipe_shows_the_directivity_of_a_dipole():
    panel = lesson.Shadow()
    panel.image(k0a=0.1)
    assert float(panel.along.get_title().split()[-1]) == pytest.approx(1.64, rel=0.02)


def test_the_map_is_the_near_field_at_its_pixels():
    plane, ring = lesson.magnetic_field(0.5)
    centres = np.linspace(-4, 4, 2 * len(plane) + 1)[1::2]
    rows, columns = np.array([[150, 20, 141, 230], [200, 60, 30, 139]])
    points = np.append(centres[columns] + 1j * centres[rows], [0.525, -0.525])
    slot = sl.AxialSlot(0.5, 0.5, 0.02)
    h_z = sl.near_field(slot, C0, abs(points), np.angle(points), 0).h_z
    shown = np.append(plane[rows, columns], ring[[0, 180]])
    assert shown == pytest.approx(h_z / abs(h_z[-2]), rel=0.02)


def test_crests_run_away_from_the_slot_as_time_goes_on():
    panel, crests = lesson.Creeping(), []
    for degrees in (0, 30, 60):
        panel.image(degrees=degrees)
        phi, wave = panel.surface.lines[-1].get_data()
        window = (phi > 35) & (phi < 85)
        crests.append(phi[window][wave[window].argmax()])
    at_light_speed = 30 / (2 * np.pi)  # degrees of arc in a twelfth of a period, for a = 1
    assert np.diff(crests) == pytest.approx(at_light_speed, abs=1.2)


def test_creeping_waves_of_the_asymptotic_order_fit_the_shadow():
    k0a, first_zero_of_airy_slope = 8 * np.pi, 1.0188
    nu = k0a + first_zero_of_airy_slope * np.cbrt(k0a / 2) * np.exp(-1j * np.pi / 3)
    axes = lesson.two_waves(sl.AxialSlot(4, 0.5, 0.05), C0, nu).figure.axes[0]
    (degrees, exact), (_, waves) = (line.get_data() for line in axes.lines[:2])
    assert abs(exact - waves)[abs(degrees - 180) < 30].max() < 0.5


def test_the_mistakes_leave_the_marks_that_the_lesson_names():
    grid = lesson.mistakes(SLOT, C0).figure.axes
    degrees, right = grid[0].lines[0].get_data()
    no_j, one_sided, no_prime, _, ten_log, numpy_sinc = (a.lines[1].get_ydata() for a in grid)
    assert no_j[:-1] == pytest.approx(np.roll(right[:-1], 180), abs=1e-8)
    assert abs(one_sided - one_sided[::-1]).max() > 10
    assert no_prime[0] < right[0] - 10
    assert ten_log == pytest.approx(right / 2)
    wider = sl.AxialSlot(0.5, 0.5, 0.05 * np.pi)
    assert numpy_sinc == pytest.approx(decibels(wider, np.pi / 2, np.radians(degrees)), abs=1e-8)


@pytest.mark.parametrize("radius", [-0.3, 0, 33, float("nan"), "thick", 0.2, 0.5])
def test_the_design_refuses_a_wrong_mast(radius):
    assert lesson.quiet_behind(radius).correct is False


def test_a_thick_cylinders_ripples_are_resolved():
    panel = lesson.Shadow()
    panel.image(k0a=50)
    curve = panel.behind.lines[-1]
    degrees, level = curve.get_data()
    slot = sl.AxialSlot(50 / (2 * np.pi), 0.5, 0.02)
    assert level == pytest.approx(decibels(slot, np.pi / 2, np.radians(degrees), 90), abs=1e-4)
    (left, _), (right, _) = panel.behind.transData.transform([(180, 0), (180 + 180 / 50, 0)])
    assert right - left > 4 * curve.get_linewidth() * panel.figure.dpi / 72


def test_the_directivity_is_asked_for_as_a_ratio():
    right = sl.directivity(sl.AxialSlot(0.05, 0.06, 0.012), 2.45e9, np.pi / 2, 0)
    assert lesson.front_directivity(right).correct
    in_decibels = lesson.front_directivity(10 * np.log10(right))
    assert in_decibels.correct is False and "dBi" in in_decibels.message


def test_the_thin_masts_formula_is_the_limit_of_the_far_field():
    text = "j*V0*krho*L/2 * cos(kz*L/2) / (pi^2 - (kz*L)^2)"
    assert lesson.derive_thin_mast(text).correct
    k_rho, kz, length = 2 * np.pi * np.sin(1), 2 * np.pi * np.cos(1), 0.7
    limit = 1j * k_rho * length / 2 * np.cos(kz * length / 2) / (np.pi**2 - (kz * length) ** 2)
    thin = sl.AxialSlot(2e-3, length, 1e-5)
    side_on = sl.far_field(thin, C0, 1, np.pi / 2).e_phi  # where the orders ±1 cancel
    assert side_on == pytest.approx(limit, rel=2e-3)
