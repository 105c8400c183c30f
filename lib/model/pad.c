#include "lib/model/pad.h"

#include "lib/base/memory.h"

/* A component below this share of a vector is zero, but for the digits typed. */
static const double NEGLIGIBLE = 1e-4;

/* The displacement along a mirror that a support on it prescribes; false if it prescribes none. */
static bool slide_of(const struct load *load, struct vec tangent, struct vec *slide)
{
    const struct vec held = {load->holds[0] ? tangent.x : 0, load->holds[1] ? tangent.y : 0};
    const bool holds = norm(held) > NEGLIGIBLE;
    *slide = holds ? scale(tangent, dot(load->value, held) / dot(held, held)) : vec(0, 0);
    return holds;
}

bool pad_place_on_mirror(struct load *load, const struct problem *problem, size_t mirror,
                         struct error *err)
{
    load->mirror = mirror;
    if (mirror == NONE)
        return true;

    const struct vec tangent = segment_direction(problem->body.mirrors[mirror]);
    struct vec allowed = scale(tangent, dot(load->value, tangent));
    if (load->is_support) {
        slide_of(load, tangent, &allowed);
        allowed = vec(load->holds[0] ? allowed.x : 0, load->holds[1] ? allowed.y : 0);
    }
    return distance(allowed, load->value) <= NEGLIGIBLE * norm(load->value) ||
           FAIL(err, "is on a mirror line but acts across it, which is not symmetric");
}

static void add_pad(const struct load *load, struct scene *scene, const struct segments *spans,
                    pad_spreader *spread, struct vec direction, struct vec displacement)
{
    struct actions *actions = &scene->loads;
    struct vec *tractions = allocate(spans->count, sizeof *tractions);
    if (load_pushes_along(load, scale(direction, -1)))
        direction = scale(direction, -1);
    const size_t first = actions->pad_count, index = scene_load_index(scene, load);
    spread(load, scene, spans, direction, tractions);

    for (size_t k = 0; k < spans->count; k++) {
        const struct segment span = spans->items[k];
        const size_t part = scene_part_beside(scene, span);
        size_t own = first;
        while (own < actions->pad_count && actions->pads[own].part != part)
            own++;
        if (own == actions->pad_count)
            APPEND(actions->pads, actions->pad_count,
                   (struct pad){.direction = direction,
                                .part = part,
                                .group = load->group,
                                .load = index,
                                .oneway = load_pushes_along(load, direction)});

        struct pad *pad = &actions->pads[own];
        APPEND(pad->tractions, pad->count,
               (struct traction){span, tractions[k], load->group, index});
        pad->target += segment_length(span) * dot(tractions[k], displacement);
    }
    free(tractions);
}

static void add_force(const struct load *load, struct scene *scene, const struct segments *spans,
                      pad_spreader *spread)
{
    struct vec *tractions = allocate(spans->count, sizeof *tractions);
    spread(load, scene, spans, scale(load->value, 1 / scene->problem->material.thickness),
           tractions);
    for (size_t k = 0; k < spans->count; k++)
        scene_add_traction(scene, load, spans->items[k], tractions[k]);
    free(tractions);
}

void pad_lay(const struct load *load, struct scene *scene, const struct segments *spans,
             pad_spreader *spread)
{
    static const struct vec axes[2] = {{1, 0}, {0, 1}};
    if (!load->is_support) {
        add_force(load, scene, spans, spread);
    } else if (load->mirror != NONE) {
        const struct vec tangent = segment_direction(scene->domain.body.mirrors[load->mirror]);
        struct vec slide;
        if (slide_of(load, tangent, &slide))
            add_pad(load, scene, spans, spread, tangent, slide);
    } else {
        for (size_t axis = 0; axis < 2; axis++)
            if (load->holds[axis])
                add_pad(load, scene, spans, spread, axes[axis], load->value);
    }
}
