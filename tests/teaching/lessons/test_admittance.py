"""What lesson 05 plots, against the lecture's formula typed plainly."""

import csv
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy.special import h2vp, hankel2

import slotlib as sl
from slotlib.constants import C0, ETA0
from slotlib.teaching.lessons import admittance as lesson
from tests.notebooks.course import FOLDER, cells

K0 = 2 * np.pi
SLOT = sl.AxialSlot(0.25, 0.5, 0.05)


def literal(slot, n, kz):
    """A term of Y_ap at a wavelength of 1 m, for kz on or above the positive real axis."""
    a, length, k_rho = slot.radius, slot.length, -1j * np.sqrt(kz**2 - K0**2 + 0j)
    across = np.sinc(n * slot.width / a / (2 * np.pi))
    along = np.cos(kz * length / 2) / (np.pi**2 - (kz * length) ** 2)
    waves = k_rho * hankel2(n, k_rho * a) / h2vp(n, k_rho * a)
    return length**2 / (1j * K0 * ETA0 * a) * waves * (across * along) ** 2


def test_the_maps_show_the_size_and_sign_of_each_term():
    panel = lesson.Spectrum()
    panel.image(length=0.43, k0a=5)
    slot = sl.AxialSlot(5 / K0, 0.43, 0.02)
    n, kz, _ = lesson.term_map(slot)
    terms = literal(slot, n, abs(kz))
    for axes, part in zip(panel.maps, (terms.real, terms.imag), strict=True):
        shade = np.asarray(axes.images[0].get_array())
        shown = np.sign(shade) * 100 ** (abs(shade) - 1)
        assert abs(shown - part / abs(terms).max())[shade != 0].max() < 1e-9
        assert abs(part[shade == 0]).max() <= 0.01 * abs(terms).max()
    assert (terms.imag[abs(kz[:, 0]) > K0] <= 0).all()  # where the panel writes a minus sign


def test_the_partial_sums_are_those_of_the_formula():
    panel = lesson.Convergence()
    panel.image(orders=10, width=0.05, k0a=2.0)
    g, _, b, _, *_ = panel.axes.lines[3:]
    kz = K0 * np.arange(0.01, 150, 0.02)
    terms = literal(sl.AxialSlot(2 / K0, 0.6, 0.05), np.arange(-3, 4)[:, None], kz)
    shown = g.get_ydata()[2] + 1j * b.get_ydata()[2]
    assert shown == pytest.approx(1e3 * 2 * terms.sum() * K0 * 0.02, rel=2e-3)


def test_the_size_of_the_hankel_function_is_right_past_overflow():
    size, ratio = (axes.lines[0].get_ydata() for axes in lesson.overflow(2).figure.axes)
    value = mpmath.hankel2(250, 2)
    assert size[250] == pytest.approx(float(mpmath.log10(abs(value))))
    assert ratio[250] == pytest.approx(float((250 - 2 * mpmath.hankel2(251, 2) / value).real))


def test_the_lifted_integrand_is_the_formula_continued():
    axes = lesson.lifted(SLOT, C0, [0, 1 + 0.3j, 2]).figure.axes[1]
    x, shown = axes.lines[0].get_data()
    kz = K0 * (x + 0.3j * (1 - abs(x - 1)))
    assert shown[1:] == pytest.approx(1e3 * K0 * literal(SLOT, 0, kz[1:]).real, abs=1e-10)


def test_the_dull_part_of_the_tail_is_a_power_law():
    kz, envelope = lesson.tail(SLOT, C0).figure.axes[0].lines[1].get_data()
    assert np.ptp(np.log((envelope * kz**3)[kz > 16])) < 0.03


def test_the_admittance_runs_from_half_of_bookers_value_to_all_of_it():
    booker = 2 * (73.08 + 42.52j) / ETA0**2
    g, b = (line.get_ydata() for line in lesson.wire_to_wall(booker).figure.axes[0].lines[:2])
    assert (g + 1j * b)[[0, -1]] == pytest.approx([500 * booker, 1000 * booker], rel=0.01)


def test_the_quoted_finite_element_value_is_the_recorded_one():
    table = Path(__file__).parents[2] / "data" / "reference" / "full_wave.csv"
    row = next(csv.DictReader(table.read_text(encoding="utf-8").splitlines()))
    code = "".join(cell.source for cell in cells(FOLDER / "05_aperture_admittance.ipynb", "code"))
    assert (row["kind"], row["radius"], row["width"]) == ("axial", "0.25", "0.05")
    assert f"finite_elements = {row['re']} + {row['im']}j" in code


@pytest.mark.parametrize(("length", "kind"), [(0.05, "inductive"), (0.06, "capacitive")])
def test_the_design_says_which_way_it_is_off(length, kind):
    feedback = lesson.resonant_length(length)
    assert feedback.correct is False and kind in feedback.message


def test_the_stored_convergence_does_not_show_what_decides_it():
    panel = lesson.Convergence()

    def landmarks(**setting):
        panel.frame(**setting)
        return [text.get_text().strip() for text in panel.axes.texts]

    assert landmarks() == ["k₀a"]
    assert landmarks(orders=600) == ["k₀a", "a/w"]
