#include "lib/geometry/domain.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"
#include "lib/geometry/split.h"

/* Segments nearer than this share of the body's size touch. */
static const double TOUCHING = 1e-11;

static void build_barriers(struct domain *domain)
{
    const struct body *body = &domain->body;
    struct segments *barriers = &domain->barriers;
    const double gap = TOUCHING * body->size;
    struct segments all = {0}, cracks = polylines_segments(&domain->cracks);
    for (size_t e = 0; e < body->edges.count; e++)
        APPEND(all.items, all.count, body->edges.items[e]);
    for (size_t k = 0; k < cracks.count; k++)
        APPEND(all.items, all.count, cracks.items[k]);
    segments_index(&all);

    size_t next = 0, labelled = 0;
    domain->first_barrier = allocate(body->edges.count + 1, sizeof(size_t));
    while (next < body->edges.count) {
        segments_split(barriers, &all, next, gap);
        domain->first_barrier[++next] = barriers->count;
    }
    domain->edge_count = barriers->count;
    for (size_t b = 0; b < barriers->count; b++)
        APPEND(domain->crack_of, labelled,
               mirror_crack_along(body, &domain->cracks, barriers->items[b]));

    for (size_t c = 0; c < domain->cracks.count; c++) {
        for (size_t k = 1; k < domain->cracks.items[c].count; k++, next++)
            if (mirror_along(body, all.items[next]) == NONE)
                segments_split(barriers, &all, next, gap);
        while (labelled < barriers->count)
            APPEND(domain->crack_of, labelled, c);
    }

    segments_index(barriers);
    segments_weld(barriers, 2 * gap);
    segments_free(&cracks);
    segments_free(&all);
}

static struct approach approach_of(const struct polyline *crack, const struct tip *tip)
{
    struct approach approach = {0};
    struct vec vertex = tip->point;
    double arc = 0;
    APPEND(approach.arcs, approach.count, arc);
    while (approach.count < crack->count && distance(vertex, tip->point) < tip->clearance) {
        const struct vec next = polyline_from_end(crack, tip->end, approach.count);
        arc += distance(vertex, next);
        APPEND(approach.arcs, approach.count, arc);
        vertex = next;
    }
    return approach;
}

void domain_build(struct domain *domain, const struct body *body, const struct polylines *cracks,
                  struct vec origin, double length)
{
    *domain = (struct domain){.body = body_mapped(body, origin, length),
                              .cracks = polylines_mapped(cracks, origin, length)};
    cracks_snap(&domain->cracks, &domain->body); /* the map magnifies round-off */
    build_barriers(domain);
    domain->tip_count = cracks_tips(&domain->cracks, &domain->body, &domain->tips);
    domain->approaches = allocate(domain->tip_count, sizeof *domain->approaches);
    for (size_t t = 0; t < domain->tip_count; t++)
        domain->approaches[t] =
            approach_of(&domain->cracks.items[domain->tips[t].crack], &domain->tips[t]);
}

void domain_free(struct domain *domain)
{
    body_free(&domain->body);
    polylines_free(&domain->cracks);
    segments_free(&domain->barriers);
    free(domain->first_barrier);
    free(domain->crack_of);
    for (size_t t = 0; t < domain->tip_count; t++)
        free(domain->approaches[t].arcs);
    free(domain->approaches);
    free(domain->tips);
    *domain = (struct domain){0};
}

void domain_add_spans(const struct domain *domain, struct edge_part part, struct segments *spans)
{
    const double snap = lower(domain->body.tolerance, segment_length(part.where) / 4);
    for (size_t b = domain->first_barrier[part.edge]; b < domain->first_barrier[part.edge + 1];
         b++) {
        const struct segment barrier = domain->barriers.items[b];
        const struct segment span = {segment_land(barrier, part.where.a, snap),
                                     segment_land(barrier, part.where.b, snap)};
        if (!same_point(span.a, span.b))
            APPEND(spans->items, spans->count, span);
    }
}

size_t domain_mirror_of(const struct domain *domain, size_t barrier)
{
    return domain->crack_of[barrier] == NONE
               ? mirror_along(&domain->body, domain->barriers.items[barrier])
               : NONE;
}
