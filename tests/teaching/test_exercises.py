import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import slotlib as sl
from slotlib.teaching import exercises

SLOT = sl.AxialSlot(radius=0.5, length=0.6, width=0.04)
EVERY_KIND = [
    exercises.number(2 + 1j),
    exercises.function(np.sin, [(1.0,), (2.0,)]),
    exercises.quantity("stub_admittance", slot=SLOT, frequency=3e8, depth=0.2),
    exercises.design(lambda x: (1.2345 < x < 1.2346, f"Got {x}.")),
    exercises.formula("stub_admittance"),
]


@pytest.mark.parametrize("exercise", EVERY_KIND)
@pytest.mark.parametrize("blank", [..., None, (..., 1)])
def test_no_answer_is_neither_right_nor_wrong(exercise, blank):
    assert exercise(blank).correct is None
    assert repr(exercise(blank)).startswith("No answer yet")


def test_a_function_that_returns_the_dots_is_unanswered():
    assert EVERY_KIND[1](lambda x: ...).correct is None
    assert EVERY_KIND[2](lambda depth: ...).correct is None


@pytest.mark.parametrize("exercise", EVERY_KIND)
@pytest.mark.parametrize(
    "odd", ["", "what", [], [[1], [1, 2]], {}, np.nan, np.inf, np.ones((2, 2)), lambda: 1 / 0, sl]
)
def test_an_odd_answer_is_wrong_and_does_not_raise(exercise, odd):
    feedback = exercise(odd)
    assert feedback.correct is False and feedback.message


@given(st.floats(-20, 20), st.floats(-0.009, 0.009), st.floats(0.011, 0.5))
def test_the_tolerance_is_relative(exponent, small, large):
    right = 10**exponent
    assert exercises.number(right)(right * (1 + small)).correct
    assert exercises.number(right)(right * (1 - large)).correct is False


@pytest.mark.parametrize(
    ("answer", "words"),
    [(-2 - 1j, "sign"), (2 - 1j, "conjugate"), (4 + 2j, "twice"), (1 + 2j, "phase"), (7, "mine")],
)
def test_slips_are_named(answer, words):
    assert words in exercises.number(lambda: 2 + 1j, slips={"mine": lambda: 7})(answer).message


def test_each_part_of_a_tuple_counts():
    pair = exercises.number((1000, 0.001))
    assert pair((1001, 0.001)).correct and not pair((1000, 0.002)).correct


def test_a_quantity_gets_the_checkers_diagnosis():
    givens = {"slot": SLOT, "frequency": 3e8}
    right = sl.aperture_admittance(SLOT, 3e8)
    exercise = exercises.quantity("aperture_admittance", **givens)
    verdict = sl.check("aperture_admittance", right.conjugate(), **givens)
    assert exercise(right).correct
    feedback = exercise(right.conjugate())
    assert feedback.message.splitlines()[:2] == verdict.message.splitlines()[:2]
    assert "Likely cause: conjugate" in feedback.message and "See lesson" not in feedback.message


def test_the_readers_text_is_escaped():
    assert "<b>" not in exercises.number(1)("<b>1</b>")._repr_html_()


@pytest.mark.parametrize("answer", [[2.0], np.array([[2.0]]), np.float32(2), "2", 2 + 0j])
def test_one_number_is_right_however_it_is_wrapped(answer):
    assert exercises.number(2)(answer).correct
    assert exercises.function(lambda x: 2, [(1,)])(lambda x: answer).correct
    assert exercises.design(lambda x: (x == 2 and type(x) is float, ""), asks="a")(answer).correct


@pytest.mark.parametrize(
    ("answer", "words"),
    [([1, 2, 3], "3 numbers"), (np.ones((2, 3)), "a 2 × 3 array"), ("far", "'far'")],
)
def test_a_wrong_shape_is_refused_in_the_problems_words(answer, words):
    for feedback in (
        exercises.number(2, asks="the depth")(answer),
        exercises.function(abs, [(1,)], asks="the depth")(lambda x: answer),
        exercises.design(lambda x: (True, ""), asks="the depth")(answer),
    ):
        assert feedback.correct is False
        assert f"asks for one number (the depth), and you gave {words}." in feedback.message


def test_a_design_of_two_numbers_names_both():
    box = exercises.design(lambda sides: (sides == (1, 2), ""), asks=("the length", "the depth"))
    assert box([1, 2]).correct
    assert "2 numbers (the length and the depth), and you gave one number" in box(1).message
    assert "real" in box([1, 2j]).message


def test_only_a_near_miss_is_called_near():
    assert "near: 3 % off, where 1 % is allowed" in exercises.number(100)(103).message
    assert "near" not in exercises.number(100)(130).message


def test_the_failing_arguments_are_named():
    power = exercises.function(lambda x, y: x**y, [(2, 2), (2, 0), (np.arange(3), 3)])
    assert "for base = 2, n = 0." in power(lambda base, n: base * n).message
    assert "ZeroDivisionError" in power(lambda x, y: 8 / y).message
    assert "for x = 2, y = 0." in power(lambda x, y: 8 / y).message
    assert "for x = 3 numbers, y = 3." in power(lambda x, y: x ** min(y, 2)).message
    assert "must take the 2 arguments" in power(lambda x: x).message


def test_a_real_answer_hears_nothing_of_phases_or_imaginary_parts():
    rounded = exercises.number((1 + 1e-17j, -2))
    for answer in [(1, 2), (1.5, -2), (-1, 2)]:
        assert not {"phase", "imaginary", "complex"} & set(rounded(answer).message.split())


def test_a_formula_is_judged_by_its_value_and_shown_as_it_was_read():
    square = exercises.formula("(x + 1)^2", symbols={"x": (1, 3)}, slips={"Cross term.": "x^2 + 1"})
    assert square("1 + 2x + x*x").correct
    assert square(r"\left(1 + x\right)^{2}").correct
    assert square("x^2 + 2.0001*x + 1").correct is False
    slip = square("1 + x*x")
    assert slip.correct is False and slip.message.splitlines()[1] == "Cross term."
    assert "Read as" in slip.message and "Cross term." in slip._repr_html_()


def test_a_formula_for_a_quantity_gets_its_kind_and_the_catalogue_of_mistakes():
    assert exercises.formula("spectrum", kind="ring")("V0*sinc(kz*w/2)").correct
    assert (
        "wave-impedance-for-z0" in exercises.formula("line_impedance")("omega*mu0/beta10").message
    )


@pytest.mark.parametrize(("answer", "word"), [(3.0, "quotes"), (np.sin, "quotes"), ("2*qq", "'q")])
def test_what_is_not_a_formula_is_named(answer, word):
    assert word in exercises.formula("2*a")(answer).message


@pytest.mark.parametrize(
    ("right", "unit", "text"),
    [
        (-0.064 - 0.564j, "", "-0.064 - j0.564"),
        (0.625, "", "5/8"),
        (1060, "Ω", "1.06 kΩ"),
        (-31.4, "rad/m", "-0.314 rad/cm"),
        (-28.4, "mS", "-0.0284 S"),
        (-28.4, "mS", "-28.4"),
        (0.2122, "λ", "0.212 λ"),
        (0.2122, "λ", "1/(1.5*pi) wavelengths"),
    ],
)
def test_a_typed_number_is_read_in_the_problems_unit(right, unit, text):
    assert exercises.number(right, unit=unit)(text).correct
    assert exercises.number(1.5 * right, unit=unit)(text).correct is False


def test_a_design_reads_units_and_a_ratio_refuses_decibels():
    box = exercises.design(lambda s: (np.allclose(s, (0.04, 1)), ""), asks=["d", "L"], unit="m")
    assert box(("4 cm", 1)).correct and not box(("4 kHz", 1)).correct
    assert exercises.number(10)("10 dBi").correct is False


def test_two_right_digits_are_enough_and_two_wrong_ones_are_not():
    assert exercises.number(0.2122)(0.21).correct
    assert exercises.number(-0.0645 - 0.5639j)(-0.06 - 0.56j).correct
    assert not any(exercises.number(0.2122)(near).correct for near in (0.2, 0.22, 0.209))
    assert exercises.number(0.2122, tolerance=1e-3)(0.21).correct is False


def test_a_formulas_verdict_sends_nobody_to_another_lesson():
    assert "lesson" in sl.check_formula("line_impedance", "omega*mu0/beta10").message
    for answer in ("omega*mu0/beta10", "eta0 + L"):
        assert "esson 0" not in exercises.formula("line_impedance")(answer).message


@pytest.mark.parametrize("exercise", [EVERY_KIND[0], *EVERY_KIND[2:4]])
def test_a_symbol_left_in_a_number_is_named(exercise):
    assert "still holds SymPy's eta_0" in exercise(2 / sympy.Symbol("eta_0")).message


def test_a_function_that_is_far_off_hears_by_how_much():
    assert "1000 times the right size" in EVERY_KIND[1](lambda x: 1e3 * np.sin(x)).message
