/* Paths along the boundary of a body: where loads and supports act. */
#ifndef PUMPD_GEOMETRY_BOUNDARY_H
#define PUMPD_GEOMETRY_BOUNDARY_H

#include "lib/geometry/body.h"

/* A part of one of the body's edges, in the edge's direction. */
struct edge_part {
    size_t edge;
    struct segment where;
};

/* Whoever has it filled frees `parts`, also after a failure. */
struct boundary_path {
    size_t count;
    struct edge_part *parts;
    double length;
    bool curved;
};

/* Between two typed points: straight, or else the shorter way round without a sharp corner. */
bool boundary_between(const struct body *body, struct segment typed, struct boundary_path *path,
                      struct error *err);

/* Half the width each way from a typed point, round corners too, but not along a mirror. */
bool boundary_around(const struct body *body, struct vec typed, double width,
                     struct boundary_path *path, struct error *err);

/* What the body has of the rim of a hole as it was drawn. */
struct boundary_path boundary_of_hole(const struct body *body, const struct polyline *hole);

/* The distance from p to the path. */
double boundary_distance(const struct boundary_path *path, struct vec p);

#endif
