#include "lib/couple/windows.h"

#include "lib/couple/zones.h"

/* In horizons: from a zone to the rim, and how far ahead of a seed a window leaves room to grow. */
static const double ROOM = CORE_DEPTH + 2, AHEAD = 8;

/* A zone keeps its horizon until its tips call for one this much finer, or for twice as much. */
static const double TOO_COARSE = 1.4;

/* In horizons: a brittle zone that is longer is retired, so that its window can move on. */
static const double LONGEST_ZONE = 32;

/* The whole body is the faster up to so many nodes more than twice the windows', as it needs no
 * exterior. */
static const double EXTERIOR_NODES = 30000;

/* With contact, a horizon is at least this share of the longest crack, all of which is in PD. */
static const double OF_SHUT_CRACK = 0.04;

/* A window in the making. Its box is the region, in the frame of the lattice's axis. */
struct area {
    double horizon;
    struct box box;
};

/* What needs a window: each zone, then each seed, then what touches. Owns its arrays. */
struct layout {
    const struct problem *problem;
    struct zones zones;
    struct seeds seeds;
    const bool *wanted;
    size_t *zone_of_seed;
    double coarsest_contact;
    bool was_whole, was_stuck; /* in the last cycle */
    bool has_turned;           /* the lattice, since then */

    size_t area_count;
    struct area *areas;
};

static double room_of(const struct layout *layout, double horizon)
{
    return horizon * higher(layout->problem->pd.room, ROOM);
}

static struct box box_with_point(const struct layout *layout, struct box box, struct vec p)
{
    return box_with(box, to_frame(p, layout->zones.axis));
}

static struct box box_of_load(const struct layout *layout, const struct load *load)
{
    struct box box = box_empty();
    for (const struct edge_part *part = load->path.parts;
         part != load->path.parts + load->path.count; part++) {

        box = box_with_point(layout, box, part->where.a);
        box = box_with_point(layout, box, part->where.b);
    }
    return box;
}

/* A pad prescribes a mean over all of it, so one solver must have it whole. */
static struct box take_in_pads(const struct layout *layout, struct area area)
{
    const struct problem *problem = layout->problem;

    for (size_t l = 0; l < problem->load_count; l++) {
        const struct load *load = &problem->loads[l];
        const struct box pad = box_of_load(layout, load),
                         needed = box_grown(pad, CORE_DEPTH * area.horizon);
        const bool is_inside = box_holds(area.box, needed.low) && box_holds(area.box, needed.high);
        if (load->is_support && !load_clamps(load) && !is_inside &&
            boxes_meet(box_grown(area.box, 2 * area.horizon), pad))
            return take_in_pads(layout, (struct area){area.horizon, box_union(area.box, needed)});
    }
    return area.box;
}

/* With their rims, and with what rounding to the lattice may add. */
static bool areas_meet(struct area a, struct area b)
{
    return boxes_meet(box_grown(a.box, 1.5 * a.horizon), box_grown(b.box, 1.5 * b.horizon));
}

static void add_area(struct layout *layout, struct area area)
{
    area.box = take_in_pads(layout, area);
    for (size_t a = 0; a < layout->area_count; a++)
        if (same_horizon(layout->areas[a].horizon, area.horizon) &&
            areas_meet(layout->areas[a], area)) {
            area.box = box_union(area.box, layout->areas[a].box);
            layout->areas[a] = layout->areas[--layout->area_count];
            add_area(layout, area);
            return;
        }
    APPEND(layout->areas, layout->area_count, area);
}

static struct area area_of_seed(const struct layout *layout, size_t s)
{
    const struct seed *seed = &layout->seeds.items[s];
    const size_t zone = layout->zone_of_seed[s];
    const bool is_rewound =
        seed->crack != NONE && zone != NONE && layout->zones.items[zone].retires;
    const struct vec point = to_frame(seed->point, layout->zones.axis);

    struct box box = box_around(point, seed->horizon);
    box = box_with_point(layout, box, along(seed->point, seed->guide, AHEAD * seed->horizon));
    if (is_rewound) {
        const struct box behind = box_around(point, zone_length(layout->problem, seed->horizon));
        box = box_union(box, box_common(behind, layout->zones.items[zone].box));
    }
    return (struct area){seed->horizon, box_grown(box, room_of(layout, seed->horizon))};
}

/* The exterior is linear, so whatever may touch lies in a window. */
static void add_contact(struct layout *layout, const struct polylines *notches)
{
    const struct problem *problem = layout->problem;
    const double horizon = layout->coarsest_contact, room = room_of(layout, horizon);

    for (const struct load *load = problem->loads; load != problem->loads + problem->load_count;
         load++)
        if (load->oneway)
            add_area(layout, (struct area){horizon, box_grown(box_of_load(layout, load), room)});

    for (size_t c = 0; problem->has_contact && c < notches->count; c++) {
        struct box box = box_empty();
        for (size_t v = 0; v < notches->items[c].count; v++)
            box = box_with_point(layout, box, notches->items[c].points[v]);
        add_area(layout, (struct area){horizon, box_grown(box, room)});
    }
}

static void gather_areas(struct layout *layout, const struct polylines *notches)
{
    layout->area_count = 0;
    for (const struct zone *zone = layout->zones.items;
         zone != layout->zones.items + layout->zones.count; zone++)
        if (!zone->retires)
            add_area(layout, (struct area){zone->horizon,
                                           box_grown(zone->box, room_of(layout, zone->horizon))});
    for (size_t s = 0; s < layout->seeds.count; s++)
        if (layout->wanted[s])
            add_area(layout, area_of_seed(layout, s));
    add_contact(layout, notches);
}

static void halve_area(struct layout *layout, struct area area)
{
    for (struct zone *zone = layout->zones.items; zone != layout->zones.items + layout->zones.count;
         zone++)
        zone->retires |=
            same_horizon(zone->horizon, area.horizon) && boxes_meet(zone->box, area.box);
    for (struct seed *seed = layout->seeds.items; seed != layout->seeds.items + layout->seeds.count;
         seed++)
        if (same_horizon(seed->horizon, area.horizon) &&
            box_holds(area.box, to_frame(seed->point, layout->zones.axis)))
            seed->horizon /= 2;
    if (same_horizon(layout->coarsest_contact, area.horizon))
        layout->coarsest_contact /= 2;
}

/* Returns whether it found two areas that meet. */
static bool halve_coarser(struct layout *layout)
{
    for (size_t a = 0; a < layout->area_count; a++)
        for (size_t b = 0; b < layout->area_count; b++)
            if (layout->areas[a].horizon > 1.5 * layout->areas[b].horizon &&
                areas_meet(layout->areas[a], layout->areas[b])) {
                halve_area(layout, layout->areas[a]);
                return true;
            }
    return false;
}

/* The rung of the ladder at or below a horizon. */
static double rung_below(const struct problem *problem, double horizon)
{
    const double usual = problem_horizon(problem);
    return usual * exp2(floor(log2(horizon / usual) + 1e-6));
}

/* The horizon of all windows, where they have only one; else 0. */
static double only_horizon(const struct problem *problem)
{
    const bool is_fixed = problem->pd.horizon > 0 || problem->has_window ||
                          problem->pd.extent == EXTENT_BODY || !problem_loop_is_cohesive(problem);
    if (is_fixed)
        return problem_horizon(problem);
    if (!problem->has_contact)
        return 0;

    double horizon =
        problem->material.strength > 0 || !problem->cracks.count ? problem_horizon(problem) : 0;
    for (size_t c = 0; c < problem->cracks.count; c++)
        horizon = higher(horizon, OF_SHUT_CRACK * polyline_length(&problem->cracks.items[c]));
    return rung_below(problem, horizon);
}

static bool may_move(const struct problem *problem)
{
    return problem->pd.extent != EXTENT_BODY && !problem->has_window && !problem->has_contact;
}

static bool is_brittle(const struct problem *problem, const struct zone *zone)
{
    return zone_length(problem, zone->horizon) < LONGEST_ZONE / 2 * zone->horizon;
}

/* A zone gets the finest horizon that its growing tips call for. Returns whether it has any. */
static bool review_zone(struct layout *layout, size_t z, double only)
{
    struct zone *zone = &layout->zones.items[z];
    double called_for = INFINITY;
    bool has_seed = false, has_tip = false;

    for (size_t s = 0; s < layout->seeds.count; s++) {
        const struct seed *seed = &layout->seeds.items[s];
        if (layout->zone_of_seed[s] != z)
            continue;
        has_seed |= layout->wanted[s];
        has_tip |= seed->crack != NONE;
        if (layout->wanted[s] && seed->crack != NONE)
            called_for = lower(called_for, seed->horizon);
    }

    /* Round a crack that has run through, a weak lattice would start others too early. */
    const bool is_done = !has_tip && lattice_is_weak(layout->problem, zone->horizon);
    const bool is_long =
        is_brittle(layout->problem, zone) && box_size(zone->box) > LONGEST_ZONE * zone->horizon;
    const bool misfits = isfinite(called_for) && (called_for >= 2 * zone->horizon ||
                                                  TOO_COARSE * called_for < zone->horizon);
    const bool moves_on = may_move(layout->problem) && (is_done || (is_long && !layout->was_whole));
    zone->retires = layout->has_turned || (only > 0 && !same_horizon(zone->horizon, only));
    zone->retires |= zone_is_open(zone) && (moves_on || (misfits && only == 0));

    for (size_t s = 0; !zone->retires && s < layout->seeds.count; s++)
        if (layout->zone_of_seed[s] == z)
            layout->seeds.items[s].horizon = zone->horizon;
    return has_seed;
}

/* A zone that has unloaded stays only while it holds no coarser window back, and no finer one. */
static void choose_horizons(struct layout *layout)
{
    const struct problem *problem = layout->problem;
    const double only = only_horizon(problem);
    bool *is_live = allocate(layout->zones.count, sizeof *is_live);

    for (size_t z = 0; z < layout->zones.count; z++)
        is_live[z] = review_zone(layout, z, only);

    for (size_t s = 0; s < layout->seeds.count; s++) {
        struct seed *seed = &layout->seeds.items[s];
        seed->horizon = only > 0 ? only : rung_below(problem, seed->horizon);
        for (size_t z = 0; layout->wanted[s] && z < layout->zones.count; z++)
            layout->zones.items[z].retires |=
                !is_live[z] && !same_horizon(layout->zones.items[z].horizon, seed->horizon);
    }
    layout->coarsest_contact =
        only > 0 ? only
                 : rung_below(problem, problem_tip_horizon(problem, 0, problem->body.size,
                                                           problem->body.size));
    free(is_live);
}

static double node_count(const struct layout *layout, struct area area)
{
    const struct vec span = box_span(box_grown(area.box, area.horizon));
    return lower(span.x * span.y, layout->problem->body.area) /
           square(area.horizon / layout->problem->pd.ratio);
}

static bool prefers_whole(const struct layout *layout)
{
    const struct problem *problem = layout->problem;
    if (problem->has_window || problem->pd.extent != EXTENT_AUTO || !layout->area_count)
        return !problem->has_window && problem->pd.extent == EXTENT_BODY && layout->area_count;

    const double horizon = layout->areas[0].horizon;
    double nodes = 0;
    for (const struct area *area = layout->areas; area != layout->areas + layout->area_count;
         area++) {
        if (!same_horizon(area->horizon, horizon))
            return false;
        nodes += node_count(layout, *area);
    }

    struct lattice whole;
    struct error too_large;
    return (layout->was_stuck &&
            lattice_part(problem, horizon, layout->zones.axis, NULL, &whole, &too_large)) ||
           problem->body.area / square(horizon / problem->pd.ratio) < 2 * nodes + EXTERIOR_NODES;
}

static bool add_window(struct plan *plan, const struct layout *layout, struct area area,
                       struct error *err)
{
    struct lattice lattice;
    if (!lattice_part(layout->problem, area.horizon, layout->zones.axis,
                      plan->is_whole ? NULL : &area.box, &lattice, err))
        return false;

    for (size_t s = 0; s < layout->seeds.count; s++) {
        struct seed *seed = &layout->seeds.items[s];
        if ((plan->is_whole || (layout->wanted[s] &&
                                box_holds(area.box, to_frame(seed->point, layout->zones.axis)))) &&
            seed->window == NONE)
            seed->window = plan->window_count;
    }
    APPEND(plan->windows, plan->window_count, (struct window){lattice, ENDING_SETTLED});
    return true;
}

/* The case's own window is about where bonds may weaken. */
static void keep_to_fixed(struct layout *layout)
{
    const struct problem *problem = layout->problem;
    const double horizon = problem_horizon(problem);
    struct box box = box_empty();

    for (size_t k = 0; k < 4; k++)
        box = box_with_point(layout, box, box_corner(problem->window, k));
    const struct area area = {horizon, box_grown(box, DAMAGEABLE_DEPTH * horizon)};
    layout->area_count = 0;
    add_area(layout, area);
}

static void find_zones(struct layout *layout, const struct damage *damage)
{
    free(layout->zones.items);
    layout->zones = zones_find(layout->problem, damage);
    for (size_t s = 0; s < layout->seeds.count; s++)
        layout->zone_of_seed[s] =
            zones_near(layout->zones, damage->bonds, layout->seeds.items[s].point);
}

/* Whether the tip is wanted, is free to turn, and has left a whole process zone behind. */
static bool is_under_way(const struct layout *layout, size_t s)
{
    const size_t z = layout->zone_of_seed[s];
    return layout->wanted[s] && layout->problem->growth.path == PATH_FREE &&
           layout->seeds.items[s].crack != NONE && z != NONE &&
           layout->zones.items[z].energy >
               layout->problem->material.fracture_energy *
                   zone_length(layout->problem, layout->zones.items[z].horizon);
}

static size_t count_drawn(const struct layout *layout, struct vec axis)
{
    size_t count = 0;
    for (size_t s = 0; s < layout->seeds.count; s++)
        count += is_under_way(layout, s) && lattice_draws(axis, layout->seeds.items[s].guide);
    return count;
}

static bool may_turn(const struct layout *layout)
{
    const struct problem *problem = layout->problem;
    bool may =
        may_move(problem) && !problem->body.mirror_count && problem_loop_is_cohesive(problem);
    for (size_t z = 0; z < layout->zones.count; z++)
        may &=
            zone_is_open(&layout->zones.items[z]) && is_brittle(problem, &layout->zones.items[z]);
    return may;
}

/* Turns the lattice away from the cracks that its rows would draw, which retires all zones. */
static void turn_lattice(struct layout *layout, struct damage *damage)
{
    struct vec ways = {0, 0};
    for (size_t s = 0; s < layout->seeds.count; s++)
        if (is_under_way(layout, s))
            ways = add(ways, fourfold(layout->seeds.items[s].guide));
    const struct vec axis = lattice_axis_across(ways);

    layout->has_turned =
        may_turn(layout) && count_drawn(layout, axis) < count_drawn(layout, layout->zones.axis);
    if (layout->has_turned) {
        damage->turn = angle_from(lattice_axis(layout->problem), axis);
        find_zones(layout, damage);
    } else if (count_drawn(layout, layout->zones.axis)) {
        report_warning("a crack runs near a row of PD's lattice, which cannot be turned here, so "
                       "it may be drawn a few degrees towards that row; compare with growth by=k");
    }
}

bool windows_place(struct plan *plan, const struct problem *problem, const bool *wanted,
                   struct damage *damage, struct error *err)
{
    struct layout layout = {.problem = problem,
                            .seeds = plan->seeds,
                            .wanted = wanted,
                            .was_whole = plan->is_whole,
                            .was_stuck = plan->was_stuck,
                            .zone_of_seed = allocate(plan->seeds.count, sizeof(size_t))};

    find_zones(&layout, damage);
    turn_lattice(&layout, damage);
    choose_horizons(&layout);
    do
        gather_areas(&layout, &damage->notches);
    while (halve_coarser(&layout));
    if (problem->has_window)
        keep_to_fixed(&layout);

    bool ok = true;
    plan->is_whole = prefers_whole(&layout);
    for (size_t a = 0; ok && a < (plan->is_whole ? 1 : layout.area_count); a++)
        ok = add_window(plan, &layout, layout.areas[a], err);

    struct seeds growing = {0};
    for (size_t s = 0; s < plan->seeds.count; s++)
        if (wanted[s])
            APPEND(growing.items, growing.count, plan->seeds.items[s]);
    ok = ok && zones_retire(layout.zones, problem, growing, damage, err);

    free(growing.items);
    free(layout.zones.items);
    free(layout.zone_of_seed);
    free(layout.areas);
    return ok;
}
