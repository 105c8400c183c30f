/* The libFuzzer entry. PUMPD_FUZZ names the parser: case, csv, gmsh or stream. */
#include "formats/crack_tables.h"
#include "formats/csv.h"
#include "formats/gmsh.h"
#include "formats/pd_tables.h"
#include "formats/pum_tables.h"
#include "formats/text.h"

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
    struct shelf shelf = {0};
    if (input_open(&input, path, false, NULL, 0, err) && input_shelve(&input, &shelf, err) &&
        input.has_case) {
        struct solution solution;
        struct growth growth;
        struct plan plan;
        struct marks marks;
        struct mark *owned;
        struct cycle cycle;
        solution_from_tables(&shelf, "coefficients", &input.problem, &solution, err);
        growth_from_tables(&shelf, &growth, err);
        plan_from_tables(&shelf, &plan, err);
        marks_from_table(shelf_get(&shelf, "bonds"), &marks, &owned, err);
        cycle_from_table(shelf_get(&shelf, "status"), &cycle, err);
        solution_free(&solution);
        growth_free(&growth);
        plan_free(&plan);
        free(owned);
    }
    shelf_free(&shelf);
    input_close(&input);
}

static void read_text(const char *parser, char *text, struct error *err)
{
    struct polylines rings = {0};
    struct problem problem = {0};
    struct buffer standard = {0}, again = {0};
    if (strcmp(parser, "csv") == 0) {
        table_free(csv_parse(text, "fuzz", "x,y", err));
    } else if (strcmp(parser, "gmsh") == 0) {
        gmsh_parse(text, "fuzz", &rings, err);
    } else if (case_parse(text, &(struct case_source){.name = "fuzz"}, &problem, &standard, err)) {
        problem_free(&problem);
        /* What one tool accepts, the next must accept from the stream's header. */
        if (!case_parse(standard.bytes, &(struct case_source){.name = "fuzz"}, &problem, &again,
                        err))
            abort();
    }
    polylines_free(&rings);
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
    char *text = text_read_file(path, CASE_LIMIT, &err);
    if (text)
        read_text(parser, text, &err);
    free(text);
    return 0;
}
