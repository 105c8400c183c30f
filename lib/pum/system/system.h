/* lib/pum/system: from a space to equations, and their static solution.
 *
 * Start here and with build.c, which names the steps. equilibrium.h factors and solves, and
 * footprint.h foresees the memory.
 *
 * Coefficients multiply the pieces' own terms. Unknowns multiply a stable basis per piece, which
 * is orthonormal under the lumped mass and vanishes on the supports:
 *
 *     coefficients = basis * unknowns + load * scaled lift + constant lift
 *
 * Pads, which hold only a mean, are left as a few constraints on the unknowns. */
#ifndef PUMPD_PUM_SYSTEM_SYSTEM_H
#define PUMPD_PUM_SYSTEM_SYSTEM_H

#include "lib/linalg/bordered.h"
#include "lib/pum/space/tiles.h"

enum { MAX_LOCAL = 2 * MAX_TERMS };

/* A function that differs from the others of its piece by less than this share of its squared norm
 * is dropped. That is four digits or so above round-off. */
#define SYSTEM_DEPENDENT 1e-10

struct local {
    double *mass; /* terms x terms, lumped: the integral of phi psi_a psi_b */
    size_t unknowns;
    double *basis; /* unknowns x coefficients */
};

/* The part of a support that one piece carries. */
struct support_piece {
    size_t piece, support; /* the scene's span */
    struct stretch stretch;
    double share; /* the integral of phi */
};

struct pads {
    struct columns loads;       /* of each of the scene's pads, on the coefficients */
    struct columns constraints; /* on the unknowns, orthonormal */
    struct columns mixing;      /* how much of each pad is in a constraint */
};

/* Owns everything but the space, and must stay in place. */
struct system {
    const struct space *space;
    struct tiles tiles;
    struct block_graph graph;
    struct blocks stiffness, reduced; /* on coefficients; on unknowns */
    bool *kept;       /* the pieces whose blocks `stiffness` still has; NULL for all */
    bool stays_whole; /* if set before it is factored, no blocks or digits are dropped for memory */
    struct local *locals;
    double *masses;                                 /* the store of all their masses */
    double *force[GROUP_COUNT], *lift[GROUP_COUNT]; /* coefficients, at load factor 1 */
    struct pads pads;
    size_t support_piece_count;
    struct support_piece *support_pieces; /* by piece */
};

void system_build(struct system *system, const struct space *space);
void system_free(struct system *system);

/* The two halves of system_build, between which the pieces' bases may be changed. */
void system_begin(struct system *system, const struct space *space);
void system_hold_pads(struct system *system);
void system_free_pads(struct system *system);

/* Takes the scene's forces and pads anew, after its pins have turned. The matrices stay. */
void system_reload(struct system *system);

/* A system with only the stiffness and the masses, integrated over the tiles, which it takes over.
 */
void system_integrate(struct system *system, const struct space *space, struct tiles tiles);

/* The steps of system_begin. */
void system_assemble(struct system *system);
void system_load(struct system *system);
void system_constrain(struct system *system);
void system_narrow(struct system *system);

/* Builds `reduced` anew from the pieces' bases. */
void system_reduce(struct system *system);

/* Whether anything may come into contact. That reads the matrices with all their digits. */
bool system_may_touch(const struct problem *problem);

/* For each piece, whether it is on a support; the caller frees the array. */
bool *system_supported(const struct system *system);

/* Whether a system with a stiffness of this size should drop it before it is factored. */
bool system_drops_stiffness(const struct problem *problem, double stiffness_bytes);

/* Frees the blocks of `stiffness` that `reduced` can stand in for, and takes over `kept`. That
 * marks the supported pieces, and any whose block of `reduced` has been changed. The bases then
 * stay. */
void system_drop_stiffness(struct system *system, bool *kept);

/* forces = stiffness * coefficients, as far as the bases and the supports can tell. */
void system_multiply(const struct system *system, const double *coefficients, double *forces);

/* Adds a force at a point to a load vector. */
void system_add_force(const struct space *space, const struct spot *spot, struct vec p,
                      struct vec force, double *loads);
void system_add_traction(const struct space *space, const struct traction *traction, double *loads);
void system_add_body_force(const struct space *space, const struct tiles *tiles,
                           const struct body_force *force, double *loads);

/* unknowns = basis^T * loads. */
void system_restrict(const struct system *system, const double *loads, double *unknowns);

/* coefficients += basis * unknowns. */
void system_add_expanded(const struct system *system, const double *unknowns, double *coefficients);

/* coefficients = basis * unknowns + scaled * the scaled lift + constant * the constant one. */
void system_expand(const struct system *system, const double *unknowns, double scaled,
                   double constant, double *coefficients);

/* Takes out of unknowns, or of their rates, what the pads do not allow. */
void system_project(const struct system *system, double *unknowns);

/* Moves what the pads take from a residual on the coefficients into their `amounts`, zero so far.
 */
void system_pad_reactions(const struct system *system, double *residual, double *amounts);

/* One piece's lumped mass times its 2 * terms coefficients. */
void system_weigh(const struct system *system, size_t piece, const double *coefficients,
                  double *weighted);

/* A group's loads on the unknowns: basis^T (force - stiffness * lift). The caller frees them. */
double *system_driving_force(const struct system *system, enum load_group group);

/* The factor of `reduced`, which the caller frees; NULL on failure. */
struct cholesky *system_factor(const struct system *system, struct error *err);

#endif
