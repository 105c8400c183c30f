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
    struct table *table = table_new(name, "crack,end,x,y,ex,ey,severity,window", 0);
    for (const struct seed *s = seeds.items; s != seeds.items + seeds.count; s++)
        TABLE_ROW(table, index_cell(s->crack), (double)s->end, s->point.x, s->point.y, s->guide.x,
                  s->guide.y, s->urgency, index_cell(s->window));
    released_add_columns(table);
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
                            .urgency = cell(table, "severity", r)};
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
    table_set(table, "horizon", problem_horizon(problem));
    table_set(table, "ratio", problem->pd.ratio);
    if (plan->coupling != COUPLING_ONE_WAY) {
        table_set(table, "coupling", plan->coupling);
        table_set(table, "whole", plan->is_whole);
        table_set(table, "awaits_onset", plan->awaits_onset);
        table_set(table, "reference", plan->reference);
        set_limit(table, "target", plan->target);
        set_limit(table, "limit", plan->limit);
    }

    released_add_columns(table);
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
    /* Earlier releases coupled in other ways, with no `whole`. Their windows run as held ones. */
    const bool follows_path = table_get(windows, "coupling", 0) == COUPLING_BOTH_WAYS &&
                              table_get(windows, "whole", -1) >= 0;

    *plan = (struct plan){.coupling = follows_path ? COUPLING_BOTH_WAYS : COUPLING_ONE_WAY,
                          .is_whole = table_get(windows, "whole", 0) != 0,
                          .awaits_onset = table_get(windows, "awaits_onset", 0) != 0,
                          .target = table_get(windows, "target", INFINITY),
                          .limit = table_get(windows, "limit", INFINITY),
                          .reference = table_get(windows, "reference", 1)};
    if (windows && !has_columns(windows, "x,y,ex,ey,spacing,columns,rows", err))
        return false;
    for (size_t r = 0; windows && r < windows->rows; r++)
        if (!read_window(windows, r, plan, err))
            return false;
    return seeds_from_table(table_list_get(tables, "seeds"), &plan->seeds, err);
}

struct table *status_table(struct cycle cycle)
{
    struct table *table = table_new(
        "status", "step,cycle,outcome,stalls,onset,load,fracture,released,peak,cracked", 0);
    TABLE_ROW(table, (double)cycle.step, (double)cycle.cycle, cycle.outcome, (double)cycle.stalls,
              cycle.onset, cycle.load, cycle.fracture, cycle.released, cycle.peak,
              cycle.has_cracked);
    released_add_columns(table);
    return table;
}

bool cycle_from_table(const struct table *table, struct cycle *cycle, struct error *err)
{
    size_t outcome = OUTCOME_RUNNING;
    *cycle = (struct cycle){.step = 1,
                            .cycle = 1,
                            .onset = table_last(table, "onset", 0),
                            .has_cracked =
                                table_last(table, "cracked", table_last(table, "onset", 0)) != 0,
                            .load = table_last(table, "load", 0),
                            .fracture = table_last(table, "fracture", 0),
                            .peak = table_last(table, "peak", 0),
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
