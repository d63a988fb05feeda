import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from slotlib.numerics.pairs import TABLE_SIZE, pairwise_dot
from slotlib.numerics.profiles import POINT, Profile
from slotlib.numerics.quadrature import Rule, gauss_panels, lifted_path, tail_edges
from slotlib.numerics.sweep import by_bands, sweep


@pytest.mark.parametrize("mode", [0, 1, 3, 7])
@pytest.mark.parametrize("half_waves", [0, 1, -1, 3, 2.4, 7, -11.5])
def test_profile_transform_is_its_integral(mode, half_waves):
    profile, k = Profile(0.7, mode), half_waves * np.pi / 0.7
    expected = quad(lambda x: profile.value(x) * np.cos(k * x), -0.35, 0.35, epsabs=1e-13)[0]
    assert profile.transform(np.array(k)) == pytest.approx(expected, abs=1e-12)


@given(st.floats(-3, 3), st.sampled_from([0, 1, 5]))
def test_integral_rule_convolves_with_an_exponential(shift, mode):
    # 1/(1 + k^2) is the transform of exp(-|x|)/2. Its poles at +-j lie above this low path.
    profile, path = Profile(0.8, mode), lifted_path(1.0, 20)
    rule = Rule(*gauss_panels(path), tail_edges(path[-1].real, 1e7, 1.0, [profile]))
    plus, minus = rule.weights(profile, POINT, np.array([shift]))
    expected = quad(
        lambda x: np.pi * profile.value(x) * np.exp(-abs(x + shift)),
        *(-0.4, 0.4),
        points=[np.clip(-shift, -0.4, 0.4)],
    )[0]
    assert (plus + minus)[0] @ (1 / (1 + rule.nodes**2)) == pytest.approx(expected, abs=2e-9)


@given(st.floats(-20, 20), st.floats(0.001, 6), st.sampled_from([0.0, 0.5]))
def test_sum_rule_equals_the_sum(shift, length, offset):
    pulse = Profile(length, 0)
    edges = tail_edges(39.5 + offset, 5000, 0, [pulse], step=1.0)
    rule = Rule(np.empty(0), np.empty(0), edges, step=1.0)
    n = np.arange(edges[0] + 0.5, edges[-1])
    terms = pulse.transform(n) ** 2 * np.exp(1j * n * shift) / n
    total = rule.weights(pulse, pulse, np.array([shift]))[0][0] @ (1 / rule.nodes)
    assert total == pytest.approx(terms.sum(), abs=1e-6 * abs(terms).sum())


@given(st.floats(0.02, 3), st.sampled_from([0, 1, 2, 5]), st.sampled_from([0.0, 1.0]))
def test_weights_of_a_profile_with_itself_are_those_of_any_pair(length, mode, step):
    profile = Profile(length, mode)
    edges = tail_edges(39.5, 1e6, 0, [profile], step=step)
    rule = Rule(np.arange(40.0), np.ones(40), edges, step)
    expected = np.add(*rule.weights(profile, profile, np.zeros(1)))[0]
    np.testing.assert_allclose(rule.self_weights(profile), expected, rtol=1e-8, atol=1e-14)


def test_sweep_takes_few_samples_and_keeps_a_small_real_part():
    calls = []

    def function(x):
        calls.append(x)
        return 1e-9 * (2 + np.sin(9 * x)) + 1j / x

    x = np.random.default_rng(0).uniform(0.5, 3, (50, 40))
    values = by_bands(lambda band: sweep(function, band), x)
    assert len(calls) < 160
    np.testing.assert_allclose(values.real, function(x).real, rtol=1e-8)
    np.testing.assert_allclose(values.imag, 1 / x, rtol=1e-8)


def test_sweep_does_not_smooth_a_jump():
    x = np.linspace(1, 3, 500)
    np.testing.assert_allclose(sweep(lambda x: np.array(1.0 + (x > 1.7)), x), 1.0 + (x > 1.7))


@pytest.mark.parametrize("scattered", [False, True])
def test_pairs_are_split_into_tables_that_fit(scattered):
    a, b = np.random.default_rng(1).normal(size=(2, 700))
    a, b, m = (a if scattered else a[:, None]), b[: 700 if scattered else 3], np.arange(2000)

    def rows(values):
        assert values.size * m.size <= TABLE_SIZE + m.size
        return np.cos(values[:, None] * m)

    result = pairwise_dot(lambda a: rows(a)[None], rows, a, b, (1, m.size))[0]
    expected = (np.cos(a[..., None] * m) * np.cos(b[..., None] * m)).sum(axis=-1)
    np.testing.assert_allclose(result, expected, atol=1e-10)
