import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import h2vp

from slotlib.numerics import hankel
from tests.reference import log_uniform


def exact(n, x):
    """H_n(x) and x H_n'/H_n from J of orders a hair off n, with digits enough to cancel."""
    with mpmath.workdps(60 + int(abs(np.imag(x)))):
        x, n = mpmath.mpc(x), n + mpmath.mpf(10) ** -25
        h, h_next = (
            (mpmath.expjpi(m) * mpmath.besselj(m, x) - mpmath.besselj(-m, x)) / mpmath.sinpi(m) / 1j
            for m in (n, n + 1)
        )
        return h, complex(n - x * h_next / h)


@pytest.mark.parametrize(("n", "x"), [(65, 0.001), (149, 1.0), (519, 100.0)])
def test_orders_at_which_scipy_overflows(n, x):
    with np.errstate(all="ignore"):
        assert not np.isfinite(h2vp(n + 20, x))
    value, ratio = exact(n, x)
    assert hankel.hankel_table(x, n).log_derivative[n, 0] == pytest.approx(ratio, rel=1e-13)
    logarithm, _ = hankel.log_hankel(np.array(n), np.array(x))
    assert abs(mpmath.exp(complex(logarithm)) / value - 1) < 1e-11


@given(st.integers(0, 300), log_uniform(1e-3, 150), st.sampled_from([0, 0.02, 0.4, 1]))
def test_ratio_against_mpmath(n, size, quarter_turns):
    x = -1j * size if quarter_turns == 1 else size * np.exp(-0.5j * np.pi * quarter_turns)
    table = hankel.log_derivative_table(np.array([n]), np.array([x]))
    assert table[0, 0] == pytest.approx(exact(n, x)[1], rel=2e-10, abs=0)


@pytest.mark.parametrize("scale", [1e-3, 1, 30])
def test_every_method_in_one_table_agrees_with_the_recurrence(scale):
    x = scale * np.array([3 - 1j, -2j, 9, -90j, 0.1 - 4j, -1500j])
    n = np.random.default_rng(0).permutation(1300)
    expected = hankel.log_hankel(n[:, None], x)[1]
    table = hankel.log_derivative_table(n, x)
    np.testing.assert_allclose(table, expected, rtol=4e-10)
    assert not table[:, x.real == 0].imag.any()


@pytest.mark.parametrize(("n", "x"), [(44.37, 3 - 1j), (40.37, -55j), (1000, 1000), (1400, 999)])
def test_fractional_orders_and_the_turning_point(n, x):
    table = hankel.log_derivative_table(np.array([n]), np.array([x], complex))
    assert table[0, 0] == pytest.approx(exact(n, x)[1], rel=1e-10)


@given(st.integers(0, 40), log_uniform(0.05, 50), st.floats(1.01, 5))
def test_reciprocal_and_quotient_against_mpmath(n, x, stretch):
    x *= np.exp(-0.1j)
    inner, outer = exact(n, x)[0], exact(n, stretch * x)[0]
    assert abs(complex(hankel.hankel_table(x, n).reciprocal[n, 0]) * inner - 1) < 1e-12
    quotient = hankel.hankel_quotient(np.array([stretch * x]), np.array([x]), n)[0]
    assert abs(complex(quotient[n, 0]) * inner / outer - 1) < 1e-12
