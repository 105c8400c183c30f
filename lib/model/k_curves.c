#include "lib/model/k_curves.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

void k_curves_free(struct k_curves *curves)
{
    free(curves->loads);
    free(curves->intensities);
    *curves = (struct k_curves){0};
}

struct intensity *k_curves_add(struct k_curves *curves, double load)
{
    const size_t knot = curves->knot_count, tips = curves->tip_count;
    APPEND(curves->loads, curves->knot_count, load);
    curves->intensities =
        memory_room(curves->intensities, knot, most(tips, 1) * sizeof *curves->intensities);
    return curves->intensities + knot * tips;
}

struct intensity k_curves_at(const struct k_curves *curves, size_t tip, double load)
{
    const size_t below = most(count_up_to(curves->loads, curves->knot_count, load), 1) - 1;
    const struct intensity from = k_curves_knot(curves, below, tip);
    if (below + 1 == curves->knot_count)
        return from;

    const struct intensity rise = intensity_along(k_curves_knot(curves, below + 1, tip), from, -1);
    const double *loads = &curves->loads[below];
    return intensity_along(from, rise, (load - loads[0]) / (loads[1] - loads[0]));
}

size_t k_curves_peak(const struct k_curves *curves, size_t tip)
{
    size_t peak = curves->knot_count - 1;
    double largest = -INFINITY;
    for (size_t knot = 0; knot < curves->knot_count; knot++)
        for (size_t t = 0; t < curves->tip_count; t++) {
            const struct intensity k = k_curves_knot(curves, knot, t);
            const double hoop = intensity_equivalent(k), rank = hoop > 0 ? hoop : k.opening;
            if ((tip == NONE || t == tip) && rank >= largest) {
                largest = rank;
                peak = knot;
            }
        }
    return peak;
}
