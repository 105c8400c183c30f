/* Each load factor needs a contact solve of its own, on the superposed free displacement. But
 * Coulomb's law has no scale and the faces start with no gap. So without constant loads
 *
 *     u(load) = |load| u(sign of load)
 *
 * and two solves serve all loads. With constant loads the response is piecewise linear. */
#include "lib/pum/closure.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* K at a closed tip is good to this share of pressure * sqrt(pi * clearance). */
static const double OF_PRESSURE = 5e-3;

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

struct intensity closure_intensity(struct statics *statics, size_t tip, double load)
{
    double factor;
    struct trial *trial = trial_for(statics, load, &factor);

    /* Whether the present load has an equilibrium, with the added forces, is told by itself. */
    const bool unbalanced =
        trial->outcome == CONTACT_NO_EQUILIBRIUM && load != statics->solution.load;
    if (unbalanced || trial->outcome == CONTACT_FAILED)
        statics->failure = trial->cause;
    return intensity_along((struct intensity){0}, trial_intensity(statics, trial, tip), factor);
}

double closure_noise(const struct statics *statics, const struct pressing *pressing, size_t tip)
{
    const struct scene *scene = &statics->solution.space.scene;
    const struct tip *own = &scene->domain.tips[tip];
    const double pressure = pressing_at_tip(pressing, own) / scene->length;
    return OF_PRESSURE * pressure * sqrt(PI * own->clearance * scene->length);
}

double closure_k_ratio(struct statics *statics, size_t tip, double load)
{
    const struct scene *scene = &statics->solution.space.scene;
    double factor, largest = 0;
    struct trial *trial = trial_for(statics, load, &factor);
    if (trial->outcome == CONTACT_FAILED)
        statics->failure = trial->cause;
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

double closure_even_load(const struct statics *statics)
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
