#include "tools/enrich-update/update.h"

#include "formats/tables/advance_tables.h"
#include "formats/tables/crack_tables.h"
#include "formats/tables/path_tables.h"
#include "formats/tables/pum_tables.h"
#include "tools/enrich-update/history.h"

/* Owns everything but the filter. */
struct update {
    struct filter *filter;
    struct plan plan;
    struct step_record step;
    struct cycle_report report;
    struct polylines cracks;
    struct space space;
};

static bool join(struct update *update, struct error *err)
{
    const struct filter *filter = update->filter;
    const struct table_list *tables = &filter->tables;
    const bool was_idle = update->report.on_path && !update->plan.window_count;
    if (was_idle || !table_list_newer(tables, "growth", "cracks")) { /* none, or joined already */
        update->cracks = polylines_copy(&filter->cracks);
        return was_idle || !table_list_newer(tables, "bonds", "cracks") ||
               FAIL(err,
                    "the input has lost bonds but no growth; pipe it through crack-extract first");
    }

    struct growth growth = {0};
    const bool ok = growth_from_tables(tables, &growth, err) &&
                    growth_base(tables, filter->problem, &update->cracks, err) &&
                    conclude_join(&update->report, &growth, &update->cracks, err);
    growth_free(&growth);
    return ok;
}

static bool read_report(struct update *update, struct error *err)
{
    const struct filter *filter = update->filter;
    const struct table_list *tables = &filter->tables;
    const struct table *response = table_list_get(tables, "response");
    /* In fatigue, the tips are judged under the loads of the block, which may leave out load 1. */
    const struct table *tips =
        table_list_get(tables, table_list_newer(tables, "knots", "tips") ? "knots" : "tips");
    const bool by_k = table_list_newer(tables, "advance", "response");
    const bool exchanged = table_list_newer(tables, "exchange", "response") &&
                           update->plan.coupling == COUPLING_BOTH_WAYS;
    if (mode_traits(filter->problem)->is_cyclic && !by_k && response)
        return FAIL(err, "a fatigue crack grows by K; pipe the solve through crack-advance first");

    const double *opening = table_column(tips, "KI"), *sliding = table_column(tips, "KII");
    update->report = (struct cycle_report){
        .problem = filter->problem,
        .cracks = &filter->cracks,
        .plan = &update->plan,
        .step = by_k ? &update->step : NULL,
        .load = table_last(response, "load", 1),
        .overlapping = table_get(response, "overlap", 0) != 0,
        .tip_count = opening && sliding ? tips->rows : 0,
        .opening = opening,
        .sliding = sliding,
        .horizon =
            table_get(table_list_get(tables, "bonds"), "horizon", problem_horizon(filter->problem)),
        .on_path = exchanged,
        .progress = progress_from_table(exchanged ? table_list_get(tables, "exchange") : NULL)};
    return step_from_table(by_k ? table_list_get(tables, "advance") : NULL, &update->step, err);
}

static bool enrich(struct update *update, struct error *err)
{
    const struct table_list *tables = &update->filter->tables;
    const struct problem *problem = update->filter->problem;
    if (!space_build(&update->space, problem, &update->cracks, err))
        return false;
    if (!conclude_inherits_cover(problem) || !table_list_newer(tables, "patches", "enrichment"))
        return true;

    struct solution solved;
    const bool ok = solution_from_tables(tables, "coefficients", problem, &solved, err);
    if (ok)
        space_inherit(&update->space, &solved.space);
    solution_free(&solved);
    return ok;
}

static bool emit_cracks(struct update *update, struct error *err)
{
    struct filter *filter = update->filter;
    const size_t cracks = update->cracks.count, tips = update->space.scene.domain.tip_count;
    report_note("%zu crack%s, %zu tip%s", cracks, cracks == 1 ? "" : "s", tips,
                tips == 1 ? "" : "s");
    if (!filter_emit(filter, cracks_table("cracks", &update->cracks), err))
        return false;

    struct table *enrichment = patches_table("enrichment", &update->space);
    table_set(enrichment, "stamp", cracks_stamp(&filter->input.header, &update->cracks));
    return filter_emit(filter, enrichment, err);
}

static bool close_cycle(struct update *update, struct error *err)
{
    struct filter *filter = update->filter;
    struct closed_cycle closed = {.cracks = &update->cracks, .report = &update->report};
    if (!cycle_from_table(table_list_get(&filter->tables, "status"), &closed.done, err) ||
        !join(update, err) || !enrich(update, err))
        return false;

    closed.is_new = !table_list_newer(&filter->tables, "status", "response");
    const struct findings findings = conclude_findings(&update->report, &update->cracks);
    closed.next = !closed.is_new
                      ? closed.done
                      : cycle_next(closed.done, &update->space.scene, &findings, &closed.entry);
    return history_write(filter, &closed, err) && emit_cracks(update, err) &&
           filter_emit(filter, status_table(closed.next), err);
}

bool update_close_cycle(struct filter *filter, struct error *err)
{
    struct update update = {.filter = filter};
    const bool ok = plan_from_tables(&filter->tables, &update.plan, err) &&
                    read_report(&update, err) && close_cycle(&update, err);
    space_free(&update.space);
    polylines_free(&update.cracks);
    plan_free(&update.plan);
    free(update.step.tips);
    return ok;
}
