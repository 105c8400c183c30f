/* One-way supports in explicit dynamics. Each node is a spring that only pushes:
 *
 *     p = max(0, depth + lead * rate of depth) E / give
 *
 * It is as soft as a layer of the material a tenth of a cell thick; a stiffer one would shorten the
 * time step. The lead, of half a time step, is a dashpot. Without it, the chatter of springs that
 * come and go between steps would feed the cover's highest modes. */
#ifndef PUMPD_PUM_CONTACT_STRIKERS_H
#define PUMPD_PUM_CONTACT_STRIKERS_H

#include "lib/pum/contact/pressing.h"

/* Owns everything, and must stay in place. A zeroed struct may be freed. */
struct strikers {
    struct mortar mortar;
    struct entries loads;       /* of the nodes, on the unknowns */
    double *stiffness;          /* of each node */
    double *lifts[GROUP_COUNT]; /* how far each group's lift moves the body at the nodes */
    double *travel;             /* how far it has moved there in all */
    double step;                /* the time step; zero until it is known */
    struct pressing pressing;
    double work; /* per thickness, on the body, between the last two calls of strikers_push */
};

/* The nodes, each with the give of its spring. The caller frees the mortar. */
struct mortar strikers_mortar(const struct space *space);

void strikers_begin(struct strikers *strikers, const struct system *system);
void strikers_free(struct strikers *strikers);

/* Sets the forces for these unknowns and this load factor, and their rates. */
void strikers_push(struct strikers *strikers, const double *position, const double *speed,
                   double load, double load_rate);

/* The same for a state in another space. */
void strikers_push_as_before(struct strikers *strikers, const struct space *space,
                             const struct solution *before);

/* Adds a multiple of the forces to loads on the unknowns. */
void strikers_add_forces(const struct strikers *strikers, double factor, double *loads);

/* y += the stiffness that limits the time step, were all springs to touch, times x. */
void strikers_add_stiffness(const struct strikers *strikers, const double *x, double *y);

/* Brings the load vector of `pressing` up to date with its forces. */
void strikers_publish(struct strikers *strikers, size_t coefficient_count);

#endif
