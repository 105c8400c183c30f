/* The laws in double precision, bond by bond. */
#include "lib/pd/kernel/kernel.h"
#include "lib/pd/kernel/node_sums.h"

double pd_dilatation(const struct pd *pd, size_t slot)
{
    double dilatation = 0;
    for (size_t round = 0; pd->body.law.chi != 0 && round < MAX_DILATATION_ROUNDS; round++) {
        double force = 0, slope = 0;
        for (size_t k = 0; k < pd->body.bond_count; k++) {
            if (!pd_is_intact(&pd->body, slot, k))
                continue;
            const struct bond_state state = pd_bond_state(pd, slot, k, dilatation);
            force += pd_weight_from(&pd->body, slot, k) * pd_kind(&pd->body, slot, k)->lever *
                     state.force;
            slope += pd_weight_from(&pd->body, slot, k) * state.slope;
        }
        if (!pd->body.law.cohesive)
            return 2 * pd->body.law.chi * (double)pd->body.gain[slot] * force;

        const double step =
            dilatation_step(pd->body.dilatation_rate[slot], dilatation, force, slope);
        dilatation += step;
        if (fabs(step) < 1e-9)
            break;
    }
    return dilatation;
}

void plain_dilatation(const struct pd *pd, size_t row)
{
    for (size_t slot = row * pd->body.stride; slot < (row + 1) * pd->body.stride; slot++)
        pd->scratch.plain_dilatation[slot] = pd_dilatation(pd, slot);
}

void plain_forces(const struct pd *pd, size_t row, double *fx, double *fy)
{
    const double *dilatation = pd->scratch.plain_dilatation;
    for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride; i++, slot++) {
        struct vec sum = {0, 0};
        for (size_t k = 0; k < pd->body.bond_count; k++) {
            if (!pd_is_intact(&pd->body, slot, k))
                continue;
            const struct bond_state own =
                pd_bond_state(pd, slot, k, dilatation ? dilatation[slot] : 0);
            const struct bond_state other =
                dilatation
                    ? pd_bond_state(pd, slot, k, dilatation[pd_neighbour(&pd->body, slot, k)])
                    : own;
            if (own.lost && !pd->scratch.reversible)
                pd_sever(&pd->body, slot, k);
            sum = along(sum, pd_kind(&pd->body, slot, k)->gauge,
                        pd_weight_from(&pd->body, slot, k) * (own.force + other.force) / 2);
        }
        fx[i] = (double)pd->body.gain[slot] * sum.x;
        fy[i] = (double)pd->body.gain[slot] * sum.y;
    }
}

struct dissipation pd_bond_dissipation(const struct pd *pd, size_t slot, size_t k,
                                       double dilatation)
{
    const struct bond_kind *kind = pd_kind(&pd->body, slot, k);
    struct bond_state state = pd_bond_state(pd, slot, k, pd->body.law.cohesive ? dilatation : 0);
    const double weight = pd_bond_weight(&pd->body, slot, k),
                 capacity = law_capacity(&pd->body.law, kind);
    const bool lost = state.lost;
    if (lost) {
        struct law unbreakable = pd->body.law;
        unbreakable.breaking = INFINITY;
        state = law_state(&unbreakable, kind, state.stretch, 0);
    }

    const double s = state.stretch, dissipated = state.energy - state.force * s;
    if (lost && dissipated >= capacity)
        return (struct dissipation){weight * capacity, 0};
    return (struct dissipation){weight * dissipated, weight * s * (state.force - state.slope * s)};
}

struct dissipation plain_dissipation(const struct pd *pd, size_t row)
{
    const double *dilatation = pd->scratch.plain_dilatation;
    struct dissipation sum = {0, 0};
    for (size_t slot = row * pd->body.stride; slot < (row + 1) * pd->body.stride; slot++)
        for (size_t k = 0; k < pd->body.bond_count; k++) {
            const size_t other = pd_neighbour(&pd->body, slot, k);
            if (!pd_is_intact(&pd->body, slot, k) || other < slot)
                continue;
            const struct dissipation bond = pd_bond_dissipation(
                pd, slot, k, dilatation ? (dilatation[slot] + dilatation[other]) / 2 : 0);
            sum.dissipated += bond.dissipated;
            sum.rate += bond.rate;
        }
    return sum;
}

struct node_state pd_node_state(const struct pd *pd, size_t slot)
{
    const struct law *law = &pd->body.law;
    const struct bond_kind *kinds = pd_kind(&pd->body, slot, 0);
    const uint16_t *words = pd_word(&pd->body, slot, 0);
    const double dilatation = law->cohesive ? pd_dilatation(pd, slot) : 0;
    double worst = 0, energy = 0, theta = 0;
    size_t intact = 0;
    for (size_t k = 0, count = pd->body.bond_count; k < count; k++) {
        if (!(words[k] >> slot % BLOCK & 1))
            continue;
        const struct bond_state state = pd_bond_state(pd, slot, k, dilatation);
        const double weight =
            (double)pd->body.weight[pd_neighbour(&pd->body, slot, k)] * kinds[k].weight;
        energy += weight * state.energy;
        theta += weight * kinds[k].lever * state.force;
        worst = higher(fabs(higher(state.stretch, law->floor)), worst);
        intact++;
    }

    return pd_state_of_sums(pd, slot,
                            (struct node_sums){worst, energy, theta, dilatation, (double)intact});
}
