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

enum { MAX_PIECES = 30000 };

double refine_target(const struct space *space)
{
    return TARGET[space->degree];
}

bool refine_is_allowed(const struct space *space)
{
    return space->scene.problem->pum.refine == AUTOMATIC && space->piece_count <= MAX_PIECES;
}

double refine_estimate(const struct system *system, enum load_group group,
                       const double *coefficients, double *errors)
{
    const struct space *space = system->space;
    const struct material *material = &space->scene.problem->material;
    double *forces = allocate(space->coefficient_count, sizeof *forces), total = 0;
    system_multiply(system, coefficients, forces);
    /* A body that only moves rigidly has nothing but round-off to compare with. */
    const double energy =
        dense_dot(space->coefficient_count, forces, coefficients) +
        1e-11 * material->young *
            dense_dot(space->coefficient_count, system->lift[group], system->lift[group]);
    free(forces);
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
