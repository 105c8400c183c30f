/* Putting nodes into slots. */
#include "lib/pd/body/build.h"

enum { CLOUD_STRIDE = 4 * BLOCK };

/* How far, in spacings, a node may be from its lattice site: awk's six digits, and no more. */
static const double OFF_SITE = 0.02;

static void allocate_slots(struct pd_body *body, struct pd_state *state)
{
    body->slots = (body->rows + 2 * body->pad) * body->stride;
    body->own[0] = body->pad;
    body->own[1] = body->pad + body->rows;
    body->share = allocate_aligned(body->slots, sizeof(float));
    body->collar = allocate(body->slots, 1);
    *state = pd_state_new(body->slots);
}

static void place_node(struct pd_body *body, struct pd_state *state, size_t slot,
                       const struct node_columns *nodes, size_t n, double spacing)
{
    body->share[slot] = (float)(nodes->volume[n] / square(spacing));
    body->collar[slot] = nodes->collar && nodes->collar[n] != 0;
    body->node_count++;
    for (size_t axis = 0; axis < 2; axis++) {
        state->u[axis][slot] = nodes->u[axis] ? nodes->u[axis][n] : 0;
        state->v[axis][slot] = nodes->v[axis] ? nodes->v[axis][n] : 0;
        if (body->collar[slot])
            APPEND(
                body->holds, body->hold_count,
                (struct hold){slot, axis,
                              nodes->target[axis] ? nodes->target[axis][n] : state->u[axis][slot],
                              true, 0, 0, 0});
    }
}

static void begin_lattice(struct pd_body *body, struct pd_state *state, const struct scene *scene,
                          const struct lattice *lattice, size_t first, size_t end)
{
    const size_t reach = lattice_reach(scene->problem);
    *body = (struct pd_body){.scene = scene,
                             .lattice = *lattice,
                             .first_row = first,
                             .rows = end - first,
                             .pad = reach + 1,
                             .stride = round_up(lattice->columns + reach, BLOCK)};
    allocate_slots(body, state);
}

void pd_place_rows(struct pd_body *body, struct pd_state *state, const struct scene *scene,
                   const struct lattice *lattice, size_t first, size_t end)
{
    begin_lattice(body, state, scene, lattice, first, end);
    for (size_t j = 0; j < body->rows; j++)
        for (size_t i = 0, slot = (j + body->pad) * body->stride; i < lattice->columns;
             i++, slot++) {
            body->share[slot] = (float)lattice_share(lattice, scene->problem, pd_point(body, slot));
            body->node_count += body->share[slot] > 0;
        }
}

/* Whether a node lies so near to the lattice's border that its ghost might not fit. */
static bool lacks_margin(const struct lattice *lattice, const struct problem *problem,
                         const struct node_columns *nodes)
{
    const struct box sites = {{0, 0}, {(double)lattice->columns - 1, (double)lattice->rows - 1}};
    const struct box inner = box_grown(sites, 0.5 - ceil(problem->pd.ratio));
    for (size_t n = 0; problem->body.mirror_count && n < nodes->count; n++)
        if (!box_holds(inner, lattice_place(lattice, vec(nodes->x[n], nodes->y[n]))))
            return true;
    return false;
}

bool pd_place_on_lattice(struct pd_body *body, struct pd_state *state, const struct scene *scene,
                         const struct lattice *given, const struct node_columns *nodes)
{
    const struct lattice wide = lattice_with_ghosts(given, scene->problem);
    const struct lattice *lattice = lacks_margin(given, scene->problem, nodes) ? &wide : given;
    begin_lattice(body, state, scene, lattice, 0, lattice->rows);
    for (size_t n = 0; n < nodes->count; n++) {
        const struct vec place = lattice_place(lattice, vec(nodes->x[n], nodes->y[n])),
                         site = {round(place.x), round(place.y)};
        if (distance(place, site) > OFF_SITE ||
            !box_holds(
                (struct box){{0, 0}, {(double)lattice->columns - 1, (double)lattice->rows - 1}},
                site))
            return false;
        const size_t slot = ((size_t)site.y + body->pad) * body->stride + (size_t)site.x;
        if (body->share[slot] > 0)
            return false;
        place_node(body, state, slot, nodes, n, lattice->spacing);
    }
    return true;
}

void pd_place_cloud(struct pd_body *body, struct pd_state *state, const struct scene *scene,
                    const struct node_columns *nodes)
{
    double *volumes = duplicate(nodes->volume, nodes->count, sizeof *volumes);
    const size_t count = nodes->count;
    *body = (struct pd_body){.scene = scene,
                             .stride = CLOUD_STRIDE,
                             .rows = round_up(count, CLOUD_STRIDE) / CLOUD_STRIDE,
                             .lattice = {.axis = {1, 0}, .spacing = cloud_spacing(volumes, count)},
                             .volumes = volumes};
    allocate_slots(body, state);
    body->points = allocate(body->slots, sizeof *body->points);
    for (size_t n = 0; n < count; n++) {
        body->points[n] = vec(nodes->x[n], nodes->y[n]);
        place_node(body, state, n, nodes, n, body->lattice.spacing);
    }
    body->grid = grid_build(body->points, count, 2 * body->lattice.spacing);
}
