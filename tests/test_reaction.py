"""Where the literal formula is out of reach, refining every rule must change nothing."""

from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

import slotlib as sl
from tests.reference import F, log_uniform, slots
from tests.refinement import refined


@given(slots())
def test_self_admittance(slot):
    y = sl.aperture_admittance(slot, F)
    with refined():
        better = sl.aperture_admittance(slot, F)
    assert abs(y / better - 1) < 1e-8
    assert abs(y.real / better.real - 1) < 1e-8


@settings(max_examples=20)
@given(slots(), st.floats(0.5, 1), log_uniform(1e-7, 1), st.floats(-1, 1))
def test_unequal_slots_that_nearly_touch(one, shrink, gap, slide):
    two = replace(one, width=max(1e-4, shrink * one.width), length=max(0.01, shrink * one.length))
    size = "length" if isinstance(one, sl.AxialSlot) else "width"
    height = (getattr(one, size) + getattr(two, size)) / 2
    two = replace(two, z=height + gap, phi=slide * one.width / one.radius)
    matrix = sl.admittance_matrix([one, two], F)
    with refined():
        better = sl.admittance_matrix([one, two], F)
    assert abs(matrix - better).max() < 1e-8 * abs(better).max()
