/* The bond laws of law.h on a vector of neighbours in a row, for which a bond is one unaligned
 * load. The stretch here is STRETCH_SCALE times the law's, and an exponent is the law's over
 * T_SCALE. */
#ifndef PUMPD_PD_KERNEL_LANE_BONDS_H
#define PUMPD_PD_KERNEL_LANE_BONDS_H

#include "lib/pd/kernel/kernel.h"
#include "lib/pd/kernel/lanes.h"

#define S_SCALE ((float)STRETCH_SCALE)
#define T_SCALE (1 / (S_SCALE * S_SCALE))

/* What a vector's bonds need. */
struct lane_place {
    const float *u[4], *weight, *theta, *damageable;
    floats own[4], own_theta, own_damageable;
    ints floor;
    uint16_t *words;
    unsigned shift;
    float breaking;
    bool reversible;
    unsigned char *block_kind;
};

ALWAYS_INLINE struct lane_place place_at(const struct pd *pd, size_t slot, bool precise)
{
    struct lane_place at = {.weight = pd->body.weight + slot,
                            .damageable = pd->body.damageable ? pd->body.damageable + slot : NULL,
                            .floor = (ints){0} + (pd->body.law.floor < 0 ? INT32_MIN : 0),
                            .words = pd_word(&pd->body, slot, 0),
                            .shift = (unsigned)(slot % BLOCK),
                            .breaking = (float)pd->body.law.breaking / T_SCALE,
                            .reversible = pd->scratch.reversible,
                            .block_kind = &pd->body.block_kinds[slot / BLOCK]};
    for (size_t k = 0; k < (precise ? 4U : 2U); k++) {
        at.u[k] = pd->scratch.scaled[0][k] + slot;
        at.own[k] = load(at.u[k]);
    }
    if (pd->scratch.dilatation) {
        at.theta = pd->scratch.dilatation + slot;
        at.own_theta = load(at.theta);
    }
    if (at.damageable)
        at.own_damageable = load(at.damageable);
    return at;
}

ALWAYS_INLINE bool any_damageable(const struct lane_place *at)
{
    return lanes_negative(at->own_damageable > 0) != 0;
}

ALWAYS_INLINE unsigned intact_lanes(const struct lane_place *at, size_t k)
{
    return (int)LANES == (int)BLOCK ? at->words[k]
                                    : (unsigned)at->words[k] >> at->shift & ALL_LANES;
}

ALWAYS_INLINE floats difference(const struct lane_place *at, bool precise, size_t axis,
                                ptrdiff_t offset, bool opposite)
{
    const floats other = load(at->u[axis] + offset),
                 leading = opposite ? at->own[axis] - other : other - at->own[axis];
    if (!precise)
        return leading;
    const floats rest = load(at->u[axis + 2] + offset);
    return leading + (opposite ? at->own[axis + 2] - rest : rest - at->own[axis + 2]);
}

/* Both ends of a bond compute the same stretch, bit for bit, and so break it together. */
ALWAYS_INLINE floats stretch_of(const struct lane_place *at, bool precise, const struct pair *pair,
                                bool opposite)
{
    const ptrdiff_t offset = opposite ? -pair->offset : pair->offset;
    return difference(at, precise, 0, offset, opposite) * pair->gauge[0] +
           difference(at, precise, 1, offset, opposite) * pair->gauge[1];
}

/* The last coefficient of a cubic for exp(-t). */
#define COOL_UNIT (-0.15700320F * T_SCALE * T_SCALE * T_SCALE)

/* exp(-t) up to t = 2, which is 1/8 in the law's units, to 1e-7. It is in units of COOL_UNIT, which
 * saves each bond a multiplication. */
ALWAYS_INLINE floats cool_fade(floats t)
{
    return 1 / COOL_UNIT + t * (-0.99998586F * T_SCALE / COOL_UNIT +
                                t * (0.49930845F * T_SCALE * T_SCALE / COOL_UNIT + t));
}

/* exp(-t) = 2^-n exp(-r) for any t >= 0, to 2e-7. */
ALWAYS_INLINE floats hot_fade(floats t)
{
    const floats x = -(floats)smaller((ints)(t * T_SCALE), (ints)splat(80));
    const ints n = __builtin_convertvector(0.5F - x * 1.44269504F, ints);
    const floats r = x + __builtin_convertvector(n, floats) * 0.693147181F;
    const floats series =
        1 + r * (1 + r * (0.5F +
                          r * (1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120 + r * (1.0F / 720))))));
    return (floats)((ints)series - (n << 23));
}

/* 1 where both ends of a bond are damageable, else 0. */
ALWAYS_INLINE floats damageable_with(const struct lane_place *at, ptrdiff_t offset)
{
    return at->damageable ? at->own_damageable * load(at->damageable + offset) : splat(1);
}

ALWAYS_INLINE floats paper_exponent(const struct lane_place *at, floats s)
{
    const floats softened = (floats)larger((ints)s, at->floor);
    return softened * softened;
}

ALWAYS_INLINE unsigned lost_lanes(const struct lane_place *at, floats exponent)
{
    return lanes_negative((ints)(at->breaking - exponent));
}

#endif
