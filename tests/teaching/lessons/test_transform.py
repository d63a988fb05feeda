import numpy as np
import pytest

import slotlib as sl
from slotlib.teaching.lessons import transform as lesson


def test_the_panel_draws_what_its_call_computes():
    panel = lesson.Rebuilding()
    setting = {"n_max": 11, "kz_max": 130, "degrees": 45}
    panel.image(**setting)
    namespace = {"np": np, "sl": sl}
    exec(panel.call(**setting), namespace)
    degrees, field = panel.cut.lines[-1].get_data()
    expected = sl.inverse_cylindrical_transform(
        namespace["spectrum"], np.radians(degrees), 0, n_max=11, kz_max=130
    )
    np.testing.assert_allclose(field, expected, atol=1e-8)


def test_the_spectrum_has_gaps_at_every_sixth_order():
    decibels = lesson.window_and_spectrum(np.pi / 3, 0.1).figure.axes[1].images[0].get_array()
    gaps = np.arange(-20, 21)[(decibels == -40).all(axis=0)]
    assert list(gaps) == [-18, -12, -6, 6, 12, 18]


def test_the_overshoot_is_gibbs_constant():
    curve = lesson.overshoot(np.pi / 3, (768,)).figure.axes[0].lines[0]
    assert curve.get_ydata().max() == pytest.approx(1.0895, abs=2e-3)


def test_slips_are_named():
    assert "nα/2" in lesson.first_null(9).message
    assert "fewer orders" in lesson.enough_orders(1000).message
    assert "whole number" in lesson.enough_orders(140.5).message

    def with_numpy_sinc(n, kz, alpha, L):
        sincs = np.sinc(n * alpha / 2) * np.sinc(kz * L / 2)
        return (1 - (-1.0) ** n) * alpha * L / (2 * np.pi) * sincs

    assert "np.sinc" in lesson.twin_windows(with_numpy_sinc).message
