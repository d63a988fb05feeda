import numpy as np
import pytest

import slotlib as sl
from slotlib.homework import read_given, read_givens

FORM = {"radius": "0.25lambda", "length": "λ/2", "width": "4 mm", "frequency": "299,792458 MHz"}


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("radius", "0.05", 0.05),
        ("radius", "5CM", 0.05),
        ("radius", "2,5 cm", 0.025),
        ("radius", "0.25 λ0", 0.025),
        ("radius", "3*lambda/4", 0.075),
        ("frequency", "2.45ghz", 2.45e9),
        ("theta", "90deg", np.pi / 2),
        ("theta", "1.5", 1.5),
        ("phi", "-pi/6", -np.pi / 6),
        ("phi", "-30°:30:30°", np.radians([-30, 0, 30])),
        ("kz", "0.5k0", 10 * np.pi),
        ("n", "-2:2", [-2, -1, 0, 1, 2]),
        ("voltage", "2∠90° V", 2j),
    ],
)
def test_values(name, text, value):
    assert read_given(name, text, frequency=2_997_924_580) == pytest.approx(value)


def test_a_form_makes_one_slot_or_two():
    givens = read_givens(FORM | {"depth": " ", "theta": None})
    assert givens.keys() == {"slot", "frequency"}
    assert (givens["slot"].radius, givens["slot"].length) == pytest.approx((0.25, 0.5))
    pair = read_givens(FORM | {"kind_2": "Circumferential", "z_2": "1m", "width_2": "1cm"})
    assert pair["slot_1"] == givens["slot"]
    assert pair["slot_2"] == sl.CircumferentialSlot(0.25, 0.5, 0.01, z=1.0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"radius": ""}, "needs its radius"),
        ({"width": "4 GHz"}, "width.*a frequency, where a length"),
        ({"width": "1,277 mm"}, "width.*ambiguous"),
        ({"width": "-4mm"}, "width"),
        ({"width": "4j mm"}, "width must be real"),
        ({"frequency": ""}, "radius.*needs a single frequency"),
        ({"phi": "0:1e-9:1"}, "at most 100000 steps"),
        ({"phi": "0:0:1"}, "start:step:stop"),
        ({"kind": "round"}, "axial, circumferential or ring"),
        ({"colour": "red"}, "not a given"),
    ],
)
def test_refusals(change, cause):
    with pytest.raises(ValueError, match=cause):
        read_givens(FORM | change)


@pytest.mark.parametrize(
    ("text", "metres"),
    [('0.9"', 0.02286), ("0.9 ″", 0.02286), ("1/2''", 0.0127), ("2'", 0.6096), ('"0.9"', 0.9)],
)
def test_an_inch_mark_is_a_unit_and_not_a_stray_quote(text, metres):
    assert read_given("length", text) == pytest.approx(metres)
