"""Named formulas that refer to each other, as in a spreadsheet, and any of which can be changed.

The formulas are this package's own, in Python's syntax. Nothing that a user types comes here.
"""

import ast
import operator
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

# Each is a step and the formula that takes its place, where the step's name means its old value.
Changes = tuple[tuple[str, str], ...]

_WORTH_KEEPING = 5000  # numbers in a changed step; the right ones are all kept
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: np.divide,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.Eq: lambda left, right: 1.0 * (left == right),
    ast.LtE: lambda left, right: 1.0 * (left <= right),
}


class Elsewhere(NamedTuple):
    """An entry that is worked out on another sheet."""

    sheet: "Sheet"
    name: str


class Sheet:
    """Entries by name. A string is a formula, and so a step; anything else is a fixed value.

    >>> sheet = Sheet({"side": "3", "area": "side**2"})
    >>> sheet.value("area"), sheet.value("area", (("side", "2*side"),))
    (9, 36)
    """

    def __init__(self, entries: Mapping[str, Any]) -> None:
        self.entries = entries
        self._steps: dict[str, dict[str, str]] = {}
        self._values: dict[tuple[str, Changes], Any] = {}

    def steps(self, name: str) -> dict[str, str]:
        """The formulas that lead to an entry, its own among them."""
        if name not in self._steps:
            entry, found = self.entries.get(name), {}
            if isinstance(entry, Elsewhere):
                found = entry.sheet.steps(entry.name)
            elif isinstance(entry, str):
                found = {name: entry}
                for other in names_in(entry):
                    found |= self.steps(other)
            self._steps[name] = found
        return self._steps[name]

    def value(self, name: str, changes: Changes = ()) -> Any:
        """An entry, with the changes made wherever they bear on it."""
        passing: dict[str, Any] = {}

        def look_up(name: str) -> Any:
            if name not in passing:
                felt = self._felt(name, changes)
                if (name, felt) in self._values:
                    return self._values[name, felt]
                passing[name] = self._worked_out(name, felt, look_up)
                if not felt or 0 < getattr(passing[name], "size", 0) <= _WORTH_KEEPING:
                    self._values[name, felt] = passing[name]
            return passing[name]

        try:
            return look_up(name)
        finally:
            passing.clear()  # functions that are kept would hold on to it

    def _felt(self, name: str, changes: Changes) -> Changes:
        """The changes that bear on an entry, also by way of each other's formulas."""
        steps = self.steps(name)
        direct = [change for change in changes if change[0] in steps]
        if len(direct) in (0, len(changes)):
            return tuple(direct)
        sources = [name, *(other for _, formula in direct for other in names_in(formula))]
        return tuple(c for c in changes if any(c[0] in self.steps(s) for s in sources))

    def _worked_out(self, name: str, changes: Changes, look_up: Callable[[str], Any]) -> Any:
        entry = self.entries[name]
        if isinstance(entry, Elsewhere):
            return entry.sheet.value(entry.name, changes)
        if not isinstance(entry, str):
            return entry
        for index, (step, formula) in reversed(list(enumerate(changes))):
            if step == name:
                earlier = changes[:index] + changes[index + 1 :]
                return _evaluated(
                    parsed(formula),
                    lambda used, earlier=earlier: (  # type: ignore[misc]
                        self.value(name, earlier) if used == name else look_up(used)
                    ),
                )
        return _evaluated(parsed(entry), look_up)


@cache
def parsed(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


@cache
def names_in(formula: str) -> tuple[str, ...]:
    """The names that a formula takes from its sheet."""
    nodes = list(ast.walk(parsed(formula)))
    own = {node.arg for node in nodes if isinstance(node, ast.arg)}
    return tuple(node.id for node in nodes if isinstance(node, ast.Name) and node.id not in own)


def _evaluated(node: ast.expr, look_up: Callable[[str], Any]) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return look_up(name)
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_evaluated(operand, look_up))
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return _OPERATORS[type(sign)](_evaluated(left, look_up), _evaluated(right, look_up))
        case ast.Call(function, arguments):
            return _evaluated(function, look_up)(*(_evaluated(a, look_up) for a in arguments))
        case ast.Lambda(ast.arguments(args=parameters), body):

            def defined(*values: Any) -> Any:
                own = {p.arg: value for p, value in zip(parameters, values, strict=True)}
                return _evaluated(body, lambda name: own[name] if name in own else look_up(name))

            return defined
    raise NotImplementedError(f"a formula cannot hold {ast.unparse(node)}")
