/* A peridynamic body: nodes, bonds, loads and state.
 *
 * Nodes live in slots, in rows of `stride`. On a lattice a slot is a lattice site, with empty sites
 * as padding, so that bond k of every node is one fixed offset away. In a cloud, slots hold the
 * points in order, and a neighbour list says where bond k leads. */
#ifndef PUMPD_PD_BODY_BODY_H
#define PUMPD_PD_BODY_BODY_H

#include "lib/base/memory.h"
#include "lib/geometry/grid.h"
#include "lib/geometry/tensor.h"
#include "lib/model/scene.h"
#include "lib/pd/body/lattice.h"
#include "lib/pd/law/law.h"

#include <stddef.h>

/* The bonds of a node at the default ratio of 4, and how many sites they reach. */
enum { STENCIL_BONDS = 48, STENCIL_REACH = 4 };

/* Slots that share a word of bond bits. */
enum { BLOCK = 16 };

enum block_kind { BLOCK_EMPTY, BLOCK_WHOLE, BLOCK_MIXED }; /* whole: all bonds intact, weights 1 */

/* Borrowed columns of equal length; all but x, y and volume may be NULL. */
struct node_columns {
    size_t count;
    const double *x, *y, *volume, *u[2], *v[2], *collar;
    const double *target[2]; /* in dynamics, where collar nodes are at the end */
};

/* A force on a node, or one prescribed component. Both lists are sorted by slot. */
struct node_load {
    size_t slot;
    struct vec force;    /* per volume at load factor 1, in the law's force_unit */
    struct vec constant; /* the same, of the loads that the factor leaves alone */
    struct vec reaction; /* the same, of the ties in the present step */
};

struct hold {
    size_t slot, axis;
    double value; /* a support's at load factor 1, or a collar's target */
    bool collar;
    double constant; /* a support's part that the load factor leaves alone */
};

/* A spring on a weighted sum of displacements; see ties.c. */
struct tie {
    size_t first, end; /* its terms */
    double stiffness, targets[GROUP_COUNT], extension;
    struct vec point, resultant; /* the weights as forces, which have `moment` about the point */
    double moment;
    bool follows; /* it keeps the sum that it is given */
    bool oneway;  /* it pushes along its weights, and never pulls */
};

struct tie_term {
    size_t slot, load; /* the node, and its entry in `loads` */
    struct vec weight;
    double density;
};

/* An empty slot that moves as the image of a node. It has bonds to nodes, but no volume. */
struct ghost {
    size_t slot, twin;
    unsigned mirrors;   /* a bit for each that lies between the two */
    struct vec axes[2]; /* the images of x and y */
};

struct lost_bond {
    size_t slots[2];
    double energy, time; /* per thickness */
};

/* Nearest neighbours on the two faces of an initial crack. */
struct seam {
    size_t slots[2];
    struct vec normal; /* the crack's, towards the second */
};

/* The energy that bonds have taken: what they hold, less what they would give back if they were
 * unloaded along their secants. It is 0 for a linear bond, and all its energy for a lost one. That
 * it reaches without a jump, as it goes by the curve of a bond that is never lost. */
struct uptake {
    double taken;
    double rate; /* its rise with the logarithm of a factor on all displacements */
};

/* Sums over a row in one step, weighted by volume share. Held components do not count. */
struct row_sums {
    double power_before, power_after; /* force . velocity, before and after the kick */
    double speed2, force2;
    double supplied; /* power of loads and supports */
};

/* The lattice kernel's constants for a bond and its opposite. */
struct pair {
    ptrdiff_t offset;
    float gauge[2], force[2], dilatation, lever;
    float weight, decay, capacity;

    /* For a stretch in units of the gauge's first component that is not zero; see stencil.simd.c.
     */
    struct {
        float unit, slant, force[2], dilatation, lever;
    } reduced;
};

/* Owns everything but `scene`, `notches` and `grown`; a zeroed struct may be freed. */
struct pd {
    const struct scene *scene;
    const struct polylines *notches; /* optional: the cracks that cut bonds, if not the scene's */
    const struct segments *grown;
    struct law law;
    size_t node_count, slots, stride, rows, pad; /* rows pad .. pad + rows - 1 hold nodes */
    size_t own[2];                               /* those of them that results cover */
    size_t bond_count;                           /* the most at any node */
    struct lattice lattice;                      /* unless `points` is set */
    size_t first_row;                            /* the lattice's row that is row `pad` here */
    ptrdiff_t *offsets;
    struct vec *points;
    struct grid grid;
    double *volumes;
    uint32_t *neighbours;
    struct bond_kind *kinds; /* per bond of the stencil, or of each slot */

    float *share;         /* volume in cells; 0 in an empty slot */
    float *gain;          /* the surface correction; a bond's weight has that of both ends */
    float *weight;        /* share * gain */
    float *swelling_rate; /* in the cohesive state model: a, times the gain */
    float *frail;         /* 1 or 0; unless NULL, only a bond between two frail nodes softens */
    float *side; /* with `frail`: 1 or -1 beside a line that holds the crack, else 0; see band.h */
    unsigned char *collar;
    uint16_t *intact, *noted; /* bit slot % BLOCK of word [slot / BLOCK][bond]; as last looked at */
    uint16_t *bonds_at_start;
    double stiffness_sum, stiffness_bound; /* the largest at any node; see pd_stable_step */

    double *u[2], *v[2];
    size_t load_count, hold_count, *first_load, *first_hold; /* per row */
    struct node_load *loads;
    struct hold *holds;
    size_t tie_count, term_count;
    struct tie *ties;
    struct tie_term *terms;
    unsigned mirrors;           /* a bit for each of the body's that has ghosts */
    size_t ghost_count, *twins; /* of each slot, which is its own unless a ghost; or NULL */
    struct ghost *ghosts;
    struct motion removed; /* taken out of `u` for the time being */
    bool warned_of_pressure;
    size_t lost_count, seam_count;
    struct lost_bond *lost;
    struct seam *seams;
    struct contact *contact; /* NULL unless the case has contact */

    /* The kernels' working state. */
    bool plain, precise;
    bool reversible;    /* a bond past its breaking point has no force, but is not lost yet */
    bool usual_stencil; /* that of ratio 4, on a lattice along x and y */
    struct pair *pairs;
    unsigned char *block_kinds, *hot;
    unsigned char *pending_dilatation, *pending_force; /* per block; see stencil.simd.c */
    float *scaled[2][4]; /* gauge * u, now and next: x, y, and with `precise` their remainders */
    float *dilatation;   /* the swelling, halved and scaled as s is */
    double *plain_dilatation;
    struct row_sums *sums;
    struct pace {
        double alone; /* seconds per step on one thread */
        double lag;   /* seconds by which all threads together are behind that */
        double solo_until, spell;
        size_t steps;
    } pace;

    /* Optional: refreshes the rows beyond `own` from their owners, after each step. */
    void (*exchange)(struct pd *pd);
};

/* Fills the rows [first, end) of a lattice with the nodes that lie in the body. */
void pd_lay_rows(struct pd *pd, const struct scene *scene, const struct lattice *lattice,
                 size_t first, size_t end);

/* Fills a lattice with the given nodes. Returns false if one is off its sites. */
bool pd_lay_lattice(struct pd *pd, const struct scene *scene, const struct lattice *given,
                    const struct node_columns *nodes);
void pd_lay_cloud(struct pd *pd, const struct scene *scene, const struct node_columns *nodes);

/* Calibrates, bonds the nodes, cuts bonds at edges and the scene's cracks, and applies loads and
 * supports. `grown`, which is borrowed, is the cracks as PUM has them. They also cut the bonds of
 * collar nodes, which move as PUM says. */
bool pd_connect(struct pd *pd, const struct segments *grown, struct error *err);

/* The steps of pd_connect. */
bool pd_bond(struct pd *pd, struct error *err);
void pd_cut(struct pd *pd);
void pd_rate_swelling(struct pd *pd);
bool pd_load(struct pd *pd, struct error *err);

/* Raises the bounds on the stiffness to those of a node's bonds, plus what its ties add. */
void pd_bound_stiffness(struct pd *pd, size_t slot, struct tensor ties);

/* The segments that cut bonds along these cracks and their images, which the caller frees. */
struct segments pd_crack_cuts(const struct pd *pd, const struct polylines *cracks);

/* Breaks bonds that an earlier run lost; ends that are no nodes here are passed over. */
void pd_restore(struct pd *pd, const struct segment *bonds, size_t count);
void pd_free(struct pd *pd);

struct vec pd_point(const struct pd *pd, size_t slot);

static inline struct vec pd_point_in_row(const struct pd *pd, size_t row, size_t column)
{
    return pd->points ? pd->points[row * pd->stride + column]
                      : lattice_point(&pd->lattice, (double)column,
                                      (double)(row + pd->first_row) - (double)pd->pad);
}

/* The node_anchor of a node, or its image for a ghost. */
struct vec pd_anchor(const struct pd *pd, size_t slot);

static inline bool pd_has_collar(const struct pd *pd)
{
    for (size_t h = 0; h < pd->hold_count; h++)
        if (pd->holds[h].collar)
            return true;
    return false;
}

static inline size_t pd_twin(const struct pd *pd, size_t slot)
{
    return pd->twins ? pd->twins[slot] : slot;
}

static inline bool pd_is_ghost(const struct pd *pd, size_t slot)
{
    return pd_twin(pd, slot) != slot;
}

/* Whether a slot holds a node or a ghost. */
static inline bool pd_exists(const struct pd *pd, size_t slot)
{
    return pd->share[pd_twin(pd, slot)] > 0;
}

/* The share of a bond's energy that is on this side of the mirrors. */
static inline double pd_own_share(const struct pd *pd, const struct lost_bond *bond)
{
    return pd_is_ghost(pd, bond->slots[0]) || pd_is_ghost(pd, bond->slots[1]) ? 0.5 : 1;
}

/* Turns a force per thickness on a node into a `struct node_load`'s. */
static inline double pd_load_density(const struct pd *pd, size_t slot)
{
    return 1 / ((double)pd->share[slot] * square(pd->law.spacing) * pd->law.force_unit);
}

/* The nodes within `radius` of p. */
void pd_near(const struct pd *pd, struct vec p, double radius, struct hits *hits);

/* Of ranks that share a lattice, whether this is the one whose own rows are nearest to p. */
bool pd_owns(const struct pd *pd, struct vec p);

static inline size_t pd_neighbour(const struct pd *pd, size_t slot, size_t k)
{
    return pd->points ? pd->neighbours[slot * pd->bond_count + k]
                      : (size_t)((ptrdiff_t)slot + pd->offsets[k]);
}

/* Whether this is the end from which a list has a bond: the first of two nodes, and no ghost. */
static inline bool pd_lists_bond(const struct pd *pd, size_t slot, size_t k)
{
    const size_t other = pd_neighbour(pd, slot, k);
    return !pd_is_ghost(pd, slot) && (slot < other || pd_is_ghost(pd, other));
}

static inline const struct bond_kind *pd_kind(const struct pd *pd, size_t slot, size_t k)
{
    return &pd->kinds[pd->points ? slot * pd->bond_count + k : k];
}

static inline uint16_t *pd_word(const struct pd *pd, size_t slot, size_t k)
{
    return &pd->intact[slot / BLOCK * pd->bond_count + k];
}

static inline bool pd_is_intact(const struct pd *pd, size_t slot, size_t k)
{
    return *pd_word(pd, slot, k) >> slot % BLOCK & 1;
}

static inline void pd_sever(const struct pd *pd, size_t slot, size_t k)
{
    *pd_word(pd, slot, k) &= (uint16_t) ~(1U << slot % BLOCK);
}

static inline struct vec pd_displacement(const struct pd *pd, size_t slot)
{
    return vec(pd->u[0][slot], pd->u[1][slot]);
}

/* The s of a bond. */
static inline double pd_stretch(const struct pd *pd, size_t slot, size_t k)
{
    return pd->law.gauge *
           dot(sub(pd_displacement(pd, pd_neighbour(pd, slot, k)), pd_displacement(pd, slot)),
               pd_kind(pd, slot, k)->gauge);
}

static inline struct bond_state pd_bond_state(const struct pd *pd, size_t slot, size_t k,
                                              double swelling)
{
    const size_t other = pd_neighbour(pd, slot, k);
    const struct bond_kind *kind = pd_kind(pd, slot, k);
    const double s = pd_stretch(pd, slot, k);
    if (pd->frail && pd->frail[slot] * pd->frail[other] == 0)
        return law_linear(&pd->law, kind, s, swelling);
    if (pd->frail && pd->side[slot] * pd->side[other] > 0)
        return law_unweakened(&pd->law, kind, s, swelling);
    return law_state(&pd->law, kind, s, swelling);
}

/* A node's q, in double precision; see law.h. */
double pd_swelling(const struct pd *pd, size_t slot);

/* A bond's w, with the volumes and gains of both its ends. */
static inline double pd_bond_weight(const struct pd *pd, size_t slot, size_t k)
{
    return (double)pd->weight[slot] * (double)pd->weight[pd_neighbour(pd, slot, k)] *
           pd_kind(pd, slot, k)->weight;
}

/* Turns a bond's weight times its energy into energy per thickness. */
static inline double pd_energy_scale(const struct pd *pd)
{
    return 2 * pd->law.energy_unit * square(pd->law.spacing);
}

#endif
