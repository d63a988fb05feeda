"""An aperture whose field is known on a grid (lesson 07)."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import inputs
from .aperture_base import BuiltInAperture, Tangential
from .numerics.hats import hat_transforms, unresolved_share
from .numerics.pairs import pairwise_dot
from .numerics.profiles import POINT, Piece

# A grid is doubted if the power may be this far off. So is a step of an eighth of a wavelength,
# which costs a wave along the surface just that.
_DOUBTFUL_ERROR = 0.1
_LONGEST_STEP = 1 / 8 + 1e-10  # so that exactly an eighth passes
# Angles close into a ring if there are this many, and their steps are even to this share.
_RING_SAMPLES, _RING_EVENNESS = 8, 0.02
_FULL_TURN = 2 * np.pi * (1 + 1e-4)  # with grace for a 2 pi that was typed as 6.2832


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

    def _spectrum(self, n: NDArray, kz: NDArray, origin: float = 0.0) -> Tangential:
        phi, E = self._samples
        return Tangential(
            *pairwise_dot(
                lambda n: hat_transforms(phi, -n) @ E / (2 * np.pi),
                lambda kz: hat_transforms(self.z - origin, kz),
                n,
                kz,
                (2, max(E.shape[1:])),
            )
        )

    def __post_init__(self) -> None:
        radius = inputs.single("radius", inputs.positive("radius", self.radius))
        object.__setattr__(self, "radius", radius)
        arrays = {"phi": _grid("phi", self.phi), "z": _grid("z", self.z)}
        turn = np.ptp(arrays["phi"])
        allowed = "at most 2 pi (is phi in degrees? It must be in radians)"
        inputs.require(turn <= _FULL_TURN, "the span of phi", turn, allowed)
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
        even = np.allclose(np.diff(ring), 2 * np.pi / self.phi.size, rtol=_RING_EVENNESS)
        if self.phi.size >= _RING_SAMPLES and even:
            return ring, np.concatenate([fields, fields[:, :1]], axis=1)
        return self.phi, fields

    def _pieces(self) -> list[Piece]:
        centre = (self.z[0] + self.z[-1]) / 2
        return [Piece(partial(self._spectrum, origin=centre), POINT, centre, self.z[-1] - centre)]

    @cached_property
    def _unresolved(self) -> dict[str, float]:
        """The share of the power that each direction's steps leave in doubt."""
        phi, fields = self._samples
        return {
            "phi": unresolved_share(fields.swapaxes(1, 2), self.z, phi),
            "z": unresolved_share(fields, phi, self.z),
        }

    def _doubt(self, wavelength: float) -> str | None:
        phi, fields = self._samples
        lit = abs(fields).sum(axis=0)
        for name, grid, used in (("phi", self.radius * phi, lit.sum(1)), ("z", self.z, lit.sum(0))):
            step = np.diff(grid)[used[1:] + used[:-1] > 0].max(initial=0)
            if step > _LONGEST_STEP * wavelength:
                return (
                    f"coarse grid: samples in {name} are {step:.3g} m apart, more than an eighth "
                    "of the wavelength, so they may miss how the field varies"
                )
        name, share = max(self._unresolved.items(), key=lambda item: item[1])
        if share <= _DOUBTFUL_ERROR:
            return None
        return (
            f"coarse grid: it does not resolve the field, which jumps or bends between samples in "
            f"{name}, so the power may be off by {min(share, 1):.0%}. Take more samples, end the "
            "grid at the aperture's edges, or use a ShapedSlot for a tilted slot."
        )


def _grid(name: str, value: Any) -> NDArray:
    grid = inputs.numbers(name, value)
    if grid.ndim != 1 or grid.size < 2:
        raise ValueError(
            f"{name} must be a 1-D grid of 2 or more points, but got shape {grid.shape}"
        )
    inputs.require(np.diff(grid) > 0, name, grid[1:], "sorted and strictly increasing")
    return grid
