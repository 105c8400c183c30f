#include "formats/stream/stream.h"

#include "formats/csv/csv.h"

#include <string.h>

void header_free(struct header *header)
{
    free(header->name.bytes);
    free(header->case_text.bytes);
    free(header->commands.bytes);
    free(header->notes.bytes);
    *header = (struct header){0};
}

void header_add_line(struct buffer *part, const char *text)
{
    for (; *text; text++)
        buffer_add(part, (unsigned char)*text < ' ' && *text != '\t' ? "?" : text, 1);
    buffer_add_text(part, "\n");
}

void stream_order_bytes(double *values, size_t count)
{
    const uint16_t probe = 1;
    if (*(const unsigned char *)&probe)
        return;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        bits = __builtin_bswap64(bits);
        memcpy(&values[i], &bits, sizeof bits);
    }
}

static void write_lines(struct sink *sink, const char *prefix, const struct buffer *part)
{
    for (const char *line = part->bytes; line && *line;) {
        const size_t length = strcspn(line, "\n");
        sink_text(sink, prefix);
        sink_bytes(sink, line, length);
        sink_text(sink, "\n");
        line += length + (line[length] == '\n');
    }
}

bool stream_create(struct stream_writer *writer, const char *path, enum encoding encoding,
                   const struct header *header, struct error *err)
{
    struct sink *sink = &writer->sink;
    writer->encoding = encoding;
    writer->stamper = (struct stamper){0};
    if (!sink_open(sink, path, encoding == ENCODING_TEXT ? SINK_TEXT : SINK_GZIP, err))
        return false;
    sink_print(sink, STREAM_MAGIC "%d %s\n", STREAM_VERSION,
               encoding == ENCODING_TEXT ? "text" : "binary");
    write_lines(sink, "# source ", &header->name);
    write_lines(sink, "# case ", &header->case_text);
    write_lines(sink, "# command ", &header->commands);
    write_lines(sink, "", &header->notes);
    return sink_check(sink, err);
}

/* Doubles compress only where they repeat or are short. Of the values, a quarter must agree in
 * their low bits with an earlier one. */
static bool is_noise(const double *values, size_t count)
{
    uint32_t seen[1024] = {0};
    size_t repeats = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        uint32_t *place = &seen[(uint32_t)bits * 0x9E3779B1U >> 22];
        repeats += *place == (uint32_t)bits;
        *place = (uint32_t)bits;
    }
    return count >= 256 && 4 * repeats < count;
}

static void write_column(struct sink *sink, const double *values, size_t rows)
{
    double chunk[8000];
    for (size_t first = 0; first < rows; first += COUNT_OF(chunk)) {
        const size_t count = least(COUNT_OF(chunk), rows - first);
        memcpy(chunk, values + first, count * sizeof *chunk);
        stream_order_bytes(chunk, count);
        (sink->compressing && is_noise(values + first, count) ? sink_noise : sink_bytes)(
            sink, chunk, count * sizeof *chunk);
    }
}

static bool write_table(struct stream_writer *writer, const struct table *table, struct error *err)
{
    struct sink *sink = &writer->sink;
    if (!table_check_finite(table, err))
        return FAIL_AT(err, "a result is out of the range of numbers; check the case's units");
    sink_print(sink, "# table %s", table->name);
    if (writer->encoding == ENCODING_BINARY)
        sink_print(sink, " rows=%zu", table->rows);
    for (size_t a = 0; a < table->attribute_count; a++) {
        sink_print(sink, " %s=", table->attributes[a].name);
        sink_number(sink, table->attributes[a].value);
    }
    sink_text(sink, "\n");
    for (size_t c = 0; c < table->column_count; c++) { /* as they are, unlike a CSV file's */
        sink_text(sink, table->columns[c].name);
        sink_text(sink, c + 1 < table->column_count ? "," : "\n");
    }
    if (writer->encoding == ENCODING_TEXT) {
        csv_write_rows(sink, table);
    } else {
        for (size_t c = 0; c < table->column_count; c++)
            write_column(sink, table->columns[c].values, table->rows);
        sink_text(sink, "\n");
    }
    return sink_check(sink, err);
}

bool stream_write_table(struct stream_writer *writer, const struct table *table, struct error *err)
{
    struct table stamped = *table; /* which borrows the columns */
    stamper_pass(&writer->stamper, &stamped);
    return write_table(writer, &stamped, err);
}

bool stream_close(struct stream_writer *writer, bool ok, struct error *err)
{
    if (ok && writer->sink.file)
        sink_text(&writer->sink, "# end\n");
    stamper_free(&writer->stamper);
    return sink_close(&writer->sink, ok, err);
}
