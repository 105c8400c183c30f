#include "lib/couple/reach.h"

#include "lib/couple/windows.h"
#include "lib/pd/body/region.h"

/* In horizons: the reach of a tip's process zone, with what it grows in an increment. */
static const double NEAR_TIP = 2.5;

/* A zone has left its core when the bonds outside have gained this share of Gc times a horizon,
 * or as much less as the zone is ductile. */
static const double STRAYED = 0.1;

/* A groove holds a crack to the line of its tip: only the bonds across that may weaken. */
static void cut_grooves(struct pd_body *body, struct seeds seeds)
{
    body->side = allocate_aligned(body->slots, sizeof *body->side);

    for (size_t slot = 0; slot < body->slots; slot++)
        for (size_t s = 0; body->side[slot] == 0 && s < seeds.count; s++) {
            const struct seed *seed = &seeds.items[s];
            const double left = cross(seed->guide, sub(pd_point(body, slot), seed->point));
            if (fabs(left) < body->law.horizon)
                body->side[slot] = left < 0 ? -1 : 1;
        }
}

/* Bonds that break right on a clamp would leave slivers on it. */
static bool is_on_clamp(const struct pd_body *body, size_t slot)
{
    const struct actions *actions = &body->scene->loads;
    bool near = false;

    for (const struct support *s = actions->supports;
         !near && s != actions->supports + actions->support_count; s++)
        near = s->holds[0] && s->holds[1] &&
               segment_distance(s->where, pd_point(body, slot)) < body->law.horizon;
    return near;
}

static void allow(const struct window_reach *reach, size_t slot)
{
    struct pd_body *body = reach->body;
    if (reach->depths[slot] > DAMAGEABLE_DEPTH * body->scene->problem->pd.ratio &&
        (!body->side || body->side[slot] != 0) && !is_on_clamp(body, slot))
        body->damageable[slot] = 1;
}

static void allow_near(const struct window_reach *reach, struct vec p, struct hits *hits)
{
    pd_near(reach->body, p, NEAR_TIP * reach->body->law.horizon, hits);
    for (size_t h = 0; h < hits->count; h++)
        if (reach->body->damageable[hits->items[h]] == 0)
            allow(reach, hits->items[h]);
}

/* Returns the energy of the bonds outside the core. */
static double follow_bonds(const struct window_reach *reach, struct weakened_bonds bonds)
{
    const struct pd_body *body = reach->body;
    const struct problem *problem = body->scene->problem;
    struct hits hits = {0};
    double strayed = 0;
    bool is_stopped = false;

    for (const struct weakened_bond *bond = bonds.items; bond != bonds.items + bonds.count;
         bond++) {
        const size_t slot =
            same_horizon(bond->horizon, body->law.horizon) ? pd_slot_at(body, bond->ends.a) : NONE;
        if (slot == NONE)
            continue;

        strayed += reach->depths[slot] <= CORE_DEPTH * problem->pd.ratio ? bond->energy : 0;
        if (!damage_marks_crack(bond, body->law.spacing))
            continue;
        if (reach->near_tips_only)
            allow_near(reach, bond->ends.a, &hits);
        is_stopped |= reach->depths[slot] <= DAMAGEABLE_DEPTH * problem->pd.ratio + 1;
    }
    if (is_stopped && !problem->has_window)
        report_warning("a crack ran up to the border of its window in one increment, so the load "
                       "there is too high; raise pd room, or use pd extent=body");
    free(hits.items);
    return strayed;
}

static struct window_reach reach_of(const struct plan *plan, size_t window, struct pd_body *body)
{
    const struct problem *problem = body->scene->problem;
    const struct window_reach reach = {body, rim_depths(body),
                                       lattice_is_weak(problem, body->law.horizon), 0};
    struct hits hits = {0};

    if (problem->growth.path == PATH_STRAIGHT)
        cut_grooves(body, plan->seeds);
    body->damageable = allocate_aligned(body->slots, sizeof *body->damageable);
    for (size_t slot = 0; !reach.near_tips_only && slot < body->slots; slot++)
        if (body->share[slot] > 0)
            allow(&reach, slot);

    const struct domain *domain = &body->scene->domain;
    for (size_t t = 0; reach.near_tips_only && t < domain->tip_count; t++)
        allow_near(&reach, domain->tips[t].point, &hits);
    for (const struct seed *seed = plan->seeds.items;
         reach.near_tips_only && seed != plan->seeds.items + plan->seeds.count; seed++)
        if (seed->window == window && seed->crack != NONE)
            allow_near(&reach, seed->point, &hits);

    free(hits.items);
    return reach;
}

struct reaches reaches_new(const struct plan *plan, struct pd *bodies, struct weakened_bonds bonds)
{
    struct reaches reaches = {plan->window_count,
                              allocate(plan->window_count, sizeof *reaches.items), false};

    for (size_t w = 0; w < reaches.count; w++) {
        reaches.items[w] = reach_of(plan, w, &bodies[w].body);
        reaches.items[w].strayed = follow_bonds(&reaches.items[w], bonds);
    }
    reaches.is_everywhere = plan->is_whole && !reaches.items[0].near_tips_only;
    return reaches;
}

void reaches_free(struct reaches *reaches)
{
    for (size_t w = 0; w < reaches->count; w++)
        free(reaches->items[w].depths);
    free(reaches->items);
}

bool reaches_follow(struct reaches *reaches, struct plan *plan, struct weakened_bonds bonds)
{
    bool has_left = false;

    for (size_t w = 0; w < reaches->count; w++) {
        const struct window_reach *reach = &reaches->items[w];
        const struct law *law = &reach->body->law;
        const double ductility = law->cohesive ? higher(law->opening, 1) : 1;
        if (follow_bonds(reach, bonds) - reach->strayed >
            STRAYED * law->fracture_energy * law->horizon / ductility) {
            plan->windows[w].ending = ENDING_COLLAR;
            has_left = true;
        }
    }
    return has_left;
}
