"""Meshes of six-node triangles, by Gmsh."""
from dataclasses import dataclass

import gmsh
import numpy as np

# Gmsh's kernel merges points that are nearer than 1e-7, so it is given a part of this size.
GMSH_SIZE = 1000
# Nodes within this share of the part's size lie on a line.
ON_LINE = 1e-9
# The corners of a triangle's three sides, whose middle nodes are its nodes 3 to 5.
SIDES = [[0, 1], [1, 2], [2, 0]]


@dataclass
class Mesh:
    nodes: np.ndarray
    triangles: np.ndarray
    edges: np.ndarray  # of the boundary: two ends, and the middle node
    tolerance: float

    def edges_on(self, ends):
        is_on = project(self.nodes, ends)[0] < self.tolerance
        return self.edges[is_on[self.edges].all(axis=1)]

    def node_at(self, point):
        return np.linalg.norm(self.nodes - point, axis=1).argmin()


def project(points, ends):
    """The distance of each point from a segment, and the share of the segment at which it is nearest."""
    along = ends[1] - ends[0]
    share = np.clip((points - ends[0]) @ along / (along @ along), 0, 1)
    return np.linalg.norm(points - ends[0] - np.multiply.outer(share, along), axis=-1), share


def distance_from(point):
    """As a formula of Gmsh, in X and Y."""
    return f"sqrt((X - ({point[0]:.15f}))^2 + (Y - ({point[1]:.15f}))^2)"


def sizes_for_loads_and_holes(part):
    """Formulas for the element size that resolves the ends of short loads and the rims of holes."""
    sizes = [f"{part.size / 25:.15f}"]
    for ends, _ in part.tractions:
        sizes += [f"{np.linalg.norm(ends[1] - ends[0]) / 4:.15f} + 0.3 * {distance_from(end)}" for end in ends]
    for centre, radius in part.holes:
        sizes.append(f"{radius / 8:.15f} + 0.25 * abs({distance_from(centre)} - {radius:.15f})")
    return sizes


def draw_polyline(points, is_closed):
    tags = [gmsh.model.occ.addPoint(x, y, 0) for x, y in points]
    return [gmsh.model.occ.addLine(a, b) for a, b in zip(tags, tags[1:] + (tags[:1] if is_closed else []))]


def draw_body(part, scale, within, crack, marks):
    occ = gmsh.model.occ
    body = [(2, occ.addPlaneSurface([occ.addCurveLoop(draw_polyline(scale * part.outline, True))]))]
    for centre, radius in part.holes:
        body = occ.cut(body, [(2, occ.addDisk(*scale * centre, 0, scale * radius, scale * radius))])[0]
    if within is not None:
        body = occ.intersect(body, [(2, occ.addRectangle(*scale * within[0], 0, *scale * (within[1] - within[0])))])[0]

    inlays = [(0, occ.addPoint(*scale * mark, 0)) for mark in marks]
    if crack is not None:
        inlays += [(1, line) for line in draw_polyline(scale * crack, False)]
    occ.fragment(body, inlays)
    occ.synchronize()


def set_sizes(formulas, scale):
    fields = gmsh.model.mesh.field
    tags = [fields.add("MathEval") for _ in formulas]
    for tag, formula in zip(tags, formulas):
        scaled = formula.replace("X", f"(x / {scale:.15f})").replace("Y", f"(y / {scale:.15f})")
        fields.setString(tag, "F", f"{scale:.15f} * ({scaled})")

    least = fields.add("Min")
    fields.setNumbers(least, "FieldsList", tags)
    fields.setAsBackgroundMesh(least)


def triangulate(part, sizes, within, crack, marks):
    """Corner nodes and three-node triangles."""
    scale = GMSH_SIZE / part.size
    gmsh.initialize()
    for option in "General.Terminal", "Mesh.MeshSizeExtendFromBoundary", "Mesh.MeshSizeFromPoints":
        gmsh.option.setNumber(option, 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)  # the default takes longer than all the rest
    draw_body(part, scale, within, crack, marks)
    set_sizes(sizes, scale)
    gmsh.model.mesh.generate(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    corner_tags = gmsh.model.mesh.getElementsByType(2)[1]
    gmsh.finalize()

    by_tag = np.zeros((int(tags.max()) + 1, 2))
    by_tag[tags] = coordinates.reshape(-1, 3)[:, :2] / scale
    used, corners = np.unique(corner_tags, return_inverse=True)
    return by_tag[used], corners.reshape(-1, 3)


def turn_from(direction, others):
    """The anticlockwise angles, from 0 to 2 pi."""
    return np.arctan2(np.cross(direction, others), others @ direction) % (2 * np.pi)


def open_crack(nodes, triangles, crack, tips, tolerance):
    """Gives the triangles on the left of a crack their own copies of its nodes, but for its tips."""
    ahead, behind = {}, {}
    for ends in zip(crack, crack[1:]):
        for node in np.flatnonzero(project(nodes, ends)[0] < tolerance):
            if np.linalg.norm(nodes[node] - ends[1]) > tolerance:
                ahead[node] = ends[1] - ends[0]
            if np.linalg.norm(nodes[node] - ends[0]) > tolerance:
                behind[node] = ends[0] - ends[1]

    centres = nodes[triangles].mean(axis=1)
    copies = []
    for node in sorted({*ahead, *behind}):
        if any(np.linalg.norm(nodes[node] - tip) < tolerance for tip in tips):
            continue
        forward = ahead[node] if node in ahead else -behind[node]
        around, corner = np.nonzero(triangles == node)
        is_left = turn_from(forward, centres[around] - nodes[node]) < turn_from(forward, behind.get(node, -forward))
        triangles[around[is_left], corner[is_left]] = len(nodes) + len(copies)
        copies.append(nodes[node])
    return np.vstack([nodes, *copies]), triangles


def add_middle_nodes(part, nodes, triangles, tips, tolerance):
    """Those of a rim lie on the circle. Those next to a tip lie at a quarter of their side, which
    gives the displacement its square root."""
    all_sides = np.sort(triangles[:, SIDES].reshape(-1, 2), axis=1)
    sides, side_of, uses = np.unique(all_sides, axis=0, return_inverse=True, return_counts=True)
    ends = nodes[sides]
    middles = ends.mean(axis=1)

    for centre, radius in part.holes:
        is_on_rim = (abs(np.linalg.norm(ends - centre, axis=2) - radius) < tolerance).all(axis=1) & (uses == 1)
        arms = middles[is_on_rim] - centre
        middles[is_on_rim] = centre + radius * arms / np.linalg.norm(arms, axis=1, keepdims=True)
    for tip in tips:
        is_at_tip = (np.linalg.norm(ends - tip, axis=2) < tolerance).any(axis=1)
        middles[is_at_tip] = (middles[is_at_tip] + tip) / 2

    edges = np.column_stack([sides, len(nodes) + np.arange(len(sides))])[uses == 1]
    return Mesh(np.vstack([nodes, middles]), np.hstack([triangles, len(nodes) + side_of.reshape(-1, 3)]), edges, tolerance)


def make_mesh(part, sizes, within=None, crack=None, tips=(), marks=()):
    """Of the part, or of what lies `within` a box. `sizes` are formulas in X and Y, of which the
    least is the element size. There is a node at each of the `marks`, and at the ends of the loads."""
    tolerance = ON_LINE * part.size
    marks = [*marks, *(end for ends, _ in part.tractions for end in ends)]
    nodes, triangles = triangulate(part, sizes + sizes_for_loads_and_holes(part), within, crack, marks)
    if crack is not None:
        nodes, triangles = open_crack(nodes, triangles, crack, tips, tolerance)
    return add_middle_nodes(part, nodes, triangles, tips, tolerance)
