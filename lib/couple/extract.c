#include "lib/couple/extract.h"

#include "lib/base/memory.h"
#include "lib/couple/select.h"

struct growth extract_from_bonds(const struct pd_remains *remains, double least_advance)
{
    const struct problem *problem = remains->problem;
    struct domain domain;
    struct growth growth = {0};
    domain_build(&domain, &problem->body, remains->cracks, vec(0, 0), 1);
    if (remains->marks.count) {
        growth = growth_trace(&remains->marks, &domain);
        growth_measure(&growth, &remains->marks, remains->times, remains->time_count);
    }

    const bool windows_follow_tips = !mode_traits(problem)->has_inertia && !problem->has_window &&
                                     remains->plan->seeds.count && remains->has_collar;
    growth_select(&growth, &remains->marks, &domain, least_advance,
                  windows_follow_tips ? remains->plan : NULL, problem);
    domain_free(&domain);
    return growth;
}

struct growth extract_from_damage(const struct pd_remains *remains, struct damage_trail *trail,
                                  double least_advance)
{
    struct growth growth = trail->growth;
    trail->growth = (struct growth){0};

    struct domain domain;
    domain_build(&domain, &remains->problem->body, remains->cracks, vec(0, 0), 1);
    growth_select(&growth, &remains->marks, &domain, least_advance, NULL, remains->problem);
    domain_free(&domain);
    return growth;
}
