#include "lib/pum/contact/pressing.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

struct pressing pressing_new(const struct mortar *mortar, size_t coefficient_count)
{
    return (struct pressing){mortar, allocate(PER_NODE * mortar->node_count, sizeof(double)),
                             allocate(mortar->node_count, sizeof(enum touch)),
                             allocate(coefficient_count, sizeof(double)), 0};
}

struct pressing pressing_scaled(const struct pressing *pressing, size_t coefficient_count,
                                double factor)
{
    const struct mortar *mortar = pressing->mortar;
    struct pressing scaled = pressing_new(mortar, coefficient_count);
    dense_add(PER_NODE * mortar->node_count, factor, pressing->forces, scaled.forces);
    dense_add(coefficient_count, factor, pressing->loads, scaled.loads);
    for (size_t n = 0; n < mortar->node_count; n++)
        scaled.states[n] = pressing->states[n];
    scaled.rigid_work = factor * pressing->rigid_work;
    return scaled;
}

void pressing_free(struct pressing *pressing)
{
    free(pressing->forces);
    free(pressing->states);
    free(pressing->loads);
    *pressing = (struct pressing){0};
}

bool pressing_touches(const struct pressing *pressing)
{
    for (size_t n = 0; n < pressing->mortar->node_count; n++)
        if (pressing->states[n] != TOUCH_OPEN)
            return true;
    return false;
}

struct vec pressing_traction(const struct pressing *pressing, const struct mortar_span *span,
                             struct vec p)
{
    struct vec sum = {0, 0};
    for (size_t which = 0; which < 2; which++)
        for (size_t d = 0; d < PER_NODE; d++)
            sum = along(sum, mortar_unit_traction(pressing->mortar, span, which, d, p),
                        pressing->forces[PER_NODE * (span->node + which) + d]);
    return sum;
}

double pressing_at_tip(const struct pressing *pressing, const struct tip *tip)
{
    for (size_t n = 0; n < pressing->mortar->node_count; n++) {
        const struct mortar_node *node = &pressing->mortar->nodes[n];
        if (node->crack == tip->crack && distance(node->point, tip->point) < tip->clearance / 1024)
            return pressing->forces[PER_NODE * n + NORMAL] / node->length;
    }
    return 0;
}

void pressing_add_reactions(const struct pressing *pressing, double thickness,
                            struct vec *reactions)
{
    for (size_t n = 0; n < pressing->mortar->node_count; n++) {
        const struct mortar_node *node = &pressing->mortar->nodes[n];
        if (node->load != NONE)
            reactions[node->load] = along(reactions[node->load], node->push,
                                          thickness * pressing->forces[PER_NODE * n + NORMAL]);
    }
}
