"""Ratios of Hankel functions of the second kind, for arguments with Im x <= 0.

H_n(x) itself overflows soon after n passes x. Its ratios and its reciprocal never do.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike, NDArray
from scipy.special import hankel2e

# With this many terms the uniform expansion is good to about 1e-10, once the order is this far
# past the turning point or an imaginary argument is this large.
_UNIFORM_TERMS = 4
_UNIFORM_ORDER = 40
_UNIFORM_ARGUMENT = 100


class HankelTable(NamedTuple):
    """One row for each order from 0 up, one column for each argument."""

    reciprocal: NDArray  # 1 / H_n(x)
    log_derivative: NDArray  # R_n = x H_n'(x) / H_n(x)


def _steps(x: NDArray, n_max: int) -> NDArray:
    """Tabulate x H_{n+1}/H_n by forward recurrence, which is stable because H_n grows."""
    steps = np.empty((n_max + 1, x.size), complex)
    steps[0] = step = x * hankel2e(1, x) / hankel2e(0, x)
    x_squared = x * x
    for row, twice_n in zip(steps[1:], 2 * np.arange(1, n_max + 1, dtype=complex), strict=True):
        step = np.subtract(twice_n, x_squared / step, row)
    return steps


def _log_derivatives(steps: NDArray) -> NDArray:
    return np.arange(len(steps))[:, None] - steps


def hankel_table(x: ArrayLike, n_max: int) -> HankelTable:
    """Tabulate 1/H_n(x) and x H_n'(x)/H_n(x) for n = 0 ... n_max.

    >>> hankel_table([1.0], 500).log_derivative[-1].real.round(3)
    array([-499.999])
    """
    x = np.atleast_1d(np.asarray(x, complex))
    steps = _steps(x, n_max)
    factors = np.vstack([np.exp(1j * x) / hankel2e(0, x), x / steps[:-1]])
    return HankelTable(np.cumprod(factors, axis=0), _log_derivatives(steps))


def far_factors(x: NDArray, n_max: int) -> tuple[NDArray, NDArray]:
    """Tabulate j^n/H_n(x) and j^n/H_n'(x) for n = 0 ... n_max. Both are even in n."""
    steps = _steps(x, n_max)
    # In place: fresh memory costs more than the arithmetic here.
    over_h = np.empty_like(steps)
    over_h[0] = np.exp(1j * x) / hankel2e(0, x)
    np.divide(1j * x, steps[:-1], out=over_h[1:])
    np.cumprod(over_h, axis=0, out=over_h)
    over_dh = np.subtract(np.arange(n_max + 1.0)[:, None], steps, out=steps)  # R_n, so far
    np.divide(over_h, over_dh, out=over_dh)
    over_dh *= x
    return over_h, over_dh


def hankel_quotient(outer: NDArray, inner: NDArray, n_max: int) -> tuple[NDArray, ...]:
    """Tabulate H_n(outer)/H_n(inner), then R_n(outer) and R_n(inner)."""
    outer_steps, inner_steps = np.hsplit(_steps(np.concatenate([outer, inner]), n_max), 2)
    first = np.exp(-1j * (outer - inner)) * hankel2e(0, outer) / hankel2e(0, inner)
    factors = np.vstack([first, outer_steps[:-1] / inner_steps[:-1] * (inner / outer)])
    quotient = np.cumprod(factors, axis=0)
    return quotient, _log_derivatives(outer_steps), _log_derivatives(inner_steps)


@np.errstate(under="ignore")
def log_hankel(n: NDArray, x: NDArray) -> tuple[NDArray, NDArray]:
    """Return a logarithm of H_n(x), and R_n(x), for integer n and x broadcast together."""
    n, x = np.broadcast_arrays(n, x)
    arguments, column = np.unique(x.astype(complex), return_inverse=True)
    steps = _steps(arguments, int(abs(n).max(initial=0)))
    first = np.log(hankel2e(0, arguments)) - 1j * arguments
    logs = np.cumsum(np.vstack([first, np.log(steps[:-1] / arguments)]), axis=0)
    cell = abs(n).astype(int), column.reshape(x.shape)
    negative_and_odd = (n < 0) & (n % 2 == 1)
    return logs[cell] + 1j * np.pi * negative_and_odd, abs(n) - steps[cell]


def first_uniform_order(x_max: float) -> int:
    """Return an order safely past the turning point n = x of every argument up to x_max."""
    return int(1.3 * x_max) + _UNIFORM_ORDER


def last_radiating_order(x_max: float) -> int:
    """Return the order past which 1/H_n(x) is below 1e-13 of its peak."""
    return int(x_max + 10 * np.cbrt(x_max)) + 10


@cache
def _uniform_coefficients() -> list[list]:
    """Solve x R' = n^2 - x^2 - R^2 for the p_k in R = sum of s^(1-k) p_k(x^2/s^2)."""
    t = Polynomial([0, 1])
    p = [Polynomial([-1])]
    for k in range(_UNIFORM_TERMS):
        slope = (k - 1) * t * p[k] + 2 * t * (1 + t) * p[k].deriv()
        p.append((slope + sum(p[i] * p[k + 1 - i] for i in range(1, k + 1))) / 2)
    return [polynomial.trim().coef.tolist() for polynomial in p]


def _uniform(n: NDArray, x_squared: NDArray) -> NDArray:
    """Tabulate R_n(x) from its expansion in s = sqrt(n^2 - x^2); n need not be whole."""
    # One allocation, and Horner's rule in place: this is the package's inner loop.
    s, inverse_s, t, term, total = np.empty((5, n.size, x_squared.size), x_squared.dtype)
    np.sqrt(np.subtract(n[:, None] ** 2, x_squared, out=s), out=s)
    np.reciprocal(s, out=inverse_s)
    np.multiply(x_squared, np.square(inverse_s, out=t), out=t)
    # Term k is about 1/s^k of the whole, so far out fewer are needed.
    terms = min(_UNIFORM_TERMS, int(10 / np.log10(s.real.min(initial=1e9))))
    total[...] = 0
    for coefficients in _uniform_coefficients()[terms:0:-1]:
        np.multiply(coefficients[-1], t, out=term)
        for coefficient in coefficients[-2:0:-1]:
            term += coefficient
            term *= t
        total *= inverse_s
        total += term
    return total - s


def log_derivative_table(n: NDArray, x: NDArray) -> NDArray:
    """Tabulate R_n(x) for orders n >= 0 (rows) and arguments x (columns) of any size.

    Orders from `first_uniform_order` of the largest Re x need not be whole. The table is real
    if every x is imaginary.
    """
    x_squared = x * x if x.real.any() else -(x.imag**2)
    low = n < first_uniform_order(x.real.max(initial=0))
    near = (x.real != 0) | (abs(x) < _UNIFORM_ARGUMENT)
    if not (low.any() and near.any()):
        return _uniform(n, x_squared)
    table = np.empty((n.size, x.size), x_squared.dtype)
    table[~low] = _uniform(n[~low], x_squared)
    if not near.all():
        table[np.ix_(low, ~near)] = _uniform(n[low], x_squared[~near])
    orders = n[low].astype(int)
    exact = orders[:, None] - _steps(x[near], orders.max())[orders]
    exact.imag[:, x[near].real == 0] = 0  # not even rounding: these waves carry no power
    table[np.ix_(low, near)] = exact if np.iscomplexobj(table) else exact.real
    return table
