/* lib/couple: every decision of the loop, and what passes between the two solvers.
 *
 * Start with cycle.h, which has one interface for all load modes, and a file mode_*.c for each. A
 * cycle then reads in the order of its tools: load.h or transient.h, planner.h, exchange.h,
 * extract.h and conclude.h.
 *
 * This header has the choices that all of them share. Their numbers are written to streams. */
#ifndef PUMPD_COUPLE_COUPLE_H
#define PUMPD_COUPLE_COUPLE_H

/* PD waits until a seed is at this share of its critical load. */
#define PD_THRESHOLD 0.9

/* Once PD runs at all, seeds get a window from this share of the load at which they begin to grow.
 * So it has their process zones in place before they matter. */
#define PD_EARLY 0.6

enum outcome {
    OUTCOME_RUNNING,
    OUTCOME_LAST_STEP,
    OUTCOME_STOP_BOX,
    OUTCOME_NO_TIP,
    OUTCOME_BROKEN,
    OUTCOME_WINDOW,
    OUTCOME_ARRESTED,
    OUTCOME_UNDECIDED,  /* crack faces overlap, so the model does not hold */
    OUTCOME_FRACTURE,   /* in fatigue, K at the cycle's maximum is at the toughness */
    OUTCOME_THRESHOLD,  /* in fatigue, no tip's range of K reaches the threshold */
    OUTCOME_PATH_END,   /* a tip is at the end of the path that it was given */
    OUTCOME_UNSTRAINED, /* the loads only carry the body along */
    OUTCOME_SPENT,      /* the body bears next to nothing */
    OUTCOME_ASTRAY,     /* PD finds no equilibrium further on */
    OUTCOME_COUNT,
};

/* How pum-solve came by its load. */
enum load_source { LOAD_GIVEN, LOAD_CRITICAL, LOAD_NEXT, LOAD_SOURCE_COUNT };

enum coupling {
    COUPLING_ONE_WAY,       /* PD runs under the PUM's collar, and lost bonds are the growth */
    COUPLING_BOTH_WAYS = 2, /* see exchange.h */
};

#endif
