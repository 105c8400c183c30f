/* The functions of the space at a point. */
#include "lib/pum/space/space.h"

#include "lib/base/memory.h"

#include <string.h>

struct sloped {
    double value, slope;
};

static inline struct sloped ramp(double x, double low, double high, double inverse_width)
{
    if (x < low)
        return (struct sloped){higher(1 - (low - x) * inverse_width, 0), inverse_width};
    if (x > high)
        return (struct sloped){higher(1 - (x - high) * inverse_width, 0), -inverse_width};
    return (struct sloped){1, 0};
}

static inline double weight_of(struct cell cell, struct vec p, struct vec *slope)
{
    const struct box plateau = cell_plateau(cell);
    const double inverse_width = (double)((uint32_t)1 << cell.level) / (2 * OVERLAP);
    const struct sloped x = ramp(p.x, plateau.low.x, plateau.high.x, inverse_width);
    const struct sloped y = ramp(p.y, plateau.low.y, plateau.high.y, inverse_width);
    *slope = vec(x.slope * y.value, x.value * y.slope);
    return x.value * y.value;
}

static inline void legendre(double x, double low, double high, double value[4], double slope[4])
{
    const double stretch = 2 / (high - low), t = (x - low) * stretch - 1;
    value[0] = 1;
    value[1] = t;
    value[2] = 1.5 * t * t - 0.5;
    value[3] = t * (2.5 * t * t - 1.5);
    slope[0] = 0;
    slope[1] = stretch;
    slope[2] = 3 * t * stretch;
    slope[3] = (7.5 * t * t - 1.5) * stretch;
}

/* By rising degree, and within a degree by rising power of y. All ten are written. */
static inline void polynomials(struct box box, struct vec p, struct shape *shape)
{
    static const unsigned char in_x[] = {0, 1, 0, 2, 1, 0, 3, 2, 1, 0},
                               in_y[] = {0, 0, 1, 0, 1, 2, 0, 1, 2, 3};
    double x[4], y[4], dx[4], dy[4];
    legendre(p.x, box.low.x, box.high.x, x, dx);
    legendre(p.y, box.low.y, box.high.y, y, dy);
#pragma GCC unroll 10
    for (size_t t = 0; t < COUNT_OF(in_x); t++) {
        shape->value[t] = x[in_x[t]] * y[in_y[t]];
        shape->dx[t] = dx[in_x[t]] * y[in_y[t]];
        shape->dy[t] = x[in_x[t]] * dy[in_y[t]];
    }
}

void space_shapes(const struct space *space, const struct spot *spot, struct vec p,
                  struct shape shapes[MAX_OVERLAP])
{
    double sum = 0;
    struct vec sum_slope = {0, 0};
    for (size_t k = 0; k < spot->count; k++) {
        const struct piece *piece = &space->pieces[spot->pieces[k]];
        const struct patch *patch = &space->patches[piece->patch];
        struct shape *shape = &shapes[k];
        shape->phi = weight_of(space->cover.leaves[piece->patch], p, &shape->slope);
        sum += shape->phi;
        sum_slope = add(sum_slope, shape->slope);
        polynomials(piece->box, p, shape);
        if (patch->tip != NONE) {
            const size_t first = piece->terms - BRANCH_TERMS;
            branch_functions(&space->scene.domain.tips[patch->tip], spot->roots[k], p,
                             shape->value + first, shape->dx + first, shape->dy + first);
        } else if (patch->hole != NONE) {
            const size_t first = piece->terms - RIM_TERMS;
            rim_functions(&space->rims[patch->hole], p, shape->value + first, shape->dx + first,
                          shape->dy + first);
        } else if (patch->powers.count) {
            const size_t first = piece->terms - patch->powers.count * POWER_TERMS;
            griffith_functions(space->griffiths, &patch->powers, spot->roots[k], p,
                               shape->value + first, shape->dx + first, shape->dy + first);
        }
    }
    const double inverse = sum > 0 ? 1 / sum : 0;
    for (size_t k = 0; k < spot->count; k++) {
        shapes[k].phi *= inverse;
        shapes[k].slope = scale(along(shapes[k].slope, sum_slope, -shapes[k].phi), inverse);
    }
}

double space_weight_sum(const struct space *space, const struct spot *spot, struct vec p)
{
    double sum = 0;
    struct vec slope;
    for (size_t k = 0; k < spot->count; k++)
        sum += weight_of(space->cover.leaves[space->pieces[spot->pieces[k]].patch], p, &slope);
    return sum;
}

void piece_rigid(const struct piece *piece, struct motion motion, double *coefficients)
{
    const struct vec middle = motion_at(motion, box_centre(piece->box)),
                     half = scale(box_span(piece->box), 0.5);
    memset(coefficients, 0, 2 * piece->terms * sizeof *coefficients);
    coefficients[0] = middle.x;
    coefficients[2] = -motion.turn * half.y;
    coefficients[piece->terms] = middle.y;
    coefficients[piece->terms + 1] = motion.turn * half.x;
}
