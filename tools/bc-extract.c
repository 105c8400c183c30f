/* bc-extract: a PUM solution in, the nodes of the PD windows out. */
#include "formats/csv/csv.h"
#include "formats/tables/crack_tables.h"
#include "formats/tables/loop_tables.h"
#include "formats/tables/path_tables.h"
#include "formats/tables/pum_tables.h"
#include "lib/couple/planner.h"
#include "lib/couple/surround.h"
#include "lib/couple/transfer.h"
#include "tools/common/filter.h"

static const char *points_path, *above_text;

static const struct option options[] = {
    {'n', "nodes", "POINTS.csv", "use these points (x,y and volume), not lattices", &points_path},
    {'a', "above", "SHARE", "open no window at a tip below this share of its critical load",
     &above_text},
    {0},
};

/* Owns everything. `start` is the state one synchronization step earlier, in dynamics. */
struct window_job {
    struct filter filter;
    struct solution end, start;
    struct plan plan;
    struct damage damage;
    struct surroundings outside;
    struct table *nodes;
    bool dynamic, pd_under_way;
};

/* The caller frees the array, also after a failure. */
static bool read_intensities(const struct window_job *e, struct intensity **intensities,
                             struct error *err)
{
    const struct table *tips = table_list_get(&e->filter.tables, "tips");
    const size_t count = e->end.space.scene.domain.tip_count;
    const double *k[2];
    *intensities = allocate(count, sizeof **intensities);
    if (!tips || tips->rows != count)
        return FAIL(err, "table 'tips' is missing or does not fit the cracks; run pum-solve again");
    if (!table_require(tips, "KI,KII", k, err))
        return false;
    const double *t_stress = table_column(tips, "T");
    for (size_t t = 0; t < count; t++)
        (*intensities)[t] = (struct intensity){k[0][t], k[1][t], t_stress ? t_stress[t] : 0};
    return true;
}

static bool find_seeds(struct window_job *e, struct error *err)
{
    const struct table_list *tables = &e->filter.tables;

    struct survey survey = {.scene = &e->end.space.scene, .cracks = &e->end.space.cracks};
    struct intensity *intensities;
    const bool ok = read_intensities(e, &intensities, err) &&
                    sites_from_table(table_list_get(tables, "sites"), &survey.sites, err);
    survey.intensities = intensities;
    if (ok)
        e->plan.seeds = seeds_find(&survey);
    free(intensities);
    free(survey.sites.items);

    return ok;
}

/* Under constant loads, faces that are apart may close as the other loads change. */
static bool may_faces_touch(const struct filter *filter)
{
    const struct table *faces = table_list_get(&filter->tables, "faces");
    const double *pressure = table_column(faces, "pressure");
    bool touch = !pressure || problem_has_group(filter->problem, GROUP_CONSTANT);

    for (size_t r = 0; !touch && r < faces->rows; r++)
        touch = pressure[r] > 0;
    return touch && filter->problem->has_contact;
}

static bool lay_windows(struct window_job *e, double threshold, struct error *err)
{
    const struct table_list *tables = &e->filter.tables;
    const struct problem *problem = e->filter.problem;
    const struct table *bonds = table_list_get(tables, "bonds");
    struct plan_request request = {
        .problem = problem,
        .load = e->end.load,
        .preload = table_get(table_list_get(tables, "response"), "preload", 0),
        .limit = table_get(table_list_get(tables, "response"), "limit", 0),
        .threshold = threshold,
        .running = e->pd_under_way && bonds && bonds->rows};
    size_t source;
    if (!choice_from_table(table_list_get(tables, "response"), "source", LOAD_SOURCE_COUNT, &source,
                           err))
        return false;
    e->plan.coupling = coupling_for(problem, (enum load_source)source);
    if (!cycle_from_table(table_list_get(tables, "status"), &request.cycle, err) ||
        !find_seeds(e, err))
        return false;

    const bool follows_path = e->plan.coupling == COUPLING_BOTH_WAYS;
    e->plan.is_whole =
        follows_path && table_get(table_list_get(tables, "windows"), "whole", 0) != 0;
    e->plan.faces_touch = may_faces_touch(&e->filter);
    e->plan.was_stuck = request.cycle.stalls > 0;
    if ((follows_path &&
         !damage_for_cracks(tables, problem, &e->end.space.cracks, &e->damage, err)) ||
        !plan_windows(&e->plan, &request, &e->damage, err))
        return false;

    if (!above_text && !e->plan.seeds.count && !problem->has_window)
        report_warning(
            "there is no tip or site to put a window on; add a crack, strength= or a window");
    for (size_t w = 0; w < e->plan.window_count; w++)
        if (follows_path)
            nodes_add_part(e->nodes, problem, &e->plan, w);
        else
            nodes_add_window(e->nodes, problem, &e->plan.windows[w].lattice, w);
    return true;
}

static bool read_points(struct window_job *e, struct error *err)
{
    struct table *given = csv_read_file(points_path, "x,y", err);
    const bool ok = given && (nodes_add_points(e->nodes, e->filter.problem, given, err) ||
                              FAIL_AT(err, "%s", points_path));

    table_free(given);
    return ok;
}

static void tell_plan(const struct window_job *e)
{
    const struct problem *problem = e->filter.problem;
    const size_t count = e->plan.window_count;
    const double horizon =
        count ? e->plan.windows[0].lattice.spacing * problem->pd.ratio : problem_horizon(problem);
    if (points_path)
        report_note("%zu points", e->nodes->rows);
    else
        report_note("horizon %g: %zu nodes in %zu window%s", horizon, e->nodes->rows, count,
                    count == 1 ? "" : "s");
}

/* Where PD is to follow the path: what it starts from, and the body round its windows. */
static bool emit_path_start(struct window_job *e, struct error *err)
{
    struct filter *filter = &e->filter;
    if (e->plan.coupling != COUPLING_BOTH_WAYS || !e->plan.window_count)
        return filter_pass_on(filter, DAMAGE_TABLES, err);

    bool ok = filter_emit(filter, cracks_table("notches", &e->damage.notches), err) &&
              filter_emit(filter, weakened_table(e->damage.bonds), err) &&
              filter_emit(filter, path_table(&e->damage), err);
    if (!ok || e->plan.is_whole)
        return ok;
    if (!surround_build(&e->outside, filter->problem, &e->damage.notches, &e->plan, e->nodes, err))
        return false;

    struct table *tables[SURROUND_TABLE_COUNT];
    surround_tables(&e->outside, filter->problem, tables);
    for (size_t t = 0; t < SURROUND_TABLE_COUNT; t++) {
        ok = ok && stream_write_table(&filter->output, tables[t], err);
        table_free(tables[t]);
    }
    return ok;
}

static bool extract(struct window_job *e, double threshold, struct error *err)
{
    const struct table_list *tables = &e->filter.tables;
    const struct problem *problem = e->filter.problem;
    const struct table *before = table_list_get(tables, "nodes");
    e->dynamic = problem->schedule.mode == MODE_DYNAMIC;
    if (!solution_from_tables(tables, "coefficients", problem, &e->end, err) ||
        (e->dynamic && !solution_from_tables(tables, "start", problem, &e->start, err)))
        return false;
    if (!polylines_equal(&e->filter.cracks, &e->end.space.cracks) &&
        table_list_newer(tables, "cracks", "coefficients"))
        return FAIL(err, "the cracks have changed since the PUM solve; run pum-solve first");
    const bool from_pd =
        table_column(before, "damage") || table_list_newer(tables, "bonds", "nodes");
    e->pd_under_way = e->dynamic && from_pd && table_get(before, "time", -1) == e->start.time;
    if (e->dynamic && e->start.time > 0 && !table_list_get(tables, "status"))
        report_warning("PD will cover only the last step, from time %g; for the whole run use "
                       "pumpd-grow, or load steps=1",
                       e->start.time);
    if (points_path ? !read_points(e, err) : !lay_windows(e, threshold, err))
        return false;

    nodes_evaluate(e->nodes, &e->plan, e->dynamic ? &e->start : NULL, &e->end);
    table_set(e->nodes, "load", e->end.load);
    if (e->dynamic) {
        table_set(e->nodes, "time", e->start.time);
        table_set(e->nodes, "until", e->end.time);
    }
    tell_plan(e);
    return (!e->pd_under_way || nodes_carry_over(e->nodes, before, err)) &&
           emit_path_start(e, err) &&
           filter_emit(&e->filter, seeds_table("seeds", e->plan.seeds), err) &&
           filter_emit(&e->filter, windows_table(&e->plan, problem, false), err) &&
           stream_write_table(&e->filter.output, e->nodes, err);
}

static bool run(struct invocation *call, struct error *err)
{
    struct window_job e = {.nodes = nodes_new()};
    double threshold = 0;
    memory_expect_churn();
    const bool ok =
        cli_number("--above", above_text, &threshold, err) && filter_open(&e.filter, call, err) &&
        filter_read(&e.filter, "seeds,windows,nodes," DAMAGE_TABLES "," SURROUND_TABLES, err) &&
        extract(&e, threshold, err);
    table_free(e.nodes);
    plan_free(&e.plan);
    damage_free(&e.damage);
    surroundings_free(&e.outside);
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
