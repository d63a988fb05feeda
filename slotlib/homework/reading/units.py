"""The unit that a word stands for, given the kind of quantity that is wanted."""

import re
from functools import cache, lru_cache
from typing import Any

from ..problem import BASE_UNITS, UnreadableAnswer

# What 0 dB is worth.
_DECIBELS = {
    ("ratio", "db"): 1.0,
    ("ratio", "dbi"): 1.0,
    ("power", "dbw"): 1.0,
    ("power", "dbm"): 1e-3,
}

# Spellings that Pint lacks, or takes for something else.
_RESPELLINGS: dict[str, list[tuple[str, Any]]] = {
    "admittance": [(r"(?i)(mhos?|siemens|℧|s)$", "S")],
    "impedance": [(r"(?i)(ohms?|omega|Ω)$", "ohm"), (r"^[kK](ohm)?$", "kohm")],
    "frequency": [
        (r"(?i)hz$", "Hz"),
        (r"^gHz", "GHz"),
        (r"^mHz", "MHz"),
    ],
    "voltage": [(r"(?i)(volts?|v)(_per_m)?$", "V")],
    "power": [(r"(?i)(watts?|w)$", "W")],
    "length": [(r"(?i)^mils?$", "thou"), (r"(?i)^[cm]?m$|.{4,}", lambda m: m[0].lower())],
    "angle": [(r"(?i)^(°|degs?|degrees?|grad)$", "degree"), (r"(?i)^rad(ian)?s?$", "rad")],
    "wavenumber": [(r"^(rad)?_per_", "1/")],
}


def decibel_reference(word: str, kind: str) -> float | None:
    """The value of 0 `word` if that is a decibel unit of this kind, or else None."""
    return _DECIBELS.get((kind, word.lower()))


@lru_cache(maxsize=1024)
def unit_scale(word: str, kind: str) -> float:
    """The size of one `word` in the base unit of `kind`."""
    if word == BASE_UNITS[kind] or (kind, word.lower()) == ("level", "db"):
        return 1.0
    spelling = re.sub("^K(?=.)", "k", word)
    for pattern, replacement in _RESPELLINGS.get(kind, []):
        spelling = re.sub(pattern, replacement, spelling)
    spelling = re.sub(r"(?i)^(micro|milli|kilo|mega|giga)", lambda m: m[0].lower(), spelling)
    found, scale = _look_up(spelling)
    if found == kind:
        return scale
    found = _look_up(word)[0]
    wanted = f"{_with_article(kind)} is wanted ({BASE_UNITS[kind] or 'a bare number or dBi'})"
    shown = word.replace("_per_", "/")
    if found is None:
        raise UnreadableAnswer(f"{shown!r} is not a unit that fits here: {wanted}")
    raise UnreadableAnswer(f"{shown!r} makes it {_with_article(found)}, where {wanted}")


def _with_article(kind: str) -> str:
    return ("an " if kind[0] in "aeiou" else "a ") + kind


def _look_up(spelling: str) -> tuple[str | None, float]:
    # Pint computes whole expressions, so it is shown single words only.
    if re.fullmatch(r"(1/)?[^\W\d_]{1,20}", spelling):
        registry = _registry()
        try:
            scale, root = registry.get_root_units(spelling)
        except (AttributeError, TypeError, ValueError):
            return None, 1.0
        for kind, base in BASE_UNITS.items():
            if base not in ("", "dB"):
                base_scale, base_root = registry.get_root_units(base)
                if root == base_root:
                    return kind, float(scale / base_scale)
    return None, 1.0


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
