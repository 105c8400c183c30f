/* Placing windows whose collars are held, for a load of the user's own and for dynamics. */
#include "lib/couple/frame.h"
#include "lib/pd/body/collar.h"

/* In horizons: from a seed to a collar that PD cannot move. It gives way to the next window down to
 * the second number. */
static const double HELD_ROOM = 15, LEAST_ROOM = 5;

/* In dynamics a window also leaves room for a tip that runs at this share of the pressure waves'
 * speed, up to a limit in horizons. */
static const double TIP_SPEED = 0.35, MOST_ROOM = 48;

/* Lattices this near to each other count as the same. */
static const double SAME_WAY = 2 * DEGREE;

bool place_fixed(const struct planner *p, bool always, struct error *err)
{
    const struct problem *problem = p->problem;
    const struct box fixed = problem->window;
    struct window_frame frame = {fixed.low, {1, 0}, problem_horizon(problem), box_empty()};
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

    const struct box reach = box_grown(problem->body.box, frame.horizon);
    for (size_t k = 0; k < 4; k++) {
        const struct vec corner = box_corner(fixed, k);
        const struct vec kept = {clamp(corner.x, reach.low.x, reach.high.x),
                                 clamp(corner.y, reach.low.y, reach.high.y)};
        frame.box = box_with(frame.box, frame_local(&frame, kept));
    }
    return frame_finish(p, &frame, err);
}

static double room_of(const struct problem *problem, double usual)
{
    return problem->pd.room > 0 ? problem->pd.room : usual;
}

/* A window shrinks, down to a limit, to keep clear of the next seed's. */
static double room_apart(const struct planner *p, const struct seed *seed)
{
    const struct problem *problem = p->problem;
    const double horizon = seed->horizon, collar = collar_horizons(problem) * horizon;
    double room = room_of(problem, HELD_ROOM) * horizon;
    if (problem->schedule.mode == MODE_DYNAMIC)
        return lower(room + TIP_SPEED * material_wave_speed(&problem->material) *
                                schedule_time(&problem->schedule, 1),
                     higher(room, MOST_ROOM * horizon));

    const struct vec axis = frame_at(problem, seed).axis;
    for (size_t s = 0; seed->crack != NONE && s < p->plan->seeds.count; s++) {
        const struct seed *other = &p->plan->seeds.items[s];
        const struct vec gap = to_frame(sub(other->point, seed->point), axis);
        const double turn = lattice_misfit(axis, frame_at(problem, other).axis);
        const double apart =
            higher(fabs(gap.x), fabs(gap.y)) / (1 + cos(turn) + sin(turn)) - collar - horizon / 2;
        if (p->waiting[s] && other != seed && apart >= LEAST_ROOM * horizon)
            room = lower(room, apart);
    }
    return room;
}

/* Takes in the seeds whose windows would overlap the frame. A tip that needs another direction
 * waits for a later cycle. `halves` are the half-widths that the seeds want. */
static void merge_overlapping(const struct planner *p, struct window_frame *frame,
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

bool place_apart(const struct planner *p, struct error *err)
{
    const struct seeds seeds = p->plan->seeds;
    const double collar = collar_horizons(p->problem) * problem_horizon(p->problem);
    const double full = room_of(p->problem, HELD_ROOM) * problem_horizon(p->problem) + collar;
    double *halves = allocate(seeds.count, sizeof *halves);
    for (size_t s = 0; s < seeds.count; s++)
        halves[s] = room_apart(p, &seeds.items[s]) + collar;

    bool ok = true;
    for (size_t k = 0; ok && k < seeds.count; k++) {
        const size_t s = p->order[k];
        if (!p->waiting[s])
            continue;
        struct window_frame frame = frame_at(p->problem, &seeds.items[s]);
        frame.box = box_around(frame_local(&frame, seeds.items[s].point), halves[s]);
        merge_overlapping(p, &frame, halves);
        if (halves[s] >= full)
            frame_take_in(p, &frame);
        merge_overlapping(p, &frame, halves);
        ok = frame_finish(p, &frame, err);
    }
    free(halves);
    return ok;
}
