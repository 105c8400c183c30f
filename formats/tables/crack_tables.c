#include "formats/tables/crack_tables.h"

#include "formats/tables/tables.h"

#include <zlib.h>

struct table *cracks_table(const char *name, const struct polylines *cracks)
{
    struct table *table = table_new(name, "crack,x,y", 0);
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t k = 0; k < cracks->items[c].count; k++)
            TABLE_ROW(table, (double)c, cracks->items[c].points[k].x, cracks->items[c].points[k].y);
    return table;
}

bool cracks_from_table(const struct table *table, const struct problem *problem,
                       struct polylines *cracks, struct error *err)
{
    const double *c[3];
    *cracks = table ? (struct polylines){0} : polylines_copy(&problem->cracks);
    if (!table)
        return true;
    if (!table_require(table, "crack,x,y", c, err))
        return false;
    for (size_t r = 0; r < table->rows; r++) {
        if (c[0][r] == (double)cracks->count)
            polylines_add(cracks, (struct polyline){0});
        if (!cracks->count || c[0][r] != (double)cracks->count - 1)
            return FAIL(err,
                        "table '%s', row %zu: cracks must be numbered 0, 1, 2 and so on, in order",
                        table->name, r + 1);
        polyline_add(&cracks->items[cracks->count - 1], vec(c[1][r], c[2][r]));
    }
    const size_t lost = cracks_fit(cracks, &problem->body);
    return lost == NONE ||
           FAIL(err, "table '%s': crack %zu has no length inside the body", table->name, lost);
}

double cracks_stamp(const struct header *header, const struct polylines *cracks)
{
    uLong sum = crc32(0, (const Bytef *)header->case_text.bytes, (uInt)header->case_text.length);
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t k = 0; k < cracks->items[c].count; k++) {
            /* In single precision, as fitting a crack again may move its ends by round-off. */
            const struct vec p = cracks->items[c].points[k];
            double row[] = {(double)c, (double)(float)p.x, (double)(float)p.y};
            stream_order_bytes(row, COUNT_OF(row));
            sum = crc32(sum, (const Bytef *)row, sizeof row);
        }
    return (double)sum;
}

struct table *growth_table(const struct growth *growth)
{
    struct table *table = table_new("growth", "crack,end,x,y,parent", 0);
    for (size_t b = 0; b < growth->count; b++) {
        const struct branch *branch = &growth->branches[b];
        for (size_t k = 0; k < branch->path.count; k++)
            TABLE_ROW(table, (double)branch->crack, (double)branch->end, branch->path.points[k].x,
                      branch->path.points[k].y, index_cell(branch->parent));
    }
    return table;
}

struct table *tracks_table(const struct growth *growth, double span)
{
    struct table *table = table_new("tracks", "crack,end,time,x,y,length,speed", 0);
    for (size_t b = 0; b < growth->count; b++) {
        const struct branch *branch = &growth->branches[b];
        for (size_t k = 0; k < branch->milestone_count; k++) {
            const struct milestone now = branch->milestones[k];
            const struct vec p = polyline_at(&branch->path, now.length);
            TABLE_ROW(table, (double)branch->crack, (double)branch->end, now.time, p.x, p.y,
                      now.length, branch_speed(branch, k, span));
        }
    }
    return table;
}

static bool read_tracks(const struct table *table, struct growth *growth, struct error *err)
{
    const double *c[4];
    if (!table_require(table, "crack,end,time,length", c, err))
        return false;
    for (size_t r = 0; r < table->rows; r++)
        for (size_t b = 0; b < growth->count; b++) {
            struct branch *branch = &growth->branches[b];
            if ((double)branch->crack == c[0][r] && (double)branch->end == c[1][r])
                APPEND(branch->milestones, branch->milestone_count,
                       (struct milestone){c[2][r], c[3][r]});
        }
    return true;
}

bool growth_from_tables(const struct table_list *tables, struct growth *growth, struct error *err)
{
    const struct table *table = table_list_get(tables, "growth"),
                       *tracks = table_list_get(tables, "tracks");
    const double *c[4], *parents = table_column(table, "parent");
    *growth = (struct growth){0};
    if (!table)
        return FAIL(err, "the input has no table 'growth'; pipe it through crack-extract first");
    if (!table_require(table, "crack,end,x,y", c, err))
        return false;
    for (size_t r = 0; r < table->rows; r++) {
        struct branch branch = {0};
        if (!table_index(table, c[0][r], MAX_CELL_INDEX, &branch.crack, err) ||
            !table_index(table, c[1][r], 2, &branch.end, err) ||
            !table_index(table, parents ? parents[r] + 1 : 0, MAX_CELL_INDEX, &branch.parent, err))
            return false;
        branch.parent = branch.parent ? branch.parent - 1 : NONE;
        if (r == 0 || c[0][r] != c[0][r - 1] || c[1][r] != c[1][r - 1])
            APPEND(growth->branches, growth->count, branch);
        polyline_add(&growth->branches[growth->count - 1].path, vec(c[2][r], c[3][r]));
    }
    return !tracks || read_tracks(tracks, growth, err);
}

bool growth_base(const struct table_list *tables, const struct problem *problem,
                 struct polylines *cracks, struct error *err)
{
    return cracks_from_table(table_list_get(tables, table_list_newer(tables, "notches", "cracks")
                                                        ? "notches"
                                                        : "cracks"),
                             problem, cracks, err);
}
