/* bc-extract: a PUM solution in, the nodes of the PD windows out. */
#include "formats/crack_tables.h"
#include "formats/csv.h"
#include "formats/pd_tables.h"
#include "formats/pum_tables.h"
#include "lib/base/parallel.h"
#include "tools/common/filter.h"

/* In dynamics a window opens at this share of the threshold, so that PD has the tip's process zone
 * in place before it matters. */
static const double DYNAMIC_SHARE = 0.6;

/* Whatever the threshold, a site below this share of the strength gets no window. */
static const double LEAST_SITE = 0.5;

static const char *points_path, *above_text;

static const struct option options[] = {
    {'n', "nodes", "POINTS.csv", "use these points (x,y and volume), not lattices", &points_path},
    {'a', "above", "SHARE", "open no window at a tip below this share of its critical load",
     &above_text},
    {0},
};

/* Owns everything. `start` is the state one synchronization step earlier, in dynamics. */
struct extraction {
    struct filter filter;
    struct solution end, start;
    struct plan plan;
    struct table *nodes;
    bool dynamic, pd_under_way;
};

static bool add_tip_seeds(struct extraction *e, bool *stopped, struct error *err)
{
    const struct problem *problem = e->filter.problem;
    const struct table *tips = shelf_get(&e->filter.shelf, "tips");
    const struct domain *domain = &e->end.space.scene.domain;
    const double *k[2];
    if (!tips || tips->rows != domain->tip_count)
        return FAIL(err, "table 'tips' is missing or does not fit the cracks; run pum-solve again");
    if (!table_require(tips, "KI,KII", k, err))
        return false;
    for (size_t t = 0; t < domain->tip_count; t++) {
        const struct tip *tip = &domain->tips[t];
        const struct intensity intensity = {.opening = k[0][t], .sliding = k[1][t]};
        const struct vec p = polyline_from_end(&e->end.space.cracks.items[tip->crack], tip->end, 0);
        const double severity =
            problem->material.toughness > 0 ? intensity_severity(&problem->material, intensity) : 0;
        APPEND(e->plan.seeds, e->plan.seed_count,
               (struct seed){p, plan_guide(problem, tip->ahead, intensity), severity, tip->crack,
                             tip->end, NONE});
        *stopped |= cycle_tip_stops(problem, p);
    }
    return true;
}

static bool add_site_seeds(struct extraction *e, double threshold, struct error *err)
{
    const struct table *sites = shelf_get(&e->filter.shelf, "sites");
    const double *c[4], strength = e->filter.problem->material.strength;
    if (!sites || !(strength > 0))
        return true;
    if (!table_require(sites, "x,y,angle,stress", c, err))
        return false;
    for (size_t s = 0; s < sites->rows; s++)
        if (c[3][s] / strength > higher(threshold, LEAST_SITE))
            APPEND(e->plan.seeds, e->plan.seed_count,
                   (struct seed){{c[0][s], c[1][s]},
                                 heading(c[2][s] * DEGREE),
                                 c[3][s] / strength,
                                 NONE,
                                 0,
                                 NONE});
    return true;
}

static bool plan(struct extraction *e, double threshold, struct error *err)
{
    const struct table *bonds = shelf_get(&e->filter.shelf, "bonds");
    struct cycle cycle;
    bool stopped = false;
    /* A running crack's K says little, so once bonds are lost all tips stay in PD. */
    if (e->dynamic)
        threshold *= e->pd_under_way && bonds && bonds->rows ? 0 : DYNAMIC_SHARE;
    if (!cycle_from_table(shelf_get(&e->filter.shelf, "status"), &cycle, err) ||
        !add_tip_seeds(e, &stopped, err) || !add_site_seeds(e, threshold, err))
        return false;
    if (stopped && above_text)
        return true;
    if (!above_text && !e->plan.seed_count && !e->filter.problem->has_window)
        report_warning(
            "there is no tip or site to put a window on; add a crack, strength= or a window");
    return plan_windows(&e->plan, e->filter.problem, threshold, cycle, err);
}

static void lay_window(struct extraction *e, size_t w)
{
    const struct problem *problem = e->filter.problem;
    const struct lattice *lattice = &e->plan.windows[w].lattice;
    for (size_t j = 0; j < lattice->rows; j++)
        for (size_t i = 0; i < lattice->columns; i++) {
            const struct vec p = lattice_point(lattice, (double)i, (double)j);
            const double share = plan_holds(problem, lattice, (double)i, (double)j)
                                     ? lattice_share(lattice, problem, p)
                                     : 0;
            if (share > 0)
                TABLE_ROW(e->nodes, p.x, p.y, 0, 0, share * square(lattice->spacing),
                          plan_in_collar(problem, lattice, i, j), (double)w);
        }
}

static bool lay_points(struct extraction *e, struct error *err)
{
    const struct problem *problem = e->filter.problem;
    struct table *given = csv_read_file(points_path, "x,y", err);
    if (!given)
        return false;
    const double *x = table_column(given, "x"), *y = table_column(given, "y"),
                 *volume = table_column(given, "volume"), *collar = table_column(given, "collar");
    struct vec *points = allocate(given->rows, sizeof *points);
    double area = 0;
    bool ok = true;
    for (size_t r = 0; ok && r < given->rows; r++) {
        points[r] = vec(x[r], y[r]);
        area += volume ? volume[r] : 0;
        ok = body_touches(&problem->body, points[r]) ||
             FAIL(err, "%s: point %zu, (%g, %g), lies outside the body", points_path, r + 1, x[r],
                  y[r]);
    }
    const double nearest = points_spacing(points, given->rows);
    const double spacing = area > 0      ? sqrt(area / (double)given->rows)
                           : nearest > 0 ? nearest
                                         : problem_horizon(problem) / problem->pd.ratio;
    for (size_t r = 0; ok && r < given->rows; r++)
        TABLE_ROW(e->nodes, x[r], y[r], 0, 0, volume ? volume[r] : square(spacing),
                  collar ? collar[r] : 0, 0);
    if (ok && !collar)
        plan_cloud_collar(problem, points, given->rows, spacing, table_column(e->nodes, "collar"));
    free(points);
    table_free(given);
    return ok;
}

static void evaluate(struct extraction *e)
{
    const struct problem *problem = e->filter.problem;
    for (size_t k = 0; e->dynamic && k < 4; k++)
        table_add_column(e->nodes, (const char *[]){"vx", "vy", "ux1", "uy1"}[k]);
    const struct column *c = e->nodes->columns;
    OMP(parallel for schedule(dynamic, 512))
    for (size_t r = 0; r < e->nodes->rows; r++) {
        const struct window *window =
            e->plan.window_count ? &e->plan.windows[(size_t)c[6].values[r]] : NULL;
        const struct vec p = {c[0].values[r], c[1].values[r]};
        const struct vec anchor = node_anchor(
            &problem->body, window ? window->lattice.spacing : sqrt(fabs(c[4].values[r])), p);
        const struct sample end = solution_sample(&e->end, p, anchor),
                            start = e->dynamic ? solution_sample(&e->start, p, anchor) : end;
        c[2].values[r] = (window ? window->drive : 1) * start.displacement.x;
        c[3].values[r] = (window ? window->drive : 1) * start.displacement.y;
        for (size_t k = 0; e->dynamic && k < 4; k++)
            c[7 + k].values[r] = component(k < 2 ? start.velocity : end.displacement, k % 2);
    }
}

/* Nodes that PD had in the last step keep its state. */
static bool carry_over(struct extraction *e, const struct table *before, struct error *err)
{
    const double *old[7];
    if (!table_require(before, "x,y,ux,uy,vx,vy,volume", old, err))
        return false;
    const struct column *c = e->nodes->columns;
    struct vec *points = allocate(before->rows, sizeof *points);
    for (size_t r = 0; r < before->rows; r++)
        points[r] = vec(old[0][r], old[1][r]);
    struct grid grid = grid_build(points, before->rows, 0);
    struct hits hits = {0};
    for (size_t r = 0; r < e->nodes->rows; r++) {
        grid_near(&grid, vec(c[0].values[r], c[1].values[r]), 0.01 * sqrt(fabs(c[4].values[r])),
                  &hits);
        for (size_t k = 0; hits.count && k < 4; k++)
            c[k < 2 ? 2 + k : 5 + k].values[r] = old[2 + k][hits.items[0]];
    }
    grid_free(&grid);
    free(hits.items);
    free(points);
    return true;
}

static bool extract(struct extraction *e, double threshold, struct error *err)
{
    const struct shelf *shelf = &e->filter.shelf;
    const struct problem *problem = e->filter.problem;
    const struct table *before = shelf_get(shelf, "nodes");
    e->dynamic = problem->schedule.mode == MODE_DYNAMIC;
    if (!solution_from_tables(shelf, "coefficients", problem, &e->end, err) ||
        (e->dynamic && !solution_from_tables(shelf, "start", problem, &e->start, err)))
        return false;
    if (!polylines_equal(&e->filter.cracks, &e->end.space.cracks) &&
        shelf_newer(shelf, "cracks", "coefficients"))
        return FAIL(err, "the cracks have changed since the PUM solve; run pum-solve first");
    e->pd_under_way = e->dynamic && table_column(before, "damage") &&
                      table_get(before, "time", -1) == e->start.time;
    if (e->dynamic && e->start.time > 0 && !shelf_get(shelf, "status"))
        report_warning("PD will cover only the last step, from time %g; for the whole run use "
                       "pumpd-grow, or load steps=1",
                       e->start.time);
    if (points_path ? !lay_points(e, err) : !plan(e, threshold, err))
        return false;
    for (size_t w = 0; w < e->plan.window_count; w++)
        lay_window(e, w);
    evaluate(e);
    table_set(e->nodes, "load", e->end.load);
    if (e->dynamic) {
        table_set(e->nodes, "time", e->start.time);
        table_set(e->nodes, "until", e->end.time);
    }
    report_note("horizon %g: %zu nodes in %zu window%s", problem_horizon(problem), e->nodes->rows,
                e->plan.window_count, e->plan.window_count == 1 ? "" : "s");
    return (!e->pd_under_way || carry_over(e, before, err)) &&
           filter_emit(&e->filter, seeds_table(&e->plan), err) &&
           filter_emit(&e->filter, windows_table(&e->plan, problem_horizon(problem)), err) &&
           stream_write_table(&e->filter.output, e->nodes, err);
}

static bool run(struct invocation *call, struct error *err)
{
    struct extraction e = {.nodes = table_new("nodes", "x,y,ux,uy,volume,collar,window", 0)};
    double threshold = 0;
    const bool ok =
        cli_number("--above", above_text, &threshold, err) && filter_open(&e.filter, call, err) &&
        filter_read(&e.filter, "seeds,windows,nodes", err) && extract(&e, threshold, err);
    table_free(e.nodes);
    plan_free(&e.plan);
    solution_free(&e.end);
    solution_free(&e.start);
    return filter_close(&e.filter, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "bc-extract",
        "[FILE]",
        "Place PD windows, and evaluate the PUM solution on their nodes.",
        1,
        options,
        run};
    return cli_main(&program, argc, argv);
}
