/* A sparse symmetric matrix of dense blocks. */
#ifndef PUMPD_LINALG_BLOCKS_H
#define PUMPD_LINALG_BLOCKS_H

#include <stdbool.h>
#include <stddef.h>

/* Neighbours of each node, itself included, in ascending order. Owns its arrays. */
struct block_graph {
    size_t count;
    size_t *first; /* count + 1 */
    size_t *neighbours;
};

/* Only blocks (row, column) with column <= row are stored, each column-major; the diagonal ones
 * are whole. Owns its arrays, and borrows the graph. */
struct blocks {
    const struct block_graph *graph;
    size_t *offset; /* of each node's unknowns, and the total */
    size_t *start;  /* in `values`, of each stored entry of graph->neighbours; NONE if dropped */
    double *values;
};

/* A graph under construction: a list of neighbours per node. */
struct links {
    size_t count;
    size_t *items;
};

void links_add(struct links *links, size_t node);

/* Takes over the array of lists. */
struct block_graph graph_from_links(struct links *links, size_t count);
void graph_free(struct block_graph *graph);

/* A zero matrix with sizes[node] unknowns per node. */
struct blocks blocks_new(const struct block_graph *graph, const size_t *sizes);
void blocks_free(struct blocks *matrix);

static inline size_t blocks_size(const struct blocks *matrix, size_t node)
{
    return matrix->offset[node + 1] - matrix->offset[node];
}

static inline size_t blocks_order(const struct blocks *matrix)
{
    return matrix->offset[matrix->graph->count];
}

/* The block of two neighbours, with column <= row. */
double *blocks_at(const struct blocks *matrix, size_t row, size_t column);

/* The bytes of all blocks, before any is dropped. */
double blocks_bytes(const struct blocks *matrix);

/* Frees the blocks that lie in the row or column of no `kept` node. They count as zero in
 * blocks_multiply, and blocks_at must not be asked for them. */
void blocks_drop(struct blocks *matrix, const bool *kept);

/* y = A x. */
void blocks_multiply(const struct blocks *matrix, const double *x, double *y);

#endif
