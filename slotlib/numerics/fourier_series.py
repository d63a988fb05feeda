"""Sum Fourier series in phi whose coefficients are costly and depend on other arguments."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .pairs import Term, sum_of_dots, without_repeats

_TABLES_AT_ONCE = 4  # two components, for n and for -n


def paired(coefficients: Any, n: NDArray) -> NDArray:
    """Pair the orders n and -n, for the coefficients of cos(n phi) and of j sin(n phi).

    They lie along the first axis, which leaves out sines that are all zero, and is empty if the
    cosines are too. So a factor that is even in n, applied afterwards, costs no more than it must.
    """
    both = np.broadcast_to(coefficients, np.broadcast(coefficients, n).shape)
    if not np.any(coefficients):
        return both[:0]
    plus, minus = both.astype(np.result_type(both, float), copy=False)
    pairs = 2 * plus[None] if (plus == minus).all() else np.array([plus + minus, plus - minus])
    pairs[0, 0] /= 2  # n = 0 is its own negative
    return pairs


@np.errstate(under="ignore")  # high orders die out
def fourier_series(
    coefficients: Callable[..., Sequence[NDArray]],
    last: int,
    arguments: Sequence[NDArray],
    phi: NDArray,
) -> NDArray:
    """Sum c_n exp(jn phi) over |n| <= last, for each of two components, as real matrix products.

    The arguments and phi broadcast together. coefficients(n, *arguments) returns the c_n, `paired`.
    It gets each distinct set of arguments once, in 1-D arrays, and n in the shape (2, last + 1, 1):
    the orders from 0 up, and their negatives.
    """
    shape = np.broadcast(*arguments, phi).shape
    orders = np.arange(last + 1)
    n = np.array([orders, -orders])[..., None]
    values, places = zip(*(_distinct(without_repeats(x)) for x in arguments), strict=True)
    counts = [max(distinct.size, 1) for distinct in values]

    def terms(label: NDArray, phi: NDArray) -> list[Term]:
        components = coefficients(n, *map(np.take, values, np.unravel_index(label, counts)))
        needed = max(map(len, components))
        waves = [wave(phi[:, None] * orders) for wave in (np.cos, np.sin)[:needed]]
        return [
            (i, 1j * pairs[part].T if part else pairs[part].T, waves[part])
            for i, pairs in enumerate(components)
            for part in range(len(pairs))
        ]

    label = np.asarray(np.ravel_multi_index(places, counts))
    row_lengths = _TABLES_AT_ONCE * orders.size, orders.size
    return sum_of_dots(terms, label, without_repeats(phi), (2, *shape), row_lengths)


def _distinct(x: NDArray) -> tuple[NDArray, NDArray]:
    if x.size == 1:
        return x.ravel(), np.zeros(x.shape, int)
    values, place = np.unique(x, return_inverse=True)
    return values, place.reshape(x.shape)
