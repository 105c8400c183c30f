/* Dynamic mode: each cycle is one synchronization step. */
#include "lib/couple/cycle.h"

static struct cycle next(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry)
{
    (void)problem;
    *entry = (struct entry){true, findings->load};
    cycle.step++;
    return cycle;
}

const struct mode dynamic_mode = {NULL, next, false};
