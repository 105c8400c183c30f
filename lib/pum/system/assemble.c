/* Stiffness and lumped mass. Tiles first sum the products of all derivatives, in the layout of the
 * stiffness blocks; Hooke's law is then applied once per block. */
#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* The rows of a product are padded to a multiple of this. */
enum { PADDING = 8 };

enum {
    BATCH = 64,
    MAX_ROWS = MAX_OVERLAP * MAX_LOCAL,
    MAX_MASS_ROWS = (MAX_TERMS + PADDING - 1) / PADDING * PADDING,
    MAX_INTEGRALS = MAX_OVERLAP * MAX_MASS_ROWS * MAX_MASS_ROWS + MAX_ROWS * MAX_ROWS
};

/* The integrals of a tile are kept if this many are congruent to it. */
enum { WORTH_KEEPING = 2 };

/* Where each piece's rows start among the products, and how many rows there are, padded. */
struct tile_layout {
    size_t pieces, start[MAX_OVERLAP + 1], rows;
    size_t mass_rows, mass_size; /* of each piece's mass, padded */
    double area;                 /* of the cell that sets the scale */
};

/* The integrals over tiles of the same pieces are a lumped mass per piece, at unit scale, and then
 * the products. Nodes wait as columns of `gradients` and `values` until there is a batch of them.
 */
struct workspace {
    double integrals[MAX_INTEGRALS];
    double gradients[MAX_ROWS * BATCH];
    double values[MAX_OVERLAP][MAX_MASS_ROWS * BATCH];
    double blocks[MAX_INTEGRALS]; /* see finish_integrals */
    size_t waiting;
    struct tile_layout layout;
    struct rule rule;
};

static struct block_graph graph_of(const struct space *space, const struct tiles *tiles)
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

static struct tile_layout lay_out(const struct space *space, const struct tile *tile)
{
    const struct spot *spot = &tile->spot;
    struct tile_layout layout = {.pieces = spot->count, .area = square(tile_scale(space, tile))};
    for (size_t k = 0; k < spot->count; k++) {
        const size_t terms = space->pieces[spot->pieces[k]].terms;
        layout.start[k + 1] = layout.start[k] + 2 * terms;
        layout.mass_rows = most(layout.mass_rows, round_up(terms, PADDING));
    }
    layout.rows = round_up(layout.start[spot->count], PADDING);
    layout.mass_size = layout.mass_rows * layout.mass_rows;
    return layout;
}

/* Adds a column for a node, scaled by the root of its weight. */
static void tabulate(const struct space *space, const struct spot *spot, struct node node,
                     struct workspace *work)
{
    struct shape shapes[MAX_OVERLAP];
    const double root = sqrt(node.weight);
    double *restrict column = work->gradients + work->waiting * work->layout.rows;
    space_shapes(space, spot, node.point, shapes);
    for (size_t k = 0; k < spot->count; k++) {
        const struct shape *s = &shapes[k];
        const size_t terms = space->pieces[spot->pieces[k]].terms;
        const double phi = root * s->phi, mass_root = root * sqrt(s->phi);
        const struct vec slope = scale(s->slope, root);
        double *restrict values = work->values[k] + work->waiting * work->layout.mass_rows;
        for (size_t t = 0; t < terms; t++) {
            column[t] = phi * s->dx[t] + slope.x * s->value[t];
            column[terms + t] = phi * s->dy[t] + slope.y * s->value[t];
            values[t] = mass_root * s->value[t];
        }
        column += 2 * terms;
    }
    work->waiting++;
}

static void sum_waiting(struct workspace *work)
{
    const struct tile_layout *layout = &work->layout;
    const size_t rows = layout->rows;
    dense_product(&(struct product){rows, rows, work->waiting, work->gradients, work->gradients,
                                    work->integrals + layout->pieces * layout->mass_size, rows,
                                    rows, rows, 1, true});
    for (size_t k = 0; k < layout->pieces; k++) {
        const size_t terms = (layout->start[k + 1] - layout->start[k]) / 2;
        dense_product(&(struct product){
            layout->mass_rows, round_up(terms, PADDING), work->waiting, work->values[k],
            work->values[k], work->integrals + k * layout->mass_size, layout->mass_rows,
            layout->mass_rows, layout->mass_rows, 1 / layout->area, false});
    }
    work->waiting = 0;
}

static void begin_integrals(const struct space *space, const struct tile *tile,
                            struct workspace *work)
{
    work->layout = lay_out(space, tile);
    const size_t rows = work->layout.rows;
    memset(work->integrals, 0,
           (tile->spot.count * work->layout.mass_size + rows * rows) * sizeof(double));
}

static void integrate_tile(const struct space *space, const struct tile *tile,
                           struct workspace *work)
{
    rule_for_tile(space, tile, 0, &work->rule);
    for (size_t q = 0; q < work->rule.count; q++) {
        tabulate(space, &tile->spot, work->rule.nodes[q], work);
        if (work->waiting == BATCH)
            sum_waiting(work);
    }
}

/* Sums the last nodes, and returns the integrals in the shape in which the system stores them:
 * for each piece its mass, and then its blocks with itself and the earlier ones. */
static size_t finish_integrals(struct workspace *work)
{
    const struct tile_layout *layout = &work->layout;
    const double *products = work->integrals + layout->pieces * layout->mass_size;
    double *to = work->blocks;
    sum_waiting(work);
    for (size_t a = 0; a < layout->pieces; a++) {
        const size_t height = layout->start[a + 1] - layout->start[a], terms = height / 2;
        for (size_t j = 0; j < terms; j++, to += terms)
            memcpy(to, work->integrals + a * layout->mass_size + j * layout->mass_rows,
                   terms * sizeof *to);
        for (size_t j = 0; j < layout->start[a + 1]; j++, to += height)
            memcpy(to, products + j * layout->rows + layout->start[a], height * sizeof *to);
    }
    return (size_t)(to - work->blocks);
}

static void add_blocks(const struct system *system, const struct tile *tile, const double *blocks)
{
    const struct spot *spot = &tile->spot;
    const double area = square(tile_scale(system->space, tile));
    for (size_t a = 0; a < spot->count; a++) {
        const size_t row = spot->pieces[a], terms = system->space->pieces[row].terms;
        dense_add_block(terms * terms, 1, area, blocks, 0, system->locals[row].mass, 0);
        blocks += terms * terms;
        for (size_t b = 0; b <= a; b++) {
            const size_t size = 2 * terms * blocks_size(&system->stiffness, spot->pieces[b]);
            dense_add_block(size, 1, 1, blocks, 0,
                            blocks_at(&system->stiffness, row, spot->pieces[b]), 0);
            blocks += size;
        }
    }
}

static bool same_pieces(const struct spot *a, const struct spot *b)
{
    return a->count == b->count && memcmp(a->pieces, b->pieces, a->count * sizeof *a->pieces) == 0;
}

/* Adds the tiles [begin, end) that are not `done`, those of the same pieces together: along a
 * curve they are many and narrow. */
static void add_rest(const struct system *system, size_t begin, size_t end, bool *done,
                     struct workspace *work)
{
    const struct tile *tiles = system->tiles.items;
    for (size_t first = begin; first < end; first++) {
        if (done[first])
            continue;
        begin_integrals(system->space, &tiles[first], work);
        for (size_t t = first; t < end; t++)
            if (!done[t] && same_pieces(&tiles[first].spot, &tiles[t].spot)) {
                integrate_tile(system->space, &tiles[t], work);
                done[t] = true;
            }
        finish_integrals(work);
        add_blocks(system, &tiles[first], work->blocks);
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
    bool *done = allocate(tiles->count, sizeof *done);
    for (size_t t = 0; t < tiles->count; t++)
        uses[like[t]]++;
    OMP(parallel)
    {
        struct workspace *work = allocate_aligned(1, sizeof *work);
        OMP(for schedule(dynamic, 64))
        for (size_t t = 0; t < tiles->count; t++)
            if (uses[t] >= WORTH_KEEPING) {
                begin_integrals(space, &tiles->items[t], work);
                integrate_tile(space, &tiles->items[t], work);
                kept[t] = duplicate(work->blocks, finish_integrals(work), sizeof(double));
            }
        for (size_t colour = 0; colour < colour_count; colour++) {
            OMP(for schedule(dynamic, 4))
            for (size_t cell = 0; cell < space->patch_count; cell++) {
                if (colours[cell] != colour)
                    continue;
                for (size_t t = tiles->first[cell]; t < tiles->first[cell + 1]; t++) {
                    done[t] = kept[like[t]] != NULL;
                    if (done[t])
                        add_blocks(system, &tiles->items[t], kept[like[t]]);
                }
                add_rest(system, tiles->first[cell], tiles->first[cell + 1], done, work);
            }
        }
        free(work->rule.nodes);
        free(work);
    }
    for (size_t t = 0; t < tiles->count; t++)
        free(kept[t]);
    free(kept);
    free(done);
    free(colours);
    free(uses);
    free(like);
}

void system_assemble(struct system *system)
{
    const struct space *space = system->space;
    const struct block_graph *graph = &system->graph;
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
