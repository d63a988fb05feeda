"""A small model of the cylinder and its openings, to show which way a solid pattern faces."""

import numpy as np

import slotlib as sl
from slotlib.aperture_base import AnySlot, Aperture
from slotlib.teaching.style import BLUE, METAL

_RADIUS, _HALF_HEIGHT = 0.5, 0.85  # so that it fits a unit sphere, however it is turned
_NARROWEST = 0.1  # a slot to scale would be too thin to see
_SIDES = 32


def _strips(aperture: Aperture) -> list[tuple[np.ndarray, np.ndarray]]:
    """Return each opening's centre line, as rows of (arc, z), and its width as a vector."""
    if isinstance(aperture, sl.SampledAperture):
        around, along = np.nonzero(abs(aperture.e_z) + abs(aperture.e_phi))
        arc, z = aperture.radius * aperture.phi[around], aperture.z[along]
        ends = [[arc.max(), (z.min() + z.max()) / 2], [arc.min(), (z.min() + z.max()) / 2]]
        return [(np.array(ends), np.array([0, np.ptp(z)]))]
    strips = []
    for slot in getattr(aperture, "slots", [aperture]):
        if isinstance(slot, AnySlot):  # a bare spectrum does not say where it is
            tilt = slot.tilt
            along = slot.length / 2 * np.array([-np.sin(tilt), np.cos(tilt)])
            centre = np.array([slot.radius * slot.phi, slot.z])
            across = slot.width * np.array([np.cos(tilt), np.sin(tilt)])
            strips.append((np.array([centre - along, centre + along]), across))
    return strips


def _wrap(arc: np.ndarray, z: np.ndarray) -> np.ndarray:
    return np.stack([_RADIUS * np.cos(arc / _RADIUS), _RADIUS * np.sin(arc / _RADIUS), z], axis=-1)


def _band(ends: np.ndarray, across: np.ndarray) -> list[np.ndarray]:
    """Cut a strip of the unrolled surface into pieces that are nearly flat, and wrap them."""
    pieces = 1 + int(abs(ends[1, 0] - ends[0, 0]) / (2 * np.pi * _RADIUS) * _SIDES)
    line = np.linspace(ends[0], ends[1], pieces + 1)
    one, other = _wrap(*(line - across / 2).T), _wrap(*(line + across / 2).T)
    return list(np.stack([one[:-1], other[:-1], other[1:], one[1:]], axis=1))


def faces(aperture: Aperture) -> list[tuple[str, np.ndarray]]:
    """Return each face's colour and corners, anticlockwise from outside. The metal comes first.

    Angles are true. Lengths along z are shrunk, if the openings would not fit.
    """
    turn = 2 * np.pi * _RADIUS
    wall = _band(np.array([[turn, 0], [0, 0]]), np.array([0, 2 * _HALF_HEIGHT]))
    lid = _wrap(np.linspace(0, turn, len(wall), endpoint=False), np.full(len(wall), _HALF_HEIGHT))
    found = [(METAL, face) for face in (*wall, lid, lid * [1, -1, -1])]
    if not (strips := _strips(aperture)):
        return found
    z = [ends[:, 1] + side * across[1] for ends, across in strips for side in (-0.5, 0.5)]
    scale = _RADIUS / aperture.radius
    scales = np.array([scale, min(scale, 1.6 * _HALF_HEIGHT / np.ptp(z))])
    for ends, across in strips:
        across = across * scales
        across *= max(1, _NARROWEST / np.hypot(*across))
        ends = (ends - [0, (np.min(z) + np.max(z)) / 2]) * scales
        found += [(BLUE, face) for face in _band(ends, across)]
    return found
