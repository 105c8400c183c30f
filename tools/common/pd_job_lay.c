/* From a case or a table of nodes to connected PD bodies. */
#include "tools/common/pd_job.h"

#include "lib/pd/kernel.h"
#include "tools/common/team.h"

/* In horizons: the least thickness of a body and the least length of a crack that PD resolves. */
static const double THIN_BODY = 4, SHORT_CRACK = 2;

static void warn_of_resolution(const struct pd_job *job, const struct law *law)
{
    const struct problem *problem = job->filter.problem;
    const double thickness = 2 * problem->body.area / problem->body.perimeter,
                 implied = law->cohesive ? 0 : problem_strength_horizon(problem);
    if (thickness < THIN_BODY * law->horizon / 2)
        report_warning("horizon=%g is too coarse for a body this thin; use at most %.3g",
                       law->horizon, 2 * thickness / THIN_BODY);
    for (size_t c = 0; c < problem->cracks.count; c++)
        if (polyline_length(&problem->cracks.items[c]) < SHORT_CRACK * law->horizon)
            report_warning("horizon=%g is too coarse for crack %zu, which is %.3g long; it will "
                           "seem tougher than it is",
                           law->horizon, c, polyline_length(&problem->cracks.items[c]));
    for (size_t r = 1; r < problem->body.rings.count; r++)
        if (sqrt(-polyline_area(&problem->body.rings.items[r])) < law->horizon)
            report_warning("horizon=%g is too coarse for hole %zu", law->horizon, r - 1);
    if (law->horizon < 2.5 * law->spacing)
        report_warning("with a horizon of only %.3g spacings, the lattice steers cracks strongly",
                       law->horizon / law->spacing);
    if (implied > 0 && fabs(sqrt(implied / law->horizon) - 1) > 0.1)
        report_warning("horizon=%g gives PD a strength of %.3g, not strength=%g; omit the horizon",
                       law->horizon, problem->material.strength * sqrt(implied / law->horizon),
                       problem->material.strength);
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
        if (!pd->node_count && job->windowed)
            continue;
        pd->plain |= job->orders.plain;
        ok = pd_connect(pd, &job->grown, err);
        nodes += pd->node_count;
        last = pd;
    }
    if (ok && last && team_rank() == 0) {
        report_note("horizon %g, spacing %g, %zu nodes%s, %s model, C=%.10g beta=%.10g, %s kernel",
                    last->law.horizon, last->law.spacing, nodes,
                    job->split ? " on the first rank" : "", last->law.chi != 0 ? "state" : "bond",
                    last->law.c, last->law.beta, last->plain ? "plain" : isa_names[isa_current()]);
        warn_of_resolution(job, &last->law);
    }
    return ok;
}

static void begin(struct pd_job *job, size_t body_count)
{
    scene_build(&job->scene, job->filter.problem, &job->notches, vec(0, 0), 1);
    job->body_count = body_count;
    job->bodies = allocate(body_count, sizeof *job->bodies);
}

/* The rows that a rank borrows from each neighbour: enough for their bonds, gains and loads to be
 * the owner's own as far as its rows can feel them. */
static size_t halo_rows(const struct problem *problem)
{
    return (problem_is_state_based(problem) ? 3 : 2) * (size_t)ceil(problem->pd.ratio) + 2;
}

static void exchange_halo(struct pd *pd)
{
    const size_t halo = halo_rows(pd->scene->problem), count = halo * pd->stride;
    for (size_t axis = 0; axis < 2; axis++) {
        double *first = pd->u[axis] + pd->own[0] * pd->stride,
               *end = pd->u[axis] + pd->own[1] * pd->stride;
        team_shift(first, end, count, -1);
        team_shift(end - count, pd->own[0] > pd->pad ? first - count : first, count, 1);
    }
    pd_rescale(pd, pd->pad, pd->own[0]);
    pd_rescale(pd, pd->own[1], pd->pad + pd->rows);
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
    APPEND(job->plan.windows, job->plan.window_count, (struct window){whole, 1, false});
    struct pd *pd = job->bodies;
    pd_lay_rows(pd, &job->scene, &whole, first - below, end + above);
    pd->own[0] += below;
    pd->own[1] -= above;
    pd->exchange = ranks > 1 ? exchange_halo : NULL;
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
        if (fabs(problem_horizon(problem) / lattice->spacing / problem->pd.ratio - 1) > 1e-4)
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
        if (job->bodies[w].node_count)
            return FAIL(err, "table 'nodes': the rows of window %zu must stand together", w);
        if (!lay_window(job, w, &columns, err))
            return false;
    }
    warn_of_coverage(job, nodes);
    return connect_all(job, err);
}

void pd_job_free(struct pd_job *job)
{
    for (size_t b = 0; b < job->body_count; b++)
        pd_free(&job->bodies[b]);
    free(job->bodies);
    polylines_free(&job->notches);
    segments_free(&job->grown);
    scene_free(&job->scene);
    plan_free(&job->plan);
    table_free(job->bonds);
    table_free(job->energy);
}
