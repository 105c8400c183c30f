#include "lib/pum/field/solution.h"

#include "lib/base/memory.h"
#include "lib/pum/field/annulus.h"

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

/* `annuli` holds those of all holes, or is NULL. */
static struct gradient shown_gradient(const struct solution *solution, const struct annulus *annuli,
                                      size_t hole, struct vec at, struct gradient own)
{
    if (hole == NONE)
        return own;
    const struct annulus annulus = annuli ? annuli[hole] : annulus_solve(solution, hole);
    return annulus_gradient(&annulus, at, own);
}

static struct sample sample_at(const struct solution *solution, const struct annulus *annuli,
                               struct vec p, struct vec anchor)
{
    const struct space *space = &solution->space;
    const double *velocity = solution->velocity;
    const struct scene *scene = &space->scene;
    struct vec at;
    const struct spot spot = space_locate(space, p, anchor, &at);
    const struct reading reading = space_read(space, &spot, at, solution->displacement);
    const struct gradient shown =
        shown_gradient(solution, annuli, annulus_at(space, &spot, at), at, reading.local);
    const struct gradient gradient = {scale(shown.dx, 1 / scene->length),
                                      scale(shown.dy, 1 / scene->length)};
    return (struct sample){p, reading.value,
                           velocity ? space_read(space, &spot, at, velocity).value : vec(0, 0),
                           material_stress(&scene->problem->material, gradient)};
}

struct sample solution_sample(const struct solution *solution, struct vec p, struct vec anchor)
{
    return sample_at(solution, NULL, p, anchor);
}

struct field_reader field_reader_new(const struct solution *solution)
{
    const struct space *space = &solution->space;
    struct annulus *annuli = allocate(rims_count(&space->scene), sizeof *annuli);
    for (size_t h = 0; h < rims_count(&space->scene); h++)
        if (space->rims[h].enriched)
            annuli[h] = annulus_solve(solution, h);
    return (struct field_reader){solution, annuli};
}

struct sample field_reader_at(const struct field_reader *reader, struct vec p, struct vec anchor)
{
    return sample_at(reader->solution, reader->annuli, p, anchor);
}

void field_reader_free(struct field_reader *reader)
{
    free(reader->annuli);
    *reader = (struct field_reader){0};
}

struct vec solution_displacement(const struct solution *solution, struct vec p, struct vec anchor)
{
    struct vec at;
    const struct spot spot = space_locate(&solution->space, p, anchor, &at);
    return space_read(&solution->space, &spot, at, solution->displacement).value;
}

double solution_gauge(const struct solution *solution, const struct gauge *gauge)
{
    double reading = 0;
    for (const struct gauge_foot *foot = gauge->feet; foot != gauge->feet + 2; foot++)
        reading += dot(solution_displacement(solution, foot->point, foot->anchor), foot->direction);
    return reading;
}
