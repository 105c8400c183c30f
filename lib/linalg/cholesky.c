/* Each front gathers its columns of A and its children's updates, factors its own columns
 * (the panel), and leaves the Schur complement on its border (the update) for its parent.
 *
 * A large factor L is computed in double precision but kept in single. The rounded L L^T is still
 * positive definite, and is off by the rounding times the root of A's condition number, so the
 * corrections of a solve reach the same accuracy in one more pass. */
#include "lib/linalg/cholesky.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"
#include "lib/linalg/panel.h"

#include <math.h>
#include <string.h>

/* A pivot below this share of its diagonal entry is round-off: a dependent unknown. */
static const double DEPENDENT = 1e-13;

/* A pivot below this share of its diagonal entry is the mark of a slender or nearly loose body,
 * whose factor needs double precision. */
static const double SLENDER = 1e-7;

/* The fronts at work take about this share of a factor in double precision. */
static const double FRONTS_SHARE = 0.3;

enum { TASK_RANKS = 24, WIDEST_RUN = 64 };

/* An update is symmetric, so it is kept in strips of this many columns, each from its diagonal
 * down. */
enum { STRIP = 128 };

static size_t front_node(const struct cholesky *factor, const struct dissection_front *front,
                         size_t k)
{
    const size_t own = front->end - front->begin;
    return factor->order.node_of_rank[k < own ? front->begin + k : front->border.items[k - own]];
}

static void list_unknowns(const struct cholesky *factor, const struct dissection_front *front,
                          struct panel *panel)
{
    const size_t own = front->end - front->begin, *offset = factor->matrix->offset;
    for (size_t k = 0; k < own + front->border.count; k++) {
        const size_t node = front_node(factor, front, k);
        for (size_t i = offset[node]; i < offset[node + 1]; i++)
            APPEND(panel->unknown, panel->rows, i);
        if (k < own)
            panel->pivots = panel->rows;
    }
}

/* The row at which a node starts, searching on from a row not after it. */
static size_t row_of(const struct cholesky *factor, const struct panel *panel, size_t node,
                     size_t from)
{
    while (panel->unknown[from] != factor->matrix->offset[node])
        from++;
    return from;
}

static void gather_matrix(const struct cholesky *factor, const struct dissection_front *front,
                          struct panel *panel, double *floors)
{
    const struct blocks *matrix = factor->matrix;
    const struct block_graph *graph = matrix->graph;
    for (size_t r = front->begin, column = 0; r < front->end; r++) {
        const size_t j = factor->order.node_of_rank[r], width = blocks_size(matrix, j);
        for (size_t e = graph->first[j]; width && e < graph->first[j + 1]; e++) {
            const size_t i = graph->neighbours[e], height = blocks_size(matrix, i);
            if (factor->order.rank_of_node[i] < r || !height)
                continue;
            const double *block = blocks_at(matrix, most(i, j), least(i, j));
            double *to = panel->values + column * panel->rows + row_of(factor, panel, i, column);
            for (size_t b = 0; b < width; b++)
                for (size_t a = 0; a < height; a++)
                    to[b * panel->rows + a] = i >= j ? block[b * height + a] : block[a * width + b];
        }
        for (size_t b = 0; b < width; b++, column++)
            floors[column] = DEPENDENT * panel->values[column * panel->rows + column];
    }
}

/* Where a column of the update starts, at the row of its diagonal; `stride` leads to the next. */
static double *update_column(struct panel *panel, size_t j, size_t *stride)
{
    const size_t strip = j / STRIP, within = j % STRIP;
    *stride = panel->rows - panel->pivots - strip * STRIP;
    if (!panel->update[strip])
        panel->update[strip] = allocate(*stride * least(STRIP, *stride), sizeof(double));
    return panel->update[strip] + within * (*stride + 1);
}

/* Rows of a child's update that are consecutive in its parent too, and within one strip of each. */
struct row_run {
    size_t from, to, length;
};

/* The child's rows are a subsequence of the parent's. Returns how many runs they make. */
static size_t find_runs(const struct panel *panel, const struct panel *child, struct row_run **runs)
{
    size_t count = 0;
    for (size_t k = 0, row = 0; k < child->rows - child->pivots; k++) {
        while (panel->unknown[row] != child->unknown[child->pivots + k])
            row++;
        struct row_run *last = count ? &(*runs)[count - 1] : NULL;
        const bool starts_strip =
            k % STRIP == 0 || (row >= panel->pivots && (row - panel->pivots) % STRIP == 0);
        if (last && row == last->to + last->length && !starts_strip && last->length < WIDEST_RUN)
            last->length++;
        else
            APPEND(*runs, count, (struct row_run){k, row, 1});
    }
    return count;
}

/* Adds a child's update, block by block. What lands above the diagonal is never read. */
static void gather_child(struct panel *panel, struct panel *child)
{
    struct row_run *runs = NULL;
    const size_t count = find_runs(panel, child, &runs);
    for (size_t j = 0; j < count; j++) {
        const struct row_run columns = runs[j];
        size_t from_stride, stride = panel->rows;
        const double *from = update_column(child, columns.from, &from_stride);
        double *to = columns.to < panel->pivots
                         ? panel->values + columns.to * (stride + 1)
                         : update_column(panel, columns.to - panel->pivots, &stride);
        for (size_t i = j; i < count; i++)
            dense_add_block(runs[i].length, columns.length, 1, from + (runs[i].from - columns.from),
                            from_stride, to + (runs[i].to - columns.to), stride);

        if (j + 1 == count || runs[j + 1].from % STRIP == 0)
            free(child->update[columns.from / STRIP]);
    }
    free(runs);
    free(child->update);
    child->update = NULL;
}

static void pack_panel(struct panel *panel)
{
    for (size_t j = 0; j < panel->pivots; j++) {
        const double *column = panel->values + j * (panel->rows + 1);
        const size_t start = packed_column(panel, j), length = panel->rows - j;
        if (!panel->rounded) {
            memcpy(panel->packed + start, column, length * sizeof *column);
            continue;
        }
        const double inverse = column[0] > 0 ? 1 / column[0] : 0;
        panel->packed[j] = column[0];
        for (size_t i = 0; i < length; i++)
            panel->rounded[start + i] = (float)(column[i] * inverse);
    }
    free(panel->values);
    panel->values = NULL;
}

static double least_pivot(const struct panel *panel, const double *floors)
{
    double share = 1;
    for (size_t j = 0; j < panel->pivots; j++) {
        const double root = panel->values[j * (panel->rows + 1)];
        if (root > 0)
            share = fmin(share, root * root * DEPENDENT / floors[j]);
    }
    return share;
}

static void eliminate(const struct cholesky *factor, size_t index, size_t first_rank)
{
    const struct dissection_front *front = &factor->order.fronts[index];
    struct panel *panel = &factor->panels[index];
    if (front->children[0] != NONE) {
        OMP(task if (front->begin - first_rank > TASK_RANKS))
        eliminate(factor, front->children[0], first_rank);
        eliminate(factor, front->children[1], factor->order.fronts[front->children[0]].end);
        OMP(taskwait)
    }
    const size_t border = panel->rows - panel->pivots;
    double *floors = allocate(panel->pivots, sizeof *floors);
    panel->values = allocate(panel->rows * panel->pivots, sizeof(double));
    panel->update = allocate(border / STRIP + 1, sizeof *panel->update);
    gather_matrix(factor, front, panel, floors);
    for (size_t c = 0; c < 2 && front->children[c] != NONE; c++)
        gather_child(panel, &factor->panels[front->children[c]]);
    dense_cholesky(panel->rows, panel->pivots, panel->values, floors);
    for (size_t j = 0; panel->pivots && j < border; j += STRIP) {
        const double *below = panel->values + panel->pivots + j;
        size_t stride;
        double *strip = update_column(panel, j, &stride);
        dense_product(&(struct product){stride, least(STRIP, stride), panel->pivots, below, below,
                                        strip, panel->rows, panel->rows, stride, -1, true});
    }
    panel->least_pivot = least_pivot(panel, floors);
    pack_panel(panel);
    free(floors);
}

static size_t count_entries(const struct cholesky *factor)
{
    size_t entries = 0;
    for (size_t f = 0; f < factor->order.front_count; f++)
        entries += packed_column(&factor->panels[f], factor->panels[f].pivots);
    return entries;
}

/* Replaces any earlier store, and gives each panel its part. */
static bool make_store(struct cholesky *factor, bool single, struct error *err)
{
    const size_t entries = count_entries(factor);
    const double entry_bytes = (double)(single ? sizeof(float) : sizeof(double));
    free(factor->packed);
    free(factor->rounded);
    factor->packed = NULL;
    factor->rounded = NULL;
    if (!memory_admit((double)entries * (entry_bytes + FRONTS_SHARE * sizeof(double)),
                      "the factored stiffness matrix", "lower pum level or degree", err))
        return false;

    factor->packed =
        reallocate(NULL, single ? blocks_order(factor->matrix) : entries, sizeof(double));
    factor->rounded = single ? reallocate(NULL, entries, sizeof(float)) : NULL;
    for (size_t f = 0, entry = 0, pivot = 0; f < factor->order.front_count; f++) {
        struct panel *panel = &factor->panels[f];
        panel->packed = factor->packed + (single ? pivot : entry);
        panel->rounded = single ? factor->rounded + entry : NULL;
        entry += packed_column(panel, panel->pivots);
        pivot += panel->pivots;
    }
    return true;
}

static bool factor_all(struct cholesky *factor, bool single, struct error *err)
{
    const size_t root = factor->order.front_count - 1;
    if (!make_store(factor, single, err))
        return false;

    OMP(parallel)
    OMP(single)
    eliminate(factor, root, 0);
    free(factor->panels[root].update); /* it has no border, so no strips */
    return true;
}

static bool is_slender(const struct cholesky *factor)
{
    for (size_t f = 0; f < factor->order.front_count; f++)
        if (factor->panels[f].least_pivot < SLENDER)
            return true;
    return false;
}

struct cholesky *cholesky_factor_compact(const struct blocks *matrix,
                                         const struct position *positions, double large,
                                         struct error *err)
{
    struct cholesky *factor = allocate(1, sizeof *factor);
    *factor = (struct cholesky){.matrix = matrix, .order = dissect(matrix->graph, positions)};
    factor->panels = allocate(factor->order.front_count, sizeof *factor->panels);
    for (size_t f = 0; f < factor->order.front_count; f++)
        list_unknowns(factor, &factor->order.fronts[f], &factor->panels[f]);

    const bool single = (double)count_entries(factor) * sizeof(double) > large;
    bool ok = factor_all(factor, single, err);
    if (ok && single && is_slender(factor))
        ok = factor_all(factor, false, err);
    if (ok)
        return factor;
    cholesky_free(factor);
    return NULL;
}

struct cholesky *cholesky_factor(const struct blocks *matrix, const struct position *positions,
                                 struct error *err)
{
    return cholesky_factor_compact(matrix, positions, HUGE_VAL, err);
}

size_t cholesky_front_count(const struct cholesky *factor)
{
    return factor->order.front_count;
}

struct eliminated cholesky_front(const struct cholesky *factor, size_t front)
{
    const struct panel *panel = &factor->panels[front];
    return (struct eliminated){panel->pivots, panel->rows, panel->unknown,
                               factor->order.fronts[front].children};
}

const double *cholesky_column(const struct cholesky *factor, size_t front, size_t pivot)
{
    const struct panel *panel = &factor->panels[front];
    return panel->packed + packed_column(panel, pivot);
}

void cholesky_free(struct cholesky *factor)
{
    if (!factor)
        return;
    for (size_t f = 0; f < factor->order.front_count; f++)
        free(factor->panels[f].unknown);
    free(factor->packed);
    free(factor->rounded);
    free(factor->panels);
    dissection_free(&factor->order);
    free(factor);
}
