/* Solves A x = b with the factor A = L L^T: forward and back through the fronts, and again on the
 * residual until that is round-off. */
#include "lib/linalg/cholesky.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/linalg/panel.h"

#include <math.h>
#include <string.h>

/* The solve is accepted when a correction holds less than this share of the solution's energy. */
static const double ACCEPTED = 1e-10;

/* It is accepted at once when its residual, unknown by unknown, holds less than this share. A
 * correction would hold at most the condition number times that. */
static const double ROUND_OFF = 1e-25;

enum { MAX_CORRECTIONS = 8 };

/* A finished column from its diagonal down, in the panel or in `buffer`. */
static const double *column_of(const struct panel *panel, size_t j, double *buffer)
{
    if (!panel->rounded)
        return panel->packed + packed_column(panel, j);
    dense_widen(panel->rows - j, panel->packed[j], panel->rounded + packed_column(panel, j),
                buffer);
    return buffer;
}

/* One front's step of solving L y = x, or L^T y = x, in place. `local` has room for two columns. */
static void substitute(const struct panel *panel, bool forward, double *x, double *local)
{
    for (size_t i = 0; i < panel->rows; i++)
        local[i] = x[panel->unknown[i]];
    for (size_t k = 0; k < panel->pivots; k++) {
        const size_t j = forward ? k : panel->pivots - 1 - k, below = panel->rows - j - 1;
        const double *column = column_of(panel, j, local + panel->rows);
        double sum = 0;
        if (!forward)
            dense_apply(below, 1, column + 1, NULL, NULL, local + j + 1, &sum);
        local[j] = column[0] > 0 ? (local[j] - sum) / column[0] : 0;
        if (forward)
            dense_add_block(below, 1, -local[j], column + 1, 0, local + j + 1, 0);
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

void cholesky_substitute(const struct cholesky *factor, double *x, double *room)
{
    for (size_t f = 0; f < factor->order.front_count; f++)
        substitute(&factor->panels[f], true, x, room);
    for (size_t f = factor->order.front_count; f-- > 0;)
        substitute(&factor->panels[f], false, x, room);
}

bool cholesky_solve(const struct cholesky *factor, const double *b, double *x, struct error *err)
{
    const size_t n = blocks_order(factor->matrix);
    double *residual = duplicate(b, n, sizeof *b), *step = allocate(3 * n, sizeof *step);
    bool ok = false;
    memset(x, 0, n * sizeof *x);
    for (size_t pass = 0; !ok && pass < MAX_CORRECTIONS; pass++) {
        memcpy(step, residual, n * sizeof *step);
        cholesky_substitute(factor, step, step + n);
        dense_add(n, 1, step, x);
        ok = fabs(dense_dot(n, step, residual)) <= ACCEPTED * dense_dot(n, x, b);
        blocks_multiply(factor->matrix, x, residual);
        for (size_t i = 0; i < n; i++)
            residual[i] = b[i] - residual[i];
        ok = ok || unbalanced(factor->matrix, residual) <= ROUND_OFF * dense_dot(n, x, b);
    }
    ok = ok && unbalanced(factor->matrix, residual) <= 100 * ACCEPTED * dense_dot(n, x, b);
    free(residual);
    free(step);
    return ok || FAIL(err, "the linear solver did not converge: part of the body hangs by a "
                           "point or is too slender for double precision");
}
