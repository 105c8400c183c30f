/* pum-solve: a case and its cracks in, the elastic solution out. */
#include "formats/crack_tables.h"
#include "formats/number.h"
#include "formats/pd_tables.h"
#include "formats/pum_tables.h"
#include "lib/pum/statics.h"
#include "tools/common/filter.h"

#include <string.h>

/* In follow mode, the load on a site rises by this factor each time that PD leaves it whole. */
static const double SITE_RAISE = 1.05;

static const char *load_text, *replay;

static const struct option options[] = {
    {'l', "load", "LOAD", "a load factor (default 1), 'critical', or 'next' in the loop",
     &load_text},
    {0, "replay", NULL, "in dynamics, let the cracks follow the stream's tracks", &replay},
    {0},
};

static bool load_is(const char *word)
{
    return load_text && strcmp(load_text, word) == 0;
}

static bool emit_frame(struct filter *filter, const struct solution *solution,
                       const struct results *results, struct error *err)
{
    return filter_emit(filter, field_table(solution), err) &&
           filter_emit(filter, tips_table(solution, results), err) &&
           filter_emit(filter, probes_table(solution), err) &&
           filter_emit(filter, reactions_table(solution, results), err);
}

static bool emit_state(struct filter *filter, const struct solution *solution,
                       const struct results *results, const struct energy *energy,
                       struct error *err)
{
    const struct space *space = &solution->space;
    results_warn(solution, results);
    report_note("load %g: degree %zu, %zu pieces of patches, %zu unknowns", solution->load,
                space->degree, space->piece_count, results->unknowns);
    return filter_emit(filter, cracks_table("solved-cracks", &space->cracks), err) &&
           filter_emit(filter, patches_table("patches", space), err) &&
           filter_emit(filter, coefficients_table("coefficients", solution), err) &&
           filter_emit(filter, sites_table(solution), err) &&
           filter_emit(filter, response_table(solution, results, energy), err);
}

/* `load` comes in as the number given; for `next`, as the last one, which stays if nothing can
 * grow. */
static bool choose_load(const struct statics *statics, struct cycle cycle, double *load,
                        struct error *err)
{
    const struct solution *solution = &statics->solution;
    const struct problem *problem = solution->space.scene.problem;
    if (!load_is("next") && !load_is("critical"))
        return true;
    if (!(problem->material.toughness > 0))
        return FAIL(err, "-l %s needs Gc= or KIc= in the material", load_text);
    if (load_is("next") && problem->schedule.mode == MODE_STATIC) {
        *load = lower((double)cycle.step / (double)problem->schedule.steps, 1);
        return true;
    }
    double critical = statics_critical_load(statics);
    const struct sites sites = sites_find(solution);
    if (sites.count && (load_is("next") || isinf(critical)))
        critical = lower(critical, problem->material.strength / sites.items[0].stress *
                                       pow(SITE_RAISE, (double)cycle.stalls));
    free(sites.items);
    *load = isinf(critical) ? *load : critical;
    return isfinite(critical) || load_is("next") ||
           FAIL(err, "no load is critical: the body has no crack tip that these loads open, and no "
                     "strength=");
}

static bool solve_static(struct filter *filter, struct cycle cycle, double load, struct error *err)
{
    struct statics statics = {0};
    if (load_is("next"))
        load = table_last(shelf_get(&filter->shelf, "response"), "load", 1);
    bool ok = space_build(&statics.solution.space, filter->problem, &filter->cracks, err) &&
              statics_solve(&statics, err) && choose_load(&statics, cycle, &load, err);
    if (ok)
        statics_set_load(&statics, load);
    ok = ok && emit_frame(filter, &statics.solution, &statics.results, err) &&
         emit_state(filter, &statics.solution, &statics.results, NULL, err);
    statics_free(&statics);
    return ok;
}

/* Moves the run into the space of the cracks as the stream's tracks have them at its time. */
static bool follow_tracks(struct filter *filter, struct dynamics **run, double amplitude,
                          struct error *err)
{
    const struct problem *problem = filter->problem;
    const struct solution *now = *run ? &(*run)->solution : NULL;
    struct growth all, then = {0};
    struct polylines cracks = {0};
    bool ok = growth_from_tables(&filter->shelf, &all, err) &&
              cracks_from_table(shelf_get(&filter->shelf, "notches"), problem, &cracks, err);
    if (ok)
        then = growth_at(&all, now ? now->time : 0, cracks.count);
    ok = ok && growth_join(&cracks, &then, &problem->body, problem_horizon(problem), err);
    if (ok && !(now && polylines_equal(&cracks, &now->space.cracks))) {
        struct dynamics *old = *run;
        *run = allocate(1, sizeof **run);
        ok = dynamics_start(*run, problem, &cracks, amplitude, now,
                            old ? old->energy : (struct energy){0}, err);
        if (old)
            dynamics_free(old);
        free(old);
    }
    growth_free(&all);
    growth_free(&then);
    polylines_free(&cracks);
    return ok;
}

static bool start_run(struct filter *filter, struct dynamics **run, double amplitude, bool resume,
                      struct error *err)
{
    struct solution before = {0};
    if (replay)
        return follow_tracks(filter, run, amplitude, err);
    *run = allocate(1, sizeof **run);
    const bool ok =
        (!resume ||
         solution_from_tables(&filter->shelf, "coefficients", filter->problem, &before, err)) &&
        (!resume || (before.velocity && before.acceleration) ||
         FAIL(err, "the stream's solution is static, so dynamics cannot continue it")) &&
        dynamics_start(*run, filter->problem, &filter->cracks, amplitude, resume ? &before : NULL,
                       energy_from_table(resume ? shelf_get(&filter->shelf, "response") : NULL),
                       err);
    solution_free(&before);
    return ok;
}

static bool solve_dynamic(struct filter *filter, struct cycle cycle, double amplitude,
                          struct error *err)
{
    const struct schedule *schedule = &filter->problem->schedule;
    const size_t first = load_is("next") ? cycle.step : 1,
                 last = load_is("next") ? cycle.step : schedule->steps;
    struct table *energies = table_new("energy", "time,kinetic,strain,fracture,work", 0);
    struct dynamics *run = NULL;
    bool ok = (!load_is("critical") ||
               FAIL(err, "-l critical needs a static load mode; add -s load.mode=static")) &&
              start_run(filter, &run, amplitude, first > 1, err);
    if (ok)
        report_note("time step %.3g", run->stable_step);
    for (size_t step = first; ok && step <= last; step++) {
        ok = (step < last ||
              filter_emit(filter, coefficients_table("start", &run->solution), err)) &&
             dynamics_advance(run, schedule_time(schedule, step), err) &&
             (!replay || follow_tracks(filter, &run, amplitude, err));
        if (!ok)
            break;
        struct results results = results_compute(&run->system, &run->solution);
        TABLE_ROW(energies, run->solution.time, run->energy.kinetic, run->energy.strain,
                  run->energy.released, run->energy.work);
        ok = emit_frame(filter, &run->solution, &results, err) &&
             (step < last || emit_state(filter, &run->solution, &results, &run->energy, err));
        results_free(&results);
    }
    ok = ok && stream_write_table(&filter->output, energies, err);
    table_free(energies);
    if (run)
        dynamics_free(run);
    free(run);
    return ok;
}

static bool run(struct invocation *call, struct error *err)
{
#define REPLACED                                                                                   \
    "field,tips,probes,reactions,solved-cracks,patches,coefficients,start,sites,response"
    struct filter filter = {0};
    struct cycle cycle;
    double load = 1;
    memory_expect_churn();
    bool ok =
        (!load_text || load_is("critical") || load_is("next") || number_parse(load_text, &load) ||
         FAIL(err, "-l needs a number, 'critical' or 'next', not '%s'", load_text)) &&
        filter_open(&filter, call, err);
    const bool dynamic = ok && filter.problem->schedule.mode == MODE_DYNAMIC;
    ok = ok && (dynamic || !replay || FAIL(err, "--replay needs load mode=dynamic")) &&
         filter_read(&filter, dynamic ? REPLACED ",energy" : REPLACED, err) &&
         cycle_from_table(shelf_get(&filter.shelf, "status"), &cycle, err) &&
         (dynamic ? solve_dynamic(&filter, cycle, load, err)
                  : solve_static(&filter, cycle, load, err));
    return filter_close(&filter, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "pum-solve",
        "[FILE]",
        "Solve a cracked body as linear elastic, by the partition of unity method.",
        1,
        options,
        run};
    return cli_main(&program, argc, argv);
}
