/* What a solution shows to be doubtful about its case. */
#include "lib/pum/results.h"

#include "lib/base/memory.h"
#include "lib/model/units.h"

/* Overlap below this share of the largest opening or sliding is the method's own error. */
static const double OVERLAP_NOISE = 0.01;

/* In dynamics, the ripples ahead of a wave reach this share of the intensity scale. */
static const double WAVE_NOISE = 0.02;

/* Whether the faces of a crack pass through each other, anywhere along it, and where most. */
static bool faces_overlap(const struct solution *solution, const struct polyline *crack,
                          double noise, struct vec *where)
{
    enum { STATIONS = 64 };
    const struct body *body = &solution->space.scene.problem->body;
    const double length = polyline_length(crack);
    double deepest = 0, widest = 0;
    for (size_t k = 0; k < STATIONS; k++) {
        const struct gauge gauge =
            gauge_across(body, crack, length * ((double)k + 0.4142) / STATIONS);
        const struct gauge_foot *feet = gauge.feet;
        const struct vec right =
            solution_sample(solution, feet[0].point, feet[0].anchor).displacement;
        const struct vec left =
            solution_sample(solution, feet[1].point, feet[1].anchor).displacement;
        const double opening = dot(right, feet[0].direction) + dot(left, feet[1].direction);
        widest = higher(widest, higher(fabs(opening), distance(left, right)));
        if (-opening > deepest) {
            deepest = -opening;
            *where = feet[0].point;
        }
    }
    return deepest > OVERLAP_NOISE * widest && deepest > noise;
}

/* Returns whether any faces overlap. */
static bool warn_of_cracks(const struct solution *solution, const struct results *results)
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
            report_warning("crack %zu has K_I < 0 at (%g, %g): its faces pass through each other, "
                           "as the model has no contact",
                           tip->crack, p.x, p.y);
            warned[tip->crack] = true;
        }
        if (tip->clearance < 1e-3 * polyline_length(&scene->domain.cracks.items[tip->crack]))
            report_warning("crack %zu ends at (%g, %g), only %g short of an edge or crack; if it "
                           "is meant to reach it, extend it",
                           tip->crack, p.x, p.y, tip->clearance * scene->length);
    }
    bool overlap = false;
    for (size_t c = 0; c < cracks->count; c++) {
        struct vec where = {0, 0};
        if (!warned[c] && scene->part_count == 1 &&
            faces_overlap(solution, &cracks->items[c],
                          noise * sqrt(scene->length) / scene->problem->material.young, &where)) {
            warned[c] = true;
            report_warning("the faces of crack %zu pass through each other near (%g, %g), as the "
                           "model has no contact",
                           c, where.x, where.y);
        }
        overlap |= warned[c];
    }
    free(warned);
    return overlap;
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

    const bool overlap = warn_of_cracks(solution, results);
    note_halved_forces(problem);
    reactions_warn_of_pins(scene, &results->reactions, solution->load);
    if (is_static)
        reactions_warn_of_clamps(scene, &results->reactions);

    const double strain =
        results_intensity_scale(solution, results) / sqrt(scene->length) / problem->material.young;
    units_warn(problem, strain,
               is_static && solution->load != 0 ? strain / fabs(solution->load) : HUGE_VAL);
    return overlap;
}
