#include "lib/couple/opening.h"

#include "lib/model/motion_fit.h"

/* The least cosine between the reactions' change and the displacements. Below it, the change is
 * mostly the relaxation's residual. */
static const double LEAST_COSINE = 0.02;

/* The collar's nodes that have a bond to a free one. */
static struct hits inner_collar(const struct pd *pd)
{
    struct hits slots = {0};
    for (size_t slot = 0; slot < pd->body.slots; slot++) {
        bool inner = false;
        for (size_t k = 0; pd->body.collar[slot] && !pd_is_ghost(&pd->body, slot) && !inner &&
                           k < pd->body.bond_count;
             k++)
            inner = pd_is_intact(&pd->body, slot, k) &&
                    !pd->body.collar[pd_neighbour(&pd->body, slot, k)];
        if (inner)
            APPEND(slots.items, slots.count, slot);
    }
    return slots;
}

static void remove_rigid_motion(struct point_force *field, size_t count)
{
    struct vec centre = {0, 0};
    for (size_t k = 0; k < count; k++)
        centre = along(centre, field[k].point, 1 / (double)count);

    const struct motion rigid[] = {{centre, {1, 0}, 0}, {centre, {0, 1}, 0}, {centre, {0, 0}, 1}};
    struct motion_fit fit = {.count = COUNT_OF(rigid), .motions = rigid};
    for (size_t k = 0; k < count; k++)
        motion_fit_add(&fit, field[k].point, 1, field[k].force);

    const struct motion mean = motion_fit_result(&fit);
    for (size_t k = 0; k < count; k++)
        field[k].force = sub(field[k].force, motion_at(mean, field[k].point));
}

static double work_of(const struct point_force *a, const struct point_force *b, size_t count)
{
    double work = 0;
    for (size_t k = 0; k < count; k++)
        work += dot(a[k].force, b[k].force);
    return work;
}

double opening_weigh(const struct pd *pd, const struct vec *change, struct point_forces *weights)
{
    const struct hits slots = inner_collar(pd);
    const size_t count = slots.count;
    if (!count)
        return 0;

    struct point_force *moved = allocate(2 * count, sizeof *moved), *changed = moved + count;
    for (size_t k = 0; k < count; k++) {
        const size_t slot = slots.items[k];
        const struct vec point = node_anchor(&pd->body.scene->domain.body, pd->body.law.spacing,
                                             pd_point(&pd->body, slot));
        moved[k] = (struct point_force){point, pd_displacement(&pd->state, slot)};
        changed[k] = (struct point_force){point, change ? change[slot] : vec(0, 0)};
    }
    remove_rigid_motion(moved, count);
    remove_rigid_motion(changed, count);

    const bool tells =
        fabs(work_of(changed, moved, count)) >
        LEAST_COSINE * sqrt(work_of(changed, changed, count) * work_of(moved, moved, count));
    const struct point_force *chosen = tells ? changed : moved;
    for (size_t k = 0; k < count; k++)
        APPEND(weights->items, weights->count, chosen[k]);
    const double opening = work_of(chosen, moved, count);
    free(moved);
    free(slots.items);
    return opening;
}
