/* A square lattice of PD nodes over part or all of a body. */
#ifndef PUMPD_PD_BODY_LATTICE_H
#define PUMPD_PD_BODY_LATTICE_H

#include "lib/pd/law/horizon.h"

struct lattice {
    struct vec origin; /* node (0, 0) */
    struct vec axis;   /* the unit vector along a row */
    double spacing;
    size_t columns, rows;
};

static inline struct vec lattice_point(const struct lattice *lattice, double i, double j)
{
    return along(lattice->origin, from_frame(vec(i, j), lattice->axis), lattice->spacing);
}

/* Sites count along the rows. */
static inline struct vec lattice_site(const struct lattice *lattice, size_t site)
{
    const size_t row = site / lattice->columns;
    return lattice_point(lattice, (double)(site % lattice->columns), (double)row);
}

/* The sites that a bond may span. */
static inline size_t lattice_reach(const struct problem *problem)
{
    return (size_t)ceil(problem->pd.ratio - 1e-6);
}

/* The inverse of lattice_point, not rounded. */
static inline struct vec lattice_place(const struct lattice *lattice, struct vec p)
{
    return scale(to_frame(sub(p, lattice->origin), lattice->axis), 1 / lattice->spacing);
}

/* The whole body's lattice, with room for ghosts. Fails if PD on one of `parts` could not fit in
 * memory.
 */
bool lattice_over(const struct problem *problem, size_t parts, struct lattice *lattice,
                  struct error *err);

/* A part of the whole body's lattice at any horizon and along any axis: the cells that meet a box
 * in the frame of that axis, with a horizon more on each side. Without a box it is all of that
 * lattice. */
bool lattice_part(const struct problem *problem, double horizon, struct vec axis,
                  const struct box *box, struct lattice *lattice, struct error *err);

/* The direction of its rows: the x axis, or the one nearest to it that lies along or across the
 * first mirror. */
struct vec lattice_axis(const struct problem *problem);

/* Whether the rows of a lattice draw a crack that heads this way towards them, by a few degrees. A
 * crack that is exactly along one has no side to be drawn to. */
bool lattice_draws(struct vec axis, struct vec way);

/* The axis whose diagonals lie best along some ways, from the sum of their fourfold(). */
struct vec lattice_axis_across(struct vec fourfold_ways);

/* A lattice with a horizon more on each side, if the body has mirrors. */
struct lattice lattice_with_ghosts(const struct lattice *lattice, const struct problem *problem);

/* The lowest corner of the cells that lie in the body's box; with nodes=vertex, the first node. */
struct vec lattice_corner(const struct problem *problem);
bool lattice_admit(double columns, double rows, const struct problem *problem, struct error *err);

/* The area that the node at p stands for, in cells; 0 if it is outside the body. Beside an edge a
 * cell is stretched or cut to end on it, unless correction is off and the nodes are centres. */
double lattice_share(const struct lattice *lattice, const struct problem *problem, struct vec p);

/* The point that stands for a node in every test against a crack or an edge: a hair inside the body
 * and a hair off any line that a user could type. So each node is on one side of a crack, for its
 * bonds and its PUM value alike. */
struct vec node_anchor(const struct body *body, double spacing, struct vec p);

#endif
