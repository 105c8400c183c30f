#include "tools/enrich-update/history.h"

#include "formats/tables/path_tables.h"
#include "lib/couple/summary.h"

#include <string.h>

/* Gives the table the response's columns from `first` on, then those of the list `last`, and then
 * the rows of the earlier table of its name, column by column. */
static void continue_table(struct table *table, const struct table_list *tables, size_t first,
                           const char *last)
{
    const struct table *response = table_list_get(tables, "response");
    const struct table *earlier = table_list_get(tables, table->name);
    for (size_t c = first; c < response->column_count; c++)
        table_add_column(table, response->columns[c].name);
    struct table *trailing = table_new("", last, 0);
    for (size_t c = 0; c < trailing->column_count; c++)
        table_add_column(table, trailing->columns[c].name);
    table_free(trailing);

    double *zeros = allocate(table->column_count, sizeof *zeros);
    for (size_t r = 0; earlier && r < earlier->rows; r++)
        table_append(table, zeros);
    for (size_t c = 0; c < table->column_count && table->rows; c++) {
        const double *values = table_column(earlier, table->columns[c].name);
        if (values)
            memcpy(table->columns[c].values, values, table->rows * sizeof *values);
    }
    free(zeros);
}

/* Appends a row of the leading cells, the response's from `first` on times a factor, and `last`. */
static void add_row(struct table *table, const double *leading, size_t count,
                    const struct table *response, size_t first, double factor, double last)
{
    double *row = allocate(table->column_count + 1, sizeof *row);
    memcpy(row, leading, count * sizeof *row);
    for (size_t c = first; c < response->column_count; c++)
        row[count++] = factor * response->columns[c].values[0];
    row[count] = last;
    table_append(table, row);
    free(row);
}

static bool is_fatigue(const struct filter *filter)
{
    return mode_traits(filter->problem)->is_cyclic;
}

/* A crack that runs under a prescribed load is listed as the elastic body has it at that load.
 * Beside constant loads a solve cannot be scaled, and is listed at its own. */
static bool write_tips_history(struct filter *filter, const struct closed_cycle *closed,
                               struct error *err)
{
    const struct table *response = table_list_get(&filter->tables, "response");
    const struct table *tips = table_list_get(&filter->tables, "tips");
    const double *c[6];
    if (!table_require(tips, "crack,end,x,y,KI,KII", c, err))
        return false;
    const double *crack = c[0], *end = c[1], *x = c[2], *y = c[3], *k1 = c[4], *k2 = c[5];

    const size_t first =
        (size_t)clamp(table_get(response, "history", 0), 0, (double)response->column_count);
    const double load = table_last(response, "load", 1);
    const double applied =
        problem_has_group(filter->problem, GROUP_CONSTANT) ? load : closed->entry.applied;
    const double factor = applied == load ? 1 : applied / load;
    struct table *history = table_new("history", "step,cycle,load,crack,end,x,y,KI,KII", 0);
    continue_table(history, &filter->tables, first, is_fatigue(filter) ? "life" : "");
    for (size_t r = 0; closed->entry.counts && r < tips->rows; r++) {
        const double leading[] = {(double)closed->done.step,
                                  (double)closed->done.cycle,
                                  applied,
                                  crack[r],
                                  end[r],
                                  x[r],
                                  y[r],
                                  factor * k1[r],
                                  factor * k2[r]};
        add_row(history, leading, COUNT_OF(leading), response, first, factor,
                closed->report->step ? closed->report->step->life : 0);
    }
    return filter_emit(filter, history, err);
}

static struct table *summary_table(const struct filter *filter, const struct closed_cycle *closed,
                                   const struct table *curve)
{
    const struct table_list *tables = &filter->tables;
    const struct run_so_far run = {
        .problem = filter->problem,
        .next = closed->next,
        .cracks = closed->cracks,
        .plan = closed->report->plan,
        .load = table_last(table_list_get(tables, "response"), "load", 1),
        .loads = table_column(curve, "load"),
        .forces = table_column(curve, "force"),
        .load_count = curve->rows,
        .step = closed->report->step,
        .critical = table_get(table_list_get(tables, "levels"), "critical",
                              table_get(table_list_get(tables, "response"), "onset", 0))};
    const struct summary summary = summary_of(&run);

    struct table *table =
        table_new("summary", "outcome,first_load,peak_load,last_load,grown_length", 0);
    TABLE_ROW(table, closed->next.outcome, summary.first_load, summary.peak_load, summary.last_load,
              summary.grown_length);
    table_set(table, "progress", summary.progress);
    if (is_fatigue(filter)) {
        *table_add_column(table, "life") = summary.life;
        *table_add_column(table, "critical_size") = run.step ? run.step->critical_size : 0;
        summary_warn_of_life(&run, summary.life);
    } else {
        *table_add_column(table, "peak_force") = summary.peak_force;
    }
    return table;
}

/* A row for each of PD's increments. In follow mode they count as the cycles of their step. */
static void add_increments(struct table *curve, const struct table *increments, struct cycle done,
                           bool counts_them)
{
    double *row = allocate(curve->column_count, sizeof *row);

    for (size_t r = 0; increments && r < increments->rows; r++) {
        row[0] = (double)done.step;
        row[1] = (double)(done.cycle + (counts_them ? r : 0));
        for (size_t c = 2; c < curve->column_count; c++) {
            const double *values = table_column(increments, curve->columns[c].name);
            row[c] = values ? values[r] : 0;
        }
        table_append(curve, row);
    }
    free(row);
}

/* Where nobody followed the loads, their work is what the body holds. */
static void fill_in_work(struct table *curve)
{
    const double *strain = table_column(curve, "strain"),
                 *fracture = table_column(curve, "fracture");
    double *work = table_column(curve, "work");

    for (size_t r = 0; strain && fracture && r < curve->rows; r++)
        work[r] = work[r] != 0 ? work[r] : strain[r] + fracture[r];
}

bool history_write(struct filter *filter, const struct closed_cycle *closed, struct error *err)
{
    const struct table_list *tables = &filter->tables;
    const struct table *response = table_list_get(tables, "response");
    if (!response || !table_list_get(tables, "tips") || response->rows != 1)
        return true;

    const struct mode_traits *mode = mode_traits(filter->problem);
    const double leading[] = {(double)closed->done.step, (double)closed->done.cycle};
    struct table *curve = table_new("curve", "step,cycle", 0);
    continue_table(curve, tables, 0,
                   mode->has_inertia ? ""
                   : mode->is_cyclic ? "life"
                                     : "fracture,work");

    if (closed->is_new && closed->report->on_path && tables_have_path(tables))
        add_increments(curve, table_list_get(tables, "increments"), closed->done, mode->finds_load);
    else if (closed->entry.counts)
        add_row(curve, leading, COUNT_OF(leading), response, 0, 1,
                conclude_total(closed->report, closed->next));
    fill_in_work(curve);

    const bool ok = write_tips_history(filter, closed, err) &&
                    stream_write_table(&filter->output, curve, err) &&
                    filter_emit(filter, summary_table(filter, closed, curve), err);
    table_free(curve);
    return ok;
}
