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

/* What a static solve has found beside its solution. Owns everything. */
struct static_findings {
    struct block_survey block; /* in fatigue */
    struct intensity *nominal; /* K at load factor 1, where cracks grow by K */
    double critical;           /* the load of that name, likewise */
    bool is_judged, overlap;   /* statics_warn has been called, and what it said */
};

/* In the loop of fatigue, it is the block's peak that the warnings judge. */
static bool survey_for_k(const struct pum_job *job, struct statics *statics,
                         struct static_findings *found, struct error *err)
{
    const struct problem *problem = job->filter.problem;
    found->block.curves.noise = statics->unit_noise;
    if (mode_traits(problem)->is_cyclic && !block_survey(statics, &found->block, err))
        return false;
    if (mode_traits(problem)->is_cyclic && job->source == LOAD_NEXT) {
        found->is_judged = true;
        found->overlap = statics_warn(statics);
        block_survey_warn(statics);
    }

    const size_t tips = statics->solution.space.scene.domain.tip_count;
    found->nominal = allocate(tips, sizeof *found->nominal);
    statics_turn_pins(statics, 1);
    for (size_t t = 0; t < tips; t++)
        found->nominal[t] = statics_intensity(statics, t, 1);
    found->critical =
        problem->material.fracture_energy > 0 ? statics_critical_load(statics) : HUGE_VAL;
    return true;
}

static bool emit(struct pum_job *job, const struct statics *statics,
                 const struct static_findings *found, struct error *err)
{
    struct filter *filter = &job->filter;
    const struct scene *scene = &statics->solution.space.scene;
    if (!check(job, statics, err) ||
        !pum_job_emit_frame(job, &statics->solution, &statics->results, err))
        return false;
    if (filter->problem->has_contact &&
        !filter_emit(filter, faces_table(&statics->solution, statics_pressing(statics)), err))
        return false;
    if (found->nominal &&
        !filter_emit(filter,
                     levels_table(scene, found->nominal, &found->block.curves, found->critical),
                     err))
        return false;
    if (found->block.curves.knot_count &&
        !filter_emit(filter, knots_table(scene, &found->block), err))
        return false;

    struct table *response = response_table(&statics->solution, &statics->results, NULL);
    table_set(response, "forces", job->terms.forces);
    table_set(response, "preload", job->terms.preload);
    table_set(response, "onset", job->terms.onset);
    if (job->terms.limit > 0)
        table_set(response, "limit", job->terms.limit);
    table_set(response, "overlap", found->is_judged ? found->overlap : statics_warn(statics));
    return pum_job_emit_state(job, &statics->solution, response, err);
}

/* The search for a critical load passes over a tip that is shut. That is right for a crack that has
 * grown under load, but the case's own cracks must first bear the constant loads alone. */
static void warn_of_shut_tips(struct statics *statics)
{
    const struct space *space = &statics->solution.space;
    const struct problem *problem = space->scene.problem;
    if (statics->closure || !statics->constant || !(problem->material.fracture_energy > 0) ||
        !polylines_equal(&space->cracks, &problem->cracks))
        return;

    statics_turn_pins(statics, 0);
    for (size_t t = 0; t < space->scene.domain.tip_count; t++)
        if (intensity_over_toughness(&problem->material, statics_intensity(statics, t, 0)) >= 1)
            report_warning("the constant loads alone press crack %zu shut, and shear it past its "
                           "toughness unless friction holds it; add the line 'contact friction=0', "
                           "with the faces' own coefficient",
                           space->scene.domain.tips[t].crack);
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
    else
        warn_of_shut_tips(statics);
}

/* Faces touch in other places under other loads. */
static void set_aims(const struct pum_job *job, struct statics *statics)
{
    const struct problem *problem = job->filter.problem;
    if (job->source == LOAD_GIVEN) {
        statics->aims[statics->aim_count++] = job->load;
    } else if (mode_traits(problem)->is_cyclic) {
        const struct amplitude span = fatigue_block_span(&problem->fatigue);
        statics->aims[statics->aim_count++] = span.maximum;
        statics->aims[statics->aim_count++] = span.minimum;
    }
}

bool pum_job_static(struct pum_job *job, struct error *err)
{
    struct statics statics = {0};
    set_aims(job, &statics);
    bool ok =
        start_space(&job->filter, &statics.solution.space, err) && statics_solve(&statics, err);
    struct static_findings found = {0};
    if (ok)
        warn_of_preload(job, &statics);
    if (ok && job->filter.problem->growth.by == GROWTH_BY_K)
        ok = survey_for_k(job, &statics, &found, err);
    ok = ok && set_load(job, &statics, err) && emit(job, &statics, &found, err);

    k_curves_free(&found.block.curves);
    free(found.nominal);
    statics_free(&statics);
    return ok;
}
