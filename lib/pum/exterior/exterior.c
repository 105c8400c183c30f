/* With the rings' loads as the columns of F, and the whole body's stiffness K, the modes are
 *
 *     K^-1 F M,    where M^T (F^T K^-1 F) M = I
 *
 * The fields and their loads are kept as batches; see batch.h. */
#include "lib/pum/exterior/exterior.h"

#include "lib/base/memory.h"
#include "lib/linalg/batch.h"
#include "lib/linalg/dense.h"
#include "lib/pum/exterior/holding.h"
#include "lib/pum/exterior/ring.h"
#include "lib/pum/exterior/sample.h"
#include "lib/pum/exterior/whole.h"
#include "lib/pum/field/field.h"

/* A response repeats the others if less than this share of its energy is its own. The solve's
 * round-off in a slender body is a few digits below that. */
static const double DEPENDENT = 1e-7;

static const size_t FIELD_OF_GROUP[GROUP_COUNT] = {
    [GROUP_CONSTANT] = FIELD_CONSTANT, [GROUP_SCALED] = FIELD_SCALED};

struct exterior_fields {
    struct problem linear; /* the case without its `contact` line; it borrows the arrays */
    struct space space;
    struct columns batch;
};

/* M: for each mode, its amount of each response. The caller frees the values. */
static struct columns orthonormal_mixing(struct columns responses, struct columns loads)
{
    const size_t n = loads.count;
    const struct columns response_batch = columns_transposed(responses),
                         load_batch = columns_transposed(loads);
    double *energies = batch_products(response_batch, load_batch);
    struct columns mixing = columns_new(n, n);
    mixing.count = n ? dense_orthonormal(n, energies, DEPENDENT, mixing.values) : 0;
    free(energies);
    free(load_batch.values);
    free(response_batch.values);
    return mixing;
}

/* A batch of a vector for each group, and then the mixtures of the rings' vectors. */
static struct columns gather(double *const of_groups[GROUP_COUNT], struct columns of_rings,
                             struct columns mixing)
{
    const struct columns batch = columns_new(FIRST_MODE + mixing.count, of_rings.length);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        for (size_t c = 0; c < batch.count; c++)
            columns_at(batch, c)[FIELD_OF_GROUP[g]] = of_groups[g][c];

    const struct columns amounts = columns_transposed(mixing);
    dense_product(&(struct product){mixing.count, batch.count, of_rings.count, amounts.values,
                                    of_rings.values, batch.values + FIRST_MODE, mixing.count,
                                    of_rings.length, batch.length, 1, false});
    free(amounts.values);
    return batch;
}

/* Returns the fields and sets their loads. The caller frees the values of both. */
static struct columns find_fields(const struct whole_body *whole, struct cutouts cutouts,
                                  struct columns *loads)
{
    const struct columns on_rings = ring_loads(whole->system.space, cutouts);
    const struct columns responses = equilibrium_respond_to_all(&whole->equilibrium, on_rings);
    const struct columns mixing = orthonormal_mixing(responses, on_rings);

    double *solutions[GROUP_COUNT];
    for (size_t g = 0; g < GROUP_COUNT; g++)
        solutions[g] = columns_at(whole->solutions, g);
    const struct columns fields = gather(solutions, responses, mixing);
    *loads = gather(whole->system.force, on_rings, mixing);

    free(mixing.values);
    free(responses.values);
    free(on_rings.values);
    return fields;
}

static void reduce(struct exterior *exterior, struct whole_body *whole, struct cutouts cutouts)
{
    struct columns loads;
    const struct columns fields = find_fields(whole, cutouts, &loads);
    exterior->fields->batch = fields;
    exterior->field_count = fields.length;

    struct outside outside = outside_new(&whole->system, cutouts);
    for (enum load_group g = 0; g < GROUP_COUNT; g++)
        exterior->work[g] = outside_work(&outside, whole->system.space, g, fields);
    exterior->reactions = holding_forces(&outside, &whole->system, fields, loads);
    exterior->stiffness =
        outside_stiffness(&outside, &whole->system, fields); /* alters the system */
    outside_free(&outside);
    free(loads.values);
}

bool exterior_build(struct exterior *exterior, const struct problem *problem,
                    const struct polylines *cracks, const struct cutout *cutouts,
                    size_t cutout_count, struct error *err)
{
    *exterior = (struct exterior){.fields = allocate(1, sizeof *exterior->fields)};
    for (size_t c = 0; c < cutout_count; c++) {
        const struct vec span = box_span(cutouts[c].box);
        if (!(cutouts[c].horizon > 0 && span.x > 0 && span.y > 0))
            return FAIL(err, "window %zu has no area or no horizon", c);
    }

    struct space *space = &exterior->fields->space;
    exterior->fields->linear = *problem;
    exterior->fields->linear.has_contact = false;
    space_begin(space, &exterior->fields->linear, cracks);
    const struct cutouts in_scene = {cutout_count, allocate(cutout_count, sizeof *cutouts)};
    for (size_t c = 0; c < cutout_count; c++)
        in_scene.items[c] = cutout_mapped(cutouts[c], space->scene.origin, space->scene.length);

    struct whole_body whole;
    const bool ok = whole_solve(&whole, space, in_scene, err);
    if (ok)
        reduce(exterior, &whole, in_scene);
    whole_free(&whole);
    free(in_scene.items);
    return ok;
}

void exterior_free(struct exterior *exterior)
{
    if (exterior->fields) {
        space_free(&exterior->fields->space);
        free(exterior->fields->batch.values);
    }
    free(exterior->fields);
    free(exterior->stiffness);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        free(exterior->work[g]);
    free(exterior->reactions);
    *exterior = (struct exterior){0};
}

void exterior_displacements(const struct exterior *exterior, struct vec p, struct vec anchor,
                            struct vec *values)
{
    const struct exterior_fields *fields = exterior->fields;
    struct vec at;
    const struct spot spot = space_locate(&fields->space, p, anchor, &at);
    sample_displacements(&fields->space, &spot, at, fields->batch, values);
}

void exterior_stresses(const struct exterior *exterior, struct vec p, struct stress *values)
{
    const struct exterior_fields *fields = exterior->fields;
    struct vec at;
    const struct spot spot = space_locate(&fields->space, p, p, &at);
    sample_stresses(&fields->space, &spot, at, fields->batch, values);
}
