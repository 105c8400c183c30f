/* The lattice kernel.
 *
 * The cohesive law is linear but in the blocks that have memory, which memory.simd.c sums.
 *
 * In the paper's law each vector is first summed with a short polynomial for exp(-t), which is
 * exact to a float while strains are small. Only if some strain turns out larger is the vector
 * summed again, with the whole law and with breaking. A vector that was hot last time tries that
 * first, but which sum counts depends on the present displacements alone. Where only some nodes are
 * damageable, their vectors are hot and the others linear.
 *
 * On the usual lattice stencil.simd.c goes first, and leaves only the strained vectors to do. */
#include "lib/pd/kernel/lane_sums.h"

/* Returns the lanes that still hold. */
ALWAYS_INLINE unsigned break_bonds(const struct lane_place *at, enum quantity sum, size_t k,
                                   unsigned intact, unsigned lost)
{
    if (lost && sum != DILATATION && !at->reversible) {
        at->words[k] &= (uint16_t) ~(lost << at->shift);
        *at->block_kind = BLOCK_MIXED;
    }
    return intact & ~lost;
}

ALWAYS_INLINE struct term bond_term(const struct lane_place *at, struct variant how,
                                    const struct pair *pair, size_t k, bool opposite,
                                    struct total *total)
{
    const ptrdiff_t offset = opposite ? -pair->offset : pair->offset;
    unsigned bits = how.mixed ? intact_lanes(at, k) : ALL_LANES;
    floats s = stretch_of(at, how.precise, pair, opposite);
    if (how.mixed)
        s = keep_lanes(s, bits);

    struct term term = {s, splat(1), {0}};
    if (how.formula == COOL_PAPER || how.formula == HOT_PAPER) {
        term = paper_term(at, how, pair, offset, s);
        total->strains |= (ints)term.exponent;
    } else {
        if (how.sum == STATE_FORCE)
            term.force += (at->own_theta + load(at->theta + offset)) * pair->lever;
        total->strains = larger(total->strains, (ints)s);
    }

    if (how.formula == HOT_PAPER)
        bits = break_bonds(at, how.sum, k, bits, lost_lanes(at, term.exponent));
    if (how.mixed) {
        const floats weight = keep_lanes(load(at->weight + offset), bits);
        term.force *= weight;
        term.slope *= weight;
    }
    return term;
}

ALWAYS_INLINE struct total sum_bonds(const struct pd *pd, const struct lane_place *at,
                                     struct variant how)
{
    struct total total = {{0}, {0}, {0}};
    const struct pair *pair = pd->scratch.pairs;
    for (size_t k = 0, count = pd->body.bond_count; k < count; k += 2, pair++) {
        const struct term forward = bond_term(at, how, pair, k, false, &total);
        const struct term backward = bond_term(at, how, pair, k + 1, true, &total);
        if (how.sum == DILATATION) {
            total.x += (forward.force + backward.force) * pair->dilatation;
            if (how.mixed)
                total.y += (forward.slope + backward.slope) * pair->dilatation;
        } else {
            total.x += (forward.force - backward.force) * pair->force[0];
            total.y += (forward.force - backward.force) * pair->force[1];
        }
    }
    return total;
}

ALWAYS_INLINE struct total sum_as(const struct pd *pd, const struct lane_place *at, size_t slot,
                                  struct variant how)
{

    return weigh(pd, slot, how, sum_bonds(pd, at, how));
}

ALWAYS_INLINE struct total sum_once(const struct pd *pd, const struct lane_place *at, size_t slot,
                                    bool hot, bool precise, enum quantity sum)
{
    const bool whole = *at->block_kind == BLOCK_WHOLE;

    if (hot)
        return sum_as(pd, at, slot, (struct variant){HOT_PAPER, true, precise, sum});
    if (pd->body.law.cohesive || at->damageable)
        return whole ? sum_as(pd, at, slot, (struct variant){LINEAR, false, precise, sum})
                     : sum_as(pd, at, slot, (struct variant){LINEAR, true, precise, sum});
    return whole ? sum_as(pd, at, slot, (struct variant){COOL_PAPER, false, precise, sum})
                 : sum_as(pd, at, slot, (struct variant){COOL_PAPER, true, precise, sum});
}

ALWAYS_INLINE struct total sum_vector(const struct pd *pd, size_t slot, bool precise,
                                      enum quantity sum)
{
    if (pd->body.block_kinds[slot / BLOCK] == BLOCK_EMPTY)
        return (struct total){{0}, {0}, {0}};
    const struct lane_place at = place_at(pd, slot, precise);
    if (pd->body.law.cohesive) {
        const struct total linear = sum_once(pd, &at, slot, false, precise, sum);
        watch(pd, slot, sum, linear);
        return linear;
    }

    unsigned char *was_hot = &pd->scratch.hot[slot / LANES];
    bool hot = at.damageable ? any_damageable(&at) : *was_hot;
    struct total total;
    for (bool settled = false, second = false; !settled; second = true) {
        total = sum_once(pd, &at, slot, hot, precise, sum);
        const bool strained = is_strained(total);
        settled = second || at.damageable || hot == strained;
        hot = settled ? hot : strained;
    }
    *was_hot = hot;
    return total;
}

ALWAYS_INLINE void sum_row(const struct pd *pd, size_t row, bool precise, enum quantity sum,
                           struct row_forces forces)
{
    const bool begun = !precise && ISA_VARIANT(stencil_sum_row)(pd, row, sum, forces);
    for (size_t i = 0, slot = row * pd->body.stride; i < pd->body.stride;
         i += LANES, slot += LANES) {
        if (begun && !*pending_at(pd, slot, sum))
            continue;
        if (!begun && sum != DILATATION)
            prefetch(pd, slot);
        if (pd_block_memory(&pd->state, slot))
            ISA_VARIANT(memory_sum_vector)(pd, slot, i, sum, forces);
        else
            store_total(pd, slot, i, sum, sum_vector(pd, slot, precise, sum), forces);
    }
}

static void dilatation(const struct pd *pd, size_t row)
{
    const struct row_forces none = {NULL, NULL};
    if (pd->scratch.precise)
        sum_row(pd, row, true, DILATATION, none);
    else
        sum_row(pd, row, false, DILATATION, none);
}

static void forces(const struct pd *pd, size_t row, double *fx, double *fy)
{
    const struct row_forces out = {fx, fy};
    if (pd->scratch.dilatation && pd->scratch.precise)
        sum_row(pd, row, true, STATE_FORCE, out);
    else if (pd->scratch.dilatation)
        sum_row(pd, row, false, STATE_FORCE, out);
    else if (pd->scratch.precise)
        sum_row(pd, row, true, BOND_FORCE, out);
    else
        sum_row(pd, row, false, BOND_FORCE, out);
}

/* What rounding to one float has left of the scaled displacements. */
static void find_remainders(const double *restrict u, double gauge, size_t count,
                            const float *restrict leading, float *restrict rest)
{
    for (size_t i = 0; i < count; i++)
        rest[i] = (float)(gauge * u[i] - (double)leading[i]);
}

static void move(const struct pd *pd, size_t row, const struct step *step, const double *fx,
                 const double *fy)
{
    const size_t first = row * pd->body.stride, count = pd->body.stride;
    const double keep = step->keep,
                 kick = step->kick * pd->body.law.force_unit / pd->body.law.density,
                 drift = step->drift, gauge = pd->body.law.gauge;
    doubles sums[4] = {{0}, {0}, {0}};
    for (size_t axis = 0; axis < 2; axis++) {
        double *u = pd->state.u[axis] + first, *v = pd->state.v[axis] + first;
        const double *f = axis ? fy : fx;
        const float *shares = pd->body.share + first;
        float *scaled = pd->scratch.plain ? NULL : pd->scratch.scaled[1][axis] + first;
        for (size_t i = 0; i < count; i += DOUBLE_LANES) {
            const doubles share = load_widened(shares + i), force = load_doubles(f + i),
                          was = load_doubles(v + i);
            const doubles now = keep * was + kick * force,
                          moved = load_doubles(u + i) + drift * now;
            memcpy(v + i, &now, sizeof now);
            memcpy(u + i, &moved, sizeof moved);
            if (scaled)
                store_narrowed(scaled + i, gauge * moved);
            sums[0] += share * force * was;
            sums[1] += share * force * now;
            sums[2] += share * now * now;
            sums[3] += share * force * force;
        }
        if (scaled && pd->scratch.precise)
            find_remainders(u, gauge, count, scaled, pd->scratch.scaled[1][axis + 2] + first);
    }
    struct row_sums total = {0};
    for (size_t lane = 0; lane < DOUBLE_LANES; lane++) {
        total.power_before += sums[0][lane];
        total.power_after += sums[1][lane];
        total.speed2 += sums[2][lane];
        total.force2 += sums[3][lane];
    }
    pd->scratch.sums[row] = total;
}

const struct kernel ISA_VARIANT(lattice_kernel) = {dilatation, forces, move};
