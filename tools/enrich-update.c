/* enrich-update: growth in, new cracks and their enrichment out, with the loop's books. */
#include "formats/crack_tables.h"
#include "formats/pd_tables.h"
#include "formats/pum_tables.h"
#include "tools/common/filter.h"

#include <string.h>

static const char *brief;

static const struct option options[] = {
    {'b', "brief", NULL, "drop the PD nodes, unless the next cycle needs them", &brief},
    {0},
};

static bool join(const struct filter *filter, struct polylines *cracks, struct error *err)
{
    const struct shelf *shelf = &filter->shelf;
    struct growth growth = {0};
    if (!shelf_newer(shelf, "growth", "cracks")) { /* none, or joined already */
        *cracks = polylines_copy(&filter->cracks);
        return !shelf_newer(shelf, "bonds", "cracks") ||
               FAIL(err,
                    "the input has lost bonds but no growth; pipe it through crack-extract first");
    }
    const double horizon =
        table_get(shelf_get(shelf, "bonds"), "horizon", problem_horizon(filter->problem));
    const bool ok = growth_from_tables(shelf, &growth, err) &&
                    growth_base(shelf, filter->problem, cracks, err) &&
                    growth_join(cracks, &growth, &filter->problem->body, horizon, err);
    growth_free(&growth);
    return ok;
}

/* A table with the given columns and then the response's from `first` on, holding the rows of the
 * earlier table if that has as many columns. */
static struct table *open_book(const struct shelf *shelf, const char *name, const char *columns,
                               size_t first, size_t end)
{
    const struct table *response = shelf_get(shelf, "response"), *earlier = shelf_get(shelf, name);
    struct table *book = table_new(name, columns, 0);
    for (size_t c = first; c < end; c++)
        table_add_column(book, response->columns[c].name);
    if (!earlier || earlier->column_count != book->column_count)
        return book;
    table_free(book);
    return table_copy(earlier);
}

/* Adds the cycle's PUM solve to `history` and `curve`, unless an earlier call has. */
static bool keep_books(struct filter *filter, struct cycle cycle, struct error *err)
{
    const struct shelf *shelf = &filter->shelf;
    const struct table *response = shelf_get(shelf, "response"), *tips = shelf_get(shelf, "tips");
    const double *t[6];
    if (!response || !tips || response->rows != 1)
        return true;
    if (!table_require(tips, "crack,end,x,y,KI,KII", t, err))
        return false;
    const size_t count = response->column_count,
                 split = (size_t)clamp(table_get(response, "history", 0), 0, (double)count);
    const bool fresh = shelf_newer(shelf, "response", "history");
    struct table *history =
        open_book(shelf, "history", "step,cycle,load,crack,end,x,y,KI,KII", split, count);
    struct table *curve = open_book(shelf, "curve", "step,cycle", 0, count);
    double *row = allocate(count + 9, sizeof *row);
    row[0] = (double)cycle.step;
    row[1] = (double)cycle.cycle;
    for (size_t c = 0; c < count; c++)
        row[2 + c] = response->columns[c].values[0];
    if (fresh)
        table_append(curve, row);
    memmove(row + 9, row + 2 + split, (count - split) * sizeof *row);
    for (size_t r = 0; fresh && r < tips->rows; r++) {
        for (size_t k = 0; k < COUNT_OF(t); k++)
            row[3 + k] = t[k][r];
        table_append(history, row);
    }
    const bool ok = stream_write_table(&filter->output, history, err) &&
                    stream_write_table(&filter->output, curve, err);
    table_free(history);
    table_free(curve);
    free(row);
    return ok;
}

static double advance_per_tip(const struct shelf *shelf)
{
    const struct table *bonds = shelf_get(shelf, "bonds"), *seeds = shelf_get(shelf, "seeds");
    const double *length = table_column(bonds, "length"), *crack = table_column(seeds, "crack"),
                 *window = table_column(seeds, "window");
    double tips = 0, advance = 0;
    for (size_t s = 0; crack && window && s < seeds->rows; s++)
        tips += crack[s] >= 0 && window[s] >= 0;
    for (size_t b = 0; length && b < bonds->rows; b++)
        advance += length[b];
    return tips > 0 ? advance / tips / table_get(bonds, "horizon", 1) : -1;
}

static struct findings find(const struct filter *filter, const struct polylines *cracks)
{
    const struct table *windows = shelf_get(&filter->shelf, "windows");
    const double *endings = table_column(windows, "ending"),
                 *drives = table_column(windows, "drive");
    struct findings findings = {table_last(shelf_get(&filter->shelf, "response"), "load", 1),
                                advance_per_tip(&filter->shelf),
                                !polylines_equal(cracks, &filter->cracks),
                                false,
                                windows && windows->rows,
                                false};
    for (size_t w = 0; windows && endings && drives && w < windows->rows; w++) {
        findings.confined |= filter->problem->has_window && endings[w] == ENDING_COLLAR;
        findings.relieved |= drives[w] < 1;
    }
    return findings;
}

static bool update(struct filter *filter, struct error *err)
{
    struct polylines cracks = {0};
    struct space space = {0};
    struct cycle cycle;
    const bool fresh = !shelf_newer(&filter->shelf, "status", "response");
    bool ok = cycle_from_table(shelf_get(&filter->shelf, "status"), &cycle, err) &&
              join(filter, &cracks, err) && space_build(&space, filter->problem, &cracks, err) &&
              keep_books(filter, cycle, err);
    if (ok) {
        report_note("%zu crack%s, %zu tip%s", cracks.count, cracks.count == 1 ? "" : "s",
                    space.scene.domain.tip_count, space.scene.domain.tip_count == 1 ? "" : "s");
        ok = filter_emit(filter, cracks_table("cracks", &cracks), err) &&
             filter_emit(filter, patches_table("enrichment", &space), err) &&
             filter_emit(filter,
                         status_table(fresh ? cycle_next(cycle, &space.scene, find(filter, &cracks))
                                            : cycle),
                         err);
    }
    space_free(&space);
    polylines_free(&cracks);
    return ok;
}

static bool run(struct invocation *call, struct error *err)
{
#define REPLACED "cracks,enrichment,history,curve,status"
    struct filter filter = {0};
    const bool ok =
        filter_open(&filter, call, err) &&
        filter_read(&filter,
                    brief && filter.problem->schedule.mode != MODE_DYNAMIC ? REPLACED ",nodes"
                                                                           : REPLACED,
                    err) &&
        update(&filter, err);
    return filter_close(&filter, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "enrich-update",
        "[FILE]",
        "Join the growth to the cracks, and decide each patch's enrichment.",
        1,
        options,
        run};
    return cli_main(&program, argc, argv);
}
