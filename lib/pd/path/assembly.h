/* PD bodies and the linear body round them, as one function of one vector of unknowns.
 *
 * The unknowns are the free nodes' displacements and the amplitudes a of the exterior's modes. With
 * z = (constant factor, load factor, a), the collars move as the exterior's fields times z, and the
 * energy is
 *
 *     the bonds' in the windows' regions + z . stiffness z / 2 - the work of all loads.
 *
 * A whole body has no collar, and no exterior. */
#ifndef PUMPD_PD_PATH_ASSEMBLY_H
#define PUMPD_PD_PATH_ASSEMBLY_H

#include "lib/pd/path/surroundings.h"
#include "lib/pd/solve/solve.h"

/* One body's part of the vectors: x of all slots, then y. Unknowns are displacements times the
 * law's gauge. */
struct assembled_body {
    struct pd *pd;
    size_t first;
    float *force_scale; /* per slot: from the kernel's force to the gradient; 0 unless it is free */
    size_t first_collar, collar_count;
    size_t *collar_slots;
    double *mode_products; /* for each two modes, the sum over the collar of u . u */
};

/* Borrows the bodies and the surroundings, and owns the rest. A zeroed struct may be freed. */
struct assembly {
    size_t body_count;
    struct assembled_body *bodies;
    const struct surroundings *outside;
    double *stiffness; /* the exterior's, less that of the collars' nodes beyond the regions */

    size_t first_mode, length;
    double
        energy_unit; /* of the gradient; a mode's unknown is its amplitude over the root of this */

    double *fields, *field_gradient; /* z as last placed, and the energy's slope along each */
    double *collar_values, *forces[2];
    double factors[GROUP_COUNT]; /* on the loads, as last placed */
};

struct assembly assembly_new(struct pd *bodies, size_t body_count,
                             const struct surroundings *outside);
void assembly_free(struct assembly *assembly);

static inline size_t assembly_mode_count(const struct assembly *assembly)
{
    return assembly->outside->field_count ? assembly->outside->field_count - LOAD_FIELDS : 0;
}

/* Moves the bodies to `scale` times the unknowns, under as many times the load factors. */
void assembly_place(struct assembly *assembly, const double *unknowns,
                    const double factors[GROUP_COUNT], double scale);

/* Multiplies all that is placed. */
void assembly_scale(struct assembly *assembly, double factor);

/* If all that is placed were multiplied. */
struct dissipation assembly_dissipation(const struct assembly *assembly, double factor);

/* The energy's gradient where the bodies are placed, over `scale`. */
void assembly_gradient(struct assembly *assembly, double scale, float *gradient);

/* What a group of loads does at its factor 1, per thickness: the work of its forces on the
 * displacement, and that of the reactions on its supports' motion. */
struct load_work {
    double of_forces, of_reactions;
};

/* After assembly_gradient. */
struct load_work assembly_work(const struct assembly *assembly, enum load_group group);

#endif
