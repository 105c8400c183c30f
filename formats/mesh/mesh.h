/* formats/mesh: readers of meshes. It takes 2D Gmsh files in MSH 2.2 or 4.1, ASCII or binary.
 *
 * Start here and with gmsh.c, which reads the sections through gmsh_scan.h and gmsh_groups.h. */
#ifndef PUMPD_FORMATS_MESH_MESH_H
#define PUMPD_FORMATS_MESH_MESH_H

#include "formats/io/source.h"
#include "lib/outline/mesh.h"

/* Parses the bytes of a file. The mesh must be freed also after a failure. */
bool gmsh_parse(const struct buffer *bytes, const char *name, struct mesh *mesh, struct error *err);
bool gmsh_read_file(const char *path, struct mesh *mesh, struct error *err);

#endif
