#include "lib/crack/growth.h"

#include "lib/base/memory.h"
#include "lib/crack/obstacle.h"

/* A tip is carried on to an obstacle that lies within this angle of straight ahead. */
static const double AHEAD = 75 * DEGREE;

/* Edges and cracks, less the last edge of the one that is growing at its last vertex. */
static struct segments obstacles_for(const struct polylines *cracks, const struct body *body,
                                     size_t crack)
{
    struct segments set = {0};
    for (size_t e = 0; e < body->edges.count; e++)
        APPEND(set.items, set.count, body->edges.items[e]);
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t k = 0; k + 1 + (c == crack) < cracks->items[c].count; k++)
            APPEND(set.items, set.count, polyline_edge(&cracks->items[c], k));
    segments_index(&set);
    return set;
}

/* Adds an edge to a crack; false if an obstacle ended it. */
static bool advance(struct polylines *cracks, const struct body *body, size_t crack, struct vec to)
{
    struct polyline *line = &cracks->items[crack];
    const struct segment step = {polyline_from_end(line, 1, 0), to};
    if (segment_length(step) <= body->tolerance / 100)
        return true;
    const double hit = obstacle_ahead(cracks, body, step);
    polyline_add(line, hit < 1 ? segment_at(step, hit) : to);
    return hit > 1;
}

/* PD cannot resolve a ligament that one node's bonds span. */
static void bridge(struct polylines *cracks, const struct body *body, size_t crack, double reach)
{
    struct polyline *line = &cracks->items[crack];
    const struct vec tip = polyline_from_end(line, 1, 0),
                     ahead = unit(sub(tip, polyline_from_end(line, 1, 1)));
    const struct segment onward = {tip, along(tip, ahead, 2 * reach)};
    struct segments obstacles = obstacles_for(cracks, body, crack);
    const struct nearest nearest = segments_nearest(&obstacles, tip);
    const double hit = segments_first_crossing(&obstacles, onward, 0);
    segments_free(&obstacles);
    if (nearest.distance <= body->tolerance)
        return;
    if (hit <= 1)
        polyline_add(line, segment_at(onward, hit));
    else if (nearest.distance < reach && fabs(angle_from(ahead, sub(nearest.point, tip))) < AHEAD)
        polyline_add(line, nearest.point);
}

/* A fork's root was a knot of its parent, which simplifying has since moved a little. */
static struct vec root_of(const struct polylines *cracks, const struct branch *branch,
                          size_t parent, double reach)
{
    double arc;
    const struct vec root = branch->path.points[0];
    if (parent >= cracks->count ||
        polyline_distance(&cracks->items[parent], root, &arc) > 2 * reach)
        return root;
    return polyline_at(&cracks->items[parent], arc);
}

static bool join_branch(struct polylines *cracks, const struct branch *branch,
                        const struct body *body, double reach, struct error *err)
{
    if (branch->crack == cracks->count) {
        struct polyline line = {0};
        polyline_add(&line, root_of(cracks, branch, branch->parent, reach));
        polylines_add(cracks, line);
    } else if (branch->crack > cracks->count ||
               distance(polyline_from_end(&cracks->items[branch->crack], branch->end, 0),
                        branch->path.points[0]) > body->tolerance) {
        return FAIL(err,
                    "the growth of crack %zu does not start at its end %zu; number new cracks on "
                    "from the last one",
                    branch->crack, branch->end);
    }
    struct polyline *line = &cracks->items[branch->crack];
    const size_t before = line->count;
    bool free_tip = true;
    if (!branch->end)
        polyline_reverse(line);
    for (size_t k = 1; free_tip && k < branch->path.count; k++)
        free_tip = advance(cracks, body, branch->crack, branch->path.points[k]);
    if (free_tip && line->count > before && reach > 0)
        bridge(cracks, body, branch->crack, reach);
    if (!branch->end)
        polyline_reverse(line);
    return true;
}

void growth_bridge(struct growth *growth, const struct polylines *cracks, const struct body *body,
                   double reach)
{
    struct polylines joined = polylines_copy(cracks);
    struct error unjoined;

    for (struct branch *branch = growth->branches; branch != growth->branches + growth->count;
         branch++) {
        branch->path.points[0] =
            root_of(&joined, branch, branch->crack == joined.count ? branch->parent : NONE, reach);
        if (!join_branch(&joined, branch, body, reach, &unjoined))
            break;

        /* It may also have met an obstacle on its way. */
        const struct vec end = polyline_from_end(&joined.items[branch->crack], branch->end, 0);
        double arc;
        if (polyline_distance(&branch->path, end, &arc) <= body->tolerance)
            polyline_truncate(&branch->path, arc);
        else
            polyline_add(&branch->path, end);
    }
    polylines_free(&joined);
}

bool growth_join(struct polylines *cracks, const struct growth *growth, const struct body *body,
                 double reach, struct error *err)
{
    const size_t old = cracks->count;
    for (size_t b = 0; b < growth->count; b++)
        if (!join_branch(cracks, &growth->branches[b], body, reach, err))
            return false;
    for (size_t lost;
         (lost = cracks_fit(cracks, body)) != NONE;) { /* a new crack may have run along an edge */
        if (lost < old)
            return FAIL(err, "crack %zu lies outside the body", lost);
        free(cracks->items[lost].points);
        cracks->count--;
        for (size_t c = lost; c < cracks->count; c++)
            cracks->items[c] = cracks->items[c + 1];
    }
    return true;
}
