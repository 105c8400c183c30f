/* One equilibrium of an assembly, at which its bonds have dissipated a given energy D.
 *
 * The unknowns x count as k x, and the loads likewise. With E the energy, and the scale k such that
 * the bonds have dissipated D, the descent is on
 *
 *     max over k of (E(k x) - D) / k^2
 *
 * whose minima are the equilibria that have dissipated D, whether they are stable under their load
 * or not. Among them it finds those in which the body is softest, so of cracks that compete, the
 * ones that should unload do. There is one residual, the gradient of that function. */
#ifndef PUMPD_PD_PATH_DESCENT_H
#define PUMPD_PD_PATH_DESCENT_H

#include "lib/linalg/lbfgs.h"
#include "lib/pd/path/two_level.h"

struct descent_goal {
    double dissipated;    /* D, per thickness */
    double largest_scale; /* k stays at this if the bonds dissipate less there */
    double residual;      /* the energy that the residual may hold, per thickness */
};

/* Borrows the assembly, and owns the rest. A zeroed struct may be freed. */
struct descent {
    struct assembly *assembly;
    struct two_level *levels;
    struct lbfgs lbfgs;
    float *gradient, *next_gradient, *direction;

    double *unknowns;
    double factors[GROUP_COUNT]; /* on the loads, at the scale 1 */
    double scale, dissipated;
    size_t evaluations; /* so far */
};

struct descent descent_new(struct assembly *assembly);
void descent_free(struct descent *descent);

/* Places the assembly at the present unknowns, and prepares for a descent from near there. */
bool descent_begin(struct descent *descent, struct error *err);

/* Returns whether it found the equilibrium, at which it leaves the assembly placed. With `arms`,
 * it arms the bonds that come near to yielding on the way. */
bool descent_run(struct descent *descent, struct descent_goal goal, bool arms);

/* Gives the bonds that have not yielded the yield forces of the state that is placed. */
void descent_arm(struct descent *descent);

/* Multiplies the unknowns and the factors by the scale, which becomes 1. */
void descent_absorb_scale(struct descent *descent);

#endif
