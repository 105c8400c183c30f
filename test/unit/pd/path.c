/* The cohesive law on its equilibrium path: its strength, its energy, its memory, and the forces
 * that it hands to the PUM. */
#include "test/unit/pd/pd_run.h"

#include "lib/pd/solve/correction.h"

/* Must stay in place. */
struct follower {
    struct pd_specimen run;
    struct path path;
};

static void start(struct follower *f, struct problem problem)
{
    static const struct surroundings none;
    struct error err;

    lay_problem(&f->run, problem);
    REQUIRE(path_start(&f->path, &f->run.pd, 1, &none, (struct path_point){0}, 1, &err), &err);
}

static void finish(struct follower *f)
{
    path_free(&f->path);
    run_free(&f->run);
}

/* Follows the path until the load has fallen to a share of its peak, which it returns. */
static double follow(struct follower *f, double share)
{
    const double *load = &f->path.point.factors[GROUP_SCALED];
    double peak = 0;
    struct error err;

    for (enum advance result = ADVANCE_BORNE; result != ADVANCE_STUCK && *load >= share * peak;) {
        REQUIRE(path_advance(&f->path, INFINITY, 1.25, &result, &err), &err);
        CU_ASSERT(result != ADVANCE_STUCK);
        peak = higher(peak, *load);
    }
    return peak;
}

/* Irwin's length is about 8 horizons. */
#define STRIP                                                                                      \
    "rectangle 0 0 16 10\ntraction 0 0 0 10 tx=-1\ntraction 16 0 16 10 tx=1\npd horizon=1\n"

/* Bonds that all yield at one stretch would be half as strong again under the second pull. */
static void the_largest_stress_decides(void)
{
    static const double poisson[] = {0.1, 0.25, 0.42}, second_pull[] = {0, 0.6, -1};

    for (size_t n = 0; n < COUNT_OF(poisson); n++)
        for (size_t k = 0; k < COUNT_OF(second_pull); k++) {
            const double across = second_pull[k];
            struct follower f;
            start(&f, problem_of(STRIP "material E=1000 nu=%g Gc=0.008 strength=1\ntraction 0 0 16 "
                                       "0 ty=%g\ntraction 0 10 16 10 ty=%g\n",
                                 poisson[n], -across, across));
            CHECK_BETWEEN(follow(&f, 0.98), across > 0 ? 0.85 : 0.93, 1.05);
            finish(&f);
        }
}

/* The work is the area under the curve, which the bonds know nothing of. */
static void breaking_a_ligament_costs_gc(void)
{
    for (size_t k = 0; k < 2; k++) {
        struct follower f;
        start(&f, problem_of(
                      STRIP
                      "material E=1000 nu=%g Gc=0.004 strength=1\ncrack 8 0 8 2\ncrack 8 8 8 10\n",
                      k ? 0.4 : 0.25));
        follow(&f, 1e-3);
        CHECK_CLOSE(f.path.point.fracture, 0.004 * 6, 0.08);
        CHECK_CLOSE(f.path.point.work, f.path.point.fracture + path_stored_energy(&f.path.point),
                    0.01);
        finish(&f);
    }
}

#define NOTCHED STRIP "material E=1000 nu=0.35 Gc=0.004 strength=1\ncrack 8 0 8 3\n"

/* The work of the loads at their factor 1, in a body that has these bonds. */
static double compliance_with(struct weakened_bonds bonds, double load)
{
    static const struct surroundings none;
    struct follower f;
    struct error err;

    lay_problem(&f.run, problem_of(NOTCHED));
    CU_ASSERT_EQUAL(pd_resume(&f.run.pd, bonds), bonds.count);
    REQUIRE(
        path_start(&f.path, &f.run.pd, 1, &none, (struct path_point){.factors = {load}}, 1, &err),
        &err);
    const double compliance = assembly_work(&f.path.assembly, GROUP_SCALED).of_forces / load;
    finish(&f);
    return compliance;
}

/* The notch itself has no bonds to close it, in either body. */
static void a_crack_remembers_and_closes(void)
{
    struct follower f;
    struct weakened_bonds bonds = {0}, none = {0};

    start(&f, problem_of(NOTCHED));
    follow(&f, 0.4);
    pd_list_weakened(&f.run.pd.body, &f.run.pd.state, &bonds);
    const double load = f.path.point.factors[GROUP_SCALED];
    const double cracked = f.path.point.loads[GROUP_SCALED].of_forces / load;

    CHECK_BETWEEN(cracked / compliance_with(none, load), 1.5, HUGE_VAL);
    CHECK_CLOSE(compliance_with(bonds, load / 2), cracked, 0.02);
    CHECK_CLOSE(compliance_with(bonds, -10), compliance_with(none, -10), 0.02);
    free(bonds.items);
    finish(&f);
}

/* With the notch alone, they are the pull that weakened bonds no longer have. So they open the
 * crack, and lie along it. */
static void corrections_lie_along_the_crack(void)
{
    struct follower f;
    struct point_forces forces = {0};
    double furthest = 0;

    start(&f, problem_of(NOTCHED));
    follow(&f, 0.8);
    CHECK_BETWEEN(pd_add_corrections(&f.run.pd, &f.run.problem.cracks, &forces), 0, HUGE_VAL);
    for (const struct point_force *force = forces.items; force != forces.items + forces.count;
         force++)
        furthest = higher(furthest, fabs(force->point.x - 8));
    CHECK_BETWEEN(furthest, 0.5, 4);
    free(forces.items);
    finish(&f);
}

/* What a state shows of itself. */
struct symptoms {
    double opening, strain_energy, dissipated;
    size_t lost_count, facet_count;
};

static struct symptoms look_at(const struct pd_specimen *run)
{
    const struct pd *pd = &run->pd;
    struct symptoms seen = {reading(run), pd_strain_energy(pd), 0, pd->state.lost_count,
                            pd->contact ? pd->contact->facets.count : 0};
    struct weakened_bonds bonds = {0};

    pd_list_weakened(&pd->body, &pd->state, &bonds);
    for (size_t b = 0; b < bonds.count; b++)
        seen.dissipated += bonds.items[b].energy;
    free(bonds.items);
    return seen;
}

/* The twin takes the same increments, and stops when it gets to the peak's load. */
static void check_state_at_peak(const char *text)
{
    struct pd_specimen run;
    struct follower twin;
    struct error err;
    double peak;

    lay_problem(&run, problem_of("%s", text));
    REQUIRE(pd_find_peak(&run.pd, &peak, &err), &err);

    start(&twin, problem_of("%s", text));
    enum advance result = ADVANCE_BORNE;
    while (result != ADVANCE_STUCK && twin.path.point.factors[GROUP_SCALED] < peak)
        REQUIRE(path_advance(&twin.path, INFINITY, 2, &result, &err), &err);

    const struct symptoms found = look_at(&run), wanted = look_at(&twin.run);
    CHECK_CLOSE(found.opening, wanted.opening, 1e-4);
    CHECK_CLOSE(found.strain_energy, wanted.strain_energy, 1e-4);
    CHECK_CLOSE(found.dissipated, wanted.dissipated, 1e-4);
    CU_ASSERT_EQUAL(found.lost_count, wanted.lost_count);
    CU_ASSERT_EQUAL(found.facet_count, wanted.facet_count);
    finish(&twin);
    run_free(&run);
}

/* The brittle strip loses bonds on the way down, and contact makes faces of those. */
static void the_body_is_left_at_its_peak(void)
{
    check_state_at_peak(NOTCHED "gauge crack=0\n");
    check_state_at_peak(STRIP "material E=1000 nu=0.35 Gc=0.004\ncrack 8 0 8 3\ngauge crack=0\n"
                              "contact friction=0\n");
}

const struct test pd_path_tests[] = {
    {"the largest stress decides where a strip breaks", the_largest_stress_decides},
    {"breaking a ligament costs Gc", breaking_a_ligament_costs_gc},
    {"a crack remembers, and closes", a_crack_remembers_and_closes},
    {"corrections lie along the crack", corrections_lie_along_the_crack},
    {"the body is left at its peak", the_body_is_left_at_its_peak},
    {0},
};
