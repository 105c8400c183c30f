#include "lib/couple/scheme.h"

bool scheme_skips_steps(const struct problem *problem)
{
    return mode_of(problem) == &static_mode && problem->growth.by == GROWTH_BY_PD;
}

bool scheme_check_toughness(const struct problem *problem, enum load_source source,
                            struct error *err)
{
    const bool at_own_loads = source == LOAD_NEXT && mode_traits(problem)->is_cyclic;
    return at_own_loads || problem->material.fracture_energy > 0 ||
           FAIL(err, "%s needs Gc= or KIc= in the material",
                source == LOAD_CRITICAL ? "-l critical" : "growing a crack");
}

bool scheme_check_growth_by_k(const struct problem *problem, struct error *err)
{
    if (mode_traits(problem)->has_inertia)
        return FAIL(err, "growth by K knows no inertia; in mode=dynamic, use pd-run");
    return scheme_check_toughness(problem, LOAD_NEXT, err);
}

bool scheme_check_load_for_k(const struct problem *problem, enum load_source source,
                             struct error *err)
{
    const bool chosen_for_pd = source == LOAD_NEXT && problem->growth.by != GROWTH_BY_K;
    if (chosen_for_pd && mode_traits(problem)->finds_load)
        return FAIL(err, "pum-solve -l next chose its load for PD; give the case 'growth by=k', or "
                         "use -l critical");
    return true;
}
