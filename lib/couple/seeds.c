#include "lib/couple/seeds.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"
#include "lib/pd/law/horizon.h"

/* In horizons. Further on than the first, a guide no longer points where the crack should go. After
 * a kink sharper than the angle the crack soon turns again, so the step shrinks in proportion, down
 * to the second. */
static const double LONGEST_STEP = 2.5, SHORTEST_STEP = 0.5, SLIGHT_KINK = 2 * DEGREE;

/* As a share of Gc times a horizon: what a brittle tip has taken as it begins to move. */
static const double FIRST_UPTAKE = 0.4;

/* A site is remembered while it holds this share of its first uptake. */
static const double WORTH_KEEPING = 0.1;

/* In horizons: a site this near to a remembered one is the same. */
static const double SAME_SITE = 6;

/* In horizons: how far from a zone the stress is not to be trusted, at an edge and inside. */
static const double EDGE_RIPPLES = 1.5, INNER_RIPPLES = 10;

/* The severity from which a tip's path matters. */
static const double NEAR_GROWTH = 0.9;

/* A tip whose K_I is below this share of K_II is shut. */
static const double SHUT = 0.05;

/* Dugdale's strip, pi K^2 / (8 strength^2), is then one horizon long. */
double seed_head_start(const struct problem *problem, double horizon)
{
    const double strip = PI * problem_process_length(problem) / 8;
    return problem_is_cohesive(problem) ? sqrt(higher(strip / horizon, 1)) : 1;
}

/* A ductile zone has taken that much less when it is as long as a brittle one. */
double seed_first_uptake(const struct problem *problem, double horizon)
{
    const double ductility =
        problem_is_cohesive(problem) ? higher(problem_process_length(problem) / horizon / 2, 1) : 1;
    return FIRST_UPTAKE * problem->material.fracture_energy * horizon / ductility;
}

double seed_longest_step(const struct seed *seed, const struct polylines *cracks)
{
    if (seed->crack == NONE)
        return LONGEST_STEP;
    const struct polyline *crack = &cracks->items[seed->crack];
    const struct vec ahead =
        sub(polyline_from_end(crack, seed->end, 0), polyline_from_end(crack, seed->end, 1));
    const double kink = fabs(angle_from(ahead, seed->guide));
    return higher(LONGEST_STEP * SLIGHT_KINK / higher(kink, SLIGHT_KINK), SHORTEST_STEP);
}

bool seeds_check(struct seeds seeds, size_t crack_count, size_t window_count, struct error *err)
{
    for (size_t s = 0; s < seeds.count; s++) {
        const struct seed *seed = &seeds.items[s];
        if ((seed->crack != NONE && seed->crack >= crack_count) ||
            (seed->window != NONE && seed->window >= window_count))
            return FAIL(err, "seed %zu names a crack or a window that the stream lacks", s + 1);
    }
    return true;
}

double seeds_taken(struct seeds seeds)
{
    double taken = 0;
    for (size_t s = 0; s < seeds.count; s++)
        taken += seeds.items[s].zone.taken;
    return taken;
}

/* The zone that the last cycle left at this end of a crack. Its place tells, as cracks that meet
 * are numbered anew. */
static struct zone zone_at(const struct survey *survey, struct vec point)
{
    const double tolerance = 2 * survey->scene->problem->body.tolerance;
    for (size_t s = 0; s < survey->before.count; s++) {
        const struct seed *old = &survey->before.items[s];
        const bool on_crack = old->crack != NONE || old->advance > 0;
        if (on_crack && distance(along(old->point, old->guide, old->advance), point) <= tolerance)
            return old->zone;
    }
    return (struct zone){0};
}

static const struct tip *tip_at(const struct domain *domain, size_t crack, size_t end)
{
    for (const struct tip *tip = domain->tips; tip != domain->tips + domain->tip_count; tip++)
        if (tip->crack == crack && tip->end == end)
            return tip;
    return NULL;
}

/* Of a crack with two tips, each has half. */
static double horizon_for(const struct survey *survey, const struct seed *seed, double clearance)
{
    const struct problem *problem = survey->scene->problem;
    const struct polyline *crack = &survey->cracks->items[seed->crack];
    const struct zone far = zone_at(survey, polyline_from_end(crack, !seed->end, 0));
    const double open = higher(polyline_length(crack) - seed->zone.bridged - far.bridged, 0);
    const double given = seed->crack < problem->cracks.count
                             ? lower(polyline_length(&problem->cracks.items[seed->crack]), open)
                             : 0;
    const double share = tip_at(&survey->scene->domain, seed->crack, !seed->end) ? 0.5 : 1;
    const double paid =
        seed->zone.taken > 0 ? seed->zone.taken / problem->material.fracture_energy : 0;
    return problem_tip_horizon(problem, share * given, share * (open - given) + paid, clearance);
}

/* Pressure along a crack that is under way holds it to its line, by Cotterell and Rice's term in T.
 * Where that term outweighs K, finite steps would zigzag without it. Where it is small it would
 * only make them lag, so it is added in squares. */
static struct vec guide_for(const struct problem *problem, const struct seed *seed,
                            const struct tip *tip, struct intensity k)
{
    if (tip->on_mirror || problem->pd.align != ALIGN_KINK || problem->growth.path != PATH_FREE)
        return tip->ahead;
    if (seed->zone.bridged > 0 && k.t_stress < 0)
        k.opening = hypot(higher(k.opening, 0), 4 * k.t_stress * sqrt(2 * seed->horizon / PI));
    return from_frame(heading(intensity_kink(k)), tip->ahead);
}

static void warn_of_path(const struct problem *problem, const struct seed *seed, struct intensity k,
                         double clearance)
{
    if (intensity_veers(k, clearance))
        report_warning(
            "the straight path of crack %zu is unstable at (%g, %g), so round-off decides "
            "where it turns; for a grooved specimen add 'growth path=straight'",
            seed->crack, seed->point.x, seed->point.y);

    const bool shut = problem->has_contact && fabs(k.opening) < SHUT * fabs(k.sliding);
    if (shut && !problem_is_cohesive(problem) && problem->schedule.mode != MODE_DYNAMIC)
        report_warning("PD sees the wing of crack %zu only when it is half a horizon long, at a "
                       "higher load than starts it; 'growth by=k' gives that one",
                       seed->crack);
}

static void add_tip(struct seeds *seeds, const struct survey *survey, size_t index)
{
    const struct problem *problem = survey->scene->problem;
    const struct tip *tip = &survey->scene->domain.tips[index];
    const struct intensity k = survey->intensities[index];
    const struct vec point = polyline_from_end(&survey->cracks->items[tip->crack], tip->end, 0);
    struct seed seed = {.point = point,
                        .crack = tip->crack,
                        .end = tip->end,
                        .window = NONE,
                        .zone = zone_at(survey, point)};
    seed.horizon = horizon_for(survey, &seed, tip->clearance * survey->scene->length);
    seed.guide = guide_for(problem, &seed, tip, k);
    if (problem->material.fracture_energy > 0)
        seed.severity = intensity_over_toughness(&problem->material, k) *
                        seed_head_start(problem, seed.horizon);
    APPEND(seeds->items, seeds->count, seed);
    if (seed.severity > NEAR_GROWTH && !tip->on_mirror && problem->growth.path == PATH_FREE)
        warn_of_path(problem, &seed, k, tip->clearance * survey->scene->length);
}

/* Between two separate parts of the body, the PUM could not carry a zone's forces. */
static void add_bridged_end(struct seeds *seeds, const struct survey *survey, size_t crack,
                            size_t end)
{
    const struct scene *scene = survey->scene;
    const struct polyline *line = &survey->cracks->items[crack];
    const struct vec point = polyline_from_end(line, end, 0),
                     last = polyline_from_end(line, end, 1);
    const struct segment face = {scene_point(scene, last), scene_point(scene, point)};
    struct seed seed = {.point = point,
                        .guide = unit(sub(point, last)),
                        .severity = 1,
                        .crack = crack,
                        .end = end,
                        .window = NONE,
                        .zone = zone_at(survey, point)};
    if (seed.zone.bridged == 0 || scene_part_beside(scene, face) !=
                                      scene_part_beside(scene, (struct segment){face.b, face.a}))
        return;
    seed.horizon = horizon_for(survey, &seed, seed.zone.bridged);
    APPEND(seeds->items, seeds->count, seed);
}

/* The ring that a crack from this site would start on; NONE in the material. A crack along a mirror
 * lies in the material of the whole. */
static size_t ring_at(const struct body *body, const struct site *site)
{
    const struct segment way = {site->point, along(site->point, site->ahead, body->size / 100)};
    const struct nearest nearest = mirror_nearest_other(body, mirror_along(body, way), site->point);
    if (nearest.distance > body->tolerance)
        return NONE;
    size_t ring = 0;
    for (size_t edge = nearest.index; edge >= body->rings.items[ring].count; ring++)
        edge -= body->rings.items[ring].count;
    return ring;
}

/* Where a zone that has no notch yet starts, and which way; false for any other. */
static bool root_of(const struct seed *seed, const struct polylines *cracks, struct site *root)
{
    *root =
        (struct site){.point = seed->point, .ahead = seed->guide, .breadth = seed->zone.breadth};
    if (seed->crack == NONE)
        return true;
    const struct polyline *crack = &cracks->items[seed->crack];
    root->point = polyline_from_end(crack, !seed->end, 0);
    root->ahead = unit(sub(polyline_from_end(crack, !seed->end, 1), root->point));
    return seed->zone.bridged > polyline_length(crack) / 2;
}

/* One process zone stands for all the fine cracks that would run beside it over its site's breadth,
 * and from the same edge or in the material for Irwin's length beyond. If each had its own, they
 * would add up to a plastic layer. */
static bool runs_beside(const struct site *site, const struct seed *seed,
                        const struct survey *survey)
{
    const struct problem *problem = survey->scene->problem;
    const double reach = higher(problem_process_length(problem), SAME_SITE * seed->horizon);
    struct site root;
    if (!root_of(seed, survey->cracks, &root))
        return false;

    const double gap = distance(root.point, site->point), parallel = dot(root.ahead, site->ahead);
    const size_t ring = ring_at(&problem->body, site);
    const bool same_edge = parallel > 0 && ring == ring_at(&problem->body, &root);
    return fabs(parallel) > 0.5 && gap < root.breadth + (same_edge || ring == NONE ? reach : 0);
}

/* Near a zone, the PUM's stress has the ripples of PD's point forces. */
static bool is_ripple(const struct site *site, const struct seed *seed, const struct survey *survey)
{
    const bool inner = ring_at(&survey->scene->problem->body, site) == NONE;
    const struct polyline line = seed_line(seed, survey->cracks, seed->horizon);
    const double gap = polyline_distance(&line, site->point, NULL);
    free(line.points);
    return seed->zone.taken > 0 && gap < (inner ? INNER_RIPPLES : EDGE_RIPPLES) * seed->horizon;
}

static bool is_covered(const struct site *site, struct seeds seeds, const struct survey *survey)
{
    for (size_t s = 0; s < seeds.count; s++)
        if (runs_beside(site, &seeds.items[s], survey) || is_ripple(site, &seeds.items[s], survey))
            return true;
    return false;
}

static void add_sites(struct seeds *seeds, const struct survey *survey)
{
    const struct problem *problem = survey->scene->problem;
    const double horizon = problem_horizon(problem);
    for (size_t s = 0; s < survey->before.count; s++) {
        struct seed old = survey->before.items[s];
        old.window = NONE;
        old.severity = 1;
        old.horizon = horizon;
        if (old.crack == NONE && old.advance == 0 &&
            old.zone.taken > WORTH_KEEPING * seed_first_uptake(problem, horizon))
            APPEND(seeds->items, seeds->count, old);
    }

    for (size_t s = 0; s < survey->sites.count; s++) {
        const struct site *site = &survey->sites.items[s];
        const size_t ways = ring_at(&problem->body, site) == NONE ? 2 : 1;
        for (size_t way = is_covered(site, *seeds, survey) ? ways : 0; way < ways; way++)
            APPEND(seeds->items, seeds->count,
                   (struct seed){.point = site->point,
                                 .guide = scale(site->ahead, way ? -1 : 1),
                                 .severity = site->stress / problem->material.strength,
                                 .crack = NONE,
                                 .window = NONE,
                                 .zone = {.breadth = site->breadth},
                                 .horizon = horizon});
    }
}

struct seeds seeds_find(const struct survey *survey)
{
    const struct domain *domain = &survey->scene->domain;
    struct seeds seeds = {0};
    for (size_t t = 0; t < domain->tip_count; t++)
        add_tip(&seeds, survey, t);
    for (size_t c = 0; c < survey->cracks->count; c++)
        for (size_t end = 0; end < 2; end++)
            if (!tip_at(domain, c, end))
                add_bridged_end(&seeds, survey, c, end);
    if (survey->scene->problem->material.strength > 0)
        add_sites(&seeds, survey);
    return seeds;
}

struct polyline seed_line(const struct seed *seed, const struct polylines *cracks, double onward)
{
    struct polyline line = {0};
    if (seed->crack != NONE && seed->zone.bridged > 0) {
        line = polyline_copy(&cracks->items[seed->crack]);
        if (seed->end)
            polyline_reverse(&line);
        polyline_truncate(&line, seed->zone.bridged);
        polyline_reverse(&line);
    }
    polyline_add(&line, seed->point);
    polyline_add(&line, along(seed->point, seed->guide, onward));
    return line;
}

struct polylines seeds_notches(struct seeds seeds, size_t window, const struct polylines *cracks)
{
    struct polylines notches = {0};
    for (size_t c = 0; c < cracks->count; c++) {
        double bridged[2] = {0, 0};
        for (const struct seed *seed = seeds.items; seed != seeds.items + seeds.count; seed++)
            if (seed->crack == c && seed->window == window)
                bridged[seed->end] = seed->zone.bridged;
        const double length = polyline_length(&cracks->items[c]);
        if (bridged[0] + bridged[1] >= length * (1 - 1e-6))
            continue;

        struct polyline notch = polyline_copy(&cracks->items[c]);
        for (size_t end = 2; end-- > 0; polyline_reverse(&notch))
            if (bridged[end] > 0)
                polyline_truncate(&notch, polyline_length(&notch) - bridged[end]);
        polylines_add(&notches, notch);
    }
    return notches;
}

struct growth seeds_growth(struct seeds seeds, size_t crack_count)
{
    struct growth growth = {0};
    for (size_t s = 0; s < seeds.count; s++) {
        const struct seed *seed = &seeds.items[s];
        const struct seed *twin =
            s + 1 < seeds.count && seed->crack == NONE && same_point(seed[1].point, seed->point)
                ? &seeds.items[++s]
                : seed;
        if (seed->advance == 0)
            continue;

        struct branch branch = {.crack = seed->crack, .end = seed->end, .parent = NONE};
        if (seed->crack == NONE) {
            branch.crack = crack_count++;
            branch.end = 1;
        }
        polyline_add(&branch.path,
                     along(seed->point, twin->guide, twin == seed ? 0 : twin->advance));
        polyline_add(&branch.path, along(seed->point, seed->guide, seed->advance));
        APPEND(branch.milestones, branch.milestone_count,
               (struct milestone){0, polyline_length(&branch.path)});
        APPEND(growth.branches, growth.count, branch);
    }
    return growth;
}
