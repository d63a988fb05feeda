"""An aperture whose field is known on a grid (lesson 07)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import inputs
from .apertures import BuiltInAperture, Piece, Tangential
from .numerics.pairs import pairwise_dot
from .numerics.profiles import POINT, sinc


def _hat_transforms(x: NDArray, k: NDArray) -> NDArray:
    """Transform each sample's hat function exactly: a row for each k, a column for each x."""
    half = np.diff(x) / 2
    u = k[:, None] * half
    mean = sinc(u)
    small = abs(u) < 0.03  # the closed form cancels here
    series = u / 3 * (1 - u**2 / 10 * (1 - u**2 / 28))
    slope = 1j * np.where(small, series, (mean - np.cos(u)) / np.where(small, 1, u))
    cell = half * np.exp(1j * k[:, None] * (x[:-1] + half))
    hats = np.zeros((k.size, x.size), complex)
    hats[:, :-1] += cell * (mean - slope)
    hats[:, 1:] += cell * (mean + slope)
    return hats


def _grid(name: str, value: Any) -> NDArray:
    grid = inputs.numbers(name, value)
    if grid.ndim != 1 or grid.size < 2:
        raise ValueError(
            f"{name} must be a 1-D grid of 2 or more points, but got shape {grid.shape}"
        )
    inputs.require(np.diff(grid) > 0, name, grid[1:], "sorted and strictly increasing")
    return grid


@dataclass(frozen=True, eq=False, repr=False)
class SampledAperture(BuiltInAperture):
    r"""A field on a grid, as from a measurement or another solver.

    The field is bilinear between the samples and zero outside the grid, and that function is
    transformed exactly, with :math:`h_i` the hat function of sample i:

    .. math:: E(\phi, z) = \sum_{i,k} E_{ik}\, h_i(\phi)\, h_k(z)

    An even grid of 8 or more angles that stops one step short of a full turn is closed into a ring.

    Parameters
    ----------
    radius : float
        In metres.
    phi, z : array_like
        Increasing coordinates, in radians (one turn at most) and metres. Steps may be uneven.
    e_z, e_phi : array_like, shape (len(phi), len(z))
        Complex peak field, in V/m. A plain 0 stands for a component that is absent.

    Examples
    --------
    >>> import numpy as np
    >>> import slotlib as sl
    >>> phi, z = np.linspace(-0.1, 0.1, 5), np.linspace(-0.25, 0.25, 101)
    >>> e_z, e_phi = sl.AxialSlot(0.25, 0.5, 0.05).field(phi[:, None], z)
    >>> print(f"{abs(sl.SampledAperture(0.25, phi, z, e_z, e_phi).spectrum(0, 0.0).e_phi):.4f}")
    0.2026
    """

    radius: float
    phi: NDArray
    z: NDArray
    e_z: NDArray
    e_phi: NDArray

    def __post_init__(self) -> None:
        radius = inputs.single("radius", inputs.positive("radius", self.radius))
        object.__setattr__(self, "radius", radius)
        arrays = {"phi": _grid("phi", self.phi), "z": _grid("z", self.z)}
        turn = np.ptp(arrays["phi"])
        allowed = "at most 2 pi (is phi in degrees? It must be in radians)"
        inputs.require(turn <= 2 * np.pi * (1 + 1e-4), "the span of phi", turn, allowed)
        shape = (arrays["phi"].size, arrays["z"].size)
        for name in ("e_z", "e_phi"):
            field = inputs.numbers(name, getattr(self, name), complex_ok=True)
            if field.shape != shape and (field.ndim or field != 0):
                hint = ". Transpose it." if field.shape == shape[::-1] else ""
                raise ValueError(
                    f"{name} must have the shape (len(phi), len(z)) = {shape}, "
                    f"but got {field.shape}{hint}"
                )
            arrays[name] = np.broadcast_to(field, shape)
        for name, array in arrays.items():
            frozen = array.copy()
            frozen.flags.writeable = False
            object.__setattr__(self, name, frozen)

    def __repr__(self) -> str:
        return (
            f"<SampledAperture: radius {self.radius:g} m, {self.phi.size} x {self.z.size} samples>"
        )

    @cached_property
    def _samples(self) -> tuple[NDArray, NDArray]:
        """The angles and both components, with a ring's first row repeated at its end."""
        fields = np.array([self.e_z, self.e_phi], complex)
        ring = np.append(self.phi, self.phi[0] + 2 * np.pi)
        if self.phi.size >= 8 and np.allclose(np.diff(ring), 2 * np.pi / self.phi.size, rtol=0.02):
            return ring, np.concatenate([fields, fields[:, :1]], axis=1)
        return self.phi, fields

    def _pieces(self) -> list[Piece]:
        phi, fields = self._samples
        centre = (self.z[0] + self.z[-1]) / 2

        def envelope(n: NDArray, kz: NDArray) -> Tangential:
            return Tangential(
                *pairwise_dot(
                    lambda n: _hat_transforms(phi, -n) @ fields / (2 * np.pi),
                    lambda kz: _hat_transforms(self.z - centre, kz),
                    n,
                    kz,
                    (2, max(fields.shape[1:])),
                )
            )

        return [Piece(envelope, POINT, centre, blur=self.z[-1] - centre)]

    def _doubt(self, wavelength: float) -> str | None:
        phi, fields = self._samples
        lit = abs(fields).sum(axis=0)
        for name, grid, used in (("phi", self.radius * phi, lit.sum(1)), ("z", self.z, lit.sum(0))):
            step = np.diff(grid)[used[1:] + used[:-1] > 0].max(initial=0)
            if step > wavelength / 8 * (1 + 1e-9):
                return (
                    f"coarse grid: samples in {name} are {step:.3g} m apart, more than an eighth "
                    "of the wavelength, so they may miss how the field varies"
                )
        return None
