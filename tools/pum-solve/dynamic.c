#include "tools/pum-solve/job.h"

#include "lib/couple/transient.h"

static bool start_run(const struct pum_job *job, struct transient *run, bool resume,
                      struct error *err)
{
    const struct filter *filter = &job->filter;
    const struct table_list *tables = &filter->tables;
    if (job->replay)
        return growth_from_tables(tables, &run->tracks, err) &&
               cracks_from_table(table_list_get(tables, "notches"), filter->problem, &run->notches,
                                 err) &&
               transient_start_replay(run, err);
    if (!resume)
        return transient_start(run, &filter->cracks, NULL, (struct energy){0}, err);

    struct solution before;
    const bool ok = solution_from_tables(tables, "coefficients", filter->problem, &before, err) &&
                    transient_start(run, &filter->cracks, &before,
                                    energy_from_table(table_list_get(tables, "response")), err);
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
    const struct step_range steps = transient_steps(filter->problem, job->cycle, job->source);
    struct transient run = {.problem = filter->problem, .amplitude = job->load};
    bool ok = start_run(job, &run, steps.first > 1, err);
    if (ok)
        report_note("time step %.3g", run.now->stable_step);
    if (ok && steps.first == 1 && filter->problem->has_contact)
        report_warning("the dynamic PUM solve has no contact between crack faces, so its field and "
                       "K are those of faces that pass through each other");

    struct table *energies = energy_history_table();
    for (size_t step = steps.first; ok && step <= steps.last; step++) {
        const bool last = step == steps.last;
        ok = (!last || filter_emit(filter, coefficients_table("start", &run.now->solution), err)) &&
             transient_advance(&run, step, err) && emit_step(job, run.now, last, err);
        if (ok)
            energy_history_add(energies, run.now);
    }

    ok = ok && stream_write_table(&filter->output, energies, err);
    table_free(energies);
    transient_free(&run);
    return ok;
}
