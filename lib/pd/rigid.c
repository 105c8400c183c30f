#include "lib/pd/rigid.h"

#include "lib/linalg/dense.h"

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
    return pd->share[slot] > 0 &&
           (part == NONE || pd->scene->part_count == 1 ||
            scene_part_at(pd->scene, node_anchor(&pd->scene->domain.body, pd->law.spacing,
                                                 pd_point(pd, slot))) == part);
}

void pd_add_motion(struct pd *pd, size_t part, struct motion motion, double factor)
{
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (in_part(pd, slot, part)) {
            const struct vec value = motion_at(motion, pd_point(pd, slot));
            pd->u[0][slot] += factor * value.x;
            pd->u[1][slot] += factor * value.y;
        }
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

void pd_balance_loads(struct pd *pd, size_t part)
{
    struct fit fit = {.count = pd->scene->parts[part].free_count,
                      .motions = pd->scene->parts[part].free};
    for (size_t l = 0; l < pd->load_count; l++) {
        const struct vec force = scale(pd->loads[l].force, pd->share[pd->loads[l].slot]);
        if (in_part(pd, pd->loads[l].slot, part))
            fit_add(&fit, pd_point(pd, pd->loads[l].slot), norm(force), force);
    }
    const struct motion excess = fit_result(&fit);
    for (size_t l = 0; l < pd->load_count; l++)
        if (in_part(pd, pd->loads[l].slot, part))
            pd->loads[l].force =
                along(pd->loads[l].force, motion_at(excess, pd_point(pd, pd->loads[l].slot)),
                      -norm(pd->loads[l].force));
}
