/* The physical groups of an MSH file: the names of those of curves, which curves are in them, and
 * how many there are of surfaces. */
#ifndef PUMPD_FORMATS_MESH_GMSH_GROUPS_H
#define PUMPD_FORMATS_MESH_GMSH_GROUPS_H

#include "formats/mesh/gmsh_scan.h"
#include "lib/outline/mesh.h"

enum dimension { POINT, CURVE, SURFACE, VOLUME, DIMENSIONS };

/* A curve of the geometry is in a group of the mesh. */
struct membership {
    long curve;
    size_t group;
};

/* Borrows the scan and the mesh, to which it adds the groups. The owner frees the arrays. */
struct groups {
    struct scan *scan;
    struct mesh *mesh;
    long *tags; /* beside the mesh's groups */
    size_t membership_count, surface_count;
    struct membership *memberships;
    long *surface_tags;
};

/* The place of a group among the mesh's. Until it has a name it goes by its tag. */
size_t groups_find(struct groups *groups, long tag);

/* Counts a physical surface, unless it is known. */
void groups_add_surface(struct groups *groups, long tag);

/* The section $PhysicalNames, and $Entities or $PartitionedEntities. */
void groups_read_names(struct groups *groups);
void groups_read_entities(struct groups *groups, bool partitioned);

#endif
