/* The cheap sums of the lattice kernel, unrolled for the usual stencil: ratio 4, along x and y.
 * They go first. A block whose strains are too large for them is left pending, for vectors.simd.c.
 *
 * The loop there waits for its loads, and here there are less than half as many:
 *
 *   - The four bonds to (+-i, +-j) are mirror images, and share their constants.
 *   - A bond along an axis needs only one component of the displacement.
 *   - Linear bonds have little to compute, so they shuffle their far ends' values out of aligned
 *     vectors. Only the y displacement is loaded, which keeps both kinds of unit busy.
 *
 * A linear bond also saves a multiplication, as it goes by the reduced stretch
 *
 *     s / unit = dx + slant * dy
 *
 * and `unit` is part of the other constants in `reduced` of struct pair. */
#include "lib/pd/kernel/lane_sums.h"

/* A vector must be a block; narrower instruction sets also have too few registers. With gcc's
 * address sanitizer, these sums take a minute to compile and are slower than the loop. */
#if defined(__AVX512F__) && !defined(__SANITIZE_ADDRESS__)
enum { STENCIL_UNROLLS = true };
#else
enum { STENCIL_UNROLLS = false };
#endif

/* Completes the sums so far. Left to itself, the compiler starts all bonds at once, and runs out of
 * registers. */
ALWAYS_INLINE struct total completed(struct total total)
{
#if defined(__AVX512F__)
    __asm__ volatile("" : "+v"(total.x), "+v"(total.y), "+v"(total.strains));
#endif
    return total;
}

/* The same slot. If the compiler knew that, it would load what whole and mixed blocks share ahead
 * of the choice between them, and run out of registers too. */
ALWAYS_INLINE size_t disguised(size_t slot)
{
    __asm__ volatile("" : "+r"(slot));
    return slot;
}

/* The way from a node to the far end of a bond, in sites. Both are constants where they are used.
 */
struct site_step {
    int i, j;
};

/* The bond's number, in the order of stencil() in bond.c. */
ALWAYS_INLINE size_t bond_number(struct site_step to)
{
    static const int pair_above[STENCIL_REACH + 1] = {-1, 7, 14, 20, 23}; /* that of (0, j) */
    const bool opposite = to.j < 0 || (to.j == 0 && to.i < 0);
    return (size_t)(opposite ? 2 * (pair_above[-to.j] - to.i) + 1 : 2 * (pair_above[to.j] + to.i));
}

ALWAYS_INLINE floats far_value(const struct pd *pd, const float *own, struct site_step to,
                               bool shuffled)
{
    const float *row = own + to.j * (ptrdiff_t)pd->body.stride;
    __asm__("" : "+r"(row)); /* else each neighbour gets an address of its own */
    return shuffled ? load_shifted(row, to.i) : load(row + to.i);
}

/* `pair` is the bond's image in the first quadrant. */
ALWAYS_INLINE floats stencil_stretch(const struct pd *pd, const struct lane_place *at,
                                     struct variant how, const struct pair *pair,
                                     struct site_step to)
{
    const bool linear = how.formula == LINEAR;
    const floats x = far_value(pd, at->u[0], to, linear), y = far_value(pd, at->u[1], to, false);
    const floats dx = to.i < 0 ? at->own[0] - x : x - at->own[0];
    const floats dy = to.j < 0 ? at->own[1] - y : y - at->own[1];
    if (!to.j)
        return linear ? dx : dx * pair->gauge[0];
    if (!to.i)
        return linear ? dy : dy * pair->gauge[1];
    return linear ? dx + dy * pair->reduced.slant : dx * pair->gauge[0] + dy * pair->gauge[1];
}

/* One bond, or several added up. The force is weighted. The strain is as in struct total, but a
 * linear bond's is reduced. */
struct bonds {
    floats force, weight;
    ints strain;
};

ALWAYS_INLINE struct bonds stencil_bond(const struct pd *pd, const struct lane_place *at,
                                        struct variant how, const struct pair *pair,
                                        struct site_step to)
{
    const unsigned bits = how.mixed ? intact_lanes(at, bond_number(to)) : ALL_LANES;
    floats s = stencil_stretch(pd, at, how, pair, to);
    if (how.mixed)
        s = keep_lanes(s, bits);

    struct bonds bond = {s, splat(1), (ints)s};
    if (how.formula == COOL_PAPER) {
        const struct term term =
            paper_term(at, how, pair, to.j * (ptrdiff_t)pd->body.stride + to.i, s);
        bond.force = term.force;
        bond.strain = (ints)term.exponent;
    } else if (how.sum == STATE_FORCE) {
        /* In a whole block a node's own dilatation pushes alike on opposite bonds. */
        const floats far = far_value(pd, at->theta, to, true);
        bond.force += (how.mixed ? at->own_theta + far : far) * pair->reduced.lever;
    }

    if (how.mixed) {
        bond.weight = keep_lanes(far_value(pd, at->weight, to, how.formula == LINEAR), bits);
        bond.force *= bond.weight;
    }
    return bond;
}

ALWAYS_INLINE ints worse(struct variant how, ints a, ints b)
{
    return how.formula == LINEAR ? larger(a, b) : a | b;
}

/* A bond and its opposite. Their forces add up in the dilatation, and else oppose each other. */
ALWAYS_INLINE struct bonds stencil_pair(const struct pd *pd, const struct lane_place *at,
                                        struct variant how, const struct pair *pair,
                                        struct site_step to)
{
    const struct bonds there = stencil_bond(pd, at, how, pair, to);
    const struct bonds back = stencil_bond(pd, at, how, pair, (struct site_step){-to.i, -to.j});
    return (struct bonds){how.sum == DILATATION ? there.force + back.force
                                                : there.force - back.force,
                          there.weight + back.weight, worse(how, there.strain, back.strain)};
}

/* Adds the bonds to (+-i, +-j): four of them, or two along an axis. */
ALWAYS_INLINE void add_images(const struct pd *pd, const struct lane_place *at, struct variant how,
                              int i, int j, struct total *total)
{
    const bool linear = how.formula == LINEAR;
    const struct pair *pair = &pd->scratch.pairs[bond_number((struct site_step){i, j}) / 2];
    struct bonds all = stencil_pair(pd, at, how, pair, (struct site_step){i, j});
    floats upward = all.force;
    if (i && j) {
        const struct bonds falling = stencil_pair(pd, at, how, pair, (struct site_step){i, -j});
        upward -= falling.force;
        all.force += falling.force;
        all.weight += falling.weight;
        all.strain = worse(how, all.strain, falling.strain);
    }

    if (how.sum == DILATATION) {
        total->x += all.force * (linear ? pair->reduced.dilatation : pair->dilatation);
        if (how.mixed)
            total->y += all.weight * pair->dilatation;
    } else {
        const float *force = linear ? pair->reduced.force : pair->force;
        if (i)
            total->x += all.force * force[0];
        if (j)
            total->y += upward * force[1];
    }

    if (!linear)
        total->strains |= all.strain;
    else if (how.sum != STATE_FORCE)
        total->strains = larger(total->strains, (ints)((floats)all.strain * pair->reduced.unit));
    *total = completed(*total);
}

/* As sum_bonds of vectors.simd.c, for LINEAR or COOL_PAPER in single floats. A linear STATE_FORCE
 * reports no strains. */
ALWAYS_INLINE struct total sum_stencil(const struct pd *pd, const struct lane_place *at,
                                       struct variant how)
{
    struct total total = {{0}, {0}, {0}};
#pragma GCC unroll 5
    for (int j = 0; j <= STENCIL_REACH; j++)
#pragma GCC unroll 5
        for (int i = 0; i <= STENCIL_REACH; i++)
            if ((i || j) && i * i + j * j <= STENCIL_REACH * STENCIL_REACH)
                add_images(pd, at, how, i, j, &total);
    return total;
}

/* Returns whether the sum holds. Where no bond can soften, it does at any strain. */
ALWAYS_INLINE bool try_vector(const struct pd *pd, size_t slot, struct variant how,
                              struct total *total)
{
    const bool cohesive = how.formula == LINEAR && pd->body.law.cohesive;
    const struct lane_place at = place_at(pd, slot, false);
    if (cohesive ? pd_block_memory(&pd->state, slot) != NULL : at.damageable && any_damageable(&at))
        return false;

    *total = weigh(pd, slot, how, sum_stencil(pd, &at, how));
    if (cohesive)
        watch(pd, slot, how.sum, *total);
    return how.formula == LINEAR || !is_strained(*total);
}

ALWAYS_INLINE void try_row(const struct pd *pd, size_t row, enum formula formula, enum quantity sum,
                           struct row_forces forces)
{
    for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride;
         i += LANES, slot += LANES) {
        if (sum != DILATATION)
            prefetch(pd, slot);

        const enum block_kind kind = pd->body.block_kinds[slot / BLOCK];
        struct total total = {{0}, {0}, {0}};
        bool done = true;
        if (kind == BLOCK_WHOLE)
            done = try_vector(pd, disguised(slot), (struct variant){formula, false, false, sum},
                              &total);
        else if (kind == BLOCK_MIXED)
            done = try_vector(pd, disguised(slot), (struct variant){formula, true, false, sum},
                              &total);

        *pending_at(pd, slot, sum) = !done;
        if (done && formula == COOL_PAPER)
            pd->scratch.hot[slot / LANES] = false;
        if (done)
            store_total(pd, slot, i, sum, total, forces);
    }
}

ALWAYS_INLINE void try_row_by_law(const struct pd *pd, size_t row, enum quantity sum,
                                  struct row_forces forces)
{
    if (pd->body.law.cohesive || pd->body.damageable)
        try_row(pd, row, LINEAR, sum, forces);
    else
        try_row(pd, row, COOL_PAPER, sum, forces);
}

bool ISA_VARIANT(stencil_sum_row)(const struct pd *pd, size_t row, enum quantity sum,
                                  struct row_forces forces)
{
    if (!STENCIL_UNROLLS || !pd->scratch.usual_stencil)
        return false;

    if (sum == BOND_FORCE)
        try_row_by_law(pd, row, BOND_FORCE, forces);
    else if (sum == STATE_FORCE)
        try_row_by_law(pd, row, STATE_FORCE, forces);
    else
        try_row_by_law(pd, row, DILATATION, forces);
    return true;
}
