/* A plane mesh, whatever file it came from, and the body that it covers. */
#ifndef PUMPD_OUTLINE_MESH_H
#define PUMPD_OUTLINE_MESH_H

#include "lib/base/report.h"
#include "lib/geometry/polyline.h"

enum { MAX_RIM = 8, GROUP_NAME_SIZE = 64 };

/* Nodes are indices into the mesh's points. */
struct mesh_element {
    size_t count;
    size_t rim[MAX_RIM]; /* its corners and mid-side nodes, in order round it */
};

/* A straight piece of a line that the user has put in a group. */
struct mesh_line {
    size_t group, ends[2];
};

struct mesh_group {
    char name[GROUP_NAME_SIZE];
};

/* Owns everything. Starts zeroed. */
struct mesh {
    size_t point_count, element_count, line_count, group_count;
    struct vec *points;
    struct mesh_element *elements;
    struct mesh_line *lines;
    struct mesh_group *groups;
};

void mesh_free(struct mesh *mesh);

/* The longer side of the box round its points. */
double mesh_size(const struct mesh *mesh);

/* Adds the outline and then the holes to `rings`, and to `cracks` the slits of doubled nodes and
 * the lines named crack; all without the vertices that lie in line. Fails unless the elements cover
 * one connected body, once, or if a group named crack is empty. `name` is for notes. The caller
 * frees both also after a failure. */
bool mesh_shape(const struct mesh *mesh, const char *name, struct polylines *rings,
                struct polylines *cracks, struct error *err);

#endif
