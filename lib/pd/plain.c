#include "lib/pd/kernel.h"

void plain_dilatation(const struct pd *pd, size_t row)
{
    for (size_t slot = row * pd->stride; slot < (row + 1) * pd->stride; slot++) {
        double sum = 0;
        for (size_t k = 0; k < pd->bond_count; k++) {
            if (!pd_is_intact(pd, slot, k))
                continue;
            const struct bond_kind *kind = pd_kind(pd, slot, k);
            sum += (double)pd->weight[pd_neighbour(pd, slot, k)] * kind->weight * kind->lever *
                   pd_bond_state(pd, slot, k).force;
        }
        pd->plain_dilatation[slot] = (double)pd->gain[slot] * sum;
    }
}

void plain_forces(const struct pd *pd, size_t row, double *fx, double *fy)
{
    const double *theta = pd->plain_dilatation;
    for (size_t i = 0, slot = row * pd->stride; i < pd->stride; i++, slot++) {
        struct vec sum = {0, 0};
        for (size_t k = 0; k < pd->bond_count; k++) {
            if (!pd_is_intact(pd, slot, k))
                continue;
            const struct bond_kind *kind = pd_kind(pd, slot, k);
            const size_t other = pd_neighbour(pd, slot, k);
            const struct bond_state state = pd_bond_state(pd, slot, k);
            if (state.lost && !pd->reversible)
                pd_sever(pd, slot, k);
            const double swelling =
                theta ? pd->law.chi * kind->lever * (theta[slot] + theta[other]) * state.slope : 0;
            sum = along(sum, kind->gauge,
                        (double)pd->weight[other] * kind->weight * (state.force + swelling));
        }
        fx[i] = (double)pd->gain[slot] * sum.x;
        fy[i] = (double)pd->gain[slot] * sum.y;
    }
}

struct uptake plain_uptake(const struct pd *pd, size_t row)
{
    struct uptake sum = {0, 0};
    for (size_t slot = row * pd->stride; slot < (row + 1) * pd->stride; slot++)
        for (size_t k = 0; k < pd->bond_count; k++) {
            const size_t other = pd_neighbour(pd, slot, k);
            if (!pd_is_intact(pd, slot, k) || other < slot)
                continue;
            const double s = pd_stretch(pd, slot, k), weight = pd_bond_weight(pd, slot, k);
            const struct bond_state state = pd_bond_state(pd, slot, k);
            sum.taken += weight * (state.energy - state.force * s);
            sum.rate += weight * s * (state.force - state.slope * s);
        }
    return sum;
}
