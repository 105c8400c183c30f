#include "tools/pum-solve/job.h"

bool pum_job_emit_frame(struct pum_job *job, const struct solution *solution,
                        const struct results *results, struct error *err)
{
    struct filter *filter = &job->filter;
    return filter_emit(filter, field_table(solution), err) &&
           filter_emit(filter, tips_table(solution, results), err) &&
           filter_emit(filter, probes_table(solution), err) &&
           filter_emit(filter, reactions_table(solution, results), err);
}

bool pum_job_emit_state(struct pum_job *job, const struct solution *solution,
                        struct table *response, struct error *err)
{
    struct filter *filter = &job->filter;
    const struct space *space = &solution->space;
    const struct sites sites = sites_find(solution, problem_horizon(space->scene.problem));
    report_note("load %g: degree %zu, %zu pieces of patches, %.0f unknowns", solution->load,
                space->degree, space->piece_count, table_last(response, "unknowns", 0));
    table_set(response, "source", job->source);

    const bool ok = filter_emit(filter, cracks_table("solved-cracks", &space->cracks), err) &&
                    filter_emit(filter, patches_table("patches", space), err) &&
                    filter_emit(filter, coefficients_table("coefficients", solution), err) &&
                    filter_emit(filter, sites_table(sites, solution->load), err) &&
                    stream_write_table(&filter->output, response, err);
    table_free(response);
    free(sites.items);
    return ok;
}
