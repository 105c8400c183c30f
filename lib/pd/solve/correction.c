#include "lib/pd/solve/correction.h"

#include "lib/pd/body/cut.h"
#include "lib/pd/body/ghosts.h"
#include "lib/pd/contact/contact.h"

/* A difference in a bond's force below this, in the law's units, is round-off. */
static const double ROUND_OFF = 1e-6;

/* Per slot. Only an involved node's dilatation can differ from the PUM's, so the others' stay 0.
 */
struct node_correction {
    struct vec anchor, force;
    double dilatation, assumed_dilatation;
};

struct corrector {
    const struct pd *pd;
    struct segments cuts;
    bool *involved;   /* of each slot: whether it is near a bond that is not linear */
    struct hits near; /* the cuts within reach of the node in hand */
    struct node_correction *sums;
    struct facet_ruler ruler;
    struct facets *assumed; /* the PUM's contact beyond the notches */
};

typedef void visitor(const struct corrector *corrector, size_t slot, size_t k);

static void involve_round(const struct pd_body *body, size_t slot, bool *involved)
{
    involved[slot] = true;
    for (size_t k = 0; k < body->bond_count; k++)
        involved[pd_neighbour(body, slot, k)] |= pd_exists(body, pd_neighbour(body, slot, k));
}

/* The caller frees the array. */
static bool *find_involved(const struct pd *pd)
{
    const struct pd_body *body = &pd->body;
    bool *involved = allocate(body->slots, sizeof *involved);

    for (size_t slot = 0; slot < body->slots; slot++) {
        bool softens = !body->law.cohesive && pd_exists(body, slot) &&
                       (!body->damageable || body->damageable[slot] > 0);
        for (size_t k = 0; !softens && pd_block_memory(&pd->state, slot) && k < body->bond_count;
             k++)
            if (pd_is_armed(&pd->state, slot, k)) {
                const struct bond_memory memory = pd_recall(&pd->state, slot, k);
                softens = bond_has_yielded(&memory);
            }
        if (softens)
            involve_round(body, slot, involved);
    }
    return involved;
}

static bool is_cut(const struct corrector *corrector, size_t slot, size_t other)
{
    const struct segment bond = {corrector->sums[slot].anchor, corrector->sums[other].anchor};
    double t;
    for (size_t h = 0; corrector->involved[other] && h < corrector->near.count; h++)
        if (segments_cross(bond, corrector->cuts.items[corrector->near.items[h]], &t))
            return true;
    return false;
}

static void look_round(struct corrector *corrector, size_t slot)
{
    segments_near(&corrector->cuts,
                  box_around(corrector->sums[slot].anchor, 1.01 * corrector->pd->body.law.horizon),
                  &corrector->near);
}

/* Visits each bond of an involved node once. */
static void visit_bonds(struct corrector *corrector, visitor *visit)
{
    const struct pd *pd = corrector->pd;
    for (size_t slot = 0; slot < pd->body.slots; slot++) {
        if (!corrector->involved[slot])
            continue;
        look_round(corrector, slot);
        for (size_t k = 0; k < pd->body.bond_count; k++) {
            const size_t other = pd_neighbour(&pd->body, slot, k);
            if (pd_is_intact(&pd->body, slot, k) && (slot < other || !corrector->involved[other]))
                visit(corrector, slot, k);
        }
    }

    for (size_t b = 0; b < pd->state.lost_count; b++) {
        const size_t *ends = pd->state.lost[b].slots;
        size_t k = 0;
        while (pd_neighbour(&pd->body, ends[0], k) != ends[1])
            k++;
        look_round(corrector, ends[0]);
        visit(corrector, ends[0], k);
    }
}

static void add_assumed_dilatation(const struct corrector *corrector, size_t slot, size_t k)
{
    const struct pd *pd = corrector->pd;
    const size_t ends[2] = {slot, pd_neighbour(&pd->body, slot, k)};
    if (is_cut(corrector, ends[0], ends[1]))
        return;
    const double dilatation = 2 * pd->body.law.chi * pd_bond_weight(&pd->body, slot, k) *
                              pd_kind(&pd->body, slot, k)->lever * pd_stretch(pd, slot, k);
    for (size_t e = 0; e < 2; e++)
        if (corrector->involved[ends[e]] && !pd_is_ghost(&pd->body, ends[e]))
            corrector->sums[ends[e]].assumed_dilatation +=
                dilatation / (double)pd->body.share[ends[e]];
}

static void add_force(const struct corrector *corrector, size_t slot, size_t k)
{
    const struct pd *pd = corrector->pd;
    const struct bond_kind *kind = pd_kind(&pd->body, slot, k);
    const size_t other = pd_neighbour(&pd->body, slot, k);
    struct node_correction *ends[2] = {&corrector->sums[slot], &corrector->sums[other]};
    const bool intact = pd_is_bonded(&pd->body, &pd->state, slot, k),
               cut = is_cut(corrector, slot, other);
    double difference = 0;
    for (size_t e = 0; e < 2; e++) {
        const struct bond_state actual =
            pd_half_state(pd, slot, k, e, pd_stretch(pd, slot, k), ends[e]->dilatation);
        const struct bond_state assumed =
            law_linear(&pd->body.law, kind, pd_stretch(pd, slot, k), ends[e]->assumed_dilatation);
        difference += ((intact ? actual.force : 0) - (cut ? 0 : assumed.force)) / 2;
    }
    if (fabs(difference) < ROUND_OFF)
        return;

    const double pull = pd->body.law.force_unit * square(pd->body.law.spacing) *
                        pd_bond_weight(&pd->body, slot, k) * difference;
    ends[0]->force = along(ends[0]->force, kind->gauge, pull);
    ends[1]->force = along(ends[1]->force, kind->gauge, -pull);
}

static void add_assumed_contact(const struct corrector *corrector, size_t slot, size_t k)
{
    const size_t other = pd_neighbour(&corrector->pd->body, slot, k);
    const bool from_ghost = pd_is_ghost(&corrector->pd->body, slot);
    const struct parted_bond bond = {.slot = from_ghost ? other : slot,
                                     .k = from_ghost ? k ^ 1 : k}; /* k ^ 1 is its opposite */
    if (is_cut(corrector, slot, other))
        facets_add_cut(
            corrector->assumed, &corrector->ruler, &corrector->near, bond,
            (struct segment){corrector->sums[slot].anchor, corrector->sums[other].anchor});
}

static void correct_contact(struct corrector *corrector)
{
    const struct pd *pd = corrector->pd;
    const struct facets *actual = &pd->contact->facets;
    struct facets assumed = {0};
    corrector->assumed = &assumed;
    struct segments edges = pd_unfolded(&pd->body, &pd->body.scene->domain.body.edges, true);
    corrector->ruler = facet_ruler_of(&pd->body, &corrector->cuts, &edges, FACET_NOTCH);
    segments_free(&edges);
    visit_bonds(corrector, add_assumed_contact);

    struct vec *forces = allocate(pd->body.slots, sizeof *forces);
    for (size_t f = 0; f < actual->count; f++)
        if (actual->items[f].key.origin == FACET_LOST)
            pd_add_facet_forces(pd->contact, actual->items[f], 1, forces);
    for (size_t f = 0; f < assumed.count; f++) {
        facets_fit(&assumed, &pd->body, &assumed.items[f]);
        pd_add_facet_forces(pd->contact, assumed.items[f], -1, forces);
    }
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        corrector->sums[slot].force = add(corrector->sums[slot].force, forces[slot]);

    free(forces);
    free(corrector->ruler.spans);
    facets_free(&assumed);
    corrector->assumed = NULL;
}

double pd_add_corrections(const struct pd *pd, const struct polylines *cracks,
                          struct point_forces *forces)
{
    struct corrector corrector = {.pd = pd,
                                  .involved = find_involved(pd),
                                  .cuts = pd_crack_cuts(&pd->body, cracks),
                                  .sums = allocate(pd->body.slots, sizeof(struct node_correction))};
    for (size_t slot = 0; slot < pd->body.slots; slot++)
        if (corrector.involved[slot])
            corrector.sums[slot] =
                (struct node_correction){.anchor = pd_anchor(&pd->body, slot),
                                         .dilatation = pd_dilatation(pd, pd_twin(&pd->body, slot))};

    if (pd->body.law.chi != 0)
        visit_bonds(&corrector, add_assumed_dilatation);
    for (size_t g = 0; g < pd->body.ghost_count; g++)
        corrector.sums[pd->body.ghosts[g].slot].assumed_dilatation =
            corrector.sums[pd->body.ghosts[g].twin].assumed_dilatation;
    visit_bonds(&corrector, add_force);
    if (pd->contact)
        correct_contact(&corrector);

    double work = 0;
    for (size_t slot = 0; slot < pd->body.slots; slot++) {
        const struct vec force = corrector.sums[slot].force;
        if (pd_is_ghost(&pd->body, slot) || same_point(force, vec(0, 0)))
            continue;
        APPEND(forces->items, forces->count,
               (struct point_force){pd_anchor(&pd->body, slot), force});
        work += dot(force, pd_displacement(&pd->state, slot));
    }

    free(corrector.involved);
    free(corrector.sums);
    free(corrector.near.items);
    segments_free(&corrector.cuts);
    return work;
}
