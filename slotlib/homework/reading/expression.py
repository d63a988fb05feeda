"""A formula as a tree, and how a tree is written out again."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from .notation import CYLINDER_FUNCTIONS, latex_of


@dataclass(frozen=True)
class Node:
    """A numeral or a symbol, which has no arguments, or else an operation.

    The operations are the functions of the notation; `+` and `*`, of any number of arguments;
    `-` and `/`, which negate and invert their one; `^`; and `sum` (term, index, first, last).
    """

    name: str
    arguments: tuple["Node", ...] = ()
    size: int = field(init=False, compare=False, repr=False)
    depth: int = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", 1 + sum(part.size for part in self.arguments))
        object.__setattr__(self, "depth", 1 + max((x.depth for x in self.arguments), default=0))
        object.__setattr__(self, "_hash", hash((self.name, self.arguments)))

    def __hash__(self) -> int:
        return self._hash

    def __iter__(self) -> Iterator["Node"]:
        """This node and all below it."""
        yield self
        for part in self.arguments:
            yield from part

    @property
    def is_numeral(self) -> bool:
        return self.name[0] in "0123456789."

    @property
    def free_symbols(self) -> set[str]:
        if not self.arguments:
            return set() if self.is_numeral else {self.name}
        inner = set().union(*(part.free_symbols for part in self.arguments))
        return inner - {self.arguments[1].name} if self.name == "sum" else inner

    def replaced(self, old: "Node", new: "Node") -> "Node":
        if self == old:
            return new
        return Node(self.name, tuple(part.replaced(old, new) for part in self.arguments))


def apply(name: str, *arguments: Node | str) -> Node:
    """An operation on nodes, symbols or numerals. Products within a product are merged."""
    parts = [Node(part) if isinstance(part, str) else part for part in arguments]
    if name == "*":
        parts = [x for part in parts for x in (part.arguments if part.name == "*" else [part])]
    return parts[0] if name in "+*" and len(parts) == 1 else Node(name, tuple(parts))


def _strength(node: Node) -> int:
    """How tightly a node holds together without brackets."""
    return {"+": 0, "-": 1, "*": 2, "/": 2, "^": 3}.get(node.name, 4)


def _terms(parts: list[str]) -> str:
    return parts[0] + "".join(f" - {p[1:]}" if p[0] == "-" else f" + {p}" for p in parts[1:])


def typed(node: Node, least: int = 0) -> str:
    """Plain text that reads back as the same formula.

    >>> typed(apply("*", "w", apply("/", apply("*", "2", "a"))))
    'w/(2*a)'
    """
    name, parts = node.name, node.arguments
    if _strength(node) < least:
        return f"({typed(node)})"
    if name == "+":
        return _terms([typed(part, 1) for part in parts])
    if name == "-":
        return "-" + typed(parts[0], 2)
    if name in "*/":
        text = "".join(
            "/" + typed(part.arguments[0], 3) if part.name == "/" else "*" + typed(part, 3)
            for part in (parts if name == "*" else [node])
        )
        return text[1:] if text[0] == "*" else "1" + text
    if name == "^":
        return f"{typed(parts[0], 4)}^{typed(parts[1], 4)}"
    return name + f"({', '.join(map(typed, parts))})" * bool(parts)


def typeset(node: Node, least: int = 0) -> str:
    r"""LaTeX in the lessons' notation, which also reads back as the same formula.

    >>> print(typeset(apply("*", "w", apply("/", apply("H2p", "n", "x")))))
    \frac{w}{H_{n}^{(2)\prime}\left(x\right)}
    """
    name, parts = node.name, node.arguments
    if {"sum": 2, "exp": 3}.get(name, _strength(node)) < least:
        return rf"\left({typeset(node)}\right)"
    if not parts:
        return _numeral(name, least) if node.is_numeral else latex_of(name)
    if name == "+":
        return _terms([typeset(part, 1) for part in parts])
    if name == "-":
        return "-" + typeset(parts[0], 2)
    if name in "*/":
        return _product(parts if name == "*" else (node,))
    if name == "^" and parts[0].name in ("sin", "cos", "tan", "sinc") and parts[1].is_numeral:
        return typeset(parts[0]).replace(r"\left", rf"^{{{typeset(parts[1])}}}\left", 1)
    if name == "^":
        return f"{typeset(parts[0], 4)}^{{{typeset(parts[1])}}}"
    if name == "sum":
        index, first, last = map(typeset, parts[1:])
        return rf"\sum_{{{index}={first}}}^{{{last}}} {typeset(parts[0], 2)}"
    argument = typeset(parts[-1])
    if name in CYLINDER_FUNCTIONS:
        above = f"({name[1:2]})" * (name[0] == "H") + r"\prime" * name.endswith("p")
        head = f"{name[0]}_{{{typeset(parts[0])}}}" + f"^{{{above}}}" * bool(above)
        return rf"{head}\left({argument}\right)"
    forms = {"sqrt": r"\sqrt{%s}", "exp": "e^{%s}", "abs": r"\left|%s\right|"}
    if name in forms:
        return forms[name] % argument
    head = latex_of(name) if len(parts) > 1 else rf"\mathrm{{{name}}}"
    return rf"{head}\left({', '.join(map(typeset, parts))}\right)"


def _numeral(digits: str, least: int) -> str:
    mantissa, _, power = digits.partition("e")
    text = rf"{mantissa}\times 10^{{{power}}}" if power else mantissa
    return rf"\left({text}\right)" if power and least > 3 else text


def _product(factors: tuple[Node, ...]) -> str:
    """Each divisor goes under the factors that stand between it and the one before."""
    done: list[Node | str] = []
    above: list[Node] = []
    for factor in factors:
        if factor.name == "/":
            top = typeset(apply("*", *above)) if above else "1"
            done.append(rf"\frac{{{top}}}{{{typeset(factor.arguments[0])}}}")
            above = []
        else:
            above.append(factor)
    row = [*done, *above]
    text, previous = "", None
    for place, part in enumerate(row, 1):
        is_last_sum = isinstance(part, Node) and part.name == "sum" and place == len(row)
        piece = part if isinstance(part, str) else typeset(part, 2 if is_last_sum else 3)
        needs_dot = piece[0] in "0123456789." or (previous == Node("Y0") and piece[:5] == r"\left")
        text += (r" \cdot " if needs_dot else r"\, ") * bool(text) + piece
        previous = part
    return text
