/* Loads, supports and mirrors in PD, against the PUM and against the whole body. */
#include "test/unit/pd/pd_run.h"

#include "lib/pd/kernel/kernel.h"
#include "lib/pum/statics.h"

/* Against the PUM, PD errs in proportion to its horizon. Against itself a coarse one will do. */
static const double FINE = 0.04, COARSE = 0.1;

/* PD's reading of the case's gauge over the PUM's. */
static double over_pum(const char *text, double load)
{
    struct pd_specimen run;
    struct statics statics = {0};
    struct error err;
    lay(&run, text, FINE);
    relax(&run, load);
    REQUIRE(space_build(&statics.solution.space, &run.problem, &run.problem.cracks, &err) &&
                statics_solve(&statics, &err),
            &err);
    statics_set_load(&statics, load);
    const double ratio = reading(&run) / solution_gauge(&statics.solution, run.problem.gauges);
    figure("PD over the PUM", ratio);
    statics_free(&statics);
    run_free(&run);
    return ratio;
}

#define LUG "rectangle 0 0 2 1\nhole circle 1.5 0.5 0.25\ngauge 0.2 0.5 1 0.5\n"

static void each_kind_of_load_agrees_with_the_pum(void)
{
    static const char *const cases[] = {
        LUG "pin 1.5 0.5 fx=1\nfix 0 0 0 1 ux=0\n",
        LUG "pin 1.5 0.5 ux=1e-4 uy=0\nfix 0 0 0 1 ux=0\n",
        LUG "pin 1.5 0.5 ux=1e-4 constant=yes\nfix 0 0.5 ux=-1e-4 width=0.2\n",
        "rectangle 0 0 2 1\nfix 0.1 0 uy=0\nfix 1.9 0 uy=0\nforce 1 1 fy=-0.5\ngauge 0.5 0.1 1.5 "
        "0.1\n",
        "circle 0 0 1\nhole circle 0 0 0.5\npressure hole=0 p=1 constant=yes\ngauge -0.5 0 0.5 0\n"
        "fix 1 0 -0.5 0.866025 ux=0 uy=0\n",
        "rectangle 0 0 1 1\nsymmetry 0 0 1 0\nsymmetry 0 0 0 1\ncrack 0 0 0.5 0\npressure crack=0 "
        "p=1\n"
        "traction 0 1 1 1 ty=1 constant=yes\ngauge crack=0\n",
        /* A sector: the second mirror fits no lattice. */
        "polygon 0 0 2 0 1.7320508 1 1 1.7320508\narc 2 0 1.7320508 1 1 1.7320508\nhole circle 0 0 "
        "1\n"
        "symmetry 0 0 2 0\nsymmetry 0 0 1 1.7320508\npressure hole=0 p=1\ngauge 1 0 0.5 "
        "0.8660254\n"};
    for (size_t c = 0; c < COUNT_OF(cases); c++)
        CHECK_NEAR(over_pum(cases[c], 0.5), 1, 0.03);
}

static double peak_load(const char *text, double *opening)
{
    struct pd_specimen run;
    struct error err;
    double load;
    lay(&run, text, COARSE);
    relax(&run, 1);
    *opening = reading(&run);
    REQUIRE(pd_find_peak(&run.pd, &load, &err), &err);
    CU_ASSERT_EQUAL(relax(&run, 1.3 * load), ENDING_BROKEN);
    run_free(&run);
    return load;
}

/* The last half is turned by the angle whose cosine is 0.8. */
static void a_crack_along_a_mirror_runs_as_in_the_whole(void)
{
    static const char *const halves[] = {
        "rectangle 0 0 1 0.5\nsymmetry 0 0 1 0\ncrack 0 0 0.4 0\ntraction 0 0.5 1 0.5 ty=1\ngauge "
        "crack=0\n",
        "polygon 0 0 0.8 0.6 0.5 1 -0.3 0.4\nsymmetry 0 0 0.8 0.6\ncrack 0 0 0.32 0.24\npressure "
        "0.5 1 -0.3 0.4 p=-1\ngauge crack=0\n"};
    double whole_opening, opening;
    const double whole =
        peak_load("rectangle 0 -0.5 1 0.5\ncrack 0 0 0.4 0\ntraction 0 0.5 1 0.5 ty=1\n"
                  "traction 0 -0.5 1 -0.5 ty=-1\ngauge crack=0\n",
                  &whole_opening);
    for (size_t k = 0; k < COUNT_OF(halves); k++) {
        const double half = peak_load(halves[k], &opening);
        figure("a half's peak load over the whole's", half / whole);
        figure("its opening", opening / whole_opening);
        CHECK_CLOSE(half, whole, 0.005);
        CHECK_CLOSE(opening, whole_opening, 0.003);
    }
}

static bool holds_at(const char *text, double load)
{
    struct pd_specimen run;
    lay(&run, text, COARSE);
    const bool holds = relax(&run, load) == ENDING_SETTLED && run.pd.state.lost_count == 0;
    run_free(&run);
    return holds;
}

#define STRIP "rectangle 0 0 0.5 0.5\ntraction 0 0.5 0.5 0.5 ty=1\n"

static void a_support_is_as_strong_as_the_material(void)
{
    static const char whole[] =
        "rectangle 0 -0.5 0.5 0.5\ntraction 0 0.5 0.5 0.5 ty=1\ntraction 0 -0.5 0.5 -0.5 ty=-1\n";
    double safe = 10, fatal = 30;
    while (fatal > 1.01 * safe) {
        const double middle = (safe + fatal) / 2;
        *(holds_at(whole, middle) ? &safe : &fatal) = middle;
    }
    figure("the whole strip holds at", safe);
    CU_ASSERT(holds_at(STRIP "fix 0 0 0.5 0 uy=0\n", 0.99 * safe));
    CU_ASSERT(holds_at(STRIP "symmetry 0 0 0.5 0\n", 0.99 * safe));
    CU_ASSERT(!holds_at(STRIP "fix 0 0 0.5 0 uy=0\n", 1.01 * fatal));
    CU_ASSERT(!holds_at(STRIP "symmetry 0 0 0.5 0\n", 1.01 * fatal));
}

static void a_preload_does_not_ring(void)
{
    static const char text[] = "rectangle 0 0 1 0.5\nsymmetry 0 0 1 0\ncrack 0.3 0 0.7 0\npressure "
                               "crack=0 p=2 constant=yes\n"
                               "fix 0.5 0.5 uy=1e-4\ngauge crack=0\nload mode=dynamic time=0.5\n";
    struct pd_specimen moving, still;
    struct error err;
    double work = 0;
    lay(&moving, text, COARSE);
    lay(&still, text, COARSE);
    for (size_t frame = 1; frame <= 4; frame++) {
        const double from = 0.125 * (double)(frame - 1), to = 0.125 * (double)frame;
        REQUIRE(pd_integrate(&moving.pd, 1, from, to, pd_stable_step(&moving.pd), &work, &err),
                &err);
        relax(&still, to / 0.5);
        CHECK_CLOSE(reading(&moving), reading(&still), 0.01);
    }
    run_free(&moving);
    run_free(&still);
}

const struct test pd_load_tests[] = {
    {"each kind of load agrees with the PUM", each_kind_of_load_agrees_with_the_pum},
    {"a crack along a mirror runs as in the whole", a_crack_along_a_mirror_runs_as_in_the_whole},
    {"a support is as strong as the material", a_support_is_as_strong_as_the_material},
    {"a preload does not ring", a_preload_does_not_ring},
    {0},
};
