/* compare-umax: the largest displacement of one result, or the difference between two. */
#include "formats/csv/csv.h"
#include "formats/io/text.h"
#include "formats/tables/pum_tables.h"
#include "lib/geometry/grid.h"
#include "tools/common/cli.h"

#include <string.h>

static const char *tolerance_text, *by_l2, *output, *table_name, *renames;

static const struct option options[] = {
    {'t', "tolerance", "TOL", "exit with 1 if the relative Umax difference exceeds TOL",
     &tolerance_text},
    {0, "l2", NULL, "let -t check the relative L2 difference instead", &by_l2},
    {'o', "output", "FILE", "write the point-wise difference as a stream (CSV if FILE.csv)",
     &output},
    {0, "table", "TABLE", "read this table, not the last nodes or field", &table_name},
    {'c', "columns", "NAME=HEADING,...", "take these columns of a CSV file as x,y,ux,uy", &renames},
    {0},
};

enum { X, Y, UX, UY };

/* Owns everything. */
struct compared {
    struct input input;
    struct table_list tables;
    const struct table *table;
    const double *c[4];
    bool is_pum;
    struct solution solution;
};

static struct vec point_of(const struct compared *side, size_t r)
{
    return vec(side->c[X][r], side->c[Y][r]);
}

static struct vec value_of(const struct compared *side, size_t r)
{
    return vec(side->c[UX][r], side->c[UY][r]);
}

static bool read_side(const struct invocation *call, size_t index, struct compared *side,
                      struct error *err)
{
    if (!cli_open(call, index, false, &side->input, err))
        return false;
    const bool is_csv = side->input.csv_text != NULL;
    side->input.renames = renames;
    if (!input_read_tables(&side->input, &side->tables, err))
        return false;

    side->table = table_list_choose(&side->tables, table_name, err);
    if (side->table && is_csv && !table_require(side->table, "x,y,ux,uy", side->c, err))
        return FAIL(err,
                    "%s: needs the columns x,y,ux,uy; name others with -c, as in -c x=x_undf,ux=U",
                    side->input.source.name);
    if (!side->table || !table_require(side->table, "x,y,ux,uy", side->c, err) ||
        (!side->table->rows && !FAIL(err, "table '%s' is empty", side->table->name)))
        return FAIL_AT(err, "%s", side->input.source.name);
    side->is_pum = call->file_count == 2 && side->input.has_case &&
                   strcmp(side->table->name, "field") == 0 &&
                   table_list_get(&side->tables, "coefficients");
    return !side->is_pum || solution_from_tables(&side->tables, "coefficients",
                                                 &side->input.problem, &side->solution, err);
}

static size_t largest_row(const struct compared *side)
{
    size_t best = 0;
    for (size_t r = 1; r < side->table->rows; r++)
        if (norm(value_of(side, r)) > norm(value_of(side, best)))
            best = r;
    return best;
}

/* Reads one side at the other's points. */
struct side_reader {
    const struct compared *side;
    struct vec *points;
    struct grid grid;
    struct hits hits;
    double spacing;
};

/* The PUM solution at p; on a crack, that of the face nearer to `like`. */
static bool read_solution(const struct solution *solution, struct vec p, struct vec like,
                          struct vec *value)
{
    const struct scene *scene = &solution->space.scene;
    const bool on_barrier =
        segments_nearest(&scene->domain.barriers, scene_point(scene, p)).distance < 1e-9;
    *value = solution_displacement(solution, p, p);
    for (size_t k = 0; on_barrier && k < 16; k++) {
        const struct vec face = solution_displacement(
            solution, p, along(p, heading(0.1 + PI * (double)k / 8), 1e-8 * scene->length));
        *value = distance(face, like) < distance(*value, like) ? face : *value;
    }
    return body_touches(&scene->problem->body, p);
}

/* The nearest row's value, if one is within a spacing. Of two rows at one point, as on a crack's
 * faces, the nearer to `like`. */
static bool read_at(struct side_reader *reader, struct vec p, struct vec like, struct vec *value)
{
    if (reader->side->is_pum)
        return read_solution(&reader->side->solution, p, like, value);
    double best = INFINITY;
    grid_near(&reader->grid, p, reader->spacing, &reader->hits);
    for (size_t k = 0; k < reader->hits.count; k++) {
        const size_t r = reader->hits.items[k];
        const double gap = distance(reader->points[r], p);
        if (gap < best ||
            (gap == best && distance(value_of(reader->side, r), like) < distance(*value, like))) {
            best = gap;
            *value = value_of(reader->side, r);
        }
    }
    return reader->hits.count > 0;
}

/* A - B at the points of the side that has no solution to evaluate, or else at A's. */
static struct table *difference(const struct compared sides[2], double *relative_l2)
{
    const size_t host = sides[0].is_pum && !sides[1].is_pum;
    const struct compared *at = &sides[host], *other = &sides[!host];
    const double *volume = table_column(at->table, "volume");
    struct table *table = table_new("nodes", "x,y,ux,uy,volume,difference", 0);
    struct side_reader reader = {.side = other,
                                 .points = allocate(other->table->rows, sizeof(struct vec))};
    for (size_t r = 0; r < other->table->rows; r++)
        reader.points[r] = point_of(other, r);
    reader.spacing = points_spacing(reader.points, other->table->rows);
    reader.grid = grid_build(reader.points, other->table->rows, reader.spacing);
    double sum = 0, reference = 0;
    for (size_t r = 0; r < at->table->rows; r++) {
        struct vec values[2] = {value_of(at, r), value_of(at, r)};
        if (!read_at(&reader, point_of(at, r), value_of(at, r), &values[!host]))
            continue;
        const struct vec gap = sub(values[0], values[1]);
        const double weight = volume ? volume[r] : 1;
        sum += weight * dot(gap, gap);
        reference += weight * dot(values[1], values[1]);
        TABLE_ROW(table, at->c[X][r], at->c[Y][r], gap.x, gap.y, weight, norm(gap));
    }
    if (table->rows && table->rows < at->table->rows)
        report_warning("only %zu of %zu points lie on both sides; the L2 difference is over those",
                       table->rows, at->table->rows);
    *relative_l2 = sum > 0 ? sqrt(sum / reference) : 0;
    grid_free(&reader.grid);
    free(reader.points);
    free(reader.hits.items);
    return table;
}

/* Two PUM solutions meet on an even grid: a field's own samples crowd on its crack faces. */
static void resample(struct compared *side)
{
    enum { POINTS = 40000 };
    const struct body *body = &side->input.problem.body;
    const double step = higher(sqrt(body->area / POINTS), body->size / POINTS);
    struct table *table = grid_table(&side->solution, body->box, step);
    table_list_put(&side->tables, table);
    side->table = table;
    for (size_t k = 0; k < COUNT_OF(side->c); k++)
        side->c[k] = table->columns[k].values;
}

static bool write_difference(const struct invocation *call, struct compared *first,
                             const struct table *table, struct error *err)
{
    struct stream_writer writer = {0};
    if (text_ends_with(output, ".csv")) {
        if (!sink_open(&writer.sink, output, SINK_TEXT, err))
            return sink_close(&writer.sink, false, err);
        csv_write_header(&writer.sink, table);
        csv_write_rows(&writer.sink, table);
        return sink_close(&writer.sink, true, err);
    }
    const struct table *cracks = table_list_get(&first->tables, "cracks");
    header_add_line(&first->input.header.commands, call->command);
    return stream_close(
        &writer,
        stream_create(&writer, output, ENCODING_BINARY, &first->input.header, err) &&
            (!cracks || stream_write_table(&writer, cracks, err)) &&
            stream_write_table(&writer, table, err),
        err);
}

static bool compare(struct invocation *call, struct compared sides[2], double tolerance,
                    struct table *summary, struct error *err)
{
    const size_t a = largest_row(&sides[0]);
    const double umax = norm(value_of(&sides[0], a));
    TABLE_ROW(summary, umax, sides[0].c[X][a], sides[0].c[Y][a]);
    if (call->file_count < 2)
        return true;
    const size_t b = largest_row(&sides[1]);
    const double other = norm(value_of(&sides[1], b)),
                 relative = umax == other ? 0 : fabs(umax - other) / other;
    double l2;
    if (sides[0].is_pum && sides[1].is_pum)
        resample(&sides[0]);
    struct table *table = difference(sides, &l2);
    const bool ok = (table->rows || FAIL(err, "the two sides have no point in common")) &&
                    (!output || write_difference(call, &sides[0], table, err));
    table_free(table);
    *table_add_column(summary, "umax_b") = other;
    *table_add_column(summary, "x_b") = sides[1].c[X][b];
    *table_add_column(summary, "y_b") = sides[1].c[Y][b];
    *table_add_column(summary, "umax_difference") = relative;
    *table_add_column(summary, "l2_difference") = l2;
    call->differs = tolerance_text && !((by_l2 ? l2 : relative) <= tolerance);
    return ok;
}

static bool run(struct invocation *call, struct error *err)
{
    struct compared sides[2] = {0};
    struct table *summary = table_new("summary", "umax,x,y", 0);
    struct sink sink = {0};
    double tolerance = 0;
    bool ok = cli_number("-t", tolerance_text, &tolerance, err) &&
              (tolerance >= 0 || FAIL(err, "-t must not be negative")) &&
              (call->file_count == 2 || !(tolerance_text || output) ||
               FAIL(err, "-t and -o need two files to compare")) &&
              read_side(call, 0, &sides[0], err) &&
              (call->file_count < 2 || read_side(call, 1, &sides[1], err)) &&
              compare(call, sides, tolerance, summary, err) &&
              sink_open(&sink, NULL, SINK_TEXT, err);
    if (ok) {
        csv_write_header(&sink, summary);
        csv_write_rows(&sink, summary);
    }
    for (size_t k = 0; k < 2; k++) {
        solution_free(&sides[k].solution);
        table_list_free(&sides[k].tables);
        input_close(&sides[k].input);
    }
    table_free(summary);
    return sink_close(&sink, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "compare-umax",
        "[A [B]]",
        "Print the largest displacement of A, and its difference from B.",
        2,
        options,
        run};
    return cli_main(&program, argc, argv);
}
