/* Cutting bonds at edges and cracks, and correcting the surfaces that this leaves.
 *
 * A node near an edge lacks bonds, so it is too soft. Its gain is the root of the stiffness that
 * it should have over the one it has. Crack faces get none: the gain would reach round the tip and
 * toughen it, and a face that PD opens later could not have it either. */
#ifndef PUMPD_PD_BODY_CUT_H
#define PUMPD_PD_BODY_CUT_H

#include "lib/pd/body/body.h"

/* What cuts a body's bonds, with the images in its mirrors. Owns the segments. */
struct pd_cuts {
    struct segments edges, cracks;
    struct segments grown; /* these cut only the collar's bonds */
};

struct pd_cuts pd_cuts_of(const struct pd_body *body);
void pd_cuts_free(struct pd_cuts *cuts);

enum cut_cause { CUT_EDGES, CUT_CRACKS, CUT_COLLAR };

/* `near` numbers the segments of that cause which lie within the node's reach. */
struct cut_bond {
    enum cut_cause cause;
    size_t slot, k;
    struct segment path;
    const struct hits *near;
};

/* Hears once of each bond that a crack cuts, unless `hear` is NULL. */
struct cut_listener {
    void (*hear)(void *context, const struct cut_bond *bond);
    void *context;
};

/* Also sets the gains, and what else follows from the bonds that are left. */
void pd_cut(struct pd_body *body, const struct pd_cuts *cuts, struct cut_listener listener);

/* Raises the bounds on the stiffness to those of a node's bonds, plus what its ties add. */
void pd_bound_stiffness(struct pd_body *body, size_t slot, struct tensor ties);

/* The segments that cut bonds along these cracks and their images, which the caller frees. */
struct segments pd_crack_cuts(const struct pd_body *body, const struct polylines *cracks);

#endif
