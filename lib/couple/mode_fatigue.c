/* Fatigue mode: each solve is at the case's own loads, and each step is an advance of the tips by
 * K, which takes many load cycles. */
#include "lib/couple/cycle.h"

static double target(const struct schedule *schedule, struct cycle cycle)
{
    (void)schedule;
    (void)cycle;

    return 1;
}

static struct cycle next(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry)
{
    (void)problem;
    *entry = (struct entry){true, findings->load};
    cycle.step += findings->moved;

    /* Where faces overlap, K is in doubt, and so is the comparison with the threshold. */
    const bool dormant = findings->halt == OUTCOME_THRESHOLD && !findings->overlapping;
    if (!findings->moved)
        cycle.outcome = dormant ? OUTCOME_THRESHOLD : OUTCOME_ARRESTED;
    return cycle;
}

const struct mode fatigue_mode = {target, next, false};
