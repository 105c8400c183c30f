#include "lib/base/sets.h"

#include "lib/base/memory.h"

size_t *sets_new(size_t count)
{
    size_t *parent = allocate(count, sizeof *parent);
    for (size_t i = 0; i < count; i++)
        parent[i] = i;
    return parent;
}

size_t sets_find(size_t *parent, size_t i)
{
    while (parent[i] != i) {
        parent[i] = parent[parent[i]];
        i = parent[i];
    }
    return i;
}

void sets_join(size_t *parent, size_t a, size_t b)
{
    a = sets_find(parent, a);
    b = sets_find(parent, b);
    parent[most(a, b)] = least(a, b);
}

size_t sets_number(size_t *parent, size_t count)
{
    size_t sets = 0;
    for (size_t i = 0; i < count; i++) /* a parent precedes its children */
        parent[i] = parent[i] == i ? sets++ : parent[parent[i]];
    return sets;
}
