/* PD's half of a cycle in the static modes.
 *
 * The windows and the body round them are one nonlinear problem, which stays as it is throughout
 * the cycle. PD follows its equilibrium path (lib/pd/path) until a zone leaves its window's core,
 * or the load calls for new windows. Each increment is a row of the load curve. The PUM then gets
 * the forces that it lacks to show that state with the cracks as they now are. */
#ifndef PUMPD_COUPLE_EXCHANGE_H
#define PUMPD_COUPLE_EXCHANGE_H

#include "lib/couple/damage.h"
#include "lib/couple/plan.h"
#include "lib/model/forces.h"
#include "lib/pd/path/curve.h"

/* What PD hands back to the PUM. Whoever fills it frees the forces. */
struct feedback {
    struct point_forces forces;
    double load;
    double length;  /* of all the cracks that the forces go with */
    double strain;  /* the energy that the body stores, for its whole thickness */
    double opening; /* the work of the forces on PD's displacement */
};

/* Borrows what is const and the bodies, and owns the rest. */
struct exchange {
    const struct problem *problem;
    const struct surroundings *outside;
    struct plan *plan;
    struct pd *bodies; /* one for each window, laid with the notches and connected */
    struct damage *damage;

    struct curve_rows rows;
    bool ends_on_rise; /* the last row may yet make way for a higher one */
    struct progress progress;
    struct feedback feedback;
};

/* The cracks on whose faces a pressure acts in this cycle. The caller frees them. */
struct polylines exchange_loaded_cracks(const struct problem *problem, const struct plan *plan,
                                        const struct polylines *cracks,
                                        const struct polylines *notches);

/* Brings the damage up to date, and sets each window's ending. */
bool exchange_run(struct exchange *x, struct error *err);
void exchange_free(struct exchange *x);

#endif
