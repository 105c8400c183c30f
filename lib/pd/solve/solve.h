/* lib/pd/solve: running a peridynamic body, and reading the results. Start with integrate.c for
 * dynamics, or with relax.c for statics. */
#ifndef PUMPD_PD_SOLVE_SOLVE_H
#define PUMPD_PD_SOLVE_SOLVE_H

#include "lib/pd/kernel/kernel.h"

/* These numbers are written to streams. */
enum ending { ENDING_SETTLED, ENDING_COLLAR, ENDING_BROKEN, ENDING_UNSETTLED };

struct relaxation {
    enum ending ending;
    size_t steps;
};

/* Relaxes from the present displacements to equilibrium at a load factor, or until a crack reaches
 * the collar or parts the body. If the residual does not fall, a whole body fails and a window
 * ends unsettled. */
bool pd_relax(struct pd *pd, double load, struct relaxation *result, struct error *err);

/* Lets the bonds of a prepared body remember its present state, and loses those that are spent. */
void pd_commit(struct pd *pd);

/* The case's dt if it is stable, else the safe step. `limit` is pd_stable_step of the whole body.
 */
bool pd_choose_step(const struct problem *problem, double safe, double limit, double *dt,
                    struct error *err);

/* Integrates without damping in equal steps of at most dt, and adds to the work done. Collar nodes
 * move straight to their targets. `amplitude` is the full load factor. At time zero, a whole body
 * first comes to rest under its constant loads. */
bool pd_integrate(struct pd *pd, double amplitude, double from, double to, double dt, double *work,
                  struct error *err);

/* Lists the bonds lost since the last call in pd->lost. Returns whether one of them reached the
 * collar. */
bool pd_note_losses(struct pd *pd, double time);

/* Gives the bonds the memory of those in the list; others there are passed over. Those that are
 * lost are listed as such again. Returns how many it has found. */
size_t pd_resume(struct pd *pd, struct weakened_bonds bonds);

/* Breaks bonds that an earlier run lost; ends that are no nodes here are passed over. */
void pd_restore(struct pd *pd, const struct segment *bonds, size_t count);

/* In statics, puts the body back in a state that was copied when all its losses were noted. Bonds
 * lost since then are whole again. It takes the copy over. */
void pd_rewind(struct pd *pd, struct pd_state *earlier);

/* Per thickness, of the rows in `own`. Held components do not count. */
double pd_kinetic_energy(const struct pd *pd);
double pd_strain_energy(const struct pd *pd);

/* A linear fit to the nodes near p, on its side of cracks. False if there are none. */
bool pd_probe(const struct pd *pd, struct vec p, struct vec *displacement);

/* What a gauge reads. False if one of its feet has no node beside it. */
bool pd_gauge(const struct pd *pd, const struct gauge *gauge, double *reading);
bool pd_gauge_foot(const struct pd *pd, const struct gauge_foot *foot, double *reading);

/* How many pieces the intact bonds hold together, with their images in mirrors; crumbs below a few
 * horizons do not count. */
size_t pd_count_pieces(const struct pd *pd);

/* Whether, on a lattice that is weaker than the material, compression at most nodes is near what
 * the bonds bear. Cracks then draw on it, and no longer go by the toughness alone. */
bool pd_is_crushed(const struct pd *pd);

/* Whether the faces of an initial crack pass through each other, and where most. */
bool pd_faces_overlap(const struct pd *pd, struct vec *where);

#endif
