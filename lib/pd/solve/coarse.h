/* A coarse elastic body that speeds up the relaxation of a large lattice.
 *
 * Plain relaxation needs as many steps as a wave takes to cross the body several times. Here the
 * nodes move instead by
 *
 *     about  a / 2  +  P K^-1 P^T m a * 2 / dt^2
 *
 * where a is their acceleration and m their mass. P holds bilinear hats a few horizons wide, with a
 * copy for each piece into which edges and cracks cut one, and K is the hats' elastic stiffness. So
 * long waves run as fast as short ones. The forces are PD's own, and so is the equilibrium. */
#ifndef PUMPD_PD_SOLVE_COARSE_H
#define PUMPD_PD_SOLVE_COARSE_H

#include "lib/pd/kernel/kernel.h"

/* Borrows the body, which must keep its bonds. */
struct coarse;

/* NULL if the body is too small to gain, or is no lattice. `dt` is the relaxation's step. */
struct coarse *coarse_new(const struct pd *pd, double dt);
void coarse_free(struct coarse *coarse);

/* Stands in for pd_step. It keeps speeds of its own, and leaves those of the body at zero. */
struct row_sums coarse_step(struct coarse *coarse, struct pd *pd, const struct step *step);

/* The sum of the squared momenta after the last step, weighted as forces are. */
double coarse_momentum2(const struct coarse *coarse);

#endif
