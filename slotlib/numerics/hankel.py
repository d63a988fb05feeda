"""Ratios of Hankel functions of the second kind, for arguments with Im x <= 0.

H_n(x) itself overflows soon after n passes x. Its ratios and its reciprocal never do.
"""

from functools import cache
from math import ceil, log
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike, NDArray
from scipy.special import hankel2e, k0e, k1e

from .pairs import powers_of, product_of

# With this many terms the uniform expansion is good to about 1e-10, once the order is this far
# past the turning point or an imaginary argument is this large.
_UNIFORM_TERMS = 4
_UNIFORM_ORDER = 40
_UNIFORM_ARGUMENT = 100
_PAST_TURNING = 1.3  # n/x; nearer the turning point the expansion's terms stop shrinking
_TWO_TERMS_FROM = 1100  # for imaginary x, the third term is below 1/(8 s^3): 1e-10 from this s on
# The power series serves orders this many times |x|, where 13 terms reach this error.
_SERIES_FROM, _SERIES_ERROR = 3, 1e-12
# Past n = x, 1/H_n dies within a few times x^(1/3) orders; for small x, within a few orders.
_TURNING_WIDTHS, _ORDERS_AT_SMALL_X = 10, 10


class HankelTable(NamedTuple):
    """One row for each order from 0 up, one column for each argument."""

    reciprocal: NDArray  # 1 / H_n(x)
    log_derivative: NDArray  # R_n = x H_n'(x) / H_n(x)


def outgoing_root(square: ArrayLike) -> NDArray:
    """Return the square root with Im <= 0, for which H_n travels or decays outward."""
    root = np.sqrt(np.add(square, 0j))
    return np.where(root.imag > 0, -root, root) + 0  # adding 0 turns -0.0 into 0.0


def _recurrence(x_squared: NDArray, first_step: NDArray, n_max: int) -> NDArray:
    """Tabulate x H_{n+1}/H_n by forward recurrence, which is stable because H_n grows."""
    steps = np.empty((n_max + 1, first_step.size), first_step.dtype)
    steps[0] = step = first_step
    steps[1:] = 2.0 * np.arange(1, n_max + 1)[:, None]
    for row in steps[1:]:
        row -= x_squared / step
        step = row
    return steps


def _first_step(x: NDArray) -> NDArray:
    return x * hankel2e(1, x) / hankel2e(0, x)


def _steps(x: NDArray, n_max: int) -> NDArray:
    return _recurrence(x * x, _first_step(x), n_max)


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


def reciprocal_hankels(n: NDArray, x: NDArray) -> tuple[NDArray, NDArray]:
    """Return 1/H_n(x) and 1/H_n'(x), for integer n and x broadcast together."""
    log_h, log_derivative = log_hankel(n, x)
    over_h = np.exp(-log_h)
    return over_h, x / log_derivative * over_h


def first_uniform_order(x_max: float) -> int:
    """Return an order safely past the turning point n = x of every argument up to x_max."""
    return int(_PAST_TURNING * x_max) + _UNIFORM_ORDER


def last_radiating_order(x_max: float) -> int:
    """Return the order past which 1/H_n(x) is below 1e-13 of its peak."""
    return int(x_max + _TURNING_WIDTHS * np.cbrt(x_max)) + _ORDERS_AT_SMALL_X


def log_derivative_table(n: NDArray, x: NDArray) -> NDArray:
    """Tabulate R_n(x) for orders n >= 0 (rows) and arguments x (columns) of any size.

    Orders from `first_uniform_order` of the largest Re x need not be whole. The table is real
    if every x is imaginary, and so is each such column: those waves carry no power.
    """
    imaginary = x.real == 0
    if imaginary.all():
        return _imaginary_table(n, abs(x.imag))
    if not imaginary.any():
        return _complex_table(n, x + 0j)
    table = np.empty((n.size, x.size), complex)
    for columns in imaginary, ~imaginary:
        table[:, columns] = log_derivative_table(n, x[columns])
    return table


def _complex_table(n: NDArray, x: NDArray) -> NDArray:
    """Take low orders from the recurrence, high ones from the series, and the rest uniformly."""
    table, x_squared = np.empty((n.size, x.size), complex), x * x
    low = n < first_uniform_order(x.real.max())
    high = ~low & (n >= _SERIES_FROM * abs(x).max())
    if low.any():
        table[low] = _recurred(n[low], x_squared, _first_step(x))
    if high.any():
        table[high] = _power_series(n[high], x_squared)
    if (between := ~(low | high)).any():
        table[between] = _uniform(n[between], x_squared, _UNIFORM_TERMS)
    return table


def _imaginary_table(n: NDArray, y: NDArray) -> NDArray:
    """Fill the table at x = -jy by the cheapest method, then mend its corner by better ones."""
    x_squared = -y * y
    with np.errstate(all="ignore"):  # the expansion may overflow in the corner
        table = _uniform(n, x_squared, 2)
        rows, columns = _up_to_last(n < _TWO_TERMS_FROM), _up_to_last(y < _TWO_TERMS_FROM)
        table[rows, columns] = _uniform(n[rows], x_squared[columns], _UNIFORM_TERMS)
    (low,), near = (n < _UNIFORM_ORDER).nonzero(), _up_to_last(y < _UNIFORM_ARGUMENT)
    if low.size and near.stop:
        y = y[near]
        table[low, near] = _recurred(n[low], x_squared[near], y * k1e(y) / k0e(y))
    return table


def _up_to_last(wanted: NDArray) -> slice:
    """Return a slice that holds all the wanted entries. It is quicker than they are."""
    (places,) = wanted.nonzero()
    return slice(places[-1] + 1 if places.size else 0)


def _recurred(n: NDArray, x_squared: NDArray, first_step: NDArray) -> NDArray:
    orders = n.astype(int)
    return n[:, None] - _recurrence(x_squared, first_step, orders.max()).take(orders, axis=0)


@np.errstate(under="ignore")
def _power_series(n: NDArray, x_squared: NDArray) -> NDArray:
    """Tabulate R_n(x) = -n + sum of c_j(n) x^(2j), for n well above |x|, as one matrix product.

    The c_j follow from x R' = n^2 - x^2 - R^2.
    """
    ratio = max(abs(x_squared).max() / n.min() ** 2, _SERIES_ERROR)  # of a term to the one before
    terms = ceil(log(_SERIES_ERROR) / log(ratio))
    c = 0.5 / (n - np.arange(terms + 1)[:, None])
    c[0] = -n
    for j in range(2, terms + 1):
        c[j] *= np.vecdot(c[1:j].T, c[j - 1 : 0 : -1].T)
    return product_of(c.T, powers_of(x_squared, terms + 1).T)


def _uniform(n: NDArray, x_squared: NDArray, terms: int) -> NDArray:
    """Tabulate R_n(x) = -s + sum of s^(1-k) p_k(t), with s^2 = n^2 - x^2 and t = x^2/s^2."""
    # One allocation, and Horner's rule in place: this is the package's inner loop.
    s, t, term = np.empty((3, n.size, x_squared.size), x_squared.dtype)
    np.divide(x_squared, np.subtract(n[:, None] ** 2, x_squared, out=s), out=t)
    np.sqrt(s, out=s)
    (first,), *others, last = _uniform_coefficients()[:terms]
    total = _polynomial(last, t, np.empty_like(s))
    for coefficients in reversed(others):
        total /= s
        total += _polynomial(coefficients, t, term)
    total /= s
    total += first
    total *= t
    total -= s
    return total


def _polynomial(coefficients: list[float], t: NDArray, out: NDArray) -> NDArray:
    np.multiply(t, coefficients[-1], out=out)
    for coefficient in coefficients[-2:0:-1]:
        out += coefficient
        out *= t
    out += coefficients[0]
    return out


@cache
def _uniform_coefficients() -> list[list[float]]:
    """Solve x R' = n^2 - x^2 - R^2 for the coefficients of p_1(t)/t, p_2(t)/t, and so on."""
    t = Polynomial([0, 1])
    p = [Polynomial([-1])]
    for k in range(_UNIFORM_TERMS):
        slope = (k - 1) * t * p[k] + 2 * t * (1 + t) * p[k].deriv()
        p.append((slope + sum(p[i] * p[k + 1 - i] for i in range(1, k + 1))) / 2)
    return [polynomial.trim().coef[1:].tolist() for polynomial in p[1:]]
