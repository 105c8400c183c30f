/* Load steps at which nothing can happen. Their cycle would solve the same linear problem again, so
 * its tables are those of the step before, scaled. */
#include "tools/enrich-update/update.h"

#include "formats/tables/crack_tables.h"
#include "formats/tables/loop_tables.h"
#include "formats/tables/scaling.h"
#include "lib/couple/quiet.h"

#include <stdio.h>

/* Whether the state's solve is of its own case and cracks, and had no forces from PD. */
static bool is_plain_solve(const struct filter *state)
{
    const struct table_list *tables = &state->tables;
    const struct table *solved = table_list_get(tables, "solved-cracks");
    const double stamp = cracks_stamp(&state->input.header, &state->cracks);
    if (!solved || !table_list_newer(tables, "status", "response") ||
        table_get(table_list_get(tables, "response"), "forces", 1) != 0 ||
        table_list_get(tables, "path") ||
        table_get(table_list_get(tables, "enrichment"), "stamp", -1) != stamp)
        return false;

    struct polylines cracks = {0};
    struct error unreadable;
    const bool same = cracks_from_table(solved, state->problem, &cracks, &unreadable) &&
                      polylines_equal(&cracks, &state->cracks);
    polylines_free(&cracks);
    return same;
}

/* Sets `load` to the next step's, or to 0 if that step needs a cycle. */
static bool find_quiet_load(const struct filter *state, struct cycle next, double threshold,
                            double *load, struct error *err)
{
    struct plan plan;
    const bool ok = plan_from_tables(&state->tables, &plan, err);
    const double last = table_last(table_list_get(&state->tables, "response"), "load", 0);
    *load =
        ok && is_plain_solve(state) ? quiet_load(state->problem, next, &plan, last, threshold) : 0;
    plan_free(&plan);
    return ok;
}

/* A table of the cycle `last`, as the one after it would have it. The caller frees it. */
static struct table *repeat_table(const struct table *table, size_t last, double from, double to)
{
    struct table *repeated = table_at_load(table, from, to);
    const struct stamp stamp = stamp_of(table);
    if (last && stamp.cycle == last)
        stamp_table(repeated, (struct stamp){last + 1, stamp.serial});
    return repeated;
}

/* Makes the tables and the output what the other tools would have passed on at that load. */
static bool repeat_cycle(struct filter *filter, double load, struct error *err)
{
    struct table_list *tables = &filter->tables, fresh = {0};
    const double last = table_last(table_list_get(tables, "response"), "load", 0);
    for (size_t t = 0; t < tables->count; t++)
        if (!list_holds(UPDATED_TABLES, tables->items[t]->name))
            table_list_put(&fresh,
                           repeat_table(tables->items[t], table_list_cycle(tables), last, load));

    bool ok = true;
    for (size_t t = 0; t < fresh.count; t++) {
        ok = ok && stream_write_table(&filter->output, fresh.items[t], err);
        table_list_put(tables, fresh.items[t]);
    }
    free(fresh.items);
    filter_start_own_tables(filter, UPDATED_TABLES);
    return ok;
}

/* Sets `saved` to the path of the next step's state, which the caller frees, if it can be skipped.
 */
static bool skip_step(const struct invocation *call, const char *from, const char *folder,
                      double threshold, char **saved, struct error *err)
{
    struct filter filter = {.problem = &filter.input.problem};
    struct cycle next;
    double load = 0;
    bool ok = input_open(&filter.input, from, true, call->overrides, call->override_count, err) &&
              input_read_tables(&filter.input, &filter.tables, err) &&
              cracks_from_table(table_list_get(&filter.tables, "cracks"), filter.problem,
                                &filter.cracks, err) &&
              cycle_from_table(table_list_get(&filter.tables, "status"), &next, err) &&
              find_quiet_load(&filter, next, threshold, &load, err);

    if (ok && load > 0) {
        *saved = step_path(folder, next.step);
        header_add_line(&filter.input.header.commands, call->command);
        ok = stream_create(&filter.output, *saved, ENCODING_BINARY, &filter.input.header, err) &&
             repeat_cycle(&filter, load, err) && update_close_cycle(&filter, err);
    }
    return filter_close(&filter, ok, err);
}

bool skip_quiet_steps(const struct invocation *call, const char *folder, double threshold,
                      struct error *err)
{
    char *last = NULL;
    bool ok;
    for (;;) {
        char *saved = NULL;
        ok = skip_step(call, last ? last : call->files[0], folder, threshold, &saved, err);
        if (!saved)
            break;
        free(last);
        last = saved;
        if (!ok)
            break;
    }

    if (ok && last)
        printf("%s\n", last);
    free(last);
    return ok && (fflush(stdout) == 0 || FAIL(err, "cannot write standard output"));
}
