#include "lib/couple/plan.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* In horizons: from a seed to the collar, at best and at least; how far a window stretches to take
 * in an edge or a hole; and the distance that other tips keep from its collar. */
static const double ROOM = 15, LEAST_ROOM = 5, STRETCH = 4, BERTH = 3;

/* In dynamics a window also leaves room for a tip that runs at this share of the pressure waves'
 * speed, up to a limit in horizons. */
static const double TIP_SPEED = 0.35, MOST_ROOM = 48;

/* Tips this near to critical grow together in follow mode. */
static const double TOGETHER = 0.97;

/* Lattices this near to each other, or to the axes, count as the same. */
static const double SAME_WAY = 2 * DEGREE, ON_AXIS = 0.02 * DEGREE;

struct planner {
    struct plan *plan;
    const struct problem *problem;
    double horizon, collar, threshold;
    enum load_mode mode; /* static also where follow mode was given a load of the user's own */
    double relief;       /* scales the load down while a crack runs unstably at a fixed one */
    struct cycle cycle;
    bool *waiting; /* each seed: it still wants a window */
};

/* A window in the making: a box in the frame of a lattice corner. */
struct frame {
    struct vec origin, axis;
    struct box box;
};

struct vec plan_guide(const struct problem *problem, struct vec ahead, struct intensity k)
{
    return problem->pd.align == ALIGN_KINK ? from_frame(heading(intensity_kink(k)), ahead) : ahead;
}

/* The angle between two square lattices. */
static double misfit(struct vec a, struct vec b)
{
    return fabs(remainder(angle_from(a, b), PI / 2));
}

static struct vec local(const struct frame *frame, struct vec p)
{
    return to_frame(sub(p, frame->origin), frame->axis);
}

static struct vec axis_for(const struct planner *p, const struct seed *seed)
{
    const bool axes =
        p->problem->pd.align == ALIGN_AXES || p->problem->schedule.mode == MODE_DYNAMIC;
    return axes || misfit(seed->guide, vec(1, 0)) < ON_AXIS ? vec(1, 0) : seed->guide;
}

/* A window shrinks, down to a limit, to keep clear of the next seed's. */
static double room_for(const struct planner *p, const struct seed *seed, const bool *active)
{
    const struct problem *problem = p->problem;
    double room = ROOM * p->horizon;
    if (problem->schedule.mode == MODE_DYNAMIC)
        return lower(room + TIP_SPEED * material_wave_speed(&problem->material) *
                                schedule_time(&problem->schedule, 1),
                     MOST_ROOM * p->horizon);
    const struct vec axis = axis_for(p, seed);
    for (size_t s = 0; s < p->plan->seed_count; s++) {
        const struct seed *other = &p->plan->seeds[s];
        const struct vec gap = to_frame(sub(other->point, seed->point), axis);
        const double turn = misfit(axis, axis_for(p, other));
        const double apart = higher(fabs(gap.x), fabs(gap.y)) / (1 + cos(turn) + sin(turn)) -
                             p->collar - p->horizon / 2;
        if (active[s] && other != seed && seed->crack != NONE && apart >= LEAST_ROOM * p->horizon)
            room = lower(room, apart);
    }
    return room;
}

/* Takes in the waiting seeds whose windows would overlap this one. One that needs another lattice
 * direction gets no window in this cycle, and its turn once it is the most severe. */
static void merge(const struct planner *p, struct frame *frame, const double *rooms)
{
    for (bool grown = true; grown;) {
        grown = false;
        for (size_t s = 0; s < p->plan->seed_count; s++) {
            struct seed *seed = &p->plan->seeds[s];
            const double turn = misfit(frame->axis, axis_for(p, seed));
            const struct box own = box_around(local(frame, seed->point), rooms[s] + p->collar);
            if (!p->waiting[s] ||
                !boxes_overlap(frame->box, box_grown(own, (rooms[s] + p->collar) *
                                                              (cos(turn) + sin(turn) - 1))))
                continue;
            p->waiting[s] = false;
            if (turn < SAME_WAY || seed->crack == NONE) {
                seed->window = p->plan->window_count;
                frame->box = box_union(frame->box, own);
                grown = true;
            }
        }
    }
}

/* Stretches the box over features that its collar would cut: other tips, whose singular field the
 * collar cannot carry, holes, and the body's rim. */
static void take_in(const struct planner *p, struct frame *frame)
{
    const struct box planned = frame->box, limit = box_grown(planned, STRETCH * p->horizon);
    const struct polylines *rings = &p->problem->body.rings;
    for (size_t r = 0; r < rings->count; r++) {
        struct box ring = box_empty();
        for (size_t v = 0; v < rings->items[r].count; v++)
            ring = box_with(ring, local(frame, rings->items[r].points[v]));
        ring = box_grown(ring, r ? 2 * p->horizon + p->collar : p->horizon);
        if (r > 0 && boxes_meet(ring, planned) && box_holds(limit, ring.low) &&
            box_holds(limit, ring.high))
            frame->box = box_union(frame->box, ring);
        if (r > 0)
            continue;
        frame->box.low = vec(ring.low.x > limit.low.x ? ring.low.x : planned.low.x,
                             ring.low.y > limit.low.y ? ring.low.y : planned.low.y);
        frame->box.high = vec(ring.high.x < limit.high.x ? ring.high.x : planned.high.x,
                              ring.high.y < limit.high.y ? ring.high.y : planned.high.y);
    }
    for (size_t s = 0; s < p->plan->seed_count; s++) {
        const struct vec at = local(frame, p->plan->seeds[s].point);
        if (p->plan->seeds[s].crack != NONE && p->plan->seeds[s].window == NONE && !p->waiting[s] &&
            box_holds(box_grown(frame->box, p->horizon), at))
            frame->box = box_union(frame->box, box_around(at, p->collar + BERTH * p->horizon));
    }
}

/* The frame's origin is a corner between four nodes, or with nodes=vertex a node. */
static bool add_window(const struct planner *p, const struct frame *frame, double drive,
                       struct error *err)
{
    const double spacing = p->horizon / p->problem->pd.ratio,
                 shift = p->problem->pd.nodes == NODES_VERTEX ? 0 : 0.5;
    const struct vec first = {ceil(frame->box.low.x / spacing - shift - 1e-6),
                              ceil(frame->box.low.y / spacing - shift - 1e-6)};
    const struct vec count = {
        higher(floor(frame->box.high.x / spacing - shift + 1e-6) - first.x + 1, 1),
        higher(floor(frame->box.high.y / spacing - shift + 1e-6) - first.y + 1, 1)};
    if (!lattice_admit(count.x, count.y, p->problem, err))
        return false;
    const struct vec origin =
        along(frame->origin, from_frame(add(first, vec(shift, shift)), frame->axis), spacing);
    size_t tips = 0, sites = 0;
    for (size_t s = 0; s < p->plan->seed_count; s++)
        if (p->plan->seeds[s].window == p->plan->window_count)
            ++*(p->plan->seeds[s].crack == NONE ? &sites : &tips);
    const bool by_stress = sites && !tips && p->mode != MODE_DYNAMIC;
    APPEND(p->plan->windows, p->plan->window_count,
           (struct window){
               {origin, frame->axis, spacing, (size_t)count.x, (size_t)count.y}, drive, by_stress});
    return true;
}

/* The severity at which a tip makes one stride. Under a held collar it advances by about the room
 * times the share by which it is past critical. */
static double stride_severity(const struct planner *p, double room)
{
    return (1 + p->cycle.boost * CYCLE_STRIDE * p->horizon / room) *
           pow(1.03, (double)p->cycle.stalls);
}

/* For the same reason the least advance that counts comes late, by the horizon over the room times
 * 0.3 sqrt(lambda / mu) as measured. The loop, which sets a threshold, makes most of that up. */
static double drive_for(const struct planner *p, const struct seed *seed, double room)
{
    const struct material *material = &p->problem->material;
    const double shielding =
        0.3 * sqrt(higher(material_lame(material) / material_shear(material), 0.25)) - 0.15;
    const enum load_mode mode = p->mode;
    if (seed->crack == NONE || mode == MODE_DYNAMIC || (mode == MODE_STATIC && !(p->threshold > 0)))
        return p->relief;
    return (1 + shielding * p->horizon / room) *
           (mode == MODE_STATIC ? p->relief : stride_severity(p, room) / seed->severity);
}

/* In dynamics all windows are parts of the whole body's lattice, so that nodes keep their state. */
static struct vec origin_for(const struct planner *p, const struct seed *seed)
{
    return p->mode == MODE_DYNAMIC ? lattice_corner(p->problem) : seed->point;
}

static bool plan_fixed(const struct planner *p, const struct ranked *order, struct error *err)
{
    const struct box fixed = p->problem->window;
    const struct seed *leader = NULL;
    for (size_t k = 0; k < p->plan->seed_count; k++) {
        struct seed *seed = &p->plan->seeds[order[k].item];
        if (!p->waiting[order[k].item])
            continue;
        if (box_holds(fixed, seed->point)) {
            seed->window = 0;
            leader = leader ? leader : seed;
        } else if (seed->crack != NONE && seed->severity >= 1) {
            report_warning("the tip of crack %zu at (%g, %g) is critical, but outside the fixed "
                           "window, so it cannot grow",
                           seed->crack, seed->point.x, seed->point.y);
        }
    }
    if (!leader && p->threshold > 0)
        return true;
    const struct box reach = box_grown(p->problem->body.box, p->horizon);
    struct frame frame = {fixed.low, leader ? axis_for(p, leader) : vec(1, 0), box_empty()};
    if (leader && frame.axis.y != 0)
        frame.origin = leader->point;
    for (size_t k = 0; k < 4; k++) {
        const struct vec corner = box_corner(fixed, k);
        frame.box =
            box_with(frame.box, local(&frame, vec(clamp(corner.x, reach.low.x, reach.high.x),
                                                  clamp(corner.y, reach.low.y, reach.high.y))));
    }
    return add_window(
        p, &frame,
        leader ? drive_for(p, leader, lower(box_span(fixed).x, box_span(fixed).y) / 2) : 1, err);
}

static bool plan_following(const struct planner *p, const struct ranked *order, struct error *err)
{
    const size_t count = p->plan->seed_count;
    double *rooms = allocate(count, sizeof *rooms);
    bool ok = true;
    for (size_t s = 0; s < count; s++)
        rooms[s] = room_for(p, &p->plan->seeds[s], p->waiting);
    for (size_t k = 0; ok && k < count; k++) {
        const size_t s = order[k].item;
        const struct seed *seed = &p->plan->seeds[s];
        struct frame frame = {origin_for(p, seed), axis_for(p, seed), box_empty()};
        if (!p->waiting[s])
            continue;
        frame.box = box_around(local(&frame, seed->point), rooms[s] + p->collar);
        merge(p, &frame, rooms);
        if (rooms[s] >= ROOM * p->horizon)
            take_in(p, &frame);
        merge(p, &frame, rooms);
        ok = add_window(p, &frame, drive_for(p, seed, rooms[s]), err);
    }
    free(rooms);
    return ok;
}

bool plan_windows(struct plan *plan, const struct problem *problem, double threshold,
                  struct cycle cycle, struct error *err)
{
    struct planner p = {plan,
                        problem,
                        problem_horizon(problem),
                        plan_collar_width(problem),
                        threshold,
                        problem->schedule.mode,
                        1,
                        cycle,
                        allocate(plan->seed_count, sizeof(bool))};
    struct ranked *order = allocate(plan->seed_count, sizeof *order);
    double worst = 0, worst_tip = 0;
    /* Tips come first: sites need no lattice of their own. */
    for (size_t s = 0; s < plan->seed_count; s++) {
        struct seed *seed = &plan->seeds[s];
        seed->window = NONE;
        order[s] =
            (struct ranked){seed->crack == NONE ? 1 / (1 + seed->severity) : -seed->severity, s};
        worst = higher(worst, seed->severity);
        worst_tip = higher(worst_tip, seed->crack == NONE ? 0 : seed->severity);
    }
    sort_ranked(order, plan->seed_count);
    if (p.mode == MODE_FOLLOW && (worst < 1 - 1e-9 || worst_tip > 1 + 1e-9))
        p.mode = MODE_STATIC;
    if (p.mode == MODE_FOLLOW)
        threshold = higher(threshold, TOGETHER);
    if (p.mode == MODE_STATIC && threshold > 0 && !problem->has_window)
        p.relief = lower(1, stride_severity(&p, ROOM * p.horizon) / worst_tip);
    for (size_t s = 0; s < plan->seed_count; s++)
        p.waiting[s] = plan->seeds[s].severity * p.relief >= threshold;
    const bool ok =
        problem->has_window ? plan_fixed(&p, order, err) : plan_following(&p, order, err);
    free(order);
    free(p.waiting);
    return ok;
}

void plan_free(struct plan *plan)
{
    free(plan->seeds);
    free(plan->windows);
    *plan = (struct plan){0};
}
