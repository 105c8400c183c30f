#include "lib/model/motion_fit.h"

#include "lib/linalg/dense.h"

/* A motion repeats the others if less than this share of its squared norm is its own. */
static const double DEPENDENT = 1e-10;

void motion_fit_add(struct motion_fit *fit, struct vec p, double weight, struct vec weighted_value)
{
    for (size_t a = 0; a < fit->count; a++) {
        const struct vec mode = motion_at(fit->motions[a], p);
        fit->moments[a] += dot(mode, weighted_value);
        for (size_t b = 0; b < fit->count; b++)
            fit->gram[a * fit->count + b] += weight * dot(mode, motion_at(fit->motions[b], p));
    }
}

struct motion motion_fit_result(const struct motion_fit *fit)
{
    double basis[MAX_MOTIONS * MAX_MOTIONS];
    const size_t kept = dense_orthonormal(fit->count, fit->gram, DEPENDENT, basis);

    struct motion sum = {.pivot = fit->motions[0].pivot};
    for (size_t k = 0; k < kept; k++) {
        const double *column = basis + k * fit->count;
        const double share = dense_dot(fit->count, column, fit->moments);
        for (size_t a = 0; a < fit->count; a++) {
            const double amount = column[a] * share;
            sum.shift = along(sum.shift, fit->motions[a].shift, amount);
            sum.turn += amount * fit->motions[a].turn;
        }
    }
    return sum;
}
