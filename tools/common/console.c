#include "tools/common/console.h"

#include "formats/io/sink.h"
#include "formats/io/text.h"
#include "lib/base/isa.h"
#include "lib/base/memory.h"
#include "tools/common/common.h"
#include "tools/common/limits.h"
#include "tools/common/repeats.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* Seconds: work shorter than the first shows no progress. */
static const double PATIENCE = 2, REFRESH = 0.25;

static const char *name;
static bool silent, on_terminal, line_open, ended;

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

static void print_warning(const char *text)
{
    print("warning: ", text);
}

/* Warnings are held until something else is to be told, or long work goes on. */
static void on_message(enum severity severity, const char *text)
{
    if (severity == SEVERITY_WARNING ? repeats_hold(text) : silent)
        return;
    repeats_release(print_warning);
    print(severity == SEVERITY_WARNING ? "warning: " : "", text);
}

static void on_progress(const char *task, double fraction)
{
    static const char *present;
    static double started, shown;
    struct timespec clock;
    repeats_release(print_warning);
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

/* Several threads may run out at once; the first speaks, and the others wait for the end. */
static void on_exhaustion(const char *message)
{
    flockfile(stderr);
    repeats_release(print_warning);
    print("", message);
    sink_discard_all();
    _exit(STATUS_ERROR);
}

/* A library that gives up, as OpenMP's does when it cannot start a thread, exits with status 1,
 * which here would mean that a comparison failed. */
static void on_early_exit(void)
{
    if (ended)
        return;
    sink_discard_all();
    _exit(STATUS_ERROR);
}

static void on_signal(int number)
{
    sink_discard_all(); /* NOLINT: it calls only unlink, which is safe here */
    signal(number, SIG_DFL);
    raise(number);
}

static void handle_signals(void)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGTERM};
    for (size_t k = 0; k < COUNT_OF(fatal); k++)
        if (signal(fatal[k], on_signal) == SIG_IGN) /* as under nohup */
            signal(fatal[k], SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, with a message */
}

void console_start(const char *program, bool quiet)
{
    name = program;
    silent = quiet;
    on_terminal = isatty(STDERR_FILENO);
    handle_signals();
    atexit(on_early_exit);
    report_to((struct listener){on_message, on_progress});

    limits_find(getenv("PUMPD_SYSROOT"));
    memory_watch(limits_room, on_exhaustion);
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
    ended = true;
    repeats_release(print_warning);
    if (err && err->message[0])
        print("", err->message);
    if (line_open)
        fputs("\r\033[K", stderr);
}
