/* From a case or a table of nodes to connected PD bodies. */
#include "tools/pd-run/job.h"

#include "lib/pd/kernel/kernel.h"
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
    job->grown = polylines_segments(&job->filter.cracks);
    const struct pd *last = NULL;
    size_t nodes = 0;
    bool ok = true;
    for (size_t b = 0; ok && b < job->body_count; b++) {
        struct pd *pd = &job->bodies[b];
        if (!pd->body.node_count && job->windowed)
            continue;
        pd->scratch.plain |= job->orders.plain;
        if (job->plan.coupling != COUPLING_ONE_WAY) {
            job->window_notches[b] = seeds_notches(job->plan.seeds, b, &job->notches);
            pd->body.notches = &job->window_notches[b];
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
    scene_build(&job->scene, job->filter.problem, &job->notches, vec(0, 0), 1);
    if (job->filter.problem->has_contact)
        table_add_column(job->energy, "contact");
    job->body_count = body_count;
    job->bodies = allocate(body_count, sizeof *job->bodies);
    job->window_notches = allocate(body_count, sizeof *job->window_notches);
}

/* The rows that a rank borrows from each neighbour: enough for their bonds, gains and loads to be
 * the owner's own as far as its rows can feel them. Contact fits its normals to lost bonds further
 * off. */
static size_t halo_rows(const struct problem *problem)
{
    const size_t horizons = problem->has_contact ? 4 : problem_is_state_based(problem) ? 3 : 2;
    return horizons * (size_t)ceil(problem->pd.ratio) + 2;
}

static void exchange_halo(struct pd *pd)
{
    const size_t halo = halo_rows(pd->body.scene->problem), count = halo * pd->body.stride;
    for (size_t axis = 0; axis < 2; axis++) {
        double *first = pd->state.u[axis] + pd->body.own[0] * pd->body.stride,
               *end = pd->state.u[axis] + pd->body.own[1] * pd->body.stride;
        team_shift(first, end, count, -1);
        team_shift(end - count, pd->body.own[0] > pd->body.pad ? first - count : first, count, 1);
    }
    pd_rescale(pd, pd->body.pad, pd->body.own[0]);
    pd_rescale(pd, pd->body.own[1], pd->body.pad + pd->body.rows);
}

bool pd_job_lay_whole(struct pd_job *job, struct error *err)
{
    const struct problem *problem = job->filter.problem;
    const size_t ranks = job->split ? team_size() : 1, rank = team_rank(),
                 halo = halo_rows(problem);
    struct lattice whole;
    if (!lattice_over(problem, ranks, &whole, err))
        return false;
    if (ranks > 1 && whole.rows / ranks < halo)
        return FAIL(err, "%zu rows of nodes are too few for %zu ranks; use at most %zu", whole.rows,
                    ranks, most(whole.rows / halo, 1));
    const size_t first = whole.rows * rank / ranks, end = whole.rows * (rank + 1) / ranks;
    const size_t below = rank > 0 ? halo : 0, above = rank + 1 < ranks ? halo : 0;
    begin(job, 1);
    APPEND(job->plan.windows, job->plan.window_count, (struct window){whole, ENDING_SETTLED});
    struct pd *pd = job->bodies;
    pd_lay_rows(pd, &job->scene, &whole, first - below, end + above);
    pd->body.own[0] += below;
    pd->body.own[1] -= above;
    pd->exchange = ranks > 1 ? exchange_halo : NULL;
    pd->body.split = ranks > 1;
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
    warn_of_coverage(job, nodes);
    return connect_all(job, err);
}

void pd_job_free(struct pd_job *job)
{
    for (size_t b = 0; b < job->body_count; b++) {
        pd_free(&job->bodies[b]);
        polylines_free(&job->window_notches[b]);
    }
    free(job->bodies);
    free(job->window_notches);
    feedback_free(&job->feedback);
    polylines_free(&job->notches);
    segments_free(&job->grown);
    scene_free(&job->scene);
    plan_free(&job->plan);
    table_free(job->frame);
    table_free(job->bonds);
    table_free(job->energy);
}
