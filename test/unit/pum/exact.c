/* The PUM against exact fields: their tractions load the body, and the errors are integrated. */
#include "test/unit/check.h"

#include "lib/base/memory.h"
#include "lib/pum/statics.h"

#include <complex.h>

/* A plane-stress field from Kolosov's potentials phi and psi, given with their derivatives. */
struct potentials {
    double complex phi[3], psi[2];
};

typedef struct potentials exact_field(double complex z);

#define MATERIAL "material E=2.6 nu=0.3 plane=stress\n"
static const double KAPPA = 2.7 / 1.3; /* and mu = 1 */

static double complex complex_of(struct vec p)
{
    return p.x + p.y * (double complex)I;
}

static struct sample exact_at(exact_field *field, struct vec p)
{
    const double complex z = complex_of(p);
    const struct potentials f = field(z);
    const double complex u = (KAPPA * f.phi[0] - z * conj(f.phi[1]) - conj(f.psi[0])) / 2,
                         shear = conj(z) * f.phi[2] + f.psi[1];
    return (struct sample){
        p,
        {creal(u), cimag(u)},
        {0, 0},
        {2 * creal(f.phi[1]) - creal(shear), 2 * creal(f.phi[1]) + creal(shear), cimag(shear)}};
}

static struct potentials uniform(double complex z)
{
    const double complex shear = complex_of(vec(0.3, -0.8));
    return (struct potentials){{0.7 * z, 0.7, 0}, {shear * z, shear}};
}

static struct potentials smooth(double complex z)
{
    return (struct potentials){{cexp(2 * z), 2 * cexp(2 * z), 4 * cexp(2 * z)},
                               {csin(3 * z), 3 * ccos(3 * z)}};
}

/* Griffith's crack from -1 to 1, under equal tension both ways. */
static struct potentials griffith(double complex z)
{
    const double complex root = csqrt(z - 1) * csqrt(z + 1), second = -0.5 / (root * root * root);
    return (struct potentials){{root / 2, z / root / 2, second}, {-0.5 / root, -z * second}};
}

static void load_with(struct system *system, exact_field *field)
{
    const struct scene *scene = &system->space->scene;
    struct rule rule = {0};
    for (size_t c = 0; c < system->space->coefficient_count; c++)
        system->force[GROUP_SCALED][c] = 0;
    for (size_t e = 0; e < scene->domain.edge_count; e++) {
        const struct vec outward =
            scale(left_of(segment_direction(scene->domain.barriers.items[e])), -1);
        struct stretch *stretches;
        for (size_t s = 0, count = stretches_build(system->space, scene->domain.barriers.items[e],
                                                   &stretches);
             s < count; s++) {
            rule_for_segment(stretches[s].where, &rule);
            for (const struct node *node = rule.nodes; node != rule.nodes + rule.count; node++)
                system_add_force(
                    system->space, &stretches[s].spot, node->point,
                    scale(stress_on(exact_at(field, scene_to_world(scene, node->point)).stress,
                                    outward),
                          node->weight * scene->length),
                    system->force[GROUP_SCALED]);
        }
        free(stretches);
    }
    free(rule.nodes);
}

/* Relative errors. That of the displacement leaves out its rigid motion. */
struct errors {
    double l2, energy;
};

static double stress_norm2(struct stress s)
{
    return square(s.xx) + square(s.yy) - 0.6 * s.xx * s.yy + 2.6 * square(s.xy);
}

static struct errors integrate_errors(const struct system *system, const double *u,
                                      exact_field *field)
{
    const struct scene *scene = &system->space->scene;
    const struct part *part = &scene->parts[0];
    struct rule rule = {0};
    struct errors error = {0, 0}, size = {0, 0};
    double rigid[3] = {0, 0, 0};
    for (size_t k = 0; k < 2 * system->tiles.count;
         k++) { /* the first pass finds the rigid motion */
        const struct tile *tile =
            &system->tiles.items[k < system->tiles.count ? k : k - system->tiles.count];
        rule_for_tile(system->space, tile, 1, &rule);
        for (const struct node *node = rule.nodes; node != rule.nodes + rule.count; node++) {
            const struct sample exact = exact_at(field, scene_to_world(scene, node->point));
            const struct reading got = space_read(system->space, &tile->spot, node->point, u);
            const struct stress s =
                material_stress(&scene->problem->material, reading_gradient(got));
            struct vec gap = sub(got.value, exact.displacement);
            for (size_t m = 0; m < 3; m++)
                if (k < system->tiles.count)
                    rigid[m] += node->weight * dot(gap, motion_at(part->free[m], node->point));
                else
                    gap = along(gap, motion_at(part->free[m], node->point), -rigid[m]);
            if (k < system->tiles.count)
                continue;
            error.l2 += node->weight * dot(gap, gap);
            size.l2 += node->weight * dot(got.value, got.value);
            error.energy += node->weight *
                            stress_norm2((struct stress){s.xx / scene->length - exact.stress.xx,
                                                         s.yy / scene->length - exact.stress.yy,
                                                         s.xy / scene->length - exact.stress.xy});
            size.energy += node->weight * stress_norm2(exact.stress);
        }
    }
    free(rule.nodes);
    return (struct errors){sqrt(error.l2 / size.l2), sqrt(error.energy / size.energy)};
}

/* The case's own load is a stand-in, which the field's replaces. */
static struct errors errors_of(struct problem problem, exact_field *field)
{
    struct space space;
    struct system system;
    struct error err;
    REQUIRE(space_build(&space, &problem, &problem.cracks, &err), &err);
    system_build(&system, &space);
    load_with(&system, field);
    double *u = allocate(space.coefficient_count, sizeof *u);
    struct equilibrium equilibrium;
    REQUIRE(equilibrium_factor(&equilibrium, &system, &err) &&
                equilibrium_solve(&equilibrium, GROUP_SCALED, u, &err),
            &err);
    equilibrium_free(&equilibrium);
    const struct errors errors = integrate_errors(&system, u, field);
    free(u);
    system_free(&system);
    space_free(&space);
    problem_free(&problem);
    return errors;
}

static void patch_test(void)
{
    double worst = 0;
    for (int degree = 1; degree <= 3; degree++) {
        const struct errors e = errors_of(
            problem_of(MATERIAL
                       "polygon 0 0 1 0.013 0.52 0.37 0.97 0.7500001 0.25 0.93 0.31 0.4 0.02 0.61\n"
                       "hole polygon 0.2 0.1 0.45 0.125 0.3 0.27\nhole circle 0.5 0.65 0.07\nbody "
                       "bx=1\npum degree=%d level=3 refine=2\n",
                       degree),
            uniform);
        CHECK_BELOW(e.l2, 1e-9);
        CHECK_BELOW(e.energy, 1e-9);
        worst = higher(worst, higher(e.l2, e.energy));
    }
    figure("patch test, largest error", worst);
}

static void smooth_fields_converge(void)
{
    for (int degree = 1; degree <= 3; degree++) {
        struct errors e[2];
        for (int k = 0; k < 2; k++)
            e[k] = errors_of(
                problem_of(
                    MATERIAL
                    "polygon 0 0 1 0.1 0.9 0.8 0.1 1\nbody bx=1\npum degree=%d level=%d refine=0\n",
                    degree, 4 + (degree == 1) + k),
                smooth);
        CHECK_BETWEEN(log2(e[0].l2 / e[1].l2), degree + 0.85, degree + 1.5);
        CHECK_BETWEEN(log2(e[0].energy / e[1].energy), degree - 0.15, degree + 0.5);
        figure("order in L2, degrees 1 to 3", log2(e[0].l2 / e[1].l2));
    }
}

static void cracked_fields_converge(void)
{
    for (int degree = 1; degree <= 3; degree++) {
        struct errors e[2];
        for (int k = 0; k < 2; k++) /* the tip keeps its place in its cell */
            e[k] = errors_of(problem_of(MATERIAL "rectangle 0.5 -0.5 1.5 0.5\ncrack 0 0 1 0\nbody "
                                                 "bx=1\npum degree=%d level=%d refine=0\n",
                                        degree, 5 + (degree == 1) + k),
                             griffith);
        CHECK_BETWEEN(log2(e[0].energy / e[1].energy), lower(degree, 1.5) - 0.1, 2);
        figure("order in energy with a tip, degrees 1 to 3", log2(e[0].energy / e[1].energy));
    }
}

static void solve(const struct problem *problem, struct statics *statics)
{
    struct error err;
    *statics = (struct statics){0};
    REQUIRE(space_build(&statics->solution.space, problem, &problem->cracks, &err) &&
                statics_solve(statics, &err),
            &err);
}

static double kirsch_error(double radius, const char *mode)
{
    struct problem p = problem_of(MATERIAL "rectangle 0 0 1 1\nhole circle 0.48 0.53 %g\ntraction "
                                           "0 0 1 0 ty=-1\ntraction 0 1 1 1 ty=1\nload mode=%s\n",
                                  radius, mode);
    struct statics s;
    double worst = 0;
    solve(&p, &s);
    for (int angle = 0; angle < 360; angle += 3) {
        const struct vec at = along(vec(0.48, 0.53), heading(angle * DEGREE), radius),
                         tangent = left_of(heading(angle * DEGREE));
        worst = higher(
            worst,
            fabs(dot(stress_on(solution_sample(&s.solution, at, at).stress, tangent), tangent) -
                 (1 + 2 * cos(2 * angle * DEGREE))) /
                3);
    }
    statics_free(&s);
    problem_free(&p);
    return worst;
}

/* Cells come in powers of two, so the radii span an octave. */
static void kirsch(void)
{
    double worst = 0;
    for (int k = 0; k < 5; k++)
        worst = higher(worst, kirsch_error(0.00587 * exp2(k / 5.0), k % 2 ? "static" : "follow"));
    CHECK_BELOW(worst, 0.008);
    figure("Kirsch's hoop stress, largest error over its peak", worst);
}

/* A cantilever with a hole on its neutral axis, one near an edge, and a small one beside that. */
static const double HOLES[][3] = {{0.9, 0.5, 0.05}, {0.5, 0.8, 0.09}, {0.72, 0.77, 0.02}};

static struct problem cantilever(const char *settings)
{
    const double(*h)[3] = HOLES;
    return problem_of("material E=200 nu=0.42\nrectangle 0 0 1.7 1\nfix 0 0 0 1 ux=0 uy=0\n"
                      "traction 1.7 0 1.7 1 ty=1\nhole circle %g %g %g\nhole circle %g %g %g\n"
                      "hole circle %g %g %g\n%s\n",
                      h[0][0], h[0][1], h[0][2], h[1][0], h[1][1], h[1][2], h[2][0], h[2][1],
                      h[2][2], settings);
}

static double stress_size(struct stress s)
{
    return sqrt(square(s.xx) + square(s.yy) + 2 * square(s.xy));
}

/* The largest difference of the stresses near a rim, over the largest stress there. Fine cells are
 * good to 0.3% from 1.1 to 1.3 radii, but only to 1% on the rim and further out, where they grow.
 */
static double gap_round(const double hole[3], const struct solution *a, const struct solution *b)
{
    double gap = 0, peak = 0;
    for (int ring = 0; ring < 3; ring++)
        for (int angle = 0; angle < 360; angle += 5) {
            const struct vec at =
                along(vec(hole[0], hole[1]), heading(angle * DEGREE), hole[2] * (1.1 + 0.1 * ring));
            const struct stress s = solution_sample(a, at, at).stress;
            const struct stress t = solution_sample(b, at, at).stress;
            const struct stress off = {.xx = s.xx - t.xx, .yy = s.yy - t.yy, .xy = s.xy - t.xy};
            gap = higher(gap, stress_size(off));
            peak = higher(peak, stress_size(t));
        }
    return gap / peak;
}

/* With `refine` set, no patch carries a hole's functions, so the two solves share no error. */
static void enriched_rims_match_fine_cells(void)
{
    struct problem coarse = cantilever(""), fine = cantilever("pum level=5 refine=6");
    struct statics enriched, plain;
    solve(&coarse, &enriched);
    solve(&fine, &plain);
    CHECK_BELOW((double)enriched.results.unknowns, (double)plain.results.unknowns / 4);
    CHECK_CLOSE(enriched.results.strain_energy, plain.results.strain_energy, 1e-3);

    double worst = 0;
    for (size_t h = 0; h < COUNT_OF(HOLES); h++)
        worst = higher(worst, gap_round(HOLES[h], &enriched.solution, &plain.solution));
    CHECK_BELOW(worst, 0.007);
    figure("stress at enriched holes against fine cells, over each hole's peak", worst);

    statics_free(&enriched);
    statics_free(&plain);
    problem_free(&coarse);
    problem_free(&fine);
}

/* With nu = 0, a column under its own weight has uy = -b (H y - y^2 / 2) / E. */
static void weight_and_reactions(void)
{
    struct problem p =
        problem_of("material E=100 nu=0 thickness=3\nrectangle 0 0 0.7 2\nfix 0 0 0.7 0 "
                   "uy=0.25\nbody by=-5\nbody 0 0 0.7 0.83 by=-1\nbody 0 0.83 0.7 2 by=-1\n");
    struct statics s;
    solve(&p, &s);
    const struct vec top = solution_sample(&s.solution, vec(0.7, 2), vec(0.7, 2)).displacement;
    CHECK_NEAR(top.y, 0.25 - 6 * 2.0 / 100, 1e-9);
    CHECK_NEAR(top.x, 0, 1e-9);
    CHECK_NEAR(s.results.reactions.forces[0].y, 6 * 0.7 * 2 * 3, 1e-7);
    statics_free(&s);
    problem_free(&p);
}

const struct test pum_exact_tests[] = {
    {"the patch test holds on an awkward polygon with holes", patch_test},
    {"smooth fields converge with order p + 1", smooth_fields_converge},
    {"cracked fields converge with order min(p, 1.5)", cracked_fields_converge},
    {"Kirsch's stress at a small hole", kirsch},
    {"enriched rims match fine cells", enriched_rims_match_fine_cells},
    {"weight, rollers and reactions", weight_and_reactions},
    {0},
};
