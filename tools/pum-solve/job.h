/* A run of pum-solve. */
#ifndef PUMPD_TOOLS_PUM_JOB_H
#define PUMPD_TOOLS_PUM_JOB_H

#include "formats/tables/crack_tables.h"
#include "formats/tables/loop_tables.h"
#include "formats/tables/pum_tables.h"
#include "lib/couple/load.h"
#include "tools/common/filter.h"

struct pum_job {
    struct filter filter;
    struct cycle cycle;
    enum load_source source;
    double load; /* if it is given; in dynamics, the full one */
    struct load_terms terms;
    bool replay;
};

bool pum_job_static(struct pum_job *job, struct error *err);
bool pum_job_dynamic(struct pum_job *job, struct error *err);

/* Writes the tables of one moment. */
bool pum_job_emit_frame(struct pum_job *job, const struct solution *solution,
                        const struct results *results, struct error *err);

/* Writes the tables that follow the last frame, and last the response, which it frees. */
bool pum_job_emit_state(struct pum_job *job, const struct solution *solution,
                        struct table *response, struct error *err);

#endif
