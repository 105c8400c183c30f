/* What PD hands back to the PUM. */
#ifndef PUMPD_COUPLE_FEEDBACK_H
#define PUMPD_COUPLE_FEEDBACK_H

#include "lib/model/forces.h"

/* Owns its arrays. */
struct feedback {
    struct point_forces forces;
    double load;   /* at which the leading window ended */
    double length; /* of all the cracks that the forces go with */

    /* Whether a window leads, the weights on its collar, and the work that they do on its
     * displacement. A window that holds the whole body has no collar. */
    bool leads;
    struct point_forces weights;
    double opening;
};

/* Where a long zone is stiffer in PD than the PUM's open crack, the exchange overshoots. So after
 * `stalls` exchanges that settled nothing, this keeps part of the forces that the PUM had, which
 * are those of `earlier` times `used`, at `load`. */
void feedback_temper(struct feedback *feedback, const struct feedback *earlier, double used,
                     double load, size_t stalls);
void feedback_free(struct feedback *feedback);

#endif
