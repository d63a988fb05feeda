"""Every way to miscopy a formula by one stroke: what no catalogue could list."""

import ast
from collections.abc import Iterator
from functools import cache

from .formulas import COPIED, in_print
from .mistakes import Slip
from .sheet import parsed

WEIGHT = 0.1  # of a typo, beside a common mistake

# Symbols that are taken for each other.
_ALIKE = (
    {"a", "L", "w", "d", "a_probe", "wavelength"},
    {"alpha", "w"},
    {"beta", "L"},
    {"alpha", "beta"},
    {"k0", "kz", "k_rho", "beta10", "k_probe"},
    {"omega", "f", "k0"},
    {"theta", "phi"},
    {"mu0", "eps0", "eta0"},
    {"eta0", "Z_TE"},
)
# In a pattern, A is the symbol, the argument or the left side, and B is the right side.
_MISREAD = {
    **dict.fromkeys(("a", "L", "w"), ("2*A", "A/2")),
    **dict.fromkeys(("alpha", "beta"), ("degrees(A)",)),
    "d": ("a - A", "wavelength/4"),
    "s_f": ("L/2 - A",),
    "x": ("k0*a",),
    "kz": ("A/k0", "0*A"),
    "k_rho": ("A/k0", "abs(A)"),
    "beta10": ("pi/L", "abs(A)", "real(A)", "2*pi/A", "k0**2/A", "A/k0", "k0*sqrt(eps_r)"),
    "eps_r": ("sqrt(A)", "conj(A)"),
    "Z0": ("50",),
}
_MISWRITTEN = {
    "n": ("abs(A)", "A + 1", "A - 1"),
    "H": ("dH",),
    "dH": ("H",),
    "gamma": ("exp(A)",),
    "sin": ("cos(A)", "A", "tan(A)"),
    "cos": ("sin(A)", "A"),
    "cot": ("tan(A)", "arctan(A)", "arctan(1/A)", "1/tanh(A)", "tanh(A)", "cos(A)", "1/sin(A)"),
    "tan": ("tanh(A)", "A", "sin(A)"),
    "sinc": ("sin(A)", "cos(A)"),
    "root": ("A", "sqrt(abs(A))", "root(-A)", "A/2"),
    "sqrt": ("A",),
    "abs": ("real(A)", "imag(A)", "A"),
    "ln": ("A", "log2(A)"),
    "log10": ("log2(A)",),
    ast.Add: ("A - B", "B - A", "A", "B", "A*B"),
    ast.Sub: ("A + B", "B - A", "A", "-B"),
    ast.Div: ("B/A",),
    ast.Pow: ("A", "A*B", "A**(B + 1)"),
}
_IN_DEGREES = ("sin", "cos", "cot")
_FACTOR = ("1/A", "A**2")
_TERM = ("2*A", "A/2", "-A", "2*pi*A", "A/(2*pi)", "pi*A", "A/pi")
_WHOLE = (*_TERM, *_FACTOR, "sqrt(A)", "j*A", "conj(A)", "real(A)", "abs(A)")


@cache
def typos(step: str, formula: str) -> tuple[Slip, ...]:
    """The slips of one stroke in a step that is written as this formula.

    >>> [slip.detail for slip in typos("alpha", "w/a")][:2]
    ['a/w for w/a, in α', 'w is left out, in α']
    """
    name, slips = in_print(step), []
    for start, end, typed, mistake, weight in _strokes(formula, parsed(formula), None):
        meant, shown = in_print(formula[start:end]), in_print(ast.unparse(parsed(typed)))
        detail = f"{meant} is left out" if typed == "1" else f"{shown} for {meant}"
        whole = f"{formula[:start]}({typed}){formula[end:]}"
        slips.append(Slip(step, whole, f"{detail}, in {name.strip('[]')}", weight, mistake))
    for typed in (pattern.replace("A", step) for pattern in _WHOLE * (formula == COPIED[step])):
        detail = f"{in_print(typed)} for {name}"
        slips.append(Slip(step, typed, detail, WEIGHT / 2, "miscopied-formula"))
    return tuple(slips)


def _strokes(
    formula: str, node: ast.expr, parent: ast.expr | None
) -> Iterator[tuple[int, int, str, str, float]]:
    """For each stroke at or below a node: where it is, what is typed, its mistake and weight."""

    def text(part: ast.expr) -> str:
        return formula[part.col_offset : part.end_col_offset]

    def is_bracketed(part: ast.expr) -> bool:
        before = formula[: part.col_offset]
        return before.endswith("(") and formula[part.end_col_offset] == ")"  # type: ignore[index]

    def written(patterns: tuple[str, ...], *parts: ast.expr) -> list[str]:
        letters = {ord(x): f"({text(part)})" for x, part in zip("AB", parts, strict=False)}
        return [pattern.translate(letters) for pattern in patterns]

    copied, given, degrees = [], [], []
    children: list[ast.expr] = []
    match node:
        case ast.Name(name):
            others = sorted(set().union(*(alike - {name} for alike in _ALIKE if name in alike)))
            given = written((*_MISREAD.get(name, ()), *others), node)
            copied = written(_MISWRITTEN.get(name, ()), node)
        case ast.UnaryOp(_, operand):
            copied, children = [text(operand)], [operand]
        case ast.Call(ast.Name(name), children):
            copied = written(_MISWRITTEN.get(name, ()), first := children[0])
            if name in _IN_DEGREES:
                degrees = [f"{name}({unit}({text(first)}))" for unit in ("radians", "degrees")]
            if isinstance(first, ast.BinOp) and not children[1:] and not is_bracketed(first.left):
                cut = first.left.end_col_offset  # the bracket closes too early
                copied.append(f"{name}({text(first.left)}){formula[cut : first.end_col_offset]}")
        case ast.BinOp(left, sign, right):
            copied, children = written(_MISWRITTEN.get(type(sign), ()), left, right), [left, right]
            for part in filter(is_bracketed, children):
                copied += {text(node).replace(f"({text(part)})", text(part), 1)} - {text(node)}
    rarer = []
    if _is_product(parent) and (is_bracketed(node) or not _is_product(node)):
        copied.append("1")
        rarer = written(_FACTOR * (text(node) not in ("1", "j")), node)
    elif parent and not _is_product(parent) and _is_product(node):
        rarer = written(_TERM, node)
    for strokes, mistake, weight in (
        (copied, "miscopied-formula", WEIGHT),
        (rarer, "miscopied-formula", WEIGHT / 2),
        (given, "wrong-given", WEIGHT * 0.7),
        (degrees, "degrees-for-radians", WEIGHT),
    ):
        for typed in strokes:
            yield node.col_offset, node.col_offset + len(text(node)), typed, mistake, weight
    for child in children:
        yield from _strokes(formula, child, node)


def _is_product(node: ast.expr | None) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div)
