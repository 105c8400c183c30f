/* pd-run: nodes or a case in, peridynamic motion and lost bonds out. */
#include "formats/csv/csv.h"
#include "formats/tables/crack_tables.h"
#include "formats/tables/facet_table.h"
#include "tools/common/team.h"
#include "tools/pd-run/job.h"

#include <string.h>

static const char *load_text, *until_text, *points_path, *whole, *plain;
static const char *columns, *frames_text;
static bool team_called;

static const struct option options[] = {
    {'l', "load", "LOAD", "the load factor (default: the stream's, else 1), or 'peak'", &load_text},
    {'n', "nodes", "POINTS.csv", "run the whole body on these points (x,y,volume)", &points_path},
    {'u', "until", "TIME", "in dynamics, stop at this time; pd-run continues its own output",
     &until_text},
    {'w', "whole", NULL, "run the whole body afresh, whatever nodes the stream has", &whole},
    {'c', "columns", "NAME,...", "write only these columns of the nodes, beside x and y", &columns},
    {0, "frames", "COUNT", "write the nodes of only so many frames, evenly spread", &frames_text},
    {0, "plain", NULL, "use the plain double-precision kernel", &plain},
    {0},
};

/* Gives the other ranks the request, the cracks and the case; or, without a job, sends them home.
 */
static void call_team(const struct pd_job *job)
{
    struct buffer message = {0};
    if (job) {
        buffer_add(&message, (const char *)&job->request, sizeof job->request);
        buffer_add(&message, job->filter.input.header.case_text.bytes,
                   job->filter.input.header.case_text.length);
    }
    if (!team_called)
        team_share(&message);
    team_called = true;
    free(message.bytes);
}

static bool serve(struct pd_job *job, struct error *err)
{
    struct buffer message = {0};
    struct input *input = &job->filter.input;
    team_share(&message);
    bool ok = true;
    if (message.length) {
        memcpy(&job->request, message.bytes, sizeof job->request);
        job->filter.problem = &input->problem;
        job->split = true;
        ok = case_parse(message.bytes + sizeof job->request,
                        &(struct case_source){.name = "the case"}, &input->problem,
                        &input->header.case_text, err);
        job->notches = polylines_copy(&input->problem.cracks);
        ok = ok && pd_job_lay_whole(job, err) && pd_job_run(job, err);
    }
    free(message.bytes);
    return ok;
}

static bool read_request(struct pd_job *job, const struct table *nodes, struct error *err)
{
    const struct schedule *schedule = &job->filter.problem->schedule;
    const struct table *loaded =
        nodes ? nodes : table_list_get(&job->filter.tables, "coefficients");
    const bool dynamic = schedule->mode == MODE_DYNAMIC;
    struct pd_request *request = &job->request;
    *request = (struct pd_request){.load = table_get(loaded, "load", 1),
                                   .frames = SIZE_MAX,
                                   .plain = plain != NULL,
                                   .peak = load_text && strcmp(load_text, "peak") == 0};
    if (dynamic) { /* a stream's load is that of a moment */
        const double moment = table_get(loaded, "until", table_get(loaded, "time", 0));
        request->load = moment > 0 ? table_get(loaded, "amplitude",
                                               request->load / schedule_load(schedule, moment))
                                   : 1;
        request->from = table_get(nodes, "time", 0);
        request->until = table_get(nodes, "until", schedule->time);
    }
    if (!cli_number("-l", request->peak ? NULL : load_text, &request->load, err) ||
        !cli_number("--until", until_text, &request->until, err) ||
        !cli_frame_count(frames_text, &request->frames, err))
        return false;
    if (!dynamic)
        return !until_text || FAIL(err, "--until needs load mode=dynamic");
    if (request->peak)
        return FAIL(err, "-l peak needs a static load mode");
    if (table_column(nodes, "ux1") && (load_text || until_text))
        return FAIL(err, "the load and the time of dynamic windows are pum-solve's; give -l to it");
    return (request->until > request->from && request->until <= schedule->time * (1 + 1e-9)) ||
           FAIL(err, "cannot run from time %g to %g when the case ends at %g", request->from,
                request->until, schedule->time);
}

/* In statics, a new load scales the given displacements, the collar's among them. So does the drive
 * that a window may have in a stream of release 1.0, which is taken out. */
static bool rescale(const struct pd_job *job, struct table *nodes, struct error *err)
{
    const struct table *windows = table_list_get(&job->filter.tables, "windows");
    const double *drive = table_column(windows, "drive"), *window = table_column(nodes, "window");
    const double given = table_get(nodes, "load", job->request.load);
    if (job->filter.problem->schedule.mode == MODE_DYNAMIC)
        return true;
    if (given == 0 && job->request.load != 0)
        return FAIL(err, "nodes at load 0 cannot be scaled to another load");

    const double factor = given == job->request.load ? 1 : job->request.load / given;
    for (size_t axis = 0; axis < 2; axis++) {
        double *u = table_column(nodes, axis ? "uy" : "ux");
        for (size_t r = 0; u && r < nodes->rows; r++) {
            const bool driven = drive && window && window[r] >= 0 &&
                                window[r] < (double)windows->rows && drive[(size_t)window[r]] > 0;
            u[r] *= factor / (driven ? drive[(size_t)window[r]] : 1);
        }
    }
    return true;
}

/* An exchange takes place once, from the PUM's load. Run again or at another load, its windows are
 * held ones. */
static bool read_plan(struct pd_job *job, bool own_output, struct error *err)
{
    const struct filter *filter = &job->filter;
    if (points_path)
        return true;
    if (!plan_from_tables(&filter->tables, &job->plan, err))
        return false;
    if (own_output || load_text)
        job->plan.coupling = COUPLING_ONE_WAY;
    if (!pd_job_follows_path(job) || !job->plan.window_count)
        return true;
    if (!seeds_check(job->plan.seeds, job->plan.window_count, err) ||
        !damage_from_tables(&filter->tables, filter->problem, &job->damage, err))
        return false;

    polylines_free(&job->notches);
    job->notches = polylines_copy(&job->damage.notches);
    job->loaded_cracks =
        exchange_loaded_cracks(filter->problem, &job->plan, &filter->cracks, &job->notches);
    return true;
}

/* In dynamics, takes up the history of friction. */
static bool resume_contact(struct pd_job *job, struct error *err)
{
    const struct problem *problem = job->filter.problem;
    if (!problem->has_contact || problem->schedule.mode != MODE_DYNAMIC)
        return true;

    for (size_t b = 0; b < job->body_count; b++)
        if (!facets_from_table(table_list_get(&job->filter.tables, "facets"), &job->bodies[b], err))
            return false;
    job->run.friction = table_last(job->energy, "contact", 0) / problem->material.thickness -
                        pd_run_contact_energy(&job->run);
    return true;
}

/* Takes up the bonds and the energies of the run that this one continues. */
static bool resume(struct pd_job *job, struct error *err)
{
    const struct table *bonds = table_list_get(&job->filter.tables, "bonds"),
                       *energy = table_list_get(&job->filter.tables, "energy");
    const double *c[7], *e[5], thickness = job->filter.problem->material.thickness;
    if (!table_require(bonds, "x0,y0,x1,y1,length,time,window", c, err) ||
        (energy && !table_require(energy, "time,kinetic,strain,fracture,work", e, err)))
        return false;
    struct segment *ends = allocate(bonds->rows, sizeof *ends);
    for (size_t r = 0; r < bonds->rows; r++) {
        ends[r] = (struct segment){{c[0][r], c[1][r]}, {c[2][r], c[3][r]}};
        TABLE_ROW(job->bonds, c[0][r], c[1][r], c[2][r], c[3][r], c[4][r], c[5][r], c[6][r]);
    }
    table_set(job->bonds, "horizon", table_get(bonds, "horizon", 0));
    table_set(job->bonds, "spacing", table_get(bonds, "spacing", 0));
    struct weakened_bonds weakened;
    const bool remembers =
        weakened_from_table(table_list_get(&job->filter.tables, "weakened"), &weakened, err);
    for (struct pd *pd = job->bodies; remembers && pd != job->bodies + job->body_count; pd++)
        if (pd->body.node_count) {
            pd_resume(pd, weakened);
            pd->state.lost_count = 0; /* the table has them */
            pd_restore(pd, ends, bonds->rows);
        }
    free(weakened.items);
    free(ends);
    if (!remembers)
        return false;

    const double *contact = table_column(energy, "contact");
    for (size_t r = 0;
         energy && table_list_newer(&job->filter.tables, "energy", "nodes") && r < energy->rows;
         r++)
        TABLE_ROW(job->energy, e[0][r], e[1][r], e[2][r], e[3][r], e[4][r],
                  contact ? contact[r] : 0);
    job->run.work = table_last(job->energy, "work", 0) / thickness;
    job->run.fracture = table_last(job->energy, "fracture", 0) / thickness;
    return resume_contact(job, err);
}

/* Elsewhere a missing displacement or velocity is zero; here --columns has dropped it. */
static bool check_state(const struct pd_job *job, const struct table *nodes, struct error *err)
{
    const char *needed = job->request.from > 0 ? "ux,uy,volume,vx,vy" : "ux,uy,volume";
    const double *found[5];
    return table_require(nodes, needed, found, err) ||
           FAIL_AT(err, "a run continues only if its --columns kept %s", needed);
}

static bool run_nodes(struct pd_job *job, struct table *nodes, struct error *err)
{
    struct filter *filter = &job->filter;
    const struct table_list *tables = &filter->tables;
    const bool own_output = !points_path && table_list_newer(tables, "bonds", "nodes");
    const bool resumed = own_output || (!points_path && table_list_get(tables, "bonds") &&
                                        table_column(nodes, "ux1") && job->request.from > 0);
    if (!points_path && (table_list_newer(tables, "cracks", "nodes") ||
                         table_list_newer(tables, "coefficients", "nodes")))
        return FAIL(err, "the stream's nodes are older than its cracks or its PUM solution; run "
                         "pum-solve and bc-extract first, or give --whole");
    if (own_output && table_column(nodes, "collar") &&
        filter->problem->schedule.mode == MODE_DYNAMIC)
        return FAIL(err, "dynamic windows need new collar values for each step; run pum-solve -l "
                         "next and bc-extract first");
    if (own_output && !check_state(job, nodes, err))
        return false;
    return cracks_from_table(table_list_get(tables, resumed ? "notches" : "cracks"),
                             filter->problem, &job->notches, err) &&
           read_plan(job, own_output, err) && rescale(job, nodes, err) &&
           pd_job_lay_nodes(job, nodes, err) && (!resumed || resume(job, err));
}

/* A continued run passes its earlier frames on; any other replaces the nodes. */
static bool pass_frames(void *context, const struct table *table, struct error *err)
{
    struct pd_job *job = context;
    if (whole || points_path || table_get(table, "time", 0) == 0)
        return true;

    if (strcmp(table->name, "nodes") == 0) {
        const bool measured =
            table_column(table, "damage") || table_get(table, "amplitude", 0) != 0;
        return !measured || table_column(table, "collar") || pd_job_write_nodes(job, table, err);
    }
    const bool own_probes = strcmp(table->name, "probes") == 0 && !table_column(table, "sxx") &&
                            !table_list_get(&job->filter.tables, "seeds");
    return !own_probes || stream_write_table(&job->filter.output, table, err);
}

static bool lead(struct pd_job *job, struct invocation *call, struct error *err)
{
    struct filter *filter = &job->filter;
    filter->watch = pass_frames;
    filter->context = job;
    if (!filter_open(filter, call, err) ||
        !filter_read(filter,
                     "nodes,probes,gauges,windows,forces,opening,zones,exchange,increments,facets,"
                     "energy,bonds," DAMAGE_TABLES "," SURROUND_TABLES,
                     err) ||
        !problem_check_horizon(filter->problem, err))
        return false;
    struct table *points = points_path ? csv_read_file(points_path, "x,y,volume", err) : NULL;
    if (points_path && !points)
        return false;
    if (points)
        table_list_put(&filter->tables, points);
    struct table *nodes = whole && !points ? NULL : table_list_get(&filter->tables, "nodes");
    if (!read_request(job, nodes, err) ||
        !pd_job_check_columns(job, table_column(nodes, "collar") != NULL, err))
        return false;
    job->split = team_size() > 1 && !nodes && filter->problem->schedule.mode == MODE_DYNAMIC &&
                 polylines_equal(&filter->cracks, &filter->problem->cracks);
    call_team(job->split ? job : NULL);
    if (team_size() > 1 && !job->split)
        report_warning("only a dynamic run of a whole lattice from its case is split over ranks; "
                       "the first one does this alone");
    if (!nodes)
        job->notches = polylines_copy(&filter->cracks);
    const bool ok = nodes ? run_nodes(job, nodes, err) : pd_job_lay_whole(job, err);
    table_list_drop(&filter->tables, "nodes");
    return ok && pd_job_run(job, err);
}

static bool run(struct invocation *call, struct error *err)
{
    struct pd_job job = {.columns = columns,
                         .bonds = bonds_table(),
                         .energy = table_new("energy", "time,kinetic,strain,fracture,work", 0)};
    const bool ok = team_rank() == 0 ? lead(&job, call, err) : serve(&job, err);
    pd_job_free(&job);
    return filter_close(&job.filter, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "pd-run", "[FILE]", "Run peridynamics on the given nodes, or on the whole body.",
        1,        options,  run};
    team_start();
    const int status = cli_main(&program, argc, argv);
    team_end(status != STATUS_DONE);
    return status;
}
