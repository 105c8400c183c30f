/* Explicit elastodynamics: central differences with the variational lumped mass.
 * One-way supports lift off, but crack faces have no contact. */
#ifndef PUMPD_PUM_DYNAMICS_H
#define PUMPD_PUM_DYNAMICS_H

#include "lib/pum/contact/strikers.h"
#include "lib/pum/results/results.h"

/* For the whole thickness. kinetic + strain + released = work, but for the method's error. */
struct energy {
    double kinetic, strain, work;
    double released;  /* by the growth of cracks */
    double potential; /* the present forces times the displacements */
};

/* Owns everything but the problem, and must stay in place. A zeroed struct may be freed. */
struct dynamics {
    struct solution solution; /* the present state */
    struct system system;
    struct strikers strikers;
    struct energy energy;
    double amplitude; /* the full load factor */
    double stable_step;
    double *position, *speed;       /* unknowns */
    double *driving[GROUP_COUNT];   /* loads on them, at load factor 1 */
    struct bearing_record *records; /* for each of the problem's loads */
};

/* Starts at rest, in equilibrium with the constant loads, if `before` is NULL. Otherwise it
 * continues that state with its energies, in a new space if the cracks have changed. */
bool dynamics_start(struct dynamics *dynamics, const struct problem *problem,
                    const struct polylines *cracks, double amplitude, const struct solution *before,
                    struct energy energy, struct error *err);

/* Integrates to `time`. Fails if the energy shows an instability, and warns if a support that has
 * only pushed now pulls. */
bool dynamics_advance(struct dynamics *dynamics, double time, struct error *err);
void dynamics_free(struct dynamics *dynamics);

/* Sets position and speed from a state in another space, gaining no energy. */
bool dynamics_transfer(struct dynamics *dynamics, const struct solution *before, struct error *err);

#endif
