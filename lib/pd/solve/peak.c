/* The failure load of a whole body in PD: its bonds are made to take more and more energy, and the
 * load follows. */
#include "lib/pd/solve/solve.h"

#include <string.h>

/* The first state has dissipated this share of Gc times a horizon, or less where the law is
 * ductile. */
static const double FIRST_DISSIPATION = 0.075;

/* The factors from one dissipation to the next, while the load rises by more than the share, and
 * after.
 */
static const double LONG_STRIDE = 2, STEEP = 0.1, SHORT_STRIDE = 1.3;

/* A peak counts once the load has fallen by this share, which is more than the lattice's ripple. */
static const double PAST_PEAK = 0.015;

/* Constant loads are scaled with the rest, so a state counts only at a factor this near to 1. */
static const double AT_LOAD = 1e-3;

enum { MAX_STATES = 100, MAX_REPEATS = 20 };

static bool find_load(struct pd *pd, double dissipated, double *load, struct error *err)
{
    for (size_t k = 0; k < MAX_REPEATS; k++) {
        struct relaxation result;
        if (!pd_relax_constrained(pd, *load,
                                  (struct path_constraint){dissipated, dissipated, 0, INFINITY},
                                  &result, err))
            return false;
        *load *= result.factor;
        if (result.ending == ENDING_BROKEN ||
            !problem_has_group(pd->body.scene->problem, GROUP_CONSTANT) ||
            fabs(result.factor - 1) < AT_LOAD)
            return true;
    }
    return FAIL(err, "the load does not settle; the constant loads alone may break the body");
}

bool pd_find_peak(struct pd *pd, double *peak, struct error *err)
{
    const struct law *law = &pd->body.law;
    double *best[2] = {allocate(pd->body.slots, sizeof(double)),
                       allocate(pd->body.slots, sizeof(double))};
    double dissipated = FIRST_DISSIPATION * law->fracture_energy * law->horizon / law->opening,
           load = 1;
    size_t state = 0;
    bool ok = true;
    for (*peak = 0; ok && load > (1 - PAST_PEAK) * *peak && state < MAX_STATES; state++) {
        ok = find_load(pd, dissipated, &load, err);
        report_note("load %g, with %g taken by the bonds", load, dissipated);
        dissipated *= load > (1 + STEEP) * *peak ? LONG_STRIDE : SHORT_STRIDE;
        for (size_t axis = 0; load > *peak && axis < 2; axis++)
            memcpy(best[axis], pd->state.u[axis], pd->body.slots * sizeof(double));
        *peak = higher(*peak, load);
    }

    for (size_t axis = 0; axis < 2; axis++) {
        memcpy(pd->state.u[axis], best[axis], pd->body.slots * sizeof(double));
        free(best[axis]);
    }
    pd_break_bonds(pd);
    return ok &&
           (state < MAX_STATES || FAIL(err, "the load has no peak: it still rises at %g", *peak));
}
