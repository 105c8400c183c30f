#include "tools/enrich-update/update.h"

#include "formats/tables/advance_tables.h"
#include "formats/tables/crack_tables.h"
#include "formats/tables/pum_tables.h"
#include "lib/couple/enrichment.h"
#include "tools/enrich-update/history.h"

/* Owns everything but the filter. */
struct update {
    struct filter *filter;
    struct plan plan;
    bool by_k; /* whether crack-advance made the growth, in this step: */
    struct step_record step;
    struct polylines cracks;
    struct space space;
};

/* Lost bonds leave a ligament that PD cannot resolve; a process zone decides that for itself,
 * and so does growth by K. */
static double bridging_reach(const struct update *update)
{
    const struct table *bonds = table_list_get(&update->filter->tables, "bonds");
    return update->plan.coupling == COUPLING_ONE_WAY && !update->by_k
               ? table_get(bonds, "horizon", problem_horizon(update->filter->problem))
               : 0;
}

static bool join(struct update *update, struct error *err)
{
    const struct filter *filter = update->filter;
    const struct table_list *tables = &filter->tables;
    if (!table_list_newer(tables, "growth", "cracks")) { /* none, or joined already */
        update->cracks = polylines_copy(&filter->cracks);
        return !table_list_newer(tables, "bonds", "cracks") ||
               FAIL(err,
                    "the input has lost bonds but no growth; pipe it through crack-extract first");
    }

    struct growth growth = {0};
    const bool ok =
        growth_from_tables(tables, &growth, err) &&
        growth_base(tables, filter->problem, &update->cracks, err) &&
        growth_join(&update->cracks, &growth, &filter->problem->body, bridging_reach(update), err);
    growth_free(&growth);
    return ok;
}

static bool any_tip_slides(const struct table *tips)
{
    const double *opening = table_column(tips, "KI"), *sliding = table_column(tips, "KII");
    bool slides = false;
    for (size_t r = 0; opening && sliding && r < tips->rows; r++)
        slides |=
            intensity_slides((struct intensity){.opening = opening[r], .sliding = sliding[r]});
    return slides;
}

static bool read_step(struct update *update, struct error *err)
{
    const struct table_list *tables = &update->filter->tables;
    update->by_k = table_list_newer(tables, "advance", "response");
    if (update->filter->problem->schedule.mode == MODE_FATIGUE && !update->by_k &&
        table_list_get(tables, "response"))
        return FAIL(err, "a fatigue crack grows by K; pipe the solve through crack-advance first");
    return step_from_table(update->by_k ? table_list_get(tables, "advance") : NULL, &update->step,
                           err);
}

static struct findings find(const struct update *update)
{
    const struct table_list *tables = &update->filter->tables;
    static const enum outcome halts[HALT_COUNT] = {[HALT_NONE] = OUTCOME_RUNNING,
                                                   [HALT_FRACTURE] = OUTCOME_FRACTURE,
                                                   [HALT_THRESHOLD] = OUTCOME_THRESHOLD,
                                                   [HALT_PATH_END] = OUTCOME_PATH_END};
    const struct table *response = table_list_get(tables, "response");
    const bool exchanged = table_list_newer(tables, "exchange", "response");
    struct findings findings = {
        .load = table_last(response, "load", 1),
        .coupling = exchanged ? update->plan.coupling : COUPLING_ONE_WAY,
        .agreement = agreement_from_table(exchanged ? table_list_get(tables, "exchange") : NULL),
        .moved = !polylines_equal(&update->cracks, &update->filter->cracks),
        .windows = update->plan.window_count > 0,
        .pushed = table_get(response, "forces", 0) != 0,
        .overlapping = table_get(response, "overlap", 0) != 0,
        .sliding = any_tip_slides(table_list_get(tables, "tips")),
        .halt = halts[update->step.halt]};
    for (size_t w = 0; w < update->plan.window_count; w++)
        findings.confined |=
            update->filter->problem->has_window && update->plan.windows[w].ending == ENDING_COLLAR;
    return findings;
}

/* Only a static solve with automatic refinement has an error estimate to learn from. */
static bool enrich(struct update *update, struct error *err)
{
    const struct table_list *tables = &update->filter->tables;
    const struct problem *problem = update->filter->problem;
    if (!space_build(&update->space, problem, &update->cracks, err))
        return false;
    if (problem->schedule.mode == MODE_DYNAMIC || problem->pum.refine != AUTOMATIC ||
        !table_list_newer(tables, "patches", "enrichment"))
        return true;

    struct solution solved;
    const bool ok = solution_from_tables(tables, "coefficients", problem, &solved, err);
    if (ok)
        enrichment_inherit(&update->space, &solved.space);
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
    struct booking booking = {.cracks = &update->cracks,
                              .seeds = update->plan.seeds,
                              .step = update->by_k ? &update->step : NULL};
    if (!cycle_from_table(table_list_get(&filter->tables, "status"), &booking.done, err) ||
        !join(update, err) || !enrich(update, err))
        return false;

    const bool booked_already = table_list_newer(&filter->tables, "status", "response");
    const struct findings findings = find(update);
    booking.next = booked_already
                       ? booking.done
                       : cycle_next(booking.done, &update->space.scene, &findings, &booking.entry);
    return books_keep(filter, &booking, err) && emit_cracks(update, err) &&
           filter_emit(filter, status_table(booking.next), err);
}

bool update_close_cycle(struct filter *filter, struct error *err)
{
    struct update update = {.filter = filter};
    const bool ok = plan_from_tables(&filter->tables, &update.plan, err) &&
                    read_step(&update, err) && close_cycle(&update, err);
    space_free(&update.space);
    polylines_free(&update.cracks);
    plan_free(&update.plan);
    free(update.step.tips);
    return ok;
}
