/* The list of lost bonds. */
#include "lib/pd/solve/solve.h"

#include <string.h>

/* Points this share of a spacing apart name the same node. */
static const double SAME_NODE = 0.02;

static bool note_loss(struct pd *pd, size_t slot, size_t k, double time)
{
    const struct law *law = &pd->body.law;
    const size_t other = pd_neighbour(&pd->body, slot, k);
    if (slot > other || (pd->body.collar[slot] && pd->body.collar[other]))
        return false;
    APPEND(pd->state.lost, pd->state.lost_count,
           (struct lost_bond){{slot, other},
                              pd_energy_scale(&pd->body) * pd_bond_weight(&pd->body, slot, k) *
                                  law_capacity(law, pd_kind(&pd->body, slot, k)),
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
    if (!pressed || pd->state.warned_of_pressure ||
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

/* Severs a node's bond to the node or ghost at a point; returns that one, or NONE. */
static size_t sever_towards(struct pd *pd, size_t slot, struct vec p)
{
    for (size_t k = 0; k < pd->body.bond_count; k++) {
        const size_t other = pd_neighbour(&pd->body, slot, k);
        if (pd_is_intact(&pd->body, slot, k) &&
            distance(pd_point(&pd->body, other), p) <= SAME_NODE * pd->body.law.spacing) {
            pd_sever(&pd->body, slot, k);
            return other;
        }
    }
    return NONE;
}

void pd_restore(struct pd *pd, const struct segment *bonds, size_t count)
{
    struct hits hits = {0};
    for (size_t b = 0; b < count; b++) {
        struct segment bond = bonds[b];
        pd_near(&pd->body, bond.a, SAME_NODE * pd->body.law.spacing, &hits);
        if (!hits.count) { /* it may start at a ghost */
            bond = (struct segment){bond.b, bond.a};
            pd_near(&pd->body, bond.a, SAME_NODE * pd->body.law.spacing, &hits);
        }
        const size_t other = hits.count ? sever_towards(pd, hits.items[0], bond.b) : NONE;
        if (other != NONE)
            sever_towards(pd, other, bond.a);
    }
    memcpy(pd->state.noted, pd->body.intact,
           pd->body.slots / BLOCK * pd->body.bond_count * sizeof *pd->body.intact);
    pd_gather_facets(pd->contact);
    free(hits.items);
}
