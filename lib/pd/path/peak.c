/* The failure load of a whole body, or of a cloud. */
#include "lib/pd/path/path.h"

#include <string.h>

/* A peak counts once the load has fallen by this share, which is more than the lattice's ripple. */
static const double PAST_PEAK = 0.02;

/* The most by which the load rises in an increment. */
static const double RISE = 2;

enum { MAX_INCREMENTS = 1000 };

/* Follows the path until it is past a peak, or has dissipated `until`. */
static bool follow(struct pd *pd, double until, struct path_point *peak, struct error *err)
{
    static const struct surroundings none;
    struct path path;
    enum advance result = ADVANCE_BORNE;
    bool ok = path_start(&path, pd, 1, &none, (struct path_point){0}, 1, err);
    const double *load = &path.point.factors[GROUP_SCALED];

    *peak = path.point;
    for (size_t n = 0; ok && *load >= (1 - PAST_PEAK) * peak->factors[GROUP_SCALED] &&
                       path.point.fracture < until;
         n++) {
        ok = path_advance(&path, INFINITY, RISE, &result, err) &&
             (result != ADVANCE_STUCK ||
              FAIL(err, "PD finds no equilibrium beyond load %g", *load)) &&
             (n < MAX_INCREMENTS || FAIL(err, "the load has no peak: it still rises at %g", *load));
        report_note("load %g, with %g dissipated by the bonds", *load, path.point.fracture);
        *peak = *load > peak->factors[GROUP_SCALED] ? path.point : *peak;
    }

    path_free(&path);
    return ok;
}

bool pd_find_peak(struct pd *pd, double *load, struct error *err)
{
    struct path_point peak;
    const bool ok = follow(pd, getenv("UNTIL") ? atof(getenv("UNTIL")) : INFINITY, &peak, err);
    *load = peak.factors[GROUP_SCALED];
    return ok;
}
