/* The cover is the static solve's, but finer along the collars and coarser within the rings. An
 * error within a ring acts on the outside as a load on the ring, which the modes make up for. */
#include "lib/pum/exterior/whole.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/pum/exterior/ring.h"
#include "lib/pum/field/refine.h"
#include "lib/pum/results/reactions.h"
#include "lib/pum/space/sizing.h"

/* In horizons: the widest cell of degree 3 on a border or a ring. Wider ones miss the collar's
 * strain by over 1% when a tip is five horizons from the border. Each degree less halves it. */
static const double COLLAR_CELL = 2;

static double collar_cell(const struct space *space, const struct cutout *cutout)
{
    return ldexp(COLLAR_CELL * cutout->horizon, space->scene.problem->pum.degree - 3);
}

static void attract_sides(struct space *space, const struct cutout *cutout, const bool open[4])
{
    const double size = collar_cell(space, cutout);
    for (size_t k = 0; k < 4; k++) {
        if (open[k])
            continue;
        struct segment *runs;
        const size_t count = ring_runs(&space->scene.domain, cutout_side(cutout, k), &runs);
        for (size_t r = 0; r < count; r++) {
            const size_t steps =
                (size_t)ceil(2 * segment_length(runs[r]) / size); /* one in each cell */
            for (size_t s = 0; s <= steps; s++)
                cover_attract(&space->cover, segment_at(runs[r], (double)s / (double)steps), size);
        }
        free(runs);
    }
}

/* A leaf's largest ancestor that is no wider than a collar's cells and has its patch within the
 * ring; else the leaf itself. */
static struct cell coarsened(const struct space *space, const struct ring *ring, struct cell cell)
{
    while (cell.level > 0) {
        const struct cell parent = {cell.level - 1, cell.i / 2, cell.j / 2};
        if (cell_size(parent) > collar_cell(space, &ring->within) ||
            !cutout_holds_box(&ring->within, cell_patch(parent)))
            break;
        cell = parent;
    }
    return cell;
}

static bool choose_cover(struct space *space, struct cutouts cutouts, const struct ring *rings,
                         struct error *err)
{
    struct cover usual;
    const bool ok = pum_choose_cover(&space->scene, space->rims, space->griffiths, &usual, err);
    space->cover = cover_new();
    for (size_t leaf = 0; leaf < usual.leaf_count; leaf++) {
        struct cell cell = usual.leaves[leaf];
        for (size_t c = 0; c < cutouts.count; c++)
            cell = coarsened(space, &rings[c], cell);
        cover_insert(&space->cover, cell);
    }
    cover_free(&usual);
    if (!ok)
        return false;

    for (size_t c = 0; c < cutouts.count; c++) {
        attract_sides(space, &cutouts.items[c], rings[c].open);
        attract_sides(space, &rings[c].within, rings[c].open);
    }
    cover_finish(&space->cover);
    space_cut(space, (size_t)space->scene.problem->pum.degree, NULL);
    return true;
}

static bool solve_space(struct whole_body *whole, const struct space *space, struct error *err)
{
    system_build(&whole->system, space);
    whole->system.stays_whole = true;
    whole->solutions = columns_new(space->coefficient_count, GROUP_COUNT);
    bool ok = equilibrium_factor(&whole->equilibrium, &whole->system, err);
    for (enum load_group g = 0; ok && g < GROUP_COUNT; g++)
        if (problem_has_group(space->scene.problem, g))
            ok = equilibrium_solve(&whole->equilibrium, g, columns_at(whole->solutions, g), err);
    return ok;
}

/* Sets each cell's error, which counts as zero within a ring, and returns their sum. */
static double estimate(const struct whole_body *whole, const struct ring *rings, size_t ring_count,
                       double *errors)
{
    const struct space *space = whole->system.space;
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        if (problem_has_group(space->scene.problem, g))
            refine_estimate(&whole->system, g, columns_at(whole->solutions, g), errors);

    double total = 0;
    for (size_t cell = 0; cell < space->patch_count; cell++) {
        for (size_t r = 0; r < ring_count; r++)
            if (cutout_holds_box(&rings[r].within, cell_box(space->cover.leaves[cell])))
                errors[cell] = 0;
        total += errors[cell];
    }
    return total;
}

/* Whether a held pin had to be turned towards its reaction at load factor 1. */
static bool turn_pins(const struct whole_body *whole, struct scene *scene)
{
    if (!scene->loads.pad_count)
        return false;

    const size_t count = whole->solutions.length;
    double *sum = allocate(count, sizeof *sum), *forces = allocate(count, sizeof *forces);
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        dense_add(count, 1, columns_at(whole->solutions, g), sum);
    system_multiply(&whole->system, sum, forces);

    struct reactions reactions = reactions_find(&whole->system, 1, NULL, forces);
    const bool turned = scene_turn_pins(scene, reactions.forces, REFINE_PIN_ANGLE);
    reactions_free(&reactions);
    free(forces);
    free(sum);
    return turned;
}

static bool solve_adaptively(struct whole_body *whole, struct space *space,
                             const struct ring *rings, size_t ring_count, struct error *err)
{
    const double target = refine_target(space);
    for (size_t round = 0; solve_space(whole, space, err); round++) {
        if (round == MAX_REFINEMENTS)
            return true;

        double *errors = allocate(space->patch_count, sizeof *errors);
        const bool coarse =
            refine_is_allowed(space) && estimate(whole, rings, ring_count, errors) > target;
        const bool turned = turn_pins(whole, &space->scene);
        if (coarse || turned)
            whole_free(whole);
        if (coarse)
            refine_space(space, errors, target);
        free(errors);
        if (!coarse && !turned)
            return true;
    }
    return false;
}

bool whole_solve(struct whole_body *whole, struct space *space, struct cutouts cutouts,
                 struct error *err)
{
    *whole = (struct whole_body){0};
    struct ring *rings = allocate(cutouts.count, sizeof *rings);
    for (size_t c = 0; c < cutouts.count; c++)
        rings[c] = ring_of(&space->scene.domain, &cutouts.items[c]);

    const bool ok = scene_check_balance(&space->scene, err) &&
                    choose_cover(space, cutouts, rings, err) &&
                    solve_adaptively(whole, space, rings, cutouts.count, err);
    free(rings);
    return ok;
}

void whole_free(struct whole_body *whole)
{
    equilibrium_free(&whole->equilibrium);
    system_free(&whole->system);
    free(whole->solutions.values);
    *whole = (struct whole_body){0};
}
