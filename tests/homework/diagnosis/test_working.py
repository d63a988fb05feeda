"""The formulas give the right answers, and the catalogue fits the formulas."""

from contextlib import suppress
from functools import cache

import numpy as np
import pytest

from slotlib.homework import MISTAKES, QUANTITIES, read_givens
from slotlib.homework.diagnosis.formulas import ALSO_COPIED, COPIED, RESULTS
from slotlib.homework.diagnosis.sheet import names_in, parsed
from slotlib.homework.diagnosis.typos import typos
from slotlib.homework.diagnosis.working import Working
from slotlib.homework.problem import LESSONS, Problem

# fmt: off
GIVENS = {
    "radius": 0.5, "length": 0.6, "width": 0.04, "voltage": 1.5, "frequency": 3.1e8, "n": 2,
    "kz": 3.0, "theta": 1.0, "phi": np.array([0.3, 2.0]), "depth": 0.2, "probe_radius": 0.005,
    "permittivity": 2.1 - 0.1j, "feed_offset": 0.1,
}
# fmt: on
KINDS = {
    "axial": {},
    "circumferential": {"kind": "circumferential"},
    "ring": {"kind": "ring", "length": None},
    "shaped": {"shape": "triangular", "tilt": 0.6},
}
SECOND = {"phi_2": 1.2, "z_2": 0.7, "kind_2": "circumferential"}


def stated(quantity, givens):
    return Problem.stated(QUANTITIES[quantity], read_givens(givens))


@cache
def workings():
    found = {}
    for name, quantity in QUANTITIES.items():
        for kind, givens in KINDS.items():
            with suppress(ValueError):  # not every kind has every quantity
                problem = stated(name, GIVENS | givens | (SECOND if quantity.slots[1:] else {}))
                if problem.reference.any():
                    found[name, kind] = problem
    with np.errstate(all="ignore"):
        return {key: Working(problem) for key, problem in found.items()}


@np.errstate(all="ignore")
def test_with_no_slip_the_formulas_give_the_right_answer():
    assert {name for name, _ in workings()} == RESULTS.keys()
    for key, working in workings().items():
        assert "physics" not in working.steps["result"], key
        assert working.value("result") == pytest.approx(working.right[0], rel=1e-3), key


@pytest.mark.parametrize("mistake", MISTAKES.values(), ids=MISTAKES)
@np.errstate(all="ignore")
def test_every_slip_changes_some_answer(mistake):
    assert mistake.lesson in (None, *LESSONS)
    for slip in mistake.slips:
        results = (
            (working.result(((slip.step, slip.formula),)), working.right)
            for working in workings().values()
            if slip.step in working.steps
        )
        assert any(not np.allclose(wrong, right, 0.002, 0) for wrong, right in results), slip


@pytest.mark.parametrize("step", COPIED)
@np.errstate(all="ignore")
def test_every_formula_is_used_and_can_be_miscopied(step):
    working = next(w for w in workings().values() if w.steps.get(step) == COPIED[step])
    forms = (COPIED[step], *ALSO_COPIED.get(step, ()))
    known = {name for other in workings().values() for name in other.sheets[0].entries}
    for form in forms:
        assert working.result(((step, form),)) == pytest.approx(working.right, rel=1e-3)
        for slip in typos(step, form):
            assert parsed(slip.formula) and names_in(slip.formula) <= known | names_in(form), slip


@np.errstate(all="ignore")
def test_the_rough_grids_are_good_to_a_few_per_cent():
    for key, working in workings().items():
        rough = Working(working.problem, rough=True).value("result")
        assert rough == pytest.approx(working.right[0], rel=0.03), key
