#include "formats/tables/path_tables.h"

#include "formats/tables/crack_tables.h"
#include "formats/tables/released.h"

#include <stdio.h>
#include <string.h>

struct table *weakened_table(struct weakened_bonds bonds)
{
    struct table *table = table_new(
        "weakened", "x0,y0,x1,y1,horizon,yield,decay,reached0,reached1,opening,energy,shut", 0);
    for (const struct weakened_bond *b = bonds.items; b != bonds.items + bonds.count; b++)
        TABLE_ROW(table, b->ends.a.x, b->ends.a.y, b->ends.b.x, b->ends.b.y, b->horizon,
                  b->memory.yield, b->memory.decay, b->memory.reached[0], b->memory.reached[1],
                  weakened_opening(b), b->energy, b->is_shut);
    return table;
}

bool weakened_from_table(const struct table *table, struct weakened_bonds *bonds, struct error *err)
{
    enum { X0, Y0, X1, Y1, HORIZON, YIELD, DECAY, REACHED0, REACHED1, ENERGY, SHUT, COLUMN_COUNT };
    const double *c[COLUMN_COUNT];

    *bonds = (struct weakened_bonds){0};
    if (table &&
        !table_require(table, "x0,y0,x1,y1,horizon,yield,decay,reached0,reached1,energy,shut", c,
                       err))
        return false;

    for (size_t r = 0; table && r < table->rows; r++) {
        const struct weakened_bond bond = {
            {{c[X0][r], c[Y0][r]}, {c[X1][r], c[Y1][r]}},
            {c[YIELD][r], c[DECAY][r], {c[REACHED0][r], c[REACHED1][r]}},
            c[HORIZON][r],
            c[ENERGY][r],
            c[SHUT][r] != 0};
        const bool softens =
            bond.memory.yield == 0 || (bond.memory.yield > 0 && bond.memory.decay > 0);
        if (!(bond.horizon > 0) || !softens || bond.memory.reached[0] < 0 ||
            bond.memory.reached[1] < 0)
            return FAIL(err,
                        "table 'weakened', row %zu: horizon and decay must be positive, and yield "
                        "and reached not negative",
                        r + 1);
        APPEND(bonds->items, bonds->count, bond);
    }
    return true;
}

#define PATH_COLUMNS                                                                               \
    "load,constant,forces,reactions,constant_forces,constant_reactions,work,fracture,released,"    \
    "increment,peak,begun,resistance"

struct table *path_table(const struct damage *damage)
{
    const struct path_point *p = &damage->point;
    const struct load_work scaled = p->loads[GROUP_SCALED], constant = p->loads[GROUP_CONSTANT];
    struct table *table = table_new("path", PATH_COLUMNS ",turn,sensitivity", 0);

    TABLE_ROW(table, p->factors[GROUP_SCALED], p->factors[GROUP_CONSTANT], scaled.of_forces,
              scaled.of_reactions, constant.of_forces, constant.of_reactions, p->work, p->fracture,
              p->released, p->increment, damage->peak, damage->begun, damage->resistance,
              damage->turn, p->sensitivity);
    return table;
}

static bool read_path(const struct table *table, struct damage *damage, struct error *err)
{
    const double *columns[MAX_ATTRIBUTES];
    size_t resistance;
    if (!table_require(table, PATH_COLUMNS, columns, err) ||
        !table_index(table, table_last(table, "resistance", 0), RESISTANCE_COUNT, &resistance, err))
        return false;

    damage->point = (struct path_point){
        .factors = {table_last(table, "load", 0), clamp(table_last(table, "constant", 0), 0, 1)},
        .loads = {{table_last(table, "forces", 0), table_last(table, "reactions", 0)},
                  {table_last(table, "constant_forces", 0),
                   table_last(table, "constant_reactions", 0)}},
        .work = table_last(table, "work", 0),
        .fracture = table_last(table, "fracture", 0),
        .released = table_last(table, "released", 0),
        .increment = table_last(table, "increment", 0),
        .sensitivity = table_last(table, "sensitivity", 0)};
    damage->peak = table_last(table, "peak", 0);
    damage->turn = table_last(table, "turn", 0);
    damage->begun = table_last(table, "begun", 0) != 0;
    damage->resistance = (enum resistance)resistance;
    return true;
}

bool tables_have_path(const struct table_list *tables)
{
    return table_last(table_list_get(tables, "path"), "begun", 0) != 0;
}

bool damage_from_tables(const struct table_list *tables, const struct problem *problem,
                        struct damage *damage, struct error *err)
{
    const struct table *path = table_list_get(tables, "path");

    *damage = (struct damage){0};
    return (path || FAIL(err, "the input has no table 'path'; run bc-extract again")) &&
           read_path(path, damage, err) &&
           cracks_from_table(table_list_get(tables, "notches"), problem, &damage->notches, err) &&
           weakened_from_table(table_list_get(tables, "weakened"), &damage->bonds, err);
}

bool damage_for_cracks(const struct table_list *tables, const struct problem *problem,
                       const struct polylines *cracks, struct damage *damage, struct error *err)
{
    *damage = (struct damage){0};
    if (!tables_have_path(tables)) {
        released_damage(tables, problem, cracks, damage);
        return true;
    }
    if (!damage_from_tables(tables, problem, damage, err))
        return false;

    const double shown = table_get(table_list_get(tables, "forces"), "length", -1);
    if (fabs(shown - cracks_length(cracks)) > problem->body.tolerance) {
        report_warning("the cracks are not the ones that PD's weakened bonds show, so those bonds "
                       "are forgotten, and the cracks count as free to their tips");
        damage_forget(damage, cracks);
    }
    return true;
}

/* A matrix with a column for each field. */
static struct table *matrix_table(const char *name, const double *values, size_t rows,
                                  size_t fields)
{
    struct table *table = table_new(name, "", rows);

    for (size_t f = 0; f < fields; f++) {
        char column[NAME_SIZE];
        snprintf(column, sizeof column, "field%zu", f);
        memcpy(table_add_column(table, column), values + f * rows, rows * sizeof *values);
    }
    return table;
}

void surround_tables(const struct surroundings *outside, const struct problem *problem,
                     struct table *tables[SURROUND_TABLE_COUNT])
{
    const size_t fields = outside->field_count;

    tables[0] = matrix_table("exterior", outside->stiffness, fields, fields);
    memcpy(table_add_column(tables[0], "work"), outside->work[GROUP_SCALED],
           fields * sizeof(double));
    memcpy(table_add_column(tables[0], "constant_work"), outside->work[GROUP_CONSTANT],
           fields * sizeof(double));
    tables[1] = matrix_table("collar", outside->collar, 2 * outside->collar_count, fields);
    tables[2] =
        matrix_table("readings", outside->readings, surroundings_reading_count(problem), fields);
}

static bool read_matrix(const struct table_list *tables, const char *name, size_t rows,
                        size_t fields, double **values, struct error *err)
{
    const struct table *table = table_list_get(tables, name);
    if (!table || table->rows != rows || table->column_count < fields)
        return FAIL(
            err,
            "table '%s' is missing, or does not fit the nodes and the case; run bc-extract again",
            name);

    *values = allocate(rows * fields, sizeof **values);
    for (size_t f = 0; rows && f < fields; f++)
        memcpy(*values + f * rows, table->columns[f].values, rows * sizeof **values);
    return true;
}

bool surround_from_tables(const struct table_list *tables, const struct problem *problem,
                          size_t collar_count, struct surroundings *outside, struct error *err)
{
    const struct table *exterior = table_list_get(tables, "exterior");
    const size_t fields = most(exterior ? exterior->rows : 0, LOAD_FIELDS);
    const double *work[GROUP_COUNT];

    *outside = (struct surroundings){.field_count = fields, .collar_count = collar_count};
    if (!read_matrix(tables, "exterior", fields, fields, &outside->stiffness, err) ||
        !table_require(exterior, "work,constant_work", work, err))
        return false;

    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        outside->work[group] = duplicate(work[group], fields, sizeof(double));
    return read_matrix(tables, "collar", 2 * collar_count, fields, &outside->collar, err) &&
           read_matrix(tables, "readings", surroundings_reading_count(problem), fields,
                       &outside->readings, err);
}

struct table *increments_table(struct curve_rows rows, const struct table *response)
{
    struct table *table =
        table_new("increments", "load,displacement,force,strain,unknowns,error", 0);
    const size_t leading = table->column_count,
                 instruments = rows.count ? rows.items->instrument_count : 0;

    for (size_t c = leading; c < leading + instruments; c++)
        table_add_column(table, response && c < response->column_count ? response->columns[c].name
                                                                       : "unnamed");
    table_add_column(table, "fracture");
    table_add_column(table, "work");

    double *cells = allocate(table->column_count, sizeof *cells);
    for (const struct curve_row *row = rows.items; row != rows.items + rows.count; row++) {
        const double first[] = {row->load,
                                row->displacement,
                                row->force,
                                row->strain,
                                table_last(response, "unknowns", 0),
                                table_last(response, "error", 0)};
        memcpy(cells, first, sizeof first);
        for (size_t k = 0; k < instruments; k++)
            cells[leading + k] = row->instruments[k];
        cells[leading + instruments] = row->fracture;
        cells[leading + instruments + 1] = row->work;
        table_append(table, cells);
    }
    free(cells);
    return table;
}

struct table *forces_table(const struct feedback *feedback, double thickness)
{
    struct table *table = table_new("forces", "x,y,fx,fy", 0);
    for (size_t k = 0; k < feedback->forces.count; k++) {
        const struct point_force *f = &feedback->forces.items[k];
        TABLE_ROW(table, f->point.x, f->point.y, thickness * f->force.x, thickness * f->force.y);
    }

    table_set(table, "load", feedback->load);
    table_set(table, "length", feedback->length);
    table_set(table, "strain", feedback->strain);
    return table;
}

struct table *opening_table(const struct feedback *feedback)
{
    struct table *table = table_new("opening", "x,y,fx,fy", 0);
    table_set(table, "work", feedback->opening);
    released_add_columns(table);
    return table;
}

bool feedback_from_tables(const struct table_list *tables, double thickness,
                          struct feedback *feedback, struct error *err)
{
    const struct table *forces = table_list_get(tables, "forces");
    const double *c[4];

    *feedback = (struct feedback){.load = table_get(forces, "load", 1),
                                  .length = table_get(forces, "length", -1),
                                  .strain = table_get(forces, "strain", 0)};
    if (forces && !table_require(forces, "x,y,fx,fy", c, err))
        return false;

    for (size_t r = 0; forces && r < forces->rows; r++)
        APPEND(
            feedback->forces.items, feedback->forces.count,
            (struct point_force){{c[0][r], c[1][r]}, {c[2][r] / thickness, c[3][r] / thickness}});
    return true;
}

struct table *exchange_table(struct progress progress)
{
    struct table *table = table_new(
        "exchange", "settled,growing,mismatch,taken,load,peak,fracture,spent,cracked,onset", 0);
    TABLE_ROW(table, !progress.stuck, progress.growing, progress.imbalance,
              progress.fracture - progress.released, progress.load, progress.peak,
              progress.fracture, progress.spent, progress.cracked, progress.onset);
    released_add_columns(table);
    return table;
}

struct progress progress_from_table(const struct table *table)
{
    return (struct progress){.load = table_last(table, "load", 0),
                             .peak = table_last(table, "peak", 0),
                             .fracture = table_last(table, "fracture", 0),
                             .released =
                                 table_last(table, "fracture", 0) - table_last(table, "taken", 0),
                             .growing = table_last(table, "growing", 0) != 0,
                             .stuck = table_last(table, "settled", 1) == 0,
                             .spent = table_last(table, "spent", 0) != 0,
                             .cracked = table_last(table, "cracked", 0) != 0,
                             .onset = table_last(table, "onset", 0),
                             .imbalance = table_last(table, "mismatch", 0)};
}
