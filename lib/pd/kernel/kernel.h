/* lib/pd/kernel: one step of the equations of motion, and the kernels behind it. Start with struct
 * pd in system.h, then read pd_step in step.c, and plain.c for the forces. The files *.simd.c do
 * the same in vectors.
 *
 * Every node sums its own bonds in a fixed order, so results do not depend on the number of
 * threads. */
#ifndef PUMPD_PD_KERNEL_KERNEL_H
#define PUMPD_PD_KERNEL_KERNEL_H

#include "lib/base/isa.h"
#include "lib/pd/kernel/system.h"

/* v = keep * v + kick * acceleration, then u = u + drift * v. */
struct step {
    double keep, kick, drift;
    double load, constant; /* the factors on the loads that scale, and on those that do not */
    double factor;         /* ties take the displacements as this many times what they are */
};

/* Forces are in the law's force_unit, for the `stride` slots of a row. The caller flushes
 * denormals, as that takes too long to do for each row. */
struct kernel {
    void (*dilatation)(const struct pd *pd, size_t row);
    void (*forces)(const struct pd *pd, size_t row, double *fx, double *fy); /* breaks bonds */
    void (*move)(const struct pd *pd, size_t row, const struct step *step, const double *fx,
                 const double *fy);
};

/* Single precision, in vectors, for lattices. */
extern const ISA_DECLARE(struct kernel, lattice_kernel);

typedef struct dissipation dissipation_function(const struct pd *pd, size_t row, double factor);
ISA_DECLARE(dissipation_function, lattice_dissipation);

/* Double precision, bond by bond: for clouds, and the judge of the others. */
void plain_dilatation(const struct pd *pd, size_t row);
void plain_forces(const struct pd *pd, size_t row, double *fx, double *fy);

struct dissipation plain_dissipation(const struct pd *pd, size_t row, double factor);

/* Must follow every change of u from outside a step. `precise` makes the lattice kernel carry
 * displacements in two floats, for bodies so long that one would round their strains. */
void pd_prepare(struct pd *pd, bool precise);

/* Drops all that a prepared body keeps of earlier steps but what its bonds remember, so that it
 * goes on as one would that was read from a stream. */
void pd_start_afresh(struct pd *pd);

/* Multiplies the displacements of a prepared body. */
void pd_scale_motion(struct pd *pd, double factor);

/* Enough instead, if only these rows changed. */
void pd_rescale(struct pd *pd, size_t first_row, size_t end_row);

/* Puts the supports where they are at a time. */
void pd_place_supports(struct pd *pd, double load);

/* Takes the reactions of held components from the result of pd_forces. */
void pd_note_held_forces(struct pd *pd, double *const forces[2]);

/* Adds what each support of the problem exerts on this body, per thickness. */
void pd_add_reactions(const struct pd *pd, struct vec *reactions);

/* Sets the ties' forces on the nodes for a step. */
void pd_pull_ties(struct pd *pd, const struct step *step);

/* Lets ties that follow the PUM take up the present displacements. */
void pd_reseat_ties(struct pd *pd);

/* Returns the sums over the rows in `own`, with forces as accelerations. */
struct row_sums pd_step(struct pd *pd, const struct step *step);

/* Per thickness, if all displacements were `factor` times what they are. It leaves the dilatation
 * of the blocks with memory as it would be then, over the factor. */
struct dissipation pd_dissipation(const struct pd *pd, double factor);

/* Brings the scratch's up to date, as a step would. */
void pd_find_dilatation(const struct pd *pd);

/* Sums the bonds' forces only for what that does to the bonds. */
void pd_visit_bonds(const struct pd *pd);

/* Sets the force on each slot, per volume and in the law's force_unit, and moves nothing. Held
 * components have theirs too. */
void pd_forces(struct pd *pd, const struct step *step, double *const forces[2]);

struct node_state {
    double damage, broken;
    double strain_energy; /* per thickness */
};

struct node_state pd_node_state(const struct pd *pd, size_t slot);

/* The same, faster, for the `stride` slots of a row. An empty slot's state means nothing. */
void pd_row_states(const struct pd *pd, size_t row, struct node_state *states);

/* The default step, sqrt(2 rho / sum of a node's stiffnesses), and the largest known to be stable.
 */
double pd_safe_step(const struct pd *pd);
double pd_stable_step(const struct pd *pd);

#endif
