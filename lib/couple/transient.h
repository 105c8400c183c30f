/* The PUM's half of a run in dynamic mode: from one synchronization step to the next. */
#ifndef PUMPD_COUPLE_TRANSIENT_H
#define PUMPD_COUPLE_TRANSIENT_H

#include "lib/couple/cycle.h"
#include "lib/crack/growth.h"
#include "lib/pum/dynamics.h"

/* The steps that one solve covers, both ends included: in the loop, only the cycle's. */
struct step_range {
    size_t first, last;
};

struct step_range transient_steps(const struct problem *problem, struct cycle cycle,
                                  enum load_source source);

/* Owns everything but the problem. It starts zeroed but for the first two members, and must be
 * freed also after a failure. */
struct transient {
    const struct problem *problem;
    double amplitude; /* the full load factor */
    struct dynamics *now;

    /* In a replay, the cracks are the notches and as much of the tracks as has grown by then. */
    bool replays;
    struct polylines notches;
    struct growth tracks;
};

/* Starts with fixed cracks: at rest if `before` is NULL, else from that state and its energies. */
bool transient_start(struct transient *run, const struct polylines *cracks,
                     const struct solution *before, struct energy energy, struct error *err);

/* Starts at rest, once the notches and the tracks are set. */
bool transient_start_replay(struct transient *run, struct error *err);

/* Goes on to the end of a step. */
bool transient_advance(struct transient *run, size_t step, struct error *err);
void transient_free(struct transient *run);

#endif
