"""Work on many pairs (a, b) whose members repeat, as on a grid, in bounded memory."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

TABLE_SIZE = 2**19  # entries in a working table: 8 MB of complex numbers
CACHE_SIZE = 2**14  # entries in a table that, with a few others, stays in the processor's cache
_LEAST_ROWS = 48  # a matrix product with fewer runs below its full speed
# A matrix product is about this much quicker for each entry than rows multiplied pair by pair.
_MATRIX_ADVANTAGE = 32

# Which component to add to, a row for each value of a, and a row for each value of b.
Term = tuple[int, NDArray, NDArray]
Terms = Callable[[NDArray, NDArray], list[Term]]


class Tile(NamedTuple):
    """Some of the pairs: pair number `points[i]` is (a[a_index[i]], b[b_index[i]])."""

    points: NDArray
    a: NDArray
    a_index: NDArray
    b: NDArray
    b_index: NDArray

    def dot(self, a_rows: NDArray, b_rows: NDArray) -> NDArray:
        """Multiply each pair's row for a by its row for b; `a_rows` may have leading axes."""
        if self.a.size * self.b.size <= _MATRIX_ADVANTAGE * self.points.size:
            table = product_of(b_rows, a_rows.reshape(-1, a_rows.shape[-1]).T).T
            return table.reshape(*a_rows.shape[:-1], -1)[..., self.a_index, self.b_index]
        parts = -(-self.points.size * b_rows.shape[-1] // TABLE_SIZE)
        indices = (np.array_split(index, parts) for index in (self.a_index, self.b_index))
        products = [
            np.einsum("...pm,pm->...p", a_rows[..., i, :], b_rows[j])
            for i, j in zip(*indices, strict=True)
        ]
        return np.concatenate(products, axis=-1)


def product_of(left: NDArray, right: NDArray) -> NDArray:
    """Return left @ right. Real times complex is done as a real product, for half the work."""
    if left.dtype == float and right.dtype == complex:
        return (np.ascontiguousarray(left) @ np.ascontiguousarray(right).view(float)).view(complex)
    return left @ right


def powers_of(x: NDArray, count: int) -> NDArray:
    """Tabulate 1, x, x^2, ... with a row for each x: `numpy.vander`, in half the time."""
    table = x[:, None].repeat(count, axis=1)
    table[:, 0] = 1
    return table.cumprod(axis=1, out=table)


def blocks(count: int, width: int) -> list[slice]:
    """Cut a range into slices of at most this width."""
    return [slice(start, min(start + width, count)) for start in range(0, count, width)]


def without_repeats(x: NDArray) -> NDArray:
    """Undo a meshgrid: shrink to length 1 each axis along which nothing changes."""
    for axis, length in enumerate(x.shape):
        if 1 < length < x.size and (x == (first := x.take([0], axis))).all():
            x = first
    return x


def _used(values: NDArray, index: NDArray) -> tuple[NDArray, NDArray]:
    """Drop the values that the index does not point to, and renumber it."""
    used = np.zeros(values.size, bool)
    used[index] = True
    return values[used], (np.cumsum(used) - 1)[index]


def tiles(a: NDArray, b: NDArray, a_row_length: int, b_row_length: int) -> Iterator[Tile]:
    """Split the broadcast pairs until a row for each distinct a, and each b, fits a table."""
    if a.size == b.size == 1:
        only = np.zeros(1, int)
        yield Tile(only, a.ravel(), only, b.ravel(), only)
        return
    (a_values, i), (b_values, j) = (np.unique(x, return_inverse=True) for x in (a, b))
    i, j = (index.ravel() for index in np.broadcast_arrays(i.reshape(a.shape), j.reshape(b.shape)))
    pending = [Tile(np.arange(i.size), a_values, i, b_values, j)] if i.size else []
    while pending:
        tile = pending.pop()
        a_load, b_load = (tile.a.size - 1) * a_row_length, (tile.b.size - 1) * b_row_length
        if max(a_load, b_load) <= TABLE_SIZE:
            yield tile
            continue
        values, index = (tile.a, tile.a_index) if a_load > b_load else (tile.b, tile.b_index)
        lower = index < values.size // 2
        for half in lower, ~lower:
            a_part, b_part = _used(tile.a, tile.a_index[half]), _used(tile.b, tile.b_index[half])
            pending.append(Tile(tile.points[half], *a_part, *b_part))


def sum_of_dots(
    terms: Terms, a: NDArray, b: NDArray, shape: tuple[int, ...], row_lengths: tuple[int, int]
) -> NDArray:
    """Add up the dot products that `terms` describes, for a and b broadcast together.

    The result has this `shape`, in which the components come first.
    """
    pairs = np.broadcast(a, b)
    if 0 < pairs.size == a.size * b.size:
        table = _on_grid(terms, a.ravel(), b.ravel(), shape[0], row_lengths)
        # Interleave the axes of a with those of b. Of each two, one has length 1.
        a_shape, b_shape = ((1,) * (pairs.ndim - x.ndim) + x.shape for x in (a, b))
        order = [1 + axis + side * pairs.ndim for axis in range(pairs.ndim) for side in (0, 1)]
        table = table.reshape(shape[0], *a_shape, *b_shape).transpose(0, *order)
    else:
        table = np.zeros((shape[0], pairs.size), complex)
        for tile in tiles(a, b, *row_lengths):
            for component, a_rows, b_rows in terms(tile.a, tile.b):
                table[component, tile.points] += tile.dot(a_rows, b_rows)
    table = table.reshape(shape[0], *pairs.shape)
    return table if table.shape == shape else np.broadcast_to(table, shape).copy()


def _on_grid(
    terms: Terms, a: NDArray, b: NDArray, components: int, row_lengths: tuple[int, int]
) -> NDArray:
    """Pair every a with every b, which needs no sorting and no list of pairs."""
    a_width, b_width = (1 + TABLE_SIZE // length for length in row_lengths)
    table = None
    for i, j in product(blocks(a.size, a_width), blocks(b.size, b_width)):
        factors = terms(a[i], b[j])
        if table is None:  # only now, to reuse the memory of `terms`: fresh pages are slow
            table = np.zeros((components, a.size, b.size), complex)
        for component, a_rows, b_rows in factors:
            for rows in blocks(len(a_rows), max(_LEAST_ROWS, CACHE_SIZE // len(b_rows))):
                table[component, i, j][rows] += product_of(b_rows, a_rows[rows].T).T
    return cast(NDArray, table)


def pairwise_dot(
    a_rows: Callable[[NDArray], NDArray],
    b_rows: Callable[[NDArray], NDArray],
    a: NDArray,
    b: NDArray,
    shape: tuple[int, int],
) -> NDArray:
    """Sum a_rows(a)[c, :, m] * b_rows(b)[:, m] over m, for a and b broadcast together.

    `shape` gives the ranges of c and m. The result has c as its first axis.
    """
    components, length = shape

    def terms(a: NDArray, b: NDArray) -> list[Term]:
        shared = b_rows(b)
        return [(component, rows, shared) for component, rows in enumerate(a_rows(a))]

    whole = components, *np.broadcast(a, b).shape
    return sum_of_dots(terms, a, b, whole, (components * length, length))
