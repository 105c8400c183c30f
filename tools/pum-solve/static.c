#include "formats/tables/advance_tables.h"
#include "formats/tables/path_tables.h"
#include "lib/couple/scheme.h"
#include "tools/pum-solve/job.h"

/* Starts from the enrichment that was decided for this very case and these cracks, if there is one.
 */
static bool start_space(const struct filter *filter, struct space *space, struct error *err)
{
    const struct table *enrichment = table_list_get(&filter->tables, "enrichment");
    const double stamp = cracks_stamp(&filter->input.header, &filter->cracks);
    if (table_get(enrichment, "stamp", -1) == stamp)
        return space_from_table(enrichment, filter->problem, &filter->cracks, space, err);
    return space_build(space, filter->problem, &filter->cracks, err);
}

static bool set_next_load(struct pum_job *job, struct statics *statics, struct error *err)
{
    const struct table_list *tables = &job->filter.tables;
    struct feedback feedback;
    const bool ok =
        feedback_from_tables(tables, job->filter.problem->material.thickness, &feedback, err) &&
        load_next(statics, job->cycle, tables_have_path(tables) ? &feedback : NULL,
                  table_last(table_list_get(tables, "response"), "load", 1), &job->terms, err);

    free(feedback.forces.items);
    return ok;
}

static bool set_load(struct pum_job *job, struct statics *statics, struct error *err)
{
    if (job->source == LOAD_GIVEN) {
        statics_set_load(statics, job->load);
        return true;
    }
    if (!scheme_check_toughness(job->filter.problem, job->source, err))
        return false;
    return job->source == LOAD_CRITICAL ? load_critical(statics, err)
                                        : set_next_load(job, statics, err);
}

/* Once PD has found the state, the PUM only shows it, and says where windows are needed. */
static bool check(const struct pum_job *job, const struct statics *statics, struct error *err)
{
    if (statics_check(statics, err))
        return true;
    if (!statics->added)
        return false;

    report_warning("the PUM's contact does not settle in step %zu, so its field and K are rough "
                   "there; the load curve is PD's, and holds",
                   job->cycle.step);
    return true;
}

static bool emit(struct pum_job *job, struct statics *statics, struct error *err)
{
    if (!check(job, statics, err) ||
        !pum_job_emit_frame(job, &statics->solution, &statics->results, err))
        return false;
    if (job->filter.problem->has_contact &&
        !filter_emit(&job->filter, faces_table(&statics->solution, statics_pressing(statics)), err))
        return false;
    if (job->filter.problem->growth.by == GROWTH_BY_K &&
        !(filter_emit(&job->filter, levels_table(statics), err) && statics_check(statics, err)))
        return false;

    struct table *response = response_table(&statics->solution, &statics->results, NULL);
    table_set(response, "forces", job->terms.forces);
    table_set(response, "preload", job->terms.preload);
    table_set(response, "onset", job->terms.onset);
    if (job->terms.limit > 0)
        table_set(response, "limit", job->terms.limit);
    table_set(response, "overlap", statics_warn(statics));
    return pum_job_emit_state(job, &statics->solution, response, err);
}

/* Where PD's forces hold the cracks together, their K says little. */
static void warn_of_preload(const struct pum_job *job, struct statics *statics)
{
    const struct problem *problem = job->filter.problem;
    if (coupling_for(problem, job->source) == COUPLING_BOTH_WAYS &&
        problem->growth.by == GROWTH_BY_PD)
        return;

    const size_t tip = statics_preloaded_tip(statics);
    if (tip != NONE)
        report_warning(
            "the constant loads alone break the part: they take crack %zu past its toughness",
            statics->solution.space.scene.domain.tips[tip].crack);
}

bool pum_job_static(struct pum_job *job, struct error *err)
{
    struct statics statics = {0};
    bool ok =
        start_space(&job->filter, &statics.solution.space, err) && statics_solve(&statics, err);
    if (ok) {
        warn_of_preload(job, &statics);
        ok = set_load(job, &statics, err) && emit(job, &statics, err);
    }
    statics_free(&statics);
    return ok;
}
