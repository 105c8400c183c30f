#include "test/unit/check.h"

#include "lib/geometry/grid.h"
#include "lib/model/scene.h"

#define SQUARE "material E=1 nu=0.3\nrectangle 0 0 1 1\nfix 0 0 1 0 ux=0 uy=1\n"

static void index_agrees_with_brute_force(void)
{
    uint64_t seed = 1;
    struct segments set = {0};
    for (size_t i = 0; i < 37; i++) {
        struct segment s;
        for (size_t k = 0; k < 4; k++)
            *(double *[]){&s.a.x, &s.a.y, &s.b.x, &s.b.y}[k] = draw(&seed, 0, 1);
        APPEND(set.items, set.count, s);
    }
    segments_index(&set);
    for (size_t trial = 0; trial < 200; trial++) {
        const double x = draw(&seed, -1, 2), y = draw(&seed, -1, 2);
        const struct segment path = {{x, y}, {0.5, 0.5}};
        double nearest = HUGE_VAL, first = 2, t;
        for (size_t i = 0; i < set.count; i++) {
            nearest = lower(nearest, segment_distance(set.items[i], path.a));
            first = segments_cross(path, set.items[i], &t) ? lower(first, t) : first;
        }
        CHECK_NEAR(segments_nearest(&set, path.a).distance, nearest, 0);
        CHECK_NEAR(lower(segments_first_crossing(&set, path, 0), 2), first, 0);
    }
    segments_free(&set);
}

static void cell_search_finds_every_neighbour(void)
{
    uint64_t seed = 2;
    struct vec points[500];
    struct hits hits = {0};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        points[i].x = draw(&seed, -3, 5);
        points[i].y = draw(&seed, 10, 11);
    }
    struct grid grid = grid_build(points, COUNT_OF(points), 0.2);
    for (size_t i = 0; i < COUNT_OF(points); i += 7) {
        size_t count = 0;
        for (size_t j = 0; j < COUNT_OF(points); j++)
            count += distance(points[i], points[j]) <= 0.33;
        grid_near(&grid, points[i], 0.33, &hits);
        CU_ASSERT_EQUAL(hits.count, count);
    }
    grid_free(&grid);
    free(hits.items);
}

static void cracks_are_clipped_and_keep_their_numbers(void)
{
    struct problem p = problem_of(
        SQUARE "hole circle 0.5 0.5 0.1\ncrack -1 0.5 0.8 0.5\ncrack 0.2 0.8 0.2 0.500001\n");
    struct tip *tips;
    CU_ASSERT_EQUAL_FATAL(p.cracks.count, 3);
    CHECK_NEAR(polyline_length(&p.cracks.items[0]), 0.4, 1e-12);
    CHECK_NEAR(polyline_length(&p.cracks.items[1]), 0.3, 1e-12); /* snapped onto the first */
    CHECK_NEAR(polyline_length(&p.cracks.items[2]), 0.2, 1e-12);
    CU_ASSERT_EQUAL_FATAL(cracks_tips(&p.cracks, &p.body, &tips), 2);
    CU_ASSERT(tips[0].crack == 1 && tips[0].end == 0 && tips[1].crack == 2 && tips[1].end == 1);
    CHECK_NEAR(tips[0].ahead.y, 1, 1e-12);
    struct polylines again = polylines_copy(&p.cracks);
    cracks_fit(&again, &p.body);
    CU_ASSERT(polylines_equal(&again, &p.cracks));
    polylines_free(&again);
    free(tips);
    problem_free(&p);
}

/* n lines across a convex body, with m crossings inside it, cut it into 1 + n + m parts. */
static void parts_follow_eulers_formula(void)
{
    uint64_t seed = 3;
    for (size_t trial = 0; trial < 100; trial++) {
        struct segment lines[3];
        size_t crossings = 0;
        for (size_t k = 0; k < 3; k++) {
            const double x = draw(&seed, 0.1, 0.9), y = draw(&seed, 0.1, 0.9);
            const struct vec way = heading(k == 0 && trial % 2 ? PI / 2 : draw(&seed, 0, PI));
            double t;
            lines[k] = (struct segment){along(vec(x, y), way, -2), along(vec(x, y), way, 2)};
            for (size_t other = 0; other < k; other++)
                crossings += segments_cross(lines[k], lines[other], &t) &&
                             box_holds((struct box){{0, 0}, {1, 1}}, segment_at(lines[k], t));
        }
#define LINE(k) lines[k].a.x, lines[k].a.y, lines[k].b.x, lines[k].b.y
#define CRACK "crack %.17g %.17g %.17g %.17g\n"
        struct problem p = problem_of(SQUARE CRACK CRACK CRACK, LINE(0), LINE(1), LINE(2));
        struct scene scene;
        double area = 0;
        scene_build(&scene, &p, &p.cracks, vec(0, 0), 1);
        for (size_t part = 0; part < scene.part_count; part++)
            area += scene.parts[part].area;
        CU_ASSERT_EQUAL(scene.part_count, 4 + crossings);
        CHECK_NEAR(area, 1, 1e-12);
        scene_free(&scene);
        problem_free(&p);
    }
}

static void supports_leave_the_right_motions_free(void)
{
    static const struct {
        const char *fix;
        size_t free_count;
    } cases[] = {
        {"fix 0 0 1 0 ux=0 uy=0", 0}, {"fix 0 0 1 0 uy=0", 1}, {"fix 0 0 1 0 ux=0", 2}, {"", 3}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        struct problem p = problem_of(
            "material E=1 nu=0.3\nrectangle 0 0 1 2\ntraction 0 2 1 2 ty=1\n%s\n", cases[c].fix);
        struct scene scene;
        struct error err;
        scene_build(&scene, &p, &p.cracks, vec(0, 0), 1);
        CU_ASSERT_EQUAL(scene.parts[0].free_count, cases[c].free_count);
        CU_ASSERT_EQUAL(scene_check_balance(&scene, &err), c < 2);
        CHECK_NEAR(scene.parts[0].polar, 2 * 5.0 / 12, 1e-12);
        scene_free(&scene);
        problem_free(&p);
    }
}

static void hoop_rule_has_its_known_values(void)
{
    const struct material unit_toughness = {
        .young = 1, .fracture_energy = 1, .plane = PLANE_STRESS};
    CHECK_NEAR(intensity_kink((struct intensity){0, 1, 0}), -acos(1.0 / 3), 1e-12);
    CHECK_NEAR(intensity_over_toughness(&unit_toughness, (struct intensity){0, 1, 0}), 2 / sqrt(3),
               1e-12);
    CHECK_NEAR(intensity_over_toughness(&unit_toughness, (struct intensity){1, 0, 0}), 1, 1e-12);
    CHECK_NEAR(intensity_over_toughness(&unit_toughness, (struct intensity){-1, 0, 0}), 0, 1e-12);
}

const struct test geometry_tests[] = {
    {"the segment index agrees with brute force", index_agrees_with_brute_force},
    {"the cell search finds every neighbour", cell_search_finds_every_neighbour},
    {"cracks are clipped and keep their numbers", cracks_are_clipped_and_keep_their_numbers},
    {"parts follow Euler's formula", parts_follow_eulers_formula},
    {"supports leave the right motions free", supports_leave_the_right_motions_free},
    {"the hoop rule has its known values", hoop_rule_has_its_known_values},
    {0},
};
