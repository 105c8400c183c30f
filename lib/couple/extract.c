#include "lib/couple/extract.h"

#include "lib/base/memory.h"
#include "lib/couple/select.h"
#include "lib/pd/law/horizon.h"

/* From one frame to the next a tip goes at most so many horizons, and that share of the way of a
 * wave. Damage further off, as at a clamped corner, is not the tip's. */
static const double REACH_IN_HORIZONS = 2, FASTEST_CRACK = 0.6;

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

static void start_at_tips(struct growth *growth, const struct body *body,
                          const struct polylines *cracks)
{
    struct tip *tips;
    const size_t count = cracks_tips(cracks, body, &tips);
    for (size_t t = 0; t < count; t++) {
        struct branch branch = {.crack = tips[t].crack, .end = tips[t].end, .parent = NONE};
        polyline_add(&branch.path, tips[t].point);
        APPEND(growth->branches, growth->count, branch);
    }
    free(tips);
}

void damage_trail_follow(struct damage_trail *trail, const struct problem *problem,
                         const struct polylines *cracks, const struct damage_frame *frame)
{
    if (!trail->started)
        start_at_tips(&trail->growth, &problem->body, cracks);

    double reach = HUGE_VAL;
    if (frame->time > 0)
        reach =
            REACH_IN_HORIZONS * problem_horizon(problem) +
            FASTEST_CRACK * material_wave_speed(&problem->material) * (frame->time - trail->time);
    growth_follow_damage(&trail->growth, frame->count, frame->x, frame->y, frame->damage,
                         frame->time, reach);
    trail->time = frame->time;
    trail->started = true;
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
