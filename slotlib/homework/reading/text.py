"""Numbers as people type them and programs print them, with their units."""

import cmath
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..problem import AmbiguousAnswer, UnreadableAnswer
from .syntax import OVER, TIMES, Misplaced, leaves, plain, tokens_of, tree_of
from .units import decibel_reference, is_unit, unit_scale

__all__ = ["Number", "decimal_mark", "plain", "read_number"]

MAX_CHARACTERS = 300

_DECIMAL = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?\s*")
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
# What stands around a number, and is not mathematics.
_COMMENT = re.compile(r"(?:[%#]|//| -- ) ?(\S.*)|(?<= )\(([a-zA-Z]{2,} [^()=]*=?[^()=]*)\)\W*$")
_REMARK = re.compile(r"(?i)[(,;] ?((inductive|capacitive|approx\w*|rounded|numeric\w*)\)?\W*)$")
_TWO_PARTS = re.compile(
    r"(?i)(?:G|R|Re)[^=]{0,8}=([^=]+?)(?:[,;\s]|and)+(?:B|X|Im)[^=]{0,8}=([^=]+)"
)
_PAIR = re.compile(r"(?i)^ ?complex\w*[(\[]([^,]*),([^,]*)[)\]]")  # its comma is no decimal mark
_WRAPPING = re.compile(
    r"""(?ix) [\s"'“‘$]*
    (?: about | approx\w*\.? | ca\. | (?:np\.)?(?:complex|float|array)\d* )? \s*
    (?: (?P<factor> 1\.0+e[-+]\d\d+ ) \ \*\  )?  # MATLAB's, common to both parts
    (?P<value> .*? ) (?: \\[,;] | [\s.,;"'”$] )*"""
)
_SEVERAL = "it holds several values, where one is wanted"
_IMAGINARY = ("j", "i", "im")
_CONSTANTS = dict.fromkeys(_IMAGINARY, 1j) | dict.fromkeys(("inf", "infty", "infinity"), math.inf)
_CONSTANTS["pi"] = math.pi


class Number(NamedTuple):
    """A value in the base unit of its kind, and the unit that it was written in."""

    value: complex
    unit: str | None


def decimal_mark(texts: Iterable[str]) -> str:
    """Whether the numbers in these texts, taken together, have a decimal point or comma."""
    numerals = {m for text in texts for m in re.findall(r"[\d.,]*\d(?:[eE](?=[-+\d]))?", text)}
    if not (example := min((numeral for numeral in numerals if "," in numeral), default="")):
        return "."
    possible = [
        mark
        for mark, other in (".,", ",.")
        if all(_GROUPED[mark].fullmatch(n) for n in numerals if other in n or n.count(mark) > 1)
    ]
    if not possible:
        raise UnreadableAnswer(
            f"the comma in {example!r} is neither a decimal comma like the rest nor a "
            "thousands separator; write each number the same way"
        )
    if len(possible) > 1:
        readings = f"{example.replace(',', '.')} or {example.replace(',', '')}"
        raise AmbiguousAnswer(f"{example!r} is ambiguous: it could be {readings}", "decimal")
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
    if decimal != "," and _DECIMAL.fullmatch(text):
        return Number(complex(float(text)), None)
    try:
        return _read(plain(text), kind, decimal, extra_units or {})
    except (ArithmeticError, RecursionError):
        raise UnreadableAnswer(f"cannot read {text!r}: it is not a finite number") from None
    except AmbiguousAnswer as error:
        raise AmbiguousAnswer(f"cannot read {text!r}: {error.message}", error.option) from None
    except ValueError as error:
        advice = "; write one number, such as 1.5, 2 - j3 or 4∠30°" * isinstance(error, Misplaced)
        raise UnreadableAnswer(f"cannot read {text!r}: {error}{advice}") from None


def _read(text: str, kind: str, decimal: str | None, extra_units: dict[str, float]) -> Number:
    comment = _COMMENT.search(text) or _REMARK.search(text)
    text = _PAIR.sub(r"(\1, \2)", _without_label(text[: comment.start()] if comment else text))
    parts: Any = _WRAPPING.fullmatch(text)
    _refuse_loose_power(parts["value"])
    tokens = tokens_of(parts["value"])
    numerals = (_digits(token) for token in tokens if token.type == "NUMERAL")
    reader = _Reader(decimal or decimal_mark(numerals), extra_units)
    value, unit = reader.only(tree_of(tokens).children, kind)
    if comment:
        _refuse_hidden_value(comment[1] or comment[2], kind, unit)
    if cmath.isnan(value := value * float(parts["factor"]) if parts["factor"] else value):
        raise ArithmeticError
    if unit and (reference := decibel_reference(unit, kind)):
        per_decade = 20 if kind == "amplitude" else 10
        value = reference * 10 ** (value / per_decade) if value != -math.inf else 0
    return Number(complex(value), unit)


def _without_label(text: str) -> str:
    """What follows the last equals sign, with any unit that the label gave in brackets."""
    if parts := _TWO_PARTS.fullmatch(text):
        return f"({parts[1]}) + j({parts[2]})"
    *labels, value = re.split(r"[=≈≃≅]|(?<!\\):|\\approx", text)
    if re.search(r"(=|^\W*\d)[^=]*\d[^=]*([,;] |;|\b(and|or)\b)", "=".join(labels)):
        raise UnreadableAnswer(_SEVERAL)
    unit = re.search(r"(?:\[| \(| in )([^\W\d][\w/]*)[\])]?\s*$", labels[0]) if labels else None
    if unit and re.search(r"[\dij)][\s.;]*$", value) and unit[1] not in ("f", "n", "phi", "theta"):
        return f"{value.rstrip(' .;')} {unit[1]}"
    return value


def _refuse_hidden_value(comment: str, kind: str, unit: str | None) -> None:
    """A comment is passed over, unless it holds another candidate or the only unit."""
    if re.search(r"\bor\b.*\d|^[-+\d.,ij ]+$", comment):
        raise UnreadableAnswer(_SEVERAL)
    for digit, word in re.findall(r"(?:(\d)[ij]? ?|\bin |^)([^\W\d][\w/]*)", comment):
        if (digit or not unit) and is_unit(word, kind):
            raise UnreadableAnswer(f"{word!r} stands in a comment; write one value, with its unit")


def _refuse_loose_power(text: str) -> None:
    """By hand, "8.5 + j5.6 × 10^-4" often means the power for both parts."""
    numeral, times = r"(\d+[.,]?\d*)", r"(?:[*xX]|\\times|\\cdot)"
    pattern = (
        rf"-?{numeral} ?[-+][ij *]*{numeral}[ij ]*{times} ?(?:10(?:\^|\*\*)?[({{]?|1e)([-+]?\d+)"
    )
    if match := re.match(pattern, text):
        first, second, power = (float(part.replace(",", ".")) for part in match.groups())
        if first and second and abs(math.log10(first / second)) < abs(power) / 2:
            raise UnreadableAnswer(
                "it is ambiguous whether the power of ten belongs to both parts; use brackets"
            )


def _digits(numeral: str) -> str:
    """A numeral without its spacing, and with e before its exponent."""
    bare = re.sub(r"\*\^|[dDE]|^[*xX]10", "e", re.sub("[ '{}]", "", numeral))
    return "1" * (bare[0] == "e") + bare


def _spelling(node: Any) -> str:
    """The text of a node, without its brackets and backslashes."""
    text = "".join(token for token in leaves(node) if token.type not in ("OPEN", "CLOSE"))
    return re.sub(r"[\\{}]", "", re.sub(r"\^? ?\{?(°|\\circ|\\degree)", "°", text))


def _is_j(node: Any) -> bool:
    return _spelling(node).lower() in _IMAGINARY


def _unit_in(node: Any) -> str:
    """The unit that a factor spells, if that is all it does."""
    word = "" if isinstance(node, str) else _spelling(node)
    names = set(re.findall(r"[^\W\d_]+", word.lower()))
    spelt = re.fullmatch(r"(1/)?([^\W\d_]|[°℧/]|(?<=[oi])-)+(_?0|\^-1)?", word)
    return word if spelt and not names & {*_CONSTANTS, "e", "exp", "sqrt"} else ""


@dataclass
class _Reader:
    """Gives a tree its value. A row holds the signs, operators and factors of a product."""

    decimal: str
    extra_units: dict[str, float]

    def scale(self, unit: str | None, kind: str) -> float:
        if not unit or decibel_reference(unit, kind):
            return 1.0
        return self.extra_units.get(unit.lower()) or unit_scale(unit, kind)

    def only(self, items: list[Any], kind: str) -> Number:
        if len(items) > 1 or items[0].data != "sum":
            raise UnreadableAnswer(_SEVERAL)
        return self.sum(items[0].children, kind)

    def sum(self, items: list[Any], kind: str) -> Number:
        rows: list[list[Any]] = [[]]
        for item in items:
            rows[-1] += [item] if isinstance(item, str) else item.children
            rows += [] if isinstance(item, str) else [[]]
        rows.pop()
        terms = [self.product(list(row), kind) for row in rows]
        if len(rows) > 1 and abs(terms[-2].value) == 1 and not terms[-1].value.imag:
            j, sign = rows[-2][-1], rows[-1][0]
            if _is_j(j) and all(isinstance(item, str) for item in rows[-2][:-1]):
                if len(rows) > 2:  # fprintf writes 1.3+j-1.8
                    terms[-2:] = [Number(terms[-2].value * terms[-1].value, terms[-1].unit)]
                elif leaves(rows[-1][1])[0].start_pos == sign.end_pos:
                    raise UnreadableAnswer(f"the sign after j is ambiguous; write j*({sign}…)")
        units = {unit for _, unit in terms if unit}
        if len(units) > 1 and not all(unit for _, unit in terms):
            raise UnreadableAnswer("it mixes units, and one term has none")
        shared = min(units, default=None)  # in "1 + j2 mS" the one unit belongs to both terms
        scale = self.scale(shared, kind)
        return Number(sum(v if unit or scale == 1 else v * scale for v, unit in terms), shared)

    def product(self, row: list[Any], kind: str) -> Number:
        value: complex = 1
        inner, unit, last, divides = None, "", None, False  # `inner` is a unit within brackets
        while row:
            operator = row.pop(0) if getattr(row[0], "type", "") == "OPERATOR" else ""
            if operator and operator not in TIMES + OVER:
                value *= cmath.exp(1j * self.phase(row))
                continue
            while isinstance(factor := row.pop(0), str):
                value = -value if factor == "-" else value
            if (word := _unit_in(factor)) and (last or word.lower() in self.extra_units):
                unit += "/" if operator in OVER else " " * bool(unit)
                unit, last, divides = unit + word, factor, False
                continue
            number = self.factor(factor, row, kind)
            if last and not operator:
                divides = _goes_on_dividing(last, factor, kind) if divides else False
                _refuse_neighbours(last, factor, row, bool(unit or inner or number.unit))
            else:
                divides = operator in OVER
            if number.unit and number.unit != "rad" and (divides or inner):
                raise UnreadableAnswer("it divides by a unit" if divides else "it has two units")
            if divides or number.value != 1:
                value = value / number.value if divides else value * number.value
            inner, last = inner or number.unit, factor
        if unit and inner and inner != "rad":
            raise UnreadableAnswer("it has two units")
        unit = unit.replace(" per ", "/")
        return Number(value * self.scale(unit, kind) if unit else value, unit or inner)

    def angle(self, row: list[Any]) -> Number:
        """Take the start of a row as an angle, up to the mS of 1∠30° mS."""
        words = [_unit_in(item) for item in row]
        ends = [i for i, word in enumerate(words) if word and not re.match("(?i)°|deg|m?rad", word)]
        taken = row[: min(ends, default=len(row))]
        while taken and isinstance(taken[-1], str):
            taken.pop()
        if not taken:
            raise Misplaced("an angle is missing", None)
        del row[: len(taken)]
        return self.product(taken, "angle")

    def phase(self, row: list[Any]) -> complex:
        angle, unit = self.angle(row)
        if not unit and 0 < abs(angle) <= 2 * math.pi:
            raise UnreadableAnswer("the angle is ambiguous; add ° or rad after it")
        return angle if unit else angle * math.pi / 180

    def factor(self, node: Any, row: list[Any], kind: str) -> Number:
        atom, *scripts = node.children
        if scripts and (len(scripts) > 1 or leaves(scripts[0])[0].type != "POWER"):
            raise Misplaced(f"{leaves(scripts[-1])[0].value!r} was not expected", None)
        name = _spelling(atom).lower()
        if scripts:
            _, *signs, raised = scripts[0].children
            exponent = [*signs, type(node)("factor", [raised])]
            if name != "e":
                base = self.atom(atom, "ratio").value
                return Number(base ** self.product(exponent, "ratio").value, None)
            row[:0], name = exponent, "exp"
        if name not in ("exp", "sqrt") or not row:
            return self.atom(atom, kind)
        if name == "sqrt":
            return Number(cmath.sqrt(self.product([row.pop(0)], "ratio").value), None)
        bracketed = leaves(row[0])[0].type == "OPEN"
        return Number(cmath.exp(self.angle([row.pop(0)] if bracketed else row).value), None)

    def atom(self, node: Any, kind: str) -> Number:
        if isinstance(node, str):
            return self.word(node, kind)
        if node.data == "fraction":
            stroke, top, bottom = node.children
            top, bottom = (type(node)("factor", [part]) for part in (top, bottom))
            return self.product([top, stroke.update("OPERATOR", "/"), bottom], kind)
        opening, *items, closing = node.children
        if opening + closing not in ("()", "[]", "{}") or isinstance(items[0], str):
            raise Misplaced(f"{opening + '…' + closing!r} was not expected", None)
        pair = [_spelling(item) for item in items[::2]]
        if (
            len(pair) == 2
            and not opening.start_pos
            and not re.search(r"[^-+\d.,eEdD]", "".join(pair))
        ):
            real, imaginary = (self.only([item], kind).value for item in items[::2])
            return Number(real + 1j * imaginary, None)  # as Fortran and C++ print it
        return self.only(items, kind)

    def word(self, token: Any, kind: str) -> Number:
        if token.type == "NAME":
            if (name := _spelling(token).lower()) not in _CONSTANTS:
                raise Misplaced(f"{token.value!r} was not expected", None)
            return Number(_CONSTANTS[name], "rad" if (name, kind) == ("pi", "angle") else None)
        digits = _digits(token)
        if _GROUPED[self.decimal].fullmatch(digits):
            digits = digits.replace("," if self.decimal == "." else ".", "")
        digits = digits.replace(self.decimal, ".")
        if "," in digits or digits.count(".") > 1:
            raise UnreadableAnswer(f"{digits!r} is not a number")
        if math.isinf(value := float(digits)):
            raise OverflowError
        return Number(value, None)


def _goes_on_dividing(divisor: Any, factor: Any, kind: str) -> bool:
    """Whether a factor that follows a divisor with no sign is part of it, as in 1/j2 and 1/2j."""
    touching = leaves(divisor)[-1].end_pos == leaves(factor)[0].start_pos
    if _is_j(divisor) or (_is_j(factor) and touching):
        return True
    if (_spelling(factor), kind) == ("pi", "angle") or _spelling(factor) == "1":
        return False
    raise UnreadableAnswer("it is ambiguous how much stands below the stroke; use brackets")


def _refuse_neighbours(left: Any, right: Any, row: list[Any], has_unit: bool) -> None:
    """ "1 2" and "3.2 (5.1 dBi)" are two values, but j2 and 2.1(1 - j0.001) are products."""
    first = leaves(right)[0]
    if first.type == "NAME" or _is_j(left) or _spelling(left) == "pi":
        return
    if first.type == "NUMERAL":
        starts_unit = first == "1" and len(row) > 1 and row[0] == "/" and _unit_in(row[1])
        is_product = bool(starts_unit or first[0] in "eExX*")
    else:
        is_decade = re.fullmatch(r"10\^.*|1[eE].*", _spelling(left))
        is_product = bool(is_decade or (not has_unit and re.search(r"\w[-+]", _spelling(right))))
    if not is_product:
        raise Misplaced(f"{first.value!r} was not expected", None)
