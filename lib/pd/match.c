/* PD softens long before it fails, so under the PUM's displacements a window carries less than the
 * PUM's stress, and would crack up to 60% late where the stress is even. Here the collar is moved
 * on until the window does as much virtual work on the PUM field as the elastic body does. If no
 * collar position gives that, the window cracks on the way. */
#include "lib/pd/solve.h"

/* The largest rise of the collar in one round, and the shortfall of work that counts as none. */
static const double MOST_RISE = 0.06, MATCHED = 0.004;

/* In horizons: this much lost is a crack. */
static const double CRACKED = 0.5;

enum { MAX_ROUNDS = 30 };

/* Of a node's bonds and dilatation on the field `u`; if `linear`, with forces in proportion to it.
 */
static double node_work(const struct pd *pd, size_t slot, double *const u[2], bool linear)
{
    double work = 0, theta = 0, swelling = 0;
    for (size_t k = 0; k < pd->bond_count; k++) {
        if (!pd_is_intact(pd, slot, k))
            continue;
        const size_t other = pd_neighbour(pd, slot, k);
        const struct bond_kind *kind = pd_kind(pd, slot, k);
        const double given =
            pd->law.gauge *
            dot(vec(u[0][other] - u[0][slot], u[1][other] - u[1][slot]), kind->gauge);
        const double s = linear ? given : pd_stretch(pd, slot, k),
                     t = linear ? 0 : square(higher(s, pd->law.floor));
        const double weight = (double)(pd->gain[slot] * pd->weight[other]) * kind->weight * exp(-t);
        work += weight * s * given;
        theta += weight * kind->lever * s;
        swelling += weight * kind->lever * (1 - 2 * t) * given;
    }
    return (double)pd->share[slot] * (work + 2 * pd->law.chi * theta * swelling);
}

static double virtual_work(const struct pd *pd, double *const u[2], bool linear)
{
    double work = 0;
    for (size_t slot = 0; slot < pd->slots; slot++)
        work += pd->share[slot] > 0 && !pd->collar[slot] ? node_work(pd, slot, u, linear) : 0;
    return work;
}

static bool has_cracked(const struct pd *pd)
{
    double energy = 0;
    for (size_t b = 0; b < pd->lost_count; b++)
        energy += pd->lost[b].energy;
    return energy > CRACKED * pd->law.horizon * pd->law.toughness;
}

/* Adds a share of the given field, measured from a support if there is one, which must stay. */
static void rise(struct pd *pd, double *const given[2], double share)
{
    double rest[2] = {0, 0};
    for (size_t h = 0; h < pd->hold_count; h++)
        if (!pd->holds[h].collar)
            rest[pd->holds[h].axis] = pd->u[pd->holds[h].axis][pd->holds[h].slot];
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t slot = 0; slot < pd->slots; slot++)
            pd->u[axis][slot] += pd->share[slot] > 0 ? share * (given[axis][slot] - rest[axis]) : 0;
}

bool pd_relax_to_stress(struct pd *pd, double load, struct relaxation *result, struct error *err)
{
    double *const given[2] = {duplicate(pd->u[0], pd->slots, sizeof(double)),
                              duplicate(pd->u[1], pd->slots, sizeof(double))};
    const double wanted = virtual_work(pd, given, true);
    size_t steps = 0;
    bool ok = true;
    for (size_t round = 0; ok && round < MAX_ROUNDS; round++) {
        ok = pd_relax(pd, load, result, err);
        steps += ok ? result->steps : 0;
        const double shortfall = ok ? wanted / virtual_work(pd, given, false) - 1 : 0;
        if (!(shortfall > MATCHED) || result->ending != ENDING_SETTLED || has_cracked(pd) ||
            round + 1 == MAX_ROUNDS)
            break;
        rise(pd, given, lower(2 * shortfall, MOST_RISE));
    }
    result->steps = steps;
    free(given[0]);
    free(given[1]);
    return ok;
}
