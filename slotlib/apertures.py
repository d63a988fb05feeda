"""Apertures in the cylinder: what one is, and the two kinds of slot (lessons 04 and 07)."""

import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .numerics.profiles import POINT, Profile

LONGEST_SPAN = 1000  # wavelengths along z


class Tangential(NamedTuple):
    """The two components of the electric field on the cylinder, or of its transform."""

    e_z: Any
    e_phi: Any


class Aperture(Protocol):
    """Anything with a radius and a spectrum.

    Power and near fields call `spectrum` with complex k_z too.
    """

    @property
    def radius(self) -> float: ...

    def spectrum(self, n: Any, kz: Any, /) -> tuple[Any, Any]: ...


class Piece(NamedTuple):
    """A part of a spectrum: envelope(n, kz) * profile.transform(kz) * exp(j kz centre).

    Keeping the factors apart lets an integral over k_z treat the fast ones exactly.
    """

    envelope: Callable[[NDArray, NDArray], tuple[Any, Any]]
    profile: Profile
    centre: float
    blur: float = 0.0  # how far along z the envelope's own field reaches

    @property
    def span(self) -> tuple[float, float]:
        half = float(self.profile.length) / 2 + self.blur
        return self.centre - half, self.centre + half


def spectrum_of(pieces: list[Piece], n: NDArray, kz: NDArray, origin: float = 0.0) -> Tangential:
    """Add up the pieces, with z measured from `origin`."""
    total = np.zeros((2, *np.broadcast_shapes(n.shape, kz.shape)), complex)
    for piece in pieces:
        along = piece.profile.transform(kz) * np.exp(1j * kz * (piece.centre - origin))
        for component, envelope in enumerate(piece.envelope(n, kz)):
            if np.any(envelope):
                total[component] += envelope * along
    return Tangential(*total)


def span_of(pieces: list[Piece]) -> tuple[float, float]:
    """Return the lowest and the highest z that the pieces cover."""
    return min(piece.span[0] for piece in pieces), max(piece.span[1] for piece in pieces)


class BuiltInAperture:
    """What the package's own apertures share. They know their pieces and their limits."""

    def _pieces(self) -> list[Piece]:
        raise NotImplementedError

    def _require_supported(self, wavelength: NDArray) -> None:
        low, high = span_of(self._pieces())
        span = (high - low) / wavelength
        inputs.require_electrical_size("the extent in z/wavelength", span, 0, LONGEST_SPAN)

    def _doubt(self, wavelength: float) -> str | None:
        """Say why the model is doubtful at this wavelength, if it is."""
        raise NotImplementedError

    def spectrum(self, n: ArrayLike, kz: ArrayLike) -> Tangential:
        r"""Return the cylindrical transform of the aperture's electric field.

        .. math:: \bar E(n, k_z) = \frac{1}{2\pi} \iint E(a, \phi, z)\,
                  e^{-jn\phi} e^{jk_z z}\, dz\, d\phi

        Parameters
        ----------
        n : array_like of int
            Order around the cylinder.
        kz : array_like
            Wavenumber along the cylinder, in rad/m. It may be complex.

        Returns
        -------
        e_z, e_phi : complex or ndarray
            In volts.

        Examples
        --------
        >>> import slotlib as sl
        >>> print(f"{sl.AxialSlot(0.25, 0.5, 0.05).spectrum(0, 0.0).e_phi:.5f}")
        0.20264+0.00000j
        """
        n, kz = inputs.whole("n", n), inputs.numbers("kz", kz, complex_ok=True)
        inputs.common_shape(100, n=n, kz=kz)
        return spectrum_of(self._pieces(), n, kz)


def checked_wavenumber(aperture: Aperture, frequency: ArrayLike) -> NDArray:
    """Return k0, having refused what is out of range and warned of what is doubtful."""
    if not (hasattr(aperture, "radius") and hasattr(aperture, "spectrum")):
        raise ValueError(
            "aperture must have a radius and a spectrum, as an AxialSlot has, "
            f"but got {reprlib.repr(aperture)}"
        )
    k0 = inputs.wavenumber(frequency)
    size = k0 * inputs.positive("radius", aperture.radius)
    inputs.require_electrical_size("k0*radius (k0 a)", size, 0.01, 1000)
    if isinstance(aperture, BuiltInAperture) and k0.size:
        aperture._require_supported(2 * np.pi / k0)
        if doubt := aperture._doubt(2 * np.pi / k0.max()):
            inputs.warn(doubt)
    return k0


def pieces_of(aperture: Aperture, k0: float) -> list[Piece]:
    """Return an aperture's pieces. One that has only a spectrum is a single piece."""
    if isinstance(aperture, BuiltInAperture):
        return aperture._pieces()
    # Off the real axis a transform grows like exp(|Im kz| |z|), which tells how far z reaches.
    n, kz, lift = np.arange(-40, 41)[:, None], np.linspace(-k0, k0, 41), 0.1 * k0
    on_axis, *off_axis = (
        max(np.max(np.abs(part)) for part in aperture.spectrum(n, kz + 1j * offset))
        for offset in (0, lift, -lift)
    )
    reach = np.log(max(*off_axis, on_axis) / on_axis) / lift if on_axis else 0.0
    inputs.require(np.isfinite(reach), "spectrum", reach, "finite for complex kz")
    return [Piece(aperture.spectrum, POINT, 0.0, blur=2 * reach + 2 * np.pi / k0)]


def wrapped(angle: Any) -> Any:
    """Return the same angle between -pi and pi."""
    return angle - 2 * np.pi * np.round(angle / (2 * np.pi))


@dataclass(frozen=True)
class Slot(BuiltInAperture):
    """A narrow opening whose field points across it and is a half cosine along it."""

    radius: float
    length: float
    width: float
    voltage: complex = 1.0
    phi: float = 0.0
    z: float = 0.0

    _axial: ClassVar[bool]

    def __post_init__(self) -> None:
        checked = {n: inputs.positive(n, getattr(self, n)) for n in ("radius", "length", "width")}
        checked |= {n: inputs.numbers(n, getattr(self, n)) for n in ("phi", "z")}
        checked["voltage"] = inputs.numbers("voltage", self.voltage, complex_ok=True)
        for name, array in checked.items():
            object.__setattr__(self, name, inputs.single(name, array))
        arc, circumference = self._profiles()[0].length, 2 * np.pi * self.radius
        allowed = f"less than the circumference, {circumference:.6g} m, or the slot wraps around"
        inputs.require(arc < circumference, "width" if self._axial else "length", arc, allowed)

    def _profiles(self, mode: int = 1) -> tuple[Profile, Profile]:
        """Return the field's shape at 1 V, around the cylinder (in arc length) and along it."""
        pulse, cosine = Profile(self.width, 0), Profile(self.length, mode)
        return (pulse, cosine) if self._axial else (cosine, pulse)

    def _across(self, field: NDArray) -> Tangential:
        zero = np.zeros_like(field)[()]
        return Tangential(zero, field) if self._axial else Tangential(field, zero)

    def _pieces(self) -> list[Piece]:
        around, along = self._profiles()

        def envelope(n: NDArray, kz: NDArray) -> Tangential:
            scale = self.voltage / (2 * np.pi * self.radius)
            shift = np.exp(-1j * n * self.phi)
            return self._across(scale * around.transform(n / self.radius) * shift)

        return [Piece(envelope, along, self.z)]

    def _require_supported(self, wavelength: NDArray) -> None:
        inputs.require_electrical_size("length/wavelength", self.length / wavelength, 0.01, 10)
        inputs.require_electrical_size("width/wavelength", self.width / wavelength, 1e-4, 10)

    def _doubt(self, wavelength: float) -> str | None:
        if self.width <= min(self.length, wavelength) / 4:
            return None
        return (
            "wide slot: its width is more than a quarter of its length or of the wavelength, "
            "so the real field is not the assumed one, uniform across the slot"
        )

    def field(self, phi: ArrayLike, z: ArrayLike) -> Tangential:
        r"""Return the electric field on the cylinder, which is zero outside the slot.

        .. math:: E = \frac{V_0}{w} \cos\frac{\pi s}{L}, \quad s \text{ along the slot}

        Parameters
        ----------
        phi, z : array_like
            Position on the cylinder, in radians and metres.

        Returns
        -------
        e_z, e_phi : float, complex or ndarray
            In V/m.

        Examples
        --------
        >>> import slotlib as sl
        >>> sl.AxialSlot(0.25, 0.5, 0.05).field([0.0, 1.0], 0.0).e_phi
        array([20.,  0.])
        """
        phi, z = inputs.numbers("phi", phi), inputs.numbers("z", z)
        inputs.common_shape(50, phi=phi, z=z)
        around, along = self._profiles()
        arc = self.radius * wrapped(phi - self.phi)
        return self._across(self.voltage * around.value(arc) * along.value(z - self.z) + 0.0)


@dataclass(frozen=True)
class AxialSlot(Slot):
    r"""A slot along the cylinder, with its electric field around it.

    .. math:: E_\phi = \frac{V_0}{w} \cos\frac{\pi z}{L}, \qquad
              \bar E_\phi = \frac{V_0 L}{a} \operatorname{sinc}\frac{n\alpha}{2}\,
              \frac{\cos(k_z L/2)}{\pi^2 - (k_z L)^2}, \qquad \alpha = \frac{w}{a}

    Parameters
    ----------
    radius, length, width : float
        The cylinder's radius a, the slot's length L along z and its arc width w, in metres.
    voltage : complex
        Peak voltage across the slot's centre, in volts.
    phi, z : float
        Position of the slot's centre, in radians and metres.

    Examples
    --------
    >>> import slotlib as sl
    >>> sl.AxialSlot(radius=0.05, length=0.05, width=0.004)
    AxialSlot(radius=0.05, length=0.05, width=0.004, voltage=1.0, phi=0.0, z=0.0)
    """

    _axial = True


@dataclass(frozen=True)
class CircumferentialSlot(Slot):
    r"""A slot around the cylinder, with its electric field along it.

    .. math:: E_z = \frac{V_0}{w} \cos\frac{\pi\phi}{\beta}, \qquad
              \bar E_z = \frac{V_0 L}{a} \frac{\cos(n\beta/2)}{\pi^2 - (n\beta)^2}
              \operatorname{sinc}\frac{k_z w}{2}, \qquad \beta = \frac{L}{a}

    Parameters
    ----------
    radius, length, width : float
        The cylinder's radius a, the slot's arc length L and its width w along z, in metres.
    voltage : complex
        Peak voltage across the slot's centre, in volts.
    phi, z : float
        Position of the slot's centre, in radians and metres.

    Examples
    --------
    >>> import slotlib as sl
    >>> print(f"{sl.CircumferentialSlot(0.25, 0.5, 0.05).spectrum(0, 0.0).e_z:.5f}")
    0.20264+0.00000j
    """

    _axial = False


def require_slot(slot: Any, name: str = "slot") -> None:
    """Refuse an aperture that has no single voltage, and so no admittance."""
    if not isinstance(slot, Slot):
        raise ValueError(
            f"{name} must be an AxialSlot or a CircumferentialSlot, but got a "
            f"{type(slot).__name__}. For several slots there is admittance_matrix."
        )
