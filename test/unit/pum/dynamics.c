#include "test/unit/check.h"

#include "lib/pum/dynamics.h"

static void run(struct dynamics *d, const struct problem *problem, const struct polylines *cracks,
                const struct dynamics *before, double time)
{
    struct error err;
    REQUIRE(dynamics_start(d, problem, cracks, 1, before ? &before->solution : NULL,
                           before ? before->energy : (struct energy){0}, &err) &&
                dynamics_advance(d, time, &err),
            &err);
}

static struct vec displacement_at(const struct dynamics *d, double x, double y)
{
    return solution_sample(&d->solution, vec(x, y), vec(x, y)).displacement;
}

/* With nu = 0 and wave speed 1, an end moved at speed 1 sends the wave u = t - x, at power 1 per
 * area. */
static void a_moving_support_sends_dalemberts_wave(void)
{
    struct problem p = problem_of("material E=1 nu=0 density=1\npolygon 0 0 1 0 1 0.11 0 0.11\nfix "
                                  "0 0 0 0.11 ux=0.8\nload mode=dynamic time=0.8\n");
    struct dynamics d;
    run(&d, &p, &p.cracks, NULL, 0.8);
    CHECK_NEAR(displacement_at(&d, 0.3, 0.05).x, 0.5, 0.003);
    CHECK_NEAR(displacement_at(&d, 0.95, 0.05).x, 0, 0.003);
    CHECK_CLOSE(d.energy.work, 0.8 * 0.11, 0.01);
    CHECK_CLOSE(d.energy.kinetic + d.energy.strain, d.energy.work, 0.002);
    dynamics_free(&d);
    problem_free(&p);
}

#define PULLED                                                                                     \
    "material E=1 nu=0.3 density=1\nrectangle 0 0 1 1\ntraction 0 0 1 0 ty=-1\ntraction 0 1 1 1 "  \
    "ty=1\npum level=3\n"

static void slivers_keep_the_step_and_the_energy(void)
{
    double steps[2];
    for (size_t k = 0; k < 2; k++) { /* the second crack cuts a billionth off a row of patches */
        struct problem p =
            problem_of(PULLED "crack 0 %.12f 0.4 %.12f\nload mode=dynamic time=1 shape=step\n",
                       k ? 0.515624999 : 0.55, k ? 0.515624999 : 0.55);
        struct dynamics d;
        run(&d, &p, &p.cracks, NULL, 1);
        steps[k] = d.stable_step;
        CHECK_CLOSE(d.energy.kinetic + d.energy.strain, d.energy.work, 0.002);
        dynamics_free(&d);
        problem_free(&p);
    }
    CHECK_BETWEEN(steps[1] / steps[0], 0.6, 1.6);
}

static void growth_costs_energy_and_makes_no_waves(void)
{
    struct problem p =
        problem_of(PULLED "crack 0.3 0.52 0.7 0.52\nload mode=dynamic time=12 steps=4\n");
    struct polylines grown = polylines_copy(&p.cracks);
    struct dynamics early, same, late;
    run(&early, &p, &p.cracks, NULL, 6);
    run(&same, &p, &p.cracks, &early, 6);
    CHECK_CLOSE(same.energy.strain, early.energy.strain, 1e-9);
    polyline_add(&grown.items[0], vec(0.72, 0.52));
    run(&late, &p, &grown, &early, 6);
    struct results before = results_compute(&early.system, &early.solution, NULL),
                   after = results_compute(&late.system, &late.solution, NULL);
    const double spent = 0.02 * intensity_release_rate(&p.material, before.intensities[1]);
    CHECK_BELOW(late.energy.kinetic / early.energy.kinetic, 1 + 1e-12);
    /* The new faces are open, not about to snap open. */
    CHECK_BETWEEN(after.intensities[1].opening / before.intensities[1].opening, 0.97, 1.08);
    CHECK_CLOSE(late.energy.released, spent, 0.15);
    results_free(&before);
    results_free(&after);
    dynamics_free(&early);
    dynamics_free(&same);
    dynamics_free(&late);
    polylines_free(&grown);
    problem_free(&p);
}

const struct test pum_dynamic_tests[] = {
    {"a moving support sends d'Alembert's wave", a_moving_support_sends_dalemberts_wave},
    {"slivers keep the step and the energy", slivers_keep_the_step_and_the_energy},
    {"growth costs energy and makes no waves", growth_costs_energy_and_makes_no_waves},
    {0},
};
