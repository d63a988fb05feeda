"""Work on many pairs (a, b) whose members repeat, as on a grid, in bounded memory."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Entries in a working table: 8 MB of complex numbers.
TABLE_SIZE = 2**19


class Tile(NamedTuple):
    """Some of the pairs: pair number `points[i]` is (a[a_index[i]], b[b_index[i]])."""

    points: NDArray
    a: NDArray
    a_index: NDArray
    b: NDArray
    b_index: NDArray

    def dot(self, a_rows: NDArray, b_rows: NDArray) -> NDArray:
        """Multiply each pair's row for a by its row for b; `a_rows` may have leading axes."""
        if self.a.size * self.b.size <= 32 * self.points.size:
            grid = a_rows.reshape(-1, a_rows.shape[-1]) @ b_rows.T  # one product, not a stack
            return grid.reshape(*a_rows.shape[:-1], -1)[..., self.a_index, self.b_index]
        parts = -(-self.points.size * b_rows.shape[-1] // TABLE_SIZE)
        indices = (np.array_split(index, parts) for index in (self.a_index, self.b_index))
        products = [
            np.einsum("...pm,pm->...p", a_rows[..., i, :], b_rows[j])
            for i, j in zip(*indices, strict=True)
        ]
        return np.concatenate(products, axis=-1)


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
    result = np.empty((components, *np.broadcast_shapes(a.shape, b.shape)), complex)
    flat = result.reshape(components, result[0].size)
    for tile in tiles(a, b, components * length, length):
        flat[:, tile.points] = tile.dot(a_rows(tile.a), b_rows(tile.b))
    return result
