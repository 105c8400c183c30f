/* Stiffness and lumped mass. Tiles first sum the products of all derivatives, in the layout of the
 * stiffness blocks; Hooke's law is then applied once per block. */
#include "lib/pum/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

#include <string.h>

enum {
    BATCH = 64,
    MAX_ROWS = MAX_OVERLAP * MAX_LOCAL,
    MASS_ROWS = 16,
    MASS_SIZE = MASS_ROWS * MASS_ROWS
};

/* The integrals of a tile are kept if this many are congruent to it. */
enum { WORTH_KEEPING = 3 };

/* A tile's integrals are a lumped mass per piece, at unit scale, and then the products. */
struct workspace {
    double integrals[MAX_OVERLAP * MASS_SIZE + MAX_ROWS * MAX_ROWS];
    double gradients[MAX_ROWS * BATCH];
    double values[MAX_OVERLAP][MASS_ROWS * BATCH];
    struct rule rule;
};

static struct graph graph_of(const struct space *space, const struct tiles *tiles)
{
    struct links *links = allocate(space->piece_count, sizeof *links);
    for (size_t t = 0; t < tiles->count; t++) {
        const struct spot *spot = &tiles->items[t].spot;
        for (size_t a = 0; a < spot->count; a++)
            for (size_t b = 0; b < spot->count; b++)
                links_add(&links[spot->pieces[a]], spot->pieces[b]);
    }
    return graph_from_links(links, space->piece_count);
}

/* One column per node, each scaled by the root of its weight. */
static void tabulate(const struct space *space, const struct spot *spot, const struct node *nodes,
                     size_t count, size_t rows, struct workspace *work)
{
    struct shape shapes[MAX_OVERLAP];
    for (size_t q = 0; q < count; q++) {
        const double root = sqrt(nodes[q].weight);
        double *restrict column = work->gradients + q * rows;
        space_shapes(space, spot, nodes[q].point, shapes);
        for (size_t k = 0; k < spot->count; k++) {
            const struct shape *s = &shapes[k];
            const size_t terms = space->pieces[spot->pieces[k]].terms;
            const double phi = root * s->phi, mass_root = root * sqrt(s->phi);
            const struct vec slope = scale(s->slope, root);
            double *restrict values = work->values[k] + q * MASS_ROWS;
            for (size_t t = 0; t < terms; t++) {
                column[t] = phi * s->dx[t] + slope.x * s->value[t];
                column[terms + t] = phi * s->dy[t] + slope.y * s->value[t];
                values[t] = mass_root * s->value[t];
            }
            column += 2 * terms;
        }
    }
}

/* Where each piece's rows start among the products, and how many rows there are, padded. */
static size_t lay_out(const struct space *space, const struct spot *spot,
                      size_t start[MAX_OVERLAP + 1])
{
    start[0] = 0;
    for (size_t k = 0; k < spot->count; k++)
        start[k + 1] = start[k] + 2 * space->pieces[spot->pieces[k]].terms;
    return round_up(start[spot->count], 8);
}

/* Returns how many of the workspace's integrals it has set. */
static size_t integrate_tile(const struct space *space, const struct tile *tile,
                             struct workspace *work)
{
    const struct spot *spot = &tile->spot;
    size_t start[MAX_OVERLAP + 1];
    const size_t rows = lay_out(space, spot, start), size = spot->count * MASS_SIZE + rows * rows;
    rule_for_tile(space, tile, 0, &work->rule);
    memset(work->integrals, 0, size * sizeof(double));
    for (size_t first = 0; first < work->rule.count; first += BATCH) {
        const size_t count = least(BATCH, work->rule.count - first);
        tabulate(space, spot, work->rule.nodes + first, count, rows, work);
        dense_product(&(struct product){rows, rows, count, work->gradients, work->gradients,
                                        work->integrals + spot->count * MASS_SIZE, rows, rows, rows,
                                        1, true});
        for (size_t k = 0; k < spot->count; k++)
            dense_product(&(struct product){MASS_ROWS, round_up((start[k + 1] - start[k]) / 2, 8),
                                            count, work->values[k], work->values[k],
                                            work->integrals + k * MASS_SIZE, MASS_ROWS, MASS_ROWS,
                                            MASS_ROWS, 1 / square(tile_scale(space, tile)), false});
    }
    return size;
}

static void add_tile(const struct system *system, const struct tile *tile, const double *integrals)
{
    const struct spot *spot = &tile->spot;
    const double *products = integrals + spot->count * MASS_SIZE,
                 area = square(tile_scale(system->space, tile));
    size_t start[MAX_OVERLAP + 1];
    const size_t rows = lay_out(system->space, spot, start);
    for (size_t a = 0; a < spot->count; a++) {
        const size_t height = start[a + 1] - start[a], terms = height / 2;
        dense_add_block(terms, terms, area, integrals + a * MASS_SIZE, MASS_ROWS,
                        system->locals[spot->pieces[a]].mass, terms);
        for (size_t b = 0; b <= a; b++)
            dense_add_block(
                height, start[b + 1] - start[b], 1, products + start[b] * rows + start[a], rows,
                blocks_at(&system->stiffness, spot->pieces[a], spot->pieces[b]), height);
    }
}

/* Cells of one colour share no piece, so they can be summed at once and in a fixed order. */
static unsigned char *colour_cells(const struct space *space, const struct tiles *tiles,
                                   size_t *colour_count)
{
    unsigned char *colours = allocate(space->patch_count, sizeof *colours);
    uint64_t *used = allocate(space->patch_count, sizeof *used);
    for (size_t cell = 0; cell < space->patch_count; cell++) {
        uint64_t taken = 0;
        for (size_t pass = 0; pass < 2; pass++) {
            while (taken >> colours[cell] & 1)
                colours[cell]++;
            for (size_t t = tiles->first[cell]; t < tiles->first[cell + 1]; t++)
                for (size_t k = 0; k < tiles->items[t].spot.count; k++) {
                    uint64_t *patch = &used[space->pieces[tiles->items[t].spot.pieces[k]].patch];
                    taken |= *patch;
                    *patch |= (uint64_t)pass << colours[cell];
                }
        }
        *colour_count = most(*colour_count, colours[cell] + (size_t)1);
    }
    free(used);
    return colours;
}

/* From the products of (d/dx, d/dy) to the stiffness of (ux, uy). */
static void apply_hooke(const struct material *material, double *block, size_t rows, size_t columns,
                        bool diagonal)
{
    const double lame = material_lame(material), shear = material_shear(material);
    const size_t height = 2 * rows;
    for (size_t j = 0; diagonal && j < height; j++)
        for (size_t i = 0; i < j; i++)
            block[j * height + i] = block[i * height + j];
    for (size_t j = 0; j < columns; j++)
        for (size_t i = 0; i < rows; i++) {
            double *left = block + j * height + i, *right = left + columns * height;
            const double xx = left[0], yx = left[rows], xy = right[0], yy = right[rows];
            left[0] = (lame + 2 * shear) * xx + shear * yy;
            left[rows] = lame * yx + shear * xy;
            right[0] = lame * xy + shear * yx;
            right[rows] = (lame + 2 * shear) * yy + shear * xx;
        }
}

static void sum_tiles(const struct system *system)
{
    const struct space *space = system->space;
    const struct tiles *tiles = &system->tiles;
    size_t colour_count = 0, *like = tiles_congruent(space, tiles),
           *uses = allocate(tiles->count, sizeof *uses);
    unsigned char *colours = colour_cells(space, tiles, &colour_count);
    double **kept = allocate(tiles->count, sizeof *kept);
    for (size_t t = 0; t < tiles->count; t++)
        uses[like[t]]++;
    OMP(parallel)
    {
        struct workspace *work = allocate_aligned(1, sizeof *work);
        OMP(for schedule(dynamic, 64))
        for (size_t t = 0; t < tiles->count; t++)
            if (uses[t] >= WORTH_KEEPING)
                kept[t] = duplicate(work->integrals, integrate_tile(space, &tiles->items[t], work),
                                    sizeof(double));
        for (size_t colour = 0; colour < colour_count; colour++) {
            OMP(for schedule(dynamic, 4))
            for (size_t cell = 0; cell < space->patch_count; cell++)
                for (size_t t = tiles->first[cell];
                     colours[cell] == colour && t < tiles->first[cell + 1]; t++) {
                    if (!kept[like[t]])
                        integrate_tile(space, &tiles->items[t], work);
                    add_tile(system, &tiles->items[t],
                             kept[like[t]] ? kept[like[t]] : work->integrals);
                }
        }
        free(work->rule.nodes);
        free(work);
    }
    for (size_t t = 0; t < tiles->count; t++)
        free(kept[t]);
    free(kept);
    free(colours);
    free(uses);
    free(like);
}

void system_assemble(struct system *system)
{
    const struct space *space = system->space;
    const struct graph *graph = &system->graph;
    size_t *sizes = allocate(space->piece_count, sizeof *sizes);
    for (size_t p = 0; p < space->piece_count; p++)
        sizes[p] = 2 * space->pieces[p].terms;
    system->graph = graph_of(space, &system->tiles);
    system->stiffness = blocks_new(graph, sizes);
    sum_tiles(system);
    OMP(parallel for schedule(dynamic, 16))
    for (size_t i = 0; i < graph->count; i++)
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i; e++)
            apply_hooke(&space->scene.problem->material,
                        system->stiffness.values + system->stiffness.start[e], sizes[i] / 2,
                        sizes[graph->neighbours[e]] / 2, graph->neighbours[e] == i);
    free(sizes);
}
