"""What the heading of a column says that it holds, and in which unit."""

import re
from typing import NamedTuple

import numpy as np

from ..problem import VARIABLES, Problem, Quantity, UnreadableAnswer
from .cells import UNIT
from .columns import Column
from .givens import electrical_units
from .text import plain
from .units import decibel_reference, is_unit, unit_scale

PARTS = ("real", "imaginary", "magnitude", "phase")

# The first pattern that fits wins. Words are in lower case, with single spaces between them.
_ROLES = {
    "ignored": r"^(-|skip|index|idx|nr|no|row|unnamed.*)$",
    "value": r"^value$",
    "real": r"\b(re|real\w*|conductance|resistance)\b|^[gr] ?(in|ap|12)?\b|^re[ezy]",
    "imaginary": r"\b(im|imag\w*|susceptance|reactance)\b|^b ?(ap|12|stub)?\b|^x ?in\b|^im[ezy]",
    "phase": r"\b(phase?|arg)\b|∠|^(angle|ang) (deg |rad |of )?[ezy]|[ezy] (angle|ang)$",
    "magnitude": r"\b(mag\w*|abs\w*|amp\w*|betrag|modul\w*)\b|\|",
    **{
        name: given.headings or rf"^{name.replace('_', ' ')}\b" for name, given in VARIABLES.items()
    },
    "angle": r"^(angles?|ang|winkel|[aá]ngulo|deg\w*|rad(ians?)?)\b",
}
_REFLECTION = r"\b((re|im|mag|abs|db)?s ?(\d ?\d|port)|gamma|γ|refl\w*|return loss|v?swr)\b"
_SCATTERING = {
    "admittance": _REFLECTION,
    "impedance": rf"{_REFLECTION}|^(\W*|re|im|mag|abs|db) ?s\b",
}
_OWN_PARTS = {"admittance": r"[gb]\b", "impedance": r"[rx]\b"}
_NO_VARIABLE = r"(omega|ω|lambda|λ|wavelength|k ?0? ?a?|radius|length|width)\b"
_FACTOR = r"(?i)^[^=]*(\de[-+]?\d|10\^|[*x/] ?10+\b|/ ?[yz]_?0)"
_PURE_NUMBER = r"^(norm|lin|rel|a u|arb|ratio|dimensionless|unitless|db)"
_UNIT_WORDS = re.compile(r"[^\W_]*/(?:[cm]?m\b|.?[oO]hm|.?Ω)|[kf]_?0|°|[^\W\d_]+")
# Where a unit would stand: in the last brackets, or after "in" or a stroke.
_UNIT_PLACE = re.compile(
    r"(?i)(?:(?<!re)(?<!im)(?<!real)(?<!imag)(?<!abs)(?<!mag)\(|\[| in |/)([^()\[\]=]*)[)\]]?$"
    rf"|[ _]((?-i:{UNIT}))$"
)


class Heading(NamedTuple):
    role: str  # a variable, one of PARTS, "angle", "ignored", or "" if it does not say
    naming: int  # as `naming` gives it


class Converted(NamedTuple):
    values: np.ndarray  # in SI units
    unit: str | None  # that they were written in
    caveat: str


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|[|∠]|^-$", plain(heading[:100]).lower()))


def naming(heading: str, quantity: Quantity) -> int:
    """3 if it is the quantity's name or symbol, 2 if it holds that, 1 for another usual word."""
    words = _words(heading)
    own = "|".join(_words(name).replace(" ", " ?") for name in (quantity.name, quantity.symbol))
    if match := re.search(rf"\b({own.rstrip('|')})\b", words):
        return 2 + (match[0] == words)
    return int(bool(quantity.headings and re.search(quantity.headings, words)))


def names_the_whole(label: str, quantity: Quantity) -> bool:
    """Whether it names the quantity, and not just a part of it."""
    is_part = any(re.search(_ROLES[part], _words(label)) for part in PARTS)
    return bool(naming(label, quantity)) and not (is_part and quantity.is_complex)


def read_headings(columns: list[Column], problem: Problem) -> list[Heading]:
    """The role of each column, as far as its heading tells."""
    quantity = problem.quantity
    allowed = {"ignored", "value", "magnitude", "phase", *quantity.variables, *quantity.optional}
    allowed |= {"real", "imaginary"} if quantity.is_complex else set()
    allowed |= {"angle"} if "phi" in allowed else set()
    has_r = any(re.match(r"(?i)r(?![a-z])", column.heading) for column in columns)  # R and X
    headings: list[Heading] = []
    scattering = []
    for column in columns:
        words = _words(column.heading)
        fits = [role for role, pattern in _ROLES.items() if re.search(pattern, words)]
        role = next((role for role in fits if role in allowed), "")
        if "angle" in fits and headings and headings[-1].role == "magnitude":
            role = "phase"
        elif not role and quantity.is_complex and re.search(r"\bdb\b", words):
            role = "magnitude"
        elif not role and quantity.is_complex and has_r and re.match(r"x\b", words):
            role = "imaginary"
        if re.search(_SCATTERING.get(quantity.kind, "$x"), words):
            role = "ignored"
            scattering.append(column.heading)
        named = naming(words, quantity) or bool(
            role and re.match(_OWN_PARTS.get(quantity.kind, "$x"), words)
        )
        is_other_part = role == "phase" or ("imaginary" in fits and quantity.kind == "admittance")
        if is_other_part and not quantity.is_complex:
            role = "ignored"
        headings.append(Heading(role, named * (role in ("", "value", *PARTS))))
    if scattering and not any(heading.naming or heading.role == "real" for heading in headings):
        raise UnreadableAnswer(
            f"{scattering[0]!r} is an S-parameter, and the problem asks for the {quantity.title}; "
            "export that, or a Touchstone file, which states its reference impedance"
        )
    if len(headings) > 1 and all(heading.role in VARIABLES for heading in headings):
        # "F(phi)" is no frequency if nothing else can be the answer.
        spare = [n for n, heading in enumerate(headings) if heading.role not in problem.missing]
        if spare and headings[spare[-1]].role not in ("theta", "phi"):
            headings[spare[-1]] = Heading("", 0)
    return headings


@np.errstate(all="ignore")
def in_base_unit(
    column: Column, role: str, problem: Problem, default: str | None = None
) -> Converted:
    """Convert a column by the unit that its cells, its heading or `default` give."""
    kind = VARIABLES[role].kind if role in VARIABLES else problem.quantity.kind
    kind = "angle" if role == "phase" else kind
    frequency = problem.givens.get("frequency")
    sizes = electrical_units(kind, frequency) | ({"pi": np.pi} if kind == "angle" else {})
    if kind == "frequency" and frequency is not None and np.ndim(frequency) == 0:
        sizes = {"f0": float(frequency)}
    in_decibels = (
        "amplitude" if role == "magnitude" and kind not in ("level", "ratio", "power") else kind
    )

    def convert(values: np.ndarray, unit: str) -> np.ndarray:
        if reference := decibel_reference(unit, in_decibels):
            return reference * 10 ** (values.real / (20 if in_decibels == "amplitude" else 10))
        scale = sizes.get(unit.lower()) or unit_scale(unit, kind)
        return values if scale == 1 else values * scale

    heading, units = _with_units_apart(column.heading), []
    for n, word in enumerate(_UNIT_WORDS.findall(heading)):
        # A first word of one letter is a symbol: "S" or "W" there is not a unit.
        is_symbol = (n == 0 and word.isalpha() and len(word) == 1) or word == "in"
        for each in () if is_symbol else (word.rpartition("/")[2], word):
            if each.lower() in sizes or is_unit(each, kind) or decibel_reference(each, in_decibels):
                units.append(re.sub("(?i)^db", "dB", each))
    written = sorted(set(column.units) - {""})
    unit = units[-1] if units else default or (written[0] if len(written) == 1 else None)
    values, cells = column.values.copy(), np.array([cell or unit or "" for cell in column.units])
    for each in set(cells.tolist()) - {""}:
        values[cells == each] = convert(values[cells == each], each)
    doubt = _doubt(heading, role, kind, problem.quantity, has_unit=bool(unit))
    caveat = doubt and f"{doubt}; change the heading {column.heading[:100]!r}, or the column"
    return Converted(values, " and ".join(written) or unit, caveat)


def _with_units_apart(heading: str) -> str:
    """The heading with each unit as one word: "phideg", "PdB" and "G (m S)" become usual."""
    heading = re.sub(r"(?i)^(phi|theta|f)(?=deg|rad|.?hz)", r"\1 ", plain(heading[:100]))
    heading = re.sub(r"(?<=[a-zA-Z])(?=dB|[mu][SV]$)", " ", heading)
    heading = re.sub(r"(?<=[(\[][mukMG]) ", "", heading)
    return re.sub(r"\bM(?=[SsVvWw]\b)", "m", heading)  # in capitals, and not megasiemens


def _doubt(heading: str, role: str, kind: str, quantity: Quantity, has_unit: bool) -> str:
    """What a heading says of its numbers that was not understood."""
    if re.search(_FACTOR, heading):
        return "a factor in a heading is not applied"
    if role in VARIABLES and role != "kz" and re.match(_NO_VARIABLE, _words(heading)):
        return f"a column was taken for the {VARIABLES[role].title}, but has another name"
    place = _UNIT_PLACE.search(heading)
    words = _words(text := (place[1] or place[2] or "").strip() if place else "")
    known = [pattern for name, pattern in _ROLES.items() if name != "angle"]
    known += [r"^[\d ]*$|^(complex|si)$"] + [_PURE_NUMBER] * (
        kind in ("level", "amplitude", "ratio")
    )
    if has_unit or naming(words, quantity) or any(re.search(each, words) for each in known):
        return ""
    return f"{text!r} is not a unit that fits here"
