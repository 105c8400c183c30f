/* Finding each node's bonds, and calibrating the law on them. */
#include "lib/pd/body/body.h"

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

static bool bond_lattice(struct pd *pd, double horizon, struct error *err)
{
    const struct lattice *lattice = &pd->lattice;
    const struct samples bonds = stencil(lattice, horizon);
    const bool ok = law_calibrate(&pd->law, pd->scene->problem, horizon, lattice->spacing,
                                  lattice->axis, bonds.items, bonds.count, err);
    pd->bond_count = bonds.count;
    pd->offsets = allocate(bonds.count, sizeof *pd->offsets);
    pd->kinds = allocate(bonds.count, sizeof *pd->kinds);
    pd->intact = allocate(pd->slots / BLOCK * bonds.count, sizeof *pd->intact);
    for (size_t k = 0; ok && k < bonds.count; k++) {
        const struct vec step =
            scale(to_frame(bonds.items[k].xi, lattice->axis), 1 / lattice->spacing);
        pd->offsets[k] = lround(step.y) * (ptrdiff_t)pd->stride + lround(step.x);
        pd->kinds[k] = law_bond(&pd->law, bonds.items[k].xi);
    }
    for (size_t first = pd->pad * pd->stride; ok && first < (pd->pad + pd->rows) * pd->stride;
         first += BLOCK)
        for (size_t k = 0; k < bonds.count; k++) {
            const float *own = pd->share + first, *other = own + pd->offsets[k];
            unsigned bits = 0;
            for (unsigned lane = 0; lane < BLOCK; lane++)
                bits |= (unsigned)(own[lane] * other[lane] > 0) << lane;
            *pd_word(pd, first, k) = (uint16_t)bits;
        }
    free(bonds.items);
    return ok;
}

static void find_neighbours(const struct pd *pd, size_t slot, double horizon, struct hits *hits)
{
    size_t kept = 0;
    grid_near(&pd->grid, pd->points[slot], 1.001 * horizon, hits);
    for (size_t h = 0; h < hits->count; h++)
        if (hits->items[h] != slot &&
            within_horizon(sub(pd->points[hits->items[h]], pd->points[slot]), horizon))
            hits->items[kept++] = hits->items[h];
    hits->count = kept;
}

/* The bonds of nodes far from edges and collars; if there are none, those of a square lattice. */
static struct samples sample_cloud(const struct pd *pd, double horizon)
{
    struct samples bonds = {0};
    struct hits hits = {0};
    size_t nodes = 0;
    for (size_t n = 0; n < pd->node_count; n += (pd->node_count / CALIBRATION_NODES) | 1) {
        if (pd->collar[n] ||
            segments_nearest(&pd->scene->domain.body.edges, pd->points[n]).distance <
                horizon + pd->lattice.spacing)
            continue;
        find_neighbours(pd, n, horizon, &hits);
        for (size_t h = 0; h < hits.count; h++)
            APPEND(bonds.items, bonds.count,
                   (struct sample_bond){sub(pd->points[hits.items[h]], pd->points[n]),
                                        pd->share[hits.items[h]]});
        nodes++;
    }
    for (size_t b = 0; b < bonds.count; b++)
        bonds.items[b].share /= (double)nodes;
    free(hits.items);
    return bonds.count ? bonds : stencil(&pd->lattice, horizon);
}

static bool survey_cloud(struct pd *pd, double horizon, struct error *err)
{
    struct hits hits = {0};
    size_t sparse = 0;
    bool ok = true;
    for (size_t n = 0; ok && n < pd->node_count; n++) {
        find_neighbours(pd, n, horizon, &hits);
        pd->bond_count = most(pd->bond_count, hits.count);
        sparse += hits.count < 3;
        for (size_t h = 0; ok && h < hits.count; h++)
            if (distance(pd->points[n], pd->points[hits.items[h]]) < 1e-6 * pd->lattice.spacing)
                ok = FAIL(err, "nodes %zu and %zu lie at the same point (%g, %g)", n + 1,
                          hits.items[h] + 1, pd->points[n].x, pd->points[n].y);
        ok = ok &&
             (hits.count <= MAX_BONDS ||
              FAIL(err, "node %zu has over %d neighbours; lower pd horizon", n + 1, MAX_BONDS));
    }
    free(hits.items);
    if (ok && 2 * sparse > pd->node_count)
        return FAIL(err,
                    "most nodes have fewer than three neighbours within horizon=%g; raise it, or "
                    "check the volumes",
                    horizon);
    if (ok && sparse)
        report_warning("%zu nodes have fewer than three neighbours, and may move freely", sparse);
    return ok && memory_admit((double)pd->slots * (double)pd->bond_count *
                                  (double)(sizeof(struct bond_kind) + 5),
                              "the neighbour list", "lower pd horizon, or use fewer points", err);
}

static bool bond_cloud(struct pd *pd, double horizon, struct error *err)
{
    if (!(horizon < 40 * pd->lattice.spacing))
        return FAIL(
            err,
            "horizon=%g spans over 40 nodes of the median volume; lower it, or check the volumes",
            horizon);
    if (!survey_cloud(pd, horizon, err))
        return false;
    const struct samples bonds = sample_cloud(pd, horizon);
    const bool ok = law_calibrate(&pd->law, pd->scene->problem, horizon, pd->lattice.spacing,
                                  pd->lattice.axis, bonds.items, bonds.count, err);
    struct hits hits = {0};
    pd->neighbours = allocate(pd->slots * pd->bond_count, sizeof *pd->neighbours);
    pd->kinds = allocate(pd->slots * pd->bond_count, sizeof *pd->kinds);
    pd->intact = allocate(pd->slots / BLOCK * pd->bond_count, sizeof *pd->intact);
    for (size_t n = 0; ok && n < pd->node_count; n++) {
        find_neighbours(pd, n, horizon, &hits);
        for (size_t k = 0; k < hits.count; k++) {
            pd->neighbours[n * pd->bond_count + k] = (uint32_t)hits.items[k];
            pd->kinds[n * pd->bond_count + k] =
                law_bond(&pd->law, sub(pd->points[hits.items[k]], pd->points[n]));
            *pd_word(pd, n, k) |= (uint16_t)(1U << n % BLOCK);
        }
    }
    free(hits.items);
    free(bonds.items);
    return ok;
}

bool pd_bond(struct pd *pd, struct error *err)
{
    const struct problem *problem = pd->scene->problem;
    if (!pd->node_count)
        return FAIL(err, "no PD node lies in the body; lower pd horizon");
    if (!pd->points)
        return bond_lattice(pd, problem->pd.ratio * pd->lattice.spacing, err);
    return bond_cloud(pd, cloud_horizon(problem, pd->lattice.spacing), err);
}
