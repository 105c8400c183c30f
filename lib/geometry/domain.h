/* The cracked body: its edges and cracks as one set of barriers that meet only at their ends. */
#ifndef PUMPD_GEOMETRY_DOMAIN_H
#define PUMPD_GEOMETRY_DOMAIN_H

#include "lib/geometry/cracks.h"

/* Owns everything. */
struct domain {
    struct body body;
    struct polylines cracks;
    struct segments barriers; /* the edges, then the cracks */
    size_t edge_count;
    size_t tip_count;
    struct tip *tips;
};

/* Copies the body and its fitted cracks into the coordinates (p - origin) / length. */
void domain_build(struct domain *domain, const struct body *body, const struct polylines *cracks,
                  struct vec origin, double length);
void domain_free(struct domain *domain);

/* The stretches of edge that a typed segment covers, each with the material on its left and none
 * passing a crack's mouth. The caller frees the array. */
size_t domain_spans(const struct domain *domain, struct segment typed, struct segment **spans);

#endif
