"""The value of a formula at every sample at once.

Arrays have a row for each sample and, within a sum, a column for each order. H_n overflows long
before a slow sum has converged, so every value carries a scale: it is `size * exp(scale)`.
"""

from collections.abc import Callable
from functools import reduce
from math import comb
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from slotlib.numerics.hankel import log_hankel

from ..problem import UnreadableAnswer
from ..reading.expression import Node
from ..reading.meaning import SPECTRAL
from .samples import FIRST_ORDERS, MAX_ORDER, Samples

MAX_WORK = 4_000_000  # values computed for one verdict

_STEP, _STEPS = 0.01, 6  # a 0/0 at an order is approached from this many orders nearby
_ORDINARY: dict[str, Callable[[Any], Any]] = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh,
    "cot": lambda x: 1 / np.tan(x), "sec": lambda x: 1 / np.cos(x), "csc": lambda x: 1 / np.sin(x),
    "coth": lambda x: 1 / np.tanh(x), "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
    "sinc": lambda x: np.sinc(x / np.pi), "exp": np.exp, "ln": np.log, "log10": np.log10,
    "sign": lambda x: np.sign(x.real), "delta": lambda x: abs(x) < 0.5,
}  # fmt: skip
_LINEAR: dict[str, Callable[[Any], Any]] = {
    "-": np.negative, "abs": np.abs, "conj": np.conj, "real": np.real, "imag": np.imag,
}  # fmt: skip
_CYLINDER = {"H1": special.hankel1, "H2": special.hankel2, "J": special.jv, "Y": special.yv}


class _Scaled(NamedTuple):
    size: Any
    scale: Any = None

    @property
    def value(self) -> Any:
        return self.size if self.scale is None else self.size * np.exp(self.scale)


def _times(left: _Scaled, right: _Scaled) -> _Scaled:
    scales = [part.scale for part in (left, right) if part.scale is not None]
    return _Scaled(left.size * right.size, sum(scales) if scales else None)


def _plus(left: _Scaled, right: _Scaled) -> _Scaled:
    if left.scale is None and right.scale is None:
        return _Scaled(left.size + right.size)
    one, two = (0 if part.scale is None else part.scale for part in (left, right))
    top = np.maximum(one, two)
    return _Scaled(left.size * np.exp(one - top) + right.size * np.exp(two - top), top)


class Evaluator:
    """Evaluates formulas, and remembers their parts, which readings and repairs mostly share.

    The square root of a negative number is `root` times a positive one.
    """

    def __init__(self, samples: Samples, root: complex = -1j, work: int = 0) -> None:
        self.samples, self.root, self.work = samples, root, work
        self.index, self.orders, self.is_nearby = "", np.zeros(0), False
        self.memory: dict[Any, dict[Node, _Scaled]] = {}
        self.known = self.memory.setdefault((), {})

    @np.errstate(all="ignore")
    def __call__(self, node: Node) -> np.ndarray:
        """A value for each sample. NaN stands for a 0/0, or a sum that does not converge."""
        values = self._limit(node, "n", self.samples.meaning("n"))
        return np.broadcast_to(values, (self.samples.count, 1))[:, 0]

    def _at(self, node: Node, index: str, orders: np.ndarray, is_nearby: bool = False) -> Any:
        outer = self.index, self.orders, self.is_nearby, self.known
        self.index, self.orders, self.is_nearby = index, orders + 0j, is_nearby
        self.known = self.memory.setdefault((index, orders.shape, orders.tobytes()), {})
        try:
            value = self._scaled(node).value
            return np.broadcast_to(value, (self.samples.count, orders.shape[1])).copy()
        finally:
            self.index, self.orders, self.is_nearby, self.known = outer

    def _limit(self, node: Node, index: str, orders: np.ndarray) -> np.ndarray:
        """The values at these orders, with a 0/0 such as that of sin(n x)/n filled in."""
        values = self._at(node, index, orders)
        gaps = ~np.isfinite(values).all(axis=0)
        if 0 < gaps.sum() <= 4 and index in node.free_symbols:
            limit = sum(
                -((-1) ** k)
                * comb(_STEPS, k)
                * self._at(node, index, orders[:, gaps] + k * _STEP, True)
                for k in range(1, _STEPS + 1)
            )
            values[:, gaps] = np.where(np.isfinite(values[:, gaps]), values[:, gaps], limit)
        return values

    def _scaled(self, node: Node) -> _Scaled:
        if node not in self.known:
            size, scale = self._computed(node)
            self.known[node] = _Scaled(np.asarray(size, complex), scale)
            self._spend(np.size(size))
        return self.known[node]

    def _spend(self, values: int) -> None:
        self.work += 400 + values
        if self.work > MAX_WORK:
            raise UnreadableAnswer("the formula takes too much work to evaluate; simplify it")

    def _computed(self, node: Node) -> _Scaled:
        name = node.name
        if node.is_numeral:
            return _Scaled(float(name))
        if name == "sum":
            return _Scaled(self._sum(*node.arguments))
        if name in SPECTRAL:
            n, kz = (self._scaled(x).value for x in node.arguments or (Node("n"), Node("kz")))
            self._spend(3000 * self.samples.count + 3 * n.size * kz.size)
            return _Scaled(self.samples.spectral(name, np.round(n.real), kz.real))
        if not node.arguments:
            meaning = self.orders if name == self.index else self.samples.meaning(name)
            return self._scaled(meaning) if isinstance(meaning, Node) else _Scaled(meaning)
        first, *others = parts = [self._scaled(part) for part in node.arguments]
        if name in "+*":
            self._spend(len(others) * max(part.size.size for part in parts) // 4)
            return reduce(_plus if name == "+" else _times, parts)
        if name in _LINEAR:
            return _Scaled(_LINEAR[name](first.size), first.scale)
        if name in _ORDINARY:
            return _Scaled(_ORDINARY[name](first.value))
        if name == "factorial":
            logarithm = special.loggamma(first.value + 1)
            return _Scaled(np.exp(1j * logarithm.imag), logarithm.real)
        if name in ("^", "/", "sqrt"):
            return self._power(first, others[0].value if others else {"/": -1, "sqrt": 0.5}[name])
        return self._cylinder(name, first.value, others[0].value)

    def _power(self, base: _Scaled, power: Any) -> _Scaled:
        size = base.size
        if np.any(power % 1 if np.isrealobj(power) else power != np.round(power.real)):
            is_negative = abs(size.imag) < -1e-12 * size.real
            size = np.where(is_negative, size.real * (1 - 1e-200 * self.root), size)
        if base.scale is None:
            return _Scaled(size**power)
        return _times(_Scaled(size**power), _exponential(base.scale * power + 0j))

    def _cylinder(self, name: str, order: Any, x: Any) -> _Scaled:
        order = np.round(order.real) if self.is_nearby else order.real
        is_table = x.shape[1:] in ((), (1,)) and np.all(order == np.round(order))
        is_table = is_table and abs(order).max() <= 2 * MAX_ORDER and np.all(abs(x.imag) < 100)
        if name[0] == "H" and is_table:  # by recurrence, which no order overflows
            self._spend(30 * int(abs(order).max()) + 2 * np.broadcast(order, x).size)
            mirrored = np.conj if name[1] == "1" else np.asarray
            logarithm, slope = map(mirrored, log_hankel(np.atleast_2d(order), mirrored(x)))
            return _times(_exponential(logarithm), _Scaled(slope / x if name[2:] else 1))
        self._spend(60 * np.broadcast(order, x).size)
        function = _CYLINDER[name.removesuffix("p")]
        if name.endswith("p"):
            return _Scaled((function(order - 1, x) - function(order + 1, x)) / 2)
        return _Scaled(function(order, x))

    def _sum(self, term: Node, index: Node, *limits: Node) -> np.ndarray:
        first, last = (self._whole(limit) for limit in limits)
        stops = [abs(limit) for limit in (first, last) if np.isfinite(limit)]
        for least in (FIRST_ORDERS, self.samples.most_orders):
            reach = max([least, *(stop for stop in stops if first * last > 0)])
            n = np.arange(max(first, -reach), min(last, reach) + 1)
            terms = self._limit(term, index.name, n[None])
            total, sizes = terms.sum(axis=1, keepdims=True), abs(terms)
            tail, bulk = (
                sizes[:, part].max(1, initial=0) for part in (abs(n) > reach - 6, abs(n) < 24)
            )
            if (len(stops) == 2 and max(stops) <= reach) or np.all(tail <= 1e-11 * bulk):
                return total
            if not np.all(tail < 1e3 * bulk):
                break
        else:
            if len(stops) == 2:
                return total
            if reach > FIRST_ORDERS:
                return _extrapolated(terms, abs(n) / reach)
        return total * np.nan

    def _whole(self, limit: Node) -> float:
        if limit in (Node("inf"), Node("-", (Node("inf"),))):
            return -np.inf if limit.arguments else np.inf
        values = np.unique(self._scaled(limit).value)
        if values.size > 1 or not abs(values[0]) <= MAX_ORDER or values[0] != values[0].real // 1:
            raise UnreadableAnswer(
                f"the limits of a sum must be inf, or whole numbers up to {MAX_ORDER} in size"
            )
        return values[0].real


def _exponential(logarithm: Any) -> _Scaled:
    return _Scaled(np.exp(1j * logarithm.imag), logarithm.real)


def _extrapolated(terms: np.ndarray, place: np.ndarray) -> np.ndarray:
    """The limit of a sum whose terms fall like a power, from three sums that fade out smoothly.

    Fading removes what oscillates; what is left of the error shrinks by one ratio each time.
    """
    fades = special.erfc(10 * np.outer(place, [4, 2, 1]) - 5) / 2
    short, middle, long = (terms @ fades).T[..., None]
    before, after = middle - short, long - middle
    rest = np.where(abs(after) < 0.7 * abs(before), after**2 / (before - after), np.nan)
    return long + np.where(abs(after) <= 1e-9 * abs(long), 0, rest)
