/* Where the nodes of contact lie. A run is a smooth line of faces or of a support, from a tip,
 * mouth, corner or junction to the next. Its nodes are spaced by the size of the cover's cells.
 *
 * A cell has degree + 1 functions along a line, and gets about half as many nodes. More would make
 * the tractions oscillate, and a node at each vertex of a finely drawn curve would lock it.
 *
 * Where faces slide round a corner, the wedge on one side digs into the other, and the pressure is
 * unbounded. A mean over an ordinary hat function would let the wedge sink in, by a depth that only
 * halves with every two levels of cells. So two more nodes crowd towards a corner, which makes its
 * own force nearly a point force, and its gap nearly the gap at that point. */
#include "lib/pum/contact/mortar.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* A run goes on through turns below this angle. */
static const double GENTLE = 12 * DEGREE;

/* The cells between a tip and the next node. K weighs the tractions there most, and over a shorter
 * length they follow the cover's own error: K_I of a closed tip then reaches 5% of K_II. */
static const double TIP_CELLS = 2;

/* The nodes beside a corner, as shares of the way from it to the first ordinary node. */
enum { BESIDE_CORNER = 2 };
static const double CORNER_SHARES[BESIDE_CORNER] = {0.12, 0.6};

/* A run gets no further node for less than this share of the distance between two. */
static const double SPARE = 0.01;

/* The stretches of a run, as spans that are not yet cut at the nodes. */
struct mortar_run {
    size_t count;
    struct mortar_span *spans;
    struct mortar_node model; /* what all of its nodes share */
};

double mortar_cell_size(const struct space *space, const struct mortar_span *span)
{
    const struct spot *spot = &span->sides[0];
    double size = 0;
    for (size_t k = 0; k < spot->count; k++)
        size = higher(size, cell_size(space->cover.leaves[space->pieces[spot->pieces[k]].patch]));
    return size;
}

static double nodes_per_length(const struct space *space, const struct mortar_span *span)
{
    double to_tip = HUGE_VAL;
    for (size_t k = 0; k < span->sides[0].count; k++) {
        const size_t tip = space->patches[space->pieces[span->sides[0].pieces[k]].patch].tip;
        if (tip != NONE)
            to_tip =
                lower(to_tip, segment_distance(span->where, space->scene.domain.tips[tip].point));
    }

    const double size = mortar_cell_size(space, span);
    const double spacing = 2 * size / (double)(space->degree + 1);
    return 1 / (to_tip < TIP_CELLS * size ? TIP_CELLS * size : spacing);
}

/* The nodes' distances along the run, of which the first and the last are its ends. */
static size_t space_nodes(const struct space *space, const struct mortar_run *run, double **arcs)
{
    double total = 0;
    for (size_t k = 0; k < run->count; k++)
        total += segment_length(run->spans[k].where) * nodes_per_length(space, &run->spans[k]);
    const size_t intervals = (size_t)higher(ceil(total - SPARE), 1);
    *arcs = allocate(intervals + 1, sizeof **arcs);

    double arc = 0, passed = 0; /* intervals so far */
    size_t next = 1;
    for (size_t k = 0; k < run->count; k++) {
        const double length = segment_length(run->spans[k].where);
        const double density = nodes_per_length(space, &run->spans[k]) * (double)intervals / total;
        for (; next < intervals && (double)next <= passed + density * length; next++)
            (*arcs)[next] = arc + ((double)next - passed) / density;
        arc += length;
        passed += density * length;
    }
    (*arcs)[intervals] = arc;
    return intervals + 1;
}

/* Adds the part of a stretch, which starts at `start`, that lies between two nodes at `arcs`. */
static void add_span(struct mortar *mortar, struct mortar_span span, double start, size_t node,
                     const double arcs[2])
{
    const struct segment whole = span.where;
    const double length = segment_length(whole);
    const double from = higher(start, arcs[0]), to = lower(start + length, arcs[1]);
    if (to - from <= SPACE_NUDGE)
        return;

    span.where = (struct segment){segment_at(whole, (from - start) / length),
                                  segment_at(whole, (to - start) / length)};
    span.node = node;
    span.hat[0] = (from - arcs[0]) / (arcs[1] - arcs[0]);
    span.hat[1] = (to - arcs[0]) / (arcs[1] - arcs[0]);

    struct mortar_node *ends = &mortar->nodes[node];
    if (ends[0].span == NONE) {
        ends[0].span = mortar->span_count;
        ends[0].point = span.where.a;
    }
    ends[1].span = mortar->span_count;
    ends[1].point = span.where.b;

    const double second = (span.hat[0] + span.hat[1]) / 2;
    ends[0].length += (1 - second) * (to - from);
    ends[1].length += second * (to - from);
    APPEND(mortar->spans, mortar->span_count, span);
}

/* How many barriers pass through a point or end there, and how many of those are cracks. */
struct meeting {
    size_t all, cracks;
};

static struct meeting barriers_at(const struct domain *domain, struct vec p)
{
    struct hits hits = {0};
    struct meeting meeting = {0};
    segments_near(&domain->barriers, box_around(p, SPACE_NUDGE), &hits);
    for (size_t h = 0; h < hits.count; h++) {
        if (segment_distance(domain->barriers.items[hits.items[h]], p) > SPACE_NUDGE)
            continue;
        meeting.all++;
        meeting.cracks += domain->crack_of[hits.items[h]] != NONE;
    }
    free(hits.items);
    return meeting;
}

/* Inserts nodes into the first or the last interval of a run, and returns the new count. */
static size_t crowd_towards(size_t end, double **arcs, size_t count)
{
    const double corner = (*arcs)[end ? count - 1 : 0], next = (*arcs)[end ? count - 2 : 1];
    *arcs = reallocate(*arcs, count + BESIDE_CORNER, sizeof **arcs);
    for (size_t k = 0; k < BESIDE_CORNER; k++)
        (*arcs)[count + k] = corner + CORNER_SHARES[k] * (next - corner);
    return sort_distinct(*arcs, count + BESIDE_CORNER, 0);
}

/* Gives the run its nodes, and empties it. */
static void finish_run(struct mortar *mortar, const struct space *space, struct mortar_run *run)
{
    if (!run->count)
        return;
    const struct vec ends[2] = {run->spans[0].where.a, run->spans[run->count - 1].where.b};
    double *arcs, start = 0;
    size_t count = space_nodes(space, run, &arcs);
    bool at_corner[2];
    for (size_t end = 0; end < 2; end++) {
        at_corner[end] =
            run->model.crack != NONE && barriers_at(&space->scene.domain, ends[end]).cracks > 1;
        if (at_corner[end])
            count = crowd_towards(end, &arcs, count);
    }

    const size_t first = mortar->node_count, last = first + count - 1;
    for (size_t n = first; n <= last; n++) {
        struct mortar_node node = run->model;
        if (at_corner[0] && n - first <= BESIDE_CORNER)
            node.corner = first;
        if (at_corner[1] && last - n <= BESIDE_CORNER)
            node.corner = last;
        APPEND(mortar->nodes, mortar->node_count, node);
    }

    for (size_t k = 0; k < run->count; k++) {
        for (size_t n = 0; n + 1 < count; n++)
            add_span(mortar, run->spans[k], start, first + n, arcs + n);
        start += segment_length(run->spans[k].where);
    }
    free(arcs);
    free(run->spans);
    *run = (struct mortar_run){0};
}

static bool continues(const struct domain *domain, const struct mortar_run *run,
                      struct segment line, const struct mortar_node *model)
{
    if (!run->count || run->model.crack != model->crack || run->model.load != model->load)
        return false;
    const struct segment last = run->spans[run->count - 1].where;
    return distance(last.b, line.a) <= SPACE_NUDGE &&
           fabs(angle_from(segment_direction(last), segment_direction(line))) < GENTLE &&
           barriers_at(domain, line.a).all <= 2;
}

/* The model's push is the line's normal. */
static void add_line(struct mortar *mortar, const struct space *space, struct mortar_run *run,
                     struct segment line, struct mortar_node model, bool has_right_face)
{
    if (!continues(&space->scene.domain, run, line, &model))
        finish_run(mortar, space, run);
    run->model = model;

    struct stretch *stretches;
    for (size_t s = 0, count = stretches_build(space, line, &stretches); s < count; s++) {
        struct mortar_span span = {stretches[s].where, model.push, {stretches[s].spot}, 0, {0}};
        if (has_right_face)
            span.sides[1] =
                space_spot(space, along(segment_at(span.where, 0.5), span.normal, -SPACE_NUDGE));
        if (span.sides[0].count)
            APPEND(run->spans, run->count, span);
    }
    free(stretches);
}

void mortar_place_nodes(struct mortar *mortar, const struct space *space, bool faces)
{
    const struct scene *scene = &space->scene;
    const struct domain *domain = &scene->domain;
    struct mortar_run run = {0};
    for (size_t b = 0; faces && b < domain->barriers.count; b++) {
        const struct segment line = domain->barriers.items[b];
        const bool on_mirror = b < domain->edge_count;
        const struct mortar_node model = {.crack = domain->crack_of[b],
                                          .load = NONE,
                                          .span = NONE,
                                          .corner = NONE,
                                          .push = left_of(segment_direction(line)),
                                          .friction = on_mirror ? 0 : scene->problem->friction};
        if (model.crack != NONE)
            add_line(mortar, space, &run, line, model, !on_mirror);
    }

    for (size_t s = 0; s < scene->oneway.support_count; s++) {
        const struct support *support = &scene->oneway.supports[s];
        struct mortar_node model = {.crack = NONE,
                                    .load = support->load,
                                    .span = NONE,
                                    .corner = NONE,
                                    .push = support->axis};
        model.targets[support->group] = dot(support->value, support->axis);
        add_line(mortar, space, &run, support->where, model, false);
    }
    finish_run(mortar, space, &run);
}
