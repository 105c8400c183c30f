/* From load cycles to swings of K.
 *
 * In mixed mode, K_max is the K_I that gives the same largest hoop stress, and dK the same for the
 * ranges of K_I and K_II. The part of a cycle in which K_I < 0 does not count, as in ASTM E647. But
 * faces that hardly press on each other slide as open ones do, so their K_II does.
 *
 * With a pin or contact, K_I may turn back while the load goes on, and rise twice in a load cycle.
 * Those swings are counted by rainflow on K_I. That would cut up a swing that is mostly in K_II,
 * so the one swing between the cycle's ends counts instead if it grows the crack more. */
#include "lib/fatigue/fatigue.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* Closed faces slide freely while -K_I is below the first share of their range of K_II, which is
 * the error of K_I, and not at all above the second. The life so has no jump at K_I = 0. */
static const double SLIDE_FREELY = 0.01, HELD_SHUT = 0.1;

/* K_I has turned back once it has gone this share of the cycle's largest K. Less is the ripple that
 * contact leaves at a closed tip. */
static const double LEAST_REVERSAL = 0.01;

struct swing swing_between(struct intensity one, struct intensity other)
{
    const bool first_is_peak = intensity_equivalent(one) >= intensity_equivalent(other);
    const struct intensity peak = first_is_peak ? one : other;
    if (!(intensity_equivalent(peak) > 0))
        return (struct swing){.count = 1};

    const double top = higher(one.opening, other.opening),
                 bottom = lower(one.opening, other.opening);
    const double opening = higher(top, 0) - higher(bottom, 0),
                 sliding = fabs(one.sliding - other.sliding);
    const double closed_share = bottom >= 0 ? 0 : top > 0 ? bottom / (bottom - top) : 1;

    /* A tip that never opens has nothing but its sliding to grow by. */
    const double pressed = top > 0 && sliding > 0 ? -bottom / sliding : 0;
    const double held = clamp((pressed - SLIDE_FREELY) / (HELD_SHUT - SLIDE_FREELY), 0, 1);
    const struct intensity range = {.opening = opening,
                                    .sliding = (1 - held * closed_share) * sliding};
    return (struct swing){.peak = intensity_equivalent(peak),
                          .range = intensity_equivalent(range),
                          .kink = intensity_kink(peak),
                          .underload = lower(bottom, 0) / intensity_equivalent(peak),
                          .count = 1};
}

/* K at one tip along a load cycle. Owns its array, which has room for all knots and two more. */
struct k_path {
    size_t count;
    struct intensity *points;
};

/* From the cycle's minimum to its maximum. */
static void trace_rise(const struct k_curves *curves, size_t tip, struct amplitude amplitude,
                       struct k_path *path)
{
    path->count = 0;
    path->points[path->count++] = k_curves_at(curves, tip, amplitude.minimum);
    for (size_t knot = count_up_to(curves->loads, curves->knot_count, amplitude.minimum);
         knot < curves->knot_count && curves->loads[knot] < amplitude.maximum; knot++)
        path->points[path->count++] = k_curves_knot(curves, knot, tip);
    path->points[path->count++] = k_curves_at(curves, tip, amplitude.maximum);
}

static struct intensity peak_of(const struct k_path *path)
{
    struct intensity peak = path->points[0];
    for (size_t k = 1; k < path->count; k++)
        if (intensity_equivalent(path->points[k]) > intensity_equivalent(peak))
            peak = path->points[k];
    return peak;
}

/* Keeps the ends, and the points between them at which K_I turns back by more than the gate. */
static void keep_reversals(struct k_path *path, double gate)
{
    struct intensity *points = path->points;
    const struct intensity last = points[path->count - 1];
    struct intensity extreme = points[0];
    double heading = 0; /* 1 while K_I rises, -1 while it falls */
    size_t kept = 1;
    for (size_t k = 1; k < path->count; k++) {
        const struct intensity point = points[k];
        const double change = point.opening - extreme.opening;
        const bool turns = change * heading <= 0 && fabs(change) > gate;
        if (turns && heading != 0)
            points[kept++] = extreme;
        if (turns)
            heading = copysign(1, change);
        if (change * heading > 0)
            extreme = point;
    }
    points[kept++] = last;
    path->count = kept;
}

/* Counts the way there and back, which repeats, from its highest point on: all swings then close.
 */
static void add_rainflow(const struct k_path *path, struct swings *swings)
{
    const size_t last = path->count - 1, period = 2 * last;
    size_t start = 0, depth = 0;
    for (size_t k = 1; k <= last; k++)
        start = path->points[k].opening > path->points[start].opening ? k : start;

    struct intensity *stack = allocate(period + 1, sizeof *stack);
    for (size_t step = 0; step <= period; step++) {
        const size_t phase = (start + step) % period;
        stack[depth++] = path->points[phase <= last ? phase : period - phase];
        while (depth >= 3) {
            struct intensity *top = &stack[depth - 3];
            if (fabs(top[2].opening - top[1].opening) < fabs(top[1].opening - top[0].opening))
                break;
            APPEND(swings->items, swings->count, swing_between(top[0], top[1]));
            top[0] = top[2];
            depth -= 2;
        }
    }
    free(stack);
}

/* Swings from `first` on count alone or the one before them does, whichever grows the crack more.
 * The others keep their peaks. */
static void choose_count(const struct fatigue_settings *law, struct swings *swings, size_t first)
{
    struct swing *whole = &swings->items[first - 1];
    double relative_growth = 0;
    for (size_t k = first; k < swings->count; k++)
        relative_growth += pow(swings->items[k].range / whole->range, fatigue_exponent(law));

    if (!(whole->range > 0) || relative_growth > 1)
        whole->count = 0;
    for (size_t k = first; k < swings->count; k++)
        swings->items[k].count = 1 - whole->count;
}

/* Adds the swings of one load cycle, each with a count of 1 or 0. It destroys the path. */
static void add_cycle(const struct fatigue_settings *law, struct k_path *path,
                      struct swings *swings)
{
    const struct swing whole = swing_between(path->points[0], path->points[path->count - 1]);
    APPEND(swings->items, swings->count, whole);
    if (path->count == 2)
        return;

    const struct intensity peak = peak_of(path);
    keep_reversals(path, LEAST_REVERSAL * intensity_equivalent(peak));
    if (path->count > 2) {
        const size_t first = swings->count;
        add_rainflow(path, swings);
        choose_count(law, swings, first);
    }
    if (intensity_equivalent(peak) > whole.peak)
        APPEND(swings->items, swings->count,
               (struct swing){.peak = intensity_equivalent(peak), .kink = intensity_kink(peak)});
}

struct swings swings_count(const struct fatigue_settings *law, const struct k_curves *curves,
                           size_t tip)
{
    struct swings swings = {0};
    struct k_path path = {.points = allocate(curves->knot_count + 2, sizeof *path.points)};
    const double cycles = fatigue_block_cycles(law);
    for (size_t a = 0; a < law->amplitude_count; a++) {
        const struct amplitude amplitude = law->block[a];
        const size_t first = swings.count;
        trace_rise(curves, tip, amplitude, &path);
        add_cycle(law, &path, &swings);

        const double noise = curves->noise * (amplitude.maximum - amplitude.minimum);
        for (struct swing *swing = swings.items + first; swing != swings.items + swings.count;
             swing++) {
            swing->count *= amplitude.count / cycles;
            swing->range = swing->range > noise ? swing->range : 0;
        }
    }
    free(path.points);
    return swings;
}
