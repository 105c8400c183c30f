/* The lattice kernel on the blocks that have memory. */
#include "lib/pd/kernel/lane_memory.h"

/* Newton's method for the dilatation ends on a step below this share of a bond's yield force. */
static const float DILATATION_FOUND = 3e-3F;

/* The scratch holds half the dilatation, scaled as the stretch is. */
#define STORED_DILATATION (S_SCALE / 2)

/* It starts from the last step's. */
ALWAYS_INLINE floats find_dilatation(const struct pd *pd, const struct lane_place *at, size_t slot,
                                     bool precise)
{
    const struct block_memory *memory = pd_block_memory(&pd->state, slot);
    floats q = at->own_theta / STORED_DILATATION;

    for (size_t round = 0; round < MAX_DILATATION_ROUNDS; round++) {
        const floats step =
            dilatation_steps(pd, slot, q, sum_halves(pd, at, memory, precise, 1, q));
        q += step;
        if (!lanes_negative(step * step > DILATATION_FOUND * DILATATION_FOUND))
            break;
    }
    return q * STORED_DILATATION;
}

ALWAYS_INLINE void remember(const struct lane_place *at, struct bond_lanes *lanes, size_t k,
                            struct half_bonds own, struct half_bonds other)
{
    memcpy(lanes->reached[0] + at->shift, &own.reached, sizeof own.reached);
    memcpy(lanes->reached[1] + at->shift, &other.reached, sizeof other.reached);

    const unsigned lost = own.lost & other.lost & intact_lanes(at, k);
    if (lost) {
        at->words[k] &= (uint16_t) ~(lost << at->shift);
        *at->block_kind = BLOCK_MIXED;
    }
}

/* `strains` gets the largest force of a bond that has not yielded. */
ALWAYS_INLINE struct total sum_forces(const struct pd *pd, const struct lane_place *at, size_t slot,
                                      bool precise, bool dilates)
{
    const struct block_memory *memory = pd_block_memory(&pd->state, slot);
    const floats own_q = at->own_theta / STORED_DILATATION;
    struct total total = {{0}, {0}, {0}};

    for (size_t k = 0, count = pd->body.bond_count; k < count; k += 2) {
        const struct pair *pair = &pd->scratch.pairs[k / 2];
        floats pull = {0};
#pragma GCC unroll 2
        for (size_t back = 0; back < 2; back++) {
            struct bond_lanes *lanes = &memory->bonds[k + back];
            const unsigned armed = armed_lanes(at, memory, k + back);
            const floats s = stretch_of(at, precise, pair, back) / S_SCALE;
            const floats far_q =
                dilates ? load(at->theta + pd->body.offsets[k + back]) / STORED_DILATATION
                        : splat(0);

            const struct half_bonds own =
                half_bonds_at(lanes, at->shift, armed, 0, dilates ? s + own_q : s);
            const struct half_bonds other =
                dilates ? half_bonds_at(lanes, at->shift, armed, 1, s + far_q) : own;
            const floats force = dilates ? (own.force + other.force) / 2 : own.force;
            const floats weighted = force * bonded_weights(pd, at, k + back, armed);
            pull = back ? pull - weighted : weighted;

            const unsigned yielded = own.yielded | other.yielded;
            total.strains = larger(total.strains,
                                   (ints)keep_lanes(force, intact_lanes(at, k + back) & ~yielded));
            if (yielded && !at->reversible)
                remember(at, lanes, k + back, own, other);
        }
        total.x += pull * pair->force[0];
        total.y += pull * pair->force[1];
    }

    const floats gain = S_SCALE * load(pd->body.gain + slot);
    total.x *= gain;
    total.y *= gain;
    return total;
}

ALWAYS_INLINE void sum_vector(const struct pd *pd, size_t slot, size_t column, bool precise,
                              enum quantity sum, struct row_forces forces)
{
    const struct lane_place at = place_at(pd, slot, precise);
    if (sum == DILATATION) {
        /* In a search for equilibrium, lattice_dissipation has found it. */
        if (!at.reversible)
            store_total(pd, slot, column, sum,
                        (struct total){.x = find_dilatation(pd, &at, slot, precise)}, forces);
        return;
    }

    const struct total total = sum == STATE_FORCE ? sum_forces(pd, &at, slot, precise, true)
                                                  : sum_forces(pd, &at, slot, precise, false);
    pd->scratch.hot[slot / LANES] =
        lanes_negative((ints)(WATCHED_NEAR_CRACK - (floats)total.strains)) != 0;
    store_total(pd, slot, column, sum, total, forces);
}

void ISA_VARIANT(memory_sum_vector)(const struct pd *pd, size_t slot, size_t column,
                                    enum quantity sum, struct row_forces forces)
{
    if (pd->scratch.precise)
        sum_vector(pd, slot, column, true, sum, forces);
    else
        sum_vector(pd, slot, column, false, sum, forces);
}

struct dissipation ISA_VARIANT(memory_dissipation)(const struct pd *pd, size_t slot, float factor)
{
    const struct lane_place at = place_at(pd, slot, pd->scratch.precise);
    const struct block_memory *memory = pd_block_memory(&pd->state, slot);
    floats q = at.own_theta * (factor / STORED_DILATATION);
    struct half_sums sums;

    for (size_t round = 0; round < MAX_DILATATION_ROUNDS; round++) {
        sums = pd->scratch.precise ? sum_halves(pd, &at, memory, true, factor, q)
                                   : sum_halves(pd, &at, memory, false, factor, q);
        if (!at.theta)
            break;

        const floats step = dilatation_steps(pd, slot, q, sums);
        q += step;
        sums.dissipated += sums.per_dilatation * step;
        const floats stored = q * (STORED_DILATATION / factor);
        memcpy(pd->scratch.dilatation + slot, &stored, sizeof stored);
        if (!lanes_negative(step * step > DILATATION_FOUND * DILATATION_FOUND))
            break;
    }

    struct dissipation total = {0, 0};
    for (size_t lane = 0; lane < LANES; lane++) {
        const double half_weight =
            (double)(pd->body.share[slot + lane] * pd->body.gain[slot + lane]) / 2;
        total.dissipated += half_weight * (double)sums.dissipated[lane];
        total.rate += half_weight * (double)sums.rate[lane];
    }
    return total;
}
