#include "lib/couple/planner.h"

#include "lib/couple/held.h"
#include "lib/couple/windows.h"

/* A cycle may raise the load by at least this share. */
static const double LEAST_RISE = 0.02;

static bool has_stopped(const struct problem *problem, struct seeds seeds)
{
    for (size_t s = 0; s < seeds.count; s++)
        if (seeds.items[s].crack != NONE && cycle_tip_stops(problem, seeds.items[s].point))
            return true;
    return false;
}

static bool plan_held_windows(struct plan *plan, const struct plan_request *request,
                              struct error *err)
{
    const struct problem *problem = request->problem;
    const bool in_loop = request->threshold > 0;
    if (in_loop && has_stopped(problem, plan->seeds))
        return true;

    /* A running crack's K says little, so once bonds are lost all tips stay in PD. */
    double threshold = request->threshold;
    if (mode_traits(problem)->has_inertia)
        threshold *= request->running ? 0 : PD_EARLY;
    return held_place(plan, problem, threshold, !in_loop, err);
}

static bool plan_path(struct plan *plan, const struct plan_request *request, struct damage *damage,
                      struct error *err)
{
    const struct problem *problem = request->problem;
    const struct seeds seeds = plan->seeds;
    const double worst = plan_worst_urgency(plan), total = fabs(request->load) + request->preload;

    const double target = mode_of(problem)->target(&problem->schedule, request->cycle);
    plan->awaits_onset = !request->cycle.has_cracked;
    const bool is_idle =
        damage->begun ? damage->point.factors[GROUP_SCALED] >= target : worst < request->threshold;
    const bool may_soften = damage->bonds.count && (seeds.count || problem->material.strength > 0);
    if (is_idle || !(worst > 0 || may_soften) || has_stopped(problem, seeds)) {
        plan->is_whole = false;
        return true;
    }

    /* A first load may be far beyond the one at which growth begins, and a later one far below. */
    const double scale = damage->begun ? lower(worst, 1) : worst;
    bool *wanted = allocate(seeds.count, sizeof *wanted);
    double unheeded = PD_EARLY / 2 * scale;
    for (size_t s = 0; s < seeds.count; s++) {
        const bool may_grow =
            !problem->has_window || box_holds(problem->window, seeds.items[s].point);
        wanted[s] = may_grow && seeds.items[s].urgency >= PD_EARLY * scale;
        unheeded = wanted[s] || !may_grow ? unheeded : higher(unheeded, seeds.items[s].urgency);
        if (!may_grow)
            seed_warn_if_confined(&seeds.items[s]);
        if (!damage->begun && seeds.items[s].urgency > PD_THRESHOLD * worst)
            seed_warn_if_on_pad(&seeds.items[s], problem);
    }

    plan->target = target;
    plan->reference = request->preload > 0 ? request->preload
                      : damage->begun      ? total
                                           : total / worst;
    plan->limit = request->load + total * (1 / unheeded - 1);
    if (request->limit > 0)
        plan->limit =
            lower(plan->limit, higher(request->limit, request->load + LEAST_RISE * total));
    const bool ok = windows_place(plan, problem, wanted, damage, err);
    free(wanted);
    return ok;
}

bool plan_windows(struct plan *plan, const struct plan_request *request, struct damage *damage,
                  struct error *err)
{
    return plan->coupling == COUPLING_ONE_WAY ? plan_held_windows(plan, request, err)
                                              : plan_path(plan, request, damage, err);
}
