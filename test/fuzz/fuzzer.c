/* The libFuzzer entry. PUMPD_FUZZ names the parser: case, csv, field, settings, gmsh or stream. */
#include "formats/case/settings.h"
#include "formats/csv/csv.h"
#include "formats/csv/lines.h"
#include "formats/io/text.h"
#include "formats/mesh/mesh.h"
#include "formats/tables/crack_tables.h"
#include "formats/tables/loop_tables.h"
#include "formats/tables/path_tables.h"
#include "formats/tables/pd_tables.h"
#include "formats/tables/pum_tables.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_stream(const char *path, struct error *err)
{
    struct source source;
    const bool found = source_open(&source, path, err) && stream_detect(&source);
    source_close(&source);
    return found;
}

/* The stream, and the readers of the tables in it. */
static void read_stream(const char *path, struct error *err)
{
    struct input input;
    struct table_list tables = {0};
    if (input_open(&input, path, false, NULL, 0, err) && input_read_tables(&input, &tables, err) &&
        input.has_case) {
        struct solution solution;
        struct growth growth;
        struct plan plan;
        struct marks marks;
        struct mark *owned;
        struct cycle cycle;
        struct feedback feedback;
        struct weakened_bonds weakened;
        solution_from_tables(&tables, "coefficients", &input.problem, &solution, err);
        growth_from_tables(&tables, &growth, err);
        plan_from_tables(&tables, &plan, err);
        marks_from_table(table_list_get(&tables, "bonds"), &marks, &owned, err);
        cycle_from_table(table_list_get(&tables, "status"), &cycle, err);
        feedback_from_tables(&tables, 1, &feedback, err);
        weakened_from_table(table_list_get(&tables, "weakened"), &weakened, err);
        free(weakened.items);
        free(feedback.forces.items);
        solution_free(&solution);
        growth_free(&growth);
        plan_free(&plan);
        free(owned);
    }
    table_list_free(&tables);
    input_close(&input);
}

static void read_mesh(const char *path, struct error *err)
{
    struct mesh mesh;
    struct polylines rings = {0}, cracks = {0};
    if (gmsh_read_file(path, &mesh, err))
        mesh_shape(&mesh, "fuzz", &rings, &cracks, err);
    mesh_free(&mesh);
    polylines_free(&rings);
    polylines_free(&cracks);
}

static void read_text(const char *parser, char *text, struct error *err)
{
    static const struct csv_request field = {"", "x=X,y=y_undf,ux=U", .skip_lost = true};
    static const struct case_source in_stream = {.name = "fuzz", .is_standard = true};
    struct problem problem = {0};
    struct buffer standard = {0}, again = {0};
    if (strcmp(parser, "csv") == 0) {
        struct polylines lines = {0};
        table_free(csv_parse(text, "fuzz", "x,y", err));
        lines_parse(text, "fuzz", LINES_OPEN, &lines, err);
        polylines_free(&lines);
    } else if (strcmp(parser, "field") == 0) {
        table_free(csv_parse_as(text, "fuzz", &field, err));
    } else if (strcmp(parser, "settings") == 0) {
        settings_parse(text, "fuzz", &standard, err);
    } else if (case_parse(text, &(struct case_source){.name = "fuzz"}, &problem, &standard, err)) {
        problem_free(&problem);
        /* What one tool accepts, the next must accept from the stream's header. */
        if (!case_parse(standard.bytes, &in_stream, &problem, &again, err))
            abort();
    }
    problem_free(&problem);
    free(standard.bytes);
    free(again.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *parser = getenv("PUMPD_FUZZ");
    struct error err;
    char path[64];
    snprintf(path, sizeof path, "input.%ld", (long)getpid());
    FILE *file = fopen(path, "wb");
    if (!parser || !file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    memory_configure(256e6, abort);
    if (strcmp(parser, "stream") == 0) {
        if (is_stream(path, &err)) /* a plain case could name any file to read */
            read_stream(path, &err);
        return 0;
    }
    if (strcmp(parser, "gmsh") == 0) {
        read_mesh(path, &err);
        return 0;
    }
    char *text = text_read_file(path, CASE_LIMIT, &err);
    if (text)
        read_text(parser, text, &err);
    free(text);
    return 0;
}
