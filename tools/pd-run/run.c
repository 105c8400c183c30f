/* Running the bodies, and writing frames. */
#include "tools/pd-run/job.h"

#include "formats/tables/crack_tables.h"
#include "formats/tables/facet_table.h"
#include "tools/common/team.h"

static void stamp(const struct pd_job *job, struct table *table, double load, double time)
{
    table_set(table, "load", load);
    if (job->filter.problem->schedule.mode == MODE_DYNAMIC) {
        table_set(table, "time", time);
        table_set(table, "amplitude", job->request.load);
    }
}

static bool emit(struct pd_job *job, struct table *table, double load, double time,
                 struct error *err)
{
    stamp(job, table, load, time);
    if (team_rank() == 0)
        return filter_emit(&job->filter, table, err);
    table_free(table);
    return true;
}

/* A probe outside the windows keeps the PUM's value. */
static struct table *read_probes(const struct pd_job *job)
{
    const struct polyline *probes = &job->filter.problem->probes;
    const struct table *given = table_list_get(&job->filter.tables, "probes");
    const double *ux = table_column(given, "ux"), *uy = table_column(given, "uy");
    struct table *table = table_new("probes", "x,y,ux,uy", 0);
    for (size_t k = 0; k < probes->count; k++) {
        double found[3] = {0, 0, 0};
        for (size_t b = 0; b < job->body_count && found[2] == 0; b++) {
            struct vec value;
            if (job->bodies[b].body.node_count &&
                pd_owns(&job->bodies[b].body, probes->points[k]) &&
                pd_probe(&job->bodies[b], probes->points[k], &value)) {
                found[0] = value.x;
                found[1] = value.y;
                found[2] = 1;
            }
        }
        if (job->split)
            team_reduce(found, 3, TEAM_SUM);
        if (found[2] > 0)
            TABLE_ROW(table, probes->points[k].x, probes->points[k].y, found[0], found[1]);
        else if (job->windowed && ux && uy && given->rows == probes->count)
            TABLE_ROW(table, probes->points[k].x, probes->points[k].y, ux[k], uy[k]);
        else if (team_rank() == 0)
            report_warning("probe %zu has no node beside it, and is left out", k);
    }
    return table;
}

static struct table *read_gauges(const struct pd_job *job)
{
    const struct problem *problem = job->filter.problem;
    struct table *table = table_new("gauges", "gauge,reading", 0);
    for (size_t g = 0; g < problem->gauge_count; g++) {
        double reading;
        if (pd_gauge(&job->bodies[0], &problem->gauges[g], &reading))
            TABLE_ROW(table, (double)g, reading);
        else
            report_warning("gauge %zu has no node beside it, and is left out", g);
    }
    return table;
}

static bool emit_nodes(struct pd_job *job, double load, double time, struct error *err)
{
    if (job->split)
        team_gather(job->frame);
    stamp(job, job->frame, load, time);
    return team_rank() > 0 || pd_job_write_nodes(job, job->frame, err);
}

static bool emit_frame(struct pd_job *job, double load, double time, bool with_nodes,
                       struct error *err)
{
    const double thickness = job->filter.problem->material.thickness;
    const double strain = pd_job_measure(job);
    struct pd_energies sums;

    for (size_t b = 0; b < job->body_count; b++)
        if (job->bodies[b].body.node_count)
            job->run.fracture += bonds_take(job->bonds, &job->bodies[b], b);
    if (!pd_run_balance(&job->run, strain, time, &sums, err))
        return false;
    if (job->split)
        team_gather(job->bonds);
    TABLE_ROW(job->energy, time, thickness * sums.kinetic, thickness * sums.strain,
              thickness * sums.fracture, thickness * sums.work,
              thickness * sums.contact); /* a column only where the case has contact */
    if (with_nodes && !emit_nodes(job, load, time, err))
        return false;
    const bool gauged = job->filter.problem->gauge_count && !job->windowed && !job->split;
    return emit(job, read_probes(job), load, time, err) &&
           (!gauged || emit(job, read_gauges(job), load, time, err));
}

static bool run_dynamic(struct pd_job *job, struct error *err)
{
    const struct schedule *schedule = &job->filter.problem->schedule;
    const double until = job->request.until;
    double dt, from = job->request.from, to;

    if (!pd_run_choose_step(&job->run, &dt, err))
        return false;
    if (team_rank() == 0 && isfinite(dt))
        report_note("time step at most %.6g", dt);
    if (from == 0)
        pd_run_start(&job->run, !job->plan.window_count);

    bool *at_collar = allocate(job->body_count, sizeof *at_collar), ok = true;
    size_t frame = 0;
    while (ok && pd_run_next_frame(&job->run, from, until, &to, &frame)) {
        ok = pd_run_advance(&job->run, from, to, dt, at_collar, err);
        for (size_t b = 0; ok && b < job->body_count; b++)
            if (at_collar[b])
                pd_job_end_body(job, b, ENDING_COLLAR);

        const bool kept = pd_run_is_over(&job->run, to, until) || pd_job_keeps_frame(job, frame);
        ok = ok && emit_frame(job, job->request.load * schedule_load(schedule, to), to, kept, err);
        from = to;
    }
    free(at_collar);
    return ok;
}

static bool run_static(struct pd_job *job, struct error *err)
{
    if (!pd_job_relax(job, err))
        return false;
    const bool exchanged = pd_job_follows_path(job) && job->plan.window_count;
    return emit_frame(job, exchanged ? job->exchange.feedback.load : job->request.load, 0, true,
                      err);
}

/* Takes over a table of which each rank has some rows. */
static bool emit_gathered(struct pd_job *job, struct table *table, struct error *err)
{
    if (job->split)
        team_gather(table);
    if (team_rank() == 0)
        return filter_emit(&job->filter, table, err);
    table_free(table);
    return true;
}

static bool emit_path(struct pd_job *job, struct error *err)
{
    struct filter *filter = &job->filter;
    const struct exchange *exchange = &job->exchange;

    if (!job->plan.window_count && tables_have_path(&filter->tables))
        return filter_pass_on(filter, DAMAGE_TABLES ",forces,opening", err);
    if (!job->plan.window_count)
        return filter_emit(filter, cracks_table("notches", &job->notches), err) &&
               filter_emit(filter, forces_table(&job->feedback, 1), err) &&
               filter_emit(filter, opening_table(&job->feedback), err);

    return filter_emit(filter, cracks_table("notches", &job->notches), err) &&
           filter_emit(filter, weakened_table(job->damage.bonds), err) &&
           filter_emit(filter, path_table(&job->damage), err) &&
           filter_emit(
               filter,
               increments_table(exchange->rows, table_list_get(&filter->tables, "response")),
               err) &&
           filter_emit(filter,
                       forces_table(&exchange->feedback, filter->problem->material.thickness),
                       err) &&
           filter_emit(filter, opening_table(&exchange->feedback), err);
}

static bool emit_weakened(struct pd_job *job, struct error *err)
{
    struct weakened_bonds bonds = {0};
    if (!problem_is_cohesive(job->filter.problem))
        return true;

    for (const struct pd *pd = job->bodies; pd != job->bodies + job->body_count; pd++)
        pd_list_weakened(&pd->body, &pd->state, &bonds);
    struct table *table = weakened_table(bonds);
    free(bonds.items);
    return emit_gathered(job, table, err);
}

/* What the run leaves for the next tool, and for a run that continues it. */
static bool emit_remains(struct pd_job *job, struct error *err)
{
    struct filter *filter = &job->filter;
    const bool gives_forces = job->windowed && !mode_traits(filter->problem)->has_inertia;

    if (pd_job_follows_path(job))
        return emit_path(job, err) &&
               filter_emit(filter, seeds_table("zones", job->plan.seeds), err) &&
               filter_emit(filter, exchange_table(job->exchange.progress), err);
    return filter_emit(filter, cracks_table("notches", &job->notches), err) &&
           (!gives_forces ||
            filter_emit(filter, forces_table(&job->feedback, filter->problem->material.thickness),
                        err));
}

static void warn_of_overlap(const struct pd_job *job)
{
    struct vec where;
    if (job->windowed || job->cut_short || !pd_faces_overlap(job->bodies, &where))
        return;
    report_warning("crack faces pass through each other near (%g, %g), %s", where.x, where.y,
                   job->filter.problem->has_contact
                       ? "as contact misses corners and slivers narrower than a horizon"
                       : "as the model has no contact; add the line 'contact friction=0', with "
                         "the faces' coefficient");
}

static void warn_of_crushing(const struct pd_job *job)
{
    bool crushed = false;
    for (size_t b = 0; b < job->body_count; b++)
        crushed |= job->bodies[b].contact && pd_is_crushed(&job->bodies[b]);
    if (crushed)
        report_warning("the compression is near the strength that PD has at this horizon, so "
                       "cracks may run early; lower pd horizon, or use growth by=k");
}

static bool emit_facets(struct pd_job *job, struct error *err)
{
    if (!job->filter.problem->has_contact)
        return true;
    struct table *facets = facets_table();
    for (size_t b = 0; b < job->body_count; b++)
        if (job->bodies[b].contact)
            facets_to_table(facets, &job->bodies[b], b);
    return emit_gathered(job, facets, err);
}

bool pd_job_run(struct pd_job *job, struct error *err)
{
    struct filter *filter = &job->filter;
    const bool dynamic = filter->problem->schedule.mode == MODE_DYNAMIC;
    if (!(dynamic ? run_dynamic(job, err) : run_static(job, err)))
        return false;

    warn_of_overlap(job);
    warn_of_crushing(job);
    if (!emit_facets(job, err) || (!pd_job_follows_path(job) && !emit_weakened(job, err)))
        return false;
    return team_rank() > 0 ||
           (filter_emit(filter, windows_table(&job->plan, filter->problem, true), err) &&
            emit_remains(job, err) && stream_write_table(&filter->output, job->energy, err) &&
            stream_write_table(&filter->output, job->bonds, err));
}
