/* Placing windows. */
#include "lib/couple/collar.h"
#include "lib/couple/frame.h"

/* In horizons: from a seed to the collar. A collar that PD cannot move must stay further off, but
 * gives way to the next window down to the last number. */
static const double ZONE_ROOM = 10, HELD_ROOM = 15, LEAST_ROOM = 5;

/* In horizons: a window also leaves its room round where a stride would end. */
static const double STRIDE = 2;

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
            if (!used && (own.axis.y != 0 || p->plan->coupling != COUPLING_ONE_WAY))
                frame = own;
            seed->window = 0;
            used = true;
        } else if (seed->crack != NONE && seed->severity >= 1) {
            report_warning("the tip of crack %zu at (%g, %g) is critical, but outside the fixed "
                           "window, so it cannot grow",
                           seed->crack, seed->point.x, seed->point.y);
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

/* Whether two zones are so near that the finer one's window would hold part of the other. */
static bool zones_meet(const struct planner *p, const struct seed *a, const struct seed *b)
{
    const double horizon = lower(a->horizon, b->horizon);
    const double reach = (room_of(p->problem, ZONE_ROOM) + collar_horizons(p->problem)) * horizon;
    const struct polyline lines[2] = {seed_line(a, p->cracks, STRIDE * horizon),
                                      seed_line(b, p->cracks, STRIDE * horizon)};
    bool meet = false;
    for (size_t side = 0; side < 2; side++)
        for (size_t v = 0; v < lines[side].count; v++)
            meet |= polyline_distance(&lines[!side], lines[side].points[v], NULL) < reach;
    free(lines[0].points);
    free(lines[1].points);
    return meet;
}

/* Gives the next window the seed `first` and all that are linked to it by zones that meet. Returns
 * the finest of their horizons. */
static double gather_zones(const struct planner *p, size_t first)
{
    const struct seeds seeds = p->plan->seeds;
    double horizon = seeds.items[first].horizon;
    seeds.items[first].window = p->plan->window_count;
    p->waiting[first] = false;
    for (size_t s = 0; s < seeds.count; s++)
        if (p->waiting[s] && zones_meet(p, &seeds.items[first], &seeds.items[s]))
            horizon = lower(horizon, gather_zones(p, s));
    return horizon;
}

static void cover_zone(const struct planner *p, struct window_frame *frame, const struct seed *seed)
{
    const double half = room_of(p->problem, ZONE_ROOM) + collar_horizons(p->problem);
    const struct polyline line = seed_line(seed, p->cracks, STRIDE * frame->horizon);
    for (size_t v = 0; v < line.count; v++)
        frame->box = box_union(
            frame->box, box_around(frame_local(frame, line.points[v]), half * frame->horizon));
    free(line.points);
}

bool place_round_zones(const struct planner *p, struct error *err)
{
    const struct seeds seeds = p->plan->seeds;
    for (size_t k = 0; k < seeds.count; k++) {
        if (!p->waiting[p->order[k]])
            continue;
        struct window_frame frame = frame_at(p->problem, &seeds.items[p->order[k]]);
        frame.horizon = gather_zones(p, p->order[k]);
        for (size_t s = 0; s < seeds.count; s++)
            if (seeds.items[s].window == p->plan->window_count)
                cover_zone(p, &frame, &seeds.items[s]);
        frame_take_in(p, &frame);
        if (!frame_finish(p, &frame, err))
            return false;
    }
    return true;
}
