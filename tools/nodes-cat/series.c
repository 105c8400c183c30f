#include "tools/nodes-cat/series.h"

#include "formats/pictures/pictures.h"
#include "tools/common/newest.h"

#include <stdio.h>
#include <string.h>

enum content { CONTENT_FIELD, CONTENT_CRACKS };

/* Borrows its path. */
struct series {
    const char *path;
    enum vtu_encoding encoding;
    struct sink list;
    char *stem; /* what the names of the listed files start with */
    size_t frame;
    double time;
};

static bool series_open(struct series *series, const char *path, enum vtu_encoding encoding,
                        struct error *err)
{
    *series = (struct series){.path = path, .encoding = encoding, .stem = pvd_stem(path)};
    if (!sink_open(&series->list, path, SINK_TEXT, err))
        return false;
    pvd_begin(&series->list);
    return true;
}

static bool series_close(struct series *series, bool ok, struct error *err)
{
    if (ok)
        pvd_end(&series->list);
    free(series->stem);
    return sink_close(&series->list, ok, err);
}

/* Writes a part of the present frame, and lists it. */
static bool add_part(struct series *series, enum content part, const struct table *table,
                     struct error *err)
{
    char suffix[NAME_SIZE];
    struct buffer name = {0};
    snprintf(suffix, sizeof suffix, "%s-%04zu.vtu", part == CONTENT_CRACKS ? "-cracks" : "",
             series->frame);
    buffer_add_text(&name, series->stem);
    buffer_add_text(&name, suffix);
    char *path = path_beside(series->path, name.bytes);

    struct sink sink;
    bool ok =
        sink_open(&sink, path, SINK_TEXT, err) && vtu_write(&sink, table, series->encoding, err);
    ok = sink_close(&sink, ok, err);
    pvd_add(&series->list, name.bytes, series->time, part);

    free(path);
    free(name.bytes);
    return ok;
}

bool series_of_frames(struct input *input, const char *table_name, const char *path,
                      struct error *err)
{
    struct series series;
    struct table *table = NULL;
    bool ok = series_open(&series, path, VTU_TEXT, err) && input_next(input, &table, err);
    while (ok && table) {
        if (!table_name && list_holds("nodes,field", table->name))
            table_name = strcmp(table->name, "nodes") == 0 ? "nodes" : "field";
        if (table_name && strcmp(table->name, table_name) == 0) {
            series.time = table_get(table, "time", (double)series.frame);
            ok = add_part(&series, CONTENT_FIELD, table, err);
            series.frame++;
        }
        table_free(table);
        ok = ok && input_next(input, &table, err);
    }

    if (ok && !series.frame)
        ok = FAIL(err, "the input has no table '%s'", table_name ? table_name : "nodes");
    return series_close(&series, ok, err);
}

static bool add_cracks(struct series *series, const struct table_list *tables,
                       const struct problem *problem, struct error *err)
{
    struct polylines cracks = {0};
    bool ok = cracks_newest(tables, problem, &cracks, err);
    if (ok) {
        struct table *table = cracks_table("cracks", &cracks);
        ok = add_part(series, CONTENT_CRACKS, table, err);
        table_free(table);
    }
    polylines_free(&cracks);
    return ok;
}

/* Its time is the table's; else the load cycles so far, or the number of the loop's step; and
 * always later than the last. */
static bool add_step(struct series *series, struct input *input, const char *table_name,
                     struct error *err)
{
    struct table_list tables = {0};
    const struct table *table =
        input_read_tables(input, &tables, err) ? table_list_choose(&tables, table_name, err) : NULL;
    bool ok = table != NULL;

    if (ok) {
        const double before = series->time;
        const struct table *curve = table_list_get(&tables, "curve");
        const double progress = table_last(curve, "life", table_last(curve, "step", 0));
        series->time = table_get(table, "time", progress);
        if (series->frame && series->time <= before)
            series->time = before + 1;
        ok = add_part(series, CONTENT_FIELD, table, err) &&
             add_cracks(series, &tables, &input->problem, err);
        series->frame++;
    }
    table_list_free(&tables);
    return ok;
}

bool series_of_steps(const struct invocation *call, const char *table_name, const char *path,
                     struct error *err)
{
    const size_t count = most(call->file_count, 1);
    struct series series;
    bool ok = series_open(&series, path, VTU_BASE64, err);
    for (size_t f = 0; ok && f < count; f++) {
        struct input input = {0};
        ok = cli_open(call, f, true, &input, err) && add_step(&series, &input, table_name, err);
        input_close(&input);
        report_progress("writing", (double)(f + 1) / (double)count);
    }
    return series_close(&series, ok, err);
}
