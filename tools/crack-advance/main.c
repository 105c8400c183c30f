/* crack-advance: K at the tips in, crack growth out. */
#include "formats/tables/advance_tables.h"
#include "formats/tables/crack_tables.h"
#include "formats/tables/loop_tables.h"

#include "lib/couple/scheme.h"
#include "lib/crack/tip_loads.h"
#include "tools/common/filter.h"

static const struct option options[] = {{0}};

/* Owns everything. */
struct job {
    struct filter filter;
    struct tip *tips;
    struct tip_intensities intensities;
    struct tip_loads loads;
    struct loaded_cracks now;
    struct step_record last, step;
    struct growth growth;
};

static bool read_solve(struct job *job, struct error *err)
{
    const struct filter *filter = &job->filter;
    const struct table_list *tables = &filter->tables;
    struct loaded_cracks *now = &job->now;
    struct cycle cycle;
    *now = (struct loaded_cracks){.problem = filter->problem,
                                  .cracks = &filter->cracks,
                                  .load = table_get(table_list_get(tables, "tips"), "load", 1)};
    now->tip_count = cracks_tips(&filter->cracks, &filter->problem->body, &job->tips);
    now->tips = job->tips;
    if (!tip_intensities_from_tables(tables, now, &job->intensities, err) ||
        !cycle_from_table(table_list_get(tables, "status"), &cycle, err) ||
        !step_from_table(table_list_get(tables, "advance"), &job->last, err))
        return false;

    size_t source;
    if (!choice_from_table(table_list_get(tables, "response"), "source", LOAD_SOURCE_COUNT, &source,
                           err) ||
        !scheme_check_load_for_k(filter->problem, (enum load_source)source, err))
        return false;

    job->loads = tip_loads_find(now, &job->intensities.curves);
    now->intensities = job->loads.intensities;
    now->swings = job->loads.swings;
    now->target_load = mode_of(filter->problem)->target(&filter->problem->schedule, cycle);
    return true;
}

static void tell(const struct job *job)
{
    const struct problem *problem = job->filter.problem;
    for (size_t t = 0; t < job->step.tip_count; t++) {
        const struct tip_record *record = &job->step.tips[t];
        if (record->advance > 0)
            report_note("crack %zu grew by %g at end %zu", record->crack, record->advance,
                        record->end);
    }
    advance_warn(&job->now, &job->step);

    const struct table *sites = table_list_get(&job->filter.tables, "sites");
    const double *stress = table_column(sites, "stress");
    const double *x = table_column(sites, "x"), *y = table_column(sites, "y");
    if (stress && x && y && sites->rows && !in_fatigue(&job->now))
        advance_warn_of_site(problem, vec(x[0], y[0]), stress[0]);
}

static bool emit(struct job *job, struct error *err)
{
    struct filter *filter = &job->filter;
    const struct intensity *nominal = job->intensities.nominal;
    const struct table *earlier = table_list_get(&filter->tables, "intensity");
    const bool fatigue = mode_traits(filter->problem)->is_cyclic;
    return (!nominal ||
            filter_emit(filter, intensity_table(earlier, &job->step, nominal, fatigue), err)) &&
           filter_emit(filter, growth_table(&job->growth), err) &&
           filter_emit(filter, advance_table(&job->step), err);
}

static bool run(struct invocation *call, struct error *err)
{
    /* What PD left in the stream does not go with the cracks that come of this. */
#define REPLACED                                                                                   \
    "growth,advance,intensity,tracks,windows,seeds,zones,notches,bonds,nodes,forces,opening,"      \
    "exchange,weakened,path,increments"
    struct job job = {0};
    bool ok = filter_open(&job.filter, call, err) &&
              scheme_check_growth_by_k(job.filter.problem, err) &&
              filter_read(&job.filter, REPLACED, err) && read_solve(&job, err) &&
              advance_tips(&job.now, &job.last, &job.step, &job.growth, err);
    if (ok) {
        tell(&job);
        ok = emit(&job, err);
    }

    growth_free(&job.growth);
    free(job.step.tips);
    free(job.last.tips);
    tip_loads_free(&job.loads);
    tip_intensities_free(&job.intensities);
    free(job.tips);
    return filter_close(&job.filter, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "crack-advance",
        "[FILE]",
        "Advance the cracks by their stress intensity factors, statically or in fatigue.",
        1,
        options,
        run};
    return cli_main(&program, argc, argv);
}
