import mpmath
import numpy as np
import pytest
from scipy.special import h2vp

from slotlib.teaching.lessons import bessel as lesson


@pytest.mark.parametrize("n", [0, 7, 20])
def test_the_panels_curves_are_mpmaths(n):
    panel = lesson.Order()
    panel.image(n=n)
    (x, j), (_, y), (_, size) = (line.get_xydata()[450] for line in panel.axes.lines[-3:])
    wave = complex(mpmath.hankel2(n, x))
    assert [j, y, size] == pytest.approx([wave.real, -wave.imag, abs(wave)])


def test_the_first_crest_follows_the_order():
    panel = lesson.Order()
    panel.image(n=10)
    x, j = panel.axes.lines[-3].get_data()
    assert x[np.nanargmax(j)] == pytest.approx(float(mpmath.besseljzero(10, 1, 1)), abs=0.05)


def test_the_small_argument_exercise_accepts_the_limit_and_names_the_lost_prime():
    def limit(n, x):
        return (x / 1e-7) ** (n + 1) / h2vp(n, 1e-7)

    assert lesson.small_reciprocal(limit).correct
    assert "Differentiate" in lesson.small_reciprocal(lambda n, x: -n / x * limit(n, x)).message
