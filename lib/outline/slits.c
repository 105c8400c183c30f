/* A slit is found as a zip is closed. From a re-entrant corner, two walkers go along the ring in
 * opposite directions, and each step measures a rung from a vertex of one face across to the other.
 * The slit reaches to the last rung at which the faces still run side by side, and the rungs so far
 * are short beside the way along their middles. The middles are the crack. */
#include "lib/outline/slits.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/geometry/body.h"

/* Faces run side by side while their gap grows by less than this share of the way along them. */
static const double FLARE = 0.1;

/* Within so many widths of its end lies a slit's cap, square or round, or its mouth's corners. */
static const double END_ZONE = 3;

/* Shares of the ring's size: points that are one but for round-off, and by how much typed faces may
 * pass through each other. */
static const double ROUND_OFF = 1e-12, TYPING = 2e-5;

/* Faces that pass through each other make a tip seem to turn left, by at least this angle. */
static const double ABOUT_TURN = 3.1;

enum { AHEAD, BEHIND, FACES };

struct slit_rung {
    size_t steps[FACES];    /* the vertices that each walker has passed */
    struct vec ends[FACES]; /* on the two faces */
    double length, width;   /* of the slit so far */
};

struct zip {
    const struct polyline *ring;
    double side; /* 1 if the material lies on the ring's left, else -1 */
    double size, widest;
    bool is_hole;
    size_t start;
    size_t count;
    struct slit_rung *rungs;
};

static struct vec vertex(const struct zip *zip, size_t face, size_t steps)
{
    const size_t count = zip->ring->count;
    steps %= count;
    return zip->ring->points[(zip->start + (face == AHEAD ? steps : count - steps)) % count];
}

static struct vec middle(const struct slit_rung *rung)
{
    return blend(rung->ends[AHEAD], rung->ends[BEHIND], 0.5);
}

static double gap(const struct slit_rung *rung)
{
    return distance(rung->ends[AHEAD], rung->ends[BEHIND]);
}

static size_t vertices_passed(const struct slit_rung *rung)
{
    return 1 + rung->steps[AHEAD] + rung->steps[BEHIND];
}

/* The rung from the next vertex of one face to the edge that the other walker is on. */
static struct slit_rung step(const struct zip *zip, struct slit_rung rung, size_t face)
{
    const size_t other = face == AHEAD ? BEHIND : AHEAD;
    const struct vec before = middle(&rung);
    const struct segment opposite = {vertex(zip, other, rung.steps[other]),
                                     vertex(zip, other, rung.steps[other] + 1)};

    rung.ends[face] = vertex(zip, face, ++rung.steps[face]);
    rung.ends[other] = segment_at(opposite, segment_nearest(opposite, rung.ends[face]));
    rung.length += distance(before, middle(&rung));
    rung.width = higher(rung.width, gap(&rung));
    return rung;
}

/* Fills the zip's rungs up to the slit's mouth; none if no slit ends at the zip's start. */
static void close_zip(struct zip *zip)
{
    const struct vec tip = vertex(zip, AHEAD, 0);
    struct slit_rung rung = {.ends = {tip, tip}};
    size_t slit_count = 0;

    for (zip->count = 0; vertices_passed(&rung) < zip->ring->count;) {
        const struct slit_rung ahead = step(zip, rung, AHEAD), behind = step(zip, rung, BEHIND);
        const struct slit_rung next = gap(&ahead) <= gap(&behind) ? ahead : behind;
        if (next.width > zip->widest)
            break;
        APPEND(zip->rungs, zip->count, next);

        const bool side_by_side = gap(&next) - gap(&rung) < FLARE * (next.length - rung.length);
        const bool at_far_end = vertices_passed(&next) == zip->ring->count;
        const bool slender =
            next.length >= SLIT_SLENDERNESS * higher(next.width, ROUND_OFF * zip->size);
        if (slender && (side_by_side || at_far_end))
            slit_count = zip->count;
        rung = next;
    }
    zip->count = slit_count;
}

/* Whether the faces have nothing between them, rather than a sliver of material. */
static bool is_gap(const struct zip *zip, const struct slit_rung *mouth)
{
    struct polyline faces = {0};
    polyline_add(&faces, mouth->ends[BEHIND]);
    for (size_t k = mouth->steps[BEHIND]; k > 0; k--)
        polyline_add(&faces, vertex(zip, BEHIND, k));
    for (size_t k = 0; k <= mouth->steps[AHEAD]; k++)
        polyline_add(&faces, vertex(zip, AHEAD, k));
    polyline_add(&faces, mouth->ends[AHEAD]);

    const double material = zip->side * polyline_area(&faces);
    free(faces.points);
    return material <= TYPING * zip->size * mouth->length / 2;
}

/* The end of the slit near a point, as seen from `inner`, a point further along the slit: as far as
 * the vertices there reach, and midway between them. So a square cap ends between its corners. */
static struct vec cap_end(const struct zip *zip, struct vec near, struct vec inner, double width)
{
    if (same_point(near, inner))
        return near;

    const struct vec axis = unit(sub(near, inner));
    struct box cap = box_around(vec(0, 0), 0);
    for (size_t k = 0; k < zip->ring->count; k++)
        if (distance(zip->ring->points[k], near) <= END_ZONE * width)
            cap = box_with(cap, to_frame(sub(zip->ring->points[k], near), axis));
    return add(near, from_frame(vec(cap.high.x, box_centre(cap).y), axis));
}

/* The middles from the mouth to the tip, without those in the two end zones. A slit that is a
 * whole hole has a cap at its mouth too. */
static struct polyline path_of(const struct zip *zip, const struct slit_rung *mouth, bool is_whole)
{
    const struct vec first = middle(mouth), last = vertex(zip, AHEAD, 0);
    const double blur = higher(mouth->width, TYPING * zip->size);
    struct polyline path = {0};
    polyline_add(&path, first);
    for (size_t k = zip->count; k-- > 0;) {
        const struct vec p = middle(&zip->rungs[k]);
        if (distance(p, first) > END_ZONE * blur && distance(p, last) > END_ZONE * blur)
            polyline_add(&path, p);
    }

    polyline_add(&path, cap_end(zip, last, path.points[path.count - 1], mouth->width));
    if (is_whole && path.count > 1)
        path.points[0] = cap_end(zip, first, path.points[1], mouth->width);
    polyline_simplify(&path, blur / 4);
    return path;
}

/* Moves the mouth's ends on to the next corners, if they are near, as where a slit meets the
 * outline at a slant. */
static struct slit_rung reach_corners(const struct zip *zip, struct slit_rung mouth)
{
    const double zone = END_ZONE * higher(gap(&mouth), ROUND_OFF * zip->size);
    for (size_t face = AHEAD; face < FACES; face++) {
        const struct vec last = vertex(zip, face, mouth.steps[face]);
        const struct vec next = vertex(zip, face, mouth.steps[face] + 1);
        const double to_next = distance(mouth.ends[face], next);
        if (to_next <= zone && to_next < distance(mouth.ends[face], last) &&
            vertices_passed(&mouth) < zip->ring->count) {
            mouth.ends[face] = next;
            mouth.steps[face]++;
        }
    }
    return mouth;
}

static void drop_if_in_line(struct polyline *ring, size_t k, double tolerance)
{
    if (ring->count <= 2)
        return;
    const struct segment chord = {ring->points[(k + ring->count - 1) % ring->count],
                                  ring->points[(k + 1) % ring->count]};
    if (segment_distance(chord, ring->points[k]) > tolerance)
        return;
    for (ring->count--; k < ring->count; k++)
        ring->points[k] = ring->points[k + 1];
}

/* The ring from one corner of the mouth round to the other; a mouth of no width has one. */
static struct polyline ring_without(const struct zip *zip, const struct slit_rung *mouth)
{
    const bool has_width = gap(mouth) > TYPING * zip->size;
    struct polyline rest = {0};
    polyline_add(&rest, has_width ? mouth->ends[AHEAD] : middle(mouth));
    for (size_t k = mouth->steps[AHEAD] + 1; k < zip->ring->count - mouth->steps[BEHIND]; k++)
        polyline_add(&rest, vertex(zip, AHEAD, k));
    if (has_width) {
        polyline_add(&rest, mouth->ends[BEHIND]);
        drop_if_in_line(&rest, rest.count - 1, ROUND_OFF * zip->size);
    }
    drop_if_in_line(&rest, 0, ROUND_OFF * zip->size);
    return rest;
}

/* Takes the slit that the zip has closed; `rest` is what remains of the ring. */
static bool cut(const struct zip *zip, struct slit *slit, struct polyline *rest)
{
    const struct slit_rung mouth = reach_corners(zip, zip->rungs[zip->count - 1]);
    const bool is_whole = vertices_passed(&mouth) == zip->ring->count;
    if (is_whole ? !zip->is_hole : !is_gap(zip, &mouth))
        return false;

    *slit = (struct slit){path_of(zip, &mouth, is_whole), mouth.width};
    *rest = is_whole ? (struct polyline){0} : ring_without(zip, &mouth);
    return true;
}

/* The corners at which a slit could end, the sharpest first. The caller frees them. */
static size_t list_tips(const struct zip *zip, struct ranked **tips)
{
    size_t count = 0;
    *tips = NULL;
    for (size_t k = 0; k < zip->ring->count; k++) {
        const double turn = zip->side * ring_turn(zip->ring, k);
        if (turn < 0 || turn > ABOUT_TURN)
            APPEND(*tips, count, (struct ranked){-fabs(turn), k});
    }
    sort_ranked(*tips, count);
    return count;
}

bool slit_take(struct polyline *ring, bool is_hole, struct slit *slit)
{
    struct polyline open = *ring;
    if (open.count > 1 && same_point(open.points[0], open.points[open.count - 1]))
        open.count--;
    if (open.count < 2)
        return false;

    struct box box = box_empty();
    double perimeter = 0;
    for (size_t k = 0; k < open.count; k++) {
        box = box_with(box, open.points[k]);
        perimeter += segment_length(polyline_edge(&open, k));
    }
    struct zip zip = {.ring = &open,
                      .side = (polyline_area(&open) > 0) == is_hole ? -1 : 1,
                      .size = box_size(box),
                      .widest = lower(perimeter / 2, 2 * box_size(box)) / SLIT_SLENDERNESS,
                      .is_hole = is_hole};

    struct ranked *tips;
    const size_t tip_count = list_tips(&zip, &tips);
    struct polyline rest = {0};
    bool found = false;
    for (size_t t = 0; !found && t < tip_count; t++) {
        zip.start = tips[t].item;
        close_zip(&zip);
        found = zip.count > 0 && cut(&zip, slit, &rest);
    }
    free(tips);
    free(zip.rungs);

    if (found) {
        free(ring->points);
        *ring = rest;
    }
    return found;
}
