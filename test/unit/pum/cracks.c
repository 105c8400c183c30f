/* Stress intensity factors: closed forms, and seeded properties. */
#include "test/unit/check.h"

#include "formats/io/source.h"
#include "lib/pum/statics.h"

#define PLATE                                                                                      \
    "material E=1e3 nu=0.3\nrectangle -1 -1 1 1\ntraction -1 -1 1 -1 ty=-1\ntraction -1 1 1 1 "    \
    "ty=1\n"
#define SIDES "traction -1 -1 -1 1 tx=-1\ntraction 1 -1 1 1 tx=1\n"

struct answer {
    size_t tips, unknowns, warnings;
    struct intensity k[4];
    double energy;
};

static struct answer answer_of(struct problem problem)
{
    struct statics statics = {0};
    struct error err;
    take_warnings();
    REQUIRE(space_build(&statics.solution.space, &problem, &problem.cracks, &err) &&
                statics_solve(&statics, &err),
            &err);
    results_warn(&statics.solution, &statics.results);
    struct answer answer = {statics.solution.space.scene.domain.tip_count,
                            statics.results.unknowns,
                            take_warnings(),
                            {{0, 0, 0}},
                            statics.results.strain_energy};
    for (size_t t = 0; t < least(answer.tips, COUNT_OF(answer.k)); t++)
        answer.k[t] = statics.results.intensities[t];
    statics_free(&statics);
    problem_free(&problem);
    return answer;
}

static void tiny_crack(void)
{
    const struct answer a = answer_of(problem_of(PLATE "crack 0.1 0.2 0.1016 0.2012\n"));
    const double scale_of_k = sqrt(PI * 0.001);
    for (size_t t = 0; t < 2; t++) {
        CHECK_CLOSE(a.k[t].opening, 0.64 * scale_of_k, 0.005);
        CHECK_CLOSE(a.k[t].sliding, 0.48 * scale_of_k, 0.005);
    }
    CHECK_BELOW((double)a.unknowns, 60000);
    figure("crack of 1/1000 of the width, error of K_I", a.k[0].opening / (0.64 * scale_of_k) - 1);
    figure("its unknowns", (double)a.unknowns);
}

/* Sih, Paris and Erdogan's circular arc of half-angle alpha, under equal tension both ways. */
static void arc_of_many_vertices(void)
{
    const double radius = 0.01, alpha = 60 * DEGREE,
                 k = sqrt(PI * radius * sin(alpha)) / (1 + square(sin(alpha / 2)));
    struct buffer points = {0};
    for (int v = 0; v <= 400; v++) {
        char text[64];
        snprintf(text, sizeof text, " %.17g %.17g", radius * sin(alpha * (v / 200.0 - 1)),
                 radius * cos(alpha * (v / 200.0 - 1)));
        buffer_add_text(&points, text);
    }
    const struct answer a = answer_of(problem_of(PLATE SIDES "crack%s\n", points.bytes));
    for (size_t t = 0; t < 2; t++) {
        CHECK_CLOSE(a.k[t].opening, k * cos(alpha / 2), 0.005);
        CHECK_NEAR(fabs(a.k[t].sliding), k * sin(alpha / 2), 0.005 * k);
    }
    free(points.bytes);
}

/* A kink that is short beside its crack: Amestoy and Leblond's F11 and F21 at 30 degrees. */
static void short_kink(void)
{
    const double m = 1.0 / 6, k = sqrt(PI * 0.03);
    const double f11 = 1 - 3 * square(PI * m) / 8 + (square(PI) - 5 * pow(PI, 4) / 128) * pow(m, 4);
    const double f21 = PI * m / 2 - (4 * PI / 3 + pow(PI, 3) / 48) * pow(m, 3);
    const struct answer a = answer_of(problem_of(PLATE SIDES "crack -0.03 0 0.03 0 %.17g 0.00005\n",
                                                 0.03 + 0.0001 * cos(PI / 6)));
    CHECK_NEAR(a.k[1].opening, f11 * k, 0.005 * k);
    CHECK_NEAR(a.k[1].sliding, f21 * k, 0.005 * k);
}

/* Two collinear cracks from +-b to +-c have K = sqrt(pi c) (1 - E/K) / k at the outer tips. */
static void close_collinear_cracks(void)
{
    const double b = 0.0005, c = 0.02, k2 = 1 - square(b / c);
    double first = 0, second = 0;
    for (int i = 0; i < 4000; i++) {
        const double root = sqrt(1 - k2 * square(sin(PI / 2 * (i + 0.5) / 4000)));
        first += 1 / root;
        second += root;
    }
    const struct answer a =
        answer_of(problem_of(PLATE "crack %g 0.1 %g 0.1\ncrack %g 0.1 %g 0.1\n", -c, -b, b, c));
    CHECK_CLOSE(a.k[0].opening, sqrt(PI * c / k2) * (1 - second / first), 0.005);
    CHECK_CLOSE(a.k[1].opening,
                sqrt(PI / b) * (c * c * second / first - b * b) / sqrt(c * c - b * b), 0.005);
}

/* G is the rate at which the strain energy grows with the crack, under fixed forces. */
static void release_rate_is_the_energys_slope(void)
{
    static const char *const others[] = {"hole circle -0.4 0.25 0.1\ncrack -0.3 0.25 0 0.2",
                                         "crack -0.5 -0.3 -0.5 0.6\ncrack -0.5 0.1 0 0.2",
                                         "crack -0.7 0.3 0.6 0.3 \ncrack -0.2 0.3 -0.2 0.2 0 0.2",
                                         "fix -1 -1 -1 1 ux=0 uy=0\nbody by=3\ncrack -0.4 0 0 0.2"};
    for (size_t c = 0; c < COUNT_OF(others); c++) {
        struct answer a[3];
        for (size_t k = 0; k < 3; k++)
            a[k] = answer_of(
                problem_of(PLATE "%s %g 0.2\npum level=4\n", others[c], 0.2 + 0.02 * (double)k));
        const struct intensity k = a[1].k[a[1].tips - 1];
        const double rate = (square(k.opening) + square(k.sliding)) * 0.91 / 1e3;
        CHECK_NEAR((a[2].energy - a[0].energy) / 0.04, rate,
                   0.01 * rate + 1e-5 * a[1].energy / 0.04);
    }
}

static void a_piece_cut_off_carries_nothing(void)
{
    const struct answer cut =
        answer_of(problem_of(PLATE "crack 1 -0.25 0.5 0 1 0.25\ncrack -0.5 0 0 0\n"));
    const struct answer notched = answer_of(
        problem_of("material E=1e3 nu=0.3\npolygon -1 -1 1 -1 1 -0.25 0.5 0 1 0.25 1 1 -1 1\n"
                   "traction -1 -1 1 -1 ty=-1\ntraction -1 1 1 1 ty=1\ncrack -0.5 0 0 0\n"));
    CHECK_CLOSE(cut.k[1].opening, notched.k[1].opening, 1e-3);
    CHECK_CLOSE(cut.energy, notched.energy, 1e-3);
}

static void closed_faces_get_a_warning(void)
{
    CU_ASSERT_EQUAL(answer_of(problem_of(PLATE "crack -0.2 0 0.2 0.1\n")).warnings, 0);
    CU_ASSERT_EQUAL(answer_of(problem_of(PLATE "crack 0.1 -0.2 0.1 0.2\n")).warnings, 0);
    CU_ASSERT_EQUAL(answer_of(problem_of("material E=1 nu=0.3\nrectangle 0 0 1 1\nfix 0 0 1 0 "
                                         "uy=0\nfix 0 1 1 1 uy=-0.001\ncrack 0 0.5 0.4 0.5\n"))
                        .warnings,
                    1);
}

/* x -> shift + length * turn * (x, mirror * y), with stresses in units of `stress`. */
struct placing {
    struct vec shift, turn;
    double length, stress, mirror;
    const char *settings;
};

static struct answer placed_answer(struct segment crack, struct placing at)
{
    struct vec p[6] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, crack.a, crack.b};
    const struct vec pull = scale(from_frame(vec(0, at.mirror), at.turn), at.stress);
    for (size_t k = 0; k < COUNT_OF(p); k++)
        p[k] = along(at.shift, from_frame(vec(p[k].x, at.mirror * p[k].y), at.turn), at.length);
#define XY(k) p[k].x, p[k].y
#define TWO " %.17g %.17g %.17g %.17g"
    struct answer a =
        answer_of(problem_of("material E=%g nu=0.3\npolygon" TWO TWO "\ncrack" TWO "\ntraction" TWO
                             " tx=%.17g ty=%.17g\ntraction" TWO " tx=%.17g ty=%.17g\n%s\n",
                             1e3 * at.stress, XY(0), XY(1), XY(2), XY(3), XY(4), XY(5), XY(0),
                             XY(1), -pull.x, -pull.y, XY(2), XY(3), pull.x, pull.y, at.settings));
    for (size_t t = 0; t < a.tips; t++)
        a.k[t] = (struct intensity){a.k[t].opening / (at.stress * sqrt(at.length)),
                                    at.mirror * a.k[t].sliding / (at.stress * sqrt(at.length)), 0};
    return a;
}

/* Of three, one lies anywhere, one exactly on lines of the cover, and one a sliver away from them.
 */
static struct segment random_crack(uint64_t *seed, size_t trial)
{
    struct segment crack;
    const double grid = trial / 3 % 2 ? 8 : 64;
    do {
        crack.a.x = draw(seed, -0.85, 0.85);
        crack.a.y = draw(seed, -0.85, 0.85);
        const struct vec way = heading(trial % 3 && trial / 6 % 2 ? PI / 4 * floor(draw(seed, 0, 8))
                                                                  : draw(seed, 0, 2 * PI));
        crack.b = along(crack.a, way, draw(seed, 0.05, 0.9));
        for (size_t k = 0; trial % 3 && k < 4; k++) {
            double *x = (double *[]){&crack.a.x, &crack.a.y, &crack.b.x, &crack.b.y}[k];
            *x = round(*x * grid) / grid + (trial % 3 == 2 ? pow(10, draw(seed, -15, -4)) : 0);
        }
    } while (higher(fabs(crack.b.x), fabs(crack.b.y)) > 0.9 || segment_length(crack) < 0.04);
    return crack;
}

static double gap_between(struct answer a, struct answer b, struct segment crack)
{
    double gap = 0;
    CU_ASSERT(a.tips == 2 && b.tips == 2);
    for (size_t t = 0; t < 2; t++)
        gap = higher(gap, higher(fabs(a.k[t].opening - b.k[t].opening),
                                 fabs(a.k[t].sliding - b.k[t].sliding)));
    return gap / sqrt(PI * segment_length(crack) / 2);
}

static void a_tip_within_round_off_of_a_cell_border(void)
{
    const struct answer a = answer_of(problem_of(
        PLATE
        "crack 0.64062500000010314 0.42187524726492648 0.50000000000000122 0.42187500140125866\n"));
    CHECK_CLOSE(a.k[0].opening,
                answer_of(problem_of(PLATE "crack 0.640625 0.421875 0.5 0.421875\n")).k[0].opening,
                1e-3);
}

static void random_cracks(void)
{
    const char *wanted = getenv("PUMPD_TEST_CRACKS");
    const size_t trials = wanted ? strtoul(wanted, NULL, 10) : 24;
    const struct placing plain = {{0, 0}, {1, 0}, 1, 1, 1, ""};
    uint64_t seed = 8;
    double from_finer = 0, from_moved = 0;
    for (size_t trial = 0; trial < trials; trial++) {
        const struct segment crack = random_crack(&seed, trial);
        const struct answer a = placed_answer(crack, plain);
        struct placing finer = plain, moved = plain;
        finer.settings = "pum level=4";
        moved.turn =
            trial % 4 == 0 || trial % 5 == 0 ? heading(draw(&seed, 0, 2 * PI)) : plain.turn;
        moved.mirror = trial % 4 == 1 || trial % 5 == 0 ? -1 : 1;
        moved.shift = trial % 4 == 2 || trial % 5 == 0 ? vec(1234567.8, -987654.3) : plain.shift;
        moved.length = trial % 4 == 3 ? 1e3 : 1;
        moved.stress = trial % 4 == 3 ? 1e-6 : 1;
        from_finer = higher(from_finer, gap_between(a, placed_answer(crack, finer), crack));
        from_moved = higher(from_moved, gap_between(a, placed_answer(crack, moved), crack));
    }
    CHECK_BELOW(from_finer, 0.01);
    CHECK_BELOW(from_moved, 0.005);
    figure("random cracks", (double)trials);
    figure("largest change of K from a finer solve", from_finer);
    figure("largest change of K by turning, mirroring, shifting or units", from_moved);
}

const struct test pum_crack_tests[] = {
    {"a crack of a thousandth of the width", tiny_crack},
    {"an arc of 400 edges", arc_of_many_vertices},
    {"a short kink", short_kink},
    {"close collinear cracks", close_collinear_cracks},
    {"G is the energy's slope, at holes, junctions and under body force",
     release_rate_is_the_energys_slope},
    {"a piece cut off carries nothing", a_piece_cut_off_carries_nothing},
    {"closed faces get a warning", closed_faces_get_a_warning},
    {"a tip within round-off of a cell border", a_tip_within_round_off_of_a_cell_border},
    {"random cracks agree with finer and with moved solves", random_cracks},
    {0},
};
