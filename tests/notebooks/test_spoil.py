"""The command that spoils checks, on notebooks whose weak checks are known."""

import nbformat
import pytest

from slotlib.teaching.verify import StepError
from tests.notebooks import spoil

IMPORTS = """
import numpy as np
import sympy as sp
from scipy.special import h2vp, hankel2, jv, yv
from slotlib.teaching import verify
"""


@pytest.fixture
def notebook(tmp_path):
    def write(*sources):
        path = tmp_path / "lesson.ipynb"
        code = [nbformat.v4.new_code_cell(source) for source in (IMPORTS, *sources)]
        nbformat.write(nbformat.v4.new_notebook(cells=code), path)
        return path

    return write


def found(path):
    return [finding[:3] for finding in spoil.examine(path)[1]]


def test_a_sound_check_has_no_findings(notebook):
    formula = "def outgoing(x):\n    return jv(1, x) - 1j * yv(1, x)"
    check = "x = 2 * np.pi\nverify.numerically('H', outgoing(x), hankel2(1, x))"
    assert found(notebook(formula, check)) == []


def test_a_sign_that_cancels_in_an_earlier_cell_is_unnoticed(notebook):
    wave = "x = 0.3\nwave = np.exp(1j * x)"
    path = notebook(wave, "verify.numerically('Size', wave * wave.conj(), 1)")
    assert found(path) == [(1, "unnoticed", "np.exp(1j * x) -> np.exp(-1j * x)")]


def test_a_check_that_divides_by_what_it_multiplied_is_blind(notebook):
    path = notebook(
        "def coefficient(field):\n    return field / hankel2(2, 1.5)",
        "verify.numerically('Boundary', coefficient(3) * hankel2(2, 1.5), 3)",
    )
    assert found(path) == [(2, "blind", "Boundary: the other kind of Bessel or Hankel function")]


def test_a_definition_solved_for_itself_is_blind(notebook):
    path = notebook("Y = sp.Symbol('Y')\nP = Y / 2\nverify.exactly('Y', 2 * P, Y)")
    assert found(path) == [(1, "blind", "Y: 3 for the factor 2")]


def test_a_bound_that_always_holds_is_never_red(notebook):
    path = notebook("x = 0.3\nverify.that('Small', np.sin(x) ** 2 < 100)")
    assert found(path) == [(1, "never red", "Small")]


def test_a_list_that_a_loop_fills_starts_empty_each_time(notebook):
    loop = "roots = []\nfor x in (1.0, 2.0):\n    roots.append(abs(x + 0.0 * x))"
    path = notebook(loop, "verify.numerically('Roots', roots, [1, 2])")
    assert found(path) == [(1, "unnoticed", "abs(x + 0.0 * x) -> abs(x - 0.0 * x)")]


def test_a_notebook_that_already_fails_is_refused(notebook):
    with pytest.raises(StepError, match=r"lesson.ipynb\[1\]"):
        found(notebook("verify.numerically('False', 1, 2)"))


def test_a_finding_fails_the_command_until_it_is_listed(notebook, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(spoil, "HARMLESS", tmp_path)
    path = notebook("x = 0.3\nverify.that('Small', np.sin(x) ** 2 < 100)")
    assert spoil.main([str(path)]) == 1
    (tmp_path / "lesson.toml").write_text('"Small" = "A reason"', encoding="utf-8")
    assert spoil.main([str(path)]) == 0
    assert "1 checks, 0 in doubt; 0 findings, and 1 listed" in capsys.readouterr().out
