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
    free(problem->fatigue.rates);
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
