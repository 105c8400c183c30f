/* The static modes: an exchange with the PUM, a peak load, or a plain relaxation. */
#include "tools/pd-run/job.h"

#include "lib/model/load_pin.h"
#include "lib/pd/kernel/kernel.h"
#include "lib/pd/solve/correction.h"

/* Under a held collar, cohesive bonds this far past their peak tell of a load that may be too high.
 */
static const double WELL_SOFTENED = 3;

void pd_job_end_body(struct pd_job *job, size_t b, enum ending ending)
{
    const struct problem *problem = job->filter.problem;
    if (b < job->plan.window_count)
        job->plan.windows[b].ending = ending;
    job->cut_short |= ending != ENDING_SETTLED;
    if (ending == ENDING_UNSETTLED)
        report_warning("window %zu did not reach equilibrium; a loaded piece in it may hang on a "
                       "thin ligament",
                       b);
    else if (ending == ENDING_BROKEN)
        report_note("a crack has broken %s through, so this state is no equilibrium",
                    job->windowed ? "the window" : "the body");
    else if (ending == ENDING_COLLAR && problem->schedule.mode == MODE_DYNAMIC)
        report_warning("a crack ran into the collar of window %zu, which holds it back; %s", b,
                       problem->has_window ? "enlarge the window" : "raise load steps");
    else if (ending == ENDING_COLLAR && problem->has_window)
        report_warning("a crack reached the collar of the fixed window; enlarge it, or omit it");
    else if (ending == ENDING_COLLAR)
        report_note("a crack reached the collar of window %zu; the next cycle continues it", b);
}

static bool check_steps(const struct pd_job *job, struct error *err)
{
    const struct problem *problem = job->filter.problem;
    double dt;
    for (size_t b = 0; b < job->body_count; b++)
        if (job->bodies[b].body.node_count && problem->pd.dt != 0 &&
            problem->material.density != 0 &&
            !pd_choose_step(problem, 0, pd_stable_step(&job->bodies[b]), &dt, err))
            return false;
    return true;
}

static bool exchange(struct pd_job *job, struct error *err)
{
    const struct problem *problem = job->filter.problem;
    size_t collars = 0;

    for (size_t w = 0; w < job->plan.window_count; w++) {
        const struct pd_body *body = &job->bodies[w].body;
        if (!body->node_count)
            return FAIL(err, "window %zu has no nodes; run bc-extract again", w);
        for (size_t slot = 0; slot < body->slots; slot++)
            collars += body->collar[slot] && body->share[slot] > 0;
    }

    job->exchange = (struct exchange){.problem = problem,
                                      .outside = &job->outside,
                                      .plan = &job->plan,
                                      .bodies = job->bodies,
                                      .damage = &job->damage};
    if (!job->plan.window_count)
        return true;
    if (job->plan.is_whole && collars)
        return FAIL(err, "the whole body's nodes must have no collar");
    if ((!job->plan.is_whole &&
         !surround_from_tables(&job->filter.tables, problem, collars, &job->outside, err)) ||
        !exchange_run(&job->exchange, err))
        return false;

    report_note("%zu increments, to load %g", job->exchange.rows.count,
                job->exchange.progress.load);
    for (size_t w = 0; w < job->plan.window_count; w++)
        pd_job_end_body(job, w, job->plan.windows[w].ending);
    return true;
}

static void warn_of_held_collar(const struct pd *pd)
{
    double damage = 0;
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        if (pd->body.share[slot] > 0)
            damage = higher(damage, pd_node_state(pd, slot).damage);
    if (damage > WELL_SOFTENED)
        report_warning("bonds have softened, but at a load of your own the PUM does not feel that, "
                       "so the part may seem stronger than it is; use pum-solve -l next");
}

static bool relax(struct pd_job *job, size_t b, struct error *err)
{
    struct pd *pd = &job->bodies[b];
    struct relaxation result;
    if (!pd_relax(pd, job->request.load, &result, err))
        return false;
    report_note("%zu steps of relaxation, %zu bonds lost", result.steps, pd->state.lost_count);
    pd_job_end_body(job, b, result.ending);
    if (job->windowed)
        pd_add_corrections(pd, &job->notches, &job->feedback.forces);
    if (job->windowed && pd->body.law.cohesive)
        warn_of_held_collar(pd);
    return true;
}

static bool find_peak(struct pd_job *job, struct error *err)
{
    if (job->windowed)
        return FAIL(err, "-l peak is for a whole body; add --whole");
    if (!pd_find_peak(job->bodies, &job->request.load, err))
        return false;

    const struct problem *problem = job->filter.problem;
    size_t line;
    if (!pins_check_given_forces(problem, job->request.load, &line, err))
        return FAIL_AT(err, "line %zu", line);
    if (problem_has_group(problem, GROUP_CONSTANT))
        pins_warn_of_held(problem);
    report_note("the peak load is %g", job->request.load);
    return true;
}

bool pd_job_relax(struct pd_job *job, struct error *err)
{
    if (!check_steps(job, err))
        return false;
    if (job->request.peak)
        return find_peak(job, err);
    if (job->plan.coupling != COUPLING_ONE_WAY)
        return exchange(job, err);

    job->feedback.load = job->request.load;
    job->feedback.length = cracks_length(&job->notches);
    for (size_t b = 0; b < job->body_count; b++)
        if (job->bodies[b].body.node_count && !relax(job, b, err))
            return false;
    return true;
}
