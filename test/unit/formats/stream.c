#include "test/unit/check.h"

#include "formats/io/number.h"
#include "formats/stream/input.h"

#include <string.h>
#include <unistd.h>

static char path[] = "/tmp/pumpd-unit-XXXXXX";

static void make_file(void)
{
    memset(path + strlen(path) - 6, 'X', 6);
    CU_ASSERT_FATAL(close(mkstemp(path)) == 0);
}

static bool read_back(struct table_list *tables)
{
    struct input input;
    struct error err;
    const bool ok =
        input_open(&input, path, false, NULL, 0, &err) && input_read_tables(&input, tables, &err);
    input_close(&input);
    return ok;
}

static struct table *write_sample(enum encoding encoding, size_t rows)
{
    static const double hard[] = {
        0.1, -0.0, 5e-324, 1.7976931348623157e308, 1.0 / 3, 9007199254740993.0};
    struct table *table = table_new("sample", "a,b", 0);
    struct stream_writer writer;
    struct error err;
    uint64_t seed = 7;
    for (size_t r = 0; r < rows; r++) {
        const double digits = draw(&seed, -1, 1);
        TABLE_ROW(table, hard[r % COUNT_OF(hard)], ldexp(digits, (int)draw(&seed, -1000, 1000)));
    }
    table_set(table, "time", 0.1 + 0.2);
    REQUIRE(stream_close(&writer,
                         stream_create(&writer, path, encoding, &(struct header){0}, &err) &&
                             stream_write_table(&writer, table, &err),
                         &err),
            &err);
    return table;
}

static void streams_keep_every_bit(void)
{
    make_file();
    for (int encoding = ENCODING_BINARY; encoding <= ENCODING_TEXT; encoding++) {
        struct table *written = write_sample((enum encoding)encoding, 5000);
        struct table_list tables = {0};
        REQUIRE(read_back(&tables) && tables.count == 1 && tables.items[0]->rows == written->rows,
                &(struct error){"not read back whole"});
        for (size_t c = 0; c < 2; c++)
            CU_ASSERT(memcmp((const void *)tables.items[0]->columns[c].values,
                             written->columns[c].values, written->rows * sizeof(double)) == 0);
        CHECK_NEAR(table_get(tables.items[0], "time", 0), 0.1 + 0.2, 0);
        table_list_free(&tables);
        table_free(written);
    }
    unlink(path);
}

static void every_truncation_is_an_error(void)
{
    make_file();
    for (int encoding = ENCODING_BINARY; encoding <= ENCODING_TEXT; encoding++) {
        table_free(write_sample((enum encoding)encoding, 12));
        FILE *file = fopen(path, "rb");
        CU_ASSERT_FATAL(file && fseek(file, 0, SEEK_END) == 0);
        const long size = ftell(file);
        fclose(file);
        for (long length = size; length >= 0; length--) {
            struct table_list tables = {0};
            CU_ASSERT(truncate(path, length) == 0);
            CU_ASSERT_EQUAL(read_back(&tables), length == size);
            table_list_free(&tables);
        }
    }
    unlink(path);
}

static void numbers_are_read_strictly(void)
{
    static const char *const refused[] = {"",      "nan", "inf", "0x10", "1e999", "1e",
                                          "1.2.3", "1 2", "3m",  "-",    "1,5"};
    double value;
    for (size_t k = 0; k < COUNT_OF(refused); k++)
        CU_ASSERT_FALSE(number_parse(refused[k], &value));
    CU_ASSERT(number_parse("1.5D+03", &value) && value == 1500);
    CU_ASSERT(number_parse("+.5", &value) && value == 0.5);
    CU_ASSERT(number_parse_comma("-2,5e-1", &value) && value == -0.25);
}

static void a_case_means_what_it_says(void)
{
    struct problem p =
        problem_of("Material e = 200 NU=0,25 KIc=3 plane=Stress thickness=2 # steel\n"
                   "polygon 0 0 0 1 4 1 4 0 0 0\nfix 0 0 0 1 ux=0\nforce 4 0 4 0.5 fx=6\n");
    CHECK_NEAR(p.material.fracture_energy, 9.0 / 200, 1e-15);
    CHECK_NEAR(p.material.poisson, 0.25, 0);
    CHECK_NEAR(p.body.area, 4, 1e-15);
    CHECK_NEAR(p.loads[1].value.x, 6, 1e-15);
    CU_ASSERT(p.loads[0].holds[0] && !p.loads[0].holds[1]);
    CU_ASSERT(p.schedule.mode == MODE_STATIC && p.schedule.steps == 100 && p.pd.ratio == 4 &&
              p.pd.correction);
    problem_free(&p);
}

const struct test format_tests[] = {
    {"streams keep every bit", streams_keep_every_bit},
    {"every truncation is an error", every_truncation_is_an_error},
    {"numbers are read strictly", numbers_are_read_strictly},
    {"a case means what it says", a_case_means_what_it_says},
    {0},
};
