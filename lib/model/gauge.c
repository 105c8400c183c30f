#include "lib/model/gauge.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"

/* From a foot to its anchor, as a share of the body's size. */
static const double HAIR = 1e-7;

/* A mouth is read this many hairs along the crack, so that both anchors are in the material even if
 * the crack meets the edge at a few degrees. */
static const double IN_FROM_MOUTH = 32;

static struct gauge_foot folded(const struct body *body, struct gauge_foot foot)
{
    for (size_t m = 0; m < body->mirror_count; m++) {
        const struct segment mirror = body->mirrors[m];
        if (mirror_depth(mirror, foot.anchor) < 0)
            foot = (struct gauge_foot){mirror_point(mirror, foot.point),
                                       mirror_point(mirror, foot.anchor),
                                       mirror_vector(mirror, foot.direction)};
    }
    return foot;
}

static struct gauge_foot foot_at(const struct body *body, struct vec point, struct vec outward)
{
    return folded(body,
                  (struct gauge_foot){point, along(point, outward, HAIR * body->size), outward});
}

bool gauge_between(const struct body *body, struct segment typed, struct gauge *gauge,
                   struct error *err)
{
    if (segment_length(typed) <= body->tolerance)
        return FAIL(err,
                    "a gauge needs two distinct points; the opening of a crack is 'gauge crack='");
    const struct vec ahead = segment_direction(typed);
    *gauge =
        (struct gauge){{foot_at(body, typed.a, scale(ahead, -1)), foot_at(body, typed.b, ahead)}};
    for (size_t k = 0; k < 2; k++) {
        const struct vec p = k ? typed.b : typed.a;
        if (!body_touches(body, gauge->feet[k].point))
            return FAIL(err, "the gauge's point (%g, %g) lies outside the body", p.x, p.y);
    }
    return true;
}

struct gauge gauge_across(const struct body *body, const struct polyline *crack, double arc)
{
    const double step = HAIR * body->size;
    const struct vec p = polyline_at(crack, arc);
    const struct vec normal = left_of(unit(sub(polyline_at(crack, arc + IN_FROM_MOUTH * step),
                                               polyline_at(crack, arc - IN_FROM_MOUTH * step))));
    return (struct gauge){{foot_at(body, p, scale(normal, -1)), foot_at(body, p, normal)}};
}

struct gauge gauge_of_mouth(const struct body *body, const struct polyline *crack)
{
    const double length = polyline_length(crack), inset = IN_FROM_MOUTH * HAIR * body->size;
    for (size_t end = 0; end < 2; end++) {
        const struct segment last = {polyline_from_end(crack, end, 1),
                                     polyline_from_end(crack, end, 0)};
        if (mirror_nearest_other(body, mirror_along(body, last), last.b).distance <=
            body->tolerance)
            return gauge_across(body, crack, end ? length - inset : inset);
    }
    return gauge_across(body, crack, length / 2);
}
