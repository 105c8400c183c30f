/* Bilinear hats over a lattice, with a copy for each piece into which edges, cracks and weakened
 * bonds cut one. */
#ifndef PUMPD_PD_SOLVE_HATS_H
#define PUMPD_PD_SOLVE_HATS_H

#include "lib/linalg/dissection.h"
#include "lib/pd/kernel/system.h"

enum { HATS_AT_NODE = 4 };

/* Owns its arrays. */
struct hats {
    size_t width; /* of a cell, in nodes */
    size_t count;
    struct position *positions;
    bool *is_parted;                   /* of each: whether it has other copies */
    uint32_t (*at_slot)[HATS_AT_NODE]; /* those of its cell's corners: low, right, up, far */
};

struct hats hats_build(const struct pd *pd, size_t width);
void hats_free(struct hats *hats);

static inline bool hats_are_copies(const struct hats *hats, size_t a, size_t b)
{
    const double *here = hats->positions[a].along, *there = hats->positions[b].along;
    return a != b && here[0] == there[0] && here[1] == there[1];
}

/* Where a slot lies in its cell, from 0 to 1 each way. */
static inline struct vec hats_place(const struct hats *hats, size_t column, size_t row)
{
    const double width = (double)hats->width;
    return vec(((double)(column % hats->width) + 0.5) / width,
               ((double)(row % hats->width) + 0.5) / width);
}

static inline void hats_values(struct vec place, double values[HATS_AT_NODE])
{
    values[0] = (1 - place.x) * (1 - place.y);
    values[1] = place.x * (1 - place.y);
    values[2] = (1 - place.x) * place.y;
    values[3] = place.x * place.y;
}

#endif
