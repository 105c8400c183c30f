/* From a skeleton to branches: a branch follows the deepest child of each knot. */
#include "lib/crack/skeleton.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/crack/growth.h"

#include <string.h>

/* In horizons: the shortest fork and the shortest new crack that count, and the gap to an edge
 * that a new crack bridges. PD resolves nothing finer. */
static const double LEAST_FORK = 3, LEAST_NEW = 1, BRIDGE = 1;

struct tracer {
    const struct marks *marks;
    const struct domain *domain;
    struct skeleton skeleton;
    struct growth growth;
    size_t *branch_of; /* each knot's, or NONE */
    size_t *heir;      /* each knot's deepest child, then each source's deepest root */
    size_t next_crack;
};

static size_t *heir_slot(const struct tracer *tracer, const struct knot *knot)
{
    return &tracer
                ->heir[knot->parent != NONE ? knot->parent : tracer->skeleton.count + knot->source];
}

static size_t open_branch(struct tracer *tracer, size_t crack, size_t end, size_t parent,
                          struct vec start)
{
    struct branch branch = {.crack = crack, .end = end, .parent = parent};
    polyline_add(&branch.path, start);
    APPEND(tracer->growth.branches, tracer->growth.count, branch);
    return tracer->growth.count - 1;
}

static size_t open_root(struct tracer *tracer, const struct knot *knot)
{
    const struct domain *domain = tracer->domain;
    const struct vec source = tracer->skeleton.sources.points[knot->source];
    if (knot->source < domain->tip_count)
        return open_branch(tracer, domain->tips[knot->source].crack, domain->tips[knot->source].end,
                           NONE, source);
    if (knot->depth < LEAST_NEW * tracer->marks->horizon)
        return NONE;
    const bool bridged =
        segments_nearest(&domain->barriers, source).distance < BRIDGE * tracer->marks->horizon;
    return open_branch(tracer, tracer->next_crack++, 1, NONE,
                       bridged ? segments_nearest(&domain->barriers, knot->centre).point : source);
}

static size_t branch_for(struct tracer *tracer, size_t k)
{
    const struct knot *knot = &tracer->skeleton.knots[k];
    const size_t heir = *heir_slot(tracer, knot);
    if (heir == k)
        return knot->parent == NONE ? open_root(tracer, knot) : tracer->branch_of[knot->parent];
    if (knot->depth - knot->near < LEAST_FORK * tracer->marks->horizon)
        return NONE;
    if (knot->parent == NONE)
        return open_branch(tracer, tracer->next_crack++, 1, NONE,
                           tracer->skeleton.sources.points[knot->source]);
    const size_t trunk = tracer->branch_of[knot->parent];
    return trunk >= tracer->growth.count
               ? NONE
               : open_branch(tracer, tracer->next_crack++, 1, tracer->growth.branches[trunk].crack,
                             tracer->skeleton.knots[knot->parent].centre);
}

/* Carries a branch from its last knot to its tip. */
static void close_branch(const struct marks *marks, const struct knot *knot, struct polyline *path)
{
    while (path->count > 1 &&
           distance(polyline_from_end(path, 1, 0), knot->rim) < 0.75 * marks->horizon)
        path->count--;
    const struct vec last = polyline_from_end(path, 1, 0);
    if (distance(last, knot->rim) > 0)
        polyline_add(path, along(knot->rim, unit(sub(knot->rim, last)),
                                 marks->reach_tip ? 0 : marks->spacing));
    polyline_simplify(path, marks->spacing / 2);
}

/* A new crack whose first knots lie astride an old one starts where it leaves that, or it would end
 * there. */
static void leave_barriers(const struct tracer *tracer, struct polyline *path)
{
    const struct vec start = path->points[0];
    size_t first = 0;

    for (size_t k = 0; k + 2 < path->count &&
                       distance(path->points[k], start) < LEAST_FORK * tracer->marks->horizon;
         k++) {
        const struct segment edge = polyline_edge(path, k);
        const double hit = segments_first_crossing(&tracer->domain->barriers, edge, 0);
        if (hit < 1 &&
            distance(segment_at(edge, hit), start) < LEAST_FORK * tracer->marks->horizon) {
            path->points[k] = segment_at(edge, hit);
            first = k;
        }
    }

    path->count -= first;
    memmove(path->points, path->points + first, path->count * sizeof *path->points);
}

struct growth growth_trace(const struct marks *marks, const struct domain *domain)
{
    struct tracer tracer = {marks, domain, skeleton_build(marks, domain), {0},
                            NULL,  NULL,   domain->cracks.count};
    const struct skeleton *skeleton = &tracer.skeleton;
    tracer.branch_of = allocate(skeleton->count, sizeof(size_t));
    tracer.heir = allocate(skeleton->count + skeleton->sources.count, sizeof(size_t));
    for (size_t k = 0; k < skeleton->count + skeleton->sources.count; k++)
        tracer.heir[k] = NONE;
    for (size_t k = 0; k < skeleton->count; k++) {
        size_t *heir = heir_slot(&tracer, &skeleton->knots[k]);
        if (*heir == NONE || skeleton->knots[k].depth > skeleton->knots[*heir].depth)
            *heir = k;
    }
    for (size_t k = 0; k < skeleton->count; k++) {
        tracer.branch_of[k] = branch_for(&tracer, k);
        if (tracer.branch_of[k] >= tracer.growth.count)
            continue;
        struct branch *branch = &tracer.growth.branches[tracer.branch_of[k]];
        struct polyline *path = &branch->path;
        polyline_add(path, skeleton->knots[k].centre);
        if (tracer.heir[k] != NONE)
            continue;
        if (branch->crack >= domain->cracks.count)
            leave_barriers(&tracer, path);
        close_branch(marks, &skeleton->knots[k], path);
    }
    sort_by_index(tracer.growth.branches, tracer.growth.count, sizeof(struct branch));
    skeleton_free(&tracer.skeleton);
    free(tracer.branch_of);
    free(tracer.heir);
    return tracer.growth;
}
