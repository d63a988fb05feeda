"""The circuit model of a cavity-backed slot (lesson 06)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .admittance import slot_admittance
from .apertures import Slot, checked_wavenumber, require_slot
from .constants import ETA0
from .potentials import radial_wavenumber

__all__ = ["input_impedance", "line_impedance", "probe_reactance", "stub_admittance"]


def guide_wavenumber(slot: Slot, k0: Any, mode: Any = 1) -> Any:
    """Return beta of the guide's TE_m0 mode: -j|beta| below cutoff, exactly 0 at it."""
    cutoff = mode * np.pi / slot.length
    return np.where(abs(k0 - cutoff) < 1e-15 * cutoff, 0, radial_wavenumber(k0, cutoff))


def mode_stub_admittance(slot: Slot, k0: Any, depth: Any, mode: Any = 1) -> Any:
    """Return -j Y0 cot(beta d), written with x cot x, which has no 0 * inf at cutoff."""
    phase = guide_wavenumber(slot, k0, mode) * depth
    x = np.maximum(abs(phase), 1e-20)
    x_cot_x = x / np.where(phase.imag < 0, np.tanh(x), np.tan(x))
    return 0 - 1j * slot.length / (2 * slot.width * k0 * ETA0 * depth) * x_cot_x


def _probe_reactance(slot: Slot, k0: NDArray, radius: NDArray) -> Any:
    allowed = f"less than half the slot's length, {slot.length / 2:g} m, to fit in the cavity"
    inputs.require(radius < slot.length / 2, "probe_radius", radius, allowed)
    if np.any(k0 * radius > 0.2):
        inputs.warn("thick probe: k0*probe_radius is above 0.2, and X_probe needs it far below 1")
    return ETA0 / (2 * np.pi) * k0 * slot.width * (np.log(2 / (k0 * radius)) - np.euler_gamma)


def checked_arguments(slot: Slot, frequency: ArrayLike, **sizes: Any) -> list[NDArray]:
    """Return k0 and the named sizes, all positive and of shapes that broadcast."""
    require_slot(slot)
    k0 = checked_wavenumber(slot, frequency)
    arrays = {name: inputs.positive(name, size) for name, size in sizes.items()}
    inputs.common_shape(100, frequency=k0, **arrays)
    return [k0, *arrays.values()]


def line_impedance(slot: Slot, frequency: ArrayLike) -> Any:
    r"""Return the impedance of the line that carries the same power as the cavity's guide.

    .. math:: Z_0 = 2 \frac{w}{L} Z_{10}^{TE}, \qquad Z_{10}^{TE} = \frac{\omega\mu_0}{\beta_{10}},
              \qquad \beta_{10} = \sqrt{k_0^2 - (\pi/L)^2}

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz.

    Returns
    -------
    complex or ndarray
        In ohms: real above cutoff, ``inf`` at it, and inductive below it.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{sl.line_impedance(sl.AxialSlot(0.5, 0.6, 0.04), 299_792_458):.3f}")
    90.871+0.000j
    """
    (k0,) = checked_arguments(slot, frequency)
    beta = guide_wavenumber(slot, k0)
    impedance = 2 * slot.width / slot.length * k0 * ETA0 / np.where(beta == 0, 1, beta)
    return np.where(beta == 0, np.inf, impedance + 0)[()]


def stub_admittance(slot: Slot, frequency: ArrayLike, depth: ArrayLike) -> Any:
    r"""Return the admittance of the short-circuited cavity, seen from the slot.

    .. math:: Y_{stub} = -j Y_0 \cot(\beta_{10} d)
              \;\to\; \frac{-jL}{2 w \omega\mu_0 d} \text{ at cutoff}

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz; above, at or below cutoff.
    depth : array_like
        The cavity's depth d, in metres.

    Returns
    -------
    complex or ndarray
        In siemens.

    Examples
    --------
    >>> import slotlib as sl
    >>> y = sl.stub_admittance(sl.AxialSlot(0.5, 0.5, 0.04), 299_792_458, depth=0.25)
    >>> print(f"{1e3 * y:.4f} mS")
    0.0000-10.5616j mS
    """
    return mode_stub_admittance(slot, *checked_arguments(slot, frequency, depth=depth))


def probe_reactance(slot: Slot, frequency: ArrayLike, probe_radius: ArrayLike) -> Any:
    r"""Return the series reactance of a thin feed wire across the slot.

    .. math:: X_{probe} = \frac{\eta_0}{2\pi} k_0 w
              \left(\ln\frac{2}{k_0 a_{probe}} - \gamma\right)

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz.
    probe_radius : array_like
        In metres. A flat strip acts as a wire with a quarter of its width for a radius.

    Returns
    -------
    float or ndarray
        In ohms.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{sl.probe_reactance(sl.AxialSlot(0.5, 0.6, 0.04), 299_792_458, 0.005):.3f}")
    53.893
    """
    return _probe_reactance(slot, *checked_arguments(slot, frequency, probe_radius=probe_radius))


def input_impedance(
    slot: Slot, frequency: ArrayLike, depth: ArrayLike, probe_radius: ArrayLike | None = None
) -> Any:
    r"""Return the impedance that a feed across the slot's centre sees.

    .. math:: Z_{in} = \frac{1}{Y_{stub} + Y_{ap}} + jX_{probe}

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz.
    depth : array_like
        The cavity's depth, in metres.
    probe_radius : array_like, optional
        In metres. Without it, X_probe is left out.

    Returns
    -------
    complex or ndarray
        In ohms.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{sl.input_impedance(sl.AxialSlot(0.5, 0.6, 0.04), 299_792_458, 0.25):.3f}")
    22.554+129.879j
    """
    probe = {} if probe_radius is None else {"probe_radius": probe_radius}
    k0, depth, *radius = checked_arguments(slot, frequency, depth=depth, **probe)
    series = 1j * _probe_reactance(slot, k0, *radius) if radius else 0
    return 1 / (mode_stub_admittance(slot, k0, depth) + slot_admittance(slot, k0)) + series
