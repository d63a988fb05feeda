"""The unit that a word stands for, given the kind of quantity that is wanted."""

import math
import re
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from ..problem import BASE_UNITS, UnreadableAnswer

# What 0 dB is worth.
_DECIBELS = {
    "ratio": {"db": 1.0, "dbi": 1.0},
    "amplitude": {"db": 1.0},
    "power": {"dbw": 1.0, "dbm": 1e-3},
}
# Each base unit as people spell it, in any letter case. Pint, which is slow to load, has the rest.
_SPELLINGS = {
    "admittance": "s|mhos?|sie(mens)?|℧|a/v",
    "impedance": "ohms?|omega|Ω|v/a|(?<=k)",
    "frequency": "hz|hertz",
    "voltage": "(volts?|v)(/m| m\\^-1)?",
    "power": "watts?|w",
    "length": "m",
    "angle": "rad(ian)?s?",
    "level": "^db",
}
_PREFIXES = {
    1.0: "", 1e-9: "n|nano", 1e-6: "u|μ|mu|micro", 1e-3: "m|milli", 1e-2: "c|centi",
    1e3: "k|kilo", 1e6: "meg|mega", 1e9: "g|giga",
}  # fmt: skip
_SIZES = {name: size for size, names in _PREFIXES.items() for name in names.split("|")}
_OTHERS = {
    "angle": dict.fromkeys(["°", "deg", "degs", "degree", "degrees", "grad"], math.pi / 180),
    "length": {"mil": 25.4e-6, "mils": 25.4e-6},
    "admittance": {"mω^-1": 1e-3, "mohm^-1": 1e-3},  # milli, then the reciprocal ohm
}
# The kind above the stroke of a quotient, and the kind below it.
_QUOTIENTS = {
    "wavenumber": ("angle", "length"),
    "admittance per length": ("admittance", "length"),
    "admittance": ("ratio", "impedance"),
}


def decibel_reference(word: str, kind: str) -> float | None:
    """The value of 0 `word` if that is a decibel unit of this kind, or else None."""
    return _DECIBELS.get(kind, {}).get(word.lower())


def is_unit(word: str, kind: str) -> bool:
    return bool(decibel_reference(word, kind) or _scale(word, kind))


def unit_scale(word: str, kind: str) -> float:
    """The size of one `word`, such as mS or rad/cm, in the base unit of `kind`."""
    word = word.replace("_per_", "/")
    if scale := _scale(word, kind):
        return scale
    wanted = f"{_with_article(kind)} is wanted ({BASE_UNITS[kind] or 'a bare number or dB'})"
    for other in BASE_UNITS:
        if _scale(word, other):
            raise UnreadableAnswer(f"{word!r} makes it {_with_article(other)}, where {wanted}")
    if all(is_unit(part, kind) for part in word.split(" ")):
        raise UnreadableAnswer("it has two units")
    raise UnreadableAnswer(f"{word!r} is not a unit that fits here: {wanted}")


def _with_article(kind: str) -> str:
    return ("an " if kind[0] in "aeiou" else "a ") + kind


@lru_cache(maxsize=1024)
def _scale(word: str, kind: str) -> float | None:
    if size := _OTHERS.get(kind, {}).get(word.lower()):
        return size
    match = re.fullmatch(rf"(?i)(\w*?)[- ]?({_SPELLINGS.get(kind, '(?!)')})", word)
    if match and (prefix := match[1].lower()) in _SIZES:
        # Nobody means millihertz, or megametres.
        mega = {"frequency": prefix == "m", "length": False}.get(kind, match[1] == "M")
        return 1e6 if mega else _SIZES[prefix]
    above, stroke, below = re.sub(r" ?(\w+)\^-1$", r"/\1", word).rpartition("/")
    if stroke and kind in _QUOTIENTS:
        top = 1.0 if above in ("", "1") else _scale(above, _QUOTIENTS[kind][0])
        bottom = _scale(below, _QUOTIENTS[kind][1])
        needs_top = kind == "admittance per length" and above in ("", "1")
        return top / bottom if top and bottom and not needs_top else None
    # Pint computes whole expressions, so it is shown single words only.
    if word.isalpha() and len(word) <= 20 and BASE_UNITS[kind] not in ("", "dB"):
        with suppress(AttributeError, TypeError, ValueError):
            scale, root = _registry().get_root_units(word.lower() if len(word) > 3 else word)
            base_scale, base_root = _registry().get_root_units(BASE_UNITS[kind])
            return float(scale / base_scale) if root == base_root else None
    return None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
