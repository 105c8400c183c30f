/* K over a span of load factors, from as few solves as its bends need. A stretch is halved until
 * its middle lies on the chord. */
#include "lib/pum/statics.h"

#include "lib/base/memory.h"
#include "lib/model/load_pin.h"
#include "lib/pum/closure.h"

/* A middle lies on the chord within this share of what the tip's K changes by over the span. */
static const double ON_CHORD = 2.5e-4;

/* The first halvings are made in any case, as two bends may hide each other. After the last, a
 * corner is cut by no more than ON_CHORD. */
enum { SURE_HALVINGS = 2, MOST_HALVINGS = 10 };

/* K of all tips at one load. Owns its array. */
struct solved_knot {
    double load;
    struct intensity *intensities;
};

struct knot_search {
    struct statics *statics;
    struct k_curves *curves;
    double *tolerances; /* of each tip */
};

static struct solved_knot solve_knot(const struct knot_search *search, double load)
{
    struct statics *statics = search->statics;
    statics_set_load(statics, load);
    if (statics->closure && *statics->closure->present_cause.message)
        statics->failure = statics->closure->present_cause;
    return (struct solved_knot){load,
                                duplicate(statics->results.intensities, search->curves->tip_count,
                                          sizeof(struct intensity))};
}

static void add_knot(struct k_curves *curves, struct solved_knot knot)
{
    struct intensity *intensities = k_curves_add(curves, knot.load);
    for (size_t t = 0; t < curves->tip_count; t++)
        intensities[t] = knot.intensities[t];
}

static double gap_between(struct intensity one, struct intensity other)
{
    return norm(vec(one.opening - other.opening, one.sliding - other.sliding));
}

/* Each tip's tolerance grows with the changes of K that have been seen. */
static bool is_bent(const struct knot_search *search, struct solved_knot low,
                    struct solved_knot middle, struct solved_knot high)
{
    bool bent = false;
    for (size_t t = 0; t < search->curves->tip_count; t++) {
        const struct intensity from = low.intensities[t], to = high.intensities[t];
        const struct intensity chord = intensity_along(from, intensity_along(to, from, -1), 0.5);
        const double change =
            higher(gap_between(from, to), gap_between(from, middle.intensities[t]));
        search->tolerances[t] = higher(search->tolerances[t], ON_CHORD * change);
        bent |= gap_between(middle.intensities[t], chord) > search->tolerances[t];
    }
    return bent;
}

/* Adds the knots that lie between two. */
static void halve(const struct knot_search *search, struct solved_knot low, struct solved_knot high,
                  size_t halvings)
{
    const struct solved_knot middle = solve_knot(search, (low.load + high.load) / 2);
    const bool goes_on = (is_bent(search, low, middle, high) || halvings < SURE_HALVINGS) &&
                         halvings < MOST_HALVINGS && low.load < middle.load &&
                         middle.load < high.load;
    if (goes_on)
        halve(search, low, middle, halvings + 1);
    if (low.load < middle.load && middle.load < high.load)
        add_knot(search->curves, middle);
    if (goes_on)
        halve(search, middle, high, halvings + 1);
    free(middle.intensities);
}

struct k_curves statics_k_curves(struct statics *statics, double low, double high)
{
    const struct scene *scene = &statics->solution.space.scene;
    struct k_curves curves = {.tip_count = scene->domain.tip_count, .noise = statics->unit_noise};
    const struct knot_search search = {statics, &curves,
                                       allocate(curves.tip_count, sizeof(double))};
    for (size_t t = 0; t < curves.tip_count; t++)
        search.tolerances[t] = statics->open_noise * (high - low);

    const struct solved_knot last = solve_knot(&search, high), first = solve_knot(&search, low);
    const bool may_bend = statics->closure || problem_has_pins(scene->problem);
    add_knot(&curves, first);
    if (may_bend && statics->constant && low < high) {
        halve(&search, first, last, 1);
    } else if (may_bend && low < 0 && high > 0) { /* K is in proportion to a load of either sign */
        const struct solved_knot unloaded = solve_knot(&search, 0);
        add_knot(&curves, unloaded);
        free(unloaded.intensities);
    }
    if (low < high)
        add_knot(&curves, last);

    free(first.intensities);
    free(last.intensities);
    free(search.tolerances);
    return curves;
}
