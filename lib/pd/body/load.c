/* The scene's tractions and body forces on the nodes. Pressure acts on the faces of the scene's
 * cracks, not on those that PD opens itself. */
#include "lib/pd/body/build.h"

#include "lib/pd/body/spread.h"
#include "lib/pd/body/ties.h"

/* `forces` are per slot and thickness. */
static void apply_traction(struct spreader *shares, const struct traction *traction,
                           struct vec *forces)
{
    const struct pd_body *body = shares->body;
    struct segment span = traction->where;
    if (!pd_takes_span(body, &span))
        return;

    const size_t count = spread_station_count(body, span, 2);
    const double width = spread_width(body, &body->scene->problem->loads[traction->load]);
    const struct vec force = scale(traction->value, segment_length(span) / (double)count);
    for (size_t k = 0; k < count; k++)
        spread_force(shares, span, ((double)k + 0.5) / (double)count, width, force);

    for (size_t k = 0; k < shares->count; k++)
        forces[shares->items[k].slot] = add(forces[shares->items[k].slot], shares->items[k].force);
    shares->count = 0;
}

/* How much of a node's cell is in a box, along one axis; an end of the box beyond the body's own
 * cuts nothing off. */
static double overlap(const struct pd_body *body, struct box box, struct vec p, size_t axis)
{
    const struct body *outline = &body->scene->domain.body;
    const double spacing = body->law.spacing, x = component(p, axis);
    const double low = component(box.low, axis), high = component(box.high, axis);
    if (!body->scene->problem->pd.correction)
        return x >= low - 1e-6 * spacing && x <= high + 1e-6 * spacing;
    const double from = higher(x - spacing / 2, component(outline->box.low, axis)),
                 to = lower(x + spacing / 2, component(outline->box.high, axis));
    return to > from ? higher(lower(to, high) - higher(from, low), 0) / (to - from) : 0;
}

/* Per thickness. */
static struct vec body_force_on(const struct pd_body *body, size_t slot, enum load_group group)
{
    const struct actions *actions = &body->scene->loads;
    struct vec sum = {0, 0};
    if (!actions->body_force_count || !(body->share[slot] > 0) ||
        !pd_takes_point(body, pd_point(body, slot)))
        return sum;

    const struct vec p = pd_point(body, slot);
    for (const struct body_force *force = actions->body_forces;
         force != actions->body_forces + actions->body_force_count; force++)
        if (force->group == group)
            sum = along(sum, force->value,
                        (double)body->share[slot] * square(body->law.spacing) *
                            overlap(body, force->where, p, 0) * overlap(body, force->where, p, 1));
    return sum;
}

void pd_lift_body_forces(const struct pd_body *body, struct node_load *load)
{
    const double density = pd_load_density(body, load->slot);
    load->force = along(load->force, body_force_on(body, load->slot, GROUP_SCALED), -density);
    load->constant =
        along(load->constant, body_force_on(body, load->slot, GROUP_CONSTANT), -density);
    load->is_weightless = true;
}

static void index_rows(struct pd_body *body)
{
    const size_t rows = body->slots / body->stride;
    body->first_load = allocate(rows + 1, sizeof(size_t));
    body->first_hold = allocate(rows + 1, sizeof(size_t));
    for (size_t row = 1, l = 0, h = 0; row <= rows; row++) {
        while (l < body->load_count && body->loads[l].slot < row * body->stride)
            l++;
        while (h < body->hold_count && body->holds[h].slot < row * body->stride)
            h++;
        body->first_load[row] = l;
        body->first_hold[row] = h;
    }
}

/* An entry for each node that has a load or a tie. */
static void list_loads(struct pd_body *body, struct vec *const forces[GROUP_COUNT])
{
    bool *tied = allocate(body->slots, sizeof *tied);
    for (size_t t = 0; t < body->term_count; t++)
        tied[body->terms[t].slot] = true;

    for (size_t slot = 0; slot < body->slots; slot++) {
        const struct vec scaled = forces[GROUP_SCALED][slot],
                         constant = forces[GROUP_CONSTANT][slot];
        if (!tied[slot] && same_point(scaled, vec(0, 0)) && same_point(constant, vec(0, 0)))
            continue;
        const double density = pd_load_density(body, slot);
        APPEND(body->loads, body->load_count,
               (struct node_load){.slot = slot,
                                  .force = scale(scaled, density),
                                  .constant = scale(constant, density)});
    }
    free(tied);
}

bool pd_load(struct pd_body *body, struct error *err)
{
    const struct actions *actions = &body->scene->loads;
    if (!pd_tie_supports(body, err))
        return false;

    struct vec *const forces[GROUP_COUNT] = {allocate(body->slots, sizeof(struct vec)),
                                             allocate(body->slots, sizeof(struct vec))};
    struct spreader shares = {.body = body};
    for (size_t t = 0; t < actions->traction_count; t++)
        apply_traction(&shares, &actions->tractions[t], forces[actions->tractions[t].group]);
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        for (size_t slot = 0; actions->body_force_count && slot < body->slots; slot++)
            forces[g][slot] = add(forces[g][slot], body_force_on(body, slot, g));
    spreader_free(&shares);

    list_loads(body, forces);
    index_rows(body);
    pd_finish_ties(body);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        free(forces[g]);
    return true;
}
