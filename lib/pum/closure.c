/* Each load factor needs a contact solve of its own, on the superposed free displacement. But
 * Coulomb's law has no scale and the faces start with no gap. So without constant loads
 *
 *     u(load) = |load| u(sign of load)
 *
 * and two solves serve all loads. With constant loads the response is piecewise linear, and a load
 * is found by a search. */
#include "lib/pum/closure.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/linalg/root.h"

/* K at a closed tip is good to this share of pressure * sqrt(pi * clearance). */
static const double OF_PRESSURE = 5e-3;

/* The search for a critical load doubles the load over this range, in units of the one at which
 * scaled and constant loads weigh alike. Beyond it the constant ones no longer matter. */
static const double FIRST_TRIED = 1.0 / 16, LAST_TRIED = 1024;

struct closure *closure_new(const struct equilibrium *equilibrium)
{
    const struct space *space = equilibrium->system->space;
    if (!scene_has_contact(&space->scene))
        return NULL;
    struct closure *closure = allocate(1, sizeof *closure);
    contact_begin(&closure->contact, equilibrium,
                  mortar_build(space, space->scene.problem->has_contact));
    return closure;
}

static void trial_free(struct trial *trial)
{
    free(trial->displacement);
    pressing_free(&trial->pressing);
    free(trial->intensities);
    *trial = (struct trial){0};
}

void closure_free(struct closure *closure)
{
    if (!closure)
        return;
    contact_free(&closure->contact);
    for (size_t k = 0; k < COUNT_OF(closure->trials); k++)
        trial_free(&closure->trials[k]);
    pressing_free(&closure->present);
    free(closure->added_loads);
    free(closure);
}

/* Solves into a trial, whose load is set and which holds nothing else. */
static void solve(const struct statics *statics, bool with_added, struct trial *trial)
{
    const struct contact_loads loads = {{[GROUP_SCALED] = trial->load, [GROUP_CONSTANT] = 1},
                                        with_added ? statics->closure->added_loads : NULL};
    trial->displacement = allocate(statics->solution.space.coefficient_count, sizeof(double));
    statics_superpose(statics, trial->load, with_added, trial->displacement);
    trial->outcome = contact_solve(&statics->closure->contact, loads, trial->displacement,
                                   &trial->pressing, &trial->cause);
    if (trial->outcome != CONTACT_SOLVED && statics->constant)
        error_prefix(&trial->cause, "at load %g", trial->load);
}

/* The trial that gives the solution at a load when it is multiplied by `factor`. */
static struct trial *trial_for(const struct statics *statics, double load, double *factor)
{
    struct trial *trial = &statics->closure->trials[load < 0];
    const double solved_at = statics->constant ? load : load < 0 ? -1 : 1;
    *factor = statics->constant ? 1 : fabs(load);
    if (!trial->displacement || trial->load != solved_at) {
        trial_free(trial);
        trial->load = solved_at;
        solve(statics, false, trial);
    }
    return trial;
}

static struct intensity trial_intensity(const struct statics *statics, struct trial *trial,
                                        size_t tip)
{
    const struct domain *domain = &statics->solution.space.scene.domain;
    if (!trial->intensities) {
        struct solution solution = statics->solution;
        solution.load = trial->load;
        solution.displacement = trial->displacement;
        trial->intensities = allocate(domain->tip_count, sizeof *trial->intensities);
        for (size_t t = 0; t < domain->tip_count; t++)
            trial->intensities[t] =
                results_intensity(&statics->system, &solution, &trial->pressing, &domain->tips[t]);
    }
    return trial->intensities[tip];
}

void closure_set_load(struct statics *statics, double load)
{
    struct closure *closure = statics->closure;
    const size_t count = statics->solution.space.coefficient_count;
    struct trial forced = {.load = load};
    double factor = 1;
    if (statics->added)
        solve(statics, true, &forced);
    const struct trial *trial = statics->added ? &forced : trial_for(statics, load, &factor);

    statics->solution.load = load;
    for (size_t c = 0; c < count; c++)
        statics->solution.displacement[c] = factor * trial->displacement[c];
    pressing_free(&closure->present);
    closure->present = pressing_scaled(&trial->pressing, count, factor);
    closure->present_cause = trial->cause;
    trial_free(&forced);
}

struct intensity closure_intensity(const struct statics *statics, size_t tip, double load)
{
    double factor;
    struct trial *trial = trial_for(statics, load, &factor);

    /* Whether the present load has an equilibrium, with the added forces, is told by itself. */
    const bool unbalanced =
        trial->outcome == CONTACT_NO_EQUILIBRIUM && load != statics->solution.load;
    if (unbalanced || trial->outcome == CONTACT_FAILED)
        statics->closure->earlier_cause = trial->cause;
    return intensity_along((struct intensity){0}, trial_intensity(statics, trial, tip), factor);
}

double closure_noise(const struct statics *statics, const struct pressing *pressing, size_t tip)
{
    const struct scene *scene = &statics->solution.space.scene;
    const struct tip *own = &scene->domain.tips[tip];
    const double pressure = pressing_at_tip(pressing, own) / scene->length;
    return OF_PRESSURE * pressure * sqrt(PI * own->clearance * scene->length);
}

/* The largest share of its toughness that a tip, or any, is at; infinite without an equilibrium. */
static double k_ratio_at(const struct statics *statics, size_t tip, double load)
{
    const struct scene *scene = &statics->solution.space.scene;
    double factor, largest = 0;
    struct trial *trial = trial_for(statics, load, &factor);
    if (trial->outcome == CONTACT_FAILED)
        statics->closure->earlier_cause = trial->cause;
    if (trial->outcome != CONTACT_SOLVED)
        return HUGE_VAL;

    for (size_t t = 0; t < scene->domain.tip_count; t++) {
        const struct intensity k = trial_intensity(statics, trial, t);
        const double noise = higher(closure_noise(statics, &trial->pressing, t),
                                    trial->load > 0 ? trial->load * statics->open_noise : 0);
        if ((tip == NONE || t == tip) && intensity_equivalent(k) > noise)
            largest =
                higher(largest, factor * intensity_over_toughness(&scene->problem->material, k));
    }
    return largest;
}

double closure_preload_k_ratio(const struct statics *statics, size_t tip)
{
    const double k_ratio = statics->constant ? k_ratio_at(statics, tip, 0) : 0;
    return isfinite(k_ratio) ? k_ratio : 0;
}

/* The load factor at which the scaled loads would open or close the gaps as much as the constant
 * ones do, if nothing touched. */
static double even_load(const struct statics *statics)
{
    static const double only[GROUP_COUNT][GROUP_COUNT] = {{1, 0}, {0, 1}};
    const struct mortar *mortar = &statics->closure->contact.mortar;
    double *unscaled = allocate(statics->solution.space.coefficient_count, sizeof *unscaled);
    statics_superpose(statics, 0, false, unscaled);

    double squares[GROUP_COUNT];
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        double *gaps = mortar_gaps(mortar, only[g], g == GROUP_SCALED ? statics->unit : unscaled);
        squares[g] = dense_dot(mortar->loads.column_count, gaps, gaps);
        free(gaps);
    }
    free(unscaled);
    const double load = sqrt(squares[GROUP_CONSTANT] / squares[GROUP_SCALED]);
    return isfinite(load) && load > 0 ? load : 1;
}

struct tip_search {
    const struct statics *statics;
    size_t tip;
    double k_ratio;
};

static double excess_k_ratio(const void *context, double load)
{
    const struct tip_search *search = context;
    return k_ratio_at(search->statics, search->tip, load) - search->k_ratio;
}

double closure_tip_load(const struct statics *statics, size_t tip, double k_ratio)
{
    if (!statics->constant)
        return k_ratio / k_ratio_at(statics, tip, 1);

    const struct tip_search search = {statics, tip, k_ratio};
    struct root_sample safe = {0, excess_k_ratio(&search, 0)};
    if (safe.value >= 0)
        return 0;
    if (isinf(statics->open_noise))
        return HUGE_VAL;

    const double even = even_load(statics);
    double load = FIRST_TRIED * even;
    bool worth_trying = true;
    while (worth_trying) {
        const struct root_sample next = {load, excess_k_ratio(&search, load)};
        if (next.value >= 0)
            return root_between((struct root_function){excess_k_ratio, &search}, safe, next);
        worth_trying = load < LAST_TRIED * even || next.value > safe.value;
        safe = next;
        load *= 2;
    }
    return HUGE_VAL;
}
