/* The list of lost bonds. */
#include "lib/pd/solve/solve.h"

#include <string.h>

static double capacity_of(const struct pd *pd, size_t slot, size_t k)
{
    if (!pd->body.law.cohesive)
        return law_capacity(&pd->body.law, pd_kind(&pd->body, slot, k));

    const struct bond_memory memory = pd_recall(&pd->state, slot, k);
    return cohesion_capacity(memory.yield, memory.decay);
}

static bool note_loss(struct pd *pd, size_t slot, size_t k, double time)
{
    const struct law *law = &pd->body.law;
    const size_t other = pd_neighbour(&pd->body, slot, k);
    if (slot > other || (pd->body.collar[slot] && pd->body.collar[other]))
        return false;
    APPEND(pd->state.lost, pd->state.lost_count,
           (struct lost_bond){{slot, other},
                              pd_energy_scale(&pd->body) * pd_bond_weight(&pd->body, slot, k) *
                                  capacity_of(pd, slot, k),
                              time});
    /* Where an old crack passes through the collar, its faces fray a little; that is no growth. */
    return (pd->body.collar[slot] || pd->body.collar[other]) &&
           segments_nearest(pd->body.grown,
                            blend(pd_point(&pd->body, slot), pd_point(&pd->body, other), 0.5))
                   .distance > law->horizon;
}

static void warn_of_dry_faces(struct pd *pd)
{
    const struct scene *scene = pd->body.scene;
    bool pressed = false;
    for (size_t c = 0; c < scene->domain.cracks.count; c++)
        for (size_t g = 0; g < GROUP_COUNT; g++)
            pressed |= scene->loads.crack_pressures[c][g] != 0;
    if (!pressed || pd->state.warned_of_pressure || pd->body.in_loop ||
        (pd_has_collar(&pd->body) && scene->problem->schedule.mode != MODE_DYNAMIC))
        return;
    report_warning(
        "bonds are lost, but the pressure acts only on the faces that this PD run began with, "
        "so the crack may run further than it shows; the static modes of pumpd-grow follow it");
    pd->state.warned_of_pressure = true;
}

bool pd_note_losses(struct pd *pd, double time)
{
    bool reached = false;
    for (size_t block = pd->body.own[0] * pd->body.stride / BLOCK;
         block < pd->body.own[1] * pd->body.stride / BLOCK; block++)
        for (size_t k = 0; pd->body.block_kinds[block] == BLOCK_MIXED && k < pd->body.bond_count;
             k++) {
            const size_t word = block * pd->body.bond_count + k;
            for (unsigned fresh = pd->state.noted[word] ^ pd->body.intact[word], lane = 0; fresh;
                 fresh >>= 1, lane++)
                if (fresh & 1)
                    reached |= note_loss(pd, block * BLOCK + lane, k, time);
            pd->state.noted[word] = pd->body.intact[word];
        }
    if (pd->state.lost_count)
        warn_of_dry_faces(pd);
    pd_gather_facets(pd->contact);
    return reached;
}

void pd_commit(struct pd *pd)
{
    const bool was_reversible = pd->scratch.reversible;

    pd->scratch.reversible = false;
    pd_visit_bonds(pd);
    pd->scratch.reversible = was_reversible;
    pd_note_losses(pd, 0);
}

size_t pd_resume(struct pd *pd, struct weakened_bonds bonds)
{
    struct pd_body *body = &pd->body;
    size_t found = 0;

    for (const struct weakened_bond *bond = bonds.items; bond != bonds.items + bonds.count;
         bond++) {
        const struct bond_memory *memory = &bond->memory;
        size_t slot, k;
        if (!same_horizon(bond->horizon, body->law.horizon) ||
            (memory->yield > 0) != body->law.cohesive || !pd_find_bond(body, bond->ends, &slot, &k))
            continue;

        found++;
        if (!pd_is_intact(body, slot, k))
            continue;
        if (body->law.cohesive)
            pd_memorize(body, &pd->state, slot, k, *memory);
        if (!body->law.cohesive ||
            (cohesion_state(memory, 0, 0).lost && cohesion_state(memory, 1, 0).lost)) {
            pd_sever(body, slot, k);
            pd_sever(body, pd_neighbour(body, slot, k), pd_opposite(body, slot, k));
        }
    }

    pd_note_losses(pd, 0);
    return found;
}

void pd_restore(struct pd *pd, const struct segment *bonds, size_t count)
{
    struct pd_body *body = &pd->body;

    for (size_t b = 0; b < count; b++) {
        const struct segment from_ghost = {bonds[b].b, bonds[b].a};
        size_t slot, k;
        if (!pd_find_bond(body, bonds[b], &slot, &k) && !pd_find_bond(body, from_ghost, &slot, &k))
            continue;
        pd_sever(body, slot, k);
        pd_sever(body, pd_neighbour(body, slot, k), pd_opposite(body, slot, k));
    }

    memcpy(pd->state.noted, body->intact, pd_word_count(body) * sizeof *body->intact);
    pd_gather_facets(pd->contact);
}

void pd_rewind(struct pd *pd, struct pd_state *earlier)
{
    pd_state_free(&pd->state);
    pd->state = *earlier;
    *earlier = (struct pd_state){0};

    memcpy(pd->body.intact, pd->state.noted, pd_word_count(&pd->body) * sizeof *pd->body.intact);
    pd_regather_facets(pd->contact);
    pd_prepare(pd, pd->scratch.precise);
    pd_find_dilatation(pd);
}
