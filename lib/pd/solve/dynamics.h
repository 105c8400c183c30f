/* A dynamic run of one body, or of the windows on one, with its balance of energy:
 *
 *     kinetic + strain + fracture + contact = work */
#ifndef PUMPD_PD_SOLVE_DYNAMICS_H
#define PUMPD_PD_SOLVE_DYNAMICS_H

#include "lib/pd/solve/solve.h"

/* Per thickness. `contact` is what faces store and what their friction has taken. */
struct pd_energies {
    double kinetic, strain, fracture, work, contact;
};

/* Borrows the bodies, of which an empty window's has no nodes. */
struct pd_run {
    const struct problem *problem;
    size_t body_count;
    struct pd *bodies;
    double load;   /* in dynamics, the full load factor */
    bool windowed; /* so that energy also comes and goes with the nodes */

    /* Of this process's rows, so far. The friction is that of the runs which this one continues. */
    double work, fracture, friction;
};

/* The case's step if it is stable in all bodies, else the safe one. */
bool pd_run_choose_step(const struct pd_run *run, double *dt, struct error *err);

/* Puts the supports where they are at time zero. Those that jump there do work at once, and so has
 * whoever gave `displaced` nodes. */
void pd_run_start(struct pd_run *run, bool displaced);

/* Whether a time is as good as `until`. */
bool pd_run_is_over(const struct pd_run *run, double time, double until);

/* Counts `frame` on to the next that ends after the time `from`, and sets `to` to that end, but to
 * at most `until`. False once the run is over. */
bool pd_run_next_frame(const struct pd_run *run, double from, double until, double *to,
                       size_t *frame);

/* Integrates all bodies, and lists their lost bonds. Sets, for each, whether one reached its
 * collar. */
bool pd_run_advance(struct pd_run *run, double from, double to, double dt, bool *at_collar,
                    struct error *err);

/* What contact holds in the bodies, and what friction has taken in this run. */
double pd_run_contact_energy(const struct pd_run *run);

/* Over the whole team, given the strain energy of this process's rows. In statics the work is what
 * the bodies hold. Fails if a whole body in motion holds far more than was put in. */
bool pd_run_balance(const struct pd_run *run, double strain, double time,
                    struct pd_energies *energies, struct error *err);

#endif
