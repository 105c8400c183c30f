/* lib/pum/contact: crack faces that press on each other, and supports that only push.
 *
 * Start here. mortar.h places the nodes of contact, pressing.h holds their forces, and faces.h
 * reads the faces off a solution. strikers.h is for dynamics.
 *
 * Static contact, between crack faces and with one-way supports, on a factored system.
 *
 * Friction has no memory here: slip is counted from the unloaded body, as if the present cracks had
 * been there from the start and all loads had risen together to their present values. That is exact
 * as long as no point of a face turns back. It does not keep the slip that friction locks in on
 * unloading. */
#ifndef PUMPD_PUM_CONTACT_CONTACT_H
#define PUMPD_PUM_CONTACT_CONTACT_H

#include "lib/pum/contact/pressing.h"
#include "lib/pum/system/equilibrium.h"

/* The rigid motions that no two-way support holds, with a root mean square of 1 over the body. */
struct loose_motions {
    struct columns shapes; /* coefficients */
    struct columns gaps;   /* at the nodes; zero for a motion that contact cannot resist */
    double *work[GROUP_COUNT];
    bool *resisted;
};

/* Borrows the equilibrium, and owns the rest. A zeroed struct may be freed. */
struct contact_system {
    const struct equilibrium *equilibrium;
    struct mortar mortar;
    struct loose_motions motions;
    double *compliance; /* of the nodes, times E; NULL until some first touch */
    double slack;       /* that of the springs on the loose motions */
};

/* Takes over the mortar. */
void contact_begin(struct contact_system *contact, const struct equilibrium *equilibrium,
                   struct mortar mortar);
void contact_free(struct contact_system *contact);

/* What a displacement without contact is the response to. */
struct contact_loads {
    double factors[GROUP_COUNT];
    const double *added; /* a further load vector, as it was before equilibrium_respond; or NULL */
};

enum contact_outcome { CONTACT_SOLVED, CONTACT_NO_EQUILIBRIUM, CONTACT_FAILED };

/* Adds the effect of contact to that displacement, and sets `pressing` anew. Whatever the outcome,
 * both can be read; unless it is CONTACT_SOLVED, `err` says why they are no solution. */
enum contact_outcome contact_solve(struct contact_system *contact, struct contact_loads loads,
                                   double *displacement, struct pressing *pressing,
                                   struct error *err);

#endif
