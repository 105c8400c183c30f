/* Regions on which every function of the space is smooth, and quadrature on them. */
#ifndef PUMPD_PUM_SPACE_TILES_H
#define PUMPD_PUM_SPACE_TILES_H

#include "lib/pum/space/space.h"

struct tile {
    struct trapezoid shape;
    struct spot spot;
};

/* Owns its arrays. */
struct tiles {
    size_t count;
    struct tile *items;
    size_t *first; /* of each cell, and the total */
};

/* Splits the material at every cell border, patch border, plateau border and barrier. */
struct tiles tiles_build(const struct space *space);
void tiles_free(struct tiles *tiles);

/* For each tile, the first one that is congruent to it; the caller frees the array. Lengths on
 * congruent tiles are in the ratio of their scales. */
size_t *tiles_congruent(const struct space *space, const struct tiles *tiles);
double tile_scale(const struct space *space, const struct tile *tile);

/* Halves a tile's shape the longer way. */
void tile_halve(const struct trapezoid *t, struct trapezoid halves[2]);

/* A stretch of a line on which the functions on its left are smooth. */
struct stretch {
    struct segment where;
    struct spot spot;
};

/* The stretches of a barrier, or part of one; the caller frees the array. */
size_t stretches_build(const struct space *space, struct segment line, struct stretch **stretches);

struct node {
    struct vec point;
    double weight;
};

/* Start from zero, reuse freely, and free `nodes`. */
struct rule {
    size_t count, capacity;
    struct node *nodes;
};

/* Integrates the products of two gradients: exactly where they are polynomials, to round-off where
 * the Shepard functions are rational, and by a singular rule at a tip. `extra` adds Gauss points.
 */
void rule_for_tile(const struct space *space, const struct tile *tile, size_t extra,
                   struct rule *rule);

/* For the part of a tile in a box, however thin; by the singular rule at a tip. */
void rule_for_clipped(const struct space *space, const struct tile *tile, struct box box,
                      struct rule *rule);

/* A plain product rule, with `order` points each way. */
void rule_for_trapezoid(const struct trapezoid *shape, size_t order, struct rule *rule);
void rule_for_segment(struct segment line, struct rule *rule);

/* For the functions themselves along a stretch, which near a tip go as the root of the distance. */
void rule_for_stretch(const struct space *space, const struct stretch *stretch, struct rule *rule);

#endif
