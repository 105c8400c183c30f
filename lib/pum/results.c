#include "lib/pum/results.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* Overlap below this share of the largest opening or sliding is the method's own error. */
static const double OVERLAP_NOISE = 0.01;

/* In dynamics, the ripples ahead of a wave reach this share of the intensity scale. */
static const double WAVE_NOISE = 0.02;

/* The residual on a piece's constant term is the force that supports exert through it. Where
 * several supports hold one piece, they share it by their lengths. */
static void sum_reactions(const struct system *system, const double *residual,
                          struct vec *reactions)
{
    const struct scene *scene = &system->space->scene;
    for (size_t first = 0, end = 0; first < system->contact_count; first = end) {
        const struct piece *piece = &system->space->pieces[system->contacts[first].piece];
        double total[2] = {0, 0};
        for (; end < system->contact_count &&
               system->contacts[end].piece == system->contacts[first].piece;
             end++)
            for (size_t axis = 0; axis < 2; axis++)
                total[axis] += scene->loads.supports[system->contacts[end].support].holds[axis] *
                               system->contacts[end].share;
        for (size_t c = first; c < end; c++) {
            const struct support *span = &scene->loads.supports[system->contacts[c].support];
            const struct vec force = {
                span->holds[0] ? residual[piece->offset] / total[0] : 0,
                span->holds[1] ? residual[piece->offset + piece->terms] / total[1] : 0};
            reactions[span->line] =
                along(reactions[span->line], force,
                      system->contacts[c].share * scene->problem->material.thickness);
        }
    }
}

/* The force that the loads put through the body: half of all forces on it, reactions included. */
static double reference_force(const struct system *system)
{
    const struct space *space = system->space;
    struct vec resultant = {0, 0};
    double total = 0;
    for (size_t p = 0; p < space->piece_count; p++) {
        const double *force = system->force + space->pieces[p].offset;
        resultant = add(resultant, vec(force[0], force[space->pieces[p].terms]));
    }
    for (size_t p = 0; p < space->scene.part_count; p++)
        total += space->scene.parts[p].force;
    return (total + norm(resultant)) / 2;
}

/* The largest relative displacement that the supports prescribe. */
static double reference_displacement(const struct loads *loads)
{
    double relative = 0, absolute = 0;
    for (size_t a = 0; a < loads->support_count; a++) {
        absolute = higher(absolute, norm(loads->supports[a].value));
        for (size_t b = 0; b < a; b++)
            relative =
                higher(relative, distance(loads->supports[a].value, loads->supports[b].value));
    }
    return relative > 0 ? relative : absolute;
}

void results_measure(const struct system *system, const struct solution *solution,
                     const double *added_loads, struct results *results)
{
    const struct scene *scene = &system->space->scene;
    const struct loads *loads = &scene->problem->loads;
    const size_t count = system->space->coefficient_count;
    const double thickness = scene->problem->material.thickness, force = reference_force(system);

    double *residual = allocate(count, sizeof *residual);
    blocks_multiply(&system->stiffness, solution->displacement, residual);
    if (added_loads)
        dense_add(count, -1, added_loads, residual);
    results->strain_energy =
        higher(thickness * dense_dot(count, residual, solution->displacement) / 2, 0);
    dense_add(count, -solution->load, system->force, residual);
    for (size_t s = 0; s < loads->support_count; s++)
        results->reactions[s] = vec(0, 0);
    sum_reactions(system, residual, results->reactions);
    free(residual);

    results->force = 0;
    results->displacement = 0;
    if (force > 0) {
        results->force = solution->load * force * thickness;
        results->displacement = dense_dot(count, system->force, solution->displacement) / force;
    } else if (solution->load != 0) {
        results->displacement = solution->load * reference_displacement(loads);
        for (size_t s = 0; s < loads->support_count; s++)
            results->force += dot(results->reactions[s], loads->supports[s].value) /
                              reference_displacement(loads);
    }
}

struct results results_compute(const struct system *system, const struct solution *solution)
{
    const struct scene *scene = &system->space->scene;
    struct results results = {
        .intensities = allocate(scene->domain.tip_count, sizeof(struct intensity)),
        .reactions = allocate(scene->problem->loads.support_count, sizeof(struct vec)),
        .unknowns = blocks_order(&system->reduced)};
    results_measure(system, solution, NULL, &results);
    for (size_t t = 0; t < scene->domain.tip_count; t++)
        results.intensities[t] = results_intensity(system, solution, &scene->domain.tips[t]);
    return results;
}

void results_free(struct results *results)
{
    free(results->intensities);
    free(results->reactions);
    *results = (struct results){0};
}

double results_intensity_scale(const struct solution *solution, const struct results *results)
{
    const struct scene *scene = &solution->space.scene;
    const struct material *material = &scene->problem->material;
    return sqrt(2 * results->strain_energy * material->young /
                (material->thickness * scene->domain.body.area * scene->length));
}

/* Whether the faces of a crack pass through each other, anywhere along it, and where most. */
static bool faces_overlap(const struct solution *solution, const struct polyline *crack,
                          double noise, struct vec *where)
{
    enum { STATIONS = 64 };
    const double length = polyline_length(crack), step = 1e-7 * solution->space.scene.length;
    double deepest = 0, widest = 0;
    for (size_t k = 0; k < STATIONS; k++) {
        const double arc = length * ((double)k + 0.4142) / STATIONS;
        const struct vec p = polyline_at(crack, arc),
                         normal = left_of(unit(sub(polyline_at(crack, arc + step), p)));
        const struct vec left = solution_sample(solution, p, along(p, normal, step)).displacement;
        const struct vec jump =
            sub(left, solution_sample(solution, p, along(p, normal, -step)).displacement);
        widest = higher(widest, norm(jump));
        if (-dot(jump, normal) > deepest) {
            deepest = -dot(jump, normal);
            *where = p;
        }
    }
    return deepest > OVERLAP_NOISE * widest && deepest > noise;
}

void results_warn(const struct solution *solution, const struct results *results)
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
    for (size_t c = 0; c < cracks->count; c++) {
        struct vec where = {0, 0};
        if (!warned[c] && scene->part_count == 1 &&
            faces_overlap(solution, &cracks->items[c],
                          noise * sqrt(scene->length) / scene->problem->material.young, &where))
            report_warning("the faces of crack %zu pass through each other near (%g, %g), as the "
                           "model has no contact",
                           c, where.x, where.y);
    }
    free(warned);
}
