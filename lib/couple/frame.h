/* A window with a held collar in the making, and the two ways of placing those. */
#ifndef PUMPD_COUPLE_FRAME_H
#define PUMPD_COUPLE_FRAME_H

#include "lib/couple/plan.h"

/* A box in the frame of a lattice. The origin is a corner between four nodes, or with nodes=vertex
 * a node. */
struct window_frame {
    struct vec origin, axis;
    double horizon;
    struct box box;
};

/* Borrows everything. */
struct planner {
    struct plan *plan;
    const struct problem *problem;
    const struct polylines *cracks;
    const size_t *order; /* of the seeds, the most urgent first */
    bool *waiting;       /* each seed: it still wants a window */
};

static inline struct vec frame_local(const struct window_frame *frame, struct vec p)
{
    return to_frame(sub(p, frame->origin), frame->axis);
}

/* The angle between two square lattices. */
double lattice_misfit(struct vec a, struct vec b);

/* An empty frame at a seed, turned as the case says. */
struct window_frame frame_at(const struct problem *problem, const struct seed *seed);

/* Stretches the box over features that its collar would cut: other tips, whose singular field the
 * collar cannot carry, holes, and the body's rim. */
void frame_take_in(const struct planner *planner, struct window_frame *frame);

/* Adds the frame to the plan as its next window. */
bool frame_finish(const struct planner *planner, const struct window_frame *frame,
                  struct error *err);

/* Each gives the waiting seeds their windows: the case's own, or windows that keep clear of each
 * other, as lost bonds must count once. */
bool place_fixed(const struct planner *planner, bool always, struct error *err);
bool place_apart(const struct planner *planner, struct error *err);
#endif
