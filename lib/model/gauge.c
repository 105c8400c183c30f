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

static bool is_on_true_edge(const struct body *body, struct vec p)
{
    for (size_t e = 0; e < body->edges.count; e++)
        if (segment_distance(body->edges.items[e], p) <= body->tolerance &&
            mirror_along(body, body->edges.items[e]) == NONE)
            return true;
    return false;
}

/* Where a crack's last edge meets its image, the faces part along the mirror. Each anchor lies
 * halfway between the crack and the mirror. */
static struct gauge gauge_on_mirror(const struct body *body, size_t mirror, struct segment last)
{
    const struct vec tangent = segment_direction(body->mirrors[mirror]);
    struct gauge gauge;
    for (size_t k = 0; k < 2; k++) {
        const struct vec outward = scale(tangent, k ? 1 : -1);
        const struct vec between = unit(sub(outward, segment_direction(last)));
        const struct vec anchor = along(last.b, between, IN_FROM_MOUTH * HAIR * body->size);
        gauge.feet[k] = folded(body, (struct gauge_foot){last.b, anchor, outward});
    }
    return gauge;
}

struct gauge gauge_of_mouth(const struct body *body, const struct polyline *crack)
{
    const double length = polyline_length(crack), inset = IN_FROM_MOUTH * HAIR * body->size;
    for (size_t end = 0; end < 2; end++)
        if (is_on_true_edge(body, polyline_from_end(crack, end, 0)))
            return gauge_across(body, crack, end ? length - inset : inset);

    for (size_t end = 0; end < 2; end++) {
        const struct segment last = {polyline_from_end(crack, end, 1),
                                     polyline_from_end(crack, end, 0)};
        const size_t mirror = mirror_met(body, last);
        if (mirror != NONE)
            return gauge_on_mirror(body, mirror, last);
    }
    return gauge_across(body, crack, length / 2);
}
