#include "formats/vtu.h"

#include <string.h>

enum { VTK_VERTEX = 1, VTK_LINE = 3 };

/* The length of the well-formed UTF-8 character at `c` that XML allows; 0 if there is none. */
static size_t character_length(const unsigned char *c)
{
    const size_t length = *c < ' '    ? 0
                          : *c < 0x80 ? 1
                          : *c < 0xC2 ? 0
                          : *c < 0xE0 ? 2
                          : *c < 0xF0 ? 3
                                      : 0;
    for (size_t k = 1; k < length; k++)
        if ((c[k] & 0xC0) != 0x80)
            return 0;
    const bool excluded =
        length == 3 && ((*c == 0xE0 && c[1] < 0xA0) || (*c == 0xED && c[1] > 0x9F) ||
                        (*c == 0xEF && c[1] == 0xBF && c[2] > 0xBD));
    return excluded ? 0 : length;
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

static void open_array(struct sink *sink, const char *type, const char *name, int components)
{
    sink_print(sink, "<DataArray type=\"%s\" format=\"ascii\"%s Name=\"", type,
               components == 3 ? " NumberOfComponents=\"3\"" : "");
    write_escaped(sink, name);
    sink_text(sink, "\">\n");
}

/* A scalar if y is NULL. */
static void write_array(struct sink *sink, const char *name, const double *x, const double *y,
                        size_t rows)
{
    open_array(sink, "Float64", name, y ? 3 : 1);
    for (size_t r = 0; r < rows; r++) {
        sink_number(sink, x[r]);
        if (y) {
            sink_text(sink, " ");
            sink_number(sink, y[r]);
        }
        sink_text(sink, y ? " 0\n" : "\n");
    }
    sink_text(sink, "</DataArray>\n");
}

/* How many points the cell that starts at a row has: 2 along a crack, 0 at its end, else 1. */
static size_t cell_points(const struct table *table, const double *crack, const double *end,
                          size_t r)
{
    if (!crack)
        return 1;
    if (r + 1 < table->rows && crack[r + 1] == crack[r] && (!end || end[r + 1] == end[r]))
        return 2;
    return r > 0 && crack[r - 1] == crack[r] && (!end || end[r - 1] == end[r]) ? 0 : 1;
}

static void write_cells(struct sink *sink, const struct table *table, const double *crack,
                        const double *end)
{
    static const char *const names[] = {"connectivity", "offsets", "types"};
    for (size_t array = 0; array < COUNT_OF(names); array++) {
        open_array(sink, array == 2 ? "UInt8" : "Int64", names[array], 1);
        for (size_t r = 0, offset = 0; r < table->rows; r++) {
            const size_t points = cell_points(table, crack, end, r);
            offset += points;
            for (size_t k = 0; k < (array ? least(points, 1) : points); k++)
                sink_print(sink, "%zu\n",
                           array == 0    ? r + k
                           : array == 1  ? offset
                           : points == 2 ? VTK_LINE
                                         : VTK_VERTEX);
        }
        sink_text(sink, "</DataArray>\n");
    }
}

bool vtu_write(struct sink *sink, const struct table *table, struct error *err)
{
    static const char *const vectors[][3] = {{"displacement", "ux", "uy"},
                                             {"velocity", "vx", "vy"}};
    const double *position[2], *crack = table_column(table, "crack"),
                               *end = table_column(table, "end");
    size_t cells = 0;
    if (!table_require(table, "x,y", position, err))
        return false;
    for (size_t r = 0; r < table->rows; r++)
        cells += cell_points(table, crack, end, r) > 0;
    sink_text(sink, "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" "
                    "byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n");
    sink_print(sink, "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<PointData>\n",
               table->rows, cells);
    for (size_t v = 0; v < COUNT_OF(vectors); v++)
        if (table_column(table, vectors[v][1]) && table_column(table, vectors[v][2]) &&
            !table_column(table, vectors[v][0]))
            write_array(sink, vectors[v][0], table_column(table, vectors[v][1]),
                        table_column(table, vectors[v][2]), table->rows);
    for (size_t c = 0; c < table->column_count; c++)
        if (!list_holds("x,y", table->columns[c].name))
            write_array(sink, table->columns[c].name, table->columns[c].values, NULL, table->rows);
    sink_text(sink, "</PointData>\n<Points>\n");
    write_array(sink, "Points", position[0], position[1], table->rows);
    sink_text(sink, "</Points>\n<Cells>\n");
    write_cells(sink, table, crack, end);
    sink_text(sink, "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    return true;
}

void pvd_begin(struct sink *sink)
{
    sink_text(
        sink,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
}

void pvd_add(struct sink *sink, const char *file, double time)
{
    sink_text(sink, "<DataSet timestep=\"");
    sink_number(sink, time);
    sink_text(sink, "\" part=\"0\" file=\"");
    write_escaped(sink, file);
    sink_text(sink, "\"/>\n");
}

void pvd_end(struct sink *sink)
{
    sink_text(sink, "</Collection>\n</VTKFile>\n");
}
