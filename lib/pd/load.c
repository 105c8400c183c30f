/* Tractions, body forces and supports on nodes.
 *
 * With correction, a traction goes to the nodes in proportion to the pull of the bonds that the
 * edge took from them, plus the couple that puts its line of action back on the edge; a support
 * holds the outermost nodes. Without, both take the whole layer within a horizon, as in the paper.
 */
#include "lib/pd/pd.h"

#include "lib/base/sort.h"

struct loader {
    struct pd *pd;
    bool corrected;
    struct vec *forces; /* per slot and thickness */
    struct hits hits;
};

/* A point of a span, a hair inside the material and short of the span's ends. */
static struct vec inside_span(struct segment span, double t, double spacing)
{
    const double margin = lower(1e-3 * spacing / segment_length(span), 0.5);
    return along(segment_at(span, clamp(t, margin, 1 - margin)), left_of(segment_direction(span)),
                 1e-5 * spacing);
}

static bool in_sight(const struct pd *pd, struct vec from, size_t slot)
{
    const struct domain *domain = &pd->scene->domain;
    return segments_first_crossing(
               &domain->barriers,
               (struct segment){from,
                                node_anchor(&domain->body, pd->law.spacing, pd_point(pd, slot))},
               0) > 1;
}

/* The normal pull of the bonds that reach past an edge at this depth, in horizons. */
static double missing_pull(double depth)
{
    enum { STEPS = 16 };
    double sum = 0;
    for (size_t k = 0; depth < 1 && k < STEPS; k++) {
        const double c = cos(PI / 2 * ((double)k + 0.5) / STEPS);
        sum += c * c * c * higher(1 - square(higher(depth, 0) / c), 0);
    }
    return sum;
}

/* Spreads the force at one point of a span over the nodes beneath it. */
static void spread(struct loader *loader, struct segment span, double t, struct vec force)
{
    const struct pd *pd = loader->pd;
    const double spacing = pd->law.spacing, horizon = pd->law.horizon,
                 width = pd->points ? 1.5 * spacing : spacing;
    const struct vec p = segment_at(span, t), tangent = segment_direction(span);
    pd_near(pd, p, horizon + width, &loader->hits);
    double *weights = allocate(loader->hits.count, sizeof *weights), total = 0, polar = 0;
    struct vec centre = {0, 0};
    for (size_t h = 0; h < loader->hits.count; h++) {
        const size_t slot = loader->hits.items[h];
        const struct vec at = to_frame(sub(pd_point(pd, slot), p), tangent);
        if (fabs(at.x) >= width || at.y < -spacing || at.y > horizon * (1 + 1e-9) ||
            !in_sight(pd, inside_span(span, t, spacing), slot))
            continue;
        weights[h] = (double)pd->share[slot] * (1 - fabs(at.x) / width) *
                     (loader->corrected ? missing_pull(at.y / horizon) : 1);
        total += weights[h];
        centre = along(centre, sub(pd_point(pd, slot), p), weights[h]);
        polar += weights[h] * dot(at, at);
    }
    centre = scale(centre, total > 0 ? 1 / total : 0);
    polar -= total * dot(centre, centre);
    const double turn = loader->corrected && polar > 0.01 * total * square(spacing)
                            ? -cross(centre, force) / polar
                            : 0;
    for (size_t h = 0; total > 0 && h < loader->hits.count; h++) {
        const size_t slot = loader->hits.items[h];
        const struct motion share = {add(p, centre), scale(force, 1 / total), turn};
        loader->forces[slot] =
            along(loader->forces[slot], motion_at(share, pd_point(pd, slot)), weights[h]);
    }
    free(weights);
}

static void apply_traction(struct loader *loader, const struct traction *traction)
{
    const double length = segment_length(traction->where);
    const size_t count = (size_t)ceil(2 * length / loader->pd->law.spacing - 1e-6) +
                         (length < 1e-6 * loader->pd->law.spacing);
    for (size_t k = 0; k < count; k++)
        spread(loader, traction->where, ((double)k + 0.5) / (double)count,
               scale(traction->value, length / (double)count));
}

/* How much of a node's cell is in a box, along one axis; an end of the box beyond the body's own
 * cuts nothing off. */
static double overlap(const struct loader *loader, struct box box, struct vec p, size_t axis)
{
    const struct body *body = &loader->pd->scene->domain.body;
    const double spacing = loader->pd->law.spacing, x = component(p, axis);
    const double low = component(box.low, axis), high = component(box.high, axis);
    if (!loader->corrected)
        return x >= low - 1e-6 * spacing && x <= high + 1e-6 * spacing;
    const double from = higher(x - spacing / 2, component(body->box.low, axis)),
                 to = lower(x + spacing / 2, component(body->box.high, axis));
    return to > from ? higher(lower(to, high) - higher(from, low), 0) / (to - from) : 0;
}

static void apply_body_force(struct loader *loader, const struct body_force *force)
{
    const struct pd *pd = loader->pd;
    for (size_t slot = 0; slot < pd->slots; slot++) {
        if (!(pd->share[slot] > 0))
            continue;
        const struct vec p = pd_point(pd, slot);
        const double area = (double)pd->share[slot] * square(pd->law.spacing) *
                            overlap(loader, force->where, p, 0) *
                            overlap(loader, force->where, p, 1);
        loader->forces[slot] = along(loader->forces[slot], force->value, area);
    }
}

/* `held` has a bit per component of each slot. */
static void apply_support(struct loader *loader, const struct support *support, unsigned char *held)
{
    struct pd *pd = loader->pd;
    const struct segment span = support->where;
    const double spacing = pd->law.spacing, length = segment_length(span);
    const double depth =
        loader->corrected ? (pd->points ? 1.2 : 1 - 1e-3) * spacing : pd->law.horizon * (1 + 1e-9);
    const double overhang =
        !loader->corrected ? depth : higher(1e-3 * spacing, (1.5 * spacing - length) / 2);
    for (size_t k = 0, count = (size_t)ceil(length / spacing); k <= count; k++) {
        pd_near(pd, segment_at(span, (double)k / (double)count), depth + 2 * spacing,
                &loader->hits);
        for (size_t h = 0; h < loader->hits.count; h++) {
            const size_t slot = loader->hits.items[h];
            const struct vec at =
                to_frame(sub(pd_point(pd, slot), span.a), segment_direction(span));
            if (fabs(at.x - length / 2) > length / 2 + overhang ||
                (loader->corrected ? fabs(at.y) : segment_distance(span, pd_point(pd, slot))) >
                    depth ||
                !in_sight(pd, inside_span(span, at.x / length, spacing), slot))
                continue;
            for (size_t axis = 0; axis < 2; axis++)
                if (support->holds[axis] && !pd->collar[slot] && !(held[slot] >> axis & 1)) {
                    held[slot] |= (unsigned char)(1U << axis);
                    APPEND(pd->holds, pd->hold_count,
                           (struct hold){slot, axis, component(support->value, axis), false, 0});
                }
        }
    }
}

static void index_rows(struct pd *pd)
{
    const size_t rows = pd->slots / pd->stride;
    pd->first_load = allocate(rows + 1, sizeof(size_t));
    pd->first_hold = allocate(rows + 1, sizeof(size_t));
    for (size_t row = 1, l = 0, h = 0; row <= rows; row++) {
        while (l < pd->load_count && pd->loads[l].slot < row * pd->stride)
            l++;
        while (h < pd->hold_count && pd->holds[h].slot < row * pd->stride)
            h++;
        pd->first_load[row] = l;
        pd->first_hold[row] = h;
    }
}

void pd_load(struct pd *pd)
{
    const struct actions *loads = &pd->scene->loads;
    struct loader loader = {
        pd, pd->scene->problem->pd.correction, allocate(pd->slots, sizeof(struct vec)), {0}};
    unsigned char *held = allocate(pd->slots, 1);
    for (size_t t = 0; t < loads->traction_count; t++)
        apply_traction(&loader, &loads->tractions[t]);
    for (size_t b = 0; b < loads->body_force_count; b++)
        apply_body_force(&loader, &loads->body_forces[b]);
    for (size_t s = 0; s < loads->support_count; s++)
        apply_support(&loader, &loads->supports[s], held);
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (!same_point(loader.forces[slot], vec(0, 0)))
            APPEND(pd->loads, pd->load_count,
                   (struct node_load){slot,
                                      scale(loader.forces[slot],
                                            1 / ((double)pd->share[slot] * square(pd->law.spacing) *
                                                 pd->law.force_unit)),
                                      {0, 0}});
    sort_by_index(pd->holds, pd->hold_count, sizeof *pd->holds);
    index_rows(pd);
    free(held);
    free(loader.forces);
    free(loader.hits.items);
}
