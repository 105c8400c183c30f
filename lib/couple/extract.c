#include "lib/couple/extract.h"

#include "lib/base/memory.h"

/* How far PD may turn a step from the predicted kink. The collar knows only the old crack, and so
 * pulls the new one back towards the old direction, by up to half the kink in a small window. */
static const double LEEWAY = 1 * DEGREE;

/* In horizons. Further on than the first, a guide no longer points where the crack should go. After
 * a kink sharper than the angle the crack soon turns again, so the step shrinks in proportion, down
 * to the second. */
static const double LONGEST_STEP = 2.5, SHORTEST_STEP = 0.5, SLIGHT_KINK = 2 * DEGREE;

static double seed_longest_step(const struct seed *seed, const struct polylines *cracks)
{
    const struct polyline *crack = &cracks->items[seed->crack];
    const struct vec ahead =
        sub(polyline_from_end(crack, seed->end, 0), polyline_from_end(crack, seed->end, 1));
    const double kink = fabs(angle_from(ahead, seed->guide));
    return higher(LONGEST_STEP * SLIGHT_KINK / higher(kink, SLIGHT_KINK), SHORTEST_STEP);
}

static const struct seed *seed_of(const struct branch *branch, const struct plan *plan)
{
    for (size_t s = 0; s < plan->seeds.count; s++)
        if (plan->seeds.items[s].crack == branch->crack &&
            plan->seeds.items[s].end == branch->end && plan->seeds.items[s].window != NONE)
            return &plan->seeds.items[s];
    return NULL;
}

/* Where windows follow the tips at one load, only the tips that they were opened for grow, each by
 * one straight step. New cracks start only in a material with a strength. */
static bool admit(struct branch *branch, const struct pd_remains *remains,
                  const struct polylines *cracks)
{
    const struct problem *problem = remains->problem;
    const bool old = branch->crack < cracks->count;
    const struct seed *seed = old ? seed_of(branch, remains->plan) : NULL;
    if (seed) {
        const bool steers = problem->pd.align != ALIGN_KINK;
        const double leeway = problem->growth.path == PATH_STRAIGHT ? 0 : steers ? PI : LEEWAY;
        growth_straighten(branch, &remains->marks, seed->guide, leeway,
                          seed_longest_step(seed, cracks) * remains->marks.horizon);
    }
    if (old || branch->parent != NONE)
        return seed != NULL;

    const bool may_start = problem->material.strength > 0;
    if (!may_start && problem->schedule.mode == MODE_STATIC)
        report_warning(
            "PD lost bonds away from every tip, near (%g, %g); give strength= to let cracks start",
            branch->path.points[0].x, branch->path.points[0].y);
    return may_start;
}

static void select_branches(struct growth *growth, const struct pd_remains *remains,
                            const struct polylines *cracks, double least_advance,
                            bool windows_follow_tips)
{
    bool *keep = allocate(growth->count, sizeof *keep);
    for (size_t b = 0; b < growth->count; b++) {
        struct branch *branch = &growth->branches[b];
        keep[b] = branch->path.count > 1 &&
                  polyline_length(&branch->path) >= least_advance * remains->marks.horizon &&
                  (!windows_follow_tips || admit(branch, remains, cracks));
        for (size_t k = 0; k < branch->milestone_count; k++)
            branch->milestones[k].length =
                lower(branch->milestones[k].length, polyline_length(&branch->path));
    }
    growth_keep(growth, keep, cracks->count);
    free(keep);
}

struct growth extract_from_bonds(const struct pd_remains *remains, double least_advance)
{
    const struct problem *problem = remains->problem;
    struct domain domain;
    struct growth growth = {0};
    domain_build(&domain, &problem->body, remains->cracks, vec(0, 0), 1);
    if (remains->marks.count) {
        growth = growth_trace(&remains->marks, &domain);
        if (mode_traits(problem)->has_inertia)
            growth_order_junctions(&growth, &remains->marks);
        growth_measure(&growth, &remains->marks, remains->times, remains->time_count);
    }

    const bool windows_follow_tips = !mode_traits(problem)->has_inertia && !problem->has_window &&
                                     remains->plan->seeds.count && remains->has_collar;
    select_branches(&growth, remains, &domain.cracks, least_advance, windows_follow_tips);
    domain_free(&domain);
    return growth;
}

struct growth extract_from_damage(const struct pd_remains *remains, struct damage_trail *trail,
                                  double least_advance)
{
    struct growth growth = trail->growth;
    trail->growth = (struct growth){0};
    select_branches(&growth, remains, remains->cracks, least_advance, false);
    return growth;
}
