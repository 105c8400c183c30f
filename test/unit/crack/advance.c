/* Growth by K, with formulas in place of the solver. */
#include "test/unit/check.h"

#include "lib/crack/advance.h"
#include "lib/crack/obstacle.h"

#define PLATE                                                                                      \
    "material E=1 nu=0.25 Gc=1e6\nrectangle -50 -50 50 50\nfix -50 -50 50 -50 uy=0\nfix -50 50 "   \
    "50 50 uy=1\n"
#define FATIGUE PLATE "load mode=fatigue\n"

enum { MOST_TIPS = 4, MOST_STEPS = 1000 };

static struct intensity opening(double k)
{
    return (struct intensity){.opening = k};
}

static double rate_of(const char *law, double maximum, double minimum)
{
    struct problem problem = problem_of(FATIGUE "fatigue %s\n", law);
    const double rate =
        fatigue_rate(&problem.fatigue, swing_between(opening(maximum), opening(minimum)));
    problem_free(&problem);
    return rate;
}

static void laws(void)
{
    CHECK_CLOSE(rate_of("C=2 m=3 unit=10", 80, 60), 16.0, 1e-12);
    CHECK_CLOSE(rate_of("C=2 m=3 law=walker gamma=0.5", 8, 6), 128.0, 1e-12);
    CHECK_CLOSE(rate_of("C=2 m=3 law=forman Kc=24", 8, 6), 4.0, 1e-12);
    CHECK_CLOSE(rate_of("1 1 2 8 4 16", 3, 0), 12.0, 1e-12);
    CHECK_CLOSE(rate_of("1 1 2 8 4 16", 0.5, 0), 0.125, 1e-12);
    CHECK_CLOSE(rate_of("C=2 m=3 unit=10 threshold=1.9", 80, 60), 16.0, 1e-12);
    CU_ASSERT(rate_of("C=2 m=3 unit=10 threshold=2.1", 80, 60) == 0);
}

static void swings(void)
{
    CHECK_CLOSE(swing_between(opening(5), opening(-5)).range, 5.0, 1e-12);
    CHECK_CLOSE(swing_between(opening(2), opening(5)).range, 3.0, 1e-12);
    CHECK_CLOSE(swing_between(opening(2), opening(5)).peak, 5.0, 1e-12);
    CU_ASSERT(swing_between(opening(-2), opening(-5)).range == 0);

    const struct swing shear = swing_between((struct intensity){.sliding = 1}, opening(0));
    CHECK_CLOSE(shear.range, 2 / sqrt(3), 1e-12);
    CHECK_CLOSE(shear.kink, -acos(1.0 / 3), 1e-12);

    const struct intensity twisted = {.opening = 10, .sliding = 1};
    CHECK_CLOSE(swing_between(twisted, opening(10)).range, 2 / sqrt(3), 1e-12);
}

/* The sum of count * range^3 over a cycle in which K_I takes these values at the loads 0, 1, 2...
 */
static double cubes_along(const double *values, size_t count, double sliding_per_load)
{
    struct problem problem = problem_of(FATIGUE "fatigue C=1 m=3\nblock %zu 0 1\n", count - 1);
    struct k_curves curves = {.tip_count = 1};
    for (size_t k = 0; k < count; k++)
        *k_curves_add(&curves, (double)k) =
            (struct intensity){values[k], sliding_per_load * (double)k, 0};

    const struct swings counted = swings_count(&problem.fatigue, &curves, 0);
    const double rate = fatigue_block_rate(&problem.fatigue, counted, 1, 1);
    free(counted.items);
    k_curves_free(&curves);
    problem_free(&problem);
    return rate;
}

static void rainflow(void)
{
    CHECK_CLOSE(cubes_along((double[]){1, 2, 5}, 3, 0), 64.0, 1e-12);
    CHECK_CLOSE(cubes_along((double[]){3, 1, 4}, 3, 0), 8.0 + 27, 1e-12);
    CHECK_CLOSE(cubes_along((double[]){1, 4, 2}, 3, 0), 27.0 + 8, 1e-12);
    CHECK_CLOSE(cubes_along((double[]){0, 3, 2, 5}, 4, 0), 125.0 + 2, 1e-12);
    CHECK_CLOSE(cubes_along((double[]){2, 5, 1, 3}, 4, 0), 27.0 + 64 + 8, 1e-12);

    /* A dip in K_I does not cut up a swing in K_II. */
    CHECK_CLOSE(cubes_along((double[]){1, 0, 1}, 3, 5), pow(20 / sqrt(3), 3), 1e-12);
}

typedef struct intensity formula(const struct polyline *crack, const struct tip *tip);

/* Grows the problem's own cracks until nothing moves, and returns the life. */
static double grow(struct problem *problem, formula *intensity_at)
{
    struct step_record last = {0};
    struct error err;
    bool moved = true;
    for (size_t count = 0; moved && count < MOST_STEPS; count++) {
        struct tip *tips;
        struct intensity k[MOST_TIPS];
        struct swing swing[MOST_TIPS];
        struct swings all_swings[MOST_TIPS];
        const size_t tip_count = cracks_tips(&problem->cracks, &problem->body, &tips);
        for (size_t t = 0; t < tip_count; t++) {
            k[t] = intensity_at(&problem->cracks.items[tips[t].crack], &tips[t]);
            swing[t] = swing_between(k[t], opening(0));
            all_swings[t] = (struct swings){1, &swing[t]};
        }

        const struct loaded_cracks now = {problem, &problem->cracks, tip_count, tips, 1,
                                          k,       all_swings,       INFINITY};
        struct step_record step;
        struct growth growth;
        REQUIRE(advance_tips(&now, &last, &step, &growth, &err), &err);
        REQUIRE(growth_join(&problem->cracks, &growth, &problem->body, 0, &err), &err);
        moved = growth.count > 0;
        growth_free(&growth);
        free(tips);
        free(last.tips);
        last = step;
    }
    CU_ASSERT(!moved);
    free(last.tips);
    return last.life;
}

/* K^2 is not linear in the length, so that no step is exact. */
static struct intensity as_length(const struct polyline *crack, const struct tip *tip)
{
    (void)tip;
    return opening(polyline_length(crack));
}

/* With da/dN = a^3, 1 / a^2 falls by 2 a cycle at each crack. */
#define EDGE_CRACK FATIGUE "fatigue C=1 m=3\nstop -50 -50 -10 50\ncrack -50 20 -40 20\n"
static const double EXACT_LIFE = (1 / 100.0 - 1 / 1600.0) / 2;

static double life_error(double step)
{
    struct problem problem = problem_of(EDGE_CRACK "growth step=%g\n", step);
    const double life = grow(&problem, as_length);
    problem_free(&problem);
    return fabs(life / EXACT_LIFE - 1);
}

static void life_is_of_second_order(void)
{
    const double ratio = life_error(1) / life_error(0.5);
    figure("error of the life, over that at half the step", ratio);
    CHECK_BETWEEN(ratio, 3.8, 4.2);
}

static void two_cracks_share_a_life(void)
{
    struct problem problem = problem_of(EDGE_CRACK "crack -50 -20 -42 -20\n");
    const double life = grow(&problem, as_length);
    CHECK_CLOSE(life, EXACT_LIFE, 1e-3);
    CHECK_CLOSE(polyline_length(&problem.cracks.items[0]), 40.0, 1e-9);
    CHECK_CLOSE(polyline_length(&problem.cracks.items[1]), 1 / sqrt(1 / square(8) - 2 * EXACT_LIFE),
                4e-3);
    problem_free(&problem);
}

/* The short crack is owed less than the least advance all along, and must not hold up the count. */
static void waiting_tip_takes_no_cycles(void)
{
    struct problem problem = problem_of(FATIGUE "fatigue C=1 m=3\nstop -50 -50 -39.9 50\n"
                                                "crack -50 20 -40 20\ncrack -50 -20 -45 -20\n");
    const double life = grow(&problem, as_length);
    CHECK_CLOSE(polyline_length(&problem.cracks.items[1]), 5.0, 1e-12);
    CHECK_CLOSE(life, (1 / 100.0 - 1 / square(10.1)) / 2, 1e-4);
    problem_free(&problem);
}

static double wave(double x)
{
    return 6 * (1 - cos((x + 40) / 15));
}

/* The hoop stress is largest along the wave's slope. */
static struct intensity along_wave(const struct polyline *crack, const struct tip *tip)
{
    (void)crack;
    const double kink = angle_from(tip->ahead, vec(1, 0.4 * sin((tip->point.x + 40) / 15)));
    return (struct intensity){.opening = 1, .sliding = -sin(kink) / (3 * cos(kink) - 1)};
}

static double path_error(const char *growth)
{
    struct problem problem =
        problem_of(FATIGUE "fatigue C=1 m=3\ncrack -50 0 -40 0\nstop -50 -50 30 50\n%s\n", growth);
    grow(&problem, along_wave);
    const struct vec end = polyline_from_end(&problem.cracks.items[0], 1, 0);
    CHECK_NEAR(end.x, 30, 1e-9);
    problem_free(&problem);
    return fabs(end.y - wave(end.x));
}

static void path_is_of_second_order(void)
{
    const double automatic = path_error(""),
                 ratio = path_error("growth step=1") / path_error("growth step=0.5");
    figure("error of the path", automatic);
    figure("error of the path, over that at half the step", ratio);
    CHECK_BELOW(automatic, 0.002);
    CHECK_BETWEEN(ratio, 3.8, 4.2);
}

static void crack_in_line_is_met_at_its_end(void)
{
    struct problem problem = problem_of(PLATE);
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 500; trial++) {
        const struct vec e = heading(draw(&seed, 0, 2 * PI)),
                         start = {draw(&seed, -1, 1), draw(&seed, -1, 1)};
        struct vec behind[] = {along(start, e, -7), along(start, e, -3), start};
        struct vec ahead[] = {along(start, e, 10), along(start, e, 13), along(start, e, 17)};
        const struct polylines cracks = {2, (struct polyline[]){{3, behind}, {3, ahead}}};
        CHECK_NEAR(
            obstacle_ahead(&cracks, &problem.body, (struct segment){start, along(start, e, 20)}),
            0.5, 1e-9);
        CU_ASSERT(isinf(
            obstacle_ahead(&cracks, &problem.body, (struct segment){start, along(start, e, 9)})));
    }
    problem_free(&problem);
}

const struct test advance_tests[] = {
    {"laws", laws},
    {"swings", swings},
    {"K that turns back is counted by rainflow", rainflow},
    {"the life is of second order", life_is_of_second_order},
    {"two cracks share a life", two_cracks_share_a_life},
    {"a tip that waits takes no cycles", waiting_tip_takes_no_cycles},
    {"the path is of second order", path_is_of_second_order},
    {"a crack in line is met at its end", crack_in_line_is_met_at_its_end},
    {0}};
