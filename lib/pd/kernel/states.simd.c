/* pd_node_state for a row of a lattice, in vectors of doubles.
 *
 * Nearly all nodes have no bond beyond its peak, and there the laws are polynomials: the cohesive
 * one is linear, and the paper's 1 - exp(-t) is its series. The other nodes go one by one. */
#include "lib/pd/kernel/lanes.h"
#include "lib/pd/kernel/node_sums.h"

/* Up to this t the series is exact to 3e-12. The peak is at 0.5. */
static const double SERIES_END = 0.4;

typedef int64_t longs __attribute__((vector_size(VECTOR_BYTES)));

/* Over the intact bonds of each node; all but the last two are weighted. */
struct bond_sums {
    doubles energy, theta, weight;
    doubles count, worst; /* the largest square of a stretch that counts as damage */
};

ALWAYS_INLINE doubles where(longs mask, doubles v)
{
    return (doubles)((longs)v & mask);
}

ALWAYS_INLINE longs intact_mask(const struct pd *pd, size_t slot, size_t k)
{
    static const int64_t lane_bits[] = {1, 2, 4, 8, 16, 32, 64, 128};
    longs own;
    memcpy(&own, lane_bits, sizeof own);
    return (own & (*pd_word(&pd->body, slot, k) >> slot % BLOCK)) != 0;
}

/* 1 - exp(-t) - t, with the terms in pairs so that they need not wait for each other. */
ALWAYS_INLINE doubles beyond_linear(doubles t)
{
    const doubles t2 = t * t;
    const doubles high = (-1.0 / 40320 + t * (1.0 / 362880)) + t2 * (-1.0 / 3628800);
    const doubles middle = (-1.0 / 720 + t * (1.0 / 5040)) + t2 * high;
    const doubles low = (-1.0 / 24 + t * (1.0 / 120)) + t2 * middle;
    return t2 * ((-1.0 / 2 + t * (1.0 / 6)) + t2 * low);
}

ALWAYS_INLINE struct bond_sums sum_bonds(const struct pd *pd, size_t slot, bool cohesive,
                                         bool mixed, doubles dilatation)
{
    const double *ux = pd->state.u[0] + slot, *uy = pd->state.u[1] + slot;
    const doubles own_x = load_doubles(ux), own_y = load_doubles(uy);
    struct bond_sums sums = {{0}, {0}, {0}, {0}, {0}};

    for (size_t k = 0; k < pd->body.bond_count; k++) {
        const struct bond_kind *kind = &pd->body.kinds[k];
        const ptrdiff_t offset = pd->body.offsets[k];
        const longs intact = mixed ? intact_mask(pd, slot, k) : ~(longs){0};
        const doubles one = where(intact, 1 - (doubles){0});
        const doubles weight =
            kind->weight *
            (mixed ? where(intact, load_widened(pd->body.weight + slot + offset)) : one);
        const doubles elongation = (load_doubles(ux + offset) - own_x) * kind->gauge.x +
                                   (load_doubles(uy + offset) - own_y) * kind->gauge.y;

        const doubles s = where(intact, pd->body.law.gauge * elongation + dilatation);
        const doubles t = where(s > pd->body.law.floor, s * s);
        const doubles softening = cohesive ? (doubles){0} : beyond_linear(t);
        const doubles force = cohesive ? s : s - s * (t + softening);

        sums.energy += weight * (s * s + softening);
        sums.theta += weight * kind->lever * force;
        sums.weight += weight;
        sums.count += one;
        sums.worst = where(t > sums.worst, t) + where(~(t > sums.worst), sums.worst);
    }
    return sums;
}

ALWAYS_INLINE void measure_vector(const struct pd *pd, size_t slot, bool cohesive, bool mixed,
                                  struct node_state *states)
{
    doubles dilatation = {0};
    struct bond_sums sums = sum_bonds(pd, slot, cohesive, mixed, dilatation);

    if (cohesive && pd->body.dilatation_rate) {
        for (size_t n = 0; n < DOUBLE_LANES; n++)
            dilatation[n] = dilatation_step(pd->body.dilatation_rate[slot + n], 0, sums.theta[n],
                                            sums.weight[n]);
        sums = sum_bonds(pd, slot, cohesive, mixed, dilatation);
    }

    for (size_t n = 0; n < DOUBLE_LANES; n++) {
        if (cohesive ? pd_block_memory(&pd->state, slot) != NULL : sums.worst[n] > SERIES_END)
            states[n] = pd_node_state(pd, slot + n);
        else
            states[n] = pd_state_of_sums(pd, slot + n,
                                         (struct node_sums){.worst = sqrt(sums.worst[n]),
                                                            .energy = sums.energy[n],
                                                            .theta = sums.theta[n],
                                                            .dilatation = dilatation[n],
                                                            .intact = sums.count[n]});
    }
}

void ISA_VARIANT(lattice_states)(const struct pd *pd, size_t row, struct node_state *states)
{
    const unsigned before = flush_denormals();
    for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride;
         i += DOUBLE_LANES, slot += DOUBLE_LANES) {
        const bool whole = pd->body.block_kinds[slot / BLOCK] == BLOCK_WHOLE;
        if (pd->body.law.cohesive && whole)
            measure_vector(pd, slot, true, false, states + i);
        else if (pd->body.law.cohesive)
            measure_vector(pd, slot, true, true, states + i);
        else if (whole)
            measure_vector(pd, slot, false, false, states + i);
        else
            measure_vector(pd, slot, false, true, states + i);
    }
    restore_denormals(before);
}
