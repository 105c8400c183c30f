#include "formats/case/script.h"

#include "lib/base/memory.h"
#include "lib/geometry/body.h"
#include "lib/outline/outline.h"

/* More than a case may have of cracks, and of vertices. */
enum { MAX_SLITS = 1001, MAX_VERTICES = 100001 };

/* The share of a slit's length that stands for its width where it has none. */
static const double LEAST_REACH = 1e-5;

struct statement *script_add(struct script *script, enum keyword keyword, size_t line)
{
    APPEND(script->items, script->count, (struct statement){.keyword = keyword, .line = line});
    return &script->items[script->count - 1];
}

void script_set_points(struct statement *statement, const struct polyline *points)
{
    statement->count = 0;
    for (size_t k = 0; k < points->count; k++) {
        APPEND(statement->numbers, statement->count, points->points[k].x);
        APPEND(statement->numbers, statement->count, points->points[k].y);
    }
}

static struct vec point_of(const struct statement *statement, size_t k)
{
    return vec(statement->numbers[2 * k], statement->numbers[2 * k + 1]);
}

static double reach_of(const struct slit *slit)
{
    return higher(slit->width, LEAST_REACH * polyline_length(&slit->path));
}

static bool is_on_slit(const struct slit *slit, struct vec p)
{
    return polyline_distance(&slit->path, p, NULL) <= reach_of(slit);
}

/* The line of a load or a support along a face of the slit, or 0. */
static size_t line_loading(const struct script *script, const struct slit *slit)
{
    for (size_t i = 0; i < script->count; i++) {
        const struct statement *s = &script->items[i];
        const bool acts_on_edge = s->keyword == KEYWORD_FIX || s->keyword == KEYWORD_TRACTION ||
                                  s->keyword == KEYWORD_FORCE;
        if (acts_on_edge && s->count == 4 && is_on_slit(slit, point_of(s, 0)) &&
            is_on_slit(slit, point_of(s, 1)))
            return s->line;
    }
    return 0;
}

/* A crack that started on a face must start on the slit's path, or it would gain a tip. */
static void attach_cracks(struct script *script, const struct slit *slit)
{
    for (size_t i = 0; i < script->count; i++) {
        const struct statement *s = &script->items[i];
        if (s->keyword != KEYWORD_CRACK || s->count < 4)
            continue;

        const size_t ends[] = {0, s->count / 2 - 1};
        for (size_t e = 0; e < COUNT_OF(ends); e++) {
            double arc;
            if (polyline_distance(&slit->path, point_of(s, ends[e]), &arc) > slit->width)
                continue;
            const struct vec root = polyline_at(&slit->path, arc);
            s->numbers[2 * ends[e]] = root.x;
            s->numbers[2 * ends[e] + 1] = root.y;
        }
    }
}

static void add_as_crack(struct script *script, const struct slit *slit, size_t line,
                         const char *name)
{
    const struct vec mouth = slit->path.points[0], tip = polyline_from_end(&slit->path, 1, 0);
    report_note(
        "%s:%zu: the slit from (%g, %g) to (%g, %g), at most %.3g wide, is taken as a crack", name,
        line, mouth.x, mouth.y, tip.x, tip.y, slit->width);
    attach_cracks(script, slit);
    script_set_points(script_add(script, KEYWORD_CRACK, line), &slit->path);
}

/* A ring as the body will have it, since chords may run side by side where their arcs do not. Marks
 * the statements of its arcs in `bent`. Any other arc is another ring's, or is refused later. */
static struct polyline ring_with_arcs(const struct script *script, const struct statement *typed,
                                      bool *bent)
{
    struct polyline ring = {0};
    struct box box = box_empty();
    for (size_t k = 0; k < typed->count / 2; k++) {
        polyline_add(&ring, point_of(typed, k));
        box = box_with(box, point_of(typed, k));
    }
    if (ring.count > 1 && same_point(ring.points[0], ring.points[ring.count - 1]))
        ring.count--;

    struct polylines rings = {.count = 1, .items = &ring};
    for (size_t i = 0; ring.count >= 3 && ring.count < MAX_VERTICES && i < script->count; i++) {
        const struct statement *s = &script->items[i];
        if (s->keyword != KEYWORD_ARC || s->count != 6)
            continue;
        const struct vec corners[3] = {point_of(s, 0), point_of(s, 1), point_of(s, 2)};
        struct error ignored;
        bent[i] = rings_bend(&rings, corners, TYPING_TOLERANCE * box_size(box), &ignored);
    }
    return ring;
}

static void open_ring(struct script *script, size_t index, const char *name)
{
    const struct statement typed = script->items[index];
    bool *bent = allocate(script->count, sizeof *bent);
    struct polyline ring = ring_with_arcs(script, &typed, bent);

    struct slit *slits = NULL, next;
    size_t count = 0, loading_line = 0;
    while (!loading_line && count < MAX_SLITS &&
           slit_take(&ring, typed.keyword == KEYWORD_HOLE, &next)) {
        APPEND(slits, count, next);
        loading_line = line_loading(script, &next);
    }

    if (loading_line) {
        report_warning("%s:%zu: this acts on the face of a slit, so the slits of line %zu are not "
                       "taken as cracks: they get no K, and grow only by strength=",
                       name, loading_line, typed.line);
    } else if (count) {
        script_set_points(&script->items[index], &ring);
        if (!ring.count)
            script->items[index].keyword = KEYWORD_NONE;
        for (size_t i = 0; i < script->count; i++)
            if (bent[i])
                script->items[i].keyword = KEYWORD_NONE;
        for (size_t k = 0; k < count; k++)
            add_as_crack(script, &slits[k], typed.line, name);
    }

    for (size_t k = 0; k < count; k++)
        free(slits[k].path.points);
    free(slits);
    free(bent);
    free(ring.points);
}

void script_open_slits(struct script *script, const char *name)
{
    for (size_t i = 0; i < script->count; i++) {
        const struct statement *s = &script->items[i];
        const bool is_polygon =
            s->keyword == KEYWORD_POLYGON || (s->keyword == KEYWORD_HOLE && !s->circle);
        if (is_polygon && s->count % 2 == 0)
            open_ring(script, i, name);
    }
}
