#include "lib/pum/contact/faces.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* Cells at a change of state, or at a corner that slides, are no larger than their crack's length
 * over this. */
static const double FRONT_CELLS = 48;

/* The pressure falls steeply from such a corner, but is taken as linear over a tip's last cells. So
 * a closed tip is at least this many of its cells away. */
static const double CORNER_TO_TIP_CELLS = 5;

/* Overlap calls for smaller cells above this share of the largest jump across any crack. Faces that
 * stick have no jump, so it must also pass a share of what their pressure shortens the crack by. */
static const double OF_JUMP = 0.007, OF_SHORTENING = 1e-4;

/* The cells there shrink by this factor. */
static const double SHRINKING = 4;

/* Overlap is looked for at both ends of each span, and between. */
enum { STATIONS = 5 };

/* Left less right, where a mirror's image stands in for a right face. */
static struct vec jump_at(const struct solution *solution, const struct mortar_span *span,
                          struct vec p)
{
    const struct space *space = &solution->space;
    const struct vec left = space_read(space, &span->sides[0], p, solution->displacement).value;
    if (!span->sides[1].count)
        return scale(span->normal, 2 * dot(left, span->normal));
    return sub(left, space_read(space, &span->sides[1], p, solution->displacement).value);
}

/* At one end of a span. */
static struct face_sample sample_end(const struct pressing *pressing,
                                     const struct solution *solution,
                                     const struct mortar_span *span, size_t end)
{
    const struct space *space = &solution->space;
    const struct vec p = end ? span->where.b : span->where.a;
    const struct vec jump = jump_at(solution, span, p);
    const struct vec traction =
        scale(pressing_traction(pressing, span, p), 1 / space->scene.length);
    struct face_sample sample = {.crack = pressing->mortar->nodes[span->node].crack,
                                 .point = scene_to_world(&space->scene, p),
                                 .opening = dot(jump, span->normal),
                                 .slip = cross(jump, span->normal),
                                 .pressure = dot(traction, span->normal),
                                 .shear = cross(span->normal, traction),
                                 .state = pressing->states[span->node + end]};
    polyline_distance(&space->cracks.items[sample.crack], sample.point, &sample.arc);
    return sample;
}

/* A crack along a mirror has its spans in the order of the outline. The caller frees the copy. */
static struct face_sample *sorted_along_cracks(const struct face_sample *samples, size_t count)
{
    struct face_sample *sorted = allocate(count, sizeof *sorted);
    struct ranked *order = allocate(count, sizeof *order);
    for (size_t k = 0; k < count; k++)
        order[k] = (struct ranked){samples[k].arc, k};
    sort_ranked(order, count);
    for (size_t k = 0; k < count; k++)
        sorted[k] = samples[order[k].item];
    sort_by_index(sorted, count, sizeof *sorted);
    free(order);
    return sorted;
}

size_t faces_sample(const struct pressing *pressing, const struct solution *solution,
                    struct face_sample **samples)
{
    const struct mortar *mortar = pressing->mortar;
    struct face_sample *found = NULL;
    size_t count = 0;
    for (size_t s = 0; s < mortar->span_count; s++) {
        const struct mortar_span *span = &mortar->spans[s];
        if (mortar->nodes[span->node].crack == NONE)
            continue;

        const bool starts_run = mortar->nodes[span->node].span == s;
        const bool ends_at_node = mortar->nodes[span->node + 1].span == s;
        const bool has_one_state = pressing->states[span->node] == pressing->states[span->node + 1];
        if (starts_run)
            APPEND(found, count, sample_end(pressing, solution, span, 0));
        if (ends_at_node || has_one_state)
            APPEND(found, count, sample_end(pressing, solution, span, 1));
    }
    *samples = sorted_along_cracks(found, count);
    free(found);
    return count;
}

static double front_size(const struct space *space, size_t crack)
{
    return polyline_length(&space->scene.domain.cracks.items[crack]) / FRONT_CELLS;
}

static void refine_front(struct space *space, struct segment where, size_t crack)
{
    const double size = front_size(space, crack);
    const size_t count = (size_t)ceil(segment_length(where) / size);
    for (size_t k = 0; k <= count; k++)
        cover_attract(&space->cover, segment_at(where, (double)k / (double)count), size);
}

static void refine_corner(const struct pressing *pressing, struct space *space,
                          const struct mortar_node *corner)
{
    const struct domain *domain = &space->scene.domain;
    cover_attract(&space->cover, corner->point, front_size(space, corner->crack));
    for (const struct tip *tip = domain->tips; tip != domain->tips + domain->tip_count; tip++)
        if (pressing_at_tip(pressing, tip) > 0)
            cover_attract(&space->cover, tip->point,
                          distance(tip->point, corner->point) / CORNER_TO_TIP_CELLS);
}

/* The nodes that crowd towards a corner may touch and part by turns, as they stand in for a point
 * force. That tells of the corner, and not of a front. */
static void refine_states(const struct pressing *pressing, struct space *space,
                          const struct mortar_span *span)
{
    const struct mortar_node *nodes = pressing->mortar->nodes, *ends = &nodes[span->node];
    const enum touch *states = &pressing->states[span->node];
    if (ends[0].crack == NONE)
        return;

    const size_t corner = ends[0].corner != NONE ? ends[0].corner : ends[1].corner;
    const bool changes = states[0] != states[1];
    const bool slides = states[0] == TOUCH_FORWARDS || states[0] == TOUCH_BACKWARDS;
    if (corner != NONE && (changes || slides))
        refine_corner(pressing, space, &nodes[corner]);
    else if (changes)
        refine_front(space, span->where, ends[0].crack);
}

/* The deepest overlap on a span, and the largest jump. */
struct span_overlap {
    double depth, jump;
    struct vec point;
};

static struct span_overlap overlap_on(const struct solution *solution,
                                      const struct mortar_span *span)
{
    struct span_overlap overlap = {0};
    for (size_t k = 0; k < STATIONS; k++) {
        const struct vec p = segment_at(span->where, (double)k / (STATIONS - 1));
        const struct vec jump = jump_at(solution, span, p);
        overlap.jump = higher(overlap.jump, norm(jump));
        if (-dot(jump, span->normal) > overlap.depth) {
            overlap.depth = -dot(jump, span->normal);
            overlap.point = p;
        }
    }
    return overlap;
}

/* The force between the faces of the crack that is pressed most, over E. */
static double largest_shortening(const struct pressing *pressing, const struct scene *scene)
{
    double *forces = allocate(scene->domain.cracks.count, sizeof *forces), largest = 0;
    for (size_t n = 0; n < pressing->mortar->node_count; n++) {
        const size_t crack = pressing->mortar->nodes[n].crack;
        if (crack == NONE)
            continue;
        forces[crack] += pressing->forces[PER_NODE * n + NORMAL];
        largest = higher(largest, forces[crack]);
    }
    free(forces);
    return largest / scene->problem->material.young;
}

static void refine_overlaps(const struct pressing *pressing, struct solution *solution)
{
    const struct mortar *mortar = pressing->mortar;
    struct space *space = &solution->space;
    struct span_overlap *overlaps = allocate(mortar->span_count, sizeof *overlaps);
    double allowed = OF_SHORTENING * largest_shortening(pressing, &space->scene);
    for (size_t s = 0; s < mortar->span_count; s++) {
        if (mortar->nodes[mortar->spans[s].node].crack != NONE)
            overlaps[s] = overlap_on(solution, &mortar->spans[s]);
        allowed = higher(allowed, OF_JUMP * overlaps[s].jump);
    }

    for (size_t s = 0; s < mortar->span_count; s++)
        if (overlaps[s].depth > allowed)
            cover_attract(&space->cover, overlaps[s].point,
                          mortar_cell_size(space, &mortar->spans[s]) / SHRINKING);
    free(overlaps);
}

bool faces_refine(const struct pressing *pressing, struct solution *solution, bool fronts)
{
    const struct mortar *mortar = pressing->mortar;
    const size_t cells_before = solution->space.cover.node_count;
    if (!pressing_touches(pressing))
        return false;

    refine_overlaps(pressing, solution);
    for (size_t s = 0; fronts && s < mortar->span_count; s++)
        refine_states(pressing, &solution->space, &mortar->spans[s]);
    return solution->space.cover.node_count > cells_before;
}
