/* The lattice kernel. A vector holds neighbours in a row, so a bond is one unaligned load.
 *
 * Each vector is first summed with a short polynomial for exp(-t), which is exact to a float while
 * strains are small. Only if some t turns out larger is it summed again, with the full exponential
 * and with breaking. A vector that was hot last time tries that first, but which sum
 * counts depends on the present displacements alone. */
#include "lib/pd/kernel.h"
#include "lib/pd/lanes.h"

/* The kernel's s is STRETCH_SCALE times the law's. The short polynomial then holds up to t = 2,
 * where a float's highest exponent bit comes on, so an OR of all t tells whether any is beyond it.
 */
#define T_SCALE ((float)(1.0 / (STRETCH_SCALE * STRETCH_SCALE)))

/* From this many slots a row, the rows within a horizon no longer stay in the first cache. */
enum { LONG_ROW = 400 };

enum quantity { BOND_FORCE, STATE_FORCE, DILATATION };

/* Every field is a constant where it is used, so each combination compiles to its own loop. */
struct variant {
    bool hot, mixed, precise;
    enum quantity sum;
};

struct place {
    const float *u[4], *weight, *theta;
    floats own[4], own_theta;
    ints floor;
    uint16_t *words;
    unsigned shift;
    float breaking;
    unsigned char *block_kind;
};

struct total {
    floats x, y;
    ints strains; /* the OR of every t */
};

/* exp(-t) on [0, 1/8] of the law's t, to 1e-7. */
ALWAYS_INLINE floats cool_fade(floats t)
{
    return 1 +
           t * (-0.99998586F * T_SCALE + t * (0.49930845F * T_SCALE * T_SCALE +
                                              t * (-0.15700320F * T_SCALE * T_SCALE * T_SCALE)));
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

ALWAYS_INLINE floats difference(const struct place *at, struct variant how, size_t axis,
                                ptrdiff_t offset, bool opposite)
{
    const floats other = load(at->u[axis] + offset),
                 leading = opposite ? at->own[axis] - other : other - at->own[axis];
    if (!how.precise)
        return leading;
    const floats rest = load(at->u[axis + 2] + offset);
    return leading + (opposite ? at->own[axis + 2] - rest : rest - at->own[axis + 2]);
}

/* One bond's term. Both of its ends compute the same s, bit for bit, and so break it together. */
ALWAYS_INLINE floats bond_term(const struct place *at, struct variant how, const struct pair *pair,
                               size_t k, bool opposite, ints *strains)
{
    const ptrdiff_t offset = opposite ? -pair->offset : pair->offset;
    unsigned bits = how.mixed ? (unsigned)at->words[k] >> at->shift & ALL_LANES : ALL_LANES;
    floats s = difference(at, how, 0, offset, opposite) * pair->gauge[0] +
               difference(at, how, 1, offset, opposite) * pair->gauge[1];
    if (how.mixed)
        s = keep_lanes(s, bits);
    const floats softened = (floats)larger((ints)s, at->floor), t = softened * softened;
    const unsigned lost =
        how.hot && how.sum != DILATATION ? lanes_negative((ints)(at->breaking - t)) : 0;
    if (lost) {
        at->words[k] &= (uint16_t) ~(lost << at->shift);
        *at->block_kind = BLOCK_MIXED;
        bits &= ~lost;
    }
    *strains |= (ints)t;
    floats fade = how.hot ? hot_fade(t) : cool_fade(t);
    if (how.sum == STATE_FORCE)
        s += (at->own_theta + load(at->theta + offset)) *
             (pair->lever - 2 * T_SCALE * pair->lever * t);
    if (how.mixed)
        fade *= keep_lanes(load(at->weight + offset), bits);
    return s * fade;
}

ALWAYS_INLINE struct total sum_bonds(const struct pd *pd, const struct place *at,
                                     struct variant how)
{
    struct total total = {{0}, {0}, {0}};
    const struct pair *pair = pd->pairs;
    for (size_t k = 0, count = pd->bond_count; k < count; k += 2, pair++) {
        const floats forward = bond_term(at, how, pair, k, false, &total.strains);
        const floats backward = bond_term(at, how, pair, k + 1, true, &total.strains);
        if (how.sum == DILATATION) {
            total.x += (forward + backward) * pair->dilatation;
        } else {
            total.x += (forward - backward) * pair->force[0];
            total.y += (forward - backward) * pair->force[1];
        }
    }
    return total;
}

ALWAYS_INLINE struct total sum_vector(const struct pd *pd, size_t slot, bool precise,
                                      enum quantity sum)
{
    struct place at = {.weight = pd->weight + slot,
                       .floor = (ints){0} + (pd->law.floor < 0 ? INT32_MIN : 0),
                       .words = pd_word(pd, slot, 0),
                       .shift = (unsigned)(slot % BLOCK),
                       .breaking = (float)pd->law.breaking / T_SCALE,
                       .block_kind = &pd->block_kinds[slot / BLOCK]};
    if (*at.block_kind == BLOCK_EMPTY)
        return (struct total){{0}, {0}, {0}};
    for (size_t k = 0; k < (precise ? 4U : 2U); k++) {
        at.u[k] = pd->scaled[0][k] + slot;
        at.own[k] = load(at.u[k]);
    }
    if (sum == STATE_FORCE) {
        at.theta = pd->dilatation + slot;
        at.own_theta = load(at.theta);
    }
    const bool whole = *at.block_kind == BLOCK_WHOLE;
    unsigned char *was_hot = &pd->hot[slot / LANES];
    struct total total;
    bool hot = *was_hot;
    for (bool settled = false, second = false; !settled; second = true) {
        total = hot     ? sum_bonds(pd, &at, (struct variant){true, true, precise, sum})
                : whole ? sum_bonds(pd, &at, (struct variant){false, false, precise, sum})
                        : sum_bonds(pd, &at, (struct variant){false, true, precise, sum});
        const bool strained = lanes_negative((total.strains & (1 << 30)) != 0) != 0;
        settled = second || hot == strained;
        hot = settled ? hot : strained;
    }
    *was_hot = hot;
    if (hot || !whole) {
        total.x *= load(pd->gain + slot);
        total.y *= load(pd->gain + slot);
    }
    return total;
}

/* Fetches what moving these slots, and summing the next row, will need while the bonds are summed.
 */
ALWAYS_INLINE void prefetch(const struct pd *pd, size_t slot)
{
    for (size_t axis = 0; slot % BLOCK == 0 && axis < 2; axis++) {
        for (size_t half = 0; half < BLOCK; half += BLOCK / 2) {
            __builtin_prefetch(pd->u[axis] + slot + half, 1, 2);
            __builtin_prefetch(pd->v[axis] + slot + half, 1, 2);
        }
        __builtin_prefetch(pd->scaled[1][axis] + slot, 1, 2);
        __builtin_prefetch(pd->scaled[0][axis] + slot + pd->pad * pd->stride, 0, 2);
        __builtin_prefetch(pd->share + slot, 0, 2);
        if (pd->stride < LONG_ROW)
            continue;
        const float *ahead = pd->scaled[0][axis] + slot + 3 * (size_t)BLOCK - pd->pad * pd->stride;
        for (size_t row = 1; row < 2 * pd->pad; row++)
            __builtin_prefetch(ahead + row * pd->stride, 0, 3);
    }
}

ALWAYS_INLINE void sum_row(const struct pd *pd, size_t row, bool precise, enum quantity sum,
                           double *fx, double *fy)
{
    const unsigned before = flush_denormals();
    for (size_t i = 0, slot = row * pd->stride; i < pd->stride; i += LANES, slot += LANES) {
        if (sum != DILATATION)
            prefetch(pd, slot);
        const struct total total = sum_vector(pd, slot, precise, sum);
        if (sum == DILATATION) {
            memcpy(pd->dilatation + slot, &total.x, sizeof total.x);
        } else {
            store_widened(fx + i, total.x);
            store_widened(fy + i, total.y);
        }
    }
    restore_denormals(before);
}

static void dilatation(const struct pd *pd, size_t row)
{
    if (pd->precise)
        sum_row(pd, row, true, DILATATION, NULL, NULL);
    else
        sum_row(pd, row, false, DILATATION, NULL, NULL);
}

static void forces(const struct pd *pd, size_t row, double *fx, double *fy)
{
    if (pd->dilatation && pd->precise)
        sum_row(pd, row, true, STATE_FORCE, fx, fy);
    else if (pd->dilatation)
        sum_row(pd, row, false, STATE_FORCE, fx, fy);
    else if (pd->precise)
        sum_row(pd, row, true, BOND_FORCE, fx, fy);
    else
        sum_row(pd, row, false, BOND_FORCE, fx, fy);
}

static void rescale(const double *restrict u, double gauge, size_t count, float *restrict leading,
                    float *restrict rest)
{
    for (size_t i = 0; i < count; i++)
        leading[i] = (float)(gauge * u[i]);
    for (size_t i = 0; rest && i < count; i++)
        rest[i] = (float)(gauge * u[i] - (double)leading[i]);
}

static void move(const struct pd *pd, size_t row, const struct step *step, const double *fx,
                 const double *fy)
{
    const size_t first = row * pd->stride, count = pd->stride;
    const double keep = step->keep, kick = step->kick * pd->law.force_unit / pd->law.density,
                 drift = step->drift;
    const unsigned before = flush_denormals();
    doubles sums[4] = {{0}, {0}, {0}, {0}};
    for (size_t axis = 0; axis < 2; axis++) {
        double *u = pd->u[axis] + first, *v = pd->v[axis] + first;
        const double *f = axis ? fy : fx;
        const float *shares = pd->share + first;
        for (size_t i = 0; i < count; i += DOUBLE_LANES) {
            const doubles share = load_widened(shares + i), force = load_doubles(f + i),
                          was = load_doubles(v + i);
            const doubles now = keep * was + kick * force,
                          moved = load_doubles(u + i) + drift * now;
            memcpy(v + i, &now, sizeof now);
            memcpy(u + i, &moved, sizeof moved);
            sums[0] += share * force * was;
            sums[1] += share * force * now;
            sums[2] += share * now * now;
            sums[3] += share * force * force;
        }
        if (!pd->plain)
            rescale(u, pd->law.gauge, count, pd->scaled[1][axis] + first,
                    pd->precise ? pd->scaled[1][axis + 2] + first : NULL);
    }
    struct row_sums total = {0};
    for (size_t lane = 0; lane < DOUBLE_LANES; lane++) {
        total.power_before += sums[0][lane];
        total.power_after += sums[1][lane];
        total.speed2 += sums[2][lane];
        total.force2 += sums[3][lane];
    }
    pd->sums[row] = total;
    restore_denormals(before);
}

const struct kernel ISA_VARIANT(lattice_kernel) = {dilatation, forces, move};
