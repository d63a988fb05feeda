"""Recognising a factor as a simple product, such as 2π, −j or a/w."""

from collections.abc import Mapping
from functools import cache
from itertools import combinations_with_replacement
from math import prod
from typing import Any, NamedTuple

import numpy as np

MOST_PIECES = 3
# Powers of j, 2 and π that get lost in one go, and how readily.
_NUMBERS = {(1, 0, 0): 0.5, (0, 1, 0): 0.5, (0, 0, 1): 0.6, (0, 1, 1): 0.6, (0, 2, 1): 0.3}
_SYMBOL = 0.15


class Product(NamedTuple):
    text: str
    value: Any
    weight: float  # below 1, and the smaller the more pieces it takes
    powers: dict[str, int]  # of the symbols


def products_near(
    ratio: Any, symbols: Mapping[str, Any], tolerance: float, least_weight: float = 0
) -> list[Product]:
    """The products of j, 2, π and the symbols that equal `ratio`, the simplest first.

    `ratio` and the symbols' values are numbers, or vectors with an entry for each sample. A product
    must be within the relative `tolerance` at every sample.

    >>> products_near(-2.0573, {"a": 0.37, "L": 1.13}, 1e-3)[0].text
    '−2π·a/L'
    """
    ratio, *bases = np.broadcast_arrays(np.ravel(ratio), 1j, 2, np.pi, *symbols.values())
    powers, weights = _powers(len(symbols))
    powers = powers[weights > least_weight]
    with np.errstate(all="ignore"):
        logarithms = np.log(np.array(bases, complex))
        # A symbol that is zero or infinite spoils only the products that hold it.
        logarithms[~np.isfinite(logarithms)] = 1e3
        rows = np.flatnonzero(abs(np.exp(powers @ logarithms[:, 0]) / ratio[0] - 1) <= tolerance)
        values = np.exp(powers[rows] @ logarithms)
        fits = (abs(values / ratio - 1) <= tolerance).all(axis=1)
    return [
        Product(
            _written(powers[row], list(symbols)),
            value,
            weights[row],
            dict(zip(symbols, powers[row, 3:].tolist(), strict=True)),
        )
        for row, value in zip(rows[fits], values[fits], strict=True)
    ]


@cache
def _powers(symbols: int) -> tuple[np.ndarray, np.ndarray]:
    """A row of exponents for each product other than 1, and the weights, largest first."""
    pieces = [((*number, *[0] * symbols), weight) for number, weight in _NUMBERS.items()]
    pieces += [(tuple(row), _SYMBOL) for row in np.eye(3 + symbols, dtype=int)[3:].tolist()]
    pieces += [(tuple(-power for power in row), weight) for row, weight in pieces]
    best: dict[tuple[int, ...], float] = {}
    for count in range(1, MOST_PIECES + 1):
        for chosen in combinations_with_replacement(pieces, count):
            j, *others = map(sum, zip(*(row for row, _ in chosen), strict=True))
            weight = 0.3 ** (count - 1) * prod(weight for _, weight in chosen)
            for key, share in (((j % 4, *others), 1), (((j + 2) % 4, *others), 0.2)):
                best[key] = max(best.get(key, 0), weight * share)
    del best[(0,) * (3 + symbols)]
    rows = sorted(best, key=lambda row: -best[row])
    return np.array(rows), np.array([best[row] for row in rows])


def _written(powers: np.ndarray, symbols: list[str]) -> str:
    def raised(name: str, power: int) -> str:
        name = f"({name})" if power > 1 and not name.isalnum() else name
        return name + {1: "", 2: "²", 3: "³"}[power] if power > 0 else ""

    def side(two: int, pi: int, *others: int) -> list[str]:
        number = (str(2**two) if two > 0 else "") + raised("π", pi)
        return [part for part in (number, *map(raised, symbols, others)) if part]

    quarter_turns, above, below = powers[0], side(*powers[1:]), side(*-powers[1:])
    numerator = "·".join(above)
    if quarter_turns % 2:
        numerator = "j" + "·" * (numerator[:1] not in "12346789π") + numerator
    denominator = "·".join(below)
    if below and not (denominator.isdigit() or denominator.rstrip("²³") in ("π", *symbols)):
        denominator = f"({denominator})"
    return ("−" if quarter_turns > 1 else "") + (numerator or "1") + f"/{denominator}" * bool(below)
