#include "lib/pum/solution.h"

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

static struct sample sample_at(const struct space *space, const double *displacement,
                               const double *velocity, struct vec p, struct vec anchor)
{
    const struct scene *scene = &space->scene;
    struct vec at;
    const struct spot spot = space_locate(space, p, anchor, &at);
    const struct reading reading = space_read(space, &spot, at, displacement);
    const struct gradient gradient = {scale(reading.local.dx, 1 / scene->length),
                                      scale(reading.local.dy, 1 / scene->length)};
    return (struct sample){p, reading.value,
                           velocity ? space_read(space, &spot, at, velocity).value : vec(0, 0),
                           material_stress(&scene->problem->material, gradient)};
}

struct sample solution_sample(const struct solution *solution, struct vec p, struct vec anchor)
{
    return sample_at(&solution->space, solution->displacement, solution->velocity, p, anchor);
}

struct sample space_sample(const struct space *space, const double *coefficients, struct vec p,
                           struct vec anchor)
{
    return sample_at(space, coefficients, NULL, p, anchor);
}

double solution_gauge(const struct solution *solution, const struct gauge *gauge)
{
    double reading = 0;
    for (const struct gauge_foot *foot = gauge->feet; foot != gauge->feet + 2; foot++)
        reading +=
            dot(solution_sample(solution, foot->point, foot->anchor).displacement, foot->direction);
    return reading;
}
