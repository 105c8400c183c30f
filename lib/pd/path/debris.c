#include "lib/pd/path/debris.h"

/* A node on a crack's face keeps about half of its stiffness, and debris less than half of that. */
static const double LOOSE = 0.25;

static bool is_debris(const struct pd *pd, size_t slot)
{
    const struct pd_body *body = &pd->body;
    struct tensor kept = {0};
    double sound = 0;

    for (size_t k = 0; k < body->bond_count; k++) {
        const struct bond_kind *kind = pd_kind(body, slot, k);
        sound += kind->weight * dot(kind->gauge, kind->gauge);
        if (pd_is_intact(body, slot, k))
            kept = tensor_with(kept, kind->gauge, kind->weight * pd_secant(pd, slot, k));
    }

    const double softest = kept.xx + kept.yy - norm(vec(kept.xx - kept.yy, 2 * kept.xy));
    return softest < LOOSE * sound;
}

void pd_lighten_debris(struct pd *pd)
{
    const struct pd_body *body = &pd->body;
    const struct scene *scene = body->scene;

    /* The loads on a whole body that nothing holds must stay in balance. */
    for (size_t part = 0; !body->region && part < scene->part_count; part++)
        if (scene->parts[part].free_count)
            return;

    for (struct node_load *load = body->loads;
         scene->loads.body_force_count && load != body->loads + body->load_count; load++)
        if (!load->is_weightless && pd_block_memory(&pd->state, load->slot) &&
            is_debris(pd, load->slot))
            pd_lift_body_forces(body, load);
}
