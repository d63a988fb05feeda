"""Recognising a factor as a simple product, such as 2π, −j or a/w."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

_MOST_PIECES = 3
# Powers of j, 2 and π that get lost in one go, and how readily.
_NUMBERS = {(1, 0, 0): 0.5, (0, 1, 0): 0.5, (0, 0, 1): 0.6, (0, 1, 1): 0.6, (0, 2, 1): 0.3}
_SYMBOL, _FURTHER_PIECE, _MINUS = 0.15, 0.3, 0.2
_SIMPLE = 5e-4  # the weight of the least simple product


class Product(NamedTuple):
    text: str
    value: np.ndarray
    weight: float  # below 1, and the smaller the more pieces it takes


def products_near(
    ratio: complex, symbols: Mapping[str, Any], tolerance: float, point: int = 0
) -> Iterator[Product]:
    """The products of j, 2, π and the symbols that equal `ratio`, the simplest first.

    A symbol may have a value for each point of a curve, and `ratio` is that at one `point`.

    >>> next(products_near(2.0573, {"a": 0.37, "L": 1.13}, 1e-3)).text
    '2π·a/L'
    """
    powers, weights = _powers(len(symbols))
    logarithms = np.log(np.array(np.broadcast_arrays([1j], 2, np.pi, *symbols.values())))
    there = np.exp(powers @ logarithms[:, min(point, logarithms.shape[1] - 1)])
    for row in np.flatnonzero(abs(there - ratio) <= tolerance * abs(there)):
        text = _written(powers[row].tolist(), list(symbols))
        yield Product(text, np.exp(powers[row] @ logarithms), weights[row])


@cache
def _powers(symbols: int) -> tuple[np.ndarray, np.ndarray]:
    """A row of exponents for each product other than 1, and the weights, largest first."""
    pieces = [(np.pad(number, (0, symbols)), weight) for number, weight in _NUMBERS.items()]
    pieces += [(row, _SYMBOL) for row in np.eye(3 + symbols, dtype=int)[3:]]
    pieces += [(-row, weight) for row, weight in pieces]
    one = (0,) * (3 + symbols)
    best = {one: 1 / _FURTHER_PIECE, (2, *one[1:]): _MINUS / _FURTHER_PIECE}
    for _ in range(_MOST_PIECES):
        for product, known in list(best.items()):
            for piece, share in pieces:
                if (weight := known * share * _FURTHER_PIECE) > _SIMPLE:
                    j, *others = (piece + product).tolist()
                    best[j % 4, *others] = max(best.get((j % 4, *others), 0), weight)
    del best[one]
    rows = sorted(best, key=lambda row: -best[row])
    return np.array(rows), np.array([best[row] for row in rows])


def _written(powers: list[int], symbols: list[str]) -> str:
    def raised(name: str, power: int) -> str:
        name = f"({name})" if power > 1 and " " in name else name
        return name + {1: "", 2: "²", 3: "³"}[power] if power > 0 else ""

    def side(two: int, pi: int, *others: int) -> list[str]:
        number = (str(2**two) if two > 0 else "") + raised("π", pi)
        return [part for part in (number, *map(raised, symbols, others)) if part]

    quarter_turns, above, below = powers[0], side(*powers[1:]), side(*(-p for p in powers[1:]))
    numerator = "·".join(above)
    if quarter_turns % 2:
        numerator = "j" + "·" * (numerator[:1] not in "12346789π") + numerator
    denominator = "·".join(below)
    if below and not (denominator.isdigit() or denominator.rstrip("²³") in ("π", *symbols)):
        denominator = f"({denominator})"
    return ("−" if quarter_turns > 1 else "") + (numerator or "1") + f"/{denominator}" * bool(below)
