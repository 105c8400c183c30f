#include "lib/pd/kernel.h"

void plain_dilatation(const struct pd *pd, size_t row)
{
    for (size_t slot = row * pd->stride; slot < (row + 1) * pd->stride; slot++) {
        double sum = 0;
        for (size_t k = 0; k < pd->bond_count; k++) {
            if (!pd_is_intact(pd, slot, k))
                continue;
            const struct bond_kind *kind = pd_kind(pd, slot, k);
            const double s = pd_stretch(pd, slot, k), t = square(higher(s, pd->law.floor));
            sum += (double)pd->weight[pd_neighbour(pd, slot, k)] * kind->weight * kind->lever * s *
                   exp(-t);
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
            const double s = pd_stretch(pd, slot, k), t = square(higher(s, pd->law.floor));
            if (t > pd->law.breaking) {
                pd_sever(pd, slot, k);
                continue;
            }
            const double swelling =
                theta ? pd->law.chi * kind->lever * (theta[slot] + theta[other]) * (1 - 2 * t) : 0;
            sum = along(sum, kind->gauge,
                        (double)pd->weight[other] * kind->weight * (s + swelling) * exp(-t));
        }
        fx[i] = (double)pd->gain[slot] * sum.x;
        fy[i] = (double)pd->gain[slot] * sum.y;
    }
}
