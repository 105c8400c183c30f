/* lib/pum/exterior: the linear body outside some windows, reduced to a few dozen fields.
 *
 * Each window is a cutout. Outside the cutouts, and in the collar within one horizon of their
 * borders, the body moves as
 *
 *     u = field 0 + load * field 1 + sum over the modes of a_j * field j
 *
 * Every field is a PUM solution of the whole body. The first two are those under the constant and
 * the scaled loads. The modes are responses to line loads on a ring four horizons inside each
 * cutout, with the supports at rest: whatever happens within the ring, the body outside it feels
 * only such a load. With c = (1, load, a), the potential energy of the exterior is
 *
 *     c . stiffness c / 2 - (constant work + load * scaled work) . c
 *
 * Crack faces pass through each other here, and one-way supports hold both ways.
 *
 * Start with exterior.c, which names the steps: the whole body is solved (whole.h), loads on the
 * rings (ring.h) give the modes, and the forms are integrated (outside.h, holding.h). */
#ifndef PUMPD_PUM_EXTERIOR_EXTERIOR_H
#define PUMPD_PUM_EXTERIOR_EXTERIOR_H

#include "lib/model/problem.h"
#include "lib/pum/exterior/cutout.h"

enum { FIELD_CONSTANT, FIELD_SCALED, FIRST_MODE };

/* In the case's coordinates and units, per thickness. The modes are orthonormal in the energy of
 * the whole body. Owns everything but the problem; a zeroed struct may be freed. */
struct exterior {
    size_t field_count;

    /* field_count^2: the integral of stress_i : strain_j over the body outside all cutouts. */
    double *stiffness;

    /* On each field, the work of a group's tractions and body forces outside the cutouts. */
    double *work[GROUP_COUNT];

    /* [load * field_count + field]: the force of a support on the body, through its part outside
     * the cutouts. Zero for a load that is no support. */
    struct vec *reactions;

    struct exterior_fields *fields; /* private */
};

/* The cutouts must not overlap, and a pad must lie within a ring or outside all cutouts. It must be
 * freed also after a failure. */
bool exterior_build(struct exterior *exterior, const struct problem *problem,
                    const struct polylines *cracks, const struct cutout *cutouts,
                    size_t cutout_count, struct error *err);
void exterior_free(struct exterior *exterior);

/* Each field's displacement at p, on the side of any crack where `anchor` lies; it may be p.
 * Threads may call this and the next at once. */
void exterior_displacements(const struct exterior *exterior, struct vec p, struct vec anchor,
                            struct vec *values);

/* Each field's stress at a point outside the cutouts. */
void exterior_stresses(const struct exterior *exterior, struct vec p, struct stress *values);

#endif
