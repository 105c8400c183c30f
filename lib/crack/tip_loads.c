/* A path bends by the stress along the crack less that across it. On free faces that is T. A
 * pressure p on them is an even stress -p I, which bends nothing, so with it the term is T + p. */
#include "lib/crack/tip_loads.h"

#include "lib/base/memory.h"
#include "lib/model/scene.h"

struct tip_loads tip_loads_find(const struct loaded_cracks *now, const struct k_curves *curves)
{
    const struct problem *problem = now->problem;
    struct tip_loads loads = {now->tip_count, allocate(now->tip_count, sizeof *loads.intensities),
                              allocate(now->tip_count, sizeof *loads.swings)};
    struct scene scene;
    scene_build(&scene, problem, now->cracks, problem->body.box.low, problem->body.size);

    for (size_t t = 0; t < now->tip_count; t++) {
        const size_t peak = k_curves_peak(curves, t);
        const double *pressures = scene.loads.crack_pressures[now->tips[t].crack];
        loads.intensities[t] = k_curves_knot(curves, peak, t);
        for (enum load_group g = 0; g < GROUP_COUNT; g++)
            loads.intensities[t].t_stress += group_factor(g, curves->loads[peak]) * pressures[g];
        if (in_fatigue(now))
            loads.swings[t] = swings_count(&problem->fatigue, curves, t);
    }
    scene_free(&scene);
    return loads;
}

void tip_loads_free(struct tip_loads *loads)
{
    for (size_t t = 0; t < loads->count; t++)
        free(loads->swings[t].items);
    free(loads->swings);
    free(loads->intensities);
    *loads = (struct tip_loads){0};
}
