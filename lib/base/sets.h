/* Disjoint sets over 0 .. count-1, as an array of parents that the caller frees. */
#ifndef PUMPD_BASE_SETS_H
#define PUMPD_BASE_SETS_H

#include <stddef.h>

size_t *sets_new(size_t count);
void sets_join(size_t *parent, size_t a, size_t b);

/* The member that stands for an item's set, until the next join. */
size_t sets_find(size_t *parent, size_t item);

/* Overwrites each parent by its set's number, in order of first member; returns how many. */
size_t sets_number(size_t *parent, size_t count);

#endif
