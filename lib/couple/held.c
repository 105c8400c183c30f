#include "lib/couple/held.h"

#include "lib/base/sort.h"
#include "lib/pd/body/collar.h"

/* In horizons: from a seed to a collar that PD cannot move. It gives way to the next window down to
 * the second number. */
static const double HELD_ROOM = 15, LEAST_ROOM = 5;

/* In dynamics a window also leaves room for a tip that runs at this share of the pressure waves'
 * speed, up to a limit in horizons. */
static const double TIP_SPEED = 0.35, MOST_ROOM = 48;

/* Lattices this near to each other count as the same. */
static const double SAME_WAY = 2 * DEGREE;

/* In horizons: how far a window stretches to take in an edge or a hole, and the distance that other
 * tips keep from its collar. */
static const double STRETCH = 4, BERTH = 3;

/* A lattice this near to the axes lies along them. */
static const double ON_AXIS = 0.1 * DEGREE;

/* A window in the making: a box in the frame of a lattice. The origin is a corner between four
 * nodes, or with nodes=vertex a node. */
struct window_frame {
    struct vec origin, axis;
    struct box box;
};

/* Borrows the plan and the problem, and owns the arrays. */
struct held_layout {
    struct plan *plan;
    const struct problem *problem;
    double horizon, collar; /* the collar's thickness */
    double room;            /* from a seed to the collar, unless that must shrink */
    size_t *order;          /* of the seeds, the most urgent first */
    bool *waiting;          /* each seed: it still wants a window */
};

static struct vec frame_local(const struct window_frame *frame, struct vec p)
{
    return to_frame(sub(p, frame->origin), frame->axis);
}

/* The angle between two square lattices. */
static double lattice_misfit(struct vec a, struct vec b)
{
    return fabs(remainder(angle_from(a, b), PI / 2));
}

/* An empty frame at a seed, turned as the case says. In dynamics all windows are parts of the whole
 * body's lattice, so that nodes keep their state. */
static struct window_frame frame_at(const struct problem *problem, const struct seed *seed)
{
    if (problem->schedule.mode == MODE_DYNAMIC)
        return (struct window_frame){lattice_corner(problem), lattice_axis(problem), box_empty()};

    const bool along_axes =
        problem->pd.align == ALIGN_AXES || lattice_misfit(seed->guide, vec(1, 0)) < ON_AXIS;
    return (struct window_frame){seed->point, along_axes ? vec(1, 0) : seed->guide, box_empty()};
}

static struct box ring_box(const struct window_frame *frame, const struct polyline *ring,
                           double margin)
{
    struct box box = box_empty();
    for (size_t v = 0; v < ring->count; v++)
        box = box_with(box, frame_local(frame, ring->points[v]));
    return box_grown(box, margin);
}

/* Stretches the box over features that its collar would cut: other tips, whose singular field the
 * collar cannot carry, holes, and the body's rim. */
static void frame_take_in(const struct held_layout *p, struct window_frame *frame)
{
    const double horizon = p->horizon, collar = p->collar;
    const struct box planned = frame->box, limit = box_grown(planned, STRETCH * horizon);
    const struct polylines *rings = &p->problem->body.rings;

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

    for (size_t s = 0; s < p->plan->seeds.count; s++) {
        const struct seed *seed = &p->plan->seeds.items[s];
        const struct vec at = frame_local(frame, seed->point);
        if (seed->crack != NONE && seed->window == NONE && !p->waiting[s] &&
            box_holds(box_grown(frame->box, horizon), at))
            frame->box = box_union(frame->box, box_around(at, collar + BERTH * horizon));
    }
}

/* Adds the frame to the plan as its next window. */
static bool frame_finish(const struct held_layout *p, const struct window_frame *frame,
                         struct error *err)
{
    const struct problem *problem = p->problem;
    const double spacing = p->horizon / problem->pd.ratio;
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
    APPEND(p->plan->windows, p->plan->window_count, (struct window){lattice, ENDING_SETTLED});
    return true;
}

static bool place_fixed(const struct held_layout *p, bool always, struct error *err)
{
    const struct problem *problem = p->problem;
    const struct box fixed = problem->window;
    struct window_frame frame = {fixed.low, {1, 0}, box_empty()};
    bool used = false;
    for (size_t k = 0; k < p->plan->seeds.count; k++) {
        struct seed *seed = &p->plan->seeds.items[p->order[k]];
        if (!p->waiting[p->order[k]])
            continue;
        if (box_holds(fixed, seed->point)) {
            const struct window_frame own = frame_at(problem, seed);
            if (!used && own.axis.y != 0)
                frame = own;
            seed->window = 0;
            used = true;
        } else {
            seed_warn_if_confined(seed);
        }
    }
    if (!used && !always)
        return true;

    const struct box reach = box_grown(problem->body.box, p->horizon);
    for (size_t k = 0; k < 4; k++) {
        const struct vec corner = box_corner(fixed, k);
        const struct vec kept = {clamp(corner.x, reach.low.x, reach.high.x),
                                 clamp(corner.y, reach.low.y, reach.high.y)};
        frame.box = box_with(frame.box, frame_local(&frame, kept));
    }
    return frame_finish(p, &frame, err);
}

/* A window shrinks, down to a limit, to keep clear of the next seed's. */
static double room_apart(const struct held_layout *p, const struct seed *seed)
{
    const struct problem *problem = p->problem;
    const double horizon = p->horizon;
    double room = p->room;
    if (problem->schedule.mode == MODE_DYNAMIC)
        return lower(room + TIP_SPEED * material_wave_speed(&problem->material) *
                                schedule_time(&problem->schedule, 1),
                     higher(room, MOST_ROOM * horizon));

    const struct vec axis = frame_at(problem, seed).axis;
    for (size_t s = 0; seed->crack != NONE && s < p->plan->seeds.count; s++) {
        const struct seed *other = &p->plan->seeds.items[s];
        const struct vec gap = to_frame(sub(other->point, seed->point), axis);
        const double turn = lattice_misfit(axis, frame_at(problem, other).axis);
        const double apart = higher(fabs(gap.x), fabs(gap.y)) / (1 + cos(turn) + sin(turn)) -
                             p->collar - horizon / 2;
        if (p->waiting[s] && other != seed && apart >= LEAST_ROOM * horizon)
            room = lower(room, apart);
    }
    return room;
}

/* Takes in the seeds whose windows would overlap the frame. A tip that needs another direction
 * waits for a later cycle. `halves` are the half-widths that the seeds want. */
static void merge_overlapping(const struct held_layout *p, struct window_frame *frame,
                              const double *halves)
{
    for (bool grown = true; grown;) {
        grown = false;
        for (size_t s = 0; s < p->plan->seeds.count; s++) {
            struct seed *seed = &p->plan->seeds.items[s];
            const double turn = lattice_misfit(frame->axis, frame_at(p->problem, seed).axis);
            const struct vec at = frame_local(frame, seed->point);
            if (!p->waiting[s] ||
                !boxes_overlap(frame->box, box_around(at, halves[s] * (cos(turn) + sin(turn)))))
                continue;
            p->waiting[s] = false;
            if (turn < SAME_WAY || seed->crack == NONE) {
                seed->window = p->plan->window_count;
                frame->box = box_union(frame->box, box_around(at, halves[s]));
                grown = true;
            }
        }
    }
}

/* Windows keep clear of each other, as lost bonds must count once. */
static bool place_apart(const struct held_layout *p, struct error *err)
{
    const struct seeds seeds = p->plan->seeds;
    double *halves = allocate(seeds.count, sizeof *halves);
    for (size_t s = 0; s < seeds.count; s++)
        halves[s] = room_apart(p, &seeds.items[s]) + p->collar;

    bool ok = true;
    for (size_t k = 0; ok && k < seeds.count; k++) {
        const size_t s = p->order[k];
        if (!p->waiting[s])
            continue;
        struct window_frame frame = frame_at(p->problem, &seeds.items[s]);
        frame.box = box_around(frame_local(&frame, seeds.items[s].point), halves[s]);
        merge_overlapping(p, &frame, halves);
        if (halves[s] >= p->room + p->collar)
            frame_take_in(p, &frame);
        merge_overlapping(p, &frame, halves);
        ok = frame_finish(p, &frame, err);
    }
    free(halves);
    return ok;
}

/* Tips come first, and then the sites, which need no lattice of their own. */
static size_t *order_of(struct seeds seeds)
{
    struct ranked *ranks = allocate(seeds.count, sizeof *ranks);
    size_t *order = allocate(seeds.count, sizeof *order);

    for (size_t s = 0; s < seeds.count; s++)
        ranks[s] =
            (struct ranked){(seeds.items[s].crack == NONE) + 1 / (2 + seeds.items[s].urgency), s};
    sort_ranked(ranks, seeds.count);
    for (size_t s = 0; s < seeds.count; s++)
        order[s] = ranks[s].item;

    free(ranks);
    return order;
}

bool held_place(struct plan *plan, const struct problem *problem, double threshold, bool always,
                struct error *err)
{
    const struct seeds seeds = plan->seeds;
    const double horizon = problem_horizon(problem);
    const struct held_layout p = {.plan = plan,
                                  .problem = problem,
                                  .horizon = horizon,
                                  .collar = collar_horizons(problem) * horizon,
                                  .room = (problem->pd.room > 0 ? problem->pd.room : HELD_ROOM) *
                                          horizon,
                                  .order = order_of(seeds),
                                  .waiting = allocate(seeds.count, sizeof(bool))};

    for (size_t s = 0; s < seeds.count; s++) {
        const struct seed *seed = &seeds.items[s];
        p.waiting[s] = seed->crack == NONE
                           ? seed->urgency > higher(threshold, PD_THRESHOLD * PD_EARLY)
                           : seed->urgency >= threshold;
    }
    const bool ok = problem->has_window ? place_fixed(&p, always, err) : place_apart(&p, err);

    free(p.order);
    free(p.waiting);
    return ok;
}
