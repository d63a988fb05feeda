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
            return (a_rows @ b_rows.T)[..., self.a_index, self.b_index]
        parts = -(-self.points.size * b_rows.shape[-1] // TABLE_SIZE)
        indices = (np.array_split(index, parts) for index in (self.a_index, self.b_index))
        products = [
            np.einsum("...pm,pm->...p", a_rows[..., i, :], b_rows[j])
            for i, j in zip(*indices, strict=True)
        ]
        return np.concatenate(products, axis=-1)


def tiles(a: NDArray, b: NDArray, a_row_length: int, b_row_length: int) -> Iterator[Tile]:
    """Split the pairs until a row for each distinct a, and for each b, fits a working table."""
    pending = [np.arange(a.size)] if a.size else []
    while pending:
        points = pending.pop()
        distinct_a, a_index = np.unique(a[points], return_inverse=True)
        distinct_b, b_index = np.unique(b[points], return_inverse=True)
        a_load = (distinct_a.size - 1) * a_row_length
        b_load = (distinct_b.size - 1) * b_row_length
        if max(a_load, b_load) <= TABLE_SIZE:
            yield Tile(points, distinct_a, a_index, distinct_b, b_index)
        else:
            index = a_index if a_load > b_load else b_index
            lower = index <= (index.max() - 1) // 2
            pending += [points[lower], points[~lower]]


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
    a, b = np.broadcast_arrays(a, b)
    result = np.empty((components, a.size), complex)
    for tile in tiles(a.ravel(), b.ravel(), components * length, length):
        result[:, tile.points] = tile.dot(a_rows(tile.a), b_rows(tile.b))
    return result.reshape(components, *a.shape)
