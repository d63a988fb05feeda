"""What the heading of a column says that it holds, and in which unit."""

import re
from typing import NamedTuple

import numpy as np

from ..problem import Problem
from .givens import KINDS, electrical_units
from .grids import Column
from .text import plain
from .units import UnreadableAnswer, decibel_reference, unit_scale

PARTS = ("real", "imaginary", "magnitude", "phase")

# The first pattern that fits wins. Words are in lower case, with single spaces between them.
_ROLES = {
    "ignored": r"^(-|skip|index|idx|nr|no|row|unnamed.*)$",
    "real": r"\b(re|real\w*|conductance|resistance)\b|^[gr] ?(in|ap|12)?\b",
    "imaginary": r"\b(im|imag\w*|susceptance|reactance)\b|^b ?(ap|12|stub)?\b|^x ?in\b",
    "phase": r"\b(phase?|arg|∠)\b|^∠|^(angle|ang) (of )?[ezy]\b|.\b(angle|ang)$(?<=[ezy] angle)",
    "magnitude": r"\b(mag\w*|abs\w*|amp\w*|betrag|modul\w*)\b|\|",
    "phi": r"^(angle |winkel )?(phi|φ|az|azimuth?)(deg|rad|d|s)?\b",
    "theta": r"^(angle |winkel )?(theta|θ|th)(deg|rad|d|s)?\b",
    "angle": r"^(angles?|ang|winkel|[aá]ngulo|deg\w*|rad(ians?)?)\b",
    "frequency": r"^(f|fr[eé]q\w*|frec\w*|f?[kmg]?hz)\b",
    "kz": r"^k ?z\b",
    "n": r"^(n|m|order)$",
    "depth": r"^(d|depth|l ?wg)\b",
    "probe_radius": r"^(probe radius|a ?probe)\b",
}


class Heading(NamedTuple):
    role: str  # a variable, one of PARTS, "angle", "ignored", or "" if it does not say
    names_quantity: bool


def read_headings(columns: list[Column], problem: Problem) -> list[Heading]:
    """The role of each column, as far as its heading tells."""
    quantity = problem.quantity
    allowed = {"ignored", "magnitude", "phase", *quantity.variables, *quantity.optional}
    allowed |= {"real", "imaginary"} if quantity.is_complex else set()
    allowed |= {"angle"} if "phi" in allowed else set()
    has_r = any(re.match(r"(?i)r(?![a-z])", column.heading) for column in columns)  # R and X
    headings: list[Heading] = []
    for column in columns:
        words = " ".join(re.findall(r"[^\W_]+|[|∠]|^-$", plain(column.heading).lower()))
        fits = [role for role, pattern in _ROLES.items() if re.search(pattern, words)]
        role = next((role for role in fits if role in allowed), "")
        before = headings[-1].role if headings else ""
        if "angle" in fits and before == "magnitude":
            role = "phase"
        elif not role and quantity.is_complex and re.search(r"\bdb\b", words):
            role = "magnitude"
        elif not role and quantity.is_complex and has_r and re.match(r"x\b", words):
            role = "imaginary"
        if role == "phase" and not quantity.is_complex:
            role = "ignored"
        named = role in ("", *PARTS) and bool(re.search(quantity.headings, words))
        headings.append(Heading(role, named))
    if len(headings) > 1 and all(heading.role in KINDS for heading in headings):
        # "F(phi)" is no frequency if nothing else can be the answer.
        spare = [n for n, heading in enumerate(headings) if heading.role not in problem.missing]
        if spare and headings[spare[-1]].role not in ("theta", "phi"):
            headings[spare[-1]] = Heading("", False)
    return headings


def in_base_unit(
    column: Column, role: str, problem: Problem, default: str | None = None
) -> tuple[np.ndarray, str | None]:
    """A column's values in SI units, and the unit that its cells, heading or `default` gave."""
    kind = "angle" if role == "phase" else KINDS.get(role, problem.quantity.kind)
    extra = electrical_units(kind, problem.givens.get("frequency"))

    if kind == "frequency" and np.ndim(given := problem.givens.get("frequency", [])) == 0:
        extra = {"f0": float(given)}

    def convert(values: np.ndarray, unit: str) -> np.ndarray:
        with np.errstate(all="ignore"):
            if reference := decibel_reference(unit, kind):
                return reference * 10 ** (values.real / 10)
            if role == "magnitude" and kind != "level" and unit.lower() == "db":
                return 10 ** (values.real / 20)
            scale = extra.get(unit.lower()) or unit_scale(unit.replace("/", "_per_"), kind)
            return values if scale == 1 else values * scale

    words = re.findall(r"(?:rad|V)?/[cm]?m\b|k_?0|(?<=/)f0|°|[^\W\d_]+", plain(column.heading))
    words = [re.sub(r"(?i)^(phi|theta|f)(?=deg|rad|.?hz)", "", word) for word in words]
    unit = default
    for position, word in enumerate(words):
        # A first word of one letter is a symbol: "S" or "W" there is not a unit.
        if (
            (position or len(word) > 1 or word == "°")
            and word != "in"
            and kind != "ratio"
            or "db" in word.lower()
        ):
            try:
                convert(np.ones(1), word)
                unit = re.sub("(?i)^db", "dB", word)
            except UnreadableAnswer:
                continue
    written = sorted(set(column.units) - {""})
    unit = unit or (written[0] if len(written) == 1 else None)
    values, units = column.values.copy(), np.array([cell or unit or "" for cell in column.units])
    for each in set(units.tolist()) - {""}:
        values[units == each] = convert(values[units == each], each)
    return values, "/".join(written) or unit
