/* With the fields' coefficients as the columns of Phi,
 *
 *     stiffness = Phi^T K Phi,    work = Phi^T f
 *
 * where K and f are integrated over the clipped tiles. Nothing is subtracted, so a field that is
 * rigid outside has no energy there, however it is strained inside. */
#include "lib/pum/exterior/outside.h"

#include "lib/base/memory.h"
#include "lib/linalg/batch.h"
#include "lib/linalg/dense.h"

#include <string.h>

struct outside outside_new(const struct system *system, struct cutouts cutouts)
{
    const struct space *space = system->space;
    const struct tiles *all = &system->tiles;
    struct tiles tiles = {.first = allocate(space->patch_count + 1, sizeof(size_t))};
    bool *is_cut = allocate(space->piece_count, sizeof *is_cut);
    struct trapezoids parts = {0};
    for (size_t cell = 0; cell < space->patch_count; cell++) {
        for (size_t t = all->first[cell]; t < all->first[cell + 1]; t++) {
            const struct tile *tile = &all->items[t];
            if (cutouts_clip_shape(cutouts, &tile->shape, &parts))
                for (size_t k = 0; k < tile->spot.count; k++)
                    is_cut[tile->spot.pieces[k]] = true;
            for (size_t k = 0; k < parts.count; k++)
                APPEND(tiles.items, tiles.count, (struct tile){parts.items[k], tile->spot});
        }
        tiles.first[cell + 1] = tiles.count;
    }
    free(parts.items);
    return (struct outside){cutouts, tiles, is_cut};
}

void outside_free(struct outside *outside)
{
    tiles_free(&outside->tiles);
    free(outside->is_cut);
    *outside = (struct outside){0};
}

static size_t count_cut(const struct outside *outside, const struct spot *spot)
{
    size_t count = 0;
    for (size_t k = 0; k < spot->count; k++)
        count += outside->is_cut[spot->pieces[k]];
    return count;
}

static struct tiles tiles_of_cut_pieces(const struct outside *outside, size_t cell_count)
{
    const struct tiles *all = &outside->tiles;
    struct tiles tiles = {.first = allocate(cell_count + 1, sizeof(size_t))};
    for (size_t cell = 0; cell < cell_count; cell++) {
        for (size_t t = all->first[cell]; t < all->first[cell + 1]; t++)
            if (count_cut(outside, &all->items[t].spot))
                APPEND(tiles.items, tiles.count, all->items[t]);
        tiles.first[cell + 1] = tiles.count;
    }
    return tiles;
}

/* Copies the blocks between cut pieces from a matrix with no links that `to` lacks. Without a
 * source it sets them to zero. */
static void set_cut_blocks(const bool *is_cut, const struct blocks *from, const struct blocks *to)
{
    const struct block_graph *graph = (from ? from : to)->graph;
    for (size_t i = 0; i < graph->count; i++)
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i;
             e++) {
            const size_t j = graph->neighbours[e];
            const size_t bytes = blocks_size(to, i) * blocks_size(to, j) * sizeof(double);
            if (!is_cut[i] || !is_cut[j])
                continue;
            if (from)
                memcpy(blocks_at(to, i, j), blocks_at(from, i, j), bytes);
            else
                memset(blocks_at(to, i, j), 0, bytes);
        }
}

/* Only a block between two cut pieces has a share from inside, so only those are integrated anew.
 */
double *outside_stiffness(const struct outside *outside, struct system *system,
                          struct columns fields)
{
    struct system border;
    system_integrate(&border, system->space,
                     tiles_of_cut_pieces(outside, system->space->patch_count));
    set_cut_blocks(outside->is_cut, NULL, &system->stiffness);
    set_cut_blocks(outside->is_cut, &border.stiffness, &system->stiffness);
    system_free(&border);

    const struct columns forces = batch_multiply(&system->stiffness, fields);
    double *stiffness = batch_products(fields, forces);
    for (size_t j = 0, n = fields.length; j < n; j++)
        for (size_t i = 0; i < j; i++)
            stiffness[j * n + i] = stiffness[i * n + j]; /* they differ by round-off */
    free(forces.values);
    return stiffness;
}

/* A traction along a border belongs to the side where its material is. */
static void add_traction(const struct outside *outside, const struct space *space,
                         struct traction traction, double *loads)
{
    struct segment *parts;
    const size_t count = cutouts_clip_line(outside->cutouts, traction.where, SPACE_NUDGE, &parts);
    for (size_t k = 0; k < count; k++) {
        traction.where = parts[k];
        system_add_traction(space, &traction, loads);
    }
    free(parts);
}

double *outside_work(const struct outside *outside, const struct space *space,
                     enum load_group group, struct columns fields)
{
    const struct actions *actions = &space->scene.loads;
    double *loads = allocate(space->coefficient_count, sizeof *loads);
    for (size_t t = 0; t < actions->traction_count; t++)
        if (actions->tractions[t].group == group)
            add_traction(outside, space, actions->tractions[t], loads);
    for (size_t b = 0; b < actions->body_force_count; b++)
        if (actions->body_forces[b].group == group)
            system_add_body_force(space, &outside->tiles, &actions->body_forces[b], loads);

    double *work = allocate(fields.length, sizeof *work);
    dense_apply(fields.length, fields.count, fields.values, loads, work, NULL, NULL);
    free(loads);
    return work;
}
