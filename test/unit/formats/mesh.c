/* Random meshes, written in every form of MSH that is read, give back their body and cracks. */
#include "test/unit/check.h"

#include "formats/mesh/mesh.h"

#include <string.h>

enum { MOST_CELLS = 7, MOST_NODES = 512, MOST_ELEMENTS = 128, CRACK_GROUP = 7 };
enum { LINE = 1, TRIANGLE = 2, QUADRANGLE = 3 };
enum crack_form { UNCRACKED, DOUBLED_NODES, NAMED_LINE };

struct test_element {
    int type;
    size_t count, nodes[4];
};

/* A grid of unit cells, sheared and turned. A crack runs along the grid line y = 1, and the cell at
 * (1, 2) may be left out as a hole. */
struct test_mesh {
    size_t columns, rows, crack_from, crack_to;
    enum crack_form crack_form;
    bool has_hole;
    struct vec origin, across, up;
    size_t tag_step, node_count, element_count;
    struct vec points[MOST_NODES];
    struct test_element elements[MOST_ELEMENTS];
};

struct msh_writer {
    bool is_old, binary, big_endian, parametric;
    const char *line_end;
    struct buffer bytes;
};

static struct vec point_of(const struct test_mesh *s, size_t column, size_t row)
{
    return along(along(s->origin, s->across, (double)column), s->up, (double)row);
}

/* The doubles of the nodes on the crack follow the grid's own nodes. */
static size_t node_of(const struct test_mesh *s, size_t column, size_t row, bool from_above)
{
    const bool between_tips =
        (column > s->crack_from || column == 0) && column >= s->crack_from && column < s->crack_to;
    const bool doubled = s->crack_form == DOUBLED_NODES && row == 1 && from_above && between_tips;
    return (doubled ? s->rows + 1 : row) * (s->columns + 1) + column;
}

static void add_cell(struct test_mesh *s, size_t column, size_t row, uint64_t *seed)
{
    const size_t a = node_of(s, column, row, true), b = node_of(s, column + 1, row, true);
    const size_t c = node_of(s, column + 1, row + 1, false), d = node_of(s, column, row + 1, false);
    if (pick(seed, 2)) {
        s->elements[s->element_count++] = (struct test_element){QUADRANGLE, 4, {a, b, c, d}};
    } else { /* in opposite orientations */
        s->elements[s->element_count++] = (struct test_element){TRIANGLE, 3, {a, b, c}};
        s->elements[s->element_count++] = (struct test_element){TRIANGLE, 3, {a, d, c}};
    }
}

static void draw_sample(struct test_mesh *s, uint64_t *seed)
{
    *s = (struct test_mesh){.columns = 4 + pick(seed, MOST_CELLS - 3)};
    s->rows = 4 + pick(seed, MOST_CELLS - 3);
    s->crack_from = pick(seed, 2);
    s->crack_to = s->crack_from + 2 + pick(seed, s->columns - s->crack_from - 2);
    s->crack_form = (enum crack_form)pick(seed, 3);
    s->has_hole = pick(seed, 2);
    s->tag_step = 1 + pick(seed, 1000);

    const double size = pow(10, draw(seed, -4, 3)), angle = draw(seed, 0, 2 * PI);
    s->origin = scale(heading(draw(seed, 0, 2 * PI)), 5 * size);
    s->across = scale(heading(angle), size);
    s->up = scale(heading(angle + draw(seed, 1, 2)), size);

    for (size_t row = 0; row <= s->rows + 1; row++)
        for (size_t column = 0; column <= s->columns; column++)
            s->points[s->node_count++] = point_of(s, column, row > s->rows ? 1 : row);
    for (size_t k = s->crack_from; s->crack_form == NAMED_LINE && k < s->crack_to; k++)
        s->elements[s->element_count++] =
            (struct test_element){LINE, 2, {node_of(s, k, 1, false), node_of(s, k + 1, 1, false)}};
    for (size_t row = 0; row < s->rows; row++)
        for (size_t column = 0; column < s->columns; column++)
            if (!s->has_hole || column != 1 || row != 2)
                add_cell(s, column, row, seed);
}

static void put_line(struct msh_writer *w, const char *line)
{
    buffer_add_text(&w->bytes, line);
    buffer_add_text(&w->bytes, w->line_end);
}

static void put_field(struct msh_writer *w, double value, uint64_t bits, size_t width)
{
    char text[32];
    snprintf(text, sizeof text, "%.17g ", value);
    for (size_t k = 0; w->binary && k < width; k++)
        text[k] = (char)(bits >> 8 * (w->big_endian ? width - 1 - k : k));
    buffer_add(&w->bytes, text, w->binary ? width : strlen(text));
}

/* Each letter is a field: i an int, s a size_t (in version 2 an int), and d a double. */
static void put_fields(struct msh_writer *w, const char *types, const double *values)
{
    for (size_t k = 0; types[k]; k++) {
        uint64_t bits;
        memcpy(&bits, &values[k], sizeof bits);
        const bool is_int = types[k] == 'i' || (types[k] == 's' && w->is_old);
        put_field(w, values[k], types[k] == 'd' ? bits : (uint64_t)values[k], is_int ? 4 : 8);
    }
}

#define PUT(w, types, ...) put_fields((w), (types), (const double[]){__VA_ARGS__})

static void end_record(struct msh_writer *w)
{
    if (!w->binary)
        put_line(w, "");
}

static void end_section(struct msh_writer *w, const char *marker)
{
    if (w->binary)
        put_line(w, "");
    put_line(w, marker);
}

/* Tags have gaps, and fall. */
static double tag_of(const struct test_mesh *s, size_t node)
{
    return (double)((s->node_count - node) * s->tag_step);
}

/* In version 4, each item is a block of its own. */
static void put_count(struct msh_writer *w, size_t count, double greatest_tag)
{
    char line[32];
    snprintf(line, sizeof line, "%zu", count);
    if (w->is_old) {
        put_line(w, line);
    } else {
        PUT(w, "ssss", (double)count, (double)count, 1, greatest_tag);
        end_record(w);
    }
}

static void put_preamble(struct msh_writer *w, bool has_crack)
{
    put_line(w, "$MeshFormat");
    buffer_add_text(&w->bytes, w->is_old ? "2.2" : "4.1");
    put_line(w, w->binary ? " 1 8" : " 0 8");
    if (w->binary)
        PUT(w, "i", 1);
    end_section(w, "$EndMeshFormat");
    put_line(w, "$Comments\n$Nodes come later\n$EndComments");
    put_line(w,
             has_crack ? "$PhysicalNames\n2\n1 7 \"Crack 1\"" : "$PhysicalNames\n2\n1 7 \"spare\"");
    put_line(w, "2 7 \"plate\"\n$EndPhysicalNames");
    if (w->is_old)
        return;

    put_line(w, "$Entities");
    PUT(w, "ssss", 0, 1, 1, 0);
    for (int dimension = 1; dimension <= 2; dimension++) {
        end_record(w);
        PUT(w, "iddddddsis", 1, 0, 0, 0, 1, 1, 0, 1, CRACK_GROUP, 0);
    }
    end_record(w);
    end_section(w, "$EndEntities");
}

static void put_nodes(struct msh_writer *w, const struct test_mesh *s)
{
    const bool own_section = w->is_old && w->parametric;
    put_line(w, own_section ? "$ParametricNodes" : "$Nodes");
    put_count(w, s->node_count, tag_of(s, 0));
    for (size_t k = 0; k < s->node_count; k++) {
        const size_t dimension = k % 3;
        if (!w->is_old) {
            PUT(w, "iiis", (double)dimension, 1, w->parametric, 1);
            end_record(w);
        }
        PUT(w, "sddd", tag_of(s, k), s->points[k].x, s->points[k].y, 0);
        if (own_section)
            PUT(w, "ii", (double)dimension, 1);
        for (size_t axis = 0; w->parametric && axis < dimension; axis++)
            PUT(w, "d", 0.25);
        end_record(w);
    }
    end_section(w, own_section ? "$EndParametricNodes" : "$EndNodes");
}

static void put_elements(struct msh_writer *w, const struct test_mesh *s)
{
    put_line(w, "$Elements");
    put_count(w, s->element_count, (double)s->element_count);
    for (size_t k = 0; k < s->element_count; k++) {
        const struct test_element *e = &s->elements[k];
        const double tag = (double)k + 1;
        if (!w->is_old)
            PUT(w, "iiiss", e->type == LINE ? 1 : 2, 1, e->type, 1, tag);
        else if (w->binary)
            PUT(w, "iiiiii", e->type, 1, 2, tag, CRACK_GROUP, 1);
        else
            PUT(w, "iiiii", tag, e->type, 2, CRACK_GROUP, 1);
        for (size_t n = 0; n < e->count; n++)
            PUT(w, "s", tag_of(s, e->nodes[n]));
        end_record(w);
    }
    end_section(w, "$EndElements");
}

/* The bits of `form` choose it. The caller frees the bytes. */
static struct buffer write_mesh(const struct test_mesh *s, size_t form)
{
    struct msh_writer w = {form & 1, form & 2, form & 4, form & 8, "\n", {0}};
    if (!w.binary && w.big_endian)
        w.line_end = "\r\n";
    put_preamble(&w, s->crack_form != UNCRACKED);
    put_nodes(&w, s);
    put_elements(&w, s);
    return w.bytes;
}

static void check_shape(const struct test_mesh *s, const struct polylines *rings,
                        const struct polylines *cracks)
{
    const double cell = fabs(cross(s->across, s->up));
    CU_ASSERT_EQUAL_FATAL(rings->count, 1 + (size_t)s->has_hole);
    for (size_t r = 0; r < rings->count; r++) {
        const double cells = r ? 1 : (double)(s->columns * s->rows);
        CU_ASSERT_EQUAL(rings->items[r].count, 4);
        CHECK_CLOSE(fabs(polyline_area(&rings->items[r])), cells * cell, 1e-12);
    }

    CU_ASSERT_EQUAL_FATAL(cracks->count, s->crack_form != UNCRACKED);
    for (size_t c = 0; c < cracks->count; c++) {
        const struct vec *ends = cracks->items[c].points;
        const struct vec from = point_of(s, s->crack_from, 1), to = point_of(s, s->crack_to, 1);
        CU_ASSERT_EQUAL_FATAL(cracks->items[c].count, 2);
        CU_ASSERT((same_point(ends[0], from) && same_point(ends[1], to)) ||
                  (same_point(ends[1], from) && same_point(ends[0], to)));
    }
}

static void random_meshes_are_read_back(void)
{
    static struct test_mesh sample;
    uint64_t seed = 5;
    for (size_t trial = 0; trial < 640; trial++) {
        draw_sample(&sample, &seed);
        const struct buffer bytes = write_mesh(&sample, trial);
        struct mesh mesh;
        struct polylines rings = {0}, cracks = {0};
        struct error err;
        REQUIRE(gmsh_parse(&bytes, "t.msh", &mesh, &err), &err);
        REQUIRE(mesh_shape(&mesh, "t.msh", &rings, &cracks, &err), &err);
        check_shape(&sample, &rings, &cracks);

        mesh_free(&mesh);
        polylines_free(&rings);
        polylines_free(&cracks);
        free(bytes.bytes);
    }
}

static void a_mesh_that_is_cut_short_is_refused(void)
{
    enum { STRIDE = 23 };
    static struct test_mesh sample;
    uint64_t seed = 6;
    draw_sample(&sample, &seed);
    for (size_t form = 0; form < 4; form++) {
        struct buffer bytes = write_mesh(&sample, form);
        while (bytes.length > STRIDE) {
            struct mesh mesh;
            struct error err;
            bytes.length -= STRIDE;
            bytes.bytes[bytes.length] = '\0';
            CU_ASSERT_FALSE(gmsh_parse(&bytes, "t.msh", &mesh, &err));
            mesh_free(&mesh);
        }
        free(bytes.bytes);
    }
}

const struct test mesh_tests[] = {
    {"random meshes are read back", random_meshes_are_read_back},
    {"a mesh that is cut short is refused", a_mesh_that_is_cut_short_is_refused},
    {0},
};
