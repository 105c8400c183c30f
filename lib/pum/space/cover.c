#include "lib/pum/space/cover.h"

#include "lib/base/memory.h"

/* A cell is split if an attracting point is nearer than this share of its size. */
static const double GRADING = 0.3;

struct cover cover_new(void)
{
    struct cover cover = {0};
    APPEND(cover.nodes, cover.node_count, (struct cover_node){{0, 0, 0}, NONE, NONE});
    return cover;
}

void cover_free(struct cover *cover)
{
    free(cover->nodes);
    free(cover->leaves);
    *cover = (struct cover){0};
}

/* The first child, made if need be. */
static size_t split(struct cover *cover, size_t node)
{
    const struct cell cell = cover->nodes[node].cell;
    if (cover->nodes[node].children == NONE) {
        cover->nodes[node].children = cover->node_count;
        for (uint32_t k = 0; k < 4; k++)
            APPEND(cover->nodes, cover->node_count,
                   (struct cover_node){
                       {cell.level + 1, 2 * cell.i + k % 2, 2 * cell.j + k / 2}, NONE, NONE});
    }
    return cover->nodes[node].children;
}

static bool meets_body(const struct body *body, struct box box)
{
    const struct vec centre = box_centre(box);
    return boxes_overlap(box, body->box) &&
           (body_contains(body, centre) ||
            segments_nearest(&body->edges, centre).distance <= distance(centre, box.low));
}

void cover_fill(struct cover *cover, const struct body *body, uint32_t level)
{
    for (size_t node = 0; node < cover->node_count; node++) {
        const struct cell cell = cover->nodes[node].cell;
        if (cell.level < level && meets_body(body, cell_patch(cell)))
            split(cover, node);
    }
}

static void attract(struct cover *cover, size_t node, struct vec point, double size)
{
    const struct cell cell = cover->nodes[node].cell;
    if (cell.level == MAX_LEVEL || cell_size(cell) <= size ||
        box_distance(cell_box(cell), point) > GRADING * cell_size(cell))
        return;
    const size_t first = split(cover, node);
    for (size_t k = 0; k < 4; k++)
        attract(cover, first + k, point, size);
}

void cover_attract(struct cover *cover, struct vec point, double size)
{
    attract(cover, 0, point, size);
}

void cover_insert(struct cover *cover, struct cell cell)
{
    size_t node = 0;
    for (uint32_t shift = cell.level; shift-- > 0;)
        node = split(cover, node) + (cell.i >> shift & 1) + 2 * (size_t)(cell.j >> shift & 1);
}

/* A split cell needs all eight neighbours of its own level to exist. */
static void balance(struct cover *cover)
{
    for (uint32_t level = MAX_LEVEL; level > 0; level--)
        for (size_t node = 0; node < cover->node_count; node++) {
            const struct cell cell = cover->nodes[node].cell;
            if (cell.level != level || cover->nodes[node].children == NONE)
                continue;
            for (uint32_t k = 0; k < 9; k++) {
                const struct cell beside = {level, cell.i + k % 3 - 1, cell.j + k / 3 - 1};
                if (!(beside.i >> level) && !(beside.j >> level))
                    cover_insert(cover, beside);
            }
        }
}

static void list_leaves(struct cover *cover, size_t node)
{
    struct cover_node *n = &cover->nodes[node];
    for (size_t k = 0; n->children != NONE && k < 4; k++)
        list_leaves(cover, n->children + k);
    if (n->children == NONE) {
        n->leaf = cover->leaf_count;
        APPEND(cover->leaves, cover->leaf_count, n->cell);
    }
}

void cover_finish(struct cover *cover)
{
    balance(cover);
    cover->leaf_count = 0;
    list_leaves(cover, 0);
}

size_t cover_near(const struct cover *cover, struct box box, size_t *leaves, size_t capacity)
{
    size_t pending[4 * (MAX_LEVEL + 1)] = {0}, depth = 1, count = 0;
    while (depth && count < capacity) {
        const struct cover_node *node = &cover->nodes[pending[--depth]];
        if (node->children == NONE) {
            leaves[count++] = node->leaf;
            continue;
        }
        for (size_t k = 4; k-- > 0;)
            if (boxes_overlap(cell_patch(cover->nodes[node->children + k].cell), box))
                pending[depth++] = node->children + k;
    }
    return count;
}
