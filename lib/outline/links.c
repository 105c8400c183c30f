#include "lib/outline/links.h"

#include "lib/base/memory.h"

/* What meets at a point. */
struct junction {
    size_t degree;
    size_t links[2]; /* the first two */
};

struct walk {
    const struct link_set *links;
    const struct vec *points;
    struct junction *junctions;
    bool *used;
};

struct link link_of(size_t a, size_t b)
{
    return (struct link){least(a, b), most(a, b)};
}

int link_compare(const void *a, const void *b)
{
    const struct link *p = a, *q = b;
    if (p->low != q->low)
        return p->low > q->low ? 1 : -1;
    return (p->high > q->high) - (p->high < q->high);
}

void link_set_add(struct link_set *links, struct link link)
{
    APPEND(links->items, links->count, link);
}

void link_set_sort_distinct(struct link_set *links)
{
    if (links->count)
        qsort(links->items, links->count, sizeof *links->items, link_compare);

    size_t kept = 0;
    for (size_t i = 0; i < links->count; i++) {
        const struct link link = links->items[i];
        if (link.low != link.high && (!kept || link_compare(&link, &links->items[kept - 1]) != 0))
            links->items[kept++] = link;
    }
    links->count = kept;
}

bool link_set_holds(const struct link_set *links, struct link link)
{
    return links->count && bsearch(&link, links->items, links->count, sizeof link, link_compare);
}

/* The chain that leaves a point by a link; it uses its links up. */
static struct polyline follow(const struct walk *walk, size_t point, size_t link)
{
    struct polyline chain = {0};
    APPEND(chain.points, chain.count, walk->points[point]);
    while (!walk->used[link]) {
        const struct link ends = walk->links->items[link];
        walk->used[link] = true;
        point = point == ends.low ? ends.high : ends.low;
        APPEND(chain.points, chain.count, walk->points[point]);

        const struct junction *junction = &walk->junctions[point];
        if (junction->degree == 2)
            link = junction->links[0] == link ? junction->links[1] : junction->links[0];
    }
    return chain;
}

static void add_to_junction(struct junction *junction, size_t link)
{
    if (junction->degree < COUNT_OF(junction->links))
        junction->links[junction->degree] = link;
    junction->degree++;
}

size_t link_set_chain(const struct link_set *links, const struct vec *points,
                      struct polylines *chains)
{
    size_t point_count = 0;
    for (size_t i = 0; i < links->count; i++)
        point_count = most(point_count, links->items[i].high + 1);
    const struct walk walk = {links, points, allocate(point_count, sizeof(struct junction)),
                              allocate(links->count, sizeof(bool))};
    for (size_t i = 0; i < links->count; i++) {
        add_to_junction(&walk.junctions[links->items[i].low], i);
        add_to_junction(&walk.junctions[links->items[i].high], i);
    }

    /* Open chains start at their ends; what is then left are loops. */
    size_t chain_end = NONE;
    for (size_t i = 0; i < links->count; i++) {
        const struct link link = links->items[i];
        const size_t start = walk.junctions[link.low].degree != 2 ? link.low : link.high;
        if (!walk.used[i] && walk.junctions[start].degree != 2) {
            polylines_add(chains, follow(&walk, start, i));
            chain_end = start;
        }
    }
    for (size_t i = 0; i < links->count; i++)
        if (!walk.used[i])
            polylines_add(chains, follow(&walk, links->items[i].low, i));

    free(walk.junctions);
    free(walk.used);
    return chain_end;
}
