import numpy as np
import pytest
from scipy.special import spherical_jn, spherical_yn

import slotlib as sl
from slotlib.constants import C0
from slotlib.teaching.lessons import identity as lesson


@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize(("degrees", "k0r"), [(40, 10), (90, 100), (140, 500)])
def test_the_spiral_ends_on_the_spherical_hankel_function(n, degrees, k0r):
    panel = lesson.StationaryPhase()
    panel.image(degrees=degrees, k0r=k0r, n=n)
    end = complex(*panel.total.lines[-1].get_xydata()[0])
    spherical = spherical_jn(n, k0r) - 1j * spherical_yn(n, k0r)
    expected = spherical * k0r * np.exp(1j * k0r) / 1j ** (n + 1)
    assert abs(end - expected) < 5e-4  # the title shows tenths of a percent


def test_the_broadest_lobe_is_at_the_stationary_point():
    kz, lobes = lesson.stationary_point(np.radians(110), (300,)).figure.axes[0].lines[0].get_data()
    zeros = kz[1:][(np.diff(np.sign(lobes)) != 0) & (abs(kz[1:]) < 1)]
    widest = np.argmax(np.diff(zeros))
    assert zeros[widest] < np.cos(np.radians(110)) < zeros[widest + 1]


def test_the_near_patterns_close_on_the_far_one():
    slot = sl.AxialSlot(radius=0.5, length=0.5, width=0.12)
    lines = lesson.forming(slot, C0, (10, 100)).figure.axes[0].lines
    far, nearer, farther = (line.get_ydata() for line in lines)
    assert abs(nearer - far).max() / abs(farther - far).max() == pytest.approx(10, rel=0.1)


def test_the_stationary_phase_exercise_asks_for_the_integrals_limit():
    x, t = 2000, np.linspace(-np.pi / 2, np.pi / 2, 20_001)
    integral = np.trapezoid(np.exp(1j * x * np.cos(t)), t)
    leading = np.sqrt(2 * np.pi / x) * np.exp(1j * (x - np.pi / 4))
    assert integral == pytest.approx(leading, rel=0.03)
    assert lesson.derive_stationary_phase("sqrt(2*pi/x) * exp(j*(x - pi/4))").correct
    assert "conjugate" in lesson.derive_stationary_phase("sqrt(2*pi/x)*exp(j*(x + pi/4))").message
