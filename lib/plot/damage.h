/* Damage as a translucent band over a figure, in colours that the colour scale does not have.
 *
 * Its raster holds 0 where the material has just yielded, 1 where it is lost, and NAN elsewhere. */
#ifndef PUMPD_PLOT_DAMAGE_H
#define PUMPD_PLOT_DAMAGE_H

#include "lib/plot/axes.h"

/* Raises the raster to `damage` in a disc, which is widened if a crack's line would hide it. */
void damage_mark(struct raster *raster, struct figure figure, struct vec centre, double radius,
                 double damage);

/* The raster must have a value for each pixel of the area. */
void damage_paint(struct axes *axes, const struct raster *raster);

/* Its shades and their names, at that pixel. Returns where the next entry of the row may start. */
struct vec damage_draw_key(struct axes *axes, struct vec at);

#endif
