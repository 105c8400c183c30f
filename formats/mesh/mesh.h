/* A 2D Gmsh mesh in MSH 2.2 or 4.1, ASCII or binary. */
#ifndef PUMPD_FORMATS_MESH_MESH_H
#define PUMPD_FORMATS_MESH_MESH_H

#include "formats/io/source.h"
#include "lib/outline/mesh.h"

/* Parses the bytes of a file. The mesh must be freed also after a failure. */
bool gmsh_parse(const struct buffer *bytes, const char *name, struct mesh *mesh, struct error *err);
bool gmsh_read_file(const char *path, struct mesh *mesh, struct error *err);

#endif
