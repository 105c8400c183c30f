#include "formats/mesh/gmsh_groups.h"

#include "lib/base/memory.h"

#include <stdio.h>
#include <string.h>

enum { MAX_GROUPS = 10000 };

size_t groups_find(struct groups *groups, long tag)
{
    struct mesh *mesh = groups->mesh;
    for (size_t g = 0; g < mesh->group_count; g++)
        if (groups->tags[g] == labs(tag)) /* a sign only reverses the curve */
            return g;
    if (mesh->group_count == MAX_GROUPS)
        SCAN_FAIL(groups->scan, "more than %d physical lines", MAX_GROUPS);

    struct mesh_group group;
    snprintf(group.name, sizeof group.name, "%ld", labs(tag));
    size_t count = mesh->group_count;
    APPEND(groups->tags, count, labs(tag));
    APPEND(mesh->groups, mesh->group_count, group);
    return mesh->group_count - 1;
}

void groups_add_surface(struct groups *groups, long tag)
{
    for (size_t g = 0; g < groups->surface_count; g++)
        if (groups->surface_tags[g] == labs(tag))
            return;
    if (groups->surface_count == MAX_GROUPS)
        SCAN_FAIL(groups->scan, "more than %d physical surfaces", MAX_GROUPS);
    APPEND(groups->surface_tags, groups->surface_count, labs(tag));
}

/* This section is ASCII in every file. */
void groups_read_names(struct groups *groups)
{
    struct scan *scan = groups->scan;
    scan->binary = false;
    for (size_t left = scan_size(scan); left > 0 && !scan->failed; left--) {
        const long dimension = scan_int(scan);
        const long tag = scan_int(scan);
        char line[LINE_SIZE];
        scan_line(scan, line, sizeof line);
        if (dimension == SURFACE)
            groups_add_surface(groups, tag);
        if (dimension != CURVE)
            continue;

        const char *name = line + (*line == '"');
        const size_t group = groups_find(groups, tag);
        snprintf(groups->mesh->groups[group].name, GROUP_NAME_SIZE, "%.*s",
                 (int)strcspn(name, "\""), name);
    }
}

static void read_entity(struct groups *groups, int dimension, bool partitioned)
{
    struct scan *scan = groups->scan;
    const long tag = scan_int(scan);
    long parent_dimension = dimension;
    if (partitioned) {
        parent_dimension = scan_int(scan);
        scan_int(scan);                        /* the parent's tag */
        scan_skip_ints(scan, scan_size(scan)); /* its partitions */
    }
    scan_skip_reals(scan, dimension == POINT ? 3 : 6); /* its place, or its bounding box */

    /* A curve between two partitions of a surface lists that surface's groups. */
    const bool is_curve = dimension == CURVE && parent_dimension == CURVE;
    for (size_t left = scan_size(scan); left > 0 && !scan->failed; left--) {
        const long group_tag = scan_int(scan);
        if (dimension == SURFACE)
            groups_add_surface(groups, group_tag);
        if (is_curve)
            APPEND(groups->memberships, groups->membership_count,
                   (struct membership){tag, groups_find(groups, group_tag)});
    }
    if (dimension != POINT)
        scan_skip_ints(scan, scan_size(scan)); /* the entities that bound it */
}

void groups_read_entities(struct groups *groups, bool partitioned)
{
    struct scan *scan = groups->scan;
    if (partitioned) {
        scan_size(scan);                           /* the number of partitions */
        scan_skip_ints(scan, 2 * scan_size(scan)); /* ghost entities, each with its partition */
    }

    size_t counts[DIMENSIONS];
    for (int dimension = POINT; dimension < DIMENSIONS; dimension++)
        counts[dimension] = scan_size(scan);
    for (int dimension = POINT; dimension < DIMENSIONS; dimension++)
        for (size_t k = 0; k < counts[dimension] && !scan->failed; k++)
            read_entity(groups, dimension, partitioned);
}
