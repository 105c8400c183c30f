/* Where to look at a solution: the field's samples. */
#include "lib/pum/field/solution.h"

#include "lib/base/memory.h"

/* Samples across the body, were it a square. */
static const double FIELD_RESOLUTION = 40;

/* The cells at a Griffith crack are too large to show the stress round it. Within so many of their
 * spacings of it, samples get closer until there are so many along it. */
static const double CRACK_REACH = 1.5, CRACK_RESOLUTION = 8;

enum { MAX_PER_BARRIER = 4096 };

/* A point of the scene, and the way into the material from it (zero inside). */
struct sample_station {
    struct vec point, inward;
};

struct stations {
    size_t count;
    struct sample_station *items;
};

/* Whether a Griffith crack near a square asks for closer samples. */
static bool hides_crack(const struct space *space, const struct powers *powers, struct vec middle,
                        double width)
{
    for (size_t k = 0; k < powers->count; k++) {
        const struct segment crack = space->griffiths[powers->cracks[k]].line;
        if (width > segment_length(crack) / CRACK_RESOLUTION &&
            segment_distance(crack, middle) < CRACK_REACH * width)
            return true;
    }
    return false;
}

/* The middle of a square in a patch's cell, or those of its quarters. */
static void add_square(const struct space *space, const struct patch *patch, struct vec middle,
                       double width, struct stations *stations)
{
    if (hides_crack(space, &patch->powers, middle, width)) {
        const struct box quarters = box_around(middle, width / 4);
        for (size_t k = 0; k < 4; k++)
            add_square(space, patch, box_corner(quarters, k), width / 2, stations);
        return;
    }

    const struct domain *domain = &space->scene.domain;
    if (!patch->slabs.count || (body_contains(&domain->body, middle) &&
                                segments_nearest(&domain->barriers, middle).distance > SPACE_NUDGE))
        APPEND(stations->items, stations->count, (struct sample_station){middle, {0, 0}});
}

static void add_interior(const struct space *space, double spacing, struct stations *stations)
{
    for (size_t p = 0; p < space->patch_count; p++) {
        const struct box box = cell_box(space->cover.leaves[p]);
        const size_t n = (size_t)ceil(box_size(box) / spacing);
        for (size_t k = 0; space->patches[p].piece_count && k < n * n; k++) {
            const size_t i = k % n, j = k / n;
            const struct vec at =
                along(box.low, vec((double)i + 0.5, (double)j + 0.5), box_size(box) / (double)n);
            add_square(space, &space->patches[p], at, box_size(box) / (double)n, stations);
        }
    }
}

/* The left side of a barrier, with both ends, or without the one that the next barrier starts at.
 */
static void add_side(struct segment side, double spacing, bool with_end, struct stations *stations)
{
    const size_t n = (size_t)clamp(ceil(segment_length(side) / spacing), 1, MAX_PER_BARRIER);
    const struct vec ahead = segment_direction(side);
    for (size_t k = 0; k < n + with_end; k++) {
        const double slant = k == 0   ? 16
                             : k == n ? -16
                                      : 0; /* into a corner as sharp as 4 degrees */
        APPEND(stations->items, stations->count,
               (struct sample_station){k < n ? segment_at(side, (double)k / (double)n) : side.b,
                                       unit(along(left_of(ahead), ahead, slant))});
    }
}

static void add_barriers(const struct space *space, double spacing, struct stations *stations)
{
    const struct domain *domain = &space->scene.domain;
    for (size_t b = 0; b < domain->barriers.count; b++) {
        const struct segment s = domain->barriers.items[b];
        const bool crack = b >= domain->edge_count;
        const bool griffith = crack && space->griffiths[domain->crack_of[b]].enriched;
        const double step =
            griffith ? lower(spacing, segment_length(s) / CRACK_RESOLUTION) : spacing;
        add_side(s, step, crack, stations);
        if (crack)
            add_side((struct segment){s.b, s.a}, step, true, stations);
    }
}

static double tip_distance(const struct domain *domain, struct vec p)
{
    double nearest = INFINITY;
    for (size_t t = 0; t < domain->tip_count; t++)
        nearest = lower(nearest, distance(domain->tips[t].point, p));
    return nearest;
}

size_t solution_field(const struct solution *solution, struct sample **samples)
{
    const struct scene *scene = &solution->space.scene;
    const struct domain *domain = &scene->domain;
    const double spacing = sqrt(domain->body.area) / FIELD_RESOLUTION;
    const double depth = 1e3 * SPACE_NUDGE + 1e-14 * norm(scene->origin) / scene->length;
    struct stations stations = {0};
    struct field_reader reader = field_reader_new(solution);
    size_t count = 0;
    add_barriers(&solution->space, spacing / 2, &stations);
    add_interior(&solution->space, spacing, &stations);
    *samples = allocate(stations.count, sizeof **samples);
    for (size_t s = 0; s < stations.count; s++) {
        const struct sample_station at = stations.items[s];
        if (tip_distance(domain, at.point) > depth) /* the stress there is infinite */
            (*samples)[count++] =
                field_reader_at(&reader, scene_to_world(scene, at.point),
                                scene_to_world(scene, along(at.point, at.inward, depth)));
    }
    field_reader_free(&reader);
    free(stations.items);
    return count;
}
