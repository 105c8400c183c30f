#include "formats/tables/loop_tables.h"

#include "formats/tables/released.h"

enum { MAX_SIDE = 1 << 24 };

/* The inverse of index_cell. */
static bool read_index(const struct table *table, double cell, size_t *index, struct error *err)
{
    if (!table_index(table, cell + 1, MAX_SIDE, index, err))
        return false;
    *index = *index ? *index - 1 : NONE;
    return true;
}

/* 0 in a column that the table lacks, as those of earlier releases do. */
static double cell(const struct table *table, const char *name, size_t row)
{
    const double *column = table_column(table, name);
    return column ? column[row] : 0;
}

static bool has_columns(const struct table *table, const char *names, struct error *err)
{
    const double *columns[16];
    return table_require(table, names, columns, err);
}

static struct vec pair(const struct table *table, const char *x, const char *y, size_t row)
{
    return vec(cell(table, x, row), cell(table, y, row));
}

struct table *sites_table(struct sites sites, double load)
{
    struct table *table = table_new("sites", "x,y,angle,stress,breadth", 0);
    table_set(table, "load", load);
    for (size_t s = 0; s < sites.count; s++) {
        const struct site *site = &sites.items[s];
        TABLE_ROW(table, site->point.x, site->point.y, angle_from(vec(1, 0), site->ahead) / DEGREE,
                  site->stress, site->breadth);
    }
    return table;
}

bool sites_from_table(const struct table *table, struct sites *sites, struct error *err)
{
    *sites = (struct sites){0};
    if (table && !has_columns(table, "x,y,angle,stress", err))
        return false;
    for (size_t r = 0; table && r < table->rows; r++)
        APPEND(sites->items, sites->count,
               (struct site){.point = pair(table, "x", "y", r),
                             .ahead = heading(cell(table, "angle", r) * DEGREE),
                             .stress = cell(table, "stress", r),
                             .breadth = cell(table, "breadth", r)});
    return true;
}

struct table *seeds_table(const char *name, struct seeds seeds)
{
    struct table *table = table_new(
        name, "crack,end,x,y,ex,ey,severity,window,bridged,taken,breadth,leads,stride,advance", 0);
    for (size_t k = 0; k < seeds.count; k++) {
        const struct seed *s = &seeds.items[k];
        TABLE_ROW(table, index_cell(s->crack), (double)s->end, s->point.x, s->point.y, s->guide.x,
                  s->guide.y, s->severity, index_cell(s->window), s->zone.bridged, s->zone.taken,
                  s->zone.breadth, s->zone.leads, s->stride, s->advance);
    }
    return table;
}

static bool check_direction(const struct table *table, size_t row, struct error *err)
{
    return fabs(norm(pair(table, "ex", "ey", row)) - 1) <= 1e-5 ||
           FAIL(err, "table '%s', row %zu: ex,ey must be a unit vector", table->name, row + 1);
}

bool seeds_from_table(const struct table *table, struct seeds *seeds, struct error *err)
{
    *seeds = (struct seeds){0};
    if (table && !has_columns(table, "crack,end,x,y,ex,ey,severity,window", err))
        return false;
    for (size_t r = 0; table && r < table->rows; r++) {
        struct seed seed = {.point = pair(table, "x", "y", r),
                            .guide = pair(table, "ex", "ey", r),
                            .severity = cell(table, "severity", r),
                            .zone = {fabs(cell(table, "bridged", r)), fabs(cell(table, "taken", r)),
                                     cell(table, "breadth", r), cell(table, "leads", r) != 0},
                            .stride = fabs(cell(table, "stride", r)),
                            .advance = fabs(cell(table, "advance", r))};
        if (!read_index(table, cell(table, "crack", r), &seed.crack, err) ||
            !table_index(table, cell(table, "end", r), 2, &seed.end, err) ||
            !read_index(table, cell(table, "window", r), &seed.window, err) ||
            !check_direction(table, r, err))
            return false;
        APPEND(seeds->items, seeds->count, seed);
    }
    return true;
}

/* A stream has no infinity, so no limit is no attribute. */
static void set_limit(struct table *table, const char *name, double limit)
{
    if (isfinite(limit))
        table_set(table, name, limit);
}

struct table *windows_table(const struct plan *plan, const struct problem *problem, bool ran)
{
    struct table *table = table_new("windows", "window,x,y,ex,ey,spacing,columns,rows", 0);
    if (ran)
        table_add_column(table, "ending");
    for (size_t w = 0; w < plan->window_count; w++) {
        const struct lattice *l = &plan->windows[w].lattice;
        TABLE_ROW(table, (double)w, l->origin.x, l->origin.y, l->axis.x, l->axis.y, l->spacing,
                  (double)l->columns, (double)l->rows, plan->windows[w].ending);
    }
    released_add_columns(table);

    table_set(table, "horizon", problem_horizon(problem));
    table_set(table, "ratio", problem->pd.ratio);
    if (plan->coupling == COUPLING_ONE_WAY)
        return table;
    table_set(table, "coupling", plan->coupling);
    table_set(table, "prescribed", plan->orders.prescribed);
    table_set(table, "tolerance", plan->orders.tolerance);
    set_limit(table, "ceiling", plan->orders.ceiling);
    set_limit(table, "reach", plan->orders.reach);
    return table;
}

static bool read_window(const struct table *table, size_t r, struct plan *plan, struct error *err)
{
    struct lattice lattice = {pair(table, "x", "y", r), pair(table, "ex", "ey", r),
                              cell(table, "spacing", r), 0, 0};
    size_t ending;
    if (!table_index(table, cell(table, "columns", r), MAX_SIDE, &lattice.columns, err) ||
        !table_index(table, cell(table, "rows", r), MAX_SIDE, &lattice.rows, err) ||
        !table_index(table, cell(table, "ending", r), ENDING_UNSETTLED + 1, &ending, err) ||
        !check_direction(table, r, err))
        return false;
    APPEND(plan->windows, plan->window_count, (struct window){lattice, (enum ending)ending});
    return lattice.spacing > 0 ||
           FAIL(err, "table 'windows', row %zu: the spacing must be positive", r + 1);
}

bool plan_from_tables(const struct table_list *tables, struct plan *plan, struct error *err)
{
    const struct table *windows = table_list_get(tables, "windows");
    size_t coupling;
    *plan = (struct plan){.orders = {.prescribed = table_get(windows, "prescribed", 0) != 0,
                                     .ceiling = table_get(windows, "ceiling", INFINITY),
                                     .tolerance = table_get(windows, "tolerance", 0),
                                     .reach = table_get(windows, "reach", INFINITY)}};
    if (!choice_from_table(windows, "coupling", COUPLING_COUNT, &coupling, err) ||
        (windows && !has_columns(windows, "x,y,ex,ey,spacing,columns,rows", err)))
        return false;
    plan->coupling = (enum coupling)coupling;
    for (size_t r = 0; windows && r < windows->rows; r++)
        if (!read_window(windows, r, plan, err))
            return false;
    return seeds_from_table(table_list_get(tables, "seeds"), &plan->seeds, err);
}

static struct table *point_table(const char *name, struct point_forces forces, double factor)
{
    struct table *table = table_new(name, "x,y,fx,fy", 0);
    for (size_t k = 0; k < forces.count; k++) {
        const struct point_force *f = &forces.items[k];
        TABLE_ROW(table, f->point.x, f->point.y, factor * f->force.x, factor * f->force.y);
    }
    return table;
}

struct table *forces_table(const struct feedback *feedback, double thickness)
{
    struct table *table = point_table("forces", feedback->forces, thickness);
    table_set(table, "load", feedback->load);
    table_set(table, "length", feedback->length);
    return table;
}

struct table *opening_table(const struct feedback *feedback)
{
    struct table *table = point_table("opening", feedback->weights, 1);
    table_set(table, "work", feedback->opening);
    table_set(table, "leads", feedback->leads);
    return table;
}

static bool read_points(const struct table *table, double factor, struct point_forces *forces,
                        struct error *err)
{
    const double *c[4];
    if (!table)
        return true;
    if (!table_require(table, "x,y,fx,fy", c, err))
        return false;
    const double *x = c[0], *y = c[1], *fx = c[2], *fy = c[3];
    for (size_t r = 0; r < table->rows; r++)
        APPEND(forces->items, forces->count,
               (struct point_force){{x[r], y[r]}, {factor * fx[r], factor * fy[r]}});
    return true;
}

bool feedback_from_tables(const struct table_list *tables, double thickness,
                          struct feedback *feedback, struct error *err)
{
    const struct table *forces = table_list_get(tables, "forces"),
                       *opening = table_list_get(tables, "opening");
    *feedback = (struct feedback){.load = table_get(forces, "load", 1),
                                  .length = table_get(forces, "length", -1),
                                  .leads = table_get(opening, "leads", 0) != 0,
                                  .opening = table_get(opening, "work", 0)};
    return read_points(forces, 1 / thickness, &feedback->forces, err) &&
           read_points(opening, 1, &feedback->weights, err);
}

struct table *exchange_table(struct agreement agreement)
{
    struct table *table = table_new("exchange", "settled,growing,mismatch,taken,push,released", 0);
    TABLE_ROW(table, agreement.settled, agreement.growing, agreement.mismatch, agreement.taken,
              agreement.push, agreement.released);
    return table;
}

struct agreement agreement_from_table(const struct table *table)
{
    return (struct agreement){
        table_last(table, "settled", 1) != 0, table_last(table, "growing", 0) != 0,
        table_last(table, "mismatch", 0),     table_last(table, "taken", 0),
        table_last(table, "push", 1),         table_last(table, "released", 0)};
}

struct table *status_table(struct cycle cycle)
{
    struct table *table =
        table_new("status", "step,cycle,outcome,stalls,onset,load,fracture,push,released,peak", 0);
    TABLE_ROW(table, (double)cycle.step, (double)cycle.cycle, cycle.outcome, (double)cycle.stalls,
              cycle.onset, cycle.settled.load, cycle.settled.fracture, cycle.push, cycle.released,
              cycle.peak);
    released_add_columns(table);
    return table;
}

bool cycle_from_table(const struct table *table, struct cycle *cycle, struct error *err)
{
    size_t outcome = OUTCOME_RUNNING;
    *cycle = (struct cycle){.step = 1,
                            .cycle = 1,
                            .onset = table_last(table, "onset", 0),
                            .settled = {.load = table_last(table, "load", 0),
                                        .fracture = table_last(table, "fracture", 0)},
                            .peak = table_last(table, "peak", 0),
                            .push = table_last(table, "push", 1),
                            .released = table_last(table, "released", 0)};
    const bool ok =
        !table ||
        (table_index(table, table_last(table, "step", -1), MAX_CELL_INDEX, &cycle->step, err) &&
         table_index(table, table_last(table, "cycle", -1), MAX_CELL_INDEX, &cycle->cycle, err) &&
         table_index(table, table_last(table, "stalls", 0), MAX_CELL_INDEX, &cycle->stalls, err) &&
         table_index(table, table_last(table, "outcome", 0), OUTCOME_COUNT, &outcome, err));
    cycle->outcome = (enum outcome)outcome;
    return ok;
}
