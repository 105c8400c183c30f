#include "lib/couple/plan.h"

void plan_free(struct plan *plan)
{
    free(plan->seeds.items);
    free(plan->windows);
    *plan = (struct plan){0};
}
