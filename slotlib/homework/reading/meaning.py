"""What a formula's rows of factors mean: where an argument, a divisor or a sum ends."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from slotlib.constants import C0, EPS0, ETA0, MU0

from .expression import Node, apply, typed
from .notation import CYLINDER_FUNCTIONS, FUNCTIONS
from .statements import common_notation, named, parsed, statements_of
from .syntax import OVER, TIMES, Misplaced, leaves

MAX_SIZE = 1000  # symbols, numerals and operations, with every definition written out
MAX_DEPTH = 60  # of operations within operations
MAX_EXPONENT = 100
MAX_SUMS = 8

INFINITY = Node("inf")
ALL_ORDERS = (apply("-", INFINITY), INFINITY)
SPECTRAL = ("Ez", "Ephi", "f_n", "g_n")  # functions of n and kz, which may be left out
_ROUNDED = {
    Node("pi"): math.pi,
    Node("gamma"): np.euler_gamma,
    apply("exp", "gamma"): math.exp(np.euler_gamma),
    Node("c"): C0,
    Node("eta0"): ETA0,
    Node("mu0"): MU0,
    Node("eps0"): EPS0,
}
_CALLED = (*FUNCTIONS, "numpy_sinc")
_INDEX = re.compile(r"(?:sum|[Σ∑])(?:\\limits)? ?_\{? ?([a-z])|, ?[({]?([a-z]) ?[,)=\]]")
_MATLAB = re.compile(r"\.[*/^]|besselh|\b1i\b|@\(")


class Formula(NamedTuple):
    """One reading of a formula, and what was decided on the way."""

    tree: Node
    notes: tuple[str, ...]


class _Factor(NamedTuple):
    operator: str  # "*", "/", or "" if it merely stands beside the one before
    node: Node
    start: int
    end: int
    is_plain: bool  # a numeral or a symbol, or a power of one


class Reader:
    """Turns the grammar's flat rows into a tree, asking `choose` wherever there is a doubt."""

    def __init__(self, text: str, label: str, own: tuple[str, ...], aliases: Mapping[str, str]):
        self.is_matlab, self.aliases = bool(_MATLAB.search(text)), aliases
        self.text = common_notation(text)
        self.statements = statements_of(self.text)
        names = [name for s in self.statements for name in s.labels + s.parameters]
        self.own = own + tuple(name for name in names if re.fullmatch(r"[^\W\d_]\w*", name))
        if re.search("(?i)sum|[Σ∑]", self.text):
            self.own += ("N", *map("".join, _INDEX.findall(self.text)))
        self.own = tuple(sorted({*self.own}))
        self.tokens = [named(s.tokens, self.text, self.own) for s in self.statements]
        self.trees: dict[int, Any] = {}
        self.declared, self.main = set(own), self._main(label)

    def _main(self, label: str) -> int:
        numbers = range(len(self.statements))
        if not numbers:
            raise Misplaced("it is empty", None)
        if len(numbers) > 1 and sum(not s.labels for s in self.statements) > 1:
            raise Misplaced("it holds several formulas (a decimal mark is a point)", None)

        def rank(number: int) -> tuple[bool, ...]:
            labels = self.statements[number].labels
            others = {token for other in numbers if other != number for token in self.tokens[other]}
            return not labels, label in labels, others.isdisjoint(labels)

        return max(reversed(numbers), key=rank)

    def read(self, choices: dict[Any, int]) -> Formula:
        self.choices, self.steps = choices, 0
        self.sites: dict[Any, int] = {}
        self.notes: list[str] = []
        self.scopes: list[tuple[int, dict[str, Node]]] = []
        tree = self.statement(self.main, {})
        self.require_small(tree)
        sums = [node for node in tree if node.name == "sum"]
        if len(sums) > MAX_SUMS or any(x.name == "sum" for s in sums for x in list(s)[1:]):
            raise Misplaced(f"it may hold {MAX_SUMS} sums at most, and none within another", None)
        return Formula(tree, tuple(dict.fromkeys(self.notes)))

    def require_small(self, node: Node) -> None:
        if max(node.size, self.steps) > MAX_SIZE:
            raise Misplaced(f"it may hold {MAX_SIZE} symbols and operations at most", None)
        if node.depth > MAX_DEPTH:
            raise RecursionError

    def choose(self, site: Any, options: Sequence[Any]) -> Any:
        options = list(dict.fromkeys(options))
        if len(options) > 1:
            self.sites[site] = len(options)
        return options[min(self.choices.get(site, 0), len(options) - 1)]

    def note(self, start: int, end: int, node: Node) -> None:
        source = self.text[start:end].strip()
        self.notes.append(f"I took {source if len(source) < 60 else 'one part'} as {typed(node)}.")

    def statement(self, number: int, bound: dict[str, Node]) -> Node:
        if number not in self.trees:
            self.trees[number] = parsed(self.tokens[number], self.text)
        if len(self.scopes) > 10:
            raise Misplaced("definitions may nest 10 deep at most", None)
        self.scopes.append((number, bound))
        node = self.sum(self.trees[number])
        self.scopes.pop()
        return node

    def definition(self, name: str) -> int | None:
        """The latest statement before this one that defines a name, or else the first after it."""
        here, busy = self.scopes[-1][0], [number for number, _ in self.scopes]
        order = [*reversed(range(here)), *range(here, len(self.statements))]
        return next((i for i in order if i not in busy and name in self.statements[i].labels), None)

    def sum(self, tree: Any) -> Node:
        if tree.data != "sum":
            raise _unexpected(tree.children[1])
        terms, is_negative = [], False
        for item in tree.children:
            if isinstance(item, str):
                is_negative ^= item == "-"
            else:
                term = self.product(self.factors(item.children))
                terms.append(apply("-", term) if is_negative else term)
                is_negative = False
        return apply("+", *terms)

    def factors(self, row: list[Any]) -> list[_Factor]:
        """Read a row from its end, so that a function or a sum finds its argument ready."""
        row, done = list(row), list[_Factor]()
        while row:
            item = row.pop()
            if not isinstance(item, str):
                taken = [item]
                if row and (whole := self.with_called_exponent(row[-1], item)):
                    row[-1] = whole
                    continue
                if row and self.takes(row[-1], item):
                    taken.insert(0, row.pop())
                done.insert(0, self.factor(taken, done))
            elif item == "-":
                done[0] = done[0]._replace(node=apply("-", done[0].node))
            elif item in TIMES + OVER:
                done[0] = done[0]._replace(operator="/" if item in OVER else "*")
            elif item != "+":
                raise _unexpected(item)
        return done

    def takes(self, item: Any, following: Any) -> bool:
        """Whether the bracket that follows holds this factor's arguments."""
        group = following.children[0]
        if isinstance(item, str) or getattr(group, "data", "") != "group":
            return False
        name, opening = _name_of(_unbraced(item).children[0]), group.children[0]
        inside = "".join(leaves(group)[1:-1])
        if (number := self.definition(name)) is not None and self.statements[number].parameters:
            return opening != "{"
        if name in SPECTRAL:
            return "," in inside or inside.replace("*", "") in ("kz", "k0costheta", "k0cos(theta)")
        if name == "Y0":  # a Bessel function, or the line's admittance
            return "a" in leaves(group)
        if name in CYLINDER_FUNCTIONS:
            is_short = opening == "[" and "a" in leaves(group) and not re.search("[-+/]", inside)
            return opening == "(" or "," in inside or is_short
        if name == "sum":
            return len(item.children) == 1
        return name in (*_CALLED, "power") or (name == "Yap" and inside in ("f", "omega"))

    def with_called_exponent(self, item: Any, following: Any) -> Any:
        """j^(abs(n)), if these two are j^abs and (n)."""
        if isinstance(item, str) or getattr(script := item.children[-1], "data", "") != "script":
            return None
        tree, (*marks, name) = type(item), script.children
        if not (_name_of(name) and marks[0] != "_" and self.takes(tree("", [name]), following)):
            return None
        call = tree("sum", [tree("product", [tree("factor", [name]), following])])
        group = tree("group", [name.update("OPEN", "("), call, leaves(following)[-1]])
        return tree("factor", [*item.children[:-1], tree("script", [*marks, group])])

    def factor(self, taken: list[Any], rest: list[_Factor]) -> _Factor:
        """One factor, with the bracket that it takes. It may take more from the `rest`."""
        self.steps += 1
        item, *calls = taken
        atom, *scripts = _unbraced(item).children
        start, end, count = leaves(item)[0].start_pos, leaves(taken[-1])[-1].end_pos, len(rest)
        ends = [end, *(factor.end for factor in rest)]
        name = _name_of(atom)
        group, *after = calls[0].children if calls else [None]

        if name in self.scopes[-1][1]:
            node = self.scopes[-1][1][name]
        elif name and (number := self.definition(name)) is not None:
            parameters = self.statements[number].parameters
            values = self.arguments(group, name, len(parameters)) if group else []
            node = self.statement(number, dict(zip(parameters, values, strict=False)))
        elif name in self.declared:
            node = Node(str(name))
        elif name == "sum":
            node, scripts = self.series(atom, scripts, group, rest), []
        elif name in CYLINDER_FUNCTIONS or (name == "Y0" and group):
            node, scripts, after = self.cylinder(atom, scripts + after, group), [], []
        elif name == "power" and group:
            base, exponent = self.arguments(group, name, 2)
            node = _power(base, exponent, start)
        elif name in _CALLED:
            node = self.function(atom, scripts, group, rest)
        elif name == "e" and scripts and leaves(scripts[0])[0].type == "POWER":
            node, scripts = self.exponential(start, end, scripts[0], rest), scripts[1:]
        elif name in SPECTRAL and group:
            node = self.spectral(name, group)
        else:
            node = self.atom(atom, rest)
        node = self.raised(node, scripts + after)
        self.require_small(node)
        base = node.arguments[0] if node.name == "^" else node
        is_plain = isinstance(atom, str) and not base.arguments
        return _Factor("", node, start, ends[count - len(rest)], is_plain)

    def product(self, factors: list[_Factor]) -> Node:
        done, rest = [], list(factors)
        while rest:
            factor = rest.pop(0)
            if factor.operator != "/":
                done.append(factor.node)
                continue
            run = _run(rest, lambda other: other.node.name != "sum")
            likely = _run(rest, lambda other: other.is_plain)
            touching = [factor, *likely]
            for count, (left, right) in enumerate(zip(touching, likely, strict=False)):
                if left.end != right.start and right.node.name != "pi":
                    likely = likely[:count]
                    break
            count = self.choose(("/", factor.start), [len(likely), *range(len(run) + 1)])
            below = apply("*", factor.node, *(rest.pop(0).node for _ in range(count)))
            done.append(apply("/", below))
            if run:
                self.notes.append(f"I took {typed(below)} to be all that the stroke divides by.")
        return apply("*", *done)

    def argument(self, site: int, taken: list[_Factor], rest: list[_Factor]) -> tuple[Node, int]:
        """The argument of a function that has no bracket. Its end is -1 if there was no doubt."""
        row = taken + rest
        if not row or row[0].operator:
            raise Misplaced("this function has no argument", site)
        run = _run(row, lambda factor: factor.node.name != "sum") or row[:1]
        angles = [i + 1 for i, f in enumerate(run) if f.node.name in ("theta", "phi")]
        likely = max(1, len(_run(run, lambda factor: factor.is_plain)))
        counts = [likely, *range(1, len(run) + 1)]
        if angles and angles[0] <= likely:
            counts = angles[:1]
        if len(row) > len(run) and row[len(run)].operator == "/" and len(run) in counts:
            counts.insert(1 - row[len(run)].node.is_numeral, len(run) + 1)  # cos kz L/2
        count = self.choose(("argument", site), counts)
        del rest[: count - len(taken)]
        return self.product(row[:count]), row[count - 1].end if len(set(counts)) > 1 else -1

    def function(self, token: Any, scripts: list[Any], group: Any, rest: list[_Factor]) -> Node:
        name, end = str(token), -1
        if name == "delta" and group:
            first, *second = self.arguments(group, name, 1, 2)
            argument = apply("+", first, *(apply("-", node) for node in second))
        elif group:
            (argument,) = self.arguments(group, name, 1)
        else:
            argument, end = self.argument(token.start_pos, [], rest)
        if scripts and "a" + name in FUNCTIONS and "".join(leaves(scripts[0])).strip("^{}") == "-1":
            name = "a" + name
            del scripts[0]
        if name == "sinc" and self.is_matlab:
            name = self.choose("sinc", ["sinc", "numpy_sinc"])
            self.notes += ["I took sinc(x) as sin(x)/x, which MATLAB's is not."] * (name == "sinc")
        if name == "numpy_sinc":
            self.notes.append("I took sinc(x) as sin(pi*x)/(pi*x), as NumPy and MATLAB do.")
            name, argument = "sinc", apply("*", "pi", argument)
        if end >= 0:
            self.note(token.start_pos, end, apply(name, argument))
        return apply(name, argument)

    def exponential(self, start: int, end: int, script: Any, rest: list[_Factor]) -> Node:
        _, *signs, atom = script.children
        if not isinstance(atom, str):
            return apply("exp", self.script(script))
        power, end = self.argument(start, [_Factor("", self.atom(atom), start, end, True)], rest)
        node = apply("exp", apply("-", power) if signs.count("-") % 2 else power)
        if end >= 0:
            self.note(start, end, node)
        return node

    def series(self, token: Any, scripts: list[Any], group: Any, rest: list[_Factor]) -> Node:
        def listed(tree: Any) -> list[Any]:
            """n, 1, inf from (n, 1, inf), {n, 1, inf} or n = 1, inf."""
            if isinstance(tree, str) or tree.data == "fraction":
                return [tree] if getattr(tree, "type", "") in ("NAME", "NUMERAL", "") else []
            if tree.data in ("group", "chain"):
                return [x for part in tree.children for x in listed(part)]
            inner = tree.children[0].children[0].children[0] if len(tree.children) == 1 else ""
            return listed(inner) if "," in leaves(inner) else [tree]

        if group:
            body, *parts = [x for part in group.children for x in listed(part)]
            term, bounds = self.sum(body), [self.sum(part) for part in parts]
        else:
            if not rest or rest[0].operator == "/":
                raise Misplaced("this sum has no term", token.start_pos)
            term, bounds = self.product(rest), []
            rest.clear()
            for script in sorted(scripts, key=lambda script: leaves(script)[0] != "_"):
                if isinstance(script, str):
                    raise _unexpected(script)
                last = script.children[-1]
                is_group = getattr(last, "data", "") == "group" and len(script.children) == 2
                bounds += map(self.sum, listed(last)) if is_group else [self.script(script)]
        if not bounds or (len(bounds) == 2 and bounds[0].name not in ("n", "m", *self.own)):
            bounds.insert(0, Node("n"))
        index, *limits = bounds
        if index.arguments or index.is_numeral or len(limits) > 2:
            raise Misplaced("a sum is written sum(term, n, first, last)", token.start_pos)
        if not limits and self.definition("nfirst") is not None:  # as in n = -40:40
            limits = [self.statement(self.definition(end) or 0, {}) for end in ("nfirst", "nlast")]
        for place, limit in enumerate(limits):
            if "N" in limit.free_symbols - self.declared:
                self.notes.append("I took N to be as large as the sum needs.")
                limits[place] = ALL_ORDERS[place]
        if "n" not in term.free_symbols:  # so that Ez and H, which imply n, follow any index
            term, index = term.replaced(index, Node("n")), Node("n")
        return apply("sum", term, index, *limits, *ALL_ORDERS[len(limits) :])

    def cylinder(self, token: Any, scripts: list[Any], group: Any) -> Node:
        name = "Y" if token == "Y0" else str(token)
        order = Node("0") if token == "Y0" else None
        primes, powers = name.count("p"), []
        name = name.removesuffix("p")
        is_bare = self.text[token.start_pos : token.end_pos] in ("H", "Hn")
        for script in scripts:
            is_before = not group or leaves(script)[0].start_pos < leaves(group)[0].start_pos
            if not (is_before or isinstance(script, str)):
                powers.append(script)
                continue
            marks = [x for x in leaves(script) if x.type == "MARK" and re.search("['′]|prime", x)]
            spelt = "".join(x for x in leaves(script) if x not in marks and x not in "{}")
            primes += len(marks)
            if spelt.startswith("_") and order is None:
                order = self.script(script)
            elif is_bare and spelt in ("^(1)", "^(2)", "^1", "^2"):
                name, is_bare = "H" + spelt.strip("^()"), False
            elif spelt:
                powers.append(script)
        most = 3 if name == "besselh" or token in ("H1p", "H2p") else 1 if order else 2
        given = self.arguments(group, token, *range(1, most + 1)) if group else []
        if primes and given[2:] == [Node("1")]:  # h2vp(n, x, 1)
            given.pop()
        x = given.pop() if given else apply("*", "krho", "a")
        if name == "besselh":
            name = "H" + (given.pop().name if len(given) == 2 else "1")
        if name not in CYLINDER_FUNCTIONS or primes > 1 or len(given) > 1:
            raise Misplaced("H is of kind 1 or 2, with one prime at most", token.start_pos)
        if name == "H1" and not (given or order or is_bare or token.end_pos - token.start_pos > 2):
            name, order = self.choose("H1", [("H1", None), ("H2", Node("1"))])
        if given and x == Node("n"):
            given, x = [x], given[0]
        order = given[0] if given else order
        node = apply(name + "p" * primes, order or "n", x)
        return self.raised(node, powers)

    def spectral(self, name: str, group: Any) -> Node:
        arguments = self.arguments(group, name, 1, 2, 3)
        if len(arguments) == 1 or {node.name for node in arguments} <= {"a", "n", "m", "kz"}:
            return Node(str(name))
        return apply(str(name), *arguments[-2:])

    def arguments(self, group: Any, name: str, *counts: int) -> list[Node]:
        opening, *items, _ = group.children
        if opening == "|":
            return [self.atom(group)]
        if isinstance(items[0], str):
            raise _unexpected(items[0])
        if len(items[::2]) not in counts:
            wanted = f"{max(counts)} argument{'s' * (max(counts) > 1)}"
            raise Misplaced(f"{name} takes {wanted}, not {len(items[::2])}", opening.start_pos)
        return [self.sum(item) for item in items[::2]]

    def script(self, script: Any) -> Node:
        _, *signs, atom = script.children
        node = self.atom(atom)
        return apply("-", node) if signs.count("-") % 2 else node

    def raised(self, node: Node, scripts: list[Any]) -> Node:
        if not scripts:
            return node
        first, *others = scripts
        if first == "!" or (isinstance(first, str) and re.search(r"ast|\*", first)):
            return self.raised(apply("factorial" if first == "!" else "conj", node), others)
        if isinstance(first, str) and node.name + "p" in CYLINDER_FUNCTIONS:
            return self.raised(Node(node.name + "p", node.arguments), others)
        if isinstance(first, str) or first.children[0] == "_":
            raise _unexpected(first)
        if len(others) > 3:
            raise _unexpected(others[3])
        return _power(node, self.raised(self.script(first), others), first.children[0].start_pos)

    def atom(self, atom: Any, rest: Sequence[_Factor] = ()) -> Node:
        if isinstance(atom, str):
            return self.numeral(atom) if atom.type == "NUMERAL" else self.symbol(atom, rest)  # type: ignore[attr-defined]
        if atom.data == "fraction":
            _, top, bottom = atom.children
            over = apply("/", self.atom(bottom))
            return over if (above := self.atom(top)) == Node("1") else apply("*", above, over)
        opening, inside, *others = atom.children
        if isinstance(inside, str) or len(others) > 1:
            raise _unexpected(inside if isinstance(inside, str) else others[0])
        return apply("abs", self.sum(inside)) if opening == "|" else self.sum(inside)

    def symbol(self, token: Any, rest: Sequence[_Factor]) -> Node:
        name = str(token)
        if name in self.scopes[-1][1]:
            return self.scopes[-1][1][name]
        if (number := self.definition(name)) is not None:
            return self.statement(number, {})
        if name in (*_CALLED, *CYLINDER_FUNCTIONS, "sum", "power"):
            raise Misplaced(f"{name} needs brackets around it here", token.start_pos)
        options = [Node(self.aliases.get(name, name)), Node(name)]
        if name == "w" and rest and rest[0].node.name in ("mu0", "eps0"):
            options.append(Node("omega"))
        elif name == "kr":
            is_phase = self.text[: token.start_pos].rstrip(" *").endswith(("j", "i"))
            options = [Node("krho"), apply("*", "k0", "r")][:: -1 if is_phase else 1]
        if (meant := self.choose(tuple(options), options)) != Node(name):
            self.note(token.start_pos, token.end_pos, meant)
        return meant

    def numeral(self, token: Any) -> Node:
        """A numeral, or else the constant that it is a rounding of."""
        node, value = Node(token.lower()), float(token)
        options = [node, *(x for x, size in _ROUNDED.items() if abs(value / size - 1) < 1e-3)]
        if value in (15, 30, 60, 120, 240, 480):  # from eta0 = 120 pi
            options.append(apply("*", "eta0", apply("/", apply("*", f"{120 / value:g}", "pi"))))
        if (meant := self.choose(value, options)) != node:
            self.note(token.start_pos, token.end_pos, meant)
        return meant


def _power(base: Node, exponent: Node, place: int) -> Node:
    if any(part.is_numeral and float(part.name) > MAX_EXPONENT for part in exponent):
        raise Misplaced(f"an exponent may be {MAX_EXPONENT} at most", place)
    return apply("^", base, exponent)


def _run(factors: list[_Factor], belongs: Any) -> list[_Factor]:
    """The first factors, as far as they stand side by side and belong."""
    stops = (i for i, factor in enumerate(factors) if factor.operator or not belongs(factor))
    return factors[: next(stops, len(factors))]


def _name_of(atom: Any) -> str:
    return str(atom) if getattr(atom, "type", "") == "NAME" else ""


def _unbraced(item: Any) -> Any:
    """{H_n}' is H_n', since LaTeX's braces around one name only group its scripts."""
    atom, *scripts = item.children
    is_primed = bool(scripts) and isinstance(scripts[0], str)
    if getattr(atom, "data", "") == "group" and len(atom.children) == 3:
        if atom.children[0] == "|" or not (atom.children[0] == "{" or is_primed):
            return item
        inner = atom.children[1]
        while not isinstance(inner, str) and inner.data != "factor" and len(inner.children) == 1:
            inner = inner.children[0]
        first = inner.children[0] if getattr(inner, "data", "") == "factor" else None
        if isinstance(first, str) and (first in CYLINDER_FUNCTIONS or len(inner.children) == 1):
            return type(item)("factor", [*inner.children, *scripts])
    return item


def _unexpected(part: Any) -> Misplaced:
    token = leaves(part)[0]
    return Misplaced(f"'{token}' was not expected", token.start_pos)
