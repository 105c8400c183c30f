/* Running a peridynamic body, and reading the results. */
#ifndef PUMPD_PD_SOLVE_H
#define PUMPD_PD_SOLVE_H

#include "lib/pd/pd.h"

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

/* The same for a window that holds a PUM field, but at that field's stress, not its displacement.
 */
bool pd_relax_to_stress(struct pd *pd, double load, struct relaxation *result, struct error *err);

/* The case's dt if it is stable, else the safe step. `limit` is pd_stable_step of the whole body.
 */
bool pd_choose_step(const struct problem *problem, double safe, double limit, double *dt,
                    struct error *err);

/* Puts the supports where they are at a time. */
void pd_place_supports(struct pd *pd, double load);

/* Integrates without damping in equal steps of at most dt, and adds to the work done. Collar nodes
 * move straight to their targets. `amplitude` is the full load factor. */
bool pd_integrate(struct pd *pd, double amplitude, double from, double to, double dt, double *work,
                  struct error *err);

/* Lists the bonds lost since the last call in pd->lost. Returns whether one of them reached the
 * collar. */
bool pd_note_losses(struct pd *pd, double time);

struct node_state {
    double damage, broken;
    double strain_energy; /* per thickness */
};

struct node_state pd_node_state(const struct pd *pd, size_t slot);

/* Per thickness, of the rows in `own`. Held components do not count. */
double pd_kinetic_energy(const struct pd *pd);

/* A linear fit to the nodes near p, on its side of cracks. False if there are none. */
bool pd_probe(const struct pd *pd, struct vec p, struct vec *displacement);

/* How many pieces the intact bonds hold together; crumbs below a few horizons do not count. */
size_t pd_count_pieces(const struct pd *pd);

/* Whether the faces of an initial crack pass through each other, and where most. */
bool pd_faces_overlap(const struct pd *pd, struct vec *where);

#endif
