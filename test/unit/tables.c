#include "test/unit/check.h"

#include "formats/csv.h"

#include <string.h>

static struct table *parse(const char *text, struct error *err)
{
    char *copy = duplicate_text(text);
    struct table *table = csv_parse(copy, "t.csv", "x,y", err);
    free(copy);
    return table;
}

static void csv_is_read_as_people_save_it(void)
{
    static const char *const forms[] = {"x,y\n0.5,-2\n1.25,3\n",
                                        "Y;X\n-2;0,5\n3;1,25",
                                        "Points, 2026\n\n\"x\",\"y\"\n\"0.5\",\"-2\"\n,\n1.25,3,\n",
                                        "name\tx [m]\ty [m]\nA\t0.5\t-2\nB\t1.25\t3\n",
                                        "# comment\n x , y \n 0.5 , -2 \n 1.25 , 3.0D+00 \n",
                                        "x y\n0.5   -2\n1.25 3\n",
                                        "x,y\n\"0,5\",-2\n\"1,25\",3\n",
                                        "x,y\nm,m\n0.5,-2\n1.25,3\n",
                                        "sep=;\nx;y\n0,5;-2\n1,250;3\n",
                                        "# points\n# x y\n0.5 -2\n1.25 3\n",
                                        ",x,y\n0,0.5,-2\n1,1.25,3\n"};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        struct error err;
        struct table *table = parse(forms[k], &err);
        REQUIRE(table != NULL, &err);
        CU_ASSERT_EQUAL_FATAL(table->rows, 2);
        const double *x = table_column(table, "x"), *y = table_column(table, "y");
        CU_ASSERT(x[0] == 0.5 && y[0] == -2 && x[1] == 1.25 && y[1] == 3);
        table_free(table);
    }
}

static void doubtful_csv_is_refused_with_its_cause(void)
{
    static const char *const forms[][2] = {{"x,y\n0,5,1,5\n", "t.csv:2: 4 cells"},
                                           {"x;y\n1,250;3\n", "group thousands"},
                                           {"x;y\n0,5;1.5\n", "decimal mark"},
                                           {"x,y\n1,2\n3,\n", "t.csv:3: ''"},
                                           {"x,y\n1,oops\n3,4\n", "t.csv:2: 'oops'"},
                                           {"x,y\nNaN,NaN\n3,4\n", "t.csv:2: 'NaN'"},
                                           {"1,2\n3,4\n", "header"},
                                           {"x,y\n#DIV/0!,2\n3,4\n", "t.csv:2: '#DIV/0!'"},
                                           {"x,z\n1,2\n", "x,y"},
                                           {"x,y,X\n1,2,3\n", "two columns"}};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        struct error err = {""};
        struct table *table = parse(forms[k][0], &err);
        REQUIRE(!table && strstr(err.message, forms[k][1]), &err);
    }
}

const struct test table_tests[] = {
    {"CSV is read as people save it", csv_is_read_as_people_save_it},
    {"doubtful CSV is refused with its cause", doubtful_csv_is_refused_with_its_cause},
    {0},
};
