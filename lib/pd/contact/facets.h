/* Facets: short pieces of a crack, each with the parted bonds that cross it.
 *
 * A single bond cannot tell sliding from closing, but a fan of them can. With k a bond's linear
 * stiffness, d its direction across the crack and e its elongation, the jump of the displacement is
 * the least-squares fit
 *
 *     jump = A^-1 * sum of k e d,        A = sum of k d d^T.
 *
 * A times the jump is the force that the bonds would carry if they were whole. So with A as its
 * stiffness a shut facet is about as stiff as the material, and needs no shorter time step. Its
 * force goes back through the same weights, along the bonds, so it has no resultant and no moment,
 * and a rigid motion does not load it.
 *
 * On a given crack a facet is half a horizon long and has the crack's normal. Lost bonds are
 * gathered by their midpoints in cells a horizon wide, and the normal is fitted to those round
 * about; two such cracks within a horizon count as one. Like the bond laws, all this takes
 * displacements as small: faces stay paired as they were at rest. */
#ifndef PUMPD_PD_CONTACT_FACETS_H
#define PUMPD_PD_CONTACT_FACETS_H

#include "lib/pd/body/body.h"

struct parted_bond {
    size_t slot, k;
    struct vec normal; /* of the crack that cuts it; zero for a lost bond */
};

/* A node's weights in the two components of the jump. */
struct facet_term {
    size_t slot;
    struct vec opening, slip;
};

/* Facets are sorted by this: a cell of lost bonds, or in `column` a half facet along given cracks.
 */
struct facet_key {
    enum facet_origin { FACET_NOTCH, FACET_COLLAR, FACET_LOST } origin;
    long row, column;
};

/* Owns its arrays. Stiffnesses and forces are per thickness. Slip is that of the face to which the
 * normal points, to the normal's left. */
struct facet {
    struct facet_key key;
    size_t bond_count, term_count;
    struct parted_bond *bonds;
    struct facet_term *terms;
    bool at_mouth; /* of a given crack */
    bool stale;    /* it must be fitted again */
    struct vec point, normal;
    double normal_stiffness, shear_stiffness;
    double own_share; /* of its bonds, that in the rows which results cover */

    /* Its state; see contact.h. */
    double opening, slip, pressure, shear;
    double slid, sunk;
};

/* A zeroed struct is empty. */
struct facets {
    size_t count;
    struct facet *items;
};

/* Cracks, divided into the places of facets. Borrows the segments, and owns the rest. */
struct facet_ruler {
    const struct segments *cuts;
    enum facet_origin origin;
    struct facet_span {
        double from, to;  /* a segment's ends, counted in facets */
        double mouths[2]; /* likewise its run's, where they lie on an edge; else infinite */
    } * spans;
};

/* A crack has a mouth where it ends on one of the edges. */
struct facet_ruler facet_ruler_of(const struct pd_body *body, const struct segments *cuts,
                                  const struct segments *edges, enum facet_origin origin);

/* Adds a bond, from either end, that runs along `path` and may cross the cuts in `near`. One that
 * crosses several belongs to none. */
void facets_add_cut(struct facets *facets, const struct facet_ruler *ruler, const struct hits *near,
                    struct parted_bond bond, struct segment path);

void facets_add_lost(struct facets *facets, const struct pd_body *body, struct parted_bond bond);

/* Finds a stale facet's place, weights and stiffness. */
void facets_fit(const struct facets *facets, const struct pd_body *body, struct facet *facet);
void facets_free(struct facets *facets);

#endif
