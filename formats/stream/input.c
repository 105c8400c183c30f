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

bool input_read_tables(struct input *input, struct table_list *tables, struct error *err)
{
    for (struct table *table; input_next(input, &table, err); table_list_put(tables, table))
        if (!table)
            return true;
    return false;
}
