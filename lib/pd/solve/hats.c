#include "lib/pd/solve/hats.h"

#include "lib/base/sets.h"

/* The sites under one hat: columns and rows from `low` up to `high`. */
struct support_area {
    size_t low[2], high[2];
};

/* The bonds to the next node of a row and of a column. */
static void find_nearest_bonds(const struct pd *pd, size_t bonds[2])
{
    for (size_t k = 0; k < pd->bond_count; k++) {
        bonds[0] = pd->offsets[k] == 1 ? k : bonds[0];
        bonds[1] = pd->offsets[k] == (ptrdiff_t)pd->stride ? k : bonds[1];
    }
}

/* Numbers the pieces of an area, site by site; the caller frees the array. */
static size_t *pieces_of(const struct pd *pd, struct support_area area, const size_t bonds[2])
{
    const size_t columns = area.high[0] - area.low[0], rows = area.high[1] - area.low[1];
    size_t *sets = sets_new(columns * rows);
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0; i < columns; i++) {
            const size_t slot = (area.low[1] + j) * pd->stride + area.low[0] + i;
            if (i + 1 < columns && pd_is_intact(pd, slot, bonds[0]))
                sets_join(sets, j * columns + i, j * columns + i + 1);
            if (j + 1 < rows && pd_is_intact(pd, slot, bonds[1]))
                sets_join(sets, j * columns + i, (j + 1) * columns + i);
        }
    sets_number(sets, columns * rows);
    return sets;
}

static void add_hat(struct hats *hats, const struct pd *pd, size_t column, size_t row,
                    const size_t bonds[2])
{
    const size_t width = hats->width, centre[2] = {column * width, row * width};
    const struct support_area area = {
        {centre[0] - least(centre[0], width), centre[1] - least(centre[1], width)},
        {least(centre[0] + width, pd->stride), least(centre[1] + width, pd->slots / pd->stride)}};
    size_t *pieces = pieces_of(pd, area, bonds);
    size_t *copies = allocate(4 * width * width, sizeof *copies); /* of each piece, plus one */

    for (size_t j = area.low[1], site = 0; j < area.high[1]; j++)
        for (size_t i = area.low[0]; i < area.high[0]; i++, site++) {
            const size_t slot = j * pd->stride + i;
            if (!(pd->share[slot] > 0))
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
    struct hats hats = {.width = width, .at_slot = allocate(pd->slots, sizeof *hats.at_slot)};
    size_t bonds[2] = {0, 0};
    const size_t rows = (pd->slots / pd->stride - 1) / width + 2,
                 columns = (pd->stride - 1) / width + 2;
    find_nearest_bonds(pd, bonds);
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            add_hat(&hats, pd, column, row, bonds);
    return hats;
}

void hats_free(struct hats *hats)
{
    free(hats->positions);
    free(hats->at_slot);
    *hats = (struct hats){0};
}
