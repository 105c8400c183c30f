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

void refine_space(struct space *space, const double *errors, double target)
{
    double threshold = target, left;
    do {
        threshold /= THRESHOLD_STEP;
        left = 0;
        for (size_t cell = 0; cell < space->patch_count; cell++)
            left += errors[cell] > threshold ? 0 : errors[cell];
    } while (left > LEFT_SHARE * target);
    for (size_t cell = 0; cell < space->patch_count; cell++) {
        const struct cell c = space->cover.leaves[cell];
        if (errors[cell] > threshold && c.level < MAX_LEVEL)
            cover_insert(&space->cover, (struct cell){c.level + 1, 2 * c.i, 2 * c.j});
    }
    cover_finish(&space->cover);
    space_cut(space, space->degree, NULL);
}
