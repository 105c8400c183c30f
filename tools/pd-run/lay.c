/* From a case or a table of nodes to connected PD bodies. */
#include "tools/pd-run/job.h"

#include "lib/pd/body/region.h"
#include "lib/pd/solve/halo.h"
#include "tools/common/team.h"

/* In horizons: the least thickness of a body and the least length of a crack that PD resolves. */
static const double THIN_BODY = 4, SHORT_CRACK = 2;

/* Against Irwin's length a flaw may be too small to matter, and so to resolve. */
static const double HARMLESS_FLAW = 0.02;

static void warn_of_geometry(const struct problem *problem, double horizon)
{
    const double thickness = 2 * problem->body.area / problem->body.perimeter;
    const double harmless = HARMLESS_FLAW * problem_process_length(problem);
    if (thickness < THIN_BODY * horizon / 2)
        report_warning("horizon=%g is too coarse for a body this thin; use at most %.3g", horizon,
                       2 * thickness / THIN_BODY);
    for (size_t c = 0; c < problem->cracks.count; c++) {
        const double length = polyline_length(&problem->cracks.items[c]);
        if (length < SHORT_CRACK * horizon && length > harmless)
            report_warning("horizon=%g is too coarse for crack %zu, which is %.3g long; it will "
                           "seem tougher than it is",
                           horizon, c, length);
    }
    for (size_t r = 1; r < problem->body.rings.count; r++) {
        const double width = sqrt(-polyline_area(&problem->body.rings.items[r]));
        if (width < horizon && width > harmless)
            report_warning("horizon=%g is too coarse for hole %zu", horizon, r - 1);
    }
}

static void warn_of_strength(const struct problem *problem, const struct law *law)
{
    const double wanted = problem->material.strength;
    const double strength = law->cohesive
                                ? law->strength
                                : wanted * sqrt(problem_strength_horizon(problem) / law->horizon);
    if (wanted > 0 && fabs(strength / wanted - 1) > (law->cohesive ? 0.02 : 0.1))
        report_warning("horizon=%g gives PD a strength of %.3g, not strength=%g; %s", law->horizon,
                       strength, wanted,
                       law->cohesive ? "new cracks will start early" : "omit the horizon");
}

/* A horizon that has grown with a long crack has nothing else to resolve. */
static void warn_of_resolution(const struct pd_job *job, const struct law *law)
{
    const struct problem *problem = job->filter.problem;
    const bool grown =
        job->plan.coupling != COUPLING_ONE_WAY && law->horizon > 1.001 * problem_horizon(problem);
    if (!grown) {
        warn_of_geometry(problem, law->horizon);
        warn_of_strength(problem, law);
    }
    if (law->horizon < 2.5 * law->spacing)
        report_warning("with a horizon of only %.3g spacings, the lattice steers cracks strongly",
                       law->horizon / law->spacing);
    if (problem->pd.beta == 0 && law->chi == 0 &&
        fabs(material_lame(&problem->material) / material_shear(&problem->material) - 1) > 0.1)
        report_warning(
            "model=bond cannot have nu=%g, so cracks will start at a wrong load; omit model=",
            problem->material.poisson);
}

static bool connect_all(struct pd_job *job, struct error *err)
{
    job->grown = polylines_segments(pd_job_follows_path(job) ? &job->notches : &job->filter.cracks);
    const struct pd *last = NULL;
    size_t nodes = 0;
    bool ok = true;
    for (size_t b = 0; ok && b < job->body_count; b++) {
        struct pd *pd = &job->bodies[b];
        if (!pd->body.node_count && job->windowed)
            continue;
        pd->scratch.plain |= job->request.plain;
        if (pd_job_follows_path(job)) {
            job->regions[b] = window_region(job->filter.problem, &job->plan.windows[b].lattice);
            pd->body.region = job->plan.is_whole ? NULL : &job->regions[b];
            pd->body.notches = &job->notches;
            pd->body.in_loop = true;
        }
        ok = pd_connect(pd, &job->grown, err);
        nodes += pd->body.node_count;
        last = pd;
    }
    if (ok && last && team_rank() == 0) {
        const struct law *law = &last->body.law;
        report_note("horizon %g, spacing %g, %zu nodes%s, %s model, %s kernel", law->horizon,
                    law->spacing, nodes, job->split ? " on the first rank" : "",
                    law->chi != 0 ? "state" : "bond",
                    last->scratch.plain ? "plain" : isa_names[isa_current()]);
        if (law->cohesive)
            report_note("cohesive law, s0=%.6g w0=%.6g", 1 / (law->gauge * law->horizon),
                        law->opening / law->gauge);
        else
            report_note("the paper's law, C=%.10g beta=%.10g", law->c, law->beta);
        warn_of_resolution(job, &last->body.law);
    }
    return ok;
}

static void begin(struct pd_job *job, size_t body_count)
{
    scene_build(&job->scene, job->filter.problem,
                pd_job_follows_path(job) ? &job->loaded_cracks : &job->notches, vec(0, 0), 1);
    if (!pd_job_follows_path(job))
        scene_lay_pins(&job->scene, job->request.load);
    if (job->filter.problem->has_contact)
        table_add_column(job->energy, "contact");
    job->body_count = body_count;
    job->bodies = allocate(body_count, sizeof *job->bodies);
    job->run = (struct pd_run){.problem = job->filter.problem,
                               .body_count = body_count,
                               .bodies = job->bodies,
                               .load = job->request.load,
                               .windowed = job->windowed};
    job->regions = allocate(body_count, sizeof *job->regions);
}

static void sum_over_team(double *values, size_t count)
{
    team_reduce(values, count, TEAM_SUM);
}

static void least_over_team(double *values, size_t count)
{
    team_reduce(values, count, TEAM_LEAST);
}

bool pd_job_lay_whole(struct pd_job *job, struct error *err)
{
    const struct problem *problem = job->filter.problem;
    struct lattice whole;
    struct row_share share;

    job->team = (struct pd_team){team_rank(), job->split ? team_size() : 1, team_shift,
                                 sum_over_team, least_over_team};
    if (!lattice_over(problem, job->team.size, &whole, err) ||
        !pd_share_rows(problem, &whole, &job->team, &share, err))
        return false;

    begin(job, 1);
    APPEND(job->plan.windows, job->plan.window_count, (struct window){whole, ENDING_SETTLED});
    pd_lay_rows(job->bodies, &job->scene, &whole, share.first - share.below,
                share.end + share.above);
    pd_join_team(job->bodies, &job->team, share);
    return connect_all(job, err);
}

/* Nodes that do not sit on their window's lattice, or have no window, are a cloud. */
static bool lay_window(struct pd_job *job, size_t w, const struct node_columns *nodes,
                       struct error *err)
{
    const struct problem *problem = job->filter.problem;
    struct pd *pd = &job->bodies[w];
    if (w < job->plan.window_count) {
        const struct lattice *lattice = &job->plan.windows[w].lattice;
        const struct table *windows = table_list_get(&job->filter.tables, "windows");
        const double horizon = problem_horizon(problem), ratio = problem->pd.ratio;
        const bool as_planned = fabs(table_get(windows, "horizon", horizon) / horizon - 1) < 1e-4 &&
                                fabs(table_get(windows, "ratio", ratio) / ratio - 1) < 1e-4;
        if (!as_planned && (table_get(windows, "ratio", 0) > 0 || problem->pd.horizon > 0))
            return FAIL(err, "the nodes were laid for another horizon or ratio; give those "
                             "settings to the first tool of the pipe");
        if (!lattice_admit((double)lattice->columns, (double)lattice->rows, problem, err))
            return false;
        if (pd_lay_lattice(pd, &job->scene, lattice, nodes))
            return true;
        pd_free(pd);
    }
    if (pd_job_follows_path(job))
        return FAIL(err,
                    "the nodes of window %zu are not on its lattice, which following the path "
                    "needs; give pd-run a load of your own with -l",
                    w);

    for (size_t n = 0; n < nodes->count; n++)
        if (!body_touches(&problem->body, vec(nodes->x[n], nodes->y[n])))
            return FAIL(err, "the node at (%g, %g) lies outside the body", nodes->x[n],
                        nodes->y[n]);
    pd_lay_cloud(pd, &job->scene, nodes);
    return true;
}

static void warn_of_coverage(const struct pd_job *job, const struct table *nodes)
{
    const double *volume = table_column(nodes, "volume"), *collar = table_column(nodes, "collar");
    double area = 0, held = 0;
    for (size_t r = 0; r < nodes->rows; r++) {
        area += volume[r];
        held += collar ? fabs(collar[r]) : 0;
    }
    if (nodes->rows && held == 0 && fabs(area / job->filter.problem->body.area - 1) > 0.05)
        report_warning("the nodes have no collar, but their volumes sum to %.3g of the body's "
                       "area; a volume here is an area, without the thickness",
                       area / job->filter.problem->body.area);
}

bool pd_job_lay_nodes(struct pd_job *job, struct table *nodes, struct error *err)
{
    const double *window = table_column(nodes, "window");
    job->windowed = table_column(nodes, "collar") != NULL;
    begin(job, most(job->plan.window_count, 1));
    for (size_t first = 0, end = 0; first < nodes->rows; first = end) {
        struct node_columns columns;
        size_t w;
        while (end < nodes->rows && (!window || window[end] == window[first]))
            end++;
        if (!table_index(nodes, window ? window[first] : 0, job->body_count, &w, err) ||
            !nodes_from_table(nodes, first, end, &columns, err))
            return false;
        if (job->bodies[w].body.node_count)
            return FAIL(err, "table 'nodes': the rows of window %zu must stand together", w);
        if (!lay_window(job, w, &columns, err))
            return false;
    }
    if (!pd_job_follows_path(job))
        warn_of_coverage(job, nodes);
    return connect_all(job, err);
}

void pd_job_free(struct pd_job *job)
{
    for (size_t b = 0; b < job->body_count; b++) {
        pd_free(&job->bodies[b]);
    }
    free(job->bodies);
    free(job->regions);
    free(job->feedback.forces.items);
    exchange_free(&job->exchange);
    surroundings_free(&job->outside);
    damage_free(&job->damage);
    polylines_free(&job->loaded_cracks);
    polylines_free(&job->notches);
    segments_free(&job->grown);
    scene_free(&job->scene);
    plan_free(&job->plan);
    table_free(job->frame);
    table_free(job->bonds);
    table_free(job->energy);
}
