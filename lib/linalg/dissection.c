#include "lib/linalg/dissection.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

#include <math.h>
#include <string.h>

enum { LEAF_NODES = 5 };

struct dissector {
    const struct block_graph *graph;
    const struct position *positions;
    struct dissection *out;
    struct ranked *sorted;
    size_t *reach; /* per sorted place: the last place among that node's neighbours */
    long *opened;  /* per place: the change there in the size of the separator */
};

/* Sorts the ranks [begin, end) along an axis, upward or downward, and notes each node's reach. */
static void arrange(struct dissector *cutter, size_t begin, size_t end, size_t way)
{
    const struct block_graph *graph = cutter->graph;
    size_t *nodes = cutter->out->node_of_rank, *ranks = cutter->out->rank_of_node;
    for (size_t r = begin; r < end; r++)
        cutter->sorted[r] = (struct ranked){
            (way % 2 ? -1 : 1) * cutter->positions[nodes[r]].along[way / 2], nodes[r]};
    sort_ranked(cutter->sorted + begin, end - begin);
    for (size_t r = begin; r < end; r++) {
        nodes[r] = cutter->sorted[r].item;
        ranks[nodes[r]] = r;
    }
    for (size_t r = begin; r < end; r++) {
        cutter->reach[r] = r;
        for (size_t e = graph->first[nodes[r]]; e < graph->first[nodes[r] + 1]; e++)
            if (ranks[graph->neighbours[e]] < end)
                cutter->reach[r] = most(cutter->reach[r], ranks[graph->neighbours[e]]);
    }
}

/* The cost of the best cut in the present order: the separator's size over the product of the
 * sizes of the halves. The separator is the nodes before the cut that reach past it. */
static double best_cut(struct dissector *cutter, size_t begin, size_t end, size_t *cut)
{
    memset(cutter->opened + begin, 0, (end - begin + 1) * sizeof *cutter->opened);
    for (size_t r = begin; r < end; r++) {
        cutter->opened[r + 1]++;
        cutter->opened[cutter->reach[r] + 1]--;
    }
    double best = INFINITY, separator = 0;
    for (size_t r = begin + 1; r < end; r++) {
        separator += (double)cutter->opened[r];
        const double before = (double)(r - begin) - separator;
        if (before > 0 && (separator + 0.5) / (before * (double)(end - r)) < best) {
            best = (separator + 0.5) / (before * (double)(end - r));
            *cut = r;
        }
    }
    return best;
}

/* Reorders to first half, second half, separator; returns where the first half ends. */
static size_t partition(struct dissector *cutter, size_t begin, size_t cut, size_t end)
{
    size_t *nodes = cutter->out->node_of_rank, next = begin, middle = begin;
    for (size_t group = 0; group < 3; group++) {
        for (size_t r = begin; r < end; r++)
            if (group == (r >= cut ? 1 : cutter->reach[r] >= cut ? 2 : 0)) {
                nodes[next] = cutter->sorted[r].item;
                cutter->out->rank_of_node[nodes[next]] = next;
                next++;
            }
        if (group == 0)
            middle = next;
    }
    return middle;
}

static size_t split(struct dissector *cutter, size_t begin, size_t end)
{
    struct dissection_front front = {begin, end, {NONE, NONE}, {0}};
    size_t best_way = NONE, cut = begin;
    double best = INFINITY;
    for (size_t way = 0; end - begin > LEAF_NODES && way < 2 * (size_t)CUT_AXES; way++) {
        size_t place = begin;
        arrange(cutter, begin, end, way);
        const double cost = best_cut(cutter, begin, end, &place);
        if (cost < best) {
            best = cost;
            best_way = way;
            cut = place;
        }
    }
    if (best_way != NONE) {
        arrange(cutter, begin, end, best_way);
        const size_t middle = partition(cutter, begin, cut, end);
        front.begin = middle + (end - cut);
        front.children[0] = split(cutter, begin, middle);
        front.children[1] = split(cutter, middle, front.begin);
    }
    APPEND(cutter->out->fronts, cutter->out->front_count, front);
    return cutter->out->front_count - 1;
}

static void find_border(const struct dissection *d, const struct block_graph *graph,
                        struct dissection_front *front)
{
    for (size_t c = 0; c < 2 && front->children[c] != NONE; c++) {
        const struct links *below = &d->fronts[front->children[c]].border;
        for (size_t k = 0; k < below->count; k++)
            if (below->items[k] >= front->end)
                links_add(&front->border, below->items[k]);
    }
    for (size_t r = front->begin; r < front->end; r++)
        for (size_t e = graph->first[d->node_of_rank[r]]; e < graph->first[d->node_of_rank[r] + 1];
             e++)
            if (d->rank_of_node[graph->neighbours[e]] >= front->end)
                links_add(&front->border, d->rank_of_node[graph->neighbours[e]]);
}

struct dissection dissect(const struct block_graph *graph, const struct position *positions)
{
    const size_t count = graph->count;
    struct dissection d = {allocate(count, sizeof(size_t)), allocate(count, sizeof(size_t)), 0,
                           NULL};
    struct dissector cutter = {graph,
                               positions,
                               &d,
                               allocate(count, sizeof(struct ranked)),
                               allocate(count, sizeof(size_t)),
                               allocate(count + 1, sizeof(long))};
    for (size_t i = 0; i < count; i++) {
        d.node_of_rank[i] = i;
        d.rank_of_node[i] = i;
    }
    split(&cutter, 0, count);
    for (size_t f = 0; f < d.front_count; f++)
        find_border(&d, graph, &d.fronts[f]);
    free(cutter.sorted);
    free(cutter.reach);
    free(cutter.opened);
    return d;
}

void dissection_free(struct dissection *dissection)
{
    for (size_t f = 0; f < dissection->front_count; f++)
        free(dissection->fronts[f].border.items);
    free(dissection->fronts);
    free(dissection->node_of_rank);
    free(dissection->rank_of_node);
}
