#include "tools/enrich-update/history.h"

#include "lib/couple/summary.h"

#include <string.h>

/* Gives the book the response's columns from `first` on, then `last` unless it is NULL, and then
 * the rows of the earlier book of its name, column by column. */
static void open_book(struct table *book, const struct table_list *tables, size_t first,
                      const char *last)
{
    const struct table *response = table_list_get(tables, "response");
    const struct table *earlier = table_list_get(tables, book->name);
    for (size_t c = first; c < response->column_count; c++)
        table_add_column(book, response->columns[c].name);
    if (last)
        table_add_column(book, last);

    double *zeros = allocate(book->column_count, sizeof *zeros);
    for (size_t r = 0; earlier && r < earlier->rows; r++)
        table_append(book, zeros);
    for (size_t c = 0; c < book->column_count && book->rows; c++) {
        const double *values = table_column(earlier, book->columns[c].name);
        if (values)
            memcpy(book->columns[c].values, values, book->rows * sizeof *values);
    }
    free(zeros);
}

/* Appends a row of the leading cells, the response's from `first` on times a factor, and `last`. */
static void add_row(struct table *book, const double *leading, size_t count,
                    const struct table *response, size_t first, double factor, double last)
{
    double *row = allocate(book->column_count + 1, sizeof *row);
    memcpy(row, leading, count * sizeof *row);
    for (size_t c = first; c < response->column_count; c++)
        row[count++] = factor * response->columns[c].values[0];
    row[count] = last;
    table_append(book, row);
    free(row);
}

static bool is_fatigue(const struct filter *filter)
{
    return filter->problem->schedule.mode == MODE_FATIGUE;
}

/* A crack that runs under a prescribed load is listed as the elastic body has it at that load. */
static bool keep_history(struct filter *filter, const struct booking *booking, struct error *err)
{
    const struct table *response = table_list_get(&filter->tables, "response");
    const struct table *tips = table_list_get(&filter->tables, "tips");
    const double *c[6];
    if (!table_require(tips, "crack,end,x,y,KI,KII", c, err))
        return false;
    const double *crack = c[0], *end = c[1], *x = c[2], *y = c[3], *k1 = c[4], *k2 = c[5];

    const size_t first =
        (size_t)clamp(table_get(response, "history", 0), 0, (double)response->column_count);
    const double load = table_last(response, "load", 1), applied = booking->entry.applied;
    const double factor = applied == load ? 1 : applied / load;
    struct table *history = table_new("history", "step,cycle,load,crack,end,x,y,KI,KII", 0);
    open_book(history, &filter->tables, first, is_fatigue(filter) ? "life" : NULL);
    for (size_t r = 0; booking->entry.counts && r < tips->rows; r++) {
        const double leading[] = {(double)booking->done.step,
                                  (double)booking->done.cycle,
                                  applied,
                                  crack[r],
                                  end[r],
                                  x[r],
                                  y[r],
                                  factor * k1[r],
                                  factor * k2[r]};
        add_row(history, leading, COUNT_OF(leading), response, first, factor,
                booking->step ? booking->step->life : 0);
    }
    return filter_emit(filter, history, err);
}

static struct table *summary_table(const struct filter *filter, const struct booking *booking,
                                   const struct table *curve)
{
    const struct table_list *tables = &filter->tables;
    const struct run_so_far run = {
        .problem = filter->problem,
        .next = booking->next,
        .cracks = booking->cracks,
        .seeds = booking->seeds,
        .load = table_last(table_list_get(tables, "response"), "load", 1),
        .loads = table_column(curve, "load"),
        .load_count = curve->rows,
        .step = booking->step,
        .critical = table_get(table_list_get(tables, "levels"), "critical",
                              table_get(table_list_get(tables, "response"), "onset", 0))};
    const struct summary summary = summary_of(&run);

    struct table *table =
        table_new("summary", "outcome,first_load,peak_load,last_load,grown_length", 0);
    TABLE_ROW(table, booking->next.outcome, summary.first_load, summary.peak_load,
              summary.last_load, summary.grown_length);
    table_set(table, "progress", summary.progress);
    if (is_fatigue(filter)) {
        *table_add_column(table, "life") = summary.life;
        summary_warn_of_life(&run, summary.life);
    }
    return table;
}

/* The curve's last column: the life so far, or what fracture has taken up to the solved cracks. */
static double curve_tally(const struct filter *filter, const struct booking *booking)
{
    const struct problem *problem = filter->problem;
    if (!booking->step)
        return booking->next.settled.fracture * problem->material.thickness;
    return is_fatigue(filter) ? booking->step->life : griffith_energy(problem, &filter->cracks);
}

bool books_keep(struct filter *filter, const struct booking *booking, struct error *err)
{
    const struct table *response = table_list_get(&filter->tables, "response");
    if (!response || !table_list_get(&filter->tables, "tips") || response->rows != 1)
        return true;

    const bool dynamic = filter->problem->schedule.mode == MODE_DYNAMIC;
    const double leading[] = {(double)booking->done.step, (double)booking->done.cycle};
    struct table *curve = table_new("curve", "step,cycle", 0);
    open_book(curve, &filter->tables, 0, dynamic ? NULL : is_fatigue(filter) ? "life" : "fracture");
    if (booking->entry.counts)
        add_row(curve, leading, COUNT_OF(leading), response, 0, 1, curve_tally(filter, booking));

    const bool ok = keep_history(filter, booking, err) &&
                    stream_write_table(&filter->output, curve, err) &&
                    filter_emit(filter, summary_table(filter, booking, curve), err);
    table_free(curve);
    return ok;
}
