#include "lib/couple/select.h"

#include "lib/base/memory.h"

/* In horizons. Further on than the first, a window's lattice no longer points where the crack
 * should go. After a kink sharper than the angle the crack soon turns again, so the step shrinks in
 * proportion, down to the second. */
static const double LONGEST_STEP = 3, SHORTEST_STEP = 0.5, SLIGHT_KINK = 2 * DEGREE;

/* How far PD may turn a step from the predicted kink. The collar knows only the old crack, and so
 * pulls the new one back towards the old direction, by up to half the kink in a small window. */
static const double LEEWAY = 1 * DEGREE;

/* In horizons: a site has cracked if this much was lost this near it; and the new crack's length.
 */
static const double CRACKED = 0.25, AT_SITE = 3, NEW_LENGTH = 2;

/* A site that stands this far above the strength is a notch; two within this share are twins. */
static const double NOTCHED = 1.1, TWINS = 0.005;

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

static const struct seed *seed_of(const struct branch *branch, const struct plan *plan)
{
    for (size_t s = 0; s < plan->seed_count; s++)
        if (plan->seeds[s].crack == branch->crack && plan->seeds[s].end == branch->end &&
            plan->seeds[s].window != NONE)
            return &plan->seeds[s];
    return NULL;
}

static bool admit(struct branch *branch, const struct marks *marks, const struct domain *domain,
                  const struct plan *plan, const struct problem *problem)
{
    const bool old = branch->crack < domain->cracks.count;
    const struct seed *seed = old ? seed_of(branch, plan) : NULL;
    if (seed)
        step_tip(branch, marks, domain, seed, problem->pd.align);
    else if (!old && branch->parent == NONE && problem->schedule.mode == MODE_STATIC &&
             !(problem->material.strength > 0))
        report_warning(
            "PD lost bonds away from every tip, near (%g, %g); give strength= to let cracks start",
            branch->path.points[0].x, branch->path.points[0].y);
    return seed != NULL;
}

/* The length of crack, in horizons, that the marks in a box of a window's lattice pay for. */
static double lost_in(const struct marks *marks, const struct lattice *lattice, struct box box)
{
    double length = 0;
    for (size_t m = 0; m < marks->count; m++)
        length += box_holds(box, lattice_place(lattice, marks->items[m].bond.a))
                      ? marks->items[m].length
                      : 0;
    return length / marks->horizon;
}

static void start_crack(struct growth *growth, const struct seed *site, const struct domain *domain,
                        double horizon)
{
    const bool at_edge = segments_within(&domain->body.edges, site->point, domain->body.tolerance);
    struct branch branch = {.crack = domain->cracks.count, .end = 1, .parent = NONE};
    for (size_t b = 0; b < growth->count; b++)
        branch.crack += growth->branches[b].crack >= domain->cracks.count;
    const struct segment back = {site->point,
                                 along(site->point, site->guide, -NEW_LENGTH * horizon)};
    polyline_add(
        &branch.path,
        segment_at(back,
                   at_edge ? 0 : lower(segments_first_crossing(&domain->barriers, back, 0), 1)));
    polyline_add(&branch.path, along(site->point, site->guide, NEW_LENGTH * horizon));
    APPEND(growth->branches, growth->count, branch);
}

/* Whether PD lost bonds at the site, or at its twin. Of two equal notches, round-off picks the one
 * that breaks first; both count. */
static bool has_cracked(const struct seed *site, const struct marks *marks, const struct plan *plan)
{
    for (size_t s = 0; s < plan->seed_count; s++) {
        const struct seed *twin = &plan->seeds[s];
        if (twin->crack != NONE || twin->window >= plan->window_count ||
            (twin != site &&
             (site->severity < NOTCHED || fabs(twin->severity / site->severity - 1) > TWINS)))
            continue;
        const struct lattice *lattice = &plan->windows[twin->window].lattice;
        if (lost_in(marks, lattice,
                    box_around(lattice_place(lattice, twin->point),
                               AT_SITE * marks->horizon / lattice->spacing)) > CRACKED)
            return true;
    }
    return false;
}

/* Where the stress is even, a window fails at some chance place rather than at a site, often at its
 * collar; then its most stressed site cracks. */
static void start_cracks(struct growth *growth, const struct marks *marks,
                         const struct domain *domain, const struct plan *plan, size_t window)
{
    const struct lattice *lattice = &plan->windows[window].lattice;
    const struct seed *leader = NULL;
    const size_t before = growth->count;
    for (size_t s = 0; s < plan->seed_count; s++) {
        const struct seed *site = &plan->seeds[s];
        if (site->crack != NONE || site->window != window)
            continue;
        leader = leader && leader->severity >= site->severity ? leader : site;
        if (has_cracked(site, marks, plan))
            start_crack(growth, site, domain, marks->horizon);
    }
    const struct box all = {{-1, -1}, {(double)lattice->columns, (double)lattice->rows}};
    if (leader && growth->count == before && plan->windows[window].by_stress &&
        leader->severity >= 1 && lost_in(marks, lattice, all) > 0)
        start_crack(growth, leader, domain, marks->horizon);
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
    for (size_t w = 0; plan && w < plan->window_count; w++)
        start_cracks(growth, marks, domain, plan, w);
    free(keep);
}
