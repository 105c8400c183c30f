/* Putting nodes into slots. */
#include "lib/pd/body/ghosts.h"
#include "lib/pd/contact/contact.h"

enum { CLOUD_STRIDE = 4 * BLOCK };

/* How far, in spacings, a node may be from its lattice site: awk's six digits, and no more. */
static const double OFF_SITE = 0.02;

static void allocate_slots(struct pd *pd)
{
    pd->slots = (pd->rows + 2 * pd->pad) * pd->stride;
    pd->own[0] = pd->pad;
    pd->own[1] = pd->pad + pd->rows;
    pd->share = allocate_aligned(pd->slots, sizeof(float));
    pd->collar = allocate(pd->slots, 1);
    for (size_t axis = 0; axis < 2; axis++) {
        pd->u[axis] = allocate_aligned(pd->slots, sizeof(double));
        pd->v[axis] = allocate_aligned(pd->slots, sizeof(double));
    }
}

static void place_node(struct pd *pd, size_t slot, const struct node_columns *nodes, size_t n,
                       double spacing)
{
    pd->share[slot] = (float)(nodes->volume[n] / square(spacing));
    pd->collar[slot] = nodes->collar && nodes->collar[n] != 0;
    pd->node_count++;
    for (size_t axis = 0; axis < 2; axis++) {
        pd->u[axis][slot] = nodes->u[axis] ? nodes->u[axis][n] : 0;
        pd->v[axis][slot] = nodes->v[axis] ? nodes->v[axis][n] : 0;
        if (pd->collar[slot])
            APPEND(pd->holds, pd->hold_count,
                   (struct hold){slot, axis,
                                 nodes->target[axis] ? nodes->target[axis][n] : pd->u[axis][slot],
                                 true, 0});
    }
}

static void begin_lattice(struct pd *pd, const struct scene *scene, const struct lattice *lattice,
                          size_t first, size_t end)
{
    const size_t reach = (size_t)ceil(scene->problem->pd.ratio - 1e-6);
    *pd = (struct pd){.scene = scene,
                      .lattice = *lattice,
                      .first_row = first,
                      .rows = end - first,
                      .pad = reach + 1,
                      .stride = round_up(lattice->columns + reach, BLOCK)};
    allocate_slots(pd);
}

void pd_lay_rows(struct pd *pd, const struct scene *scene, const struct lattice *lattice,
                 size_t first, size_t end)
{
    begin_lattice(pd, scene, lattice, first, end);
    for (size_t j = 0; j < pd->rows; j++)
        for (size_t i = 0, slot = (j + pd->pad) * pd->stride; i < lattice->columns; i++, slot++) {
            pd->share[slot] = (float)lattice_share(lattice, scene->problem, pd_point(pd, slot));
            pd->node_count += pd->share[slot] > 0;
        }
}

/* Whether a node lies so near to the lattice's border that its ghost might not fit. */
static bool lacks_margin(const struct lattice *lattice, const struct problem *problem,
                         const struct node_columns *nodes)
{
    const struct box sites = {{0, 0}, {(double)lattice->columns - 1, (double)lattice->rows - 1}};
    const struct box inner = box_grown(sites, 0.5 - ceil(problem->pd.ratio));
    for (size_t n = 0; problem->body.mirror_count && n < nodes->count; n++)
        if (!box_holds(inner, lattice_place(lattice, vec(nodes->x[n], nodes->y[n]))))
            return true;
    return false;
}

bool pd_lay_lattice(struct pd *pd, const struct scene *scene, const struct lattice *given,
                    const struct node_columns *nodes)
{
    const struct lattice wide = lattice_with_ghosts(given, scene->problem);
    const struct lattice *lattice = lacks_margin(given, scene->problem, nodes) ? &wide : given;
    begin_lattice(pd, scene, lattice, 0, lattice->rows);
    for (size_t n = 0; n < nodes->count; n++) {
        const struct vec place = lattice_place(lattice, vec(nodes->x[n], nodes->y[n])),
                         site = {round(place.x), round(place.y)};
        if (distance(place, site) > OFF_SITE ||
            !box_holds(
                (struct box){{0, 0}, {(double)lattice->columns - 1, (double)lattice->rows - 1}},
                site))
            return false;
        const size_t slot = ((size_t)site.y + pd->pad) * pd->stride + (size_t)site.x;
        if (pd->share[slot] > 0)
            return false;
        place_node(pd, slot, nodes, n, lattice->spacing);
    }
    return true;
}

void pd_lay_cloud(struct pd *pd, const struct scene *scene, const struct node_columns *nodes)
{
    double *volumes = duplicate(nodes->volume, nodes->count, sizeof *volumes);
    const size_t count = nodes->count;
    *pd = (struct pd){.scene = scene,
                      .stride = CLOUD_STRIDE,
                      .rows = round_up(count, CLOUD_STRIDE) / CLOUD_STRIDE,
                      .plain = true,
                      .lattice = {.axis = {1, 0}, .spacing = cloud_spacing(volumes, count)},
                      .volumes = volumes};
    allocate_slots(pd);
    pd->points = allocate(pd->slots, sizeof *pd->points);
    for (size_t n = 0; n < count; n++) {
        pd->points[n] = vec(nodes->x[n], nodes->y[n]);
        place_node(pd, n, nodes, n, pd->lattice.spacing);
    }
    pd->grid = grid_build(pd->points, count, 2 * pd->lattice.spacing);
}

struct vec pd_point(const struct pd *pd, size_t slot)
{
    return pd_point_in_row(pd, slot / pd->stride, slot % pd->stride);
}

void pd_near(const struct pd *pd, struct vec p, double radius, struct hits *hits)
{
    if (pd->points) {
        grid_near(&pd->grid, p, radius, hits);
        return;
    }
    const struct vec centre = sub(lattice_place(&pd->lattice, p), vec(0, (double)pd->first_row));
    const double reach = radius / pd->lattice.spacing, columns = (double)pd->lattice.columns,
                 rows = (double)pd->rows;
    const size_t left = (size_t)clamp(ceil(centre.x - reach), 0, columns),
                 right = (size_t)clamp(centre.x + reach + 1, 0, columns);
    hits->count = 0;
    for (size_t j = (size_t)clamp(ceil(centre.y - reach), 0, rows);
         j < (size_t)clamp(centre.y + reach + 1, 0, rows); j++)
        for (size_t i = left; i < right; i++)
            if (pd->share[(j + pd->pad) * pd->stride + i] > 0 &&
                distance(vec((double)i, (double)j), centre) <= reach)
                APPEND(hits->items, hits->count, (j + pd->pad) * pd->stride + i);
}

bool pd_owns(const struct pd *pd, struct vec p)
{
    if (!pd->exchange)
        return true;
    const double nearest = round(lattice_place(&pd->lattice, p).y) - (double)pd->first_row;
    const size_t row = pd->pad + (size_t)clamp(nearest, 0, (double)pd->rows - 1);
    return row >= pd->own[0] && row < pd->own[1];
}

bool pd_connect(struct pd *pd, const struct segments *grown, struct error *err)
{
    pd->grown = grown;
    if (!pd_bond(pd, err))
        return false;
    pd_add_ghosts(pd);
    pd_begin_contact(pd);
    pd_cut(pd);
    pd_gather_facets(pd);
    pd_rate_swelling(pd);
    return pd_load(pd, err);
}

void pd_free(struct pd *pd)
{
    void *const owned[] = {pd->offsets,      pd->points,     pd->volumes,
                           pd->neighbours,   pd->kinds,      pd->share,
                           pd->gain,         pd->weight,     pd->collar,
                           pd->intact,       pd->noted,      pd->bonds_at_start,
                           pd->u[0],         pd->u[1],       pd->v[0],
                           pd->v[1],         pd->first_load, pd->first_hold,
                           pd->loads,        pd->holds,      pd->lost,
                           pd->seams,        pd->pairs,      pd->block_kinds,
                           pd->hot,          pd->dilatation, pd->plain_dilatation,
                           pd->sums,         pd->frail,      pd->swelling_rate,
                           pd->side,         pd->ties,       pd->terms,
                           pd->twins,        pd->ghosts,     pd->pending_dilatation,
                           pd->pending_force};
    for (size_t k = 0; k < COUNT_OF(owned); k++)
        free(owned[k]);
    for (size_t k = 0; k < 8; k++)
        free(pd->scaled[k / 4][k % 4]);
    grid_free(&pd->grid);
    pd_free_contact(pd);
    *pd = (struct pd){0};
}
