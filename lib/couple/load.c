#include "lib/couple/load.h"

#include "lib/model/load_pin.h"

/* The share by which the energies of PD and the PUM may differ in a linear body. */
static const double SOLVERS_DIFFER = 0.05;

bool load_critical(struct statics *statics, struct error *err)
{
    const double horizon = problem_horizon(statics->solution.space.scene.problem);
    const double by_tips = statics_critical_load(statics);
    const double load = isfinite(by_tips) ? by_tips : statics_strength_load(statics, horizon);
    if (isinf(load))
        return FAIL(err, "no load is critical: the body has no crack tip that these loads open, "
                         "and no strength=");
    statics_set_load(statics, load);
    return true;
}

/* The least load above `load` at which a tip would begin to grow that is below `calm` times that
 * now; infinite if there is none. */
static double tips_onset(struct statics *statics, double load, double calm)
{
    const struct space *space = &statics->solution.space;
    const struct seeds tips =
        seeds_find(&(struct survey){.scene = &space->scene,
                                    .cracks = &space->cracks,
                                    .intensities = statics->results.intensities});
    double least = INFINITY;

    for (size_t t = 0; t < tips.count; t++) {
        const double onset = statics_tip_load(statics, t, 1 / tips.items[t].head_start);
        least = tips.items[t].urgency < calm && onset >= load ? lower(least, onset) : least;
    }
    free(tips.items);
    return least;
}

/* Whether a site is above the strength at a load, which was calm in the solution `before`. */
static bool has_new_site(struct statics *statics, const struct solution *before, double load)
{
    const struct problem *problem = before->space.scene.problem;
    const double horizon = problem_horizon(problem), strength = problem->material.strength;
    bool found = false;

    statics_set_load(statics, load);
    const struct sites sites = sites_find(&statics->solution, horizon);
    for (const struct site *site = sites.items; site != sites.items + sites.count; site++) {
        const struct vec inside = along(site->point, site->ahead, horizon / 2);
        found |=
            site->stress > strength &&
            stress_principal(solution_sample(before, inside, inside).stress) < PD_EARLY * strength;
    }
    free(sites.items);
    return found;
}

/* Constant loads may hide the next place to crack: it can be pressed shut until just before. */
static double next_onset(struct statics *statics, double load, double preload)
{
    enum { HALVINGS = 6 };
    statics_set_load(statics, load);
    struct solution before = statics->solution;
    before.displacement =
        duplicate(before.displacement, before.space.coefficient_count, sizeof(double));
    double low = load,
           high = lower(load + fabs(load) + preload, tips_onset(statics, load, PD_EARLY));

    for (size_t k = has_new_site(statics, &before, high) ? 0 : HALVINGS; k < HALVINGS; k++) {
        const double middle = (low + high) / 2;
        *(has_new_site(statics, &before, middle) ? &high : &low) = middle;
    }
    free(before.displacement);
    return high;
}

static double strain_energy_at(struct statics *statics, double load)
{
    statics_set_load(statics, load);
    return statics->results.strain_energy;
}

/* A body that hangs on its process zone turns a small error in PD's forces into a large one in the
 * opening. So they get the factor, near 1, at which the PUM stores the energy that PD does. Where
 * they matter less than the two solvers differ anyway, it stays at 1. */
static double match_forces(struct statics *statics, const struct feedback *feedback)
{
    const double whole = strain_energy_at(statics, feedback->load);
    statics_scale_forces(statics, 0.5);
    const double rate = 2 * (whole - strain_energy_at(statics, feedback->load));
    const double found = 1 + rate * (feedback->strain - whole) /
                                 (square(rate) + square(SOLVERS_DIFFER * feedback->strain));

    const double factor = isfinite(found) && feedback->strain > 0 ? clamp(found, 0.5, 2) : 1;
    statics_scale_forces(statics, factor / 0.5);
    return factor;
}

/* The net force in each pin's hole at a load; the caller frees the array. */
static struct vec *pin_forces_at(struct statics *statics, double load)
{
    const struct problem *problem = statics->solution.space.scene.problem;
    struct vec *forces = allocate(problem->load_count, sizeof *forces);
    statics_set_load(statics, load);
    for (size_t k = 0; k < problem->load_count; k++)
        if (problem->loads[k].kind == &KIND_PIN)
            forces[k] =
                pin_force(problem, &problem->loads[k], load, statics->results.reactions.forces);
    return forces;
}

/* PD lays each pin once, as it bears at load factor 1. Beside constant loads, that side must serve
 * from those alone up to the load at which the cracks begin to grow. */
static bool check_pins_for_pd(struct statics *statics, double onset, struct error *err)
{
    const struct problem *problem = statics->solution.space.scene.problem;
    if (!problem_has_pins(problem) || !problem_has_group(problem, GROUP_CONSTANT))
        return true;

    const bool is_reached = mode_traits(problem)->finds_load ? isfinite(onset) : onset < 1;
    const double top = is_reached ? onset : 1;
    struct vec *laid = pin_forces_at(statics, 1);
    struct vec *first = pin_forces_at(statics, 0);
    struct vec *last = pin_forces_at(statics, top);
    const double idle =
        scene_idle_force(&statics->solution.space.scene, top, statics->results.reactions.forces);
    size_t k = 0;
    while (k < problem->load_count && (higher(norm(first[k]), norm(last[k])) <= idle ||
                                       pin_keeps_side(laid[k], first[k], last[k])))
        k++;
    free(first);
    free(last);
    free(laid);
    return k == problem->load_count ||
           FAIL(err,
                "the pin on line %zu moves round its hole as the load factor rises beside the "
                "constant loads, and PD cannot turn a pin; use 'growth by=k', or drop constant=yes",
                problem->loads[k].line);
}

bool load_next(struct statics *statics, struct cycle cycle, const struct feedback *feedback,
               double last, struct load_terms *terms, struct error *err)
{
    const struct space *space = &statics->solution.space;
    const struct problem *problem = space->scene.problem;
    const double target = mode_of(problem)->target(&problem->schedule, cycle);
    double load;

    *terms = (struct load_terms){0};
    if (problem->growth.by == GROWTH_BY_K) {
        /* A static crack that does not bear the target is followed at its critical load. */
        load = mode_traits(problem)->is_cyclic ? target
                                               : lower(target, statics_critical_load(statics));
    } else if (feedback &&
               fabs(feedback->length - cracks_length(&space->cracks)) <= problem->body.tolerance) {
        statics_keep_pins(statics);
        terms->preload = statics_preload(statics);
        load = feedback->load;
        if (feedback->forces.count && !statics_add_forces(statics, feedback->forces, err))
            return false;
        terms->forces = feedback->forces.count ? match_forces(statics, feedback) : 0;
    } else {
        terms->preload = statics_preload(statics);
        const double onset = isinf(target) || terms->preload > 0
                                 ? lower(statics_strength_load(statics, problem_horizon(problem)),
                                         tips_onset(statics, 0, INFINITY))
                                 : HUGE_VAL;
        if (!check_pins_for_pd(statics, onset, err))
            return false;
        terms->onset = terms->preload > 0 && isfinite(onset) ? onset : 0;
        load = isinf(target) ? onset : target;
    }

    load = isfinite(load) ? load : last;
    terms->limit = terms->preload > 0 ? next_onset(statics, load, terms->preload) : 0;
    statics_set_load(statics, load);
    return true;
}
