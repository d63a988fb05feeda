"""What lesson 07 plots, against values that were found in another way."""

import numpy as np
import pytest
from scipy.integrate import quad

import slotlib as sl
from slotlib.constants import C0, ETA0
from slotlib.teaching.lessons import any_aperture as lesson


@pytest.mark.parametrize("kind", [sl.AxialSlot, sl.CircumferentialSlot])
@pytest.mark.parametrize("radius", [0.1, 5])
def test_the_cones_add_up_to_all_of_the_power(kind, radius):
    share = lesson.share_near_axis(kind(radius, 0.5, 0.05), lesson.TowardTheAxis._theta)
    assert share[-1] == pytest.approx(1, abs=2e-3)
    assert (np.diff(share) > 0).all()


def test_the_innermost_cones_hold_what_order_zero_radiates_there():
    panel = lesson.TowardTheAxis()
    panel.image(radius=0.25, length=0.5)
    theta, percent = panel.power.lines[-1].get_data()
    start = np.log(np.pi / 2 * theta[0] / 2) + np.euler_gamma
    integral = quad(lambda ell: 1 / (1 + (2 * ell / np.pi) ** 2), -np.inf, start)[0]
    spectrum = 2 / np.pi**2 * np.sinc(0.05)
    power = 1.79053e-3 / 2  # from the finite-element conductance
    assert percent[0] == pytest.approx(200 * spectrum**2 * integral / (np.pi * ETA0 * power), 1e-4)


def test_both_slots_tend_to_the_conductance_of_bookers_relation():
    conductances = lesson.admittance_against_radius(0.5, 0.001, C0).figure.axes[0]
    circumferential, axial = (line.get_ydata() for line in conductances.lines)
    assert [circumferential[-1], axial[-1]] == pytest.approx([2e3 * 73.08 / ETA0**2] * 2, 0.012)
    assert (circumferential > axial).all()


def beams(**setting):
    panel = lesson.Sampling()
    panel.image(**setting)
    sampled, true = (line.get_ydata() for line in panel.pattern.lines)
    return sampled, true, panel.pattern.get_title()


def test_samples_weaken_the_beam_by_a_squared_sinc():
    sampled, true, title = beams(samples=17, beam=60)
    assert sampled[60] / true[60] == pytest.approx(np.sinc(0.25 * 0.5) ** 2, 5e-3)
    assert "coarse" in title and "coarse" not in beams(samples=33)[2]


def test_five_samples_make_a_false_beam_where_the_spectrum_repeats():
    sampled = beams(samples=5, beam=45)[0]
    copy = np.degrees(np.arccos(np.sqrt(0.5) - 1))
    assert copy - 5 < sampled.argmax() < copy  # the slope of the squared sinc pulls it a little


@pytest.mark.parametrize(("distance", "quiet"), [(0.5, True), (-1.5, True), (1, False), (0, False)])
def test_any_odd_number_of_half_wavelengths_quietens_the_axis(distance, quiet):
    assert lesson.quiet_axis(distance).correct is quiet


@pytest.mark.parametrize("ratio", [0, 1, 1j, [1, 2]])
def test_a_field_that_only_looks_circular_is_refused(ratio):
    assert lesson.circular(ratio).correct is False
