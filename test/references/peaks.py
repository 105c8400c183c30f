"""The failure load of a part that is symmetric about x = 0, by a cohesive crack on that line.

    peaks.py [--finer FACTOR] CASE...        prints case,exponential,linear

The crack starts at the lowest point of the line: an edge, a notch or a crack's tip. A hole at the
origin has two, one upwards and one downwards, so a quarter is meshed then, and else a half. The rest
of the body stays elastic, and is condensed to the nodes of the ligament:

    stiffness u + length * stress(2 u) = load * forces

where u is half the opening. The faces stay shut until the stress is at the strength, and then soften.
The crack's front is moved from element to element, and each place gives the load at which the stress
there is just the strength. The failure load is the largest of these.
"""
import argparse
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from elements import factorize, load_vector, nodal_lengths, stiffness_matrix
from mesh import distance_from, make_mesh
from part import read_part

# The elements at the root, as a share of Irwin's length or of the ligament, whichever is less; and
# how they grow with the distance along the ligament, and away from it.
AT_ROOT, ALONG, AWAY = 1 / 500, 0.02, 0.25
# The peak is passed once the load has fallen to this share of it.
PAST_PEAK = 0.98
NEWTON_STEPS, NEWTON_TOLERANCE = 30, 1e-9


def exponential(opening):
    """The stress over the strength, and its slope. The opening is in units of Gc over the strength."""
    return np.exp(-opening), -np.exp(-opening)


def linear(opening):
    return np.maximum(1 - opening / 2, 0), np.where(opening < 2, -0.5, 0)


@dataclass
class Ligament:
    """Its nodes, from the root on. Every second one is a corner of elements."""
    stiffness: np.ndarray
    forces: np.ndarray
    lengths: np.ndarray


def ligament_ends(part):
    """The root of the crack, and the far end of the line."""
    heights = []
    for a, b in zip(part.outline, np.roll(part.outline, -1, axis=0)):
        if min(a[0], b[0]) <= 0 < max(a[0], b[0]):
            heights.append(a[1] - a[0] * (b[1] - a[1]) / (b[0] - a[0]))

    flaws = [radius for _, radius in part.holes] + ([] if part.crack is None else [part.crack[:, 1].max()])
    return np.array([[0, max([min(heights), *flaws])], [0, max(heights)]])


def condense(part, finer):
    material, ends = part.material, ligament_ends(part)
    irwin = material.plane_modulus * material.fracture_energy / material.strength**2
    at_root = AT_ROOT * min(irwin, ends[1, 1] - ends[0, 1])
    size = f"({at_root:.15f} + {ALONG} * {distance_from(ends[0])} + {AWAY} * abs(X)) / {finer}"
    box = part.size * np.array([[0, 0 if part.holes else -2], [2, 2]])
    mesh = make_mesh(part, [size], within=box, marks=[ends[0]])

    edges = mesh.edges_on(ends)
    nodes = np.unique(edges)
    nodes = nodes[mesh.nodes[nodes, 1].argsort()]
    across = 2 * nodes
    # A quarter rests on its other mirror. The loads on a half balance, so any one node may hold it up.
    resting = np.unique(mesh.edges_on(np.array([[0, 0], [part.size, 0]]))) if part.holes else nodes[-1:]

    matrix, forces = stiffness_matrix(mesh, material), load_vector(mesh, part)
    solve = factorize(matrix, np.concatenate([across, 2 * resting + 1]))
    coupling = matrix[across]
    relief = np.column_stack([coupling @ solve(row.toarray().ravel()) for row in coupling.tocsr()])
    return Ligament(coupling[:, across].toarray() - relief, forces[across] - coupling @ solve(forces),
                    nodal_lengths(mesh, edges)[nodes])


def solve_for_front(ligament, material, softening, opened, load):
    """Newton's method for the nodes that are open and the load. The next node is the front."""
    front = len(opened)
    rows = slice(front + 1)
    per_opening = 2 * material.strength / material.fracture_energy
    full_forces = material.strength * ligament.lengths[rows]

    for _ in range(NEWTON_STEPS):
        stress, slope = softening(per_opening * np.append(opened, 0))
        residual = ligament.stiffness[rows, :front] @ opened + full_forces * stress - load * ligament.forces[rows]
        if abs(residual / full_forces).max() < NEWTON_TOLERANCE:
            return opened, load

        tangent = ligament.stiffness[rows, rows] + np.diag(full_forces * slope * per_opening)
        tangent[:, front] = -ligament.forces[rows]
        change = np.linalg.solve(tangent, -residual)
        opened, load = opened + change[:front], load + change[front]
    raise ArithmeticError(f"no equilibrium with the front at node {front}")


def peak_load(ligament, material, softening):
    opened, load, peak = np.zeros(0), 0, 0
    while len(opened) + 2 < len(ligament.lengths):
        opened, load = solve_for_front(ligament, material, softening, np.append(opened, [0, 0]), load)
        peak = max(peak, load)
        if load < PAST_PEAK * peak:
            return peak
    raise ArithmeticError("the load rises until the ligament is gone")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--finer", type=float, default=1, help="divides the size of the elements")
    parser.add_argument("cases", nargs="+", type=Path)
    options = parser.parse_args()

    print("case,exponential,linear")
    for case in options.cases:
        part = read_part(case)
        ligament = condense(part, options.finer)
        peaks = [peak_load(ligament, part.material, softening) for softening in (exponential, linear)]
        print(case.stem, *(f"{peak:.5g}" for peak in peaks), sep=",", flush=True)


if __name__ == "__main__":
    main()
