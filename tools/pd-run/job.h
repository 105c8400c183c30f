/* A run of pd-run: the bodies that it is given, and the tables that it writes. */
#ifndef PUMPD_TOOLS_PD_JOB_H
#define PUMPD_TOOLS_PD_JOB_H

#include "formats/tables/loop_tables.h"
#include "formats/tables/path_tables.h"
#include "formats/tables/pd_tables.h"
#include "lib/pd/solve/dynamics.h"
#include "tools/common/filter.h"

/* What the first member of a team tells the others. */
struct pd_request {
    double load; /* in dynamics, the full load factor */
    double from, until;
    size_t frames; /* the most that have a table of nodes */
    bool plain, peak;
};

/* Owns everything, and must stay in place. It starts zeroed but for `filter.problem`. */
struct pd_job {
    struct filter filter;
    struct pd_request request;
    struct polylines notches;

    struct segments grown;
    struct scene scene;
    struct plan plan;
    size_t body_count;
    struct pd *bodies;        /* one per window; an empty window's has no nodes */
    bool windowed;            /* the nodes came with a column `collar` */
    bool split;               /* over a team */
    bool cut_short;           /* some body did not end as settled */
    struct feedback feedback; /* of held windows */

    /* Where the bodies follow the path. */
    struct damage damage;
    struct polylines loaded_cracks;
    struct turned_box *regions;
    struct surroundings outside;
    struct exchange exchange;
    const char *columns; /* borrowed: those of the nodes to write; NULL for all */
    struct table *frame; /* filled anew for each frame */
    struct table *bonds, *energy;
    struct pd_run run;
    struct pd_team team;
};

static inline bool pd_job_follows_path(const struct pd_job *job)
{
    return job->plan.coupling == COUPLING_BOTH_WAYS;
}

/* Each lays and connects the bodies, once `notches` and `request` are set. */
bool pd_job_lay_whole(struct pd_job *job, struct error *err);
bool pd_job_lay_nodes(struct pd_job *job, struct table *nodes, struct error *err);

/* Notes and reports how a body ended. */
void pd_job_end_body(struct pd_job *job, size_t body, enum ending ending);

/* Brings the bodies to rest in a static mode, and finds the feedback. */
bool pd_job_relax(struct pd_job *job, struct error *err);

/* Fails if `columns` names one that the frames do not have. */
bool pd_job_check_columns(const struct pd_job *job, bool windowed, struct error *err);

/* Fills `frame` with this rank's nodes, and returns their strain energy per thickness. */
double pd_job_measure(struct pd_job *job);

/* Whether the nodes are wanted at the end of a step of the case, counted from 1. */
bool pd_job_keeps_frame(const struct pd_job *job, size_t step);

/* Writes the wanted columns. */
bool pd_job_write_nodes(struct pd_job *job, const struct table *nodes, struct error *err);

/* Runs the bodies, and writes frames and results. */
bool pd_job_run(struct pd_job *job, struct error *err);
void pd_job_free(struct pd_job *job);

#endif
