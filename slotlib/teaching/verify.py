"""Machine checks of a derivation's steps.

Each prints one line that is the same on every machine, or raises `StepError`.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


class StepError(AssertionError):
    """A step of a derivation does not hold."""


def exactly(claim: str, left: Any, right: Any) -> None:
    """Have SymPy prove that two expressions, or two lists of them, are equal.

    Examples
    --------
    >>> import sympy as sp
    >>> x = sp.Symbol("x")
    >>> exactly("The double angle", sp.sin(2 * x), 2 * sp.sin(x) * sp.cos(x))
    ✓ The double angle: proved by SymPy
    """
    import sympy as sp

    lefts, rights = (sp.flatten([side]) for side in (left, right))
    if not lefts or len(lefts) != len(rights):
        raise StepError(f"{claim}: {len(lefts)} expressions cannot be compared with {len(rights)}")
    for one, other in zip(lefts, rights, strict=True):
        difference = sp.simplify(sp.sympify(one - other, strict=True).doit())
        if difference != 0 and sp.simplify(sp.expand(difference.rewrite(sp.exp))) != 0:
            raise StepError(f"{claim}: the two sides differ by {difference}")
    print(f"✓ {claim}: proved by SymPy")


def numerically(
    claim: str,
    value: ArrayLike,
    expected: ArrayLike,
    tolerance: float = 1e-8,
    *,
    scale: float | None = None,
) -> None:
    """Check that two numbers or arrays differ by at most ``tolerance`` times ``scale``.

    ``scale`` is the largest magnitude in ``expected``; give it yourself where zero is expected.

    Examples
    --------
    >>> numerically("Euler's formula", np.exp(1j * np.pi), -1)
    ✓ Euler's formula: agrees to 1e-8
    """
    value, expected = np.asarray(value, dtype=complex), np.asarray(expected, dtype=complex)
    if value.size == 0 or (expected.ndim and value.shape != expected.shape):
        raise StepError(f"{claim}: shape {value.shape} cannot be compared with {expected.shape}")
    if not (np.isfinite(value).all() and np.isfinite(expected).all()):
        raise StepError(f"{claim}: not every value is finite")
    if scale is None:
        scale = float(np.abs(expected).max())
    if not 0 < scale < np.inf:
        raise ValueError(f"scale is {scale}; give scale=, the positive size of a typical term")
    error = np.abs(value - expected).max() / scale
    allowed = np.format_float_scientific(tolerance, precision=2, trim="-", exp_digits=1)
    if not error <= tolerance:
        raise StepError(f"{claim}: off by {error:.1e}, where {allowed} is allowed")
    print(f"✓ {claim}: agrees to {allowed}")


def that(claim: str, condition: ArrayLike) -> None:
    """Check a statement that is not an equation: a sign, a bound, a trend.

    Examples
    --------
    >>> that("The squares grow", np.diff(np.arange(5) ** 2) > 0)
    ✓ The squares grow
    """
    truth = np.asarray(condition)
    if truth.dtype != bool or truth.size == 0:
        raise ValueError(f"condition is {condition!r}; it must be one or more True or False values")
    if not truth.all():
        raise StepError(f"{claim}: this is false")
    print(f"✓ {claim}")
