#include "test/unit/pd/pd_run.h"

void lay_problem(struct pd_specimen *run, struct problem problem)
{
    static const struct segments none;
    struct lattice lattice;
    struct error err;
    run->problem = problem;
    scene_build(&run->scene, &run->problem, &run->problem.cracks, vec(0, 0), 1);
    REQUIRE(lattice_over(&run->problem, 1, &lattice, &err), &err);
    pd_lay_rows(&run->pd, &run->scene, &lattice, 0, lattice.rows);
    REQUIRE(pd_connect(&run->pd, &none, &err), &err);
}

void lay(struct pd_specimen *run, const char *text, double horizon)
{
    lay_problem(run, problem_of(MATERIAL "%spd horizon=%g\n", text, horizon));
}

void run_free(struct pd_specimen *run)
{
    pd_free(&run->pd);
    scene_free(&run->scene);
    problem_free(&run->problem);
}

enum ending relax(struct pd_specimen *run, double load)
{
    struct relaxation result;
    struct error err;
    REQUIRE(pd_relax(&run->pd, load, &result, &err), &err);
    return result.ending;
}

double reading(const struct pd_specimen *run)
{
    double value = 0;
    CU_ASSERT(pd_gauge(&run->pd, run->problem.gauges, &value));
    return value;
}
