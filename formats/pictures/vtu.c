#include "formats/pictures/vtu.h"

#include "formats/io/source.h"

#include <stdio.h>
#include <string.h>

enum { VTK_VERTEX = 1, VTK_LINE = 3 };

enum type { TYPE_FLOAT64, TYPE_INT64, TYPE_UINT8 };

static const struct {
    const char *name;
    size_t size;
} types[] = {{"Float64", 8}, {"Int64", 8}, {"UInt8", 1}};

/* A DataArray. Whole numbers are held as doubles too. Everything is borrowed. */
struct array {
    const char *name;
    enum type type;
    size_t components, count; /* the count is of all components */
    const double *values;
};

struct vtu_writer {
    struct sink *sink;
    enum vtu_encoding encoding;
};

/* The length of the well-formed UTF-8 character at `c` that XML allows; 0 if there is none. */
static size_t character_length(const unsigned char *c)
{
    static const uint32_t least_code[] = {0, ' ', 0x80, 0x800, 0x10000};
    size_t length = 0;
    while (length < 5 && (*c << length & 0x80))
        length++;
    if (length == 0)
        return *c >= ' ';
    if (length == 1 || length == 5)
        return 0;

    uint32_t code = *c & (0x7FU >> length);
    for (size_t k = 1; k < length; k++) {
        if ((c[k] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (c[k] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool no_character = code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    return code < least_code[length] || surrogate || no_character ? 0 : length;
}

static void write_escaped(struct sink *sink, const char *text)
{
    while (*text) {
        const size_t length = character_length((const unsigned char *)text);
        if (strchr("<>&\"'", *text))
            sink_print(sink, "&#%d;", *text);
        else
            sink_bytes(sink, length ? text : "?", most(length, 1));
        text += most(length, 1);
    }
}

static void write_base64(struct sink *sink, const unsigned char *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = allocate(count / 3 + 1, 4);
    size_t length = 0;
    for (size_t first = 0; first < count; first += 3) {
        const size_t present = least(3, count - first);
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (k < present ? bytes[first + k] : 0U);
        for (size_t k = 0; k < 4; k++)
            text[length++] = (char)(k <= present ? digits[group >> (18 - 6 * k) & 63] : '=');
    }
    sink_bytes(sink, text, length);
    free(text);
}

static unsigned char *put_little_endian(unsigned char *to, uint64_t bits, size_t size)
{
    for (size_t k = 0; k < size; k++)
        *to++ = (unsigned char)(bits >> (8 * k));
    return to;
}

/* The count of bytes as a UInt32, and then the bytes. */
static void write_encoded(struct sink *sink, struct array array)
{
    enum { HEADER = 4 };
    const size_t size = types[array.type].size, length = array.count * size;
    unsigned char *bytes = allocate(HEADER + length, 1);
    unsigned char *to = put_little_endian(bytes, length, HEADER);
    for (size_t k = 0; k < array.count; k++) {
        uint64_t bits;
        if (array.type == TYPE_FLOAT64)
            memcpy(&bits, &array.values[k], sizeof bits);
        else
            bits = (uint64_t)array.values[k];
        to = put_little_endian(to, bits, size);
    }

    write_base64(sink, bytes, HEADER + length);
    sink_text(sink, "\n");
    free(bytes);
}

static void write_array(struct vtu_writer writer, struct array array)
{
    struct sink *sink = writer.sink;
    const bool encoded = writer.encoding == VTU_BASE64 && array.count < UINT32_MAX / sizeof(double);
    sink_print(sink, "<DataArray type=\"%s\" format=\"%s\"%s Name=\"", types[array.type].name,
               encoded ? "binary" : "ascii",
               array.components == 3 ? " NumberOfComponents=\"3\"" : "");
    write_escaped(sink, array.name);
    sink_text(sink, "\">\n");

    if (encoded)
        write_encoded(sink, array);
    for (size_t k = 0; !encoded && k < array.count; k++) {
        sink_number(sink, array.values[k]);
        sink_text(sink, (k + 1) % array.components ? " " : "\n");
    }
    sink_text(sink, "</DataArray>\n");
}

static void write_vectors(struct vtu_writer writer, const char *name, const double *x,
                          const double *y, size_t rows)
{
    double *values = allocate(3 * rows, sizeof *values);
    for (size_t r = 0; r < rows; r++) {
        values[3 * r] = x[r];
        values[3 * r + 1] = y[r];
    }
    write_array(writer, (struct array){name, TYPE_FLOAT64, 3, 3 * rows, values});
    free(values);
}

static void write_point_data(struct vtu_writer writer, const struct table *table)
{
    static const struct {
        const char *name, *x, *y;
    } vectors[] = {{"displacement", "ux", "uy"}, {"velocity", "vx", "vy"}};

    for (size_t v = 0; v < COUNT_OF(vectors); v++) {
        const double *x = table_column(table, vectors[v].x), *y = table_column(table, vectors[v].y);
        if (x && y && !table_column(table, vectors[v].name))
            write_vectors(writer, vectors[v].name, x, y, table->rows);
    }
    for (size_t c = 0; c < table->column_count; c++) {
        const struct column *column = &table->columns[c];
        if (!list_holds("x,y", column->name))
            write_array(writer,
                        (struct array){column->name, TYPE_FLOAT64, 1, table->rows, column->values});
    }
}

/* Owns its arrays. */
struct cells {
    size_t count, point_count;
    double *connectivity, *offsets, *types;
};

/* A line from each row to the next of its crack, and a vertex for each row that is on no line. */
static struct cells cells_of(const struct table *table)
{
    const double *crack = table_column(table, "crack"), *end = table_column(table, "end");
    struct cells cells = {.connectivity = allocate(2 * table->rows, sizeof(double)),
                          .offsets = allocate(table->rows, sizeof(double)),
                          .types = allocate(table->rows, sizeof(double))};
    bool reached = false;
    for (size_t r = 0; r < table->rows; r++) {
        const bool goes_on = crack && r + 1 < table->rows && crack[r + 1] == crack[r] &&
                             (!end || end[r + 1] == end[r]);
        if (goes_on || !reached) {
            cells.connectivity[cells.point_count++] = (double)r;
            if (goes_on)
                cells.connectivity[cells.point_count++] = (double)(r + 1);
            cells.offsets[cells.count] = (double)cells.point_count;
            cells.types[cells.count++] = goes_on ? VTK_LINE : VTK_VERTEX;
        }
        reached = goes_on;
    }
    return cells;
}

bool vtu_write(struct sink *sink, const struct table *table, enum vtu_encoding encoding,
               struct error *err)
{
    const struct vtu_writer writer = {sink, encoding};
    const double *position[2];
    if (!table_require(table, "x,y", position, err))
        return false;
    const struct cells cells = cells_of(table);

    sink_text(sink, "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" "
                    "byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n");
    sink_print(sink, "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<PointData>\n",
               table->rows, cells.count);
    write_point_data(writer, table);
    sink_text(sink, "</PointData>\n<Points>\n");
    write_vectors(writer, "Points", position[0], position[1], table->rows);

    sink_text(sink, "</Points>\n<Cells>\n");
    write_array(writer, (struct array){"connectivity", TYPE_INT64, 1, cells.point_count,
                                       cells.connectivity});
    write_array(writer, (struct array){"offsets", TYPE_INT64, 1, cells.count, cells.offsets});
    write_array(writer, (struct array){"types", TYPE_UINT8, 1, cells.count, cells.types});
    sink_text(sink, "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");

    free(cells.connectivity);
    free(cells.offsets);
    free(cells.types);
    return true;
}

char *pvd_stem(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *end = path + strlen(path) - strlen(".pvd");
    struct buffer stem = {0};
    buffer_add_text(&stem, "");

    for (const char *c = slash ? slash + 1 : path; c < end;) {
        /* Readers take these two for a drive and a folder of Windows. */
        const size_t length = strchr(":\\", *c) ? 0 : character_length((const unsigned char *)c);
        char spelled[4];
        snprintf(spelled, sizeof spelled, "%%%02X", (unsigned char)*c);
        buffer_add(&stem, length ? c : spelled, length ? length : strlen(spelled));
        c += most(length, 1);
    }
    return stem.bytes;
}

void pvd_begin(struct sink *sink)
{
    sink_text(
        sink,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
}

void pvd_add(struct sink *sink, const char *file, double time, size_t part)
{
    sink_text(sink, "<DataSet timestep=\"");
    sink_number(sink, time);
    sink_print(sink, "\" part=\"%zu\" file=\"", part);
    write_escaped(sink, file);
    sink_text(sink, "\"/>\n");
}

void pvd_end(struct sink *sink)
{
    sink_text(sink, "</Collection>\n</VTKFile>\n");
}
