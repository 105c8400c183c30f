/* Where a space may come into contact: nodes along the faces of its cracks and along its one-way
 * supports. The traction is linear between nodes, and contact holds in the mean under each node's
 * hat function N (a mortar method):
 *
 *     (gap, slip) = integral of N (u_left - u_right) . (n, e) / integral of N,   less the target
 *
 * e runs along the crack, and n points to its left. A node's forces p and t act on the left face as
 * the traction N (p n + t e) / integral of N, and in reverse on the right face.
 *
 * A support or a mirror's image stands in for the right face, and has no friction. The tractions
 * may jump at a corner or a junction, which has a node on each side. */
#ifndef PUMPD_PUM_CONTACT_MORTAR_H
#define PUMPD_PUM_CONTACT_MORTAR_H

#include "lib/linalg/condense.h"
#include "lib/linalg/coulomb.h"
#include "lib/pum/system/system.h"

/* In the scene's coordinates. */
struct mortar_node {
    size_t crack, load; /* that it lies on; the other is NONE */
    size_t span;        /* that ends at it, or else begins there; NONE on a pad */
    size_t corner;      /* the node at a corner or junction that it is or crowds towards, or NONE */
    struct vec point;
    struct vec push; /* the resultant of a unit of p */
    double length;   /* the integral of N */
    double friction;
    double give;                 /* a compliance of its own, times E; zero but in dynamics */
    double targets[GROUP_COUNT]; /* how far a support advances, at load factor 1 */
};

/* A straight stretch between two successive nodes, on which the functions are smooth. */
struct mortar_span {
    struct segment where;
    struct vec normal;
    struct spot sides[2]; /* left and right; no pieces where there is no face */
    size_t node;          /* the first of the two */
    double hat[2];        /* of the second node, at the ends of the span */
};

/* Owns its arrays; a zeroed struct may be freed. */
struct mortar {
    size_t node_count, span_count;
    struct mortar_node *nodes;
    struct mortar_span *spans;
    struct entries loads; /* on the coefficients, of each node's unit forces p and t */
};

/* Nodes on the supports that scene_release_oneway has set apart, and with `faces` on the cracks. */
struct mortar mortar_build(const struct space *space, bool faces);
void mortar_free(struct mortar *mortar);

/* The gaps and slips of a displacement, with each group's supports advanced by its factor. The
 * caller frees them. */
double *mortar_gaps(const struct mortar *mortar, const double factors[GROUP_COUNT],
                    const double *coefficients);

/* The nodes' loads on a system's unknowns. The caller frees the items. */
struct entries mortar_restrict(const struct mortar *mortar, const struct system *system);

/* The traction at a point of a span's left face, from a unit force in one direction at the span's
 * first or second node. */
struct vec mortar_unit_traction(const struct mortar *mortar, const struct mortar_span *span,
                                size_t which, size_t direction, struct vec p);

/* The largest of the cells whose patches hold a span. */
double mortar_cell_size(const struct space *space, const struct mortar_span *span);

/* The first step of mortar_build: the spans, and the nodes but for those of pads. */
void mortar_place_nodes(struct mortar *mortar, const struct space *space, bool faces);

#endif
