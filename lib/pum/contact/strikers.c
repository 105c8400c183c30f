#include "lib/pum/contact/strikers.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* The thickness of the layer that a spring stands for, in cells. */
static const double LAYER = 0.1;

/* In time steps. */
static const double LEAD = 0.5;

struct mortar strikers_mortar(const struct space *space)
{
    struct mortar mortar = mortar_build(space, false);
    for (size_t n = 0; n < mortar.node_count; n++) {
        struct mortar_node *node = &mortar.nodes[n];
        size_t leaf = 0;
        cover_near(&space->cover, box_around(node->point, SPACE_NUDGE), &leaf, 1);
        node->give = LAYER * cell_size(space->cover.leaves[leaf]) / node->length;
    }
    return mortar;
}

void strikers_begin(struct strikers *strikers, const struct system *system)
{
    const struct space *space = system->space;
    const struct mortar *mortar = &strikers->mortar;
    strikers->mortar = strikers_mortar(space);
    strikers->loads = mortar_restrict(mortar, system);
    strikers->pressing = pressing_new(mortar, space->coefficient_count);
    strikers->travel = allocate(mortar->loads.column_count, sizeof(double));

    strikers->stiffness = allocate(mortar->node_count, sizeof(double));
    for (size_t n = 0; n < mortar->node_count; n++)
        strikers->stiffness[n] = space->scene.problem->material.young / mortar->nodes[n].give;
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        strikers->lifts[g] = allocate(mortar->loads.column_count, sizeof(double));
        entries_apply_transposed(&mortar->loads, system->lift[g], strikers->lifts[g]);
    }
}

void strikers_free(struct strikers *strikers)
{
    mortar_free(&strikers->mortar);
    free(strikers->loads.items);
    free(strikers->stiffness);
    for (size_t g = 0; g < GROUP_COUNT; g++)
        free(strikers->lifts[g]);
    free(strikers->travel);
    pressing_free(&strikers->pressing);
    *strikers = (struct strikers){0};
}

/* The force of a node at which the body has moved so far. */
static double spring_force(const struct strikers *strikers, size_t node, double travel, double load)
{
    const double *targets = strikers->mortar.nodes[node].targets;
    const double depth = load * targets[GROUP_SCALED] + targets[GROUP_CONSTANT] - travel;
    return strikers->stiffness[node] * higher(depth, 0);
}

void strikers_push(struct strikers *strikers, const double *position, const double *speed,
                   double load, double load_rate)
{
    const size_t size = strikers->loads.column_count;
    double *travel = duplicate(strikers->lifts[GROUP_CONSTANT], size, sizeof *travel);
    double *rates = allocate(size, sizeof *rates);
    dense_add(size, load, strikers->lifts[GROUP_SCALED], travel);
    dense_add(size, load_rate, strikers->lifts[GROUP_SCALED], rates);
    entries_apply_transposed(&strikers->loads, position, travel);
    entries_apply_transposed(&strikers->loads, speed, rates);

    const double lead = LEAD * strikers->step;
    strikers->work = 0;
    for (size_t n = 0; n < strikers->mortar.node_count; n++) {
        const size_t i = PER_NODE * n + NORMAL;
        const double before = strikers->pressing.forces[i];
        const double force =
            spring_force(strikers, n, travel[i] + lead * rates[i], load + lead * load_rate);
        strikers->work += (before + force) / 2 * (travel[i] - strikers->travel[i]);
        strikers->pressing.forces[i] = force;
        strikers->travel[i] = travel[i];
    }
    free(travel);
    free(rates);
}

/* The work of a traction on the displacement of another space. */
static double work_on(const struct solution *solution, struct vec p, struct vec force)
{
    const struct vec world = scene_to_world(&solution->space.scene, p);
    return dot(force, solution_sample(solution, world, world).displacement);
}

void strikers_push_as_before(struct strikers *strikers, const struct space *space,
                             const struct solution *before)
{
    const struct mortar *mortar = &strikers->mortar;
    const struct actions *oneway = &space->scene.oneway;
    double *travel = allocate(mortar->loads.column_count, sizeof *travel);
    struct rule rule = {0};
    for (size_t s = 0; s < mortar->span_count; s++) {
        const struct mortar_span *span = &mortar->spans[s];
        rule_for_segment(span->where, &rule);
        for (const struct node *at = rule.nodes; at != rule.nodes + rule.count; at++)
            for (size_t which = 0; which < 2; which++)
                travel[PER_NODE * (span->node + which) + NORMAL] +=
                    at->weight *
                    work_on(before, at->point,
                            mortar_unit_traction(mortar, span, which, NORMAL, at->point));
    }

    /* The pads are the last nodes. */
    for (size_t p = 0, n = mortar->node_count - oneway->pad_count; p < oneway->pad_count; p++, n++)
        for (size_t t = 0; t < oneway->pads[p].count; t++) {
            const struct traction *traction = &oneway->pads[p].tractions[t];
            rule_for_segment(traction->where, &rule);
            for (const struct node *at = rule.nodes; at != rule.nodes + rule.count; at++)
                travel[PER_NODE * n + NORMAL] +=
                    at->weight * work_on(before, at->point, traction->value);
        }
    free(rule.nodes);

    for (size_t n = 0; n < mortar->node_count; n++)
        strikers->pressing.forces[PER_NODE * n + NORMAL] =
            spring_force(strikers, n, travel[PER_NODE * n + NORMAL], before->load);
    free(travel);
}

void strikers_add_forces(const struct strikers *strikers, double factor, double *loads)
{
    double *forces = allocate(strikers->loads.column_count, sizeof *forces);
    dense_add(strikers->loads.column_count, factor, strikers->pressing.forces, forces);
    entries_apply(&strikers->loads, forces, loads);
    free(forces);
}

void strikers_add_stiffness(const struct strikers *strikers, const double *x, double *y)
{
    double *forces = allocate(strikers->loads.column_count, sizeof *forces);
    entries_apply_transposed(&strikers->loads, x, forces);
    for (size_t n = 0; n < strikers->mortar.node_count; n++)
        forces[PER_NODE * n + NORMAL] *= (1 + 2 * LEAD) * strikers->stiffness[n];
    entries_apply(&strikers->loads, forces, y);
    free(forces);
}

void strikers_publish(struct strikers *strikers, size_t coefficient_count)
{
    memset(strikers->pressing.loads, 0, coefficient_count * sizeof(double));
    entries_apply(&strikers->mortar.loads, strikers->pressing.forces, strikers->pressing.loads);
}
