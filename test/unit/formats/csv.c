#include "test/unit/check.h"

#include "formats/case/settings.h"
#include "formats/csv/csv.h"
#include "formats/io/text.h"

#include <string.h>

static char *decoded(const char *bytes, size_t length)
{
    struct buffer raw = {0};
    struct error err;
    buffer_add(&raw, bytes, length);
    char *text = text_decode(&raw, "t.csv", &err);
    free(raw.bytes);
    REQUIRE(text != NULL, &err);
    return text;
}

static struct table *parse(const char *bytes, struct error *err)
{
    char *text = decoded(bytes, strlen(bytes));
    struct table *table = csv_parse(text, "t.csv", "x,y", err);
    free(text);
    return table;
}

static void csv_is_read_as_people_save_it(void)
{
    static const char *const forms[] = {
        "x,y\n0.5,-2\n1.25,3\n",
        "Y;X\n-2;0,5\n3;1,25",
        "Points, 2026\n\n\"x\",\"y\"\n\"0.5\",\"-2\"\n,\n1.25,3,\n",
        "name\tx [m]\ty [m]\nA\t0.5\t-2\nB\t1.25\t3\n",
        "# comment\n x , y \n 0.5 , -2 \n 1.25 , 3.0D+00 \n",
        "x y\n0.5   -2\n1.25 3\n",
        "x,y\n\"0,5\",-2\n\"1,25\",3\n",
        "x,y\nm,m\n0.5,-2\n1.25,3\n",
        "sep=;\nx;y\n0,5;-2\n1,250;3\n",
        "# points\n# x y\n0.5 -2\n1.25 3\n",
        ",x,y\n0,0.5,-2\n1,1.25,3\n",
        "a,b,x,y\nload,time,0.5,-2\nx,y,1.25,3\n",
        "id,x,y\n2,0.5,-2\n2a,1.25,3\n",
        "crack,x,y\n2a,0.5,-2\n2a,1.25,3\n",
        "x,y,note\n0.5,-2,7\n1.25,3,see photo\n",
        "x,y,note\n0.5,-2\n1.25,3\n",
        "x,y,time\n0.5,-2,12:00\n1.25,3,12:05\n",
        "note,x,y\n\"mouth,\nleft \"\"A\"\"\",0.5,-2\ntip,1.25,3\n",
        "\"x\n[mm]\",\"y\n[mm]\"\n0.5,-2\n1.25,3\n",
        "size,x,y\n5\" long,0.5,-2\n6\",1.25,3\n",
        "name,x,y\n\x93\x5F\x83\x7C,0.5,-2\n\x90\x94,1.25,3\n", /* Shift-JIS */
        "x [m] y [m]\n0.5 -2\n1.25 3\n",
        "Values of x and y\nx y\n(mm) (mm)\n0.5 -2\n1.25 3\n",
        "header: x y\n0.5 -2\n1.25 3\n",
        "header: x,y\n0.5,-2\n1.25,3\n",
        "% model\n% x y\n0.5 -2\n1.25 3\n",
        "Width,5\nx,\ty\n0.5,\t-2\n1.25,\t3\n",
        "x y\n0,5 -2\n1,25 3\n",
        "n,x,y\n,-,-\na,0.5,-2\nb,1.25,3\n"};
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
    static const char *const forms[][2] = {
        {"x,y\n0,5,1,5\n", "t.csv:2: 4 cells"},
        {"x;y\n1,250;3\n", "group thousands"},
        {"x;y\n0,5;1.5\n", "decimal mark"},
        {"x,y\n1,2\n3,\n", "t.csv:3: ''"},
        {"x,y\n1,oops\n3,4\n", "t.csv:2: 'oops'"},
        {"x,y\nNaN,NaN\n3,4\n", "t.csv:2: 'NaN'"},
        {"1,2\n3,4\n", "header"},
        {"x,y\n#DIV/0!,2\n3,4\n", "t.csv:2: '#DIV/0!'"},
        {"x,z\n1,2\n", "x,y"},
        {"n,x,y\na,-,-\nb,1,2\n", "t.csv:2: '-'"},
        {"n,x,y\na,1,2\nTotal,1,2\n", "t.csv:3: a row of totals"},
        {"header x y volume\n1 2 3\n", "t.csv:2: 3 cells under a header of 4"},
        {"x,y,block,volume\n1,2,3,4\n1,2,4\n", "t.csv:3: 3 cells"},
        {"x,y\nTBD,TBD\n1,2\n", "t.csv:2: 'TBD'"},
        {"x,y\n1mm,2mm\n1,2\n", "t.csv:2: '1mm'"},
        {"x,y\n1,2\nx,y\n3,4\n", "t.csv:3: 'x'"},
        {"1,2\nx,y\n3,4\n", "t.csv:1: numbers come before"},
        {"n,x,y\n\",1,2\n\",3,4\n", "t.csv:2: a quote opens"},
        {"n,x,y\n\"a\nb\",1,2\nc,3,?\n", "t.csv:4: '?'"},
        {"x\ty\n0,5\t1.250\n", "group thousands"},
        {"x,y,X\n1,2,3\n", "two columns"}};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        struct error err = {""};
        struct table *table = parse(forms[k][0], &err);
        REQUIRE(!table && strstr(err.message, forms[k][1]), &err);
    }
}

/* Each table, the list that it gives, or a part of the message that refuses it. */
static void sweep_tables_are_read_or_refused(void)
{
    static const char *const forms[][2] = {
        {"load.mode\nstatic\n\nfollow\n", "1 load.mode=static\n2 load.mode=follow\n"},
        {"material.nu\n0,3\n#N/A\n", "1 material.nu=0.3\n2 material.nu=#N/A\n"},
        {"Sweep of hole.case\nmaterial.E [Pa]\n1e9\n", "1 material.E=1e9\n"},
        {"material.E;pd.dt\nPa;s\n1,250;0,5\n;\n;\n", "1 material.E=1.250\n1 pd.dt=0.5\n"},
        {"pum.level,No.\n0,5\n,\n", "1 pum.level=0\n1 #No.=5\n2 pum.level=\n2 #No.=\n"},
        {"run body.bx\n\"a b\" \x96"
         "2\n",
         "1 #run=a b\n1 body.bx=-2\n"},
        {"material.E\n\"210,000\"\n", "t.csv:2: ',' in '210,000'"},
        {"materal.nu,material.E\n0.3,1\n", "did you mean 'material'"},
        {"material.E in Pa,pd.dt\n1,1\n", "put a unit in brackets"},
        {"pd.dt,PD.DT\n1,2\n", "two columns"},
        {"material.nu,material.E\n0,3,1\n", "t.csv:2: 3 cells"},
        {"material.nu,material.E\n0.3\n", "t.csv:2: 1 cell under"},
        {"nu,E\n0.3,1\n", "header row of settings"}};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        char *text = decoded(forms[k][0], strlen(forms[k][0]));
        struct buffer list = {0};
        struct error err;
        const bool is_read = settings_parse(text, "t.csv", &list, &err);
        if (is_read)
            error_set(&err, "%s", list.bytes);
        REQUIRE(is_read ? strcmp(list.bytes, forms[k][1]) == 0 : !!strstr(err.message, forms[k][1]),
                &err);
        free(list.bytes);
        free(text);
    }
}

enum { MOST_ROWS = 12, LABEL = 4, COLUMNS };

/* One of the ordinary ways to save a table. */
struct csv_style {
    uint64_t *seed;
    char delimiter;
    bool decimal_comma, quote_all;
    const char *line_end;
    size_t order[COLUMNS];
    struct buffer text;
};

#define ANY_OF(seed, array) (array)[pick((seed), COUNT_OF(array))]

static struct csv_style random_form(uint64_t *seed)
{
    static const char delimiters[] = {',', ';', '\t', ' ', '|'};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    struct csv_style form = {.seed = seed};
    form.delimiter = ANY_OF(seed, delimiters);
    form.decimal_comma = pick(seed, 3) == 0;
    form.quote_all = pick(seed, 4) == 0;
    form.line_end = ANY_OF(seed, line_ends);
    for (size_t k = 0; k < COLUMNS; k++) {
        const size_t place = pick(seed, k + 1);
        form.order[k] = form.order[place];
        form.order[place] = k;
    }
    return form;
}

static void add_row(struct csv_style *form, const char *const cells[COLUMNS])
{
    for (size_t k = 0; k < COLUMNS; k++) {
        const char *cell = cells[form->order[k]];
        const bool quoted = form->quote_all || strchr(cell, form->delimiter) ||
                            strpbrk(cell, "\"\n") || (!*cell && form->delimiter == ' ');
        buffer_add(&form->text, &form->delimiter, k > 0);
        buffer_add(&form->text, "\"", quoted);
        for (const char *c = cell; *c; c++) {
            buffer_add(&form->text, c, 1);
            buffer_add(&form->text, c, *c == '"');
        }
        buffer_add(&form->text, "\"", quoted);
    }
    buffer_add_text(&form->text, form->line_end);
}

static void add_heading(struct csv_style *form)
{
    static const char *const titles[] = {
        "",        "Specimen 12, 3 May 2026", "Plot of x and y; mm", "# made by hand", "load,time",
        "Frame\t7"};
    static const char *const headers[][COLUMNS] = {{"x", "y", "ux", "uy", "name"},
                                                   {"X [mm]", "Y [mm]", "Ux (mm)", "UY (mm)", "id"},
                                                   {"x", "y", "ux", "uy", "load case"}};
    for (size_t left = pick(form->seed, 3); left > 0; left--) {
        buffer_add_text(&form->text, ANY_OF(form->seed, titles));
        buffer_add_text(&form->text, form->line_end);
    }
    add_row(form, ANY_OF(form->seed, headers));
    if (pick(form->seed, 4) == 0)
        add_row(form, (const char *[]){"mm", "mm", "mm", "mm", "-"});
}

/* Spells a random number, and returns the value of that spelling. */
static double spell_number(const struct csv_style *form, char cell[NAME_SIZE])
{
    const double digits = draw(form->seed, -10, 10);
    const double value = digits * pow(10, (double)pick(form->seed, 9) - 4);
    char plain[NAME_SIZE / 2];
    snprintf(plain, sizeof plain, pick(form->seed, 2) ? "%.17g" : "%.4E", value);
    const double spelled = strtod(plain, NULL);

    char *point = strchr(plain, '.');
    if (point && form->decimal_comma)
        *point = ',';
    const bool typographic = *plain == '-' && pick(form->seed, 4) == 0;
    snprintf(cell, NAME_SIZE, "%s%s", typographic ? "\xE2\x88\x92" : "", plain + typographic);
    return spelled;
}

static void random_tables_are_read_back(void)
{
    static const char *const labels[] = {
        "load",     "Crack (mouth)",     "x",  "2a", "7", "", "a, b; c", "two\nlines",
        "5\" long", "\xC3\xA9prouvette", "nan"};
    static const char *const names[] = {"x", "y", "ux", "uy"};
    uint64_t seed = 11;
    for (size_t trial = 0; trial < 3000; trial++) {
        struct csv_style form = random_form(&seed);
        const size_t rows = 1 + pick(&seed, MOST_ROWS);
        double values[MOST_ROWS][LABEL];
        add_heading(&form);
        for (size_t r = 0; r < rows; r++) {
            char cells[LABEL][NAME_SIZE];
            for (size_t c = 0; c < LABEL; c++)
                values[r][c] = spell_number(&form, cells[c]);
            add_row(&form, (const char *[]){cells[0], cells[1], cells[2], cells[3],
                                            ANY_OF(&seed, labels)});
            buffer_add_text(&form.text, pick(&seed, 8) ? "" : form.line_end);
        }

        struct error err = {"other values"};
        struct table *table = parse(form.text.bytes, &err);
        bool same = table && table->rows == rows;
        for (size_t c = 0; same && c < LABEL; c++) {
            const double *column = table_column(table, names[c]);
            for (size_t r = 0; r < rows; r++)
                same = same && column && column[r] == values[r][c];
        }
        REQUIRE(same || FAIL_AT(&err, "%.500s", form.text.bytes), &err);
        table_free(table);
        free(form.text.bytes);
    }
}

const struct test table_tests[] = {
    {"CSV is read as people save it", csv_is_read_as_people_save_it},
    {"doubtful CSV is refused with its cause", doubtful_csv_is_refused_with_its_cause},
    {"sweep tables are read or refused", sweep_tables_are_read_or_refused},
    {"random tables are read back", random_tables_are_read_back},
    {0},
};
