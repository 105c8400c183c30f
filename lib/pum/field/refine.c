#include "lib/pum/field/refine.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

/* The cells that are not split may hold this share of the target. Splitting takes most of a cell's
 * error away, and some of its neighbours', so the next estimate is near half the target. */
static const double LEFT_SHARE = 0.7;

/* The error above which a cell is split is lowered by this factor until that share is met. */
static const double THRESHOLD_STEP = 1.2;

/* By degree. Lower degrees are for cheap answers, so they aim lower. */
static const double TARGET[] = {0, 4e-3, 1e-3, 5e-4};

/* A cell is round a tip if it is within so many of its own sizes. */
static const double ROUND_TIP = 2;

/* Energies that are next to none: as a share of E times the square of the prescribed displacements,
 * and of the square of the forces over E. A strip that is pressed across its thickness stores more
 * than that, unless it is over 2,500 times as long as thick. */
static const double OF_MOTION = 1e-11, OF_FORCES = 1e-4;

enum { MAX_PIECES = 30000 };

double refine_target(const struct space *space)
{
    return TARGET[space->degree];
}

bool refine_is_allowed(const struct space *space)
{
    return space->scene.problem->pum.refine == AUTOMATIC && space->piece_count <= MAX_PIECES;
}

/* Twice the energy that the error is a share of. A body that only moves rigidly has next to none,
 * and so has one whose forces go straight into a support, or into the faces of a shut crack. Its
 * error is then measured against a small part of what such loads usually store. */
static double reference_energy(const struct system *system, enum load_group group,
                               const double *coefficients)
{
    const struct space *space = system->space;
    const size_t count = space->coefficient_count;
    const double young = space->scene.problem->material.young;
    double *forces = allocate(count, sizeof *forces);
    system_multiply(system, coefficients, forces);
    const double stored = dense_dot(count, forces, coefficients);
    free(forces);

    double force = 0;
    for (size_t p = 0; p < space->scene.part_count; p++)
        force += space->scene.parts[p].forces[group];
    const double moved = dense_dot(count, system->lift[group], system->lift[group]);
    return higher(stored + OF_MOTION * young * moved, OF_FORCES * square(force) / young);
}

double refine_estimate(const struct system *system, enum load_group group,
                       const double *coefficients, double *errors)
{
    const struct space *space = system->space;
    const struct material *material = &space->scene.problem->material;
    const double energy = reference_energy(system, group, coefficients);
    double total = 0;
    OMP(parallel)
    {
        struct rule rule = {0};
        OMP(for schedule(dynamic, 16))
        for (size_t cell = 0; cell < space->patch_count; cell++)
            for (size_t t = system->tiles.first[cell];
                 energy > 0 && t < system->tiles.first[cell + 1]; t++) {
                const struct tile *tile = &system->tiles.items[t];
                rule_for_trapezoid(&tile->shape, 2, &rule);
                for (size_t q = 0; tile->spot.count > 1 && q < rule.count; q++) {
                    const struct gradient g =
                        space_read(space, &tile->spot, rule.nodes[q].point, coefficients).mismatch;
                    errors[cell] += rule.nodes[q].weight *
                                    stress_work(material_stress(material, g), g) / energy;
                }
            }
        free(rule.nodes);
    }
    for (size_t cell = 0; cell < space->patch_count; cell++)
        total += errors[cell];
    return total;
}

/* The leaves stay as they are until the cover is finished. */
static void split_cell(struct cover *cover, struct cell cell)
{
    if (cell.level < MAX_LEVEL)
        cover_insert(cover, (struct cell){cell.level + 1, 2 * cell.i, 2 * cell.j});
}

void refine_round_tips(struct space *space)
{
    const struct domain *domain = &space->scene.domain;
    for (size_t leaf = 0; leaf < space->patch_count; leaf++) {
        const struct cell cell = space->cover.leaves[leaf];
        for (size_t t = 0; t < domain->tip_count; t++)
            if (box_distance(cell_box(cell), domain->tips[t].point) < ROUND_TIP * cell_size(cell))
                split_cell(&space->cover, cell);
    }
    cover_finish(&space->cover);
    space_cut(space, space->degree, NULL);
}

void refine_space(struct space *space, const double *errors, double target)
{
    double threshold = target, left;
    do {
        threshold /= THRESHOLD_STEP;
        left = 0;
        for (size_t cell = 0; cell < space->patch_count; cell++)
            left += errors[cell] > threshold ? 0 : errors[cell];
    } while (left > LEFT_SHARE * target);
    for (size_t cell = 0; cell < space->patch_count; cell++)
        if (errors[cell] > threshold)
            split_cell(&space->cover, space->cover.leaves[cell]);
    cover_finish(&space->cover);
    space_cut(space, space->degree, NULL);
}
