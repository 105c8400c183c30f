#include "lib/couple/cycle.h"

#include "lib/couple/damage.h"

const struct mode *mode_of(const struct problem *problem)
{
    static const struct mode *const modes[] = {[MODE_STATIC] = &static_mode,
                                               [MODE_FOLLOW] = &follow_mode,
                                               [MODE_DYNAMIC] = &dynamic_mode,
                                               [MODE_FATIGUE] = &fatigue_mode};
    return modes[problem->schedule.mode];
}

enum coupling coupling_for(const struct problem *problem, enum load_source source)
{
    const bool leaves_load_open =
        source == LOAD_NEXT || (source == LOAD_CRITICAL && mode_traits(problem)->finds_load);
    return leaves_load_open && mode_of(problem)->follows_path ? COUPLING_BOTH_WAYS
                                                              : COUPLING_ONE_WAY;
}

static enum outcome outcome_at_rest(const struct scene *scene)
{
    for (size_t t = 0; t < scene->domain.tip_count; t++)
        if (cycle_tip_stops(scene->problem, scene_to_world(scene, scene->domain.tips[t].point)))
            return OUTCOME_STOP_BOX;

    const struct problem *problem = scene->problem;
    const bool may_start = problem->material.strength > 0 && problem->growth.by == GROWTH_BY_PD;
    return scene->domain.tip_count || may_start ? OUTCOME_RUNNING : OUTCOME_NO_TIP;
}

static struct cycle remember(struct cycle cycle, const struct findings *findings)
{
    const struct progress *progress = &findings->progress;
    const bool followed = findings->on_path && findings->windows;

    if (!cycle.has_cracked && (followed ? progress->cracked : findings->moved)) {
        cycle.has_cracked = true;
        cycle.onset = followed ? progress->onset : findings->load;
    }
    if (followed) {
        cycle.load = progress->load;
        cycle.peak = higher(cycle.peak, progress->peak);
        cycle.fracture = progress->fracture;
        cycle.released = progress->released;
        cycle.stalls = progress->stuck && !progress->growing ? cycle.stalls + 1 : 0;
    }
    return cycle;
}

static enum outcome outcome_of(struct cycle next, const struct scene *scene,
                               const struct findings *findings)
{
    const struct problem *problem = scene->problem;
    const bool followed = findings->on_path && findings->windows;
    const bool is_strained =
        scene_is_strained(scene, GROUP_SCALED) || scene_is_strained(scene, GROUP_CONSTANT);
    const enum outcome at_rest = findings->moved ? OUTCOME_RUNNING : outcome_at_rest(scene);

    if (damage_parting(scene) != PARTING_NONE)
        return OUTCOME_BROKEN;
    if (!mode_traits(problem)->has_inertia && !is_strained)
        return OUTCOME_UNSTRAINED;
    if (findings->halt == OUTCOME_FRACTURE || findings->halt == OUTCOME_PATH_END)
        return findings->halt;
    if (at_rest != OUTCOME_RUNNING)
        return at_rest;
    if (findings->confined)
        return OUTCOME_WINDOW;
    if (followed && findings->progress.spent)
        return OUTCOME_SPENT;
    if (followed && next.stalls > 1) /* after the first, PD had the whole body if that fits */
        return OUTCOME_ASTRAY;
    return next.step > problem->schedule.steps ? OUTCOME_LAST_STEP : next.outcome;
}

struct cycle cycle_next(struct cycle cycle, const struct scene *scene,
                        const struct findings *findings, struct entry *entry)
{
    cycle = remember(cycle, findings);
    cycle.outcome = OUTCOME_RUNNING;
    struct cycle next = mode_of(scene->problem)->next(scene->problem, cycle, findings, entry);
    next.outcome = outcome_of(next, scene, findings);

    /* A crack that was only ever pressed shut stays, with contact as without. */
    const bool needs_contact = findings->overlapping && (findings->sliding || next.has_cracked);
    if (next.outcome == OUTCOME_ARRESTED && needs_contact)
        next.outcome = OUTCOME_UNDECIDED;
    return next;
}
