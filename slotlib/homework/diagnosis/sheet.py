"""Named formulas that refer to each other, as in a spreadsheet, and any of which can be changed.

The formulas are this package's own, in Python's syntax. Nothing that a user types comes here.
"""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any, NamedTuple

# Each is a step and the formula that takes its place, in which names keep their old values.
Changes = tuple[tuple[str, str], ...]
LookUp = Callable[[str], Any]

_WORTH_KEEPING = 500  # numbers in a changed step; the right ones are all kept
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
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
                for other in sorted(names_in(entry)):
                    found |= self.steps(other)
            self._steps[name] = found
        return self._steps[name]

    def value(self, name: str, changes: Changes = ()) -> Any:
        """An entry, with the changes made wherever they bear on it."""
        passing: dict[str, Any] = {}

        def look_up(name: str) -> Any:
            if not isinstance(entry := self.entries[name], (str, Elsewhere)):
                return entry
            if name not in passing:
                steps = self.steps(name)
                felt = tuple([change for change in changes if change[0] in steps])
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

    def _worked_out(self, name: str, changes: Changes, look_up: LookUp) -> Any:
        entry = self.entries[name]
        if isinstance(entry, Elsewhere):
            return entry.sheet.value(entry.name, changes)
        for change in reversed(changes):
            if change[0] == name:
                others = tuple(other for other in changes if other is not change)
                return _compiled(change[1])(partial(self.value, changes=others))
        return _compiled(entry)(look_up)


@cache
def parsed(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


@cache
def names_in(formula: str) -> frozenset[str]:
    """The names in a formula."""
    return frozenset(re.findall(r"\b[A-Za-z]\w*", formula))


@cache
def _compiled(formula: str) -> Callable[[LookUp], Any]:
    return _function(parsed(formula))


def _function(node: ast.expr) -> Callable[[LookUp], Any]:
    match node:
        case ast.Constant(value):
            return lambda _: value
        case ast.Name(name):
            return lambda look_up: look_up(name)
        case ast.UnaryOp(ast.USub(), operand):
            inner = _function(operand)
            return lambda look_up: -inner(look_up)
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            operate, one, two = _OPERATORS[type(sign)], _function(left), _function(right)
            return lambda look_up: operate(one(look_up), two(look_up))
        case ast.Call(function, arguments):
            called, *passed = map(_function, [function, *arguments])
            return lambda look_up: called(look_up)(*[argument(look_up) for argument in passed])
        case ast.Lambda(ast.arguments(args=parameters), body):
            own, inner = [parameter.arg for parameter in parameters], _function(body)
            return lambda look_up: (
                lambda *values: inner(lambda n: values[own.index(n)] if n in own else look_up(n))
            )
    raise NotImplementedError(f"a formula cannot hold {ast.unparse(node)}")
