/* The static equations of a built system, factored once and solved for any loads.
 * Rigid motion that no support holds comes out with zero mean. */
#ifndef PUMPD_PUM_SYSTEM_EQUILIBRIUM_H
#define PUMPD_PUM_SYSTEM_EQUILIBRIUM_H

#include "lib/pum/system/system.h"

/* Borrows the system, and owns the rest. A zeroed struct may be freed. */
struct equilibrium {
    const struct system *system;
    size_t *parts; /* the scene's part that each piece lies in */
    struct cholesky *factor;
    struct columns motions; /* the rigid ones that only pads hold, as unknowns */
    struct bordered bordered;
};

/* Alters the system's `reduced` and `force`. It must be freed also after a failure. */
bool equilibrium_factor(struct equilibrium *equilibrium, struct system *system, struct error *err);
void equilibrium_free(struct equilibrium *equilibrium);

/* Follows system_reload, with the factor that is there. It too alters the system's `force`. */
bool equilibrium_take_loads(struct equilibrium *equilibrium, struct system *system,
                            struct error *err);

/* The coefficients under a group of the system's own loads and supports, at load factor 1. */
bool equilibrium_solve(const struct equilibrium *equilibrium, enum load_group group,
                       double *coefficients, struct error *err);

/* Those under other loads, with the supports at rest. The loads lose what would accelerate a part.
 */
bool equilibrium_respond(const struct equilibrium *equilibrium, double *loads, double *coefficients,
                         struct error *err);

/* The same for any number of loads at once, which is far faster but leaves the factor's round-off
 * in the responses. The system must have stayed whole. The caller frees the values. */
struct columns equilibrium_respond_to_all(const struct equilibrium *equilibrium,
                                          struct columns loads);

#endif
