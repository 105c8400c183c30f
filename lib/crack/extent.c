#include "lib/crack/extent.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"

/* A walk along joined cracks, and the distances from its start that it has found. */
struct crack_walk {
    const struct polylines *cracks;
    const struct body *body;
    bool *visited;
    size_t visited_count;
    double furthest, to_mouth, to_mirror; /* the last two are infinite if there is none */
};

static void note_end(struct crack_walk *walk, const struct polyline *crack, size_t end, double way)
{
    const struct body *body = walk->body;
    const struct segment last = {polyline_from_end(crack, end, 1),
                                 polyline_from_end(crack, end, 0)};
    const struct nearest edge = mirror_nearest_other(body, mirror_along(body, last), last.b);
    walk->furthest = higher(walk->furthest, way);
    if (edge.distance > body->tolerance)
        return;

    if (mirror_along(body, body->edges.items[edge.index]) == NONE)
        walk->to_mouth = lower(walk->to_mouth, way);
    else
        walk->to_mirror = lower(walk->to_mirror, way);
}

/* Whether an end of one crack lies on another, and at which arc length of each. */
static bool ends_on(const struct polyline *one, const struct polyline *other, double tolerance,
                    double *arc_of_one, double *arc_of_other)
{
    for (size_t end = 0; end < 2; end++)
        if (polyline_distance(other, polyline_from_end(one, end, 0), arc_of_other) <= tolerance) {
            *arc_of_one = end ? polyline_length(one) : 0;
            return true;
        }
    return false;
}

/* Enters a crack at an arc length, having come so far. */
static void enter(struct crack_walk *walk, size_t index, double arc, double so_far)
{
    const struct polyline *crack = &walk->cracks->items[index];
    const double tolerance = walk->body->tolerance;
    walk->visited[index] = true;
    walk->visited_count++;
    note_end(walk, crack, 0, so_far + arc);
    note_end(walk, crack, 1, so_far + polyline_length(crack) - arc);

    for (size_t c = 0; c < walk->cracks->count; c++) {
        const struct polyline *other = &walk->cracks->items[c];
        double here, there;
        if (!walk->visited[c] && (ends_on(crack, other, tolerance, &here, &there) ||
                                  ends_on(other, crack, tolerance, &there, &here)))
            enter(walk, c, there, so_far + fabs(here - arc));
    }
}

struct crack_extent crack_extent(const struct polylines *cracks, const struct body *body,
                                 size_t crack, size_t end)
{
    struct crack_walk walk = {.cracks = cracks,
                              .body = body,
                              .visited = allocate(cracks->count, sizeof(bool)),
                              .to_mouth = INFINITY,
                              .to_mirror = INFINITY};
    enter(&walk, crack, end ? polyline_length(&cracks->items[crack]) : 0, 0);
    free(walk.visited);

    const bool is_mirrored = isfinite(walk.to_mirror);
    const double beyond_mirror = higher(walk.to_mirror, walk.furthest - walk.to_mirror);
    const double length = is_mirrored ? walk.to_mirror + beyond_mirror : walk.furthest;
    return (struct crack_extent){
        .length = higher(length, walk.furthest),
        .size = isfinite(walk.to_mouth) ? walk.to_mouth : higher(length, walk.furthest) / 2,
        .is_isolated = walk.visited_count == 1 && !is_mirrored && isinf(walk.to_mouth)};
}
