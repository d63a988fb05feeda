"""Where the literal formula is out of reach, refining every rule must change nothing."""

from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slotlib as sl
from slotlib.numerics import double_sum, hankel, quadrature
from tests.reference import F, log_uniform, slots


def halved(edges):
    return np.insert(edges, np.arange(1, edges.size), (edges[1:] + edges[:-1]) / 2)


@contextmanager
def refined():
    def path(branch, reach, lowest):
        return halved(quadrature.lifted_path(branch, 1.5 * reach, lowest))

    def tail(*args, **options):
        edges = quadrature.tail_edges(*args, **options)
        return edges if options.get("step") else halved(edges)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(double_sum, "lifted_path", path)
        patch.setattr(double_sum, "tail_edges", tail)
        patch.setattr(double_sum, "_TAIL_END", 1e7)
        patch.setattr(double_sum, "_TAIL_FAINT", np.inf)
        patch.setattr(double_sum, "_TAIL_FAINTER", np.inf)
        patch.setattr(hankel, "_UNIFORM_ORDER", 200)
        patch.setattr(hankel, "_UNIFORM_ARGUMENT", 500)
        yield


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
