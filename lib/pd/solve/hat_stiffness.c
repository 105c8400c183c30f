/* The terms are listed twice: first for the hats that they join, then for their values. */
#include "lib/pd/solve/hat_stiffness.h"

#include <string.h>

struct assembler {
    const struct hats *hats;
    const struct pd_body *body;
    double slack;
    struct links *links;   /* in the first pass */
    struct blocks *matrix; /* in the second */
};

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

static void add_block(const struct assembler *a, size_t row, size_t column, const double block[4])
{
    if (a->links) {
        links_add(&a->links[row], column);
        return;
    }
    for (size_t k = 0; column <= row && k < 4; k++)
        blocks_at(a->matrix, row, column)[k] += block[k];
}

static void flush(const struct assembler *a, struct element *element)
{
    for (size_t p = 0; element->hats && p < HATS_AT_NODE; p++)
        for (size_t q = 0; q < HATS_AT_NODE; q++)
            add_block(a, element->hats[p], element->hats[q], element->blocks[p][q]);
    *element = (struct element){0};
}

static void add_node(const struct assembler *a, size_t slot, struct element *element)
{
    const struct pd_body *body = a->body;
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
                shear * dot(g, h) + a->slack * (double)body->share[slot] * values[p] * values[q];
            double *block = element->blocks[p][q];
            block[0] += (lame + shear) * g.x * h.x + both;
            block[1] += lame * g.y * h.x + shear * g.x * h.y;
            block[2] += lame * g.x * h.y + shear * g.y * h.x;
            block[3] += (lame + shear) * g.y * h.y + both;
        }
}

static void add_material(const struct assembler *a)
{
    struct element element = {0};
    for (size_t slot = 0; slot < a->body->slots; slot++) {
        if (!(a->body->share[slot] > 0))
            continue;
        if (element.hats &&
            memcmp(element.hats, a->hats->at_slot[slot], sizeof *a->hats->at_slot) != 0)
            flush(a, &element);
        element.hats = a->hats->at_slot[slot];
        if (a->matrix)
            add_node(a, slot, &element);
    }
    flush(a, &element);
}

static void attach(const struct assembler *a, struct spring *spring, size_t slot, struct vec weight)
{
    double values[HATS_AT_NODE];
    hats_values(hats_place(a->hats, slot % a->body->stride, slot / a->body->stride), values);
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
static void add_spring(const struct assembler *a, struct spring *spring, double stiffness)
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
static void add_ghost(const struct assembler *a, struct spring *spring, const struct ghost *ghost)
{
    const struct pd_body *body = a->body;
    for (size_t k = 0; k < body->bond_count; k++) {
        if (!pd_is_intact(body, ghost->slot, k))
            continue;
        const struct vec gauge = pd_kind(body, ghost->slot, k)->gauge;
        attach(a, spring, pd_neighbour(body, ghost->slot, k), gauge);
        attach(a, spring, ghost->twin,
               vec(-dot(gauge, ghost->axes[0]), -dot(gauge, ghost->axes[1])));
        add_spring(a, spring,
                   pd_energy_scale(body) * square(body->law.gauge) *
                       pd_bond_weight(body, ghost->slot, k));
    }
}

static void add_supports(const struct assembler *a)
{
    const struct pd_body *body = a->body;
    struct spring spring = {0};
    for (size_t t = 0; t < body->tie_count; t++) {
        for (size_t k = body->ties[t].first; k < body->ties[t].end; k++)
            attach(a, &spring, body->terms[k].slot, body->terms[k].weight);
        add_spring(a, &spring, body->ties[t].stiffness);
    }
    for (size_t h = 0; h < body->hold_count; h++) {
        attach(a, &spring, body->holds[h].slot, body->holds[h].axis ? vec(0, 1) : vec(1, 0));
        add_spring(a, &spring, material_modulus(&body->scene->problem->material));
    }
    for (size_t g = 0; g < body->ghost_count; g++)
        add_ghost(a, &spring, &body->ghosts[g]);
    free(spring.shares);
}

struct blocks hats_stiffness(const struct hats *hats, const struct pd_body *body, double slack,
                             struct block_graph *graph)
{
    struct assembler a = {hats, body, slack, allocate(hats->count, sizeof(struct links)), NULL};
    add_material(&a);
    add_supports(&a);
    *graph = graph_from_links(a.links, hats->count);

    size_t *sizes = allocate(hats->count, sizeof *sizes);
    for (size_t h = 0; h < hats->count; h++)
        sizes[h] = 2;
    struct blocks matrix = blocks_new(graph, sizes);
    free(sizes);

    a.links = NULL;
    a.matrix = &matrix;
    add_material(&a);
    add_supports(&a);
    return matrix;
}
