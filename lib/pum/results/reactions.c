/* The residual of the equations on a piece's rigid motions is the force and the moment that
 * supports exert through it. Where several hold one piece, they share these by their lengths. */
#include "lib/pum/results/reactions.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"
#include "lib/geometry/tensor.h"
#include "lib/linalg/dense.h"
#include "lib/model/load_pin.h"

/* A clamp is short below this share of the body's width. Its moment matters above this share of
 * what the largest reaction would bend a beam of the body's size with, and K changes by as much. */
static const double SHORT = 0.25, MATTERS = 0.005;

/* A push or a pull counts from this share of the largest on; less is the ringing of the cover. */
static const double RINGING = 0.05;

static struct vec middle_of(const struct load *load)
{
    return segment_at(load->points, 0.5);
}

/* The contacts [first, end) are those of one piece. */
static void share_out(const struct system *system, const double *residual, size_t first, size_t end,
                      struct reactions *reactions)
{
    const struct scene *scene = &system->space->scene;
    const struct piece *piece = &system->space->pieces[system->support_pieces[first].piece];
    struct tensor held = {0};
    double length = 0;
    for (size_t c = first; c < end; c++) {
        const struct support *support = &scene->loads.supports[system->support_pieces[c].support];
        for (size_t k = 0; k < 2; k++)
            held = tensor_with(held, support_direction(support, k),
                               support->holds[k] * system->support_pieces[c].share);
        length += system->support_pieces[c].share;
    }

    const double *own = residual + piece->offset;
    const struct vec traction = tensor_solve(held, vec(own[0], own[piece->terms]));
    for (size_t c = first; c < end; c++) {
        const struct support *support = &scene->loads.supports[system->support_pieces[c].support];
        const double share = system->support_pieces[c].share * scene->problem->material.thickness;
        struct vec *force = &reactions->forces[support->load];
        for (size_t k = 0; k < 2; k++) {
            const struct vec direction = support_direction(support, k);
            *force = along(*force, direction, support->holds[k] * share * dot(traction, direction));
        }

        const struct vec pivot =
            scene_point(scene, middle_of(&scene->problem->loads[support->load]));
        double turn[MAX_LOCAL];
        piece_rigid(piece, (struct motion){pivot, {0, 0}, scene->length}, turn);
        reactions->moments[support->load] +=
            share / length * dense_dot(2 * piece->terms, turn, own);
    }
}

struct reactions reactions_new(const struct problem *problem)
{
    return (struct reactions){allocate(problem->load_count, sizeof(struct vec)),
                              allocate(problem->load_count, sizeof(double))};
}

void reactions_add_pads(const struct system *system, double *residual, struct reactions *reactions)
{
    const struct scene *scene = &system->space->scene;
    const struct problem *problem = scene->problem;
    double *amounts = allocate(scene->loads.pad_count, sizeof *amounts);
    system_pad_reactions(system, residual, amounts);
    for (size_t p = 0; p < scene->loads.pad_count; p++) {
        const struct pad *pad = &scene->loads.pads[p];
        const double force =
            amounts[p] * dot(pad_resultant(pad), pad->direction) * problem->material.thickness;
        reactions->forces[pad->load] = along(reactions->forces[pad->load], pad->direction, force);
    }
    free(amounts);
}

void reactions_add_spans(const struct system *system, const double *residual,
                         struct reactions *reactions)
{
    for (size_t first = 0, end = 0; first < system->support_piece_count; first = end) {
        while (end < system->support_piece_count &&
               system->support_pieces[end].piece == system->support_pieces[first].piece)
            end++;
        share_out(system, residual, first, end, reactions);
    }
}

struct reactions reactions_find(const struct system *system, double load,
                                const struct pressing *pressing, double *elastic_forces)
{
    const struct problem *problem = system->space->scene.problem;
    struct reactions reactions = reactions_new(problem);
    double *residual = elastic_forces;
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        dense_add(system->space->coefficient_count, -group_factor(g, load), system->force[g],
                  residual);
    if (pressing) {
        dense_add(system->space->coefficient_count, -1, pressing->loads, residual);
        pressing_add_reactions(pressing, problem->material.thickness, reactions.forces);
    }

    reactions_add_pads(system, residual, &reactions);
    reactions_add_spans(system, residual, &reactions);
    return reactions;
}

void reactions_free(struct reactions *reactions)
{
    free(reactions->forces);
    free(reactions->moments);
    *reactions = (struct reactions){0};
}

void reactions_warn_of_pins(const struct scene *scene, const struct reactions *reactions,
                            double load)
{
    const struct problem *problem = scene->problem;
    for (size_t k = 0; k < problem->load_count; k++)
        if (scene_pin_misses(scene, k, load, reactions->forces, PIN_LEEWAY))
            report_warning("the pin on line %zu pulls on a part of the rim: its force has left the "
                           "side of the hole that it bears on, and this solve cannot turn it",
                           problem->loads[k].line);
}

static bool is_short(const struct problem *problem, const struct load *load)
{
    return load->path.length < SHORT * body_width(&problem->body);
}

void reactions_warn_of_clamps(const struct scene *scene, const struct reactions *reactions)
{
    const struct problem *problem = scene->problem;
    size_t supports = 0;
    double largest = 0;
    for (size_t k = 0; k < problem->load_count; k++) {
        supports += problem->loads[k].is_support || problem->loads[k].kind == &KIND_SYMMETRY;
        largest = higher(largest, norm(reactions->forces[k]));
    }

    /* A lone clamp must take the moment. */
    for (size_t k = 0; supports > 1 && k < problem->load_count; k++) {
        const struct load *load = &problem->loads[k];
        const bool matters =
            fabs(reactions->moments[k]) > MATTERS * largest * problem->body.size / 4;
        if (matters && load_clamps(load) && is_short(problem, load) &&
            !load_ends_on_mirror(problem, load))
            report_warning(
                "the short fix on line %zu keeps the body from turning there, which changes the "
                "stresses and K; for a roller or a knife edge write 'fix %g %g', at a point",
                load->line, middle_of(load).x, middle_of(load).y);
    }
}

void reactions_watch(const struct scene *scene, const struct reactions *reactions, double load,
                     double work, bool warn, struct bearing_record *records)
{
    const struct problem *problem = scene->problem;
    double largest = 0;
    for (size_t k = 0; k < problem->load_count; k++)
        largest = higher(largest, higher(norm(reactions->forces[k]), records[k].push));

    for (size_t k = 0; k < problem->load_count; k++) {
        const struct load *support = &problem->loads[k];
        const struct vec inward = load_inward(support);
        const double travel = group_factor(support->group, load) * dot(support->value, inward);
        if (!support->is_support || !(travel > 0 || is_short(problem, support)))
            continue; /* a long support at rest, or one that draws back, is meant as a grip */

        /* A striker's mean push follows from the work, so a run that was resumed knows it too. */
        struct bearing_record *record = &records[k];
        const double push = dot(reactions->forces[k], inward);
        record->push = higher(record->push, higher(push, travel > 0 ? work / travel : 0));
        const bool has_pushed = record->push > RINGING * largest;
        const bool pulls = -push > RINGING * (has_pushed ? record->push : largest);
        if (warn && pulls && has_pushed && !record->pulled)
            report_warning(
                "the fix on line %zu has pushed, and now pulls: a striker or a roller would lift "
                "off, and the pull may start a false crack; oneway=yes lets it lift off",
                support->line);
        record->pulled |= pulls;
    }
}
