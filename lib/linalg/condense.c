/* With A = L L^T the compliance is Y^T Y, where L Y = B. A load reaches only the fronts between its
 * own and the root, so each front substitutes just the loads that reach it, all at once, adds its
 * rows of Y to the product, and hands what is left on its border to its parent.
 *
 * Unlike cholesky_solve, this does not correct the factor's round-off. */
#include "lib/linalg/condense.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/linalg/batch.h"
#include "lib/linalg/dense.h"

/* The loads that reach a front: a value for each of them, in one row of the front after another. */
struct front_loads {
    size_t count;
    size_t *loads;
    double *values;
};

struct owned_entry {
    size_t front; /* that eliminates its row */
    struct matrix_entry entry;
};

struct sweep {
    const struct cholesky *factor;
    struct front_loads *reaches;
    size_t *row_of_unknown, *slot_of_load; /* in the present front; a slot is NONE if unused */
};

void entries_apply(const struct entries *matrix, const double *x, double *y)
{
    for (size_t k = 0; k < matrix->count; k++)
        y[matrix->items[k].row] += matrix->items[k].value * x[matrix->items[k].column];
}

void entries_apply_transposed(const struct entries *matrix, const double *x, double *y)
{
    for (size_t k = 0; k < matrix->count; k++)
        y[matrix->items[k].column] += matrix->items[k].value * x[matrix->items[k].row];
}

static struct owned_entry *sort_by_front(const struct cholesky *factor, const struct entries *loads,
                                         size_t order)
{
    size_t *front_of = allocate(order, sizeof *front_of);
    for (size_t f = 0; f < cholesky_front_count(factor); f++) {
        const struct eliminated front = cholesky_front(factor, f);
        for (size_t j = 0; j < front.pivots; j++)
            front_of[front.unknown[j]] = f;
    }

    struct owned_entry *sorted = allocate(loads->count, sizeof *sorted);
    for (size_t k = 0; k < loads->count; k++)
        sorted[k] = (struct owned_entry){front_of[loads->items[k].row], loads->items[k]};
    sort_by_index(sorted, loads->count, sizeof *sorted);
    free(front_of);
    return sorted;
}

static void admit_load(const struct sweep *sweep, struct front_loads *reach, size_t load)
{
    if (sweep->slot_of_load[load] != NONE)
        return;
    sweep->slot_of_load[load] = reach->count;
    APPEND(reach->loads, reach->count, load);
}

static void take_from_child(const struct sweep *sweep, size_t index, struct front_loads *reach)
{
    const struct eliminated child = cholesky_front(sweep->factor, index);
    struct front_loads *from = &sweep->reaches[index];
    for (size_t i = child.pivots; from->count && i < child.rows; i++) {
        double *row = reach->values + sweep->row_of_unknown[child.unknown[i]] * reach->count;
        for (size_t k = 0; k < from->count; k++)
            row[sweep->slot_of_load[from->loads[k]]] += from->values[i * from->count + k];
    }
    free(from->loads);
    free(from->values);
    *from = (struct front_loads){0};
}

static void gather(const struct sweep *sweep, size_t index, const struct owned_entry *own,
                   size_t own_count)
{
    const struct eliminated front = cholesky_front(sweep->factor, index);
    const size_t children = front.children[0] == NONE ? 0 : 2;
    struct front_loads *reach = &sweep->reaches[index];
    for (size_t c = 0; c < children; c++)
        for (size_t k = 0; k < sweep->reaches[front.children[c]].count; k++)
            admit_load(sweep, reach, sweep->reaches[front.children[c]].loads[k]);
    for (size_t k = 0; k < own_count; k++)
        admit_load(sweep, reach, own[k].entry.column);

    reach->values = allocate(front.rows * reach->count, sizeof(double));
    for (size_t i = 0; i < front.rows; i++)
        sweep->row_of_unknown[front.unknown[i]] = i;
    for (size_t c = 0; c < children; c++)
        take_from_child(sweep, front.children[c], reach);
    for (size_t k = 0; k < own_count; k++)
        reach->values[sweep->row_of_unknown[own[k].entry.row] * reach->count +
                      sweep->slot_of_load[own[k].entry.column]] += own[k].entry.value;

    for (size_t k = 0; k < reach->count; k++)
        sweep->slot_of_load[reach->loads[k]] = NONE;
}

static void add_product(const struct front_loads *reach, size_t pivots, size_t size,
                        double *compliance)
{
    const size_t width = reach->count;
    double *product = allocate(width * width, sizeof *product);
    dense_product(&(struct product){width, width, pivots, reach->values, reach->values, product,
                                    width, width, width, 1, false});
    for (size_t j = 0; j < width; j++)
        for (size_t i = 0; i < width; i++)
            compliance[reach->loads[j] * size + reach->loads[i]] += product[j * width + i];
    free(product);
}

/* In the terms of bordered.c, with V = B^T [Z N], the constraints take off V inverse V^T. */
static void constrain(const struct bordered *bordered, const struct entries *loads,
                      double *compliance)
{
    const size_t size = loads->column_count, held = bordered->responses.count;
    const size_t extra = held + bordered->nulls.count;
    double *coupling = allocate(size * extra, sizeof *coupling);
    double *weighted = allocate(size * extra, sizeof *weighted);
    for (size_t k = 0; k < extra; k++)
        entries_apply_transposed(loads,
                                 k < held ? columns_at(bordered->responses, k)
                                          : columns_at(bordered->nulls, k - held),
                                 coupling + k * size);

    dense_product(&(struct product){size, extra, extra, coupling, bordered->inverse, weighted, size,
                                    extra, size, 1, false});
    dense_product(&(struct product){size, size, extra, weighted, coupling, compliance, size, size,
                                    size, -1, false});
    free(coupling);
    free(weighted);
}

double *condense(const struct bordered *bordered, const struct entries *loads)
{
    const struct cholesky *factor = bordered->factor;
    const size_t size = loads->column_count, order = bordered->constraints.length;
    const size_t fronts = cholesky_front_count(factor);
    const struct sweep sweep = {factor, allocate(fronts, sizeof(struct front_loads)),
                                allocate(order, sizeof(size_t)), allocate(size, sizeof(size_t))};
    struct owned_entry *sorted = sort_by_front(factor, loads, order);
    double *compliance = allocate(size * size, sizeof *compliance);
    for (size_t k = 0; k < size; k++)
        sweep.slot_of_load[k] = NONE;

    for (size_t f = 0, first = 0, end = 0; f < fronts; f++, first = end) {
        while (end < loads->count && sorted[end].front == f)
            end++;
        gather(&sweep, f, sorted + first, end - first);
        if (sweep.reaches[f].count) {
            batch_forward(factor, f, sweep.reaches[f].count, sweep.reaches[f].values);
            add_product(&sweep.reaches[f], cholesky_front(factor, f).pivots, size, compliance);
        }
    }
    constrain(bordered, loads, compliance);

    free(sweep.reaches[fronts - 1].loads);
    free(sweep.reaches[fronts - 1].values);
    free(sweep.reaches);
    free(sweep.row_of_unknown);
    free(sweep.slot_of_load);
    free(sorted);
    return compliance;
}
