/* The loads of the nodes of contact: their tractions, integrated against the space's functions. */
#include "lib/pum/contact/mortar.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* What one node puts on one piece. */
struct piece_share {
    size_t piece;
    double loads[PER_NODE][MAX_LOCAL];
};

struct shares {
    size_t count;
    struct piece_share *items;
};

static struct piece_share *share_of(struct shares *shares, size_t piece)
{
    for (size_t k = 0; k < shares->count; k++)
        if (shares->items[k].piece == piece)
            return &shares->items[k];
    APPEND(shares->items, shares->count, (struct piece_share){.piece = piece});
    return &shares->items[shares->count - 1];
}

struct vec mortar_unit_traction(const struct mortar *mortar, const struct mortar_span *span,
                                size_t which, size_t direction, struct vec p)
{
    const double share = distance(span->where.a, p) / segment_length(span->where);
    const double second = span->hat[0] + share * (span->hat[1] - span->hat[0]);
    const struct vec tangent = scale(left_of(span->normal), -1);
    return scale(direction == NORMAL ? span->normal : tangent,
                 (which ? second : 1 - second) / mortar->nodes[span->node + which].length);
}

static void integrate_side(const struct mortar *mortar, const struct space *space,
                           const struct mortar_span *span, size_t side, struct shares *shares)
{
    const struct spot *spot = &span->sides[side];
    struct rule rule = {0};
    rule_for_stretch(space, &(struct stretch){span->where, *spot}, &rule);
    for (size_t q = 0; q < rule.count; q++) {
        const struct node at = rule.nodes[q];
        struct shape shapes[MAX_OVERLAP];
        space_shapes(space, spot, at.point, shapes);

        for (size_t k = 0; k < spot->count; k++) {
            const size_t terms = space->pieces[spot->pieces[k]].terms;
            const double weight = (side ? -at.weight : at.weight) * shapes[k].phi;
            for (size_t which = 0; which < 2; which++) {
                struct piece_share *share = share_of(&shares[span->node + which], spot->pieces[k]);
                for (size_t d = 0; d < PER_NODE; d++) {
                    const struct vec force = mortar_unit_traction(mortar, span, which, d, at.point);
                    dense_add(terms, weight * force.x, shapes[k].value, share->loads[d]);
                    dense_add(terms, weight * force.y, shapes[k].value, share->loads[d] + terms);
                }
            }
        }
    }
    free(rule.nodes);
}

/* Every piece that a column touches gets an entry for each of its coefficients, in their order. */
static void add_entries(struct mortar *mortar, const struct piece *piece, size_t column,
                        const double *values)
{
    for (size_t c = 0; c < 2 * piece->terms; c++)
        APPEND(mortar->loads.items, mortar->loads.count,
               (struct matrix_entry){piece->offset + c, column, values[c]});
}

static void integrate_spans(struct mortar *mortar, const struct space *space)
{
    struct shares *shares = allocate(mortar->node_count, sizeof *shares);
    for (size_t s = 0; s < mortar->span_count; s++)
        for (size_t side = 0; side < 2 && mortar->spans[s].sides[side].count; side++)
            integrate_side(mortar, space, &mortar->spans[s], side, shares);

    for (size_t n = 0; n < mortar->node_count; n++) {
        const size_t directions = mortar->nodes[n].friction > 0 ? PER_NODE : 1;
        for (size_t k = 0; k < shares[n].count; k++)
            for (size_t d = 0; d < directions; d++)
                add_entries(mortar, &space->pieces[shares[n].items[k].piece], PER_NODE * n + d,
                            shares[n].items[k].loads[d]);
        free(shares[n].items);
    }
    free(shares);
}

/* A pad is a single node, with its own tractions. */
static void add_pad(struct mortar *mortar, const struct space *space, const struct pad *pad)
{
    const struct scene *scene = &space->scene;
    const struct load *load = &scene->problem->loads[pad->load];
    struct mortar_node node = {.crack = NONE,
                               .load = pad->load,
                               .span = NONE,
                               .corner = NONE,
                               .point = scene_point(scene, load->points.a),
                               .push =
                                   scale(pad->direction, dot(pad_resultant(pad), pad->direction)),
                               .length = load->width / scene->length};
    node.targets[pad->group] = pad->target;

    double *loads = allocate(space->coefficient_count, sizeof *loads);
    for (size_t t = 0; t < pad->count; t++)
        system_add_traction(space, &pad->tractions[t], loads);
    for (size_t p = 0; p < space->piece_count; p++) {
        const struct piece *piece = &space->pieces[p];
        const double *own = loads + piece->offset;
        if (dense_dot(2 * piece->terms, own, own) > 0)
            add_entries(mortar, piece, PER_NODE * mortar->node_count + NORMAL, own);
    }
    free(loads);
    APPEND(mortar->nodes, mortar->node_count, node);
}

struct mortar mortar_build(const struct space *space, bool faces)
{
    struct mortar mortar = {0};
    mortar_place_nodes(&mortar, space, faces);
    integrate_spans(&mortar, space);
    for (size_t p = 0; p < space->scene.oneway.pad_count; p++)
        add_pad(&mortar, space, &space->scene.oneway.pads[p]);
    mortar.loads.column_count = PER_NODE * mortar.node_count;
    return mortar;
}

void mortar_free(struct mortar *mortar)
{
    free(mortar->nodes);
    free(mortar->spans);
    free(mortar->loads.items);
    *mortar = (struct mortar){0};
}

double *mortar_gaps(const struct mortar *mortar, const double factors[GROUP_COUNT],
                    const double *coefficients)
{
    double *gaps = allocate(PER_NODE * mortar->node_count, sizeof *gaps);
    for (size_t n = 0; n < mortar->node_count; n++)
        gaps[PER_NODE * n + NORMAL] = -dense_dot(GROUP_COUNT, factors, mortar->nodes[n].targets);
    entries_apply_transposed(&mortar->loads, coefficients, gaps);
    return gaps;
}

struct entries mortar_restrict(const struct mortar *mortar, const struct system *system)
{
    const struct space *space = system->space;
    size_t *piece_at = allocate(space->coefficient_count, sizeof *piece_at);
    for (size_t p = 0; p < space->piece_count; p++)
        piece_at[space->pieces[p].offset] = p;

    struct entries restricted = {.column_count = mortar->loads.column_count};
    for (size_t first = 0; first < mortar->loads.count;) {
        const struct matrix_entry *entries = &mortar->loads.items[first];
        const size_t piece = piece_at[entries->row], count = 2 * space->pieces[piece].terms;
        const struct local *local = &system->locals[piece];
        double loads[MAX_LOCAL], unknowns[MAX_LOCAL] = {0};
        for (size_t c = 0; c < count; c++)
            loads[c] = entries[c].value;

        dense_apply(local->unknowns, count, local->basis, loads, unknowns, NULL, NULL);
        for (size_t k = 0; k < local->unknowns; k++)
            APPEND(restricted.items, restricted.count,
                   (struct matrix_entry){system->reduced.offset[piece] + k, entries->column,
                                         unknowns[k]});
        first += count;
    }
    free(piece_at);
    return restricted;
}
