/* The end of a cycle: how its growth is joined, and what it has found. */
#ifndef PUMPD_COUPLE_CONCLUDE_H
#define PUMPD_COUPLE_CONCLUDE_H

#include "lib/couple/plan.h"
#include "lib/crack/growth.h"
#include "lib/crack/step.h"

/* What the tools of a cycle have reported. Borrows everything. */
struct cycle_report {
    const struct problem *problem;
    const struct polylines *cracks; /* before the growth */
    const struct plan *plan;
    const struct step_record *step; /* of growth by K; else NULL */

    /* From the PUM. */
    double load;
    bool overlapping; /* as in struct findings */
    size_t tip_count;
    const double *opening, *sliding; /* K of each tip */

    /* From PD. */
    double horizon;
    bool on_path;
    struct progress progress;
};

/* Adds the growth to the cracks that it starts from. */
bool conclude_join(const struct cycle_report *report, const struct growth *growth,
                   struct polylines *cracks, struct error *err);

/* `cracks` are those that the cycle leaves. */
struct findings conclude_findings(const struct cycle_report *report,
                                  const struct polylines *cracks);

/* Whether the next solve starts from this one's cover; see space_inherit. */
bool conclude_inherits_cover(const struct problem *problem);

/* The load curve's running total: in fatigue the life, else the energy that fracture has taken up
 * to the solved cracks. */
double conclude_total(const struct cycle_report *report, struct cycle next);

#endif
