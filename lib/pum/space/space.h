/* lib/pum/space: the functions of which a solution is made.
 *
 * Start here. sizing.h decides how fine the cover (cover.h) is. branch.h, rim.h and griffith.h are
 * the enrichments, and tiles.h integrates over them.
 *
 * The flat-top partition of unity space, in a scene whose body fills the unit square's width.
 *
 *     u(x) = sum over pieces of phi(x) * sum over terms of c * psi(x)
 *
 * phi is the Shepard function of the patch: its weight, a linear B-spline with a flat top, over the
 * sum of all weights. Barriers cut a patch into pieces, each with its own terms, which is the
 * Heaviside enrichment. The terms are Legendre products up to the degree, over the piece's bounding
 * box, and the functions of a tip, a round hole or whole Griffith cracks that are near. */
#ifndef PUMPD_PUM_SPACE_SPACE_H
#define PUMPD_PUM_SPACE_SPACE_H

#include "lib/base/memory.h"
#include "lib/model/scene.h"
#include "lib/pum/space/branch.h"
#include "lib/pum/space/cover.h"
#include "lib/pum/space/griffith.h"
#include "lib/pum/space/rim.h"

/* Ten polynomials of degree 3, and the largest enrichment. */
enum { MAX_TERMS = 10 + MAX_POWERS * POWER_TERMS, MAX_OVERLAP = 4 };

struct patch {
    struct slabs slabs;      /* empty if no barrier meets the patch */
    size_t *piece_of_region; /* NONE outside the material */
    size_t first_piece, piece_count;
    size_t tip, hole;     /* whose functions it carries, or NONE */
    struct powers powers; /* or those of Griffith cracks; at most one of the three */
};

/* The same choice, for a patch that is yet to be cut. */
struct carried {
    size_t tip, hole;
    struct powers powers;
};

struct piece {
    size_t patch, terms;
    size_t offset; /* of its coefficients: `terms` for ux, then as many for uy */
    struct box box;
    struct vec sample; /* a point inside */
};

/* Owns everything but the problem. Patch k belongs to the cover's leaf k. */
struct space {
    struct scene scene;
    struct polylines cracks;    /* in the case's coordinates */
    struct rim *rims;           /* of the body's holes */
    struct griffith *griffiths; /* of the scene's cracks */
    struct cover cover;
    struct patch *patches;
    size_t degree, patch_count, piece_count, coefficient_count;
    struct piece *pieces;
};

/* Starts a space: its scene, with no cover yet. It must be freed from here on. */
void space_begin(struct space *space, const struct problem *problem,
                 const struct polylines *cracks);

/* Cuts the patches of space->cover into pieces, replacing any earlier ones. `carried` gives each
 * patch's enrichment; if NULL, it is decided here. */
void space_cut(struct space *space, size_t degree, const struct carried *carried);

/* Begins, chooses a cover and cuts it, by the problem's settings. */
bool space_build(struct space *space, const struct problem *problem, const struct polylines *cracks,
                 struct error *err);
void space_free(struct space *space);

/* Adds the cells of the last solve's cover, which its error estimate had called for, so that the
 * next solve need not find them again. Those round a tip that has moved on are left out. */
void space_inherit(struct space *space, const struct space *solved);

static inline bool patch_is_plain(const struct patch *patch)
{
    return patch->tip == NONE && patch->hole == NONE && !patch->powers.count;
}

/* The pieces that are alive on a convex region which no barrier or patch border crosses. */
struct spot {
    size_t count, pieces[MAX_OVERLAP]; /* ascending; none outside the material */
    struct vec roots[MAX_OVERLAP]; /* the root for a tip's functions, the anchor for a crack's */
};

/* The anchor decides on which side of a crack the spot lies. */
struct spot space_spot(const struct space *space, struct vec anchor);

/* One piece's Shepard function and terms at a point, and their gradients. */
struct shape {
    double phi;
    struct vec slope;
    double value[MAX_TERMS], dx[MAX_TERMS], dy[MAX_TERMS];
};

void space_shapes(const struct space *space, const struct spot *spot, struct vec p,
                  struct shape shapes[MAX_OVERLAP]);

/* The sum of the spot's weights: where it is constant, the Shepard functions are polynomials. */
double space_weight_sum(const struct space *space, const struct spot *spot, struct vec p);

/* A rigid motion's coefficients on one piece: 2 * terms of them. */
void piece_rigid(const struct piece *piece, struct motion motion, double *coefficients);

/* Lengths below this are round-off; an anchor this far from a barrier is clear of it. */
#define SPACE_RESOLUTION 1e-14
#define SPACE_NUDGE 1e-11

#endif
