import mpmath
import numpy as np
import pytest

from slotlib.potentials import radial_wavenumber
from slotlib.teaching.lessons import potentials as lesson


@pytest.mark.parametrize(
    ("n", "kz", "title"), [(2, 0.5, "Radiates"), (8, 0.0, "Leaks a little"), (3, 1.25, "Clings")]
)
def test_the_plotted_amplitude_is_mpmaths(n, kz, title):
    panel = lesson.OneWave()
    panel.image(n=n, kz=kz, radius=0.5)
    rho, decibels = panel.decay.lines[-1].get_xydata()[70]
    q = 2 * np.pi * np.sqrt(abs(1 - kz**2))
    wave = mpmath.hankel2 if kz < 1 else mpmath.besselk
    assert decibels == pytest.approx(20 * mpmath.log10(abs(wave(n, q * rho) / wave(n, q / 2))))
    assert panel.decay.get_title() == title


def test_a_grazing_wave_is_the_limit_of_its_neighbours():
    grazing, near = (lesson.radial_factor(3, kz, 2.0, 5.0) for kz in (1.0, 1 - 1e-9))
    assert grazing == pytest.approx(near, rel=1e-6)


def test_the_crests_move_outward_as_time_runs():
    panel, crests = lesson.OneWave(), []
    for time in (0, 45):
        panel.image(n=0, kz=0.0, radius=0.5, time=time)
        x, row = np.linspace(-2.5, 2.5, 150), panel.above.images[0].get_array()[75]
        crests.append(x[np.argmax(row * (abs(x - 1.5) < 0.4))])
    assert crests[1] - crests[0] == pytest.approx(1 / 8, abs=0.04)


def test_waves_inside_the_ellipse_escape_and_those_well_outside_do_not():
    decibels = lesson.escaping(10).figure.axes[0].images[0].get_array()
    n, kz = np.arange(-20, 21), np.linspace(-1.495, 1.495, 300)[:, None]
    reach = np.hypot(n / 10, kz)
    assert decibels[reach < 0.95].min() > -6
    assert decibels[reach > 1.6].max() < -30


def test_the_drawn_cuts_are_where_the_root_jumps_and_the_path_meets_none():
    lines = lesson.path().figure.axes[0].lines
    cut, path = (line.get_xydata() @ [1, 1j] for line in (lines[0], lines[-1]))
    k0, inside = 1 - 0.03j, cut[50:]
    sides = [radial_wavenumber(k0, inside * (1 + step)) for step in (1e-6, -1e-6)]
    assert sides[0] == pytest.approx(-sides[1], abs=1e-4)
    assert abs(np.diff(radial_wavenumber(k0, path))).max() < 0.05


def test_the_crosses_are_zeros_of_the_slope_on_the_other_root():
    poles = lesson.poles(np.pi)
    assert poles[0] == pytest.approx(0.937 - 0.129j, abs=1e-3)
    for n, k_rho in zip((2, 3, 4), -radial_wavenumber(1, poles), strict=True):
        argument = complex(np.pi * k_rho)
        assert abs(mpmath.hankel2(n - 1, argument) - mpmath.hankel2(n + 1, argument)) < 1e-7


def test_the_stored_picture_has_the_dashed_circle_above_the_metal():
    panel = lesson.OneWave()
    panel.image()
    metal, dashed = panel.above.patches
    assert dashed.radius == pytest.approx(3 / (2 * np.pi * np.sqrt(0.75)))
    assert dashed.zorder > metal.zorder
