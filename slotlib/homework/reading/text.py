"""Numbers as people type them. A small grammar reads them; nothing is ever evaluated."""

import cmath
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

from .units import UnreadableAnswer, decibel_reference, unit_scale

MAX_CHARACTERS = 300

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×·⋅∙•∗", "*")
    | dict.fromkeys("º˚∘", "°")
    | dict.fromkeys("∡∢", "∠")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {"π": " pi ", "∞": "inf", "⁄": "/", "’": "'"}
)
_RESPELLINGS: list[tuple[re.Pattern[str], Any]] = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        # LaTeX
        (r"\$|\\[,;! ]|\\(left|right)|~(?=.)", " "),
        (r"\\(?:mathrm|text|rm)\s*\{([^{}]*)\}", r"\1"),
        (r"\^?\{?\\circ\}?|\^°", "°"),
        (r"\\(times|cdot)", "*"),
        (r"\\mu\s*", "u"),
        (r"\{,\}", ","),
        (r"\\(?=Omega|angle|pi|lambda|exp)", ""),
        (r"[{\[]", "("),
        (r"[}\]]", ")"),
        # What NumPy, MATLAB, Mathematica, Julia and Fortran print
        (r"^\s*(np\.)?(complex|float|array)\d*(?=\()", ""),
        (r"^\s*(1\.0+e[-+]\d\d+) \*\s(.*)", r"\1*(\2)"),
        (r"(?<=[\d.])(\*\^|[dD](?=[-+]?\d))", "e"),
        (r"(?<=\d)im\b", "j"),
        (
            r"^\s*\(\s*([-+]?[\d.eE+-]+)\s*(?:, |,(?=[-+]?\d*\.)|;)\s*([\d.eE+-]+)\s*\)",
            r"(\1+j*\2)",
        ),
        (r"\*\*", "^"),
        # Handwriting
        (r"(?i)^[\s\"'“‘]*(about|approx\w*\.?|ca\.)?|[\"'”]\s*$", ""),
        (r"(?<=\))\s*(?=[eE][-+]?\d)", "*1"),
        (r"^\s*(10\^-?\d+|1[eE]-?\d+)\s*(?=\()", r"\1*"),
        (r"(\bat\b|,(?= ))(?=\s*[-+]?[\d.,]+\s*(°|deg|rad))", "∠"),
        (r"(?i)\s1\s*/\s*(ohms?|Ω)|A/V", "S"),
        (r"(?<=[\d)ij])\s*[xX]\s*(?=10)", "*"),
        (r"(?<=\*)\s*10(?=-\d+(?![\d.,]|\s*[ij]))", "10^"),  # a superscript lost in pasting
        (r"(?<=[-+])\s*[ij](?=-[\d.])", "j*"),
        (r"(?<=\d)\s*([eE])\s*([-+])\s*(?=\d)", r"\1\2"),
        (r"(?<![\d.,])\d{1,3}([ ']\d{3})+(?!\d)", lambda m: re.sub("[ ']", "", m[0])),
        (r"(?<=[.,]\d{3})( \d{3})*( \d{1,3})(?![\d.,])", lambda m: m[0].replace(" ", "")),
        (r"/_|<|@|(?<![a-z])(angle|cis)(?![a-z])", "∠"),
        (r"(?<![a-zA-Z])[eE]\s*\^", " exp "),
        (r"(?i)(ohms?|Ω)\s*\^\s*\(?-1\)?", "S"),
        (r"(?:\s1)?\s*/\s*([cm]?m)\b|\s*([cm]?m)\^\(?-1\)?", r"_per_\1\2"),
        (r"(?<=[\d\s])([kMmuμ]|kilo|milli|micro)[ -](?=[ΩS]|[oO]hm|mho|siemens)", r"\1"),
        (r"(?<=[\d\s)])([jJ]|[iI](?![nN]))(?=[^\W\d])", r"\1 "),
        (r"[\s.,;]+$", ""),
    ]
]
_TOKEN = re.compile(
    r"(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?|(?:k|λ|lambda)_?0|(?:[^\W\d]|℧)+|\S"
)
_TWO_PARTS = re.compile(
    r"(?i)(?:G|R|Re)[^=]{0,8}=([^=]+?)(?:[,;\s]|and)+(?:B|X|Im)[^=]{0,8}=([^=]+)"
)
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_CONSTANTS = {"j": 1j, "i": 1j, "pi": math.pi, "inf": math.inf, "infinity": math.inf}


class Number(NamedTuple):
    """A value in the base unit of its kind, and the unit that it was written in."""

    value: complex
    unit: str | None


def plain(text: str) -> str:
    """The text with typographic signs, spaces and superscripts made ordinary."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(
        r"(?<![\d.,])(\d+)·(?!10\^|\d+[.,])(?=\d)", r"\1.", text
    )  # a raised decimal point
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SYMBOLS)).split())


def decimal_mark(texts: Iterable[str]) -> str:
    """Whether the numbers in these texts, taken together, have a decimal point or comma."""
    numerals = {m for text in texts for m in re.findall(r"[\d.,]*\d(?:[eE](?=[-+\d]))?", text)}
    possible = [
        mark
        for mark, other in (".,", ",.")
        if all(_GROUPED[mark].fullmatch(n) for n in numerals if other in n or n.count(mark) > 1)
    ]
    with_comma = sorted(numeral for numeral in numerals if "," in numeral)
    if not with_comma:
        return "."
    if not possible:
        raise UnreadableAnswer(
            f"the comma in {with_comma[0]!r} is neither a decimal comma like the rest nor a "
            "thousands separator; write each number the same way"
        )
    if len(possible) > 1:
        example = with_comma[0]
        raise UnreadableAnswer(
            f"{example!r} is ambiguous: it could be {example.replace(',', '.')} or "
            f"{example.replace(',', '')}; write it one of those ways, or set the option "
            "decimal to ',' or '.'"
        )
    return possible[0]


def read_number(
    text: str, kind: str, decimal: str | None = None, extra_units: dict[str, float] | None = None
) -> Number:
    """Read one real or complex number of a kind in `BASE_UNITS`.

    >>> read_number("Z = 0,5 − j2 kΩ", "impedance")
    Number(value=(500-2000j), unit='kΩ')
    """
    if len(text) > MAX_CHARACTERS:
        raise UnreadableAnswer(
            f"{text[:20]!r}… has {len(text)} characters; a number may have {MAX_CHARACTERS}"
        )
    try:
        bare = _without_label(plain(text))
        for pattern, replacement in _RESPELLINGS:
            bare = pattern.sub(replacement, bare)
        _refuse_loose_power(bare)
        grammar = _Grammar(bare, kind, decimal or decimal_mark([bare]), extra_units or {})
        return grammar.whole()
    except (ArithmeticError, RecursionError):
        raise UnreadableAnswer(f"cannot read {text!r}: it is not a finite number") from None
    except ValueError as error:
        raise UnreadableAnswer(f"cannot read {text!r}: {error}") from None


def _refuse_loose_power(text: str) -> None:
    """By hand, "8.5 + j5.6 × 10^-4" often means the power for both parts."""
    numeral = r"(\d+[.,]?\d*)"
    pattern = rf"\s*-?{numeral}\s*[-+][ij\s*]*{numeral}[ij\s]*\*\s*(?:10\^\(?|1e)([-+]?\d+)"
    if match := re.match(pattern, text):
        first, second, power = (float(part.replace(",", ".")) for part in match.groups())
        if first and second and abs(math.log10(first / second)) < abs(power) / 2:
            raise UnreadableAnswer(
                "it is ambiguous whether the power of ten belongs to both parts; use brackets"
            )


def _without_label(text: str) -> str:
    """What follows the last equals sign, with any unit that the label gave in brackets."""
    if parts := _TWO_PARTS.fullmatch(text):
        return f"({parts[1]}) + j({parts[2]})"
    *labels, value = re.split(r"[=≈≃≅:]|\\approx", text)
    if any(re.search(r"\d.*([,;] |;|\b(and|or)\b)", label) for label in labels[1:]):
        raise UnreadableAnswer("it holds several values, where one is wanted")
    unit = re.search(r"(?:\[| \(| in )([^\W\d]{1,8})[\])]?\s*$", labels[0]) if labels else None
    if unit and re.search(r"[\dij)]\s*$", value) and unit[1] not in ("f", "n", "phi", "theta"):
        return f"{value} {unit[1]}"
    return value


class _Grammar:
    """sum = term {± term};  term = product [∠ angle] [unit];  product = factor {[*/] factor}."""

    def __init__(self, text: str, kind: str, decimal: str, extra_units: dict[str, float]) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.kind, self.decimal, self.extra_units = kind, decimal, extra_units
        self.last = ""

    @property
    def next(self) -> str:
        return self.tokens[-1]

    def take(self, *choices: str) -> bool:
        found = self.next.lower() in choices
        if found:
            self.last = self.tokens.pop().lower()
        return found

    def unexpected(self) -> UnreadableAnswer:
        what = f"{self.next!r} was not expected" if self.next else "a number is missing"
        return UnreadableAnswer(f"{what}; write one number, such as 1.5, 2 - j3 or 4∠30°")

    def whole(self) -> Number:
        value, unit = self.sum(self.kind)
        if self.next:
            raise self.unexpected()
        if cmath.isnan(value):
            raise ArithmeticError
        if unit and (reference := decibel_reference(unit, self.kind)):
            value = reference * 10 ** (value / 10) if value != -math.inf else 0
        return Number(complex(value), unit)

    def scale(self, unit: str, kind: str) -> float:
        if decibel_reference(unit, kind):
            return 1.0
        return self.extra_units.get(unit.lower()) or unit_scale(unit, kind)

    def sum(self, kind: str) -> Number:
        terms = [self.term(kind)]
        while self.next in ("+", "-"):
            terms.append(self.term(kind))
        units = {unit for _, unit in terms if unit}
        if not units:
            return Number(sum(value for value, _ in terms), None)
        if len(units) > 1 and not all(unit for _, unit in terms):
            raise UnreadableAnswer("it mixes units, and one term has none")
        # In "1 + j2 mS" the one unit belongs to both terms.
        shared = min(units)
        total = sum(value if unit else value * self.scale(shared, kind) for value, unit in terms)
        return Number(total, shared)

    def term(self, kind: str) -> Number:
        value, unit = self.product(kind)
        if self.take("∠"):
            angle, angle_unit = self.product("angle")
            if not angle_unit:
                if 0 < abs(angle) <= 2 * math.pi:
                    raise UnreadableAnswer("the angle is ambiguous; add ° or rad after it")
                angle *= math.pi / 180
            value *= cmath.exp(1j * angle)
            if not unit and self.next[:1].isalpha():
                unit = self.tokens.pop()
                value *= self.scale(unit, kind)
        return Number(value, unit)

    def sign(self) -> int:
        sign = 1
        while self.take("+", "-"):
            sign *= -1 if self.last == "-" else 1
        return sign

    def product(self, kind: str) -> Number:
        sign = self.sign()
        value, unit = self.factor(kind, first=True)
        while self.next not in ("", "+", "-", ")", "∠"):
            if self.take("/"):
                divisor, divisor_unit = self.factor(kind)
                if divisor_unit and self.last != "pi":
                    raise UnreadableAnswer("it divides by a unit")
                value /= divisor
                continue
            if self.take("*"):
                sign *= self.sign()
            elif kind != self.kind and self.next[0].isalpha() and not self.names_angle():
                break  # the "mS" of "1∠30° mS"
            elif self.number_follows() and self.last not in ("i", "j"):
                raise self.unexpected()  # "1 2" and "3.2 (5.1 dBi)" are not products
            after_radians = kind == "angle" and unit == "rad"
            factor, factor_unit = self.factor(kind)
            if unit and factor_unit and not after_radians:
                raise UnreadableAnswer("it has two units")
            value, unit = value * factor, unit or factor_unit
        return Number(value if sign > 0 else -value, unit)

    def number_follows(self) -> bool:
        unit_in_brackets = re.fullmatch(r"\(\D+\)", "".join(self.tokens[:-4:-1]))
        return bool(re.match(r"[\d.,(]", self.next)) and not unit_in_brackets

    def names_angle(self) -> bool:
        return bool(re.fullmatch(r"(?i)deg\w*|rad\w*|pi|[ij]", self.next))

    def factor(self, kind: str, first: bool = False) -> Number:
        if self.take("("):
            inner = self.sum(kind) if self.tokens[-2:-1] != [")"] else self.factor(kind, first)
            if not self.take(")"):
                raise self.unexpected()
            return inner
        if self.take("exp"):
            exponent = self.factor("angle") if self.next == "(" else self.product("angle")
            return Number(cmath.exp(exponent.value), None)
        if self.take(*_CONSTANTS):
            in_radians = self.last == "pi" and kind == "angle"
            return Number(_CONSTANTS[self.last], "rad" if in_radians else None)
        token = self.next
        if re.match(r"[.,]?\d", token):
            self.last = self.tokens.pop()
            value = self.numeral(token)
            if self.take("^"):
                value **= self.sign() * self.factor("ratio").value.real
            return Number(value, None)
        if re.match(r"[^\W\d]|[°℧]", token) and (not first or token.lower() in self.extra_units):
            self.last = self.tokens.pop()
            return Number(self.scale(token, kind), token)
        raise self.unexpected()

    def numeral(self, token: str) -> float:
        if _GROUPED[self.decimal].fullmatch(token):
            token = token.replace("," if self.decimal == "." else ".", "")
        token = token.replace(self.decimal, ".")
        if "," in token or token.count(".") > 1:
            raise UnreadableAnswer(f"{token!r} is not a number")
        if math.isinf(value := float(token)):
            raise OverflowError
        return value
