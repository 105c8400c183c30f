/* What a solution shows to be doubtful about its case. */
#include "lib/pum/results/results.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"
#include "lib/model/units.h"

/* Overlap below this share of the largest opening or sliding is the method's own error. */
static const double OVERLAP_NOISE = 0.01;

/* In dynamics, the ripples ahead of a wave reach this share of the intensity scale. */
static const double WAVE_NOISE = 0.02;

/* Contact holds in the mean between its nodes. Faces that stick ripple by less than this share of
 * the body's mean strain times the crack's length. */
static const double RIPPLE = 1e-3;

/* The stress at a corner that turns by less is within some percent of the smooth curve's, on cells
 * of the default size. */
static const double SHARP_TURN = 4 * DEGREE;

static bool solves_contact(const struct solution *solution)
{
    return solution->space.scene.problem->has_contact && !solution->velocity;
}

/* Why faces overlap, and the cure. */
static const char *overlap_cause(const struct solution *solution)
{
    if (solves_contact(solution))
        return "in spite of contact; raise pum level or refine";
    if (solution->space.scene.problem->has_contact)
        return "as the dynamic PUM solve has no contact between faces";
    return "as the model has no contact; add the line 'contact friction=0', with the faces' own "
           "coefficient";
}

/* How far the faces of a crack pass through each other and where most, and their largest jump. */
struct crack_overlap {
    double deepest, widest;
    struct vec where;
};

static struct crack_overlap overlap_of(const struct solution *solution,
                                       const struct polyline *crack)
{
    enum { STATIONS = 64 };
    const struct body *body = &solution->space.scene.problem->body;
    const double length = polyline_length(crack);
    struct crack_overlap overlap = {0};
    for (size_t k = 0; k < STATIONS; k++) {
        const struct gauge gauge =
            gauge_across(body, crack, length * ((double)k + 0.4142) / STATIONS);
        const struct gauge_foot *feet = gauge.feet;
        const struct vec right =
            solution_sample(solution, feet[0].point, feet[0].anchor).displacement;
        const struct vec left =
            solution_sample(solution, feet[1].point, feet[1].anchor).displacement;
        const double opening = dot(right, feet[0].direction) + dot(left, feet[1].direction);
        overlap.widest = higher(overlap.widest, higher(fabs(opening), distance(left, right)));
        if (-opening > overlap.deepest) {
            overlap.deepest = -opening;
            overlap.where = feet[0].point;
        }
    }
    return overlap;
}

static void warn_of_overlap(const struct solution *solution, size_t crack, struct vec where)
{
    report_warning("the faces of crack %zu pass through each other near (%g, %g), %s", crack,
                   where.x, where.y, overlap_cause(solution));
}

/* Returns whether any faces overlap in spite of contact. */
static bool warn_of_contact(const struct solution *solution, double strain)
{
    const struct polylines *cracks = &solution->space.cracks;
    struct crack_overlap *overlaps = allocate(cracks->count, sizeof *overlaps);
    double widest = 0;
    for (size_t c = 0; c < cracks->count; c++) {
        overlaps[c] = overlap_of(solution, &cracks->items[c]);
        widest = higher(widest, overlaps[c].widest);
    }

    bool any = false;
    for (size_t c = 0; c < cracks->count; c++) {
        const double ripple = RIPPLE * strain * polyline_length(&cracks->items[c]);
        if (overlaps[c].deepest > higher(OVERLAP_NOISE * widest, ripple)) {
            warn_of_overlap(solution, c, overlaps[c].where);
            any = true;
        }
    }
    free(overlaps);
    return any;
}

/* Returns whether any free faces overlap, at a tip or along a crack. */
static bool warn_of_free_faces(const struct solution *solution, const struct results *results)
{
    const struct scene *scene = &solution->space.scene;
    const struct polylines *cracks = &solution->space.cracks;
    bool *warned = allocate(cracks->count, sizeof *warned);
    const double noise =
        (solution->velocity ? WAVE_NOISE : K_NOISE) * results_intensity_scale(solution, results);
    for (size_t t = 0; t < scene->domain.tip_count; t++) {
        const struct tip *tip = &scene->domain.tips[t];
        const struct vec p = scene_to_world(scene, tip->point);
        const struct intensity k = results->intensities[t];
        if (k.opening < -OVERLAP_NOISE * fabs(k.sliding) - noise) {
            report_warning(
                "crack %zu has K_I < 0 at (%g, %g): its faces pass through each other, %s",
                tip->crack, p.x, p.y, overlap_cause(solution));
            warned[tip->crack] = true;
        }
    }

    const double least_depth = noise * sqrt(scene->length) / scene->problem->material.young;
    bool any = false;
    for (size_t c = 0; c < cracks->count; c++) {
        if (!warned[c] && scene->part_count == 1) {
            const struct crack_overlap overlap = overlap_of(solution, &cracks->items[c]);
            warned[c] = overlap.deepest > higher(OVERLAP_NOISE * overlap.widest, least_depth);
            if (warned[c])
                warn_of_overlap(solution, c, overlap.where);
        }
        any |= warned[c];
    }
    free(warned);
    return any;
}

static void warn_of_narrow_ligaments(const struct scene *scene)
{
    for (size_t t = 0; t < scene->domain.tip_count; t++) {
        const struct tip *tip = &scene->domain.tips[t];
        const struct vec p = scene_to_world(scene, tip->point);
        if (tip->clearance < 1e-3 * polyline_length(&scene->domain.cracks.items[tip->crack]))
            report_warning("crack %zu ends at (%g, %g), only %g short of an edge or crack; if it "
                           "is meant to reach it, extend it",
                           tip->crack, p.x, p.y, tip->clearance * scene->length);
    }
}

/* What makes the stress at a point infinite, in words; else NULL. */
static const char *singularity_at(const struct domain *domain, struct vec p)
{
    const struct body *body = &domain->body;
    for (size_t t = 0; t < domain->tip_count; t++)
        if (distance(domain->tips[t].point, p) <= body->tolerance)
            return "the tip of a crack";

    for (size_t c = 0; c < domain->cracks.count; c++) {
        const struct polyline *crack = &domain->cracks.items[c];
        for (size_t v = 1; v + 1 < crack->count; v++)
            if (distance(crack->points[v], p) <= body->tolerance &&
                fabs(ring_turn(crack, v)) > SHARP_TURN)
                return "a kink of a crack";
    }

    for (size_t r = 0; r < body->rings.count; r++) {
        const struct polyline *ring = &body->rings.items[r];
        for (size_t v = 0; v < ring->count; v++)
            if (distance(ring->points[v], p) <= body->tolerance &&
                mirror_whole_turn(body, ring, v) < -SHARP_TURN)
                return "a re-entrant corner (if it stands for a curve, draw that with more points)";
    }
    return NULL;
}

static void warn_of_probes(const struct scene *scene)
{
    const struct polyline *probes = &scene->problem->probes;
    for (size_t k = 0; k < probes->count; k++) {
        const struct vec p = probes->points[k];
        const char *cause = singularity_at(&scene->domain, scene_point(scene, p));
        if (cause)
            report_warning("the probe at (%g, %g) is on %s, where the stress has no limit; its "
                           "displacement holds, but its stress only tells the size of the cells",
                           p.x, p.y, cause);
    }
}

/* The user may have typed the whole body's force, which would double K. */
static void note_halved_forces(const struct problem *problem)
{
    for (const struct load *load = problem->loads; load != problem->loads + problem->load_count;
         load++)
        if (load->mirror != NONE && !load->is_support && norm(load->value) > 0)
            report_note(
                "the force on line %zu is on a mirror line and acts on this half alone, so the "
                "whole body carries twice as much",
                load->line);
}

bool results_warn(const struct solution *solution, const struct results *results)
{
    const struct scene *scene = &solution->space.scene;
    const struct problem *problem = scene->problem;
    const bool is_static = !solution->velocity;
    if (is_static && !scene_is_strained(scene, GROUP_SCALED) &&
        !scene_is_strained(scene, GROUP_CONSTANT))
        return false; /* all that follows would be round-off */

    const double strain =
        results_intensity_scale(solution, results) / sqrt(scene->length) / problem->material.young;
    const bool overlap = solves_contact(solution) ? warn_of_contact(solution, strain)
                                                  : warn_of_free_faces(solution, results);
    warn_of_narrow_ligaments(scene);
    warn_of_probes(scene);
    note_halved_forces(problem);
    reactions_warn_of_pins(scene, &results->reactions, solution->load);
    if (is_static)
        reactions_warn_of_clamps(scene, &results->reactions);

    units_warn(problem, strain,
               is_static && solution->load != 0 ? strain / fabs(solution->load) : HUGE_VAL);
    return overlap;
}
