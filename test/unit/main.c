/* Runs the suites named on the command line, or all of them. */
#include "test/unit/check.h"

#include "formats/case/case.h"

#include <CUnit/Basic.h>
#include <stdarg.h>
#include <string.h>

static size_t warnings;

void check_between(double value, double low, double high, const char *text, const char *file,
                   unsigned line)
{
    char message[256];
    snprintf(message, sizeof message, "%s = %.9g is not in [%.9g, %.9g]", text, value, low, high);
    CU_assertImplementation(value >= low && value <= high, line, message, file, "", CU_FALSE);
}

void give_up(const struct error *err, const char *file, unsigned line)
{
    CU_assertImplementation(CU_FALSE, line, err->message, file, "", CU_TRUE);
    abort(); /* not reached: CUnit has left the test */
}

void figure(const char *name, double value)
{
    if (getenv("PUMPD_TEST_FIGURES"))
        printf("     %s: %.4g\n", name, value);
}

struct problem problem_of(const char *format, ...)
{
    static char text[1 << 16];
    struct problem problem;
    struct buffer standard = {0};
    struct error err;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    REQUIRE(case_parse(text, &(struct case_source){.name = "test"}, &problem, &standard, &err),
            &err);
    free(standard.bytes);
    return problem;
}

double draw(uint64_t *seed, double low, double high)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(*seed >> 11), -53);
}

static void count_warning(enum severity severity, const char *text)
{
    (void)text;
    warnings += severity == SEVERITY_WARNING;
}

size_t take_warnings(void)
{
    const size_t count = warnings;
    warnings = 0;
    return count;
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        const struct test *tests;
    } suites[] = {{"geometry", geometry_tests},
                  {"shapes", shape_tests},
                  {"linalg", linalg_tests},
                  {"formats", format_tests},
                  {"tables", table_tests},
                  {"meshes", mesh_tests},
                  {"outlines", outline_tests},
                  {"pum-exact", pum_exact_tests},
                  {"pum-cracks", pum_crack_tests},
                  {"pum-many-cracks", pum_many_crack_tests},
                  {"pum-loads", pum_load_tests},
                  {"pum-contact", pum_contact_tests},
                  {"pum-exterior", pum_exterior_tests},
                  {"pum-dynamics", pum_dynamic_tests},
                  {"pd", pd_tests},
                  {"pd-loads", pd_load_tests},
                  {"pd-path", pd_path_tests},
                  {"pd-contact", pd_contact_tests},
                  {"advance", advance_tests},
                  {"growth", growth_tests}};
    if (CU_initialize_registry() != CUE_SUCCESS)
        return 2;
    report_to((struct listener){count_warning, NULL});
    for (size_t s = 0; s < COUNT_OF(suites); s++) {
        bool wanted = argc == 1;
        for (int i = 1; i < argc; i++)
            wanted |= strcmp(argv[i], suites[s].name) == 0;
        CU_pSuite suite = wanted ? CU_add_suite(suites[s].name, NULL, NULL) : NULL;
        for (const struct test *test = suites[s].tests; suite && test->name; test++)
            CU_add_test(suite, test->name, test->run);
    }
    CU_basic_run_tests();
    const bool passed = CU_get_number_of_tests_run() > 0 && CU_get_number_of_failures() == 0;
    CU_cleanup_registry();
    return !passed;
}
