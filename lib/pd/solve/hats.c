#include "lib/pd/solve/hats.h"

#include "lib/base/sets.h"

/* The sites under one hat: columns and rows from `low` up to `high`. */
struct support_area {
    size_t low[2], high[2];
};

/* The bonds to the next node of a row and of a column. */
static void find_nearest_bonds(const struct pd_body *body, size_t bonds[2])
{
    for (size_t k = 0; k < body->bond_count; k++) {
        bonds[0] = body->offsets[k] == 1 ? k : bonds[0];
        bonds[1] = body->offsets[k] == (ptrdiff_t)body->stride ? k : bonds[1];
    }
}

/* Numbers the pieces of an area, site by site; the caller frees the array. */
static size_t *pieces_of(const struct pd_body *body, struct support_area area,
                         const size_t bonds[2])
{
    const size_t columns = area.high[0] - area.low[0], rows = area.high[1] - area.low[1];
    size_t *sets = sets_new(columns * rows);
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0; i < columns; i++) {
            const size_t slot = (area.low[1] + j) * body->stride + area.low[0] + i;
            if (i + 1 < columns && pd_is_intact(body, slot, bonds[0]))
                sets_join(sets, j * columns + i, j * columns + i + 1);
            if (j + 1 < rows && pd_is_intact(body, slot, bonds[1]))
                sets_join(sets, j * columns + i, (j + 1) * columns + i);
        }
    sets_number(sets, columns * rows);
    return sets;
}

static void add_hat(struct hats *hats, const struct pd_body *body, size_t column, size_t row,
                    const size_t bonds[2])
{
    const size_t width = hats->width, centre[2] = {column * width, row * width};
    const struct support_area area = {
        {centre[0] - least(centre[0], width), centre[1] - least(centre[1], width)},
        {least(centre[0] + width, body->stride),
         least(centre[1] + width, body->slots / body->stride)}};
    size_t *pieces = pieces_of(body, area, bonds);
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

struct hats hats_build(const struct pd_body *body, size_t width)
{
    struct hats hats = {.width = width, .at_slot = allocate(body->slots, sizeof *hats.at_slot)};
    size_t bonds[2] = {0, 0};
    const size_t rows = (body->slots / body->stride - 1) / width + 2,
                 columns = (body->stride - 1) / width + 2;
    find_nearest_bonds(body, bonds);
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            add_hat(&hats, body, column, row, bonds);
    return hats;
}

void hats_free(struct hats *hats)
{
    free(hats->positions);
    free(hats->at_slot);
    *hats = (struct hats){0};
}
