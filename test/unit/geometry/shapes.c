/* Arcs, fillets, holes that cut, and cracks on mirrors. */
#include "test/unit/check.h"

#include "formats/case/case.h"
#include "lib/model/machine.h"

#include <string.h>

#define MATERIAL "material E=1 nu=0.3\n"
#define SQUARE MATERIAL "rectangle 0 0 1 1\nbody bx=1\n"

static void check_area(const char *text, double area, size_t rings)
{
    struct problem p = problem_of("%s", text);
    CHECK_CLOSE(p.body.area, area, 1e-4);
    CU_ASSERT_EQUAL(p.body.rings.count, rings);
    problem_free(&p);
}

static void shapes_have_their_areas(void)
{
    check_area(SQUARE "fillet 0 0 0.5\nfillet 1 0 0.5\nfillet 1 1 0.5\nfillet 0 1 0.5\n", PI / 4,
               1);
    check_area(SQUARE "arc 0 0 1 0 1 1\n", 0.5 + PI / 4, 1);
    check_area(MATERIAL "polygon 1 0 -0.6 0.8 0 -1 0 0\narc 1 0 -0.6 0.8 0 -1\nbody bx=1\n",
               0.75 * PI, 1);
    check_area(SQUARE "hole circle 1 1 0.5\n", 1 - PI / 16, 1);
    check_area(SQUARE "hole polygon 0 0.4 0.5 0.4 0.5 0.6 0 0.6\n", 0.9, 1);
    check_area(SQUARE "hole polygon 1e-6 0.4 0.5 0.4 0.5 0.6 -1e-6 0.6\n", 0.9, 1);
    check_area(SQUARE "hole polygon 0 0 0.5 0 0.5 0.5 0 0.5\n", 0.75, 1);
    check_area(SQUARE "hole polygon 0.3 0.4 0.7 0.4 0.7 0.6 0.3 0.6\nhole circle 0.3 0.5 0.1\nhole "
                      "circle 0.7 0.5 0.1\n",
               0.92 - PI / 100, 2);
    check_area(SQUARE "hole polygon 0.2 0.2 0.8 0.2 0.8 0.8 0.2 0.8\nfillet 0.2 0.2 0.3\n",
               0.64 + 0.09 * (1 - PI / 4), 2);
}

/* Cases that are refused, as when the holes part the body, do not count. */
static void carved_bodies_hold_the_right_points(void)
{
    enum { TRIALS = 100, HOLES = 4, POINTS = 200 };
    uint64_t seed = 5;
    size_t carved = 0, wrong = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        struct vec centres[HOLES];
        double radii[HOLES];
        char text[512] = SQUARE;
        for (size_t h = 0; h < HOLES; h++) {
            const double grid = trial % 2 ? 10 : 1e6; /* round numbers make vertices coincide */
            centres[h].x = round(grid * draw(&seed, 0, 1)) / grid;
            centres[h].y = round(grid * draw(&seed, 0, 1)) / grid;
            radii[h] = round(grid * draw(&seed, 0.1, 0.2)) / grid;
            snprintf(text + strlen(text), sizeof text - strlen(text), "hole circle %g %g %g\n",
                     centres[h].x, centres[h].y, radii[h]);
        }

        struct problem p;
        struct buffer standard = {0};
        struct error err;
        const bool ok =
            case_parse(text, &(struct case_source){.name = "test"}, &p, &standard, &err);
        for (size_t k = 0; ok && k < POINTS; k++) {
            struct vec point = {draw(&seed, 0, 1), 0};
            point.y = draw(&seed, 0, 1);
            double clearance = INFINITY;
            for (size_t h = 0; h < HOLES; h++)
                clearance = lower(clearance, distance(point, centres[h]) - radii[h]);
            wrong += fabs(clearance) > 1e-4 && body_contains(&p.body, point) != (clearance > 0);
        }
        carved += ok;
        free(standard.bytes);
        problem_free(&p);
    }
    CU_ASSERT_EQUAL(wrong, 0);
    CHECK_BETWEEN((double)carved, 0.4 * TRIALS, TRIALS);
}

static size_t whole_parts(const char *text, size_t *tips)
{
    struct problem p = problem_of("%s", text);
    struct scene scene;
    scene_build(&scene, &p, &p.cracks, vec(0, 0), 1);
    const size_t count = scene_count_whole_parts(&scene).all;
    *tips = scene.domain.tip_count;
    scene_free(&scene);
    problem_free(&p);
    return count;
}

#define QUARTER SQUARE "symmetry 0 0 1 0\nsymmetry 0 0 0 1\n"

static void cracks_on_mirrors_have_the_tips_of_the_whole(void)
{
    size_t tips;
    CU_ASSERT(whole_parts(QUARTER "crack -0.3 0 0.3 0\n", &tips) == 1 && tips == 1);
    CU_ASSERT(whole_parts(QUARTER "crack 0.2 1e-6 0.6 -1e-6\n", &tips) == 1 && tips == 2);
    CU_ASSERT(whole_parts(QUARTER "hole circle 0.5 0 0.1\ncrack 0.2 0 0.8 0\n", &tips) == 1 &&
              tips == 2);
    CU_ASSERT(whole_parts(QUARTER "crack 0 0 0.3 0 0.5 0.2\n", &tips) == 1 && tips == 1);
    CU_ASSERT(whole_parts(QUARTER "crack -1 0 2 0\n", &tips) == 2 && tips == 0);
    CU_ASSERT(whole_parts(QUARTER "crack 0.5 0 0.5 1\n", &tips) == 3 && tips == 0);
}

/* A pin's pressure, typed as a traction on each side of a polygon. */
static void a_machine_feels_the_resultant_of_a_grip(void)
{
    enum { SIDES = 36 };
    struct buffer ring = {0}, loads = {0};
    double force = 0;
    for (size_t k = 0; k < SIDES; k++) {
        const struct vec a = along(vec(0.5, 0.5), heading(2 * PI * (double)k / SIDES), 0.2);
        const struct vec b = along(vec(0.5, 0.5), heading(2 * PI * (double)(k + 1) / SIDES), 0.2);
        const struct vec normal = heading(2 * PI * ((double)k + 0.5) / SIDES);
        const struct vec traction = scale(normal, higher(normal.x, 0));
        char line[160];
        snprintf(line, sizeof line, " %.9g %.9g", a.x, a.y);
        buffer_add_text(&ring, line);
        snprintf(line, sizeof line, "traction %.9g %.9g %.9g %.9g tx=%.9g ty=%.9g\n", a.x, a.y, b.x,
                 b.y, traction.x, traction.y);
        buffer_add_text(&loads, line);
        force += traction.x * distance(a, b);
    }

    struct problem p =
        problem_of(MATERIAL "rectangle 0 0 1 1\nfix 0 0 0 1 ux=0\nhole polygon%s\n%s", ring.bytes,
                   loads.bytes);
    struct scene scene;
    scene_build(&scene, &p, &p.cracks, vec(0, 0), 1);
    CHECK_CLOSE(machine_force(&scene), force, 1e-6);
    scene_free(&scene);
    problem_free(&p);
    free(ring.bytes);
    free(loads.bytes);
}

const struct test shape_tests[] = {
    {"arcs, fillets and notches have their areas", shapes_have_their_areas},
    {"carved bodies hold the right points", carved_bodies_hold_the_right_points},
    {"cracks on mirrors have the tips of the whole", cracks_on_mirrors_have_the_tips_of_the_whole},
    {"a machine feels the resultant of a grip", a_machine_feels_the_resultant_of_a_grip},
    {0},
};
