/* From text to statements: overrides, and the files that a case refers to. */
#include "formats/case.h"

#include "formats/csv.h"
#include "formats/gmsh.h"
#include "formats/text.h"

#include <string.h>

enum { MAX_LINES = 100000 };

/* A statement for each line, blank ones too; those that overrides and meshes add come last. */
struct script {
    size_t count;
    struct statement *items;
};

static void add_statement(struct script *script, enum keyword keyword, size_t line)
{
    APPEND(script->items, script->count, (struct statement){.keyword = keyword, .line = line});
}

static bool parse_lines(char *text, struct script *script, size_t *line, struct error *err)
{
    for (char *one; (one = text_next_line(&text));) {
        *line = script->count + 1;
        if (script->count == MAX_LINES)
            return FAIL(err, "a case has at most %d lines", MAX_LINES);
        add_statement(script, KEYWORD_NONE, 0);
        if (!statement_parse(one, &script->items[*line - 1], err))
            return false;
        script->items[*line - 1].line = *line;
    }
    return true;
}

/* Sets the key on every line with the keyword. Settings get a line if they have none. */
static bool apply_override(struct script *script, char *text, struct error *err)
{
    char *key = strchr(text, '.'), *value = strchr(text, '=');
    enum keyword keyword;
    if (!key || !value || value < key)
        return FAIL(err, "an override has the form keyword.key=value, as in pum.degree=2");
    *key++ = '\0';
    *value++ = '\0';
    if (!keyword_parse(text_trim(text), &keyword, err))
        return false;
    bool present = false;
    for (size_t i = 0; i < script->count; i++)
        present |= script->items[i].keyword == keyword;
    if (!present && text_choose(keyword_name(keyword), "material|load|pum|pd|growth|fatigue") < 0)
        return FAIL(err, "the case has no '%s' line to change", keyword_name(keyword));
    if (!present)
        add_statement(script, keyword, 0);
    for (size_t i = 0; i < script->count; i++)
        if (script->items[i].keyword == keyword &&
            !statement_set(&script->items[i], text_trim(key), text_trim(value), err))
            return false;
    return true;
}

static void add_point(struct statement *statement, struct vec p)
{
    APPEND(statement->numbers, statement->count, p.x);
    APPEND(statement->numbers, statement->count, p.y);
}

/* Of a file with several cracks, the further ones get lines at the end. */
static bool read_points(const char *path, struct script *script, size_t index, struct error *err)
{
    struct table *table = csv_read_file(path, "x,y", err);
    if (!table)
        return false;
    const double *x = table_column(table, "x"), *y = table_column(table, "y");
    const double *crack =
        script->items[index].keyword == KEYWORD_CRACK ? table_column(table, "crack") : NULL;
    for (size_t r = 0; r < table->rows; r++) {
        if (crack && r > 0 && crack[r] != crack[r - 1]) {
            add_statement(script, KEYWORD_CRACK, script->items[index].line);
            index = script->count - 1;
        }
        add_point(&script->items[index], vec(x[r], y[r]));
    }
    table_free(table);
    return true;
}

/* The mesh line becomes its outline, and its holes get lines at the end. */
static bool read_mesh(const char *path, struct script *script, size_t index, struct error *err)
{
    struct polylines rings = {0};
    char *text = text_read_file(path, DATA_LIMIT, err);
    const bool ok = text && gmsh_parse(text, path, &rings, err);
    script->items[index].keyword = KEYWORD_POLYGON;
    for (size_t r = 0; ok && r < rings.count; r++) {
        if (r > 0)
            add_statement(script, KEYWORD_HOLE, script->items[index].line);
        for (size_t k = 0; k < rings.items[r].count; k++)
            add_point(&script->items[r ? script->count - 1 : index], rings.items[r].points[k]);
    }
    polylines_free(&rings);
    free(text);
    return ok;
}

static bool read_file(struct script *script, size_t index, const char *case_path, struct error *err)
{
    struct statement *statement = &script->items[index];
    if (!statement->file)
        return statement->keyword != KEYWORD_MESH || FAIL(err, "mesh needs file=");
    if (!case_path)
        return FAIL(err, "the case inside a stream cannot refer to a file");
    if (statement->count || statement->circle)
        return FAIL(err, "give a polygon's points or file=, not both");
    const char *slash = strrchr(case_path, '/');
    struct buffer path = {0};
    buffer_add(&path, case_path,
               slash && statement->file[0] != '/' ? (size_t)(slash - case_path) + 1 : 0);
    buffer_add_text(&path, statement->file);
    const bool mesh = statement->keyword == KEYWORD_MESH ||
                      (statement->keyword == KEYWORD_POLYGON && text_ends_with(path.bytes, ".msh"));
    const bool ok = mesh ? read_mesh(path.bytes, script, index, err)
                         : read_points(path.bytes, script, index, err);
    free(path.bytes);
    return ok;
}

static bool interpret(char *text, const struct case_source *source, struct script *script,
                      struct problem *problem, struct error *err)
{
    size_t line = 0;
    bool ok = parse_lines(text, script, &line, err);
    for (size_t i = 0; ok && i < source->override_count; i++) {
        char *copy = duplicate_text(source->overrides[i]);
        ok = apply_override(script, copy, err);
        free(copy);
        if (!ok)
            return FAIL_AT(err, "-s %.80s", source->overrides[i]);
    }
    for (size_t i = 0; ok && i < script->count; i++) {
        line = script->items[i].line;
        ok = read_file(script, i, source->path, err);
    }
    if (ok && case_build(script->items, script->count, problem, &line, err))
        return true;
    return line ? FAIL_AT(err, "%s:%zu", source->name, line) : FAIL_AT(err, "%s", source->name);
}

bool case_parse(char *text, const struct case_source *source, struct problem *problem,
                struct buffer *standard, struct error *err)
{
    struct script script = {0};
    *problem = (struct problem){0};
    const bool ok = interpret(text, source, &script, problem, err);
    for (size_t i = 0; i < script.count; i++) {
        if (ok && script.items[i].keyword != KEYWORD_NONE)
            statement_format(&script.items[i], standard);
        buffer_add_text(standard, "\n");
        statement_free(&script.items[i]);
    }
    free(script.items);
    return ok;
}
