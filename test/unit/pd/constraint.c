/* What the coupling asks of PD: to hold an energy, and to tell the forces that the PUM lacks. */
#include "test/unit/pd/pd_run.h"

#include "lib/pd/solve/band.h"
#include "lib/pd/solve/correction.h"

static const double HORIZON = 0.1, TOUGHNESS = 0.01;

#define EDGE_CRACK                                                                                 \
    "rectangle 0 0 2 2\ncrack 0 1 1 1\ntraction 0 0 2 0 ty=-1\ntraction 0 2 2 2 ty=1\n"

/* The band runs from the tip to the far edge. */
static void lay_with_band(struct pd_specimen *run)
{
    struct vec ligament[2] = {{1, 1}, {2, 1}};
    lay(run, EDGE_CRACK, HORIZON);
    pd_add_band(&run->pd, &(struct polyline){2, ligament}, HORIZON, true);
}

/* Returns the load at which the bonds have taken the energy of so many horizons of crack. */
static double take(struct pd_specimen *run, double load, double horizons)
{
    const double energy = horizons * HORIZON * TOUGHNESS;
    struct relaxation result;
    struct error err;
    REQUIRE(pd_relax_constrained(&run->pd, load,
                                 (struct path_constraint){energy, energy, 0, INFINITY}, &result,
                                 &err),
            &err);
    CHECK_CLOSE(result.dissipated, energy, 0.02);
    return load * result.factor;
}

/* K is 5.33 times the load at first, and rises by about a fifth with each horizon of growth. */
static void a_constrained_crack_grows_under_a_falling_load(void)
{
    const double critical = sqrt(1e4 / (1 - square(0.35)) * TOUGHNESS);
    struct pd_specimen run;
    lay_with_band(&run);
    const double start = take(&run, 1, 0.5), later = take(&run, start, 2);
    CHECK_BETWEEN(start * 5.33 / critical, 0.8, 1);
    CHECK_BETWEEN(later / start, 0.65, 0.85);
    CHECK_CLOSE(take(&run, later, 0.5), start, 0.01);
    run_free(&run);
}

static void corrections_balance_and_stay_in_the_band(void)
{
    struct pd_specimen run;
    struct point_forces forces = {0};
    lay_with_band(&run);
    take(&run, 1, 1);
    pd_add_corrections(&run.pd, &run.problem.cracks, &forces);

    struct vec sum = {0, 0};
    double size = 0, moment = 0, furthest = 0;
    for (const struct point_force *f = forces.items; f != forces.items + forces.count; f++) {
        sum = add(sum, f->force);
        moment += cross(f->point, f->force);
        size += norm(f->force);
        furthest = higher(furthest, fabs(f->point.y - 1));
    }
    CHECK_BETWEEN(size, 0.1, HUGE_VAL);
    CHECK_BELOW(norm(sum) + fabs(moment), 1e-9 * size);
    CHECK_BELOW(furthest, 3 * HORIZON);
    free(forces.items);
    run_free(&run);
}

const struct test pd_restraint_tests[] = {
    {"a restrained crack grows under a falling load",
     a_constrained_crack_grows_under_a_falling_load},
    {"corrections balance and stay in the band", corrections_balance_and_stay_in_the_band},
    {0},
};
