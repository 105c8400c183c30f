/* The outline winds once round the material, and each hole takes one turn away. So the edges are
 * split where they meet, those with a winding number of 1 on their left are kept, and these are
 * chained into rings. Edges that lie flush on each other need no care of their own. */
#include "lib/geometry/carve.h"

#include "lib/base/memory.h"
#include "lib/geometry/split.h"

/* The winding number is taken this share of the gap beside an edge. */
static const double BESIDE = 1e-3;

struct carving {
    struct segments edges;
    size_t *ring_of; /* each edge */
    bool *open;      /* it borders the material, and is in no ring yet */
    struct hits hits;
};

static void split_rings(struct carving *c, const struct polylines *rings, double gap)
{
    struct segments whole = {0};
    for (size_t r = 0; r < rings->count; r++)
        for (size_t k = 0; k < rings->items[r].count; k++)
            APPEND(whole.items, whole.count, polyline_edge(&rings->items[r], k));
    segments_index(&whole);
    segments_weld(&whole, gap);

    size_t labelled = 0;
    for (size_t r = 0, edge = 0; r < rings->count; r++) {
        for (size_t k = 0; k < rings->items[r].count; k++)
            segments_split(&c->edges, &whole, edge++, gap);
        while (labelled < c->edges.count)
            APPEND(c->ring_of, labelled, r);
    }
    segments_index(&c->edges);
    segments_free(&whole);
}

static int winding_number(struct carving *c, struct vec p)
{
    int turns = 0;
    segments_near(&c->edges, (struct box){p, {INFINITY, p.y}}, &c->hits);
    for (size_t h = 0; h < c->hits.count; h++) {
        const struct segment s = c->edges.items[c->hits.items[h]];
        const bool rises = s.b.y > s.a.y, on_left = cross(sub(s.b, s.a), sub(p, s.a)) > 0;
        if ((s.a.y > p.y) != (s.b.y > p.y) && on_left == rises)
            turns += rises ? 1 : -1;
    }
    return turns;
}

/* Returns the first hole that borders no material, or NONE. */
static size_t find_borders(struct carving *c, size_t ring_count, double gap)
{
    bool *borders = allocate(ring_count, sizeof *borders);
    c->open = allocate(c->edges.count, sizeof *c->open);
    for (size_t e = 0; e < c->edges.count; e++) {
        const struct segment s = c->edges.items[e];
        const struct vec beside =
            along(segment_at(s, 0.5), left_of(segment_direction(s)), BESIDE * gap);
        c->open[e] = winding_number(c, beside) == 1;
        borders[c->ring_of[e]] |= c->open[e];
    }

    size_t idle = NONE;
    for (size_t r = ring_count - 1; r > 0; r--)
        idle = borders[r] ? idle : r;
    free(borders);
    return idle;
}

/* Takes the open edge that starts at p, with any twin of it. Returns how many ways there were, and
 * raises `last_ring` to the rings that they came from. */
static size_t take_step(struct carving *c, struct vec p, struct vec *next, size_t *last_ring)
{
    size_t ways = 0;
    segments_near(&c->edges, (struct box){p, p}, &c->hits);
    for (size_t h = 0; h < c->hits.count; h++) {
        const size_t e = c->hits.items[h];
        if (!c->open[e] || !same_point(c->edges.items[e].a, p))
            continue;
        ways += !ways || !same_point(c->edges.items[e].b, *next);
        *next = c->edges.items[e].b;
        *last_ring = most(*last_ring, c->ring_of[e]);
        c->open[e] = false;
    }
    return ways;
}

static bool chain(struct carving *c, struct vec start, struct polyline *ring, size_t *culprit,
                  struct error *err)
{
    struct vec p = start, next = start;
    *culprit = 0;
    do {
        polyline_add(ring, p);
        if (take_step(c, p, &next, culprit) != 1)
            return FAIL(err,
                        "the hole only touches the outline or another hole, at (%g, %g); move it "
                        "so that it cuts through or stays clear",
                        p.x, p.y);
        p = next;
    } while (!same_point(p, start));
    return true;
}

/* The outline comes first. */
static bool chain_all(struct carving *c, struct polylines *carved, size_t *culprit,
                      struct error *err)
{
    polylines_add(carved, (struct polyline){0});
    for (size_t e = 0; e < c->edges.count; e++) {
        if (!c->open[e])
            continue;
        struct polyline ring = {0};
        const bool closed = chain(c, c->edges.items[e].a, &ring, culprit, err);
        const bool is_outline = closed && polyline_area(&ring) > 0;
        if (is_outline && !carved->items[0].count) {
            carved->items[0] = ring;
            continue;
        }
        polylines_add(carved, ring);
        if (!closed)
            return false;
        if (is_outline)
            return FAIL(err,
                        "the hole cuts the body into separate pieces; one has a corner at (%g, %g)",
                        ring.points[0].x, ring.points[0].y);
    }
    return true;
}

bool rings_carve(const struct polylines *rings, double gap, struct polylines *carved,
                 size_t *culprit, struct error *err)
{
    struct carving c = {0};
    split_rings(&c, rings, gap);
    *culprit = find_borders(&c, rings->count, gap);
    const bool ok = *culprit == NONE
                        ? chain_all(&c, carved, culprit, err)
                        : FAIL(err, "the hole lies outside the body, or covers all of it");

    segments_free(&c.edges);
    free(c.ring_of);
    free(c.open);
    free(c.hits.items);
    return ok;
}
