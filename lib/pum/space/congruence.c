/* Tiles that differ only by a shift and a power of two in scale, with all their patches, have the
 * same integrals. The cover's lines are binary fractions, so such tiles compare equal bit for bit.
 */
#include "lib/pum/space/tiles.h"

#include "lib/base/memory.h"

#include <string.h>

enum { PER_PIECE = 8, WORDS = 6 + PER_PIECE * MAX_OVERLAP };

double tile_scale(const struct space *space, const struct tile *tile)
{
    return cell_size(space->cover.leaves[space->pieces[tile->spot.pieces[0]].patch]);
}

/* False for a tile with the functions of a tip, a hole or a crack, which has no like. */
static bool describe(const struct space *space, const struct tile *tile, uint64_t words[WORDS])
{
    const struct trapezoid *t = &tile->shape;
    const struct vec origin = trapezoid_corner(t, 0);
    const double factor = 1 / tile_scale(space, tile);
    double values[WORDS] = {(t->x[1] - origin.x) * factor, (t->low[1] - origin.y) * factor,
                            (t->high[0] - origin.y) * factor, (t->high[1] - origin.y) * factor,
                            (double)tile->spot.count};
    for (size_t k = 0; k < tile->spot.count; k++) {
        const struct piece *piece = &space->pieces[tile->spot.pieces[k]];
        const struct cell cell = space->cover.leaves[piece->patch];
        const struct box plateau = cell_plateau(cell);
        const struct vec points[3] = {cell_box(cell).low, piece->box.low, piece->box.high};
        double *own = values + 6 + PER_PIECE * k;
        if (!patch_is_plain(&space->patches[piece->patch]))
            return false;
        for (size_t c = 0; c < 6; c++)
            own[c] = component(sub(points[c / 2], origin), c % 2) * factor;
        own[6] = cell_size(cell) * factor;
        own[7] = (plateau.low.x < 0) + 2 * (plateau.low.y < 0) + 4 * (plateau.high.x > 1) +
                 8 * (plateau.high.y > 1);
    }
    memcpy(words, values, sizeof values);
    return true;
}

size_t *tiles_congruent(const struct space *space, const struct tiles *tiles)
{
    const size_t capacity = 2 * tiles->count + 1;
    size_t *first = allocate(tiles->count, sizeof *first),
           *table = allocate(capacity, sizeof *table); /* a tile plus one */
    for (size_t t = 0; t < tiles->count; t++) {
        uint64_t own[WORDS], other[WORDS], hash = 0;
        first[t] = t;
        if (!describe(space, &tiles->items[t], own))
            continue;
        for (size_t w = 0; w < WORDS; w++)
            hash = (hash ^ hash >> 29 ^ own[w] >> 32 ^ own[w]) * 0x9E3779B97F4A7C15U;
        size_t place = (size_t)(hash >> 8) % capacity;
        while (table[place] && !(describe(space, &tiles->items[table[place] - 1], other) &&
                                 memcmp(own, other, sizeof own) == 0))
            place = (place + 1) % capacity;
        if (!table[place])
            table[place] = t + 1;
        first[t] = table[place] - 1;
    }
    free(table);
    return first;
}
