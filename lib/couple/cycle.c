#include "lib/couple/cycle.h"

#include "lib/base/memory.h"

enum { MAX_STALLS = 16, MAX_CYCLES = 100000 };

/* In follow mode a crack has arrested when it needs this many times the load that started it. */
static const double ARREST_FACTOR = 100;

static const double LEAST_BOOST = 0.5, MOST_BOOST = 5;

static size_t count_parts(const struct problem *problem)
{
    struct scene scene;
    scene_build(&scene, problem, &problem->cracks, problem->body.box.low, problem->body.size);
    const size_t count = scene.part_count;
    scene_free(&scene);
    return count;
}

/* Growth has parted the body, and the loads no longer pass through it. A piece that merely falls
 * off does not count. */
static bool is_broken(const struct scene *scene)
{
    struct error unbalanced;
    if (scene->part_count == 1 || scene->part_count <= count_parts(scene->problem))
        return false;
    const bool strained =
        scene_is_strained(scene, GROUP_SCALED) || scene_is_strained(scene, GROUP_CONSTANT);
    return !strained || !scene_check_balance(scene, &unbalanced);
}

static enum outcome outcome_at_rest(const struct scene *scene)
{
    for (size_t t = 0; t < scene->domain.tip_count; t++)
        if (cycle_tip_stops(scene->problem, scene_to_world(scene, scene->domain.tips[t].point)))
            return OUTCOME_STOP_BOX;
    return scene->domain.tip_count || scene->problem->material.strength > 0 ? OUTCOME_RUNNING
                                                                            : OUTCOME_NO_TIP;
}

static double next_boost(double boost, double advance)
{
    return advance < 0 ? boost
                       : clamp(boost * clamp(sqrt(CYCLE_STRIDE / higher(advance, 1e-3)), 0.7, 1.4),
                               LEAST_BOOST, MOST_BOOST);
}

static struct cycle next_following(struct cycle cycle, struct findings findings)
{
    struct cycle next = {cycle.step + findings.moved,
                         findings.moved ? 1 : cycle.cycle + 1,
                         findings.moved ? 0 : cycle.stalls + 1,
                         findings.moved && cycle.onset == 0 ? findings.load : cycle.onset,
                         next_boost(cycle.boost, findings.advance),
                         OUTCOME_RUNNING};
    if (findings.moved ? findings.load > ARREST_FACTOR * next.onset
                       : !findings.windows || cycle.stalls >= MAX_STALLS)
        next.outcome = OUTCOME_ARRESTED;
    return next;
}

static struct cycle next_stepping(struct cycle cycle, struct findings findings, enum load_mode mode)
{
    const bool retry = !findings.moved && findings.relieved && cycle.stalls < MAX_STALLS;
    if (mode == MODE_DYNAMIC || !(retry || (findings.moved && cycle.cycle < MAX_CYCLES)))
        return (struct cycle){.step = cycle.step + 1, .cycle = 1, .boost = cycle.boost};
    return (struct cycle){.step = cycle.step,
                          .cycle = cycle.cycle + 1,
                          .stalls = retry ? cycle.stalls + 1 : 0,
                          .boost = findings.relieved ? next_boost(cycle.boost, findings.advance)
                                                     : cycle.boost};
}

struct cycle cycle_next(struct cycle cycle, const struct scene *scene, struct findings findings)
{
    const struct schedule *schedule = &scene->problem->schedule;
    struct cycle next = schedule->mode == MODE_FOLLOW
                            ? next_following(cycle, findings)
                            : next_stepping(cycle, findings, schedule->mode);
    if (!findings.moved && cycle.stalls >= MAX_STALLS)
        report_warning("the PUM finds a tip or a site past critical, but PD grows no crack there; "
                       "the horizon may be too coarse for it");
    const enum outcome at_rest = findings.moved ? OUTCOME_RUNNING : outcome_at_rest(scene);
    if (is_broken(scene))
        next.outcome = OUTCOME_BROKEN;
    else if (at_rest != OUTCOME_RUNNING)
        next.outcome = at_rest;
    else if (findings.confined)
        next.outcome = OUTCOME_WINDOW;
    else if (next.step > schedule->steps)
        next.outcome = OUTCOME_LAST_STEP;
    return next;
}
