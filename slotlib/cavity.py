"""The circuit model of a cavity-backed slot (lessons 06 and 11)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .admittance import slot_admittance
from .apertures import Slot, checked_wavenumber, require_slot
from .constants import ETA0
from .potentials import radial_wavenumber

__all__ = ["input_impedance", "line_impedance", "probe_reactance", "stub_admittance"]

THICK_PROBE = 0.2  # k * probe_radius, above which the logarithm in X_probe is doubtful
DEEP_CAVITY = 4  # diameters: well past any cavity that fits, and short of any slip in the unit
_ROUNDING = 1e-15  # a wavenumber within this share of cutoff is at cutoff
_NEARLY_ZERO = 1e-20  # its tangent is itself


def circuit_impedance(Y_ap: Any, Y_stub: Any, X_probe: Any, s0: Any, L: float) -> Any:
    """Return Z_in: the outside and the cavity in parallel, tapped at s0, behind the probe."""
    return np.cos(np.pi * s0 / L) ** 2 / (Y_stub + Y_ap) + 1j * X_probe


def guide_wavenumber(slot: Slot, k0: Any, mode: Any = 1, permittivity: Any = 1) -> Any:
    """Return beta = sqrt(eps_r k0^2 - (m pi/L)^2): -j|beta| below cutoff, exactly 0 at it."""
    k, cutoff = k0 * np.sqrt(permittivity), mode * np.pi / slot.length
    return np.where(abs(k - cutoff) < _ROUNDING * cutoff, 0, radial_wavenumber(k, cutoff))


def mode_stub_admittance(slot: Slot, k0: Any, d: Any, mode: Any = 1, permittivity: Any = 1) -> Any:
    """Return Y_stub = -j Y0 cot(beta d), with Y0 = L beta/(2 w omega mu0)."""
    L, w, omega_mu = slot.length, slot.width, k0 * ETA0
    beta = guide_wavenumber(slot, k0, mode, permittivity)
    beta_cot_beta_d = _x_cot_x(beta * d) / d  # finite at cutoff, where Y0 cot is 0 * inf
    return 0 - 1j * L / (2 * w * omega_mu) * beta_cot_beta_d  # the 0 keeps -0.0 out of print


def _probe_reactance(slot: Slot, k0: NDArray, a_probe: NDArray, permittivity: NDArray) -> Any:
    """Return X_probe. The filling enters only its logarithm."""
    k = k0 * np.sqrt(permittivity.real)
    if np.any(k * a_probe > THICK_PROBE):
        inputs.warn(
            f"thick probe: k*probe_radius is above {THICK_PROBE}, and X_probe needs it far below 1"
        )
    return ETA0 / (2 * np.pi) * k0 * slot.width * (np.log(2 / (k * a_probe)) - np.euler_gamma)


def line_impedance(slot: Slot, frequency: ArrayLike, *, permittivity: ArrayLike = 1) -> Any:
    r"""Return the impedance of the line that carries the same power as the cavity's guide.

    .. math:: Z_0 = 2 \frac{w}{L} Z_{10}^{TE}, \qquad Z_{10}^{TE} = \frac{\omega\mu_0}{\beta_{10}},
              \qquad \beta_{10} = \sqrt{\epsilon_r k_0^2 - (\pi/L)^2}

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz.
    permittivity : array_like
        Of the cavity's filling, relative to vacuum. Loss is a negative imaginary part.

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
    k0, filling = checked_arguments(slot, frequency, permittivity=permittivity)
    beta = guide_wavenumber(slot, k0, permittivity=filling)
    impedance = 2 * slot.width / slot.length * k0 * ETA0 / np.where(beta == 0, 1, beta)
    return np.where(beta == 0, np.inf, impedance + 0)[()]


def stub_admittance(
    slot: Slot, frequency: ArrayLike, depth: ArrayLike, *, permittivity: ArrayLike = 1
) -> Any:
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
    permittivity : array_like
        Of the cavity's filling, relative to vacuum. Loss is a negative imaginary part.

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
    k0, d, filling = checked_arguments(slot, frequency, depth=depth, permittivity=permittivity)
    return mode_stub_admittance(slot, k0, d, permittivity=filling)


def probe_reactance(
    slot: Slot, frequency: ArrayLike, probe_radius: ArrayLike, *, permittivity: ArrayLike = 1
) -> Any:
    r"""Return the series reactance of a thin feed wire across the slot.

    .. math:: X_{probe} = \frac{\eta_0}{2\pi} k_0 w
              \left(\ln\frac{2}{k a_{probe}} - \gamma\right),
              \qquad k = k_0 \sqrt{\operatorname{Re} \epsilon_r}

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz.
    probe_radius : array_like
        In metres. A flat strip acts as a wire with a quarter of its width for a radius.
    permittivity : array_like
        Of the cavity's filling, relative to vacuum. Loss is a negative imaginary part.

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
    k0, radius, filling = checked_arguments(
        slot, frequency, probe_radius=probe_radius, permittivity=permittivity
    )
    return _probe_reactance(slot, k0, radius, filling)


def input_impedance(
    slot: Slot,
    frequency: ArrayLike,
    depth: ArrayLike,
    probe_radius: ArrayLike | None = None,
    *,
    permittivity: ArrayLike = 1,
    feed_offset: ArrayLike = 0,
) -> Any:
    r"""Return the impedance that a feed across the slot sees.

    .. math:: Z_{in} = \frac{\cos^2(\pi s_0/L)}{Y_{stub} + Y_{ap}} + jX_{probe}

    Parameters
    ----------
    slot : AxialSlot or CircumferentialSlot
    frequency : array_like
        In Hz.
    depth : array_like
        The cavity's depth, in metres.
    probe_radius : array_like, optional
        In metres. Without it, X_probe is left out.
    permittivity : array_like
        Of the cavity's filling, relative to vacuum. Loss is a negative imaginary part.
    feed_offset : array_like
        The feed's distance s_0 from the slot's centre, along its length, in metres.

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
    k0, d, filling, s0, *radius = checked_arguments(
        slot, frequency, depth=depth, permittivity=permittivity, feed_offset=feed_offset, **probe
    )
    Y_stub = mode_stub_admittance(slot, k0, d, permittivity=filling)
    X_probe = _probe_reactance(slot, k0, radius[0], filling) if radius else 0
    return circuit_impedance(slot_admittance(slot, k0), Y_stub, X_probe, s0, slot.length)


def _x_cot_x(x: Any) -> Any:
    x = np.where(x == 0, _NEARLY_ZERO, x)
    return x / np.tan(x)


def _checked(slot: Slot, name: str, value: Any) -> NDArray:
    half = slot.length / 2
    if name == "permittivity":
        array = inputs.numbers(name, value, complex_ok=True)
        inputs.require(array.real >= 1, name, array, "relative, with a real part of 1 or more")
        passive = "without gain: with exp(+j omega t), loss is a negative imaginary part"
        inputs.require(array.imag <= 0, name, array, passive)
    elif name == "feed_offset":
        array = inputs.numbers(name, value)
        inside = f"inside the slot, less than {half:g} m from its centre"
        inputs.require(abs(array) < half, name, array, inside)
    else:
        array = inputs.positive(name, value)
    if name == "probe_radius":
        fits = f"less than half the slot's length, {half:g} m, to fit in the cavity"
        inputs.require(array < half, name, array, fits)
    if name == "depth" and np.any(array > DEEP_CAVITY * 2 * slot.radius):
        inputs.warn(
            f"deep cavity: a depth of {array.max():g} m cannot fit in a cylinder "
            f"{2 * slot.radius:g} m wide. Is it in millimetres? It must be in metres."
        )
    return array


def checked_arguments(slot: Slot, frequency: ArrayLike, **cavity: Any) -> list[NDArray]:
    """Return k0 and the named arguments, each within its limits and of shapes that broadcast."""
    require_slot(slot)
    k0 = checked_wavenumber(slot, frequency)
    arrays = {name: _checked(slot, name, value) for name, value in cavity.items()}
    inputs.common_shape(100, frequency=k0, **arrays)
    return [k0, *arrays.values()]
