/* lib/model: the physical problem, as both solvers see it.
 *
 * Start with problem.h, which holds all that a case says. scene.h lays a problem out for a solver,
 * with the cracks that it has by now. load.h tells how to add a kind of load.
 *
 * This header has the two groups into which all of them sort the loads. */
#ifndef PUMPD_MODEL_MODEL_H
#define PUMPD_MODEL_MODEL_H

/* The load factor multiplies the first group, and leaves the second alone. */
enum load_group { GROUP_SCALED, GROUP_CONSTANT, GROUP_COUNT };

static inline double group_factor(enum load_group group, double load)
{
    return group == GROUP_SCALED ? load : 1;
}

#endif
