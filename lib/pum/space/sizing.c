/* Each singular point attracts cells of a size that is a power of two below the length on which
 * the solution varies there. The powers were set so that each costs about 1e-4 of the energy. */
#include "lib/pum/space/sizing.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"

/* Levels of refinement below the local length. */
static const double RIGHT_ANGLE_LEVELS = 6, CLAMP_END_LEVELS = 8, CLAMP_CORNER_LEVELS = 3,
                    JUNCTION_LEVELS = 3, SHEAR_END_LEVELS = 4, LOAD_END_LEVELS = 1;

/* Cells across a tip's clearance, so that its patches hold no other feature. */
static const double TIP_CELLS = 6;

/* Cells along a radius of curvature: the stress on a hole's rim is then within 1%. Turns below the
 * angle are taken as curvature. */
static const double CURVE_CELLS = 5, GENTLE = 12 * DEGREE;

/* The same along a convex curve, where the stress is lower and the same error counts for more. A
 * small rounded corner carries none, so it gets no more than these levels. */
static const double CONVEX_CELLS = 10, CONVEX_LEVELS = 2;

/* On a rim whose patches carry the hole's own functions, cells may be this many radii wide. The
 * second bound keeps a patch, a quarter wider than its cell, from spanning much more than the
 * ligament to the next edge or crack. */
static const double RIM_CELL = 1.6, RIM_CELL_OF_CLEARANCE = 1.1;

/* A crack is straight as far as it stays within this angle of its tip's direction. */
static const double STRAIGHT = 3 * DEGREE;

/* Local levels in dynamics, where the finest cell sets the time step. */
enum { DYNAMIC_LEVELS = 2 };

struct sizer {
    const struct scene *scene;
    struct cover *cover;
    double base;   /* the size of cell that the body's shape asks for */
    double shrink; /* of all local sizes, when the user asks for a finer level than that */
    double finest; /* the least local size */
    bool exact;    /* singular points get `finest` itself */
};

static void attract(const struct sizer *sizer, struct vec point, double length, double levels)
{
    const double size = sizer->shrink * lower(length, sizer->base) * exp2(-levels);
    cover_attract(sizer->cover, point,
                  sizer->exact && levels > 0 ? sizer->finest : higher(size, sizer->finest));
}

static double curvature_radius(const struct polyline *line, size_t vertex, double turn)
{
    const double before =
        segment_length(polyline_edge(line, (vertex + line->count - 1) % line->count));
    const double after = segment_length(polyline_edge(line, vertex));
    return higher(before, after) / higher(turn, 1e-9);
}

/* A vertex at which the material's angle exceeds a half turn by `turn`. */
static void attract_corner(const struct sizer *sizer, const struct polyline *line, size_t vertex,
                           double turn)
{
    const double levels = turn > GENTLE ? RIGHT_ANGLE_LEVELS * lower(turn / (PI / 2), 1.4) : 0;
    attract(sizer, line->points[vertex], curvature_radius(line, vertex, turn) / CURVE_CELLS,
            levels);
}

static double straight_length(const struct polyline *crack, const struct tip *tip)
{
    size_t k = 1;
    while (k + 1 < crack->count && fabs(angle_from(sub(polyline_from_end(crack, tip->end, k),
                                                       polyline_from_end(crack, tip->end, k + 1)),
                                                   tip->ahead)) < STRAIGHT)
        k++;
    return distance(tip->point, polyline_from_end(crack, tip->end, k));
}

/* A crack that ends on a mirror goes on as its image, with a kink unless it meets it squarely. */
static void attract_mirrored_kink(const struct sizer *sizer, const struct polyline *crack,
                                  size_t end)
{
    const struct body *body = &sizer->scene->domain.body;
    const struct segment last = {polyline_from_end(crack, end, 1),
                                 polyline_from_end(crack, end, 0)};
    const size_t mirror = mirror_met(body, last);
    if (mirror == NONE)
        return;

    struct vec points[] = {last.a, last.b, mirror_point(body->mirrors[mirror], last.a)};
    const struct polyline whole = {COUNT_OF(points), points};
    attract_corner(sizer, &whole, 1, fabs(ring_turn(&whole, 1)));
}

static void attract_cracks(const struct sizer *sizer, const struct griffith *griffiths)
{
    const struct domain *domain = &sizer->scene->domain;
    for (size_t t = 0; t < domain->tip_count; t++) {
        const struct tip *tip = &domain->tips[t];
        if (griffiths[tip->crack].enriched)
            continue;
        const double straight = straight_length(&domain->cracks.items[tip->crack], tip);
        cover_attract(sizer->cover, tip->point, tip->clearance / TIP_CELLS);
        attract(sizer, tip->point, lower(4 * tip->clearance / TIP_CELLS, 2 * straight), 2);
    }
    for (size_t c = 0; c < domain->cracks.count; c++) {
        if (griffiths[c].enriched)
            continue;
        const struct polyline *crack = &domain->cracks.items[c];
        for (size_t v = 1; v + 1 < crack->count; v++)
            attract_corner(sizer, crack, v, fabs(ring_turn(crack, v)));
        for (size_t end = 0; end < 2; end++) {
            const struct vec p = polyline_from_end(crack, end, 0);
            const struct segment last = {polyline_from_end(crack, end, 1), p};
            const bool mouth =
                mirror_nearest_other(&domain->body, mirror_along(&domain->body, last), p)
                    .distance <= domain->body.tolerance;
            attract(sizer, p, polyline_length(crack) / 2,
                    mouth || sizer->exact ? 0 : JUNCTION_LEVELS - 1);
            attract_mirrored_kink(sizer, crack, end);
        }
    }
}

/* Whether the material ends in a convex corner, or at a crack's mouth, at this point. */
static bool at_corner(const struct domain *domain, struct vec p)
{
    const double tolerance = domain->body.tolerance;
    for (size_t r = 0; r < domain->body.rings.count; r++) {
        const struct polyline *ring = &domain->body.rings.items[r];
        for (size_t v = 0; v < ring->count; v++)
            if (distance(ring->points[v], p) <= tolerance && ring_turn(ring, v) > 80 * DEGREE)
                return true;
    }
    return false;
}

static double end_levels(const struct load *load, bool corner)
{
    if (load_clamps(load))
        return corner ? CLAMP_CORNER_LEVELS : CLAMP_END_LEVELS;
    const bool shears =
        fabs(dot(load->value, segment_direction(load->points))) > 0.1 * norm(load->value);
    if (shears)
        return SHEAR_END_LEVELS;
    return corner ? 0 : LOAD_END_LEVELS;
}

static void attract_ends(const struct sizer *sizer, const struct load *load)
{
    const struct scene *scene = sizer->scene;
    const struct vec ends[2] = {load->points.b, load->points.a};
    const double length =
        (load->path.curved ? load->path.length : segment_length(load->points)) / scene->length;
    for (size_t k = 0; k < 2; k++) {
        const struct vec p = scene_point(scene, ends[k]);
        attract(sizer, p, length, end_levels(load, at_corner(&scene->domain, p)));
    }
}

/* A thin box acts as a load on a line, which shears the material at its ends. */
static void attract_box(const struct sizer *sizer, struct box box)
{
    const struct vec span = box_span(box);
    const double length = higher(lower(span.x, span.y), box_size(box) * exp2(-SHEAR_END_LEVELS));
    for (size_t k = 0; k < 4 && length < sizer->base; k++)
        if (body_touches(&sizer->scene->domain.body, box_corner(box, k)))
            attract(sizer, box_corner(box, k), length, 0);
}

static void attract_loads(const struct sizer *sizer)
{
    const struct scene *scene = sizer->scene;
    const struct problem *problem = scene->problem;
    for (size_t b = 0; b < scene->loads.body_force_count; b++)
        attract_box(sizer, scene->loads.body_forces[b].where);
    for (const struct load *load = problem->loads; load != problem->loads + problem->load_count;
         load++) {
        if (load->width > 0)
            attract(sizer, scene_point(scene, load->points.a), load->width / scene->length,
                    LOAD_END_LEVELS);
        else if (load_has_ends(load))
            attract_ends(sizer, load);
    }
}

static void attract_ring(const struct sizer *sizer, const struct polyline *ring)
{
    const bool is_static = !mode_traits(sizer->scene->problem)->has_inertia;
    for (size_t v = 0; v < ring->count; v++) {
        const double turn = mirror_whole_turn(&sizer->scene->domain.body, ring, v);
        const double convex_size = higher(curvature_radius(ring, v, turn) / CONVEX_CELLS,
                                          sizer->base * exp2(-CONVEX_LEVELS));
        if (turn < 0)
            attract_corner(sizer, ring, v, -turn);
        else if (is_static && turn < GENTLE && convex_size < sizer->base)
            attract(sizer, ring->points[v], convex_size, 0);
    }
}

static void attract_rim(const struct sizer *sizer, const struct rim *rim)
{
    enum { STATIONS = 24 };
    const double size = lower(RIM_CELL * rim->radius, RIM_CELL_OF_CLEARANCE * rim->clearance);
    for (size_t k = 0; k < STATIONS; k++)
        attract(sizer, along(rim->centre, heading(2 * PI * (double)k / STATIONS), rim->radius),
                size, 0);
}

static uint32_t automatic_level(const struct scene *scene)
{
    const struct problem *problem = scene->problem;
    const struct body *body = &scene->domain.body;
    const double thickness =
        2 * polyline_area(&body->rings.items[0]) / polyline_length(&body->rings.items[0]);
    const double size = lower(sqrt(polyline_area(&body->rings.items[0])) / 5.5, thickness / 2);
    const int extra = 3 - problem->pum.degree + (mode_traits(problem)->has_inertia);
    return (uint32_t)clamp(ceil(-log2(size)) + extra, 0, MAX_LEVEL);
}

static bool admit(const struct scene *scene, uint32_t level, struct error *err)
{
    const double degree = scene->problem->pum.degree, unknowns = (degree + 1) * (degree + 2);
    const double patches =
        (scene->domain.body.area + scene->domain.body.perimeter * exp2(-(double)level)) *
        exp2(2.0 * level);
    const double thickness =
        2 * scene->domain.body.area / scene->domain.body.perimeter * exp2(level);
    const double blocks_per_patch =
        12 + (mode_traits(scene->problem)->has_inertia ? 0 : 5 * log2(1 + thickness));
    return memory_admit(patches * (2500 + blocks_per_patch * square(unknowns) * sizeof(double)),
                        "the PUM solve", "lower pum level or degree", err);
}

bool pum_choose_cover(const struct scene *scene, const struct rim *rims,
                      const struct griffith *griffiths, struct cover *cover, struct error *err)
{
    const struct pum_settings *settings = &scene->problem->pum;
    const uint32_t automatic = automatic_level(scene),
                   level = settings->level == AUTOMATIC ? automatic : (uint32_t)settings->level;
    const bool exact = settings->refine != AUTOMATIC;
    const int local = exact                                      ? settings->refine
                      : mode_traits(scene->problem)->has_inertia ? DYNAMIC_LEVELS
                                                                 : MAX_LEVEL;
    const struct sizer sizer = {scene,
                                cover,
                                exp2(-(double)automatic),
                                lower(1, exp2((double)automatic - level)),
                                exp2(-(double)level - local),
                                exact};
    *cover = cover_new();
    if (!admit(scene, level, err))
        return false;
    cover_fill(cover, &scene->domain.body, level);
    for (size_t r = 0; r < scene->domain.body.rings.count; r++)
        if (r > 0 && rims[r - 1].enriched)
            attract_rim(&sizer, &rims[r - 1]);
        else
            attract_ring(&sizer, &scene->domain.body.rings.items[r]);
    attract_cracks(&sizer, griffiths);
    griffiths_attract(&scene->domain, griffiths, (struct cell_scale){sizer.base, sizer.shrink},
                      cover);
    attract_loads(&sizer);
    cover_finish(cover);
    return true;
}
