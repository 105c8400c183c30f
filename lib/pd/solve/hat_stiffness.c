#include "lib/pd/solve/hat_stiffness.h"

#include <string.h>

/* A free body is held by springs this much softer than a cantilever of its length and area. Softer
 * ones would let round-off carry it far away. */
static const double SLACK = 0.1;

/* The stiffness of a run of nodes that have the same hats: xx, yx, xy, yy for each pair. */
struct element {
    const uint32_t *hats;
    double blocks[HATS_AT_NODE][HATS_AT_NODE][4];
};

/* A hat's part in a weighted sum of displacements. */
struct share {
    size_t hat;
    struct vec weight;
};

struct spring {
    size_t count;
    struct share *shares;
};

static void add_block(const struct hat_terms *a, size_t row, size_t column, const double block[4])
{
    if (a->links) {
        links_add(&a->links[a->first + row], a->first + column);
        return;
    }

    double *values = column <= row ? blocks_at(a->matrix, a->first + row, a->first + column) : NULL;
    for (size_t k = 0; values && k < 4; k++)
        values[k] += block[k];
}

static void flush(const struct hat_terms *a, struct element *element)
{
    for (size_t p = 0; element->hats && p < HATS_AT_NODE; p++)
        for (size_t q = 0; q < HATS_AT_NODE; q++)
            add_block(a, element->hats[p], element->hats[q], element->blocks[p][q]);
    *element = (struct element){0};
}

static void add_node(const struct hat_terms *a, size_t slot, double slack, struct element *element)
{
    const struct pd_body *body = &a->pd->body;
    const struct material *material = &body->scene->problem->material;
    const double share = (double)body->share[slot] / square((double)a->hats->width);
    const double shear = share * material_shear(material), lame = share * material_lame(material);
    const struct vec at = hats_place(a->hats, slot % body->stride, slot / body->stride);
    struct vec slopes[HATS_AT_NODE] = {
        {at.y - 1, at.x - 1}, {1 - at.y, -at.x}, {-at.y, 1 - at.x}, {at.y, at.x}};
    double values[HATS_AT_NODE];
    hats_values(at, values);
    for (size_t p = 0; p < HATS_AT_NODE; p++)
        slopes[p] = from_frame(slopes[p], body->lattice.axis);

    for (size_t p = 0; p < HATS_AT_NODE; p++)
        for (size_t q = 0; q < HATS_AT_NODE; q++) {
            const struct vec g = slopes[p], h = slopes[q];
            const double both =
                shear * dot(g, h) + slack * (double)body->share[slot] * values[p] * values[q];
            double *block = element->blocks[p][q];
            block[0] += (lame + shear) * g.x * h.x + both;
            block[1] += lame * g.y * h.x + shear * g.x * h.y;
            block[2] += lame * g.x * h.y + shear * g.y * h.x;
            block[3] += (lame + shear) * g.y * h.y + both;
        }
}

static void add_material(const struct hat_terms *a)
{
    const struct pd_body *body = &a->pd->body;
    const double cell = body->law.horizon / body->law.spacing;
    const double length = (double)most(body->lattice.columns, body->rows) / cell;
    const double depth = (double)body->node_count / square(cell) / length;
    const double slack = SLACK * material_modulus(&body->scene->problem->material) *
                         square(depth / cell) / pow(length, 4);
    struct element element = {0};
    for (size_t slot = 0; slot < a->pd->body.slots; slot++) {
        if (!(a->pd->body.share[slot] > 0))
            continue;
        if (element.hats &&
            memcmp(element.hats, a->hats->at_slot[slot], sizeof *a->hats->at_slot) != 0)
            flush(a, &element);
        element.hats = a->hats->at_slot[slot];
        if (a->matrix)
            add_node(a, slot, slack, &element);
    }
    flush(a, &element);
}

static void attach(const struct hat_terms *a, struct spring *spring, size_t slot, struct vec weight)
{
    double values[HATS_AT_NODE];
    hats_values(hats_place(a->hats, slot % a->pd->body.stride, slot / a->pd->body.stride), values);
    for (size_t p = 0; p < HATS_AT_NODE; p++) {
        const size_t hat = a->hats->at_slot[slot][p];
        size_t k = 0;
        while (k < spring->count && spring->shares[k].hat != hat)
            k++;
        if (k == spring->count)
            APPEND(spring->shares, spring->count, (struct share){hat, {0, 0}});
        spring->shares[k].weight = along(spring->shares[k].weight, weight, values[p]);
    }
}

/* Adds the spring, and empties it. */
static void add_spring(const struct hat_terms *a, struct spring *spring, double stiffness)
{
    for (size_t p = 0; p < spring->count; p++)
        for (size_t q = 0; q < spring->count; q++) {
            const struct vec g = scale(spring->shares[p].weight, stiffness);
            const struct vec h = spring->shares[q].weight;
            add_block(a, spring->shares[p].hat, spring->shares[q].hat,
                      (const double[]){g.x * h.x, g.y * h.x, g.x * h.y, g.y * h.y});
        }
    spring->count = 0;
}

/* Half of each bond to a ghost is on this side of the mirror. */
static void add_ghost(const struct hat_terms *a, struct spring *spring, const struct ghost *ghost)
{
    const struct pd_body *body = &a->pd->body;
    for (size_t k = 0; k < body->bond_count; k++) {
        const double secant = pd_secant(a->pd, ghost->slot, k);
        if (secant == 0)
            continue;
        const struct vec gauge = pd_kind(body, ghost->slot, k)->gauge;
        attach(a, spring, pd_neighbour(body, ghost->slot, k), gauge);
        attach(a, spring, ghost->twin,
               vec(-dot(gauge, ghost->axes[0]), -dot(gauge, ghost->axes[1])));
        add_spring(a, spring,
                   secant * pd_energy_scale(body) * square(body->law.gauge) *
                       pd_bond_weight(body, ghost->slot, k));
    }
}

static void add_supports(const struct hat_terms *a)
{
    const struct pd_body *body = &a->pd->body;
    struct spring spring = {0};
    for (size_t t = 0; t < body->tie_count; t++) {
        for (size_t k = body->ties[t].first; k < body->ties[t].end; k++)
            attach(a, &spring, body->terms[k].slot, body->terms[k].weight);
        add_spring(a, &spring, body->ties[t].stiffness);
    }
    for (size_t h = 0; h < body->hold_count; h++) {
        if (body->region && body->holds[h].collar)
            continue;
        attach(a, &spring, body->holds[h].slot, body->holds[h].axis ? vec(0, 1) : vec(1, 0));
        add_spring(a, &spring, material_modulus(&body->scene->problem->material));
    }
    for (size_t g = 0; g < body->ghost_count; g++)
        add_ghost(a, &spring, &body->ghosts[g]);
    free(spring.shares);
}

static bool are_parted(const struct hats *hats, size_t slot, size_t other)
{
    for (size_t p = 0; p < HATS_AT_NODE; p++)
        for (size_t q = 0; hats->is_parted[hats->at_slot[slot][p]] && q < HATS_AT_NODE; q++)
            if (hats_are_copies(hats, hats->at_slot[slot][p], hats->at_slot[other][q]))
                return true;
    return false;
}

static void add_bridges(const struct hat_terms *a, struct spring *spring)
{
    const struct pd_body *body = &a->pd->body;
    const double unit = 2 * pd_energy_scale(body) * square(body->law.gauge);

    for (size_t slot = 0; slot < body->slots; slot++) {
        if (!(body->share[slot] > 0) || (body->block_kinds[slot / BLOCK] != BLOCK_MIXED &&
                                         !pd_block_memory(&a->pd->state, slot)))
            continue;

        for (size_t k = 0; k < body->bond_count; k += 2) {
            const size_t other = pd_neighbour(body, slot, k);
            const double secant = body->share[other] > 0 && are_parted(a->hats, slot, other)
                                      ? pd_secant(a->pd, slot, k)
                                      : 0;
            if (secant == 0)
                continue;
            attach(a, spring, other, pd_kind(body, slot, k)->gauge);
            attach(a, spring, slot, scale(pd_kind(body, slot, k)->gauge, -1));
            add_spring(a, spring, secant * unit * pd_bond_weight(body, slot, k));
        }
    }
}

static void add_shut_faces(const struct hat_terms *a, struct spring *spring)
{
    const struct facets *facets = &a->pd->contact->facets;

    for (const struct facet *facet = facets->items; facet != facets->items + facets->count; facet++)
        for (size_t along_face = 0; facet->pressure > 0 && along_face < 2; along_face++) {
            for (const struct facet_term *term = facet->terms;
                 term != facet->terms + facet->term_count; term++)
                if (!pd_is_ghost(&a->pd->body, term->slot))
                    attach(a, spring, term->slot, along_face ? term->slip : term->opening);

            const double stuck = facet->shear_stiffness * facet->slip;
            add_spring(a, spring,
                       !along_face
                           ? facet->normal_stiffness
                           : facet->shear_stiffness * (stuck != 0 ? facet->shear / stuck : 1));
        }
}

void hats_add_body(const struct hat_terms *terms)
{
    struct spring spring = {0};

    add_material(terms);
    add_supports(terms);
    add_bridges(terms, &spring);
    if (terms->pd->contact)
        add_shut_faces(terms, &spring);
    free(spring.shares);
}

void hats_add_anchor(const struct hat_terms *terms, size_t slot, double stiffness)
{
    const uint32_t *hats = terms->hats->at_slot[slot];
    double values[HATS_AT_NODE];

    hats_values(
        hats_place(terms->hats, slot % terms->pd->body.stride, slot / terms->pd->body.stride),
        values);
    for (size_t p = 0; terms->matrix && p < HATS_AT_NODE; p++)
        for (size_t q = 0; q < HATS_AT_NODE; q++) {
            const double value = stiffness * values[p] * values[q];
            add_block(terms, hats[p], hats[q], (const double[]){value, 0, 0, value});
        }
}

struct blocks hats_stiffness(const struct hats *hats, const struct pd *pd,
                             struct block_graph *graph)
{
    struct links *links = allocate(hats->count, sizeof *links);
    hats_add_body(&(struct hat_terms){hats, pd, 0, links, NULL});
    *graph = graph_from_links(links, hats->count);

    size_t *sizes = allocate(hats->count, sizeof *sizes);
    for (size_t h = 0; h < hats->count; h++)
        sizes[h] = 2;
    struct blocks matrix = blocks_new(graph, sizes);
    free(sizes);

    hats_add_body(&(struct hat_terms){hats, pd, 0, NULL, &matrix});
    return matrix;
}
