"""slotlib with finer panels, longer tails and more exact orders."""

from contextlib import contextmanager

import numpy as np
import pytest

from slotlib.numerics import double_sum, hankel, quadrature


def halved(edges):
    return np.insert(edges, np.arange(1, edges.size), (edges[1:] + edges[:-1]) / 2)


@contextmanager
def refined():
    def path(branch, reach, lowest):
        return halved(quadrature.lifted_path(branch, 1.5 * reach, lowest))

    def tail(*args, **options):
        edges = quadrature.tail_edges(*args, **options)
        return edges if options.get("step") else halved(edges)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(double_sum, "lifted_path", path)
        patch.setattr(double_sum, "tail_edges", tail)
        patch.setattr(double_sum, "_TAIL_END", 1e7)
        patch.setattr(double_sum, "_TAIL_FAINT", np.inf)
        patch.setattr(double_sum, "_TAIL_FAINTER", np.inf)
        patch.setattr(hankel, "_UNIFORM_ORDER", 200)
        patch.setattr(hankel, "_UNIFORM_ARGUMENT", 500)
        yield
