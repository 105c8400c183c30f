/* The bond law and the horizon that a case calls for. */
#ifndef PUMPD_LATTICE_HORIZON_H
#define PUMPD_LATTICE_HORIZON_H

#include "lib/model/problem.h"

/* The case's horizon; else the one that its strength implies; else one from its geometry. */
double problem_horizon(const struct problem *problem);

/* The horizon at which the bond model fails at the material's strength; 0 without one. */
double problem_strength_horizon(const struct problem *problem);

#endif
