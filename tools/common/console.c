#include "tools/common/console.h"

#include "formats/text.h"
#include "lib/base/isa.h"
#include "lib/base/memory.h"
#include "lib/geometry/vec.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

/* Seconds: work shorter than the first shows no progress. */
static const double PATIENCE = 2, REFRESH = 0.25;

static const char *name;
static bool silent, on_terminal, line_open;

static void print(const char *kind, const char *text)
{
    char safe[MESSAGE_SIZE];
    size_t n = 0;
    for (; text[n] && n + 1 < sizeof safe; n++) /* a file must not steer the terminal */
        safe[n] = (char)((unsigned char)text[n] < ' ' ? '?' : text[n]);
    safe[n] = '\0';
    fprintf(stderr, "%s%s: %s%s\n", line_open ? "\r\033[K" : "", name, kind, safe);
    line_open = false;
}

static void on_message(enum severity severity, const char *text)
{
    if (severity == SEVERITY_WARNING || !silent)
        print(severity == SEVERITY_WARNING ? "warning: " : "", text);
}

static void on_progress(const char *task, double fraction)
{
    static const char *present;
    static double started, shown;
    struct timespec clock;
    if (!on_terminal || silent || clock_gettime(CLOCK_MONOTONIC, &clock) != 0)
        return;
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (task != present) {
        present = task;
        started = now;
    }
    if (now - started < PATIENCE || now - shown < REFRESH || fraction <= 0)
        return;
    fprintf(stderr, "\r\033[K%s: %s %.0f%%, about %.0f s left", name, task, 100 * fraction,
            (now - started) * (1 - fraction) / fraction);
    shown = now;
    line_open = true;
}

static void on_exhaustion(void)
{
    print("", "out of memory; use a larger pd horizon or a lower pum level");
    _exit(2);
}

static double limit_in(const char *path)
{
    char text[32] = "";
    FILE *file = fopen(path, "r");
    if (file && !fgets(text, sizeof text, file))
        text[0] = '\0';
    if (file)
        fclose(file);
    const double limit = strtod(text, NULL);
    return limit > 0 ? limit : HUGE_VAL;
}

/* The least of the machine's memory, the process's limits and a Linux container's. */
static double memory_budget(void)
{
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    double budget = lower((double)(SIZE_MAX / 2),
                          lower(limit_in("/sys/fs/cgroup/memory.max"),
                                limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes")));
    if (sysconf(_SC_PHYS_PAGES) > 0)
        budget = lower(budget, (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE));
    for (size_t k = 0; k < COUNT_OF(resources); k++) {
        struct rlimit limit;
        if (getrlimit(resources[k], &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
            budget = lower(budget, (double)limit.rlim_cur);
    }
    return budget;
}

void console_start(const char *program, bool quiet)
{
    name = program;
    silent = quiet;
    on_terminal = isatty(STDERR_FILENO);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, with a message */
    report_to((struct listener){on_message, on_progress});
    memory_configure(memory_budget(), on_exhaustion);
}

bool console_choose_isa(struct error *err)
{
    static const char choices[] = "portable|avx2|avx512";
    const char *wanted = getenv("PUMPD_ISA");
    if (!wanted || !*wanted)
        return true;
    const int isa = text_choose(wanted, choices);
    if (isa < 0)
        return text_fail_unknown("PUMPD_ISA", wanted, choices, err);
    isa_prefer((enum isa)isa);
    return isa_supported((enum isa)isa) || FAIL(err, "PUMPD_ISA: this processor lacks %s", wanted);
}

void console_end(const struct error *err)
{
    if (err && err->message[0])
        print("", err->message);
    if (line_open)
        fputs("\r\033[K", stderr);
}
