"""Every way to miscopy a formula by one stroke: what no catalogue could list."""

import ast
from collections.abc import Iterator
from functools import cache

from .formulas import ALSO_COPIED, COPIED, in_print
from .mistakes import Slip
from .sheet import parsed

WEIGHT = 0.1  # of a typo, beside a common mistake

# What each symbol is taken for.
_SYMBOLS = {
    "a": ("2*a", "a/2", "L"),
    "L": ("L/2", "2*L", "w", "a", "beta"),
    "w": ("w/2", "2*w", "L", "alpha"),
    "d": ("L", "w", "a", "a - d"),
    "a_probe": ("a", "w"),
    "alpha": ("beta", "degrees(alpha)"),
    "beta": ("L", "alpha", "degrees(beta)"),
    "k0": ("k0/(2*pi)", "k_rho"),
    "k_probe": ("k0/(2*pi)", "k0", "beta10"),
    "kz": ("k0", "k_rho", "kz/k0", "0*kz"),
    "k_rho": ("k0", "kz", "sin(theta)", "abs(k_rho)"),
    "beta10": ("pi/L", "abs(beta10)", "real(beta10)", "2*pi/beta10"),
    "omega": ("f",),
    "x": ("k0*a",),
    "theta": ("phi",),
    "mu0": ("eps0",),
    "gamma": ("exp(gamma)",),
}
_MARKS = {"n": ("abs(n)",), "H": ("dH",), "dH": ("H",)}
_FUNCTIONS = {
    "sin": ("cos({})", "{}", "sin({})**2"),
    "cos": ("sin({})", "{}", "cos({})**2"),
    "cot": ("tan({})", "arctan({})", "1/tanh({})", "cos({})", "1/sin({})", "cot(2*{})"),
    "tan": ("cot({})", "tanh({})", "{}"),
    "sinc": ("sin({})", "1", "sinc({}/pi)"),
    "root": ("{}", "sqrt(abs({}))", "root(-{})"),
    "sqrt": ("{}",),
    "abs": ("real({})", "imag({})", "{}"),
    "max": ("1",),
    "ln": ("{}",),
    "log10": ("log2({})",),
}
_IN_DEGREES = ("sin", "cos", "cot")
# In these, A and B are the two sides of an operator.
_OPERATIONS = {
    ast.Add: ("A - B", "B - A", "A", "B"),
    ast.Sub: ("A + B", "B - A", "A", "-B"),
    ast.Mult: ("A/B", "B/A", "A", "B"),
    ast.Div: ("A*B", "B/A", "A"),
    ast.Pow: ("A", "A*B"),
}
_WHOLE = ("2*A", "A/2", "-A", "1/A", "A**2", "conj(A)", "real(A)", "abs(A)")


@cache
def typos(step: str) -> tuple[Slip, ...]:
    """The slips of one stroke in a step of `COPIED`, in each way that it is written.

    >>> [slip.detail for slip in typos("alpha")][:2]
    ['w·a for w/a, in α', 'a/w for w/a, in α']
    """
    name = in_print(step)
    slips = [
        Slip(step, ast.unparse(tree), f"{detail}, in {name.strip('[]')}", weight, mistake)
        for form, weight in [(COPIED[step], WEIGHT)]
        + [(form, WEIGHT / 2) for form in ALSO_COPIED.get(step, ())]
        for mistake, detail, tree in _miscopied(parsed(form))
    ]
    for typed in (pattern.replace("A", step) for pattern in _WHOLE):
        detail = f"{in_print(typed)} for {name}"
        slips.append(Slip(step, typed, detail, WEIGHT / 2, "miscopied-formula"))
    return tuple(slips)


def _miscopied(node: ast.expr) -> Iterator[tuple[str, str, ast.expr]]:
    """The id of a mistake, its detail, and the tree with one stroke changed in it."""
    for mistake, text in _strokes(node):
        typed, meant = (in_print(ast.unparse(tree)) for tree in (parsed(text), node))
        yield mistake, f"{typed} for {meant}", parsed(text)
    match node:
        case ast.UnaryOp(sign, operand):
            for id, detail, new in _miscopied(operand):
                yield id, detail, ast.UnaryOp(sign, new)
        case ast.BinOp(left, sign, right):
            for id, detail, new in _miscopied(left):
                yield id, detail, ast.BinOp(new, sign, right)
            for id, detail, new in _miscopied(right):
                yield id, detail, ast.BinOp(left, sign, new)
        case ast.Call(function, arguments):
            for index, argument in enumerate(arguments):
                for id, detail, new in _miscopied(argument):
                    changed = [*arguments[:index], new, *arguments[index + 1 :]]
                    yield id, detail, ast.Call(function, changed, [])


def _strokes(node: ast.expr) -> Iterator[tuple[str, str]]:
    def bracketed(part: ast.expr) -> str:
        return f"({ast.unparse(part)})"

    match node:
        case ast.Name(name):
            yield from (("wrong-given", other) for other in _SYMBOLS.get(name, ()))
            yield from (("miscopied-formula", other) for other in _MARKS.get(name, ()))
        case ast.UnaryOp(_, operand):
            yield "miscopied-formula", bracketed(operand)
        case ast.Call(ast.Name(name), [argument]):
            for pattern in _FUNCTIONS.get(name, ()):
                yield "miscopied-formula", pattern.format(bracketed(argument))
            for turned in ("radians", "degrees") * (name in _IN_DEGREES):
                yield "degrees-for-radians", f"{name}({turned}{bracketed(argument)})"
        case ast.BinOp(left, sign, right):
            for pattern in _OPERATIONS[type(sign)]:
                sides = {ord("A"): bracketed(left), ord("B"): bracketed(right)}
                yield "miscopied-formula", pattern.translate(sides)
            # A pair of brackets is lost.
            symbol = ast.unparse(ast.BinOp(ast.Name("A"), sign, ast.Name("B")))[1:-1]
            for sides_typed in (
                (ast.unparse(left), bracketed(right)),
                (bracketed(left), ast.unparse(right)),
            ):
                if ast.dump(parsed(typed := symbol.join(sides_typed))) != ast.dump(node):
                    yield "miscopied-formula", typed
