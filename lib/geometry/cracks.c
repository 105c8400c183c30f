#include "lib/geometry/cracks.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/geometry/mirror.h"

/* Ends nearer than this share of the body's size already lie on their host, so that fitting twice
 * changes no bit. */
static const double SETTLED = 1e-14;

/* A crack has turned back on its own end where the way along it is this many times the gap. */
static const double DETOUR = 3;

/* Two edges overlap where they are within the tolerance of each other along this many tolerances.
 * For a shorter edge, half of it will do, at a gap as much smaller. */
static const double SHARED = 4;

static size_t mirror_of_end(const struct polyline *crack, const struct body *body, size_t end)
{
    return mirror_along(
        body, (struct segment){polyline_from_end(crack, end, 1), polyline_from_end(crack, end, 0)});
}

/* The nearest point to a crack's end on an edge, another crack, or a part of itself that has
 * turned back. The mirror that it runs along is no obstacle. */
static struct nearest nearest_obstacle(const struct polylines *cracks, const struct body *body,
                                       size_t crack, size_t end)
{
    const struct vec p = polyline_from_end(&cracks->items[crack], end, 0);
    struct nearest best =
        mirror_nearest_other(body, mirror_of_end(&cracks->items[crack], body, end), p);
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

static void clip_to_mirror(struct polylines *runs, struct polyline *run, const struct body *body,
                           struct segment s)
{
    struct segment *parts;
    struct vec reached = s.a;
    for (size_t k = 0, count = mirror_clip(body, s, &parts); k < count; k++) {
        if (!same_point(parts[k].a, reached))
            close_run(runs, run, body);
        polyline_add(run, parts[k].a);
        polyline_add(run, parts[k].b);
        reached = parts[k].b;
    }
    if (!same_point(reached, s.b))
        close_run(runs, run, body);
    free(parts);
}

/* The runs of a polyline that lie in the material. */
static struct polylines clip(const struct polyline *line, const struct body *body)
{
    struct polylines runs = {0};
    struct polyline run = {0};
    for (size_t k = 0; k + 1 < line->count; k++) {
        const struct segment s = polyline_edge(line, k);
        if (mirror_along(body, s) != NONE) {
            clip_to_mirror(&runs, &run, body, s);
            continue;
        }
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
        mirror_snap(body, &cracks->items[c], cracks->items[c].count - 1);
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t end = 0; end < 2; end++)
            snap_end(cracks, body, c, end);
}

/* A stretch of a segment, by its parameters. */
struct parameter_range {
    double from, to;
};

/* The stretch of s along which `other` runs too; empty if they only cross or touch. */
static struct parameter_range shared_stretch(struct segment s, struct segment other,
                                             double tolerance)
{
    const double a = segment_nearest(s, other.a), b = segment_nearest(s, other.b);
    const struct parameter_range shared = {lower(a, b), higher(a, b)};
    const double length = (shared.to - shared.from) * segment_length(s);
    const double gap = higher(segment_distance(other, segment_at(s, shared.from)),
                              segment_distance(other, segment_at(s, shared.to)));

    const double shorter = lower(segment_length(s), segment_length(other));
    const bool is_long = length > lower(SHARED * tolerance, shorter / 2);
    const bool is_close = gap <= lower(tolerance, length / SHARED);
    return is_long && is_close ? shared : (struct parameter_range){0, 0};
}

/* What remains of the cracks once each stretch is left to the first that runs along it. */
struct remains {
    const struct body *body;
    struct segments edges; /* of all cracks, in order */
    struct polylines runs;
    struct polyline run;
    struct polyline cuts; /* the points at which a crack leaves an earlier one */
};

/* Adds to the run what no earlier edge covers of this one. */
static void add_uncovered(struct remains *remains, size_t edge)
{
    const double tolerance = remains->body->tolerance;
    const struct segment s = remains->edges.items[edge];
    struct hits hits = {0};
    segments_near(&remains->edges, box_grown(segment_box(s), tolerance), &hits);

    struct ranked *starts = NULL;
    size_t count = 0;
    for (size_t h = 0; h < hits.count && hits.items[h] < edge; h++) {
        const struct parameter_range shared =
            shared_stretch(s, remains->edges.items[hits.items[h]], tolerance);
        if (shared.to > shared.from)
            APPEND(starts, count, (struct ranked){shared.from, hits.items[h]});
    }
    sort_ranked(starts, count);

    const double margin = count ? lower(tolerance / segment_length(s), 0.5) : 0;
    double from = 0;
    for (size_t k = 0; k < count; k++) {
        const struct parameter_range shared =
            shared_stretch(s, remains->edges.items[starts[k].item], tolerance);
        if (shared.from > from + margin) {
            polyline_add(&remains->run, segment_at(s, from));
            polyline_add(&remains->run, segment_at(s, shared.from));
        }
        close_run(&remains->runs, &remains->run, remains->body);
        polyline_add(&remains->cuts, segment_at(s, shared.from));
        polyline_add(&remains->cuts, segment_at(s, shared.to));
        from = higher(from, shared.to);
    }
    if (from < 1 - margin) {
        polyline_add(&remains->run, from > 0 ? segment_at(s, from) : s.a);
        polyline_add(&remains->run, s.b);
    }
    free(starts);
    free(hits.items);
}

/* Makes one crack of the first two that end at p, in the place and direction of the earlier. */
static void join_at(struct polylines *cracks, struct vec p, double gap)
{
    size_t found = 0, crack[2], end[2];
    for (size_t c = 0; c < cracks->count && found < 2; c++)
        for (size_t e = 0; e < 2; e++)
            if (distance(polyline_from_end(&cracks->items[c], e, 0), p) <= gap) {
                crack[found] = c;
                end[found++] = e;
                break;
            }
    if (found < 2)
        return;

    struct polyline *kept = &cracks->items[crack[0]];
    const struct polyline added = cracks->items[crack[1]];
    if (end[0] == 0)
        polyline_reverse(kept);
    for (size_t k = 1; k < added.count; k++)
        polyline_add(kept, polyline_from_end(&added, end[1], k));
    if (end[0] == 0)
        polyline_reverse(kept);

    free(added.points);
    cracks->count--;
    for (size_t c = crack[1]; c < cracks->count; c++)
        cracks->items[c] = cracks->items[c + 1];
}

/* Each of two cracks along one line would hide the other's tip, since an end on a crack is none. */
static void merge_overlaps(struct polylines *cracks, const struct body *body)
{
    struct remains remains = {.body = body, .edges = polylines_segments(cracks)};
    for (size_t c = 0, edge = 0; c < cracks->count; c++) {
        for (size_t k = 0; k + 1 < cracks->items[c].count; k++)
            add_uncovered(&remains, edge++);
        close_run(&remains.runs, &remains.run, body);
    }
    for (size_t k = 0; k < remains.cuts.count; k++)
        join_at(&remains.runs, remains.cuts.points[k], 2 * body->tolerance);

    if (remains.cuts.count) {
        polylines_free(cracks);
        *cracks = remains.runs;
    } else {
        polylines_free(&remains.runs);
    }
    segments_free(&remains.edges);
    free(remains.run.points);
    free(remains.cuts.points);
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
    merge_overlaps(cracks, body);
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
            const size_t mirror = mirror_of_end(line, body, end);
            struct vec ahead = unit(sub(p, polyline_from_end(line, end, 1)));
            if (mirror != NONE) { /* a short last edge has a direction with fewer digits */
                const struct vec tangent = segment_direction(body->mirrors[mirror]);
                ahead = scale(tangent, copysign(1, dot(ahead, tangent)));
            }
            APPEND(*tips, count, (struct tip){c, end, p, ahead, clearance, mirror != NONE});
        }
    return count;
}
