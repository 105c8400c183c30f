/* The stress round a round hole, from the displacement on a circle about it.
 *
 * In complex numbers, with z = (x + iy - centre) / radius, every elastic field without body force
 * that leaves the rim free of traction is
 *
 *     u = kappa f(z) + f(1 / conj z) - (z - 1 / conj z) conj f'(z),     f = sum of a_n z^n
 *
 * (Muskhelishvili). On the circle |z| = rho its Fourier coefficient n holds only a_n and a_(2-n),
 * so the solution's displacement there gives f. That is the exact solve of the annulus. It needs no
 * derivative of the solution, and damps an error of n waves by rho^-n on its way to the rim, which
 * is why cells as large as the hole give the rim's stress.
 *
 * A pressure on the rim adds to such a field an even shrinking, with that pressure all round. */
#ifndef PUMPD_PUM_FIELD_ANNULUS_H
#define PUMPD_PUM_FIELD_ANNULUS_H

#include "lib/pum/field/field.h"

/* n runs from 2 - HIGHEST_POWER to HIGHEST_POWER. */
enum { HIGHEST_POWER = 14, ANNULUS_TERMS = 2 * HIGHEST_POWER - 1 };

/* Borrows the rim. */
struct annulus {
    const struct rim *rim;
    double kappa;
    double dilatation;                /* the gradient of that even part */
    struct vec series[ANNULUS_TERMS]; /* a_n, by rising n */
};

/* The hole whose annulus holds a point of the scene, among those that its spot carries; or NONE. */
size_t annulus_at(const struct space *space, const struct spot *spot, struct vec p);

struct annulus annulus_solve(const struct solution *solution, size_t hole);

/* The gradient at a point of the annulus. Towards the circle it passes into the solution's `own`.
 */
struct gradient annulus_gradient(const struct annulus *annulus, struct vec p, struct gradient own);

#endif
