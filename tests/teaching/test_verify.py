import numpy as np
import pytest
import sympy as sp

from slotlib.teaching import verify

x = sp.Symbol("x")


@pytest.mark.parametrize(
    ("check", "arguments"),
    [
        (verify.exactly, (sp.sin(2 * x), 2 * sp.sin(x))),
        (verify.exactly, (sp.sqrt(x**2), x)),
        (verify.exactly, ([x, x], [x, -x])),
        (verify.exactly, ([x, x], [x])),
        (verify.exactly, ([], [])),
        (verify.exactly, (sp.nan, sp.nan)),
        (verify.numerically, (1e-20, 1.0000001e-20)),
        (verify.numerically, (1j, -1j)),
        (verify.numerically, (np.nan, 1)),
        (verify.numerically, (1, np.inf)),
        (verify.numerically, ([], [])),
        (verify.numerically, (np.ones((2, 1)), np.ones(2))),
        (verify.that, ([True, False],)),
    ],
)
def test_a_false_step_raises_and_prints_no_tick(check, arguments, capsys):
    with pytest.raises(verify.StepError, match="The claim"):
        check("The claim", *arguments)
    assert capsys.readouterr().out == ""


def test_the_line_printed_does_not_depend_on_the_residue(capsys):
    for residue in (0, 1e-15, 2e-5):
        verify.numerically("Close", 1 + residue, 1, 2.5e-5)
    assert capsys.readouterr().out == "✓ Close: agrees to 2.5e-5\n" * 3


def test_matrices_are_compared_entry_by_entry():
    verify.exactly("Equal", sp.Matrix([x, (x + 1) ** 2]), [x, x**2 + 2 * x + 1])
    with pytest.raises(verify.StepError):
        verify.exactly("Unequal", sp.Matrix([x, 1]), sp.Matrix([x, 2]))


def test_a_check_that_could_not_fail_is_refused():
    with pytest.raises(ValueError, match="scale"):
        verify.numerically("Zero", 0, 0)
    for condition in (0.3, [], "yes"):
        with pytest.raises(ValueError, match="condition"):
            verify.that("Truthy", condition)
