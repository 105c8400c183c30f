/* A row of the load curve, read off the windows and the body round them. */
#ifndef PUMPD_PD_PATH_CURVE_H
#define PUMPD_PD_PATH_CURVE_H

#include "lib/pd/path/path.h"

/* For the whole thickness; see `response` in pum-solve(1). */
struct curve_row {
    double load, displacement, force, strain, fracture, work;

    /* x and y of each support's reaction, x and y of each probe's displacement, and each gauge. */
    size_t instrument_count;
    double *instruments;
};

/* Whoever fills it frees the array and each row's instruments. */
struct curve_rows {
    size_t count;
    struct curve_row *items;
};

/* Of the state that the path has reached. The caller frees the instruments. */
struct curve_row curve_row_read(const struct path *path);

#endif
