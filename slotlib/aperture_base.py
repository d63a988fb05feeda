"""What all apertures share: a spectrum, a place on the cylinder, and the limits of the model.

The kinds themselves, with their equations, are in apertures.py, shaped.py, sampled.py and
arrays.py.
"""

import math
import reprlib
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, fields
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol, Self, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import inputs
from .numerics.profiles import EDGE_GRACE, POINT, Piece, Profile, span_of, wrapped

# The supported range. docs/method.md lists it, and the tests draw from all of it.
K0_A = 0.01, 1000
LENGTHS = 0.01, 10  # wavelengths, as are the next three
WIDTHS = 1e-15, 10
WIDTHS_FOR_ADMITTANCE = 1e-4, 10  # its tails grow as the slot narrows
EXTENTS_IN_Z = 0, 1000
_RIGHT_ANGLE = 1e-15  # radians: all that rounding can leave of a tilt of pi/2 or pi
_NARROW = 1 / 4  # of the length and the wavelength; across a wider slot the field is not uniform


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


class BuiltInAperture:
    """The package's own apertures. They know where they lie, and their limits."""

    def _spectrum(self, n: NDArray, kz: NDArray, origin: float = 0.0) -> Tangential:
        """Return the spectrum with z measured from `origin`. An absent component is a plain 0."""
        raise NotImplementedError

    def _pieces(self) -> list[Piece]:
        """Factor the spectrum for the integrals over k_z."""
        raise NotImplementedError

    def _require_supported(self, wavelength: NDArray) -> None:
        low, high = span_of(self._pieces())
        extent = (high - low) / wavelength
        inputs.require_electrical_size("the extent in z/wavelength", extent, *EXTENTS_IN_Z)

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
        spectrum = np.empty((2, *inputs.common_shape(6 * inputs.COMPLEX, n=n, kz=kz)), complex)
        spectrum[0], spectrum[1] = self._spectrum(n, kz)
        spectrum += 0  # turns -0.0 into 0.0
        return Tangential(*spectrum)


class AnySlot(BuiltInAperture):
    """A strip of the unrolled cylinder, with the field (V0/w) f(s) across it.

    A kind of slot is one frozen dataclass. It gives its `tilt` from the axis, its `_shape` f(s)
    and its `_centred_spectrum`; checks, position and `field` come from here.
    """

    if TYPE_CHECKING:  # each kind has these as fields or as constants
        radius: Any
        length: Any
        width: Any
        tilt: Any
        voltage: Any
        phi: Any
        z: Any

    def _centred_spectrum(self, n: NDArray, kz: NDArray) -> Tangential:
        """Return the spectrum of the slot as if it lay at phi = z = 0."""
        raise NotImplementedError

    def _shape(self, s: NDArray) -> NDArray:
        """Return f(s), for s within the slot."""
        raise NotImplementedError

    def _spectrum(self, n: NDArray, kz: NDArray, origin: float = 0.0) -> Tangential:
        spectrum = self._centred_spectrum(n, kz)
        if self.phi == 0 and self.z == origin:
            return spectrum
        shift = np.exp(-1j * n * self.phi) * np.exp(1j * kz * (self.z - origin))
        return Tangential(*(part * shift if np.any(part) else 0 for part in spectrum))

    def _at_one_volt(self) -> Self:
        """Return the same slot at 1 V and at the origin, where a complex kz cannot overflow."""
        slot = copy(self)  # not `replace`, which would call a shape again
        vars(slot).update(voltage=1.0, phi=0.0, z=0.0)
        return slot

    def __post_init__(self: Any) -> None:
        for name in (field.name for field in fields(self) if field.name != "shape"):
            value = getattr(self, name)
            if name in ("radius", "length", "width"):
                array = inputs.positive(name, value)
            else:
                array = inputs.numbers(name, value, complex_ok=name == "voltage")
            object.__setattr__(self, name, inputs.single(name, array))
        self._require_no_wrap()

    def _require_no_wrap(self) -> None:
        """Refuse a slot that meets itself after one turn. A tilted one may wind on as a helix."""
        (cos, sin), turn = self._direction, 2 * np.pi * self.radius
        if self.length >= turn * abs(sin) and self.width >= turn * abs(cos):
            name = "width" if abs(cos) > abs(sin) else "length"
            most = turn * max(abs(cos), abs(sin))
            limit = "the circumference" + (" allows at this tilt" if cos and sin else "")
            raise ValueError(
                f"{name} must be less than {limit}, {most:.6g} m, or the slot wraps around, "
                f"but got {getattr(self, name):.10g}"
            )

    @property
    def _direction(self) -> tuple[float, float]:
        """The tilt's cosine and sine, exact at right angles: a stray E_z would guide a wave."""
        cos, sin = math.cos(self.tilt), math.sin(self.tilt)
        return (cos, sin) if abs(cos * sin) > _RIGHT_ANGLE else (round(cos), round(sin))

    @property
    def _extent(self) -> tuple[float, float]:
        """How far the slot stretches around the cylinder, as an arc, and along it."""
        cos, sin = map(abs, self._direction)
        return self.length * sin + self.width * cos, self.length * cos + self.width * sin

    def _pieces(self) -> list[Piece]:
        return [Piece(partial(self._spectrum, origin=self.z), POINT, self.z, self._extent[1] / 2)]

    def _require_supported(self, wavelength: NDArray) -> None:
        inputs.require_electrical_size("length/wavelength", self.length / wavelength, *LENGTHS)
        inputs.require_electrical_size("width/wavelength", self.width / wavelength, *WIDTHS)

    def _doubt(self, wavelength: float) -> str | None:
        return wide_slot_doubt(self.width, self.length, wavelength)

    def field(self, phi: ArrayLike, z: ArrayLike) -> Tangential:
        r"""Return the electric field on the cylinder, which is zero outside the slot.

        .. math:: E = \frac{V_0}{w} f(s), \quad s \text{ along the slot}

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
        shape = np.zeros(inputs.common_shape(6 * inputs.COMPLEX, phi=phi, z=z))
        (cos, sin), rise = self._direction, z - self.z
        for turn in whole_turns(self._extent[0], self.radius):
            arc = self.radius * wrapped(phi - self.phi) + turn
            s, t = rise * cos - arc * sin, rise * sin + arc * cos
            on_slot = np.clip(s, -self.length / 2, self.length / 2)
            inside = np.maximum(abs(s) / self.length, abs(t) / self.width) <= EDGE_GRACE / 2
            shape = np.where(inside, self._shape(on_slot), shape)
        across = self.voltage / self.width * shape
        return Tangential(sin * across + 0.0, cos * across + 0.0)


class AlignedSlot(AnySlot):
    """A slot whose field has one component, and is (a function of phi) x (a function of z).

    Its spectrum then factors too, which is what makes an admittance quick.
    """

    component: ClassVar[str]  # "e_phi" or "e_z"

    def profiles(self, mode: int = 1) -> tuple[Profile, Profile]:
        """Return the two factors, around the cylinder (in arc length) and along it."""
        raise NotImplementedError

    @property
    def gain(self) -> float:
        """The field at 1 V, over the product of the profiles."""
        return 1.0

    def _pieces(self) -> list[Piece]:
        def envelope(n: NDArray, kz: NDArray) -> Tangential:
            at_broadside = self._spectrum(n, np.zeros(()))
            return Tangential(*(part / along.transform(np.zeros(())) for part in at_broadside))

        along = self.profiles()[1]
        return [Piece(envelope, along, self.z)]


@dataclass(frozen=True)
class Slot(AlignedSlot):
    """The lecture's slots, which have a half cosine along them and may have a cavity behind."""

    radius: float
    length: float
    width: float
    voltage: complex = 1.0
    phi: float = 0.0
    z: float = 0.0

    def _shape(self, s: NDArray) -> NDArray:
        return np.cos(np.pi * s / self.length)


def whole_turns(arc: float, radius: float) -> NDArray:
    """Return the multiples of the circumference that something `arc` wide can reach across."""
    most = int(arc / (2 * np.pi * radius) + 0.5)
    return 2 * np.pi * radius * np.arange(-most, most + 1)


def wide_slot_doubt(width: float, length: float, wavelength: float) -> str | None:
    """Say that a slot is too wide for its field to be uniform across it, if it is."""
    if width <= _NARROW * min(length, wavelength):
        return None
    return (
        "wide slot: its width is more than a quarter of its length or of the wavelength, "
        "so the real field is not the assumed one, uniform across the slot"
    )


def checked_wavenumber(aperture: Aperture, frequency: ArrayLike) -> NDArray:
    """Return k0, having refused what is out of range and warned of what is doubtful."""
    if not (hasattr(aperture, "radius") and hasattr(aperture, "spectrum")):
        raise ValueError(
            "aperture must have a radius and a spectrum, as an AxialSlot has, "
            f"but got {reprlib.repr(aperture)}"
        )
    k0 = inputs.wavenumber(frequency)
    size = k0 * inputs.positive("radius", aperture.radius)
    inputs.require_electrical_size("k0*radius (k0 a)", size, *K0_A)
    if isinstance(aperture, BuiltInAperture) and k0.size:
        aperture._require_supported(2 * np.pi / k0)
        if doubt := aperture._doubt(2 * np.pi / k0.max()):
            inputs.warn(doubt)
    return k0


def _has_built_in_spectrum(aperture: Aperture) -> TypeGuard[BuiltInAperture]:
    """A user's subclass may have replaced it."""
    return getattr(type(aperture), "spectrum", None) is BuiltInAperture.spectrum


def spectrum_of(aperture: Aperture, origin: float = 0.0) -> Callable[[NDArray, NDArray], Any]:
    """Return an aperture's spectrum as a function of arguments that need no checking.

    Only a built-in aperture can move its origin of z; `pieces_of` centres any other on 0.
    """
    if _has_built_in_spectrum(aperture):
        return partial(aperture._spectrum, origin=origin)
    return aperture.spectrum


def pieces_of(aperture: Aperture, k0: float) -> list[Piece]:
    """Return an aperture's pieces. One that has only a spectrum is a single piece."""
    if _has_built_in_spectrum(aperture):
        return aperture._pieces()
    return [Piece.probing(aperture.spectrum, k0)]


def require_slot(slot: Any, name: str = "slot") -> None:
    """Refuse an aperture that cannot have the lecture's cavity behind it."""
    require_aligned_slot(slot, name)
    if not isinstance(slot, Slot):
        raise ValueError(
            f"{name} must be an AxialSlot or a CircumferentialSlot, whose field is the cavity's "
            f"half cosine, but got a {type(slot).__name__}"
        )


def require_any_slot(slot: Any, name: str = "slot") -> None:
    """Refuse an aperture that has no single voltage."""
    if not isinstance(slot, AnySlot):
        raise ValueError(
            f"{name} must be a slot with one voltage, such as an AxialSlot, but got a "
            f"{type(slot).__name__}. Any aperture has a radiated_power, and for several slots "
            "there is admittance_matrix."
        )


def require_aligned_slot(slot: Any, name: str = "slot") -> None:
    """Refuse an aperture that has no admittance here."""
    require_any_slot(slot, name)
    if not isinstance(slot, AlignedSlot):
        raise ValueError(
            f"{name} is a {type(slot).__name__}, which has no admittance here: the susceptance "
            "hangs on the field at the slot's very ends, and is infinite unless the shape vanishes "
            "there. Use aperture_conductance for the real part; for an admittance, take the half "
            "cosine with no tilt (an AxialSlot or a CircumferentialSlot)."
        )
