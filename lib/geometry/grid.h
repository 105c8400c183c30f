/* A cell search over points. */
#ifndef PUMPD_GEOMETRY_GRID_H
#define PUMPD_GEOMETRY_GRID_H

#include "lib/geometry/segment.h"

/* Borrows the points, and owns the rest. */
struct grid {
    const struct vec *points;
    struct box box;
    double cell;
    size_t columns, rows;
    size_t *first, *members;
};

/* `radius` is the one that searches will mostly use. */
struct grid grid_build(const struct vec *points, size_t count, double radius);
void grid_free(struct grid *grid);

/* The points within `radius` of p, in an order that depends on the points alone. */
void grid_near(const struct grid *grid, struct vec p, double radius, struct hits *hits);

/* The median distance from a point to its nearest distinct neighbour; 0 if there is none. */
double points_spacing(const struct vec *points, size_t count);

#endif
