/* A mirror line holds the normal displacement at zero, except where a crack lies along it. */
#include "lib/model/scene.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"

/* The body has its mirrors already, as cracks are fitted to it before loads are placed. */
static bool place(struct load *load, const struct problem *problem, struct error *err)
{
    const struct body *body = &problem->body;
    double nearest = INFINITY;
    for (size_t m = 0; m < body->mirror_count; m++) {
        const double gap = fabs(mirror_depth(body->mirrors[m], load->points.a)) +
                           fabs(mirror_depth(body->mirrors[m], load->points.b));
        load->mirror = gap < nearest ? m : load->mirror;
        nearest = lower(nearest, gap);
    }
    return load->mirror != NONE || FAIL(err, "is not on the outline");
}

static void lay(const struct load *load, struct scene *scene)
{
    static const bool across[2] = {false, true};
    const struct domain *domain = &scene->domain;
    for (const struct load *earlier = scene->problem->loads; earlier != load; earlier++)
        if (earlier->kind == load->kind && earlier->mirror == load->mirror)
            return;

    for (size_t b = 0; b < domain->edge_count; b++)
        if (domain_mirror_of(domain, b) == load->mirror)
            scene_add_support(scene, load, domain->barriers.items[b],
                              segment_direction(domain->body.mirrors[load->mirror]), across);
}

const struct load_kind KIND_SYMMETRY = {place, lay};
