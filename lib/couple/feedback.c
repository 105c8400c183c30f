#include "lib/couple/feedback.h"

#include "lib/base/memory.h"

/* On the same lattice, both lists have their points in the same order. */
static void merge(struct point_forces *forces, struct point_forces earlier, double factor)
{
    const size_t count = forces->count;
    for (size_t e = 0, from = 0; e < earlier.count; e++) {
        const struct point_force old = {earlier.items[e].point,
                                        scale(earlier.items[e].force, factor)};
        size_t k = 0;
        while (k < count && !same_point(forces->items[(from + k) % count].point, old.point))
            k++;
        if (k == count) {
            APPEND(forces->items, forces->count, old);
            continue;
        }
        from = (from + k) % count;
        forces->items[from].force = add(forces->items[from].force, old.force);
    }
}

void feedback_temper(struct feedback *feedback, const struct feedback *earlier, double used,
                     double load, size_t stalls)
{
    const bool same_cracks = fabs(feedback->length - earlier->length) <= 1e-9 * feedback->length;
    if (stalls < 2 || used == 0 || !same_cracks)
        return;

    const double fresh = 1 / (double)stalls;
    for (size_t k = 0; k < feedback->forces.count; k++)
        feedback->forces.items[k].force = scale(feedback->forces.items[k].force, fresh);
    merge(&feedback->forces, earlier->forces, (1 - fresh) * used * feedback->load / load);
}

void feedback_free(struct feedback *feedback)
{
    free(feedback->forces.items);
    free(feedback->weights.items);
    *feedback = (struct feedback){0};
}
