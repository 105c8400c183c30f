#include "lib/pd/path/assembly.h"

#include "lib/linalg/dense.h"
#include "lib/linalg/lbfgs.h"
#include "lib/pd/path/rim.h"

#include <string.h>

static struct assembled_body assemble_body(struct pd *pd, double energy_unit)
{
    const struct pd_body *body = &pd->body;
    struct assembled_body part = {.pd = pd,
                                  .force_scale = allocate_aligned(2 * body->slots, sizeof(float))};

    for (size_t slot = 0; slot < body->slots; slot++) {
        if (body->collar[slot] && body->share[slot] > 0)
            APPEND(part.collar_slots, part.collar_count, slot);
        part.force_scale[slot] = part.force_scale[body->slots + slot] =
            (float)(-pd_force_unit(body, slot) / (body->law.gauge * energy_unit));
    }
    for (size_t h = 0; h < body->hold_count; h++)
        part.force_scale[body->holds[h].axis * body->slots + body->holds[h].slot] = 0;
    return part;
}

static double *multiply_modes(const struct assembled_body *part, const struct surroundings *outside)
{
    const size_t modes = outside->field_count - LOAD_FIELDS, rows = 2 * outside->collar_count;
    const double *shapes = outside->collar + LOAD_FIELDS * rows + 2 * part->first_collar;
    double *products = allocate(modes * modes, sizeof *products);

    for (size_t m = 0; m < modes; m++)
        for (size_t n = 0; n <= m; n++) {
            double sum = 0;
            dense_apply(2 * part->collar_count, 1, shapes + m * rows, NULL, NULL, shapes + n * rows,
                        &sum);
            products[m * modes + n] = products[n * modes + m] = sum;
        }
    return products;
}

struct assembly assembly_new(struct pd *bodies, size_t body_count,
                             const struct surroundings *outside)
{
    const size_t fields = outside->field_count;
    struct assembly assembly = {
        .body_count = body_count,
        .bodies = allocate(body_count, sizeof *assembly.bodies),
        .outside = outside,
        .stiffness = duplicate(outside->stiffness, fields * fields, sizeof(double)),
        .energy_unit = bodies->body.law.fracture_energy * bodies->body.law.horizon,
        .fields = allocate(fields, sizeof(double)),
        .field_gradient = allocate(fields, sizeof(double)),
        .collar_values = allocate(2 * outside->collar_count, sizeof(double))};
    size_t collars = 0, slots = 0;

    for (size_t b = 0; b < body_count; b++) {
        struct assembled_body *part = &assembly.bodies[b];
        *part = assemble_body(&bodies[b], assembly.energy_unit);
        part->first = assembly.first_mode;
        part->first_collar = collars;
        if (fields) {
            const struct window_collar collar = {&bodies[b].body, part->first_collar,
                                                 part->collar_count, part->collar_slots};
            rim_remove_energy(&collar, outside, assembly.stiffness);
            part->mode_products = multiply_modes(part, outside);
        }

        assembly.first_mode += 2 * bodies[b].body.slots;
        collars += part->collar_count;
        slots = most(slots, bodies[b].body.slots);
    }

    assembly.length =
        assembly.first_mode + round_up(assembly_mode_count(&assembly), LBFGS_MULTIPLE);
    for (size_t axis = 0; axis < 2; axis++)
        assembly.forces[axis] = allocate_aligned(slots, sizeof(double));
    return assembly;
}

void assembly_free(struct assembly *assembly)
{
    for (size_t b = 0; b < assembly->body_count; b++) {
        free(assembly->bodies[b].force_scale);
        free(assembly->bodies[b].collar_slots);
        free(assembly->bodies[b].mode_products);
    }

    void *const owned[] = {assembly->bodies,         assembly->stiffness,     assembly->fields,
                           assembly->field_gradient, assembly->collar_values, assembly->forces[0],
                           assembly->forces[1]};
    for (size_t k = 0; k < COUNT_OF(owned); k++)
        free(owned[k]);
    *assembly = (struct assembly){0};
}

static void place_fields(struct assembly *assembly, const double *unknowns, double scale)
{
    const struct surroundings *outside = assembly->outside;

    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        assembly->fields[field_of(group)] = assembly->factors[group];
    for (size_t m = 0; m < assembly_mode_count(assembly); m++)
        assembly->fields[LOAD_FIELDS + m] =
            scale * sqrt(assembly->energy_unit) * unknowns[assembly->first_mode + m];

    memset(assembly->collar_values, 0, 2 * outside->collar_count * sizeof(double));
    dense_apply(2 * outside->collar_count, outside->field_count, outside->collar, assembly->fields,
                assembly->collar_values, NULL, NULL);
}

static void place_body(const struct assembly *assembly, const struct assembled_body *part,
                       const double *unknowns, double scale)
{
    struct pd *pd = part->pd;
    const struct pd_body *body = &pd->body;
    const double factor = scale / body->law.gauge;

    for (size_t axis = 0; axis < 2; axis++) {
        const double *own = unknowns + part->first + axis * body->slots;
        for (size_t slot = 0; slot < body->slots; slot++)
            pd->state.u[axis][slot] = factor * own[slot];
        for (size_t c = 0; c < part->collar_count; c++)
            pd->state.u[axis][part->collar_slots[c]] =
                assembly->collar_values[2 * (part->first_collar + c) + axis];
    }

    for (const struct hold *hold = body->holds; hold != body->holds + body->hold_count; hold++)
        if (!hold->collar)
            pd->state.u[hold->axis][hold->slot] =
                assembly->factors[GROUP_SCALED] * hold->value +
                assembly->factors[GROUP_CONSTANT] * hold->constant;
    pd_prepare(pd, pd->scratch.precise);
}

void assembly_place(struct assembly *assembly, const double *unknowns,
                    const double factors[GROUP_COUNT], double scale)
{
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        assembly->factors[group] = scale * factors[group];
    if (assembly->outside->field_count)
        place_fields(assembly, unknowns, scale);
    for (size_t b = 0; b < assembly->body_count; b++)
        place_body(assembly, &assembly->bodies[b], unknowns, scale);
}

void assembly_scale(struct assembly *assembly, double factor)
{
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        assembly->factors[group] *= factor;
    for (size_t f = 0; f < assembly->outside->field_count; f++)
        assembly->fields[f] *= factor;
    for (size_t b = 0; b < assembly->body_count; b++)
        pd_scale_motion(assembly->bodies[b].pd, factor);
}

struct dissipation assembly_dissipation(const struct assembly *assembly, double factor)
{
    struct dissipation total = {0, 0};
    for (size_t b = 0; b < assembly->body_count; b++) {
        const struct dissipation own = pd_dissipation(assembly->bodies[b].pd, factor);
        total.dissipated += own.dissipated;
        total.rate += own.rate;
    }
    return total;
}

static void find_forces(const struct assembly *assembly, struct pd *pd)
{
    const struct step loads = {.load = assembly->factors[GROUP_SCALED],
                               .constant = assembly->factors[GROUP_CONSTANT],
                               .factor = 1};
    pd_forces(pd, &loads, assembly->forces);
}

static void add_exterior(struct assembly *assembly, double scale, float *gradient)
{
    const struct surroundings *outside = assembly->outside;
    const size_t count = outside->field_count;

    memset(assembly->field_gradient, 0, count * sizeof(double));
    dense_apply(count, count, assembly->stiffness, assembly->fields, assembly->field_gradient, NULL,
                NULL);
    dense_apply(2 * outside->collar_count, count, outside->collar, NULL, NULL,
                assembly->collar_values, assembly->field_gradient);
    for (enum load_group group = 0; group < GROUP_COUNT; group++)
        dense_add(count, -assembly->factors[group], outside->work[group], assembly->field_gradient);

    for (size_t m = 0; m < assembly_mode_count(assembly); m++)
        gradient[assembly->first_mode + m] = (float)(assembly->field_gradient[LOAD_FIELDS + m] /
                                                     (scale * sqrt(assembly->energy_unit)));
}

void assembly_gradient(struct assembly *assembly, double scale, float *gradient)
{
    const float per_scale = (float)(1 / scale);

    for (const struct assembled_body *part = assembly->bodies;
         part != assembly->bodies + assembly->body_count; part++) {
        const struct pd_body *body = &part->pd->body;
        const size_t start = body->pad * body->stride, end = start + body->rows * body->stride;

        find_forces(assembly, part->pd);
        for (size_t axis = 0; axis < 2; axis++) {
            const double *force = assembly->forces[axis];
            const float *factor = part->force_scale + axis * body->slots;
            float *own = gradient + part->first + axis * body->slots;
            for (size_t slot = start; slot < end; slot++)
                own[slot] = factor[slot] * per_scale * (float)force[slot];
            for (size_t c = 0; c < part->collar_count; c++)
                assembly->collar_values[2 * (part->first_collar + c) + axis] =
                    -pd_force_unit(body, part->collar_slots[c]) * force[part->collar_slots[c]];
        }
        pd_note_held_forces(part->pd, assembly->forces);
    }

    if (assembly->outside->field_count)
        add_exterior(assembly, scale, gradient);
}

static void add_body_work(const struct pd *pd, enum load_group group, struct load_work *work)
{
    const struct pd_body *body = &pd->body;

    for (const struct node_load *load = body->loads; load != body->loads + body->load_count; load++)
        work->of_forces += pd_force_unit(body, load->slot) *
                           dot(group == GROUP_SCALED ? load->force : load->constant,
                               pd_displacement(&pd->state, load->slot));
    for (const struct tie *tie = body->ties; tie != body->ties + body->tie_count; tie++)
        work->of_reactions += tie->stiffness * tie->extension * tie->targets[group];
    for (const struct hold *hold = body->holds; hold != body->holds + body->hold_count; hold++)
        if (!hold->collar)
            work->of_reactions +=
                hold->reaction * (group == GROUP_SCALED ? hold->value : hold->constant);
}

struct load_work assembly_work(const struct assembly *assembly, enum load_group group)
{
    const struct surroundings *outside = assembly->outside;
    struct load_work work = {0, 0};

    if (outside->field_count)
        work = (struct load_work){
            dense_dot(outside->field_count, outside->work[group], assembly->fields),
            assembly->field_gradient[field_of(group)]};
    for (size_t b = 0; b < assembly->body_count; b++)
        add_body_work(assembly->bodies[b].pd, group, &work);
    return work;
}
