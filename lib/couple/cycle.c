#include "lib/couple/cycle.h"

#include "lib/base/memory.h"
#include "lib/pd/law/horizon.h"

/* A state that is off by more than this share is left out, with a warning. */
static const double DOUBTFUL = 0.03;

/* A body is spent when it bears the first share of its peak load. A load that falls to the second
 * with nothing settled has gone astray. */
static const double SPENT = 1e-3, ASTRAY = 1e-7;

/* After so many stalls, the tolerance is wider than the load. */
enum { MAX_STALLS = 18 };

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
    if (source == LOAD_NEXT && mode_of(problem)->orders)
        return COUPLING_BOTH_WAYS;
    return source == LOAD_CRITICAL && mode_of(problem) == &follow_mode ? COUPLING_STRIDE
                                                                       : COUPLING_ONE_WAY;
}

static struct part_counts count_parts(const struct problem *problem)
{
    struct scene scene;
    scene_build(&scene, problem, &problem->cracks, problem->body.box.low, problem->body.size);
    const struct part_counts counts = scene_count_whole_parts(&scene);
    scene_free(&scene);
    return counts;
}

static bool is_strained(const struct scene *scene)
{
    return scene_is_strained(scene, GROUP_SCALED) || scene_is_strained(scene, GROUP_CONSTANT);
}

/* Growth has parted the body, and the loads no longer pass through it, or do so through separate
 * pieces, as in a disc that has split. A piece that merely falls off does not count. */
static bool is_broken(const struct scene *scene)
{
    const struct part_counts now = scene_count_whole_parts(scene);
    if (now.all == 1)
        return false;
    const struct part_counts before = count_parts(scene->problem);
    if (now.all <= before.all)
        return false;

    struct error unbalanced;
    const bool split = now.strained > 1 && now.strained > before.strained;
    return split || !is_strained(scene) || !scene_check_balance(scene, &unbalanced);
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

/* What the loop keeps of a two-way exchange. */
static struct cycle remember(struct cycle cycle, const struct findings *findings)
{
    const struct agreement *agreement = &findings->agreement;
    const bool trusted = agreement->settled && agreement->mismatch <= DOUBTFUL;
    cycle.stalls = trusted ? 0 : cycle.stalls + 1;
    if (agreement->settled) {
        cycle.settled = (struct path_point){.load = findings->load,
                                            .fracture = cycle.released + agreement->taken};
        cycle.push = agreement->push == 1 ? cycle.push : agreement->push;
    }
    if (trusted)
        cycle.peak = higher(cycle.peak, findings->load);
    else if (agreement->settled)
        report_warning("near load %g, PD and the PUM agree only within %.2g%%, so the load curve "
                       "has a gap there",
                       findings->load, 100 * agreement->mismatch);
    cycle.released += agreement->released;
    return cycle;
}

struct cycle cycle_next(struct cycle cycle, const struct scene *scene, const struct findings *found,
                        struct entry *entry)
{
    /* Forces whose windows have closed are the last cycle's, and the next is rid of them. */
    struct findings judged = *found;
    const struct findings *findings = &judged;
    judged.agreement.settled &= found->windows || !found->pushed;

    const struct problem *problem = scene->problem;
    const bool both_ways = findings->coupling == COUPLING_BOTH_WAYS;
    const bool settled = findings->agreement.settled;
    cycle.outcome = OUTCOME_RUNNING;
    if (both_ways)
        cycle = remember(cycle, findings);
    if (cycle.onset == 0 &&
        (both_ways ? settled && (findings->agreement.growing || findings->moved) : findings->moved))
        cycle.onset = findings->load;

    struct cycle next = mode_of(problem)->next(problem, cycle, findings, entry);
    entry->counts &= findings->agreement.mismatch <= DOUBTFUL;
    const enum outcome at_rest =
        findings->moved || !settled ? OUTCOME_RUNNING : outcome_at_rest(scene);
    if (is_broken(scene))
        next.outcome = OUTCOME_BROKEN;
    else if (problem->schedule.mode != MODE_DYNAMIC && !is_strained(scene))
        next.outcome = OUTCOME_UNSTRAINED;
    else if (findings->halt == OUTCOME_FRACTURE || findings->halt == OUTCOME_PATH_END)
        next.outcome = findings->halt;
    else if (at_rest != OUTCOME_RUNNING)
        next.outcome = at_rest;
    else if (findings->confined)
        next.outcome = OUTCOME_WINDOW;
    else if (both_ways && entry->counts && findings->load < SPENT * next.peak)
        next.outcome = OUTCOME_SPENT;
    else if (both_ways && (next.stalls > MAX_STALLS || fabs(findings->load) < ASTRAY * next.peak))
        next.outcome = OUTCOME_ASTRAY;
    else if (next.step > problem->schedule.steps)
        next.outcome = OUTCOME_LAST_STEP;

    /* A crack that was only ever pressed shut stays, with contact as without. */
    const bool needs_contact = findings->overlapping && (findings->sliding || next.onset != 0);
    if (next.outcome == OUTCOME_ARRESTED && needs_contact)
        next.outcome = OUTCOME_UNDECIDED;
    return next;
}
