/* The boundary is the element edges that no second element shares. */
#include "formats/gmsh.h"

#include "formats/text.h"
#include "lib/base/memory.h"
#include "lib/base/sort.h"

#include <string.h>

enum { MAX_FIELDS = 128 };

/* Of the mesh's size: what is left of straightness and flatness after 16 printed digits. */
static const double ROUND_OFF = 1e-10;

/* Corner nodes, lower tag first, and the node halfway if the element has one (else 0). */
struct edge {
    double ends[2], middle;
};

struct mesh {
    char *rest;
    size_t line, field_count, node_count, edge_count;
    double fields[MAX_FIELDS], version, z_low, z_high;
    struct ranked *tags; /* by tag, to a place in `points` */
    struct polyline points;
    struct edge *edges;
};

static bool read_fields(struct mesh *mesh, size_t needed, struct error *err)
{
    char *text = text_next_line(&mesh->rest), *end;
    mesh->line++;
    if (!text)
        return FAIL(err, "the mesh is cut short");
    for (mesh->field_count = 0; mesh->field_count < MAX_FIELDS; text = end) {
        const double value = strtod(text, &end);
        if (end == text || !(fabs(value) < 1e30))
            break;
        mesh->fields[mesh->field_count++] = value;
    }
    return mesh->field_count >= needed || FAIL(err, "expected %zu numbers", needed);
}

static size_t count_at(const struct mesh *mesh, size_t field)
{
    return (size_t)clamp(mesh->fields[field], 0, 1e9);
}

static void add_point(struct mesh *mesh, const double xyz[3])
{
    APPEND(mesh->points.points, mesh->points.count, vec(xyz[0], xyz[1]));
    mesh->z_low = lower(mesh->z_low, xyz[2]);
    mesh->z_high = higher(mesh->z_high, xyz[2]);
}

/* Version 2 has a line per node. Version 4 has blocks: their tags, then their coordinates. */
static bool read_node_block(struct mesh *mesh, size_t count, struct error *err)
{
    const bool old = mesh->version < 4;
    for (size_t i = 0; i < count; i++) {
        if (!read_fields(mesh, old ? 4 : 1, err))
            return false;
        APPEND(mesh->tags, mesh->node_count, (struct ranked){mesh->fields[0], mesh->node_count});
        if (old)
            add_point(mesh, mesh->fields + 1);
    }
    for (size_t i = 0; !old && i < count; i++) {
        if (!read_fields(mesh, 3, err))
            return false;
        add_point(mesh, mesh->fields);
    }
    return true;
}

static bool add_element(struct mesh *mesh, size_t type, size_t first, struct error *err)
{
    static const struct {
        size_t type, corners;
        bool quadratic;
    } kinds[] = {{1, 0, false}, {8, 0, false}, {15, 0, false}, {2, 3, false},
                 {3, 4, false}, {9, 3, true},  {10, 4, true},  {16, 4, true}};
    size_t k = 0;
    while (k < COUNT_OF(kinds) && kinds[k].type != type)
        k++;
    if (k == COUNT_OF(kinds))
        return FAIL(
            err,
            "element type %zu is not a triangle or quadrangle of order 1 or 2; mesh with gmsh -2",
            type);
    const size_t n = kinds[k].corners;
    if (first + n * (kinds[k].quadratic ? 2 : 1) > mesh->field_count)
        return FAIL(err, "the element lacks nodes");
    for (size_t i = 0; i < n; i++) {
        const double a = mesh->fields[first + i], b = mesh->fields[first + (i + 1) % n];
        APPEND(mesh->edges, mesh->edge_count,
               (struct edge){{lower(a, b), higher(a, b)},
                             kinds[k].quadratic ? mesh->fields[first + n + i] : 0});
    }
    return true;
}

static bool read_element_block(struct mesh *mesh, size_t count, size_t type, struct error *err)
{
    const bool old = mesh->version < 4;
    double previous[3] = {
        0}; /* version 2 repeats an element for each physical group that it is in */
    for (size_t i = 0; i < count; i++) {
        if (!read_fields(mesh, old ? 4 : 2, err))
            return false;
        const size_t first = old ? 3 + count_at(mesh, 2) : 1;
        if (first + 3 <= mesh->field_count) {
            const double *nodes = mesh->fields + first;
            if (nodes[0] == previous[0] && nodes[1] == previous[1] && nodes[2] == previous[2])
                continue;
            memcpy(previous, nodes, sizeof previous);
        }
        if (!add_element(mesh, old ? count_at(mesh, 1) : type, first, err))
            return false;
    }
    return true;
}

static bool read_section(struct mesh *mesh, bool nodes, struct error *err)
{
    if (!read_fields(mesh, 1, err))
        return false;
    for (size_t blocks = mesh->version < 4 ? 1 : count_at(mesh, 0); blocks > 0; blocks--) {
        if (mesh->version >= 4 && !read_fields(mesh, 4, err))
            return false;
        const size_t count = count_at(mesh, mesh->version < 4 ? 0 : 3);
        if (nodes ? !read_node_block(mesh, count, err)
                  : !read_element_block(mesh, count, count_at(mesh, 2), err))
            return false;
    }
    return true;
}

static bool read_format(struct mesh *mesh, struct error *err)
{
    if (!read_fields(mesh, 2, err))
        return false;
    mesh->version = mesh->fields[0];
    return ((floor(mesh->version) == 2 || mesh->version == 4.1) && mesh->fields[1] == 0) ||
           FAIL(err, "only MSH 2.2 and 4.1 in ASCII are read; save with gmsh -format msh41, "
                     "without -bin");
}

static bool read_sections(struct mesh *mesh, struct error *err)
{
    for (char *line; (line = text_next_line(&mesh->rest));) {
        const int section = text_choose(text_trim(line), "$MeshFormat|$Nodes|$Elements");
        mesh->line++;
        if (section > 0 && mesh->version == 0)
            break;
        if (section >= 0 &&
            !(section ? read_section(mesh, section == 1, err) : read_format(mesh, err)))
            return false;
    }
    return mesh->version > 0 || FAIL(err, "not a Gmsh mesh: it lacks $MeshFormat");
}

static int compare_edges(const void *a, const void *b)
{
    const double *p = ((const struct edge *)a)->ends, *q = ((const struct edge *)b)->ends;
    const size_t k = p[0] == q[0];
    return (p[k] > q[k]) - (p[k] < q[k]);
}

static int compare_tags(const void *a, const void *b)
{
    const double p = ((const struct ranked *)a)->key, q = ((const struct ranked *)b)->key;
    return (p > q) - (p < q);
}

/* Records that two boundary nodes are neighbours; each has room for two. */
static bool link_nodes(const struct mesh *mesh, size_t (*links)[2], double a, double b,
                       struct error *err)
{
    const struct ranked *ends[2];
    for (size_t k = 0; k < 2; k++) {
        ends[k] = bsearch(&(struct ranked){k ? b : a, 0}, mesh->tags, mesh->node_count,
                          sizeof *mesh->tags, compare_tags);
        if (!ends[k])
            return FAIL(err, "an element uses node %.0f, which is not in $Nodes", k ? b : a);
    }
    for (size_t k = 0; k < 2; k++) {
        size_t *own = links[ends[k]->item];
        if (own[1] != NONE)
            return FAIL(err, "the boundary touches itself at node %.0f", ends[k]->key);
        own[own[0] != NONE] = ends[!k]->item;
    }
    return true;
}

static bool link_boundary(struct mesh *mesh, size_t (*links)[2], struct error *err)
{
    sort_ranked(mesh->tags, mesh->node_count);
    qsort(mesh->edges, mesh->edge_count, sizeof *mesh->edges, compare_edges);
    for (size_t i = 0; i < mesh->edge_count; i++) {
        const struct edge *e = &mesh->edges[i];
        if ((i > 0 && !compare_edges(e, e - 1)) ||
            (i + 1 < mesh->edge_count && !compare_edges(e, e + 1)))
            continue;
        if (!link_nodes(mesh, links, e->ends[0], e->middle != 0 ? e->middle : e->ends[1], err) ||
            (e->middle != 0 && !link_nodes(mesh, links, e->middle, e->ends[1], err)))
            return false;
    }
    return true;
}

/* Follows the links from a node, using them up, and keeps the nodes at which the ring turns. */
static struct polyline follow(const struct mesh *mesh, size_t (*links)[2], size_t start,
                              double tolerance)
{
    struct polyline ring = {0};
    const struct vec *points = mesh->points.points;
    for (size_t node = start, previous = links[start][1]; links[node][1] != NONE;) {
        const size_t next = links[node][links[node][0] == previous];
        if (segment_distance((struct segment){points[previous], points[next]}, points[node]) >
            tolerance)
            polyline_add(&ring, points[node]);
        links[node][1] = NONE;
        previous = node;
        node = next;
    }
    return ring;
}

static bool find_rings(struct mesh *mesh, struct polylines *rings, struct error *err)
{
    struct box box = box_empty();
    for (size_t i = 0; i < mesh->node_count; i++)
        box = box_with(box, mesh->points.points[i]);
    if (!mesh->edge_count || !mesh->node_count)
        return FAIL(err, "the mesh has no triangles or quadrangles; mesh with gmsh -2, and put the "
                         "surface in a physical group if there are any");
    if (mesh->z_high - mesh->z_low > ROUND_OFF * box_size(box))
        return FAIL(err, "the mesh does not lie in a plane of constant z");
    size_t(*links)[2] =
        memset(allocate(mesh->node_count, sizeof *links), 0xFF, mesh->node_count * sizeof *links);
    const bool ok = link_boundary(mesh, links, err);
    for (size_t i = 0; ok && i < mesh->node_count; i++) {
        if (links[i][1] == NONE)
            continue;
        const struct polyline ring = follow(mesh, links, i, ROUND_OFF * box_size(box));
        polylines_add(rings, ring);
        if (fabs(polyline_area(&ring)) >
            fabs(polyline_area(&rings->items[0]))) { /* the outline leads */
            rings->items[rings->count - 1] = rings->items[0];
            rings->items[0] = ring;
        }
    }
    free(links);
    return ok && (rings->count || FAIL(err, "the mesh has no boundary"));
}

bool gmsh_parse(char *text, const char *name, struct polylines *rings, struct error *err)
{
    struct mesh mesh = {.z_low = INFINITY, .z_high = -INFINITY};
    mesh.rest = text;
    const bool ok = (read_sections(&mesh, err) || FAIL_AT(err, "%s:%zu", name, mesh.line)) &&
                    (find_rings(&mesh, rings, err) || FAIL_AT(err, "%s", name));
    free(mesh.tags);
    free(mesh.points.points);
    free(mesh.edges);
    return ok;
}
