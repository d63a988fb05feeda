import numpy as np
import pytest
from scipy.special import iv

import slotlib as sl


def bump(phi, z):
    return np.exp(2 * np.cos(phi - 1) - (z - 0.5) ** 2)


def bump_spectrum(n, kz):
    return iv(n, 2) * np.sqrt(np.pi) * np.exp(-(kz**2) / 4 - 1j * n + 0.5j * kz)


def test_forward_against_a_closed_form():
    n, kz = np.arange(-5, 6)[:, None], np.linspace(-6, 6, 7)
    result = sl.cylindrical_transform(bump, n, kz, z_range=(-7, 8))
    np.testing.assert_allclose(result, bump_spectrum(n, kz), atol=1e-12)


def test_inverse_against_a_closed_form():
    phi, z = np.linspace(-3, 3, 5)[:, None], np.linspace(-2, 2, 4)
    result = sl.inverse_cylindrical_transform(bump_spectrum, phi, z, n_max=20, kz_max=14)
    np.testing.assert_allclose(result, bump(phi, z), atol=1e-12)


def test_a_narrow_feature_is_not_missed():
    def spike(phi, z):
        return np.exp(-(((z - 0.3) / 0.002) ** 2))

    result = sl.cylindrical_transform(spike, 0, 0, z_range=(-1, 1))
    assert result == pytest.approx(0.002 * np.sqrt(np.pi), rel=1e-9)


def test_a_hidden_jump_is_refused():
    with pytest.raises(ValueError, match="jump"):
        sl.cylindrical_transform(lambda phi, z: abs(z) < 0.3, 0, 0, z_range=(-1, 1))


@pytest.mark.parametrize(
    ("field", "z_range", "message"),
    [
        (bump, (1, 0), "z_range"),
        (lambda phi, z: np.nan * z, (0, 1), "finite"),
        (sl.AxialSlot(1, 1, 0.1).field, (0, 1), "one component"),
        (3.0, (0, 1), "function"),
    ],
)
def test_bad_input(field, z_range, message):
    with pytest.raises(ValueError, match=message):
        sl.cylindrical_transform(field, 0, 0, z_range=z_range)
