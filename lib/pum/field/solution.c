#include "lib/pum/field/solution.h"

#include "lib/base/memory.h"
#include "lib/pum/field/annulus.h"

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
