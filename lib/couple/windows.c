#include "lib/couple/windows.h"

#include "lib/couple/review.h"

/* In horizons: from a zone to the rim, and how far ahead of a seed a window leaves room to grow. */
static const double ROOM = CORE_DEPTH + 2, AHEAD = 8;

/* The whole body is the faster up to so many nodes more than the windows', as it needs no
 * exterior. */
static const double EXTERIOR_NODES = 30000;

/* A window in the making. Its box is the region, in the frame of the lattice's axis. */
struct area {
    double horizon;
    struct box box;
};

/* What needs a window: each zone, then each seed, then what touches. Owns its areas. */
struct layout {
    const struct problem *problem;
    struct review review;
    bool was_stuck; /* in the last cycle */

    size_t area_count;
    struct area *areas;
};

static double room_of(const struct layout *layout, double horizon)
{
    return horizon * higher(layout->problem->pd.room, ROOM);
}

static struct box box_with_point(const struct layout *layout, struct box box, struct vec p)
{
    return box_with(box, to_frame(p, layout->review.zones.axis));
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
    const struct seed *seed = &layout->review.seeds.items[s];
    const size_t zone = layout->review.zone_of_seed[s];
    const bool is_rewound =
        seed->crack != NONE && zone != NONE && layout->review.zones.items[zone].retires;
    const struct vec point = to_frame(seed->point, layout->review.zones.axis);

    struct box box = box_around(point, seed->horizon);
    box = box_with_point(layout, box, along(seed->point, seed->guide, AHEAD * seed->horizon));
    if (is_rewound) {
        const struct box behind = box_around(point, zone_length(layout->problem, seed->horizon));
        box = box_union(box, box_common(behind, layout->review.zones.items[zone].box));
    }
    return (struct area){seed->horizon, box_grown(box, room_of(layout, seed->horizon))};
}

/* The exterior is linear, so whatever may touch lies in a window. */
static void add_contact(struct layout *layout, const struct polylines *notches)
{
    const struct problem *problem = layout->problem;
    const double horizon = layout->review.coarsest_contact, room = room_of(layout, horizon);

    for (const struct load *load = problem->loads; load != problem->loads + problem->load_count;
         load++)
        if (load->oneway)
            add_area(layout, (struct area){horizon, box_grown(box_of_load(layout, load), room)});

    for (size_t c = 0; layout->review.faces_touch && c < notches->count; c++) {
        struct box box = box_empty();
        for (size_t v = 0; v < notches->items[c].count; v++)
            box = box_with_point(layout, box, notches->items[c].points[v]);
        add_area(layout, (struct area){horizon, box_grown(box, room)});
    }
}

static void gather_areas(struct layout *layout, const struct polylines *notches)
{
    layout->area_count = 0;
    for (const struct zone *zone = layout->review.zones.items;
         zone != layout->review.zones.items + layout->review.zones.count; zone++)
        if (!zone->retires)
            add_area(layout, (struct area){zone->horizon,
                                           box_grown(zone->box, room_of(layout, zone->horizon))});
    for (size_t s = 0; s < layout->review.seeds.count; s++)
        if (layout->review.wanted[s])
            add_area(layout, area_of_seed(layout, s));
    add_contact(layout, notches);
}

static void halve_area(struct layout *layout, struct area area)
{
    for (struct zone *zone = layout->review.zones.items;
         zone != layout->review.zones.items + layout->review.zones.count; zone++)
        zone->retires |=
            same_horizon(zone->horizon, area.horizon) && boxes_meet(zone->box, area.box);
    for (struct seed *seed = layout->review.seeds.items;
         seed != layout->review.seeds.items + layout->review.seeds.count; seed++)
        if (same_horizon(seed->horizon, area.horizon) &&
            box_holds(area.box, to_frame(seed->point, layout->review.zones.axis)))
            seed->horizon /= 2;
    if (same_horizon(layout->review.coarsest_contact, area.horizon))
        layout->review.coarsest_contact /= 2;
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
            lattice_part(problem, horizon, layout->review.zones.axis, NULL, &whole, &too_large)) ||
           problem->body.area / square(horizon / problem->pd.ratio) < nodes + EXTERIOR_NODES;
}

static bool add_window(struct plan *plan, const struct layout *layout, struct area area,
                       struct error *err)
{
    struct lattice lattice;
    if (!lattice_part(layout->problem, area.horizon, layout->review.zones.axis,
                      plan->is_whole ? NULL : &area.box, &lattice, err))
        return false;

    for (size_t s = 0; s < layout->review.seeds.count; s++) {
        struct seed *seed = &layout->review.seeds.items[s];
        if ((plan->is_whole ||
             (layout->review.wanted[s] &&
              box_holds(area.box, to_frame(seed->point, layout->review.zones.axis)))) &&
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

bool windows_place(struct plan *plan, const struct problem *problem, const bool *wanted,
                   struct damage *damage, struct error *err)
{
    struct layout layout = {.problem = problem,
                            .review = {.problem = problem,
                                       .seeds = plan->seeds,
                                       .wanted = wanted,
                                       .faces_touch = plan->faces_touch,
                                       .was_whole = plan->is_whole},
                            .was_stuck = plan->was_stuck};
    bool ok = review_zones(&layout.review, damage, err);

    do
        gather_areas(&layout, &damage->notches);
    while (halve_coarser(&layout));
    if (problem->has_window)
        keep_to_fixed(&layout);

    plan->is_whole = prefers_whole(&layout);
    for (size_t a = 0; ok && a < (plan->is_whole ? 1 : layout.area_count); a++)
        ok = add_window(plan, &layout, layout.areas[a], err);

    struct seeds growing = {0};
    for (size_t s = 0; s < plan->seeds.count; s++)
        if (wanted[s])
            APPEND(growing.items, growing.count, plan->seeds.items[s]);
    ok = ok && zones_retire(layout.review.zones, problem, growing, damage, err);

    free(growing.items);
    review_free(&layout.review);
    free(layout.areas);
    return ok;
}
