/* The cohesive law of cohesion.h, on a vector of nodes whose block has memory. */
#ifndef PUMPD_PD_KERNEL_LANE_MEMORY_H
#define PUMPD_PD_KERNEL_LANE_MEMORY_H

#include "lib/pd/kernel/lane_sums.h"

/* What the halves of one bond do; see struct bond_state. `rate` is the rise of the dissipated
 * energy with t, and `reached` is 0 where a half has not yielded.
 */
struct half_bonds {
    floats force, slope, dissipated, rate, reached;
    unsigned yielded, lost;
};

ALWAYS_INLINE floats choose_lanes(unsigned bits, floats where_set, floats elsewhere)
{
    return keep_lanes(where_set, bits) + keep_lanes(elsewhere, ~bits);
}

ALWAYS_INLINE struct half_bonds half_bonds_at(const struct bond_lanes *lanes, unsigned shift,
                                              unsigned armed, size_t half, floats t)
{
    if (!armed)
        return (struct half_bonds){.force = t, .slope = splat(1)};

    const floats yield = load(lanes->yield + shift);
    const floats furthest = (floats)larger((ints)t, (ints)load(lanes->reached[half] + shift));
    const unsigned yielded = armed & lanes_negative((ints)(yield - furthest));
    if (!yielded)
        return (struct half_bonds){.force = t, .slope = splat(1)};

    const floats decay = load(lanes->decay + shift), reached = keep_lanes(furthest, yielded);
    const floats past = keep_lanes((furthest - yield) * decay, yielded);
    const unsigned holding = yielded & lanes_negative((ints)(past - TAIL_LENGTH));
    const floats x = (floats)smaller((ints)past, (ints)splat(TAIL_LENGTH));
    const floats fade = hot_fade(x / T_SCALE), height = yield * (1 / (1 - TAIL_END));
    const floats envelope = keep_lanes(height * (fade - TAIL_END), holding);

    const unsigned open = yielded & ~lanes_negative((ints)t);
    const unsigned loading = holding & ~lanes_negative((ints)(t - furthest));
    const floats secant = choose_lanes(open, envelope / furthest, splat(1));
    const floats falling = -height * decay * fade;
    const floats energy = yield * yield + 2 * height / decay * (1 - fade - x * TAIL_END);
    return (struct half_bonds){.force = secant * t,
                               .slope = choose_lanes(loading, falling, secant),
                               .dissipated = keep_lanes(energy - envelope * furthest, yielded),
                               .rate = keep_lanes(envelope - falling * t, loading),
                               .reached = reached,
                               .yielded = yielded,
                               .lost = yielded & ~holding};
}

ALWAYS_INLINE unsigned armed_lanes(const struct lane_place *at, const struct block_memory *memory,
                                   size_t k)
{
    return (unsigned)memory->armed[k] >> at->shift & ALL_LANES;
}

/* The far ends' weights, or 0 where there is no bond. */
ALWAYS_INLINE floats bonded_weights(const struct pd *pd, const struct lane_place *at, size_t k,
                                    unsigned armed)
{
    const unsigned bonded = intact_lanes(at, k) | (pd_bonds_close(&pd->body) ? armed : 0);
    return keep_lanes(load(at->weight + pd->body.offsets[k]), bonded);
}

/* Over each node's halves of its bonds, weighted but for the node's own weight. */
struct half_sums {
    floats force, slope, dissipated, rate;
    floats per_dilatation; /* the rise of the dissipated energy with q */
};

/* At `factor` times the stretches, and the nodes' own dilatation q. */
ALWAYS_INLINE struct half_sums sum_halves(const struct pd *pd, const struct lane_place *at,
                                          const struct block_memory *memory, bool precise,
                                          float factor, floats q)
{
    struct half_sums sums = {{0}, {0}, {0}, {0}, {0}};

    for (size_t k = 0, count = pd->body.bond_count; k < count; k += 2) {
        const struct pair *pair = &pd->scratch.pairs[k / 2];
#pragma GCC unroll 2
        for (size_t back = 0; back < 2; back++) {
            const unsigned armed = armed_lanes(at, memory, k + back);
            if (!armed && !at->theta)
                continue;

            const floats t = stretch_of(at, precise, pair, back) * (factor / S_SCALE) + q;
            const struct half_bonds own =
                half_bonds_at(&memory->bonds[k + back], at->shift, armed, 0, t);
            const floats weight = bonded_weights(pd, at, k + back, armed) * pair->weight;
            sums.force += weight * own.force;
            sums.slope += weight * own.slope;
            if (own.yielded) { /* lost bonds count, also where they no longer close */
                const floats whole = load(at->weight + pd->body.offsets[k + back]) * pair->weight;
                sums.dissipated += whole * own.dissipated;
                sums.rate += whole * own.rate * t;
                sums.per_dilatation += whole * own.rate;
            }
        }
    }
    return sums;
}

/* Newton's step towards the nodes' q; see dilatation_step. */
ALWAYS_INLINE floats dilatation_steps(const struct pd *pd, size_t slot, floats q,
                                      struct half_sums sums)
{
    const floats rate = load(pd->body.dilatation_rate + slot);
    return (rate * sums.force - q) /
           (floats)larger((ints)(1 - rate * sums.slope), (ints)splat(1e-3F));
}

#endif
