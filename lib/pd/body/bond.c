/* Finding each node's bonds, and calibrating the law on them. */
#include "lib/pd/body/build.h"

enum { MAX_BONDS = 4000, CALIBRATION_NODES = 2000 };

struct samples {
    size_t count;
    struct sample_bond *items;
};

/* The steps within a horizon, each followed by its opposite. */
static struct samples stencil(const struct lattice *lattice, double horizon)
{
    struct samples bonds = {0};
    const int reach = (int)(horizon / lattice->spacing + 1e-6);
    for (int j = 0; j <= reach; j++)
        for (int i = j ? -reach : 1; i <= reach; i++) {
            const struct vec xi = scale(from_frame(vec(i, j), lattice->axis), lattice->spacing);
            for (int sign = 1; sign >= -1 && within_horizon(xi, horizon); sign -= 2)
                APPEND(bonds.items, bonds.count, (struct sample_bond){scale(xi, sign), 1});
        }
    return bonds;
}

static bool is_cohesive(const struct pd_body *body)
{
    const struct problem *problem = body->scene->problem;
    return body->in_loop ? problem_loop_is_cohesive(problem) : problem_is_cohesive(problem);
}

static bool bond_lattice(struct pd_body *body, double horizon, struct error *err)
{
    const struct lattice *lattice = &body->lattice;
    const struct samples bonds = stencil(lattice, horizon);
    const bool ok = law_calibrate(&body->law, body->scene->problem, is_cohesive(body), horizon,
                                  lattice->spacing, lattice->axis, bonds.items, bonds.count, err);
    body->bond_count = bonds.count;
    body->offsets = allocate(bonds.count, sizeof *body->offsets);
    body->kinds = allocate(bonds.count, sizeof *body->kinds);
    body->intact = allocate(body->slots / BLOCK * bonds.count, sizeof *body->intact);
    for (size_t k = 0; ok && k < bonds.count; k++) {
        const struct vec step =
            scale(to_frame(bonds.items[k].xi, lattice->axis), 1 / lattice->spacing);
        body->offsets[k] = lround(step.y) * (ptrdiff_t)body->stride + lround(step.x);
        body->kinds[k] = law_bond(&body->law, bonds.items[k].xi);
    }
    for (size_t first = body->pad * body->stride;
         ok && first < (body->pad + body->rows) * body->stride; first += BLOCK)
        for (size_t k = 0; k < bonds.count; k++) {
            const float *own = body->share + first, *other = own + body->offsets[k];
            unsigned bits = 0;
            for (unsigned lane = 0; lane < BLOCK; lane++)
                bits |= (unsigned)(own[lane] * other[lane] > 0) << lane;
            *pd_word(body, first, k) = (uint16_t)bits;
        }
    free(bonds.items);
    return ok;
}

static void find_neighbours(const struct pd_body *body, size_t slot, double horizon,
                            struct hits *hits)
{
    size_t kept = 0;
    grid_near(&body->grid, body->points[slot], 1.001 * horizon, hits);
    for (size_t h = 0; h < hits->count; h++)
        if (hits->items[h] != slot &&
            within_horizon(sub(body->points[hits->items[h]], body->points[slot]), horizon))
            hits->items[kept++] = hits->items[h];
    hits->count = kept;
}

/* The bonds of nodes far from edges and collars; if there are none, those of a square lattice. */
static struct samples sample_cloud(const struct pd_body *body, double horizon)
{
    struct samples bonds = {0};
    struct hits hits = {0};
    size_t nodes = 0;
    for (size_t n = 0; n < body->node_count; n += (body->node_count / CALIBRATION_NODES) | 1) {
        if (body->collar[n] ||
            segments_nearest(&body->scene->domain.body.edges, body->points[n]).distance <
                horizon + body->lattice.spacing)
            continue;
        find_neighbours(body, n, horizon, &hits);
        for (size_t h = 0; h < hits.count; h++)
            APPEND(bonds.items, bonds.count,
                   (struct sample_bond){sub(body->points[hits.items[h]], body->points[n]),
                                        body->share[hits.items[h]]});
        nodes++;
    }
    for (size_t b = 0; b < bonds.count; b++)
        bonds.items[b].share /= (double)nodes;
    free(hits.items);
    return bonds.count ? bonds : stencil(&body->lattice, horizon);
}

static bool survey_cloud(struct pd_body *body, double horizon, struct error *err)
{
    struct hits hits = {0};
    size_t sparse = 0;
    bool ok = true;
    for (size_t n = 0; ok && n < body->node_count; n++) {
        find_neighbours(body, n, horizon, &hits);
        body->bond_count = most(body->bond_count, hits.count);
        sparse += hits.count < 3;
        for (size_t h = 0; ok && h < hits.count; h++)
            if (distance(body->points[n], body->points[hits.items[h]]) <
                1e-6 * body->lattice.spacing)
                ok = FAIL(err, "nodes %zu and %zu lie at the same point (%g, %g)", n + 1,
                          hits.items[h] + 1, body->points[n].x, body->points[n].y);
        ok = ok &&
             (hits.count <= MAX_BONDS ||
              FAIL(err, "node %zu has over %d neighbours; lower pd horizon", n + 1, MAX_BONDS));
    }
    free(hits.items);
    if (ok && 2 * sparse > body->node_count)
        return FAIL(err,
                    "most nodes have fewer than three neighbours within horizon=%g; raise it, or "
                    "check the volumes",
                    horizon);
    if (ok && sparse)
        report_warning("%zu nodes have fewer than three neighbours, and may move freely", sparse);
    return ok && memory_admit((double)body->slots * (double)body->bond_count *
                                  (double)(sizeof(struct bond_kind) + 5),
                              "the neighbour list", "lower pd horizon, or use fewer points", err);
}

static bool bond_cloud(struct pd_body *body, double horizon, struct error *err)
{
    if (!(horizon < 40 * body->lattice.spacing))
        return FAIL(
            err,
            "horizon=%g spans over 40 nodes of the median volume; lower it, or check the volumes",
            horizon);
    if (!survey_cloud(body, horizon, err))
        return false;
    const struct samples bonds = sample_cloud(body, horizon);
    const bool ok =
        law_calibrate(&body->law, body->scene->problem, is_cohesive(body), horizon,
                      body->lattice.spacing, body->lattice.axis, bonds.items, bonds.count, err);
    struct hits hits = {0};
    body->neighbours = allocate(body->slots * body->bond_count, sizeof *body->neighbours);
    body->kinds = allocate(body->slots * body->bond_count, sizeof *body->kinds);
    body->intact = allocate(pd_word_count(body), sizeof *body->intact);
    for (size_t n = 0; ok && n < body->node_count; n++) {
        find_neighbours(body, n, horizon, &hits);
        for (size_t k = 0; k < hits.count; k++) {
            body->neighbours[n * body->bond_count + k] = (uint32_t)hits.items[k];
            body->kinds[n * body->bond_count + k] =
                law_bond(&body->law, sub(body->points[hits.items[k]], body->points[n]));
            *pd_word(body, n, k) |= (uint16_t)(1U << n % BLOCK);
        }
    }
    free(hits.items);
    free(bonds.items);
    return ok;
}

bool pd_bond(struct pd_body *body, struct error *err)
{
    const struct problem *problem = body->scene->problem;
    if (!body->node_count)
        return FAIL(err, "no PD node lies in the body; lower pd horizon");
    if (!body->points)
        return bond_lattice(body, problem->pd.ratio * body->lattice.spacing, err);
    return bond_cloud(body, cloud_horizon(problem, body->lattice.spacing), err);
}
