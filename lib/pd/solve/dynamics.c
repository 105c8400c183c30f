#include "lib/pd/solve/dynamics.h"

/* Times this share of the run apart are the same. */
static const double SAME_TIME = 1e-9;

/* NULL unless the run is shared. */
static const struct pd_team *team_of(const struct pd_run *run)
{
    return run->bodies[0].team;
}

bool pd_run_choose_step(const struct pd_run *run, double *dt, struct error *err)
{
    enum { SAFE, STABLE };
    double steps[2] = {INFINITY, INFINITY};

    for (const struct pd *pd = run->bodies; pd != run->bodies + run->body_count; pd++)
        if (pd->body.node_count) {
            steps[SAFE] = lower(steps[SAFE], pd_safe_step(pd));
            steps[STABLE] = lower(steps[STABLE], pd_stable_step(pd));
        }
    if (team_of(run))
        team_of(run)->least(steps, COUNT_OF(steps));
    return pd_choose_step(run->problem, steps[SAFE], steps[STABLE], dt, err);
}

double pd_run_contact_energy(const struct pd_run *run)
{
    double energy = 0;
    for (size_t b = 0; b < run->body_count; b++)
        energy += pd_contact_energy(run->bodies[b].contact);
    return energy;
}

void pd_run_start(struct pd_run *run, bool displaced)
{
    const struct schedule *schedule = &run->problem->schedule;

    for (struct pd *pd = run->bodies; pd != run->bodies + run->body_count; pd++) {
        if (!pd->body.node_count)
            continue;
        pd_place_supports(pd, run->load * schedule_load(schedule, 0));
        run->work += pd_kinetic_energy(pd);

        if (schedule->shape == SHAPE_STEP || displaced)
            run->work += pd_strain_energy(pd);
    }
    run->work += pd_run_contact_energy(run);
}

bool pd_run_is_over(const struct pd_run *run, double time, double until)
{
    return time >= until - SAME_TIME * run->problem->schedule.time;
}

bool pd_run_next_frame(const struct pd_run *run, double from, double until, double *to,
                       size_t *frame)
{
    const struct schedule *schedule = &run->problem->schedule;
    const double slack = SAME_TIME * schedule->time;

    while (++*frame <= schedule->steps && !pd_run_is_over(run, from, until)) {
        const double end = schedule_time(schedule, *frame);
        *to = end < until + slack ? end : until;
        if (*to > from + slack)
            return true;
    }
    return false;
}

bool pd_run_advance(struct pd_run *run, double from, double to, double dt, bool *at_collar,
                    struct error *err)
{
    for (size_t b = 0; b < run->body_count; b++) {
        struct pd *pd = &run->bodies[b];
        if (pd->body.node_count && !pd_integrate(pd, run->load, from, to, dt, &run->work, err))
            return false;
        at_collar[b] = pd->body.node_count && pd_note_losses(pd, to);
    }
    return true;
}

bool pd_run_balance(const struct pd_run *run, double strain, double time,
                    struct pd_energies *energies, struct error *err)
{
    enum { KINETIC, STRAIN, FRACTURE, WORK, CONTACT, ENERGY_COUNT };
    double sums[ENERGY_COUNT] = {[STRAIN] = strain,
                                 [FRACTURE] = run->fracture,
                                 [WORK] = run->work,
                                 [CONTACT] = run->friction + pd_run_contact_energy(run)};

    for (const struct pd *pd = run->bodies; pd != run->bodies + run->body_count; pd++)
        sums[KINETIC] += pd->body.node_count ? pd_kinetic_energy(pd) : 0;
    if (team_of(run))
        team_of(run)->sum(sums, ENERGY_COUNT);

    const bool moves = run->problem->schedule.mode == MODE_DYNAMIC;
    const double held = sums[STRAIN] + sums[FRACTURE] + sums[CONTACT];
    *energies = (struct pd_energies){sums[KINETIC], sums[STRAIN], sums[FRACTURE],
                                     moves ? sums[WORK] : held, sums[CONTACT]};

    const bool blew_up =
        moves && !run->windowed && sums[WORK] != 0 && sums[KINETIC] + held > 2 * fabs(sums[WORK]);
    return !blew_up ||
           FAIL(err,
                "the run blew up before time %g: it holds over twice the energy that was put "
                "in; lower dt",
                time);
}
