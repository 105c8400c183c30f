/* Supports, as springs on the mean displacement of the nodes beneath them. */
#ifndef PUMPD_PD_BODY_TIES_H
#define PUMPD_PD_BODY_TIES_H

#include "lib/pd/body/body.h"

/* Makes the ties, and without correction the holds. It fails if a pad is shared between ranks. */
bool pd_tie_supports(struct pd_body *body, struct error *err);

/* Once the nodes have their entries in `loads`: finds those, and lets the time step allow for the
 * ties. */
void pd_finish_ties(struct pd_body *body);

#endif
