/* What the bonds of a lattice row have taken; see struct uptake. */
#include "lib/pd/kernel/lane_bonds.h"

struct lane_uptake {
    floats taken, rate;
};

ALWAYS_INLINE struct lane_uptake capped(floats taken, floats rate, float capacity)
{
    const unsigned below = lanes_negative((ints)(taken - capacity));
    return (struct lane_uptake){keep_lanes(taken, below) + keep_lanes(splat(capacity), ~below),
                                keep_lanes(rate, below)};
}

ALWAYS_INLINE struct lane_uptake paper_uptake(const struct place *at, const struct pair *pair,
                                              floats s, floats frail)
{
    const floats exponent = paper_exponent(at, s) * frail, t = T_SCALE * exponent;
    const floats fade = hot_fade(exponent);
    return capped(1 - fade - t * fade, 2 * t * t * fade, pair->capacity);
}

ALWAYS_INLINE struct lane_uptake cohesive_uptake(const struct place *at, const struct pair *pair,
                                                 floats stretch, struct frailty frailty)
{
    if (at->theta)
        stretch += at->own_theta + load(at->theta + pair->offset);
    const floats past = past_peak(stretch, frailty.weakens), s = 1 + past / S_SCALE;
    const floats force = hot_fade(cohesive_exponent(pair, past));
    const floats rate = keep_lanes(s * force * (1 + pair->decay * s), lanes_negative(past > 0));
    const struct lane_uptake weakened =
        capped(1 + 2 / pair->decay * (1 - force) - force * s, rate, pair->capacity);

    const floats flow = past_peak(stretch, frailty.yields - frailty.weakens) / S_SCALE;
    return (struct lane_uptake){weakened.taken + flow,
                                weakened.rate + keep_lanes(1 + flow, lanes_negative(flow > 0))};
}

ALWAYS_INLINE struct uptake row_uptake(const struct pd *pd, size_t row, bool cohesive)
{
    struct uptake total = {0, 0};
    for (size_t slot = row * pd->stride; slot < (row + 1) * pd->stride; slot += LANES) {
        const bool may_soften = pd->hot[slot / LANES] || (!cohesive && !pd->frail);
        if (pd->block_kinds[slot / BLOCK] == BLOCK_EMPTY || !may_soften)
            continue;

        const struct place at = place_at(pd, slot, pd->precise);
        struct lane_uptake sum = {{0}, {0}};
        for (size_t k = 0; k < pd->bond_count; k += 2) { /* each bond from one end */
            const struct pair *pair = &pd->pairs[k / 2];
            const floats stretch = stretch_of(&at, pd->precise, pair, false);
            const struct frailty frailty = frailty_of(&at, pair->offset);
            const struct lane_uptake bond = cohesive
                                                ? cohesive_uptake(&at, pair, stretch, frailty)
                                                : paper_uptake(&at, pair, stretch, frailty.weakens);
            const floats weight =
                keep_lanes(load(at.weight + pair->offset), intact_lanes(&at, k)) * pair->weight;
            sum.taken += weight * bond.taken;
            sum.rate += weight * bond.rate;
        }
        for (size_t lane = 0; lane < LANES; lane++) {
            total.taken += (double)(at.weight[lane] * sum.taken[lane]);
            total.rate += (double)(at.weight[lane] * sum.rate[lane]);
        }
    }
    return total;
}

struct uptake ISA_VARIANT(lattice_uptake)(const struct pd *pd, size_t row)
{
    const unsigned before = flush_denormals();
    const struct uptake total =
        pd->law.cohesive ? row_uptake(pd, row, true) : row_uptake(pd, row, false);
    restore_denormals(before);
    return total;
}
