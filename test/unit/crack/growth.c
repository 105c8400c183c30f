/* Tracing and joining, on the bonds that a known path would cut; and the planning of windows. */
#include "test/unit/check.h"

#include "lib/couple/planner.h"
#include "lib/crack/growth.h"

#define PLATE                                                                                      \
    "material E=1 nu=0.25 Gc=1\nrectangle 0 0 60 40\nfix 0 0 60 0 uy=0\nfix 0 40 60 40 uy=1\npd "  \
    "horizon=1\n"

/* Each bond's time is the distance of its crossing from the first path's start. */
static struct marks marks_along(const struct segment *paths, size_t path_count, struct mark **items)
{
    size_t count = 0;
    double crossing = 0, t;
    for (int k = 0; k < 81; k++) {
        const int row = k / 9 - 4;
        crossing += norm(vec(k % 9 - 4, row)) <= 4 ? abs(row) / 2.0 : 0;
    }
    *items = NULL;
    for (int site = 0; site < 240 * 160; site++)
        for (int k = 41; k < 81; k++) {
            const int row = site / 240, rise = k / 9 - 4;
            const struct vec p = {(site % 240 + 0.5) / 4, (row + 0.5) / 4},
                             step = {k % 9 - 4, rise};
            const struct segment bond = {p, along(p, step, 0.25)};
            size_t path = 0;
            while (norm(step) <= 4 && path < path_count && !segments_cross(bond, paths[path], &t))
                path++;
            if (norm(step) <= 4 && path < path_count)
                APPEND(*items, count,
                       (struct mark){bond, 0.25 / crossing,
                                     distance(segment_at(bond, t), paths[0].a)});
        }
    return (struct marks){count, *items, 1, 0.25, false};
}

static struct growth traced(const struct problem *problem, const struct segment *paths,
                            size_t path_count)
{
    struct mark *items;
    struct domain domain;
    const struct marks marks = marks_along(paths, path_count, &items);
    domain_build(&domain, &problem->body, &problem->cracks, vec(0, 0), 1);
    struct growth growth = growth_trace(&marks, &domain);
    growth_measure(&growth, &marks, (const double[]){5, 100}, 2);
    domain_free(&domain);
    free(items);
    return growth;
}

static void a_straight_run_is_found_at_any_angle(void)
{
    struct problem p = problem_of(PLATE "crack 0 20 20.01 20.01\n");
    for (int angle = -70; angle <= 70; angle += 20) {
        const struct segment path = {{20.01, 20.01},
                                     along(vec(20.01, 20.01), heading(angle * DEGREE), 12)};
        struct growth growth = traced(&p, &path, 1);
        CU_ASSERT_EQUAL_FATAL(growth.count, 1);
        const struct branch *branch = growth.branches;
        CHECK_BELOW(distance(polyline_from_end(&branch->path, 1, 0), path.b), 0.3);
        for (size_t k = 0; k < branch->path.count; k++)
            CHECK_BELOW(segment_distance(path, branch->path.points[k]), 0.25);
        CHECK_NEAR(branch->milestones[0].length, 5, 0.3);
        growth_free(&growth);
    }
    problem_free(&p);
}

static void forks_and_new_cracks_are_found_and_joined(void)
{
    static const struct segment paths[] = {{{20, 20.01}, {30, 20.01}},
                                           {{30, 20.01}, {45, 27}},
                                           {{30, 20.01}, {40, 13}},
                                           {{60, 7.01}, {52, 8}}};
    struct problem p = problem_of(PLATE "crack 0 20 20 20.01\n");
    struct growth growth = traced(&p, paths, COUNT_OF(paths));
    struct error err;
    struct tip *tips;
    REQUIRE(growth_join(&p.cracks, &growth, &p.body, 1, &err), &err);
    CU_ASSERT_EQUAL_FATAL(p.cracks.count, 3);
    CU_ASSERT_EQUAL_FATAL(cracks_tips(&p.cracks, &p.body, &tips),
                          3); /* the roots lie on the edge and the trunk */
    CHECK_BELOW(distance(tips[0].point, paths[1].b), 0.4);
    CHECK_BELOW(distance(tips[1].point, paths[3].b), 0.4);
    CHECK_BELOW(distance(tips[2].point, paths[2].b), 0.4);
    CHECK_BELOW(distance(p.cracks.items[2].points[0], paths[2].a), 1);
    free(tips);
    growth_free(&growth);
    problem_free(&p);
}

static void growth_ends_at_edges_holes_and_cracks(void)
{
    static const struct {
        struct vec to, end;
    } steps[] = {{{35, 20}, {28, 20}},
                 {{27.5, 20}, {28, 20}},
                 {{20, 45}, {20, 40}},
                 {{20, 2}, {20, 10}},
                 {{24, 20}, {24, 20}}};
    for (size_t k = 0; k < COUNT_OF(steps); k++) {
        struct problem p =
            problem_of(PLATE "hole circle 30 20 2\ncrack 20 20 0 20\ncrack 10 10 30 10\n");
        struct branch branch = {.parent = NONE, .path = {2, (struct vec[]){{20, 20}, steps[k].to}}};
        struct error err;
        REQUIRE(growth_join(&p.cracks, &(struct growth){1, &branch}, &p.body, 1, &err), &err);
        CHECK_BELOW(distance(p.cracks.items[0].points[0], steps[k].end), 1e-9);
        problem_free(&p);
    }
}

static void windows_shrink_then_merge(void)
{
    static const struct {
        double gap;
        size_t windows;
    } cases[] = {{40, 2}, {16, 2}, {6, 1}};
    struct problem p = problem_of(PLATE);
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        struct plan plan = {0};
        struct error err;
        for (size_t end = 0; end < 2; end++)
            APPEND(plan.seeds.items, plan.seeds.count,
                   (struct seed){.point = {10 + (double)end * cases[k].gap, 20},
                                 .guide = {end ? 1 : -1, 0},
                                 .urgency = 1,
                                 .end = end,
                                 .window = NONE});
        APPEND(plan.seeds.items, plan.seeds.count,
               (struct seed){
                   .point = {30, 39}, .guide = {0, 1}, .urgency = 0.5, .crack = 1, .window = NONE});
        REQUIRE(plan_windows(&plan, &(struct plan_request){.problem = &p, .threshold = 0.9}, NULL,
                             &err),
                &err);
        CU_ASSERT_EQUAL_FATAL(plan.window_count, cases[k].windows);
        const struct seed *seeds = plan.seeds.items;
        CU_ASSERT(seeds[0].window == 0 && seeds[1].window == plan.window_count - 1 &&
                  seeds[2].window == NONE);
        const struct lattice *first = &plan.windows[0].lattice;
        if (plan.window_count == 2)
            CHECK_BELOW(lattice_point(first, (double)first->columns, 0).x,
                        plan.windows[1].lattice.origin.x);
        plan_free(&plan);
    }
    problem_free(&p);
}

const struct test growth_tests[] = {
    {"a straight run is found at any angle", a_straight_run_is_found_at_any_angle},
    {"forks and new cracks are found and joined", forks_and_new_cracks_are_found_and_joined},
    {"growth ends at edges, holes and cracks", growth_ends_at_edges_holes_and_cracks},
    {"windows shrink, then merge", windows_shrink_then_merge},
    {0},
};
