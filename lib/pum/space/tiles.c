#include "lib/pum/space/tiles.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* A balanced tree gives a cell at most twelve neighbours. */
enum { MAX_NEAR = 16 };

/* The lines across an axis at which a patch's weight has a kink. */
static void kinks_of(struct cell cell, size_t axis, double kinks[4])
{
    const struct box patch = cell_patch(cell), plateau = cell_plateau(cell);
    kinks[0] = component(patch.low, axis);
    kinks[1] = component(patch.high, axis);
    kinks[2] = component(plateau.low, axis);
    kinks[3] = component(plateau.high, axis);
}

static void add_tile(const struct space *space, struct trapezoid shape, struct tiles *tiles)
{
    const struct spot spot = space_spot(space, trapezoid_at(&shape, 0.5, 0.5));
    if (spot.count && trapezoid_area(&shape) > 0)
        APPEND(tiles->items, tiles->count, (struct tile){shape, spot});
}

static void add_box(const struct space *space, struct box box, bool cut, struct tiles *tiles)
{
    struct slabs slabs;
    if (!cut || !slabs_build(&slabs, &space->scene.domain.barriers, box, SPACE_RESOLUTION)) {
        add_tile(space, trapezoid_of_box(box), tiles);
        return;
    }
    for (size_t k = 0; k < slabs.count; k++)
        add_tile(space, slabs.cells[k], tiles);
    slabs_free(&slabs);
}

/* Splits a box at the kinks of the patches that overlap it, coarse patches first: their kinks run
 * the whole way, so that fine ones cut only their own corner. */
static void split_box(const struct space *space, struct box box, const struct ranked *near,
                      size_t count, bool cut, struct tiles *tiles)
{
    for (size_t n = 0; n < count; n++) {
        const struct cell cell = space->cover.leaves[near[n].item];
        for (size_t axis = 0; axis < 2 && boxes_overlap(cell_patch(cell), box); axis++) {
            double kinks[4];
            kinks_of(cell, axis, kinks);
            for (size_t k = 0; k < 4; k++) {
                if (kinks[k] <= component(box.low, axis) || kinks[k] >= component(box.high, axis))
                    continue;
                struct box before = box, after = box;
                *(axis ? &before.high.y : &before.high.x) = kinks[k];
                *(axis ? &after.low.y : &after.low.x) = kinks[k];
                split_box(space, before, near + n, count - n, cut, tiles);
                split_box(space, after, near + n, count - n, cut, tiles);
                return;
            }
        }
    }
    add_box(space, box, cut, tiles);
}

struct tiles tiles_build(const struct space *space)
{
    struct tiles tiles = {.first = allocate(space->patch_count + 1, sizeof(size_t))};
    for (size_t p = 0; p < space->patch_count; p++) {
        if (space->patches[p].piece_count) {
            const struct box box = cell_box(space->cover.leaves[p]);
            size_t near[MAX_NEAR];
            struct ranked by_level[MAX_NEAR];
            const size_t count = cover_near(&space->cover, box, near, MAX_NEAR);
            for (size_t n = 0; n < count; n++)
                by_level[n] = (struct ranked){space->cover.leaves[near[n]].level, near[n]};
            sort_ranked(by_level, count);
            split_box(space, box, by_level, count, space->patches[p].slabs.count > 0, &tiles);
        }
        tiles.first[p + 1] = tiles.count;
    }
    tiles.items = reallocate(tiles.items, tiles.count, sizeof *tiles.items); /* no spare room */
    return tiles;
}

void tiles_free(struct tiles *tiles)
{
    free(tiles->items);
    free(tiles->first);
    *tiles = (struct tiles){0};
}

/* The parameters at which the line crosses a kink; the caller frees them. */
static size_t find_breaks(const struct space *space, struct segment line, double **breaks)
{
    size_t *near = reallocate(NULL, space->patch_count, sizeof *near), count = 0;
    const size_t near_count = cover_near(&space->cover, box_grown(segment_box(line), SPACE_NUDGE),
                                         near, space->patch_count);
    for (size_t n = 0; n < 2 * near_count; n++) {
        const struct cell cell = space->cover.leaves[near[n / 2]];
        const double from = component(line.a, n % 2), to = component(line.b, n % 2);
        double kinks[4];
        kinks_of(cell, n % 2, kinks);
        for (size_t k = 0; from != to && k < 4; k++) {
            const double t = (kinks[k] - from) / (to - from);
            if (t > 0 && t < 1 &&
                box_distance(cell_patch(cell), segment_at(line, t)) <= SPACE_NUDGE)
                APPEND(*breaks, count, t);
        }
    }
    APPEND(*breaks, count, 1);
    free(near);
    return sort_distinct(*breaks, count, 0);
}

size_t stretches_build(const struct space *space, struct segment line, struct stretch **stretches)
{
    const struct vec inward = left_of(segment_direction(line));
    double *breaks = NULL;
    size_t count = 0;
    *stretches = NULL;
    for (size_t k = 0, break_count = find_breaks(space, line, &breaks); k < break_count; k++) {
        const struct segment where = {segment_at(line, k ? breaks[k - 1] : 0),
                                      segment_at(line, breaks[k])};
        if (segment_length(where) > 4 * SPACE_NUDGE)
            APPEND(*stretches, count,
                   (struct stretch){where, space_spot(space, along(segment_at(where, 0.5), inward,
                                                                   SPACE_NUDGE))});
    }
    free(breaks);
    return count;
}
