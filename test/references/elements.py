"""Plane elasticity on six-node triangles, for a unit thickness. Node n has the unknowns 2 n and 2 n + 1."""
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from mesh import SIDES

# Simpson's rule: the shares of an edge's length that its two ends and its middle carry.
EDGE_SHARES = np.array([1, 1, 4]) / 6


def triangle_rule(order=3):
    """Area coordinates and weights: Gauss's rule on a square, collapsed to the triangle."""
    roots, weights = np.polynomial.legendre.leggauss(order)
    line = list(zip((roots + 1) / 2, weights / 2))
    return [(np.array([(1 - s) * (1 - t), s, (1 - s) * t]), ws * wt * (1 - s)) for s, ws in line for t, wt in line]


def shape_functions(area):
    """Their values, and their derivatives by the second and third area coordinate."""
    slopes = np.array([[-1, -1], [1, 0], [0, 1]])
    values = [area[a] * (2 * area[a] - 1) for a in range(3)] + [4 * area[a] * area[b] for a, b in SIDES]
    derivatives = [(4 * area[a] - 1) * slopes[a] for a in range(3)]
    derivatives += [4 * (area[a] * slopes[b] + area[b] * slopes[a]) for a, b in SIDES]
    return np.array(values), np.array(derivatives)


def integration_points(positions):
    """For each point of the rule, in all triangles at once: its place, the shape functions' gradients, its area."""
    for area, weight in triangle_rule():
        values, derivatives = shape_functions(area)
        jacobian = np.einsum("tni,nj->tij", positions, derivatives)
        yield values @ positions, derivatives @ np.linalg.inv(jacobian), weight * abs(np.linalg.det(jacobian))


def stiffness_matrix(mesh, material):
    blocks = np.zeros((len(mesh.triangles), 12, 12))
    for _, gradients, area in integration_points(mesh.nodes[mesh.triangles]):
        strain = np.zeros((len(area), 3, 12))
        strain[:, 0, 0::2] = strain[:, 2, 1::2] = gradients[:, :, 0]
        strain[:, 1, 1::2] = strain[:, 2, 0::2] = gradients[:, :, 1]
        blocks += area[:, None, None] * strain.transpose(0, 2, 1) @ (material.stiffness @ strain)

    unknowns = (2 * mesh.triangles[:, :, None] + [0, 1]).reshape(-1, 12)
    rows, columns = np.repeat(unknowns, 12, axis=1), np.tile(unknowns, 12)
    return sparse.csc_matrix((blocks.ravel(), (rows.ravel(), columns.ravel())))


def nodal_lengths(mesh, edges):
    """The length of these straight edges that each node of the mesh carries."""
    lengths = np.linalg.norm(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]], axis=1)
    return np.bincount(edges.ravel(), np.outer(lengths, EDGE_SHARES).ravel(), len(mesh.nodes))


def load_vector(mesh, part):
    return sum(np.outer(nodal_lengths(mesh, mesh.edges_on(ends)), traction) for ends, traction in part.tractions).ravel()


def factorize(matrix, held):
    """Returns a function that gives the displacements under some forces, with the `held` unknowns at zero."""
    free = np.setdiff1d(np.arange(matrix.shape[0]), held)
    factor = splu(matrix[free][:, free], permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def solve(forces):
        displacements = np.zeros(forces.shape)
        displacements[free] = factor.solve(forces[free])
        return displacements

    return solve
