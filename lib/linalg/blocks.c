#include "lib/linalg/blocks.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

#include <string.h>

void links_add(struct links *links, size_t node)
{
    size_t place = 0;
    while (place < links->count && links->items[place] < node)
        place++;
    if (place < links->count && links->items[place] == node)
        return;
    APPEND(links->items, links->count, node);
    memmove(links->items + place + 1, links->items + place,
            (links->count - 1 - place) * sizeof node);
    links->items[place] = node;
}

struct block_graph graph_from_links(struct links *links, size_t count)
{
    struct block_graph graph = {count, allocate(count + 1, sizeof(size_t)), NULL};
    for (size_t i = 0; i < count; i++) {
        links_add(&links[i], i);
        graph.first[i + 1] = graph.first[i] + links[i].count;
    }
    graph.neighbours = allocate(graph.first[count], sizeof(size_t));
    for (size_t i = 0; i < count; i++) {
        memcpy(graph.neighbours + graph.first[i], links[i].items, links[i].count * sizeof(size_t));
        free(links[i].items);
    }
    free(links);
    return graph;
}

void graph_free(struct block_graph *graph)
{
    free(graph->first);
    free(graph->neighbours);
    *graph = (struct block_graph){0};
}

struct blocks blocks_new(const struct block_graph *graph, const size_t *sizes)
{
    struct blocks matrix = {graph, allocate(graph->count + 1, sizeof(size_t)),
                            allocate(graph->first[graph->count], sizeof(size_t)), NULL};
    size_t total = 0;
    for (size_t i = 0; i < graph->count; i++) {
        matrix.offset[i + 1] = matrix.offset[i] + sizes[i];
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i;
             e++) {
            matrix.start[e] = total;
            total += sizes[i] * sizes[graph->neighbours[e]];
        }
    }
    matrix.values = allocate_aligned(total, sizeof(double));
    return matrix;
}

void blocks_free(struct blocks *matrix)
{
    free(matrix->offset);
    free(matrix->start);
    free(matrix->values);
    *matrix = (struct blocks){0};
}

double *blocks_at(const struct blocks *matrix, size_t row, size_t column)
{
    size_t e = matrix->graph->first[row];
    while (matrix->graph->neighbours[e] != column)
        e++;
    return matrix->values + matrix->start[e];
}

/* Of the stored blocks in the row or column of a `kept` node, or of all if that is NULL. */
static size_t count_entries(const struct blocks *matrix, const bool *kept)
{
    const struct block_graph *graph = matrix->graph;
    size_t entries = 0;
    for (size_t i = 0; i < graph->count; i++)
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i; e++)
            if (!kept || kept[i] || kept[graph->neighbours[e]])
                entries += blocks_size(matrix, i) * blocks_size(matrix, graph->neighbours[e]);
    return entries;
}

double blocks_bytes(const struct blocks *matrix)
{
    return (double)count_entries(matrix, NULL) * sizeof(double);
}

void blocks_drop(struct blocks *matrix, const bool *kept)
{
    const struct block_graph *graph = matrix->graph;
    double *values = allocate_aligned(count_entries(matrix, kept), sizeof *values);
    size_t total = 0;
    for (size_t i = 0; i < graph->count; i++)
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i;
             e++) {
            const size_t j = graph->neighbours[e];
            if (!kept[i] && !kept[j]) {
                matrix->start[e] = NONE;
                continue;
            }
            const size_t size = blocks_size(matrix, i) * blocks_size(matrix, j);
            memcpy(values + total, matrix->values + matrix->start[e], size * sizeof *values);
            matrix->start[e] = total;
            total += size;
        }
    free(matrix->values);
    matrix->values = values;
}

void blocks_multiply(const struct blocks *matrix, const double *x, double *y)
{
    const struct block_graph *graph = matrix->graph;
    const size_t *offset = matrix->offset;
    memset(y, 0, blocks_order(matrix) * sizeof *y);
    for (size_t i = 0; i < graph->count; i++)
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i;
             e++) {
            const size_t j = graph->neighbours[e];
            if (matrix->start[e] == NONE)
                continue;
            dense_apply(blocks_size(matrix, i), blocks_size(matrix, j),
                        matrix->values + matrix->start[e], x + offset[j], y + offset[i],
                        x + offset[i], j < i ? y + offset[j] : NULL);
        }
}
