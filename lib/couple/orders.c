/* How closely PD and the PUM are to agree in a cycle, and how far a crack may go in it. */
#include "lib/couple/cycle.h"

#include "lib/pd/law/horizon.h"

/* Each exchange that fails to settle widens the tolerance by this factor, as a new lattice may
 * differ from the last by more than that. */
static const double PATIENCE = 1.4;

/* Below this share of the peak load, a state may be off by the second share. With the
 * paper's law that holds from the start of growth, as its lattice makes the load ripple as much. */
static const double OFF_PEAK = 0.9, OFF_PEAK_WITHIN = 0.01;

/* A stride, as a share of all that has been taken: where the load rises steeply, where it falls
 * steeply, and near a peak. Steep is a slope of the logarithms beyond the last number. */
static const double RISING = 1.2, FALLING = 0.5, LEVEL = 0.4, STEEP = 0.12;

/* The paper's law has its peak where the crack starts, so its strides need not creep up on one. */
static double growth_for(const struct problem *problem, struct path_point before,
                         struct path_point now)
{
    if (!problem_is_cohesive(problem))
        return INFINITY;
    if (!(before.fracture > 0 && now.fracture > before.fracture))
        return RISING;
    const double slope = -log(factor_from(now, before.load)) / log(now.fracture / before.fracture);
    return slope > STEEP ? RISING : slope < -STEEP ? FALLING : LEVEL;
}

struct orders orders_to_settle(const struct problem *problem, struct cycle cycle,
                               struct path_point now)
{
    const bool near_peak = problem_is_cohesive(problem)
                               ? OFF_PEAK * factor_from(now, cycle.peak) < 1
                               : cycle.onset == 0;
    const double tolerance = near_peak ? SETTLED_WITHIN : OFF_PEAK_WITHIN;
    return (struct orders){.ceiling = INFINITY,
                           .tolerance = tolerance * pow(PATIENCE, (double)cycle.stalls),
                           .growth = growth_for(problem, cycle.settled, now)};
}
