#include "tools/pum-solve/job.h"

/* Moves the run into the space of the cracks as the stream's tracks have them at its time. */
static bool follow_tracks(struct filter *filter, struct dynamics **run, double amplitude,
                          struct error *err)
{
    const struct problem *problem = filter->problem;
    const struct solution *now = *run ? &(*run)->solution : NULL;
    struct growth all, then = {0};
    struct polylines cracks = {0};
    bool ok = growth_from_tables(&filter->tables, &all, err) &&
              cracks_from_table(table_list_get(&filter->tables, "notches"), problem, &cracks, err);
    if (ok)
        then = growth_at(&all, now ? now->time : 0, cracks.count);
    ok = ok && growth_join(&cracks, &then, &problem->body, problem_horizon(problem), err);
    if (ok && !(now && polylines_equal(&cracks, &now->space.cracks))) {
        struct dynamics *old = *run;
        *run = allocate(1, sizeof **run);
        ok = dynamics_start(*run, problem, &cracks, amplitude, now,
                            old ? old->energy : (struct energy){0}, err);
        if (old)
            dynamics_free(old);
        free(old);
    }
    growth_free(&all);
    growth_free(&then);
    polylines_free(&cracks);
    return ok;
}

static bool start_run(struct pum_job *job, struct dynamics **run, bool resume, struct error *err)
{
    struct filter *filter = &job->filter;
    const double amplitude = job->load;
    struct solution before = {0};
    if (job->replay)
        return follow_tracks(filter, run, amplitude, err);
    *run = allocate(1, sizeof **run);
    const bool ok =
        (!resume ||
         solution_from_tables(&filter->tables, "coefficients", filter->problem, &before, err)) &&
        (!resume || (before.velocity && before.acceleration) ||
         FAIL(err, "the stream's solution is static, so dynamics cannot continue it")) &&
        dynamics_start(
            *run, filter->problem, &filter->cracks, amplitude, resume ? &before : NULL,
            energy_from_table(resume ? table_list_get(&filter->tables, "response") : NULL), err);
    solution_free(&before);
    return ok;
}

static bool emit_step(struct pum_job *job, const struct dynamics *run, bool last, struct error *err)
{
    struct results results = results_compute(&run->system, &run->solution, &run->strikers.pressing);
    bool ok = pum_job_emit_frame(job, &run->solution, &results, err);
    if (ok && last) {
        results_warn(&run->solution, &results);
        ok = pum_job_emit_state(job, &run->solution,
                                response_table(&run->solution, &results, &run->energy), err);
    }
    results_free(&results);
    return ok;
}

bool pum_job_dynamic(struct pum_job *job, struct error *err)
{
    if (job->source == LOAD_CRITICAL)
        return FAIL(err, "-l critical needs a static load mode; add -s load.mode=static");

    struct filter *filter = &job->filter;
    const struct schedule *schedule = &filter->problem->schedule;
    const size_t first = job->source == LOAD_NEXT ? job->cycle.step : 1;
    const size_t last = job->source == LOAD_NEXT ? job->cycle.step : schedule->steps;
    struct table *energies = table_new("energy", "time,kinetic,strain,fracture,work", 0);
    struct dynamics *run = NULL;
    bool ok = start_run(job, &run, first > 1, err);
    if (ok)
        report_note("time step %.3g", run->stable_step);
    if (ok && first == 1 && filter->problem->has_contact)
        report_warning("the dynamic PUM solve has no contact between crack faces, so its field and "
                       "K are those of faces that pass through each other");

    for (size_t step = first; ok && step <= last; step++) {
        ok = (step < last ||
              filter_emit(filter, coefficients_table("start", &run->solution), err)) &&
             dynamics_advance(run, schedule_time(schedule, step), err) &&
             (!job->replay || follow_tracks(filter, &run, job->load, err)) &&
             emit_step(job, run, step == last, err);
        if (ok)
            TABLE_ROW(energies, run->solution.time, run->energy.kinetic, run->energy.strain,
                      run->energy.released, run->energy.work);
    }

    ok = ok && stream_write_table(&filter->output, energies, err);
    table_free(energies);
    if (run)
        dynamics_free(run);
    free(run);
    return ok;
}
