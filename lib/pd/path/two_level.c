#include "lib/pd/path/two_level.h"

#include "lib/linalg/cholesky.h"
#include "lib/linalg/dense.h"
#include "lib/pd/solve/hat_stiffness.h"

#include <string.h>

/* In horizons: the width of a hat's cell. */
static const double CELL = 2;

/* The two levels overlap, so each gives only this share of its own answer. */
static const double OWN_SHARE = 0.8, HATS_SHARE = 0.8;

/* Slots of a row that have the same hats. */
struct hat_run {
    size_t slot, count;
    struct vec place; /* of the first in their cell */
};

struct level_body {
    struct hats hats;
    size_t first_hat;
    float *compliance; /* for each unknown */
    size_t run_count;
    struct hat_run *runs; /* of free nodes */
};

/* The modes are one node of the graph, after all hats. */
struct two_level {
    const struct assembly *assembly;
    struct level_body *bodies;
    size_t hat_count;
    struct block_graph graph;
    struct blocks stiffness;
    struct cholesky *factor;
    double *loads; /* on the hats and the modes, and then their motion */
};

/* Per thickness, against the motion of one node in any direction. */
static double node_stiffness(const struct pd *pd, size_t slot, bool weakened)
{
    const struct pd_body *body = &pd->body;
    double sum = 0;

    for (size_t k = 0; k < body->bond_count; k++)
        if (pd_is_intact(body, slot, k)) {
            const struct vec gauge = pd_kind(body, slot, k)->gauge;
            sum += pd_bond_weight(body, slot, k) * dot(gauge, gauge) *
                   (weakened ? pd_secant(pd, slot, k) : 1);
        }
    return pd_energy_scale(body) * square(body->law.gauge) * sum;
}

static float *find_compliances(const struct assembly *assembly, const struct assembled_body *part)
{
    const struct pd *pd = part->pd;
    const struct pd_body *body = &pd->body;
    const double unit = OWN_SHARE * square(body->law.gauge) * assembly->energy_unit;
    const double softest = 0.2; /* of a sound node, as its bonds may close */
    float *compliance = allocate_aligned(2 * body->slots, sizeof *compliance);
    double whole = 0;

    for (size_t slot = 0; slot < body->slots; slot++) {
        if (part->force_scale[slot] == 0 && part->force_scale[body->slots + slot] == 0)
            continue;

        const bool is_whole = body->block_kinds[slot / BLOCK] == BLOCK_WHOLE;
        double stiffness = is_whole && whole > 0 ? whole : node_stiffness(pd, slot, false);
        whole = is_whole ? stiffness : whole;
        if (pd_block_memory(&pd->state, slot))
            stiffness = higher(node_stiffness(pd, slot, true), softest * stiffness);

        for (size_t i = slot; stiffness > 0 && i < 2 * body->slots; i += body->slots)
            compliance[i] = part->force_scale[i] != 0 ? (float)(unit / stiffness) : 0;
    }
    return compliance;
}

static void find_runs(const struct pd_body *body, struct level_body *level)
{
    const struct hats *hats = &level->hats;

    for (size_t slot = 0; slot < body->slots; slot++) {
        if (!(body->share[slot] > 0) || body->collar[slot])
            continue;

        struct hat_run *last = level->run_count ? &level->runs[level->run_count - 1] : NULL;
        if (last && last->slot + last->count == slot && slot % body->stride &&
            memcmp(hats->at_slot[slot], hats->at_slot[slot - 1], sizeof *hats->at_slot) == 0)
            last->count++;
        else
            APPEND(level->runs, level->run_count,
                   (struct hat_run){slot, 1,
                                    hats_place(hats, slot % body->stride, slot / body->stride)});
    }
}

/* The hats follow the modes on the collar, as if each node there hung on a spring between them. */
static void tie_collar(const struct two_level *levels, size_t b, const struct hat_terms *terms)
{
    const struct assembly *assembly = levels->assembly;
    const struct assembled_body *part = &assembly->bodies[b];
    const struct pd_body *body = &part->pd->body;
    const size_t modes = assembly_mode_count(assembly), rows = 2 * assembly->outside->collar_count;
    const double spring = material_shear(&body->scene->problem->material) /
                          square(body->law.horizon / body->law.spacing) * 4;
    const double *shapes = assembly->outside->collar + LOAD_FIELDS * rows + 2 * part->first_collar;

    for (size_t c = 0; c < part->collar_count; c++) {
        const size_t slot = part->collar_slots[c];
        double values[HATS_AT_NODE];
        hats_values(hats_place(terms->hats, slot % body->stride, slot / body->stride), values);
        hats_add_anchor(terms, slot, spring);

        for (size_t p = 0; p < HATS_AT_NODE; p++) {
            const size_t hat = terms->first + terms->hats->at_slot[slot][p];
            if (terms->links) {
                links_add(&terms->links[hat], levels->hat_count);
                links_add(&terms->links[levels->hat_count], hat);
                continue;
            }

            double *block = blocks_at(terms->matrix, levels->hat_count, hat);
            for (size_t m = 0; m < modes; m++)
                for (size_t axis = 0; axis < 2; axis++)
                    block[axis * modes + m] -= spring * values[p] * shapes[m * rows + 2 * c + axis];
        }
    }

    double *own =
        terms->matrix ? blocks_at(terms->matrix, levels->hat_count, levels->hat_count) : NULL;
    for (size_t m = 0; own && m < modes; m++)
        for (size_t n = 0; n < modes; n++)
            own[m * modes + n] += spring * part->mode_products[m * modes + n];
}

static void add_terms(const struct two_level *levels, struct links *links, struct blocks *matrix)
{
    const struct assembly *assembly = levels->assembly;
    const size_t modes = assembly_mode_count(assembly), fields = assembly->outside->field_count;

    for (size_t b = 0; b < assembly->body_count; b++) {
        const struct level_body *level = &levels->bodies[b];
        const struct hat_terms terms = {&level->hats, assembly->bodies[b].pd, level->first_hat,
                                        links, matrix};
        hats_add_body(&terms);
        if (modes)
            tie_collar(levels, b, &terms);
    }

    for (size_t m = 0; matrix && m < modes; m++)
        dense_add(modes, 1, assembly->outside->stiffness + (LOAD_FIELDS + m) * fields + LOAD_FIELDS,
                  blocks_at(matrix, levels->hat_count, levels->hat_count) + m * modes);
}

static bool factor_hats(struct two_level *levels, struct error *err)
{
    const size_t modes = assembly_mode_count(levels->assembly),
                 count = levels->hat_count + (modes > 0);
    struct links *links = allocate(count, sizeof *links);
    struct position *positions = allocate(count, sizeof *positions);
    size_t *sizes = allocate(count, sizeof *sizes);

    for (size_t b = 0; b < levels->assembly->body_count; b++)
        for (size_t h = 0; h < levels->bodies[b].hats.count; h++) {
            positions[levels->bodies[b].first_hat + h] = levels->bodies[b].hats.positions[h];
            positions[levels->bodies[b].first_hat + h].along[2] = (double)(b + 1);
        }
    for (size_t h = 0; h < count; h++)
        sizes[h] = h < levels->hat_count ? 2 : modes;

    add_terms(levels, links, NULL);
    levels->graph = graph_from_links(links, count);
    levels->stiffness = blocks_new(&levels->graph, sizes);
    add_terms(levels, NULL, &levels->stiffness);
    levels->factor = cholesky_factor(&levels->stiffness, positions, err);
    levels->loads = allocate(3 * blocks_order(&levels->stiffness), sizeof *levels->loads);

    free(positions);
    free(sizes);
    return levels->factor != NULL;
}

struct two_level *two_level_new(const struct assembly *assembly, struct error *err)
{
    struct two_level *levels = allocate(1, sizeof *levels);
    levels->assembly = assembly;
    levels->bodies = allocate(assembly->body_count, sizeof *levels->bodies);

    for (size_t b = 0; b < assembly->body_count; b++) {
        const struct pd *pd = assembly->bodies[b].pd;
        struct level_body *level = &levels->bodies[b];
        level->compliance = find_compliances(assembly, &assembly->bodies[b]);
        if (pd->body.points)
            return levels;

        level->hats =
            hats_build(pd, (size_t)(CELL * pd->body.law.horizon / pd->body.law.spacing + 1e-6));
        level->first_hat = levels->hat_count;
        levels->hat_count += level->hats.count;
        find_runs(&pd->body, level);
    }

    if (factor_hats(levels, err))
        return levels;
    two_level_free(levels);
    return NULL;
}

void two_level_free(struct two_level *levels)
{
    if (!levels)
        return;

    for (size_t b = 0; b < levels->assembly->body_count; b++) {
        hats_free(&levels->bodies[b].hats);
        free(levels->bodies[b].compliance);
        free(levels->bodies[b].runs);
    }
    cholesky_free(levels->factor);
    blocks_free(&levels->stiffness);
    graph_free(&levels->graph);
    free(levels->loads);
    free(levels->bodies);
    free(levels);
}

/* `vector` and `loads` are one body's. */
static void gather(const struct level_body *level, const struct pd_body *body, const float *vector,
                   double *loads)
{
    const double step = 1 / (double)level->hats.width;

    for (const struct hat_run *run = level->runs; run != level->runs + level->run_count; run++) {
        const uint32_t *hats = level->hats.at_slot[run->slot];
        for (size_t axis = 0; axis < 2; axis++) {
            const float *own = vector + axis * body->slots + run->slot;
            float sum = 0, moment = 0;
            for (size_t i = run->count; i-- > 0;) {
                moment += sum;
                sum += own[i];
            }

            const double right =
                body->law.gauge * (run->place.x * (double)sum + step * (double)moment);
            const double left = body->law.gauge * (double)sum - right;
            loads[2 * (size_t)hats[0] + axis] += left * (1 - run->place.y);
            loads[2 * (size_t)hats[1] + axis] += right * (1 - run->place.y);
            loads[2 * (size_t)hats[2] + axis] += left * run->place.y;
            loads[2 * (size_t)hats[3] + axis] += right * run->place.y;
        }
    }
}

static void spread(const struct level_body *level, const struct pd_body *body, const double *motion,
                   double factor, float *vector)
{
    const double step = 1 / (double)level->hats.width;

    for (const struct hat_run *run = level->runs; run != level->runs + level->run_count; run++) {
        const uint32_t *hats = level->hats.at_slot[run->slot];
        for (size_t axis = 0; axis < 2; axis++) {
            const double *at = motion + axis, y = run->place.y;
            const double left =
                factor * (at[2 * (size_t)hats[0]] * (1 - y) + at[2 * (size_t)hats[2]] * y);
            const double right =
                factor * (at[2 * (size_t)hats[1]] * (1 - y) + at[2 * (size_t)hats[3]] * y);
            const float start = (float)(left + (right - left) * run->place.x),
                        rise = (float)((right - left) * step);

            float *own = vector + axis * body->slots + run->slot;
            for (int i = 0; i < (int)run->count; i++)
                own[i] += start + rise * (float)i;
        }
    }
}

void two_level_apply(void *two_level, float *vector)
{
    const struct two_level *levels = two_level;
    const struct assembly *assembly = levels->assembly;
    const size_t modes = assembly_mode_count(assembly), order = 2 * levels->hat_count + modes;
    const double root = sqrt(assembly->energy_unit);
    double *of_modes = levels->loads + 2 * levels->hat_count;

    if (levels->factor) {
        memset(levels->loads, 0, order * sizeof *levels->loads);
        for (size_t b = 0; b < assembly->body_count; b++)
            gather(&levels->bodies[b], &assembly->bodies[b].pd->body,
                   vector + assembly->bodies[b].first,
                   levels->loads + 2 * levels->bodies[b].first_hat);
        for (size_t m = 0; m < modes; m++)
            of_modes[m] = (double)vector[assembly->first_mode + m] / root;

        cholesky_substitute(levels->factor, levels->loads, levels->loads + order);
        for (size_t m = 0; m < modes; m++)
            vector[assembly->first_mode + m] = (float)(HATS_SHARE * root * of_modes[m]);
    }

    for (size_t b = 0; b < assembly->body_count; b++) {
        const struct level_body *level = &levels->bodies[b];
        const struct pd_body *body = &assembly->bodies[b].pd->body;
        float *own = vector + assembly->bodies[b].first;
        for (size_t i = 0; i < 2 * body->slots; i++)
            own[i] *= level->compliance[i];
        if (levels->factor)
            spread(level, body, levels->loads + 2 * level->first_hat,
                   HATS_SHARE * body->law.gauge * assembly->energy_unit, own);
    }
}
