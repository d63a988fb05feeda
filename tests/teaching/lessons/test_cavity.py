"""What lesson 06 plots and saves, against formulas typed out here."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.constants import c, mu_0

import slotlib as sl
from slotlib.teaching.lessons import cavity as lesson

SLOT = sl.AxialSlot(radius=0.025, length=0.08, width=0.005)


def stub_by_reflection(slot, frequency, depth):
    """The stub's admittance from the wave that the short sends back."""
    omega = 2 * np.pi * frequency
    gamma = np.emath.sqrt((np.pi / slot.length) ** 2 - (omega / c) ** 2)
    returned = -np.exp(-2 * gamma * depth)
    line = 2 * slot.width / slot.length * 1j * omega * mu_0 / gamma
    return (1 - returned) / (1 + returned) / line


def test_the_stub_is_plotted_through_cutoff():
    depths = (0.02, 0.05)
    curves = lesson.through_cutoff(SLOT, depths).figure.axes[1].lines
    for depth, curve in zip(depths, curves, strict=False):
        ratio, millisiemens = curve.get_data()
        expected = stub_by_reflection(SLOT, ratio * c / (2 * SLOT.length), depth)
        assert ratio.min() < 1 < ratio.max()
        np.testing.assert_allclose(millisiemens, 1e3 * expected.imag, atol=1e-6)


def test_a_series_resonator_has_its_known_band_and_circle():
    frequency = np.linspace(2.2e9, 2.7e9, 2001)
    impedance = 50 + 1j * (frequency - 2.45e9) / 1e6
    left, chart = lesson.against_frequency(frequency, impedance, line=50).figure.axes
    # VSWR = 2 where |X| = R / sqrt(2), and constant R = 50 is the circle about 1/2.
    assert left.patches[0].get_width() == pytest.approx(2 * 50e-3 / np.sqrt(2), rel=0.01)
    locus, dot = (line.get_xydata() @ [1, 1j] for line in chart.lines[-2:])
    np.testing.assert_allclose(abs(locus - 0.5), 0.5)
    assert locus[0].imag < 0 < locus[-1].imag and abs(dot[0]) < 1e-9


@settings(max_examples=6)
@given(st.floats(20, 48), st.floats(2, 12), st.integers(60, 110), st.floats(0.1, 1))
def test_the_panel_shows_the_exact_impedance(depth, width, length, probe):
    panel = lesson.Tuning()
    panel.image(depth=depth, width=width, length=length, probe=probe)
    (gigahertz, resistance), (_, reactance) = (line.get_data() for line in panel.curves.lines[-2:])
    slot = sl.AxialSlot(0.025, length / 1e3, width / 1e3)
    exact = sl.input_impedance(slot, gigahertz * 1e9, depth / 1e3, probe / 1e3)
    assert abs(resistance + 1j * reactance - exact).max() < 1e-3 * abs(exact).max()


def test_every_setting_of_the_panel_fits_the_pipe():
    depth, width = (lesson.Tuning.controls[name].high for name in ("depth", "width"))
    assert np.hypot(depth, width) < 50  # the diagonal of a box inside a circle


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((0.06, 0.0001), "does not fit"),
        ((44.7, 0.14), "does not fit"),
        ((0.0447, 0.14), "in metres"),
        ((0.04, 0.0005), "VSWR"),
        ((-0.04, 0.0005), "depth"),
        (0.0447, "2 numbers"),
    ],
)
def test_a_wrong_design_is_told_why(answer, words):
    feedback = lesson.match_to_50_ohms(answer)
    assert feedback.correct is False and words in feedback.message


def test_saving_keeps_what_is_there_and_repeats_itself(tmp_path):
    mine = tmp_path / "slot.s1p"
    mine.write_bytes(b"my measurement \xff")
    (tmp_path / "slot-2.s1p").mkdir()
    paths = [lesson.save_without_overwriting(text, mine) for text in ("one\n", "two\n", "one\n")]
    assert [path.name for path in paths] == ["slot-3.s1p", "slot-4.s1p", "slot-3.s1p"]
    assert [path.read_bytes() for path in paths] == [b"one\n", b"two\n", b"one\n"]
    assert mine.read_bytes() == b"my measurement \xff"


def test_saving_goes_elsewhere_if_the_folder_cannot_be_written(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    path = lesson.save_without_overwriting("one\n", Path(tmp_path, "missing", "slot.s1p"))
    assert path.parent.parent == tmp_path and path.read_bytes() == b"one\n"


def test_doubling_the_width_shows_the_same_peak_but_wider():
    panel, readings = lesson.Tuning(), []
    for width in (5.0, 10.0):
        panel.frame(width=width)
        readings.append([int(word) for word in panel.curves.get_title().split() if word.isdigit()])
    assert np.divide(*readings[::-1]) == pytest.approx([1.06, 1.77], abs=0.03)
