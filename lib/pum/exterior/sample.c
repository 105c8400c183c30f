#include "lib/pum/exterior/sample.h"

#include "lib/linalg/bordered.h"
#include "lib/linalg/dense.h"

#include <string.h>

enum derivative { VALUE, ALONG_X, ALONG_Y };

/* For each field, the sum of phi * coefficient * a derivative of the term. */
static void sum_terms(const struct space *space, const struct spot *spot,
                      const struct shape *shapes, enum derivative derivative, struct columns fields,
                      struct vec *sums)
{
    const size_t n = fields.length;
    double x[n], y[n];
    memset(x, 0, sizeof x);
    memset(y, 0, sizeof y);
    for (size_t k = 0; k < spot->count; k++) {
        const struct piece *piece = &space->pieces[spot->pieces[k]];
        const double *const terms[] = {shapes[k].value, shapes[k].dx, shapes[k].dy};
        double weights[MAX_TERMS] = {0};
        dense_add(piece->terms, shapes[k].phi, terms[derivative], weights);
        dense_apply(n, piece->terms, columns_at(fields, piece->offset), weights, x, NULL, NULL);
        dense_apply(n, piece->terms, columns_at(fields, piece->offset + piece->terms), weights, y,
                    NULL, NULL);
    }
    for (size_t f = 0; f < n; f++)
        sums[f] = vec(x[f], y[f]);
}

void sample_displacements(const struct space *space, const struct spot *spot, struct vec p,
                          struct columns fields, struct vec *values)
{
    struct shape shapes[MAX_OVERLAP];
    space_shapes(space, spot, p, shapes);
    sum_terms(space, spot, shapes, VALUE, fields, values);
}

void sample_stresses(const struct space *space, const struct spot *spot, struct vec p,
                     struct columns fields, struct stress *values)
{
    struct shape shapes[MAX_OVERLAP];
    struct vec dx[fields.length], dy[fields.length];
    space_shapes(space, spot, p, shapes);
    sum_terms(space, spot, shapes, ALONG_X, fields, dx);
    sum_terms(space, spot, shapes, ALONG_Y, fields, dy);

    const double per_length = 1 / space->scene.length;
    for (size_t f = 0; f < fields.length; f++)
        values[f] =
            material_stress(&space->scene.problem->material,
                            (struct gradient){scale(dx[f], per_length), scale(dy[f], per_length)});
}
