/* Loops over the slots of a block, which the compiler turns into vectors. They serve lattices and
 * clouds alike. */
#include "lib/pd/kernel/yield.h"

#include "lib/pd/kernel/lanes.h"

#include <string.h>

/* Bond k of each slot of a block. */
struct bond_row {
    float stretch[BLOCK], weight[BLOCK]; /* the weight is 0 where there is no bond */
    float cosine[BLOCK], sine[BLOCK];    /* of twice its angle */
};

ALWAYS_INLINE void read_in_cloud(const struct pd *pd, size_t first, size_t k, struct bond_row *row)
{
    for (size_t lane = 0, slot = first; lane < BLOCK; lane++, slot++) {
        const bool bonded = pd_is_intact(&pd->body, slot, k) || pd_is_armed(&pd->state, slot, k);
        const struct vec way = bonded ? unit(pd_kind(&pd->body, slot, k)->gauge) : vec(1, 0);
        row->stretch[lane] = bonded ? (float)pd_stretch(pd, slot, k) : 0;
        row->weight[lane] = bonded ? (float)pd_weight_from(&pd->body, slot, k) : 0;
        row->cosine[lane] = (float)(way.x * way.x - way.y * way.y);
        row->sine[lane] = (float)(2 * way.x * way.y);
    }
}

ALWAYS_INLINE void read_bonds(const struct pd *pd, size_t first, size_t k, struct bond_row *row)
{
    const struct pd_body *body = &pd->body;
    if (body->points) {
        read_in_cloud(pd, first, k, row);
        return;
    }

    const struct block_memory *memory = pd_block_memory(&pd->state, first);
    const unsigned bonded = *pd_word(body, first, k) | (memory ? memory->armed[k] : 0U);
    const struct pair *pair = &pd->scratch.pairs[k / 2];
    const struct vec gauge = scale(body->kinds[k].gauge, body->law.gauge);
    const ptrdiff_t offset = body->offsets[k];
    const double *ux = pd->state.u[0] + first, *uy = pd->state.u[1] + first;
    const float *weights = body->weight + first + offset;

    for (int lane = 0; lane < BLOCK; lane++) {
        row->stretch[lane] = (float)((ux[lane + offset] - ux[lane]) * gauge.x +
                                     (uy[lane + offset] - uy[lane]) * gauge.y);
        row->weight[lane] = (float)(bonded >> lane & 1) * weights[lane] * pair->weight;
        row->cosine[lane] = pair->twice[0];
        row->sine[lane] = pair->twice[1];
    }
}

/* The sums of w times these, over a node's bonds: for the fit of s = a + b cos + c sin. */
enum { ONE, COS, SIN, COS_COS, COS_SIN, S, S_COS, S_SIN, FIT_SUM_COUNT };

ALWAYS_INLINE void sum_for_fit(const struct pd *pd, size_t first, float sums[FIT_SUM_COUNT][BLOCK])
{
    for (size_t k = 0; k < pd->body.bond_count; k++) {
        struct bond_row row;
        read_bonds(pd, first, k, &row);
        for (size_t lane = 0; lane < BLOCK; lane++) {
            const float w = row.weight[lane], c = row.cosine[lane], s = row.sine[lane];
            const float stretch = w * row.stretch[lane];
            sums[ONE][lane] += w;
            sums[COS][lane] += w * c;
            sums[SIN][lane] += w * s;
            sums[COS_COS][lane] += w * c * c;
            sums[COS_SIN][lane] += w * c * s;
            sums[S][lane] += stretch;
            sums[S_COS][lane] += stretch * c;
            sums[S_SIN][lane] += stretch * s;
        }
    }
}

static void fit_block(const struct pd *pd, size_t first)
{
    const float barely = 1e-4F;     /* keeps the fit regular where all bonds lie in one line */
    const float per_strain = 0.75F; /* stress over the strength, per deviatoric stretch */

    float sums[FIT_SUM_COUNT][BLOCK] = {{0}};
    float *const *stress = pd->scratch.stress;

    pd->scratch.fitted[first / BLOCK] = true;
    sum_for_fit(pd, first, sums);
    for (size_t lane = 0; lane < BLOCK; lane++) {
        const float per = 1 / (sums[ONE][lane] + 1e-30F);
        const float c = sums[COS][lane] * per, s = sums[SIN][lane] * per,
                    mean = sums[S][lane] * per;
        const float cc = sums[COS_COS][lane] * per - c * c + barely;
        const float ss = 1 - sums[COS_COS][lane] * per - s * s + barely;
        const float cs = sums[COS_SIN][lane] * per - c * s;
        const float by_cos = sums[S_COS][lane] * per - mean * c,
                    by_sin = sums[S_SIN][lane] * per - mean * s;

        const float determinant = cc * ss - cs * cs;
        const float b = (ss * by_cos - cs * by_sin) / determinant,
                    d = (cc * by_sin - cs * by_cos) / determinant;
        stress[0][first + lane] =
            2 * per_strain * (mean - b * c - d * s + (float)pd_last_dilatation(pd, first + lane));
        stress[1][first + lane] = per_strain * b;
        stress[2][first + lane] = per_strain * d;
    }
}

ALWAYS_INLINE void fit_once(const struct pd *pd, size_t slot)
{
    if (!pd->scratch.fitted[slot / BLOCK])
        fit_block(pd, slot / BLOCK * BLOCK);
}

ALWAYS_INLINE struct plane_stress stress_of(const struct pd *pd, size_t slot)
{
    float *const *stress = pd->scratch.stress;
    return (struct plane_stress){stress[0][slot], stress[1][slot], stress[2][slot]};
}

/* A ghost has too few bonds for a fit of its own. */
static void reflect_stresses(const struct pd *pd)
{
    for (size_t g = 0; g < pd->body.ghost_count; g++) {
        const struct ghost *ghost = &pd->body.ghosts[g];
        fit_once(pd, ghost->slot);
        fit_once(pd, ghost->twin);

        const struct plane_stress own = stress_of(pd, ghost->twin);
        const struct vec x = ghost->axes[0], y = ghost->axes[1];
        const double turned = cross(x, y); /* -1 after one reflection, 1 after two */
        const struct vec image =
            from_frame(vec(own.cosine, turned * (double)own.sine), from_frame(x, x));
        pd->scratch.stress[0][ghost->slot] = own.mean;
        pd->scratch.stress[1][ghost->slot] = (float)image.x;
        pd->scratch.stress[2][ghost->slot] = (float)image.y;
    }
}

/* At the slots of a block, or at the far ends of one of their bonds. */
struct end_values {
    float stress[3][BLOCK], dilatation[BLOCK], damageable[BLOCK], side[BLOCK];
};

ALWAYS_INLINE void read_slots(const struct pd *pd, size_t slot, size_t count, size_t lane,
                              struct end_values *ends)
{
    const struct pd_scratch *scratch = &pd->scratch;
    fit_once(pd, slot);
    fit_once(pd, slot + count - 1);

    for (size_t c = 0; c < 3; c++)
        memcpy(ends->stress[c] + lane, scratch->stress[c] + slot, count * sizeof(float));
    for (size_t n = 0; n < count; n++)
        ends->dilatation[lane + n] = (float)pd_last_dilatation(pd, slot + n);
    for (size_t n = 0; n < count; n++)
        ends->damageable[lane + n] = pd->body.damageable ? pd->body.damageable[slot + n] : 1;
    for (size_t n = 0; n < count; n++)
        ends->side[lane + n] = pd->body.side ? pd->body.side[slot + n] : 0;
}

ALWAYS_INLINE void read_far_ends(const struct pd *pd, size_t first, size_t k,
                                 struct end_values *ends)
{
    if (!pd->body.points)
        read_slots(pd, pd_neighbour(&pd->body, first, k), BLOCK, 0, ends);
    for (size_t lane = 0; pd->body.points && lane < BLOCK; lane++)
        read_slots(pd, pd_neighbour(&pd->body, first + lane, k), 1, lane, ends);
}

/* `stressed` has a bit for each slot whose bonds are looked at. */
static size_t arm_block(struct pd *pd, size_t first, unsigned stressed, struct arming how)
{
    const float lasting = cohesion_lasting(&pd->body.law);
    struct end_values own, far;
    size_t beyond = 0;

    read_slots(pd, first, BLOCK, 0, &own);
    for (size_t k = 0; k < pd->body.bond_count; k++) {
        const struct block_memory *memory = pd_block_memory(&pd->state, first);
        const unsigned armed = memory ? memory->armed[k] : 0;
        unsigned chosen = *pd_word(&pd->body, first, k) & stressed, near = 0,
                 settled = how.renews ? 0 : armed;
        for (unsigned lane = 0; how.renews && armed && lane < BLOCK; lane++)
            settled |=
                (unsigned)(memory->bonds[k].reached[0][lane] + memory->bonds[k].reached[1][lane] >
                           0)
                << lane;
        if (!(chosen &= ~settled))
            continue;

        struct bond_row row;
        float force[BLOCK], yield[BLOCK], weak[BLOCK];
        read_bonds(pd, first, k, &row);
        read_far_ends(pd, first, k, &far);
        for (unsigned lane = 0; lane < BLOCK; lane++) {
            const struct plane_stress mean = {(own.stress[0][lane] + far.stress[0][lane]) / 2,
                                              (own.stress[1][lane] + far.stress[1][lane]) / 2,
                                              (own.stress[2][lane] + far.stress[2][lane]) / 2};
            const struct yield_point point =
                cohesion_yield(mean, row.cosine[lane], row.sine[lane], lasting);
            force[lane] = row.stretch[lane] + (own.dilatation[lane] + far.dilatation[lane]) / 2;
            yield[lane] = point.force;
            weak[lane] = point.weak;
            near |= (unsigned)((force[lane] > how.least_force * point.force) &
                               (own.damageable[lane] * far.damageable[lane] > 0) &
                               (own.side[lane] * far.side[lane] <= 0))
                    << lane;
        }

        for (chosen &= near | armed; chosen; chosen &= chosen - 1) {
            const size_t lane = (size_t)__builtin_ctz(chosen), slot = first + lane;
            const double decay =
                (double)weak[lane] *
                (pd->body.points ? cohesion_decay(&pd->body.law, pd_kind(&pd->body, slot, k))
                                 : (double)pd->scratch.pairs[k / 2].decay);
            beyond += !(armed >> lane & 1) && force[lane] > yield[lane];
            pd_memorize(&pd->body, &pd->state, slot, k,
                        (struct bond_memory){yield[lane], decay, {0, 0}});
        }
    }
    return beyond;
}

ALWAYS_INLINE bool is_hot(const struct pd *pd, size_t first)
{
    bool hot = pd->scratch.plain;
    for (size_t slot = first; !hot && slot < first + BLOCK; slot += LANES)
        hot = pd->scratch.hot[slot / LANES];
    return hot;
}

size_t ISA_VARIANT(arm_bonds)(struct pd *pd, struct arming how)
{
    const struct pd_body *body = &pd->body;
    const size_t start = body->pad * body->stride, end = start + body->rows * body->stride;
    const unsigned before = flush_denormals();
    const float lasting = cohesion_lasting(&body->law);
    size_t beyond = 0;

    /* The padding has no bonds, and nothing to read beyond it. */
    memset(pd->scratch.fitted, true, body->slots / BLOCK);
    memset(pd->scratch.fitted + start / BLOCK, false, (end - start) / BLOCK);
    reflect_stresses(pd);

    for (size_t first = start; first < end; first += BLOCK) {
        if ((how.hot_only && !is_hot(pd, first)) || body->block_kinds[first / BLOCK] == BLOCK_EMPTY)
            continue;

        unsigned stressed = 0;
        fit_once(pd, first);
        for (unsigned lane = 0; lane < BLOCK; lane++)
            stressed |=
                (unsigned)(cohesion_usage(stress_of(pd, first + lane), lasting) > how.least_stress)
                << lane;
        if (stressed)
            beyond += arm_block(pd, first, stressed, how);
    }

    restore_denormals(before);
    return beyond;
}
