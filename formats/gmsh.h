/* The outline and holes of a 2D Gmsh mesh, in MSH 2.2 or 4.1, ASCII. */
#ifndef PUMPD_FORMATS_GMSH_H
#define PUMPD_FORMATS_GMSH_H

#include "lib/base/report.h"
#include "lib/geometry/polyline.h"

/* Destroys the text. `rings` gets the outline, then the holes, without the vertices that lie in
 * line; the caller frees it also after a failure. */
bool gmsh_parse(char *text, const char *name, struct polylines *rings, struct error *err);

#endif
