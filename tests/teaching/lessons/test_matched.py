"""Lesson 11's design against finite elements, and what its panel and exercises say."""

import ast
import itertools

import numpy as np
import pytest
from scipy.constants import epsilon_0

import slotlib as sl
from slotlib.teaching.lessons import matched as lesson
from tests.notebooks.course import FOLDER, cells
from tests.reference import table

CODE = cells(FOLDER / "11_a_matched_antenna.ipynb", "code")
SOLVED = table("matched_antenna")
DESIGN = SOLVED[0]


def many_modes(frequency, depth=DESIGN.depth, offset=DESIGN.feed_offset, loss=DESIGN.loss_tangent):
    cavity = {"permittivity": DESIGN.permittivity * (1 - 1j * loss), "feed_offset": offset}
    return sl.multimode_input_impedance(DESIGN.slot, frequency, depth, DESIGN.feed_width, **cavity)


def test_the_finite_elements_were_given_the_design_that_the_notebook_finds():
    printed = "".join(output.get("text", "") for cell in CODE for output in cell.outputs)
    for row in SOLVED:
        assert f"d = {1e3 * row.depth:.1f} mm and s_f = {1e3 * row.feed_offset:.1f} mm" in printed
        assert (row.slot, row.feed_width) == (lesson.SLOT, lesson.STRIP)
        assert (row.permittivity, row.loss_tangent) == (lesson.PTFE, lesson.LOSS_TANGENT)


@pytest.mark.parametrize("row", [row for row in SOLVED if row.frequency == 2.45e9])
def test_finite_elements_find_the_design_matched(row):
    z = complex(row.re, row.im)
    reflection = abs((z - 50) / (z + 50))
    assert (1 + reflection) / (1 - reflection) < 1.15


@pytest.mark.parametrize("row", SOLVED)
def test_many_modes_follow_the_finite_elements_across_the_band(row):
    solved, sag = complex(row.re, row.im), row.width**2 / (24 * row.radius)
    assert many_modes(row.frequency) == pytest.approx(solved, rel=0.07)
    assert many_modes(row.frequency, row.depth - sag) == pytest.approx(solved, rel=0.02)


def test_the_notebook_quotes_the_finite_elements_rightly():
    (line,) = [x for cell in CODE for x in cell.source.splitlines() if x.startswith("referee = ")]
    finest_last = sorted(SOLVED, key=lambda row: row.order)
    solved = {row.frequency: complex(row.re, row.im) for row in finest_last}
    assert ast.literal_eval(line.removeprefix("referee = ")) == pytest.approx(solved, abs=0.01)


def test_the_drawing_shows_the_sizes_that_it_is_given():
    figure = lesson.drawing(sl.AxialSlot(0.03, 0.07, 0.004), 0.0213, 0.0015, 0.0187).figure
    texts = {text.get_text() for axes in figure.axes for text in axes.texts}
    assert {"Ø 60.0", "70.0", "4.0", "21.3", "18.7", "feed strip, 1.5 wide"} <= texts


def test_the_panel_draws_the_many_mode_curve_at_every_corner():
    panel = lesson.Workshop()
    for offset, depth, loss in itertools.product(*(c.ends for c in panel.controls.values())):
        panel.frame(offset=offset, depth=depth, loss=loss)
        curve, dot = (line.get_xydata() for line in panel.axes[0].lines[-2:])
        gigahertz, vswr = np.vstack([curve[[25, 130, 275, 380]], dot]).T
        z = many_modes(1e9 * gigahertz, depth / 1e3, offset / 1e3, loss)
        assert (vswr - 1) / (vswr + 1) == pytest.approx(abs((z - 50) / (z + 50)), abs=2e-4)


def test_the_panel_shows_what_the_text_says():
    panel = lesson.Workshop()
    for setting, words in (
        ({"depth": 25.3}, "VSWR 1.90"),
        ({"depth": 25.3, "offset": 24.0}, "VSWR 1.30"),
        ({"depth": 24.8, "loss": 0.02}, "VSWR 1.43, and 70 % radiated"),
    ):
        panel.frame(**setting)
        assert words in panel.axes[0].get_title()


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        (lesson.feed_position, 9.0, "square of the cosine"),
        (lesson.feed_position, 7.73, "probe's reactance"),
        (lesson.feed_position, 2.6, "from its centre"),
        (lesson.feed_position, 0.0074, "millimetres"),
        (lesson.filling_conductance, "omega eps0 eps_r tan_delta L d/(2 w)", "factor 1/2"),
        (lesson.filling_conductance, "omega eps0 eps_r tan_delta L d/(8 w)", "twice that"),
        (lesson.whole_band, (0.005, 0.0248, 0.0261), "1.01, at 2450"),
        (lesson.whole_band, (8, 26, 24), "in metres"),
        (lesson.whole_band, (0.008, 0.026, 24), "in metres"),
        (lesson.whole_band, (0.008, 0.04, 0.024), "depth"),
    ],
)
def test_a_likely_slip_is_named(exercise, answer, words):
    feedback = exercise(answer)
    assert feedback.correct is False and words in feedback.message, feedback


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (lesson.feed_position, 7.4),
        (lesson.feed_position, "0.741 cm"),
        (lesson.whole_band, ("8 mm", "26.4 mm", "19.1 mm")),
        (lesson.filling_conductance, "k0 eps_r tan_delta L d/(4 w eta0)"),
        (lesson.filling_conductance, "omega eps0 eps_r tan_delta L d w/(2 w)^2"),
        (lesson.filling_conductance, "omega eps0 eps_r tan(delta) L pi/(8 w beta10)"),
        (lesson.filling_conductance, "pi Y0 eps_r k0^2 tan_delta/(4 beta10^2)"),
        (lesson.filling_conductance, r"\frac{\omega\epsilon_0\epsilon_r \tan(\delta) L d}{4w}"),
    ],
)
def test_another_right_form_is_right(exercise, answer):
    assert exercise(answer).correct, exercise(answer)


def test_the_loss_of_exercise_2_is_that_of_the_librarys_stub():
    slot, omega, eps_r, tangent = lesson.SLOT, 2 * np.pi * 2.45e9, 3.0, 1e-5
    depth = np.pi / 2 / np.sqrt(eps_r * (omega / 299_792_458) ** 2 - (np.pi / slot.length) ** 2)
    stub = sl.stub_admittance(slot, 2.45e9, depth, permittivity=eps_r * (1 - 1j * tangent))
    heat = omega * epsilon_0 * eps_r * tangent * slot.length * depth / (4 * slot.width)
    assert stub.real == pytest.approx(heat, rel=1e-6)
