#include "lib/base/sort.h"

#include "lib/base/memory.h"

#include <string.h>

static int compare_doubles(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int compare_ranked(const void *a, const void *b)
{
    const struct ranked *p = a, *q = b;
    const int by_key = compare_doubles(&p->key, &q->key);
    return by_key ? by_key : (p->item > q->item) - (p->item < q->item);
}

void sort_ranked(struct ranked *items, size_t count)
{
    if (count > 1)
        qsort(items, count, sizeof *items, compare_ranked);
}

void sort_by_index(void *items, size_t count, size_t size)
{
    struct ranked *order = allocate(count, sizeof *order);
    char *unsorted = duplicate(items, count, size);
    for (size_t i = 0; i < count; i++) {
        size_t index;
        memcpy(&index, unsorted + i * size, sizeof index);
        order[i] = (struct ranked){(double)index, i};
    }
    sort_ranked(order, count);
    for (size_t i = 0; i < count; i++)
        memcpy((char *)items + i * size, unsorted + order[i].item * size, size);
    free(unsorted);
    free(order);
}

size_t sort_distinct(double *values, size_t count, double gap)
{
    if (count < 2)
        return count;
    qsort(values, count, sizeof *values, compare_doubles);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (values[i] - values[kept - 1] > gap)
            values[kept++] = values[i];
    return kept;
}

size_t count_up_to(const double *values, size_t count, double value)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = (low + count) / 2;
        if (values[middle] <= value)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}
