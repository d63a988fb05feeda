"""The admittance of a slot (lessons 05 and 10), and between slots (lesson 08)."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .aperture_base import (
    K0_A,
    WIDTHS_FOR_ADMITTANCE,
    AlignedSlot,
    AnySlot,
    checked_wavenumber,
    require_aligned_slot,
    require_any_slot,
    wide_slot_doubt,
)
from .arrays import SlotArray
from .constants import ETA0
from .fields import radiated_power
from .numerics.double_sum import kz_rule, order_sum, self_sum
from .numerics.hankel import log_derivative_table
from .numerics.profiles import Profile
from .numerics.quadrature import Rule, visible_rule
from .numerics.sweep import by_bands
from .potentials import GRAZING, radial_wavenumber
from .reaction import (
    WAVE_ADMITTANCE,
    admittances,
    in_siemens,
    reaction_terms,
    require_wide_enough,
    sources_of,
    wave_kernel,
)

__all__ = [
    "admittance_by_order",
    "admittance_matrix",
    "admittance_per_length",
    "admittance_terms",
    "aperture_admittance",
    "aperture_conductance",
    "mutual_admittance",
]

_MOST_ORDERS = 20_000  # for admittance_by_order; about a second's work
_ORDERS_AT_A_TIME = 1000  # a table of a few MB


def slot_admittance(slot: AlignedSlot, k0: NDArray) -> Any:
    """Return Y_ap = a/(j omega mu0) * sum over n, integral over kz, of |E(n, kz)|^2 y(n, kz)."""
    require_wide_enough([slot], k0)
    a, omega_mu = slot.radius, k0 * ETA0
    y = WAVE_ADMITTANCE[slot.component, slot.component]  # k_rho H_n/H_n' for an axial slot

    def kernel(k0: float, n: NDArray, kz: NDArray) -> NDArray:
        k_rho = radial_wavenumber(k0, kz)
        R = log_derivative_table(n, k_rho * a)  # x H_n'(x)/H_n(x)
        return y(k0, a, n[:, None], kz, R)

    # At 1 V, E is this scale times the transforms of the two profiles, which self_sum brings in.
    scale = slot.gain / (2 * np.pi * a)
    return (a / (1j * omega_mu) * scale**2 * self_sum(kernel, sources_of([slot]), k0))[()]


def _admittance_per_length(a: float, w: float, k0: NDArray) -> Any:
    """Return 1/(2 pi j a eta0) * sum over n of sinc^2(n alpha/2) H_n(k0 a)/H_n'(k0 a)."""

    def kernel(k0: float, n: NDArray) -> NDArray:
        x = np.array([k0 * a + 0j])
        H_over_dH = x / log_derivative_table(n, x)[:, 0]
        return H_over_dH / (2j * np.pi * a * ETA0)

    return order_sum(kernel, a, Profile(w, 0), k0)[()]  # a pulse's transform is the sinc


def aperture_admittance(slot: AlignedSlot, frequency: ArrayLike) -> Any:
    r"""Return the admittance that the outside presents to a slot, to eight digits.

    It is :math:`2 P_s^* / |V_0|^2`. For an axial slot,

    .. math:: Y_{ap} = \frac{L^2}{j\omega\mu_0 a} \sum_n \int k_\rho
              \frac{H_n^{(2)}(k_\rho a)}{H_n^{(2)\prime}(k_\rho a)}
              \operatorname{sinc}^2\frac{n\alpha}{2}
              \left[\frac{\cos(k_z L/2)}{\pi^2 - (k_z L)^2}\right]^2 dk_z

    Parameters
    ----------
    slot : AxialSlot, CircumferentialSlot or RingSlot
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
    require_aligned_slot(slot)
    return slot_admittance(slot, checked_wavenumber(slot, frequency))


def aperture_conductance(slot: AnySlot, frequency: ArrayLike) -> Any:
    r"""Return the conductance of any kind of slot, which is the real part of its admittance.

    .. math:: G = \frac{2 P_{rad}}{|V_0|^2}

    Parameters
    ----------
    slot : AxialSlot, CircumferentialSlot, RingSlot or ShapedSlot
        However thin.
    frequency : array_like
        In Hz.

    Returns
    -------
    float or ndarray
        In siemens.

    Examples
    --------
    >>> import slotlib as sl
    >>> uniform = sl.ShapedSlot(0.5, 0.5, 0.04, shape="uniform")
    >>> print(f"{1e3 * sl.aperture_conductance(uniform, 299_792_458):.6f} mS")
    2.164175 mS
    """
    require_any_slot(slot)
    return 2 * radiated_power(slot._at_one_volt(), frequency)


def admittance_per_length(radius: float, width: float, frequency: ArrayLike) -> Any:
    r"""Return the admittance of each metre of an endless axial slot.

    .. math:: Y' = \frac{1}{2\pi j a \eta_0} \sum_n \operatorname{sinc}^2\frac{n\alpha}{2}\,
              \frac{H_n^{(2)}(k_0 a)}{H_n^{(2)\prime}(k_0 a)}, \qquad \alpha = \frac{w}{a}

    Parameters
    ----------
    radius, width : float
        The cylinder's radius a and the slot's arc width w, in metres.
    frequency : array_like
        In Hz.

    Returns
    -------
    complex or ndarray
        In siemens per metre.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{1e3 * sl.admittance_per_length(0.25, 0.05, 299_792_458):.5f} mS/m")
    7.06547+14.45839j mS/m
    """
    a = inputs.single("radius", inputs.positive("radius", radius))
    w = inputs.single("width", inputs.positive("width", width))
    allowed = f"less than the circumference, {2 * np.pi * a:.6g} m, or the slot wraps around"
    inputs.require(w < 2 * np.pi * a, "width", w, allowed)
    k0 = inputs.wavenumber(frequency)
    inputs.require_electrical_size("k0*radius (k0 a)", k0 * a, *K0_A)
    inputs.require_electrical_size("width/wavelength", k0 * w / (2 * np.pi), *WIDTHS_FOR_ADMITTANCE)
    if k0.size and (doubt := wide_slot_doubt(w, np.inf, 2 * np.pi / k0.max())):
        inputs.warn(doubt)
    return _admittance_per_length(a, w, k0)


def admittance_matrix(slots: Iterable[AlignedSlot] | SlotArray, frequency: ArrayLike) -> NDArray:
    r"""Return the matrix that gives the slots' currents from their voltages.

    .. math:: I_i = \sum_j Y_{ij} V_j, \qquad
              P_{rad} = \tfrac12 \operatorname{Re}\, \mathbf V^H \mathbf Y \mathbf V

    Parameters
    ----------
    slots : iterable of slots, or SlotArray
        Axial, circumferential or rings, of any size, on one cylinder. Their voltages play no part.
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
    aligned: Any = array.slots
    for i, slot in enumerate(aligned):
        require_aligned_slot(slot, f"slots[{i}]")
    k0, count = checked_wavenumber(array, frequency), len(aligned)
    inputs.require_memory(
        "frequencies times pairs of slots", k0.size * count**2, 6 * inputs.COMPLEX
    )
    matrix = np.empty((*k0.shape, count, count), complex)
    if k0.size:
        rows, columns = np.triu_indices(count)
        upper = by_bands(lambda band: admittances(aligned, rows, columns, band), k0)
        matrix[..., rows, columns] = matrix[..., columns, rows] = upper
    return matrix


def mutual_admittance(slot_1: AlignedSlot, slot_2: AlignedSlot, frequency: ArrayLike) -> Any:
    r"""Return the current in one slot, short-circuited, for each volt across the other.

    .. math:: Y_{12} = a \sum_n \int \left(\bar E_{\phi 1}^* \bar H_{z2}
              - \bar E_{z1}^* \bar H_{\phi 2}\right) dk_z \qquad (V_1 = V_2 = 1\ \text{V})

    Parameters
    ----------
    slot_1, slot_2 : AxialSlot, CircumferentialSlot or RingSlot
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
    require_aligned_slot(slot_1, "slot_1")
    require_aligned_slot(slot_2, "slot_2")
    return admittance_matrix([slot_1, slot_2], frequency)[..., 0, 1][()]


def admittance_terms(slot: AnySlot, frequency: float, n: ArrayLike, kz: ArrayLike) -> Any:
    r"""Return what each cylindrical wave adds to a slot's admittance.

    .. math:: Y_{ap} = \sum_{n=-\infty}^{\infty} \int_{-\infty}^{\infty} y(n, k_z)\, dk_z

    Parameters
    ----------
    slot : AxialSlot, CircumferentialSlot, RingSlot or ShapedSlot
        A ShapedSlot has its terms too, though their imaginary parts may add up to infinity.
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
    require_any_slot(slot)
    k0 = inputs.single("frequency", checked_wavenumber(slot, frequency))
    n, kz = inputs.whole("n", n), inputs.numbers("kz", kz, complex_ok=True)
    inputs.common_shape(10 * inputs.COMPLEX, n=n, kz=kz)
    if slot._direction[1]:  # it has an E_z
        inputs.require(kz**2 != k0**2, "kz", kz, "away from ±k0, where the TM term is infinite")
    orders, row = np.unique(abs(n), return_inverse=True)
    wavenumbers, column = np.unique(kz, return_inverse=True)
    rows = orders.size + 2 * k0 * slot.radius
    inputs.require_memory("orders times wavenumbers", rows * wavenumbers.size, 10 * inputs.COMPLEX)
    a, k_rho = slot.radius, radial_wavenumber(k0, wavenumbers)
    table = log_derivative_table(orders, a * np.where(k_rho == 0, GRAZING * k0, k_rho))
    R = table[row.reshape(n.shape), column.reshape(kz.shape)]
    return reaction_terms(slot._at_one_volt()._spectrum, k0, a, n, kz, R)[()]


def admittance_by_order(
    slot: AlignedSlot, frequency: float, n_max: int, visible_only: bool = False
) -> NDArray:
    r"""Return what the orders ±n add to a slot's admittance, for n = 0 ... n_max.

    .. math:: Y_n = (2 - \delta_{n0}) \int y(n, k_z)\, dk_z

    Parameters
    ----------
    slot : AxialSlot, CircumferentialSlot or RingSlot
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
    require_aligned_slot(slot)
    k0 = inputs.single("frequency", checked_wavenumber(slot, frequency))
    require_wide_enough([slot], np.array(k0))
    n = np.arange(inputs.count("n_max", n_max, 0, _MOST_ORDERS) + 1.0)
    a, (around, along) = slot.radius, slot.profiles()
    kernel = wave_kernel(slot.component, slot.component, a)
    n_weights = np.where(n == 0, 1, 2) * (slot.gain * around.transform(n / a)) ** 2

    def integrate(rule: Rule) -> NDArray:
        weights, parts = (
            rule.self_weights(along),
            np.array_split(n, 1 + n.size // _ORDERS_AT_A_TIME),
        )
        integrals = np.concatenate([kernel(k0, orders, rule.nodes) @ weights for orders in parts])
        return in_siemens(n_weights * integrals, k0, a)

    whole = integrate(kz_rule(sources_of([slot]), k0))
    if not visible_only:
        return whole
    return whole.real + 1j * integrate(visible_rule(k0, a, float(along.length))).imag
