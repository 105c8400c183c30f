#include "lib/pum/results/sites.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/geometry/mirror.h"

/* In horizons: the depth at which a site's stress counts, which tempers a sharp corner's; the
 * distance that sites keep from cracks; and that from each other. */
static const double DEPTH = 0.5, OFF_CRACK = 2, APART = 6;

/* A maximum in the material must stand out by this share, or even stress would be full of them. */
static const double PROMINENCE = 2e-3;

/* A point is far from any summit if the stress beside it is higher by this share. */
static const double STEEP_RISE = 0.1;

/* A site's breadth ends where the stress has fallen to this share. */
static const double NEARLY = 0.8;

/* A crack cannot start in a corner that is this sharp, so its sites lie so many horizons from it.
 */
static const double CORNER = 20 * DEGREE, OFF_CORNER = 2;

enum { MAX_SITES = 8, STATIONS_PER_CELL = 3 };

struct site_search {
    const struct solution *solution;
    const struct body *body;
    struct segments cracks;
    double horizon;
    struct sites found;
    struct field_reader field;
};

/* A point of the boundary, `arc` along the edge that starts at `vertex`. */
struct boundary_station {
    size_t vertex;
    double arc, stress;
};

static struct stress stress_at(const struct site_search *search, struct vec p)
{
    return field_reader_at(&search->field, p, p).stress;
}

static double cell_size_at(const struct site_search *search, struct vec p)
{
    const struct space *space = &search->solution->space;
    size_t leaf = 0;
    cover_near(&space->cover, box_around(scene_point(&space->scene, p), SPACE_NUDGE), &leaf, 1);
    return cell_size(space->cover.leaves[leaf]) * space->scene.length;
}

/* `inward` is zero for a point in the material. */
static void add_site(struct site_search *search, struct vec point, struct vec inward,
                     double breadth)
{
    const struct vec inside = along(point, inward, DEPTH * search->horizon);
    if (segments_within(&search->cracks, point, OFF_CRACK * search->horizon) ||
        !body_contains(search->body, inside))
        return;

    const struct stress stress = stress_at(search, inside);
    struct vec ahead = left_of(heading(stress_principal_angle(stress)));
    if (dot(ahead, inward) < 0)
        ahead = scale(ahead, -1);

    const bool runs_inwards = dot(ahead, inward) >= norm(inward) / 2; /* not on a pulled edge */
    if (runs_inwards && stress_principal(stress) > 0)
        APPEND(search->found.items, search->found.count,
               (struct site){point, ahead, stress_principal(stress), breadth});
}

static struct vec station_point(const struct polyline *ring, struct boundary_station at)
{
    const struct segment edge = polyline_edge(ring, at.vertex);
    return along(edge.a, segment_direction(edge), at.arc);
}

/* At a vertex, the bisector. */
static struct vec station_inward(const struct polyline *ring, struct boundary_station at)
{
    const double turn = at.arc == 0 ? ring_turn(ring, at.vertex) : 0;
    return from_frame(segment_direction(polyline_edge(ring, at.vertex)), heading((PI - turn) / 2));
}

static struct boundary_station station_at(const struct site_search *search,
                                          const struct polyline *ring, size_t vertex, double arc)
{
    struct boundary_station at = {vertex, arc, 0};
    const struct vec skin =
        along(station_point(ring, at), station_inward(ring, at), search->horizon / 100);
    at.stress = stress_principal(stress_at(search, skin));
    return at;
}

/* Moves a station along its edge to where the stress is largest. */
static struct boundary_station climb_edge(const struct site_search *search,
                                          const struct polyline *ring, struct boundary_station best)
{
    const double length = segment_length(polyline_edge(ring, best.vertex));
    const double first = cell_size_at(search, station_point(ring, best)) / STATIONS_PER_CELL;
    for (int halved = 1; best.arc > 0 && ldexp(first, -halved) > search->horizon / 8; halved++) {
        const double middle = best.arc;
        for (int side = -1; side <= 1; side += 2) {
            const double arc = middle + side * ldexp(first, -halved);
            if (arc <= 0 || arc >= length)
                continue;
            const struct boundary_station beside = station_at(search, ring, best.vertex, arc);
            best = beside.stress > best.stress ? beside : best;
        }
    }
    return best;
}

static double breadth_at(const struct polyline *ring, const struct boundary_station *stations,
                         size_t count, size_t peak)
{
    const struct vec centre = station_point(ring, stations[peak]);
    const size_t ways[2] = {1, count - 1};
    double breadth = 0;
    for (size_t way = 0; way < 2; way++)
        for (size_t s = (peak + ways[way]) % count;
             s != peak && stations[s].stress > NEARLY * stations[peak].stress;
             s = (s + ways[way]) % count)
            breadth = higher(breadth, distance(centre, station_point(ring, stations[s])));
    return breadth;
}

/* On a mirror the stress has no shear, so a crack runs along it or across it. Returns whether
 * along.
 */
static bool add_site_along_mirror(struct site_search *search, struct vec point, double breadth)
{
    const struct body *body = search->body;
    const size_t mirror = mirror_at(body, point);
    if (mirror == NONE)
        return false;

    struct vec ahead = segment_direction(body->mirrors[mirror]);
    const struct vec inward = left_of(ahead), skin = along(point, inward, search->horizon / 100);
    if (!body_contains(body, along(skin, ahead, search->horizon)))
        ahead = scale(ahead, -1);
    const bool from_edge = mirror_nearest_other(body, mirror, point).distance <= body->tolerance;
    const struct stress stress =
        stress_at(search, along(skin, ahead, from_edge ? DEPTH * search->horizon : 0));
    const double across = dot(stress_on(stress, inward), inward);
    const double lengthwise = dot(stress_on(stress, ahead), ahead);
    if (across < lengthwise)
        return false;

    if (across > 0 && !segments_within(&search->cracks, point, OFF_CRACK * search->horizon))
        APPEND(search->found.items, search->found.count,
               (struct site){point, ahead, across, breadth});
    return true;
}

static void add_peak(struct site_search *search, const struct polyline *ring,
                     struct boundary_station peak, double breadth)
{
    if (add_site_along_mirror(search, station_point(ring, peak), breadth))
        return;
    if (peak.arc > 0 || ring_turn(ring, peak.vertex) < CORNER) {
        add_site(search, station_point(ring, peak), station_inward(ring, peak), breadth);
        return;
    }
    for (size_t before = 0; before < 2; before++) {
        const size_t vertex = (peak.vertex + ring->count - before) % ring->count;
        const double length = segment_length(polyline_edge(ring, vertex));
        const double off = lower(OFF_CORNER * search->horizon, length / 2);
        const struct boundary_station beside = {vertex, before ? length - off : off, 0};
        add_site(search, station_point(ring, beside), station_inward(ring, beside), breadth);
    }
}

static void search_ring(struct site_search *search, const struct polyline *ring)
{
    struct boundary_station *stations = NULL;
    size_t count = 0;
    for (size_t v = 0; v < ring->count; v++) {
        const double length = segment_length(polyline_edge(ring, v));
        double arc = 0;
        do {
            APPEND(stations, count, station_at(search, ring, v, arc));
            const double cell = cell_size_at(search, station_point(ring, stations[count - 1]));
            arc += higher(cell / STATIONS_PER_CELL, search->horizon / 2);
        } while (arc < length - search->horizon / 4);
    }

    for (size_t s = 0; s < count; s++) {
        if (stations[s].stress <= stations[(s + count - 1) % count].stress ||
            stations[s].stress < stations[(s + 1) % count].stress)
            continue;
        add_peak(search, ring, climb_edge(search, ring, stations[s]),
                 breadth_at(ring, stations, count, s));
    }
    free(stations);
}

/* What lies round a point in the material, at one distance. */
struct outlook {
    bool open; /* no edge or crack is that near */
    struct vec top;
    double own, highest, lowest;
};

static struct outlook look_round(const struct site_search *search, struct vec p, double step)
{
    enum { DIRECTIONS = 8 };
    const double clear = step + search->horizon;
    struct outlook view = {.top = p};
    view.open = !segments_within(&search->body->edges, p, clear) &&
                !segments_within(&search->cracks, p, clear) && body_contains(search->body, p);
    if (!view.open)
        return view;

    view.own = view.highest = view.lowest = stress_principal(stress_at(search, p));
    for (size_t k = 0; k < DIRECTIONS && view.highest <= view.own * (1 + STEEP_RISE); k++) {
        const struct vec q = along(p, heading(2 * PI * (double)k / DIRECTIONS), step);
        const double stress = stress_principal(stress_at(search, q));
        view.top = stress > view.highest ? q : view.top;
        view.highest = higher(view.highest, stress);
        view.lowest = lower(view.lowest, stress);
    }
    return view;
}

/* A cell holds a site if its centre is near a summit or a ridge: at the cell's own scale, the
 * stress falls far more on one side than it rises on any. */
static void search_cell(struct site_search *search, struct cell cell)
{
    const struct scene *scene = &search->solution->space.scene;
    const double reach =
        higher(0.75 * cell_size(cell) * scene->length, APART * search->horizon / 2);
    struct outlook view =
        look_round(search, scene_to_world(scene, box_centre(cell_box(cell))), reach);
    const double rise = view.highest - view.own, fall = view.own - view.lowest;
    if (!view.open || view.own <= 0 || rise > fall / 2 || fall < PROMINENCE * view.own)
        return;

    for (double step = reach / 2; view.open && step > search->horizon / 8;) {
        view = look_round(search, view.top, step);
        step /= view.highest > view.own ? 1 : 2;
    }
    if (view.open)
        add_site(search, view.top, vec(0, 0), 0);
}

static struct sites strongest(struct sites all, double apart)
{
    struct sites kept = {0};
    struct ranked *order = allocate(all.count, sizeof *order);
    for (size_t s = 0; s < all.count; s++)
        order[s] = (struct ranked){-all.items[s].stress, s};
    sort_ranked(order, all.count);

    for (size_t s = 0; s < all.count && kept.count < MAX_SITES; s++) {
        const struct site *site = &all.items[order[s].item];
        bool alone = true;
        for (size_t k = 0; k < kept.count; k++)
            alone &= distance(kept.items[k].point, site->point) > apart ||
                     dot(kept.items[k].ahead, site->ahead) < 0; /* back to back, on a small hole */
        if (alone)
            APPEND(kept.items, kept.count, *site);
    }
    free(order);
    return kept;
}

struct sites sites_find(const struct solution *solution, double horizon)
{
    const struct space *space = &solution->space;
    const struct problem *problem = space->scene.problem;
    if (!(problem->material.strength > 0))
        return (struct sites){0};

    struct site_search search = {solution,
                                 &problem->body,
                                 polylines_segments(&space->cracks),
                                 horizon,
                                 {0},
                                 field_reader_new(solution)};
    for (size_t r = 0; r < problem->body.rings.count; r++)
        search_ring(&search, &problem->body.rings.items[r]);
    for (size_t p = 0; p < space->patch_count; p++)
        if (space->patches[p].piece_count)
            search_cell(&search, space->cover.leaves[p]);

    const struct sites sites = strongest(search.found, APART * search.horizon);
    free(search.found.items);
    segments_free(&search.cracks);
    field_reader_free(&search.field);
    return sites;
}
