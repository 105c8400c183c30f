/* Contact in PD across lost bonds, and what its forces must not do. */
#include "test/unit/pd/pd_run.h"

#include "lib/pd/body/ghosts.h"
#include "lib/pd/contact/contact.h"
#include "lib/pd/kernel/kernel.h"

#include <stdio.h>

static const double HORIZON = 0.1;

/* A square under a pressure from above and below. Its gauge reads across the middle. */
static void lay_square(struct pd_specimen *run, const struct segment *crack, double friction)
{
    char line[128] = "", text[512];
    if (crack)
        snprintf(line, sizeof line, "crack %.9f %.9f %.9f %.9f\n", crack->a.x, crack->a.y,
                 crack->b.x, crack->b.y);
    snprintf(text, sizeof text,
             "rectangle -1 -1 1 1\ntraction -1 1 1 1 ty=-1\ntraction -1 -1 1 -1 ty=1\n"
             "gauge 0 -0.15 0 0.15\ncontact friction=%g\nload mode=dynamic time=0.1\n%s",
             friction, line);
    lay(run, text, HORIZON);
}

static struct segment crack_at(double degrees)
{
    const struct vec tip = scale(heading(degrees * DEGREE), 0.5);
    return (struct segment){scale(tip, -1), tip};
}

/* As if a crack had run there; contact is told nothing of its direction. */
static void lose_bonds_across(struct pd *pd, struct segment crack)
{
    struct segments bonds = {0};
    double t;
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        for (size_t k = 0; k < pd->body.bond_count; k++) {
            if (!pd_is_intact(&pd->body, slot, k) || !pd_lists_bond(&pd->body, slot, k))
                continue;
            const struct segment bond = {pd_anchor(&pd->body, slot),
                                         pd_anchor(&pd->body, pd_neighbour(&pd->body, slot, k))};
            if (segments_cross(bond, crack, &t))
                APPEND(bonds.items, bonds.count, bond);
        }
    pd_restore(pd, bonds.items, bonds.count);
    segments_free(&bonds);
}

static void lost_bonds_touch_as_a_notch_does(void)
{
    static const struct {
        double degrees, friction;
    } cases[] = {{0, 0}, {45, 0}, {33, 0.3}, {20, 1}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        const struct segment crack = crack_at(cases[c].degrees);
        struct pd_specimen notched, broken;
        lay_square(&notched, &crack, cases[c].friction);
        lay_square(&broken, NULL, cases[c].friction);
        lose_bonds_across(&broken.pd, crack);
        relax(&notched, 0.1);
        relax(&broken, 0.1);

        const double ratio = reading(&broken) / reading(&notched);
        figure("lost bonds over a notch", ratio);
        CHECK_NEAR(ratio, 1, 0.01);
        run_free(&notched);
        run_free(&broken);
    }
}

static void friction_on_lost_bonds_keeps_the_balance(void)
{
    struct pd_specimen run;
    struct error err;
    double work = 0;
    lay_square(&run, NULL, 0.3);
    lose_bonds_across(&run.pd, crack_at(40));
    REQUIRE(pd_integrate(&run.pd, 0.1, 0, 0.1, pd_safe_step(&run.pd), &work, &err), &err);

    double energy = pd_kinetic_energy(&run.pd) + pd_contact_energy(run.pd.contact);
    for (size_t slot = 0; slot < run.pd.body.slots; slot++)
        energy += run.pd.body.share[slot] > 0 ? pd_node_state(&run.pd, slot).strain_energy : 0;
    figure("energy over work", energy / work);
    figure("friction's share", run.pd.contact->dissipated / work);
    CHECK_CLOSE(energy, work, 1e-3);
    CHECK_BETWEEN(run.pd.contact->dissipated / work, 0.02, 0.05);
    run_free(&run);
}

/* The sum of the facets' pressures under a rigid turn and a jump of the crack's left side. */
static double pressure_under(struct pd *pd, struct segment crack, double turn, struct vec jump)
{
    const struct vec ahead = segment_direction(crack);
    for (size_t slot = 0; slot < pd->body.slots; slot++) {
        if (!pd_exists(&pd->body, slot))
            continue;
        const bool is_left = cross(ahead, sub(pd_anchor(&pd->body, slot), crack.a)) > 0;
        const struct vec u = along(scale(left_of(pd_point(&pd->body, slot)), turn),
                                   from_frame(jump, ahead), is_left);
        pd->state.u[0][slot] = u.x;
        pd->state.u[1][slot] = u.y;
    }

    double sum = 0;
    pd_contact_energy(pd->contact);
    for (size_t f = 0; f < pd->contact->facets.count; f++)
        sum += pd->contact->facets.items[f].pressure;
    return sum;
}

static void only_closing_presses(void)
{
    const double jump = 1e-4;
    uint64_t seed = 14;
    for (size_t trial = 0; trial < 5; trial++) {
        const struct segment crack = crack_at(draw(&seed, 0, 180));
        struct pd_specimen run;
        lay_square(&run, &crack, 0.5);
        const double closing = pressure_under(&run.pd, crack, 0, vec(0, -jump));
        CU_ASSERT(closing > 0);
        CHECK_BELOW(pressure_under(&run.pd, crack, 0.01, vec(0, 0)) / closing, 1e-6);
        CHECK_BELOW(pressure_under(&run.pd, crack, 0, vec(jump, 0)) / closing, 1e-6);
        CHECK_BELOW(pressure_under(&run.pd, crack, 0, vec(-jump, 0)) / closing, 1e-6);
        CHECK_BELOW(pressure_under(&run.pd, crack, 0, vec(0, jump)), 0);
        run_free(&run);
    }
}

const struct test pd_contact_tests[] = {
    {"lost bonds touch as a notch does", lost_bonds_touch_as_a_notch_does},
    {"friction on lost bonds keeps the balance", friction_on_lost_bonds_keeps_the_balance},
    {"only closing presses", only_closing_presses},
    {0},
};
