"""A slot on an endless conducting cylinder, by finite elements. Nothing here comes from slotlib.

Lengths are in wavelengths, and time goes as exp(+j omega t). A quarter of the space is meshed with
hexahedra in (x, y, z) = (rho, a phi, z). The exact geometry and the perfectly matched layer (PML)
both enter through the Jacobian of the map from there to complex physical space.
"""

from itertools import product
from typing import NamedTuple

import netgen.meshing as meshing
import ngsolve as ng
import numpy as np
from ngsolve import CF, IfPos, cos, curl, ds, dx, sin, x, y, z

ETA0 = 376.730313668
AIR = 0.3  # between the antenna and the PML
PML_NODES = 0.5 * np.array([0.15, 0.45, 1])
PML_STRETCH = 1 - 2j
LARGEST_CELL = 0.3
GRADING = 0.2  # a cell's size over that of the next one away from an edge
SHARP_LAYERS = 2  # of graded cells at the slot's long edges and its mouth; its ends get one fewer
ROUNDING = 1e-9


class Slot(NamedTuple):
    radius: float
    length: float
    width: float


class Cavity(NamedTuple):
    """A box with flat walls, `width` apart, and a flat floor `depth` below the cylinder's crest."""

    depth: float
    feed_width: float
    feed_offset: float = 0
    permittivity: complex = 1


def graded(edge, end, size, layers):
    """Return nodes from an edge to an end, at size * GRADING**n from the edge and then even."""
    span = abs(end - edge)
    steps = (size / GRADING**n for n in range(-layers, 3))
    near = [0, *(step for step in steps if step < min(0.6 * span, LARGEST_CELL))]
    cells = int(np.ceil((span - near[-1]) / LARGEST_CELL - ROUNDING))
    distances = np.concatenate([near, np.linspace(near[-1], span, cells + 1)[1:]])
    return list(edge + np.sign(end - edge) * distances)


def hexahedra(axes, keep, name_face):
    """Mesh the cells of a grid for which keep(*centre) holds.

    name_face(axis, *centre, is_outer) gives a face its boundary's name, or something false.
    """
    axes = [np.unique(np.round(nodes, 12)) for nodes in axes]
    mesh, points, faces, boundaries = meshing.Mesh(dim=3), {}, {}, {}
    volume = mesh.AddRegion("volume", dim=3)

    def place(corner):
        return [nodes[i] for nodes, i in zip(axes, corner, strict=True)]

    def centre(corners):
        return np.mean([place(corner) for corner in corners], axis=0)

    for i, j, k in product(*(range(len(nodes) - 1) for nodes in axes)):
        square = (i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)
        corners = [(*corner, level) for level in (k, k + 1) for corner in square]
        if not keep(*centre(corners)):
            continue
        for corner in corners:
            if corner not in points:
                points[corner] = mesh.Add(meshing.MeshPoint(meshing.Pnt(*place(corner))))
        mesh.Add(meshing.Element3D(volume, [points[corner] for corner in corners]))
        for side, digits in enumerate(("0154", "3267", "0374", "1265", "0123", "4567")):
            face = [corners[int(digit)] for digit in digits]
            faces.setdefault(frozenset(face), []).append((side // 2, face))
    for (axis, face), *neighbour in faces.values():
        if name := name_face(axis, *centre(face), not neighbour):
            if name not in boundaries:
                boundaries[name] = mesh.AddRegion(name, dim=2)
            mesh.Add(meshing.Element2D(boundaries[name], [points[corner] for corner in face]))
    return ng.Mesh(mesh)


def grid(a, half_arc, half_height, size, y_layers, z_layers):
    """Return the nodes in x and in y, and those in z beyond the slot."""
    xs = graded(a, a + AIR, size, SHARP_LAYERS) + list(a + AIR + PML_NODES)
    ys = graded(half_arc, 0, size, y_layers) + graded(half_arc, np.pi * a, size, y_layers)
    top = half_height + AIR
    return xs, ys, graded(half_height, top, size, z_layers) + list(top + PML_NODES)


def diagonal(first, second, third):
    return CF((first, 0, 0, 0, second, 0, 0, 0, third), dims=(3, 3))


def outside_jacobian(a, half_height):
    """Cylindrical coordinates, with rho and z stretched in the PML."""
    beyond_x, beyond_z = x - a - AIR, z - half_height - AIR
    rho = IfPos(beyond_x, a + AIR + PML_STRETCH * beyond_x, x)
    return diagonal(IfPos(beyond_x, PML_STRETCH, 1), rho / a, IfPos(beyond_z, PML_STRETCH, 1))


def cavity_jacobian(a, depth):
    """Of X = floor + t (a cos(phi) - floor) and Y = a sin(phi), where t runs from 0 to 1."""
    floor, phi = a - depth, y / a
    t = (x - floor) / depth
    rows = (a * cos(phi) - floor) / depth, -t * sin(phi), 0, 0, cos(phi), 0, 0, 0, 1
    return CF(rows, dims=(3, 3))


def maxwell(space, jacobian, k, permittivity=1):
    """Return the matrix of curl curl - k^2 eps_r, condensed to cell faces, and its inverse."""
    metric = jacobian.trans * jacobian / ng.Det(jacobian)
    u, v = space.TnT()
    form = ng.BilinearForm(space, symmetric=True, symmetric_storage=True, condense=True)
    form += (metric * curl(u)) * curl(v) * dx(bonus_intorder=2)
    form += (-(k**2) * permittivity * ng.Inv(metric) * u) * v * dx(bonus_intorder=2)
    form.Assemble()
    flags = {"ordering": "metis", "symmetric": True}
    return form.mat, form.mat.Inverse(space.FreeDofs(True), inverse="pardiso", flags=flags)


def dot(vector, expression):
    """Without a conjugate."""
    return vector.FV().NumPy() @ expression.Evaluate().FV().NumPy()


def aperture_admittance(slot, axial, order, frequency_ratio=1):
    """Return Y_ap for the impressed half cosine, in siemens, and the number of unknowns."""
    (a, length, width), k = slot, 2 * np.pi * frequency_ratio
    half_arc, half_height = (width / 2, length / 2) if axial else (length / 2, width / 2)
    layers = (SHARP_LAYERS, SHARP_LAYERS - 1) if axial else (SHARP_LAYERS - 1, SHARP_LAYERS)
    xs, ys, zs = grid(a, half_arc, half_height, width / 2, *layers)
    zs += graded(half_height, 0, width / 2, layers[1])

    def name_face(axis, rho, arc, height, is_outer):
        if axis == 0 and abs(rho - a) < ROUNDING and arc < half_arc and height < half_height:
            return "port"
        on_equator = axis == 2 and height < ROUNDING
        on_meridian = axis == 1 and min(arc, np.pi * a - arc) < ROUNDING
        return is_outer and ("pmc" if (on_equator if axial else on_meridian) else "pec")

    mesh = hexahedra((xs, ys, zs), lambda *centre: True, name_face)
    space = ng.HCurl(mesh, order=order, complex=True, dirichlet="pec|port")
    matrix, inverse = maxwell(space, outside_jacobian(a, half_height), k)
    cosine = cos(np.pi * (z if axial else y) / length) / width
    field = ng.GridFunction(space)
    impressed = CF((0, cosine, 0) if axial else (0, 0, cosine))
    field.Set(impressed, definedon=mesh.Boundaries("port"), dual=True, bonus_intorder=6)
    field.vec.data -= (inverse * (matrix * field.vec)).Evaluate()
    quarter = dot(field.vec, matrix * field.vec) / (1j * k * ETA0)
    return 4 * quarter, space.FreeDofs().NumSet()


def input_impedance(slot, cavity, order, frequency_ratio=1):
    """Return Z_in of an axial slot, in ohms, and the number of unknowns in one solve.

    The feed is a uniform strip of current across the mouth, and its voltage is averaged over it.
    Off the centre it is the sum of an even and an odd pair of feeds, which take a solve each.
    """
    k = 2 * np.pi * frequency_ratio
    if not cavity.feed_offset:
        quarter, unknowns = _fed_quarter(slot, cavity, order, k, "pmc")
        return 4 * quarter, unknowns
    if cavity.feed_offset <= cavity.feed_width / 2:
        raise ValueError("the strip must be centred, or wholly on the upper side of the centre")
    even, unknowns = _fed_quarter(slot, cavity, order, k, "pmc")
    return even + _fed_quarter(slot, cavity, order, k, "pec")[0], unknowns


def _fed_quarter(slot, cavity, order, k, equator):
    """Return -(the integral of E . J) over a quarter, with this kind of wall at z = 0."""
    (a, length, width), (depth, strip, offset, permittivity) = slot, cavity
    half_arc, half_height, size = a * np.arcsin(width / (2 * a)), length / 2, width / 2
    xs, ys, zs = grid(a, half_arc, half_height, size, SHARP_LAYERS, SHARP_LAYERS - 1)
    xs += graded(a, a - depth, size, SHARP_LAYERS)
    lower, upper = offset - strip / 2, offset + strip / 2
    between = (upper + half_height) / 2 if offset else half_height / 2
    zs += graded(half_height, between, size, SHARP_LAYERS - 1)
    from_the_strip = [(upper, between), (upper, offset)]
    for edge, end in from_the_strip + ([(lower, offset), (lower, 0)] if offset else []):
        zs += graded(edge, end, size / 4, SHARP_LAYERS - 2)  # these edges are only weakly singular

    def keep(rho, arc, height):
        return rho > a or (arc < half_arc and height < half_height)

    def name_face(axis, rho, arc, height, is_outer):
        if axis == 0 and abs(rho - a) < ROUNDING and arc < half_arc and lower < height < upper:
            return "port"
        return is_outer and (equator if axis == 2 and height < ROUNDING else "pec")

    space = ng.HCurl(
        hexahedra((xs, ys, zs), keep, name_face), order=order, complex=True, dirichlet="pec"
    )
    jacobian = IfPos(x - a, outside_jacobian(a, half_height), cavity_jacobian(a, depth))
    _, inverse = maxwell(space, jacobian, k, IfPos(x - a, 1, permittivity))
    current = ng.LinearForm(space.TestFunction().Trace()[1] / strip * ds("port")).Assemble().vec
    return 1j * k * ETA0 * dot(current, inverse * current), space.FreeDofs().NumSet()
