/* The stress that counts goes as one over the scale, and is nearly linear in the load. So a secant
 * method finds the load at which the scale is 1. */
#include "lib/pd/path/preloaded.h"

/* A state counts only at a scale this near to 1. Until
 * the load is found, the residual may be so many times the tolerance. */
static const double AT_LOAD = 2e-3, ROUGH = 30;

/* A trial goes no further than this, as yield forces would not keep up. */
static const double LARGEST_SCALE = 1.12;

enum { MAX_LOAD_TRIALS = 25 };

bool preloaded_descend(struct load_search *search, struct descent *descent,
                       struct descent_goal goal, double ceiling)
{
    double *load = &descent->factors[GROUP_SCALED];
    double before = 0, excess_before = 0, low = -INFINITY, high = INFINITY;
    const double residual = goal.residual, lowest = *load - 2 * (fabs(*load) + search->reference);

    /* Below the lowest load, it is the constant ones that the cracks do not bear. */
    goal.residual *= ROUGH;
    for (size_t trial = 0; trial < MAX_LOAD_TRIALS && lowest < *load; trial++) {
        const double tried = lower(*load, ceiling);
        descent_absorb_scale(descent); /* so a state that is near enough keeps the scale 1 */
        *load = tried;
        descent->factors[GROUP_CONSTANT] = 1;
        goal.largest_scale = *load == ceiling ? 1 : LARGEST_SCALE;
        if (!descent_run(descent, goal, true))
            return false;

        const double excess = 1 / descent->scale - 1;
        const bool is_capped = descent->scale >= goal.largest_scale;
        if (fabs(excess) < AT_LOAD && goal.residual == residual)
            return true;
        if (fabs(excess) < AT_LOAD) { /* and the rough trials no longer bracket it */
            goal.residual = residual;
            low = -INFINITY;
            high = INFINITY;
            excess_before = 0;
            continue;
        }

        *(excess < 0 ? &low : &high) = *load;
        const double reach = fabs(*load) + search->reference;
        if (excess_before != 0 && !is_capped)
            search->sensitivity *= clamp(
                (excess - excess_before) / (*load - before) * reach / search->sensitivity, 0.5, 4);
        before = *load;
        excess_before = is_capped ? 0 : excess;

        const double next =
            is_capped ? ceiling : *load - reach * clamp(excess / search->sensitivity, -1, 1);
        *load = next > low && next < high ? next : (low + high) / 2;
    }
    return false;
}
