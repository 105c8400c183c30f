/* The laws in double precision, bond by bond. */
#include "lib/pd/kernel/kernel.h"

/* The bond's w, as its end at `slot` weighs it but for that end's own gain. */
static double weight_from(const struct pd *pd, size_t slot, size_t k)
{
    return (double)pd->weight[pd_neighbour(pd, slot, k)] * pd_kind(pd, slot, k)->weight;
}

void pd_rate_swelling(struct pd *pd)
{
    if (!pd->law.cohesive || pd->law.chi == 0)
        return;
    pd->swelling_rate = allocate_aligned(pd->slots, sizeof *pd->swelling_rate);
    for (size_t slot = 0; slot < pd->slots; slot++) {
        const bool whole = pd->block_kinds[slot / BLOCK] == BLOCK_WHOLE;
        const double gain = pd->gain[slot];
        double weight = whole ? pd->law.weight_sum : 0;
        for (size_t k = 0; !whole && pd->share[slot] > 0 && k < pd->bond_count; k++)
            weight += pd_is_intact(pd, slot, k) ? weight_from(pd, slot, k) : 0;
        pd->swelling_rate[slot] = (float)(gain * law_swelling_rate(&pd->law, gain * weight));
    }
}

double pd_swelling(const struct pd *pd, size_t slot)
{
    double swelling = 0;
    for (size_t round = 0; pd->law.chi != 0 && round < MAX_SWELLING_ROUNDS; round++) {
        double force = 0, slope = 0;
        for (size_t k = 0; k < pd->bond_count; k++) {
            if (!pd_is_intact(pd, slot, k))
                continue;
            const struct bond_state state = pd_bond_state(pd, slot, k, swelling);
            force += weight_from(pd, slot, k) * pd_kind(pd, slot, k)->lever * state.force;
            slope += weight_from(pd, slot, k) * state.slope;
        }
        if (!pd->law.cohesive)
            return 2 * pd->law.chi * (double)pd->gain[slot] * force;

        const double step = swelling_step(pd->swelling_rate[slot], swelling, force, slope);
        swelling += step;
        if (fabs(step) < 1e-9)
            break;
    }
    return swelling;
}

void plain_dilatation(const struct pd *pd, size_t row)
{
    for (size_t slot = row * pd->stride; slot < (row + 1) * pd->stride; slot++)
        pd->plain_dilatation[slot] = pd_swelling(pd, slot);
}

void plain_forces(const struct pd *pd, size_t row, double *fx, double *fy)
{
    const double *swelling = pd->plain_dilatation;
    for (size_t i = 0, slot = row * pd->stride; i < pd->stride; i++, slot++) {
        struct vec sum = {0, 0};
        for (size_t k = 0; k < pd->bond_count; k++) {
            if (!pd_is_intact(pd, slot, k))
                continue;
            const struct bond_state own = pd_bond_state(pd, slot, k, swelling ? swelling[slot] : 0);
            const struct bond_state other =
                swelling ? pd_bond_state(pd, slot, k, swelling[pd_neighbour(pd, slot, k)]) : own;
            if (own.lost && !pd->reversible)
                pd_sever(pd, slot, k);
            sum = along(sum, pd_kind(pd, slot, k)->gauge,
                        weight_from(pd, slot, k) * (own.force + other.force) / 2);
        }
        fx[i] = (double)pd->gain[slot] * sum.x;
        fy[i] = (double)pd->gain[slot] * sum.y;
    }
}

struct uptake pd_bond_uptake(const struct pd *pd, size_t slot, size_t k, double swelling)
{
    const struct bond_kind *kind = pd_kind(pd, slot, k);
    struct bond_state state = pd_bond_state(pd, slot, k, pd->law.cohesive ? swelling : 0);
    const double weight = pd_bond_weight(pd, slot, k), capacity = law_capacity(&pd->law, kind);
    const bool lost = state.lost;
    if (lost) {
        struct law unbreakable = pd->law;
        unbreakable.breaking = INFINITY;
        state = law_state(&unbreakable, kind, state.stretch, 0);
    }

    const double s = state.stretch, taken = state.energy - state.force * s;
    if (lost && taken >= capacity)
        return (struct uptake){weight * capacity, 0};
    return (struct uptake){weight * taken, weight * s * (state.force - state.slope * s)};
}

struct uptake plain_uptake(const struct pd *pd, size_t row)
{
    const double *swelling = pd->plain_dilatation;
    struct uptake sum = {0, 0};
    for (size_t slot = row * pd->stride; slot < (row + 1) * pd->stride; slot++)
        for (size_t k = 0; k < pd->bond_count; k++) {
            const size_t other = pd_neighbour(pd, slot, k);
            if (!pd_is_intact(pd, slot, k) || other < slot)
                continue;
            const struct uptake bond =
                pd_bond_uptake(pd, slot, k, swelling ? (swelling[slot] + swelling[other]) / 2 : 0);
            sum.taken += bond.taken;
            sum.rate += bond.rate;
        }
    return sum;
}
