#include "lib/pd/path/curve.h"

#include "lib/linalg/dense.h"
#include "lib/model/machine.h"

static const struct scene *scene_of(const struct path *path)
{
    return path->assembly.bodies[0].pd->body.scene;
}

/* With forces, the displacement is the one that they work through; else the force is the one that
 * works through the supports' stroke. */
static double curve_force(const struct path *path)
{
    const struct scene *scene = scene_of(path);
    const double force = machine_force(scene), stroke = machine_stroke(scene->problem);
    const double per_thickness = force > 0 || !(stroke > 0)
                                     ? force * path->point.factors[GROUP_SCALED]
                                     : path->point.loads[GROUP_SCALED].of_reactions / stroke;
    return per_thickness * scene->problem->material.thickness;
}

/* The window in which a point is well clear of the collar, or NULL. */
static const struct pd *window_at(const struct path *path, struct vec p)
{
    for (size_t b = 0; b < path->assembly.body_count; b++) {
        const struct pd *pd = path->assembly.bodies[b].pd;
        const struct turned_box *region = pd->body.region;
        if (!region ||
            box_holds(box_grown(region->box, -pd->body.law.horizon), turned_box_place(region, p)))
            return pd;
    }
    return NULL;
}

static void add_instrument(struct curve_row *row, double value)
{
    APPEND(row->instruments, row->instrument_count, value);
}

/* `outer` holds what the exterior reads, in the order of the surroundings' readings. */
static void read_instruments(const struct path *path, const double *outer, struct curve_row *row)
{
    const struct problem *problem = scene_of(path)->problem;
    struct vec *reactions = allocate(problem->load_count, sizeof *reactions);

    for (size_t b = 0; b < path->assembly.body_count; b++)
        pd_add_reactions(path->assembly.bodies[b].pd, reactions);
    for (size_t l = 0; l < problem->load_count; l++, outer += 2)
        for (size_t axis = 0; problem->loads[l].is_support && axis < 2; axis++)
            add_instrument(row, (outer[axis] + component(reactions[l], axis)) *
                                    problem->material.thickness);
    free(reactions);

    for (size_t k = 0; k < problem->probes.count; k++, outer += 2) {
        const struct pd *pd = window_at(path, problem->probes.points[k]);
        struct vec u;
        if (!pd || !pd_probe(pd, problem->probes.points[k], &u))
            u = vec(outer[0], outer[1]);
        add_instrument(row, u.x);
        add_instrument(row, u.y);
    }

    for (const struct gauge *gauge = problem->gauges;
         gauge != problem->gauges + problem->gauge_count; gauge++) {
        double sum = 0;
        for (size_t k = 0; k < 2; k++, outer++) {
            const struct pd *pd = window_at(path, gauge->feet[k].point);
            double reading;
            sum += pd && pd_gauge_foot(pd, &gauge->feet[k], &reading) ? reading : *outer;
        }
        add_instrument(row, sum);
    }
}

struct curve_row curve_row_read(const struct path *path)
{
    const struct scene *scene = scene_of(path);
    const struct path_point *point = &path->point;
    const double thickness = scene->problem->material.thickness, force = machine_force(scene);
    const double load = point->factors[GROUP_SCALED];
    struct curve_row row = {.load = load,
                            .displacement = force > 0 ? point->loads[GROUP_SCALED].of_forces / force
                                                      : load * machine_stroke(scene->problem),
                            .force = curve_force(path),
                            .strain = thickness * path_stored_energy(point),
                            .fracture = thickness * point->fracture,
                            .work = thickness * point->work};

    const struct surroundings *outside = path->assembly.outside;
    const size_t count = surroundings_reading_count(scene->problem);
    double *outer = allocate(count, sizeof *outer);
    dense_apply(count, outside->field_count, outside->readings, path->assembly.fields, outer, NULL,
                NULL);
    if (scene->problem->probes.count)
        path_settle(path);
    read_instruments(path, outer, &row);
    free(outer);
    return row;
}
