import csv
import json
from pathlib import Path

import pytest

import slotlib as sl
from slotlib.cli import main
from slotlib.homework import UnreadableAnswer
from slotlib.homework.formulas import compare_formulas

with open(Path(__file__).parents[2] / "data/homework/formulas.csv", encoding="utf-8") as file:
    SAMPLES = list(csv.DictReader(file))


@pytest.mark.parametrize("row", SAMPLES, ids=lambda row: f"{row['quantity']}-{row['expected']}")
def test_samples(row):
    due, _, detail = row["expected"].partition(": ")
    if due == "unreadable":
        with pytest.raises(UnreadableAnswer) as caught:
            sl.check_formula(row["quantity"], row["formula"], kind=row["kind"])
        assert f"'{detail}'" in str(caught.value)
        return
    verdict = sl.check_formula(row["quantity"], row["formula"], kind=row["kind"])
    assert verdict.correct == (due == "right")
    if due == "factor":
        assert f" is {detail} times the right one" in verdict.message
    if due == "mistake":
        assert verdict.mistakes[0] == detail


SPECTRUM = "V0*L/a*sinc(n*alpha/2)*cos(kz*L/2)/(pi^2 - (kz*L)^2)"
G_N = "eps0/(krho*H2p(n, krho*a))*(Ephi - n*kz/(a*krho^2)*Ez)"
E_PHI = "sum(j^n*exp(j*n*phi)*Ephi/H2p(n, k0*a*sin(theta)), n)/pi"
ENDLESS = "sum(sinc(n*alpha/2)^2*H2(n, k0*a)/H2p(n, k0*a), n)/(2*pi*j*a*eta0)"
RIGHT = {"spectrum": SPECTRUM, "g_n": G_N, "e_phi": E_PHI, "admittance_per_length": ENDLESS}


@pytest.mark.parametrize(
    ("quantity", "factor"),
    [
        ("spectrum", "3/4"),
        ("spectrum", "1.00001"),
        ("spectrum", "-j*L^2/(pi*V0)"),
        ("spectrum", "n/sinc(n*alpha/2)"),
        ("g_n", "omega/krho^2"),
        ("g_n", "j^n/eps0"),
        ("g_n", "krho^0.5"),
        ("e_phi", "eta0*cos(theta)"),
        ("e_phi", "sqrt(2)/k0"),
        ("admittance_per_length", "2*pi*a"),
    ],
)
def test_a_factor_is_named(quantity, factor):
    verdict = sl.check_formula(quantity, f"{factor}*{RIGHT[quantity]}")
    assert f" is {factor} times the right one" in verdict.message


@pytest.mark.parametrize(
    ("quantity", "old", "new", "mistake", "words"),
    [
        ("spectrum", "alpha/2", "alpha", None, "only for n = 0"),
        ("spectrum", "sinc", "np.sinc", "normalized-sinc", "sinc(pi*n*alpha/2)"),
        ("spectrum", "alpha/2", "alpha/2/pi", None, "write np.sinc"),
        ("spectrum", "alpha", "w", "wrong-given", "the width w for the angle"),
        ("g_n", "krho^2", "k0^2", None, "k0 where krho belongs"),
        ("spectrum", "- (kz", "+ (kz", "sign", "only for kz = 0"),
        ("g_n", "H2p", "H2", "hankel-not-derivative", "H2p(n, krho*a)/H2(n, krho*a) times"),
        ("g_n", "H2p", "H1p", "conjugate", "H1p where H2p"),
        ("g_n", "- n", "+ n", "sign", "only when Ez = 0"),
        ("g_n", " - n*kz/(a*krho^2)*Ez", "", None, "only when Ez = 0"),
        ("g_n", "krho*a", "abs(krho)*a", None, "only for |kz| < k0"),
        ("e_phi", "*sin(theta)", "", None, "only at theta = 90 degrees"),
        ("e_phi", ", n)", ", n, 0, inf)", "positive-orders-only", ""),
        ("e_phi", ", n)", ", n, -8, 8)", "truncated-sum", ""),
        ("e_phi", "j^n", "(-j)^n", "missing-j-power", ""),
        ("e_phi", "/H2p", "*H2p", None, "does not converge"),
        ("e_phi", "/pi", "/pi*exp(-j*k0*r)", None, "is r times"),
        ("admittance_per_length", ", n)", ", n, -200, 200)", "truncated-sum", ""),
    ],
)
def test_one_fault_is_explained(quantity, old, new, mistake, words):
    verdict = sl.check_formula(quantity, RIGHT[quantity].replace(old, new))
    assert not verdict
    assert words in verdict.message
    assert mistake is None or verdict.mistakes[0] == mistake


@pytest.mark.parametrize(
    ("quantity", "text", "mistake"),
    [
        ("g_n", "eps0*Ephi/(krho*H2(n, krho*a))", "hankel-not-derivative"),
        ("stub_admittance", "j*Y0*tan(beta10*d)", "open-stub"),
        ("stub_admittance", "-j*L/(2*w*eta0)*cot(k0*d)", "free-space-stub"),
        ("line_impedance", "w/L*Z_TE", "factor-of-two"),
        ("probe_reactance", "f*mu0*w*(log10(2/(k0*a_probe)) - gamma)", "common-log"),
        ("input_impedance", "1/Yap + 1/Ystub", "series-stub"),
        ("input_impedance", "Yap + Ystub", "reciprocal"),
    ],
)
def test_mistakes_of_the_catalogue(quantity, text, mistake):
    verdict = sl.check_formula(quantity, text)
    assert not verdict
    assert verdict.mistakes[0] == mistake


def test_a_formula_that_holds_ez_must_hold_for_any_aperture():
    right = "-j/(pi*sin(theta))*sum(j^n*exp(j*n*phi)*Ez/H2(n, krho*a), n)"
    assert sl.check_formula("e_theta", right)
    assert "is 3 times" in sl.check_formula("e_theta", "3*" + right).message


UNIFORM = "V0*L/(2*pi*a)*sinc(n*alpha/2)*sinc(kz*L/2)"
SINUSOIDAL = "V0*k0/(pi*a)*sinc(n*alpha/2)*(cos(kz*L/2) - cos(k0*L/2))/(krho^2*sin(k0*L/2))"
AIR = "2*w/L*eta0/sqrt(1 - (lambda/(2*L))^2)"


@pytest.mark.parametrize(
    ("quantity", "givens", "right", "wrong", "words"),
    [
        ("spectrum", {"shape": "uniform"}, UNIFORM, SPECTRUM, "only for a half-cosine field"),
        ("spectrum", {"shape": "sinusoidal"}, SINUSOIDAL, UNIFORM, "not right"),
        ("spectrum", {"kind": "ring"}, "V0 sinc(kz w/2)", "2 V0 sinc(kz w/2)", "is 2 times"),
        (
            "spectrum", {"tilt": True},
            "V0*L/a*sinc(k_t*w/2)*cos(k_s*L/2)/(pi^2 - (k_s*L)^2)", SPECTRUM, "only with no tilt",
        ),
        ("line_impedance", {"permittivity": True}, AIR.replace("1", "eps_r"), AIR, "of air"),
        ("line_impedance", {"permittivity": 2.1}, AIR.replace("1", "2.1"), AIR, "of air"),
        (
            "input_impedance", {"feed_offset": "2cm"},
            "cos(pi*s_f/L)^2/(Yap + Ystub)", "1/(Yap + Ystub)", "feed at the centre",
        ),
    ],
)  # fmt: skip
def test_givens_that_change_the_formula(quantity, givens, right, wrong, words):
    assert sl.check_formula(quantity, right, **givens)
    assert words in sl.check_formula(quantity, wrong, **givens).message


@pytest.mark.parametrize(
    ("quantity", "givens", "cause"),
    [
        ("directivity", {}, "use one of spectrum"),
        ("spectrum", {"radius": 1}, "takes no radius"),
        ("spectrum", {"kind": "helical"}, "kind must be"),
        ("line_impedance", {"kind": "ring"}, "axial, circumferential"),
    ],
)
def test_bad_questions(quantity, givens, cause):
    with pytest.raises(ValueError, match=cause):
        sl.check_formula(quantity, "a", **givens)


def test_the_reading_that_was_taken_is_stated():
    below = sl.check_formula("spectrum", SPECTRUM.replace("alpha/2", "w/2 a"))
    assert below
    assert "I took 2*a to be all that the stroke divides by" in below.message
    assert "w/(2*a)" in below.reading
    assert r"\frac{n\, w}{2\, a}" in below._repr_html_()
    assert "I took" not in sl.check_formula("spectrum", SPECTRUM).message


def test_of_several_candidates_only_one_counts():
    assert not sl.check_formula("line_impedance", "Z0 = Z_TE; Z0 = 2*w/L*Z_TE; Z0 = w/L*Z_TE")
    assert not sl.check_formula("line_impedance", "2*w/L*Z_TE = Z_TE")


def test_one_formula_against_another():
    own = {"x": (0.5, 8), "A": complex, "p": range(1, 6), "u": "k0*L*cos(theta)"}
    right = "A*cos(u/2)*H2p(p, x)"
    same = r"\frac{A}{2}\cos(k_zL/2)\,[H_{p-1}^{(2)}(x) - H_{p+1}^{(2)}(x)]"
    assert compare_formulas(same, right, own)
    assert "is pi*x times" in compare_formulas("pi x " + right, right, own).message
    assert not compare_formulas(right.replace("A", "conj(A)"), right, own)
    with pytest.raises(UnreadableAnswer, match="Ez"):
        compare_formulas("Ez", right, own)


def test_a_slow_sum_finds_its_limit():
    assert compare_formulas("sum(1/n^2, n, 1, inf)", "pi^2/6")
    assert compare_formulas("sum(sinc(n*alpha/2)^2, n)", "2*pi/alpha")
    assert not compare_formulas("sum(1/n^2, n, 1, 4000)", "pi^2/6")


@pytest.mark.parametrize(("text", "code"), [("-j Y0 cot(beta d)", 0), ("-Y0", 1), ("Y0 q", 2)])
def test_the_command(text, code, capsys):
    assert main(["formula", "stub_admittance", text, "--kind", "circumferential", "--json"]) == code
    assert json.loads(capsys.readouterr().out)["correct"] is [True, False, None][code]


@pytest.mark.parametrize(
    ("krho", "root"), [("sqrt(k0^2 - kz^2)", "-j"), ("(-j*sqrt(kz^2 - k0^2))", "+j")]
)
def test_either_root_will_do_and_is_stated(krho, root):
    verdict = sl.check_formula("g_n", G_N.replace("krho", krho))
    assert verdict
    assert f"square root of -1 as {root}" in verdict.message
