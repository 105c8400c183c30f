/* A force or a support at a point of the boundary: an even traction on a narrow pad.
 *
 * Round a corner the pad's centre is off the point, so a couple moves the force's line back through
 * it. The displacement under the pad grows as the logarithm of one over its width; beyond a few
 * widths nothing depends on it. */
#include "lib/model/pad.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"

/* The default width, as a share of the body's, and at least in tolerances. */
static const double OF_BODY = 0.01, IN_TOLERANCES = 8;

/* A pad can take a couple if the spread of its spans' middles is above this share of its length. */
static const double LEAST_LEVER = 0.1;

static bool place(struct load *load, const struct problem *problem, struct error *err)
{
    const struct body *body = &problem->body;
    if (!(load->width > 0))
        load->width = higher(OF_BODY * body_width(body), IN_TOLERANCES * body->tolerance);
    return boundary_around(body, load->points.a, load->width, &load->path, err) &&
           pad_place_on_mirror(load, problem,
                               mirror_intact_at(body, &problem->cracks, load->points.a), err);
}

static void spread(const struct load *load, const struct scene *scene, const struct segments *spans,
                   struct vec force, struct vec *tractions)
{
    const struct vec point = scene_point(scene, load->points.a);
    struct vec offset = {0, 0};
    double length = 0, polar = 0;
    for (size_t k = 0; k < spans->count; k++) {
        const struct vec arm = sub(segment_at(spans->items[k], 0.5), point);
        const double share = segment_length(spans->items[k]);
        length += share;
        offset = along(offset, arm, share);
        polar += share * dot(arm, arm);
    }
    offset = scale(offset, 1 / length);
    polar -= length * dot(offset, offset);

    /* On a mirror, the image's half of the pad has the opposite couple. */
    const bool has_couple = mirror_at(&scene->domain.body, point) == NONE &&
                            polar > length * square(LEAST_LEVER * length);
    const struct motion pattern = {add(point, offset), scale(force, 1 / length),
                                   has_couple ? -cross(offset, force) / polar : 0};
    for (size_t k = 0; k < spans->count; k++)
        tractions[k] = motion_at(pattern, segment_at(spans->items[k], 0.5));
}

static void lay(const struct load *load, struct scene *scene)
{
    struct segments spans = scene_spans(scene, &load->path);
    pad_lay(load, scene, &spans, spread);
    segments_free(&spans);
}

const struct load_kind KIND_POINT = {place, lay};
