#include "lib/window/select.h"

#include "lib/base/memory.h"

/* In horizons. Further on than the first, a window's lattice no longer points where the crack
 * should go. After a kink sharper than the angle the crack soon turns again, so the step shrinks in
 * proportion, down to the second. */
static const double LONGEST_STEP = 3, SHORTEST_STEP = 0.5, SLIGHT_KINK = 2 * DEGREE;

/* How far PD may turn a step from the predicted kink. The collar knows only the old crack, and so
 * pulls the new one back towards the old direction, by up to half the kink in a small window. */
static const double LEEWAY = 1 * DEGREE;

static void step_tip(struct branch *branch, const struct marks *marks, const struct domain *domain,
                     const struct seed *seed, enum alignment align)
{
    const struct polyline *crack = &domain->cracks.items[branch->crack];
    const double kink = fabs(angle_from(
        sub(polyline_from_end(crack, branch->end, 0), polyline_from_end(crack, branch->end, 1)),
        seed->guide));
    const double longest =
        higher(LONGEST_STEP * SLIGHT_KINK / higher(kink, SLIGHT_KINK), SHORTEST_STEP);
    growth_straighten(branch, marks, seed->guide, align == ALIGN_KINK ? LEEWAY : PI,
                      longest * marks->horizon);
}

static bool admit(struct branch *branch, const struct marks *marks, const struct domain *domain,
                  const struct plan *plan, const struct problem *problem)
{
    bool at_site = false;
    for (size_t s = 0; s < plan->seed_count; s++) {
        const struct seed *seed = &plan->seeds[s];
        if (seed->window == NONE)
            continue;
        if (seed->crack == NONE) { /* in a window driven for a tip, only the site itself is due */
            const bool driven =
                seed->window < plan->window_count && plan->windows[seed->window].drive > 1.1;
            at_site |= !driven || polyline_distance(&branch->path, seed->point, NULL) <
                                      LONGEST_STEP * marks->horizon;
        } else if (seed->crack == branch->crack && seed->end == branch->end &&
                   branch->crack < domain->cracks.count) {
            step_tip(branch, marks, domain, seed, problem->pd.align);
            return true;
        }
    }
    if (branch->crack < domain->cracks.count || branch->parent != NONE)
        return false;
    if (at_site) {
        polyline_truncate(&branch->path, LONGEST_STEP * marks->horizon);
        branch->path.points[1] = polyline_from_end(&branch->path, 1, 0);
        branch->path.count = 2;
        return true;
    }
    if (problem->schedule.mode == MODE_STATIC && !(problem->material.strength > 0))
        report_warning(
            "PD lost bonds away from every tip, near (%g, %g); give strength= to let cracks start",
            branch->path.points[0].x, branch->path.points[0].y);
    return false;
}

void growth_select(struct growth *growth, const struct marks *marks, const struct domain *domain,
                   double least_advance, const struct plan *plan, const struct problem *problem)
{
    bool *keep = allocate(growth->count, sizeof *keep);
    for (size_t b = 0; b < growth->count; b++) {
        struct branch *branch = &growth->branches[b];
        keep[b] = branch->path.count > 1 &&
                  polyline_length(&branch->path) >= least_advance * marks->horizon &&
                  (!plan || admit(branch, marks, domain, plan, problem));
        for (size_t k = 0; k < branch->milestone_count; k++)
            branch->milestones[k].length =
                lower(branch->milestones[k].length, polyline_length(&branch->path));
    }
    growth_keep(growth, keep, domain->cracks.count);
    free(keep);
}
