/* Each front gathers its columns of A and its children's updates, factors its own columns
 * (the panel), and leaves the Schur complement on its border (the update) for its parent. */
#include "lib/linalg/cholesky.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

#include <math.h>
#include <string.h>

/* A pivot below this share of its diagonal entry is round-off: a dependent unknown. */
static const double DEPENDENT = 1e-13;

/* The solve is accepted when a correction holds less than this share of the solution's energy. */
static const double ACCEPTED = 1e-10;

enum { MAX_CORRECTIONS = 6, TASK_RANKS = 24 };

struct panel {
    size_t pivots, rows;
    size_t *unknown; /* of each row */
    double *values, *update;
};

struct cholesky {
    const struct blocks *matrix;
    struct dissection order;
    struct panel *panels;
};

static size_t front_node(const struct cholesky *factor, const struct front *front, size_t k)
{
    const size_t own = front->end - front->begin;
    return factor->order.node_of_rank[k < own ? front->begin + k : front->border.items[k - own]];
}

static void list_unknowns(const struct cholesky *factor, const struct front *front,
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

static void gather_matrix(const struct cholesky *factor, const struct front *front,
                          struct panel *panel, double *floors)
{
    const struct blocks *matrix = factor->matrix;
    const struct graph *graph = matrix->graph;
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

/* Adds a child's update. Its rows are a subsequence of the parent's, in runs of whole nodes. */
static void gather_child(struct panel *panel, struct panel *child)
{
    const size_t count = child->rows - child->pivots, border = panel->rows - panel->pivots;
    size_t *place = allocate(2 * count, sizeof *place), *run = place + count;
    for (size_t k = 0, row = 0; k < count; k++) {
        while (panel->unknown[row] != child->unknown[child->pivots + k])
            row++;
        place[k] = row;
    }
    for (size_t k = count; k-- > 0;)
        run[k] = k + 1 < count && place[k + 1] == place[k] + 1 ? run[k + 1] + 1 : 1;
    for (size_t j = 0; j < count; j++) {
        const size_t skipped = place[j] < panel->pivots ? 0 : panel->pivots;
        double *to = place[j] < panel->pivots ? panel->values + place[j] * panel->rows
                                              : panel->update + (place[j] - skipped) * border;
        for (size_t i = j; i < count; i += run[i])
            dense_add(run[i], 1, child->update + j * count + i, to + (place[i] - skipped));
    }
    free(place);
    free(child->update);
    child->update = NULL;
}

/* Where a column of a finished panel starts: at its diagonal, as nothing above that is kept. */
static size_t packed_column(const struct panel *panel, size_t j)
{
    return j * (2 * panel->rows + 1 - j) / 2;
}

static void pack_panel(struct panel *panel)
{
    for (size_t j = 1; j < panel->pivots; j++)
        memmove(panel->values + packed_column(panel, j), panel->values + j * (panel->rows + 1),
                (panel->rows - j) * sizeof(double));
    panel->values = reallocate(panel->values, packed_column(panel, panel->pivots), sizeof(double));
}

static void eliminate(const struct cholesky *factor, size_t index, size_t first_rank)
{
    const struct front *front = &factor->order.fronts[index];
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
    panel->update = allocate(border * border, sizeof(double));
    gather_matrix(factor, front, panel, floors);
    for (size_t c = 0; c < 2 && front->children[c] != NONE; c++)
        gather_child(panel, &factor->panels[front->children[c]]);
    dense_cholesky(panel->rows, panel->pivots, panel->values, floors);
    if (panel->pivots) {
        const double *below = panel->values + panel->pivots;
        dense_product(&(struct product){border, border, panel->pivots, below, below, panel->update,
                                        panel->rows, panel->rows, border, -1, true});
    }
    pack_panel(panel);
    free(floors);
}

/* One front's step of solving L y = x, or L^T y = x, in place. */
static void substitute(const struct panel *panel, bool forward, double *x, double *local)
{
    for (size_t i = 0; i < panel->rows; i++)
        local[i] = x[panel->unknown[i]];
    for (size_t k = 0; k < panel->pivots; k++) {
        const size_t j = forward ? k : panel->pivots - 1 - k, below = panel->rows - j - 1;
        const double *column = panel->values + packed_column(panel, j);
        double sum = 0;
        if (!forward)
            dense_apply(below, 1, column + 1, NULL, NULL, local + j + 1, &sum);
        local[j] = column[0] > 0 ? (local[j] - sum) / column[0] : 0;
        if (forward)
            dense_add(below, -local[j], column + 1, local + j + 1);
    }
    for (size_t i = 0; i < panel->rows; i++)
        x[panel->unknown[i]] = local[i];
}

/* The energy that the residual would put into its unknowns one by one. Corrections cannot see a
 * residual on a dependent unknown; this does. */
static double unbalanced(const struct blocks *matrix, const double *residual)
{
    double sum = 0;
    for (size_t node = 0; node < matrix->graph->count; node++)
        for (size_t k = 0, n = blocks_size(matrix, node); k < n; k++) {
            const double diagonal = blocks_at(matrix, node, node)[k * n + k],
                         r = residual[matrix->offset[node] + k];
            sum += diagonal > 0 ? r * r / diagonal : 0;
        }
    return sum;
}

bool cholesky_solve(const struct cholesky *factor, const double *b, double *x, struct error *err)
{
    const size_t n = blocks_order(factor->matrix), fronts = factor->order.front_count;
    double *residual = duplicate(b, n, sizeof *b), *step = allocate(2 * n, sizeof *step);
    bool ok = false;
    memset(x, 0, n * sizeof *x);
    for (size_t pass = 0; !ok && pass < MAX_CORRECTIONS; pass++) {
        memcpy(step, residual, n * sizeof *step);
        for (size_t f = 0; f < fronts; f++)
            substitute(&factor->panels[f], true, step, step + n);
        for (size_t f = fronts; f-- > 0;)
            substitute(&factor->panels[f], false, step, step + n);
        dense_add(n, 1, step, x);
        ok = fabs(dense_dot(n, step, residual)) <= ACCEPTED * dense_dot(n, x, b);
        blocks_multiply(factor->matrix, x, residual);
        for (size_t i = 0; i < n; i++)
            residual[i] = b[i] - residual[i];
    }
    ok = ok && unbalanced(factor->matrix, residual) <= 100 * ACCEPTED * dense_dot(n, x, b);
    free(residual);
    free(step);
    return ok || FAIL(err, "the linear solver did not converge: part of the body hangs by a "
                           "point or is too slender for double precision");
}

struct cholesky *cholesky_factor(const struct blocks *matrix, const struct position *positions,
                                 struct error *err)
{
    struct cholesky *factor = allocate(1, sizeof *factor);
    *factor = (struct cholesky){matrix, dissect(matrix->graph, positions), NULL};
    const size_t fronts = factor->order.front_count;
    double entries = 0;
    factor->panels = allocate(fronts, sizeof *factor->panels);
    for (size_t f = 0; f < fronts; f++) {
        list_unknowns(factor, &factor->order.fronts[f], &factor->panels[f]);
        entries += (double)factor->panels[f].rows * (double)factor->panels[f].pivots;
    }
    if (!memory_admit(1.25 * entries * sizeof(double), "the factored stiffness matrix",
                      "lower pum level or degree", err)) {
        cholesky_free(factor);
        return NULL;
    }

    OMP(parallel)
    OMP(single)
    eliminate(factor, fronts - 1, 0);
    return factor;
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
    return panel->values + packed_column(panel, pivot);
}

void cholesky_free(struct cholesky *factor)
{
    if (!factor)
        return;
    for (size_t f = 0; f < factor->order.front_count; f++) {
        free(factor->panels[f].unknown);
        free(factor->panels[f].values);
        free(factor->panels[f].update);
    }
    free(factor->panels);
    dissection_free(&factor->order);
    free(factor);
}
