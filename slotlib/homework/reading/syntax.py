"""From typed text to a tree, by the one grammar. Nothing is ever evaluated as code."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

from ..problem import UnreadableAnswer

TIMES = ("*", ".*", "x", "X", r"\times", r"\cdot")
OVER = ("/", "./", "÷", r"\div")

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ"
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×·⋅∙•∗", "*")
    | dict.fromkeys("º˚∘", "°")
    | dict.fromkeys("∡∢", "∠")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {"⁄": "/"}
    | {"π": " pi ", "∞": " inf ", "’": "'", "ₙ": "_n", "½": "(1/2)", "¼": "(1/4)"}
)


class Misplaced(UnreadableAnswer):
    """A fault at an index of the text."""

    def __init__(self, message: str, place: int | None) -> None:
        super().__init__(message)
        self.place = place


def plain(text: str) -> str:
    """Mathematics with typographic signs, spaces and superscripts made ordinary. Not for names."""
    if not text.isascii():
        text = re.sub(f"[{_RAISED}]+", r"^\g<0>", text)
        text = re.sub(r"(?<![\d.,])(\d+)·(?!10\^|\d+[.,])(?=\d)", r"\1.", text)  # a raised point
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS)).replace("−", "-")
    return " ".join(text.split())


@cache
def _parser(overrides: str) -> Any:
    from lark import Lark

    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar + overrides, parser="lalr", lexer="basic", maybe_placeholders=False)


def tokens_of(text: str, overrides: str = "") -> list[Any]:
    """The Lark tokens of plain text. `overrides` may redefine the grammar's terminals."""
    from lark import UnexpectedCharacters

    try:
        return list(_parser(overrides).parse_interactive(text).lexer_thread.lex(None))
    except UnexpectedCharacters as error:
        raise Misplaced(f"{error.char!r} was not expected", error.pos_in_stream) from None


def tree_of(tokens: Iterable[Any], overrides: str = "") -> Any:
    """The Lark tree of these tokens."""
    from lark import UnexpectedToken

    parser = _parser(overrides).parse_interactive()
    try:
        for token in tokens:
            parser.feed_token(token)
        return parser.feed_eof()
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise Misplaced("something is missing at the end", None) from None
        raise Misplaced(f"{error.token.value!r} was not expected", error.token.start_pos) from None


def leaves(tree: Any) -> list[Any]:
    """The tokens under a node, from left to right."""
    return [tree] if isinstance(tree, str) else [x for part in tree.children for x in leaves(part)]
