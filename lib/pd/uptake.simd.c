/* What the bonds of a lattice row have taken; see struct uptake. */
#include "lib/pd/lane_bonds.h"

struct lane_uptake {
    floats taken, rate;
};

ALWAYS_INLINE struct lane_uptake bond_uptake(const struct place *at, bool cohesive,
                                             const struct pair *pair, floats stretch)
{
    const struct lane_curve curve = curve_of(at, cohesive, pair, pair->offset, stretch);
    const floats fade = hot_fade((floats)smaller((ints)curve.exponent, (ints)splat(at->breaking)));
    const floats alive = keep_lanes(fade, ~lost_lanes(at, curve));
    if (!cohesive) {
        const floats t = T_SCALE * curve.exponent;
        return (struct lane_uptake){1 - fade - t * alive, 2 * t * t * alive};
    }

    /* A linear bond takes nothing, so it stands in at s = 1, where the terms cancel exactly. */
    const floats over = curve.over, s = 1 + over + curve.exponent * (T_SCALE / pair->decay);
    const floats bend = pair->curvature * over * over, force = (1 + over - 0.5F * bend) * alive;
    const floats energy = (1 + over) * (1 + over) - bend * over / 3 + pair->tail * (1 - fade);
    return (struct lane_uptake){energy - force * s, s * (force - curve.slope * alive * s)};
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
            const floats stretch =
                keep_lanes(stretch_of(&at, pd->precise, pair, false), intact_lanes(&at, k));
            const struct lane_uptake bond = bond_uptake(&at, cohesive, pair, stretch);
            const floats weight = load(at.weight + pair->offset) * pair->weight;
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
