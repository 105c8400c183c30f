/* The load factor at which a tip is critical. In a linear body its K is
 *
 *     K(load) = load * K_unit + K_constant
 *
 * and the largest hoop stress is convex in K, so it passes a level above that of K_constant once.
 * Contact and pins leave K in proportion to a positive load only without constant loads. With
 * those, the load is searched for. */
#include "lib/pum/statics.h"

#include "lib/base/memory.h"
#include "lib/linalg/root.h"
#include "lib/model/load_pin.h"
#include "lib/pum/closure.h"

enum { BISECTIONS = 60 };

/* The search doubles the load over this range, in units of the one at which scaled and constant
 * loads weigh alike. Beyond it the constant ones no longer matter. */
static const double FIRST_TRIED = 1.0 / 16, LAST_TRIED = 1024;

static const struct problem *problem_of(const struct statics *statics)
{
    return statics->solution.space.scene.problem;
}

static size_t tip_count(const struct statics *statics)
{
    return statics->solution.space.scene.domain.tip_count;
}

static bool has_turning_pins(const struct statics *statics)
{
    return !statics->keeps_pins && problem_has_pins(problem_of(statics));
}

/* Whether constant loads press a tip shut, and the scaled ones open it below its toughness. Without
 * contact, its K_II until then is that of faces that pass through each other. */
static bool opens_safely(const struct statics *statics, size_t tip)
{
    const struct intensity constant = statics->constant_intensities[tip];
    const struct intensity unit = statics->unit_intensities[tip];
    if (!(constant.opening < 0 && unit.opening > statics->unit_noise))
        return false;
    const struct intensity just_open =
        intensity_along(constant, unit, -constant.opening / unit.opening);
    return intensity_over_toughness(&problem_of(statics)->material, just_open) < 1;
}

static double linear_k_ratio(struct statics *statics, size_t tip, double load)
{
    const struct intensity k = statics_intensity(statics, tip, load);
    const bool is_noise = load > 0 && !(intensity_equivalent(k) > load * statics->unit_noise);
    const bool is_shut = k.opening < 0 && opens_safely(statics, tip);
    return is_noise || is_shut ? 0 : intensity_over_toughness(&problem_of(statics)->material, k);
}

/* The largest share of its toughness that a tip is at, or with NONE any. */
static double k_ratio_at(struct statics *statics, size_t tip, double load)
{
    statics_turn_pins(statics, load);
    if (statics->closure)
        return closure_k_ratio(statics, tip, load);

    double largest = 0;
    for (size_t t = 0; t < tip_count(statics); t++)
        if (tip == NONE || t == tip)
            largest = higher(largest, linear_k_ratio(statics, t, load));
    return largest;
}

static double linear_tip_load(struct statics *statics, size_t tip, double k_ratio)
{
    if (linear_k_ratio(statics, tip, 0) >= k_ratio)
        return 0;
    const struct intensity unit = statics->unit_intensities[tip];
    if (!(intensity_equivalent(unit) > statics->unit_noise))
        return HUGE_VAL;

    double safe = 0;
    double critical = k_ratio / intensity_over_toughness(&problem_of(statics)->material, unit);
    while (linear_k_ratio(statics, tip, critical) < k_ratio) {
        safe = critical;
        critical *= 2;
    }
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double middle = (safe + critical) / 2;
        if (linear_k_ratio(statics, tip, middle) < k_ratio)
            safe = middle;
        else
            critical = middle;
    }
    return critical;
}

struct tip_search {
    struct statics *statics;
    size_t tip;
    double k_ratio;
};

static double excess_k_ratio(const void *context, double load)
{
    const struct tip_search *search = context;
    return k_ratio_at(search->statics, search->tip, load) - search->k_ratio;
}

static double search_tip_load(struct statics *statics, size_t tip, double k_ratio)
{
    const struct tip_search search = {statics, tip, k_ratio};
    struct root_sample safe = {0, excess_k_ratio(&search, 0)};
    if (safe.value >= 0)
        return 0;
    if (isinf(statics->open_noise))
        return HUGE_VAL;

    const double even = statics->closure ? closure_even_load(statics) : statics_preload(statics);
    double load = FIRST_TRIED * even;
    bool worth_trying = true;
    while (worth_trying) {
        const struct root_sample next = {load, excess_k_ratio(&search, load)};
        if (next.value >= 0)
            return root_between((struct root_function){excess_k_ratio, &search}, safe, next);
        worth_trying = load < LAST_TRIED * even || next.value > safe.value;
        safe = next;
        load *= 2;
    }
    return HUGE_VAL;
}

/* For one tip, or with NONE for the first of all. It may leave the pins turned. */
static double first_tip_load(struct statics *statics, size_t tip, double k_ratio)
{
    if (!statics->constant)
        return k_ratio / k_ratio_at(statics, tip, 1);
    if (statics->closure || has_turning_pins(statics))
        return search_tip_load(statics, tip, k_ratio);

    double load = HUGE_VAL;
    for (size_t t = 0; t < tip_count(statics); t++)
        if (tip == NONE || t == tip)
            load = lower(load, linear_tip_load(statics, t, k_ratio));
    return load;
}

double statics_tip_load(struct statics *statics, size_t tip, double k_ratio)
{
    const double present = statics->solution.load;
    const double load = first_tip_load(statics, tip, k_ratio);
    if (has_turning_pins(statics))
        statics_set_load(statics, present);
    return load;
}

double statics_critical_load(struct statics *statics)
{
    return tip_count(statics) ? statics_tip_load(statics, NONE, 1) : HUGE_VAL;
}

size_t statics_preloaded_tip(struct statics *statics)
{
    if (!statics->constant || !(problem_of(statics)->material.fracture_energy > 0))
        return NONE;

    const double present = statics->solution.load;
    size_t worst = NONE;
    double level = 1;
    for (size_t t = 0; t < tip_count(statics); t++) {
        const double k_ratio = k_ratio_at(statics, t, 0);
        if (isfinite(k_ratio) && k_ratio >= level) {
            worst = t;
            level = k_ratio;
        }
    }
    if (has_turning_pins(statics))
        statics_set_load(statics, present);
    return worst;
}
