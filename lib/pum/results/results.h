/* lib/pum/results: what an engineer reads off a solution: stress intensity, reactions, energy.
 *
 * Start here. intensity.c has the interaction integral, reactions.h the forces of the supports, and
 * warnings.c what a solution shows to be doubtful. */
#ifndef PUMPD_PUM_RESULTS_RESULTS_H
#define PUMPD_PUM_RESULTS_RESULTS_H

#include "lib/pum/contact/pressing.h"
#include "lib/pum/results/reactions.h"

/* Forces and energies are for the whole thickness. Owns its arrays; a zeroed struct may be freed.
 */
struct results {
    struct intensity *intensities; /* for each tip of the scene */
    struct reactions reactions;
    double strain_energy;
    double force, displacement; /* a point of the load curve; see pum-solve(1) */
    size_t unknowns;
    double error; /* the estimated relative error of the energy; 0 in dynamics */
};

/* Here and below, `pressing` holds the forces of contact; it is NULL where there can be none. */
struct results results_compute(const struct system *system, const struct solution *solution,
                               const struct pressing *pressing);
void results_free(struct results *results);

/* Sets the reactions, the energy and the point of the load curve anew. `added_loads`, unless NULL,
 * is a load vector of inner forces; the energy is then what the body would give back if those fell
 * in proportion to the load. */
void results_measure(const struct system *system, const struct solution *solution,
                     const struct pressing *pressing, const double *added_loads,
                     struct results *results);

/* Stress intensity factors and the T-stress at one tip, by the interaction integral. Its domain
 * stays within the tip's clearance; bends of the crack, pressure and contact in it, body forces and
 * inertia are accounted for. On a mirror they are those of the whole body. */
struct intensity results_intensity(const struct system *system, const struct solution *solution,
                                   const struct pressing *pressing, const struct tip *tip);

/* The mean stress times the root of the body's size. A K below K_NOISE of it is the method's error.
 */
#define K_NOISE 1e-5
double results_intensity_scale(const struct solution *solution, const struct results *results);

/* Warns of crack faces that pass through each other, of tips suspiciously near an edge, of supports
 * that may not do what was meant, and of absurd strains. Returns whether any faces overlap. */
bool results_warn(const struct solution *solution, const struct results *results);

#endif
