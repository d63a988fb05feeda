import json

import pytest

from slotlib.cli import main
from slotlib.homework import QUANTITIES
from tests.homework import student
from tests.homework.example import DATA, GEOMETRY, Y_AP

SLOT = ["--radius", "50cm", "--length", "0.6lambda", "--width", "0.04", "--frequency", "299792458"]
SOLVED = QUANTITIES.keys() - {"pattern", "pattern_db", "admittance_per_length"}
SECOND = ["--phi-2", "0.6", "--z-2", "20cm"]


def run(capsys, command, *words):
    code = main([command, *words[:2], *SLOT, *words[2:]])
    return code, *capsys.readouterr()


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


@pytest.mark.parametrize(
    ("words", "code", "text"),
    [
        (["aperture_admittance", "1.30 + j1.84 mS"], 0, "Correct"),
        (["aperture_admittance", "1.30 + j2.81 mS"], 1, "visible-range-only"),
        (["aperture_admittance", "1.33 + j1.88 mS", "--tolerance", "5%"], 0, "within 5 %"),
        (["aperture_admittance", "1", "--reveal"], 1, "1.2979 + j1.84224 mS"),
        (["aperture_admittance", "1,277 mS"], 2, "--decimal"),
        (["aperture_admittance", "1,277 mS", "--decimal", ","], 1, "1.277 mS"),
        (["aperture_admittance", "1", "--tolerance", "wide"], 2, "tolerance"),
        (["e_phi", "-0.0985-j0.343", "--theta", "90deg", "--phi", "-30deg"], 0, "Correct"),
        (["stub_admittance", "-j6.43mS", "--depth", "30cm"], 0, "Correct"),
        (["stub_admittance", "-j6.43mS"], 2, "needs depth"),
        (["pattern_db", str(DATA / "excel_german.csv"), "--theta", "90deg"], 0, "semicolons"),
        (["pattern_db", str(DATA / "clean.csv")], 2, "theta"),
        (["pattern_db", "absent.csv", "--theta", "90deg"], 2, "absent.csv"),
        (["mutual_admittance", "1mS"], 2, "--phi-2"),
        (["gain", "1"], 2, "directivity"),
    ],
)
def test_exit_codes_and_messages(capsys, words, code, text):
    found, out, err = run(capsys, "check", *words)
    assert found == code
    assert text in (err if code == 2 else out)
    assert err.count("\n") == (code == 2)
    found, out, _ = run(capsys, "check", *words, "--json")
    assert found == code
    assert strict_json(out)["correct"] is [True, False, None][code]
    assert ("expected" in out) == ("--reveal" in words)


def test_an_answer_needs_no_quotes(capsys):
    assert main(["check", "aperture_admittance", "1.30", "+", "j1.84", "mS", *SLOT]) == 0


@pytest.mark.parametrize("kind", ["axial", "circumferential"])
def test_solve_agrees_with_the_formulas_typed_plainly(capsys, kind):
    point = {"theta": 1.0, "phi": 0.5, "n": 2, "kz": 3.0}
    words = [word for name, value in point.items() for word in (f"--{name}", str(value))]
    words += ["--kind", kind, "--depth", "0.3", *SECOND]
    code, out, _ = run(capsys, "solve", *words, "--json")
    assert code == 0
    values = strict_json(out)
    geometry = student.replace(GEOMETRY, axial=kind == "axial")
    for name in SOLVED - {"probe_reactance", "aperture_conductance"}:
        value = values[name]
        value = complex(value["re"], value["im"]) if isinstance(value, dict) else value
        assert value == pytest.approx(student.answer(name, geometry, **point), rel=3e-3), name


def test_what_solve_prints_passes_check(capsys):
    givens = ["--depth", "0.3", "--probe-radius", "5mm", "--theta", "1", "--phi", "1", *SECOND]
    givens += ["--n", "1", "--kz", "0.5k0"]
    lines = run(capsys, "solve", *givens)[1].splitlines()
    printed = {line[:22].strip(): line[22:54] for line in lines}
    assert printed["aperture_admittance"].strip().startswith(f"{1e3 * Y_AP.real:.4f}")
    for name in SOLVED:
        assert run(capsys, "check", name, printed[name], *givens)[0] == 0, name


def test_solve_at_cutoff_and_on_the_axis(capsys):
    words = ["--kind", "circumferential", "--length", "0.5", "--theta", "0", "--depth", "0.25"]
    values = strict_json(run(capsys, "solve", *words, "--json")[1])
    assert values["line_impedance"]["re"] == values["directivity"] == "inf"
    assert "nan" not in run(capsys, "solve", *words)[1].replace("resonan", "")
