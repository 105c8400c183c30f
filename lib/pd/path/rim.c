#include "lib/pd/path/rim.h"

#include "lib/linalg/dense.h"

#include <string.h>

/* Squares are summed so many at a time. */
enum { BATCH = 256 };

/* The sum of factor * v v^T over vectors v, with a value for each field. */
struct squares {
    size_t length, count;
    double *vectors, *weighted; /* of the batch */
    double *sum;
};

static void flush(struct squares *squares)
{
    const size_t n = squares->length;
    dense_product(&(struct product){n, n, squares->count, squares->vectors, squares->weighted,
                                    squares->sum, n, n, n, 1, false});
    squares->count = 0;
}

static void add_square(struct squares *squares, const double *vector, double factor)
{
    const size_t first = squares->count * squares->length;
    for (size_t f = 0; f < squares->length; f++) {
        squares->vectors[first + f] = vector[f];
        squares->weighted[first + f] = factor * vector[f];
    }
    if (++squares->count == BATCH)
        flush(squares);
}

/* The displacements of the collar's nodes in all fields. */
struct collar_motion {
    const struct pd_body *body;
    size_t field_count;
    size_t *place;  /* of each slot among the nodes and then the ghosts */
    double *values; /* for each, ux of all fields and then uy */
};

static double *motion_of(const struct collar_motion *motion, size_t slot, size_t axis)
{
    return motion->values + (2 * motion->place[slot] + axis) * motion->field_count;
}

static struct collar_motion gather_motion(const struct window_collar *collar,
                                          const struct surroundings *outside)
{
    const struct pd_body *body = collar->body;
    const size_t fields = outside->field_count, rows = 2 * outside->collar_count;
    const struct collar_motion motion = {
        body, fields, allocate(body->slots, sizeof(size_t)),
        allocate(2 * (collar->count + body->ghost_count) * fields, sizeof(double))};

    for (size_t c = 0; c < collar->count; c++) {
        motion.place[collar->slots[c]] = c;
        for (size_t f = 0; f < 2 * fields; f++)
            motion.values[2 * c * fields + f] =
                outside->collar[f % fields * rows + 2 * (collar->first + c) + f / fields];
    }

    for (size_t g = 0; g < body->ghost_count; g++) {
        const struct ghost *ghost = &body->ghosts[g];
        motion.place[ghost->slot] = collar->count + g;
        for (size_t f = 0; body->collar[ghost->twin] && f < fields; f++) {
            const struct vec own = {motion_of(&motion, ghost->twin, 0)[f],
                                    motion_of(&motion, ghost->twin, 1)[f]};
            motion_of(&motion, ghost->slot, 0)[f] = ghost_image(ghost, own).x;
            motion_of(&motion, ghost->slot, 1)[f] = ghost_image(ghost, own).y;
        }
    }
    return motion;
}

static bool is_rim(const struct pd_body *body, size_t slot)
{
    return body->share[slot] > 0 && !turned_box_holds(body->region, pd_point(body, slot));
}

/* Twice a node's energy while it is linear; see law.h. A bond within the rim counts once, whole. */
static void remove_node(const struct collar_motion *motion, size_t slot, double *scratch,
                        struct squares *squares)
{
    const struct pd_body *body = motion->body;
    const size_t fields = motion->field_count;
    double *stretch = scratch, *theta = scratch + fields;

    memset(theta, 0, fields * sizeof *theta);
    for (size_t k = 0; k < body->bond_count; k++) {
        if (!pd_is_intact(body, slot, k))
            continue;

        const size_t other = pd_neighbour(body, slot, k);
        const struct bond_kind *kind = pd_kind(body, slot, k);
        memset(stretch, 0, fields * sizeof *stretch);
        for (size_t axis = 0; axis < 2; axis++) {
            const double gauge = body->law.gauge * component(kind->gauge, axis);
            dense_add(fields, gauge, motion_of(motion, other, axis), stretch);
            dense_add(fields, -gauge, motion_of(motion, slot, axis), stretch);
        }

        dense_add(fields, (double)body->gain[slot] * pd_weight_from(body, slot, k) * kind->lever,
                  stretch, theta);
        const double halves = !is_rim(body, other) ? 1 : slot < other ? 2 : 0;
        if (halves > 0)
            add_square(squares, stretch,
                       -halves * pd_energy_scale(body) * pd_bond_weight(body, slot, k));
    }
    if (body->law.chi != 0)
        add_square(squares, theta,
                   -2 * body->law.chi * pd_energy_scale(body) * (double)body->share[slot]);
}

void rim_remove_energy(const struct window_collar *collar, const struct surroundings *outside,
                       double *stiffness)
{
    const size_t fields = outside->field_count;
    const struct collar_motion motion = gather_motion(collar, outside);
    struct squares squares = {fields, 0, allocate(BATCH * fields, sizeof(double)),
                              allocate(BATCH * fields, sizeof(double)), stiffness};
    double *scratch = allocate(2 * fields, sizeof *scratch);

    for (size_t c = 0; c < collar->count; c++)
        if (is_rim(motion.body, collar->slots[c]))
            remove_node(&motion, collar->slots[c], scratch, &squares);
    flush(&squares);

    free(scratch);
    free(squares.vectors);
    free(squares.weighted);
    free(motion.place);
    free(motion.values);
}
