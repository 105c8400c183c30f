#include "lib/pd/solve/hats.h"

#include "lib/base/sets.h"

/* A bond that has kept less than this share of its stiffness joins no nodes. */
static const double PARTED = 0.5;

/* The sites under one hat: columns and rows from `low` up to `high`. */
struct support_area {
    size_t low[2], high[2];
};

/* For each slot, a bit for its bond to the next node of its row, and one for that of its column.
 * The caller frees them. */
static unsigned char *find_joints(const struct pd *pd)
{
    const struct pd_body *body = &pd->body;
    unsigned char *joints = allocate(body->slots, 1);

    for (size_t k = 0; k < body->bond_count; k++) {
        const unsigned bit = body->offsets[k] == 1                         ? 1
                             : body->offsets[k] == (ptrdiff_t)body->stride ? 2
                                                                           : 0;
        for (size_t slot = 0; bit && slot < body->slots; slot++)
            if (pd_secant(pd, slot, k) > PARTED &&
                body->share[slot] * body->share[pd_neighbour(body, slot, k)] > 0)
                joints[slot] |= (unsigned char)bit;
    }
    return joints;
}

/* Numbers the pieces of an area, site by site; the caller frees the array. */
static size_t *pieces_of(const struct pd_body *body, struct support_area area,
                         const unsigned char *joints)
{
    const size_t columns = area.high[0] - area.low[0], rows = area.high[1] - area.low[1];
    size_t *sets = sets_new(columns * rows);
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0; i < columns; i++) {
            const size_t slot = (area.low[1] + j) * body->stride + area.low[0] + i;
            if (i + 1 < columns && (joints[slot] & 1))
                sets_join(sets, j * columns + i, j * columns + i + 1);
            if (j + 1 < rows && (joints[slot] & 2))
                sets_join(sets, j * columns + i, (j + 1) * columns + i);
        }
    sets_number(sets, columns * rows);
    return sets;
}

static void add_hat(struct hats *hats, const struct pd_body *body, size_t column, size_t row,
                    const unsigned char *joints)
{
    const size_t width = hats->width, centre[2] = {column * width, row * width};
    const struct support_area area = {
        {centre[0] - least(centre[0], width), centre[1] - least(centre[1], width)},
        {least(centre[0] + width, body->stride),
         least(centre[1] + width, body->slots / body->stride)}};
    size_t *pieces = pieces_of(body, area, joints);
    size_t *copies = allocate(4 * width * width, sizeof *copies); /* of each piece, plus one */

    for (size_t j = area.low[1], site = 0; j < area.high[1]; j++)
        for (size_t i = area.low[0]; i < area.high[0]; i++, site++) {
            const size_t slot = j * body->stride + i;
            if (!(body->share[slot] > 0))
                continue;
            if (!copies[pieces[site]]) {
                APPEND(hats->positions, hats->count,
                       (struct position){{(double)column, (double)row, 0}});
                copies[pieces[site]] = hats->count;
            }
            const size_t corner = (i < centre[0] ? 1U : 0U) + (j < centre[1] ? 2U : 0U);
            hats->at_slot[slot][corner] = (uint32_t)(copies[pieces[site]] - 1);
        }
    free(copies);
    free(pieces);
}

struct hats hats_build(const struct pd *pd, size_t width)
{
    const struct pd_body *body = &pd->body;
    struct hats hats = {.width = width, .at_slot = allocate(body->slots, sizeof *hats.at_slot)};
    unsigned char *joints = find_joints(pd);
    const size_t rows = (body->slots / body->stride - 1) / width + 2,
                 columns = (body->stride - 1) / width + 2;

    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            add_hat(&hats, body, column, row, joints);

    hats.is_parted = allocate(hats.count, sizeof *hats.is_parted);
    for (size_t h = 1; h < hats.count; h++)
        if (hats_are_copies(&hats, h - 1, h))
            hats.is_parted[h - 1] = hats.is_parted[h] = true;

    free(joints);
    return hats;
}

void hats_free(struct hats *hats)
{
    free(hats->positions);
    free(hats->at_slot);
    free(hats->is_parted);
    *hats = (struct hats){0};
}
