/* A force per volume in a box. */
#include "lib/model/scene.h"

#include "lib/base/memory.h"

static bool place(struct load *load, const struct problem *problem, struct error *err)
{
    return boxes_overlap(segment_box(load->points), problem->body.box) ||
           FAIL(err, "has a box that lies outside the body");
}

static void lay(const struct load *load, struct scene *scene)
{
    const struct segment diagonal = {scene_point(scene, load->points.a),
                                     scene_point(scene, load->points.b)};
    APPEND(scene->loads.body_forces, scene->loads.body_force_count,
           (struct body_force){segment_box(diagonal), scale(load->value, square(scene->length)),
                               load->group, scene_load_index(scene, load)});
}

const struct load_kind KIND_BODY = {place, lay};
