#include "lib/pum/field/field.h"

#include "lib/base/memory.h"

void solution_free(struct solution *solution)
{
    space_free(&solution->space);
    free(solution->displacement);
    free(solution->velocity);
    free(solution->acceleration);
    *solution = (struct solution){0};
}

struct reading space_read(const struct space *space, const struct spot *spot, struct vec p,
                          const double *coefficients)
{
    struct shape shapes[MAX_OVERLAP];
    struct reading sum = {0};
    space_shapes(space, spot, p, shapes);
    for (size_t k = 0; k < spot->count; k++) {
        const struct piece *piece = &space->pieces[spot->pieces[k]];
        const struct shape *s = &shapes[k];
        struct vec value = {0, 0}, dx = {0, 0}, dy = {0, 0};
        for (size_t t = 0; t < piece->terms; t++) {
            const struct vec c = {coefficients[piece->offset + t],
                                  coefficients[piece->offset + piece->terms + t]};
            value = along(value, c, s->value[t]);
            dx = along(dx, c, s->dx[t]);
            dy = along(dy, c, s->dy[t]);
        }
        sum.value = along(sum.value, value, s->phi);
        sum.local =
            (struct gradient){along(sum.local.dx, dx, s->phi), along(sum.local.dy, dy, s->phi)};
        sum.mismatch = (struct gradient){along(sum.mismatch.dx, value, s->slope.x),
                                         along(sum.mismatch.dy, value, s->slope.y)};
    }
    return sum;
}

struct spot space_locate(const struct space *space, struct vec p, struct vec anchor, struct vec *at)
{
    const struct scene *scene = &space->scene;
    /* Off every line of the cover, and off a crack that runs through the point. */
    const struct vec inside = along(scene_point(scene, anchor), vec(0.31, 0.57), SPACE_NUDGE);
    const struct spot spot =
        box_holds(scene->domain.body.box, inside) ? space_spot(space, inside) : (struct spot){0};
    *at = spot.count ? scene_point(scene, p)
                     : body_pull_inside(&scene->domain.body, inside, SPACE_NUDGE);
    return spot.count ? spot : space_spot(space, *at);
}
