/* A whole body in PD, for tests. */
#ifndef PUMPD_TEST_PD_RUN_H
#define PUMPD_TEST_PD_RUN_H

#include "lib/pd/solve/solve.h"
#include "test/unit/check.h"

#define MATERIAL "material E=1e4 nu=0.35 Gc=0.01 density=1\n"

/* Must stay in place. */
struct run {
    struct problem problem;
    struct scene scene;
    struct pd pd;
};

/* `text` is a case but for its material and its horizon. */
void lay(struct run *run, const char *text, double horizon);
void run_free(struct run *run);
enum ending relax(struct run *run, double load);

/* Of the case's first gauge. */
double reading(const struct run *run);

#endif
