/* Load vectors: the integrals of tractions and body forces against the space's functions. */
#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

void system_add_force(const struct space *space, const struct spot *spot, struct vec p,
                      struct vec force, double *loads)
{
    struct shape shapes[MAX_OVERLAP];
    space_shapes(space, spot, p, shapes);
    for (size_t k = 0; k < spot->count; k++) {
        const struct piece *piece = &space->pieces[spot->pieces[k]];
        dense_add(piece->terms, shapes[k].phi * force.x, shapes[k].value, loads + piece->offset);
        dense_add(piece->terms, shapes[k].phi * force.y, shapes[k].value,
                  loads + piece->offset + piece->terms);
    }
}

static void spread(const struct space *space, const struct spot *spot, const struct rule *rule,
                   struct vec density, double *loads)
{
    for (size_t q = 0; q < rule->count; q++)
        system_add_force(space, spot, rule->nodes[q].point, scale(density, rule->nodes[q].weight),
                         loads);
}

void system_add_traction(const struct space *space, const struct traction *traction, double *loads)
{
    struct rule rule = {0};
    struct stretch *stretches;
    for (size_t s = 0, count = stretches_build(space, traction->where, &stretches); s < count;
         s++) {
        rule_for_stretch(space, &stretches[s], &rule);
        spread(space, &stretches[s].spot, &rule, traction->value, loads);
    }
    free(stretches);
    free(rule.nodes);
}

void system_add_body_force(const struct space *space, const struct tiles *tiles,
                           const struct body_force *force, double *loads)
{
    struct rule rule = {0};
    for (size_t t = 0; t < tiles->count; t++) {
        rule_for_clipped(space, &tiles->items[t], force->where, &rule);
        spread(space, &tiles->items[t].spot, &rule, force->value, loads);
    }
    free(rule.nodes);
}

void system_load(struct system *system)
{
    const struct space *space = system->space;
    const struct actions *loads = &space->scene.loads;
    for (size_t t = 0; t < loads->traction_count; t++)
        system_add_traction(space, &loads->tractions[t], system->force[loads->tractions[t].group]);
    for (size_t b = 0; b < loads->body_force_count; b++)
        system_add_body_force(space, &system->tiles, &loads->body_forces[b],
                              system->force[loads->body_forces[b].group]);
}
