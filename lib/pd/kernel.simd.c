/* The lattice kernel.
 *
 * Each vector is first summed the cheap way: as linear in the cohesive law, and in the paper's with
 * a short polynomial for exp(-t). Both are exact to a float while strains are small. Only if some
 * strain turns out larger is the vector summed again, with the whole law and with breaking. A
 * vector that was hot last time tries that first, but which sum counts depends on the present
 * displacements alone. Where only a band of nodes is frail, their vectors are hot and the others
 * linear. */
#include "lib/pd/lane_bonds.h"

/* From this many slots a row, the rows within a horizon no longer stay in the first cache. */
enum { LONG_ROW = 400 };

enum quantity { BOND_FORCE, STATE_FORCE, DILATATION };
enum formula { LINEAR, COOL_PAPER, HOT_PAPER, HOT_COHESIVE };

/* Every field is a constant where it is used, so each combination compiles to its own loop. */
struct variant {
    enum formula formula;
    bool mixed, precise;
    enum quantity sum;
};

/* `strains` is the largest stretch in the cohesive law. In the paper's it is the OR of every t: the
 * short polynomial holds up to t = 2, where a float's highest exponent bit comes on. */
struct total {
    floats x, y;
    ints strains;
};

ALWAYS_INLINE bool is_strained(ints strains, bool cohesive)
{
    return lanes_negative(cohesive ? strains > (ints)splat(S_SCALE) : (strains & (1 << 30)) != 0);
}

/* Returns the lanes that still hold. */
ALWAYS_INLINE unsigned break_bonds(const struct place *at, enum quantity sum, size_t k,
                                   unsigned intact, unsigned lost)
{
    if (lost && sum != DILATATION && !at->reversible) {
        at->words[k] &= (uint16_t) ~(lost << at->shift);
        *at->block_kind = BLOCK_MIXED;
    }
    return intact & ~lost;
}

ALWAYS_INLINE floats bond_term(const struct place *at, struct variant how, const struct pair *pair,
                               size_t k, bool opposite, ints *strains)
{
    const ptrdiff_t offset = opposite ? -pair->offset : pair->offset;
    const bool hot = how.formula == HOT_PAPER || how.formula == HOT_COHESIVE;
    unsigned bits = how.mixed ? intact_lanes(at, k) : ALL_LANES;
    floats s = stretch_of(at, how.precise, pair, opposite);
    if (how.mixed)
        s = keep_lanes(s, bits);

    struct lane_curve curve = {s, splat(1), {0}, {0}};
    floats fade = splat(1);
    if (hot) {
        curve = curve_of(at, how.formula == HOT_COHESIVE, pair, offset, s);
        fade = hot_fade(curve.exponent);
        bits = break_bonds(at, how.sum, k, bits, lost_lanes(at, curve));
    } else if (how.formula == COOL_PAPER) {
        curve = paper_curve(s, (floats)larger((ints)s, at->floor));
        fade = cool_fade(curve.exponent);
    }
    if (how.formula == LINEAR || how.formula == HOT_COHESIVE)
        *strains = larger(*strains, (ints)s);
    else
        *strains |= (ints)curve.exponent;

    if (how.sum == STATE_FORCE)
        curve.height += (at->own_theta + load(at->theta + offset)) * (pair->lever * curve.slope);
    if (how.mixed)
        fade *= keep_lanes(load(at->weight + offset), bits);
    return curve.height * fade;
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

ALWAYS_INLINE struct total sum_hot(const struct pd *pd, const struct place *at, bool precise,
                                   enum quantity sum)
{
    return pd->law.cohesive ? sum_bonds(pd, at, (struct variant){HOT_COHESIVE, true, precise, sum})
                            : sum_bonds(pd, at, (struct variant){HOT_PAPER, true, precise, sum});
}

ALWAYS_INLINE struct total sum_cool(const struct pd *pd, const struct place *at, bool whole,
                                    bool precise, enum quantity sum)
{
    if (pd->law.cohesive || at->frail)
        return whole ? sum_bonds(pd, at, (struct variant){LINEAR, false, precise, sum})
                     : sum_bonds(pd, at, (struct variant){LINEAR, true, precise, sum});
    return whole ? sum_bonds(pd, at, (struct variant){COOL_PAPER, false, precise, sum})
                 : sum_bonds(pd, at, (struct variant){COOL_PAPER, true, precise, sum});
}

ALWAYS_INLINE struct total sum_vector(const struct pd *pd, size_t slot, bool precise,
                                      enum quantity sum)
{
    if (pd->block_kinds[slot / BLOCK] == BLOCK_EMPTY)
        return (struct total){{0}, {0}, {0}};
    struct place at = place_at(pd, slot, precise);
    if (sum == STATE_FORCE) {
        at.theta = pd->dilatation + slot;
        at.own_theta = load(at.theta);
    }

    const bool whole = *at.block_kind == BLOCK_WHOLE;
    unsigned char *was_hot = &pd->hot[slot / LANES];
    bool hot = at.frail ? any_frail(&at) : *was_hot;
    struct total total;
    for (bool settled = false, second = false; !settled; second = true) {
        total = hot ? sum_hot(pd, &at, precise, sum) : sum_cool(pd, &at, whole, precise, sum);
        const bool strained = is_strained(total.strains, pd->law.cohesive);
        settled = second || at.frail || hot == strained;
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
    struct row_sums total = {.uptake = pd->sums[row].uptake};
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
