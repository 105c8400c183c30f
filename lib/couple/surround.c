#include "lib/couple/surround.h"

#include "lib/pd/body/region.h"
#include "lib/pum/exterior/exterior.h"

/* Puts each field's vector into two rows of a matrix. */
static void set_rows(double *matrix, size_t rows, size_t row, size_t fields,
                     const struct vec *values)
{
    for (size_t f = 0; f < fields; f++) {
        matrix[f * rows + row] = values[f].x;
        matrix[f * rows + row + 1] = values[f].y;
    }
}

static void read_collars(const struct exterior *exterior, const struct problem *problem,
                         const struct plan *plan, const struct table *nodes,
                         struct surroundings *outside)
{
    const double *x = table_column(nodes, "x"), *y = table_column(nodes, "y");
    const double *collar = table_column(nodes, "collar"), *window = table_column(nodes, "window");
    size_t *rows = NULL, count = 0;

    for (size_t r = 0; r < nodes->rows; r++)
        if (collar[r] != 0)
            APPEND(rows, count, r);
    outside->collar_count = count;
    outside->collar = allocate(2 * count * exterior->field_count, sizeof(double));

    struct vec *values = allocate(exterior->field_count, sizeof *values);
    for (size_t c = 0; c < count; c++) {
        const struct vec p = {x[rows[c]], y[rows[c]]};
        const double spacing = plan->windows[(size_t)window[rows[c]]].lattice.spacing;
        exterior_displacements(exterior, p, node_anchor(&problem->body, spacing, p), values);
        set_rows(outside->collar, 2 * count, 2 * c, exterior->field_count, values);
    }
    free(values);
    free(rows);
}

static double *read_instruments(const struct exterior *exterior, const struct problem *problem)
{
    const size_t rows = surroundings_reading_count(problem), fields = exterior->field_count;
    double *readings = allocate(rows * fields, sizeof *readings);
    struct vec *values = allocate(fields, sizeof *values);
    size_t row = 0;

    for (size_t l = 0; l < problem->load_count; l++, row += 2)
        set_rows(readings, rows, row, fields, exterior->reactions + l * fields);

    for (size_t k = 0; k < problem->probes.count; k++, row += 2) {
        exterior_displacements(exterior, problem->probes.points[k], problem->probes.points[k],
                               values);
        set_rows(readings, rows, row, fields, values);
    }

    for (size_t k = 0; k < 2 * problem->gauge_count; k++, row++) {
        const struct gauge_foot *foot = &problem->gauges[k / 2].feet[k % 2];
        exterior_displacements(exterior, foot->point, foot->anchor, values);
        for (size_t f = 0; f < fields; f++)
            readings[f * rows + row] = dot(values[f], foot->direction);
    }

    free(values);
    return readings;
}

bool surround_build(struct surroundings *outside, const struct problem *problem,
                    const struct polylines *notches, const struct plan *plan,
                    const struct table *nodes, struct error *err)
{
    struct cutout *cutouts = allocate(plan->window_count, sizeof *cutouts);
    for (size_t w = 0; w < plan->window_count; w++) {
        const struct lattice *lattice = &plan->windows[w].lattice;
        const struct turned_box region = window_region(problem, lattice);
        cutouts[w] = (struct cutout){region.origin, region.axis, region.box,
                                     lattice->spacing * problem->pd.ratio};
    }

    struct exterior exterior;
    const bool ok = exterior_build(&exterior, problem, notches, cutouts, plan->window_count, err);
    *outside = (struct surroundings){0};
    if (ok) {
        outside->field_count = exterior.field_count;
        outside->stiffness = duplicate(exterior.stiffness,
                                       outside->field_count * outside->field_count, sizeof(double));
        for (enum load_group group = 0; group < GROUP_COUNT; group++)
            outside->work[group] =
                duplicate(exterior.work[group], outside->field_count, sizeof(double));
        read_collars(&exterior, problem, plan, nodes, outside);
        outside->readings = read_instruments(&exterior, problem);
    }

    exterior_free(&exterior);
    free(cutouts);
    return ok;
}
