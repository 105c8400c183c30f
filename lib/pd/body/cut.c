/* Cutting bonds at edges and cracks, and correcting the surfaces that this leaves.
 *
 * A node near an edge lacks bonds, so it is too soft. Its gain is the root of the stiffness that
 * it should have over the one it has. Crack faces get none: the gain would reach round the tip and
 * toughen it, and a face that PD opens later could not have it either. */
#include "lib/pd/body/ghosts.h"
#include "lib/pd/contact/contact.h"

#include <string.h>

/* Cracks are cut this share of a spacing past their tips, more than an anchor's hair, so that all
 * bonds through a tip fare alike. */
static const double PAST_TIP = 1e-4;

static const double MAX_GAIN = 2;

/* Points this share of a spacing apart name the same node. */
static const double SAME_NODE = 0.02;

struct cutter {
    struct pd *pd;
    struct segments edges; /* of the body and its images */
    struct vec *anchors;
    struct hits hits;
    struct facet_ruler notches, grown;
};

struct segments pd_crack_cuts(const struct pd *pd, const struct polylines *cracks)
{
    struct polylines longer = polylines_copy(cracks);
    struct tip *tips;
    for (size_t t = 0, count = cracks_tips(cracks, &pd->scene->domain.body, &tips); t < count;
         t++) {
        struct polyline *line = &longer.items[tips[t].crack];
        line->points[tips[t].end ? line->count - 1 : 0] =
            along(tips[t].point, tips[t].ahead, PAST_TIP * pd->law.spacing);
    }
    struct segments own = polylines_segments(&longer);
    const struct segments cuts = pd_unfolded(pd, &own, false);
    segments_free(&own);
    polylines_free(&longer);
    free(tips);
    return cuts;
}

/* Gathers the segments that a node's bonds could cross; false if there are none. */
static bool gather(struct cutter *cutter, const struct segments *set, size_t slot)
{
    const double reach = cutter->pd->law.horizon * 1.01;
    struct hits *hits = &cutter->hits;
    size_t kept = 0;
    segments_near(set, box_around(cutter->anchors[slot], reach), hits);
    for (size_t h = 0; h < hits->count; h++)
        if (segment_distance(set->items[hits->items[h]], cutter->anchors[slot]) <= reach)
            hits->items[kept++] = hits->items[h];
    hits->count = kept;
    return kept > 0;
}

/* The first of the gathered segments that a bond crosses, or NULL. */
static const struct segment *crossed(const struct cutter *cutter, const struct segments *set,
                                     struct segment bond)
{
    double t;
    for (size_t h = 0; h < cutter->hits.count; h++)
        if (segments_cross(bond, set->items[cutter->hits.items[h]], &t))
            return &set->items[cutter->hits.items[h]];
    return NULL;
}

static void add_seam(struct pd *pd, size_t slot, size_t other, struct segment bond,
                     struct segment crack)
{
    const struct vec normal = left_of(segment_direction(crack));
    APPEND(
        pd->seams, pd->seam_count,
        (struct seam){{slot, other}, scale(normal, copysign(1, dot(normal, sub(bond.b, bond.a))))});
}

enum cut { CUT_EDGES, CUT_CRACKS, CUT_COLLAR };

static void cut_node(struct cutter *cutter, const struct segments *set, size_t slot, enum cut what)
{
    struct pd *pd = cutter->pd;
    for (size_t k = 0; k < pd->bond_count; k++) {
        const size_t other = pd_neighbour(pd, slot, k);
        /* Both ends must test the very same segment. */
        const struct segment bond = {cutter->anchors[least(slot, other)],
                                     cutter->anchors[most(slot, other)]};
        if (!pd_is_intact(pd, slot, k) ||
            (what == CUT_COLLAR && !pd->collar[slot] && !pd->collar[other]) ||
            !crossed(cutter, set, bond))
            continue;
        pd_sever(pd, slot, k);
        if (pd->contact && what != CUT_EDGES && pd_lists_bond(pd, slot, k))
            facets_add_cut(&pd->contact->facets,
                           what == CUT_CRACKS ? &cutter->notches : &cutter->grown, &cutter->hits,
                           (struct parted_bond){.slot = slot, .k = k}, bond);
        if (what == CUT_CRACKS && slot < other && segment_length(bond) < 1.2 * pd->law.spacing)
            add_seam(pd, slot, other, bond, *crossed(cutter, set, bond));
    }
}

/* Lattice sites in the body count even if a window leaves them out. */
static double share_reached(const struct cutter *cutter, size_t slot, size_t k)
{
    const struct pd *pd = cutter->pd;
    const struct bond_kind *kind = pd_kind(pd, slot, k);
    const double share = pd->share[pd_twin(pd, pd_neighbour(pd, slot, k))];
    if (pd->points || share > 0)
        return pd_is_intact(pd, slot, k) ? share : 0;
    const struct vec site =
        along(cutter->anchors[slot], unit(kind->gauge), pd->law.horizon * kind_reach(kind));
    return !crossed(cutter, &cutter->edges, (struct segment){cutter->anchors[slot], site});
}

/* Beside an edge the stiffness that counts is that against a pull along it, the only stress that a
 * free surface has. Elsewhere, in a cloud, it is the mean over all directions. */
static double gain_of(const struct cutter *cutter, size_t slot, bool near_edge)
{
    const struct pd *pd = cutter->pd;
    const struct segments *edges = &cutter->edges;
    const struct vec tangent =
        near_edge
            ? segment_direction(edges->items[segments_nearest(edges, cutter->anchors[slot]).index])
            : vec(1, 0);
    double stiffness = 0;
    for (size_t k = 0; k < pd->bond_count; k++) {
        const struct bond_kind *kind = pd_kind(pd, slot, k);
        const double lengthwise = square(dot(unit(kind->gauge), tangent)),
                     strain = lengthwise - (1 - lengthwise) / 3;
        stiffness += share_reached(cutter, slot, k) * kind->weight * square(kind->lever) *
                     (near_edge ? 3 * square(strain) : 1);
    }
    return stiffness > 0 ? lower(sqrt(pd->law.moment / stiffness), MAX_GAIN) : 1;
}

/* Per node, the sum of its bonds' stiffness, and twice its largest in any one direction. */
void pd_bound_stiffness(struct pd *pd, size_t slot, struct tensor ties)
{
    struct tensor sum = {0};
    size_t bonds = 0;
    for (size_t k = 0; k < pd->bond_count; k++) {
        if (!pd_is_intact(pd, slot, k))
            continue;
        const struct bond_kind *kind = pd_kind(pd, slot, k);
        sum = tensor_with(sum, kind->gauge,
                          kind->weight *
                              (double)(pd->gain[slot] * pd->weight[pd_neighbour(pd, slot, k)]));
        bonds++;
    }
    pd->bonds_at_start[slot] = (uint16_t)bonds;
    pd->stiffness_sum = higher(pd->stiffness_sum, sum.xx + sum.yy);

    const struct tensor all = {sum.xx + ties.xx / 2, sum.yy + ties.yy / 2, sum.xy + ties.xy / 2};
    pd->stiffness_bound =
        higher(pd->stiffness_bound, all.xx + all.yy + norm(vec(all.xx - all.yy, 2 * all.xy)));
}

static enum block_kind classify(const struct pd *pd, size_t first)
{
    unsigned all = UINT16_MAX, any = 0;
    bool unit_weights = true;
    for (size_t k = 0; k < pd->bond_count; k++) {
        all &= *pd_word(pd, first, k);
        any |= *pd_word(pd, first, k);
    }
    for (size_t k = 0; !pd->points && all == UINT16_MAX && k < pd->bond_count; k++)
        for (size_t lane = 0; lane < BLOCK; lane++)
            unit_weights &= pd->weight[(ptrdiff_t)(first + lane) + pd->offsets[k]] == 1 &&
                            pd->gain[first + lane] == 1;
    return !any                                               ? BLOCK_EMPTY
           : all == UINT16_MAX && unit_weights && !pd->points ? BLOCK_WHOLE
                                                              : BLOCK_MIXED;
}

static void take_stock(struct pd *pd)
{
    bool whole_seen = false;
    pd->bonds_at_start = allocate(pd->slots, sizeof *pd->bonds_at_start);
    pd->block_kinds = allocate(pd->slots / BLOCK, 1);
    pd->noted = duplicate(pd->intact, pd->slots / BLOCK * pd->bond_count, sizeof *pd->intact);
    for (size_t first = pd->pad * pd->stride; first < (pd->pad + pd->rows) * pd->stride;
         first += BLOCK) {
        const enum block_kind kind = classify(pd, first);
        pd->block_kinds[first / BLOCK] = (unsigned char)kind;
        for (size_t slot = first; kind != BLOCK_EMPTY && slot < first + BLOCK; slot++)
            if (kind == BLOCK_WHOLE && whole_seen) /* all such nodes are alike */
                pd->bonds_at_start[slot] = (uint16_t)pd->bond_count;
            else
                pd_bound_stiffness(pd, slot, (struct tensor){0});
        whole_seen |= kind == BLOCK_WHOLE;
    }
}

/* A ghost's gain is its twin's, so it is set later. */
static void cut_at_edges(struct cutter *cutter, size_t slot)
{
    struct pd *pd = cutter->pd;
    const bool near_edge = gather(cutter, &cutter->edges, slot);
    if (near_edge)
        cut_node(cutter, &cutter->edges, slot, CUT_EDGES);
    const bool corrected =
        pd->scene->problem->pd.correction && (pd->points ? !pd->collar[slot] : near_edge);
    pd->gain[slot] = corrected ? (float)gain_of(cutter, slot, near_edge) : 1;
    pd->weight[slot] = pd->share[slot] * pd->gain[slot];
}

void pd_cut(struct pd *pd)
{
    const struct domain *domain = &pd->scene->domain;
    struct segments cracks = pd_crack_cuts(pd, pd->notches ? pd->notches : &domain->cracks);
    struct segments grown = pd_unfolded(pd, pd->grown, false);
    const struct segments edges = pd_unfolded(pd, &domain->body.edges, true);
    struct cutter cutter = {.pd = pd,
                            .edges = edges,
                            .anchors = allocate(pd->slots, sizeof(struct vec)),
                            .notches = facet_ruler_of(pd, &cracks, &edges, FACET_NOTCH),
                            .grown = facet_ruler_of(pd, &grown, &edges, FACET_COLLAR)};
    pd->gain = allocate_aligned(pd->slots, sizeof(float));
    pd->weight = allocate_aligned(pd->slots, sizeof(float));
    for (size_t slot = 0; slot < pd->slots; slot++)
        if (pd_exists(pd, slot))
            cutter.anchors[slot] = pd_anchor(pd, slot);

    for (size_t slot = 0; slot < pd->slots; slot++) {
        if (!pd_exists(pd, slot))
            continue;
        cut_at_edges(&cutter, slot);
        if (gather(&cutter, &cracks, slot))
            cut_node(&cutter, &cracks, slot, CUT_CRACKS);
        if (pd->hold_count && gather(&cutter, &grown, slot))
            cut_node(&cutter, &grown, slot, CUT_COLLAR);
    }
    for (size_t g = 0; g < pd->ghost_count; g++) {
        pd->gain[pd->ghosts[g].slot] = pd->gain[pd->ghosts[g].twin];
        pd->weight[pd->ghosts[g].slot] = pd->weight[pd->ghosts[g].twin];
    }

    free(cutter.anchors);
    free(cutter.hits.items);
    free(cutter.notches.spans);
    free(cutter.grown.spans);
    segments_free(&cutter.edges);
    segments_free(&cracks);
    segments_free(&grown);
    take_stock(pd);
}

/* Severs a node's bond to the node or ghost at a point; returns that one, or NONE. */
static size_t sever_towards(struct pd *pd, size_t slot, struct vec p)
{
    for (size_t k = 0; k < pd->bond_count; k++) {
        const size_t other = pd_neighbour(pd, slot, k);
        if (pd_is_intact(pd, slot, k) &&
            distance(pd_point(pd, other), p) <= SAME_NODE * pd->law.spacing) {
            pd_sever(pd, slot, k);
            pd->block_kinds[slot / BLOCK] = BLOCK_MIXED;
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
        pd_near(pd, bond.a, SAME_NODE * pd->law.spacing, &hits);
        if (!hits.count) { /* it may start at a ghost */
            bond = (struct segment){bond.b, bond.a};
            pd_near(pd, bond.a, SAME_NODE * pd->law.spacing, &hits);
        }
        const size_t other = hits.count ? sever_towards(pd, hits.items[0], bond.b) : NONE;
        if (other != NONE)
            sever_towards(pd, other, bond.a);
    }
    memcpy(pd->noted, pd->intact, pd->slots / BLOCK * pd->bond_count * sizeof *pd->intact);
    pd_gather_facets(pd);
    free(hits.items);
}
