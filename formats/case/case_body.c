/* From statements to a body and its cracks. */
#include "formats/case/case_builder.h"

#include "lib/base/memory.h"
#include "lib/geometry/cracks.h"
#include "lib/geometry/mirror.h"
#include "lib/outline/curves.h"

/* Doubles must still resolve 1e-9 of the body at its place, and its area must not underflow. */
static const double FARTHEST = 1e7, TINIEST = 1e-20;

static struct polyline ring_of(const struct statement *s)
{
    if (s->circle || s->keyword == KEYWORD_CIRCLE)
        return ring_of_circle(statement_point(s, 0), s->numbers[2]);

    struct polyline ring = {0};
    if (s->keyword == KEYWORD_RECTANGLE) {
        for (size_t k = 0; k < 4; k++)
            polyline_add(&ring, box_corner(segment_box(statement_segment(s)), k));
        return ring;
    }
    ring = statement_polyline(s);
    if (ring.count > 1 && same_point(ring.points[0], ring.points[ring.count - 1]))
        ring.count--;
    return ring;
}

static size_t line_of(const struct builder *b, enum keyword keyword, size_t skip)
{
    const struct statement *s = builder_find(b, keyword, skip);
    return s ? s->line : 0;
}

/* Arcs come first, as they need the corners that a fillet takes away. */
static bool round_corners(const struct builder *b, struct polylines *rings, struct error *err)
{
    struct box box = box_empty();
    for (size_t k = 0; k < rings->items[0].count; k++)
        box = box_with(box, rings->items[0].points[k]);
    const double tolerance = TYPING_TOLERANCE * box_size(box);

    for (const struct statement *s = b->statements; s != b->end; s++) {
        if (s->keyword != KEYWORD_ARC)
            continue;
        const struct vec corners[3] = {statement_point(s, 0), statement_point(s, 1),
                                       statement_point(s, 2)};
        *b->line = s->line;
        if (!rings_bend(rings, corners, tolerance, err))
            return false;
    }
    for (const struct statement *s = b->statements; s != b->end; s++) {
        *b->line = s->line;
        if (s->keyword == KEYWORD_FILLET &&
            !rings_fillet(rings, statement_point(s, 0), s->numbers[2], tolerance, err))
            return false;
    }
    return true;
}

static bool build_rings(const struct builder *b, struct error *err)
{
    const struct statement outline = builder_first(b, KEYWORD_POLYGON);
    if (!outline.count)
        return FAIL(err,
                    "a case needs an outline: a line 'rectangle', 'circle', 'polygon' or 'mesh'");

    struct polylines rings = {0};
    polylines_add(&rings, ring_of(&outline));
    for (const struct statement *s = b->statements; s != b->end; s++)
        if (s->keyword == KEYWORD_HOLE)
            polylines_add(&rings, ring_of(s));
    if (!round_corners(b, &rings, err)) {
        polylines_free(&rings);
        return false;
    }
    for (size_t r = 1; r < rings.count; r++)
        polylines_add(&b->problem->holes, polyline_copy(&rings.items[r]));

    struct body *body = &b->problem->body;
    size_t culprit;
    if (!body_build(body, rings, &culprit, err)) {
        *b->line = culprit ? line_of(b, KEYWORD_HOLE, culprit - 1) : outline.line;
        return false;
    }
    *b->line = outline.line;
    if (norm(body->box.low) > FARTHEST * body->size || body->size < TINIEST)
        return FAIL(err, "the body is too small for its coordinates; move it nearer the origin, or "
                         "choose other units");
    return true;
}

static bool build_mirrors(const struct builder *b, struct error *err)
{
    for (const struct statement *s = b->statements; s != b->end; s++) {
        *b->line = s->line;
        if (s->keyword == KEYWORD_SYMMETRY &&
            !body_add_mirror(&b->problem->body, statement_segment(s), err))
            return false;
    }
    return true;
}

static bool build_cracks(const struct builder *b, struct error *err)
{
    struct polylines *cracks = &b->problem->cracks;
    for (const struct statement *s = b->statements; s != b->end; s++)
        if (s->keyword == KEYWORD_CRACK)
            polylines_add(cracks, statement_polyline(s));
    const size_t lost = cracks_fit(cracks, &b->problem->body);
    *b->line = line_of(b, KEYWORD_CRACK, lost);
    if (lost == NONE)
        return true;

    const struct vec start = cracks->items[lost].points[0];
    return FAIL(err,
                "the crack lies outside the body or along its edge, or is shorter than %g; it "
                "starts at (%g, %g)",
                2 * b->problem->body.tolerance, start.x, start.y);
}

bool build_body(const struct builder *b, struct error *err)
{
    return build_rings(b, err) && build_mirrors(b, err) && build_cracks(b, err);
}
