/* Making segments meet only at their ends. */
#ifndef PUMPD_GEOMETRY_SPLIT_H
#define PUMPD_GEOMETRY_SPLIT_H

#include "lib/geometry/segment.h"

/* Appends segment i of `all` to `out`, in parts that end wherever another crosses it or has an end
 * within `gap` of it. Both of two segments that meet get the same point, bit for bit. */
void segments_split(struct segments *out, const struct segments *all, size_t i, double gap);

/* Moves ends within `gap` of an earlier end onto it. The set must be indexed, and stays so. */
void segments_weld(struct segments *set, double gap);

#endif
