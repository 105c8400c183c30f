/* Velocity Verlet. Velocities are whole at both ends of a call, so a run can be continued exactly.
 */
#include "lib/pd/kernel/yield.h"
#include "lib/pd/solve/solve.h"

static const double MAX_STEPS = 1e9;

/* Steps between two searches for lost bonds that may touch. A bond is lost far stretched, and a
 * wave crosses only a few horizons in this time. */
enum { GATHER_EVERY = 16 };

bool pd_choose_step(const struct problem *problem, double safe, double limit, double *dt,
                    struct error *err)
{
    *dt = problem->pd.dt != 0 ? problem->pd.dt : safe;
    if (*dt > limit)
        return FAIL(
            err,
            "dt=%g is unstable; the limit for these nodes is %.3g (omit dt to use a safe step)",
            *dt, limit);
    return problem->schedule.time / *dt < MAX_STEPS ||
           FAIL(err,
                "reaching time %g takes %.3g steps of %.3g; shorten the time, or use a static mode",
                problem->schedule.time, problem->schedule.time / *dt, *dt);
}

static double held_energy(struct pd *pd)
{
    return pd_contact_energy(pd->contact) + pd_strain_energy(pd);
}

/* A whole body starts in equilibrium with its constant loads; a window has that from the PUM. */
static bool preload(struct pd *pd, double load, double *work, struct error *err)
{
    if (!problem_has_group(pd->body.scene->problem, GROUP_CONSTANT) || pd_has_collar(&pd->body))
        return true;
    if (pd->exchange)
        return FAIL(err,
                    "constant loads need a static start, which is not split over ranks; use one");

    struct relaxation result;
    *work -= held_energy(pd);
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t slot = 0; slot < pd->body.slots; slot++)
            pd->state.u[axis][slot] = 0;
    if (!pd_relax(pd, 0, &result, err))
        return FAIL_AT(err, "at rest under the constant loads");
    if (result.ending == ENDING_BROKEN)
        return FAIL(err, "the constant loads alone break the body");

    pd_place_supports(pd, load);
    *work += held_energy(pd);
    for (size_t b = 0; b < pd->state.lost_count; b++)
        *work += pd->state.lost[b].energy * pd_own_share(&pd->body, &pd->state.lost[b]);
    return true;
}

bool pd_integrate(struct pd *pd, double amplitude, double from, double to, double dt, double *work,
                  struct error *err)
{
    const struct schedule *schedule = &pd->body.scene->problem->schedule;
    const size_t steps = (size_t)higher(ceil((to - from) / dt - 1e-6), 1);
    const double cell_mass = pd->body.law.density * square(pd->body.law.spacing);
    dt = (to - from) / (double)steps;
    if (from == 0 && !preload(pd, amplitude * schedule_load(schedule, 0), work, err))
        return false;

    for (size_t h = 0; h < pd->body.hold_count; h++) {
        const struct hold *hold = &pd->body.holds[h];
        const double target =
            hold->collar ? hold->value
                         : amplitude * schedule_load(schedule, to) * hold->value + hold->constant;
        pd->state.v[hold->axis][hold->slot] =
            (target - pd->state.u[hold->axis][hold->slot]) / (to - from);
    }
    pd_prepare(pd, false);
    pd_start_afresh(pd);
    pd_remember_sliding(pd->contact);
    for (size_t n = 0; n <= steps; n++) {
        const double time = from + (double)n * dt;
        const struct step step = {1,
                                  n == 0 || n == steps ? dt / 2 : dt,
                                  n == steps ? 0 : dt,
                                  amplitude * schedule_load(schedule, time),
                                  1,
                                  1};
        pd_arm(pd, arming_in_motion(n));
        const struct row_sums sums = pd_step(pd, &step);
        *work += cell_mass * step.kick * sums.supplied;
        if (!isfinite(sums.speed2))
            return FAIL(err,
                        "the run blew up at time %g: velocities left the range of numbers; check "
                        "the loads, or lower dt",
                        time);
        if (n % GATHER_EVERY == GATHER_EVERY - 1)
            pd_gather_facets(pd->contact);
        if (n % 16 == 0)
            report_progress("integrating", time / schedule->time);
    }
    return true;
}
