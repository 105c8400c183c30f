#include "lib/pd/body/rigid.h"

#include "lib/model/motion_fit.h"
#include "lib/pd/body/ghosts.h"

static bool in_part(const struct pd_body *body, size_t slot, size_t part)
{
    return body->share[slot] > 0 && (part == NONE || body->scene->part_count == 1 ||
                                     scene_part_at(body->scene, pd_anchor(body, slot)) == part);
}

void pd_add_motion(const struct pd_body *body, struct pd_state *state, size_t part,
                   struct motion motion, double factor)
{
    for (size_t slot = 0; slot < body->slots; slot++)
        if (in_part(body, slot, part)) {
            const struct vec value = motion_at(motion, pd_point(body, slot));
            state->u[0][slot] += factor * value.x;
            state->u[1][slot] += factor * value.y;
        }

    if (part == NONE)
        state->removed = (struct motion){
            motion.pivot, along(motion_at(state->removed, motion.pivot), motion.shift, -factor),
            state->removed.turn - factor * motion.turn};
    pd_mirror_motion(body, state);
}

struct motion pd_remove_motions(const struct pd_body *body, struct pd_state *state, size_t part,
                                const struct motion *motions, size_t count)
{
    struct motion_fit fit = {.count = count, .motions = motions};
    for (size_t slot = 0; slot < body->slots; slot++)
        if (in_part(body, slot, part))
            motion_fit_add(&fit, pd_point(body, slot), body->share[slot],
                           scale(pd_displacement(state, slot), body->share[slot]));
    const struct motion mean = motion_fit_result(&fit);
    pd_add_motion(body, state, part, mean, -1);
    return mean;
}

static struct vec *force_of(struct node_load *load, enum load_group group)
{
    return group == GROUP_SCALED ? &load->force : &load->constant;
}

static void balance_group(struct pd_body *body, size_t part, enum load_group group)
{
    struct motion_fit fit = {.count = body->scene->parts[part].free_count,
                             .motions = body->scene->parts[part].free};
    for (size_t l = 0; l < body->load_count; l++) {
        const size_t slot = body->loads[l].slot;
        const struct vec force = scale(*force_of(&body->loads[l], group), body->share[slot]);
        if (in_part(body, slot, part))
            motion_fit_add(&fit, pd_point(body, slot), norm(force), force);
    }

    const struct motion excess = motion_fit_result(&fit);
    for (size_t l = 0; l < body->load_count; l++) {
        const size_t slot = body->loads[l].slot;
        struct vec *force = force_of(&body->loads[l], group);
        if (in_part(body, slot, part))
            *force = along(*force, motion_at(excess, pd_point(body, slot)), -norm(*force));
    }
}

void pd_balance_loads(struct pd_body *body, size_t part)
{
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        balance_group(body, part, group);
}
