"""The slips that can be made in a statement: a sign, a factor, the wrong function."""

import ast
import copy
from dataclasses import dataclass

OTHER_KIND = {"hankel2": "hankel1", "hankel2e": "hankel1e", "h2vp": "h1vp", "jv": "yv", "kv": "iv"}
LOST_PRIME = {"h2vp": "hankel2", "jvp": "jv", "yvp": "yv", "kvp": "kv"}
OTHER_PHASE = {"sin": "cos", "cos": "sin", "cot": "tan"}

# The arguments of these choose where a claim is tried, and are no part of it.
SAMPLING = {"arange", "linspace", "geomspace", "range", "radians", "symbols", "Symbol", "print"}


def name_of(node):
    """``sin`` for both ``sin`` and ``np.sin``."""
    return getattr(node, "id", None) or getattr(node, "attr", None)


def is_number(node, kinds=(int, float)):
    return isinstance(node, ast.Constant) and type(node.value) in kinds and node.value != 0


def is_imaginary(node):
    return is_number(node, (complex,)) or (isinstance(node, ast.Attribute) and node.attr == "I")


def is_literal(node):
    """True of ``2 * np.pi`` and ``(0.5, -1 + 2j)``, which are givens and not formulas."""
    return all(part.id == "np" for part in ast.walk(node) if isinstance(part, ast.Name))


def times(factor, node):
    return ast.BinOp(ast.Constant(factor), ast.Mult(), node)


# Each rule returns the spoiled form of a node, or None where it does not apply.


def other_sign(node):
    if is_imaginary(node):
        return ast.UnaryOp(ast.USub(), node)
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()) if ast.unparse(node.right) != "0j":
            other = ast.Sub() if isinstance(node.op, ast.Add) else ast.Add()
            return ast.BinOp(node.left, other, node.right)
        case ast.UnaryOp(op=ast.USub()) if not is_imaginary(node.operand):
            return node.operand


def other_factor(node, only=None):
    """Make a numerical factor or divisor half as large again."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        for side in ("left", "right"):
            part = getattr(node, side)
            if is_number(part) and only in (None, part.value):
                spoiled = copy.copy(node)
                whole = isinstance(part.value, int)  # SymPy must not be given a float
                setattr(spoiled, side, ast.Constant(part.value + 1 if whole else 1.5 * part.value))
                return spoiled
        if only is None and "pi" in (name_of(node.left), name_of(node.right)):
            return times(2, node)


def renaming(table):
    def rule(node):
        if isinstance(node, ast.Call) and (other := table.get(name_of(node.func))):
            module = getattr(node.func, "value", ast.Name("special", ast.Load()))
            return ast.Call(ast.Attribute(module, other, ast.Load()), node.args, node.keywords)

    return rule


def lost_conjugate(node):
    if isinstance(node, ast.Call) and name_of(node.func) in ("conj", "conjugate"):
        return node.args[0] if node.args else node.func.value


def other_value(node):
    """The last resort, for a check with no formula in it: change a given, or a call's result."""
    if is_number(node):
        return times(3, node)
    if isinstance(node, ast.Call) and name_of(getattr(node.func, "value", None)) != "verify":
        return times(1.5 + 0.5j, node)


SLIPS = [other_sign, other_factor, lost_conjugate]
SLIPS += [renaming(table) for table in (OTHER_KIND, LOST_PRIME, OTHER_PHASE)]

# A slip made on both sides cancels in a check that only undoes its own definition.
THROUGHOUT = {
    "the other kind of Bessel or Hankel function": renaming(OTHER_KIND),
    "the function for its derivative": renaming(LOST_PRIME),
}
THROUGHOUT_A_PROOF = {
    "no conjugates": lost_conjugate,
    "3 for the factor 2": lambda node: other_factor(node, only=2),
}


def parts(node, in_formula=True):
    """Yield each node, and whether it is part of a formula. Claims and tolerances are left out."""
    yield node, in_formula
    children = list(ast.iter_child_nodes(node))
    givens = []
    match node:
        case ast.Call(func=ast.Attribute(value=ast.Name(id="verify"))):
            children = node.args[1:3]
        case ast.Call() if name_of(node.func) in SAMPLING:
            givens = children
        case ast.Call() if str(name_of(node.func)).endswith(("Slot", "Aperture", "SlotArray")):
            givens = children
        case ast.Call():
            givens = [*node.keywords, *filter(is_literal, node.args)]
        case ast.Assign():
            values = node.value.elts if isinstance(node.value, ast.Tuple) else [node.value]
            givens = list(filter(is_literal, values))
        case ast.Tuple() | ast.List():
            givens = list(filter(is_literal, node.elts))
        case ast.Subscript():
            children = [node.value]
        case ast.For() | ast.comprehension():
            givens = [node.iter]
        case ast.arguments() | ast.Compare():
            givens = children
    for child in children:
        yield from parts(child, in_formula and child not in givens)


def rewritten(tree, rule, only=None):
    """A copy of the tree with the rule applied to the node ``only``, or wherever it applies."""
    if isinstance(tree, list):
        return [rewritten(item, rule, only) for item in tree]
    if not isinstance(tree, ast.AST):
        return tree
    new = copy.copy(tree)
    for field, value in ast.iter_fields(tree):
        setattr(new, field, rewritten(value, rule, only))
    return (rule(new) or new) if only in (None, tree) else new


@dataclass
class Spoiling:
    """A statement with one slip in it."""

    tree: ast.stmt
    description: str
    in_formula: bool


def spoilings(statement):
    """Every single slip, those in formulas first."""
    found = []
    nodes = list(parts(statement))
    parent = {child: node for node, _ in nodes for child in ast.iter_child_nodes(node)}
    for node, in_formula in nodes:
        for rule in (*SLIPS, other_value):
            if rule(node) is None:
                continue
            shown = node
            while len(ast.unparse(shown)) < 14 and isinstance(parent.get(shown), ast.expr):
                shown = parent[shown]
            change = f"{ast.unparse(shown)} -> {ast.unparse(rewritten(shown, rule, node))}"
            serious = in_formula and rule is not other_value
            tree = rewritten(statement, rule, node)
            found.append(Spoiling(tree, change.replace("--", ""), serious))
    return sorted(found, key=lambda spoiling: not spoiling.in_formula)
