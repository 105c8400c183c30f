/* The cover: a balanced quadtree over the unit square, whose leaves, stretched, are the patches. */
#ifndef PUMPD_PUM_SPACE_COVER_H
#define PUMPD_PUM_SPACE_COVER_H

#include "lib/geometry/body.h"

#include <stdint.h>

enum { MAX_LEVEL = 26 };

/* A patch reaches this share of its cell past each side: alpha = 1.25, which keeps every line of
 * the cover a binary fraction, free of round-off. */
#define OVERLAP 0.125

struct cell {
    uint32_t level, i, j;
};

struct cover_node {
    struct cell cell;
    size_t children; /* the first of four, or NONE */
    size_t leaf;
};

/* Owns its arrays. */
struct cover {
    size_t node_count, leaf_count;
    struct cover_node *nodes;
    struct cell *leaves; /* depth first; set by cover_finish */
};

static inline double cell_size(struct cell cell)
{
    return 1.0 / (double)((uint32_t)1 << cell.level);
}

static inline struct box cell_box(struct cell cell)
{
    const double size = cell_size(cell);
    return (struct box){{cell.i * size, cell.j * size}, {(cell.i + 1) * size, (cell.j + 1) * size}};
}

/* The patch, which may reach out of the unit square. */
static inline struct box cell_patch(struct cell cell)
{
    return box_grown(cell_box(cell), OVERLAP * cell_size(cell));
}

/* Where the weight is 1. It does not fall towards the border of the unit square. */
static inline struct box cell_plateau(struct cell cell)
{
    const struct box inner = box_grown(cell_box(cell), -OVERLAP * cell_size(cell));
    const uint32_t last = ((uint32_t)1 << cell.level) - 1;
    return (struct box){{cell.i ? inner.low.x : -1, cell.j ? inner.low.y : -1},
                        {cell.i < last ? inner.high.x : 2, cell.j < last ? inner.high.y : 2}};
}

struct cover cover_new(void);
void cover_free(struct cover *cover);

/* Splits all cells whose patch meets the body, down to `level`. */
void cover_fill(struct cover *cover, const struct body *body, uint32_t level);

/* Splits the cells at and near a point until they are at most `size` wide. */
void cover_attract(struct cover *cover, struct vec point, double size);

/* Splits whatever it takes for this cell to exist. */
void cover_insert(struct cover *cover, struct cell cell);

/* Balances the tree, so that touching leaves differ by at most one level, and lists the leaves. */
void cover_finish(struct cover *cover);

/* The leaves whose patch overlaps the box, ascending; at most `capacity`. Returns how many. */
size_t cover_near(const struct cover *cover, struct box box, size_t *leaves, size_t capacity);

#endif
