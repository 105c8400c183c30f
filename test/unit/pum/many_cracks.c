/* Bodies with many cracks: the fields of a Griffith crack, and a system that drops its stiffness.
 */
#include "test/unit/check.h"

#include "formats/io/source.h"
#include "lib/pum/statics.h"

/* Enough for the cracks to get their own fields. */
enum { CRACKS = 12 };

static void solve(const struct problem *problem, struct statics *statics)
{
    struct error err;
    *statics = (struct statics){0};
    REQUIRE(space_build(&statics->solution.space, problem, &problem->cracks, &err) &&
                statics_solve(statics, &err),
            &err);
}

static void add_line(struct buffer *text, const char *keyword, struct segment line)
{
    char numbers[128];
    snprintf(numbers, sizeof numbers, " %.17g %.17g %.17g %.17g\n", line.a.x, line.a.y, line.b.x,
             line.b.y);
    buffer_add_text(text, keyword);
    buffer_add_text(text, numbers);
}

/* Rollers make a row of cracks endless. With a period of 1, K = sqrt(tan(pi a)) under a unit
 * stress, and under a unit pressure in the cracks as well. */
static void check_row(double half_length, bool pressed)
{
    struct buffer text = {0};
    for (int k = 0; k < CRACKS; k++) {
        char pressure[64];
        snprintf(pressure, sizeof pressure, "pressure crack=%d p=1\n", k);
        add_line(&text, "crack",
                 (struct segment){{k + 0.5 - half_length, 0.1}, {k + 0.5 + half_length, 0.1}});
        buffer_add_text(&text, pressed ? pressure : "");
    }
    struct problem problem = problem_of(
        "material E=1e3 nu=0.3\nrectangle 0 -2 12 2\nfix 0 -2 0 2 ux=0\nfix 12 -2 12 2 ux=0\n"
        "fix 0 -2 12 -2 uy=0\n%s%s",
        pressed ? "" : "traction 0 2 12 2 ty=1\n", text.bytes);
    struct statics statics;
    solve(&problem, &statics);

    const double exact = sqrt(tan(PI * half_length));
    for (size_t c = 0; c < CRACKS; c++) {
        CU_ASSERT(statics.solution.space.griffiths[c].enriched);
        for (size_t end = 0; end < 2; end++)
            CHECK_CLOSE(statics.results.intensities[2 * c + end].opening, exact, 1e-3);
    }
    statics_free(&statics);
    problem_free(&problem);
    free(text.bytes);
}

static void an_endless_row(void)
{
    check_row(0.01, false);
    check_row(0.2, true);
    check_row(0.4, false);
}

/* Cracks at any angle in the squares of a grid, beside a hole and two that cross. */
static void scattered_cracks_agree_with_fine_cells(void)
{
    struct buffer text = {0};
    uint64_t seed = 3;
    buffer_add_text(&text, "material E=1e3 nu=0.3\nrectangle 0 0 4 4\nfix 0 0 4 0 ux=0 uy=0\n"
                           "traction 0 4 4 4 tx=0.1 ty=1\nhole circle 0.7 3.4 0.2\n"
                           "crack 2 3.2 2.5 3.5\ncrack 2 3.5 2.5 3.2\n");
    for (size_t k = 0; k < CRACKS; k++) {
        const size_t column = k % 4, row = k / 4;
        const double x = (double)column + draw(&seed, 0.4, 0.6);
        const double y = (double)row + draw(&seed, 0.4, 0.6);
        const struct vec way = heading(draw(&seed, 0, PI));
        const struct vec half = scale(way, draw(&seed, 0.1, 0.3));
        add_line(&text, "crack", (struct segment){sub(vec(x, y), half), add(vec(x, y), half)});
    }
    struct problem problems[] = {problem_of("%s", text.bytes),
                                 problem_of("%spum level=4 refine=4\n", text.bytes)};
    struct statics own, fine;
    solve(&problems[0], &own);
    solve(&problems[1], &fine);

    const struct space *space = &own.solution.space;
    for (size_t t = 0; t < space->scene.domain.tip_count; t++) {
        const size_t crack = space->scene.domain.tips[t].crack;
        const struct intensity k = own.results.intensities[t], wanted = fine.results.intensities[t];
        const double scale_of_k = sqrt(PI * polyline_length(&space->cracks.items[crack]) / 2);
        CU_ASSERT_EQUAL(space->griffiths[crack].enriched, crack >= 2);
        CHECK_NEAR(k.opening, wanted.opening, 2e-3 * scale_of_k);
        CHECK_NEAR(k.sliding, wanted.sliding, 2e-3 * scale_of_k);
        CHECK_NEAR(k.t_stress, wanted.t_stress, 5e-3);
    }
    CHECK_BELOW((double)own.results.unknowns, (double)fine.results.unknowns / 2);

    statics_free(&own);
    statics_free(&fine);
    problem_free(&problems[0]);
    problem_free(&problems[1]);
    free(text.bytes);
}

/* The plate is free to slide along its roller, so it has springs as well as a support. */
static void a_system_without_its_stiffness_keeps_energy_and_reactions(void)
{
    struct problem problem =
        problem_of("material E=1e3 nu=0.3\nrectangle 0 0 1 1\ncrack 0.3 0.4 0.6 0.6\n"
                   "fix 0 0 1 0 uy=0\ntraction 0 1 1 1 ty=1\npum level=6\n");
    struct statics statics;
    solve(&problem, &statics);

    const struct results *results = &statics.results;
    CU_ASSERT_PTR_NOT_NULL(statics.system.kept);
    CHECK_CLOSE(results->strain_energy, results->force * results->displacement / 2, 1e-9);
    CHECK_CLOSE(results->reactions.forces[0].y, -1.0, 1e-9);
    statics_free(&statics);
    problem_free(&problem);
}

const struct test pum_many_crack_tests[] = {
    {"an endless row of cracks, pulled or under pressure", an_endless_row},
    {"scattered cracks agree with fine cells", scattered_cracks_agree_with_fine_cells},
    {"a system that drops its stiffness keeps its energy and reactions",
     a_system_without_its_stiffness_keeps_energy_and_reactions},
    {0},
};
