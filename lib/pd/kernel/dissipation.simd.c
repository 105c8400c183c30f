/* What the bonds of a lattice row have dissipated; see struct dissipation. */
#include "lib/pd/kernel/lane_sums.h"

/* As papers_dissipation of plain.c, with half of each bond at either end. */
static struct dissipation papers_vector(const struct pd *pd, size_t slot, float factor)
{
    const struct lane_place at = place_at(pd, slot, pd->scratch.precise);
    struct dissipation total = {0, 0};
    floats dissipated = {0}, rate = {0};
    if (pd->body.block_kinds[slot / BLOCK] == BLOCK_EMPTY ||
        (at.damageable && !any_damageable(&at)))
        return total;

    for (size_t k = 0; k < pd->body.bond_count; k++) {
        const struct pair *pair = &pd->scratch.pairs[k / 2];
        const floats s = factor * stretch_of(&at, pd->scratch.precise, pair, k % 2);
        const floats exponent = paper_exponent(&at, s) * damageable_with(&at, pd->body.offsets[k]);
        const floats t = T_SCALE * exponent, fade = hot_fade(exponent), own = 1 - fade - t * fade;
        const unsigned below = lanes_negative((ints)(own - pair->capacity));
        const floats weight =
            keep_lanes(load(at.weight + pd->body.offsets[k]), intact_lanes(&at, k)) * pair->weight;

        dissipated += weight * (keep_lanes(own, below) + keep_lanes(splat(pair->capacity), ~below));
        rate += weight * keep_lanes(2 * t * t * fade, below);
    }

    for (size_t lane = 0; lane < LANES; lane++) {
        const double half_weight =
            (double)(pd->body.share[slot + lane] * pd->body.gain[slot + lane]) / 2;
        total.dissipated += half_weight * (double)dissipated[lane];
        total.rate += half_weight * (double)rate[lane];
    }
    return total;
}

struct dissipation ISA_VARIANT(lattice_dissipation)(const struct pd *pd, size_t row, double factor)
{
    struct dissipation total = {0, 0};

    for (size_t slot = row * pd->body.stride; slot < (row + 1) * pd->body.stride; slot += LANES) {
        if (pd->body.law.cohesive && !pd_block_memory(&pd->state, slot))
            continue;
        const struct dissipation own =
            pd->body.law.cohesive ? ISA_VARIANT(memory_dissipation)(pd, slot, (float)factor)
                                  : papers_vector(pd, slot, (float)factor);
        total.dissipated += own.dissipated;
        total.rate += own.rate;
    }
    return total;
}
