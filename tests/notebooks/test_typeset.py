"""Pass the results that the student reads, as they are typeset, through the formula checker."""

import re

import pytest

import slotlib as sl
from tests.notebooks.course import ALL, cells

AROUND = {"kind": "circumferential"}
SOURCES = r"(\\bar E_z|\b[uv]\b)"

# The quantity, its givens, the statements that claim it, and the notebooks that must hold one.
RESULTS = [
    ("spectrum", {}, r"\\bar E_\\phi\S* = .*V_0.*\\pi\^2", ["04"]),
    ("spectrum", AROUND, r"\\bar E_z\S* = .*V_0.*\\beta", ["07"]),
    ("f_n", {}, rf"f_n\S* = .*{SOURCES}", ["02", "07"]),
    ("g_n", {}, rf"g_n\S* = .*{SOURCES}", ["02", "07"]),
    ("e_theta", AROUND, rf"E_\\theta (=|\\sim) .*\\sum.*{SOURCES}", ["03", "07"]),
    ("e_phi", AROUND, rf"E_\\phi (=|\\sim) .*\\sum.*{SOURCES}", ["03", "07"]),
    ("e_phi", {}, r"E_\\phi (=|\\sim) .*V_0.*\\sum", ["04"]),
    ("admittance_terms", {}, r"(y\(n,k_z\)|Y_\{ap\}) = .*\\mathrm\{sinc\}\^2", ["05", "B_"]),
    ("admittance_terms", AROUND, r"Y_\{ap\} = .*\|\\bar E_z\|\^2", ["07"]),
    ("admittance_terms", {}, r"Y_\{ap\} = .*\|\\bar E_\\phi\|\^2", ["05"]),
    ("line_impedance", {}, r"(\\frac\{1\}\{Y_0\} = )?Z_0 = ", ["06"]),
    ("stub_admittance", {}, r"Y_\{stub\} = .*\\cot\(", ["06", "11"]),
    ("probe_reactance", {}, r"X_\{probe\} \\approx ", ["06"]),
    ("input_impedance", {}, r"Z_\{in\} = .*Y_\{ap\}", ["06", "11"]),
]


def statements(path):
    """Each displayed statement outside the exercises' solutions, without its punctuation."""
    for cell in cells(path, "markdown"):
        prose = cell.source.partition("<details>")[0]
        for display in re.findall(r"\$\$(.*?)\$\$", prose, re.DOTALL):
            for statement in re.split(r"\\qquad|\\;\\to|\\\\|\\\w+\{aligned\}", display):
                yield " ".join(statement.replace("&", "").split()).rstrip(" .,")


@pytest.mark.parametrize(("quantity", "givens", "pattern", "homes"), RESULTS)
def test_a_typeset_result_is_right_and_twice_it_is_not(quantity, givens, pattern, homes):
    found = [(p.name, text) for p in ALL for text in statements(p) if re.match(pattern, text)]
    assert {name[:2] for name, _ in found} >= set(homes)
    for text in sorted({text for _, text in found}):
        verdict = sl.check_formula(quantity, text, **givens)
        assert verdict.correct, f"{text}\n{verdict.message}"
    assert not sl.check_formula(quantity, found[-1][1] + r" \cdot 2", **givens).correct
