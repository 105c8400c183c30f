/* A skeleton goes the shortest way, and knows no time. Where a crack ran into the side of another,
 * it may so have given the other's further way to the one that came late, whose tip would then seem
 * to leap. The times at which the bonds were lost tell whose it is. */
#include "lib/crack/growth.h"

#include "lib/base/memory.h"
#include "lib/crack/skeleton.h"

/* In horizons: from a junction to where the bonds of its cracks are told apart. */
static const double APART = 2;

/* When a crack passed a point of a path; infinity if the path does not reach there. */
static double time_at(const struct marks *marks, const struct polyline *path, double arc)
{
    double time = INFINITY;
    if (arc < 0 || arc > polyline_length(path))
        return time;

    const struct vec p = polyline_at(path, arc);
    for (const struct mark *mark = marks->items; mark != marks->items + marks->count; mark++)
        if (distance(mark_middle(mark), p) < marks->horizon / 2 && mark_is_short(marks, mark))
            time = lower(time, mark->time);
    return time;
}

/* Whether `ending` stops at the arc length `junction` of `passing`, but is the one that ran on. */
static bool ran_on(const struct marks *marks, const struct polyline *ending,
                   const struct polyline *passing, double *junction)
{
    if (polyline_distance(passing, polyline_from_end(ending, 1, 0), junction) > marks->horizon)
        return false;

    const double apart = APART * marks->horizon;
    const double ending_came = time_at(marks, ending, polyline_length(ending) - apart);
    const double passing_came = time_at(marks, passing, *junction - apart);
    const double beyond = time_at(marks, passing, *junction + apart);
    return ending_came <= beyond && beyond < passing_came && isfinite(passing_came);
}

static void hand_over(struct polyline *from, double junction, struct polyline *to)
{
    double arc = 0;
    polyline_add(to, polyline_at(from, junction));
    for (size_t k = 1; k < from->count; k++) {
        arc += distance(from->points[k - 1], from->points[k]);
        if (arc > junction)
            polyline_add(to, from->points[k]);
    }
    polyline_truncate(from, junction);
}

void growth_order_junctions(struct growth *growth, const struct marks *marks)
{
    struct branch *const end = growth->branches + growth->count;
    for (struct branch *ending = growth->branches; ending != end; ending++)
        for (struct branch *passing = growth->branches; passing != end; passing++) {
            double junction;
            const bool are_two =
                ending != passing && ending->path.count > 1 && passing->path.count > 1;
            if (are_two && ran_on(marks, &ending->path, &passing->path, &junction))
                hand_over(&passing->path, junction, &ending->path);
        }
}
