/* A step may run in line with a crack or a mirror, where round-off decides whether and where two
 * segments cross. So a crossing counts only if it lies on both, and what is in line is met at its
 * end. */
#include "lib/crack/obstacle.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"

struct obstacle_search {
    struct segment step;
    double tolerance;
    double after, first; /* parameters of the step */
};

static void meet_point(struct obstacle_search *search, struct vec p)
{
    const double t = segment_nearest(search->step, p);
    if (t > search->after && distance(segment_at(search->step, t), p) <= search->tolerance)
        search->first = lower(search->first, t);
}

static void meet_segment(struct obstacle_search *search, struct segment s)
{
    double t;
    if (segments_cross(search->step, s, &t) && t > search->after &&
        segment_distance(s, segment_at(search->step, t)) <= search->tolerance)
        search->first = lower(search->first, t);
}

double obstacle_ahead(const struct polylines *cracks, const struct body *body, struct segment step)
{
    const double length = segment_length(step);
    const size_t mirror = mirror_at(body, step.a);
    const bool on_mirror =
        mirror != NONE && fabs(mirror_depth(body->mirrors[mirror], step.b)) <= body->tolerance;
    struct obstacle_search search = {step, body->tolerance, body->tolerance / length, INFINITY};

    for (size_t e = 0; e < body->edges.count; e++) {
        const struct segment edge = body->edges.items[e];
        if (!on_mirror) {
            meet_segment(&search, edge);
        } else if (mirror_along(body, edge) != mirror) {
            meet_point(&search, edge.a);
            meet_point(&search, edge.b);
        }
    }

    for (size_t c = 0; c < cracks->count; c++) {
        const struct polyline *crack = &cracks->items[c];
        meet_point(&search, polyline_from_end(crack, 0, 0));
        meet_point(&search, polyline_from_end(crack, 1, 0));
        for (size_t k = 0; !on_mirror && k + 1 < crack->count; k++)
            meet_segment(&search, polyline_edge(crack, k));
    }
    return search.first;
}
