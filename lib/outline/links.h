/* Links between numbered points, and the polylines that they form. */
#ifndef PUMPD_OUTLINE_LINKS_H
#define PUMPD_OUTLINE_LINKS_H

#include "lib/geometry/polyline.h"

struct link {
    size_t low, high;
};

/* Starts zeroed; the owner frees `items`. */
struct link_set {
    size_t count;
    struct link *items;
};

struct link link_of(size_t a, size_t b);

/* For qsort, on links or on structs that start with one. */
int link_compare(const void *a, const void *b);

void link_set_add(struct link_set *links, struct link link);

/* Sorts them, and drops repeats and links from a point to itself. */
void link_set_sort_distinct(struct link_set *links);

/* The links must be sorted. */
bool link_set_holds(const struct link_set *links, struct link link);

/* Adds to `chains` the longest polylines that pass only through points with two links. A loop ends
 * with its first point. Returns a point that has some other number of links, or NONE. */
size_t link_set_chain(const struct link_set *links, const struct vec *points,
                      struct polylines *chains);

#endif
