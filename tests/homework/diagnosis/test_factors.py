import numpy as np
import pytest

from slotlib.homework.diagnosis.factors import products_near

SYMBOLS = {"a": np.array([0.37, 1.91]), "w": np.array([0.043, 0.0071])}
A, W = SYMBOLS.values()


@pytest.mark.parametrize(
    ("ratio", "text"),
    [
        (2 * np.pi, "2π"),
        (-1, "−1"),
        (0.25, "1/4"),
        (1j, "j"),
        (1 / (2j * np.pi), "−j/(2π)"),
        (4 * np.pi**2, "4π²"),
        (A / W, "a/w"),
        (1j * A, "j·a"),
        (1 / (A * W), "1/(a·w)"),
        (-1 / A**2, "−1/a²"),
    ],
)
def test_the_simplest_product_comes_first(ratio, text):
    product = next(products_near((ratio * np.ones(2))[1], SYMBOLS, 1e-9, point=1))
    assert product.text == text
    assert product.value == pytest.approx(ratio * np.ones(2))


@pytest.mark.parametrize("ratio", [1, 0, np.nan, np.inf, 1.2345])
def test_other_ratios_are_no_product(ratio):
    assert not list(products_near(ratio, SYMBOLS, 1e-6))
