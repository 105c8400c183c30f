#include "lib/pd/body/rigid.h"

#include "lib/linalg/dense.h"
#include "lib/pd/body/ghosts.h"

/* Sums for fitting a combination of motions to values at nodes, by least squares. */
struct fit {
    size_t count;
    const struct motion *motions;
    double gram[9], moments[3];
};

static void fit_add(struct fit *fit, struct vec p, double weight, struct vec weighted_value)
{
    for (size_t a = 0; a < fit->count; a++) {
        const struct vec mode = motion_at(fit->motions[a], p);
        fit->moments[a] += dot(mode, weighted_value);
        for (size_t b = 0; b < fit->count; b++)
            fit->gram[a * fit->count + b] += weight * dot(mode, motion_at(fit->motions[b], p));
    }
}

static struct motion fit_result(const struct fit *fit)
{
    struct motion sum = {fit->motions[0].pivot, {0, 0}, 0};
    double basis[9];
    for (size_t k = 0, kept = dense_orthonormal(fit->count, fit->gram, 1e-10, basis); k < kept; k++)
        for (size_t a = 0; a < fit->count; a++) {
            const double amount = basis[k * fit->count + a] *
                                  dense_dot(fit->count, basis + k * fit->count, fit->moments);
            sum.shift = along(sum.shift, fit->motions[a].shift, amount);
            sum.turn += amount * fit->motions[a].turn;
        }
    return sum;
}

static bool in_part(const struct pd *pd, size_t slot, size_t part)
{
    return pd->share[slot] > 0 && (part == NONE || pd->scene->part_count == 1 ||
                                   scene_part_at(pd->scene, pd_anchor(pd, slot)) == part);
}

void pd_add_motion(struct pd *pd, size_t part, struct motion motion, double factor)
{
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (in_part(pd, slot, part)) {
            const struct vec value = motion_at(motion, pd_point(pd, slot));
            pd->u[0][slot] += factor * value.x;
            pd->u[1][slot] += factor * value.y;
        }

    if (part == NONE)
        pd->removed = (struct motion){
            motion.pivot, along(motion_at(pd->removed, motion.pivot), motion.shift, -factor),
            pd->removed.turn - factor * motion.turn};
    pd_mirror_motion(pd);
}

struct motion pd_remove_motions(struct pd *pd, size_t part, const struct motion *motions,
                                size_t count)
{
    struct fit fit = {.count = count, .motions = motions};
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (in_part(pd, slot, part))
            fit_add(&fit, pd_point(pd, slot), pd->share[slot],
                    scale(pd_displacement(pd, slot), pd->share[slot]));
    const struct motion mean = fit_result(&fit);
    pd_add_motion(pd, part, mean, -1);
    return mean;
}

static struct vec *force_of(struct node_load *load, enum load_group group)
{
    return group == GROUP_SCALED ? &load->force : &load->constant;
}

static void balance_group(struct pd *pd, size_t part, enum load_group group)
{
    struct fit fit = {.count = pd->scene->parts[part].free_count,
                      .motions = pd->scene->parts[part].free};
    for (size_t l = 0; l < pd->load_count; l++) {
        const size_t slot = pd->loads[l].slot;
        const struct vec force = scale(*force_of(&pd->loads[l], group), pd->share[slot]);
        if (in_part(pd, slot, part))
            fit_add(&fit, pd_point(pd, slot), norm(force), force);
    }

    const struct motion excess = fit_result(&fit);
    for (size_t l = 0; l < pd->load_count; l++) {
        const size_t slot = pd->loads[l].slot;
        struct vec *force = force_of(&pd->loads[l], group);
        if (in_part(pd, slot, part))
            *force = along(*force, motion_at(excess, pd_point(pd, slot)), -norm(*force));
    }
}

void pd_balance_loads(struct pd *pd, size_t part)
{
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        balance_group(pd, part, group);
}
