#include "test/unit/pd/pd_run.h"

#include "lib/pd/kernel/yield.h"

static void build(struct pd_specimen *s, struct problem problem, bool plain)
{
    lay_problem(s, problem);
    s->pd.scratch.plain = plain;
}

/* Noise that grows along x from linear bonds to broken ones. */
static void shake(struct pd *pd, double strength)
{
    uint64_t seed = 9;
    for (size_t k = 0; k < 2 * pd->body.slots; k++)
        pd->state.u[k % 2][k / 2] = pd->body.share[k / 2] > 0
                                        ? strength * draw(&seed, -1, 1) *
                                              pow(pd_point(&pd->body, k / 2).x / 20, 4) /
                                              pd->body.law.gauge
                                        : 0;
}

#define ODD_BODY "polygon 0 0 20 1 19 9 8 6 1 10\nhole circle 5 4 1.3\ncrack 12 0 13 4\nbody bx=1\n"

/* Leaves the accelerations in v. */
static void accelerate(struct pd_specimen *s, double strength, bool precise)
{
    shake(&s->pd, strength);
    pd_prepare(&s->pd, precise);
    pd_find_dilatation(&s->pd);
    pd_arm(&s->pd, (struct arming){.least_stress = 0.5F, .least_force = -INFINITY});
    pd_step(&s->pd, &(struct step){.kick = 1});
    pd_note_losses(&s->pd, 0);
}

static void check_row_states(const struct pd *pd)
{
    struct node_state *states = allocate(pd->body.stride, sizeof *states);
    double gap = 0;
    for (size_t row = pd->body.pad; row < pd->body.pad + pd->body.rows; row++) {
        pd_row_states(pd, row, states);
        for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride; i++, slot++) {
            if (!(pd->body.share[slot] > 0))
                continue;
            const struct node_state single = pd_node_state(pd, slot);
            gap += fabs(states[i].damage - single.damage) + fabs(states[i].broken - single.broken);
            if (single.strain_energy != 0)
                gap += fabs(states[i].strain_energy / single.strain_energy - 1);
        }
    }
    CHECK_BELOW(gap, 1e-8);
    free(states);
}

static void keep_to_band(struct pd_body *body)
{
    body->damageable = allocate_aligned(body->slots, sizeof *body->damageable);
    for (size_t slot = 0; slot < body->slots; slot++)
        body->damageable[slot] =
            (float)(body->share[slot] > 0 && fabs(pd_point(body, slot).y - 3.5) < 1);
}

static void lattice_kernels_match_the_plain_one(void)
{
    static const char *const models[] = {
        "nu=0.25\npd",
        "nu=0.4\npd",
        "nu=0.25 strength=0.15\npd",
        "nu=0.42 strength=0.15\npd",
        "nu=0.05 strength=0.2\npd ratio=3",
        "nu=0.1\npd soften=both influence=linear ratio=3.3 nodes=vertex"};
    for (size_t trial = 0; trial < COUNT_OF(models) * 3 * ISA_COUNT; trial++) {
        struct pd_specimen s[2];
        double gap = 0, largest = 0, magnitude = 0;
        struct vec momentum = {0, 0};
        isa_prefer((enum isa)(trial % ISA_COUNT));
        for (size_t k = 0; k < 2; k++) {
            build(&s[k],
                  problem_of(ODD_BODY "material E=7 Gc=0.01 %s horizon=1\n",
                             models[trial / ISA_COUNT / 3]),
                  k);
            if (trial / ISA_COUNT % 3 == 2) /* in two floats once, and in a band once */
                keep_to_band(&s[k].pd.body);
            accelerate(&s[k], s[k].pd.body.law.cohesive ? 40 : 1.5, trial / ISA_COUNT % 3 == 1);
        }
        for (size_t slot = 0; slot < s[0].pd.body.slots; slot++) {
            const struct vec fast = {s[0].pd.state.v[0][slot], s[0].pd.state.v[1][slot]},
                             plain = {s[1].pd.state.v[0][slot], s[1].pd.state.v[1][slot]};
            gap = higher(gap, distance(fast, plain));
            largest = higher(largest, norm(plain));
            momentum = along(momentum, fast, s[0].pd.body.share[slot]);
            magnitude += norm(fast);
        }
        CHECK_BELOW(gap / largest, 3e-6);
        check_row_states(&s[0].pd);
        const struct dissipation dissipations[2] = {pd_dissipation(&s[0].pd, 1.1),
                                                    pd_dissipation(&s[1].pd, 1.1)};
        CHECK_CLOSE(dissipations[0].dissipated, dissipations[1].dissipated, 1e-4);
        CHECK_CLOSE(dissipations[0].rate, dissipations[1].rate, 1e-3);
        CHECK_BELOW(norm(momentum) / magnitude, 1e-7);
        CU_ASSERT(s[0].pd.state.lost_count > (s[0].pd.body.damageable ? 5 : 100) &&
                  s[0].pd.state.lost_count == s[1].pd.state.lost_count);
        run_free(&s[0]);
        run_free(&s[1]);
    }
}

static double strain_energy(const struct pd *pd)
{
    double energy = 0;
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        energy += pd->body.share[slot] > 0 ? pd_node_state(pd, slot).strain_energy : 0;
    return energy;
}

static void check_slope(const char *material, double shaking)
{
    struct pd_specimen s;
    struct hits hits = {0};
    build(&s, problem_of(ODD_BODY "material E=7 Gc=0.01 %s\npd horizon=1\n", material), true);
    s.pd.scratch.reversible =
        s.pd.body.law.cohesive; /* or its curve would have a kink just there */
    accelerate(&s, shaking, false);
    pd_near(&s.pd.body, vec(18, 8.3), 0.45, &hits); /* softened bonds, beside an edge */
    CU_ASSERT(hits.count > 3);
    for (size_t h = 0; h < hits.count; h++) {
        const size_t slot = hits.items[h];
        const double step = 1e-4 / s.pd.body.law.gauge,
                     mass = (double)s.pd.body.share[slot] * square(s.pd.body.law.spacing);
        s.pd.state.u[0][slot] += step;
        const double above = strain_energy(&s.pd);
        s.pd.state.u[0][slot] -= 2 * step;
        CHECK_NEAR((strain_energy(&s.pd) - above) / (2 * step), mass * s.pd.state.v[0][slot],
                   1e-5 * mass * s.pd.body.law.force_unit * s.pd.body.law.weight_sum);
        s.pd.state.u[0][slot] += step;
    }
    free(hits.items);
    run_free(&s);
}

static void forces_are_the_energys_slope(void)
{
    check_slope("nu=0.42", 0.6);
    check_slope("nu=0.42 strength=0.1", 1.5);
    check_slope("nu=0.1 strength=0.1", 1.5);
}

/* A small uniform strain, at any angle, has the material's energy; a straight cut costs Gc. */
static void calibration_gives_the_material(void)
{
    static const char *const models[] = {
        "nu=0.25\npd", "nu=0.45\npd ratio=3", "nu=0.35 strength=0.15\npd",
        "nu=0.1 plane=stress\npd influence=linear ratio=6 break=2"};
    for (size_t m = 0; m < COUNT_OF(models); m++) {
        struct pd_specimen s;
        struct hits hits = {0};
        const struct gradient g = {{3e-7, 2e-7 * (double)m}, {-1e-7, 1e-7}};
        build(
            &s,
            problem_of(
                "rectangle 0 0 12 12\nbody bx=1\nmaterial E=7 Gc=0.01 %s horizon=1 correction=on\n",
                models[m]),
            false);
        for (size_t slot = 0; slot < s.pd.body.slots; slot++) {
            const struct vec p = pd_point(&s.pd.body, slot), u = along(scale(g.dx, p.x), g.dy, p.y);
            s.pd.state.u[0][slot] = u.x;
            s.pd.state.u[1][slot] = u.y + (p.y > 3 ? 10 : 0);
        }
        pd_near(&s.pd.body, vec(6.1, 8.1), 0.3, &hits);
        CU_ASSERT_FATAL(hits.count > 0);
        CHECK_CLOSE(pd_node_state(&s.pd, hits.items[0]).strain_energy /
                        square(s.pd.body.law.spacing),
                    stress_work(material_stress(&s.problem.material, g), g) / 2, 1e-6);
        if (s.pd.body.law.cohesive) { /* whose Gc takes a whole path; see path.c */
            free(hits.items);
            run_free(&s);
            continue;
        }

        pd_prepare(&s.pd, true);
        pd_step(&s.pd, &(struct step){0});
        pd_note_losses(&s.pd, 0);
        double energy = 0;
        for (const struct lost_bond *b = s.pd.state.lost;
             b != s.pd.state.lost + s.pd.state.lost_count; b++)
            energy += fabs(pd_point(&s.pd.body, b->slots[0]).x - 6) < 3 ? b->energy : 0;
        CHECK_CLOSE(energy / 6, 0.01, 1e-6);
        CU_ASSERT_EQUAL(pd_count_pieces(&s.pd), 2);
        free(hits.items);
        run_free(&s);
    }
}

/* Noise at the largest step that pd-run accepts must not grow, whatever the dilatation. */
static void the_stable_step_is_stable(void)
{
    static const char *const models[] = {"nu=0.25\npd", "nu=0.49\npd",
                                         "nu=0.48\npd ratio=2 influence=linear nodes=vertex",
                                         "nu=0\npd correction=off", "nu=0.49 strength=0.1\npd"};
    for (size_t m = 0; m < COUNT_OF(models); m++) {
        struct pd_specimen s;
        double early = 0, late = 0;
        build(&s, problem_of(ODD_BODY "material E=7 Gc=0.01 %s horizon=1\n", models[m]), false);
        shake(&s.pd, 1e-4);
        pd_prepare(&s.pd, false);
        for (size_t n = 0; n < 300; n++) {
            const double speed2 = pd_step(&s.pd, &(struct step){1, pd_stable_step(&s.pd),
                                                                pd_stable_step(&s.pd), 0, 0, 1})
                                      .speed2;
            *(n < 30 ? &early : &late) = higher(n < 30 ? early : late, speed2);
        }
        CHECK_BELOW(late / early, 2);
        run_free(&s);
    }
}

static void a_strip_relaxes_to_hookes_law(void)
{
    for (size_t k = 0; k < 2; k++) { /* the width is no whole number of spacings */
        struct pd_specimen s;
        struct relaxation result;
        struct error err;
        struct vec ends[2];
        build(&s,
              problem_of("material E=7 Gc=100 nu=%g plane=stress\nrectangle 0 0 40 16.1\ntraction "
                         "0 0 0 16.1 tx=-1e-3\ntraction 40 0 40 16.1 tx=1e-3\npd horizon=1\n",
                         k ? 0.15 : 1.0 / 3),
              false);
        REQUIRE(pd_relax(&s.pd, 2, &result, &err), &err);
        CU_ASSERT_FATAL(pd_probe(&s.pd, vec(10, 4), &ends[0]) &&
                        pd_probe(&s.pd, vec(30, 12), &ends[1]));
        CHECK_CLOSE((ends[1].x - ends[0].x) / 20, 2e-3 / 7, 0.005);
        CHECK_CLOSE((ends[1].y - ends[0].y) / 8, -s.problem.material.poisson * 2e-3 / 7, 0.02);
        CU_ASSERT(result.ending == ENDING_SETTLED && s.pd.state.lost_count == 0);
        run_free(&s);
    }
}

const struct test pd_tests[] = {
    {"the lattice kernels match the plain one", lattice_kernels_match_the_plain_one},
    {"forces are the energy's slope", forces_are_the_energys_slope},
    {"calibration gives the material's stiffness and toughness", calibration_gives_the_material},
    {"the stable step is stable", the_stable_step_is_stable},
    {"a strip relaxes to Hooke's law", a_strip_relaxes_to_hookes_law},
    {0},
};
