/* What the unit tests share. Each test file exports a list of tests that ends with a zeroed entry.
 */
#ifndef PUMPD_TEST_CHECK_H
#define PUMPD_TEST_CHECK_H

#include "lib/base/memory.h"
#include "lib/model/problem.h"

#include <CUnit/CUnit.h>

struct test {
    const char *name;
    void (*run)(void);
};

extern const struct test geometry_tests[], linalg_tests[], format_tests[], pum_exact_tests[],
    pum_crack_tests[], pum_dynamic_tests[], pd_tests[], growth_tests[];
extern const struct test advance_tests[];
extern const struct test table_tests[], mesh_tests[], outline_tests[];
extern const struct test pum_many_crack_tests[], pum_exterior_tests[];
extern const struct test pum_contact_tests[], pd_contact_tests[];
extern const struct test pum_load_tests[], pd_load_tests[], pd_path_tests[], shape_tests[];

/* Fails, and prints the value, unless low <= value <= high. */
#define CHECK_BETWEEN(value, low, high)                                                            \
    check_between((value), (low), (high), #value, __FILE__, __LINE__)
#define CHECK_BELOW(value, limit) CHECK_BETWEEN(value, -HUGE_VAL, limit)
#define CHECK_NEAR(value, wanted, gap) CHECK_BETWEEN(value, (wanted) - (gap), (wanted) + (gap))
#define CHECK_CLOSE(value, wanted, share) CHECK_NEAR(value, wanted, (share)*fabs(wanted))
void check_between(double value, double low, double high, const char *text, const char *file,
                   unsigned line);

/* Ends the test, with the message, unless the call succeeded. */
#define REQUIRE(call, err) ((call) ? (void)0 : give_up((err), __FILE__, __LINE__))
_Noreturn void give_up(const struct error *err, const char *file, unsigned line);

/* Prints a measured figure when PUMPD_TEST_FIGURES is set, as `make validate` does. */
void figure(const char *name, double value);

/* Parses a case, which the caller frees. */
struct problem problem_of(const char *format, ...) PRINTF_LIKE(1, 2);

/* Uniform in [low, high), the same on every machine. */
double draw(uint64_t *seed, double low, double high);

/* One of 0 .. count-1. */
static inline size_t pick(uint64_t *seed, size_t count)
{
    return (size_t)draw(seed, 0, (double)count);
}

/* How many warnings the library has given since the last call. */
size_t take_warnings(void);

#endif
