/* PD's half of a cycle in the static modes.
 *
 * First each window is relaxed with its zones holding the energy that they had. If they do so at
 * the PUM's load, PD and the PUM are one body in equilibrium: the state is settled. Only then does
 * the leading window go on to take more energy. The PUM gets the forces that it lacks, and the
 * opening of the leading window, from which it finds the load. */
#ifndef PUMPD_COUPLE_EXCHANGE_H
#define PUMPD_COUPLE_EXCHANGE_H

#include "lib/couple/feedback.h"
#include "lib/couple/plan.h"

/* Runs the plan's windows, which are laid with their notches and connected. It sets the seeds'
 * advances and zones, and each window's ending. The feedback must be freed also after a failure. */
bool exchange_run(struct plan *plan, struct pd *windows, const struct polylines *cracks,
                  double load, struct feedback *feedback, struct agreement *agreement,
                  struct error *err);

#endif
