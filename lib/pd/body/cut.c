#include "lib/pd/body/cut.h"

#include "lib/pd/body/ghosts.h"

/* Cracks are cut this share of a spacing past their tips, more than an anchor's hair, so that all
 * bonds through a tip fare alike. */
static const double PAST_TIP = 1e-4;

static const double MAX_GAIN = 2;

struct bond_cutter {
    struct pd_body *body;
    struct segments edges; /* of the body and its images */
    struct vec *anchors;
    struct hits hits;
    struct cut_listener listener;
};

struct segments pd_crack_cuts(const struct pd_body *body, const struct polylines *cracks)
{
    struct polylines longer = polylines_copy(cracks);
    struct tip *tips;
    for (size_t t = 0, count = cracks_tips(cracks, &body->scene->domain.body, &tips); t < count;
         t++) {
        struct polyline *line = &longer.items[tips[t].crack];
        line->points[tips[t].end ? line->count - 1 : 0] =
            along(tips[t].point, tips[t].ahead, PAST_TIP * body->law.spacing);
    }
    struct segments own = polylines_segments(&longer);
    const struct segments cuts = pd_unfolded(body, &own, false);
    segments_free(&own);
    polylines_free(&longer);
    free(tips);
    return cuts;
}

/* Gathers the segments that a node's bonds could cross; false if there are none. */
static bool gather(struct bond_cutter *cutter, const struct segments *set, size_t slot)
{
    const double reach = cutter->body->law.horizon * 1.01;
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
static const struct segment *crossed(const struct bond_cutter *cutter, const struct segments *set,
                                     struct segment bond)
{
    double t;
    for (size_t h = 0; h < cutter->hits.count; h++)
        if (segments_cross(bond, set->items[cutter->hits.items[h]], &t))
            return &set->items[cutter->hits.items[h]];
    return NULL;
}

static void add_seam(struct pd_body *body, size_t slot, size_t other, struct segment bond,
                     struct segment crack)
{
    const struct vec normal = left_of(segment_direction(crack));
    APPEND(
        body->seams, body->seam_count,
        (struct seam){{slot, other}, scale(normal, copysign(1, dot(normal, sub(bond.b, bond.a))))});
}

static void cut_node(struct bond_cutter *cutter, const struct segments *set, size_t slot,
                     enum cut_cause what)
{
    struct pd_body *body = cutter->body;
    for (size_t k = 0; k < body->bond_count; k++) {
        const size_t other = pd_neighbour(body, slot, k);
        /* Both ends must test the very same segment. */
        const struct segment bond = {cutter->anchors[least(slot, other)],
                                     cutter->anchors[most(slot, other)]};
        if (!pd_is_intact(body, slot, k) ||
            (what == CUT_COLLAR && !body->collar[slot] && !body->collar[other]) ||
            !crossed(cutter, set, bond))
            continue;
        pd_sever(body, slot, k);
        if (cutter->listener.hear && what != CUT_EDGES && pd_lists_bond(body, slot, k))
            cutter->listener.hear(cutter->listener.context,
                                  &(struct cut_bond){what, slot, k, bond, &cutter->hits});
        if (what == CUT_CRACKS && slot < other && segment_length(bond) < 1.2 * body->law.spacing)
            add_seam(body, slot, other, bond, *crossed(cutter, set, bond));
    }
}

/* Lattice sites in the body count even if a window leaves them out. */
static double share_reached(const struct bond_cutter *cutter, size_t slot, size_t k)
{
    const struct pd_body *body = cutter->body;
    const struct bond_kind *kind = pd_kind(body, slot, k);
    const double share = body->share[pd_twin(body, pd_neighbour(body, slot, k))];
    if (body->points || share > 0)
        return pd_is_intact(body, slot, k) ? share : 0;
    const struct vec site =
        along(cutter->anchors[slot], unit(kind->gauge), body->law.horizon * kind_reach(kind));
    return !crossed(cutter, &cutter->edges, (struct segment){cutter->anchors[slot], site});
}

/* Beside an edge the stiffness that counts is that against a pull along it, the only stress that a
 * free surface has. Elsewhere, in a cloud, it is the mean over all directions. */
static double gain_of(const struct bond_cutter *cutter, size_t slot, bool near_edge)
{
    const struct pd_body *body = cutter->body;
    const struct segments *edges = &cutter->edges;
    const struct vec tangent =
        near_edge
            ? segment_direction(edges->items[segments_nearest(edges, cutter->anchors[slot]).index])
            : vec(1, 0);
    double stiffness = 0;
    for (size_t k = 0; k < body->bond_count; k++) {
        const struct bond_kind *kind = pd_kind(body, slot, k);
        const double lengthwise = square(dot(unit(kind->gauge), tangent)),
                     strain = lengthwise - (1 - lengthwise) / 3;
        stiffness += share_reached(cutter, slot, k) * kind->weight * square(kind->lever) *
                     (near_edge ? 3 * square(strain) : 1);
    }
    return stiffness > 0 ? lower(sqrt(body->law.moment / stiffness), MAX_GAIN) : 1;
}

/* Per node, the sum of its bonds' stiffness, and twice its largest in any one direction. */
void pd_bound_stiffness(struct pd_body *body, size_t slot, struct tensor ties)
{
    struct tensor sum = {0};
    size_t bonds = 0;
    for (size_t k = 0; k < body->bond_count; k++) {
        if (!pd_is_intact(body, slot, k))
            continue;
        const struct bond_kind *kind = pd_kind(body, slot, k);
        sum = tensor_with(
            sum, kind->gauge,
            kind->weight * (double)(body->gain[slot] * body->weight[pd_neighbour(body, slot, k)]));
        bonds++;
    }
    body->bonds_at_start[slot] = (uint16_t)bonds;
    body->stiffness_sum = higher(body->stiffness_sum, sum.xx + sum.yy);

    const struct tensor all = {sum.xx + ties.xx / 2, sum.yy + ties.yy / 2, sum.xy + ties.xy / 2};
    body->stiffness_bound =
        higher(body->stiffness_bound, all.xx + all.yy + norm(vec(all.xx - all.yy, 2 * all.xy)));
}

static enum block_kind classify(const struct pd_body *body, size_t first)
{
    unsigned all = UINT16_MAX, any = 0;
    bool unit_weights = true;
    for (size_t k = 0; k < body->bond_count; k++) {
        all &= *pd_word(body, first, k);
        any |= *pd_word(body, first, k);
    }
    for (size_t k = 0; !body->points && all == UINT16_MAX && k < body->bond_count; k++)
        for (size_t lane = 0; lane < BLOCK; lane++)
            unit_weights &= body->weight[(ptrdiff_t)(first + lane) + body->offsets[k]] == 1 &&
                            body->gain[first + lane] == 1;
    return !any                                                 ? BLOCK_EMPTY
           : all == UINT16_MAX && unit_weights && !body->points ? BLOCK_WHOLE
                                                                : BLOCK_MIXED;
}

static void take_stock(struct pd_body *body)
{
    bool whole_seen = false;
    body->bonds_at_start = allocate(body->slots, sizeof *body->bonds_at_start);
    for (size_t first = body->pad * body->stride; first < (body->pad + body->rows) * body->stride;
         first += BLOCK) {
        const enum block_kind kind = classify(body, first);
        body->block_kinds[first / BLOCK] = (unsigned char)kind;
        for (size_t slot = first; kind != BLOCK_EMPTY && slot < first + BLOCK; slot++)
            if (kind == BLOCK_WHOLE && whole_seen) /* all such nodes are alike */
                body->bonds_at_start[slot] = (uint16_t)body->bond_count;
            else
                pd_bound_stiffness(body, slot, (struct tensor){0});
        whole_seen |= kind == BLOCK_WHOLE;
    }
}

static void rate_dilatation(struct pd_body *body)
{
    if (!body->law.cohesive || body->law.chi == 0)
        return;
    body->dilatation_rate = allocate_aligned(body->slots, sizeof *body->dilatation_rate);
    for (size_t slot = 0; slot < body->slots; slot++) {
        const bool whole = body->block_kinds[slot / BLOCK] == BLOCK_WHOLE;
        const double gain = body->gain[slot];
        double weight = whole ? body->law.weight_sum : 0;
        for (size_t k = 0; !whole && body->share[slot] > 0 && k < body->bond_count; k++)
            weight += pd_is_intact(body, slot, k) ? pd_weight_from(body, slot, k) : 0;
        body->dilatation_rate[slot] =
            (float)(gain * law_dilatation_rate(&body->law, gain * weight));
    }
}

/* A ghost's gain is its twin's, so it is set later. */
static void cut_at_edges(struct bond_cutter *cutter, size_t slot)
{
    struct pd_body *body = cutter->body;
    const bool near_edge = gather(cutter, &cutter->edges, slot);
    if (near_edge)
        cut_node(cutter, &cutter->edges, slot, CUT_EDGES);
    const bool corrected =
        body->scene->problem->pd.correction && (body->points ? !body->collar[slot] : near_edge);
    body->gain[slot] = corrected ? (float)gain_of(cutter, slot, near_edge) : 1;
    body->weight[slot] = body->share[slot] * body->gain[slot];
}

struct pd_cuts pd_cuts_of(const struct pd_body *body)
{
    const struct domain *domain = &body->scene->domain;
    return (struct pd_cuts){
        .edges = pd_unfolded(body, &domain->body.edges, true),
        .cracks = pd_crack_cuts(body, body->notches ? body->notches : &domain->cracks),
        .grown = pd_unfolded(body, body->grown, false)};
}

void pd_cuts_free(struct pd_cuts *cuts)
{
    segments_free(&cuts->edges);
    segments_free(&cuts->cracks);
    segments_free(&cuts->grown);
}

void pd_cut(struct pd_body *body, const struct pd_cuts *cuts, struct cut_listener listener)
{
    struct bond_cutter cutter = {.body = body,
                                 .edges = cuts->edges,
                                 .anchors = allocate(body->slots, sizeof(struct vec)),
                                 .listener = listener};
    body->block_kinds = allocate(body->slots / BLOCK, 1);
    body->gain = allocate_aligned(body->slots, sizeof(float));
    body->weight = allocate_aligned(body->slots, sizeof(float));
    for (size_t slot = 0; slot < body->slots; slot++)
        if (pd_exists(body, slot))
            cutter.anchors[slot] = pd_anchor(body, slot);

    for (size_t slot = 0; slot < body->slots; slot++) {
        if (!pd_exists(body, slot))
            continue;
        cut_at_edges(&cutter, slot);
        if (gather(&cutter, &cuts->cracks, slot))
            cut_node(&cutter, &cuts->cracks, slot, CUT_CRACKS);
        if (body->hold_count && gather(&cutter, &cuts->grown, slot))
            cut_node(&cutter, &cuts->grown, slot, CUT_COLLAR);
    }
    for (size_t g = 0; g < body->ghost_count; g++) {
        body->gain[body->ghosts[g].slot] = body->gain[body->ghosts[g].twin];
        body->weight[body->ghosts[g].slot] = body->weight[body->ghosts[g].twin];
    }

    free(cutter.anchors);
    free(cutter.hits.items);
    take_stock(body);
    rate_dilatation(body);
}
