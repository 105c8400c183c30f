/* Load factors that are found by putting the solution at other loads. */
#include "lib/pum/statics.h"

#include "lib/pum/results/sites.h"

/* Stress is in proportion to the load but for the forces that the load factor leaves alone. With
 * those, a few rounds find the load to this share. */
static const double AT_STRENGTH = 1e-3;
enum { MAX_ROUNDS = 30 };

double statics_strength_load(struct statics *statics, double horizon)
{
    const double strength = statics->solution.space.scene.problem->material.strength;
    double load = 1;
    for (size_t round = 0; strength > 0 && round < MAX_ROUNDS; round++) {
        statics_set_load(statics, load);
        const struct sites sites = sites_find(&statics->solution, horizon);
        const double factor = sites.count ? strength / sites.items[0].stress : HUGE_VAL;
        free(sites.items);
        load *= factor;
        if (isinf(load) || fabs(factor - 1) < AT_STRENGTH)
            break;
    }
    return strength > 0 ? load : HUGE_VAL;
}

/* The energy is a parabola in the load, whose first and last terms tell. */
double statics_preload(struct statics *statics)
{
    double energies[3];
    if (!problem_has_group(statics->solution.space.scene.problem, GROUP_CONSTANT))
        return 0;

    for (size_t k = 0; k < COUNT_OF(energies); k++) {
        statics_set_load(statics, (double)k);
        energies[k] = statics->results.strain_energy;
    }
    const double preload = sqrt(2 * energies[0] / (energies[0] - 2 * energies[1] + energies[2]));
    return preload > 0 && isfinite(preload) ? preload : 1;
}
