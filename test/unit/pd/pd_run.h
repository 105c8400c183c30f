/* A whole body in PD, for tests. */
#ifndef PUMPD_TEST_UNIT_PD_PD_RUN_H
#define PUMPD_TEST_UNIT_PD_PD_RUN_H

#include "lib/pd/pd.h"
#include "test/unit/check.h"

#define MATERIAL "material E=1e4 nu=0.35 Gc=0.01 density=1\n"

/* Must stay in place. */
struct pd_specimen {
    struct problem problem;
    struct scene scene;
    struct pd pd;
};

/* Takes over the problem. */
void lay_problem(struct pd_specimen *run, struct problem problem);

/* `text` is a case but for its material and its horizon. */
void lay(struct pd_specimen *run, const char *text, double horizon);
void run_free(struct pd_specimen *run);
enum ending relax(struct pd_specimen *run, double load);

/* Of the case's first gauge. */
double reading(const struct pd_specimen *run);

#endif
