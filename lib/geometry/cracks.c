#include "lib/geometry/cracks.h"

#include "lib/base/memory.h"

/* Ends nearer than this share of the body's size already lie on their host, so that fitting twice
 * changes no bit. */
static const double SETTLED = 1e-14;

/* A crack has turned back on its own end where the way along it is this many times the gap. */
static const double DETOUR = 3;

/* The nearest point to a crack's end on an edge, another crack, or a part of itself that has
 * turned back. */
static struct nearest nearest_obstacle(const struct polylines *cracks, const struct body *body,
                                       size_t crack, size_t end)
{
    const struct vec p = polyline_from_end(&cracks->items[crack], end, 0);
    struct nearest best = segments_nearest(&body->edges, p);
    for (size_t c = 0; c < cracks->count; c++) {
        const struct polyline *line = &cracks->items[c];
        double arc = 0;
        for (size_t k = 0; k + 1 < line->count; k++) {
            const struct segment s = {polyline_from_end(line, end, k),
                                      polyline_from_end(line, end, k + 1)};
            const double t = segment_nearest(s, p), gap = distance(segment_at(s, t), p);
            const double way = arc + t * segment_length(s);
            if (gap < best.distance &&
                (c != crack || (k > 0 && way > DETOUR * higher(gap, body->tolerance))))
                best = (struct nearest){NONE, segment_at(s, t), gap};
            arc += segment_length(s);
        }
    }
    return best;
}

static bool on_edge(const struct body *body, struct vec p)
{
    return segments_within(&body->edges, p, body->tolerance);
}

static bool in_material(const struct body *body, struct segment s)
{
    const struct vec middle = segment_at(s, 0.5);
    return body_contains(body, middle) &&
           !(on_edge(body, middle) && on_edge(body, s.a) && on_edge(body, s.b));
}

static void close_run(struct polylines *runs, struct polyline *run, const struct body *body)
{
    if (polyline_length(run) > 2 * body->tolerance)
        polylines_add(runs, polyline_copy(run));
    run->count = 0;
}

/* The runs of a polyline that lie in the material. */
static struct polylines clip(const struct polyline *line, const struct body *body)
{
    struct polylines runs = {0};
    struct polyline run = {0};
    for (size_t k = 0; k + 1 < line->count; k++) {
        const struct segment s = polyline_edge(line, k);
        const double margin = body->tolerance / segment_length(s);
        for (double from = 0; from < 1;) {
            double to = segments_first_crossing(&body->edges, s, from + margin);
            to = to < 1 - margin ? to : 1;
            const struct segment part = {segment_at(s, from), to < 1 ? segment_at(s, to) : s.b};
            if (in_material(body, part)) {
                polyline_add(&run, part.a);
                polyline_add(&run, part.b);
            } else {
                close_run(&runs, &run, body);
            }
            from = to;
        }
    }
    close_run(&runs, &run, body);
    free(run.points);
    return runs;
}

static void snap_end(struct polylines *cracks, const struct body *body, size_t crack, size_t end)
{
    struct polyline *line = &cracks->items[crack];
    struct vec *p = &line->points[end ? line->count - 1 : 0];
    struct nearest host = segments_nearest(&body->edges, *p);
    if (host.distance > body->tolerance)
        host = nearest_obstacle(cracks, body, crack, end);
    if (host.distance <= body->tolerance && host.distance > SETTLED * (body->size + norm(*p)) &&
        !same_point(host.point, polyline_from_end(line, end, 1)))
        *p = host.point;
}

void cracks_snap(struct polylines *cracks, const struct body *body)
{
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t end = 0; end < 2; end++)
            snap_end(cracks, body, c, end);
}

size_t cracks_fit(struct polylines *cracks, const struct body *body)
{
    for (size_t c = 0, given = cracks->count; c < given; c++) {
        const struct polylines runs = clip(&cracks->items[c], body);
        if (!runs.count)
            return c;
        cracks->items[c].count = 0;
        for (size_t k = 0; k < runs.items[0].count; k++)
            polyline_add(&cracks->items[c], runs.items[0].points[k]);
        free(runs.items[0].points);
        for (size_t r = 1; r < runs.count; r++)
            polylines_add(cracks, runs.items[r]);
        free(runs.items);
    }
    cracks_snap(cracks, body);
    return NONE;
}

size_t cracks_tips(const struct polylines *cracks, const struct body *body, struct tip **tips)
{
    size_t count = 0;
    *tips = NULL;
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t end = 0; end < 2; end++) {
            const struct polyline *line = &cracks->items[c];
            const struct vec p = polyline_from_end(line, end, 0);
            const double gap = nearest_obstacle(cracks, body, c, end).distance;
            if (gap <= body->tolerance)
                continue;
            const double clearance = lower(gap, distance(p, polyline_from_end(line, !end, 0)));
            APPEND(
                *tips, count,
                (struct tip){c, end, p, unit(sub(p, polyline_from_end(line, end, 1))), clearance});
        }
    return count;
}
