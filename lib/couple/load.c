#include "lib/couple/load.h"

/* Stress is in proportion to the load but for the forces that the load factor leaves alone. With
 * those, a few rounds find the load to this share. */
static const double AT_STRENGTH = 1e-3;
enum { MAX_ROUNDS = 30 };

/* One exchange takes the load at most this factor below PD's, or above that and the last settled
 * one. */
static const double TRUSTED = 2.5;

/* The load at which the most stressed site is at the strength; infinite if there is none. */
static double strength_load(struct statics *statics)
{
    const double strength = statics->solution.space.scene.problem->material.strength;
    double load = 1;
    for (size_t round = 0; strength > 0 && round < MAX_ROUNDS; round++) {
        statics_set_load(statics, load);
        const struct sites sites = sites_find(&statics->solution);
        const double factor = sites.count ? strength / sites.items[0].stress : HUGE_VAL;
        free(sites.items);
        load *= factor;
        if (isinf(load) || fabs(factor - 1) < AT_STRENGTH)
            break;
    }
    return strength > 0 ? load : HUGE_VAL;
}

bool load_critical(struct statics *statics, struct error *err)
{
    const double by_tips = statics_critical_load(statics);
    const double load = isfinite(by_tips) ? by_tips : strength_load(statics);
    if (isinf(load))
        return FAIL(err, "no load is critical: the body has no crack tip that these loads open, "
                         "and no strength=");
    statics_set_load(statics, load);
    return true;
}

/* The load at which the first tip or site would begin to grow. */
static double onset_load(struct statics *statics)
{
    const struct space *space = &statics->solution.space;
    const struct problem *problem = space->scene.problem;
    const struct seeds tips =
        seeds_find(&(struct survey){.scene = &space->scene,
                                    .cracks = &space->cracks,
                                    .intensities = statics->results.intensities});
    double load = strength_load(statics);
    for (size_t t = 0; t < space->scene.domain.tip_count; t++)
        load = lower(load, statics_tip_load(statics, t,
                                            1 / seed_head_start(problem, tips.items[t].horizon)));
    free(tips.items);
    return load;
}

double load_target(const struct problem *problem, struct cycle cycle)
{
    const struct load_clues none = {.matched = HUGE_VAL, .onset = HUGE_VAL, .last = HUGE_VAL};
    return mode_of(problem)->load(&problem->schedule, cycle, none);
}

/* A static crack that does not bear the target is followed at the load that makes it critical. */
static double load_by_k(const struct statics *statics, struct cycle cycle, double last)
{
    const struct problem *problem = statics->solution.space.scene.problem;
    const double target = load_target(problem, cycle);
    if (problem->schedule.mode == MODE_FATIGUE)
        return target;
    const double load = lower(target, statics_critical_load(statics));
    return isfinite(load) ? load : last;
}

/* The opening is linear in the load, or with contact nearly so. */
static double preload_on(const struct statics *statics, const struct feedback *feedback)
{
    const double step = 0.05;
    if (!problem_has_group(statics->solution.space.scene.problem, GROUP_CONSTANT) ||
        !feedback->weights.count)
        return 0;
    const double load = statics_load_for(statics, feedback->weights, feedback->opening);
    const double higher_load =
        statics_load_for(statics, feedback->weights, (1 + step) * feedback->opening);
    const double total = (higher_load - load) / step;
    return isfinite(total) && total > 0 ? total - load : 0;
}

/* PD scales the constant loads with the rest, so all is reckoned with the preload added. */
static double matched_load(const struct statics *statics, struct cycle cycle,
                           const struct feedback *feedback, struct load_clues clues)
{
    const double factor = clues.last != 0 ? feedback->load / clues.last : 1;
    const double had = fabs(clues.last + clues.preload) * factor;
    const double found = feedback->weights.count
                             ? statics_load_for(statics, feedback->weights, feedback->opening)
                             : HUGE_VAL;
    const double most = higher(had, cycle.settled.load + clues.preload) * TRUSTED;
    return (isfinite(found) ? clamp(found + clues.preload, had / TRUSTED, most) : had) -
           clues.preload;
}

bool load_next(struct statics *statics, struct cycle cycle, const struct feedback *feedback,
               double last, struct load_terms *terms, struct error *err)
{
    const struct space *space = &statics->solution.space;
    const struct problem *problem = space->scene.problem;
    if (problem->growth.by == GROWTH_BY_K) {
        statics_set_load(statics, load_by_k(statics, cycle, last));
        return true;
    }

    const double length = cracks_length(&space->cracks);
    const bool fits =
        feedback->length < 0 || fabs(feedback->length - length) <= problem->body.tolerance;
    const bool led = fits && feedback->leads;

    struct load_clues clues = {HUGE_VAL, HUGE_VAL, last, led ? preload_on(statics, feedback) : 0};
    const bool tells_margin = cycle.onset == 0 && problem_has_group(problem, GROUP_CONSTANT);
    if (tells_margin || (!led && mode_of(problem) == &follow_mode))
        clues.onset = onset_load(statics);
    if (fits && feedback->forces.count && !statics_add_forces(statics, feedback->forces, err))
        return false;
    if (led)
        clues.matched = matched_load(statics, cycle, feedback, clues);

    const double load = mode_of(problem)->load(&problem->schedule, cycle, clues);
    const double over_matched = led ? (load + clues.preload) / (clues.matched + clues.preload) : 1;
    *terms = (struct load_terms){statics->added ? over_matched : 0, clues.preload,
                                 tells_margin && isfinite(clues.onset) ? clues.onset : 0};
    statics_scale_forces(statics, terms->forces);
    statics_set_load(statics, load);
    return true;
}
