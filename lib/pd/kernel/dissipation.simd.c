/* What the bonds of a lattice row have dissipated; see struct dissipation. */
#include "lib/pd/kernel/lane_bonds.h"

struct lane_dissipation {
    floats dissipated, rate;
};

ALWAYS_INLINE struct lane_dissipation capped(floats dissipated, floats rate, float capacity)
{
    const unsigned below = lanes_negative((ints)(dissipated - capacity));
    return (struct lane_dissipation){keep_lanes(dissipated, below) +
                                         keep_lanes(splat(capacity), ~below),
                                     keep_lanes(rate, below)};
}

ALWAYS_INLINE struct lane_dissipation
paper_dissipation(const struct lane_place *at, const struct pair *pair, floats s, floats damageable)
{
    const floats exponent = paper_exponent(at, s) * damageable, t = T_SCALE * exponent;
    const floats fade = hot_fade(exponent);
    return capped(1 - fade - t * fade, 2 * t * t * fade, pair->capacity);
}

ALWAYS_INLINE struct lane_dissipation cohesive_dissipation(const struct lane_place *at,
                                                           const struct pair *pair, floats stretch,
                                                           struct allowance allowance)
{
    if (at->theta)
        stretch += at->own_theta + load(at->theta + pair->offset);
    const floats past = past_peak(stretch, allowance.weakens), s = 1 + past / S_SCALE;
    const floats force = hot_fade(cohesive_exponent(pair, past));
    const floats rate = keep_lanes(s * force * (1 + pair->decay * s), lanes_negative(past > 0));
    const struct lane_dissipation weakened =
        capped(1 + 2 / pair->decay * (1 - force) - force * s, rate, pair->capacity);

    const floats flow = past_peak(stretch, allowance.yields - allowance.weakens) / S_SCALE;
    return (struct lane_dissipation){
        weakened.dissipated + flow, weakened.rate + keep_lanes(1 + flow, lanes_negative(flow > 0))};
}

ALWAYS_INLINE struct dissipation row_dissipation(const struct pd *pd, size_t row, bool cohesive)
{
    struct dissipation total = {0, 0};
    for (size_t slot = row * pd->body.stride; slot < (row + 1) * pd->body.stride; slot += LANES) {
        const bool may_soften =
            pd->scratch.hot[slot / LANES] || (!cohesive && !pd->body.damageable);
        if (pd->body.block_kinds[slot / BLOCK] == BLOCK_EMPTY || !may_soften)
            continue;

        const struct lane_place at = place_at(pd, slot, pd->scratch.precise);
        struct lane_dissipation sum = {{0}, {0}};
        for (size_t k = 0; k < pd->body.bond_count; k += 2) { /* each bond from one end */
            const struct pair *pair = &pd->scratch.pairs[k / 2];
            const floats stretch = stretch_of(&at, pd->scratch.precise, pair, false);
            const struct allowance allowance = allowance_of(&at, pair->offset);
            const struct lane_dissipation bond =
                cohesive ? cohesive_dissipation(&at, pair, stretch, allowance)
                         : paper_dissipation(&at, pair, stretch, allowance.weakens);
            const floats weight =
                keep_lanes(load(at.weight + pair->offset), intact_lanes(&at, k)) * pair->weight;
            sum.dissipated += weight * bond.dissipated;
            sum.rate += weight * bond.rate;
        }
        for (size_t lane = 0; lane < LANES; lane++) {
            total.dissipated += (double)(at.weight[lane] * sum.dissipated[lane]);
            total.rate += (double)(at.weight[lane] * sum.rate[lane]);
        }
    }
    return total;
}

struct dissipation ISA_VARIANT(lattice_dissipation)(const struct pd *pd, size_t row)
{
    const unsigned before = flush_denormals();
    const struct dissipation total =
        pd->body.law.cohesive ? row_dissipation(pd, row, true) : row_dissipation(pd, row, false);
    restore_denormals(before);
    return total;
}
