/* PD's half of a cycle in the static modes.
 *
 * First each window is relaxed with its zones holding the energy that they had. If they do so at
 * the PUM's load, PD and the PUM are one body in equilibrium: the state is settled. Only then does
 * the leading window go on to take more energy. The PUM gets the forces that it lacks, and the
 * opening of the leading window, from which it finds the load. */
#ifndef PUMPD_COUPLE_EXCHANGE_H
#define PUMPD_COUPLE_EXCHANGE_H

#include "lib/couple/plan.h"
#include "lib/model/forces.h"
#include "lib/pd/solve.h"

/* What goes back to the PUM. Owns its arrays. */
struct feedback {
    struct point_forces forces;
    double load;   /* at which the leading window ended */
    double length; /* of all the cracks that the forces go with */

    /* Weights on the leading window's collar, and the work that they do on its displacement. */
    struct point_forces weights;
    double opening;
};

/* Runs the plan's windows, which are laid with their notches and connected. It sets the seeds'
 * advances and zones, and each window's ending. The feedback must be freed also after a failure. */
bool exchange_run(struct plan *plan, struct pd *windows, const struct polylines *cracks, double load,
                  struct feedback *feedback, struct agreement *agreement, struct error *err);
void feedback_free(struct feedback *feedback);

#endif
