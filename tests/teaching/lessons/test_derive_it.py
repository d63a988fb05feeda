"""The formulas that lessons 03 to 07 ask for: other right forms, and the likely slips."""

import numpy as np
import pytest
from scipy.special import h2vp, hankel2

import slotlib as sl
from slotlib.admittance import admittance_terms
from slotlib.constants import C0, ETA0
from slotlib.teaching.lessons.admittance import triangle_term
from slotlib.teaching.lessons.any_aperture import cross_term_field, ring_term
from slotlib.teaching.lessons.cavity import absorbing_cavity, average_voltage_line
from slotlib.teaching.lessons.identity import derive_gap_field
from slotlib.teaching.lessons.slot import derive_thin_mast

TE = "krho H2(n, krho a)/H2p(n, krho a) sinc(n w/(2 a))^2"


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (triangle_term, f"-j L^2/(16 pi^2 k0 eta0 a) {TE} sinc(kz L/4)^4"),
        (triangle_term, f"4/(j omega mu0 a pi^2 L^2) {TE} (1 - cos(kz L/2))^2/kz^4"),
        (average_voltage_line, "8 w eta0/(pi^2 L sqrt(1 - (lambda/(2 L))^2))"),
        (average_voltage_line, "4/pi^2 Z0"),
        (absorbing_cavity, "1/(Yap + L sqrt(k0^2 - (pi/L)^2)/(2 w k0 eta0))"),
        (absorbing_cavity, r"\frac{Z_0}{1 + Z_0 Y_{ap}}"),
        (
            cross_term_field,
            "-2j V0 kz/(pi^2 a krho^2) sinc(kz w/2)"
            " sum(j^n sin(n phi) sin(n beta/2)/H2p(n, krho a), n, 1, inf)",
        ),
        (ring_term, "-j k0 a/eta0 sinc(kz w/2)^2 H2(1, krho a)/(krho H2(0, krho a))"),
        (
            ring_term,
            "j omega eps0 a sinc(kz w/2)^2 H2p(0, a sqrt(k0^2 - kz^2))"
            "/(sqrt(k0^2 - kz^2) H2(0, a sqrt(k0^2 - kz^2)))",
        ),
    ],
)
def test_another_right_form_is_right(exercise, answer):
    assert exercise(answer).correct, exercise(answer)


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        (triangle_term, f"L^2/(16j pi^2 omega mu0 a) {TE} sinc(kz L/4)^2", "twice"),
        (cross_term_field, "0", "cross term"),
        (derive_thin_mast, "0", "1/a in front"),
        (derive_gap_field, "V0 sinc(kz w/2)/(j pi sin(theta) H2(n, krho a))", "Which order"),
        (derive_gap_field, "V0 sinc(kz w/2)/(j pi sin(theta) H2(0, k0 a))", "argument"),
        (average_voltage_line, "2/pi Z0", "square of the voltage"),
        (absorbing_cavity, "1/Yap + Z0", "admittances add"),
        (ring_term, "j omega eps0 a sinc(kz w/2) H2p(0, krho a)/(krho H2(0, krho a))", "twice"),
    ],
)
def test_a_likely_slip_is_named(exercise, answer, words):
    feedback = exercise(answer)
    assert feedback.correct is False and words in feedback.message
    assert "lesson" not in feedback.message


def test_the_triangle_of_the_solution_is_that_of_the_library():
    a, length, width, n, kz, k0 = 0.3, 0.4, 0.02, 2, 3.0, 2 * np.pi
    k_rho = np.sqrt(k0**2 - kz**2)
    sincs = np.sinc(n * width / (2 * np.pi * a)) * np.sinc(kz * length / (4 * np.pi)) ** 2
    waves = k_rho * hankel2(n, k_rho * a) / h2vp(n, k_rho * a)
    term = a / (1j * k0 * ETA0) * waves * (length / (4 * np.pi * a) * sincs) ** 2
    slot = sl.ShapedSlot(a, length, width, shape="triangular")
    assert admittance_terms(slot, C0, n, kz) == pytest.approx(term)
