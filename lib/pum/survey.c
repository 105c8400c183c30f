/* Where to look at a solution: the field's samples, and the sites of new cracks. */
#include "lib/pum/solution.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* Samples across the body, were it a square. */
static const double FIELD_RESOLUTION = 40;

/* In horizons: the depth at which a site's stress counts, which tempers a sharp corner's; and the
 * distance that sites keep from tips and from each other. */
static const double SITE_DEPTH = 0.5, SITE_SPACING = 6;

enum { MAX_SITES = 8, MAX_PER_BARRIER = 4096 };

/* A point of the scene, and the way into the material from it (zero inside). */
struct station {
    struct vec point, inward;
};

struct stations {
    size_t count;
    struct station *items;
};

static void add_interior(const struct space *space, double spacing, struct stations *stations)
{
    for (size_t p = 0; p < space->patch_count; p++) {
        const struct box box = cell_box(space->cover.leaves[p]);
        const size_t n = (size_t)ceil(box_size(box) / spacing);
        for (size_t k = 0; space->patches[p].piece_count && k < n * n; k++) {
            const size_t i = k % n, j = k / n;
            const struct vec at =
                along(box.low, vec((double)i + 0.5, (double)j + 0.5), box_size(box) / (double)n);
            if (!space->patches[p].slabs.count ||
                (body_contains(&space->scene.domain.body, at) &&
                 segments_nearest(&space->scene.domain.barriers, at).distance > SPACE_NUDGE))
                APPEND(stations->items, stations->count, (struct station){at, {0, 0}});
        }
    }
}

/* The left side of a barrier, with both ends, or without the one that the next barrier starts at.
 */
static void add_side(struct segment side, double spacing, bool with_end, struct stations *stations)
{
    const size_t n = (size_t)clamp(ceil(segment_length(side) / spacing), 1, MAX_PER_BARRIER);
    const struct vec ahead = segment_direction(side);
    for (size_t k = 0; k < n + with_end; k++) {
        const double slant = k == 0   ? 16
                             : k == n ? -16
                                      : 0; /* into a corner as sharp as 4 degrees */
        APPEND(stations->items, stations->count,
               (struct station){k < n ? segment_at(side, (double)k / (double)n) : side.b,
                                unit(along(left_of(ahead), ahead, slant))});
    }
}

static void add_barriers(const struct domain *domain, size_t count, double spacing,
                         struct stations *stations)
{
    for (size_t b = 0; b < count; b++) {
        const struct segment s = domain->barriers.items[b];
        const bool crack = b >= domain->edge_count;
        add_side(s, spacing, crack, stations);
        if (crack)
            add_side((struct segment){s.b, s.a}, spacing, true, stations);
    }
}

static double tip_distance(const struct domain *domain, struct vec p)
{
    double nearest = INFINITY;
    for (size_t t = 0; t < domain->tip_count; t++)
        nearest = lower(nearest, distance(domain->tips[t].point, p));
    return nearest;
}

size_t solution_field(const struct solution *solution, struct sample **samples)
{
    const struct scene *scene = &solution->space.scene;
    const struct domain *domain = &scene->domain;
    const double spacing = sqrt(domain->body.area) / FIELD_RESOLUTION;
    const double depth = 1e3 * SPACE_NUDGE + 1e-14 * norm(scene->origin) / scene->length;
    struct stations stations = {0};
    size_t count = 0;
    add_barriers(domain, domain->barriers.count, spacing / 2, &stations);
    add_interior(&solution->space, spacing, &stations);
    *samples = allocate(stations.count, sizeof **samples);
    for (size_t s = 0; s < stations.count; s++) {
        const struct station at = stations.items[s];
        if (tip_distance(domain, at.point) > depth) /* the stress there is infinite */
            (*samples)[count++] =
                solution_sample(solution, scene_to_world(scene, at.point),
                                scene_to_world(scene, along(at.point, at.inward, depth)));
    }
    free(stations.items);
    return count;
}

static struct site site_at(const struct solution *solution, struct station station, double horizon)
{
    const struct scene *scene = &solution->space.scene;
    const struct vec inside = along(station.point, station.inward, SITE_DEPTH * horizon);
    struct site site = {scene_to_world(scene, station.point), {1, 0}, 0};
    if (tip_distance(&scene->domain, inside) < SITE_SPACING * horizon ||
        segments_nearest(&scene->domain.barriers, inside).distance < 0.7 * SITE_DEPTH * horizon ||
        !body_contains(&scene->domain.body, inside))
        return site;
    const struct stress stress =
        solution_sample(solution, scene_to_world(scene, inside), scene_to_world(scene, inside))
            .stress;
    site.stress = stress_principal(stress);
    site.ahead = left_of(heading(stress_principal_angle(stress)));
    if (dot(site.ahead, station.inward) < 0)
        site.ahead = scale(site.ahead, -1);
    if (dot(site.ahead, station.inward) < norm(station.inward) / 2)
        site.stress = 0; /* on a pulled edge the crack would run along it, and not in */
    return site;
}

/* The vertices that are sharp inner corners, or else all the others. */
static void add_vertices(const struct body *body, bool sharp, struct stations *stations)
{
    for (size_t r = 0; r < body->rings.count; r++) {
        const struct polyline *ring = &body->rings.items[r];
        for (size_t v = 0; v < ring->count; v++) {
            const double turn = ring_turn(ring, v);
            const struct vec bisector =
                from_frame(segment_direction(polyline_edge(ring, v)), heading((PI - turn) / 2));
            if ((turn < -20 * DEGREE) == sharp)
                APPEND(stations->items, stations->count,
                       (struct station){ring->points[v], bisector});
        }
    }
}

size_t solution_sites(const struct solution *solution, double horizon, struct site **sites)
{
    const struct scene *scene = &solution->space.scene;
    struct stations stations = {0};
    size_t count = 0;
    add_vertices(&scene->domain.body, true, &stations);
    const size_t corners = stations.count;
    add_vertices(&scene->domain.body, false, &stations);
    add_barriers(&scene->domain, scene->domain.edge_count, horizon / scene->length / 2, &stations);
    add_interior(&solution->space, sqrt(scene->domain.body.area) / FIELD_RESOLUTION, &stations);
    struct site *all = allocate(stations.count, sizeof *all);
    struct ranked *order = allocate(stations.count, sizeof *order);
    for (size_t s = 0; s < stations.count; s++) {
        all[s] = site_at(solution, stations.items[s], horizon / scene->length);
        /* Of places with about the same stress, a crack starts at a corner, or else at an edge. */
        order[s] = (struct ranked){-all[s].stress * (s < corners                          ? 1.25
                                                     : norm(stations.items[s].inward) > 0 ? 1
                                                                                          : 0.9),
                                   s};
    }
    sort_ranked(order, stations.count);
    *sites = NULL;
    for (size_t s = 0; s < stations.count && order[s].key < 0 && count < MAX_SITES; s++) {
        bool alone = true;
        for (size_t higher_one = 0; alone && higher_one < s; higher_one++)
            alone = distance(all[order[higher_one].item].point, all[order[s].item].point) >
                    SITE_SPACING * horizon;
        if (alone)
            APPEND(*sites, count, all[order[s].item]);
    }
    free(order);
    free(all);
    free(stations.items);
    return count;
}
