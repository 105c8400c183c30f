/* The partition of unity shares a support's force out among the pieces:
 *
 *     force = sum over pieces of the integral of phi * traction, along the support outside
 *
 * For a piece that is clear of the cutouts, that integral is the residual of its equations, as in
 * reactions.c. The residual of a cut piece also has what acts inside, so there the traction is
 * taken from the stress. */
#include "lib/pum/exterior/holding.h"

#include "lib/base/memory.h"
#include "lib/linalg/batch.h"
#include "lib/linalg/dense.h"
#include "lib/pum/exterior/sample.h"
#include "lib/pum/results/reactions.h"

#include <string.h>

static bool pad_is_inside(struct cutouts cutouts, const struct pad *pad)
{
    for (size_t c = 0; pad->count && c < cutouts.count; c++)
        if (cutout_holds(&cutouts.items[c], segment_at(pad->tractions[pad->count / 2].where, 0.5)))
            return true;
    return false;
}

/* The reactions through the pads outside and the pieces that are not cut. Destroys the residual. */
static struct reactions from_residual(const struct outside *outside, const struct system *system,
                                      double *residual)
{
    const struct space *space = system->space;
    const struct actions *actions = &space->scene.loads;
    struct reactions reactions = reactions_new(space->scene.problem);
    reactions_add_pads(system, residual, &reactions);
    for (size_t p = 0; p < actions->pad_count; p++)
        if (pad_is_inside(outside->cutouts, &actions->pads[p]))
            reactions.forces[actions->pads[p].load] = vec(0, 0);

    for (size_t p = 0; p < space->piece_count; p++)
        if (outside->is_cut[p])
            memset(residual + space->pieces[p].offset, 0,
                   2 * space->pieces[p].terms * sizeof *residual);
    reactions_add_spans(system, residual, &reactions);
    return reactions;
}

static void set_from_residuals(const struct outside *outside, const struct system *system,
                               struct columns fields, struct columns loads, struct vec *forces)
{
    const struct problem *problem = system->space->scene.problem;
    const struct columns batch = batch_multiply(&system->stiffness, fields);
    dense_add(batch.length * batch.count, -1, loads.values, batch.values);

    const struct columns residuals = columns_transposed(batch);
    for (size_t f = 0; f < residuals.count; f++) {
        struct reactions reactions = from_residual(outside, system, columns_at(residuals, f));
        for (size_t k = 0; k < problem->load_count; k++)
            forces[k * residuals.count + f] =
                scale(reactions.forces[k], 1 / problem->material.thickness);
        reactions_free(&reactions);
    }
    free(residuals.values);
    free(batch.values);
}

/* The sum of phi over the cut pieces. */
static double cut_share(const struct outside *outside, const struct space *space,
                        const struct spot *spot, struct vec p)
{
    struct shape shapes[MAX_OVERLAP];
    double share = 0;
    space_shapes(space, spot, p, shapes);
    for (size_t k = 0; k < spot->count; k++)
        share += outside->is_cut[spot->pieces[k]] ? shapes[k].phi : 0;
    return share;
}

static struct vec held_part(const struct support *support, struct vec traction)
{
    const struct vec local = to_frame(traction, support->axis);
    return from_frame(vec(support->holds[0] * local.x, support->holds[1] * local.y), support->axis);
}

/* Adds the cut pieces' share along a part of a support to its force in each field. */
static void add_from_stress(const struct outside *outside, const struct space *space,
                            const struct support *support, struct segment part,
                            struct columns fields, struct vec *forces)
{
    const struct vec outward = scale(left_of(segment_direction(support->where)), -1);
    struct stress *stresses = allocate(fields.length, sizeof *stresses);
    struct rule rule = {0};
    struct stretch *stretches;
    const size_t count = stretches_build(space, part, &stretches);
    for (size_t s = 0; s < count; s++) {
        const struct spot *spot = &stretches[s].spot;
        rule_for_stretch(space, &stretches[s], &rule);
        for (size_t q = 0; q < rule.count; q++) {
            const struct node node = rule.nodes[q];
            const double length =
                node.weight * space->scene.length * cut_share(outside, space, spot, node.point);
            if (length == 0)
                continue;
            sample_stresses(space, spot, node.point, fields, stresses);
            for (size_t f = 0; f < fields.length; f++)
                forces[f] =
                    along(forces[f], held_part(support, stress_on(stresses[f], outward)), length);
        }
    }
    free(stretches);
    free(rule.nodes);
    free(stresses);
}

struct vec *holding_forces(const struct outside *outside, const struct system *system,
                           struct columns fields, struct columns loads)
{
    const struct scene *scene = &system->space->scene;
    struct vec *forces = allocate(scene->problem->load_count * fields.length, sizeof *forces);
    if (scene->loads.support_count || scene->loads.pad_count)
        set_from_residuals(outside, system, fields, loads, forces);

    for (size_t s = 0; s < scene->loads.support_count; s++) {
        const struct support *support = &scene->loads.supports[s];
        struct segment *parts;
        const size_t count =
            cutouts_clip_line(outside->cutouts, support->where, SPACE_NUDGE, &parts);
        for (size_t k = 0; k < count; k++)
            add_from_stress(outside, system->space, support, parts[k], fields,
                            forces + support->load * fields.length);
        free(parts);
    }
    return forces;
}
