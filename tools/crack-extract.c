/* crack-extract: lost bonds in, crack growth out. */
#include "formats/io/text.h"
#include "formats/tables/crack_tables.h"
#include "formats/tables/loop_tables.h"
#include "formats/tables/path_tables.h"
#include "formats/tables/pd_tables.h"
#include "lib/couple/extract.h"
#include "tools/common/filter.h"

#include <string.h>

static const char *method_name, *least_text;

static const struct option options[] = {
    {'m', "method", "METHOD", "bonds (default), or damage: the paper's Algorithm 1", &method_name},
    {0, "min-advance", "HORIZONS", "count less growth as none (default 0.25)", &least_text},
    {0},
};

struct crack_job {
    struct filter filter;
    struct growth growth;
    struct damage_trail trail; /* with -m damage */
    double speed_span;
};

static bool follow_damage(void *context, const struct table *table, struct error *err)
{
    struct crack_job *e = context;
    struct polylines cracks = {0};
    const double *c[3];
    if (strcmp(table->name, "nodes") != 0)
        return true;
    const bool ok = table_require(table, "x,y,damage", c, err) &&
                    cracks_from_table(table_list_get(&e->filter.tables, "cracks"),
                                      e->filter.problem, &cracks, err);
    if (ok) {
        const struct damage_frame frame = {table->rows, c[0], c[1], c[2],
                                           table_get(table, "time", 0)};
        damage_trail_follow(&e->trail, e->filter.problem, &cracks, &frame);
    }
    polylines_free(&cracks);
    return ok;
}

/* The growth that lost bonds outline, or that the frames' damage has. */
static void trace(struct crack_job *e, const struct marks *marks, const struct polylines *cracks,
                  const struct plan *plan, double least_advance)
{
    const struct table_list *tables = &e->filter.tables;
    const struct table *energy = table_list_get(tables, "energy");
    const double *times = table_column(energy, "time");
    const struct pd_remains remains = {
        .problem = e->filter.problem,
        .cracks = cracks,
        .plan = plan,
        .has_collar = table_column(table_list_get(tables, "nodes"), "collar") != NULL,
        .marks = *marks,
        .times = times,
        .time_count = times ? energy->rows : 0};
    e->speed_span = growth_speed_span(remains.problem, marks->horizon);
    e->growth = e->trail.started ? extract_from_damage(&remains, &e->trail, least_advance)
                                 : extract_from_bonds(&remains, least_advance);
    if (e->speed_span > 0 && !e->trail.started)
        growth_warn_of_speeds(&e->growth, &remains.problem->material, e->speed_span);
}

/* The growth that the weakened bonds outline. */
static bool trace_damage(struct crack_job *e, struct error *err)
{
    const struct problem *problem = e->filter.problem;
    struct damage damage;
    const bool ok = damage_from_tables(&e->filter.tables, problem, &damage, err);

    if (ok)
        e->growth = damage_trace(problem, &damage.notches, damage.bonds, damage.resistance);
    damage_free(&damage);
    return ok;
}

static bool extract(struct crack_job *e, double least_advance, struct error *err)
{
    const struct table_list *tables = &e->filter.tables;
    struct polylines cracks = {0};
    struct plan plan = {0};
    struct marks marks;
    struct mark *owned;
    bool ok = marks_from_table(table_list_get(tables, "bonds"), &marks, &owned, err) &&
              (!(table_list_newer(tables, "cracks", "bonds") ||
                 table_list_newer(tables, "nodes", "bonds")) ||
               FAIL(err, "the stream's bonds are from an earlier cycle; run pd-run first")) &&
              growth_base(tables, e->filter.problem, &cracks, err) &&
              plan_from_tables(tables, &plan, err);
    if (ok && plan.coupling != COUPLING_ONE_WAY && !e->trail.started)
        ok = !plan.window_count || trace_damage(e, err);
    else if (ok)
        trace(e, &marks, &cracks, &plan, least_advance);

    for (size_t b = 0; ok && b < e->growth.count; b++)
        report_note("crack %zu grew by %g at end %zu", e->growth.branches[b].crack,
                    polyline_length(&e->growth.branches[b].path), e->growth.branches[b].end);
    polylines_free(&cracks);
    plan_free(&plan);
    free(owned);
    return ok;
}

static bool run(struct invocation *call, struct error *err)
{
    static const char methods[] = "bonds|damage";
    const int method = method_name ? text_choose(method_name, methods) : 0;
    struct crack_job e = {.filter = {.watch = method == 1 ? follow_damage : NULL, .context = &e}};
    double least_advance = USUAL_LEAST_ADVANCE;
    const bool ok =
        (method >= 0 || text_fail_unknown("method", method_name, methods, err)) &&
        cli_number("--min-advance", least_text, &least_advance, err) &&
        filter_open(&e.filter, call, err) && filter_read(&e.filter, "growth,tracks", err) &&
        extract(&e, least_advance, err) && filter_emit(&e.filter, growth_table(&e.growth), err) &&
        filter_emit(&e.filter, tracks_table(&e.growth, e.speed_span), err);
    growth_free(&e.growth);
    growth_free(&e.trail.growth);
    return filter_close(&e.filter, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "crack-extract", "[FILE]", "Turn the damage that PD found into ordered polylines.", 1,
        options,         run};
    return cli_main(&program, argc, argv);
}
