#include "lib/crack/skeleton.h"

#include "lib/base/memory.h"
#include "lib/base/sets.h"
#include "lib/base/sort.h"
#include "lib/geometry/grid.h"

struct visit {
    double distance;
    size_t previous, source;
};

struct cloud {
    struct polyline middles;
    struct grid grid;
    double link, band;
    struct visit *visits;
    struct hits near, queue;
};

/* Spreads distances from the queued marks until none shrinks. The clouds are thin, so a plain queue
 * visits each mark only a few times. Returns the last mark reached. */
static size_t spread(struct cloud *cloud)
{
    size_t farthest = NONE;
    for (size_t head = 0; head < cloud->queue.count; head++) {
        const size_t m = cloud->queue.items[head];
        grid_near(&cloud->grid, cloud->middles.points[m], cloud->link, &cloud->near);
        for (size_t k = 0; k < cloud->near.count; k++) {
            const size_t other = cloud->near.items[k];
            const double way = cloud->visits[m].distance +
                               distance(cloud->middles.points[m], cloud->middles.points[other]);
            if (way < cloud->visits[other].distance - 1e-3 * cloud->link) {
                cloud->visits[other] = (struct visit){way, m, cloud->visits[m].source};
                APPEND(cloud->queue.items, cloud->queue.count, other);
            }
        }
    }
    for (size_t k = 0; k < cloud->queue.count; k++)
        if (farthest == NONE ||
            cloud->visits[cloud->queue.items[k]].distance > cloud->visits[farthest].distance)
            farthest = cloud->queue.items[k];
    return farthest;
}

static void seed(struct cloud *cloud, struct vec p, double radius, size_t source)
{
    grid_near(&cloud->grid, p, radius, &cloud->near);
    for (size_t k = 0; k < cloud->near.count; k++) {
        const size_t m = cloud->near.items[k];
        if (distance(p, cloud->middles.points[m]) < cloud->visits[m].distance) {
            cloud->visits[m] = (struct visit){distance(p, cloud->middles.points[m]), NONE, source};
            APPEND(cloud->queue.items, cloud->queue.count, m);
        }
    }
}

/* Measures a cloud anew from one of its marks, forgetting the marks last queued. */
static size_t spread_from(struct cloud *cloud, size_t mark, size_t source)
{
    for (size_t k = 0; k < cloud->queue.count; k++)
        cloud->visits[cloud->queue.items[k]].distance = INFINITY;
    cloud->queue.count = 0;
    cloud->visits[mark] = (struct visit){0, NONE, source};
    APPEND(cloud->queue.items, cloud->queue.count, mark);
    return spread(cloud);
}

/* A cloud that touches no tip starts at that end of it which is nearer to an edge or a crack. */
static void add_orphans(struct cloud *cloud, const struct domain *domain, struct polyline *sources)
{
    for (size_t m = 0; m < cloud->middles.count; m++) {
        if (isfinite(cloud->visits[m].distance))
            continue;
        cloud->queue.count = 0;
        const size_t one = spread_from(cloud, m, sources->count),
                     other = spread_from(cloud, one, sources->count);
        const bool swap =
            segments_nearest(&domain->barriers, cloud->middles.points[other]).distance <
            segments_nearest(&domain->barriers, cloud->middles.points[one]).distance;
        if (swap)
            spread_from(cloud, other, sources->count);
        APPEND(sources->points, sources->count, cloud->middles.points[swap ? other : one]);
    }
}

/* Each mark's knot, numbered by rising distance. `order` lists the marks that way. */
static size_t *group(struct cloud *cloud, const struct ranked *order, size_t *knot_count)
{
    const size_t count = cloud->middles.count;
    size_t *rank = allocate(count, sizeof *rank), *sets = sets_new(count);
    for (size_t r = 0; r < count; r++)
        rank[order[r].item] = r;
    for (size_t m = 0; m < count; m++) {
        const struct visit *own = &cloud->visits[m];
        grid_near(&cloud->grid, cloud->middles.points[m], cloud->link, &cloud->near);
        for (size_t k = 0; k < cloud->near.count; k++) {
            const struct visit *other = &cloud->visits[cloud->near.items[k]];
            if (own->source == other->source &&
                floor(own->distance / cloud->band) == floor(other->distance / cloud->band))
                sets_join(sets, rank[m], rank[cloud->near.items[k]]);
        }
    }
    *knot_count = sets_number(sets, count);
    for (size_t m = 0; m < count; m++)
        rank[m] = sets[rank[m]];
    free(sets);
    return rank;
}

static void tie_knots(struct cloud *cloud, double spacing, struct skeleton *skeleton)
{
    const size_t count = cloud->middles.count;
    struct ranked *order = allocate(count, sizeof *order);
    for (size_t m = 0; m < count; m++)
        order[m] = (struct ranked){cloud->visits[m].distance, m};
    sort_ranked(order, count);
    size_t *knot_of = group(cloud, order, &skeleton->count);
    double(*members)[2] = allocate(skeleton->count, sizeof *members);
    skeleton->knots = allocate(skeleton->count, sizeof *skeleton->knots);
    for (size_t r = count; r-- > 0;) { /* farthest first */
        const size_t m = order[r].item, k = knot_of[m];
        const struct visit *visit = &cloud->visits[m];
        struct knot *knot = &skeleton->knots[k];
        knot->far = higher(knot->far, visit->distance);
        knot->near = visit->distance;
        knot->source = visit->source;
        knot->parent = visit->previous == NONE || knot_of[visit->previous] >= k
                           ? NONE
                           : knot_of[visit->previous];
        knot->centre = blend(knot->centre, cloud->middles.points[m], 1 / ++members[k][0]);
        if (visit->distance > knot->far - spacing)
            knot->rim = blend(knot->rim, cloud->middles.points[m], 1 / ++members[k][1]);
    }
    for (size_t k = skeleton->count; k-- > 0;) {
        struct knot *knot = &skeleton->knots[k];
        knot->depth = higher(knot->depth, knot->far);
        if (knot->parent != NONE)
            skeleton->knots[knot->parent].depth =
                higher(skeleton->knots[knot->parent].depth, knot->depth);
    }
    free(members);
    free(knot_of);
    free(order);
}

struct skeleton skeleton_build(const struct marks *marks, const struct domain *domain)
{
    struct skeleton skeleton = {0};
    struct cloud cloud = {.link = higher(2.05 * marks->spacing, marks->horizon / 2)};
    cloud.band = higher(1.01 * marks->horizon, 1.5 * cloud.link);
    for (size_t m = 0; m < marks->count; m++)
        if (mark_is_short(marks, &marks->items[m]))
            APPEND(cloud.middles.points, cloud.middles.count, mark_middle(&marks->items[m]));
    cloud.grid = grid_build(cloud.middles.points, cloud.middles.count, cloud.link);
    cloud.visits = allocate(cloud.middles.count, sizeof *cloud.visits);
    for (size_t m = 0; m < cloud.middles.count; m++)
        cloud.visits[m].distance = INFINITY;
    for (size_t t = 0; t < domain->tip_count; t++) {
        APPEND(skeleton.sources.points, skeleton.sources.count, domain->tips[t].point);
        seed(&cloud, domain->tips[t].point, marks->horizon, t);
    }
    spread(&cloud);
    add_orphans(&cloud, domain, &skeleton.sources);
    tie_knots(&cloud, marks->spacing, &skeleton);
    grid_free(&cloud.grid);
    free(cloud.middles.points);
    free(cloud.visits);
    free(cloud.near.items);
    free(cloud.queue.items);
    return skeleton;
}

void skeleton_free(struct skeleton *skeleton)
{
    free(skeleton->knots);
    free(skeleton->sources.points);
}
