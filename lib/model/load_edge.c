/* Loads that are even along a stretch of the boundary, or round a hole. */
#include "lib/model/scene.h"

#include "lib/base/memory.h"

static bool place_stretch(struct load *load, const struct problem *problem, struct error *err)
{
    return boundary_between(&problem->body, load->points, &load->path, err);
}

static bool place_rim(struct load *load, const struct problem *problem, struct error *err)
{
    if (load->index >= problem->holes.count)
        return FAIL(err, "names hole %zu, but the case has %zu, which count from 0", load->index,
                    problem->holes.count);
    load->path = boundary_of_hole(&problem->body, &problem->holes.items[load->index]);
    return true;
}

/* A second component that is prescribed stays held both ways, as by a guide. */
static void add_oneway(const struct load *load, struct scene *scene, struct segment span)
{
    static const bool along_axis[2] = {true, false};
    scene_add_support(scene, load, span, load->push, along_axis);
    if (load->holds[0] && load->holds[1])
        scene_add_support(scene, load, span, left_of(load->push), along_axis);
}

static void lay_fix(const struct load *load, struct scene *scene)
{
    struct segments spans = scene_spans(scene, &load->path);
    for (size_t k = 0; k < spans.count; k++)
        if (load->oneway)
            add_oneway(load, scene, spans.items[k]);
        else
            scene_add_support(scene, load, spans.items[k], vec(1, 0), load->holds);
    segments_free(&spans);
}

/* A total force per thickness. The spans differ from the typed length where an end snaps to a
 * corner, which must not change the total. */
static void lay_evenly(const struct load *load, struct scene *scene, struct vec total)
{
    struct segments spans = scene_spans(scene, &load->path);
    double covered = 0;
    for (size_t k = 0; k < spans.count; k++)
        covered += segment_length(spans.items[k]);
    for (size_t k = 0; k < spans.count; k++)
        scene_add_traction(scene, load, spans.items[k], scale(total, 1 / covered));
    segments_free(&spans);
}

static void lay_traction(const struct load *load, struct scene *scene)
{
    const double length = load->path.curved ? load->path.length : segment_length(load->points);
    lay_evenly(load, scene, scale(load->value, length));
}

static void lay_force(const struct load *load, struct scene *scene)
{
    lay_evenly(load, scene, scale(load->value, 1 / scene->problem->material.thickness));
}

static void lay_pressure(const struct load *load, struct scene *scene)
{
    struct segments spans = scene_spans(scene, &load->path);
    for (size_t k = 0; k < spans.count; k++)
        scene_add_pressure(scene, load, spans.items[k]);
    segments_free(&spans);
}

const struct load_kind KIND_FIX = {place_stretch, lay_fix};
const struct load_kind KIND_TRACTION = {place_stretch, lay_traction};
const struct load_kind KIND_FORCE = {place_stretch, lay_force};
const struct load_kind KIND_PRESSURE = {place_stretch, lay_pressure};
const struct load_kind KIND_RIM_PRESSURE = {place_rim, lay_pressure};
