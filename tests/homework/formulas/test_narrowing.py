"""Formulas as books print them: for a thin slot, a half-wave slot, one cut or one component."""

import pytest

import slotlib as sl
from slotlib.cli import main

SUM = "sum(eps_n j^n cos(n phi)/H2p(n, k0 a sin(theta)), n, 0, inf)"
HALF_WAVE = f"V0/(pi^2 k0 a) cos(pi/2 cos(theta))/sin(theta)^2 {SUM}"
THIN = {"width": "thin"}
BOOKS = [
    ("e_phi", HALF_WAVE, {}, THIN | {"length": "lambda/2"}),
    ("e_theta", "V0/(j pi sin(theta) H2(0, k a sin(theta)))", {"kind": "ring"}, THIN),
    (
        "e_phi",
        "V0 L/(2 pi^2 a) sum(j^n exp(j n phi)/H2p(n, k0 a), n)",
        {"shape": "uniform"},
        THIN | {"theta": "90deg"},
    ),
    (
        "spectrum",
        "2 pi V0/(k0 a) 3/2 cos(3 pi n/(2 k0 a))/(pi^2 - (3 pi n/(k0 a))^2) sinc(kz w/2)",
        {"kind": "circumferential"},
        {"length": "1.5 lambda"},
    ),
]


@pytest.mark.parametrize(("quantity", "formula", "slot", "case"), BOOKS)
def test_a_special_case_is_right_once_it_is_stated(quantity, formula, slot, case):
    verdict = sl.check_formula(quantity, formula, **slot, **case)
    assert verdict.correct and "every geometry" not in verdict.message, verdict.message
    assert not sl.check_formula(quantity, f"1.01 {formula}", **slot, **case).correct
    assert not sl.check_formula(quantity, formula, **slot).correct


def test_a_case_that_is_not_stated_is_named():
    assert "only for a thin slot with L = lambda/2." in sl.check_formula("e_phi", HALF_WAVE).message


def test_the_command_takes_the_case(capsys):
    assert main(["formula", "e_phi", HALF_WAVE, "--width", "thin", "--length", "lambda/2"]) == 0
    assert "every thin slot with L = 0.5 lambda" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("quantity", "givens", "cause"),
    [
        ("e_phi", {"length": "5cm"}, "in wavelengths"),
        ("e_phi", {"width": "4mm"}, "must be thin"),
        ("e_phi", {"theta": 0}, "one angle"),
        ("e_phi", {"theta": "10:10:90deg"}, "one angle"),
        ("spectrum", {"theta": "90deg"}, "takes no theta"),
        ("e_theta", {"kind": "ring", "length": "lambda/2"}, "takes no length"),
        ("admittance_per_length", THIN, "takes no width"),
    ],
)
def test_a_case_that_cannot_be_meant_is_refused(quantity, givens, cause):
    with pytest.raises(ValueError, match=cause):
        sl.check_formula(quantity, "V0", **givens)


@pytest.mark.parametrize(("share", "name"), [("cos(tau)", "Ephi"), ("sin(tau)", "Ez")])
def test_a_tilted_slot_may_be_given_by_one_component(share, name):
    across = "V0 L/a sinc(k_t w/2) cos(k_s L/2)/(pi^2 - (k_s L)^2)"
    verdict = sl.check_formula("spectrum", f"{share} {across}")
    assert verdict.correct and f"for {name} alone" in verdict.message
    assert not sl.check_formula("spectrum", f"{share}^2 {across}").correct
