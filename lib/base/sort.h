/* Sorting by a number, with ties broken so that the order is the same in every C library. */
#ifndef PUMPD_BASE_SORT_H
#define PUMPD_BASE_SORT_H

#include <stddef.h>

struct ranked {
    double key;
    size_t item;
};

void sort_ranked(struct ranked *items, size_t count);

/* Sorts structs by their first member, a size_t, keeping the order of equals. */
void sort_by_index(void *items, size_t count, size_t size);

/* Sorts, drops values within `gap` of the last one kept, and returns how many remain. */
size_t sort_distinct(double *values, size_t count, double gap);

/* How many of the ascending values are at most `value`. */
size_t count_up_to(const double *values, size_t count, double value);

#endif
