/* The load factor at which a tip is critical. Its K is
 *
 *     K(load) = load * K_unit + K_constant
 *
 * and the largest hoop stress is convex in K, so it passes a level above that of K_constant once.
 * With contact neither holds, and closure.c searches. */
#include "lib/pum/statics.h"

#include "lib/base/memory.h"
#include "lib/pum/closure.h"

enum { BISECTIONS = 60 };

static const struct material *material_of(const struct statics *statics)
{
    return &statics->solution.space.scene.problem->material;
}

struct intensity statics_intensity(const struct statics *statics, size_t tip, double load)
{
    if (statics->closure)
        return closure_intensity(statics, tip, load);
    return intensity_along(statics->constant_intensities[tip], statics->unit_intensities[tip],
                           load);
}

static double k_ratio_at(const struct statics *statics, size_t tip, double load)
{
    return intensity_over_toughness(material_of(statics), statics_intensity(statics, tip, load));
}

double statics_tip_load(const struct statics *statics, size_t tip, double k_ratio)
{
    if (statics->closure)
        return closure_tip_load(statics, tip, k_ratio);

    const struct material *material = material_of(statics);
    if (statics->constant && k_ratio_at(statics, tip, 0) >= k_ratio)
        return 0;
    const double per_load = intensity_over_toughness(material, statics->unit_intensities[tip]);
    const double noise =
        statics->unit_noise / sqrt(material_modulus(material) * material->fracture_energy);
    if (!(per_load > noise))
        return HUGE_VAL;
    if (!statics->constant)
        return k_ratio / per_load;

    double safe = 0, critical = k_ratio / per_load;
    while (k_ratio_at(statics, tip, critical) < k_ratio) {
        safe = critical;
        critical *= 2;
    }
    for (size_t k = 0; k < BISECTIONS; k++) {
        const double middle = (safe + critical) / 2;
        if (k_ratio_at(statics, tip, middle) < k_ratio)
            safe = middle;
        else
            critical = middle;
    }
    return critical;
}

double statics_critical_load(const struct statics *statics)
{
    if (statics->closure && statics->solution.space.scene.domain.tip_count)
        return closure_tip_load(statics, NONE, 1);

    double load = HUGE_VAL;
    for (size_t t = 0; t < statics->solution.space.scene.domain.tip_count; t++)
        load = lower(load, statics_tip_load(statics, t, 1));
    return load;
}

size_t statics_preloaded_tip(const struct statics *statics)
{
    if (!(material_of(statics)->fracture_energy > 0))
        return NONE;

    size_t worst = NONE;
    double level = 1;
    for (size_t t = 0; t < statics->solution.space.scene.domain.tip_count; t++) {
        const double k_ratio =
            statics->closure ? closure_preload_k_ratio(statics, t) : k_ratio_at(statics, t, 0);
        worst = k_ratio >= level ? t : worst;
        level = higher(level, k_ratio);
    }
    return worst;
}
