/* The body outside the windows: its forms against exact values, and what its fields can span. */
#include "test/unit/check.h"

#include "lib/linalg/dense.h"
#include "lib/pum/exterior/exterior.h"
#include "lib/pum/field/solution.h"
#include "lib/pum/statics.h"

#define MATERIAL "material E=1000 nu=0.25 plane=stress Gc=1 thickness=2\n"
#define PLATE MATERIAL "rectangle 0 0 4 2\n"
#define PULL "traction 0 0 0 2 tx=-10\ntraction 4 0 4 2 tx=10\n"

static const double YOUNG = 1000, POISSON = 0.25, STRESS = 10;

enum { MAX_FIELDS = 256 };

/* Must stay in place. */
struct reduced {
    struct problem problem;
    struct exterior exterior;
};

static void reduce(struct reduced *r, struct problem problem, const struct cutout *cutouts,
                   size_t count)
{
    struct error err;
    r->problem = problem;
    REQUIRE(exterior_build(&r->exterior, &r->problem, &r->problem.cracks, cutouts, count, &err),
            &err);
    CU_ASSERT_FATAL(r->exterior.field_count <= MAX_FIELDS);
}

static void reduced_free(struct reduced *r)
{
    exterior_free(&r->exterior);
    problem_free(&r->problem);
}

static struct cutout square_at(struct vec centre, double half_width, double horizon)
{
    return (struct cutout){centre, {1, 0}, box_around(vec(0, 0), half_width), horizon};
}

static double entry(const struct exterior *exterior, size_t i, size_t j)
{
    return exterior->stiffness[i * exterior->field_count + j];
}

/* The modes are orthonormal in the whole body, so their energies outside lie between 0 and 1. */
static void check_spectrum(const struct exterior *exterior)
{
    const size_t n = exterior->field_count - FIRST_MODE;
    double *matrix = allocate(2 * n * n, sizeof *matrix), values[MAX_FIELDS];
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = entry(exterior, FIRST_MODE + k / n, FIRST_MODE + k % n);
    dense_eigen(n, matrix, values, matrix + n * n);
    for (size_t k = 0; k < n; k++)
        CHECK_BETWEEN(values[k], -1e-8, 1);
    free(matrix);
}

static void uniform_stress_counts_the_area_outside(void)
{
    const struct cutout cutouts[] = {
        {{1.3, 0.9}, heading(0.5), {{-0.5, -0.3}, {0.4, 0.5}}, 0.04},
        {{0, 0}, {1, 0}, {{3.3, 0.7}, {4.5, 1.3}}, 0.025}, /* takes 0.6 of the loaded edge */
    };
    struct reduced r;
    reduce(&r, problem_of(PLATE PULL), cutouts, 2);

    const double area = 8 - 0.9 * 0.8 - 0.7 * 0.6, stretch = STRESS / YOUNG;
    CHECK_CLOSE(entry(&r.exterior, FIELD_SCALED, FIELD_SCALED), STRESS * stretch * area, 1e-7);
    CHECK_CLOSE(r.exterior.work[GROUP_SCALED][FIELD_SCALED], STRESS * 2 * stretch * (4 - 0.6),
                1e-7);
    CHECK_NEAR(entry(&r.exterior, FIELD_CONSTANT, FIELD_CONSTANT), 0, 0);
    check_spectrum(&r.exterior);

    struct vec moved[MAX_FIELDS];
    struct stress stresses[MAX_FIELDS];
    exterior_displacements(&r.exterior, vec(3, 1.5), vec(3, 1.5), moved);
    exterior_stresses(&r.exterior, vec(3, 1.5), stresses);
    CHECK_CLOSE(moved[FIELD_SCALED].x, stretch, 1e-6);
    CHECK_CLOSE(moved[FIELD_SCALED].y, -POISSON * stretch / 2, 1e-6);
    CHECK_CLOSE(stresses[FIELD_SCALED].xx, STRESS, 1e-6);
    reduced_free(&r);
}

/* An even pressure on all edges and faces, with a border that lies on an edge. */
static void pressure_on_faces_is_clipped(void)
{
    const struct cutout cutout = {{0, 0}, {1, 0}, {{2, 0}, {3, 1.5}}, 0.05};
    struct reduced r;
    reduce(&r,
           problem_of(PLATE "crack 1 1 2.5 1\ncontact\npressure crack=0 p=10\n"
                            "pressure 0 0 4 0 p=10\npressure 4 0 4 2 p=10\n"
                            "pressure 4 2 0 2 p=10\npressure 0 2 0 0 p=10\n"),
           &cutout, 1);

    /* u = -strain (p - centre), and the cutout takes a length 1 of an edge at a distance 1. */
    const double strain = STRESS * (1 - POISSON) / YOUNG;
    CHECK_CLOSE(entry(&r.exterior, FIELD_SCALED, FIELD_SCALED), 2 * STRESS * strain * 6.5, 1e-4);
    CHECK_CLOSE(r.exterior.work[GROUP_SCALED][FIELD_SCALED], STRESS * strain * (16 - 1), 1e-4);
    reduced_free(&r);
}

/* A column under its own weight, which is constant, and a pull. Without Poisson's effect the stress
 * is 10 load - 3 (4 - x). */
static void a_clamp_crosses_a_cutout(void)
{
    const struct cutout cutout = {{0, 0}, {1, 0}, {{-1, 0.53}, {1, 1.33}}, 0.04};
    struct reduced r;
    reduce(&r,
           problem_of("material E=1000 nu=0 Gc=1 thickness=2\nrectangle 0 0 4 2\n"
                      "fix 0 0 0 2 ux=0 uy=0\ntraction 4 0 4 2 tx=10\n"
                      "body 0 0 4 2 bx=-3 constant=yes\n"),
           &cutout, 1);

    const struct exterior *e = &r.exterior;
    CHECK_CLOSE(e->reactions[FIELD_SCALED].x, -10 * 1.2, 1e-5);
    CHECK_CLOSE(e->reactions[FIELD_CONSTANT].x, 12 * 1.2, 1e-5);
    CHECK_NEAR(norm(e->reactions[e->field_count + FIELD_SCALED]), 0, 0);
    CHECK_CLOSE(entry(e, FIELD_CONSTANT, FIELD_SCALED), -30 / YOUNG * (16 - 0.8 * 3.5), 1e-6);
    CHECK_CLOSE(e->work[GROUP_CONSTANT][FIELD_SCALED], -30 / YOUNG * (16 - 0.8 * 0.5), 1e-6);
    reduced_free(&r);
}

/* A load on the ring reaches the supports, so theirs is the force across a section between. */
static void modes_have_reactions(void)
{
    const struct cutout cutout = {{0, 0}, {1, 0}, {{2, -1}, {5, 3}}, 0.1};
    const char *const supports[] = {"fix 0 0 0 2 ux=0 uy=0\n",
                                    "fix 0 0.5 ux=0 uy=0\nfix 0 1.5 ux=0\n"};
    for (size_t s = 0; s < COUNT_OF(supports); s++) {
        struct reduced r;
        reduce(&r, problem_of(PLATE "%straction 4 0 4 2 tx=10\n", supports[s]), &cutout, 1);

        enum { STATIONS = 200 };
        const size_t n = r.exterior.field_count;
        struct vec sums[MAX_FIELDS] = {{0, 0}};
        for (size_t k = 0; k < STATIONS; k++) {
            struct stress stresses[MAX_FIELDS];
            exterior_stresses(&r.exterior, vec(1.5, ((double)k + 0.5) * 2 / STATIONS), stresses);
            for (size_t f = 0; f < n; f++)
                sums[f] = along(sums[f], stress_on(stresses[f], vec(1, 0)), 2.0 / STATIONS);
        }
        for (size_t f = 0; f < n; f++) {
            for (size_t load = 0; load < r.problem.load_count; load++)
                sums[f] = add(sums[f], r.exterior.reactions[load * n + f]);
            CHECK_BELOW(norm(sums[f]), 0.002 * sqrt(YOUNG)); /* the force of a unit energy */
        }
        reduced_free(&r);
    }
}

/* Points across the collar, half a horizon apart, at which a difference of displacements stays in
 * the material. Each stands for an area of a quarter of the horizon squared. */
static size_t collar_points(const struct problem *problem, const struct cutout *cutout,
                            struct vec **points)
{
    const double step = cutout->horizon / 2;
    const struct box outer = box_grown(cutout->box, cutout->horizon),
                     inner = box_grown(cutout->box, -cutout->horizon);
    const size_t columns = (size_t)round(box_span(outer).x / step),
                 rows = (size_t)round(box_span(outer).y / step);
    size_t count = 0;
    *points = NULL;
    for (size_t k = 0; k < columns * rows; k++) {
        const size_t i = k % columns, j = k / columns;
        const struct vec local = along(outer.low, vec((double)i + 0.5, (double)j + 0.5), step);
        const struct vec p = add(cutout->origin, from_frame(local, cutout->axis));
        if (!box_holds(inner, local) && body_contains(&problem->body, p))
            APPEND(*points, count, p);
    }
    return count;
}

/* The strains of n fields, from their displacements a small step to the right and up. The squares
 * of a field's three entries, which are n apart, add up to its strain's squared norm. */
static void set_strains(size_t n, struct vec moved[3][MAX_FIELDS + 1], double step, double *strains)
{
    for (size_t f = 0; f < n; f++) {
        const struct vec dx = sub(moved[1][f], moved[0][f]), dy = sub(moved[2][f], moved[0][f]);
        strains[f] = dx.x / step;
        strains[n + f] = dy.y / step;
        strains[2 * n + f] = (dx.y + dy.x) / (sqrt(2) * step);
    }
}

/* The integrals over the collar of strain_i : strain_j, for the fields and then the target, which
 * is zero if NULL. The caller frees the matrix. */
static double *collar_products(const struct reduced *r, const struct cutout *cutout,
                               const struct solution *target)
{
    const size_t n = r->exterior.field_count + 1;
    const double step = 1e-3 * cutout->horizon;
    const struct vec steps[3] = {{0, 0}, {step, 0}, {0, step}};
    double *products = allocate(n * n, sizeof *products), strains[3 * (MAX_FIELDS + 1)];
    struct vec *points, moved[3][MAX_FIELDS + 1];
    const size_t count = collar_points(&r->problem, cutout, &points);
    for (size_t k = 0; k < count; k++) {
        for (size_t s = 0; s < 3; s++) {
            const struct vec p = add(points[k], steps[s]);
            exterior_displacements(&r->exterior, p, p, moved[s]);
            moved[s][n - 1] = target ? solution_displacement(target, p, p) : vec(0, 0);
        }
        set_strains(n, moved, step, strains);
        dense_product(&(struct product){n, n, 3, strains, strains, products, n, n, n,
                                        square(cutout->horizon / 2), false});
    }
    free(points);
    return products;
}

/* The static solve, with cells of at most a horizon on the collar. */
static void solve_finely(struct statics *statics, const struct problem *problem,
                         const struct cutout *cutout)
{
    struct space *space = &statics->solution.space;
    struct error err;
    REQUIRE(space_build(space, problem, &problem->cracks, &err), &err);

    struct vec *points;
    const size_t count = collar_points(problem, cutout, &points);
    for (size_t k = 0; k < count; k++)
        cover_attract(&space->cover, scene_point(&space->scene, points[k]),
                      cutout->horizon / space->scene.length);
    free(points);
    cover_finish(&space->cover);
    space_cut(space, space->degree, NULL);
    REQUIRE(statics_solve(statics, &err), &err);
}

/* The share of the collar's strain in another case's solution that no sum of the fields matches. */
static double collar_miss(const struct reduced *r, const struct cutout *cutout,
                          struct problem other)
{
    struct statics statics = {0};
    solve_finely(&statics, &other, cutout);

    const size_t n = r->exterior.field_count + 1;
    double *products = collar_products(r, cutout, &statics.solution), floors[MAX_FIELDS + 1];
    for (size_t k = 0; k < n; k++)
        floors[k] = 1e-12 * products[k * n + k];
    const double whole = sqrt(products[n * n - 1]);
    dense_cholesky(n, n, products, floors);
    const double miss = products[n * n - 1] / whole;

    free(products);
    statics_free(&statics);
    problem_free(&other);
    figure("strain missed on the collar", miss);
    return miss;
}

static void a_longer_crack_is_in_the_span(void)
{
    const struct cutout cutout = square_at(vec(2, 0.6), 0.3756, 0.0313); /* the widest cells */
    struct reduced r;
    reduce(&r, problem_of(PLATE PULL "crack 2 0 2 0.6\n"), &cutout, 1);
    CHECK_BELOW(collar_miss(&r, &cutout, problem_of(PLATE PULL "crack 2 0 2 0.819\n")), 0.01);
    CHECK_BELOW(collar_miss(&r, &cutout, problem_of(PLATE PULL "crack 2 0 2 0.6 2.219 0.819\n")),
                0.01);
    check_spectrum(&r.exterior);
    reduced_free(&r);
}

/* The mirror is inclined, and a cutout is turned with it. */
static void a_crack_on_a_mirror_is_in_the_span(void)
{
    const char *const half = MATERIAL "polygon 0 0 4 3 2.8 4.6 -1.2 1.6\nsymmetry 0 0 4 3\n"
                                      "traction 2.8 4.6 -1.2 1.6 tx=-6 ty=8\n";
    const struct cutout cutout = {{1.2, 0.9}, {0.8, 0.6}, {{-0.48, -0.08}, {0.48, 0.48}}, 0.04};
    struct reduced r;
    reduce(&r, problem_of("%scrack 0 0 1.2 0.9\n", half), &cutout, 1);
    CHECK_BELOW(collar_miss(&r, &cutout, problem_of("%scrack 0 0 1.4 1.05\n", half)), 0.01);
    reduced_free(&r);
}

/* A window of 1 mm on the rim of a hole in a plate of 200 mm, in which a crack has started. */
static void a_tiny_window_on_a_rim(void)
{
    const char *const plate =
        MATERIAL "rectangle -100 -100 100 100\nhole circle 0 0 5\n"
                 "traction -100 100 100 100 ty=10\ntraction -100 -100 100 -100 ty=-10\n";
    const struct cutout cutout = square_at(vec(5.1, 0), 0.5, 0.05);
    struct reduced r;
    reduce(&r, problem_of("%s", plate), &cutout, 1);
    CHECK_BELOW(collar_miss(&r, &cutout, problem_of("%scrack 4.9 0 5.3 0\n", plate)), 0.01);

    struct stress stresses[MAX_FIELDS];
    exterior_stresses(&r.exterior, vec(-5.001, 0), stresses);
    CHECK_CLOSE(stresses[FIELD_SCALED].yy, 3 * STRESS, 0.01);
    reduced_free(&r);
}

/* For each mode, how the right border of a cutout across the plate moves against the left one: in
 * the mean along x and along y, and in the turn. */
static void relative_motions(const struct exterior *exterior, struct box box,
                             double motions[3][MAX_FIELDS])
{
    enum { STATIONS = 40 };
    for (size_t k = 0; k < 2 * (size_t)STATIONS; k++) {
        const bool right = k >= STATIONS;
        const double arm = ((double)(k % STATIONS) + 0.5) * 2 / STATIONS - 1, sign = right ? 1 : -1;
        const struct vec p = {right ? box.high.x : box.low.x, 1 + arm};
        struct vec moved[MAX_FIELDS];
        exterior_displacements(exterior, p, p, moved);
        for (size_t f = FIRST_MODE; f < exterior->field_count; f++) {
            const double turn = -3 * arm * moved[f].x; /* of this side, once it is summed */
            motions[0][f - FIRST_MODE] += sign * moved[f].x;
            motions[1][f - FIRST_MODE] += sign * (moved[f].y + turn * (box_centre(box).x - p.x));
            motions[2][f - FIRST_MODE] += sign * turn;
        }
    }
}

/* The least energy with which the modes give such a motion, outside and in the collar with this
 * modulus, as a share of the least in the whole body; the largest of the three. For a measure g . a
 * and the energy's matrix A it is 1 / (g . A^-1 g), and in the whole body A is the identity. */
static double severed_energy(const struct reduced *r, const struct cutout *cutout, double modulus)
{
    const size_t n = r->exterior.field_count - FIRST_MODE, stride = r->exterior.field_count + 1;
    double *collar = collar_products(r, cutout, NULL),
           *compliance = allocate(n * n, sizeof(double));
    for (size_t k = 0; k < n * n; k++) {
        const size_t i = FIRST_MODE + k / n, j = FIRST_MODE + k % n;
        const double round_off = i == j ? 1e-10 : 0;
        compliance[k] = entry(&r->exterior, i, j) + modulus * collar[i * stride + j] + round_off;
    }
    dense_invert(n, compliance);

    double motions[3][MAX_FIELDS] = {{0}}, largest = 0;
    relative_motions(&r->exterior, cutout->box, motions);
    for (size_t m = 0; m < 3; m++) {
        double amounts[MAX_FIELDS] = {0};
        dense_apply(n, n, compliance, motions[m], amounts, NULL, NULL);
        largest = higher(largest, fabs(dense_dot(n, motions[m], motions[m]) /
                                       dense_dot(n, motions[m], amounts)));
    }
    free(compliance);
    free(collar);
    figure("energy of severed pieces", largest);
    return largest;
}

/* The cells are as wide against this horizon as they ever are. */
static void severed_pieces_move_freely(void)
{
    const struct cutout cutout = {{0, 0}, {1, 0}, {{0.8, -0.3}, {3.2, 2.3}}, 0.1251};
    const char *const cracks[] = {"", "crack 2 0 2 1\n", "crack 2 0 2.05 0.5 1.95 1.2 2 1.9\n"};
    for (size_t c = 0; c < COUNT_OF(cracks); c++) {
        struct reduced r;
        reduce(&r, problem_of(PLATE PULL "%s", cracks[c]), &cutout, 1);
        CHECK_BELOW(severed_energy(&r, &cutout, 0), 2e-6);
        CHECK_BELOW(severed_energy(&r, &cutout, YOUNG), 1e-5);
        reduced_free(&r);
    }
}

/* Far from any cutout, the cells at a round hole are as large as it is. */
static void stress_on_a_distant_rim(void)
{
    const struct cutout cutout = square_at(vec(80, 80), 10, 1);
    struct reduced r;
    reduce(&r,
           problem_of(MATERIAL
                      "rectangle -100 -100 100 100\nhole circle 3 1 2\n"
                      "traction -100 100 100 100 ty=10\ntraction -100 -100 100 -100 ty=-10\n"),
           &cutout, 1);
    double worst = 0;
    for (size_t k = 0; k < 24; k++) {
        const double angle = (double)k * 15 * DEGREE, kirsch = 1 + 2 * cos(2 * angle);
        struct stress stresses[MAX_FIELDS];
        exterior_stresses(&r.exterior, along(vec(3, 1), heading(angle), 2), stresses);
        const double hoop = stresses[FIELD_SCALED].xx + stresses[FIELD_SCALED].yy;
        worst = higher(worst, fabs(hoop / STRESS - kirsch) / 3);
    }
    figure("error of the stress on a rim", worst);
    CHECK_BELOW(worst, 0.01);
    reduced_free(&r);
}

static void a_held_pin_turns_to_its_reaction(void)
{
    const struct cutout cutout = square_at(vec(2, 0), 0.4, 0.04);
    struct reduced r;
    reduce(
        &r,
        problem_of(
            PLATE
            "hole circle 0.7 1 0.25\npin 0.7 1 ux=0 uy=0\nfix 3.5 0 uy=0\nfix 2 0 uy=0 oneway=yes\n"
            "traction 4 0 4 2 tx=10 ty=-3\n"),
        &cutout, 1);
    const size_t n = r.exterior.field_count;
    CHECK_CLOSE(r.exterior.reactions[FIELD_SCALED].x, -20.0, 1e-4);
    CHECK_NEAR(norm(r.exterior.reactions[2 * n + FIELD_SCALED]), 0, 0);
    reduced_free(&r);
}

static void units_change_nothing(void)
{
    const double lengths[2] = {1, 1e-3}, stresses[2] = {1, 1e6};
    double energies[2], traces[2] = {0, 0};
    for (size_t u = 0; u < 2; u++) {
        const double l = lengths[u], s = stresses[u];
        const struct cutout cutout = square_at(vec(2 * l, 0.6 * l), 0.25 * l, 0.02 * l);
        struct reduced r;
        reduce(&r,
               problem_of("material E=%g nu=0.25 Gc=1\nrectangle 0 0 %g %g\ncrack %g 0 %g %g\n"
                          "fix 0 0 0 %g ux=0 uy=0\ntraction %g 0 %g %g tx=%g\n",
                          YOUNG * s, 4 * l, 2 * l, 2 * l, 2 * l, 0.6 * l, 2 * l, 4 * l, 4 * l,
                          2 * l, s),
               &cutout, 1);
        energies[u] = entry(&r.exterior, FIELD_SCALED, FIELD_SCALED) / (s * l * l);
        for (size_t f = FIRST_MODE; f < r.exterior.field_count; f++)
            traces[u] += entry(&r.exterior, f, f);
        reduced_free(&r);
    }
    CHECK_CLOSE(energies[1], energies[0], 1e-4);
    CHECK_CLOSE(traces[1], traces[0], 1e-4);
}

static void all_or_nothing_may_be_cut_out(void)
{
    struct cutout cutout = square_at(vec(2, 1), 3, 0.1);
    for (size_t count = 0; count < 2; count++) {
        struct reduced r;
        reduce(&r, problem_of(PLATE PULL), &cutout, count);
        CU_ASSERT_EQUAL(r.exterior.field_count, FIRST_MODE);
        CHECK_CLOSE(entry(&r.exterior, FIELD_SCALED, FIELD_SCALED), count ? 0 : 0.8, 1e-7);
        reduced_free(&r);
    }

    struct reduced r = {.problem = problem_of(PLATE PULL)};
    struct error err;
    cutout.horizon = 0;
    CU_ASSERT_FALSE(exterior_build(&r.exterior, &r.problem, &r.problem.cracks, &cutout, 1, &err));
    reduced_free(&r);
}

const struct test pum_exterior_tests[] = {
    {"uniform stress counts the area and the edges outside",
     uniform_stress_counts_the_area_outside},
    {"pressure on edges and faces is clipped", pressure_on_faces_is_clipped},
    {"a clamp crosses a cutout, under constant loads too", a_clamp_crosses_a_cutout},
    {"the modes' reactions balance their stresses", modes_have_reactions},
    {"a longer crack is in the span", a_longer_crack_is_in_the_span},
    {"so is one on an inclined mirror", a_crack_on_a_mirror_is_in_the_span},
    {"so is one in a tiny window on a rim", a_tiny_window_on_a_rim},
    {"severed pieces move freely", severed_pieces_move_freely},
    {"the stress on a distant rim is Kirsch's", stress_on_a_distant_rim},
    {"a held pin turns to its reaction", a_held_pin_turns_to_its_reaction},
    {"units change nothing", units_change_nothing},
    {"all or nothing may be cut out", all_or_nothing_may_be_cut_out},
    {0},
};
