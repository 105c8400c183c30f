#include "lib/model/problem.h"

#include "lib/base/memory.h"

void problem_free(struct problem *problem)
{
    body_free(&problem->body);
    polylines_free(&problem->cracks);
    polylines_free(&problem->holes);
    for (size_t k = 0; k < problem->load_count; k++)
        free(problem->loads[k].path.parts);
    free(problem->loads);
    free(problem->gauges);
    free(problem->probes.points);
    polylines_free(&problem->growth.routes);
    rate_table_free(&problem->fatigue.table);
    free(problem->fatigue.block);
    *problem = (struct problem){0};
}

double schedule_load(const struct schedule *schedule, double time)
{
    return schedule->shape == SHAPE_RAMP ? time / schedule->time : 1;
}

double schedule_time(const struct schedule *schedule, size_t step)
{
    return schedule->time * ((double)step / (double)schedule->steps);
}

bool problem_has_group(const struct problem *problem, enum load_group group)
{
    for (size_t k = 0; k < problem->load_count; k++) {
        const struct load *load = &problem->loads[k];
        if (load->group == group && (norm(load->value) > 0 || load->pressure != 0))
            return true;
    }
    return false;
}

const struct mode_traits *mode_traits(const struct problem *problem)
{
    /* A run whose steps go by the cracks is to end for another reason than their number. */
    enum { LOAD_STEPS = 100, CRACK_STEPS = 10000 };
    static const struct mode_traits traits[] = {
        [MODE_STATIC] = {"static", .default_steps = LOAD_STEPS},
        [MODE_FOLLOW] = {"follow", .default_steps = CRACK_STEPS, .finds_load = true},
        [MODE_DYNAMIC] = {"dynamic", .default_steps = LOAD_STEPS, .has_inertia = true},
        [MODE_FATIGUE] = {"fatigue", .default_steps = CRACK_STEPS, .is_cyclic = true},
    };
    return &traits[problem->schedule.mode];
}
