/* What the two ways to sum the bonds of a vector of nodes share: the loop of vectors.simd.c, which
 * does everything, and the unrolled stencil of stencil.simd.c, which goes first. */
#ifndef PUMPD_PD_KERNEL_LANE_SUMS_H
#define PUMPD_PD_KERNEL_LANE_SUMS_H

#include "lib/pd/kernel/lane_bonds.h"
#include "lib/pd/kernel/yield.h"

/* From this many slots a row, the rows within a horizon no longer stay in the first cache. */
enum { LONG_ROW = 400 };

enum quantity { BOND_FORCE, STATE_FORCE, DILATATION };
enum formula { LINEAR, COOL_PAPER, HOT_PAPER };

/* Every field is a constant where it is used, so each combination compiles to its own loop. */
struct variant {
    enum formula formula;
    bool mixed, precise;
    enum quantity sum;
};

/* A force; or in x and y, the sums of w g and w g' that give the dilatation.
 *
 * `strains` is the largest stretch in the cohesive law. In the paper's it is the OR of every t: the
 * short polynomial holds up to t = 2, where a float's highest exponent bit comes on. */
struct total {
    floats x, y;
    ints strains;
};

/* One bond's force and slope, short of its weight. */
struct term {
    floats force, slope, exponent;
};

ALWAYS_INLINE struct term paper_term(const struct lane_place *at, struct variant how,
                                     const struct pair *pair, ptrdiff_t offset, floats s)
{
    floats t = paper_exponent(at, s);
    if (how.formula == HOT_PAPER && at->damageable)
        t *= damageable_with(at, offset);
    if (how.sum == STATE_FORCE)
        s += (at->own_theta + load(at->theta + offset)) *
             (pair->lever - 2 * T_SCALE * pair->lever * t);
    return (struct term){s * (how.formula == HOT_PAPER ? hot_fade(t) : cool_fade(t)), {0}, t};
}

/* Turns the sums over a vector's bonds into its force, or its halved dilatation. */
ALWAYS_INLINE struct total weigh(const struct pd *pd, size_t slot, struct variant how,
                                 struct total total)
{
    if (how.sum == DILATATION && pd->body.law.cohesive && how.mixed) {
        const floats rate = load(pd->body.dilatation_rate + slot);
        total.x = rate * total.x / 2 / (1 - rate * total.y);
        return total;
    }
    if (how.formula == COOL_PAPER) {
        total.x *= COOL_UNIT;
        total.y *= COOL_UNIT;
    }
    if (how.mixed) {
        total.x *= load(pd->body.gain + slot);
        total.y *= load(pd->body.gain + slot);
    }
    if (how.sum == DILATATION)
        total.x *= (float)pd->body.law.chi;
    return total;
}

/* Whether the paper's law needs more than its short polynomial. */
ALWAYS_INLINE bool is_strained(struct total total)
{
    return lanes_negative((total.strains & (1 << 30)) != 0);
}

/* Notes whether a cohesive vector without memory may be near to yielding. In the state model, that
 * is known from the dilatation's sum. */
ALWAYS_INLINE void watch(const struct pd *pd, size_t slot, enum quantity sum, struct total total)
{
    const floats force = (floats)total.strains + (sum == DILATATION ? 2 * total.x : splat(0));
    if (sum != STATE_FORCE)
        pd->scratch.hot[slot / LANES] = lanes_negative((ints)(S_SCALE * WATCHED - force)) != 0;
}

/* Fetches what moving these slots, and summing the next row, will need while the bonds are summed.
 */
ALWAYS_INLINE void prefetch(const struct pd *pd, size_t slot)
{
    if (slot % BLOCK)
        return;
    const size_t entering =
        slot + pd->body.pad * pd->body.stride; /* in the row that comes within reach */
    for (size_t axis = 0; axis < 2; axis++) {
        for (size_t half = 0; half < BLOCK; half += BLOCK / 2) {
            __builtin_prefetch(pd->state.u[axis] + slot + half, 1, 2);
            __builtin_prefetch(pd->state.v[axis] + slot + half, 1, 2);
        }
        __builtin_prefetch(pd->scratch.scaled[1][axis] + slot, 1, 2);
        __builtin_prefetch(pd->scratch.scaled[0][axis] + entering, 0, 2);
    }
    __builtin_prefetch(pd->body.share + slot, 0, 2);

    const size_t above = slot + pd->body.stride;
    if (pd->body.block_kinds[above / BLOCK] == BLOCK_MIXED) {
        __builtin_prefetch(pd_word(&pd->body, above, 0), 0, 2);
        __builtin_prefetch(pd_word(&pd->body, above, pd->body.bond_count - 1), 0, 2);
        __builtin_prefetch(pd->body.gain + above, 0, 2);
        __builtin_prefetch(pd->body.weight + entering - BLOCK, 0, 2);
        __builtin_prefetch(pd->body.weight + entering, 0, 2);
        __builtin_prefetch(pd->body.weight + entering + BLOCK, 0, 2);
    }

    for (size_t axis = 0; pd->body.stride >= LONG_ROW && axis < 2; axis++) {
        const float *ahead =
            pd->scratch.scaled[0][axis] + slot + 3 * (size_t)BLOCK - pd->body.pad * pd->body.stride;
        for (size_t row = 1; row < 2 * pd->body.pad; row++)
            __builtin_prefetch(ahead + row * pd->body.stride, 0, 3);
    }
}

/* Where a row's forces go. The dilatation has no use for it. */
struct row_forces {
    double *x, *y;
};

ALWAYS_INLINE void store_total(const struct pd *pd, size_t slot, size_t column, enum quantity sum,
                               struct total total, struct row_forces forces)
{
    if (sum == DILATATION) {
        memcpy(pd->scratch.dilatation + slot, &total.x, sizeof total.x);
    } else {
        store_widened(forces.x + column, total.x);
        store_widened(forces.y + column, total.y);
    }
}

ALWAYS_INLINE unsigned char *pending_at(const struct pd *pd, size_t slot, enum quantity sum)
{
    return (sum == DILATATION ? pd->scratch.pending_dilatation : pd->scratch.pending_force) +
           slot / BLOCK;
}

/* For a vector whose block has memory; see memory.simd.c. The first stores its sum. */
void ISA_VARIANT(memory_sum_vector)(const struct pd *pd, size_t slot, size_t column,
                                    enum quantity sum, struct row_forces forces);
struct dissipation ISA_VARIANT(memory_dissipation)(const struct pd *pd, size_t slot, float factor);

/* Sums the vectors of a row whose strains are small, and marks the others as pending. Returns
 * false, and does nothing, if the lattice or the instruction set does not suit it. */
bool ISA_VARIANT(stencil_sum_row)(const struct pd *pd, size_t row, enum quantity sum,
                                  struct row_forces forces);

#endif
