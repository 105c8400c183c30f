#include "lib/crack/trail.h"

#include "lib/base/memory.h"
#include "lib/pd/law/horizon.h"

/* From one frame to the next a tip goes at most so many horizons, and that share of the way of a
 * wave. Damage further off, as at a clamped corner, is not the tip's. */
static const double REACH_IN_HORIZONS = 2, FASTEST_CRACK = 0.6;

static size_t nearest_branch(const struct growth *growth, struct vec p)
{
    size_t best = 0;
    for (size_t b = 1; b < growth->count; b++)
        if (distance(polyline_from_end(&growth->branches[b].path, 1, 0), p) <
            distance(polyline_from_end(&growth->branches[best].path, 1, 0), p))
            best = b;
    return best;
}

/* Each branch moves on to the node of largest damage above 1 among those nearest to it and within
 * `reach`. */
static void move_tips(struct growth *growth, const struct damage_frame *frame, double reach)
{
    const double *x = frame->x, *y = frame->y, *damage = frame->damage;
    size_t *worst = allocate(growth->count, sizeof *worst); /* a node's index plus one */
    for (size_t n = 0; growth->count && n < frame->count; n++) {
        if (damage[n] <= 1)
            continue;
        const size_t b = nearest_branch(growth, vec(x[n], y[n]));
        if (distance(polyline_from_end(&growth->branches[b].path, 1, 0), vec(x[n], y[n])) <=
                reach &&
            (!worst[b] || damage[n] > damage[worst[b] - 1]))
            worst[b] = n + 1;
    }
    for (size_t b = 0; b < growth->count; b++) {
        struct branch *branch = &growth->branches[b];
        const struct vec root = branch->path.points[0],
                         p = worst[b] ? vec(x[worst[b] - 1], y[worst[b] - 1]) : root;
        if (distance(p, root) >
            distance(polyline_from_end(&branch->path, 1, 0), root)) /* a crack does not heal */
            polyline_add(&branch->path, p);
        APPEND(branch->milestones, branch->milestone_count,
               (struct milestone){frame->time, polyline_length(&branch->path)});
    }
    free(worst);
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
    move_tips(&trail->growth, frame, reach);
    trail->time = frame->time;
    trail->started = true;
}
