#include "formats/stream/input.h"

#include "formats/csv/csv.h"
#include "formats/io/text.h"

#include <string.h>
#include <strings.h>

static bool looks_like_case(const char *text)
{
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        if (strncasecmp(line, "material", strlen("material")) != 0)
            continue;

        /* A table's title may read "Material: steel, E=210" or "Material = steel". */
        const char *rest = line + strlen("material");
        rest += strspn(rest, " \t");
        if (!strchr(":=,;", *rest) && rest[strcspn(rest, "=\n")] == '=')
            return true;
    }
    return false;
}

static bool open_stream(struct input *input, struct case_source *from, struct error *err)
{
    struct header *header = &input->header;
    if (!stream_read_header(&input->reader, &input->source, header, err))
        return false;
    input->in_stream = true;
    input->has_case = header->case_text.length > 0;
    if (!input->has_case)
        return true;
    char *text = header->case_text.bytes,
         *name = duplicate_text(header->name.length ? header->name.bytes : "the stream's case");
    name[strcspn(name, "\n")] = '\0';
    from->name = name;
    from->is_standard = true;
    header->case_text = (struct buffer){0};
    const bool ok = case_parse(text, from, &input->problem, &header->case_text, err);
    free(text);
    free(name);
    return ok;
}

static bool open_text(struct input *input, bool needs_case, struct case_source *from,
                      struct error *err)
{
    const char *name = input->source.name;
    char *text = text_read(&input->source, needs_case ? CASE_LIMIT : DATA_LIMIT, err);
    bool ok = text != NULL;
    if (ok && strncmp(text, STREAM_MAGIC, least(strlen(text), strlen(STREAM_MAGIC))) == 0) {
        ok =
            FAIL(err, "%s: %s", name,
                 !*text ? "it is empty, or cut short; did the tool before this one fail?"
                 : strlen(text) < strlen(STREAM_MAGIC) ? "the stream is cut short in its first line"
                                                       : "a text stream must be saved as UTF-8");
    } else if (ok && (needs_case || looks_like_case(text))) {
        input->has_case = true;
        from->name = name;
        from->path = name;
        header_add_line(&input->header.name, name);
        ok = case_parse(text, from, &input->problem, &input->header.case_text, err);
    } else if (ok) {
        input->csv_text = text;
        return true;
    }
    free(text);
    return ok;
}

bool input_open(struct input *input, const char *path, bool needs_case,
                const char *const *overrides, size_t override_count, struct error *err)
{
    struct case_source from = {.override_count = override_count, .overrides = overrides};
    *input = (struct input){0};
    if (!source_open(&input->source, path, err) ||
        !(stream_detect(&input->source) ? open_stream(input, &from, err)
                                        : open_text(input, needs_case, &from, err)))
        return false;
    return input->has_case || !(needs_case || override_count) ||
           FAIL(err, "%s holds tables but no case", input->source.name);
}

bool input_next(struct input *input, struct table **table, struct error *err)
{
    *table = NULL;
    if (input->csv_text) {
        const struct csv_request request = {"", input->renames, .skip_lost = true};
        *table = csv_parse_as(input->csv_text, input->source.name, &request, err);
        free(input->csv_text);
        input->csv_text = NULL;
        return *table != NULL;
    }
    if (!input->in_stream)
        return true;
    const bool ok = stream_read_table(&input->reader, table, err);
    input->in_stream = *table != NULL;
    return ok;
}

void input_close(struct input *input)
{
    source_close(&input->source);
    header_free(&input->header);
    problem_free(&input->problem);
    free(input->csv_text);
    *input = (struct input){0};
}

static size_t place_of(const struct shelf *shelf, const char *name)
{
    for (size_t i = 0; i < shelf->count; i++)
        if (strcmp(shelf->tables[i]->name, name) == 0)
            return i;
    return NONE;
}

void shelf_drop(struct shelf *shelf, const char *name)
{
    const size_t place = place_of(shelf, name);
    if (place == NONE)
        return;
    table_free(shelf->tables[place]);
    for (size_t i = place + 1; i < shelf->count; i++)
        shelf->tables[i - 1] = shelf->tables[i];
    shelf->count--;
}

void shelf_put(struct shelf *shelf, struct table *table)
{
    shelf_drop(shelf, table->name);
    shelf->tables = memory_room(shelf->tables, shelf->count, sizeof(struct table *));
    shelf->tables[shelf->count++] = table;
}

struct table *shelf_get(const struct shelf *shelf, const char *name)
{
    const size_t place = place_of(shelf, name);
    return place == NONE ? NULL : shelf->tables[place];
}

bool shelf_newer(const struct shelf *shelf, const char *name, const char *than)
{
    const size_t place = place_of(shelf, name), other = place_of(shelf, than);
    return place != NONE && (other == NONE || place > other);
}

void shelf_free(struct shelf *shelf)
{
    for (size_t i = 0; i < shelf->count; i++)
        table_free(shelf->tables[i]);
    free(shelf->tables);
    *shelf = (struct shelf){0};
}

bool input_shelve(struct input *input, struct shelf *shelf, struct error *err)
{
    for (struct table *table; input_next(input, &table, err); shelf_put(shelf, table))
        if (!table)
            return true;
    return false;
}

const struct table *shelf_choose(const struct shelf *shelf, const char *name, struct error *err)
{
    const struct table *nodes = shelf_get(shelf, "nodes"), *field = shelf_get(shelf, "field");
    const struct table *table = name                               ? shelf_get(shelf, name)
                                : nodes && (nodes->rows || !field) ? nodes
                                                                   : field;
    if (!name && table && table == nodes && shelf_newer(shelf, "field", "nodes"))
        report_warning("reading table 'nodes', which is older than the stream's 'field'; choose "
                       "one with --table");
    if (table || (!name && shelf->count == 1))
        return table ? table : shelf->tables[0];
    struct buffer names = {0};
    buffer_add_text(&names, "");
    for (size_t i = 0; i < shelf->count; i++) {
        buffer_add_text(&names, i ? "|" : "");
        buffer_add_text(&names, shelf->tables[i]->name);
    }
    if (name)
        text_fail_unknown("table", name, names.bytes, err);
    else
        error_set(err,
                  "the input has no table 'nodes' or 'field'; run pum-solve or pd-run on it first");
    free(names.bytes);
    return NULL;
}
