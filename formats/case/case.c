/* From text to statements: overrides, and the files that a case refers to. */
#include "formats/case/case.h"

#include "formats/case/fatigue_files.h"
#include "formats/case/scope.h"
#include "formats/csv/lines.h"
#include "formats/io/text.h"
#include "formats/mesh/mesh.h"
#include "lib/base/memory.h"
#include "lib/model/load_pin.h"

#include <string.h>
#include <unistd.h>

enum { MAX_LINES = 100000 };

/* The parser sees plain ASCII for dashes and spaces, but a file's name must stay as it was typed.
 */
static void restore_file_name(struct statement *statement, const char *typed)
{
    char *simplified = text_simplify(duplicate_text(typed));
    const char *equals = strchr(simplified, '=');
    const char *found = equals ? strstr(equals, statement->file) : NULL;
    if (found) {
        const size_t offset = (size_t)(found - simplified);
        const size_t from = text_offset_as_typed(typed, offset);
        const size_t to = text_offset_as_typed(typed, offset + strlen(statement->file));

        struct buffer name = {0};
        buffer_add(&name, typed + from, to - from);
        free(statement->file);
        statement->file = name.bytes;
    }
    free(simplified);
}

static bool parse_line(const char *typed, struct statement *statement, struct error *err)
{
    char *simplified = text_simplify(duplicate_text(typed));
    const bool ok = statement_parse(simplified, statement, err);
    free(simplified);
    if (ok && statement->file)
        restore_file_name(statement, typed);
    return ok;
}

static bool parse_lines(char *text, struct script *script, size_t *line, struct error *err)
{
    for (const char *typed; (typed = text_next_line(&text));) {
        *line = script->count + 1;
        if (script->count == MAX_LINES)
            return FAIL(err, "a case has at most %d lines", MAX_LINES);

        struct statement *statement = script_add(script, KEYWORD_NONE, 0);
        if (!parse_line(typed, statement, err))
            return false;
        statement->line = *line;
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
    if (text_choose(text_trim(key), "file") < 0)
        text_simplify(value);

    bool present = false;
    for (size_t i = 0; i < script->count; i++)
        present |= script->items[i].keyword == keyword;
    if (!present &&
        text_choose(keyword_name(keyword), "material|load|pum|pd|growth|fatigue|block|contact") < 0)
        return FAIL(err, "the case has no '%s' line to change", keyword_name(keyword));
    if (!present)
        script_add(script, keyword, 0);
    for (size_t i = 0; i < script->count; i++)
        if (script->items[i].keyword == keyword &&
            !statement_override(&script->items[i], text_trim(key), text_trim(value), err))
            return false;
    return true;
}

/* Of a file with several cracks or paths, the further ones get lines at the end. */
static bool read_points(const char *path, struct script *script, size_t index, struct error *err)
{
    const enum keyword keyword = script->items[index].keyword;
    const bool is_open = keyword == KEYWORD_CRACK || keyword == KEYWORD_PATH;
    struct polylines lines = {0};
    const bool ok = lines_read_file(path, is_open ? LINES_OPEN : LINES_RING, &lines, err);

    const size_t line = script->items[index].line;
    for (size_t k = 0; ok && k < lines.count; k++)
        script_set_points(k ? script_add(script, keyword, line) : &script->items[index],
                          &lines.items[k]);
    polylines_free(&lines);
    return ok;
}

/* The mesh line becomes its outline, and its holes and cracks get lines at the end. */
static bool read_mesh(const char *path, struct script *script, size_t index, struct error *err)
{
    struct mesh mesh;
    struct polylines rings = {0}, cracks = {0};
    const bool ok = gmsh_read_file(path, &mesh, err) &&
                    (mesh_shape(&mesh, path, &rings, &cracks, err) || FAIL_AT(err, "%s", path));

    if (ok) {
        const size_t line = script->items[index].line;
        script->items[index].keyword = KEYWORD_POLYGON;
        script_set_points(&script->items[index], &rings.items[0]);
        for (size_t r = 1; r < rings.count; r++)
            script_set_points(script_add(script, KEYWORD_HOLE, line), &rings.items[r]);
        for (size_t c = 0; c < cracks.count; c++)
            script_set_points(script_add(script, KEYWORD_CRACK, line), &cracks.items[c]);
    }
    mesh_free(&mesh);
    polylines_free(&rings);
    polylines_free(&cracks);
    return ok;
}

/* The path of a file that the case names; the caller frees it. Where no file has the name as it was
 * typed, an editor may have made a dash of its hyphen. */
static char *locate(const char *file, const char *case_path)
{
    const char *slash = strrchr(case_path, '/');
    const size_t folder_length = slash && file[0] != '/' ? (size_t)(slash - case_path) + 1 : 0;
    struct buffer typed = {0};
    buffer_add(&typed, case_path, folder_length);
    buffer_add_text(&typed, file);

    char *simplified = duplicate_text(typed.bytes);
    text_simplify(simplified + folder_length);
    const bool only_simplified = access(typed.bytes, F_OK) != 0 && access(simplified, F_OK) == 0;
    free(only_simplified ? typed.bytes : simplified);
    return only_simplified ? simplified : typed.bytes;
}

static bool read_contents(const char *path, struct script *script, size_t index, struct error *err)
{
    struct statement *statement = &script->items[index];
    const enum keyword keyword = statement->keyword;
    if (keyword == KEYWORD_FATIGUE)
        return rates_file_read(path, statement, err);
    if (keyword == KEYWORD_BLOCK)
        return block_file_read(path, statement, err);
    if (keyword == KEYWORD_MESH || (keyword == KEYWORD_POLYGON && text_ends_with(path, ".msh")))
        return read_mesh(path, script, index, err);
    return read_points(path, script, index, err);
}

static bool read_file(struct script *script, size_t index, const char *case_path, struct error *err)
{
    const struct statement *statement = &script->items[index];
    if (!statement->file)
        return statement->keyword != KEYWORD_MESH || FAIL(err, "mesh needs file=");
    if (!case_path)
        return FAIL(err, "the case inside a stream cannot refer to a file");
    if (statement->count || statement->circle)
        return FAIL(err, "give numbers or file=, not both");

    char *path = locate(statement->file, case_path);
    const bool ok = read_contents(path, script, index, err);
    free(path);
    return ok;
}

/* A user may well expect such a support to let go of both components. */
static void warn_of_guides(const struct problem *problem, const char *name)
{
    for (size_t k = 0; k < problem->load_count; k++) {
        const struct load *load = &problem->loads[k];
        if (!load->oneway || !load->holds[0] || !load->holds[1])
            continue;

        const char *pushed = load->push.x != 0 ? "ux" : "uy";
        const char *guided = load->push.x != 0 ? "uy" : "ux";
        report_warning(
            "%s:%zu: oneway=yes applies to %s alone, and %s stays held after the support "
            "lifts off; omit %s for a smooth support, or give it a fix of its own",
            name, load->line, pushed, guided, guided);
    }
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
    if (ok && !source->is_standard)
        script_open_slits(script, source->name);
    const char *remarked = source->is_standard ? NULL : source->name;
    if (!ok || !case_build(script->items, script->count, remarked, problem, &line, err))
        return line ? FAIL_AT(err, "%s:%zu", source->name, line) : FAIL_AT(err, "%s", source->name);

    scope_tell_unused(script, problem, remarked);
    if (!source->is_standard)
        warn_of_guides(problem, source->name);
    if (!source->is_standard && mode_traits(problem)->has_inertia)
        pins_warn_of_held(problem);
    return true;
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
