#include "lib/couple/frame.h"

#include "lib/pd/body/collar.h"

/* In horizons: how far a window stretches to take in an edge or a hole, and the distance that other
 * tips keep from its collar. */
static const double STRETCH = 4, BERTH = 3;

/* A lattice this near to the axes lies along them. */
static const double ON_AXIS = 0.1 * DEGREE;

double lattice_misfit(struct vec a, struct vec b)
{
    return fabs(remainder(angle_from(a, b), PI / 2));
}

/* In dynamics all windows are parts of the whole body's lattice, so that nodes keep their state. */
struct window_frame frame_at(const struct problem *problem, const struct seed *seed)
{
    if (problem->schedule.mode == MODE_DYNAMIC)
        return (struct window_frame){lattice_corner(problem), lattice_axis(problem), seed->horizon,
                                     box_empty()};

    const bool along_axes =
        problem->pd.align == ALIGN_AXES || lattice_misfit(seed->guide, vec(1, 0)) < ON_AXIS;
    return (struct window_frame){seed->point, along_axes ? vec(1, 0) : seed->guide, seed->horizon,
                                 box_empty()};
}

static struct box ring_box(const struct window_frame *frame, const struct polyline *ring,
                           double margin)
{
    struct box box = box_empty();
    for (size_t v = 0; v < ring->count; v++)
        box = box_with(box, frame_local(frame, ring->points[v]));
    return box_grown(box, margin);
}

void frame_take_in(const struct planner *planner, struct window_frame *frame)
{
    const double horizon = frame->horizon, collar = collar_horizons(planner->problem) * horizon;
    const struct box planned = frame->box, limit = box_grown(planned, STRETCH * horizon);
    const struct polylines *rings = &planner->problem->body.rings;

    const struct box rim = ring_box(frame, &rings->items[0], horizon);
    frame->box.low = vec(rim.low.x > limit.low.x ? rim.low.x : planned.low.x,
                         rim.low.y > limit.low.y ? rim.low.y : planned.low.y);
    frame->box.high = vec(rim.high.x < limit.high.x ? rim.high.x : planned.high.x,
                          rim.high.y < limit.high.y ? rim.high.y : planned.high.y);

    for (size_t r = 1; r < rings->count; r++) {
        const struct box hole = ring_box(frame, &rings->items[r], 2 * horizon + collar);
        if (boxes_meet(hole, planned) && box_holds(limit, hole.low) && box_holds(limit, hole.high))
            frame->box = box_union(frame->box, hole);
    }

    for (size_t s = 0; s < planner->plan->seeds.count; s++) {
        const struct seed *seed = &planner->plan->seeds.items[s];
        const struct vec at = frame_local(frame, seed->point);
        if (seed->crack != NONE && seed->window == NONE && !planner->waiting[s] &&
            box_holds(box_grown(frame->box, horizon), at))
            frame->box = box_union(frame->box, box_around(at, collar + BERTH * horizon));
    }
}

bool frame_finish(const struct planner *planner, const struct window_frame *frame,
                  struct error *err)
{
    const struct problem *problem = planner->problem;
    const double spacing = frame->horizon / problem->pd.ratio;
    const double shift = problem->pd.nodes == NODES_VERTEX ? 0 : 0.5;
    const struct vec first = {ceil(frame->box.low.x / spacing - shift - 1e-6),
                              ceil(frame->box.low.y / spacing - shift - 1e-6)};
    const struct vec count = {
        higher(floor(frame->box.high.x / spacing - shift + 1e-6) - first.x + 1, 1),
        higher(floor(frame->box.high.y / spacing - shift + 1e-6) - first.y + 1, 1)};
    if (!lattice_admit(count.x, count.y, problem, err))
        return false;

    const struct vec origin =
        along(frame->origin, from_frame(add(first, vec(shift, shift)), frame->axis), spacing);
    const struct lattice lattice = {origin, frame->axis, spacing, (size_t)count.x, (size_t)count.y};
    APPEND(planner->plan->windows, planner->plan->window_count,
           (struct window){lattice, ENDING_SETTLED});
    return true;
}
