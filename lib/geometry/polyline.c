#include "lib/geometry/polyline.h"

#include "lib/base/memory.h"

void polyline_add(struct polyline *line, struct vec p)
{
    if (!line->count || !same_point(line->points[line->count - 1], p))
        APPEND(line->points, line->count, p);
}

struct polyline polyline_copy(const struct polyline *line)
{
    struct polyline copy = {0};
    for (size_t i = 0; i < line->count; i++)
        APPEND(copy.points, copy.count, line->points[i]);
    return copy;
}

void polyline_reverse(struct polyline *line)
{
    for (size_t i = 0; i < line->count / 2; i++) {
        const struct vec p = line->points[i];
        line->points[i] = line->points[line->count - 1 - i];
        line->points[line->count - 1 - i] = p;
    }
}

double polyline_length(const struct polyline *line)
{
    double length = 0;
    for (size_t i = 0; i + 1 < line->count; i++)
        length += segment_length(polyline_edge(line, i));
    return length;
}

double polyline_area(const struct polyline *ring)
{
    double twice = 0;
    for (size_t i = 1; i + 1 < ring->count; i++)
        twice +=
            cross(sub(ring->points[i], ring->points[0]), sub(ring->points[i + 1], ring->points[0]));
    return twice / 2;
}

/* The edge that holds an arc length, which becomes the remainder along it. */
static size_t edge_at(const struct polyline *line, double *arc)
{
    size_t i = 0;
    for (; i + 2 < line->count && *arc > segment_length(polyline_edge(line, i)); i++)
        *arc -= segment_length(polyline_edge(line, i));
    return i;
}

struct vec polyline_at(const struct polyline *line, double arc)
{
    const struct segment edge = polyline_edge(line, edge_at(line, &arc));
    const double length = segment_length(edge);
    return arc >= length ? edge.b : segment_at(edge, higher(arc, 0) / length);
}

double polyline_distance(const struct polyline *line, struct vec p, double *arc)
{
    double best = distance(line->points[0], p), best_arc = 0, start = 0;
    for (size_t i = 0; i + 1 < line->count; i++) {
        const struct segment edge = polyline_edge(line, i);
        const double t = segment_nearest(edge, p), gap = distance(segment_at(edge, t), p);
        if (gap < best) {
            best = gap;
            best_arc = start + t * segment_length(edge);
        }
        start += segment_length(edge);
    }
    if (arc)
        *arc = best_arc;
    return best;
}

void polyline_truncate(struct polyline *line, double arc)
{
    const struct vec end = polyline_at(line, arc);
    line->count = edge_at(line, &arc) + 1;
    polyline_add(line, end);
}

void polyline_simplify(struct polyline *line, double tolerance)
{
    if (line->count < 3)
        return;
    size_t *pending = NULL, pending_count = 0, kept = 1, from = 0;
    APPEND(pending, pending_count, line->count - 1);
    while (pending_count) {
        const size_t to = pending[pending_count - 1];
        const struct segment chord = {line->points[kept - 1], line->points[to]};
        size_t farthest = NONE;
        double worst = tolerance;
        for (size_t i = from + 1; i < to; i++) {
            const double gap = segment_distance(chord, line->points[i]);
            if (gap > worst) {
                worst = gap;
                farthest = i;
            }
        }
        if (farthest != NONE) {
            APPEND(pending, pending_count, farthest);
            continue;
        }
        line->points[kept++] = chord.b;
        from = to;
        pending_count--;
    }
    line->count = kept;
    free(pending);
}

void polylines_add(struct polylines *lines, struct polyline line)
{
    APPEND(lines->items, lines->count, line);
}

struct polylines polylines_copy(const struct polylines *lines)
{
    struct polylines copy = {0};
    for (size_t i = 0; i < lines->count; i++)
        polylines_add(&copy, polyline_copy(&lines->items[i]));
    return copy;
}

struct polylines polylines_mapped(const struct polylines *lines, struct vec origin, double length)
{
    const struct polylines copy = polylines_copy(lines);
    for (size_t i = 0; i < copy.count; i++)
        for (size_t k = 0; k < copy.items[i].count; k++) {
            const struct vec p = sub(copy.items[i].points[k], origin);
            copy.items[i].points[k] = vec(p.x / length, p.y / length);
        }
    return copy;
}

bool polylines_equal(const struct polylines *a, const struct polylines *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++) {
        if (a->items[i].count != b->items[i].count)
            return false;
        for (size_t k = 0; k < a->items[i].count; k++)
            if (!same_point(a->items[i].points[k], b->items[i].points[k]))
                return false;
    }
    return true;
}

void polylines_free(struct polylines *lines)
{
    for (size_t i = 0; i < lines->count; i++)
        free(lines->items[i].points);
    free(lines->items);
    *lines = (struct polylines){0};
}

struct segments polylines_segments(const struct polylines *lines)
{
    struct segments set = {0};
    for (size_t i = 0; i < lines->count; i++)
        for (size_t k = 0; k + 1 < lines->items[i].count; k++)
            APPEND(set.items, set.count, polyline_edge(&lines->items[i], k));
    segments_index(&set);
    return set;
}
