/* Lemke's pivoting. An artificial variable a makes w = q + M z + a d feasible at z = 0. Each pivot
 * then raises the complement of the variable that last fell to zero, until a itself falls to zero.
 *
 * But for round-off, that ends in a solution for Coulomb friction on an elastic body, at any
 * coefficient. The entries of d all differ, so that two variables seldom fall to zero at once. */
#include "lib/linalg/lemke.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

#include <math.h>
#include <string.h>

/* A rate below this share of the largest in its column is round-off, and no pivot. */
static const double LEAST_PIVOT = 1e-13;

/* Variables that fall to zero within this share of each other tie. The artificial one then wins. */
static const double TIE = 1e-7;

/* Its multiples spread evenly over the unit interval. */
static const double GOLDEN = 0.6180339887498949;

enum { PIVOTS_PER_VARIABLE = 20 };

/* basic = values + rates * nonbasic. The variables are numbered w, then z, then a. */
struct tableau {
    size_t n;
    double *rates, *values; /* n + 1 columns, and the values as one more */
    size_t *basic, *nonbasic;
};

static void pivot(const struct tableau *tableau, size_t row, size_t column)
{
    const size_t n = tableau->n;
    double *entering = tableau->rates + column * n;
    const double inverse = 1 / entering[row];
    for (size_t j = 0; j < n + 2; j++) {
        double *other = tableau->rates + j * n;
        const double amount = -other[row] * inverse;
        if (j == column || amount == 0)
            continue;
        dense_add_block(n, 1, amount, entering, n, other, n);
        other[row] = amount;
    }
    for (size_t i = 0; i < n; i++)
        entering[i] *= inverse;
    entering[row] = inverse;

    const size_t left = tableau->basic[row];
    tableau->basic[row] = tableau->nonbasic[column];
    tableau->nonbasic[column] = left;
}

/* The row whose variable first falls to zero as a column's rises, or NONE. */
static size_t blocking_row(const struct tableau *tableau, size_t column)
{
    const double *rates = tableau->rates + column * tableau->n;
    double largest = 0, nearest = HUGE_VAL;
    for (size_t i = 0; i < tableau->n; i++)
        largest = fmax(largest, fabs(rates[i]));

    size_t row = NONE;
    for (size_t i = 0; i < tableau->n; i++) {
        if (!(rates[i] < -LEAST_PIVOT * largest))
            continue;
        const bool is_artificial = tableau->basic[i] == 2 * tableau->n;
        const double room = tableau->values[i] / -rates[i] * (is_artificial ? 1 - TIE : 1);
        if (room < nearest) {
            nearest = room;
            row = i;
        }
    }
    return row;
}

static bool follow_path(const struct tableau *tableau)
{
    const size_t n = tableau->n, artificial = 2 * n;
    const double *cover = tableau->rates + n * n;
    size_t row = 0, column = n;
    for (size_t i = 0; i < n; i++)
        if (tableau->values[i] / cover[i] < tableau->values[row] / cover[row])
            row = i;
    if (tableau->values[row] >= 0)
        return true;

    for (size_t step = 0; row != NONE && step < PIVOTS_PER_VARIABLE * n; step++) {
        const size_t leaving = tableau->basic[row];
        pivot(tableau, row, column);
        if (leaving == artificial)
            return true;

        const size_t complement = leaving < n ? leaving + n : leaving - n;
        for (column = 0; tableau->nonbasic[column] != complement;)
            column++;
        row = blocking_row(tableau, column);
    }
    return false;
}

bool lemke_solve(size_t n, const double *matrix, const double *q, double *z)
{
    double *rates = allocate(n * (n + 2), sizeof *rates);
    const struct tableau tableau = {n, rates, rates + n * (n + 1), allocate(n, sizeof(size_t)),
                                    allocate(n + 1, sizeof(size_t))};
    memcpy(rates, matrix, n * n * sizeof *rates);
    for (size_t i = 0; i < n; i++) {
        rates[n * n + i] = 1 + fmod((double)i * GOLDEN, 1);
        tableau.values[i] = q[i];
        tableau.basic[i] = i;
        tableau.nonbasic[i] = n + i;
        z[i] = 0;
    }
    tableau.nonbasic[n] = 2 * n;

    const bool found = follow_path(&tableau);
    for (size_t i = 0; found && i < n; i++)
        if (tableau.basic[i] >= n)
            z[tableau.basic[i] - n] = tableau.values[i];
    free(rates);
    free(tableau.basic);
    free(tableau.nonbasic);
    return found;
}
