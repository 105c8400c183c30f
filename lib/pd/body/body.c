#include "lib/pd/body/body.h"

/* Points this share of a spacing apart name the same node. */
static const double SAME_NODE = 0.02;

struct vec pd_point(const struct pd_body *body, size_t slot)
{
    return pd_point_in_row(body, slot / body->stride, slot % body->stride);
}

void pd_near(const struct pd_body *body, struct vec p, double radius, struct hits *hits)
{
    if (body->points) {
        grid_near(&body->grid, p, radius, hits);
        return;
    }
    const struct vec centre =
        sub(lattice_place(&body->lattice, p), vec(0, (double)body->first_row));
    const double reach = radius / body->lattice.spacing, columns = (double)body->lattice.columns,
                 rows = (double)body->rows;
    const size_t left = (size_t)clamp(ceil(centre.x - reach), 0, columns),
                 right = (size_t)clamp(centre.x + reach + 1, 0, columns);
    hits->count = 0;
    for (size_t j = (size_t)clamp(ceil(centre.y - reach), 0, rows);
         j < (size_t)clamp(centre.y + reach + 1, 0, rows); j++)
        for (size_t i = left; i < right; i++)
            if (body->share[(j + body->pad) * body->stride + i] > 0 &&
                distance(vec((double)i, (double)j), centre) <= reach)
                APPEND(hits->items, hits->count, (j + body->pad) * body->stride + i);
}

size_t pd_slot_at(const struct pd_body *body, struct vec p)
{
    const struct vec place = lattice_place(&body->lattice, p);
    const double column = round(place.x), row = round(place.y) - (double)body->first_row;
    if (column < 0 || row < 0 || column >= (double)body->lattice.columns ||
        row >= (double)body->rows)
        return NONE;
    return ((size_t)row + body->pad) * body->stride + (size_t)column;
}

bool pd_owns(const struct pd_body *body, struct vec p)
{
    if (!body->split)
        return true;
    const double nearest = round(lattice_place(&body->lattice, p).y) - (double)body->first_row;
    const size_t row = body->pad + (size_t)clamp(nearest, 0, (double)body->rows - 1);
    return row >= body->own[0] && row < body->own[1];
}

/* On a lattice, bond k + 1 is the opposite of an even bond k. */
size_t pd_opposite(const struct pd_body *body, size_t slot, size_t k)
{
    if (!body->points)
        return k ^ 1;

    size_t back = 0;
    while (pd_neighbour(body, pd_neighbour(body, slot, k), back) != slot)
        back++;
    return back;
}

bool pd_find_bond(const struct pd_body *body, struct segment ends, size_t *slot, size_t *k)
{
    const double near = SAME_NODE * body->law.spacing;
    struct hits hits = {0};

    pd_near(body, ends.a, near, &hits);
    *slot = hits.count ? hits.items[0] : NONE;
    free(hits.items);
    if (*slot == NONE)
        return false;

    const struct vec xi = sub(ends.b, ends.a);
    for (*k = 0; *k < body->bond_count; ++*k) {
        const struct bond_kind *kind = pd_kind(body, *slot, *k);
        const double per_gauge = body->law.horizon * kind->lever / dot(kind->gauge, kind->gauge);
        const struct vec miss = along(xi, kind->gauge, -per_gauge);
        if (dot(miss, miss) <= square(2 * near))
            return pd_exists(body, pd_neighbour(body, *slot, *k));
    }
    return false;
}

void pd_body_free(struct pd_body *body)
{
    void *const owned[] = {
        body->offsets,         body->points,      body->volumes,        body->neighbours,
        body->kinds,           body->share,       body->gain,           body->weight,
        body->dilatation_rate, body->damageable,  body->side,           body->collar,
        body->intact,          body->block_kinds, body->bonds_at_start, body->first_load,
        body->first_hold,      body->loads,       body->holds,          body->ties,
        body->terms,           body->twins,       body->ghosts,         body->seams};
    for (size_t k = 0; k < COUNT_OF(owned); k++)
        free(owned[k]);
    grid_free(&body->grid);
    *body = (struct pd_body){0};
}
