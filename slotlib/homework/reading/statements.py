"""From a formula as it was typed or pasted to its statements, each a label and a tree."""

import difflib
import re
from bisect import bisect_left
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any, NamedTuple

from .notation import FUNCTIONS, SYMBOLS, key_of, name_at
from .syntax import Misplaced, plain, tokens_of, tree_of

MAX_CHARACTERS = 2000
MAX_NESTING = 20

# Names are lexed a letter at a time, and then joined into the longest that is known.
_TERMINALS = r"""
%override NUMERAL.3: /(?<=frac)\d|(?<=frac\d)\d|(\d+(\.(?![*\/^])\d*)?|\.\d+)([eE][-+]?\d+)?/
%override NAME.1: /\\[a-zA-Z]+|[^\W\d_]|[√∑∫]/
"""
_SCRIPT = r"(?:\{[^{}]*\}|\\[a-z]+|\w)"
_BAR = r"\\(?:bar|overline|(?:wide)?(?:tilde|hat))"
_FONT = r"\\(?:math(?:rm|it|bf|sf)|text(?:rm|it)?|operatorname\*?|mbox|boldsymbol)"
# Each language's own punctuation, and what it is in the common notation.
_OF_LINES = {
    r"(?<!\\)[%#].*|\(\*.*?\*\)|(?m:^\s*(?:import|from) .*)|`+(?:python|latex|matlab)?": "",
    r"\.\.\. *\r?\n|(?<!\\)\\\r?\n": " ",
    r"\bdef +(\w+ *\([^()]*\)) *:((?s:.*?))\breturn\b": r"\2; \1 =",
    r"(?:\n|\\\\|\\q?quad)(?=[^\n=;,+\-*/(\[&]{1,40}(?:\([\w, ]*\))? *&? *(?:[=≈]|\\sim))": ";",
    r"[⁰-⁹¹²³⁺⁻]*ⁿ[⁰-⁹¹²³⁺⁻]+|[⁺⁻]ⁿ": r"^{\g<0>}",
    r"ₙ[₊₋][₀-₉]": r"_{\g<0>}",
}
_OF_WORDS = {
    r"\^\{\^|_\{_": lambda match: match[0][:2],
    r"\\\[(?:Curly)?([A-Z][a-z]+)\]": lambda match: f" {match[1].lower()} ",
    r"Subscript\[ ?(\w+) ?, ?(\w+) ?\]": r" \1_\2 ",
    r"\\(?:begin|end|label|tag|hspace)\{[^{}]*\}|\\[\[\]()]": " ",
    r"\\(?:boxed|nonumber|textstyle|nolimits|mathop)|[\u2061-\u2063]": " ",
    r"〖|\\lbrack": "[",
    r"〗|\\rbrack": "]",
    r"(?<![\^{])\\ast": "*",
    r"^(?!lambda)[A-Za-z ]+:(?!=)| \[(?:V|S|S/m|Ω|[Oo]hms?)\]\W*$|(?<=PI)\(\)": "",
    rf"{_FONT} ?\{{([^{{}}]*)\}}|\{{\\rm ([^{{}}]*)\}}": r" \1\2 ",
    rf"{_BAR}(?: ?(E)|\{{ ?(E(?: ?_ ?{_SCRIPT})?) ?\}})": r" \1\2",
    r"[ĒẼ]|E[\u0303-\u0305]": "E",
    r"\\bar(?: k|\{k\})": " kbar",
    r"\b(?:np|numpy)\.sinc": "npsinc",
    r"\b(?:(?:np|numpy|sp|scipy|special|sympy|sym|c?math|mp|sc)\.)+": "",
    r" ?:?= ?(?:@\(([\w, ]*)\)|lambda ([\w, ]+):)": r"(\1\2) =",
    r"^(?:@\([\w, ]*\)|lambda [\w, ]+:|return\b)|:(?==)|\\in ?\\mathbb ?(?:Z|\{Z\})": "",
    r"\[?([^\[]*) for (\w) in range\(([^(),]*),([^(),]*)\)\]?": r"\1, \2, \3, \4-1",
    r"\bn ?= ?\(?([^;:()]*):(?:1:)?([^;:()]*)\)?'?(?=;)": r"nfirst = \1; nlast = \2",
    r"\bn ?= ?a?range\(([^(),]*),([^(),]*)\)": r"nfirst = \1; nlast = \2-1",
    r"\b(?:where|with|and|for)\b": ";",
    r"\boo\b": "inf",
    r"\(n ?== ?0\)": " delta(n)",
    r"Derivative\[0, ?1\]\[HankelH([12])\]": r"H\1p",
    r"\{((?:[^{}]|\{[^{}]*\})*?)\\over\b((?:[^{}]|\{[^{}]*\})*)\}": r"\\frac{\1}{\2}",
    r"\\geq?(?![a-z])|≥|==": "=",
    r"(?<!\.)\.\.(?!\.)|(?<=[iI]nf):": ",",
    r"(?<![\w.])1(?:\.0?)?(?=(?:[ij]|im)\b)": "",
    rf"(?<=[a-zA-Z])(\^{_SCRIPT})(_{_SCRIPT})": r"\2\1",
    r"Z ?_\{?10\}? ?\^\{? ?TE ?\}?|Z ?(?:_\{ ?TE ?\} ?\^\{10\}|\^\{ ?TE ?\})": " Z_TE ",
    r"k_(?:z|\{z\})\^\{10\}": " beta10 ",
    r"(?<=delta_\{)(?:n, ?0|0, ?n)": "n0",
    r"\b(H_?n)(\([12]\))(?=['′]?\()": r"\1^\2",
    r"\b([HJ](?=0)|[JY](?=1))(\d)\b": r"\1_\2",
    r" {2,}": " ",
    r"(?:\\[,;]|[\s.,;$\"”])+$|^[\s\"“]+": "",
}  # fmt: skip
_CLOSING = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "|": "|"}


class Statement(NamedTuple):
    """`label(parameters) = ... = tokens`. Of a chain of equal things, the last one counts."""

    labels: tuple[str, ...]
    parameters: tuple[str, ...]
    tokens: list[Any]


def common_notation(text: str) -> str:
    for pattern, replacement in _OF_LINES.items():
        text = re.sub(pattern, replacement, text)
    text = plain(text)
    for pattern, change in _OF_WORDS.items():
        text = re.sub(pattern, change, text)  # type: ignore[call-overload]
    return text


def place_in(original: str, place: int) -> str:
    """Where a place in the common notation lies in what was typed."""
    start = common_notation(original)[: place + 1]

    def is_reached(index: int) -> bool:
        return common_notation(original[: index + 1] + "§").startswith(start)

    index = min(bisect_left(range(len(original)), True, key=is_reached), len(original) - 1)
    if start[-1] in original[max(index - 12, 0) : index + 1] and start[-1].isalnum():
        index = original.rindex(start[-1], 0, index + 1)  # it lay within something rewritten
    excerpt = original[max(index - 12, 0) : index] + "▸" + original[index : index + 12]
    return f"at character {index + 1}: {' '.join(excerpt.split())}"


def statements_of(text: str) -> list[Statement]:
    """Split text in the common notation at its outermost commas, semicolons and equals signs."""
    chains: list[list[list[Any]]] = [[[]]]
    for token, depth in _nested(tokens_of(text, _TERMINALS)):
        if depth or token.type not in ("SEPARATOR", "RELATION"):
            chains[-1][-1].append(token)
        elif token.type == "RELATION":
            chains[-1].append([])
        else:
            chains.append([[]])
    statements = []
    for *members, last in filter(any, chains):
        labels = [text[m[0].start_pos : m[-1].end_pos] for m in members if m]
        heads = [re.fullmatch(r"(.*?) ?(?:(?:\\left)?[(\[](.*)[)\]])?", label) for label in labels]
        names = [key_of(head[1]) for head in heads if head]
        inside = (heads[0] and heads[0][2]) or "" if heads else ""
        parameters = [key_of(part.strip(" _")) for part in inside.split(",") if inside]
        statements.append(Statement(tuple(names), tuple(parameters), last))
    return statements


def _nested(tokens: list[Any]) -> Iterable[tuple[Any, int]]:
    """Each token and its depth in brackets. A bar closes if it can, and opens otherwise."""
    opened: list[Any] = []
    follows_value = False
    for token in tokens:
        if token.type == "OPEN" and token.endswith(("|", "vert")):
            closes = follows_value and opened and opened[-1] == "|" and token != r"\lvert"
            token = token.update("CLOSE" if closes else "OPEN", "|")
        if token.type == "OPEN":
            opened.append(token)
            if len(opened) > MAX_NESTING:
                raise Misplaced(f"brackets may nest {MAX_NESTING} deep at most", token.start_pos)
        elif token.type == "CLOSE":
            if not opened:
                raise Misplaced(f"the bracket '{token}' was never opened", token.start_pos)
            if _CLOSING[opening := opened.pop()] != token:
                message = f"the bracket '{opening}' is still open where '{token}' comes"
                raise Misplaced(message, opening.start_pos)
        follows_value = token.type in ("NAME", "NUMERAL", "CLOSE", "MARK")
        yield token, len(opened)
    if opened:
        raise Misplaced(f"the bracket '{opened[-1]}' is never closed", opened[-1].start_pos)


def named(tokens: list[Any], text: str, own: Iterable[str]) -> list[Any]:
    """The tokens, with letters joined into names. A letter that starts none is UNKNOWN."""
    joined, end = [], 0
    ends = {token.end_pos for token in tokens}
    for token in tokens:
        if token.start_pos < end:
            continue
        if token.type == "NAME":
            name, end = name_at(text, token.start_pos, own) or ("", 0)
            token = token.update("NAME", name) if end in ends else token.update("UNKNOWN")
            token.end_pos = end = end if end in ends else token.end_pos
        joined.append(token)
    return joined


def parsed(tokens: list[Any], text: str) -> Any:
    """The tree of named tokens."""
    for token, following in zip_longest(tokens, tokens[1:]):
        if token.type == "UNKNOWN" or (following and _is_start_of_word(token, following, text)):
            raise _unknown(text, token.start_pos)
        if token == "integral":
            raise Misplaced("integrals are not read; give the result of this one", token.start_pos)
    return tree_of(tokens, _TERMINALS).children[0]


def _is_start_of_word(token: Any, following: Any, text: str) -> bool:
    """Whether a symbol only seems one, as the k of k_y, the v of v0 and the e of erf do."""
    if token not in SYMBOLS or following.type == "SUBSCRIPT":
        return token in SYMBOLS
    if token.end_pos != following.start_pos or "\\" in (text[token.start_pos], following[0]):
        return False
    return following.type == "NUMERAL" and token != "j" or (token, following.type) == ("e", "NAME")


def _unknown(text: str, place: int) -> Misplaced:
    words = re.finditer(r"\\?[^\W\d_](?:[^\W_]|_(?:\{[^{}]*\}|\\?[^\W_]+))*|\S", text)
    word = next(word for word in words if word.end() > place)
    known = {name.lower(): name for name in (*SYMBOLS, *FUNCTIONS)}
    close = difflib.get_close_matches(word[0].lower().lstrip("\\"), known, 1, 0.75)
    guess = f" (did you mean {known[close[0]]}?)" if close else ""
    return Misplaced(f"the symbol '{word[0][:30]}' is unknown{guess}", word.start())
