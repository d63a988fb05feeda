"""Touchstone, against values worked from its specification and files that scikit-rf writes."""

import numpy as np
import pytest
import skrf

from slotlib.homework import UnreadableAnswer, Upload
from tests.homework.example import SLOT
from tests.homework.reading.readings import likeliest

VERSION_2 = "[Version] 2.0\n# MHz {} RI R 50\n[Number of Ports] 1\n{}[Network Data]\n300 {}\n[End]"


def read(text, name="sweep.txt"):
    return likeliest("input_impedance", Upload(name, text.encode()), slot=SLOT, depth=0.3)


@pytest.mark.parametrize(
    ("text", "impedance"),
    [
        ("# MHz S RI R 75\n300 0.5 0", 225),
        ("! note\n\t#r 75  ri\tmhz ! S\n300 0.5 0 ! one", 225),
        ("# MHz Y RI R 50\n300 0 2", -25j),
        ("# Z MA kHz\n3e5 2 90", 100j),
        ("# DB Hz\n3e8 -6.0205999133 180", 50 / 3),
        ("# MHz\n300 0.5 0", 150),
        ("#\n0.3 0.5 0", 150),
        ("# MHz RI\n# GHz MA\n300 0.5 0", 150),
        (VERSION_2.format("Y", "", "0 2"), -0.5j),
        (VERSION_2.format("Z", "[Number of Frequencies] 1\n", "3\n4"), 3 + 4j),
        (VERSION_2.format("S", "[Reference]\n75\n", "0.5 0"), 225),
    ],
)
def test_options_and_keywords(text, impedance):
    reading = read(text)
    assert reading.values == pytest.approx([impedance])
    assert reading.problem.givens["frequency"] == pytest.approx(3e8)


def test_a_file_that_may_be_a_plain_table_is_never_marked_wrong():
    assert read("0.3 0.5 0", "sweep.s1p").values == pytest.approx([150])
    assert "option line" in read("# MHz\n300 0.5 0").caveat
    assert not read("# MHz\n300 0.5 0", "sweep.s1p").caveat


@pytest.mark.parametrize("waves", ["power", "pseudo", "traveling"])
def test_a_complex_reference(waves):
    z = np.array([10 + 90j, 300 - 200j])
    network = skrf.Network(f=[3e8, 4e8], f_unit="Hz", z=z[:, None, None], z0=50 + 10j, s_def=waves)
    text = network.write_touchstone("sweep", return_string=True, write_z0=True)
    assert read(text).values == pytest.approx(z)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# GHz S RI R 50\n0.3 1 0 0 0 0 0 1 0", "several ports"),
        (VERSION_2.format("S", "", "1 0").replace("] 1", "] 2"), "several ports"),
        (VERSION_2.format("S", "[Number of Frequencies] 2\n", "0 0"), "not the number it states"),
        ("# GHz S RI R 50\n0.3 0.5 0\n0.4 0.5", "cut short"),
        ("# GHz S RI R 50\n0,3 0,5 0", "'0,3' is not a number"),
        ("# THz S RI R 50\n0.3 0.5 0", "option line"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(UnreadableAnswer, match=cause):
        read(text, "sweep.s1p")
