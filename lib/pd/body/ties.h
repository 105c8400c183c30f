/* Supports, as springs on the mean displacement of the nodes beneath them. */
#ifndef PUMPD_PD_BODY_TIES_H
#define PUMPD_PD_BODY_TIES_H

#include "lib/pd/kernel/kernel.h"

/* Makes the ties, and without correction the holds. It fails if a pad is shared between ranks. */
bool pd_tie_supports(struct pd *pd, struct error *err);

/* Once the nodes have their entries in `loads`: finds those, and lets the time step allow for the
 * ties. */
void pd_finish_ties(struct pd *pd);

/* Sets the ties' forces on the nodes for a step. */
void pd_pull_ties(struct pd *pd, const struct step *step);

/* Lets ties that follow the PUM take up the present displacements. */
void pd_reseat_ties(struct pd *pd);

#endif
