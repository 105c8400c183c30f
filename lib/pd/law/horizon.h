/* The bond law and the horizon that a case calls for. */
#ifndef PUMPD_PD_LAW_HORIZON_H
#define PUMPD_PD_LAW_HORIZON_H

#include "lib/model/problem.h"

/* A material with no strength has the paper's law, but in the static loop a brittle cohesive one.
 */
bool problem_is_cohesive(const struct problem *problem);
bool problem_loop_is_cohesive(const struct problem *problem);

/* The cohesive law's strength at a horizon: the material's, but no more than leaves a process zone
 * that the lattice can resolve. */
double problem_bond_strength(const struct problem *problem, double horizon);

/* Whether that is less than the material's, at a horizon above the case's; or there is none. */
bool lattice_is_weak(const struct problem *problem, double horizon);

/* Whether PD needs its dilatation term for this case's Poisson's ratio. */
bool problem_is_state_based(const struct problem *problem);

/* Irwin's length E' Gc / strength^2, the scale of the process zone; 0 without a strength. */
double problem_process_length(const struct problem *problem);

/* The case's horizon; else one that resolves its geometry and its process zone. */
double problem_horizon(const struct problem *problem);

/* The horizon at the tip of a crack that was given with the length `given`, has since taken the
 * energy of the length `grown`, and has `ahead` to go to an edge or a crack. A default horizon of
 * the cohesive law grows with a long crack, where only Gc matters. */
double problem_tip_horizon(const struct problem *problem, double given, double grown, double ahead);

/* The spacing of a user's points, from their median volume; and their horizon. */
double cloud_spacing(const double *volumes, size_t count);
double cloud_horizon(const struct problem *problem, double spacing);

/* The horizon at which the paper's law fails at the material's strength; 0 without one. */
double problem_strength_horizon(const struct problem *problem);

/* Fails if the process zone is too small for any horizon, as when units are mixed. */
bool problem_check_horizon(const struct problem *problem, struct error *err);

#endif
