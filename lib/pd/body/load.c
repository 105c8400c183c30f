/* The scene's tractions and body forces on the nodes. Pressure acts on the faces of the scene's
 * cracks, not on those that PD opens itself. */
#include "lib/pd/body/spread.h"
#include "lib/pd/body/ties.h"

/* `forces` are per slot and thickness. */
static void apply_traction(struct spreader *shares, const struct traction *traction,
                           struct vec *forces)
{
    const struct pd *pd = shares->pd;
    const size_t count = spread_station_count(pd, traction->where, 2);
    const double width = spread_width(pd, &pd->scene->problem->loads[traction->load]);
    const struct vec force =
        scale(traction->value, segment_length(traction->where) / (double)count);
    for (size_t k = 0; k < count; k++)
        spread_force(shares, traction->where, ((double)k + 0.5) / (double)count, width, force);

    for (size_t k = 0; k < shares->count; k++)
        forces[shares->items[k].slot] = add(forces[shares->items[k].slot], shares->items[k].force);
    shares->count = 0;
}

/* How much of a node's cell is in a box, along one axis; an end of the box beyond the body's own
 * cuts nothing off. */
static double overlap(const struct pd *pd, struct box box, struct vec p, size_t axis)
{
    const struct body *body = &pd->scene->domain.body;
    const double spacing = pd->law.spacing, x = component(p, axis);
    const double low = component(box.low, axis), high = component(box.high, axis);
    if (!pd->scene->problem->pd.correction)
        return x >= low - 1e-6 * spacing && x <= high + 1e-6 * spacing;
    const double from = higher(x - spacing / 2, component(body->box.low, axis)),
                 to = lower(x + spacing / 2, component(body->box.high, axis));
    return to > from ? higher(lower(to, high) - higher(from, low), 0) / (to - from) : 0;
}

static void apply_body_force(const struct pd *pd, const struct body_force *force,
                             struct vec *forces)
{
    for (size_t slot = 0; slot < pd->slots; slot++) {
        if (!(pd->share[slot] > 0))
            continue;
        const struct vec p = pd_point(pd, slot);
        const double area = (double)pd->share[slot] * square(pd->law.spacing) *
                            overlap(pd, force->where, p, 0) * overlap(pd, force->where, p, 1);
        forces[slot] = along(forces[slot], force->value, area);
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

/* An entry for each node that has a load or a tie. */
static void list_loads(struct pd *pd, struct vec *const forces[GROUP_COUNT])
{
    bool *tied = allocate(pd->slots, sizeof *tied);
    for (size_t t = 0; t < pd->term_count; t++)
        tied[pd->terms[t].slot] = true;

    for (size_t slot = 0; slot < pd->slots; slot++) {
        const struct vec scaled = forces[GROUP_SCALED][slot],
                         constant = forces[GROUP_CONSTANT][slot];
        if (!tied[slot] && same_point(scaled, vec(0, 0)) && same_point(constant, vec(0, 0)))
            continue;
        const double density = pd_load_density(pd, slot);
        APPEND(pd->loads, pd->load_count,
               (struct node_load){.slot = slot,
                                  .force = scale(scaled, density),
                                  .constant = scale(constant, density)});
    }
    free(tied);
}

bool pd_load(struct pd *pd, struct error *err)
{
    const struct actions *actions = &pd->scene->loads;
    if (!pd_tie_supports(pd, err))
        return false;

    struct vec *const forces[GROUP_COUNT] = {allocate(pd->slots, sizeof(struct vec)),
                                             allocate(pd->slots, sizeof(struct vec))};
    struct spreader shares = {.pd = pd};
    for (size_t t = 0; t < actions->traction_count; t++)
        apply_traction(&shares, &actions->tractions[t], forces[actions->tractions[t].group]);
    for (size_t b = 0; b < actions->body_force_count; b++)
        apply_body_force(pd, &actions->body_forces[b], forces[actions->body_forces[b].group]);
    spreader_free(&shares);

    list_loads(pd, forces);
    index_rows(pd);
    pd_finish_ties(pd);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        free(forces[g]);
    return true;
}
