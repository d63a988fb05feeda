"""The admittance of a slot (lesson 05), and between slots (lesson 08)."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .apertures import Slot, checked_wavenumber, require_slot
from .arrays import SlotArray
from .constants import ETA0
from .numerics.hankel import log_derivative_table
from .numerics.quadrature import Rule, gauss_panels
from .numerics.sweep import by_bands
from .potentials import GRAZING, radial_wavenumber
from .reaction import Ports, kernel, kz_rule, reactions

__all__ = [
    "admittance_by_order",
    "admittance_matrix",
    "admittance_terms",
    "aperture_admittance",
    "mutual_admittance",
]


def _matrix(slots: tuple[Slot, ...], k0: NDArray) -> NDArray:
    count = len(slots)
    inputs.require_memory("frequencies times pairs of slots", k0.size * count**2, 100)
    matrix = np.empty((*k0.shape, count, count), complex)
    if k0.size:
        ports, (first, second) = Ports.of(slots), np.triu_indices(count)
        upper = by_bands(lambda band: reactions(ports, first, second, band), k0)
        matrix[..., first, second] = matrix[..., second, first] = upper
    return matrix


def slot_admittance(slot: Slot, k0: NDArray) -> Any:
    """Return Y_ap for arguments that are already checked."""
    return _matrix((slot,), k0)[..., 0, 0][()]


def aperture_admittance(slot: Slot, frequency: ArrayLike) -> Any:
    r"""Return the admittance that the outside presents to a slot, to eight digits.

    It is :math:`2 P_s^* / |V_0|^2`. For an axial slot,

    .. math:: Y_{ap} = \frac{L^2}{j\omega\mu_0 a} \sum_n \int k_\rho
              \frac{H_n^{(2)}(k_\rho a)}{H_n^{(2)\prime}(k_\rho a)}
              \operatorname{sinc}^2\frac{n\alpha}{2}
              \left[\frac{\cos(k_z L/2)}{\pi^2 - (k_z L)^2}\right]^2 dk_z

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz. Give a sweep as one array: it costs no more than a few dozen points.

    Returns
    -------
    complex or ndarray
        G + jB, in siemens.

    Examples
    --------
    >>> import slotlib as sl
    >>> y = sl.aperture_admittance(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458)
    >>> print(f"{1e3 * y:.6f} mS")
    0.851234+0.560877j mS
    """
    require_slot(slot)
    return slot_admittance(slot, checked_wavenumber(slot, frequency))


def admittance_matrix(slots: Iterable[Slot] | SlotArray, frequency: ArrayLike) -> NDArray:
    r"""Return the matrix that gives the slots' currents from their voltages.

    .. math:: I_i = \sum_j Y_{ij} V_j, \qquad
              P_{rad} = \tfrac12 \operatorname{Re}\, \mathbf V^H \mathbf Y \mathbf V

    Parameters
    ----------
    slots : iterable of slots, or SlotArray
        Of either kind and any size, on one cylinder. Their voltages play no part.
    frequency : array_like
        In Hz.

    Returns
    -------
    ndarray, shape (\*frequency.shape, len(slots), len(slots))
        Symmetric, in siemens.

    Examples
    --------
    >>> import slotlib as sl
    >>> pair = [sl.AxialSlot(1.0, 0.5, 0.05, phi=phi) for phi in (0.0, 0.7)]
    >>> (1e3 * sl.admittance_matrix(pair, 299_792_458).real).round(3)
    array([[ 0.979, -0.223],
           [-0.223,  0.979]])
    """
    array = SlotArray(slots)
    return _matrix(array.slots, checked_wavenumber(array, frequency))


def mutual_admittance(slot_1: Slot, slot_2: Slot, frequency: ArrayLike) -> Any:
    r"""Return the current in one slot, short-circuited, for each volt across the other.

    .. math:: Y_{12} = a \sum_n \int \left(\bar E_{\phi 1}^* \bar H_{z2}
              - \bar E_{z1}^* \bar H_{\phi 2}\right) dk_z \qquad (V_1 = V_2 = 1\ \text{V})

    Parameters
    ----------
    slot_1, slot_2 : AxialSlot or CircumferentialSlot
        On one cylinder, and not overlapping.
    frequency : array_like
        In Hz.

    Returns
    -------
    complex or ndarray
        In siemens. The error is below 1e-7 of the self admittance.

    Examples
    --------
    >>> import slotlib as sl
    >>> one, two = (sl.AxialSlot(1.0, 0.5, 0.05, phi=phi) for phi in (0.0, 0.7))
    >>> print(f"{1e3 * sl.mutual_admittance(one, two, 299_792_458):.5f} mS")
    -0.22331+0.04375j mS
    """
    require_slot(slot_1, "slot_1")
    require_slot(slot_2, "slot_2")
    return admittance_matrix([slot_1, slot_2], frequency)[..., 0, 1][()]


def _terms(slot: Slot, k0: float, n: NDArray, kz: NDArray) -> NDArray:
    """Tabulate the terms for orders (rows) and wavenumbers (columns), less the z profile."""
    a = slot.radius
    k_rho = radial_wavenumber(k0, kz)
    ratio = log_derivative_table(n, a * np.where(k_rho == 0, GRAZING * k0, k_rho))
    around = slot._profiles()[0].transform(n[:, None] / a)
    entry = kernel(2 * slot._axial, k0, a, n[:, None], kz, ratio)
    return around**2 * entry / (4j * np.pi**2 * a * k0 * ETA0)


def admittance_terms(slot: Slot, frequency: float, n: ArrayLike, kz: ArrayLike) -> Any:
    r"""Return what each cylindrical wave adds to a slot's admittance.

    .. math:: Y_{ap} = \sum_{n=-\infty}^{\infty} \int_{-\infty}^{\infty} y(n, k_z)\, dk_z

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : float
        In Hz.
    n, kz : array_like
        Whole orders of any size, and wavenumbers in rad/m, real or on the lifted path.

    Returns
    -------
    complex or ndarray
        y, in siemens times metres.

    Examples
    --------
    >>> import slotlib as sl
    >>> y = admittance_terms(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458, 0, [0.0, 10.0])
    >>> y.real > 0  # only the visible wave radiates
    array([ True, False])
    """
    require_slot(slot)
    k0 = inputs.single("frequency", checked_wavenumber(slot, frequency))
    n, kz = inputs.whole("n", n), inputs.numbers("kz", kz, complex_ok=True)
    inputs.common_shape(50, n=n, kz=kz)
    if not slot._axial:
        inputs.require(kz**2 != k0**2, "kz", kz, "away from ±k0, where the TM term is infinite")
    orders, row = np.unique(abs(n), return_inverse=True)
    wavenumbers, column = np.unique(kz, return_inverse=True)
    rows = orders.size + 2 * k0 * slot.radius
    inputs.require_memory("orders times wavenumbers", rows * wavenumbers.size, 150)
    table = _terms(slot, k0, orders, wavenumbers) * slot._profiles()[1].transform(wavenumbers) ** 2
    return table[row.reshape(n.shape), column.reshape(kz.shape)]


def admittance_by_order(
    slot: Slot, frequency: float, n_max: int, visible_only: bool = False
) -> NDArray:
    r"""Return what the orders ±n add to a slot's admittance, for n = 0 ... n_max.

    .. math:: Y_n = (2 - \delta_{n0}) \int y(n, k_z)\, dk_z

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : float
        In Hz.
    n_max : int
        The last order.
    visible_only : bool
        Stop the integral at kz = ±k0. For a circumferential slot the susceptance of order 0
        then diverges, and the integral stops where k_rho is 1e-4 k0.

    Returns
    -------
    ndarray
        In siemens. Its cumulative sum is the admittance with the sum over n cut short.

    Examples
    --------
    >>> import slotlib as sl
    >>> parts = admittance_by_order(sl.AxialSlot(0.25, 0.5, 0.05), 299_792_458, 10)
    >>> print(f"{1e3 * parts.sum().real:.6f} mS")  # eleven orders hold all of G
    0.851234 mS
    """
    require_slot(slot)
    k0 = inputs.single("frequency", checked_wavenumber(slot, frequency))
    n = np.arange(inputs.count("n_max", n_max, 0, 20_000) + 1.0)
    along = slot._profiles()[1]

    def integrate(rule: Rule) -> NDArray:
        weights = np.add(*rule.weights(along, along, np.zeros(1)))[0]
        parts = np.array_split(n, 1 + n.size // 1000)
        table = [_terms(slot, k0, orders, rule.nodes) @ weights for orders in parts]
        return np.where(n == 0, 1, 2) * np.concatenate(table)

    whole = integrate(kz_rule(Ports.of([slot]), k0))
    if not visible_only:
        return whole
    # In theta, with panels that shrink toward the logarithm on the axis.
    panels = 3 + int(k0 * along.length / 4 + np.cbrt(k0 * slot.radius) ** 2 / 2)
    even = np.linspace(0, np.pi / 2, panels + 1)[1:]
    theta, step = gauss_panels(np.concatenate([np.geomspace(1e-4, even[0], 7)[:-1], even]))
    visible = Rule(k0 * np.cos(theta), k0 * np.sin(theta) * step, np.array([k0]))
    return whole.real + 1j * integrate(visible).imag
