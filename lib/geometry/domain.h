/* The cracked body: its edges and cracks as one set of barriers that meet only at their ends. */
#ifndef PUMPD_GEOMETRY_DOMAIN_H
#define PUMPD_GEOMETRY_DOMAIN_H

#include "lib/geometry/boundary.h"
#include "lib/geometry/cracks.h"

/* The part of a crack that leads to a tip, up to its first vertex beyond the tip's clearance. */
struct approach {
    size_t count;
    double *arcs; /* from the tip to each of those vertices; the first is the tip's own */
};

/* Owns everything. */
struct domain {
    struct body body;
    struct polylines cracks;
    struct segments barriers; /* the edges, then the cracks but for what lies along a mirror */
    size_t edge_count;
    size_t *first_barrier; /* of each edge of the body, and `edge_count` */
    size_t *crack_of;      /* each barrier: NONE for an edge, unless a crack lies along it */
    size_t tip_count;
    struct tip *tips;
    struct approach *approaches; /* of each tip */
};

/* Copies the body and its fitted cracks into the coordinates (p - origin) / length. */
void domain_build(struct domain *domain, const struct body *body, const struct polylines *cracks,
                  struct vec origin, double length);
void domain_free(struct domain *domain);

/* Appends a part of an edge to `spans`, split at the mouths of cracks. */
void domain_add_spans(const struct domain *domain, struct edge_part part, struct segments *spans);

/* The mirror along which a barrier joins the body to its image, or NONE. */
size_t domain_mirror_of(const struct domain *domain, size_t barrier);

#endif
