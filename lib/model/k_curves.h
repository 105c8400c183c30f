/* K of each tip against the load factor. In a linear body that is a straight line, but contact and
 * pins bend it. It is known at a few loads, the knots, and taken as straight between them. */
#ifndef PUMPD_MODEL_K_CURVES_H
#define PUMPD_MODEL_K_CURVES_H

#include "lib/model/material.h"

#include <stddef.h>

/* Owns its arrays; a zeroed struct may be freed. */
struct k_curves {
    size_t tip_count, knot_count;
    double *loads;                 /* of the knots, ascending */
    struct intensity *intensities; /* for each knot, of each tip in turn */
    double noise;                  /* a smaller K per load factor is the method's error */
};

void k_curves_free(struct k_curves *curves);

/* Adds a knot above the others, and returns its intensities to be set. They stay in place until the
 * next is added. */
struct intensity *k_curves_add(struct k_curves *curves, double load);

static inline struct intensity k_curves_knot(const struct k_curves *curves, size_t knot, size_t tip)
{
    return curves->intensities[knot * curves->tip_count + tip];
}

/* At a load from the first knot's to the last's. */
struct intensity k_curves_at(const struct k_curves *curves, size_t tip, double load);

/* The knot at which a tip, or with NONE any, has the largest hoop stress, or failing that is
 * pressed shut least; of equals, the last. */
size_t k_curves_peak(const struct k_curves *curves, size_t tip);

#endif
