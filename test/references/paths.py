"""The path of a crack by classical fracture mechanics, on a new mesh for each step.

    paths.py [--finer FACTOR] CASE        prints x,y,load along the crack

At each tip the path's tangent is the direction of the largest hoop stress. The load is the
one at which that stress is what the toughness gives in pure opening. A crack with two tips must be
symmetric, as both go equally far. The path ends beyond the stop box, or just before a hole.

A step is a chord. It leads the tangent by half the turn that the last two tangents foretell, which
is the rule of Adams and Bashforth, and of second order.
"""
import argparse

import numpy as np

from elements import factorize, load_vector, stiffness_matrix
from intensity import intensity_factors
from mesh import ON_LINE, distance_from, make_mesh, project
from part import read_part

# The shortest step, which is the first, and the longest, as shares of the part's size. Gmsh
# cannot mesh the tip of a much shorter one.
SHORTEST, LONGEST = 2e-4, 4e-3
# A step aims at this turn, is at most so many times the last, and goes this share of the way to a hole.
TURN, STRETCH, TOWARDS_HOLE = np.radians(1), 1.5, 0.15
# The path has reached a hole within this share of the part's size.
AT_HOLE = 2e-4
# The elements at a tip as a share of the integral's radius, and how they grow with the distance.
AT_TIP, GRADING = 0.04, 0.25
# Two tips are symmetric if their loads agree so well.
SYMMETRIC = 2e-3


def hoop_rule(opening, sliding):
    """The angle of the kink, and the KI that would give the same hoop stress."""
    angle = 2 * np.arctan(-2 * sliding / (opening + np.sqrt(opening**2 + 8 * sliding**2)))
    return angle, np.cos(angle / 2) * (opening * np.cos(angle / 2)**2 - 1.5 * sliding * np.sin(angle))


def is_on_outline(part, point):
    sides = zip(part.outline, np.roll(part.outline, -1, axis=0))
    return any(project(point, ends)[0] < ON_LINE * part.size for ends in sides)


def gap_to_holes(part, point):
    return min((np.linalg.norm(point - centre) - radius for centre, radius in part.holes), default=np.inf)


def last_edge(crack, end):
    """Towards the tip at this end, which is 0 or -1."""
    return crack[end] - crack[1 if end == 0 else -2]


def solve_free_body(mesh, part):
    """The loads balance, so holding two corners of the lower edge only removes the rigid motion."""
    left, right = (mesh.node_at(corner) for corner in part.outline[:2])
    solve = factorize(stiffness_matrix(mesh, part.material), [2 * left, 2 * left + 1, 2 * right + 1])
    return solve(load_vector(mesh, part))


def examine_tips(part, crack, ends):
    """For each tip, the heading of the tangent and the critical load."""
    tips = crack[ends]
    lengths = [np.linalg.norm(last_edge(crack, end)) for end in ends]
    radius = 0.7 * min(*lengths, *(gap_to_holes(part, tip) for tip in tips), LONGEST * part.size)
    sizes = [f"{AT_TIP * radius:.15f} + {GRADING} * {distance_from(tip)}" for tip in tips]
    mesh = make_mesh(part, sizes, crack=crack, tips=tips)
    displacements = solve_free_body(mesh, part)

    toughness = np.sqrt(part.material.plane_modulus * part.material.fracture_energy)
    tangents, loads = [], []
    for end, length in zip(ends, lengths):
        ahead = last_edge(crack, end) / length
        kink, intensity = hoop_rule(*intensity_factors(mesh, part.material, displacements, crack[end], ahead, radius))
        tangents.append(np.arctan2(ahead[1], ahead[0]) + kink)
        loads.append(toughness / intensity)
    if np.ptp(loads) > SYMMETRIC * min(loads):
        raise ValueError(f"the tips are critical at different loads, {loads}")
    return np.array(tangents), loads


def has_ended(part, tip):
    return (tip < part.stop[0]).any() or (tip > part.stop[1]).any() or gap_to_holes(part, tip) < AT_HOLE * part.size


def next_step(part, tips, last_step, turns, finer):
    step = last_step * STRETCH / max(1, STRETCH * abs(turns).max() * finer / TURN)
    step = np.clip(step, SHORTEST * part.size, LONGEST * part.size / finer)
    return min(step, *(TOWARDS_HOLE / finer * gap_to_holes(part, tip) for tip in tips))


def advance(crack, end, heading, step):
    tip = crack[end] + step * np.array([np.cos(heading), np.sin(heading)])
    return np.vstack([tip, crack] if end == 0 else [crack, tip])


def grow(part, finer):
    """Rows of x, y and the load, in the order of the crack's vertices."""
    crack, step, earlier = part.crack, SHORTEST * part.size / STRETCH, None
    ends = [end for end in (0, -1) if not is_on_outline(part, crack[end])]
    rows = {0: [], -1: []}
    while True:
        tangents, loads = examine_tips(part, crack, ends)
        for end, load in zip(ends, loads):
            rows[end].append((*crack[end], load))
        if all(has_ended(part, tip) for tip in crack[ends]):
            return rows[0][::-1] + rows[-1]

        turns = np.zeros(len(ends)) if earlier is None else (tangents - earlier + np.pi) % (2 * np.pi) - np.pi
        last_step, step = step, next_step(part, crack[ends], step, turns, finer)
        for end, heading in zip(ends, tangents + turns * step / last_step / 2):
            crack = advance(crack, end, heading, step)
        earlier = tangents


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--finer", type=float, default=1, help="divides the steps")
    parser.add_argument("case")
    options = parser.parse_args()

    print("x,y,load")
    for x, y, load in grow(read_part(options.case), options.finer):
        print(f"{x:.7f},{y:.7f},{load:.5g}")


if __name__ == "__main__":
    main()
