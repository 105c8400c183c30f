/* Pressure on both faces of a crack, up to its present tips and into the forks that it has grown.
 * The pressure stays as it is: nothing is known of how a fluid flows there. */
#include "lib/model/scene.h"

#include "lib/base/memory.h"

/* A fork starts on its parent, and comes after it and after the case's own cracks. */
static bool *find_wetted(const struct scene *scene, size_t root)
{
    const struct domain *domain = &scene->domain;
    const struct polylines *cracks = &domain->cracks;
    bool *wetted = allocate(cracks->count, sizeof *wetted);
    for (size_t c = 0; c < cracks->count; c++) {
        wetted[c] = c == root;
        for (size_t parent = 0; c >= scene->problem->cracks.count && parent < c; parent++)
            wetted[c] |= wetted[parent] &&
                         polyline_distance(&cracks->items[parent], cracks->items[c].points[0],
                                           NULL) <= domain->body.tolerance;
    }
    return wetted;
}

static void lay(const struct load *load, struct scene *scene)
{
    const struct domain *domain = &scene->domain;
    bool *wetted = find_wetted(scene, load->index);
    for (size_t c = 0; c < domain->cracks.count; c++)
        scene->loads.crack_pressures[c][load->group] += wetted[c] ? load->pressure : 0;

    for (size_t b = 0; b < domain->barriers.count; b++) {
        const struct segment face = domain->barriers.items[b];
        if (domain->crack_of[b] == NONE || !wetted[domain->crack_of[b]])
            continue;
        scene_add_pressure(scene, load, face);
        if (b >= domain->edge_count) /* else the other face is the image's */
            scene_add_pressure(scene, load, (struct segment){face.b, face.a});
    }
    free(wetted);
}

const struct load_kind KIND_CRACK_PRESSURE = {NULL, lay};
