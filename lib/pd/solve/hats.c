#include "lib/pd/solve/hats.h"

#include "lib/base/sets.h"
#include "lib/base/sort.h"

/* A bond that has kept less than this share of its stiffness joins no nodes. */
static const double PARTED = 0.5;

/* The sites under one hat: columns and rows from `low` up to `high`. */
struct support_area {
    size_t low[2], high[2];
};

/* A piece of fewer nodes is a crumb. Hats of its own would let it fly off, as nothing holds it
 * until it touches. So it goes with the piece that holds it best. */
enum { CRUMB = 32 };

/* A bond to the next node of a row, or of a column, that has parted. */
struct weak_joint {
    size_t slot, other;
    unsigned char bit;
};

/* The strongest joints come first, and none joins two pieces that are more than crumbs. */
static void join_crumbs(size_t slots, size_t stride, const struct weak_joint *weak,
                        struct ranked *ranks, size_t count, unsigned char *joints)
{
    size_t *sets = sets_new(slots), *sizes = allocate(slots, sizeof *sizes);
    for (size_t slot = 0; slot < slots; slot++) {
        if (joints[slot] & 1)
            sets_join(sets, slot, slot + 1);
        if (joints[slot] & 2)
            sets_join(sets, slot, slot + stride);
    }
    for (size_t slot = 0; slot < slots; slot++)
        sizes[sets_find(sets, slot)]++;

    sort_ranked(ranks, count);
    for (size_t r = 0; r < count; r++) {
        const struct weak_joint joint = weak[ranks[r].item];
        const size_t a = sets_find(sets, joint.slot), b = sets_find(sets, joint.other);
        if (a == b || least(sizes[a], sizes[b]) >= CRUMB)
            continue;
        sets_join(sets, a, b);
        sizes[sets_find(sets, a)] = sizes[a] + sizes[b];
        joints[joint.slot] |= joint.bit;
    }
    free(sets);
    free(sizes);
}

/* For each slot, a bit for its bond to the next node of its row, and one for that of its column.
 * The caller frees them. */
static unsigned char *find_joints(const struct pd *pd)
{
    const struct pd_body *body = &pd->body;
    unsigned char *joints = allocate(body->slots, 1);
    struct weak_joint *weak = NULL;
    struct ranked *ranks = NULL;
    size_t weak_count = 0, rank_count = 0;

    for (size_t k = 0; k < body->bond_count; k++) {
        const unsigned char bit = body->offsets[k] == 1                         ? 1
                                  : body->offsets[k] == (ptrdiff_t)body->stride ? 2
                                                                                : 0;
        for (size_t slot = 0; bit && slot < body->slots; slot++) {
            const double secant = pd_secant(pd, slot, k);
            const size_t other = pd_neighbour(body, slot, k);
            if (secant == 0 || !(body->share[slot] * body->share[other] > 0))
                continue;
            if (secant > PARTED) {
                joints[slot] |= bit;
                continue;
            }
            APPEND(ranks, rank_count, (struct ranked){-secant, weak_count});
            APPEND(weak, weak_count, (struct weak_joint){slot, other, bit});
        }
    }

    if (weak_count)
        join_crumbs(body->slots, body->stride, weak, ranks, weak_count, joints);
    free(weak);
    free(ranks);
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
