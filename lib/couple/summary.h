/* What a run has found so far. */
#ifndef PUMPD_COUPLE_SUMMARY_H
#define PUMPD_COUPLE_SUMMARY_H

#include "lib/couple/cycle.h"
#include "lib/couple/seeds.h"

/* Borrows everything. */
struct run {
    const struct problem *problem;
    struct cycle next;
    const struct polylines *cracks;
    struct seeds seeds; /* of the last cycle, at its load */
    double load;
    const double *loads; /* of the curve */
    size_t load_count;
};

struct summary {
    double first_load; /* at which a crack first grew, or would; 0 if at none */
    double peak_load, last_load;
    double grown_length;
    double progress; /* an estimate, from 0 to 1 */
};

struct summary summary_of(const struct run *run);

#endif
