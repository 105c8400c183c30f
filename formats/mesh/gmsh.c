/* The sections follow "MSH file format" in Gmsh's reference manual. In version 2 an element names
 * its physical group. In version 4 nodes and elements come in blocks, one for each entity of the
 * geometry, and $Entities names the groups of each. Sections that tell nothing of the body's shape
 * are skipped. */
#include "formats/mesh/mesh.h"

#include "formats/io/text.h"
#include "formats/mesh/gmsh_groups.h"
#include "lib/base/memory.h"
#include "lib/base/sort.h"

#include <string.h>

enum { MAX_NODES = 9 };

/* A share of the mesh's size: what is left of flatness after 16 printed digits. */
static const double ROUND_OFF = 1e-10;

/* Products of a few such coordinates still fit a double. */
static const double LARGEST = 1e30;

static const struct element_kind {
    long type;
    enum dimension dimension;
    size_t node_count, rim_count;
    size_t rim[MAX_RIM]; /* its nodes in order along or round it */
} kinds[] = {
    {15, POINT, 1, 0, {0}},
    {1, CURVE, 2, 2, {0, 1}},
    {8, CURVE, 3, 3, {0, 2, 1}},
    {2, SURFACE, 3, 3, {0, 1, 2}},
    {3, SURFACE, 4, 4, {0, 1, 2, 3}},
    {9, SURFACE, 6, 6, {0, 3, 1, 4, 2, 5}},
    {16, SURFACE, 8, 8, {0, 4, 1, 5, 2, 6, 3, 7}},
    {10, SURFACE, 9, 8, {0, 4, 1, 5, 2, 6, 3, 7}},
};

struct gmsh_reader {
    struct scan scan;
    int version; /* 2 or 4; 0 before $MeshFormat */
    bool binary;
    struct mesh *mesh;
    size_t tag_count;
    struct ranked *tags; /* from a node's tag to its point; sorted after each $Nodes */
    struct groups groups;
    double z_low, z_high;
};

static void read_format(struct gmsh_reader *reader)
{
    struct scan *scan = &reader->scan;
    const double version = scan_real(scan);
    reader->binary = scan_int(scan) != 0;
    scan->size_width = scan_size(scan);
    if (floor(version) != 2 && version != 4.1)
        SCAN_FAIL(scan, "only MSH 2.2 and 4.1 are read, not %g; save with gmsh -format msh41",
                  version);
    reader->version = version == 4.1 ? 4 : 2;

    const bool known_width = scan->size_width == 8 || (scan->size_width == 4 && version == 4.1);
    if (reader->binary && !known_width)
        SCAN_FAIL(scan, "a binary mesh with the data size %zu is not read", scan->size_width);
    if (reader->version == 2) /* its tags and counts are ints */
        scan->size_width = sizeof(int32_t);
    scan_end_record(scan);

    if (reader->binary) { /* the number 1 shows the byte order */
        scan->binary = true;
        scan->big_endian = *scan->at == '\0';
        if (scan_int(scan) != 1)
            SCAN_FAIL(scan, "the mesh says that it is binary, but lacks the mark of byte order");
    }
}

static void read_node_tag(struct gmsh_reader *reader)
{
    const struct ranked tag = {(double)scan_size(&reader->scan), reader->tag_count};
    APPEND(reader->tags, reader->tag_count, tag);
}

static void read_point(struct gmsh_reader *reader)
{
    struct scan *scan = &reader->scan;
    const double x = scan_real(scan);
    const double y = scan_real(scan);
    const double z = scan_real(scan);
    if (!(fabs(x) + fabs(y) + fabs(z) < LARGEST))
        SCAN_FAIL(scan, "a coordinate is not a finite number below %g", LARGEST);

    APPEND(reader->mesh->points, reader->mesh->point_count, vec(x, y));
    reader->z_low = lower(reader->z_low, z);
    reader->z_high = higher(reader->z_high, z);
}

/* Version 2 gives the count of a section as a line of ASCII in every file. */
static size_t read_count_line(struct gmsh_reader *reader)
{
    reader->scan.binary = false;
    const size_t count = scan_size(&reader->scan);
    scan_end_record(&reader->scan);
    reader->scan.binary = reader->binary;
    return count;
}

/* A parametric node adds its entity, and its place on that if it is a curve or a surface. */
static void read_nodes_2(struct gmsh_reader *reader, bool parametric)
{
    struct scan *scan = &reader->scan;
    for (size_t left = read_count_line(reader); left > 0 && !scan->failed; left--) {
        read_node_tag(reader);
        read_point(reader);
        if (parametric) {
            const long dimension = scan_int(scan);
            scan_int(scan);
            scan_skip_reals(scan,
                            dimension == CURVE || dimension == SURFACE ? (size_t)dimension : 0);
        }
        scan_end_record(scan);
    }
}

/* Version 4 starts a section with its blocks, its items, and their least and greatest tags. */
static size_t read_block_count(struct scan *scan)
{
    const size_t blocks = scan_size(scan);
    for (int k = 0; k < 3; k++)
        scan_size(scan);
    return blocks;
}

static void read_nodes_4(struct gmsh_reader *reader)
{
    struct scan *scan = &reader->scan;
    for (size_t blocks = read_block_count(scan); blocks > 0 && !scan->failed; blocks--) {
        const long dimension = scan_int(scan);
        scan_int(scan); /* the entity */
        const bool parametric = scan_int(scan) != 0;
        const size_t count = scan_size(scan);

        for (size_t k = 0; k < count && !scan->failed; k++)
            read_node_tag(reader);
        for (size_t k = 0; k < count && !scan->failed; k++) {
            read_point(reader);
            scan_skip_reals(scan, parametric ? (size_t)dimension : 0);
        }
    }
}

static void read_nodes(struct gmsh_reader *reader, bool parametric)
{
    if (reader->version == 2)
        read_nodes_2(reader, parametric);
    else
        read_nodes_4(reader);

    sort_ranked(reader->tags, reader->tag_count);
    for (size_t k = 1; k < reader->tag_count; k++)
        if (reader->tags[k].key == reader->tags[k - 1].key)
            SCAN_FAIL(&reader->scan, "two nodes have the tag %.0f", reader->tags[k].key);
}

static int compare_tags(const void *a, const void *b)
{
    const double p = ((const struct ranked *)a)->key, q = ((const struct ranked *)b)->key;
    return (p > q) - (p < q);
}

static const struct element_kind *read_kind(struct scan *scan)
{
    const long type = scan_int(scan);
    for (size_t k = 0; k < COUNT_OF(kinds); k++)
        if (kinds[k].type == type)
            return &kinds[k];
    SCAN_FAIL(scan,
              "element type %ld is not a triangle or quadrangle of order 1 or 2; mesh with gmsh -2",
              type);
    return &kinds[0];
}

static struct mesh_element read_rim(struct gmsh_reader *reader, const struct element_kind *kind)
{
    size_t points[MAX_NODES] = {0};
    for (size_t k = 0; k < kind->node_count; k++) {
        const struct ranked wanted = {(double)scan_size(&reader->scan), 0};
        const struct ranked *node =
            reader->tag_count
                ? bsearch(&wanted, reader->tags, reader->tag_count, sizeof wanted, compare_tags)
                : NULL;
        if (node)
            points[k] = node->item;
        else
            SCAN_FAIL(&reader->scan, "an element uses node %.0f, which is not in $Nodes",
                      wanted.key);
    }

    struct mesh_element element = {.count = kind->rim_count};
    for (size_t k = 0; k < kind->rim_count; k++)
        element.rim[k] = points[kind->rim[k]];
    return element;
}

/* Version 2 repeats an element for each physical group that it is in. */
static void add_surface(struct mesh *mesh, struct mesh_element element)
{
    if (!mesh->element_count ||
        memcmp(&mesh->elements[mesh->element_count - 1], &element, sizeof element) != 0)
        APPEND(mesh->elements, mesh->element_count, element);
}

static void add_line(struct mesh *mesh, struct mesh_element element, size_t group)
{
    for (size_t k = 0; k + 1 < element.count; k++)
        APPEND(mesh->lines, mesh->line_count,
               (struct mesh_line){group, {element.rim[k], element.rim[k + 1]}});
}

/* From an element's tags on; the first of them is its physical group, or 0. */
static void read_element_2(struct gmsh_reader *reader, const struct element_kind *kind,
                           size_t tag_count)
{
    const long group_tag = tag_count ? scan_int(&reader->scan) : 0;
    scan_skip_ints(&reader->scan, tag_count ? tag_count - 1 : 0);
    const struct mesh_element element = read_rim(reader, kind);
    scan_end_record(&reader->scan);

    if (kind->dimension == SURFACE)
        add_surface(reader->mesh, element);
    if (kind->dimension == SURFACE && group_tag)
        groups_add_surface(&reader->groups, group_tag);
    if (kind->dimension == CURVE && group_tag)
        add_line(reader->mesh, element, groups_find(&reader->groups, group_tag));
}

/* In ASCII each element gives its type; in binary a header gives it for a run of them. */
static void read_elements_2(struct gmsh_reader *reader)
{
    struct scan *scan = &reader->scan;
    for (size_t left = read_count_line(reader); left > 0 && !scan->failed;) {
        if (!reader->binary)
            scan_size(scan); /* the element's own tag */
        const struct element_kind *kind = read_kind(scan);
        const size_t run = reader->binary ? scan_size(scan) : 1;
        const size_t tag_count = scan_size(scan);

        for (size_t k = 0; k < run && left > 0 && !scan->failed; k++, left--) {
            if (reader->binary)
                scan_size(scan);
            read_element_2(reader, kind, tag_count);
        }
    }
}

static void read_elements_4(struct gmsh_reader *reader)
{
    const struct groups *groups = &reader->groups;
    struct scan *scan = &reader->scan;
    for (size_t blocks = read_block_count(scan); blocks > 0 && !scan->failed; blocks--) {
        scan_int(scan); /* the dimension, which the type tells too */
        const long entity = scan_int(scan);
        const struct element_kind *kind = read_kind(scan);

        for (size_t left = scan_size(scan); left > 0 && !scan->failed; left--) {
            scan_size(scan); /* the element's own tag */
            const struct mesh_element element = read_rim(reader, kind);
            if (kind->dimension == SURFACE)
                add_surface(reader->mesh, element);
            for (size_t m = 0; kind->dimension == CURVE && m < groups->membership_count; m++)
                if (groups->memberships[m].curve == entity)
                    add_line(reader->mesh, element, groups->memberships[m].group);
        }
    }
}

static void read_section(struct gmsh_reader *reader, const char *name)
{
    enum { FORMAT, NAMES, ENTITIES, PARTITIONED_ENTITIES, NODES, PARAMETRIC_NODES, ELEMENTS };
    const int section = text_choose(name, "MeshFormat|PhysicalNames|Entities|PartitionedEntities|"
                                          "Nodes|ParametricNodes|Elements");
    const bool is_read = section == FORMAT || (section > FORMAT && reader->version);
    reader->scan.binary = reader->binary && section != FORMAT;

    if (!is_read) {
        scan_end_section(&reader->scan, name, false);
        return;
    }
    if (section == FORMAT)
        read_format(reader);
    else if (section == NAMES)
        groups_read_names(&reader->groups);
    else if (section == ENTITIES || section == PARTITIONED_ENTITIES)
        groups_read_entities(&reader->groups, section == PARTITIONED_ENTITIES);
    else if (section == NODES || section == PARAMETRIC_NODES)
        read_nodes(reader, section == PARAMETRIC_NODES);
    else if (reader->version == 2)
        read_elements_2(reader);
    else
        read_elements_4(reader);
    scan_end_section(&reader->scan, name, true);
}

static bool read_sections(struct gmsh_reader *reader, const char *name, struct error *err)
{
    struct scan *scan = &reader->scan;
    while (scan->at < scan->end && !scan->failed) {
        char line[LINE_SIZE];
        scan_line(scan, line, sizeof line);
        if (*line == '$')
            read_section(reader, line + 1);
    }

    if (scan->failed && reader->binary)
        return FAIL_AT(err, "%s, byte %zu", name, (size_t)(scan->at - scan->begin));
    if (scan->failed)
        return FAIL_AT(err, "%s:%zu", name, scan_line_number(scan));
    return true;
}

static bool check_plane_mesh(const struct gmsh_reader *reader, struct error *err)
{
    if (!reader->version)
        return FAIL(err, "not a Gmsh mesh: it lacks $MeshFormat");
    if (!reader->mesh->element_count)
        return FAIL(err, "the mesh has no triangles or quadrangles; mesh with gmsh -2, and put the "
                         "surface in a physical group if there are any");
    return reader->z_high - reader->z_low <= ROUND_OFF * mesh_size(reader->mesh) ||
           FAIL(err, "the mesh does not lie in a plane of constant z");
}

/* Whether the file type after the version is 1. An ASCII mesh may be in any encoding of text. */
static bool is_binary(const struct buffer *bytes)
{
    const char *format = strstr(bytes->bytes, "$MeshFormat");
    if (!format)
        return false;
    char *after_version;
    const double version = strtod(format + strlen("$MeshFormat"), &after_version);
    return version > 0 && strtol(after_version, NULL, 10) == 1;
}

bool gmsh_parse(const struct buffer *bytes, const char *name, struct mesh *mesh, struct error *err)
{
    *mesh = (struct mesh){0};
    char *text = is_binary(bytes) ? NULL : text_decode(bytes, name, err);
    if (!text && !is_binary(bytes))
        return false;

    const char *begin = text ? text_simplify(text) : bytes->bytes;
    const char *end = begin + (text ? strlen(text) : bytes->length);
    struct gmsh_reader reader = {.scan = {.begin = begin, .at = begin, .end = end, .err = err},
                                 .mesh = mesh,
                                 .z_low = INFINITY,
                                 .z_high = -INFINITY};
    reader.groups = (struct groups){.scan = &reader.scan, .mesh = mesh};
    const bool ok = read_sections(&reader, name, err) &&
                    (check_plane_mesh(&reader, err) || FAIL_AT(err, "%s", name));
    if (ok && reader.groups.surface_count > 1)
        report_note("%s: its %zu physical surfaces are taken as one body, of one material", name,
                    reader.groups.surface_count);

    free(reader.tags);
    free(reader.groups.surface_tags);
    free(reader.groups.tags);
    free(reader.groups.memberships);
    free(text);
    return ok;
}

bool gmsh_read_file(const char *path, struct mesh *mesh, struct error *err)
{
    struct source source;
    struct buffer bytes = {0};
    *mesh = (struct mesh){0};
    const bool ok = source_open(&source, path, err) &&
                    source_rest(&source, DATA_LIMIT, &bytes, err) &&
                    gmsh_parse(&bytes, path, mesh, err);
    source_close(&source);
    free(bytes.bytes);
    return ok;
}
