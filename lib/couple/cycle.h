/* The bookkeeping of the synchronization loop: which load comes next, and when the run is over. */
#ifndef PUMPD_COUPLE_CYCLE_H
#define PUMPD_COUPLE_CYCLE_H

#include "lib/model/scene.h"

/* These numbers are written to streams. */
enum outcome {
    OUTCOME_RUNNING,
    OUTCOME_LAST_STEP,
    OUTCOME_STOP_BOX,
    OUTCOME_NO_TIP,
    OUTCOME_BROKEN,
    OUTCOME_WINDOW,
    OUTCOME_ARRESTED,
    OUTCOME_COUNT,
};

/* The cycle that comes next. */
struct cycle {
    size_t step, cycle; /* both from 1 */
    size_t stalls;      /* cycles in a row that were driven and grew nothing */
    double onset;       /* in follow mode, the first load at which a crack grew; else 0 */
    double boost; /* in follow mode, the factor on the overload that gives the wanted advance */
    enum outcome outcome;
};

/* In horizons: the advance that follow mode aims at. */
#define CYCLE_STRIDE 2.0

/* What a cycle found. */
struct findings {
    double load;
    double advance; /* that PD found per driven tip, in horizons; negative if none was driven */
    bool moved;
    bool relieved; /* whether a window ran below the load, as its tip was far past critical */
    bool windows;  /* whether PD ran */
    bool confined; /* whether a crack met the collar of a fixed window */
};

/* Whether a tip at p ends the run. */
static inline bool cycle_tip_stops(const struct problem *problem, struct vec p)
{
    return problem->has_stop && !box_holds(problem->stop, p);
}

/* The scene holds the cracks as the cycle left them. A stop box or a lack of tips ends
 * the run only on a cycle that moved nothing, so that its last solution has the final cracks. */
struct cycle cycle_next(struct cycle cycle, const struct scene *scene, struct findings findings);

#endif
