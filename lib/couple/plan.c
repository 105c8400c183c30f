#include "lib/couple/plan.h"

void plan_free(struct plan *plan)
{
    free(plan->seeds.items);
    free(plan->windows);
    *plan = (struct plan){0};
}

double plan_worst_urgency(const struct plan *plan)
{
    double worst = 0;
    for (size_t s = 0; s < plan->seeds.count; s++)
        worst = higher(worst, plan->seeds.items[s].urgency);
    return worst;
}
