import numpy as np
import pytest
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
    assert repr(exercise(right.conjugate())) == verdict.message


def test_the_readers_text_is_escaped():
    assert "<b>" not in exercises.number(1)("<b>1</b>")._repr_html_()
