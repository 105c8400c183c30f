/* lib/pd/body: a body's nodes, bonds, loads and supports, and in state.h how it has moved.
 * Start with struct pd_body here; build.h then lists the steps that make one.
 *
 * Nodes live in slots, in rows of `stride`. On a lattice a slot is a lattice site, with empty sites
 * as padding, so that bond k of every node is one fixed offset away. In a cloud, slots hold the
 * points in order, and a neighbour list says where bond k leads. */
#ifndef PUMPD_PD_BODY_BODY_H
#define PUMPD_PD_BODY_BODY_H

#include "lib/base/memory.h"
#include "lib/geometry/grid.h"
#include "lib/geometry/tensor.h"
#include "lib/geometry/turned_box.h"
#include "lib/model/scene.h"
#include "lib/pd/body/lattice.h"
#include "lib/pd/law/law.h"

#include <stddef.h>

/* The bonds of a node at the default ratio of 4, and how many sites they reach. */
enum { STENCIL_BONDS = 48, STENCIL_REACH = 4 };

/* Slots that share a word of bond bits. */
enum { BLOCK = 16 };

enum block_kind { BLOCK_EMPTY, BLOCK_WHOLE, BLOCK_MIXED }; /* whole: all bonds intact, weights 1 */

/* A force on a node, or one prescribed component. Both lists are sorted by slot. */
struct node_load {
    size_t slot;
    struct vec force;    /* per volume at load factor 1, in the law's force_unit */
    struct vec constant; /* the same, of the loads that the factor leaves alone */
    struct vec reaction; /* the same, of the ties in the present step */
    bool is_weightless;  /* the body forces have been taken off */
};

struct hold {
    size_t slot, axis;
    double value; /* a support's at load factor 1, or a collar's target */
    bool collar;
    double constant; /* a support's part that the load factor leaves alone */
    size_t load;     /* a support's, in the problem */
    double reaction; /* per thickness; see pd_note_held_forces */
};

/* A spring on a weighted sum of displacements; see ties.c. */
struct tie {
    size_t load;       /* in the problem */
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

static inline struct vec ghost_image(const struct ghost *ghost, struct vec v)
{
    return along(scale(ghost->axes[0], v.x), ghost->axes[1], v.y);
}

/* Nearest neighbours on the two faces of an initial crack. */
struct seam {
    size_t slots[2];
    struct vec normal; /* the crack's, towards the second */
};

/* Owns everything but what is const; a zeroed struct may be freed. */
struct pd_body {
    const struct scene *scene;
    const struct polylines *notches; /* optional: the cracks that cut bonds, if not the scene's */
    const struct segments *grown;
    const struct turned_box *region; /* optional: loads and supports beyond it are the exterior's */
    bool in_loop;                    /* the static one; see problem_loop_is_cohesive */
    struct law law;
    size_t node_count, slots, stride, rows, pad; /* rows pad .. pad + rows - 1 hold nodes */
    size_t own[2];                               /* those of them that results cover */
    bool split;                                  /* over ranks, whose other rows are a halo */
    size_t bond_count;                           /* the most at any node */
    struct lattice lattice;                      /* unless `points` is set */
    size_t first_row;                            /* the lattice's row that is row `pad` here */
    ptrdiff_t *offsets;
    struct vec *points;
    struct grid grid;
    double *volumes;
    uint32_t *neighbours;
    struct bond_kind *kinds; /* per bond of the stencil, or of each slot */

    float *share;           /* volume in cells; 0 in an empty slot */
    float *gain;            /* the surface correction; a bond's weight has that of both ends */
    float *weight;          /* share * gain */
    float *dilatation_rate; /* in the cohesive state model: a, times the gain */
    float *damageable; /* 1 or 0; unless NULL, only a bond between two damageable nodes softens */
    float *side; /* of a groove, 1 or -1; unless NULL, no cohesive bond within one side yields */
    unsigned char *collar;
    uint16_t *intact; /* bit slot % BLOCK of word [slot / BLOCK][bond] */
    unsigned char *block_kinds;
    uint16_t *bonds_at_start;
    double stiffness_sum, stiffness_bound; /* the largest at any node; see pd_stable_step */

    size_t load_count, hold_count, *first_load, *first_hold; /* per row */
    struct node_load *loads;
    struct hold *holds;
    size_t tie_count, term_count;
    struct tie *ties;
    struct tie_term *terms;
    unsigned mirrors;           /* a bit for each of the body's that has ghosts */
    size_t ghost_count, *twins; /* of each slot, which is its own unless a ghost; or NULL */
    struct ghost *ghosts;
    size_t seam_count;
    struct seam *seams;
};

void pd_body_free(struct pd_body *body);

struct vec pd_point(const struct pd_body *body, size_t slot);

static inline struct vec pd_point_in_row(const struct pd_body *body, size_t row, size_t column)
{
    return body->points ? body->points[row * body->stride + column]
                        : lattice_point(&body->lattice, (double)column,
                                        (double)(row + body->first_row) - (double)body->pad);
}

static inline bool pd_has_collar(const struct pd_body *body)
{
    for (size_t h = 0; h < body->hold_count; h++)
        if (body->holds[h].collar)
            return true;
    return false;
}

static inline size_t pd_twin(const struct pd_body *body, size_t slot)
{
    return body->twins ? body->twins[slot] : slot;
}

static inline bool pd_is_ghost(const struct pd_body *body, size_t slot)
{
    return pd_twin(body, slot) != slot;
}

/* Whether a slot holds a node or a ghost. */
static inline bool pd_exists(const struct pd_body *body, size_t slot)
{
    return body->share[pd_twin(body, slot)] > 0;
}

/* Turns the kernel's force on a node into force per thickness. */
static inline double pd_force_unit(const struct pd_body *body, size_t slot)
{
    return body->law.force_unit * square(body->law.spacing) * (double)body->share[slot];
}

void pd_lift_body_forces(const struct pd_body *body, struct node_load *load);

/* Turns a force per thickness on a node into a `struct node_load`'s. */
static inline double pd_load_density(const struct pd_body *body, size_t slot)
{
    return 1 / ((double)body->share[slot] * square(body->law.spacing) * body->law.force_unit);
}

/* Keeps the part of a loaded or held span that acts on this body; false if there is none. */
static inline bool pd_takes_span(const struct pd_body *body, struct segment *span)
{
    return !body->region || turned_box_clip(body->region, span);
}

static inline bool pd_takes_point(const struct pd_body *body, struct vec p)
{
    return !body->region || turned_box_holds(body->region, p);
}

/* The slot of a lattice's site, or NONE beyond the rows that are here. */
size_t pd_slot_at(const struct pd_body *body, struct vec p);

/* The nodes within `radius` of p. */
void pd_near(const struct pd_body *body, struct vec p, double radius, struct hits *hits);

/* Of ranks that share a lattice, whether this is the one whose own rows are nearest to p. */
bool pd_owns(const struct pd_body *body, struct vec p);

static inline size_t pd_neighbour(const struct pd_body *body, size_t slot, size_t k)
{
    return body->points ? body->neighbours[slot * body->bond_count + k]
                        : (size_t)((ptrdiff_t)slot + body->offsets[k]);
}

/* The number that a bond has at its other end. */
size_t pd_opposite(const struct pd_body *body, size_t slot, size_t k);

/* Finds the bond from the node at one point to the node or ghost at another, intact or not. */
bool pd_find_bond(const struct pd_body *body, struct segment ends, size_t *slot, size_t *k);

/* Whether this is the end from which a list has a bond: the first of two nodes, and no ghost. */
static inline bool pd_lists_bond(const struct pd_body *body, size_t slot, size_t k)
{
    const size_t other = pd_neighbour(body, slot, k);
    return !pd_is_ghost(body, slot) && (slot < other || pd_is_ghost(body, other));
}

static inline const struct bond_kind *pd_kind(const struct pd_body *body, size_t slot, size_t k)
{
    return &body->kinds[body->points ? slot * body->bond_count + k : k];
}

/* The length of `intact`. */
static inline size_t pd_word_count(const struct pd_body *body)
{
    return body->slots / BLOCK * body->bond_count;
}

static inline uint16_t *pd_word(const struct pd_body *body, size_t slot, size_t k)
{
    return &body->intact[slot / BLOCK * body->bond_count + k];
}

static inline bool pd_is_intact(const struct pd_body *body, size_t slot, size_t k)
{
    return *pd_word(body, slot, k) >> slot % BLOCK & 1;
}

static inline void pd_sever(const struct pd_body *body, size_t slot, size_t k)
{
    *pd_word(body, slot, k) &= (uint16_t) ~(1U << slot % BLOCK);
    body->block_kinds[slot / BLOCK] = BLOCK_MIXED;
}

/* A bond's w, with the volumes and gains of both its ends. */
static inline double pd_bond_weight(const struct pd_body *body, size_t slot, size_t k)
{
    return (double)body->weight[slot] * (double)body->weight[pd_neighbour(body, slot, k)] *
           pd_kind(body, slot, k)->weight;
}

/* The bond's w, as its end at `slot` weighs it but for that end's own gain. */
static inline double pd_weight_from(const struct pd_body *body, size_t slot, size_t k)
{
    return (double)body->weight[pd_neighbour(body, slot, k)] * pd_kind(body, slot, k)->weight;
}

/* Turns a bond's weight times its energy into energy per thickness. */
static inline double pd_energy_scale(const struct pd_body *body)
{
    return 2 * body->law.energy_unit * square(body->law.spacing);
}

#endif
