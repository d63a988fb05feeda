"""Whatever is typed gets a verdict or a refusal, and what is written out reads back."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slotlib import check_formula
from slotlib.homework import UnreadableAnswer
from slotlib.homework.formulas.evaluation import Evaluator
from slotlib.homework.formulas.samples import Samples, parsed
from slotlib.homework.reading.expression import Node, apply, typed, typeset
from slotlib.homework.reading.notation import CYLINDER_FUNCTIONS, FUNCTIONS

DOUBLING = "".join(f"x{i + 1} = x{i}*x{i}*x{i}*x{i}; " for i in range(9))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a + foo*L", "'foo' is unknown, at character 5: a \\+ ▸foo"),
        (r"\frac{\bar{E}_z}{\mathrm{j}} \xi", r"'\\xi' is unknown, at character 30"),
        ("π² k_y", "'k_y' is unknown, at character 4"),
        ("v0*L", "did you mean V0"),
        ("a*(L + (w)", r"'\(' is never closed, at character 3"),
        ("a*L)", "never opened, at character 4"),
        ("sin(a]", "still open"),
        ("a +", "missing at the end"),
        ("a * / L", "'/' was not expected, at character 5"),
        ("", "empty"),
        ("a*sin", "no argument"),
        ("sin(a, L)", "takes 1 argument, not 2"),
        ("0,5*a", "decimal mark"),
        ("a, L", "several formulas"),
        ("H2''(n, a)", "one prime"),
        (r"\int_0^L a", "integrals"),
        ("\frac{a}{L}", "ate a backslash"),
        ("__import__('os').getcwd()", "not expected"),
        ("2*Ephi", "what is asked for"),
        (lambda n: n, "text or a SymPy expression"),
        ("a" * 2001, "2000 at most"),
        ("a" * 1500, "1000 symbols"),
        ("x0 = a; " + DOUBLING + "x9", "1000 symbols"),
        ("(" * 21 + "a" + ")" * 21, "20 deep"),
        ("sin " * 100 + "a", "60 deep"),
        (r"\frac a" * 250 + " a", "60 deep"),
        ("9^9^999", "exponent may be 100"),
        ("sum(sum(a, m), n)", "none within another"),
        ("sum(n, n, 1, 10^9)", "whole numbers up to 4096"),
        ("+".join(f"sum(sin({k}*n*kz)/(1 + n^2), n)" for k in range(8)), "too much work"),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(UnreadableAnswer, match=cause):
        check_formula("spectrum", text)


PIECES = [
    *"0125.,;+-*/^_()[]{}|'!= \n", "a", "n", "kz", "e", "j", "H", "H2p", "J", "Y0", "Ez", "g_n",
    "x", "sum", "sin", "sqrt", "sinc", "delta", "besselh", "inf", "theta", r"\frac", r"\sum_",
    "1e300", "(n, a)", "(2)", "{n=1}", "N", "m", "r", "Yap", "²", "@(x)", "**",
]  # fmt: skip


@settings(max_examples=80)
@given(
    st.sampled_from(["g_n", "e_phi", "stub_admittance"]),
    st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=20),
)
def test_any_text_gets_a_verdict_or_a_refusal(quantity, text):
    try:
        assert "Read as" in check_formula(quantity, text).message
    except UnreadableAnswer as error:
        assert "formula" in str(error) or "sum" in str(error)


LEAVES = st.sampled_from(
    ["2", "0.5", "1e-1", "j", "e", "pi", "n", "alpha", "theta", "V0", "kbar_z", "eps_n", "Y0", "Ez"]
).map(Node)


OPERATIONS = [
    *((name, 1) for name in FUNCTIONS),
    *((name, 1) for name in list(CYLINDER_FUNCTIONS)[:-1]),
    *[("-", 1), ("/", 1), ("+", 2), ("*", 2), ("*", 3), ("^", 2), ("sum", 1)] * 8,
]


@st.composite
def trees(draw, depth=3, may_sum=True):
    if not depth or not draw(st.integers(0, 4)):
        return draw(LEAVES)
    name, count = draw(st.sampled_from(OPERATIONS).filter(lambda x: may_sum or x[0] != "sum"))
    parts = [draw(trees(depth - 1, may_sum and name != "sum")) for _ in range(count)]
    if name == "sum":
        return apply(name, *parts, "n", "1", "3")
    return apply(name, *["n"] * (name in CYLINDER_FUNCTIONS), *parts)


POINTS = Samples(("n", "kz"), {"kind": "circumferential"}, geometries=2)


@settings(max_examples=100)
@given(trees(), st.sampled_from([typed, typeset]))
def test_trees_survive_writing_and_reading(tree, write):
    again = parsed(write(tree))
    assert sorted(leaves(again)) == sorted(leaves(tree))
    evaluate = Evaluator(POINTS)
    before, after = evaluate(tree), evaluate(again)
    # On a branch cut, the sign of a zero decides.
    tame = (abs(before) < 1e6) & {"ln", "log10", "asin", "acos", "atan", "sign"}.isdisjoint(
        node.name for node in tree
    )
    np.testing.assert_allclose(after[tame], before[tame], rtol=1e-5, atol=1e-7)


def leaves(tree):
    """All but what writing may add or take: the 1 of 1/x, the e of exp, and powers of ten."""
    names = [node.name for node in tree if not node.arguments]
    return [name for name in names if name not in ("1", "e", "10", "1e-1")]
