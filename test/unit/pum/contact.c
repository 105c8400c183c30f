/* Contact: the solver of Coulomb's law, loads that are found by a search, and seeded properties. */
#include "test/unit/check.h"

#include "formats/io/source.h"
#include "lib/linalg/dense.h"
#include "lib/pum/contact/faces.h"
#include "lib/pum/statics.h"

#include <stdio.h>

/* Must stay in place. */
struct contact_solve {
    struct problem problem;
    struct statics statics;
};

static void solve(struct contact_solve *solved, struct problem problem)
{
    struct error err;
    *solved = (struct contact_solve){.problem = problem};
    struct statics *statics = &solved->statics;
    REQUIRE(
        space_build(&statics->solution.space, &solved->problem, &solved->problem.cracks, &err) &&
            statics_solve(statics, &err) && statics_check(statics, &err),
        &err);
}

static void solved_free(struct contact_solve *solved)
{
    statics_free(&solved->statics);
    problem_free(&solved->problem);
}

/* How far a node's forces and gaps are from Coulomb's law, as the distance from their projection.
 */
static double miss_of_law(double friction, const double force[PER_NODE], const double gap[PER_NODE])
{
    const double limit = friction * force[NORMAL];
    return fabs(force[NORMAL] - higher(force[NORMAL] - gap[NORMAL], 0)) +
           fabs(force[TANGENT] - clamp(force[TANGENT] - gap[TANGENT], -limit, limit));
}

/* Random compliances couple far more than a body's, so the active sets often go round in circles.
 */
static void law_on_random_matrices(void)
{
    enum { NODES = 12, SIZE = PER_NODE * NODES, PROBLEMS = 300 };
    uint64_t seed = 5;
    double worst = 0;
    for (size_t trial = 0; trial < PROBLEMS; trial++) {
        double root[SIZE * SIZE], compliance[SIZE * SIZE], gaps[SIZE], friction[NODES];
        for (size_t i = 0; i < COUNT_OF(root); i++)
            root[i] = draw(&seed, -1, 1);
        for (size_t i = 0; i < COUNT_OF(root); i++)
            compliance[i] = dense_dot(SIZE, root + i / SIZE * SIZE, root + i % SIZE * SIZE);
        for (size_t i = 0; i < SIZE; i++)
            gaps[i] = draw(&seed, -1, 1);
        for (size_t n = 0; n < NODES; n++)
            friction[n] = higher(draw(&seed, -1, 5), 0);

        double forces[SIZE];
        enum touch states[NODES];
        CU_ASSERT(
            coulomb_solve(&(struct coulomb){NODES, friction, compliance, gaps}, forces, states));
        dense_apply(SIZE, SIZE, compliance, forces, gaps, NULL, NULL);
        for (size_t n = 0; n < NODES; n++)
            worst =
                higher(worst, miss_of_law(friction[n], forces + PER_NODE * n, gaps + PER_NODE * n));
    }
    CHECK_BELOW(worst, 1e-8);
}

/* A crack of half-length 1 at 30 degrees to x, confined by 1 along y and compressed along x. */
#define CONFINED                                                                                   \
    "material E=1e4 nu=0.25 KIc=2\nrectangle -60 -60 60 60\ncontact friction=0.6\n"                \
    "crack -0.8660254 -0.5 0.8660254 0.5\n"                                                        \
    "traction -60 -60 -60 60 tx=1\ntraction 60 -60 60 60 tx=-1\n"                                  \
    "traction -60 -60 60 -60 ty=1 constant=yes\ntraction -60 60 60 60 ty=-1 constant=yes\n"

/* K_II in an infinite plane: what friction leaves of the shear. */
static double confined_sliding(double load)
{
    const double shear = (load - 1) * sqrt(3) / 4, pressure = (load + 3) / 4;
    return copysign(higher(fabs(shear) - 0.6 * pressure, 0), shear) * sqrt(PI);
}

static void loads_under_confinement(void)
{
    struct contact_solve s;
    solve(&s, problem_of(CONFINED));
    const double loads[] = {-1, 1, 2.5, 5, 20}; /* it slides back, sticks twice, and slides */
    for (size_t k = 0; k < COUNT_OF(loads); k++) {
        const double wanted = confined_sliding(loads[k]);
        CHECK_NEAR(statics_intensity(&s.statics, 1, loads[k]).sliding, wanted,
                   2e-3 * fabs(wanted) + 5e-4);
    }

    /* The largest hoop stress of pure shear is that of K_I = 2 K_II / sqrt(3). */
    const double critical = statics_critical_load(&s.statics);
    CHECK_CLOSE(2 / sqrt(3) * confined_sliding(critical), 2.0, 3e-3);
    CHECK_CLOSE(2 / sqrt(3) * confined_sliding(statics_tip_load(&s.statics, 0, 0.5)), 1.0, 3e-3);
    CHECK_NEAR(intensity_kink(statics_intensity(&s.statics, 0, critical)) / DEGREE, -70.53, 0.1);
    solved_free(&s);
}

/* Between two points beside the middle of the confined crack. */
static double central_slip(const struct solution *solution)
{
    const struct vec tangent = heading(30 * DEGREE), left = scale(left_of(tangent), 0.01);
    const struct vec right = scale(left, -1);
    return dot(tangent, sub(solution_sample(solution, left, left).displacement,
                            solution_sample(solution, right, right).displacement));
}

/* Forces that pull on the rim of a plate act as a traction there does, and leave K alone. */
static void added_forces(void)
{
    enum { FORCES = 400 };
    struct point_force pulls[2 * FORCES];
    for (size_t k = 0; k < FORCES; k++) {
        const struct vec p = {120 * (((double)k + 0.5) / FORCES - 0.5), 60};
        const struct vec force = {0, 0.5 * 120 / FORCES};
        pulls[2 * k] = (struct point_force){p, force};
        pulls[2 * k + 1] = (struct point_force){scale(p, -1), scale(force, -1)};
    }

    struct contact_solve forced, plain;
    struct error err;
    solve(&forced, problem_of(CONFINED));
    solve(&plain, problem_of(CONFINED "traction -60 -60 60 -60 ty=-0.5 constant=yes\n"
                                      "traction -60 60 60 60 ty=0.5 constant=yes\n"));
    REQUIRE(
        statics_add_forces(&forced.statics, (struct point_forces){COUNT_OF(pulls), pulls}, &err),
        &err);

    const double load = 4;
    statics_set_load(&plain.statics, load);
    statics_set_load(&forced.statics, load);
    CHECK_CLOSE(central_slip(&forced.statics.solution), central_slip(&plain.statics.solution),
                1e-3);
    CHECK_CLOSE(forced.statics.results.intensities[1].sliding, confined_sliding(load), 3e-3);
    solved_free(&forced);
    solved_free(&plain);
}

/* The largest violations of the law, read from the field between the nodes of contact. */
struct violations {
    double overlap, jump;
    double tension, excess_shear; /* means along a crack */
};

static void inspect_crack(const struct contact_solve *s, const struct polyline *crack,
                          struct violations *worst)
{
    enum { STATIONS = 200 };
    double tension = 0, excess_shear = 0;
    for (size_t k = 0; k < STATIONS; k++) {
        const double arc = polyline_length(crack) * ((double)k + 0.5) / STATIONS;
        const struct gauge gauge = gauge_across(&s->problem.body, crack, arc);
        const struct gauge_foot *feet = gauge.feet;
        const struct sample right =
            solution_sample(&s->statics.solution, feet[0].point, feet[0].anchor);
        const struct sample left =
            solution_sample(&s->statics.solution, feet[1].point, feet[1].anchor);
        const struct vec normal = feet[1].direction,
                         jump = sub(left.displacement, right.displacement);
        worst->overlap = higher(worst->overlap, -dot(jump, normal));
        worst->jump = higher(worst->jump, norm(jump));

        const struct vec traction =
            blend(stress_on(left.stress, normal), stress_on(right.stress, normal), 0.5);
        const double pressure = -dot(traction, normal);
        tension += higher(-pressure, 0) / STATIONS;
        excess_shear +=
            higher(fabs(cross(traction, normal)) - s->problem.friction * higher(pressure, 0), 0) /
            STATIONS;
    }
    worst->tension = higher(worst->tension, tension);
    worst->excess_shear = higher(worst->excess_shear, excess_shear);
}

static void add_crack(struct buffer *text, struct vec p, double angle, size_t edges, uint64_t *seed)
{
    buffer_add_text(text, "crack");
    for (size_t k = 0; k <= edges; k++) {
        char pair[64];
        snprintf(pair, sizeof pair, " %.17g %.17g", p.x, p.y);
        buffer_add_text(text, pair);
        p = along(p, heading(angle), draw(seed, 0.12, 0.25));
        angle += draw(seed, -50, 50) * DEGREE;
    }
    buffer_add_text(text, "\n");
}

/* A kinked crack in a plate, with nothing else, a fork, or an edge crack. The caller frees it. */
static char *random_cracks(uint64_t *seed, size_t kind)
{
    struct buffer text = {0};
    const struct vec start = {draw(seed, -0.1, 0.1), draw(seed, -0.1, 0.1)};
    const double angle = draw(seed, 0, 2 * PI);
    add_crack(&text, start, angle, 1 + pick(seed, 3), seed);
    if (kind == 1)
        add_crack(&text, along(start, heading(angle), 0.06), angle + draw(seed, 1, 2), 1, seed);
    if (kind == 2)
        add_crack(&text, vec(-1, draw(seed, 0.6, 0.7)), draw(seed, -0.5, 0.5), 1, seed);
    return text.bytes;
}

/* An even stress, and bending on top of it. */
static struct problem plate_under(struct stress s, double bending, const char *cracks,
                                  const char *contact)
{
    return problem_of(
        "material E=1e3 nu=0.3\nrectangle -1 -1 1 1\n%s%s\n"
        "traction 1 -1 1 0 tx=%.17g ty=%.17g\ntraction -1 -1 -1 0 tx=%.17g ty=%.17g\n"
        "traction 1 0 1 1 tx=%.17g ty=%.17g\ntraction -1 0 -1 1 tx=%.17g ty=%.17g\n"
        "traction -1 1 1 1 tx=%.17g ty=%.17g\ntraction -1 -1 1 -1 tx=%.17g ty=%.17g\n",
        cracks, contact, s.xx - bending, s.xy, bending - s.xx, -s.xy, s.xx + bending, s.xy,
        -bending - s.xx, -s.xy, s.xy, s.yy, -s.xy, -s.yy);
}

static void check_nodes(const struct contact_solve *s)
{
    struct face_sample *samples;
    const size_t count =
        faces_sample(statics_pressing(&s->statics), &s->statics.solution, &samples);
    for (size_t k = 0; k < count; k++) {
        CHECK_BELOW(-samples[k].pressure, 1e-6);
        CHECK_BELOW(fabs(samples[k].shear) - s->problem.friction * samples[k].pressure, 1e-6);
    }
    free(samples);
}

/* Faces that stick all along have no jump to compare with. This stands in: a hundredth of the jump
 * of a free crack, 4 * stress * half-length / E. */
static const double STUCK_JUMP = 0.01 * 4 * 1 * 0.2 / 1e3;

/* The loads are of the order of 1, so a stress is a share of them. */
static void random_cracks_obey_the_law(void)
{
    const char *more = getenv("PUMPD_TEST_CASES");
    const size_t cases = more ? strtoul(more, NULL, 10) : 9;
    uint64_t seed = 14;
    struct violations all = {0};
    for (size_t trial = 0; trial < cases; trial++) {
        char *cracks = random_cracks(&seed, trial % 3), contact[64];
        snprintf(contact, sizeof contact, "contact friction=%g", higher(draw(&seed, -0.2, 1), 0));
        struct stress stress;
        stress.xx = draw(&seed, -1, 0.3);
        stress.yy = draw(&seed, -1, 0.3);
        stress.xy = draw(&seed, -0.7, 0.7);
        struct contact_solve s;
        solve(&s, plate_under(stress, draw(&seed, -1, 1), cracks, contact));

        struct violations worst = {0};
        for (size_t c = 0; c < s.problem.cracks.count; c++)
            inspect_crack(&s, &s.problem.cracks.items[c], &worst);
        check_nodes(&s);
        CU_ASSERT(!results_warn(&s.statics.solution, &s.statics.results));
        all.overlap = higher(all.overlap, worst.overlap / higher(worst.jump, STUCK_JUMP));
        all.tension = higher(all.tension, worst.tension);
        all.excess_shear = higher(all.excess_shear, worst.excess_shear);
        solved_free(&s);
        free(cracks);
    }
    CHECK_BELOW(all.overlap, 0.01);
    CHECK_BELOW(all.tension, 0.02);
    CHECK_BELOW(all.excess_shear, 0.02);
    figure("contact: overlap over the largest jump", all.overlap);
    figure("contact: mean tension in the field on the faces", all.tension);
    figure("contact: mean shear outside the cone", all.excess_shear);
}

static void open_cracks_feel_nothing(void)
{
    uint64_t seed = 41;
    for (size_t trial = 0; trial < 3; trial++) {
        char *cracks = random_cracks(&seed, 2 * (trial % 2));
        const struct stress stress = {1, draw(&seed, 0.8, 1.2), 0.1};
        struct contact_solve with, without;
        solve(&with, plate_under(stress, 0.1, cracks, "contact friction=0.5"));
        solve(&without, plate_under(stress, 0.1, cracks, ""));

        const struct solution *a = &with.statics.solution, *b = &without.statics.solution;
        size_t differences = a->space.coefficient_count != b->space.coefficient_count;
        for (size_t c = 0; !differences && c < a->space.coefficient_count; c++)
            differences += a->displacement[c] != b->displacement[c];
        CU_ASSERT(differences == 0);
        CU_ASSERT(with.statics.results.intensities[0].opening ==
                  without.statics.results.intensities[0].opening);
        solved_free(&with);
        solved_free(&without);
        free(cracks);
    }
}

const struct test pum_contact_tests[] = {
    {"Coulomb's law on random matrices", law_on_random_matrices},
    {"loads under a confinement", loads_under_confinement},
    {"added forces", added_forces},
    {"random cracks obey the law", random_cracks_obey_the_law},
    {"open cracks feel nothing", open_cracks_feel_nothing},
    {0}};
